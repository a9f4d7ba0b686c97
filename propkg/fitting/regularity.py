"""Fit the linear isotherm regularity (Parsafar and Mason 1993, doi 10.1021/j100137a035) to pVT data."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from propkg.compounds.corresponding_states import GAS_CONSTANT
from propkg.errors import BadInputError
from propkg.properties.thermal_pressure.regularity import Regularity, check_order, positive_arrays

# What the form itself misses of the coefficient, by order, over a range of 100 MPa or so.
_FORM_ERROR = (0.13, 0.12, 0.12)


def fit_regularity(
    T: ArrayLike, P: ArrayLike, molar_density: ArrayLike, order: int = 1, source: str = "the user's pVT data"
) -> Regularity:
    """Least squares in P over rows of one dense fluid, in K, Pa and mol/m3.

    It needs two pressures on each of order + 2 isotherms, or their like. Order 0 has the paper's form: A is
    linear in 1/T, and B proportional to it.
    """
    check_order(order)
    kelvin, pascal, rho = (each.ravel() for each in positive_arrays(T=T, P=P, molar_density=molar_density))
    terms = order + 2
    powers = np.tile(np.arange(terms), 2)
    square = (1e-3 * rho[:, None]) ** 2
    basis = np.repeat(np.hstack([square, square**2]), terms, axis=1) / kelvin[:, None] ** powers
    if order == 0:
        basis[:, terms] = 0
    free = basis.any(axis=0)
    if len(np.unique(kelvin.round())) < terms or len(rho) <= free.sum() or np.ptp(pascal) < 1e6:
        raise BadInputError(
            f"lir{order} needs more than {free.sum()} rows, at {terms} or more temperatures and over at "
            "least 1 MPa; add compressed densities or lower the order."
        )
    ideal = rho * GAS_CONSTANT * kelvin
    design = ideal[:, None] * basis[:, free]
    norms = np.linalg.norm(design, axis=0)
    inverse = np.linalg.pinv(design / norms, rcond=1e-13) / norms[:, None]
    values = np.zeros(2 * terms)
    values[free] = inverse @ (pascal - ideal)
    fitted = Regularity(
        A=tuple(values[:terms].tolist()),
        B=tuple(values[terms:].tolist()),
        T_range=(float(kelvin.min()), float(kelvin.max())),
        P_max=float(pascal.max()),
        uncertainty=_FORM_ERROR[order],
        source=f"Linear isotherm regularity (Moeini and Mahdianfar 2012) fitted to {source}",
    )
    scatter = np.linalg.norm(design @ values[free] + ideal - pascal) / np.sqrt(len(rho) - free.sum())
    slopes = design * (1 - powers[free]) / kelvin[:, None]
    errors = 2 * scatter * np.sqrt(np.sum(slopes @ (inverse @ inverse.T) * slopes, axis=1).clip(0))
    relative = np.quantile(errors / abs(fitted.thermal_pressure_coefficient(kelvin, rho)), 0.95)
    return replace(fitted, uncertainty=float(np.hypot(fitted.uncertainty, relative)))
