"""Densities against the measured tables, and the comparison of Zolfaghari and Yousefi 2019."""

import warnings
from collections.abc import Iterator
from pathlib import Path

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.validation.density import gases, liquids, lubricants, mixtures
from propkg.calibration.validation.figure import Figure
from propkg.errors import ExtrapolationWarning


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    for part in (lubricants, liquids, mixtures, gases):
        with warnings.catch_warnings(action="ignore", category=ExtrapolationWarning):
            found = list(part.figures(tables, peers))
        yield from found


def plots(tables: MeasuredTables, folder: Path) -> None:
    with warnings.catch_warnings(action="ignore", category=ExtrapolationWarning):
        lubricants.plot(tables, folder / "density-lubricants.png")
        mixtures.plot(tables, folder / "density-co2.png")
