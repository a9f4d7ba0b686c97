"""Calculators of a phase's properties from the equation of state. The mode is the phase's root."""

from __future__ import annotations

import cython
from cython.cimports.propkg.calculation.calculator import Calculator, is_state
from cython.cimports.propkg.eos.fluid import Fluid
from cython.cimports.propkg.eos.ideal_gas import IdealGas
from cython.cimports.propkg.kernels.codes import (
    BAD_INPUT,
    COMPOSITION,
    EXTRAPOLATED,
    NO_VALUE,
    SOLVED,
    THERMAL,
    VALUES,
)
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, isfinite, sqrt
from cython.cimports.propkg.properties.model import VolumeModel

from propkg.fluids import build_fluid, build_ideal_gas
from propkg.mixture import Mixture
from propkg.properties.registry import build_model


@cython.cclass
class FluidCalculator(Calculator):
    fluid: Fluid
    derivatives: cython.int

    def __init__(self, mixture: Mixture, values: int, derivatives: int) -> None:
        super().__init__(len(mixture.compounds), len(mixture.compounds), values)
        self.fluid = build_fluid(mixture)
        self.derivatives = derivatives

    @cython.cfunc
    @cython.nogil
    def calculate(self, a: float, b: float, mode: cython.int) -> cython.int:
        if not is_state(a, b):
            return BAD_INPUT
        self.fluid.solve(a, b, self.x, mode, self.derivatives)
        status = self.write(a, b, mode)
        for i in range(1, self.size):
            if not isfinite(self.out[i]):
                return NO_VALUE
        return status

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.int:
        return NO_VALUE


@cython.cclass
class Fugacity(FluidCalculator):
    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, len(mixture.compounds), VALUES)

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.int:
        for i in range(self.n):
            self.out[1 + i] = self.fluid.ln_phi[i]
        return SOLVED


@cython.cclass
class Residual(FluidCalculator):
    def __init__(self, mixture: Mixture) -> None:
        n = len(mixture.compounds)
        super().__init__(mixture, 2 + 2 * n + n * n, THERMAL + COMPOSITION)

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.int:
        n = self.n
        self.out[1], self.out[2] = self.fluid.residual_H, self.fluid.residual_S
        for i in range(n):
            self.out[3 + i] = self.fluid.dlnphi_dT[i]
            self.out[3 + n + i] = self.fluid.dlnphi_dP[i]
        for ij in range(n * n):
            self.out[3 + 2 * n + ij] = self.fluid.dlnphi_dn[ij]
        return SOLVED


@cython.cclass
class Caloric(FluidCalculator):
    ideal_gas: IdealGas

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, 8 + 2 * len(mixture.compounds), THERMAL)
        self.ideal_gas = build_ideal_gas(mixture)

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.int:
        n, out, x = self.n, self.out, self.x
        self.ideal_gas.set_temperature(T)
        Cp = self.fluid.residual_Cp + dot(x, self.ideal_gas.Cp, n)
        dH_dP = self.fluid.V - T * self.fluid.dV_dT
        out[1] = self.fluid.residual_H + dot(x, self.ideal_gas.H, n)
        out[2] = self.fluid.residual_S + self.ideal_gas.mixture_entropy(P, x)
        out[3], out[4], out[5] = Cp, Cp, dH_dP
        out[6], out[7], out[8] = Cp / T, -self.fluid.dV_dT, -dH_dP / Cp
        for i in range(n):
            residual_H = -GAS_CONSTANT * T * T * self.fluid.dlnphi_dT[i]
            residual_S = residual_H / T - GAS_CONSTANT * self.fluid.ln_phi[i]
            out[9 + i] = self.ideal_gas.H[i] + residual_H
            out[9 + n + i] = self.ideal_gas.entropy_in_mixture(i, P, x[i]) + residual_S
        return SOLVED


@cython.cclass
class Acoustic(FluidCalculator):
    """Cv = Cp + T (dV/dT)^2 / (dV/dP), and w^2 = -(Cp / Cv) V^2 / (M dV/dP).

    A cubic equation's liquid is far too compressible, so V is the density model's. Near a critical point Cp
    and that term both diverge, and only the equation of state's own term cancels Cp: Cv passes over to it,
    smoothly, as the packing falls from 0.75 to 0.55.
    """

    ideal_gas: IdealGas
    volume: VolumeModel
    molar_masses: cython.p_double

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, 2, THERMAL)
        self.ideal_gas = build_ideal_gas(mixture)
        self.volume = build_model("density", mixture)
        self.molar_masses = self.copy_of([compound.molar_mass for compound in mixture.compounds])

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.int:
        self.ideal_gas.set_temperature(T)
        Cp = self.fluid.residual_Cp + dot(self.x, self.ideal_gas.Cp, self.n)
        V = self.volume.differentiate(T, P, self.x, root)
        own = T * self.fluid.dV_dT * self.fluid.dV_dT / self.fluid.dV_dP
        measured = T * self.volume.dV_dT * self.volume.dV_dT / self.volume.dV_dP
        ramp = min(max((self.fluid.packing - 0.55) / 0.2, 0.0), 1.0)
        Cv = Cp + own + ramp * ramp * (3 - 2 * ramp) * (measured - own)
        self.out[1] = Cv
        self.out[2] = V * sqrt(-Cp / (Cv * self.volume.dV_dP * dot(self.x, self.molar_masses, self.n)))
        return EXTRAPOLATED if self.volume.extrapolated else SOLVED
