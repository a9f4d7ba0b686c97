"""What is known of each liquid's volume: densities, speeds of sound and a paper's printed ranges."""

from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from propkg.arrays import Array
from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training._printed_lubricants import LUBRICANTS, TABLE_3
from propkg.compounds.compound import Compound
from propkg.compounds.lookup import find_compound
from propkg.eos.tait.liquid import ATMOSPHERE
from propkg.package import Package

# A table counts as this many rows at most, since its errors are mostly systematic.
_INDEPENDENT_ROWS = 40


@dataclass(frozen=True)
class Series:
    """Rows of one source, which share one unknown bias. Errors are relative standard deviations."""

    source: str
    T: Array
    P: Array
    values: Array
    """Densities in kg/m3, or speeds of sound in m/s."""
    scatter: Array
    bias: float
    heat_capacities: Array | None = None
    """In J/(mol K); given with speeds of sound only."""
    has_outliers: bool = True

    @property
    def weights(self) -> Array:
        return min(1.0, _INDEPENDENT_ROWS / len(self.T)) / self.scatter**2


@dataclass
class Evidence:
    compound: Compound
    series: list[Series] = field(default_factory=list)


def densities(compound: Compound, source: str, T: Array, P: Array, rho: Array) -> Series:
    scatter = 2e-4 * (1 + P / 60e6) + 0.02 * (T / compound.Tc - 0.65).clip(0) ** 2
    return Series(source, T, P, rho, scatter, 4e-4)


def liquid_pressures(compound: Compound, rows: pd.DataFrame) -> Array:
    """Each row's pressure; ambient or saturation where it has none."""
    saturated = [max(compound.vapor_pressure(T), ATMOSPHERE) for T in rows["T_K"]]
    given = rows["P_Pa"].to_numpy() if "P_Pa" in rows else np.full(len(rows), np.nan)
    return np.where(np.isnan(given), saturated, given)


def measured_densities(tables: MeasuredTables) -> pd.DataFrame:
    """Both density tables as one. An ambient row counts only where its paper is not in the other table."""
    compressed, ambient = tables.rows("density"), tables.rows("density_ambient")
    repeated = (ambient["inchikey"] + ambient["doi"]).isin(compressed["inchikey"] + compressed["doi"])
    return pd.concat([compressed, ambient[~repeated]], ignore_index=True)


def _sounds(compound: Compound, rows: pd.DataFrame, tables: MeasuredTables) -> list[Series]:
    """Heat capacities, a sixth of the compressibility, are the package's, scaled to measured ones."""
    package = Package([compound], eos="PR-Twu", density="eos")

    def heat_capacities(some: pd.DataFrame) -> Array:
        P = 1.1 * liquid_pressures(compound, some)
        return np.asarray(package.phase(some["T_K"].to_numpy(), P, [1.0], "liquid").Cp)

    rows = rows[rows["T_K"] < 0.8 * compound.Tc]
    measured = rows[(rows["property"] == "cp_liquid_J_mol_K") & (rows["T_K"] > 270)]
    ratio = np.median(measured["value"] / heat_capacities(measured)) if len(measured) else 1.0
    found = []
    for doi, paper in rows[rows["property"] == "speed_of_sound_m_s"].groupby("doi"):
        T, P = paper["T_K"].to_numpy(), liquid_pressures(compound, paper)
        scatter, cp = np.full(len(T), 0.012), ratio * heat_capacities(paper)
        source = f"speeds of sound of {tables.cite(doi)}"
        found.append(Series(source, T, P, paper["value"].to_numpy(), scatter, 0.005, cp))
    return found


def gather(tables: MeasuredTables) -> dict[str, Evidence]:
    """By InChIKey, for each compound that has any."""
    everyone: dict[str, Evidence] = {}

    def of(name: str) -> Evidence:
        compound = find_compound(name)
        return everyone.setdefault(compound.key, Evidence(compound))

    for (key, doi), rows in measured_densities(tables).groupby(["inchikey", "doi"]):
        compound = of(key).compound
        rows = rows[rows["T_K"] < 0.9 * compound.Tc + 2e-6 * rows["P_Pa"].fillna(0)]
        if len(rows):
            T, P, rho = rows["T_K"].to_numpy(), liquid_pressures(compound, rows), rows["rho_kg_m3"].to_numpy()
            of(key).series.append(densities(compound, tables.cite(doi), T, P, rho))
    for key, rows in tables.rows("pure_properties").groupby("inchikey"):
        if (rows["property"] == "speed_of_sound_m_s").any():
            of(key).series += _sounds(of(key).compound, rows, tables)
    for name, lubricant in LUBRICANTS.items():
        if lubricant.needs_ends:
            ends = densities(of(name).compound, TABLE_3, *map(np.array, lubricant.ends))
            of(name).series.append(ends)
    return {key: evidence for key, evidence in everyone.items() if evidence.series}
