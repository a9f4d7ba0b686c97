"""The measured rows that a fit or a chart needs, from a table or a ThermoML file."""

import os
import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from propkg.arrays import Array
from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.compounds.ingredients import Ingredient, distinct_parts, find_ingredient, shares_in
from propkg.errors import BadInputError
from propkg.sheets.composition import Composition
from propkg.sheets.grid import Columns
from propkg.sheets.layout import NOT_USED, Layout
from propkg.sheets.reading import Reading
from propkg.sheets.sheet import Block, Sheet
from propkg.sheets.thermoml import is_thermoml, read_thermoml
from propkg.sheets.thermoml_rows import rows_of
from propkg.sheets.units import ATMOSPHERE, known_unit

MAX_ROWS = 10_000
OF_COMPOSITION = ("split", "y")
"""What can be measured besides a quantity of `headers.QUANTITIES`: two liquids, and a solute in a gas."""
_LIQUID = ("liquid", "", "overall")

Source = str | os.PathLike[str] | Columns
"""A file's path, {header: values} or a pandas frame."""


@dataclass(frozen=True)
class Measurements:
    """Rows of measurements in SI units. Compositions are mole fractions, [row, compound]."""

    T: Array
    P: Array
    """101325 Pa where a kind that does not need it was given none."""
    x: Array
    """The liquid's, in the package's order; NaN in the rows of "y", and in those of "split" that lack it."""
    measured: Array
    """The fitted quantity: finite, and above zero but for "HE", which is in J/mol.

    For "y" it is the solute's share in the gas; for "split", the first compound's in `x`, or else in `x2`.
    """
    lines: NDArray[np.int64]
    """Where each row stands in its file."""
    source: str = ""
    """The file or paper that they came from, for each record's `source`."""
    x2: Array | None = None
    """For "split", the other liquid's; NaN in a row that gives one liquid only, as a cloud point does."""
    y: Array | None = None
    """For "y", the gas's, whether it is over a liquid or a solid."""
    files: NDArray[np.str_] | None = None
    """Each row's own source, where they are from several."""

    def __len__(self) -> int:
        return len(self.T)

    def __getitem__(self, rows: NDArray[Any]) -> "Measurements":
        columns: dict[str, Any] = {each.name: getattr(self, each.name) for each in fields(self)}
        return replace(self, **{name: v[rows] for name, v in columns.items() if isinstance(v, np.ndarray)})

    @property
    def sources(self) -> NDArray[np.str_]:
        return np.full(len(self), self.source) if self.files is None else self.files

    @classmethod
    def joined(cls, parts: Sequence["Measurements"]) -> "Measurements":
        """Of one quantity, from several sources."""
        if len(parts) == 1:
            return parts[0]
        names = [name for name, value in vars(parts[0]).items() if isinstance(value, np.ndarray)]
        columns: dict[str, Any] = {name: np.concatenate([vars(p)[name] for p in parts]) for name in names}
        columns["files"] = np.concatenate([part.sources for part in parts])
        return cls(**columns, source="; ".join(dict.fromkeys(part.source for part in parts)))


@dataclass(frozen=True)
class Found:
    ingredients: Sequence[Ingredient]
    """Under the names that the user or the headers gave."""
    data: Measurements
    columns: dict[str, str] = field(default_factory=dict)
    """What each header was read as."""
    skipped: Sequence[int] = ()
    """The lines that have no measurement."""
    kinematic: bool = False
    """Whether `data.measured` is a kinematic viscosity."""
    without_pressure: NDArray[np.bool_] | bool = False
    """The rows that state none."""
    spare_meanings: Collection[str] = ()
    """The headers that were given a meaning, and that this file lacks."""

    @property
    def compounds(self) -> list[Compound]:
        """A blend counts as its parts."""
        return _compounds(self.ingredients)

    def as_liquid(self, bubble_pressure: Callable[[Array, Array], Array]) -> Measurements:
        """The rows, with each that states no pressure and would boil at 1 atm at its bubble pressure."""
        data = self.data
        boils = [
            [c.Tc <= T or c.vapor_pressure(T) > ATMOSPHERE for c in self.compounds] for T in data.T.tolist()
        ]
        rows = self.without_pressure & ((data.x > 0) & np.array(boils)).any(axis=1)
        if not rows.any():
            return data
        P = data.P.copy()
        P[rows] = np.maximum(bubble_pressure(data.x[rows], data.T[rows]), ATMOSPHERE)
        if np.isnan(P).any():
            raise BadInputError(
                f"{data.source} gives no pressure, and row {data.lines[np.isnan(P)][0]} has no "
                "bubble point to take for it; give the pressures, or -P for every row."
            )
        return replace(data, P=P)


def solute_of(compounds: Sequence[Compound]) -> int:
    """The place of the least volatile compound."""
    return int(np.argmax([compound.Tc for compound in compounds])) if compounds else 0


def read_measurements(
    source: Source,
    quantity: str,
    needs: Sequence[str],
    compounds: Sequence[Compound | Ingredient],
    manifests: Manifests,
    reading: Reading | None = None,
    *,
    of_vapor: bool = False,
    among_others: bool = False,
) -> Found:
    """`compounds` may be empty where the headers name them. With `of_vapor`, x is the vapour's.

    `among_others`, the table has other kinds of rows too, and may have none of this one.
    """
    table = Path(source) if isinstance(source, str | os.PathLike) else source
    given = [find_ingredient(each) for each in compounds]
    if isinstance(table, Path) and is_thermoml(table):
        return _from_thermoml(table, quantity, needs, given, reading or Reading(), of_vapor)
    layout = Layout(Sheet(table, reading), given, manifests)
    name = table.name if isinstance(table, Path) else "the user's table"
    return _from_sheet(layout, name, quantity, needs, of_vapor, among_others)


def _compounds(ingredients: Sequence[Ingredient]) -> list[Compound]:
    return [part.compound for part in distinct_parts(ingredients)]


def _from_sheet(
    layout: Layout, source: str, quantity: str, needs: Sequence[str], of_vapor: bool, among_others: bool
) -> Found:
    sheet = layout.sheet
    compositions = _compositions(layout, quantity, of_vapor, among_others)
    for name in dict.fromkeys(name for name in (*needs, quantity) if name not in OF_COMPOSITION):
        layout.require(name, as_constant=name in ("T", "P"))
    layout.adopt("P")
    if layout.has("P"):
        layout.take("P")
    elif "P" not in (*needs, quantity):
        _complain_of_overlooked_pressure(layout)
    if not layout.quantities and not layout.shares.bases:
        sheet.refuse()
    # Empty cells of the measured quantity are rows not measured, unless it is the blocks' own, as on isobars.
    measured = "P" if among_others else quantity
    leads = layout.quantities.get(measured) == min([*layout.units, *layout.shares.bases])
    (block,) = sheet.blocks(layout.scan({"T", "P"} - (set() if leads else {measured}), MAX_ROWS))

    values = {name: layout.values(block, name) for name in layout.quantities}
    for name, column in layout.quantities.items():
        may_be_blank = among_others and name not in (*needs, quantity)
        sheet.require(block, column, ~block.blanks(column) if may_be_blank else True)
        if name != "HE":
            block.fail(
                values[name] <= 0, f"column '{sheet.headers[column]}' is not above zero on the absolute scale"
            )
    fractions, is_given = [], []
    for composition in compositions:
        own = replace(block, faults={})
        fractions.append(composition.mole_fractions(own))
        is_given.append(~_are_blank(block, composition.columns))
        block.faults.update(
            {i: fault for i, fault in own.faults.items() if is_given[-1][i] and i not in block.faults}
        )

    # A note under the table, or a state that was not measured, is no mistake.
    skipped = np.isnan(np.array(list(block.values.values()))).all(axis=0) | _are_of_vapor(
        layout, block, quantity
    )
    skipped |= _are_blank(block, [layout.quantities[quantity]]) if quantity in layout.quantities else False
    skipped |= ~np.any(is_given, axis=0) if is_given else False
    is_empty = skipped.all() and not among_others
    sheet.report_rows(block, [index for index in block.faults if not skipped[index] or is_empty])
    if is_empty and not sheet.problems:
        sheet.problems.append("no row has both a measurement and a composition; fill them in.")
    sheet.refuse()

    ingredients = layout.shares.ingredients
    compounds = _compounds(ingredients)
    x, *x2 = (each @ np.array(shares_in(ingredients)) for each in fractions)
    kind = layout.kind(quantity) if quantity in layout.quantities else ""
    if kind in ("molar density", "specific enthalpy"):
        values[quantity] *= x @ [compound.molar_mass for compound in compounds]
    data = _measurements(quantity, compounds, values, x, x2[0] if x2 else None, np.array(block.lines), source)
    columns, skips = layout.described(NOT_USED), data.lines[skipped].tolist()
    without_pressure = np.isnan(values["P"][~skipped]) if "P" in values else True
    is_kinematic = kind == "kinematic viscosity"
    return Found(
        ingredients, data[~skipped], columns, skips, is_kinematic, without_pressure, sheet.spare_meanings
    )


def _measurements(
    quantity: str,
    compounds: Sequence[Compound],
    values: dict[str, Array],
    x: Array,
    x2: Array | None,
    lines: NDArray[np.int64],
    source: str,
) -> Measurements:
    T, nothing = values["T"], np.full_like(x, np.nan)
    P = np.nan_to_num(values.get("P", np.full_like(T, np.nan)), nan=ATMOSPHERE)
    if quantity == "y":
        return Measurements(T, P, nothing, x[:, solute_of(compounds)], lines, source, y=x)
    if quantity == "split":
        x2 = nothing if x2 is None else x2
        return Measurements(T, P, x, np.where(np.isnan(x), x2, x)[:, 0], lines, source, x2=x2)
    return Measurements(T, P, x, values[quantity], lines, source)


def _compositions(layout: Layout, quantity: str, of_vapor: bool, among_others: bool) -> list[Composition]:
    shares, problems = layout.shares, len(layout.sheet.problems)
    if quantity == "y":
        solute = solute_of([max(_compounds([each]), key=lambda c: c.Tc) for each in shares.ingredients])
        phase = "vapor" if "vapor" in shares.phases else ""
        # Beside a bare x, a bare y is of the same compound.
        unnamed = 0 if phase and shares.has_bare("x") else solute
        found = [shares.composition(phase, unnamed=unnamed, letters="yw")]
    elif quantity == "split":
        # The second liquid is often called y.
        has_both = {"liquid", "liquid2"} <= {*shares.phases}
        phases = [phase for phase in shares.phases if phase != "overall" and (phase or not has_both)]
        phases = sorted(
            phases, key=lambda phase: (phase == "vapor", phase == "liquid2", len(phases) > 2 and not phase)
        )
        found = [shares.composition(phase) for phase in phases[:2] or [""]]
    elif among_others and {"", "liquid", "liquid2"} <= {*shares.phases}:
        found = [shares.composition("")]
    else:
        found = [shares.composition(*(["vapor"] if of_vapor else _LIQUID))]
    if None in found and len(layout.sheet.problems) == problems:
        shares.complain_of_missing([each.name for each in shares.ingredients])
    return [each for each in found if each]


def _are_blank(block: Block, columns: Sequence[int]) -> NDArray[np.bool_]:
    if not columns:
        return np.zeros(len(block.lines), bool)
    return np.logical_and.reduce([block.blanks(column) for column in columns])


def _are_of_vapor(layout: Layout, block: Block, quantity: str) -> NDArray[np.bool_]:
    """A table along an isotherm has a column that tells the liquid's rows from the vapour's."""
    columns = [column for column in layout.others if layout.sheet.headers[column].casefold() == "phase"]
    cells = ([str(row[column]).strip().casefold() for column in columns] for row in block.cells)
    return np.array(
        [
            quantity in ("density", "viscosity") and {*row} & {"vapor", "vapour", "gas"} != set()
            for row in cells
        ]
    )


def _complain_of_overlooked_pressure(layout: Layout) -> None:
    """Rows without a pressure are taken as ambient, which must not happen for want of a known name."""
    if layout.complain_of_units("P"):
        return
    for column in (layout.sheet.columns[place] for place in layout.others):
        unit = known_unit(re.split(r"[ _/,(\[]", column.text.casefold())[-1])
        if unit and unit.kind == "pressure":
            layout.sheet.problems.append(
                f"column '{column.header}' looks like a pressure; say with --column HEADER=P that it is, or "
                "with HEADER=ignore that it is not."
            )


def _from_thermoml(
    path: Path,
    quantity: str,
    needs: Sequence[str],
    given: Sequence[Ingredient],
    reading: Reading,
    of_vapor: bool,
) -> Found:
    """Rows are numbered by their place among those of the compounds."""
    if (reading.meanings or reading.T is not None) and not reading.is_shared:
        raise BadInputError(f"{path} is ThermoML, which names its own columns; leave out --column and -T.")
    report, compounds = read_thermoml(path), _compounds(given)
    values, x, x2 = rows_of(report, str(path), quantity, needs, compounds, of_vapor)
    if len(x) > MAX_ROWS:
        raise BadInputError(f"{path} is over the limit of {MAX_ROWS:,} rows; thin it out.")
    values["P"] = np.nan_to_num(values["P"], nan=reading.constants.get("P", np.nan))
    data = _measurements(quantity, compounds, values, x, x2, np.arange(1, len(x) + 1), report.citation)
    return Found(given, data, without_pressure=np.isnan(values["P"]), spare_meanings=reading.meanings)
