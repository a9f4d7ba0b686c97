"""A petroleum cut from its boiling point and gravity: a mix of the hydrocarbons that boil there.

Each family, from paraffins to four aromatic rings, gets the side chain that makes it boil with the cut.
Their mole fractions are the most even ones that give its density: x_i ~ exp(tilt rho_i).
"""

from collections.abc import Mapping
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.optimize import brentq

from propkg.arrays import Array
from propkg.catalog.files import read_tables
from propkg.catalog.shipped import FOLDER
from propkg.compounds.estimation.anchors import Anchors, settle_all
from propkg.compounds.estimation.evidence import Evidence, mean_counts
from propkg.compounds.estimation.regression import shipped_regressions
from propkg.compounds.fields import ESTIMATE, checked, is_number
from propkg.compounds.oils import USUAL_EXPANSIVITY
from propkg.compounds.own import complete
from propkg.errors import BadInputError

GRAVITY_T = 288.706
WATER_DENSITY = 999.016
"""kg/m3 at 60 degF."""
BOILING_POINTS = (300.0, 900.0)
MOLAR_MASS_UNCERTAINTY = 0.2
"""A judgement: no real cut has been compared."""
_FIRST_MEMBERS = (
    "isopentane", "pentane", "methylcyclopentane", "methylcyclohexane", "trans-decalin",
    "toluene", "1-2-3-4-tetrahydronaphthalene", "1-methylnaphthalene", "phenanthrene", "pyrene",
)  # fmt: skip
_LONGEST_CHAIN = 100.0
_HIGHER_BOILING = 35.0
"""K. A family's first member counts for a cut that boils up to this much lower, as benzene's does."""
_GRAVITY_LEEWAY = 0.06
"""Beyond the lightest and the densest family."""
_STEEPEST_TILT = 0.3  # per kg/m3
_COUNTS = ("descriptors", "unifac", "dortmund")
_ORIGIN = "estimated from the boiling point and gravity, as a mix of typical hydrocarbons"


class _Homologue(NamedTuple):
    molar_mass: float
    counts: dict[str, Any]
    Tb: float
    density: float


@cache
def _makeup(file: str) -> dict[str, Any]:
    """A shipped hydrocarbon's molar mass and counts."""
    (record,) = read_tables(Path(FOLDER, "compounds", f"{file}.toml"))["compounds"].values()
    counts = {kind: checked(kind, record[kind]) for kind in _COUNTS}
    return {"molar_mass": record["molar_mass_kg_mol"], **counts}


def _homologue(first: str, methylenes: float) -> _Homologue:
    parts, x = list(map(_makeup, (first, "dodecane", "undecane"))), (1.0, methylenes, -methylenes)
    counts = {kind: mean_counts([part[kind] for part in parts], x) for kind in _COUNTS}
    molar_mass = float(np.dot(x, [part["molar_mass"] for part in parts]))
    anchors = Anchors(Evidence(molar_mass, counts["descriptors"] or {}), shipped_regressions())
    settle_all(("Tb", "Tc", "volume"), anchors, shipped_regressions())
    density = molar_mass / anchors["volume"] * (1.0 + USUAL_EXPANSIVITY * (anchors.T0 - GRAVITY_T))
    return _Homologue(molar_mass, counts, anchors["Tb"], density)


def _boiling_at(first: str, Tb: float) -> _Homologue:
    shortest = _homologue(first, 0.0)
    if shortest.Tb >= Tb:
        return shortest
    return _homologue(first, brentq(lambda n: _homologue(first, n).Tb - Tb, 0.0, _LONGEST_CHAIN, xtol=1e-3))


def _mole_fractions(members: list[_Homologue], density: float) -> Array:
    masses, densities = np.array([(member.molar_mass, member.density) for member in members]).T

    def tilted(tilt: float) -> Array:
        x = np.exp(tilt * (densities - densities.mean()))
        return np.asarray(x / x.sum())

    def excess(tilt: float) -> float:
        return float(tilted(tilt) @ masses / (tilted(tilt) @ (masses / densities)) - density)

    if excess(-_STEEPEST_TILT) * excess(_STEEPEST_TILT) >= 0.0:
        return tilted(-_STEEPEST_TILT * np.sign(excess(0.0)))
    return tilted(brentq(excess, -_STEEPEST_TILT, _STEEPEST_TILT))


def from_petroleum_cut(name: str, Tb: float, gravity: float, measured: Mapping[str, Any]) -> dict[str, Any]:
    lowest, highest = BOILING_POINTS
    if not (is_number(Tb) and lowest <= Tb <= highest):
        raise BadInputError(f"The boiling point is {Tb!r:.40}; give it in K, from {lowest:g} to {highest:g}.")
    if repeated := measured.keys() & {"Tb", "density", "liquid_density"}:
        raise BadInputError(f"The boiling point and the gravity give {min(repeated)}; leave it out.")
    members = [_boiling_at(first, Tb) for first in _FIRST_MEMBERS]
    members = [member for member in members if member.Tb <= Tb + _HIGHER_BOILING]
    gravities = [member.density / WATER_DENSITY for member in members]
    low, high = min(gravities) - _GRAVITY_LEEWAY, max(gravities) + _GRAVITY_LEEWAY
    if not (is_number(gravity) and low <= gravity <= high):
        raise BadInputError(
            f"The specific gravity is {gravity!r:.40}, and hydrocarbons that boil at {Tb:.0f} K have "
            f"{low:.2f} to {high:.2f}; check both. From an API gravity, it is 141.5 / (131.5 + API)."
        )
    x = _mole_fractions(members, gravity * WATER_DENSITY)
    typical_mass = float(x @ [member.molar_mass for member in members])
    given_mass = measured.get("molar_mass")
    if given_mass is not None and not (is_number(given_mass) and 0.5 < given_mass / typical_mass < 2.0):
        raise BadInputError(
            f"molar_mass is {given_mass!r:.40}, not about {typical_mass:.3g}; give it in kg/mol."
        )
    molar_mass = given_mass or round(typical_mass, 5)
    x *= molar_mass / typical_mass
    counts = {kind: mean_counts([member.counts[kind] for member in members], x) for kind in _COUNTS}
    evidence = Evidence(molar_mass, counts.pop("descriptors") or {})
    given = {**measured, "Tb": Tb, "density": (GRAVITY_T, gravity * WATER_DENSITY)}
    cut = complete(name, evidence, counts, _ORIGIN, given)
    guessed = [*_COUNTS, *([] if given_mass else ["molar_mass"])]
    cut["uncertainties"] |= {} if given_mass else {"molar_mass": MOLAR_MASS_UNCERTAINTY}
    sources = {datum: _ORIGIN if text == ESTIMATE else text for datum, text in cut["sources"].items()}
    sources |= dict.fromkeys(guessed, _ORIGIN)
    return cut | {"estimated": [*cut["estimated"], *guessed], "sources": sources}
