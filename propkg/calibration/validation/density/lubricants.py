"""The twelve lubricants of Zolfaghari and Yousefi 2019, under each model."""

from collections.abc import Iterator
from functools import partial
from pathlib import Path

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training._printed_lubricants import LUBRICANTS
from propkg.calibration.training.lubricants.rows import measured_rows
from propkg.calibration.validation.density.errors import judged, percent, thermo_percent
from propkg.calibration.validation.figure import Figure
from propkg.compounds.lookup import find_compound
from propkg.package import Package

# Each model's printed error and our target, in percent.
_MODELS = {"tait": (None, 0.05), "ism": (0.75, 0.3), "tao-mason": (0.25, 0.25), "zolfaghari": (0.17, 0.17)}
# The errors that the paper's text gives for single fluids: of tao-mason, and of zolfaghari.
_PRINTED = {"DEGEE": (0.034, 0.075), "DMC": (0.03, 0.12), "PEB8": (0.76, 0.11), "PEC5": (0.27, 0.07)}


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    rows = tables.rows("density")
    everything = rows[rows["inchikey"].isin([find_compound(name).key for name in LUBRICANTS])]
    inside = measured_rows(tables)
    for case, some in {"the paper's range": inside, "all rows, to 473 K and 202 MPa": everything}.items():
        peer = thermo_percent(some) if peers else None
        for model, (printed, target) in _MODELS.items():
            error = percent(judged(some, partial(Package, density=model))["error"])
            printed = printed if some is inside else None
            yield Figure("density-lubricants", model, case, "fit", len(some), error, printed, peer, target)
    for name, (of_equation, of_network) in _PRINTED.items():
        some = inside[inside["inchikey"] == find_compound(name).key]
        for model, printed in {"tait": None, "tao-mason": of_equation, "zolfaghari": of_network}.items():
            error = percent(judged(some, partial(Package, density=model))["error"])
            yield Figure("density-by-lubricant", model, name, "fit", len(some), error, printed)


def plot(tables: MeasuredTables, path: Path) -> None:
    from propkg.plots.comparison import deviations
    from propkg.plots.style import canvas

    rows = measured_rows(tables)
    with canvas(path, 1, 2) as (_, panels):
        for axes, models in zip(panels, (("ism", "tao-mason"), ("zolfaghari", "tait")), strict=True):
            for model in models:
                found = judged(rows, partial(Package, density=model))
                deviations(
                    axes, found["P_Pa"] / 1e6, found["rho_kg_m3"], found["calculated"], "P, MPa", model
                )
