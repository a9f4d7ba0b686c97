"""A stream's property as a function of P, H and the amounts, as an equation solver needs it.

The flash is inside the function, so the solver sees no equilibrium equations, and a phase may come and go.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import propkg

from ..heap import Heap
from ..readings import reader

_GRADIENT_STEP, _HESSIAN_STEP = 1e-6, 1e-3
_ENTHALPY_SCALE = 1e4  # J/mol: H has no natural zero
_KEPT = 20_000  # states: enough for the differences of every stream of a column
_VAPOR_FRACTIONS = {"bubble": 0.0, "dew": 1.0}

State = tuple[float, ...]
"""P, H, and the amounts."""


@lru_cache(maxsize=16)
def _package(path: str) -> propkg.Package:
    return propkg.Package.load(path)


@lru_cache(maxsize=_KEPT)
def _equilibrium(path: str, P: float, H: float, *amounts: float) -> Any:
    """Kept, because every property of a stream is differenced at the same states."""
    return _package(path).flash([max(amount, 0.0) for amount in amounts], P=P, H=H)


@lru_cache(maxsize=_KEPT)
def _saturated(path: str, vapor_fraction: float, P: float, *amounts: float) -> Any:
    return _package(path).flash([max(amount, 0.0) for amount in amounts], P=P, vapor_fraction=vapor_fraction)


def _of_phase(path: str, equilibrium: Any, label: str, key: str) -> list[float]:
    """Two liquids count as one, and so do all solids.

    An absent phase has no fraction, and otherwise the values of the fluids, or for want of any of the solids.
    """
    phases = [phase for phase in equilibrium.phases if phase.label.startswith(label)]
    if key in ("fraction", "fraction_mass"):
        return [float(sum(getattr(phase, key) for phase in phases))]
    phases = phases or [phase for phase in equilibrium.phases if not phase.label.startswith("solid")]
    if not phases or phases[0].label.startswith("solid"):
        heap = Heap.of(equilibrium.solids)
        return reader(key)(_package(path).phase(equilibrium.T, equilibrium.P, heap.x, "solid"))
    declared = propkg.offered_properties()[key]
    by_mass = "by_mass_of" in declared
    if len(phases) == 1 or not (by_mass or declared["unit"].endswith(("/mol", "/(mol K)"))):
        return reader(key)(max(phases, key=lambda phase: phase.fraction))
    shares = [phase.fraction_mass if by_mass else phase.fraction for phase in phases]
    weighted = [
        [share / sum(shares) * value for value in reader(key)(phase)]
        for share, phase in zip(shares, phases, strict=True)
    ]
    return [sum(values) for values in zip(*weighted, strict=True)]


def _moved(at: State, i: int, step: float) -> State:
    """Each variable on its own scale."""
    scale = at[0] if i == 0 else _ENTHALPY_SCALE if i == 1 else max(at[i], 1e-2 * sum(map(abs, at[2:])))
    return (*at[:i], at[i] + step * scale, *at[i + 1 :])


@lru_cache(maxsize=_KEPT)
def _ends(path: str, at: State, i: int, step: float) -> tuple[State, State]:
    """Of a difference in variable i: central, but not into a negative amount, nor over a phase boundary.

    A condenser's outlet ends on its bubble point, where Newton's method needs the slope of one side.
    """

    def has_same_phases(state: State) -> bool:
        there, here = _equilibrium(path, *state), _equilibrium(path, *at)
        return len(there.phases) == len(here.phases) and len(there.solids) == len(here.solids)

    below, above = _moved(at, i, -step), _moved(at, i, step)
    if i >= 2 and below[i] < 0:
        return at, above
    if has_same_phases(below) == has_same_phases(above):
        return below, above
    return (below, at) if has_same_phases(below) else (at, above)


class StreamFunction:
    """`name` is as the C ABI's, with ":" and an index for one value of a vector: "liquid.x:0".

    After "bubble." or "dew." it is a property of the stream at that point, at the same pressure.
    """

    def __init__(self, package_file: str, name: str) -> None:
        self.package_file = package_file
        path, _, index = name.partition(":")
        self.label, _, self.key = path.rpartition(".")
        reader(self.key if self.label in _VAPOR_FRACTIONS else path)  # refuses an unknown name
        self.index = int(index or 0)

    def value(self, at: Sequence[float]) -> float:
        if self.label in _VAPOR_FRACTIONS:
            saturated = _saturated(self.package_file, _VAPOR_FRACTIONS[self.label], at[0], *at[2:])
            return reader(self.key)(saturated)[self.index]
        equilibrium = _equilibrium(self.package_file, *at)
        if self.label:
            return _of_phase(self.package_file, equilibrium, self.label, self.key)[self.index]
        return reader(self.key)(equilibrium)[self.index]

    def _slope(self, of: Callable[[State], float], at: State, i: int, step: float) -> float:
        below, above = _ends(self.package_file, at, i, step)
        return (of(above) - of(below)) / (above[i] - below[i])

    def gradient(self, at: Sequence[float]) -> list[float]:
        return [self._slope(self.value, tuple(at), i, _GRADIENT_STEP) for i in range(len(at))]

    def hessian(self, at: Sequence[float]) -> list[float]:
        """The upper triangle, column by column."""

        def second(i: int, j: int) -> float:
            step = _HESSIAN_STEP
            return self._slope(lambda state: self._slope(self.value, state, i, step), tuple(at), j, step)

        return [second(i, j) for j in range(len(at)) for i in range(j + 1)]
