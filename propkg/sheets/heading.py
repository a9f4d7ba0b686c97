"""Find the header in a grid, and what the rows above and below it add to each column."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from propkg.sheets.captions import stated_by
from propkg.sheets.grid import MAX_COLUMNS, Cell, Grid, Row, aligned
from propkg.sheets.headers import NO_UNIT, is_unit, read_quantity_header
from propkg.sheets.numbers import is_number, is_value
from propkg.sheets.shares import bases_in, read_basis, read_phase, read_share_header, unwrapped
from propkg.sheets.units import known_unit, normalised


@dataclass(frozen=True)
class Heading:
    grid: Grid
    rows: list[Row]
    """The header, and any rows of units or names under it."""

    @property
    def titles(self) -> list[Row]:
        return [row for row in self.grid.top if row[0] < self.rows[0][0] and texts_of(row[1])]

    @property
    def first_numbers(self) -> list[str]:
        """The first row under it that has several cells and a number."""
        below = (texts_of(cells) for line, cells in self.grid.top if line > self.rows[-1][0])
        width = min(len(texts_of(self.rows[0][1])), 2)
        return next((row for row in below if len(row) >= width and _is_data(row)), [])

    @property
    def merit(self) -> tuple[int, bool, int]:
        header = texts_of(self.rows[0][1])
        return (
            quantity_count(header),
            self.grid.is_spaced and len(header) == len(self.first_numbers),
            len(header),
        )

    def columns(self) -> tuple[list[str], list[str]]:
        """Each column's header, and the text that stands over it and its neighbours."""
        header = self.rows[0][1]
        names, *lower = (texts_of(aligned(cells, header)) for _, cells in self.rows)
        width = max(map(len, (names, *lower)))
        names += [""] * (width - len(names))
        over = [] if self.grid.is_spaced or not self.titles else texts_of(self.titles[-1][1])
        above = spread(over if len(over) > 1 else [], width)
        for row in lower:
            for column, basis in _merged_basis(names, row):
                above[column] = above[column] or basis
            for column, (upper, cell) in enumerate(zip(spread(names, width), row, strict=False)):
                if (unit := unwrapped(cell)).casefold() in NO_UNIT:
                    continue
                if not is_unit(cell) and (_is_group(upper) or not names[column]):
                    names[column], above[column] = cell, upper
                elif not _states(upper, unit):
                    names[column] = f"{upper} [{unit}]".lstrip()
        return names, above


def texts_of(cells: Sequence[Cell]) -> list[str]:
    """Without the empty cells at the end, and without a # in front."""
    texts = [normalised(f"{cell:.15g}" if isinstance(cell, float) else cell) for cell in cells]
    while texts and not texts[-1]:
        texts.pop()
    if texts:
        texts[0] = texts[0].removeprefix("# ") if texts[0][:2] == "# " else re.sub(r"^#(?=\w)", "", texts[0])
    return texts


def is_rule(texts: Sequence[str]) -> bool:
    """Whether a row is empty, or only a line drawn under another."""
    return not any(text.strip("-=_`:+* ") for text in texts)


def spread(texts: Sequence[str], width: int) -> list[str]:
    """Each text also over the empty cells to its right, as a merged cell is."""
    filled = [""]
    for column in range(width):
        filled.append((column < len(texts) and texts[column]) or filled[-1])
    return filled[1:]


def quantity_count(texts: Sequence[str]) -> int:
    return len({quantity.name for quantity in map(read_quantity_header, texts[:MAX_COLUMNS]) if quantity})


def _merged_basis(names: Sequence[str], row: Sequence[str]) -> Iterator[tuple[int, str]]:
    """A basis that stands once under compounds' bare names is also that of those to its right."""
    bases = [column for column, cell in enumerate(row) if bases_in(cell)]
    for column in range(bases[0], len(names)) if len(bases) == 1 else ():
        name, is_blank = names[column], not "".join(row[bases[0] + 1 : column + 1])
        if not is_blank or read_quantity_header(name) or read_share_header(name, lambda _: False).is_marked:
            return
        if column > bases[0]:
            yield column, unwrapped(row[bases[0]])


def _is_data(texts: Sequence[str]) -> bool:
    return any(map(is_value, texts)) and not stated_by(texts)


def _is_group(text: str) -> bool:
    """Whether a header stands for several compounds' columns."""
    is_composition = re.fullmatch(r"(?i)(?:\w+ )?(?:composition|component|compound)s?", text)
    return bool(bases_in(text) or read_phase(text) or is_composition) and not read_quantity_header(text)


def _states(header: str, unit: str) -> bool:
    quantity = read_quantity_header(header)
    stated = known_unit(quantity.unit_text) if quantity else None
    return bool(stated and stated == known_unit(unit))


def heading_of(grid: Grid, fewest_quantities: int, meaning: Callable[[str], str]) -> Heading | None:
    """The row above the numbers that names most quantities; of equals, the last."""
    rows: list[Row] = []
    best, is_open = fewest_quantities, False
    for line, cells in grid.top:
        texts = texts_of(cells[: MAX_COLUMNS + 1])
        if is_rule(texts):
            continue
        filled = [text for text in texts if text]
        if stated_by(filled):
            is_open = False
            continue
        numbers = sum(is_value(text) for text in filled if text not in ("1", "(1)"))
        if rows and (numbers > 1 or (numbers and not fewest_quantities) or all(map(is_number, filled))):
            break
        if numbers:
            is_open = False
            continue
        count = quantity_count([*map(meaning, filled)])
        named = quantity_count([meaning(text) for text in filled if not is_unit(text)])
        if is_open and (any(map(is_unit, filled)) or all(map(read_basis, filled))) and named < max(best, 1):
            rows.append((line, cells))
        elif count >= best and (len(filled) > 1 or not fewest_quantities):
            rows, best, is_open = [(line, cells)], count, True
        elif is_open and len(rows) < 3 and _names_parts(texts_of(rows[0][1]), texts):
            rows.append((line, cells))
        else:
            is_open = False
    return Heading(grid, rows) if rows else None


def _names_parts(header: Sequence[str], row: Sequence[str]) -> bool:
    return any(cell and _is_group(upper) for upper, cell in zip(spread(header, len(row)), row, strict=True))
