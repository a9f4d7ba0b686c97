"""The default model on pure liquids: as fitted, on papers that it has not seen, and on fluids."""

from collections.abc import Iterator
from functools import cache, partial
from zlib import crc32

import pandas as pd

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training.density.evidence import Evidence, gather
from propkg.calibration.training.density.liquids import fit_population, liquid_from
from propkg.calibration.training.density.population import learn_prior, prior_fields
from propkg.calibration.training.density.pure import Fit
from propkg.calibration.validation.density.errors import judged, percent, thermo_percent
from propkg.calibration.validation.figure import Figure
from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.compounds.lookup import find_compound
from propkg.eos.reference import compounds as reference
from propkg.package import Package

_FOLDS = 5
_TABLE = "density-liquids"
_SOUND = "speeds of sound of "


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
    hidden = _priors_without(tables, _fold(key)).overlaid({"tait": {key: {}}, reference.TABLE: {key: {}}})
    return Package([compound or key], manifests=hidden)


def _unseen_papers(tables: MeasuredTables, rows: pd.DataFrame) -> pd.DataFrame:
    """Each fold of papers, from fits, saturated density curves and a regression that were made without it."""
    from propkg.calibration.validation.density.saturated_curves import curves_without

    everyone, parts = _population(tables)[0], []
    refitted = curves_without(tables, [evidence.compound for evidence in everyone.values()])
    for fold, held in rows.groupby(rows["doi"].map(lambda doi: _fold(tables.cite(doi)))):
        papers = {
            paper for paper in map(tables.cite, tables.rows("references")["doi"]) if _fold(paper) == fold
        }
        kept = {}
        for key, evidence in everyone.items():
            if series := [s for s in evidence.series if s.source.removeprefix(_SOUND) not in papers]:
                kept[key] = Evidence(refitted(evidence.compound, papers), series)
        records = {key: liquid_from(kept[key], fit).fields() for key, fit in fit_population(kept).items()}
        package_of = partial(Package, manifests=Manifests().overlaid({"tait": records}))
        parts.append(judged(held[held["inchikey"].isin(kept)], package_of, explain=True))
    return pd.concat(parts)


def _bare(key: str) -> Compound:
    known = find_compound(key)
    return Compound(known.name, Tc=known.Tc, Pc=known.Pc, omega=known.omega, molar_mass=known.molar_mass)


def _from_structure(tables: MeasuredTables, rows: pd.DataFrame) -> pd.DataFrame:
    key = find_compound("PEB8").key
    own = rows[rows["inchikey"] == key]
    ambient = own[own["P_Pa"] < 2e5]
    T, rho = ambient.loc[(ambient["T_K"] - 298.15).abs().idxmin(), ["T_K", "rho_kg_m3"]]
    anew = Compound.from_smiles("new PEB8", find_compound(key).require("smiles"), density=(T, rho))
    return judged(own, lambda key: unseen(tables, key, anew), explain=True)


def _figure(model: str, case: str, basis: str, found: pd.DataFrame, peer: float | None = None) -> Figure:
    inside = percent(found["covered"].dropna()) if "covered" in found else None
    return Figure(_TABLE, model, case, basis, len(found), percent(found["error"]), peer=peer, covered=inside)


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    rows = tables.rows("density")
    yield _figure(
        "tait", "all liquids", "fit", judged(rows, Package), thermo_percent(rows) if peers else None
    )
    if peers:  # the saturated curves are fitted to the peers' compilations too
        yield _figure("tait", "all liquids", "unseen papers", _unseen_papers(tables, rows))

    has_ambient = rows.loc[rows["P_Pa"] < 2e5, "inchikey"]
    compressed = rows[(rows["P_Pa"] > 1e6) & rows["inchikey"].isin(has_ambient)]
    found = judged(compressed, partial(unseen, tables), explain=True)
    peer = thermo_percent(compressed) if peers else None
    yield _figure("tait", "given the saturated density", "unseen fluids", found, peer)
    found = judged(compressed, lambda key: unseen(tables, key, _bare(key)), explain=True)
    yield _figure("tait", "given four constants", "unseen fluids", found)
    found = _from_structure(tables, rows)
    yield _figure("tait", "PEB8, given its structure and one density", "unseen fluids", found)
    found = judged(rows, partial(Package, density="eos"), explain=True)
    yield _figure("eos", "all liquids", "fit", found)
    found = judged(rows, partial(Package, eos="PR-Twu", density="eos"), explain=True)
    yield _figure("PR-Twu, density eos", "all liquids", "prediction", found)
