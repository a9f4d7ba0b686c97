"""Compounds, manifests and chosen models: everything that a kernel is built from."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.compounds.ingredients import Ingredient, distinct_parts

Prepared = TypeVar("Prepared")
FIRST_EQUATION = "PR-Twu"  # the default of release 0.1.0, which recorded none


@dataclass(frozen=True)
class Options:
    """The models that a package was asked for; None means the default."""

    eos: str | None = None
    mixing: str | None = None
    kij: tuple[tuple[float, ...], ...] | None = None
    density: str | None = None
    thermal_pressure: str | None = None
    surface_tension: str | None = None
    viscosity: str | None = None
    thermal_conductivity: str | None = None
    bubble: str | None = None
    strict: bool = False
    reference_state: str | None = None
    solids: bool = False

    @property
    def equation(self) -> str:
        """A kij or a mixing rule of the user's choice is meant for the plain cubic."""
        return self.eos or ("reference-cubic" if self.kij is None and self.mixing is None else "PR-Twu")

    @property
    def mixing_rule(self) -> str:
        return self.mixing or ("vdw-nrtl" if self.kij is None else "vdw1")

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"equation": self.equation}

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle holds its compounds' constants, so it stays on the equation that they belong to."""
        equation = state.pop("equation", FIRST_EQUATION)
        vars(self).update(state)
        if self.equation != equation:
            vars(self)["eos"] = equation


class Offset(NamedTuple):
    """What a reference state adds to a compound's H, in J/mol, and to its S, in J/(mol K)."""

    H: float
    S: float
    blend: str = ""
    """The named blend that it puts on the reference state, if not the compound itself."""


@dataclass(frozen=True, eq=False)
class Mixture:
    compounds: tuple[Compound, ...]
    manifests: Manifests = field(default_factory=Manifests)
    options: Options = Options()
    offsets: tuple[Offset | None, ...] = ()
    """On a reference state, each compound's; None for one that has no such state."""
    given: tuple[Ingredient, ...] = ()
    """The names and blends that `compounds` came from, if it was made from names."""
    _prepared: dict[object, Any] = field(default_factory=dict, init=False, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return Mixture, (self.compounds, self.manifests, self.options, self.offsets, self.given)

    @property
    def ingredients(self) -> tuple[Ingredient, ...]:
        return self.given or tuple(map(Ingredient.of, self.compounds))

    @property
    def names(self) -> tuple[str, ...]:
        """What to call each compound before the user."""
        return tuple(part.name for part in distinct_parts(self.ingredients))

    def labels(self, typed: bool) -> tuple[str, ...]:
        """What a table calls each compound. Programs read plain ones by the full names; none had a blend."""
        if typed or any(each.is_blend for each in self.given):
            return self.names
        return tuple(compound.name for compound in self.compounds)

    def as_typed(self, text: str) -> str:
        """A text that calls compounds by their full names, with those of `names` in their place."""
        typed = {compound.name: name for compound, name in zip(self.compounds, self.names, strict=True)}
        longest_first = "|".join(map(re.escape, sorted(typed, key=len, reverse=True)))
        return re.sub(rf"(?<![\w-])(?:{longest_first})(?![\w-])", lambda found: typed[found[0]], text)

    def prepared(self, prepare: Callable[["Mixture"], Prepared]) -> Prepared:
        """`prepare(self)`, worked out once and shared, read-only, by every thread's kernels."""
        if prepare not in self._prepared:
            self._prepared[prepare] = prepare(self)
        return self._prepared[prepare]
