"""Densities against the measured tables, and the comparison of Zolfaghari and Yousefi 2019."""

from collections.abc import Iterator
from pathlib import Path

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.validation.density import gases, liquids, lubricants, mixtures
from propkg.calibration.validation.figure import Figure


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    for part in (lubricants, liquids, mixtures, gases):
        yield from part.figures(tables, peers)


def plots(tables: MeasuredTables, folder: Path) -> None:
    lubricants.plot(tables, folder / "density-lubricants.png")
    mixtures.plot(tables, folder / "density-co2.png")
