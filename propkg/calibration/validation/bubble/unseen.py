"""The default model on solvents, and on laboratories, that its training has not seen."""

from collections.abc import Iterator

import pandas as pd

from propkg.calibration.training.pairs import calibrated, learning
from propkg.calibration.training.pairs.co2 import Fits
from propkg.calibration.training.pairs.screening import without
from propkg.calibration.validation.bubble.default import is_lubricant, median_figure
from propkg.calibration.validation.bubble.results import above_limit, below_limit, bubble_rows, calculated
from propkg.calibration.validation.figure import Figure
from propkg.catalog.manifests import Manifests, pair_key
from propkg.compounds.compound import Compound
from propkg.compounds.lookup import find_compound
from propkg.package import Package
from propkg.pairs import records
from propkg.pairs.carbon_dioxide import KEY, process

FOLDS = {"structure": 20, "constants": 4}
_MOST_FOLDS_OF_PAPERS = 4


def predicted_results(fits: Fits, basis: str) -> pd.DataFrame:
    """Each solvent's rows, from a process that was trained, and calibrated, without its fold of solvents."""
    rows = bubble_rows(fits.tables)
    keys, results = sorted(set(rows["inchikey"])), []
    for fold in (keys[start :: FOLDS[basis]] for start in range(FOLDS[basis])):
        examples = [example for example in fits.screened_examples if example.solvent.compound.key not in fold]
        model = calibrated(learning.train(examples, basis), examples)
        hidden: dict[str, dict[str, float]] = {pair_key(KEY, key): {} for key in fold}
        manifests = Manifests().overlaid({records.TABLE: hidden, process.TABLE: {basis: model}})
        for key in fold:
            solvent = find_compound(key)
            if basis == "constants":
                constants = {name: getattr(solvent, name) for name in ("Tc", "Pc", "omega", "molar_mass")}
                solvent = Compound(solvent.name, **constants)
            results.append(
                calculated(Package(["CO2", solvent], manifests=manifests), rows[rows["inchikey"] == key])
            )
    return pd.concat(results)


def solvent_figures(fits: Fits, stock: pd.DataFrame | None) -> Iterator[Figure]:
    results, basis = predicted_results(fits, "structure"), "unseen solvents"
    low = below_limit(results)
    lubricants, sampled = low[low["inchikey"].map(is_lubricant)], low[low["y_error"].notna()]
    yield median_figure("default", "P below 10 MPa, median over solvents", basis, low, stock, 8.0)
    yield median_figure("default", "P below 10 MPa, median over lubricants", basis, lubricants, stock)
    yield median_figure(
        "default", "P from 10 MPa up, median over solvents", basis, above_limit(results), stock
    )
    yield median_figure(
        "default", "y1 below 10 MPa, median over solvents", basis, sampled, stock, None, "y_error"
    )
    bare, model = below_limit(predicted_results(fits, "constants")), "default, from Tc, Pc, omega and M alone"
    yield median_figure(model, "P below 10 MPa, median over solvents", basis, bare, stock)
    yield _coverage("default", "below 10 MPa", basis, low)
    yield _coverage("default", "from 10 MPa up", basis, above_limit(results))
    yield _coverage(model, "below 10 MPa", basis, bare)


def laboratory_figures(fits: Fits) -> Iterator[Figure]:
    """Refit each solvent that several laboratories measured without one, or a quarter, of them."""
    rows, results = bubble_rows(fits.tables), []
    for solvent in fits.solvents:
        own = rows[rows["inchikey"] == solvent.compound.key]
        citations = own["doi"].map(fits.tables.cite)
        laboratories = [
            paper for paper in sorted(set(solvent.points.paper)) if citations.isin(paper.split(" and ")).any()
        ]
        folds = min(len(laboratories), _MOST_FOLDS_OF_PAPERS)
        for start in range(folds if folds > 1 else 0):
            left_out = laboratories[start::folds]
            record = records.record_of(solvent.mixture, fits.pair(without(solvent, left_out)))
            package = Package(
                solvent.mixture.compounds, manifests=Manifests().overlaid({records.TABLE: record})
            )
            results.append(calculated(package, own[citations.isin(" and ".join(left_out).split(" and "))]))
    low, basis = below_limit(pd.concat(results)), "unseen laboratories"
    yield median_figure("default", "P below 10 MPa, median over solvents", basis, low, None)
    yield _coverage("default", "below 10 MPa", basis, low)


def _coverage(model: str, case: str, basis: str, rows: pd.DataFrame) -> Figure:
    inside = 100 * float(rows["is_covered"].mean())
    return Figure(
        "bubble-coverage", model, f"rows inside the 95 % uncertainty, {case}", basis, len(rows), inside
    )
