"""A homogeneous fluid at T, P and x: what follows from the Helmholtz energy alone."""

from __future__ import annotations

from typing import Any

import cython
from cython.cimports.propkg.eos.helmholtz import Helmholtz
from cython.cimports.propkg.kernels.codes import COMPOSITION, THERMAL
from cython.cimports.propkg.kernels.kernel import Kernel, listed
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, log

from propkg.arrays import Array


@cython.final
@cython.cclass
class Fluid(Kernel):
    """Fugacities, volume and residual properties, in SI units per mole.

    Residual properties are those beyond the ideal gas at the same T and P. Derivatives in the amounts hold T
    and P fixed, and are for one mole in total.
    """

    def __init__(self, eos: Helmholtz) -> None:
        super().__init__(eos.n)
        self.eos = eos
        self.given_x = self.zeros(eos.n)
        self.ln_phi = self.zeros(eos.n)
        self.dlnphi_dT = self.zeros(eos.n)
        self.dlnphi_dP = self.zeros(eos.n)
        self.dlnphi_dn = self.zeros(eos.n * eos.n)
        self.partial_volumes = self.zeros(eos.n)

    @cython.cfunc
    @cython.nogil
    def solve(
        self, T: float, P: float, x: cython.p_double, root: cython.int, derivatives: cython.int
    ) -> cython.void:
        """Set `V`, `covolume`, their ratio `packing` and `ln_phi`, and the derivatives asked for."""
        self.T, self.P = T, P
        self.eos.set_state(T, x)
        self.covolume = self.eos.covolume
        self.V = self.eos.find_volume(P, root)
        self.packing = self.covolume / self.V
        self.eos.set_volume(self.V)
        ln_Z = log(P * self.V / (GAS_CONSTANT * T))
        for i in range(self.n):
            self.ln_phi[i] = self.eos.F_n[i] - ln_Z
        if derivatives:
            self.differentiate(derivatives)

    @cython.cfunc
    @cython.nogil
    def differentiate(self, derivatives: cython.int) -> cython.void:
        """After `solve`: set `dV_dP` and `partial_volumes`, and the derivatives asked for."""
        self.eos.differentiate(derivatives)
        n = self.n
        T, P, V, volumes = self.T, self.P, self.V, self.partial_volumes
        RT = GAS_CONSTANT * T
        density = 1 / V
        stiffness = self.eos.F_VV + density * density  # -(dP/dV) / RT
        compliance = 1 / stiffness
        self.dV_dP = -compliance / RT
        for i in range(n):
            volumes[i] = (density - self.eos.F_nV[i]) * compliance
        if derivatives & COMPOSITION:
            for i in range(n):
                for j in range(n):
                    relaxation = volumes[i] * volumes[j] * stiffness
                    self.dlnphi_dn[i * n + j] = self.eos.F_nn[i * n + j] + 1 - relaxation
        if derivatives & THERMAL:
            per_RT, per_T, per_P = 1 / RT, 1 / T, 1 / P
            dP_dT = P * per_T - RT * self.eos.F_TV
            self.dV_dT = -dP_dT * self.dV_dP
            for i in range(n):
                self.dlnphi_dT[i] = self.eos.F_nT[i] + per_T - volumes[i] * dP_dT * per_RT
                self.dlnphi_dP[i] = volumes[i] * per_RT - per_P
            Z = P * V * per_RT
            self.residual_H = RT * (Z - 1 - T * self.eos.F_T)
            self.residual_S = GAS_CONSTANT * (log(Z) - self.eos.F - T * self.eos.F_T)
            residual_Cv = -RT * (T * self.eos.F_TT + 2 * self.eos.F_T)
            self.residual_Cp = residual_Cv + T * dP_dT * self.dV_dT - GAS_CONSTANT

    @cython.cfunc
    @cython.nogil
    def is_dense(self) -> cython.bint:
        """Whether the molecules are packed more tightly than at a pure fluid's critical point."""
        return self.covolume > self.eos.critical_packing * self.V

    def at_packing(self, T: float, packing: float, x: Array) -> tuple[Any, ...]:
        """P, the covolume and the flat matrix `F_nn`, where the covolume fills that share of the volume."""
        for i in range(self.n):
            self.given_x[i] = x[i]
        self.eos.set_state(T, self.given_x)
        V = self.eos.covolume / packing
        self.eos.set_volume(V)
        self.eos.differentiate(COMPOSITION)
        return (
            GAS_CONSTANT * T * (1 / V - self.eos.F_V),
            self.eos.covolume,
            listed(self.eos.F_nn, self.n * self.n),
        )
