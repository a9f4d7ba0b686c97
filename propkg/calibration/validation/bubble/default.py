"""The default model on the rows that it was fitted to."""

from collections.abc import Iterator

import pandas as pd

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.validation.bubble.results import (
    above_limit,
    below_limit,
    bubble_rows,
    by_solvent,
    median_error,
)
from propkg.calibration.validation.figure import Figure
from propkg.compounds.compound import Compound
from propkg.compounds.lookup import find_compound
from propkg.extras import require
from propkg.package import Package


def is_lubricant(key: str) -> bool:
    name = find_compound(key).name
    return "pentaerythritol" in name or name == "squalane"


def fitted_results(tables: MeasuredTables) -> pd.DataFrame:
    return by_solvent(bubble_rows(tables), lambda key: Package(["CO2", key]))


def figures(tables: MeasuredTables, stock: pd.DataFrame | None) -> Iterator[Figure]:
    results = fitted_results(tables)
    low, high = below_limit(results), above_limit(results)
    lubricants = low[low["inchikey"].map(is_lubricant)]
    water = low[low["inchikey"] == find_compound("water").key]
    for case, rows, target in (
        ("P below 10 MPa, median over solvents", low, 2.5),
        ("P below 10 MPa, median over lubricants", lubricants, 3.0),
        ("P below 10 MPa, water", water, None),
        ("P from 10 MPa up, median over solvents", high, None),
    ):
        yield median_figure("default", case, "fit", rows, stock, target)
    worst = lubricants.groupby("inchikey")["error"].mean().idxmax()
    case = f"P below 10 MPa, the worst lubricant: {find_compound(str(worst)).name}"
    yield median_figure("default", case, "fit", low[low["inchikey"] == worst], stock, 3.0)
    sampled = low[low["y_error"].notna()]
    yield median_figure(
        "default", "y1 below 10 MPa, median over solvents", "fit", sampled, stock, None, "y_error"
    )
    peer = None if stock is None else float(stock.loc[low.index, "error"].mean())
    yield Figure(
        "bubble", "default", "P below 10 MPa, all rows", "fit", len(low), low["error"].mean(), peer=peer
    )
    for case, rows in (("below 10 MPa", low), ("from 10 MPa up", high)):
        missing = 100 * float(rows["P"].isna().mean())
        peer = None if stock is None else 100 * float(stock.loc[rows.index, "P"].isna().mean())
        yield Figure(
            "bubble", "default", f"rows with no bubble point, {case}", "fit", len(rows), missing, peer=peer
        )


def median_figure(
    model: str,
    case: str,
    basis: str,
    rows: pd.DataFrame,
    stock: pd.DataFrame | None,
    target: float | None = None,
    column: str = "error",
) -> Figure:
    peer = None if stock is None else median_error(stock.loc[rows.index], column)
    return Figure(
        "bubble", model, case, basis, len(rows), median_error(rows, column), peer=peer, target=target
    )


def stock_results(tables: MeasuredTables) -> pd.DataFrame:
    """Peng-Robinson with thermo's constants and kij, or ours and zero where it has none, in our solver."""
    chemicals = require("chemicals", "peers", "The comparison with thermo")
    stored = require("thermo.interaction_parameters", "peers", "The comparison with thermo").IPDB

    def stock(compound: Compound) -> Compound:
        theirs = {
            name: compound.cas and getattr(chemicals, name)(compound.cas) for name in ("Tc", "Pc", "omega")
        }
        constants = theirs if all(theirs.values()) else {name: getattr(compound, name) for name in theirs}
        return Compound(compound.name, molar_mass=compound.molar_mass, **constants)

    def package_of(key: str) -> Package:
        pair = find_compound("CO2"), find_compound(key)
        numbers = [compound.cas for compound in pair]
        kij = stored.get_ip_specific("ChemSep PR", numbers, "kij") if all(numbers) else 0.0
        return Package(map(stock, pair), eos="PR", mixing="vdw1", kij=kij)

    return by_solvent(bubble_rows(tables), package_of)
