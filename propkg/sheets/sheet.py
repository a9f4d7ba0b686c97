"""Find the table in a file, and read its numbers a block of rows at a time."""

import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from propkg.errors import BadInputError, PropkgWarning
from propkg.sheets.grid import (
    MAX_COLUMNS,
    Cell,
    Columns,
    Grid,
    Row,
    UnreadableRowError,
    grid_of_columns,
    grids_of,
)
from propkg.sheets.headers import NO_UNIT, is_unit, read_quantity_header, unwrapped
from propkg.sheets.numbers import Notation, is_number
from propkg.sheets.units import Unit, laboratory_unit, normalised

HEADER_SEARCH_ROWS = 200
MAX_HEADER_LENGTH = 300
_DECIMAL_MARKS = {"point": ".", "comma": ",", ".": ".", ",": ","}
_TOTALS = {"total", "totals", "subtotal", "grand total", "sum"}
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]?")


@dataclass(frozen=True)
class Reading:
    """What a file cannot say of itself."""

    decimal: str | None = None
    encoding: str | None = None
    sheet: str | None = None


@dataclass(frozen=True)
class Block:
    lines: list[int]
    cells: list[list[Cell]]
    values: dict[int, NDArray[np.float64]]
    """By column, in SI units; NaN where a cell has no number."""
    faults: dict[int, str]
    """Why a row, by its place in the block, cannot be used."""


class Sheet:
    """Look at `headers`, then `scan` the columns that hold numbers, then read `blocks`."""

    def __init__(self, source: Path | Columns, reading: Reading | None = None, name: str = "") -> None:
        reading = reading or Reading()
        self.name = name or (str(source) if isinstance(source, Path) else "the table")
        if reading.decimal not in (None, *_DECIMAL_MARKS):
            raise BadInputError(f"The decimal mark is point or comma, not '{reading.decimal}'.")
        self._decimal = _DECIMAL_MARKS.get(reading.decimal or "")
        if isinstance(source, Path):
            grids = grids_of(source, self.name, reading.encoding)
        else:
            grids = [grid_of_columns(source)]
        self._grid, heading = self._find_table(grids, reading.sheet)
        self._last_heading_line = heading[-1][0]
        self._heading = [_trimmed(cells) for _, cells in heading]
        self.headers = self._joined_headers()
        self._totals: set[int] = set()
        self._units: Mapping[int, Unit] = {}
        self._notations: dict[int, Notation] = {}

    def _find_table(self, grids: list[Grid], sheet: str | None) -> tuple[Grid, list[Row]]:
        if sheet:
            titles = ", ".join(grid.sheet for grid in grids if grid.sheet) or "none: it is not a workbook"
            if not (grids := [grid for grid in grids if grid.sheet.casefold() == sheet.casefold()]):
                raise BadInputError(f"{self.name} has no sheet '{sheet}'. Its sheets: {titles}.")
        found = [(grid, heading) for grid in grids if (heading := _heading_of(grid, 2))]
        found = found or [(grid, heading) for grid in grids if (heading := _heading_of(grid, 1))]
        if not found:
            raise BadInputError(
                f"{self.name} has no header in its first {HEADER_SEARCH_ROWS} lines. Give it a row that "
                "names each column with its unit, such as T/K and P/bar, separated by commas, semicolons "
                "or tabs."
            )
        if not found[0][0].sheet:
            return max(found, key=lambda candidate: _merit(candidate[1][0][1]))
        if len(found) > 1:
            message = (
                f"{self.name} has several tables; '{found[0][0].sheet}' was read. Use --sheet for another."
            )
            warnings.warn(message, PropkgWarning, stacklevel=2)
        return found[0]

    def _joined_headers(self) -> list[str]:
        names, units = self._heading[0], self._heading[1] if len(self._heading) > 1 else []
        if len(names) >= MAX_COLUMNS or any(len(cell) > MAX_HEADER_LENGTH for cell in names + units):
            raise BadInputError(
                f"{self.name}: the header is over the limit of {MAX_COLUMNS - 1} columns, or of "
                f"{MAX_HEADER_LENGTH} characters a cell; shorten it."
            )
        headers = list(names)
        for column, cell in enumerate(units[: len(names)]):
            unit, quantity = unwrapped(cell), read_quantity_header(names[column])
            stated = laboratory_unit(quantity.unit_text) if quantity else None
            if unit not in NO_UNIT and not (stated and stated == laboratory_unit(unit)):
                headers[column] += f" [{unit}]"
        return headers

    def rows(self) -> Iterator[Row]:
        """The rows under the header, each at least as long as it, without empty rows, comments and totals."""
        width = len(self.headers)
        for line, cells in self._grid.rows():
            if line <= self._last_heading_line:
                continue
            cells += [""] * (width - len(cells))
            if str(cells[0]).startswith("#") and self._is_comment(cells):
                continue
            if str(cells[0]).strip(" :").casefold() in _TOTALS:
                self._totals.add(line)
            elif self._has_numbers(cells) or not self._is_filler(line, cells):
                yield line, cells

    def _has_numbers(self, cells: list[Cell]) -> bool:
        return any(is_number(cells[column]) for column in self._units or range(len(cells)))

    def _is_comment(self, cells: list[Cell]) -> bool:
        is_label = 0 not in self._units and self._has_numbers(cells)
        return not is_label and not _SPREADSHEET_ERROR.fullmatch(str(cells[0]))

    def _is_filler(self, line: int, cells: list[Cell]) -> bool:
        trimmed = _trimmed(cells)
        if trimmed in self._heading or not any(cell.strip("-=_` ") for cell in trimmed):
            return True
        if _quantity_count(cells) > 1 or any(map(is_unit, trimmed)):
            raise BadInputError(
                f"{self.name}, line {line}: a second header starts here; put each table in a file of its own."
            )
        return False

    def holds_numbers(self, column: int) -> bool:
        return any(is_number(cells[column]) for _, cells in islice(self.rows(), HEADER_SEARCH_ROWS))

    def scan(self, units: Mapping[int, Unit], max_rows: int | None = None) -> int:
        """Settle how these columns write their numbers, and count the rows."""
        self._units = units
        self._notations = {column: Notation() for column in units}
        count = 0
        for count, (line, cells) in enumerate(self.rows(), start=1):
            if max_rows and count > max_rows:
                raise BadInputError(f"{self.name} is over the limit of {max_rows:,} rows; thin it out.")
            for column, notation in self._notations.items():
                notation.observe(line, cells[column])
        if not count:
            raise BadInputError(f"{self.name} has no rows under its header; add some.")
        if self._totals:
            message = f"{self.name}, line {min(self._totals)}: a row of totals was skipped."
            warnings.warn(message, PropkgWarning, stacklevel=2)
        decimals = {mark for notation in self._notations.values() for mark in notation.decimals}
        if not decimals and self._grid.delimiter in (",", ""):
            decimals = {"."}
        for column, notation in self._notations.items():
            notation.settle(
                decimals, self._decimal, f"{self.name}, line {{line}}, column '{self.headers[column]}'"
            )
        return count

    def blocks(self, size: int) -> Iterator[Block]:
        rows, width = self.rows(), len(self.headers)
        while chunk := list(islice(rows, size)):
            cells = [row for _, row in chunk]
            faults = {
                index: "the row has more cells than the header; quote any cell that holds the delimiter"
                for index, row in enumerate(cells)
                if len(row) > width and len(_trimmed(row)) > width
            }
            values = {
                column: self._column(column, [row[column] for row in cells], faults) for column in self._units
            }
            yield Block([line for line, _ in chunk], cells, values, faults)

    def _column(self, column: int, cells: Sequence[Cell], faults: dict[int, str]) -> NDArray[np.float64]:
        unit, notation = self._units[column], self._notations[column]
        values = None if "." in notation.groupings else _plain_numbers(cells)
        if values is not None:
            values = unit.to_si(values)
        else:
            values = np.array([_value(cell, notation, unit) for cell in cells])
        for index in np.flatnonzero(~np.isfinite(values)).tolist():
            text = str(cells[index]).strip()
            found = f"holds '{text[:40]}', which is not a finite number" if text else "is empty"
            faults.setdefault(index, f"column '{self.headers[column]}' {found}")
            values[index] = np.nan
        return values


def _plain_numbers(cells: Sequence[Cell]) -> NDArray[np.float64] | None:
    try:
        return np.array([float(cell) for cell in cells])
    except ValueError:
        return None


def _value(cell: Cell, notation: Notation, unit: Unit) -> float:
    if isinstance(cell, str) and cell.rstrip().endswith("%"):
        return notation.read(cell) / 100 if unit.kind.endswith("fraction") else np.nan
    return unit.to_si(notation.read(cell))


def _trimmed(cells: Sequence[Cell]) -> list[str]:
    texts = [normalised(f"{cell:g}" if isinstance(cell, float) else cell) for cell in cells]
    while texts and not texts[-1]:
        texts.pop()
    if texts:
        texts[0] = texts[0].removeprefix("# ") if texts[0][:2] == "# " else re.sub(r"^#(?=\w)", "", texts[0])
    return texts


def _quantity_count(cells: Sequence[Cell]) -> int:
    short = (cell for cell in _trimmed(cells[:MAX_COLUMNS]) if len(cell) <= MAX_HEADER_LENGTH)
    return len({quantity.name for quantity in map(read_quantity_header, short) if quantity})


def _merit(header: Sequence[Cell]) -> tuple[int, int]:
    return _quantity_count(header), len(header)


def _heading_of(grid: Grid, fewest_quantities: int) -> list[Row]:
    """The row above the numbers that names most quantities, and the row of units under it if there is one."""
    heading: list[Row] = []
    best, just_found = fewest_quantities, False
    try:
        for line, cells in islice(grid.rows(), HEADER_SEARCH_ROWS):
            texts = [text for text in _trimmed(cells) if text]
            if not texts:
                continue
            numbers = sum(is_number(text) for text in texts if text != "1")
            if just_found and not numbers and any(map(is_unit, texts)):
                return [*heading, (line, cells)]
            if heading and numbers > 1:
                break
            just_found = not numbers and len(texts) > 1 and (count := _quantity_count(cells)) >= best
            if just_found:
                heading, best = [(line, cells)], count
    except UnreadableRowError:
        pass  # raised again when the rows are read, if this is the file's delimiter
    return heading
