"""The terms of a compound's volume translation, and their fit to the volumes that the cubic lacks.

    c(T, P) = c_inf + sum_m A_m(theta) P_m / (P + P_m),      theta = exp(-(T / (0.6 Tc))^2)

Each A_m is a polynomial. theta levels off above Tc, so c is a plain constant in a hot gas.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from propkg.arrays import Array
from propkg.catalog.manifests import form_of

_FORM = form_of("translation")
PRESSURES = _FORM.numbers("pressures_Pa")
"""P_m, Pa."""
POWERS = 6
FADING_REDUCED_T = _FORM.number("fading_reduced_T")


class TranslationTerms(NamedTuple):
    """In m3/mol. `amplitudes` has the coefficients of each A_m in turn, from theta^0 up."""

    Tc: float
    constant: float
    amplitudes: tuple[float, ...]
    pressure_scale: float = 1.0
    """The factor on each P_m: below one for the softest liquids, such as helium."""


def terms_at(reduced_T: Array, P: Array, by_T: int = 0, by_P: int = 0) -> Array:
    """[state, term]: the derivatives of these orders in T / Tc and in P. Order -1 integrates over P."""
    powers, scales = np.arange(POWERS), np.array(PRESSURES)
    rate = powers / FADING_REDUCED_T**2
    slope = -2 * rate * reduced_T[:, None]
    of_T = np.exp(-rate * reduced_T[:, None] ** 2) * (1.0, slope, slope * slope - 2 * rate)[by_T]
    share = scales / (P[:, None] + scales)
    of_P = {-1: -scales * np.log(share), 0: share, 1: -share * share / scales}[by_P]
    return (of_P[:, :, None] * of_T[:, None, :]).reshape(len(P), -1)


def fitted_translation(
    Tc: float,
    T: Array,
    P: Array,
    volume: Array,
    own_volume: Array,
    covolume: float,
    error: ArrayLike,
    pressure_scale: float = 1.0,
) -> TranslationTerms:
    """The most probable terms, given a liquid's molar volumes with their relative standard `error`."""
    size = float(volume.min())
    constant = _FORM.number("incompressible_share") * size - covolume
    weights = 1 / (np.asarray(error) * volume)
    design = terms_at(T / Tc, P / pressure_scale) * weights[:, None]
    normal = design.T @ design + _prior_precision() / size**2
    amplitudes = np.linalg.solve(normal, design.T @ ((volume - own_volume - constant) * weights))
    return TranslationTerms(Tc, constant, tuple(amplitudes.tolist()), pressure_scale)


@cache
def _prior_precision() -> Array:
    widths, bending = np.array(_FORM.numbers("amplitude_widths")), _FORM.number("bending_factor")
    theta = np.linspace(0, 1, 11)[:, None]
    powers = np.arange(POWERS)
    values, bends = theta**powers, powers * (powers - 1) * theta ** np.maximum(powers - 2, 0)
    slopes = powers * theta ** np.maximum(powers - 1, 0)
    precision = np.kron(np.diag(widths**-2), (values.T @ values + slopes.T @ slopes / 4) / len(theta))
    return precision + np.kron(
        np.diag((bending * np.minimum(widths, 0.1)) ** -2), bends.T @ bends / len(theta)
    )
