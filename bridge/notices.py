"""Keep propkg's warnings for a host that has no Python of its own, and perhaps no console."""

import threading
import warnings

from propkg.errors import OtherParametersWarning, PropkgWarning

# By thread number: a .NET thread keeps its number between calls, but not its `threading.local`.
_latest: dict[int, str] = {}
# These are given only once in a process, so no later warning may displace them.
_waiting: dict[int, list[str]] = {}
_MAX_THREADS = 1000


def _keep(message: Warning | str, category: type[Warning], *_: object, **__: object) -> None:
    if issubclass(category, OtherParametersWarning):
        _waiting.setdefault(threading.get_ident(), []).append(str(message))
    elif issubclass(category, PropkgWarning):
        if len(_latest) > _MAX_THREADS:
            _latest.clear()
        _latest[threading.get_ident()] = str(message)


def collect_warnings() -> None:
    """From now on print no warning. Only for an interpreter that a bridge started itself."""
    warnings.simplefilter("always", PropkgWarning)
    warnings.showwarning = _keep


def peek_warning() -> str:
    thread = threading.get_ident()
    return _latest.get(thread) or next(iter(_waiting.get(thread, ())), "")


def take_warning() -> str:
    """This thread's latest warning, and after it those on stored files, each once; empty if there is none."""
    thread = threading.get_ident()
    return _latest.pop(thread, "") or (_waiting[thread].pop(0) if _waiting.get(thread) else "")


def forget_latest() -> None:
    _latest.pop(threading.get_ident(), None)
