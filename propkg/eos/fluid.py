"""A homogeneous fluid at T, P and x: what follows from the Helmholtz energy alone."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import cython
from cython.cimports.propkg.eos.helmholtz import Helmholtz
from cython.cimports.propkg.eos.reference.excess_volume import ExcessVolume
from cython.cimports.propkg.eos.volume_term import VolumeTerm
from cython.cimports.propkg.kernels.codes import COMPOSITION, LIQUID, THERMAL
from cython.cimports.propkg.kernels.kernel import Kernel, dot, listed
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, NAN, isnan

from propkg.arrays import Array


@cython.final
@cython.cclass
class Fluid(Kernel):
    """Fugacities, volume and residual properties, in SI units per mole.

    Residual properties are those beyond the ideal gas at the same T and P. Derivatives in the amounts hold T
    and P fixed, and are for one mole in total. The Helmholtz energy is read at `own_V`; `V` also has the
    pairs' `excess_volume` and the compounds' `translation`, where there are such.
    """

    def __init__(
        self, eos: Helmholtz, excess_volume: ExcessVolume | None = None, translation: VolumeTerm | None = None
    ) -> None:
        super().__init__(eos.n)
        self.eos, self.excess_volume, self.translation = eos, excess_volume, translation
        self.given_x = self.zeros(eos.n)
        self.ln_phi = self.zeros(eos.n)
        self.dlnphi_dT = self.zeros(eos.n)
        self.dlnphi_dP = self.zeros(eos.n)
        self.dlnphi_dn = self.zeros(eos.n * eos.n)
        self.partial_volumes = self.zeros(eos.n)

    def take_pair(self, i: int, j: int, values: Sequence[float]) -> None:
        self.set_pair(i, j, self.copy_of(values))

    @cython.cfunc
    @cython.nogil
    def set_pair(self, i: cython.int, j: cython.int, values: cython.p_double) -> cython.void:
        """Take the pair's parameters, laid out by `cubic.places`."""
        self.eos.set_pair(i, j, values)
        if self.excess_volume is not None:
            self.excess_volume.set_pair(i, j, values)

    @cython.cfunc
    @cython.nogil
    def solve(
        self, T: float, P: float, x: cython.p_double, root: cython.int, derivatives: cython.int
    ) -> cython.void:
        """Set `V`, `covolume`, `packing` (covolume / `own_V`) and `ln_phi`, and the derivatives asked for."""
        self.solve_near(T, P, x, root, derivatives, NAN)

    @cython.cfunc
    @cython.nogil
    def solve_near(
        self, T: float, P: float, x: cython.p_double, root: cython.int, derivatives: cython.int, near: float
    ) -> cython.void:
        """As `solve`, and sooner if the packing is close to `near`."""
        self.find_root(T, P, x, root, near)
        self.eos.set_volume(self.V, P * self.V / (GAS_CONSTANT * T))
        for i in range(self.n):
            self.ln_phi[i] = self.eos.F_n[i]
        if self.has_excess_volume():
            self.add_values(self.excess_volume)
        if self.translation is not None:
            self.add_values(self.translation)
        if derivatives:
            self.differentiate(derivatives)

    @cython.cfunc
    @cython.nogil
    def solve_volume(self, T: float, P: float, x: cython.p_double, root: cython.int) -> cython.void:
        """As `solve`, but with no `ln_phi`, and nothing to `differentiate`."""
        self.find_root(T, P, x, root, NAN)
        if self.has_excess_volume():
            self.V += self.excess_volume.volume(T, P, x)  # type: ignore[union-attr]
        if self.translation is not None:
            self.V += self.translation.volume(T, P, x)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def find_root(self, T: float, P: float, x: cython.p_double, root: cython.int, near: float) -> cython.void:
        self.T, self.P, self.x = T, P, x
        self.eos.set_state(T, x)
        self.covolume = self.eos.covolume
        self.V = self.own_V = self.eos.find_volume(P, root, near)
        self.packing = self.covolume / self.V

    @cython.cfunc
    @cython.nogil
    def differentiate(self, derivatives: cython.int) -> cython.void:
        """After `solve`: set `dV_dP` and `partial_volumes`, and the derivatives asked for."""
        self.eos.differentiate(derivatives)
        n = self.n
        T, P, V, volumes = self.T, self.P, self.own_V, self.partial_volumes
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
            self.own_by_T, self.own_by_P = self.dV_dT * density, self.dV_dP * density
            for i in range(n):
                self.dlnphi_dT[i] = self.eos.F_nT[i] + per_T - volumes[i] * dP_dT * per_RT
                self.dlnphi_dP[i] = volumes[i] * per_RT - per_P
            Z = P * V * per_RT
            self.residual_H = RT * (Z - 1 - T * self.eos.F_T)
            self.residual_S = -GAS_CONSTANT * (self.eos.F + T * self.eos.F_T)
            residual_Cv = -RT * (T * self.eos.F_TT + 2 * self.eos.F_T)
            self.residual_Cp = residual_Cv + T * dP_dT * self.dV_dT - GAS_CONSTANT
        if self.has_excess_volume():
            self.add_derivatives(self.excess_volume, derivatives)
        if self.translation is not None:
            self.add_derivatives(self.translation, derivatives)

    @cython.cfunc
    @cython.nogil
    def has_excess_volume(self) -> cython.bint:
        return self.excess_volume is not None and self.excess_volume.is_needed

    @cython.cfunc
    @cython.nogil
    def add_values(self, term: VolumeTerm) -> cython.void:
        term.evaluate(self.T, self.P, self.x)
        self.V += term.V
        per_RT = 1 / (GAS_CONSTANT * self.T)
        for i in range(self.n):
            self.ln_phi[i] += term.G_n[i] * per_RT

    @cython.cfunc
    @cython.nogil
    def add_derivatives(self, term: VolumeTerm, derivatives: cython.int) -> cython.void:
        n, T = self.n, self.T
        term.differentiate(T, self.P, self.x, derivatives)
        per_RT = 1 / (GAS_CONSTANT * T)
        self.dV_dP += term.V_P
        for i in range(n):
            self.partial_volumes[i] += term.V_n[i]
        if derivatives & COMPOSITION:
            for ij in range(n * n):
                self.dlnphi_dn[ij] += term.G_nn[ij] * per_RT
        if derivatives & THERMAL:
            entropy = -dot(self.x, term.G_nT, n)
            self.dV_dT += term.V_T
            self.residual_H += dot(self.x, term.G_n, n) + T * entropy
            self.residual_S += entropy
            self.residual_Cp -= T * term.G_TT
            for i in range(n):
                self.dlnphi_dT[i] += (term.G_nT[i] - term.G_n[i] / T) * per_RT
                self.dlnphi_dP[i] += term.V_n[i] * per_RT

    @cython.cfunc
    @cython.nogil
    def packing_slope(self, i: cython.int) -> float:
        """After `differentiate`: d ln packing / d n_i. `own_by_T` and `own_by_P` are of ln `own_V`."""
        density = 1 / self.own_V
        own_partial_volume = (density - self.eos.F_nV[i]) / (self.eos.F_VV + density * density)
        return self.eos.partial_covolumes[i] / self.covolume - own_partial_volume * density

    @cython.cfunc
    @cython.nogil
    def is_dense(self) -> cython.bint:
        """Whether the molecules are packed more tightly than at a pure fluid's critical point."""
        return self.covolume > self.eos.critical_packing * self.own_V

    def at_packing(self, T: float, packing: float, x: Array, held_P: float = NAN) -> tuple[Any, ...]:
        """P, the covolume, and the flat `F_nn` at constant own volume.

        The excess volume adds its Gibbs energy at `held_P`, or else at P. At that one pressure, such a term
        of the amounts alone gives the true limits of stability.
        """
        n, eos = self.n, self.eos
        for i in range(n):
            self.given_x[i] = x[i]
        eos.set_state(T, self.given_x)
        V = eos.covolume / packing
        eos.set_volume(V, 1.0)
        eos.differentiate(COMPOSITION)
        P = GAS_CONSTANT * T * (1 / V - eos.F_V)
        if self.has_excess_volume():
            excess: VolumeTerm = self.excess_volume
            held_P = P if isnan(held_P) else held_P
            excess.evaluate(T, held_P, self.given_x)
            excess.differentiate(T, held_P, self.given_x, COMPOSITION)
            for ij in range(n * n):
                eos.F_nn[ij] += excess.G_nn[ij] / (GAS_CONSTANT * T)
        return P, eos.covolume, listed(eos.F_nn, n * n)

    def liquid_volumes(
        self, temperatures: Array, pressures: Array, x: Sequence[float]
    ) -> list[tuple[float, float]]:
        """V and the packing of the densest root at each state."""
        fractions, found = self.copy_of(x), []
        for T, P in zip(temperatures.tolist(), pressures.tolist(), strict=True):
            self.solve_volume(T, P, fractions, LIQUID)
            found.append((self.V, self.packing))
        return found
