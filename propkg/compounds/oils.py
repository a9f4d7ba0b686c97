"""A commercial oil from its data sheet: the mix of typical molecules of its type that best explains it."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.optimize import nnls

from propkg.arrays import Array
from propkg.catalog.manifests import Manifests
from propkg.catalog.record import Record
from propkg.compounds.estimation.evidence import Evidence, mean_counts
from propkg.compounds.fields import is_number
from propkg.compounds.own import complete
from propkg.errors import BadInputError

OIL_TYPES = ("POE", "diester", "PAG", "PVE", "PAO", "alkylbenzene", "mineral")
SHEET_T = (313.15, 373.15)
DENSITY_T = 288.15
USUAL_EXPANSIVITY = 7.3e-4
MOLAR_MASS_UNCERTAINTY = 0.3
DATA_SHEET = "the data sheet"


def walther(viscosity_40: float, viscosity_100: float, T: Array) -> Array:
    """Kinematic viscosity, m2/s, on the line of ASTM D341 through the values at 40 and 100 degC."""
    cold, hot = np.log(np.log(1e6 * np.array([viscosity_40, viscosity_100]) + 0.7))
    line = cold + (hot - cold) * np.log(T / SHEET_T[0]) / np.log(SHEET_T[1] / SHEET_T[0])
    return 1e-6 * (np.exp(np.exp(line)) - 0.7)


def _check(oil_type: object, **numbers: Any) -> str:
    types = {name.casefold(): name for name in OIL_TYPES}
    if str(oil_type).strip().casefold() not in types:
        raise BadInputError(f"{oil_type!r:.40} is no type of oil; use one of {', '.join(OIL_TYPES)}.")
    kinematic = "the kinematic viscosity in m2/s (1 cSt is 1e-6)"
    for name, low, high, what in (
        ("density", 700.0, 1300.0, "it in kg/m3"),
        ("density_T", 250.0, 400.0, "it in K"),
        ("viscosity_40", 2e-6, 2e-3, kinematic),
        ("viscosity_100", 1e-6, 2e-4, kinematic),
        ("molar_mass", 0.15, 3.0, "it in kg/mol"),
    ):
        if name in numbers and not (is_number(numbers[name]) and low <= numbers[name] <= high):
            raise BadInputError(f"{name} is {numbers[name]!r:.40}; give {what}, from {low:g} to {high:g}.")
    if not 1.5 < numbers["viscosity_40"] / numbers["viscosity_100"] < 60.0:
        raise BadInputError(
            "An oil is 1.5 to 60 times as viscous at 40 as at 100 degC; check the two values."
        )
    return types[str(oil_type).strip().casefold()]


def _glycol_molar_mass(viscosity_40: float) -> float:
    """A rule of thumb through UCON 50-HB-660, since the estimated viscosity of a long polyether is poor."""
    return round(min(1.59 * (viscosity_40 / 1.3e-4) ** 0.55, 3.0), 4)


def _mass_fractions(members: list[Record], density: float, sheet: Array, molar_mass: float | None) -> Array:
    """Least squares on the data sheet, with a slight pull toward molecules of about the oil's size."""
    thickness = np.log([member.numbers("kinematic_viscosities_m2_s", 2) / sheet for member in members]).T
    volume = np.array([density / member.number("density_kg_m3") - 1.0 for member in members])
    if molar_mass is None:
        size = thickness[1]
        rows = [size / 0.05, (thickness[0] - thickness[1]) / 0.2]
    else:
        size = np.log([member.number("molar_mass_kg_mol") / molar_mass for member in members])
        rows = [size / 0.02]
    terms = np.vstack([np.full(len(members), 1e3), volume / 0.005, *rows, np.diag(1.0 + 4.0 * np.abs(size))])
    fractions = nnls(terms, np.eye(len(terms))[0] * 1e3)[0]
    return fractions / fractions.sum()


def from_data_sheet(
    name: str, oil_type: str, sheet: Mapping[str, float], measured: Mapping[str, Any]
) -> dict[str, Any]:
    given_mass = measured.get("molar_mass")
    oil_type = _check(oil_type, **sheet, **({} if given_mass is None else {"molar_mass": given_mass}))
    members = [member for member in Manifests().table("oils").values() if member["type"] == oil_type]
    viscosities = np.array([sheet["viscosity_40"], sheet["viscosity_100"]])
    density = sheet["density"] * (1.0 + USUAL_EXPANSIVITY * (sheet["density_T"] - DENSITY_T))
    usual = [member.number("density_kg_m3") for member in members]
    if not 0.93 * min(usual) < density < 1.07 * max(usual):
        raise BadInputError(
            f"A {oil_type} oil has about {min(usual):.0f} to {max(usual):.0f} kg/m3, not {density:.0f}; "
            "check its type and its density."
        )
    target_mass = given_mass or (_glycol_molar_mass(viscosities[0]) if oil_type == "PAG" else None)
    moles = _mass_fractions(members, density, viscosities, target_mass)
    moles /= [member.number("molar_mass_kg_mol") for member in members]
    molar_mass = target_mass or round(1.0 / moles.sum(), 4)
    moles *= molar_mass  # per mole of oil
    counts = {
        kind: mean_counts([m[kind] for m in members], moles) for kind in ("descriptors", "unifac", "dortmund")
    }
    descriptors = counts.pop("descriptors") or {}
    measured = {**measured, "density": (sheet["density_T"], sheet["density"])}

    origin = f"estimated from {DATA_SHEET}, as a mix of typical {oil_type} molecules"
    densities = complete(name, Evidence(molar_mass, descriptors), counts, origin, measured)["liquid_density"]
    evidence = Evidence(molar_mass, descriptors)
    T = np.array([253.15, 273.15, 293.15, *SHEET_T, 343.15, 423.15])
    dynamic = walther(sheet["viscosity_40"], sheet["viscosity_100"], T) * [densities(t) for t in T]
    sigma = np.array([0.1, 0.03, 0.01, 5e-4, 5e-4, 0.01, 0.02])
    evidence.add("liquid_viscosity", T, dynamic, sigma, f"{DATA_SHEET}, along the line of ASTM D341")
    evidence.uncertainties["liquid_viscosity"] = 0.12
    oil = complete(name, evidence, counts, origin, measured)

    guessed = ["descriptors", "unifac", "dortmund"]
    uncertainties = {datum: round(1.5 * value, 3) for datum, value in oil["uncertainties"].items()}
    if given_mass is None:
        guessed.append("molar_mass")
        uncertainties["molar_mass"] = MOLAR_MASS_UNCERTAINTY
    sources = oil["sources"] | dict.fromkeys(guessed, origin)
    estimated = [*oil["estimated"], *guessed]
    return oil | {"estimated": estimated, "sources": sources, "uncertainties": uncertainties}
