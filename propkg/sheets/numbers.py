"""Numbers with either decimal mark. 1,234 and 1.234 can mean two things, so the file must show which."""

import math
import re
from collections.abc import Iterator

from propkg.sheets.grid import Cell
from propkg.sheets.units import known_unit, normalised

_LONGEST_NUMBER = 100
_OTHER = {".": ",", ",": "."}
_AMBIGUOUS = re.compile(r"[-+]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([.,' ])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_PLAIN = re.compile(r"[-+]?(?=[.,]?\d)\d*(?:([.,])\d*)?(?:[eE][-+]?\d+)?")
_UNCERTAINTY = re.compile(r"(?<=\d)(?: ?(?:±|\+/?-) ?[\d.,]+(?:[eE][-+]?\d+)?(?: ?%)?|\(\d{1,3}\))")
# A footnote's mark, or a simulator's star for a given value.
_MARK = re.compile(r"(?<=[\d)%]) ?(?:\*+|\[\w\])$")
_BRACKETED = re.compile(r"\( ?([\d.,' ]+?) ?%? ?\)")
_MINUS_BEHIND = re.compile(r"([\d.,' ]+)-")
_POWER = re.compile(r"(?<=\d)(?: ?[x\N{MULTIPLICATION SIGN}*·⋅] ?10\^|[dD](?=[-+]\d))")
_WITH_UNIT = re.compile(r"(.*?\d\)?) ?((?![eE][-+\d])[^\d\s.,+\-±()'].*)")
_BLANKS = {"", "-", "--", "---", "\N{EN DASH}", "\N{EM DASH}", "<empty>", "n/a", "na", "n.a.", "nan", "null"}


def _bare(cell: str) -> str:
    """Without a percent sign, an uncertainty or a footnote's mark, and with any minus sign in front."""
    if _PLAIN.fullmatch(cell):
        return cell
    text = _MARK.sub("", normalised(cell)).replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")
    if negative := _BRACKETED.fullmatch(text) or _MINUS_BEHIND.fullmatch(text):
        return f"-{negative[1]}"
    if "±" in text:
        text = re.sub(r"^\((.*)\)", r"\1", text)
    text = _POWER.sub("e", _UNCERTAINTY.sub("", text))
    return text.removeprefix("'").removesuffix("%").rstrip()


def is_bracketed(cell: Cell) -> bool:
    """Whether it is as (10), which a spreadsheet writes for -10, and a paper for a doubtful 10."""
    return isinstance(cell, str) and bool(_BRACKETED.fullmatch(_MARK.sub("", normalised(cell))))


def is_blank(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().casefold() in _BLANKS


def is_plain_number(text: str) -> bool:
    text = text.strip().removesuffix("%").rstrip()
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text))


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or (len(cell) <= _LONGEST_NUMBER and is_plain_number(_bare(cell)))


def split_unit(cell: Cell) -> tuple[Cell, str]:
    """A cell such as "40 °C" as its number and its unit; any other as it is."""
    if isinstance(cell, str) and len(cell) <= _LONGEST_NUMBER and not _PLAIN.fullmatch(cell):
        match = _WITH_UNIT.fullmatch(normalised(cell))
        if match and known_unit(match[2]) and is_number(match[1]):
            return match[1], match[2]
    return cell, ""


def is_value(cell: Cell) -> bool:
    """Whether the cell holds a number, with or without a unit."""
    return is_number(cell) or bool(split_unit(cell)[1])


def as_written(cell: Cell) -> float:
    """The number without its unit, and with a lone mark taken as the decimal one; NaN if there is none."""
    return Notation().read(split_unit(cell)[0])


class Notation:
    """How one column writes its numbers. `observe` every cell, then `settle`, then `read`."""

    def __init__(self, may_be_negative: bool = True) -> None:
        self.brackets_negate = may_be_negative
        """False also once the column shows a minus sign."""
        self.bracketed: tuple[int, str] | None = None
        self.decimals: set[str] = set()
        self.groupings: set[str] = set()
        self.ambiguous: dict[str, tuple[int, str]] = {}

    def observe(self, line: int, cell: Cell) -> None:
        if isinstance(cell, float):
            self.brackets_negate &= cell >= 0
            return
        if (first := cell.lstrip()[:1]) and first not in "0123456789":
            number = split_unit(cell)[0]
            if is_bracketed(number):
                self.bracketed = self.bracketed or (line, cell.strip())
            elif self.brackets_negate and _bare(str(number)).startswith("-") and is_number(number):
                self.brackets_negate = False
        if "." in self.decimals and cell.count(".") < 2 and "," not in cell:
            return
        text = _bare(str(split_unit(cell)[0]))
        if match := _AMBIGUOUS.fullmatch(text):
            self.ambiguous.setdefault(match[1], (line, text))
        elif match := _PLAIN.fullmatch(text):
            self.decimals.update(match[1] or "")
        elif match := _GROUPED.fullmatch(text):
            self.groupings.add(match[1])
            self.decimals.update(match[2] or "")

    def settle(self, file_decimals: set[str], given: str | None) -> Iterator[tuple[int, str]]:
        """Decide each ambiguous mark from the column, then from the file. Yields the lines in doubt."""
        if given:
            self.decimals, self.groupings = {given}, {_OTHER[given]}
        for mark, (line, text) in self.ambiguous.items():
            is_decimal = (self.decimals or file_decimals) == {mark} and mark not in self.groupings
            is_grouping = mark in self.groupings and mark not in self.decimals
            if not (is_decimal or is_grouping):
                yield (
                    line,
                    (
                        f"{text} may be {text.replace(mark, '')} or about "
                        f"{float(text.replace(',', '.')):.0f}. "
                        "Name the decimal mark with --decimal point or --decimal comma."
                    ),
                )

    def read(self, cell: Cell) -> float:
        """The number, without any percent sign; NaN if the cell holds none."""
        if isinstance(cell, float):
            return cell
        if self.bracketed and not self.brackets_negate and is_bracketed(cell):
            return math.nan
        text = _bare(cell)
        ambiguous = _AMBIGUOUS.fullmatch(text)
        if _PLAIN.fullmatch(text) and not (ambiguous and ambiguous[1] in self.groupings):
            return float(text.replace(",", "."))
        if match := _GROUPED.fullmatch(text):
            return float(text.replace(match[1], "").replace(",", "."))
        return math.nan
