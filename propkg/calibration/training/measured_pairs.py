"""Rebuild the reference cubic's pairs without CO2: the corrections of the predictions, and then the fits.

It is seeded, and needs jax, and CoolProp for the mixture models of gases and refrigerants.
"""

from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training.pairs import corrections, rounded_record
from propkg.calibration.training.pairs.measured import fitted_if_plausible, fitted_pair
from propkg.calibration.training.pairs.systems import System, measured_systems
from propkg.catalog.files import write_manifest
from propkg.catalog.manifests import Manifests
from propkg.catalog.shipped import SHARDS, shard_of
from propkg.eos.pair import Pair
from propkg.pairs import records
from propkg.pairs.learned import trained


def rebuild(tables: MeasuredTables, folder: Path) -> None:
    systems = measured_systems(tables)
    processes = {
        name: corrections.process_of(examples, corrections.tuned_record(examples))
        for name, examples in corrections.examples_by_process(systems).items()
    }
    left_out = corrections.left_out_pairs(processes)
    write_processes(folder, processes)
    learned = Manifests().overlaid({trained.TABLE: {name: each.record for name, each in processes.items()}})
    fits = {
        each: fitted_pair(each, left_out[each]) if each in left_out else fitted_if_plausible(each, learned)
        for each in systems
    }
    write_fits(folder, {system: pair for system, pair in fits.items() if pair})


def write_processes(folder: Path, processes: Mapping[str, corrections.Process]) -> None:
    about = {"description": "A Gaussian process that corrects the reference cubic's predicted pairs."}
    for name, process in processes.items():
        tables: dict[str, Any] = {"about": about, trained.TABLE: {name: process.record}}
        write_manifest(folder / trained.TABLE / f"{name}.json", tables, overwrite=True)


def write_fits(folder: Path, pairs: Mapping[System, Pair]) -> None:
    shards: dict[str, dict[str, Any]] = defaultdict(dict)
    for system, pair in pairs.items():
        for key, fields in rounded_record(
            system.mixture, pair, 7 if pair.interaction.departure else 4
        ).items():
            shards[shard_of(key)][key] = {name: value for name, value in fields.items() if name != "origin"}
    about = {"description": "The reference cubic's pairs without CO2, fitted to NIST ThermoML."}
    for name, shard in shards.items():
        tables: dict[str, Any] = {"about": about, records.TABLE: dict(sorted(shard.items()))}
        write_manifest(folder / records.TABLE / SHARDS / name, tables, overwrite=True)
