"""Validation figures as tables, for the terminal and for the docs' pages."""

import math
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from propkg.calibration.validation.figure import Figure
from propkg.catalog.files import write_atomically
from propkg.errors import BadInputError

TEXT_COLUMNS = 3
_COMPARISONS = {"printed": "printed, %", "peer": "thermo, %", "target": "target, %"}
_INCLUSION = re.compile(
    r"^<!-- figures: (?P<name>[^\n]+?) -->\n(?:(?!<!-- figures:).)*?^<!-- end -->", re.MULTILINE | re.DOTALL
)


def missed(figure: Figure) -> list[str]:
    """Which of "printed" and "target" the figure fails to reach. No result misses both."""
    limits = {"printed": figure.printed, "target": figure.target}
    return [name for name, limit in limits.items() if limit is not None and not figure.percent <= limit]


def by_table(figures: Iterable[Figure]) -> dict[str, list[Figure]]:
    tables: dict[str, list[Figure]] = {}
    for figure in figures:
        tables.setdefault(figure.table, []).append(figure)
    return tables


def cells(figures: Sequence[Figure]) -> tuple[list[str], list[list[str]]]:
    """A header and rows, without the comparisons that no row has."""
    shown = [name for name in _COMPARISONS if any(getattr(figure, name) is not None for figure in figures)]
    rows = [
        [figure.model, figure.case, figure.basis, f"{figure.rows:,}", _percent(figure.percent)]
        + [_comparison(figure, name) for name in shown]
        for figure in figures
    ]
    return ["model", "case", "basis", "rows", "result, %", *(_COMPARISONS[name] for name in shown)], rows


def _percent(value: float) -> str:
    if not math.isfinite(value):
        return "no result"
    return f"{value:.{0 if value >= 100 else 1 if value >= 10 else 2 if value >= 0.1 else 3}f}"


def _comparison(figure: Figure, name: str) -> str:
    value = getattr(figure, name)
    if value is None:
        return ""
    return _percent(value) if name == "peer" else f"{value:g}" + " (missed)" * (name in missed(figure))


def markdown(figures: Sequence[Figure]) -> str:
    header, rows = cells(figures)
    rule = ["---"] * TEXT_COLUMNS + ["---:"] * (len(header) - TEXT_COLUMNS)
    lines = (" | ".join(cell.replace("|", r"\|") for cell in row) for row in [header, rule, *rows])
    return "\n".join(f"| {line} |" for line in lines)


def pages_in(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise BadInputError(f"{folder} is not a folder; give the one that holds the docs' pages.")
    return sorted(folder.rglob("*.md"))


def rewrite_pages(pages: Iterable[Path], figures: Iterable[Figure]) -> set[str]:
    """Refill each `<!-- figures: NAME -->` ... `<!-- end -->` that the figures have, and return the names."""
    tables = by_table(figures)
    included = set()

    def refill(match: re.Match[str]) -> str:
        if (name := match["name"]) not in tables:
            return match[0]
        included.add(name)
        return f"<!-- figures: {name} -->\n\n{markdown(tables[name])}\n\n<!-- end -->"

    for page in pages:
        before = page.read_text(encoding="utf-8")
        if (after := _INCLUSION.sub(refill, before)) != before:
            write_atomically(page, after.encode(), overwrite=True)
    return included
