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
    """d, d^density_power, the critical enhancement and d^2, of the reduced density d.

    With t = Tr - 1 and m = (d - peak_density)^2, the enhancement is

        d exp(-window_steepness (d - window_density)^2) / distance^power
        distance^2 = (t + ridge_bend m)^2 + (ridge_width m)^2 + rounding^2 + mixture_rounding v

    The distance is small at the critical point alone, so there is no other peak, whatever the density model.
    v is the relative variance of the compounds' critical temperatures: a mixture has no sharp peak. The form
    is this package's own, and is fitted to CoolProp's fluids from t = 0.003 outward.
    """

    def __init__(self, constants: Record, enhancement: Record) -> None:
        self.density_power = constants.number("density_power", positive=True)
        self.rounding = constants.number("rounding", positive=True)
        self.mixture_rounding = constants.number("mixture_rounding", positive=True)
        self.peak_density = enhancement.number("peak_density")
        self.ridge_bend = enhancement.number("ridge_bend")
        self.ridge_width = enhancement.number("ridge_width")
        self.power = enhancement.number("power")
        self.window_density = enhancement.number("window_density")
        self.window_steepness = enhancement.number("window_steepness")

    @cython.ccall
    @cython.nogil
    def terms(self, density: float, Tr: float, Tc_variance: float) -> tuple[float, float, float, float]:
        t, m = Tr - 1.0, (density - self.peak_density) ** 2
        square = (t + self.ridge_bend * m) ** 2 + (self.ridge_width * m) ** 2
        square += self.rounding**2 + self.mixture_rounding * Tc_variance
        window = exp(-self.window_steepness * (density - self.window_density) ** 2)
        enhancement = density * window * pow(square, -0.5 * self.power)
        return density, pow(density, self.density_power), enhancement, density * density
