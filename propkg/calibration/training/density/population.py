"""Learn how Tait coefficients are spread among fluids: a hierarchical model, by expectation-maximisation."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from propkg.arrays import Array
from propkg.calibration.training.density.evidence import Evidence
from propkg.calibration.training.density.pure import Fit, fit_liquid
from propkg.eos.tait.liquid import COEFFICIENTS
from propkg.eos.tait.prediction import Prior, features, ln_size

# A typical organic liquid, and a generous spread around it, to start from.
_TYPICAL = np.array([0.0, 0.3, -0.1, 0.15, -0.3, -1.4, -0.2, 0.0, -2.4, 0.65])
_SPREAD = np.array([0.02, 0.15, 0.2, 0.2, 0.5, 0.7, 1.0, 1.0, 0.15, 0.4])
# The starting spread counts as this many fluids, so that no direction collapses.
_PSEUDO_FLUIDS = 0.3
_TAIL = 6.0
# Helium, hydrogen and neon follow no corresponding states.
_QUANTUM_TC = 50.0


def first_fits(everyone: Mapping[str, Evidence]) -> dict[str, Fit]:
    fits = {}
    for key, evidence in everyone.items():
        compound, mean = evidence.compound, _TYPICAL.copy()
        mean[0] = ln_size(compound, "structure")
        mean[4] = min(np.log((17 + 50 * compound.omega**2) * compound.Pc / 1e8), 0.5)
        fits[key] = fit_liquid(evidence, mean, np.diag(_SPREAD**2))
    return fits


def refit(everyone: Mapping[str, Evidence], fits: Mapping[str, Fit], prior: Prior) -> dict[str, Fit]:
    """The prior widens for a fluid that has proved to be unlike the others."""
    precision, refitted = np.linalg.inv(prior.covariance), {}
    for key, evidence in everyone.items():
        mean, fit, width = prior.mean(evidence.compound), fits[key], 100.0
        for _ in range(10):
            offset = np.linalg.solve(fit.information + precision / width, fit.score - fit.information @ mean)
            width = 1.5 + offset @ precision @ offset / (_TAIL + COEFFICIENTS)
        covariance = width * prior.covariance + 0.02 * (width - 1.5) * np.diag(_SPREAD**2)
        refitted[key] = fit_liquid(evidence, mean, covariance, fit.coefficients)
    return refitted


def learn_prior(everyone: Mapping[str, Evidence], fits: Mapping[str, Fit], basis: str) -> Prior:
    """Fluids scatter about the regression as Student's t, so that water and its like do not steer it."""
    everyone = {key: each for key, each in everyone.items() if each.compound.Tc > _QUANTUM_TC}
    compounds = [evidence.compound for evidence in everyone.values()]
    raw = np.array([features(compound, basis) for compound in compounds])
    covariance = np.diag(_SPREAD**2)
    prior = Prior(basis, raw.min(axis=0), raw.max(axis=0), np.empty(0), covariance)
    inputs = np.array([prior.inputs(compound) for compound in compounds])
    centres = _TYPICAL + np.outer(
        [ln_size(compound, basis) for compound in compounds], np.eye(COEFFICIENTS)[0]
    )
    information = np.array([fits[key].information for key in everyone])
    scores = np.array([fits[key].score for key in everyone]) - times(information, centres)
    widths = np.append(0.3, 0.7 * _SPREAD[1:])
    ridge = np.diag(np.tile(1 / widths**2, inputs.shape[1]))
    products = np.einsum("if,ig->ifg", inputs, inputs)
    trust = np.ones(len(compounds))
    for _ in range(25):
        precision = np.linalg.inv(covariance)
        own = trust[:, None, None] * precision
        posterior = np.linalg.inv(information + own)
        marginal = own @ posterior @ information
        normal = np.tensordot(products, marginal, (0, 0)).transpose(0, 2, 1, 3).reshape(ridge.shape)
        pulls = inputs.T @ times(own @ posterior, scores)
        weights = np.linalg.solve(normal + ridge, pulls.ravel()).reshape(-1, COEFFICIENTS)
        offsets = times(posterior, scores - times(information, inputs @ weights))
        moments = posterior + np.einsum("ik,il->ikl", offsets, offsets)
        trust = (_TAIL + COEFFICIENTS) / (_TAIL + np.einsum("kl,ikl->i", precision, moments))
        total = np.tensordot(trust, moments, 1) + _PSEUDO_FLUIDS * np.diag(_SPREAD**2)
        covariance = total / (trust.sum() + _PSEUDO_FLUIDS)
    weights[0] += _TYPICAL
    return replace(prior, weights=weights, covariance=covariance)


def times(matrices: Array, vectors: Array) -> Array:
    return np.einsum("ikl,il->ik", matrices, vectors)


def rounded(values: Any, digits: int = 6) -> list[float]:
    return [round(float(value), digits) for value in np.ravel(values)]


def prior_fields(prior: Prior, source: str) -> dict[str, Any]:
    return {
        "low": rounded(prior.low, 8),
        "high": rounded(prior.high, 8),
        "weights": rounded(prior.weights),
        "covariance_factor": rounded(np.linalg.cholesky(prior.covariance)),
        "source": source,
    }
