"""The functions of reduced density and temperature that the fluid regime is linear in."""

from __future__ import annotations

import cython
from cython.cimports.propkg.kernels.maths import exp, pow

from propkg.catalog.record import Record


@cython.ccall
@cython.nogil
def collision_integral(Tr: float) -> float:
    """Of the Lennard-Jones gas (Neufeld, Janzen and Aziz 1972), at Chung's T* = 1.2593 T / Tc."""
    t = 1.2593 * Tr
    return 1.16145 * pow(t, -0.14874) + 0.52487 * exp(-0.7732 * t) + 2.16178 * exp(-2.43787 * t)


@cython.final
@cython.cclass
class DenseViscosity:
    """d, d^2 and d^density_power Tr^T_power, of the reduced density d."""

    def __init__(self, constants: Record) -> None:
        self.density_power = constants.number("density_power", positive=True)
        self.T_power = constants.number("T_power")

    @cython.ccall
    @cython.nogil
    def terms(self, density: float, Tr: float) -> tuple[float, float, float]:
        return density, density * density, pow(density, self.density_power) * pow(Tr, self.T_power)


@cython.final
@cython.cclass
class DenseConductivity:
    """d, d^density_power and the critical enhancement, of the reduced density d.

    With p the `peak`, that is d exp(p6 (d - 1)^2) (s^2 + p3 + p4 v)^p5, where s = Tr - 1 + p0 |d - p1|^(2 p2)
    and v is the relative variance of the compounds' critical temperatures: a mixture has no sharp peak.
    """

    def __init__(self, constants: Record) -> None:
        self.density_power = constants.number("density_power", positive=True)
        p = constants.numbers("peak", 7)
        self.peak = p[0], p[1], p[2], p[3], p[4], p[5], p[6]

    @cython.ccall
    @cython.nogil
    def terms(self, density: float, Tr: float, Tc_variance: float) -> tuple[float, float, float]:
        p = self.peak
        distance = Tr - 1.0 + p[0] * pow((density - p[1]) * (density - p[1]), p[2])
        peak = pow(distance * distance + p[3] + p[4] * Tc_variance, p[5])
        window = exp(p[6] * (density - 1.0) * (density - 1.0))
        return density, pow(density, self.density_power), density * window * peak
