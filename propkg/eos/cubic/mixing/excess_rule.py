"""Mixing rules that put an excess Gibbs energy into the attraction, at infinite pressure."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.eos.cubic.alpha import Attraction
from cython.cimports.propkg.eos.cubic.excess.gibbs import ExcessGibbs
from cython.cimports.propkg.eos.cubic.mixing.van_der_waals import VanDerWaals
from cython.cimports.propkg.kernels.codes import COMPOSITION, THERMAL


@cython.cclass
class VanDerWaalsWithExcess(VanDerWaals):
    """a / b = (a / b of the quadratic rule) - gE / factor, with the family's infinite-pressure factor.

    Pairs without excess parameters mix exactly as in the quadratic rule, so one rule serves gases,
    hydrocarbons and polar liquids. The reference is that of Twu and Coon 1996, AIChE J. 42, 3212.
    """

    excess = cython.declare(ExcessGibbs, visibility="readonly")
    weight: float

    def __init__(
        self, pure: Attraction, covolumes: Sequence[float], excess: ExcessGibbs, factor: float
    ) -> None:
        super().__init__(pure, covolumes)
        self.excess = excess
        self.weight = -1 / factor

    @cython.cfunc
    @cython.nogil
    def set_pair(self, i: cython.int, j: cython.int, values: cython.p_double) -> cython.void:
        VanDerWaals.set_pair(self, i, j, values)
        self.excess.set_pair(i, j, values)

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        VanDerWaals.set_temperature(self, T)
        self.excess.set_temperature(T)

    @cython.cfunc
    @cython.nogil
    def mix(self, x: cython.p_double) -> cython.void:
        VanDerWaals.mix(self, x)
        self.excess.mix(x)
        self.A += self.weight * self.B * self.excess.G
        for i in range(self.n):
            self.A_n[i] += self.weight * (self.B_n[i] * self.excess.G + self.B * self.excess.G_n[i])

    @cython.cfunc
    @cython.nogil
    def differentiate(self, x: cython.p_double, derivatives: cython.int) -> cython.void:
        VanDerWaals.differentiate(self, x, derivatives)
        n = self.n
        B, B_n, G_n = self.B, self.B_n, self.excess.G_n
        if derivatives & COMPOSITION:
            self.excess.differentiate_in_amounts(x)
            for i in range(n):
                for j in range(n):
                    ij = i * n + j
                    outer = self.B_nn[ij] * self.excess.G + B * self.excess.G_nn[ij]
                    self.A_nn[ij] += self.weight * (outer + B_n[i] * G_n[j] + B_n[j] * G_n[i])
        if derivatives & THERMAL:
            self.excess.differentiate_in_temperature(x)
            self.A_T += self.weight * B * self.excess.G_T
            self.A_TT += self.weight * B * self.excess.G_TT
            for i in range(n):
                self.A_nT[i] += self.weight * (B_n[i] * self.excess.G_T + B * self.excess.G_nT[i])


@cython.cclass
class HuronVidal(VanDerWaalsWithExcess):
    """a / b = sum x_i a_i / b_i - gE / factor, and b = sum x_i b_i.

    Its first term is the quadratic rule with a_ij = (a_i b_j / b_i + a_j b_i / b_j) / 2.
    Huron and Vidal 1979, doi 10.1016/0378-3812(79)80001-1.
    """

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        self.pure.set_temperature(T)
        self.excess.set_temperature(T)
        n = self.n
        s, s_T, s_TT = self.pure.s, self.pure.s_T, self.pure.s_TT
        for i in range(n):
            for j in range(n):
                ratio = self.covolumes[j * n + j] / self.covolumes[i * n + i]
                self.attractions.value[i * n + j] = 0.5 * (s[i] * s[i] * ratio + s[j] * s[j] / ratio)
                self.attractions.value_T[i * n + j] = s[i] * s_T[i] * ratio + s[j] * s_T[j] / ratio
                curvature_i = s_T[i] * s_T[i] + s[i] * s_TT[i]
                curvature_j = s_T[j] * s_T[j] + s[j] * s_TT[j]
                self.attractions.value_TT[i * n + j] = curvature_i * ratio + curvature_j / ratio
