"""Sprow and Prausnitz's surface phase, with UNIFAC."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.eos.activity.unifac import Unifac
from cython.cimports.propkg.kernels.kernel import copy
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, NAN, cbrt, fabs, log, pow
from cython.cimports.propkg.properties.surface_tension.bases import PureBasedModel, butler_root

from propkg.eos.activity.groups import GroupParameters, group_parameters
from propkg.mixture import Mixture
from propkg.properties.explanation import Explanation
from propkg.properties.surface_tension.explanations import explain_published, not_covered, subgroups_of


def _groups(mixture: Mixture) -> GroupParameters:
    counts = [subgroups_of(compound, "sprow-prausnitz") for compound in mixture.compounds]
    parameters = group_parameters(counts, "unifac", mixture.manifests, allow_missing=True)
    if parameters.missing:
        raise not_covered(
            "sprow-prausnitz", f"the unpublished interaction of {', '.join(parameters.missing)}"
        )
    return parameters


@cython.cclass
class SprowPrausnitz(PureBasedModel):
    """sigma = sigma_i + (R T / A_i) ln(s_i gamma_i(s) / (x_i gamma_i(x))) for every compound, in N/m.

    s is the composition of the surface, and A_i = N_A^(1/3) V_i^(2/3) the molar area of the saturated pure
    liquid (Sprow and Prausnitz 1966, Trans. Faraday Soc. 62, 1097). gamma is original UNIFAC's in both
    phases, as in Parhizgar and others 2012 (doi 10.1021/ie2016416). For liquids far below their Tc.
    """

    activity: Unifac
    densities: cython.p_double
    area_per_RT: cython.p_double
    tensions: cython.p_double
    ln_activities: cython.p_double
    ln_weights: cython.p_double
    surface: cython.p_double
    shares: cython.p_double

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture)
        self.activity = Unifac(mixture.prepared(_groups))
        molar = []
        for compound in mixture.compounds:
            curve = compound.liquid_density
            molar += [curve.Tc, *[c / compound.molar_mass for c in curve.coefficients]]
        self.densities = self.copy_of(molar)
        self.area_per_RT = self.zeros(self.n)
        self.tensions = self.zeros(self.n)
        self.ln_activities = self.zeros(self.n)
        self.ln_weights = self.zeros(self.n)
        self.surface = self.zeros(self.n)
        self.shares = self.zeros(self.n)

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        PureBasedModel.set_temperature(self, T)
        c = self.densities
        for i in range(self.n):
            k = 6 * i
            tau = max(1 - T / c[k], 0.0)
            density = c[k + 1] + c[k + 2] * pow(tau, 0.35)
            density += tau * (c[k + 3] + tau * (c[k + 4] + tau * tau * c[k + 5]))
            self.area_per_RT[i] = cbrt(6.02214076e23 / (density * density)) / (GAS_CONSTANT * T)

    @cython.cfunc
    @cython.nogil
    def evaluate(self, T: float, P: float, x: cython.p_double, root: cython.int) -> float:
        only = self.prepare(T, x)
        if only >= 0:
            return self.pure(only)
        self.activity.evaluate(T, x, self.ln_activities)
        for i in range(self.n):
            self.ln_activities[i] += log(x[i])
            self.tensions[i] = self.pure(i)
        # Two starts, since UNIFAC may allow two surfaces: the one of lower tension is the stable one.
        copy(x, self.surface, self.n)
        like_bulk = self.substitute(T)
        butler_root(self.ln_activities, self.area_per_RT, self.tensions, self.surface, self.n)
        sigma = min(like_bulk, self.substitute(T))
        return sigma if sigma >= 0 else NAN

    @cython.cfunc
    @cython.nogil
    def substitute(self, T: float) -> float:
        """Substitute from `surface` to equilibrium. The error of sigma is the square of that of s."""
        step = 1.0
        for iteration in range(5000):
            self.activity.evaluate(T, self.surface, self.ln_weights)
            for i in range(self.n):
                self.ln_weights[i] = self.ln_activities[i] - self.ln_weights[i]
            sigma = butler_root(self.ln_weights, self.area_per_RT, self.tensions, self.shares, self.n)
            if iteration == 30:  # strong attraction between unlike groups makes full steps oscillate
                step = 0.3
            change = 0.0
            for i in range(self.n):
                change += fabs(self.shares[i] - self.surface[i])
                self.surface[i] += step * (self.shares[i] - self.surface[i])
            if not change > 1e-7:
                return sigma
        return NAN

    def explain(self, T: float, P: float, x: Sequence[float], root: int) -> Explanation:
        return explain_published("sprow-prausnitz", self.mixture, x, not self.extrapolated)
