"""Rebuild the pair parameters of the equation of state, and what predicts the other pairs.

Nothing here is random. It needs thermo and CoolProp, which carry the published tables.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training.pairs import esters, learning
from propkg.calibration.training.pairs.co2 import Fits
from propkg.calibration.training.pairs.regression import distances
from propkg.catalog.files import write_manifest
from propkg.catalog.manifests import shipped_table
from propkg.compounds.lookup import find_compound, list_compounds
from propkg.eos.cubic.parameters import flattened, interaction_of
from propkg.pairs import records
from propkg.pairs.carbon_dioxide import process
from propkg.pairs.carbon_dioxide.coordinates import values_at
from propkg.pairs.predictions import kinds


def rebuild(tables: MeasuredTables, folder: Path) -> None:
    rebuild_published(tables, folder)
    shipped_table.cache_clear()
    rebuild_fitted(tables, folder)


def rebuild_published(tables: MeasuredTables, folder: Path) -> None:
    from propkg.calibration.training.pairs import published, refrigerants

    compounds = [find_compound(entry.key) for entry in list_compounds("")]
    matched = list(refrigerants.matched(compounds))
    groups = published.records(compounds) | {"fluorocarbons": refrigerants.estimate_record(matched)}
    groups["miscible"] = published.miscible(tables)
    about = {"description": "Published group parameters and Henry constants, from which pairs are predicted."}
    write_manifest(folder / f"{kinds.TABLE}.json", {"about": about, kinds.TABLE: groups}, overwrite=True)
    pairs: dict[str, Any] = {}
    for mixture, pair, _ in matched:
        interaction = interaction_of([round(value, 4) for value in flattened(pair.interaction)])
        pairs |= records.record_of(mixture, replace(pair, interaction=interaction))
    _write_pairs(
        folder, "refrigerants", "Fluorocarbons' pairs, matched to multi-fluid mixture models.", pairs
    )


def rebuild_fitted(tables: MeasuredTables, folder: Path) -> None:
    fits = Fits(tables)
    examples = fits.screened_examples
    models = {
        "structure": calibrated(fits.trained, examples),
        "constants": calibrated(learning.train(examples, "constants"), examples),
    }
    about = {"description": "The Gaussian processes that predict the pair of CO2 with an unmeasured solvent."}
    write_manifest(folder / f"{process.TABLE}.json", {"about": about, process.TABLE: models}, overwrite=True)

    defaults = {solvent.compound.key: fits.pair(solvent) for solvent in fits.solvents}
    pairs: dict[str, Any] = {}
    for solvent in fits.solvents:
        pairs |= records.record_of(solvent.mixture, defaults[solvent.compound.key])
    _write_pairs(folder, "co2", "CO2 with each solvent of NIST ThermoML, for the default model.", pairs)
    pairs = {}
    for ester in esters.esters_among(fits.solvents):
        for mixture, pair in esters.named_pairs(ester, defaults[ester.compound.key]):
            pairs |= records.record_of(mixture, pair)
    _write_pairs(folder, "esters", "CO2 with six esters, for PR and SRK with each mixing rule.", pairs)


def calibrated(trained: learning.Trained, examples: Sequence[learning.Example]) -> dict[str, Any]:
    """The record, with the uncertainty that covers 97 % of the points of solvents that are left out.

    That leaves 2 % for the points that get no bubble point at all.
    """
    z = np.array(trained.record["solvents"])
    nearest = np.sort(np.linalg.norm(z[:, None] - z, axis=-1), axis=1)[:, 1]
    ratios = []
    for example, coordinates, distance in zip(examples, trained.left_out, nearest, strict=True):
        mixture, points = example.solvent.mixture, example.solvent.points
        errors = distances(mixture, points[points.kind == "bubble"], values_at(mixture, coordinates))
        ratios.append(np.abs(errors) / process.uncertainty({"uncertainty": 1.0}, distance))
    return trained.record | {"uncertainty": round(float(np.quantile(np.concatenate(ratios), 0.97)), 3)}


def _write_pairs(folder: Path, name: str, description: str, pairs: Mapping[str, Any]) -> None:
    about = {"description": description, "fields": records.FIELDS}
    tables = {"about": about, records.TABLE: dict(sorted(pairs.items()))}
    write_manifest(folder / records.TABLE / f"{name}.json", tables, overwrite=True)
