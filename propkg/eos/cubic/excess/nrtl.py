"""The non-random two-liquid model."""

from __future__ import annotations

import cython
from cython.cimports.propkg.eos.cubic.excess.gibbs import ExcessGibbs
from cython.cimports.propkg.eos.cubic.places import NONRANDOMNESS


@cython.cclass
class NRTL(ExcessGibbs):
    """gE / RT = sum_i x_i e_i, with e_i = sum_j x_j E_ji tau_ji / sum_j x_j E_ji and E = exp(-alpha tau).

    Renon and Prausnitz 1968, doi 10.1002/aic.690140124.
    """

    e: cython.p_double
    e_n: cython.p_double  # [i][k] = d e_i / d n_k
    is_ideal: cython.p_int  # compounds with no tau at all, whose e is zero: most of a large mixture
    per_sum: cython.p_double  # 1 / sum_j x_j E_ji

    def __init__(self, n: int) -> None:
        super().__init__(n, 0.0)
        self.e = self.zeros(self.n)
        self.e_n = self.zeros(self.n * self.n)
        self.per_sum = self.zeros(self.n)
        self.is_ideal = self.integers([1] * self.n)

    @cython.cfunc
    @cython.nogil
    def set_pair(self, i: cython.int, j: cython.int, values: cython.p_double) -> cython.void:
        ExcessGibbs.set_pair(self, i, j, values)
        self.sharpness[i * self.n + j] = self.sharpness[j * self.n + i] = values[NONRANDOMNESS]

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        ExcessGibbs.set_temperature(self, T)
        n = self.n
        for i in range(n):  # here, since a fit changes the coefficients in place
            self.is_ideal[i] = True
            for j in range(n):
                ji = j * n + i
                if self.tau.value[ji] != 0 or self.tau.value_T[ji] != 0 or self.tau.value_TT[ji] != 0:
                    self.is_ideal[i] = False
                self.e_n[i * n + j] = 0.0

    @cython.cfunc
    @cython.nogil
    def mix(self, x: cython.p_double) -> cython.void:
        n = self.n
        E, tau = self.E, self.tau.value
        self.G = 0.0
        for i in range(n):
            if self.is_ideal[i]:
                self.G_n[i] = 0.0
                continue
            weights = 0.0
            energy = 0.0
            for j in range(n):
                weights += x[j] * E[j * n + i]
                energy += x[j] * E[j * n + i] * tau[j * n + i]
            self.per_sum[i] = 1 / weights
            self.e[i] = self.G_n[i] = energy * self.per_sum[i]
            self.G += x[i] * self.e[i]
        for i in range(n):
            for k in range(0 if self.is_ideal[i] else n):
                self.e_n[i * n + k] = E[k * n + i] * (tau[k * n + i] - self.e[i]) * self.per_sum[i]
                self.G_n[k] += x[i] * self.e_n[i * n + k]

    @cython.cfunc
    @cython.nogil
    def differentiate_in_amounts(self, x: cython.p_double) -> cython.void:
        n = self.n
        E, e_n, G_nn = self.E, self.e_n, self.G_nn
        for k in range(n):
            for j in range(n):
                G_nn[k * n + j] = e_n[k * n + j]
            for i in range(n):
                if self.is_ideal[i]:
                    continue
                weight = x[i] * E[k * n + i] * self.per_sum[i]
                for j in range(n):
                    G_nn[k * n + j] -= weight * e_n[i * n + j]
        for k in range(n):
            for j in range(k + 1):
                G_nn[k * n + j] += G_nn[j * n + k]
                G_nn[j * n + k] = G_nn[k * n + j]

    @cython.cfunc
    @cython.nogil
    def differentiate_in_temperature(self, x: cython.p_double) -> cython.void:
        n = self.n
        E, E_T, E_TT = self.E, self.E_T, self.E_TT
        tau, tau_T, tau_TT = self.tau.value, self.tau.value_T, self.tau.value_TT
        self.G_T = self.G_TT = 0.0
        for k in range(n):
            self.G_nT[k] = 0.0
        for i in range(n):
            if self.is_ideal[i]:
                continue
            weights_T = 0.0
            e_T = 0.0
            e_TT = 0.0
            for j in range(n):
                ji = j * n + i
                gap = tau[ji] - self.e[i]
                weights_T += x[j] * E_T[ji]
                e_T += x[j] * (E_T[ji] * gap + E[ji] * tau_T[ji])
                e_TT += x[j] * (E_TT[ji] * gap + 2 * E_T[ji] * tau_T[ji] + E[ji] * tau_TT[ji])
            e_T *= self.per_sum[i]
            self.G_T += x[i] * e_T
            self.G_TT += x[i] * (e_TT - 2 * e_T * weights_T) * self.per_sum[i]
            self.G_nT[i] += e_T
            for k in range(n):
                ki = k * n + i
                change = E_T[ki] * (tau[ki] - self.e[i]) + E[ki] * (tau_T[ki] - e_T)
                self.G_nT[k] += x[i] * (change - self.e_n[i * n + k] * weights_T) * self.per_sum[i]
