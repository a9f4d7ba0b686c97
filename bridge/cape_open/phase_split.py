"""Flash a feed into the phases that a material allows, each under a label that it keeps."""

from collections.abc import Callable
from typing import Any, NamedTuple

import propkg
from propkg.errors import NoSuchStateError

from ..heap import Heap
from .failures import NotOfferedError
from .phases import PHASES

_OF_LONE_PHASE = {"T", "P", "H", "S"}  # what `Package.phase` takes
_SCAN_STEPS = 16  # of the vapour fraction, in search of a liquid's
_BISECTIONS = 60
_TOLERANCE = 1e-10  # in a phase fraction


class Split(NamedTuple):
    state: Any
    """What has T and P."""
    phases: dict[str, Any]
    """By the keys of `PHASES`."""

    def fraction_of(self, label: str, by_mass: bool) -> float:
        phase = self.phases.get(label)
        return 0.0 if phase is None else phase.fraction_mass if by_mass else phase.fraction


class Splitter:
    """`allowed` are keys of `PHASES`, in its order. `options` go to `Package.flash`."""

    def __init__(self, package: propkg.Package, z: list[float], allowed: list[str], **options: Any) -> None:
        self._package, self._z, self._allowed, self._options = package, z, allowed, options
        self._liquids = [label for label in allowed if label.startswith("liquid")]

    def at(self, given: dict[str, Any]) -> Split:
        """At two specifications of the whole stream."""
        if len(self._allowed) > 1 or not given.keys() <= _OF_LONE_PHASE:
            return self._flash(**given, liquids_only="vapor" not in self._allowed)
        if "P" not in given:
            raise NotOfferedError("With only one phase allowed, one specification must be the pressure.")
        [label] = self._allowed
        phase = self._package.phase(x=self._z, phase=PHASES[label].root, **given)
        return Split(phase, {label: phase})

    def at_fraction(self, label: str, fraction: float, by_mass: bool, given: dict[str, Any]) -> Split:
        """At one specification of the whole stream, and the fraction of the phase of that label."""

        def with_vapor(share: float) -> Split:
            return self._flash(**given, vapor_fraction=share, basis="mass" if by_mass else "mole")

        if label == "vapor":
            return with_vapor(fraction)
        if label not in self._allowed and fraction > 0:
            raise NoSuchStateError(
                f"The material does not allow {PHASES[label].label}, whose fraction is given."
            )
        split = _search(with_vapor, lambda found: found.fraction_of(label, by_mass) - fraction, 1 - fraction)
        if split is None or (label in self._allowed and label not in split.phases):
            raise NoSuchStateError(
                f"No state with a vapour was found in which {PHASES[label].label} has the fraction "
                f"{fraction:g}. Of two liquids, Liquid is the lighter alone; for both together, give the "
                "fraction of Vapor."
            )
        return split

    def _flash(self, **given: Any) -> Split:
        limits: Any = {"max_liquids": len(self._liquids) or 1, "fluids_only": "solid" not in self._allowed}
        state = self._package.flash(self._z, **given, **self._options, **limits)
        liquids = [phase for phase in state.phases if phase.label.startswith("liquid")]
        if len(liquids) > 1:
            liquids.sort(key=lambda phase: phase.density)
        phases: dict[str, Any] = {"vapor": state.vapor} if state.vapor else {}
        places = self._liquids or ["liquid"]
        if len(liquids) > len(places):
            raise NoSuchStateError(
                f"This state has {len(liquids)} liquids, which the material does not allow."
            )
        phases |= dict(zip(places, liquids, strict=False))
        if state.solids:
            phases["solid"] = Heap.of(state.solids)
        for label, phase in phases.items():
            if label not in self._allowed and phase.fraction > 0:
                raise NoSuchStateError(f"This state has a {label} phase, which the material does not allow.")
        return Split(state, {label: phase for label, phase in phases.items() if label in self._allowed})


def _search(
    with_vapor: Callable[[float], Split], surplus: Callable[[Split], float], most: float
) -> Split | None:
    """The state with the most vapour at which a liquid's surplus is zero. With one liquid, that is `most`."""
    high, was_short = most, True
    for step in range(_SCAN_STEPS + 1 if most > 0 else 1):
        share = most * (1 - step / _SCAN_STEPS)
        try:
            found = surplus(split := with_vapor(share))
        except NoSuchStateError:
            if step == 0:
                raise
            return None
        if abs(found) < _TOLERANCE:
            return split
        if (found < 0) != was_short:
            low, upper = share, high
            for _ in range(_BISECTIONS):  # it fails at a jump, where a liquid is left alone and changes label
                middle = (low + upper) / 2
                if abs(miss := surplus(split := with_vapor(middle))) < _TOLERANCE:
                    return split
                low, upper = (low, middle) if (miss < 0) == was_short else (middle, upper)
        high, was_short = share, found < 0
    return None
