"""thermopack, CoolProp and propkg on the same states and the same equation, under the same audit."""

from typing import NamedTuple

import numpy as np

import propkg
from benchmarks.isolation import guarded
from benchmarks.peers import Split
from benchmarks.peers.coolprop_peer import Coolprop
from benchmarks.peers.thermopack_peer import Thermopack
from benchmarks.sweep.audit import Answers, faults
from benchmarks.sweep.states import Array, Case, States, draw_states

# Wide enough for the others' convergence tolerances, and for their rounding of the equation's constants.
TOLERANCE = 1e-4


class Verdicts(NamedTuple):
    states: States
    by_library: dict[str, Array]

    def where(self, chosen: Array) -> "Verdicts":
        states = States(self.states.z[chosen], self.states.T[chosen], self.states.P[chosen])
        return Verdicts(states, {name: found[chosen] for name, found in self.by_library.items()})


class Comparison(NamedTuple):
    """The peers' flashes look for a vapour and one liquid, so states with a second liquid stand apart."""

    vapor_liquid: Verdicts
    liquid_liquid: Verdicts


def compare(case: Case, count: int, seed: int) -> Comparison:
    """The verdicts on each library's TP flashes, with plain Peng-Robinson, which all three have."""
    package = propkg.Package(case.compounds, eos="PR", mixing="vdw1", kij=0.0)
    states = draw_states(case, package, count, seed)
    found = package.flash(states.z, T=states.T, P=states.P)
    answers = {"propkg": Answers.of(states.z, found)}
    given = list(zip(states.z.tolist(), states.T.tolist(), states.P.tolist(), strict=True))
    for kind in (Thermopack, Coolprop):
        answers[kind.name] = _collect(
            states, guarded(kind(package.compounds, own_constants=False).split, given)
        )
    verdicts = Verdicts(
        states, {name: faults(package, each, TOLERANCE, own=False) for name, each in answers.items()}
    )
    return Comparison(verdicts.where(~found.liquid2.present), verdicts.where(found.liquid2.present))


def _collect(states: States, splits: list[Split | None]) -> Answers:
    count, n = states.z.shape
    fractions, x = np.full((count, 2), np.nan), np.full((count, 2, n), np.nan)
    for row, split in enumerate(splits):
        if split is not None and np.isfinite(split.x).all():
            fractions[row, : len(split.fractions)], x[row, : len(split.x)] = split
    return Answers(
        states.z, states.T, states.P, fractions, x, np.broadcast_to([True, False], fractions.shape)
    )
