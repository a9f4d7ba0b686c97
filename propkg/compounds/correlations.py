"""Properties of the pure liquid against temperature. Each has one form, in Tr = T / Tc and tau = 1 - Tr."""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

from propkg.catalog.manifests import form_of

DENSITY_EXPONENTS = (0.0, 0.35, 1.0, 2.0, 4.0)
WAGNER_EXPONENTS = (1.0, 1.5, 2.5, 5.0)


@dataclass(frozen=True)
class Correlation:
    """Called with T in K, it gives its value in SI units; above `Tc`, the value at `Tc`."""

    coefficients: tuple[float, ...]
    Tc: float
    """Its own critical temperature, which stays when a user overrides the compound's."""
    T_range: tuple[float, float]
    """Where measurements or an evaluated source support it. Outside, it extrapolates smoothly."""
    uncertainty: float
    """Relative, at 95 % confidence, inside `T_range`."""

    size: ClassVar[int]

    def __call__(self, T: float) -> float:
        return self.at(max(1.0 - T / self.Tc, 0.0))

    def at(self, tau: float) -> float:
        raise NotImplementedError


class VaporPressure(Correlation):
    """Wagner: P = c0 exp((c1 tau + c2 tau^1.5 + c3 tau^2.5 + c4 tau^5) / (1 - tau)), Pa."""

    size = 5

    def at(self, tau: float) -> float:
        Pc, *c = self.coefficients
        terms = sum(ck * tau**exponent for ck, exponent in zip(c, WAGNER_EXPONENTS, strict=True))
        return Pc * math.exp(min(terms / max(1.0 - tau, 1e-9), 0.0))


class LiquidDensity(Correlation):
    """rho = c0 + c1 tau^0.35 + c2 tau + c3 tau^2 + c4 tau^4, kg/m3."""

    size = 5

    def at(self, tau: float) -> float:
        return sum(c * tau**power for c, power in zip(self.coefficients, DENSITY_EXPONENTS, strict=True))


class SurfaceTension(Correlation):
    """sigma = c0 tau^c1 exp(c2 tau + c3 tau^2), N/m."""

    size = 4

    def at(self, tau: float) -> float:
        c = self.coefficients
        return c[0] * tau ** c[1] * math.exp(tau * (c[2] + c[3] * tau))


SOFTENING = form_of("compressed liquid").number("softening")
VISCOSITY_RISE = form_of("compressed liquid").numbers("viscosity_rise", 3)


def stiffness(Tr: Any) -> Any:
    """How a liquid's resistance to compression falls with the reduced temperature; one at Tr = 0.5."""
    return math.e ** (SOFTENING * (0.5 - Tr))


def viscosity_terms(Tr: Any) -> tuple[Any, ...]:
    u = 0.4 / Tr
    return Tr**0, Tr, u, u**3, u**6


def viscosity_rise(viscosity: Any, P: Any, B: Any, log1p: Any = math.log1p) -> Any:
    """ln(viscosity at P / viscosity at zero pressure) of a usual liquid."""
    by_squeeze, by_P, by_thickness = VISCOSITY_RISE
    return by_squeeze * log1p(P / B) + (by_P + by_thickness * log1p(viscosity / 1e-3)) * P / 1e8


class LiquidViscosity(Correlation):
    """At zero pressure, ln(eta / Pa s) = c0 + c1 Tr + c2 u + c3 u^3 + c4 u^6, with u = 0.4 / Tr.

    Pressure adds c5 times `viscosity_rise`, with B = c6 `stiffness` in Pa.
    """

    size = 7

    def at(self, tau: float) -> float:
        terms = viscosity_terms(max(1.0 - tau, 0.05))
        return math.exp(min(sum(c * term for c, term in zip(self.coefficients, terms, strict=False)), 28.0))


class LiquidConductivity(Correlation):
    """lambda = c0 exp(c1 tau + c2 tau^2) (1 + P / B)^c3, W/(m K), with B = c4 `stiffness` in Pa."""

    size = 5

    def at(self, tau: float) -> float:
        c = self.coefficients
        return c[0] * math.exp(tau * (c[1] + c[2] * tau))
