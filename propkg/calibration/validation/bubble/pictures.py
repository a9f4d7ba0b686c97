"""The deviations of the fitted pairs, and of the six esters."""

from pathlib import Path

import numpy as np

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.validation.bubble import esters
from propkg.calibration.validation.bubble.default import fitted_results, is_lubricant
from propkg.calibration.validation.bubble.results import below_limit
from propkg.plots.comparison import deviations
from propkg.plots.style import canvas

_SPAN = 60  # percent


def draw(tables: MeasuredTables, folder: Path) -> None:
    rows, results = esters.ester_rows(tables), below_limit(fitted_results(tables))
    with canvas(folder / "bubble-esters.png", 1, 2) as (_, panels):
        for axes, model in zip(np.ravel(panels), ("si-moussa", "default"), strict=True):
            for group, own in esters.results_of(rows, model).groupby("group"):
                held = own["P"].clip((1 - _SPAN / 100) * own["P_Pa"], (1 + _SPAN / 100) * own["P_Pa"])
                deviations(axes, own["x_co2"], own["P_Pa"], held, "x of CO2", str(group))
            axes.set(title=f"Six esters: {model}", ylim=(-_SPAN - 3, _SPAN + 3))
    lubricants = results["inchikey"].map(is_lubricant)
    with canvas(folder / "bubble-deviations.png", 1, 2) as (_, panels):
        for axes, own, title in zip(
            np.ravel(panels),
            (results[~lubricants], results[lubricants]),
            ("Other solvents", "Lubricants"),
            strict=True,
        ):
            held = own["P"].clip(0.75 * own["P_Pa"], 1.25 * own["P_Pa"])
            deviations(axes, own["P_Pa"] / 1e6, own["P_Pa"], held, "measured pressure, MPa")
            axes.set(title=f"{title}: the default's fits", ylim=(-26, 26))
