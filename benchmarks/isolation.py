"""Call a library that may end its process, or hang, on some state."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection
from typing import Any

_PATIENCE = 20.0  # seconds of processor time for one state, so that a busy machine makes no peer fail


def guarded(call: Callable[..., Any], states: Sequence[Sequence[Any]]) -> list[Any]:
    """Each state's answer, from a child process; None where the call raised, hung or took the child down."""
    found: list[Any] = []
    context = multiprocessing.get_context("fork")
    while len(found) < len(states):
        inbox, outbox = context.Pipe(duplex=False)
        child = context.Process(target=_serve, args=(call, states[len(found) :], outbox))
        child.start()
        outbox.close()
        try:
            while len(found) < len(states):
                found.append(inbox.recv())
        except EOFError:
            found.append(None)
        child.kill()
        child.join()
    return found


def _serve(call: Callable[..., Any], states: Sequence[Sequence[Any]], outbox: Connection) -> None:
    silence = os.open(os.devnull, os.O_WRONLY)
    os.dup2(silence, 1)
    os.dup2(silence, 2)
    for state in states:
        signal.setitimer(signal.ITIMER_PROF, _PATIENCE)  # its signal ends the child
        try:
            outbox.send(call(*state))
        except Exception:  # each library has errors of its own
            outbox.send(None)
