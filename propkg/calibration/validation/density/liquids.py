"""The default model on pure liquids: as fitted, on papers that it has not seen, and on fluids."""

from collections.abc import Iterator
from functools import cache
from importlib.util import find_spec
from zlib import crc32

import pandas as pd

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training.density.evidence import Evidence, gather
from propkg.calibration.training.density.liquids import fit_population, liquid_from
from propkg.calibration.training.density.population import learn_prior, prior_fields, refit
from propkg.calibration.training.density.pure import Fit
from propkg.calibration.validation.density.errors import judged, percent, thermo_percent
from propkg.calibration.validation.figure import Figure
from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.compounds.lookup import find_compound
from propkg.package import Package

_FOLDS = 5
_TABLE = "density-liquids"
COVERED = "share inside the 95 % uncertainty"


def _fold(name: str) -> int:
    return crc32(name.encode()) % _FOLDS


@cache
def _population(tables: MeasuredTables) -> tuple[dict[str, Evidence], dict[str, Fit]]:
    """From the measured tables alone: no reference equations, and no homologues."""
    everyone = gather(tables)
    return everyone, fit_population(everyone)


@cache
def _priors_without(tables: MeasuredTables, fold: int) -> Manifests:
    everyone, fits = _population(tables)
    others = {key: evidence for key, evidence in everyone.items() if _fold(key) != fold}
    priors = {
        basis: prior_fields(learn_prior(others, fits, basis), "") for basis in ("structure", "constants")
    }
    return Manifests().overlaid({"tait_priors": priors})


def unseen(tables: MeasuredTables, key: str, compound: Compound | None = None) -> Package:
    """That fluid, or its stand-in, with no fit of its own and a regression that never saw it."""
    hidden = _priors_without(tables, _fold(key)).overlaid({"tait": {key: {}}, "eos_volumes": {key: {}}})
    return Package([compound or key], manifests=hidden)


def _unseen_papers(tables: MeasuredTables, rows: pd.DataFrame) -> pd.DataFrame:
    """Each paper's rows, from a fit to the other papers on the same fluid."""
    everyone, fits = _population(tables)
    prior, parts = learn_prior(everyone, fits, "structure"), []
    folds = rows["doi"].map(lambda doi: _fold(tables.cite(doi)))
    for fold, held in rows.groupby(folds):
        kept = {}
        for key in set(held["inchikey"]) & set(everyone):
            series = [
                s for s in everyone[key].series if _fold(s.source.removeprefix("speeds of sound of ")) != fold
            ]
            if series:
                kept[key] = Evidence(everyone[key].compound, series)
        records = {key: liquid_from(kept[key], fit).fields() for key, fit in refit(kept, fits, prior).items()}
        manifests = Manifests().overlaid({"tait": records})
        some = held[held["inchikey"].isin(kept)]
        parts.append(judged(some, lambda key, own=manifests: Package([key], manifests=own), explain=True))  # type: ignore[misc]
    return pd.concat(parts)


def _bare(key: str) -> Compound:
    known = find_compound(key)
    return Compound(known.name, Tc=known.Tc, Pc=known.Pc, omega=known.omega, molar_mass=known.molar_mass)


def _from_structure(tables: MeasuredTables, rows: pd.DataFrame) -> Iterator[Figure]:
    key = find_compound("PEB8").key
    own = rows[rows["inchikey"] == key]
    ambient = own[own["P_Pa"] < 2e5]
    T, rho = ambient.loc[(ambient["T_K"] - 298.15).abs().idxmin(), ["T_K", "rho_kg_m3"]]
    anew = Compound.from_smiles("new PEB8", find_compound(key).require("smiles"), density=(T, rho))
    errors = judged(own, lambda key: unseen(tables, key, anew))["error"]
    case = "PEB8 from its structure and one density"
    yield Figure(_TABLE, "tait", case, "unseen fluid", len(own), percent(errors), target=0.4)
    yield Figure(
        _TABLE, "tait", f"{case}: worst row", "unseen fluid", len(own), 100 * errors.max(), target=0.4
    )


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    rows = tables.rows("density")
    fitted = judged(rows, Package)
    yield Figure(
        _TABLE,
        "tait",
        "all liquids",
        "fit",
        len(rows),
        percent(fitted["error"]),
        peer=thermo_percent(rows) if peers else None,
    )

    has_ambient = rows.loc[rows["P_Pa"] < 2e5, "inchikey"]
    compressed = rows[(rows["P_Pa"] > 1e6) & rows["inchikey"].isin(has_ambient)]
    predicted = judged(compressed, lambda key: unseen(tables, key), explain=True)
    bare = judged(compressed, lambda key: unseen(tables, key, _bare(key)), explain=True)
    peer = thermo_percent(compressed) if peers else None
    cases = [
        ("all liquids", "unseen papers", _unseen_papers(tables, rows), None, None),
        ("compressed, ambient density known", "unseen fluids", predicted, peer, 0.25),
        ("compressed, from Tc, Pc, omega and M alone", "unseen fluids", bare, None, None),
    ]
    for case, basis, found, of_peer, target in cases:
        yield Figure(_TABLE, "tait", case, basis, len(found), percent(found["error"]), None, of_peer, target)
    if find_spec("rdkit"):
        yield from _from_structure(tables, rows)
    cubic = judged(rows, lambda key: Package([key], density="eos"), explain=True)
    yield Figure(_TABLE, "eos", "all liquids", "prediction", len(rows), percent(cubic["error"]))

    for model, case, basis, found in [
        *(("tait", *case[:3]) for case in cases),
        ("eos", "all liquids", "prediction", cubic),
    ]:
        covered = found["covered"].dropna()
        yield Figure("density-trust", model, f"{case}: {COVERED}", basis, len(covered), percent(covered))
