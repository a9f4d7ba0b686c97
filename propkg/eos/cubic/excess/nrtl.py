"""The non-random two-liquid model."""

from __future__ import annotations

import cython
from cython.cimports.propkg.eos.cubic.excess.gibbs import ExcessGibbs
from cython.cimports.propkg.eos.cubic.places import NONRANDOMNESS, TAU12, TAU21


@cython.cclass
class NRTL(ExcessGibbs):
    """gE / RT = sum_i x_i e_i, with e_i = sum_j x_j E_ji tau_ji / sum_j x_j E_ji and E = exp(-alpha tau).

    Renon and Prausnitz 1968, doi 10.1002/aic.690140124.
    """

    # The compounds that have any tau. The others' e is zero, and in a large mixture they are the most.
    count: cython.int
    active: cython.p_int
    e: cython.p_double
    e_n: cython.p_double  # [i][k] = d e_i / d n_k
    per_sum: cython.p_double  # 1 / sum_j x_j E_ji

    def __init__(self, n: int) -> None:
        super().__init__(n, 0.0)
        self.e = self.zeros(self.n)
        self.e_n = self.zeros(self.n * self.n)
        self.per_sum = self.zeros(self.n)
        self.count, self.active = 0, self.integers([0] * self.n)

    @cython.cfunc
    @cython.nogil
    def set_pair(self, i: cython.int, j: cython.int, values: cython.p_double) -> cython.void:
        ExcessGibbs.set_pair(self, i, j, values)
        self.sharpness[i * self.n + j] = self.sharpness[j * self.n + i] = values[NONRANDOMNESS]
        for place in range(TAU12, TAU12 + 3):
            if values[place] != 0:
                self.activate(j)
            if values[place + TAU21 - TAU12] != 0:
                self.activate(i)

    @cython.cfunc
    @cython.nogil
    def activate(self, i: cython.int) -> cython.void:
        for m in range(self.count):
            if self.active[m] == i:
                return
        self.active[self.count] = i
        self.count += 1

    @cython.cfunc
    @cython.nogil
    def mix(self, x: cython.p_double) -> cython.void:
        n, G = self.n, 0.0
        E, tau, e_n, G_n = self.E, self.tau.value, self.e_n, self.G_n
        for k in range(n):
            G_n[k] = 0.0
        for m in range(self.count):
            i = self.active[m]
            weights = energy = 0.0
            for j in range(n):
                weights += x[j] * E[j * n + i]
                energy += x[j] * E[j * n + i] * tau[j * n + i]
            own, per_sum = x[i], 1 / weights
            e = energy * per_sum
            self.e[i], self.per_sum[i] = e, per_sum
            G += own * e
            G_n[i] += e
            for k in range(n):
                slope = E[k * n + i] * (tau[k * n + i] - e) * per_sum
                e_n[i * n + k] = slope
                G_n[k] += own * slope
        self.G = G

    @cython.cfunc
    @cython.nogil
    def differentiate_in_amounts(self, x: cython.p_double) -> cython.void:
        n = self.n
        E, e_n, G_nn = self.E, self.e_n, self.G_nn
        for kj in range(n * n):
            G_nn[kj] = e_n[kj]
        for m in range(self.count):
            i = self.active[m]
            share = x[i] * self.per_sum[i]
            for k in range(n):
                weight = share * E[k * n + i]
                for j in range(n):
                    G_nn[k * n + j] -= weight * e_n[i * n + j]
        for k in range(n):
            for j in range(k + 1):
                G_nn[k * n + j] = G_nn[j * n + k] = G_nn[k * n + j] + G_nn[j * n + k]

    @cython.cfunc
    @cython.nogil
    def differentiate_in_temperature(self, x: cython.p_double) -> cython.void:
        n = self.n
        E, E_T, E_TT = self.E, self.E_T, self.E_TT
        tau, tau_T, tau_TT = self.tau.value, self.tau.value_T, self.tau.value_TT
        G_T = G_TT = 0.0
        for k in range(n):
            self.G_nT[k] = 0.0
        for m in range(self.count):
            i = self.active[m]
            e, per_sum = self.e[i], self.per_sum[i]
            share = x[i] * per_sum
            weights_T = e_T = e_TT = 0.0
            for j in range(n):
                ji = j * n + i
                gap = tau[ji] - e
                change = E_T[ji] * gap + E[ji] * tau_T[ji]
                weights_T += x[j] * E_T[ji]
                e_T += x[j] * change
                e_TT += x[j] * (E_TT[ji] * gap + 2 * E_T[ji] * tau_T[ji] + E[ji] * tau_TT[ji])
                self.G_nT[j] += share * change
            e_T *= per_sum
            G_T += x[i] * e_T
            G_TT += share * (e_TT - 2 * e_T * weights_T)
            self.G_nT[i] += e_T
            for k in range(n):
                self.G_nT[k] -= share * (E[k * n + i] * e_T + self.e_n[i * n + k] * weights_T)
        self.G_T, self.G_TT = G_T, G_TT
