"""Thermal pressure coefficients against pVT data, and the comparison of Moeini and Mahdianfar 2012."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.validation.density.errors import percent, relative
from propkg.calibration.validation.density.liquids import unseen
from propkg.calibration.validation.figure import Figure
from propkg.catalog.manifests import Manifests
from propkg.compounds.lookup import find_compound
from propkg.fitting.regularity import fit_regularity
from propkg.package import Package
from propkg.properties.thermal_pressure.regularity import ORDERS, Regularity

_TABLE = "thermal-pressure"
PAPER_ALKANES = ("C15", "C17", "C18", "C19")
# In MPa/K at 323.15, 343.15 and 383.15 K, from separate Tait fits to measured densities; not trained on.
ALKANE_VALUES = {
    ("tetradecane", 0.1e6): (0.87, 0.78, 0.62),
    ("hexadecane", 0.1e6): (0.91, 0.84, 0.71),
    ("octadecane", 0.1e6): (0.95, 0.85, 0.70),
    ("hexadecane", 100e6): (1.19, 1.125, 0.995),
}


def _alkane_rows() -> pd.DataFrame:
    rows = [
        (find_compound(name).key, T, P, 1e6 * value)
        for (name, P), values in ALKANE_VALUES.items()
        for T, value in zip((323.15, 343.15, 383.15), values, strict=True)
    ]
    return pd.DataFrame(rows, columns=["inchikey", "T_K", "P_Pa", "value"])


def measured_coefficients(tables: MeasuredTables) -> pd.DataFrame:
    """The slope of an isochore, from a cubic surface P(T, density) through each wide table, at 3 states."""
    found = []
    for (key, _), rows in tables.rows("density").groupby(["inchikey", "doi"]):
        T, P, rho = (rows[name].to_numpy() for name in ("T_K", "P_Pa", "rho_kg_m3"))
        compressed = set(T[P > 15e6].round())
        if len(rows) < 40 or len(compressed) < 4 or max(compressed) - min(compressed) < 40:
            continue
        u, v = (T - T.mean()) / T.std(), (rho - rho.mean()) / rho.std()
        powers = [(i, j) for i in range(4) for j in range(4 - i)]
        weights = np.linalg.lstsq(np.column_stack([u**i * v**j for i, j in powers]), P, rcond=None)[0]
        slopes = np.column_stack([i * u ** max(i - 1, 0) * v**j for i, j in powers]) @ weights / T.std()
        for share in (0.25, 0.5, 0.75):
            row = np.argmin(
                abs(T - np.quantile(T, share)) / np.ptp(T) + abs(P - np.quantile(P, share)) / np.ptp(P)
            )
            found.append((key, T[row], P[row], slopes[row]))
    return pd.DataFrame(found, columns=["inchikey", "T_K", "P_Pa", "value"])


def _errors(rows: pd.DataFrame, package_of: Callable[[str], Package]) -> pd.DataFrame:
    found = []
    for key, some in rows.groupby("inchikey"):
        package, T, P = package_of(key), some["T_K"].to_numpy(), some["P_Pa"].to_numpy()
        errors = relative(package.thermal_pressure_coefficient(T, P), some["value"])
        bounds = [
            package.explain("thermal_pressure_coefficient", *state).uncertainty
            for state in zip(T, P, strict=True)
        ]
        found.append(pd.DataFrame({"error": errors, "covered": errors <= bounds}))
    return pd.concat(found)


def _refitted(tables: MeasuredTables, key: str, order: int) -> Package:
    """With the regularity fitted to the fluid's rows below 0.7 Tc and 150 MPa."""
    compound, rows = find_compound(key), tables.rows("density")
    rows = rows[(rows["inchikey"] == key) & (rows["T_K"] < 0.7 * compound.Tc) & (rows["P_Pa"] <= 150e6)]
    fitted = fit_regularity(rows["T_K"], rows["P_Pa"], rows["rho_kg_m3"] / compound.molar_mass, order)
    return Package([key], thermal_pressure=fitted.name, manifests=Manifests().overlaid(fitted.records(key)))


def _paper_grid(name: str) -> pd.DataFrame:
    """The default's values over the paper's range for that alkane, short of the pressures that freeze it."""
    temperatures = np.linspace(*Regularity.of(name, 0).T_range, 7)
    T, P = map(np.ravel, np.meshgrid(temperatures, np.linspace(0.1e6, 150e6, 7)))
    compound = find_compound(name)
    liquid = compound.require("Tm") + 0.23e-6 * P < T
    values = np.asarray(Package([name]).thermal_pressure_coefficient(T[liquid], P[liquid]))
    return pd.DataFrame({"inchikey": compound.key, "T_K": T[liquid], "P_Pa": P[liquid], "value": values})


def _figure(model: str, case: str, basis: str, found: pd.DataFrame) -> Figure:
    line = (_TABLE, model, case, basis, len(found), percent(found["error"]))
    return Figure(*line, largest=100 * found["error"].max(), covered=percent(found["covered"]))


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    measured, case = measured_coefficients(tables), "isochores"
    yield _figure("from-density", case, "fit", _errors(measured, Package))
    yield _figure("from-density", case, "unseen fluids", _errors(measured, partial(unseen, tables)))
    yield _figure("from-density", "C14, C16 and C18", "fit", _errors(_alkane_rows(), Package))

    well_measured = measured.groupby("inchikey").filter(lambda rows: len(rows) >= 9)
    for order in ORDERS:
        found = _errors(well_measured, partial(_refitted, tables, order=order))
        yield _figure(f"lir{order}, refitted", f"{case} of the best measured fluids", "fit", found)
    for name in PAPER_ALKANES:
        grid = _paper_grid(name)
        for model in (f"lir{order}" for order in ORDERS):
            errors = _errors(grid, partial(Package, thermal_pressure=model))["error"]
            yield Figure(f"{_TABLE}-printed", model, name, "against the default", len(grid), percent(errors))


def plots(tables: MeasuredTables, folder: Path) -> None:
    from propkg.plots.comparison import deviations
    from propkg.plots.style import canvas

    measured, carbons = measured_coefficients(tables), [15, 17, 18, 19]
    with canvas(folder / "thermal-pressure.png", 1, 2) as (_, (left, right)):
        states = zip(measured["inchikey"], measured["T_K"], measured["P_Pa"], strict=True)
        calculated = [Package([key]).thermal_pressure_coefficient(T, P) for key, T, P in states]
        deviations(left, measured["P_Pa"] / 1e6, measured["value"], calculated, "P, MPa")
        left.set(title="The default, against isochores", ylim=(-15, 15))
        for model in ("from-density", "lir0", "lir1", "lir2"):
            packages = (Package([name], thermal_pressure=model) for name in PAPER_ALKANES)
            right.plot(
                carbons,
                [each.thermal_pressure_coefficient(343.15, 1e5) / 1e6 for each in packages],
                "o-",
                label=model,
            )
        right.plot(
            [14, 16, 18],
            [values[1] for values in list(ALKANE_VALUES.values())[:3]],
            "k*",
            label="separate fits",
        )
        right.set(
            title="n-Alkanes at 343.15 K and 0.1 MPa",
            xlabel="carbon atoms",
            ylabel="(dP/dT) at constant V, MPa/K",
        )
        right.legend()
