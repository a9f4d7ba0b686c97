"""Time one job in propkg and in each peer, at the fastest of its settings that gives the right answers."""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import NamedTuple

import numpy as np

from benchmarks.isolation import guarded
from benchmarks.jobs import PLAIN_CUBIC, REFERENCE, Job
from benchmarks.peers import Library
from benchmarks.peers.propkg_peer import Propkg
from benchmarks.states import State
from benchmarks.timing import best_times
from propkg.arrays import Array

RIGHT_ENOUGH = 0.95
"""The share of the states that a setting must get right."""
_COPIES = 10  # of the states, in an array
# Each peer's module, and the function there that gives its settings, the default first.
_SETTINGS = {
    "thermopack": ("thermopack_peer", "settings"),
    "CoolProp": ("coolprop_peer", "cubic_settings"),
    REFERENCE: ("coolprop_peer", "reference_settings"),
    "feos": ("feos_peer", "settings"),
    "thermo": ("thermo_peer", "settings"),
}


class Score(NamedTuple):
    library: str
    setting: str
    microseconds: float
    """For each state that it answered."""
    refused: float
    """The share of the states where it raised, hung or crashed."""
    wrong: float

    @property
    def is_right(self) -> bool:
        return 1 - self.refused - self.wrong >= RIGHT_ENOUGH


class Outcome(NamedTuple):
    microseconds: float
    """propkg's, for each state."""
    peers: dict[str, Score]

    @property
    def rival(self) -> Score:
        return _best(list(self.peers.values()))

    @property
    def times_as_fast(self) -> float:
        return self.rival.microseconds / self.microseconds


def _best(scores: list[Score]) -> Score:
    """The fastest that is right, or else the most nearly right."""
    right = [score for score in scores if score.is_right]
    if right:
        return min(right, key=lambda score: score.microseconds)
    return min(scores, key=lambda score: score.refused + score.wrong)


def run_through(library: Library, method: str, states: list[State]) -> None:
    library.activate()
    call = getattr(library, method)
    for z, first, P in states:
        call(z, first, P)


def _inputs(library: Library, job: Job, drawn: list[State]) -> list[State]:
    if job.enthalpy is None:
        return drawn
    library.activate()
    enthalpies = guarded(getattr(library, job.enthalpy), drawn)
    return [(z, H, P) for (z, _, P), H in zip(drawn, enthalpies, strict=True)]


def _answers(library: Library, job: Job, inputs: list[State]) -> Array:
    """NaN where it refused."""
    library.activate()
    return np.array(guarded(getattr(library, job.method), inputs), dtype=float)


def _agrees(job: Job, found: Array, expected: Array) -> Array:
    """Within what the libraries' own constants explain. A state that the yardstick refused passes."""
    if job.method == "liquid_density":  # ours is another model, and some give moles
        return found > 0
    if job.method == "tp_flash":  # each has its own mark for a single phase
        found, expected = (np.where((share <= 0) | (share >= 1), 0.0, share) for share in (found, expected))
    rtol, atol = (0.0, 0.1) if job.enthalpy else (0.03, 0.03)
    return np.isclose(found, expected, rtol, atol) | np.isnan(expected)


def _our_run(ours: Propkg, job: Job, inputs: list[State]) -> tuple[Callable[[], object], int]:
    """With the number of its states. Every one must have an answer."""
    run_through(ours, job.method, inputs)
    if job.as_arrays:
        columns = [np.array(column * _COPIES) for column in zip(*inputs, strict=True)]
        return partial(ours.tp_flashes, *columns), _COPIES * len(inputs)
    return partial(run_through, ours, job.method, inputs), len(inputs)


def contest(job: Job, *, with_peers: bool = True) -> Outcome:
    drawn, ours = job.draw(), Propkg(job.compounds, threads=1, **job.options)
    our_run, count = _our_run(ours, job, _inputs(ours, job, drawn))
    entrants: list[tuple[str, Library]] = []
    for peer in job.peers if with_peers else ():
        module, function = _SETTINGS[peer]
        settings = getattr(import_module(f"benchmarks.peers.{module}"), function)
        entrants += [(peer, library) for library in settings(ours.package.compounds, job)]

    runs, found = {ours: our_run}, {}
    for _, library in entrants:
        inputs = _inputs(library, job, drawn)
        found[library] = _answers(library, job, inputs)
        answered = [state for state, value in zip(inputs, found[library], strict=True) if not np.isnan(value)]
        runs[library] = partial(run_through, library, job.method, answered)
    seconds = best_times(runs)
    if not entrants:
        return Outcome(1e6 * seconds[ours] / count, {})

    if REFERENCE in job.peers:
        expected = found[entrants[0][1]]
    else:
        cubic = Propkg(job.compounds, **PLAIN_CUBIC)
        expected = _answers(cubic, job, _inputs(cubic, job, drawn))
    scores: dict[str, list[Score]] = {peer: [] for peer in job.peers}
    for peer, library in entrants:
        refused = np.isnan(found[library])
        wrong = ~refused & ~_agrees(job, found[library], expected)
        each = np.inf if refused.all() else 1e6 * seconds[library] / np.count_nonzero(~refused)
        scores[peer].append(Score(library.name, library.setting, each, refused.mean(), wrong.mean()))
    return Outcome(1e6 * seconds[ours] / count, {peer: _best(each) for peer, each in scores.items()})
