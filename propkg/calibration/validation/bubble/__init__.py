"""Bubble pressures of CO2 with solvents: the default's fits and predictions, and the paper's comparison."""

from collections.abc import Iterator
from pathlib import Path

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training.pairs.co2 import Fits
from propkg.calibration.validation.bubble import default, esters, pictures, unseen
from propkg.calibration.validation.figure import Figure


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    fits = Fits(tables)
    results = {
        ("default", "fit"): default.fitted_results(tables),
        ("default", "unseen laboratories"): unseen.laboratory_results(fits),
        ("default", "unseen solvents"): unseen.predicted_results(fits, "structure"),
        ("default, given four constants", "unseen solvents"): unseen.predicted_results(fits, "constants"),
    }
    if peers:
        results[default.STOCK, "prediction"] = default.stock_results(tables)
    yield from default.figures(results)
    yield from esters.figures(tables)


def plots(tables: MeasuredTables, folder: Path) -> None:
    pictures.draw(tables, folder)
