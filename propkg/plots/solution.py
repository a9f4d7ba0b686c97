"""A refrigerant in an oil: the saturated liquids behind the Daniel chart and the miscibility chart."""

from contextlib import suppress
from itertools import combinations
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from propkg.arrays import Array, ByMass
from propkg.errors import BadInputError, NoSuchStateError
from propkg.plots.style import literal

if TYPE_CHECKING:
    from propkg.package import Package


class Saturated(NamedTuple):
    """Liquids at their bubble points; NaN, and not split, where there is none."""

    P: Array
    is_split: NDArray[np.bool_]
    oil_rich: Array
    """The mole fractions of the liquid that has the most oil."""
    errors: dict[Any, Any]


class Solution:
    """The oil is the less volatile of a package's two names. A blend dissolves at its own composition."""

    def __init__(self, package: "Package", chart: str) -> None:
        named = package.ingredients
        if len(named) != 2 or len(package.compounds) != sum(len(each.parts) for each in named):
            raise BadInputError(
                f"{chart} takes a refrigerant and an oil, as two names with no compound in common. For "
                "a blend of your own, give it a name in a manifest."
            )
        self.package = package
        ends = np.array([package.phase(300.0, 1e5, end).x_mass for end in np.eye(2)])
        order = np.argsort(ends @ [compound.Tc for compound in package.compounds])
        self._refrigerant, self._oil = ends[order]
        self.refrigerant, self.oil = (literal(named[i].name) for i in order)
        parts = named[order[0]].parts
        self.Tm = max(part.compound.Tm or 0.0 for part in parts)
        self.Tc = sum(part.fraction * part.compound.Tc for part in parts)
        self.Pc = sum(part.fraction * part.compound.Pc for part in parts)
        with suppress(NoSuchStateError):
            critical = package.critical_point(ByMass(self._refrigerant.tolist()))
            self.Tc, self.Pc = critical.T, critical.P

    def masses(self, content: Any) -> ByMass[Array]:
        """The composition with this mass fraction of refrigerant."""
        share = np.asarray(content)[..., None]
        return ByMass(share * self._refrigerant + (1 - share) * self._oil)

    def pure_pressure(self, T: Array) -> Array:
        """The refrigerant's own bubble pressure."""
        return np.asarray(self.package.bubble_point(ByMass(self._refrigerant), T=T).P)

    def saturated(self, content: Any, T: Any) -> Saturated:
        content, T = np.broadcast_arrays(content, T)
        states = self.package.bubble_point(self.masses(content), T=T)
        is_split = np.array(states.liquid2.present)
        return Saturated(np.array(states.P), is_split, self._oil_rich(states), states.errors)

    def _oil_rich(self, states: Any) -> Array:
        first, second = states.liquid, states.liquid2
        is_second = second.x_mass @ self._oil > first.x_mass @ self._oil
        return np.where(is_second[..., None], second.x, first.x)

    def pair_note(self) -> str:
        """Whether the solubility is fitted or predicted, and how well."""
        places = combinations(range(len(self._oil)), 2)
        pairs = [
            pair
            for (i, j), pair in zip(places, self.package.pairs, strict=True)
            if (self._oil[i] > 0) != (self._oil[j] > 0)
        ]
        origins = " and ".join(sorted({pair.origin for pair in pairs}, reverse=True))
        worst = max(pair.uncertainty for pair in pairs)
        return (
            f"The pair is {origins}: its pressures are uncertain by {100 * worst:.0f} % (at 95 % confidence)."
        )
