"""The Gaussian process that predicts a solute's activity coefficient in dense CO2."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.optimize import minimize

from propkg.arrays import Array
from propkg.calibration.training.solutes.series import Series
from propkg.pairs.solutes import covariance, features, terms

FIELDS = {
    "mean": "of each of `features`",
    "spread": "their standard deviations",
    "centres": "the solutes' standardised features, row by row",
    "kernel": "variances of the slope in the first feature, in each, and of the local part; its reach",
    "weights": "for each solute, of the three `terms`",
    "factor": "the median by which a solute that is left out is missed",
    "source": "what it was trained on",
}
_DENSE = 350.0  # kg/m3: in thinner CO2, ln gamma is not linear in ln density
_USUAL = np.array([0.0, 0.6, -1.3])  # where the slopes start, for a series too narrow to give them
_PULL = np.array([0.0, 0.3, 0.3])
# The kernel's four numbers and the variance of a series' noise start here, and may go this far in their ln.
_START, _LATITUDE = np.array([4.0, 2.0, 2.0, 1.0, 2.0]), 3.0
_NOISIER_IF_ESTIMATED = 1.5  # by the enthalpy of fusion


def _coefficients(series: Series) -> Array:
    dense = series.density > _DENSE
    matrix = terms(series.T[dense], series.density[dense])
    ln_gamma = (series.ln_ideal_solubility() - np.log(series.y))[dense]
    return np.linalg.solve(matrix.T @ matrix + np.diag(_PULL), matrix.T @ ln_gamma + _PULL * _USUAL)


def _rounded(values: Array) -> list[float]:
    return [float(f"{value:.7g}") for value in values.ravel()]


def _likeliest(centres: Array, ln_gamma: Array, relative_noise: Array) -> tuple[list[float], Array]:
    """The kernel and each series' noise, by the marginal likelihood."""

    def surprise(steps: Array) -> float:
        *kernel, noise = _START * np.exp(steps)
        matrix = covariance(centres, centres, kernel) + np.diag(noise * relative_noise)
        misfit = ln_gamma @ np.linalg.solve(matrix, ln_gamma)
        return float(misfit + np.linalg.slogdet(matrix)[1] + steps @ steps / _LATITUDE**2)

    found = _START * np.exp(minimize(surprise, np.zeros(len(_START))).x)
    *kernel, noise = (float(f"{number:.2g}") for number in found)
    return kernel, noise * relative_noise


def prediction_record(every_series: Sequence[Series]) -> dict[str, Any]:
    teachers = [series for series in every_series if (series.density > _DENSE).any()]
    found = np.array([features(series.solute) for series in teachers])
    mean, spread = found.mean(axis=0), found.std(axis=0)
    centres = np.round((found - mean) / spread, 3)
    values = np.array(list(map(_coefficients, teachers)))
    is_estimated = ["fusion_enthalpy" in series.solute.estimated for series in teachers]
    kernel, usual = _likeliest(centres, values[:, 0], np.where(is_estimated, _NOISIER_IF_ESTIMATED, 1.0))
    prior, noise = covariance(centres, centres, kernel), usual
    # A solute that the others contradict counts less: some series are wrong by powers of ten.
    for _ in range(4):
        inverse = np.linalg.inv(prior + np.diag(noise))
        left_out = inverse @ values[:, 0] / np.diag(inverse)
        noise = usual * np.sqrt(1 + left_out**2 / 2) / 1.3
    return {
        "mean": _rounded(mean),
        "spread": _rounded(spread),
        "centres": _rounded(centres),
        "kernel": kernel,
        "weights": _rounded(inverse @ values),
        "factor": round(float(np.exp(np.median(np.abs(left_out)))), 1),
        "source": f"its solubility as learned from {len(teachers)} solids of the NIST TRC ThermoML archive",
    }
