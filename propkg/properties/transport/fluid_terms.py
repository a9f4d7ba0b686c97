"""The functions of reduced density and temperature that the fluid regime is linear in."""

from __future__ import annotations

import cython
from cython.cimports.propkg.kernels.maths import exp, pow


@cython.ccall
@cython.nogil
def collision_integral(Tr: float) -> float:
    """Of the Lennard-Jones gas (Neufeld, Janzen and Aziz 1972), at Chung's T* = 1.2593 T / Tc."""
    t = 1.2593 * Tr
    return 1.16145 * pow(t, -0.14874) + 0.52487 * exp(-0.7732 * t) + 2.16178 * exp(-2.43787 * t)


@cython.ccall
@cython.nogil
def dense_viscosity_terms(density: float, Tr: float) -> tuple[float, float, float]:
    """What each dense-fluid coefficient multiplies, at a reduced density and temperature."""
    return density, density * density, pow(density, 6.75) * pow(Tr, -0.62)


@cython.ccall
@cython.nogil
def dense_conductivity_terms(density: float, Tr: float, spread: float) -> tuple[float, float, float]:
    """What each dense-fluid coefficient multiplies. The third is the peak around the critical point.

    `spread` is the relative variance of the compounds' critical temperatures: a mixture has no sharp peak.
    """
    # Roughly the distance in Tr from the spinodal, where the compressibility diverges.
    distance = Tr - 1.0 + 0.294 * pow((density - 0.9) * (density - 0.9), 1.163)
    peak = pow(distance * distance + 1e-6 + 0.1 * spread, -0.282)
    return density, pow(density, 3.95), density * exp(-1.25 * (density - 1.0) * (density - 1.0)) * peak
