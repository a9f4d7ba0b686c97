"""A finished fit: how good it is, and its manifest."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from propkg.arrays import Array
from propkg.catalog.provenance import Provenance
from propkg.fitting.folder import save_records
from propkg.fitting.kinds import PAIR, Kind
from propkg.fitting.problem import Records
from propkg.fitting.regression import MISS
from propkg.sheets.measurements import Measurements
from propkg.version import __version__

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure

    from propkg.package import Package
    from propkg.plots.residuals import Residuals

MISSED_FRACTION = 0.5


@dataclass(frozen=True)
class FittedParameter:
    """One parameter, in `unit`. `start` is its value before the fit."""

    name: str
    unit: str
    start: float
    value: float
    low: float
    high: float
    """`low` to `high` is the 95 % confidence interval."""
    determined: float
    """From 0, where the prior alone holds it, to 1, where the data alone do."""


@dataclass(frozen=True)
class SuspectRow:
    """A row by its line in the file, with T in K, P in Pa and its values in SI units."""

    line: int
    T: float
    P: float
    measured: float
    calculated: float
    """NaN where the model has no value."""
    source: str = ""
    """Its file."""


def errors_of(kind: Kind, calculated: Array, measured: Array) -> Array:
    """|calculated / measured - 1|, or their difference for a kind with an `error_unit`.

    A row without a value counts as wholly wrong; one of a mole fraction, as half of the range.
    """
    if not kind.error_unit:
        return np.nan_to_num(np.abs(calculated / measured - 1), nan=MISS)
    miss = MISSED_FRACTION if kind.error_unit == "mol/mol" else np.abs(measured)
    return np.where(np.isnan(calculated), miss, np.abs(calculated - measured))


@dataclass(frozen=True, repr=False)
class Fit:
    """What `propkg.fit` returns, in SI units.

    Errors and `uncertainty` are relative, so that 0.01 is 1 %, unless the kind has an `error_unit`. Of a fit
    to several kinds of rows, the rows and errors here are those of the first of its `parts`.
    """

    kind: Kind
    """What was fitted."""
    package: "Package"
    """A package that uses the fit."""
    data: Measurements
    """The rows, as they were read."""
    columns: Mapping[str, str]
    """What each of the file's headers was read as."""
    before: Array
    """The value calculated at each row without the fit, in SI units. NaN where there is none."""
    after: Array
    """The same with the fit."""
    left_out: Array | None
    """Each row's value from a fit without it; None where the rows are too few."""
    left_out_by: str
    """What the cross-validation left out at a time; empty if there was none."""
    uncertainty: float
    """At 95 %, from the left-out rows. It cannot know of an error that all rows share."""
    parameters: Sequence[FittedParameter]
    suspect_rows: Sequence[SuspectRow]
    """The outliers, and the rows where the model has no value."""
    warnings: Sequence[str]
    records: Records
    """What `save` writes, as `Manifests.overlaid` takes it."""
    others: Sequence["Fit"] = ()
    """The same fit, with the rows and errors of each further kind."""

    @property
    def parts(self) -> list["Fit"]:
        """One for each kind of rows: bubble points first, if there are any."""
        return [replace(self, others=()), *self.others]

    @property
    def error_before(self) -> float:
        """The mean deviation from the rows, without the fit."""
        return float(errors_of(self.kind, self.before, self.data.measured).mean())

    @property
    def error_after(self) -> float:
        """The mean deviation from the rows, with the fit."""
        return float(errors_of(self.kind, self.after, self.data.measured).mean())

    @property
    def error_cross_validated(self) -> float | None:
        """The same for rows that the fit did not see; None where the rows are too few."""
        if self.left_out is None:
            return None
        return float(errors_of(self.kind, self.left_out, self.data.measured).mean())

    @property
    def whole_kind(self) -> Kind:
        """That of all its parts, after which its manifest is named."""
        return PAIR if self.others else self.kind

    @property
    def title(self) -> str:
        """The quantity and the compounds."""
        names = " + ".join(self.package.names)
        return f"{self.whole_kind.label.capitalize()} of {names}"

    @property
    def source(self) -> str:
        """Where the rows of all its parts come from."""
        return "; ".join(dict.fromkeys(str(each) for part in self.parts for each in part.data.sources))

    def summary(self) -> dict[str, Any]:
        """The fit as plain data, in SI units."""
        return self._of_rows() | {
            "kind": self.whole_kind.name,
            "compounds": [compound.name for compound in self.package.compounds],
            "columns": dict(self.columns),
            "parameters": [asdict(parameter) for parameter in self.parameters],
            "warnings": list(self.warnings),
            "parts": [part._of_rows() for part in self.parts],
        }

    def _of_rows(self) -> dict[str, Any]:
        return {
            "kind": self.kind.name,
            "source": self.data.source,
            "rows": len(self.data),
            "error_before": self.error_before,
            "error_after": self.error_after,
            "error_cross_validated": self.error_cross_validated,
            "error_unit": self.kind.error_unit or None,
            "left_out": self.left_out_by or None,
            "uncertainty": self.uncertainty,
            "suspect_rows": [asdict(row) for row in self.suspect_rows],
        }

    def save(self, folder: str | os.PathLike[str], *, overwrite: bool = False) -> Path:
        """Write the manifest into a folder, and return its path."""
        about = {
            "description": f"{self.title}, fitted by propkg {__version__}",
            **Provenance.present(self.package.options.equation)._asdict(),
            "source": self.source,
        }
        for part in self.parts:
            prefix = f"{part.kind.name.replace('-', '_')}_" if self.others else ""
            about |= {prefix + name: value for name, value in part._about().items()}
        about["warnings"] = list(self.warnings)
        return save_records(
            Path(folder), self.whole_kind, about, self.records, self.package.compounds, overwrite
        )

    def _about(self) -> dict[str, Any]:
        errors = {
            "before": self.error_before,
            "after": self.error_after,
            "cross_validated": self.error_cross_validated,
        }
        unit, size = (self.kind.error_unit.replace("/", "_"), 1) if self.kind.error_unit else ("percent", 100)
        return {"rows": len(self.data)} | {
            f"error_{name}_{unit}": round(size * error, 4)
            for name, error in errors.items()
            if error is not None
        }

    def plot(self, path: str | os.PathLike[str] | None = None) -> "Figure":
        """Draw the deviations before and after; given a path, save them as PNG, SVG or PDF."""
        from propkg.plots.residuals import residuals

        return residuals(self.title, [part._residuals() for part in self.parts], path)

    def _residuals(self) -> "Residuals":
        from propkg.plots.residuals import Residuals

        suspects = {(row.source, row.line, row.measured) for row in self.suspect_rows}
        rows = zip(self.data.sources, self.data.lines, self.data.measured, strict=True)
        return Residuals(
            self.package.names[0],
            self.kind.label,
            self.kind.unit,
            self.kind.unit_in_si,
            not self.kind.error_unit,
            self.data,
            self.before,
            self.after,
            self.left_out,
            self.kind.in_words(self.error_before),
            self.kind.in_words(self.error_after),
            self.uncertainty,
            np.array([bool({(file, *row), ("", *row)} & suspects) for file, *row in rows]),
        )

    def to_frame(self, *, typed_names: bool = False) -> "pd.DataFrame":
        """A pandas frame of the rows of all its parts, in SI units.

        With `typed_names` or a blend, compounds go by the names that you gave, and not by their full ones.
        """
        import pandas as pd

        if self.others:
            frames = (part.to_frame(typed_names=typed_names) for part in self.parts)
            return pd.concat(
                frame.assign(kind=part.kind.name, source=part.data.sources)
                for part, frame in zip(self.parts, frames, strict=True)
            )
        data = self.data
        names = self.package.mixture.labels(typed_names)
        columns: dict[str, Any] = {"T_K": data.T, "P_Pa": data.P}
        for letter, rows in (("x", data.x), ("y", data.y)):
            if rows is not None and not np.isnan(rows).all():
                columns |= {f"{letter}_{name}": x for name, x in zip(names, rows.T, strict=True)}
        columns |= {"measured": data.measured, "before": self.before, "after": self.after}
        columns |= {"left_out": self.left_out} | ({} if data.files is None else {"source": data.files})
        return pd.DataFrame(columns, pd.Index(data.lines, name="line"))

    def __repr__(self) -> str:
        return "<" + "; ".join(part._in_words() for part in self.parts) + ">"

    def _in_words(self) -> str:
        left_out, shown = self.error_cross_validated, self.kind.in_words
        return (
            f"{self.title}, fitted to {len(self.data)} rows: error {shown(self.error_before)} before, "
            f"{shown(self.error_after)} after"
            + ("" if left_out is None else f", {shown(left_out)} cross-validated")
        )
