"""A blend of similar liquids, such as the esters of one oil, as a single pseudo-compound."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from propkg.arrays import Array
from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.compounds.estimation.assembly import rounded
from propkg.compounds.estimation.evidence import Evidence, mean_counts
from propkg.compounds.estimation.gas_heat_capacity import einstein_terms
from propkg.compounds.estimation.twu import saturated
from propkg.compounds.fields import GIVEN, is_number
from propkg.compounds.lookup import find_compound
from propkg.compounds.own import complete
from propkg.errors import BadInputError

MAX_PARTS = 100
WIDEST_SPREAD = 1.6
"""Of the parts' critical temperatures. Beyond it they would distil apart, and are no one compound."""


def liquid_heat_capacity(compound: Compound, T: Array) -> Array:
    """Of the saturated liquid on Peng-Robinson, J/(mol K)."""
    L, M, N = compound.require("twu")
    residual = saturated(T / compound.Tc, L, N * (M - 1.0), N * M)[1]
    return einstein_terms(T) @ compound.require("ideal_gas_cp") + residual


def _fractions(parts: object, basis: str, manifests: Manifests | None) -> tuple[list[Compound], Array]:
    if basis not in ("mass", "mole"):
        raise BadInputError(f"basis is {basis!r:.40}; use 'mass' or 'mole'.")
    is_mapping = isinstance(parts, Mapping) and 0 < len(parts) <= MAX_PARTS
    amounts = list(parts.values()) if isinstance(parts, Mapping) else []
    if not is_mapping or not all(is_number(amount) and amount >= 0 for amount in amounts) or not any(amounts):
        raise BadInputError(
            f"Give a blend as up to {MAX_PARTS} compounds with amounts that are not negative or all zero, "
            "such as {'PEC5': 0.4, 'PEC7': 0.6}."
        )
    assert isinstance(parts, Mapping)
    compounds = [find_compound(name, manifests) for name, amount in parts.items() if amount > 0]
    x = np.array([amount for amount in amounts if amount > 0], dtype=float)
    x /= [compound.molar_mass if basis == "mass" else 1.0 for compound in compounds]
    lightest, heaviest = (extreme(compounds, key=lambda c: c.Tc) for extreme in (min, max))
    if heaviest.Tc > WIDEST_SPREAD * lightest.Tc:
        raise BadInputError(
            f"{lightest.name} and {heaviest.name} are too unlike to be one compound; "
            "put both into the Package instead."
        )
    return compounds, x / x.sum()


def _evidence(compounds: list[Compound], x: Array, source: str) -> Evidence:
    def each(datum: str) -> Array:
        return np.array([compound.require(datum) for compound in compounds])

    molar_mass, Tc = float(x @ each("molar_mass")), float(x @ each("Tc"))
    by_mass = x * each("molar_mass") / molar_mass
    evidence = Evidence(
        round(molar_mass, 8), mean_counts([c.require("descriptors") for c in compounds], x) or {}
    )
    for datum in ("Tc", "Vc", "omega", "formation_enthalpy", "formation_gibbs"):
        evidence.know(datum, round(float(x @ each(datum)), 8), source)
    Pc = Tc / float(x @ (each("Tc") / each("Pc")))  # which keeps the mean covolume
    evidence.know("Pc", round(Pc), source)

    Tr = np.linspace(0.35, 0.95, 13)
    reduced = np.log([[c.vapor_pressure(t * c.Tc) / c.Pc for t in Tr] for c in compounds])
    sigma = 0.6 * float(x @ [c.vapor_pressure.uncertainty for c in compounds])
    evidence.add("vapor_pressure", Tr * Tc, Pc * np.exp(x @ reduced), min(sigma, 0.05), source)
    T = np.linspace(min(263.15, 0.4 * Tc), 0.7 * each("Tc").min(), 12)
    for datum, weights, power, excess in (
        ("liquid_density", by_mass, -1.0, 0.001),
        ("liquid_viscosity", 0.5 * (x + by_mass), 1e-4, 0.03),
        ("liquid_conductivity", by_mass, -2.0, 0.01),
        ("surface_tension", x, 1.0, 0.01),
    ):
        curves = [compound.require(datum) for compound in compounds]
        values = (weights @ np.array([[curve(t) for t in T] for curve in curves]) ** power) ** (1.0 / power)
        evidence.add(datum, T, values, excess / 3.0, source)
        mean = float(weights @ [curve.uncertainty for curve in curves])
        evidence.uncertainties[datum] = mean + 2.0 * excess
    evidence.uncertainties["vapor_pressure"] = max(sigma / 0.6, 0.5)
    evidence.add("liquid_cp", T, x @ [liquid_heat_capacity(c, T) for c in compounds], 0.01, source)
    T = np.geomspace(100.0, 1500.0, 14)
    evidence.add("ideal_gas_cp", T, einstein_terms(T) @ (x @ each("ideal_gas_cp")), 0.002, source)
    return evidence


def _mean_twu(compounds: list[Compound], x: Array) -> tuple[float, ...]:
    """From the means of the two exponents and of the slope at Tc."""
    L, M, N = np.array([compound.require("twu") for compound in compounds]).T
    delta, gamma, slope = np.array([N * (M - 1.0), N * M, L * N * M]) @ x
    return rounded((slope / gamma, gamma / (gamma - delta), gamma - delta))


def from_blend(
    name: str, parts: object, basis: str, manifests: Manifests | None, measured: Mapping[str, Any]
) -> Compound:
    compounds, x = _fractions(parts, basis, manifests)
    shares = ", ".join(f"{100 * share:.3g} mol% {c.name}" for c, share in zip(compounds, x, strict=True))
    source = "averaged over the blend"
    known: dict[str, Any] = {
        model: mean_counts([getattr(c, model) for c in compounds], x) for model in ("unifac", "dortmund")
    }
    evidence = _evidence(compounds, x, source)
    if not {"Tc", "Pc", "omega", "Tb", "vapor_pressure", "heat_capacity"} & set(measured):
        known["twu"] = _mean_twu(compounds, x)
    blend = Compound(name, **complete(name, evidence, known, source, measured))
    averaged = [datum for datum, found in blend.sources.items() if source in found and datum not in measured]
    if "Tb" not in measured:
        averaged.append("Tb")
    uncertainties = mean_counts([c.uncertainties for c in compounds], x) or {}
    uncertainties = {datum: value for datum, value in uncertainties.items() if blend.source(datum) != GIVEN}
    sources = {**blend.sources, "molar_mass": f"a blend of {shares}"}
    estimated = list(dict.fromkeys([*blend.estimated, *averaged]))
    return blend.replace(estimated=estimated, sources=sources, uncertainties=uncertainties)
