"""Deviations of pure-compound properties from the measured tables."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from propkg.arrays import Array
from propkg.calibration.measured import MeasuredTables

_USUAL_COMPRESSIBILITY = 8e-10


def by_compound(rows: pd.DataFrame, calculate: Callable[[str, Array, Array], Any]) -> Array:
    """`calculate(inchikey, T, P)` at every row, in the rows' order."""
    found = np.full(len(rows), np.nan)
    for key, places in rows.groupby("inchikey").indices.items():
        T, P = (rows[column].to_numpy()[places] for column in ("T_K", "P_Pa"))
        found[places] = calculate(key, T, P)
    return found


def percent(calculated: Any, measured: Any, average: Callable[[Array], Any] = np.mean) -> float:
    """The absolute relative deviation. A state without a result counts as 100 %."""
    return float(100.0 * average(np.nan_to_num(np.abs(np.asarray(calculated / measured) - 1.0), nan=1.0)))


def coverage(calculated: Any, measured: Any, uncertainty: Any) -> float:
    """The percentage of measurements within a factor of 1 + uncertainty of the calculated value."""
    ratio = calculated / measured
    return float(100.0 * np.mean((ratio <= 1.0 + uncertainty) & (ratio * (1.0 + uncertainty) >= 1.0)))


def pure_rows(tables: MeasuredTables) -> pd.DataFrame:
    """Every pure-compound measurement, with the columns of pure_properties.csv. No pressure reads as zero."""
    tensions = tables.rows("surface_tension")
    tensions = tensions[tensions["n_present"] == 1]
    present = tensions[["x1", "x2", "x3"]].fillna(0.0).to_numpy().argmax(axis=1)
    keys = tensions[["inchikey1", "inchikey2", "inchikey3"]].to_numpy()[np.arange(len(tensions)), present]
    tensions = tensions.assign(
        inchikey=keys, value=tensions["sigma_N_m"], property="surface_tension", P_Pa=0.0
    )
    parts = [
        rows.drop_duplicates(["inchikey", "doi", "T_K", "value"]) for rows in (_densities(tables), tensions)
    ]
    rows = pd.concat([tables.rows("pure_properties"), *parts])
    rows = rows[["inchikey", "property", "T_K", "P_Pa", "value", "doi", "sigma_factor"]]
    return rows.fillna({"P_Pa": 0.0, "sigma_factor": 1.0}).reset_index(drop=True)


def _densities(tables: MeasuredTables) -> pd.DataFrame:
    """Ambient densities; for a liquid with none, those at a modest pressure, brought down to ambient."""
    ambient, compressed = tables.rows("density_ambient"), tables.rows("density")
    compressed = compressed[compressed["P_Pa"] < 1.1e7]
    low = compressed[compressed["P_Pa"] < 2.5e5]
    backbone = tables.rows("compounds").set_index("inchikey")["smiles"].str.count("[CO]")
    left_out = {*ambient["inchikey"], *low["inchikey"], *backbone.index[backbone < 5]}  # also gases
    rest = compressed[~compressed["inchikey"].isin(left_out) & (compressed["T_K"] < 380.0)].copy()
    rest["rho_kg_m3"] /= 1.0 + _USUAL_COMPRESSIBILITY * rest["P_Pa"]
    rest["sigma_factor"] = 1.0 + rest["P_Pa"] / 1e6
    return (
        pd.concat([ambient, low, rest])
        .rename(columns={"rho_kg_m3": "value"})
        .assign(property="density", P_Pa=0.0)
    )
