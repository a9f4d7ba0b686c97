"""The default viscosity model."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import exp, log1p, tanh
from cython.cimports.propkg.kernels.steps import smooth_step
from cython.cimports.propkg.properties.transport.fluid_terms import DenseViscosity
from cython.cimports.propkg.properties.transport.regimes import TwoRegimeModel, liquid_like_Tr, stiffness

from propkg.compounds.correlations import VISCOSITY_RISE
from propkg.mixture import Mixture
from propkg.properties.explanation import Explanation
from propkg.properties.transport.parameters import viscosity_parameters
from propkg.properties.transport.trust import explain_transport

_BY_SQUEEZE = cython.declare(cython.double, VISCOSITY_RISE[0])
_BY_P = cython.declare(cython.double, VISCOSITY_RISE[1])
_BY_THICKNESS = cython.declare(cython.double, VISCOSITY_RISE[2])


@cython.cfunc
@cython.nogil
def _short_of_glass(ln_viscosity: float) -> float:
    """Level off toward 1e12 Pa s, where a liquid has become a glass."""
    return ln_viscosity if ln_viscosity < 20.0 else 20.0 + 7.6 * tanh((ln_viscosity - 20.0) / 7.6)


@cython.final
@cython.cclass
class Viscosity(TwoRegimeModel):
    """Viscosity, Pa s.

    Liquid: ln eta = sum w_i ln eta_i(T, P) + sum_i<j w_i w_j G_ij, with w_i in proportion to x_i Vc_i^p, each
    compound's `LiquidViscosity`, and G_ij = g0 + g1 ((300 K / T)^3 - 1) + g2 (w_i - w_j).
    Fluid: the dilute gas of Chung, Lee and Starling 1984 (doi 10.1021/i100013a002), mixed by Wilke's rule
    (by Herning and Zipperer's in a phase beyond its pseudo-critical density), plus
    sqrt(M R Tc) / (Vc^2 N_A)^(1/3) times the terms of `DenseViscosity`.
    `TwoRegimeModel` joins the two, and gives their ranges.
    """

    curves: cython.p_double
    curve_Tc: cython.p_double
    sizes: cython.p_double
    weights: cython.p_double
    interactions: cython.p_double
    shape: DenseViscosity
    overshoot: float

    def __init__(self, mixture: Mixture) -> None:
        parameters = mixture.prepared(viscosity_parameters)
        super().__init__(mixture, parameters)
        self.curves = self.copy_of([c for pure in parameters.pures for c in pure.liquid.coefficients])
        self.curve_Tc = self.copy_of([pure.liquid.Tc for pure in parameters.pures])
        self.sizes = self.copy_of([pure.Vc**parameters.rule.size_power for pure in parameters.pures])
        self.weights = self.zeros(self.n)
        self.interactions = self.copy_of([g for pair in parameters.pairs for g in pair.interaction])
        self.shape = DenseViscosity(parameters.constants)
        self.overshoot = parameters.rule.overshoot

    @cython.cfunc
    @cython.nogil
    def pure_liquid(self, i: cython.int, T: float, P: float) -> float:
        """ln eta: the compiled form of `LiquidViscosity`, whose stored coefficients fix these numbers."""
        k = 7 * i
        Tr = liquid_like_Tr(T / self.curve_Tc[i], self.overshoot)
        u = 0.4 / Tr
        cube = u * u * u
        level = self.curves[k] + self.curves[k + 1] * Tr + self.curves[k + 2] * u
        level = _short_of_glass(level + cube * (self.curves[k + 3] + self.curves[k + 4] * cube))
        squeeze = log1p(P / (self.curves[k + 6] * stiffness(Tr)))
        rise = _BY_SQUEEZE * squeeze + (_BY_P + _BY_THICKNESS * log1p(exp(level) / 1e-3)) * P / 1e8
        return level + self.curves[k + 5] * rise

    @cython.cfunc
    @cython.nogil
    def liquid(self, T: float, P: float, x: cython.p_double) -> float:
        size = dot(x, self.sizes, self.n)
        total = 0.0
        for i in range(self.n):
            self.weights[i] = x[i] * self.sizes[i] / size
            if x[i] != 0:
                total += self.weights[i] * self.pure_liquid(i, T, P)
        cold = 300.0 / max(T, 150.0)
        cold = cold * cold * cold - 1.0
        k = 0
        for i in range(self.n):
            for j in range(i + 1, self.n):
                excess = self.interactions[k] + self.interactions[k + 1] * cold
                excess += self.interactions[k + 2] * (self.weights[i] - self.weights[j])
                total += self.weights[i] * self.weights[j] * excess
                k += 3
        return _short_of_glass(total)

    @cython.cfunc
    @cython.nogil
    def fluid(self, T: float, x: cython.p_double) -> float:
        first, second, third = self.shape.terms(self.reduced_density, self.reduced_T)
        dense = first * self.dense_mean(0, x) + second * self.dense_mean(1, x)
        dense += third * self.dense_mean(2, x)
        # Users' fits to liquids rich in a gas rest on the plain mean, so a dense phase keeps it.
        dilute = self.gas.viscosity(x)
        handed_over = smooth_step(self.reduced_density, 0.5 * self.dense_start, self.dense_start)
        dilute += handed_over * (self.gas.mean_viscosity(x) - dilute)
        return dilute + self.scale * dense

    def explain(self, T: float, P: float, x: Sequence[float], root: int) -> Explanation:
        return explain_transport(self, T, P, x, root)
