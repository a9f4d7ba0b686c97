"""Numbers with either decimal mark. 1,234 and 1.234 can mean two things, so the file must show which."""

import math
import re

from propkg.errors import BadInputError
from propkg.sheets.grid import Cell
from propkg.sheets.units import normalised

_OTHER = {".": ",", ",": "."}
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_PLAIN = re.compile(r"[-+]?(?=[.,]?\d)\d*(?:([.,])\d*)?(?:[eE][-+]?\d+)?")


def _bare(cell: str) -> str:
    text = (
        cell.strip() if cell.isascii() else normalised(cell).replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")
    )
    return text.removeprefix("'").removesuffix("%").rstrip()


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or bool(_PLAIN.fullmatch(text := _bare(cell)) or _GROUPED.fullmatch(text))


class Notation:
    """How one column writes its numbers. `observe` every cell, then `settle`, then `read`."""

    def __init__(self) -> None:
        self.decimals: set[str] = set()
        self.groupings: set[str] = set()
        self.ambiguous: dict[str, tuple[int, str]] = {}
        self.has_numbers = False

    def observe(self, line: int, cell: Cell) -> None:
        if isinstance(cell, float):
            self.has_numbers = True
            return
        if "." in self.decimals and cell.count(".") < 2 and "," not in cell:
            return
        text = _bare(cell)
        if match := _AMBIGUOUS.fullmatch(text):
            self.ambiguous.setdefault(match[1], (line, text))
        elif match := _PLAIN.fullmatch(text):
            self.decimals.update(match[1] or "")
        elif match := _GROUPED.fullmatch(text):
            self.groupings.add(match[1])
            self.decimals.update(match[2] or "")
        self.has_numbers |= bool(match)

    def settle(self, file_decimals: set[str], given: str | None, place: str) -> None:
        """Decide what each ambiguous mark is, from the column, then from the file. `place` has {line}."""
        if given:
            self.decimals, self.groupings = {given}, {_OTHER[given]}
        for mark, (line, text) in self.ambiguous.items():
            is_decimal = (self.decimals or file_decimals) == {mark} and mark not in self.groupings
            is_grouping = mark in self.groupings and mark not in self.decimals
            if not (is_decimal or is_grouping):
                raise BadInputError(
                    f"{place.replace('{line}', str(line))}: {text} may be {text.replace(mark, '')} or about "
                    f"{float(text.replace(',', '.')):.0f}. Name the decimal mark with --decimal point or "
                    "--decimal comma, or save the numbers without thousands separators."
                )

    def read(self, cell: Cell) -> float:
        """The number, without any percent sign; NaN if the cell holds none."""
        if isinstance(cell, float):
            return cell
        text = _bare(cell)
        ambiguous = _AMBIGUOUS.fullmatch(text)
        if _PLAIN.fullmatch(text) and not (ambiguous and ambiguous[1] in self.groupings):
            return float(text.replace(",", "."))
        if match := _GROUPED.fullmatch(text):
            return float(text.replace(match[1], "").replace(",", "."))
        return math.nan
