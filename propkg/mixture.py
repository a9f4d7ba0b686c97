"""Compounds, manifests and chosen models: everything that a kernel is built from."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, TypeVar

from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound

Prepared = TypeVar("Prepared")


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

    @property
    def equation(self) -> str:
        return self.eos or "PR-Twu"

    @property
    def mixing_rule(self) -> str:
        return self.mixing or ("vdw-nrtl" if self.kij is None else "vdw1")


@dataclass(frozen=True, eq=False)
class Mixture:
    compounds: tuple[Compound, ...]
    manifests: Manifests = field(default_factory=Manifests)
    options: Options = Options()
    _prepared: dict[object, Any] = field(default_factory=dict, init=False, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        return Mixture, (self.compounds, self.manifests, self.options)

    def prepared(self, prepare: Callable[["Mixture"], Prepared]) -> Prepared:
        """`prepare(self)`, worked out once and shared, read-only, by every thread's kernels."""
        if prepare not in self._prepared:
            self._prepared[prepare] = prepare(self)
        return self._prepared[prepare]
