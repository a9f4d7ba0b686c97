"""The default model on liquid mixtures: with dissolved CO2, and without."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training.density.mixtures import (
    System,
    fit_pairs,
    measured_systems,
    regress,
    regression_fields,
)
from propkg.calibration.training.density.near_critical import without_terms
from propkg.calibration.validation.density.errors import percent, relative, thermo_volumes
from propkg.calibration.validation.figure import Figure
from propkg.catalog.manifests import Manifests, pair_key
from propkg.compounds.lookup import find_compound
from propkg.eos.tait.pairs import PREDICTED
from propkg.package import Package

_TABLE = "density-mixtures"


def _thermo(system: System) -> np.ndarray:
    """thermo adds the pure liquids' volumes."""
    data, compounds = system.data, [find_compound(key) for key in system.keys]
    volumes = np.column_stack([thermo_volumes(compound, data.T, data.P) for compound in compounds])
    return data.x @ [compound.molar_mass for compound in compounds] / np.sum(data.x * volumes, axis=1)


def _rows(tables: MeasuredTables, peers: bool = False) -> pd.DataFrame:
    """Each row, as shipped and with its system left out: for CO2, every system with that solvent."""
    systems, co2, parts = measured_systems(tables), find_compound("CO2").key, []
    fits = fit_pairs(systems, without_terms(Manifests()))
    for system in systems:
        data, has_co2 = system.data, system.keys[0] == co2
        gone = {system.keys[1]} if has_co2 else set(system.keys)
        weights = regress([fit for fit in fits if not gone <= set(fit.system.keys)])
        hidden = {pair_key(*system.keys): {}, PREDICTED: regression_fields(weights)}
        package = Package(system.keys, manifests=Manifests().overlaid({"tait_pairs": hidden}))
        calculated = np.asarray(package.liquid_density(data.T, data.P, data.x))
        errors = relative(calculated, data.measured)
        bounds = [
            package.explain("liquid_density", *state).uncertainty
            for state in zip(data.T, data.P, data.x, strict=True)
        ]
        columns = {
            "system": pair_key(*system.keys),
            "has_co2": has_co2,
            "x1": data.x[:, 0],
            "measured": data.measured,
            "calculated": calculated,
            "fit": relative(Package(system.keys).liquid_density(data.T, data.P, data.x), data.measured),
            "unseen": errors,
            "covered": errors <= bounds,
            "is_usable": any(fit.system.keys == system.keys for fit in fits),
            "peer": relative(_thermo(system), data.measured) if peers else np.nan,
        }
        parts.append(pd.DataFrame(columns))
    return pd.concat(parts)


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    rows = _rows(tables, peers)
    with_co2, others = rows[rows["has_co2"]], rows[~rows["has_co2"]]
    cases = {
        "with CO2": with_co2,
        "with CO2, regular solvents": with_co2[with_co2["is_usable"]],
        "with CO2, the other solvents": with_co2[~with_co2["is_usable"]],
        "two liquids": others,
    }
    for case, some in cases.items():
        peer = percent(some["peer"]) if peers else None
        held_out = "unseen pairs" if some is others else "unseen solvents"
        for basis, column in (("fit", "fit"), (held_out, "unseen")):
            median = None if some is others else 100 * some.groupby("system")[column].mean().median()
            inside = None if basis == "fit" else percent(some["covered"])
            line = (_TABLE, "tait", case, basis, len(some), percent(some[column]))
            yield Figure(*line, peer=peer, median_solvent=median, covered=inside)


def plot(tables: MeasuredTables, path: Path) -> None:
    from propkg.plots.comparison import deviations
    from propkg.plots.style import canvas

    rows = _rows(tables)
    with canvas(path, 1, 1) as (_, axes):
        for is_usable, label in ((True, "regular solvents"), (False, "the others")):
            some = rows[rows["has_co2"] & (rows["is_usable"] == is_usable)]
            deviations(axes, some["x1"], some["measured"], some["calculated"], "mole fraction of CO2", label)
        axes.set(ylim=(-15, 15), title="Each solvent left out of the training")
