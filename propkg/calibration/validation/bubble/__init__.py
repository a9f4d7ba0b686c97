"""Bubble pressures of CO2 with solvents: the default's fits and predictions, and the paper's comparison."""

import warnings
from collections.abc import Iterator
from pathlib import Path

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training.pairs.co2 import Fits
from propkg.calibration.validation.bubble import default, esters, pictures, unseen
from propkg.calibration.validation.figure import Figure
from propkg.errors import ExtrapolationWarning


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ExtrapolationWarning)
        stock = default.stock_results(tables) if peers else None
        fits = Fits(tables)
        found = [
            *default.figures(tables, stock),
            *unseen.solvent_figures(fits, stock),
            *unseen.laboratory_figures(fits),
            *esters.figures(tables),
        ]
    yield from found


def plots(tables: MeasuredTables, folder: Path) -> None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ExtrapolationWarning)
        pictures.draw(tables, folder)
