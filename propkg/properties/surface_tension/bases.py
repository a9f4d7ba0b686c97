"""The two kinds of surface tension model: those that mix pure values, and those that need none."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.kernels.maths import INFINITY, NAN, exp, log, pow
from cython.cimports.propkg.properties.model import SurfaceTensionModel

from propkg.mixture import Mixture
from propkg.properties.explanation import Explanation
from propkg.properties.surface_tension.explanations import explain_published
from propkg.properties.surface_tension.liquids import pure_limits, with_fitted_tensions


@cython.cclass
class PureBasedModel(SurfaceTensionModel):
    """Mixes the pure liquids' tensions: the user's, or those of the compounds' correlations."""

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(len(mixture.compounds))
        self.mixture = mixture
        self.T = NAN
        liquids = mixture.prepared(with_fitted_tensions)
        curves = [compound.surface_tension for compound in liquids]
        self.correlations = self.copy_of([c for curve in curves for c in (curve.Tc, *curve.coefficients)])
        self.limits = self.copy_of(
            [T for compound in liquids for T in pure_limits(compound, mixture.manifests)]
        )
        self.own = self.zeros(self.n)

    @cython.cfunc
    @cython.nogil
    def correlated(self, i: cython.int, T: float) -> float:
        """The tension of pure liquid `i`; zero above its critical temperature."""
        c = self.correlations
        tau = 1 - T / c[5 * i]
        if tau <= 0:
            return 0.0
        return c[5 * i + 1] * exp(c[5 * i + 2] * log(tau) + tau * (c[5 * i + 3] + c[5 * i + 4] * tau))

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        """Work out what depends on T alone."""
        for i in range(self.n):
            self.own[i] = self.correlated(i, T)

    @cython.cfunc
    @cython.nogil
    def pure(self, i: cython.int) -> float:
        return self.given[i] if self.pure_given else self.own[i]

    @cython.cfunc
    @cython.nogil
    def prepare(self, T: float, x: cython.p_double) -> cython.int:
        """Move to T and set `extrapolated`. Returns the only compound present, or -1 for a mixture."""
        if T != self.T:
            self.T = T
            self.set_temperature(T)
        self.extrapolated = False
        only: cython.int = -1
        present: cython.int = 0
        for i in range(self.n):
            if x[i] > 0:
                only = i
                present += 1
                if not (self.pure_given or self.limits[2 * i] <= T <= self.limits[2 * i + 1]):
                    self.extrapolated = True
        return only if present == 1 else -1


@cython.cclass
class PredictiveModel(SurfaceTensionModel):
    """Predicts a mixture's tension from constants. Given pure values scale it by prod (given / own)^x."""

    def __init__(self, mixture: Mixture, name: str) -> None:
        super().__init__(len(mixture.compounds))
        self.mixture = mixture
        self.name = name
        self.lone_x = self.zeros(self.n)

    @cython.cfunc
    @cython.nogil
    def predict(self, T: float, x: cython.p_double) -> float:
        """The tension, or NaN. Sets `extrapolated`."""
        return NAN

    @cython.cfunc
    @cython.nogil
    def evaluate(self, T: float, P: float, x: cython.p_double, root: cython.int) -> float:
        factor = 1.0
        for i in range(self.n):
            if self.pure_given and x[i] > 0:
                self.lone_x[i] = 1.0
                own = self.predict(T, self.lone_x)
                self.lone_x[i] = 0.0
                factor *= pow(self.given[i] / own, x[i]) if own > 0 else NAN
        return factor * self.predict(T, x)

    def explain(self, T: float, P: float, x: Sequence[float], root: int) -> Explanation:
        return explain_published(self.name, self.mixture, x, not self.extrapolated)


@cython.cfunc
@cython.nogil
def butler_root(
    ln_weights: cython.p_double,
    area_per_RT: cython.p_double,
    pure: cython.p_double,
    shares: cython.p_double,
    n: cython.int,
) -> float:
    """The sigma at which `shares`, exp(ln_weights + area_per_RT (sigma - pure)), sum to one.

    The logarithm of their sum is convex and rising, so Newton's method descends safely from the least sigma
    at which one share alone is one.
    """
    sigma = INFINITY
    for i in range(n):
        sigma = min(sigma, pure[i] - ln_weights[i] / area_per_RT[i])
    for _ in range(60):
        total = slope = 0.0
        for i in range(n):
            shares[i] = exp(ln_weights[i] + area_per_RT[i] * (sigma - pure[i]))
            total += shares[i]
            slope += shares[i] * area_per_RT[i]
        excess = log(total)
        sigma -= excess * total / slope
        if abs(excess) < 1e-8:
            return sigma
    return NAN
