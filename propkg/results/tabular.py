"""Show a result as a table, in pandas or in a notebook."""

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from propkg.calculation.solids.properties import SOLID_JOBS
from propkg.calculation.zero import zero_of
from propkg.catalog.manifests import shipped_table
from propkg.catalog.record import Record
from propkg.errors import PropkgError

if TYPE_CHECKING:
    import pandas as pd

    from propkg.results.units import Units


def offered_properties() -> dict[str, Record]:
    """Every property of a result, by attribute name: its `label`, `unit`, and what it is `of`."""
    return dict(shipped_table("properties"))


def is_of_solids(name: str) -> bool:
    """Whether a solid has this property of a phase."""
    per_mole = shipped_table("properties")[name].get("by_mass_of", name)
    return per_mole in SOLID_JOBS or per_mole in ("T", "P", "fraction", "x", "molar_mass")


class Tabular:
    """A property that is not available is left out, and derivatives are too."""

    __slots__ = ()
    _kind: str
    _engine: Any

    if TYPE_CHECKING:

        @property
        def T(self) -> Any: ...

    def _columns(self) -> dict[str, Any]:
        """The parts of the result, by name."""
        raise NotImplementedError

    def _entries(self, units: "Units", compounds: Sequence[str]) -> Iterator[tuple[str, Any]]:
        for per_mole, declared in offered_properties().items():
            if declared["of"] not in (self._kind, "both") or declared.keys() & {
                "derivative_of",
                "by_mass_of",
            }:
                continue
            name = units.form_of(per_mole)
            try:
                value = getattr(self, name)
            except PropkgError:
                continue
            if value is None:
                continue
            shown = units.of(name)
            value, unit = shown.from_si(value), shown.label and f" [{shown.label}]"
            if "shape" in declared:
                for i, compound in enumerate(compounds):
                    yield f"{name} {compound}{unit}", value[..., i][()]
            else:
                yield name + unit, value

    def to_frame(self, units: str | None = None, *, typed_names: bool = False) -> "pd.DataFrame":
        """One state: a row per property and a column per phase. Many states: a row per state.

        `units` are as for `--units`, such as "metric" or "US,psig,wt%"; left out, SI and per mole.
        With `typed_names`, `units` or a blend, compounds go by the names that you gave, not their full ones.
        The frame's `attrs["zero"]` says where H and S are zero.
        """
        from propkg.results.units import Units

        frame = self._frame(Units.named(units), self._engine.mixture.labels(typed_names or bool(units)))
        frame.attrs["zero"] = zero_of(self._engine.mixture)
        return frame

    def _frame(self, units: "Units", compounds: Sequence[str]) -> "pd.DataFrame":
        import pandas as pd

        parts = {label: dict(part._entries(units, compounds)) for label, part in self._columns().items()}
        if not np.ndim(self.T):
            return pd.DataFrame(parts)
        frame = pd.DataFrame(
            {
                name if label == "overall" or len(parts) == 1 else f"{label} {name}": np.ravel(values)
                for label, entries in parts.items()
                for name, values in entries.items()
                if label == "overall" or len(parts) == 1 or not name.startswith(("T [", "P ["))
            }
        )
        reasons = np.full(np.shape(self.T), "", dtype=object)
        for index, error in getattr(self, "errors", {}).items():
            reasons[index] = str(error)
        return frame.assign(error=reasons.ravel())

    def _repr_html_(self) -> str:
        from html import escape

        caption = escape(f"{' + '.join(self._engine.names)}. {zero_of(self._engine.mixture)}")
        return f"<p>{caption}</p>" + self.to_frame(typed_names=True).to_html(
            na_rep="", float_format="{:.6g}".format, max_rows=60
        )
