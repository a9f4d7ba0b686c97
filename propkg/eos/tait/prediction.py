"""Tait coefficients for a compound that has no compressed densities.

A linear regression on its constants and structure gives the coefficients' mean and covariance among known
fluids. They are then conditioned on the compound's own saturated density curve, which sets the volume and the
expansion and, through the covariance, improves the compressibility.
"""

from dataclasses import dataclass
from math import log

import numpy as np

from propkg.arrays import Array
from propkg.catalog.manifests import Manifests
from propkg.catalog.record import Record
from propkg.compounds.compound import Compound
from propkg.compounds.corresponding_states import DENSITY_SOURCE, GAS_CONSTANT
from propkg.eos.tait.liquid import ATMOSPHERE, COEFFICIENTS, Liquid, tabulate

_GROUPS = ("donors", "O", "N", "F", "Cl", "Br", "S", "aromatic_C", "rings", "CH3", "CH2")
_HOTTEST = 0.9
# Of the expansion beyond a density curve's own range.
_EXPANSION_ERROR = 0.05
_BARE_ERROR = 0.09


def basis_of(compound: Compound) -> str:
    """Which regression the compound has the data for."""
    has_structure = (compound.descriptors or {}).get("vdw_volume", 0) > 0
    return (
        "structure" if has_structure and compound.source("liquid_density") != DENSITY_SOURCE else "constants"
    )


def ln_size(compound: Compound, basis: str) -> float:
    """A first ln V of the liquid at half its critical temperature; a0 is regressed as a step from it."""
    if basis == "constants":
        return log(0.09 * GAS_CONSTANT * compound.Tc / compound.Pc)
    return log(compound.molar_mass / compound.liquid_density.at(0.5))


def features(compound: Compound, basis: str) -> list[float]:
    size, curve = ln_size(compound, basis), compound.liquid_density
    omega, ln_Tc, ln_Pc = compound.omega / (1 + abs(compound.omega)), log(compound.Tc), log(compound.Pc / 3e6)
    values = [omega, omega**2, ln_Tc, ln_Pc]
    if basis == "constants":
        # Much of what the constants miss of the volume shows in an unlikely density.
        ln_density = log(compound.molar_mass / 800) - size
        return [*values, ln_Pc**2, omega * ln_Pc, ln_density, min(ln_density, 0.0), min(ln_density, 0.3)]
    counts = compound.require("descriptors")
    shares = [counts.get(group, 0.0) / counts["vdw_volume"] for group in _GROUPS]
    values += [size, log(curve.at(0.6) / curve.at(0.4)), log(compound.surface_tension.at(0.5))]
    return [*values, *shares, shares[0] ** 2, size - log(counts["vdw_volume"])]


@dataclass(frozen=True)
class Prior:
    """Features are held inside [low, high], the known fluids' span, and scaled to run from -1 to 1."""

    basis: str
    low: Array
    high: Array
    weights: Array
    covariance: Array

    @classmethod
    def read(cls, record: Record, basis: str, count: int) -> "Prior":
        weights = np.reshape(record.numbers("weights", (count + 1) * COEFFICIENTS), (-1, COEFFICIENTS))
        factor = np.reshape(record.numbers("covariance_factor", COEFFICIENTS**2), (-1, COEFFICIENTS))
        low, high = (np.array(record.numbers(name, count)) for name in ("low", "high"))
        return cls(basis, low, high, weights, factor @ factor.T)

    def inputs(self, compound: Compound) -> Array:
        held = np.clip(features(compound, self.basis), self.low, self.high)
        return np.append(1.0, (2 * held - self.low - self.high) / (self.high - self.low))

    def mean(self, compound: Compound) -> Array:
        mean = self.inputs(compound) @ self.weights
        mean[0] += ln_size(compound, self.basis)
        return mean


def prior_of(compound: Compound, manifests: Manifests) -> Prior:
    basis = basis_of(compound)
    return Prior.read(manifests.require("tait_priors", basis), basis, len(features(compound, basis)))


def curve_points(compound: Compound, error: float) -> tuple[Array, Array, Array, Array]:
    """T, P, ln V and its standard error along the saturated density curve; `error` holds inside its range."""
    curve = compound.liquid_density
    hottest = _HOTTEST * min(compound.Tc, curve.Tc)
    low, high = np.minimum(curve.T_range, hottest)
    T = np.concatenate([np.linspace(low, high, 6), np.linspace(0.3 * compound.Tc, hottest, 6)])
    P = np.array([max(compound.vapor_pressure(each), ATMOSPHERE) for each in T])
    ln_V = np.log([compound.molar_mass / curve(each) for each in T])
    beyond = np.maximum(ln_V[0] - ln_V, ln_V - ln_V[5]).clip(0)
    near_critical = 0.05 * (T / compound.Tc - 0.7).clip(0) ** 2
    return T, P, ln_V, error + _EXPANSION_ERROR * beyond * (1 + 5 * beyond) + near_critical


def limited(step: Array) -> Array:
    """A Gauss-Newton step, shortened where it would change B or C too much to be trusted."""
    return step / max(1.0, float(np.max(abs(step[4:]) / (0.3, 0.8, 2.0, 4.0, 0.2, 0.5))))


def predict(compound: Compound, manifests: Manifests) -> Liquid:
    prior, curve = prior_of(compound, manifests), compound.liquid_density
    T, P, ln_V, errors = curve_points(compound, 2e-4 + 0.05 * curve.uncertainty)
    coefficients = mean = prior.mean(compound)
    # Rackett's curve, which a bare compound is given, is less accurate than the regression alone.
    is_bare = compound.source("liquid_density") == DENSITY_SOURCE
    precision = np.linalg.inv(prior.covariance)
    for _ in range(0 if is_bare else 8):
        calculated, _, _, slopes = tabulate(compound.Tc, compound.Pc, coefficients, T, P)
        weighted = slopes.T / errors**2
        pull = weighted @ (ln_V - calculated) + precision @ (mean - coefficients)
        coefficients = coefficients + limited(
            np.linalg.solve(weighted @ slopes + precision, pull).astype(float)
        )
    anchor = f" and its saturated density ({compound.source('liquid_density')})"
    return Liquid(
        Tc=compound.Tc,
        Pc=compound.Pc,
        coefficients=tuple(coefficients.tolist()),
        T_range=curve.T_range,
        P_max=ATMOSPHERE,
        uncertainty=_BARE_ERROR if is_bare else curve.uncertainty,
        source=f"predicted from its {prior.basis}" + anchor * (not is_bare),
        is_predicted=True,
    )
