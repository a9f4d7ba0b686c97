"""What viscosity and conductivity share: a liquid regime, a fluid regime and a smooth passage between."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.propkg.kernels.codes import FORCED_LIQUID, LIQUID
from cython.cimports.propkg.kernels.kernel import Kernel, dot
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, NAN, cbrt, exp, log, pow, sqrt, tanh
from cython.cimports.propkg.kernels.steps import smooth_step
from cython.cimports.propkg.properties.model import PropertyModel
from cython.cimports.propkg.properties.transport.fluid_terms import collision_integral
from cython.cimports.propkg.properties.transport.gas_mixtures import GasMixture

from propkg.compounds.correlations import SOFTENING
from propkg.properties.registry import build_model

_SOFTENING = cython.declare(cython.double, SOFTENING)


@cython.cfunc
@cython.nogil
def liquid_like_Tr(Tr: float, overshoot: float) -> float:
    """The reduced temperature at which a compound counts in a liquid: a dissolved gas stays liquid-like."""
    return max(Tr, 0.05) if Tr < 0.85 else 0.85 + overshoot * tanh((Tr - 0.85) / overshoot)


@cython.cfunc
@cython.nogil
def stiffness(Tr: float) -> float:
    """The compiled form of `correlations.stiffness`: how Tait's B falls with Tr."""
    return exp(_SOFTENING * (0.5 - Tr))


@cython.cclass
class TwoRegimeModel(PropertyModel):
    """ln(value) = s ln(liquid at T, P, x) + (1 - s) ln(fluid at T, density, x).

    The liquid's share s is one for a cold, dense phase. It falls smoothly to zero toward the pseudo-critical
    temperature and the pseudo-critical density, over the record "passage". It depends on the state alone, not
    on the phase's label, so the value is continuous where the phases merge. The liquid holds over the range
    of its main compounds' data, up to 250 MPa; the fluid up to 1000 K, 100 MPa and three critical densities.
    """

    def __init__(self, mixture: Any, parameters: Any) -> None:
        super().__init__(len(mixture.compounds))
        self.parameters = parameters
        self.dense_start, self.dense_end = parameters.passage.numbers("reduced_density", 2)
        self.hot_start, self.hot_end = parameters.passage.numbers("reduced_T", 2)
        self.density = build_model("density", mixture)
        self.masses = self.copy_of([compound.molar_mass for compound in mixture.compounds])
        self.gas = GasMixture(mixture.compounds)
        self.Tc = self.copy_of([compound.Tc for compound in mixture.compounds])
        self.Vc = self.copy_of([pure.Vc for pure in parameters.pures])
        self.gas_viscosities = self.copy_of([c for pure in parameters.pures for c in pure.gas_viscosity])
        self.dense = self.copy_of([c for pure in parameters.pures for c in pure.dense])
        self.dense_size = len(parameters.pures[0].dense)
        self.ranges = self.copy_of([limit for pure in parameters.pures for limit in pure.T_range])

    @cython.cfunc
    @cython.nogil
    def evaluate(self, T: float, P: float, x: cython.p_double, root: cython.int) -> float:
        V = self.density.evaluate(T, P, x, root)
        Vc = dot(x, self.Vc, self.n)
        Tc = second = 0.0
        for i in range(self.n):
            Tc += x[i] * self.Vc[i] * self.Tc[i] / Vc
            second += x[i] * self.Vc[i] * self.Tc[i] * self.Tc[i] / Vc
        self.molar_mass = dot(x, self.masses, self.n)
        self.reduced_density = Vc / V
        self.reduced_T = T / Tc
        dense = smooth_step(self.reduced_density, self.dense_start, self.dense_end)
        self.liquid_share = dense * (1.0 - smooth_step(self.reduced_T, self.hot_start, self.hot_end))
        self.extrapolated = self.is_outside(T, P, x)
        if root == FORCED_LIQUID and self.density.extrapolated:  # perhaps there is no such liquid
            self.extrapolated |= self.density.evaluate(T, P, x, LIQUID) > 1.05 * V
        if not V > 0:
            return NAN
        if self.liquid_share == 1.0:
            return exp(self.liquid(T, P, x))
        self.Tc_variance = max(second / (Tc * Tc) - 1.0, 0.0)
        self.scale = sqrt(self.molar_mass * GAS_CONSTANT * Tc) / cbrt(Vc * Vc * 6.02214076e23)
        for i in range(self.n):
            self.gas.viscosities[i] = self.gas_viscosity(i, T)
        fluid = self.fluid(T, x)
        if self.liquid_share == 0.0:
            return fluid
        return exp(self.liquid_share * self.liquid(T, P, x) + (1.0 - self.liquid_share) * log(fluid))

    @cython.cfunc
    @cython.nogil
    def liquid(self, T: float, P: float, x: cython.p_double) -> float:
        """The logarithm of the value in the liquid regime."""
        return NAN

    @cython.cfunc
    @cython.nogil
    def fluid(self, T: float, x: cython.p_double) -> float:
        """The value in the fluid regime: that of the dilute gas, and what density adds to it."""
        return NAN

    @cython.cfunc
    @cython.nogil
    def gas_viscosity(self, i: cython.int, T: float) -> float:
        Tr = T / self.Tc[i]
        return self.gas_viscosities[2 * i] * pow(Tr, self.gas_viscosities[2 * i + 1]) / collision_integral(Tr)

    @cython.cfunc
    @cython.nogil
    def dense_mean(self, k: cython.int, x: cython.p_double) -> float:
        """The mole average of the k-th of each compound's dense-fluid coefficients."""
        total = 0.0
        for i in range(self.n):
            total += x[i] * self.dense[self.dense_size * i + k]
        return total

    @cython.cfunc
    @cython.nogil
    def is_outside(self, T: float, P: float, x: cython.p_double) -> cython.bint:
        if self.liquid_share < 0.5:
            return T > 1000.0 or P > 1e8 or self.reduced_density > 3.0
        for i in range(self.n):
            matters: cython.bint = x[i] * self.masses[i] > 0.1 * self.molar_mass
            if matters and not self.ranges[2 * i] <= T <= self.ranges[2 * i + 1]:
                return True
        return P > 2.5e8

    def error_from_density(self, T: float, P: float, x: Sequence[float], root: int) -> float:
        """After `evaluate`: how far the density model's uncertainty can move ln(the fluid regime's value)."""
        if self.liquid_share == 1.0:
            return 0.0
        scratch, density = Kernel(self.n), self.reduced_density
        state = scratch.copy_of(x)
        self.density.evaluate(T, P, state, root)
        factor = 1.0 + self.density.explain(T, P, x, root).uncertainty
        value, error = self.fluid(T, state), 0.0
        for moved in (density / factor, density * factor):
            self.reduced_density = moved
            error = max(error, abs(log(self.fluid(T, state) / value)))
        self.reduced_density = density
        return error
