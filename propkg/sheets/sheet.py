"""Find the table in a file, and read its numbers a block of rows at a time."""

import re
import warnings
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice, pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from propkg.compounds.lookup import plain
from propkg.errors import BadInputError, PropkgWarning
from propkg.sheets.captions import stated_by, stated_in, without_values
from propkg.sheets.grid import (
    HEADER_SEARCH_ROWS,
    MAX_COLUMNS,
    Cell,
    Columns,
    Grid,
    Row,
    aligned,
    grid_of_columns,
    grids_of,
)
from propkg.sheets.headers import MAX_HEADER_LENGTH, is_unit, read_quantity_header, with_unit
from propkg.sheets.heading import Heading, heading_of, is_rule, quantity_count, texts_of
from propkg.sheets.numbers import Notation, as_written, is_blank, is_bracketed, is_value, split_unit
from propkg.sheets.reading import Reading, reworded
from propkg.sheets.reshape import stacked, turned
from propkg.sheets.shares import unwrapped
from propkg.sheets.units import Unit, known_unit

MAX_PROBLEMS_SHOWN = 20
BY_OPTION = "by --column"
_MAX_NOTES = 50
_MEANS = {"average", "mean"}
_TOTALS = {"total", "totals", "subtotal", "grand total", "sum", *_MEANS}
_SPREADSHEET_ERROR = re.compile(r"#[A-Z/0]+[!?]?")
# A footnote's mark, a word and a colon, or three words.
_PROSE = re.compile(r"(?:[*†‡§©(\[]|\d \D|\w\)|[^:]{1,40}:|(?:\S+\s+){2}\S)")
_SIGNED = ("enthalpy", "entropy")
_MAY_BE_CAPTION = re.compile(r"\s*(?:[#(]|(?:t|temp|temperature|p|pressure|at|iso\w+)\b|θ)", re.IGNORECASE)


@dataclass(frozen=True)
class Column:
    header: str
    text: str
    """What is read: the header, with what the user or the cells add to it. Empty if it is not to be read."""
    above: str = ""
    remark: str = ""
    """Where `text` comes from, if not from the header alone."""
    stated: str = ""
    """For T or P that has no cells of its own: "option", "title" or "captions"."""


@dataclass(frozen=True)
class Block:
    lines: list[int]
    cells: list[list[Cell]]
    values: dict[int, NDArray[np.float64]]
    """By column, in SI units; NaN where a cell has no number."""
    faults: dict[int, str]
    """Why a row, by its place in the block, cannot be used."""

    def fail(self, rows: NDArray[np.bool_], reason: str) -> None:
        for index in np.flatnonzero(rows).tolist():
            self.faults.setdefault(index, reason)

    def blanks(self, column: int) -> NDArray[np.bool_]:
        blank = np.isnan(self.values[column])
        blank[blank] = [is_blank(self.cells[index][column]) for index in np.flatnonzero(blank)]
        return blank


class Sheet:
    """Look at `columns`, then `scan` those that hold numbers, then read `blocks`.

    What is wrong with the file gathers in `problems`, and `refuse` reports them together.
    """

    def __init__(
        self,
        source: Path | Columns,
        reading: Reading | None = None,
        name: str = "",
        *,
        of_cases: bool = False,
    ) -> None:
        """`of_cases`, the rows are states to calculate, of which one may well be labelled "Average"."""
        self._of_cases = of_cases
        self.reading = reading = reading or Reading()
        self.name = name or (str(source) if isinstance(source, Path) else "the table")
        self.problems: list[str] = []
        self.notes: list[str] = []
        """The lines of text among and under the rows."""
        self.repeated: set[int] = set()
        """The columns whose empty cells stand for the value above."""
        self._decimal = reading.decimal_mark
        if isinstance(source, Path):
            grids = grids_of(source, self.name, reading.encoding)
        else:
            grids = [grid_of_columns(source)]
        self._heading = self._find_table(grids)
        self._grid = self._heading.grid
        self.titles = [" ".join(filter(None, texts_of(cells))) for _, cells in self._heading.titles]
        self._totals: set[int] = set()
        self._footnotes: int | None = None
        """The line where the text under the table starts."""
        self._units: Mapping[int, Unit] = {}
        self._notations: dict[int, Notation] = {}
        self._stated: dict[str, Cell] = {}
        self._captioned: set[str] = set()
        self.spare_meanings: dict[str, str] = {}
        self.columns = self._own_columns()
        self._width = len(self.columns)
        self._add_stated_columns()
        own = listed(self.headers[: self._width])
        for each in () if reading.is_shared else self.spare_meanings:
            self.problems.append(f"--column names '{each}', which is not among {own}.")

    @property
    def headers(self) -> list[str]:
        return [column.header for column in self.columns]

    @property
    def is_turned(self) -> bool:
        return self._grid.row_word == "column"

    def place(self, *lines: int) -> str:
        more = f" and {len(lines) - 5:,} more" if len(lines) > 5 else ""
        return f"{self._grid.row_word}{'s' * (len(lines) > 1)} {', '.join(map(str, lines[:5]))}{more}"

    def refuse(self) -> None:
        """Raise all the problems that were found, if there are any."""
        problems = list(dict.fromkeys(self.problems))
        if len(problems) == 1:
            raise BadInputError(f"{self.name}: {problems[0]}")
        if problems:
            shown = problems[:MAX_PROBLEMS_SHOWN] + ["and more."] * (len(problems) > MAX_PROBLEMS_SHOWN)
            raise BadInputError("\n- ".join([f"{self.name} has {len(problems)} problems:", *shown]))

    def report_rows(self, block: Block, rows: Collection[int]) -> None:
        """Make problems of these rows' faults."""
        lines: dict[str, list[int]] = {}
        for index in sorted(rows):
            lines.setdefault(block.faults[index], []).append(block.lines[index])
        self.problems += [f"{self.place(*each)}: {fault}." for fault, each in lines.items()]

    def _find_table(self, grids: list[Grid]) -> Heading:
        if title := self.reading.sheet:
            titles = ", ".join(grid.sheet for grid in grids if grid.sheet) or "none: it is not a workbook"
            if not (grids := [grid for grid in grids if grid.sheet.casefold() == title.casefold()]):
                raise BadInputError(f"{self.name} has no sheet '{title}'. Its sheets: {titles}.")
        delimited, spaced = ([grid for grid in grids if grid.is_spaced == kind] for kind in (False, True))
        tried = [(delimited, 2), (delimited, 1), (spaced, 2), (spaced, 1), (delimited, 0), (spaced, 0)]
        for some, fewest in tried:
            found = [heading for grid in some if (heading := self._heading_in(grid, fewest))]
            # A header without rows is told so, unless it is a note under a table that is split at spaces.
            may_be_bare = (some, fewest) == tried[0] and not self._is_under_table(found, spaced)
            if found := [each for each in found if each.first_numbers or may_be_bare]:
                break
        else:
            found = self._numbered(grids)
        if not found[0].grid.sheet:
            return max(found, key=lambda heading: heading.merit)
        if len(found) > 1:
            message = (
                f"{self.name} has several tables; '{found[0].grid.sheet}' was read. Use --sheet for another."
            )
            warnings.warn(message, PropkgWarning, stacklevel=2)
        return found[0]

    def _is_under_table(self, found: list[Heading], spaced: list[Grid]) -> bool:
        if not found or any(each.first_numbers for each in found):
            return False
        tables = (each for grid in spaced if (each := self._heading_in(grid, 2)) and each.first_numbers)
        return any(each.rows[0][0] < found[0].rows[0][0] for each in tables)

    def _heading_in(self, grid: Grid, fewest: int) -> Heading | None:
        grid = stacked(grid) or grid
        heading = heading_of(grid, fewest, self.reading.meaning_of)
        quantities = map(read_quantity_header, heading.columns()[0]) if heading else ()
        is_sure = any(quantity and quantity.has_usual_unit for quantity in quantities)
        if not is_sure and (streams := turned(grid, self.name, 1 if self.reading.constants else 2)):
            return Heading(streams, [streams.top[1]])
        return heading

    def _numbered(self, grids: list[Grid]) -> list[Heading]:
        """A file without a header can be read if the user says what its columns are."""
        found = []
        for grid in grids if any(map(str.isdigit, self.reading.meanings)) else ():
            for line, cells in islice((row for row in grid.top if any(map(is_value, row[1]))), 1):
                names = [f"column {number + 1}" for number in range(len(texts_of(cells)))]
                found.append((sum(map(is_value, cells)), Heading(grid, [(line - 1, names)])))
        if not any(texts_of(cells) for grid in grids for _, cells in grid.top):
            raise BadInputError(f"{self.name} is empty; give a table with a header over rows of numbers.")
        if not found:
            raise BadInputError(
                f"{self.name} has no header over rows of numbers in its first {HEADER_SEARCH_ROWS} lines. "
                "Give it a row that names each column with its unit, such as T/K and P/bar; or name the "
                "columns by their numbers, as in --column 1=T/K --column 2=P/bar."
            )
        return [max(found, key=lambda each: each[0])[1]]

    def _own_columns(self) -> list[Column]:
        headers, above = self._heading.columns()
        if len(headers) >= MAX_COLUMNS or any(len(header) > MAX_HEADER_LENGTH for header in headers):
            raise BadInputError(
                f"{self.name}: the header is over the limit of {MAX_COLUMNS - 1} columns, or of "
                f"{MAX_HEADER_LENGTH} characters a cell; shorten it."
            )
        columns = [
            Column(header, header, over[:MAX_HEADER_LENGTH])
            for header, over in zip(headers, above, strict=True)
        ]
        for name, meaning in self.reading.meanings.items():
            places = [place for place, header in enumerate(headers) if header == name]
            places = places or [place for place, header in enumerate(headers) if plain(header) == plain(name)]
            places = places or [
                p for p, header in enumerate(headers) if plain(header.partition(" [")[0]) == plain(name)
            ]
            if not places and name.isdecimal() and 0 < int(name[:9]) <= len(headers):
                places = [int(name) - 1]
            if not places:
                self.spare_meanings[name] = meaning
            for place in places:
                text = reworded(headers[place], meaning)
                columns[place] = Column(headers[place] or f"column {place + 1}", text, remark=BY_OPTION)
        return [self._with_unit_nearby(place, column) for place, column in enumerate(columns)]

    def _with_unit_nearby(self, place: int, column: Column) -> Column:
        """A unit may stand over the header, or in the cells."""
        quantity = read_quantity_header(column.text)
        if not quantity or quantity.unit_text:
            return column
        in_cells = (split_unit(cells[place])[1] for _, cells in self._body if place < len(cells))
        for unit, remark in (
            (unwrapped(column.above), "as written above"),
            (next(filter(None, in_cells), ""), ""),
        ):
            if replace(quantity, unit_text=unit).has_usual_unit:
                return replace(column, text=with_unit(column.text, unit), remark=remark)
        return column

    @cached_property
    def _body(self) -> list[Row]:
        """The first rows under the header."""
        below = (row for row in self._grid.top if row[0] > self._heading.rows[-1][0])
        return [(line, aligned(cells, self._heading.rows[0][1])) for line, cells in below]

    def _add_stated_columns(self) -> None:
        """T or P for all rows or for each block of them: from an option, captions, a title or a header."""
        quantities = [read_quantity_header(column.text) for column in self.columns]
        # "T error" is no temperature, but "T" is one that lacks its unit.
        present = {each.name for each in quantities if each and (not each.unit_text or each.has_usual_unit)}
        last = max((line for line, cells in self._body if sum(map(is_value, cells)) > 1), default=0)
        captions = [stated_by(cells, loosely=True) for line, cells in self._body if line < last]
        constants = self.reading.constants
        for name in ("T", "P"):
            in_body = [stated[name] for stated in captions if name in stated and name not in present]
            titles = [stated_in(title, loosely=bool(in_body)) for title in self.titles]
            in_title = [stated[name] for stated in titles if name in stated]
            if name in constants and not (
                self.reading.is_shared and (name in present or in_body or in_title)
            ):
                if name in present or in_body:
                    fix = "leave out one of them; --column HEADER=ignore leaves out a column"
                    self.problems.append(f"-{name} is given, and the file has {name} too; {fix}.")
                si = "K" if name == "T" else "Pa"
                self._state(name, constants[name], f"-{name} {constants[name]:.6g} {si}", "option", si)
            elif in_body:
                self._captioned.add(name)
                unit = [*in_title[-1:], *in_body][0].partition(" ")[2]
                self._state(name, "".join(in_title[-1:]), f"{name} = ...", "captions", unit)
            elif name not in present and (value := self._in_headers(name) or "".join(in_title[-1:])):
                self._state(name, value, f"{name} = {value}", "title", value.partition(" ")[2])

    def _in_headers(self, name: str) -> str:
        """As in "density at 25 °C", if every such header says the same."""
        values = {p: stated_in(column.text, loosely=True).get(name) for p, column in enumerate(self.columns)}
        found = {value for value in values.values() if value}
        if len(found) != 1:
            return ""
        for place in filter(values.get, values):
            self.columns[place] = replace(self.columns[place], text=without_values(self.columns[place].text))
        return found.pop()

    def _state(self, name: str, value: Cell, header: str, origin: str, unit: str) -> None:
        self._stated[name] = value
        unit = unit or self.spare_meanings.pop(name, "")
        self.columns.append(Column(header, f"{name} [{unit}]" if unit else name, stated=origin))

    def rows(self) -> Iterator[Row]:
        """The rows under the header, each at least as long as it, without empty rows, notes and totals."""
        width, header, stated = self._width, self._heading.rows[0][1], dict(self._stated)
        last_heading_line, is_spaced = self._heading.rows[-1][0], self._grid.is_spaced
        above: dict[int, Cell] = dict.fromkeys(self.repeated, "")
        numeric = [column for column in self._units if column < width] or range(width)
        second_header = None
        for line, cells in self._grid.rows():
            if line <= last_heading_line:
                continue
            if line == self._footnotes:
                return
            cells = aligned(cells, header) if is_spaced else cells
            cells += [""] * (width - len(cells))
            has_numbers = any(is_value(cells[column]) for column in numeric)
            first = str(cells[0] or next(filter(None, cells), ""))
            if (self._captioned or not has_numbers or _MAY_BE_CAPTION.match(first)) and (
                caption := self._caption(cells)
            ):
                stated |= {name: caption[name] for name in self._captioned & caption.keys()}
                continue
            if not has_numbers:
                if self._is_filler(texts := texts_of(cells)):
                    continue
                second_header = second_header or (line if self._is_header(texts) else None)
            elif second_header and not self._text_of(cells):
                fault = "a second header starts here; put each table in a file of its own."
                self.problems.append(f"{self.place(second_header)}: {fault}")
                self.refuse()
            if first.startswith("#") and self._is_comment(first, has_numbers):
                continue
            label = first.strip(" :").casefold()
            if label in _TOTALS and not (label in _MEANS and self._of_cases and 0 not in self._units):
                self._totals.add(line)
                continue
            if above and has_numbers:
                above |= {column: cells[column] for column in above if str(cells[column]).strip()}
                if all(is_blank(cells[column]) for column in numeric if column not in above):
                    continue
                cells = [above.get(column, cell) for column, cell in enumerate(cells)]
            if stated:
                cells[width:width] = stated.values() if has_numbers else [""] * len(stated)
            yield line, cells

    def _caption(self, cells: list[Cell]) -> dict[str, str]:
        if sum(map(is_value, cells)) > 2:
            return {}
        loose = stated_by(cells, loosely=True) if self._captioned else {}
        return {name: loose[name] for name in self._captioned & loose.keys()} | stated_by(cells)

    def _is_comment(self, first: str, has_numbers: bool) -> bool:
        is_label = 0 not in self._units and has_numbers
        return not is_label and not _SPREADSHEET_ERROR.fullmatch(first)

    def _is_filler(self, texts: list[str]) -> bool:
        if is_rule(texts) or any(texts == texts_of(row) for _, row in self._heading.rows):
            return True
        self._note(texts)
        return False

    def _note(self, texts: list[str]) -> None:
        if len(self.notes) < _MAX_NOTES and (note := " ".join(filter(None, texts))) not in self.notes:
            self.notes.append(note)

    def _is_header(self, texts: list[str]) -> bool:
        return (not self._grid.is_spaced and (quantity_count(texts) > 1 or any(map(is_unit, texts)))) or (
            quantity_count([text for text in texts if not is_unit(text)]) > 1 and len(texts) == self._width
        )

    def _text_of(self, cells: list[Cell]) -> str:
        """What a line of words starts with; empty if it is a row of the table."""
        read = [cells[column] for column in self._units if column < self._width]
        if all(map(is_value, read[:2])):
            return ""
        numbers, texts = sum(map(is_value, read)), [text for text in texts_of(cells) if text]
        if 2 * numbers > sum(not is_blank(cell) for cell in read):
            return ""
        if self._grid.is_spaced:
            return " ".join(texts)
        return "" if not texts or is_value(texts[0]) else texts[0]

    def first_numbers(self, column: int) -> NDArray[np.float64]:
        """A look at a column that need not be scanned: as written, and NaN where a row has none."""
        return np.array([as_written(cells[column] if column < len(cells) else "") for _, cells in self._body])

    def holds_numbers(self, column: int) -> bool:
        return bool(np.isfinite(self.first_numbers(column)).any())

    def scan(
        self, units: Mapping[int, Unit], max_rows: int | None = None, repeatable: Collection[int] = ()
    ) -> int:
        """Settle how these columns write their numbers, and count the rows.

        A `repeatable` column may give its value only in the first row of each block.
        """
        self._units = units
        self._notations = {
            column: Notation(bool(unit.offset) or unit.kind.endswith(_SIGNED))
            for column, unit in units.items()
        }
        self.repeated = {
            column for column in repeatable if column < self._width and self._is_once_a_block(column)
        }
        count, above, footnotes = 0, self._heading.rows[-1][0], None
        for count, (line, cells) in enumerate(self.rows(), start=1):
            if max_rows and count > max_rows:
                raise BadInputError(f"{self.name} is over the limit of {max_rows:,} rows; thin it out.")
            text = self._text_of(cells) if count > 1 and not self.is_turned else ""
            if text and (footnotes or line > above + 1 or _PROSE.match(text)):
                footnotes = footnotes or (line, count - 1)
                self._note(texts_of(cells))
            else:
                footnotes = None
                for column, notation in self._notations.items():
                    notation.observe(line, cells[column])
            above = line
        if footnotes:
            self._footnotes, count = footnotes
            self._warn(self._footnotes, "the text from here on was taken for notes, and skipped.")
        if not count:
            self.problems.append("there are no rows under the header; add some.")
            self.refuse()
        if self._totals:
            self._warn(min(self._totals), "a row of totals or means was skipped.")
        decimals = {mark for notation in self._notations.values() for mark in notation.decimals}
        if not decimals and self._grid.delimiter in (",", ""):
            decimals = {"."}
        for column, notation in self._notations.items():
            for line, doubt in notation.settle(decimals, self._decimal):
                self.problems.append(f"{self.place(line)}, column '{self.headers[column]}': {doubt}")
            if notation.bracketed and notation.brackets_negate:
                line, text = notation.bracketed
                self._warn(line, f"in '{self.headers[column]}', {text} and its like were read as negative.")
        return count

    def _warn(self, line: int, text: str) -> None:
        warnings.warn(f"{self.name}, {self.place(line)}: {text}", PropkgWarning, stacklevel=3)

    def _is_once_a_block(self, column: int) -> bool:
        """A value that was merely forgotten leaves fewer gaps, or has neighbours that repeat."""
        rows = (cells for _, cells in self._body if any(map(is_value, cells)) and not stated_by(cells))
        texts = [str(cells[column]).strip() if column < len(cells) else "" for cells in rows]
        repeats = any(text and text == following for text, following in pairwise(texts))
        return bool(texts and texts[0]) and texts.count("") >= max(len(texts) / 2, 2) and not repeats

    def blocks(self, size: int) -> Iterator[Block]:
        """A cell without a number is NaN, and no fault until `require` says so."""
        rows, width = self.rows(), len(self.columns)
        while chunk := list(islice(rows, size)):
            cells = [row for _, row in chunk]
            faults = {
                index: "the row has more cells than the header; quote any cell that holds the delimiter"
                for index, row in enumerate(cells)
                if len(row) > width and len(texts_of(row)) > width
            }
            values = {column: self._numbers(column, [row[column] for row in cells]) for column in self._units}
            yield Block([line for line, _ in chunk], cells, values, faults)

    def require(self, block: Block, column: int, rows: NDArray[np.bool_] | bool = True) -> None:
        """Fail each of these rows that has no number in the column."""
        for index in np.flatnonzero(np.isnan(block.values[column]) & rows).tolist():
            text = str(block.cells[index][column]).strip()
            found = f"holds '{text[:40]}', which is not a finite number" if text else "is empty"
            if is_bracketed(split_unit(text)[0]):
                found = f"holds '{text[:40]}', whose brackets mean no minus there; drop them if it is sound"
            fault = f"column '{self.columns[column].header}' {found}"
            block.faults[index] = f"{block.faults[index]}, and {fault}" if index in block.faults else fault

    def _numbers(self, column: int, cells: Sequence[Cell]) -> NDArray[np.float64]:
        unit, notation = self._units[column], self._notations[column]
        values = None if "." in notation.groupings else _plain_numbers(cells)
        if values is not None:
            values = unit.to_si(values)
        else:
            values = np.array([_value(cell, notation, unit) for cell in cells])
        return np.where(np.isfinite(values), values, np.nan)


def listed(headers: Sequence[str]) -> str:
    return ", ".join(f"'{header}'" for header in headers if header)


def _plain_numbers(cells: Sequence[Cell]) -> NDArray[np.float64] | None:
    try:
        return np.array([float(cell) for cell in cells])
    except ValueError:
        return None


def _value(cell: Cell, notation: Notation, unit: Unit) -> float:
    if isinstance(cell, str) and cell.rstrip().endswith("%") and "±" not in cell.partition("%")[0]:
        return notation.read(cell) / 100 if unit.kind.endswith("fraction") else np.nan
    number, unit_text = split_unit(cell)
    own = known_unit(unit_text) if unit_text else unit
    return own.to_si(notation.read(number)) if own and own.kind == unit.kind else np.nan
