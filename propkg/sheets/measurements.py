"""The measured rows that a fit or a chart needs, from a table or a ThermoML file."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from propkg.arrays import Array
from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.compounds.lookup import plain
from propkg.errors import BadInputError
from propkg.sheets.grid import Columns
from propkg.sheets.layout import Layout
from propkg.sheets.sheet import Reading, Sheet
from propkg.sheets.thermoml import DataSet, Substance, is_thermoml, read_thermoml
from propkg.sheets.units import ATMOSPHERE, laboratory_unit

MAX_ROWS = 10_000
_BLANKS = " -\N{EN DASH}\N{EM DASH}"

Source = str | os.PathLike[str] | Columns
"""A file's path, {header: values} or a pandas frame."""


@dataclass(frozen=True)
class Measurements:
    """Rows of measurements in SI units. All are finite, and all but `x` are above zero."""

    T: Array
    P: Array
    """101325 Pa where a kind that does not need it was given none."""
    x: Array
    """The liquid's mole fractions, [row, compound], in the package's order."""
    measured: Array
    """The fitted quantity."""
    lines: NDArray[np.int64]
    """Where each row stands in its file."""
    source: str = ""
    """The file or paper that they came from, for each record's `source`."""

    def __len__(self) -> int:
        return len(self.T)

    def __getitem__(self, rows: NDArray[Any]) -> "Measurements":
        columns = {name: getattr(self, name)[rows] for name in ("T", "P", "x", "measured", "lines")}
        return replace(self, **columns)


@dataclass(frozen=True)
class Found:
    compounds: Sequence[Compound]
    data: Measurements
    columns: dict[str, str] = field(default_factory=dict)
    """What each header was read as."""
    skipped: Sequence[int] = ()
    """The lines that have no measurement."""
    kinematic: bool = False
    """Whether `data.measured` is a kinematic viscosity."""


def read_measurements(
    source: Source,
    quantity: str,
    needs: Sequence[str],
    compounds: Sequence[Compound],
    manifests: Manifests,
    reading: Reading | None = None,
    *,
    of_vapor: bool = False,
) -> Found:
    """`compounds` may be empty where the headers name them. With `of_vapor`, x is the vapour's."""
    table = Path(source) if isinstance(source, str | os.PathLike) else source
    if isinstance(table, Path) and is_thermoml(table):
        return _from_thermoml(table, quantity, needs, compounds, "y" if of_vapor else "xw")
    layout = Layout(Sheet(table, reading), ("T", "P", quantity), compounds, manifests, of_vapor=of_vapor)
    return _from_sheet(layout, table.name if isinstance(table, Path) else "the user's table", quantity, needs)


def _from_sheet(layout: Layout, source: str, quantity: str, needs: Sequence[str]) -> Found:
    sheet = layout.sheet
    for name in (*needs, quantity):
        layout.require(name)
    if "P" not in layout.quantities:
        _refuse_overlooked_pressure(layout)
    layout.require_composition()
    (block,) = sheet.blocks(sheet.scan(layout.units, MAX_ROWS))
    x = layout.mole_fractions(block)
    lines = np.array(block.lines)
    columns = {name: block.values[column] for name, column in layout.quantities.items()}
    for name, values in columns.items():
        for index in np.flatnonzero(values <= 0).tolist():
            header = sheet.headers[layout.quantities[name]]
            block.faults.setdefault(index, f"column '{header}' is not above zero on the absolute scale")

    # A note under the table, or a state that was not measured, is no mistake.
    skipped = np.isnan(np.array(list(block.values.values()))).all(axis=0)
    for group in filter(None, ([layout.quantities[quantity]], list(layout.shares.values()))):
        skipped |= [all(not str(row[column]).strip(_BLANKS) for column in group) for row in block.cells]
    for index in sorted(block.faults):
        if not skipped[index] or skipped.all():
            raise BadInputError(
                f"{sheet.name}, line {lines[index]}: {block.faults[index]}. Correct or remove that row."
            )
    P = columns.get("P", np.full(len(lines), ATMOSPHERE))
    data = Measurements(columns["T"], P, x, columns[quantity], lines, source)[~skipped]
    kinematic = layout.units[layout.quantities[quantity]].kind == "kinematic viscosity"
    return Found(layout.compounds, data, layout.described(), lines[skipped].tolist(), kinematic)


def _refuse_overlooked_pressure(layout: Layout) -> None:
    """Rows without a pressure are taken as ambient, which must not happen for want of a known name."""
    layout.refuse_unusable("P")
    for header in (layout.sheet.headers[column] for column in layout.others):
        unit = laboratory_unit(re.split(r"[ _/,(\[]", header.casefold())[-1])
        if unit and unit.kind == "pressure":
            raise BadInputError(
                f"{layout.sheet.name}: column '{header}' looks like a pressure; name it P, or remove it."
            )


def _from_thermoml(
    path: Path, quantity: str, needs: Sequence[str], compounds: Sequence[Compound], bases: str
) -> Found:
    """Rows are numbered by their place among those of the compounds."""
    report = read_thermoml(path)
    offered = [data_set for data_set in report.data_sets if _offers(data_set, quantity, needs)]
    parts = []
    for data_set in offered:
        if (x := _composition(data_set, compounds, bases)) is not None:
            columns = data_set.columns
            P = columns.get("P", [ATMOSPHERE] * len(x))
            parts.append(np.column_stack([columns["T"], P, columns[quantity], x]))
    rows = np.concatenate(parts) if parts else np.empty((0, 3))
    rows = rows[
        np.isfinite(rows).all(axis=1) & (rows[:, :3] > 0).all(axis=1) & (rows[:, 3:] >= 0).all(axis=1)
    ]
    if not len(rows):
        what = "bubble points" if quantity == "P" else f"liquid {quantity.replace('_', ' ')}"
        systems = dict.fromkeys(" + ".join(s.names[0] for s in data_set.substances) for data_set in offered)
        whose = " + ".join(compound.name for compound in compounds)
        if systems and not compounds:
            raise BadInputError(f"Say which rows of {path} to use, with --compounds: {'; '.join(systems)}.")
        raise BadInputError(
            f"{path} has no {what}{f' for {whose}' if whose else ''}, in mole or mass fractions. "
            + (
                f"Choose --compounds from: {'; '.join(systems)}."
                if systems
                else "Choose another kind of fit."
            )
        )
    if len(rows) > MAX_ROWS:
        raise BadInputError(f"{path} is over the limit of {MAX_ROWS:,} rows; thin it out.")
    T, P, measured = rows[:, :3].T.copy()
    lines = np.arange(1, len(rows) + 1)
    return Found(compounds, Measurements(T, P, rows[:, 3:].copy(), measured, lines, report.citation))


def _offers(data_set: DataSet, quantity: str, needs: Sequence[str]) -> bool:
    if not all(name in data_set.columns for name in (*needs, quantity)):
        return False
    return quantity != "P" or (data_set.phases == {"Liquid", "Gas"} and len(data_set.substances) > 1)


def _is(substance: Substance, compound: Compound) -> bool:
    if substance.inchikey and compound.inchikey:
        return substance.inchikey[:14] == compound.inchikey[:14] and (
            substance.inchikey == compound.inchikey or "UHFFFAOYSA" in substance.inchikey + compound.inchikey
        )
    return bool({*map(plain, substance.names)} & {*map(plain, (compound.name, *compound.aliases))})


def _composition(data_set: DataSet, compounds: Sequence[Compound], bases: str) -> Array | None:
    """Mole fractions, or None if the set has other compounds or does not give them."""
    places = {
        substance: place
        for substance in data_set.substances
        for place, compound in enumerate(compounds)
        if _is(substance, compound)
    }
    if len(set(places.values())) < len(data_set.substances) or not places:
        return None
    for basis in bases:
        shares = np.zeros((len(data_set.columns["T"]), len(compounds)))
        rest = [place for substance, place in places.items() if (basis, substance) not in data_set.columns]
        if len(rest) <= 1:
            for substance, place in places.items():
                shares[:, place] = data_set.columns.get((basis, substance), 0.0)
            shares[:, rest] = np.round(1 - shares.sum(axis=1, keepdims=True), 12)
            if basis == "w":
                shares /= [compound.molar_mass for compound in compounds]
            return shares / shares.sum(axis=1, keepdims=True)
    return None
