"""Refit the models of Zolfaghari and Yousefi 2019. Run it after `density`, whose fits fill the gaps."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training._network import train_network
from propkg.calibration.training._printed_lubricants import LUBRICANTS, PAPER
from propkg.calibration.training.lubricants.rows import Rows, rows_of
from propkg.catalog.files import write_manifest
from propkg.errors import ExtrapolationWarning
from propkg.fitting.song_mason import EQUATIONS, fit_lambda
from propkg.properties.networks.layout import Layout, write_networks
from propkg.properties.networks.network import Network

ABOUT = {
    "description": f"The lubricants of {PAPER}, for the density models ism, tao-mason and zolfaghari.",
    "fields": {
        "scaling_density_kg_m3": "the paper's Table 1; a scale, and no measurement",
        "T_range_K": "the temperatures that the models were fitted over",
        "P_max_Pa": "the greatest such pressure",
        "ism": "lambda_K_bar, the coefficients of 1, T, P, T^2, P^2 and T P; and its uncertainty",
        "tao-mason": "as ism",
        "zolfaghari": "the network's inputs molar_mass_kg_mol and Tb_K, from Table 1; and its uncertainty",
        "source": "where the numbers come from",
        "note": "what stands in for missing measurements",
    },
}
# What the default model may be off by where it stands in for compressed densities.
_STAND_IN_ERROR = 2.5e-3


def _inputs(name: str, rows: Rows) -> Any:
    printed = LUBRICANTS[name]
    return np.column_stack(np.broadcast_arrays(rows.T, rows.P, printed.molar_mass / 1e3, printed.Tb))


def _train(fluids: dict[str, Rows]) -> Layout:
    inputs = np.vstack([_inputs(name, rows) for name, rows in fluids.items()])
    targets = np.concatenate([rows.rho / rows.compound.molar_mass for rows in fluids.values()])
    tolerances = 5e-4 * targets
    return train_network(
        inputs, targets, [7], seed=1, tolerances=tolerances, robust=True, decay=0.1, iterations=1500, starts=8
    )


def _record(name: str, rows: Rows, network: Network) -> dict[str, Any]:
    compound, printed = rows.compound, LUBRICANTS[name]
    fields = fit_lambda(
        compound,
        rows.T,
        rows.P,
        rows.rho,
        scaling_density=printed.scaling_density,
        source=rows.source,
    )["lubricants"][compound.key]
    misses = abs(np.ravel(network(_inputs(name, rows))) * compound.molar_mass / rows.rho - 1)
    fields["zolfaghari"] = {
        "molar_mass_kg_mol": round(printed.molar_mass / 1e3, 6),
        "Tb_K": printed.Tb,
        "uncertainty": round(float(np.hypot(np.quantile(misses, 0.95), 1e-3)), 4),
    }
    if rows.note:
        fields["note"] = rows.note
        for model in (*EQUATIONS, "zolfaghari"):
            fields[model]["uncertainty"] = round(
                float(np.hypot(fields[model]["uncertainty"], _STAND_IN_ERROR)), 4
            )
    return fields | {"T_range_K": list(rows.T_range), "P_max_Pa": rows.P_max}


def rebuild(tables: MeasuredTables, folder: Path) -> None:
    with warnings.catch_warnings(action="ignore", category=ExtrapolationWarning):
        fluids = {name: rows_of(name, tables) for name in LUBRICANTS}
    layout = _train(fluids)
    records = {rows.compound.key: _record(name, rows, Network(layout)) for name, rows in fluids.items()}
    write_manifest(folder / "lubricants.json", {"about": ABOUT, "lubricants": records}, overwrite=True)
    fields = layout.fields(
        source=f"the architecture of {PAPER}, retrained on the rows behind the table lubricants",
        inputs=["T, K", "P, Pa", "molar mass, kg/mol", "normal boiling point, K"],
        outputs=["molar density, mol/m3"],
    )
    write_networks(folder, "zolfaghari", {"zolfaghari": fields})
