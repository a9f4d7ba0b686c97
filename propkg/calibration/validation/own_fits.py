"""What `propkg.fit` makes of a lubricant that it has never heard of.

Each ester is a copy of a shipped one, under a name that no shipped fit is stored for.
"""

import warnings
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.validation.figure import Figure
from propkg.compounds.compound import Compound, own_key
from propkg.compounds.lookup import find_compound
from propkg.errors import PropkgWarning
from propkg.fitting.engine import fit
from propkg.fitting.result import Fit

ESTERS = ("PEC4", "PEC5", "PEC6", "PEC8", "PEB8")
HIGHEST_BUBBLE_PRESSURE = 10e6


def own_copy(alias: str) -> Compound:
    name = f"own {alias}"
    return Compound.from_record(
        own_key(name), find_compound(alias).to_record() | {"name": name, "aliases": []}
    )


def bubble_points(tables: MeasuredTables, alias: str) -> dict[str, np.ndarray]:
    """Those of the paper that has most, since a user's file comes from one laboratory."""
    rows = tables.rows("co2_vle").dropna(subset=["x_co2"])
    rows = rows[(rows.inchikey == find_compound(alias).key) & (rows.P_Pa < HIGHEST_BUBBLE_PRESSURE)]
    rows = rows[rows.doi.isin(rows.doi.mode()[:1])]
    return {"T_K": rows.T_K.to_numpy(), "P_Pa": rows.P_Pa.to_numpy(), "x1": rows.x_co2.to_numpy()}


def bubble_fit(tables: MeasuredTables, alias: str) -> Fit:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PropkgWarning)
        return fit("bubble", bubble_points(tables, alias), ["CO2", own_copy(alias)])


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    for alias in ESTERS:
        if not len(bubble_points(tables, alias)["x1"]):
            continue
        result = bubble_fit(tables, alias)
        line = ("own-fits", "propkg fit bubble", f"CO2 + {alias}")
        yield Figure(*line, "fit", len(result.data), 100 * result.error_after, target=3.0)
        if result.error_cross_validated is not None:
            basis = f"unseen {result.left_out_by}"
            yield Figure(*line, basis, len(result.data), 100 * result.error_cross_validated)


def plots(tables: MeasuredTables, folder: Path) -> None:
    from propkg.calibration.validation.gallery import draw

    draw(tables, folder)
    bubble_fit(tables, "PEC5").plot(folder / "chart-residuals.png")
