"""The universal quasi-chemical model."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.eos.cubic.excess.gibbs import ExcessGibbs
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import log


@cython.cclass
class UNIQUAC(ExcessGibbs):
    """gE / RT = sum_i x_i (ln v_i + 5 q_i ln(w_i / v_i) - q_i ln sum_j x_j w_j E_ji).

    v_i = r_i / sum x r and w_i = q_i / sum x q, for relative volumes r and areas q; E = exp(-tau).
    Abrams and Prausnitz 1975, doi 10.1002/aic.690210115.
    """

    r: cython.p_double
    q: cython.p_double
    v: cython.p_double
    w: cython.p_double
    per_sum: cython.p_double  # 1 / sum_j x_j w_j E_ji
    area: float

    def __init__(self, r: Sequence[float], q: Sequence[float]) -> None:
        super().__init__(len(r), 1.0)
        self.r = self.copy_of(r)
        self.q = self.copy_of(q)
        self.v = self.zeros(self.n)
        self.w = self.zeros(self.n)
        self.per_sum = self.zeros(self.n)

    @cython.cfunc
    @cython.nogil
    def mix(self, x: cython.p_double) -> cython.void:
        n = self.n
        q, v, w = self.q, self.v, self.w
        volume = dot(x, self.r, n)
        self.area = dot(x, q, n)
        for i in range(n):
            v[i] = self.r[i] / volume
            w[i] = q[i] / self.area
        for i in range(n):
            total = 0.0
            for j in range(n):
                total += x[j] * w[j] * self.E[j * n + i]
            self.per_sum[i] = 1 / total
        for k in range(n):
            neighbours = 0.0
            for i in range(n):
                neighbours += x[i] * w[i] * self.E[k * n + i] * self.per_sum[i]
            shape = v[k] / w[k]
            combinatorial = log(v[k]) + 1 - v[k] - 5 * q[k] * (log(shape) + 1 - shape)
            self.G_n[k] = combinatorial + q[k] * (1 + log(self.per_sum[k]) - neighbours)
        self.G = dot(x, self.G_n, n)

    @cython.cfunc
    @cython.nogil
    def differentiate_in_amounts(self, x: cython.p_double) -> cython.void:
        n = self.n
        E, v, w, per_sum = self.E, self.v, self.w, self.per_sum
        for k in range(n):
            for j in range(k + 1):
                residual = 1 - E[j * n + k] * per_sum[k] - E[k * n + j] * per_sum[j]
                for i in range(n):
                    residual += x[i] * w[i] * E[k * n + i] * E[j * n + i] * per_sum[i] * per_sum[i]
                combinatorial = (1 - v[k]) * (1 - v[j]) - 5 * self.area * (w[k] - v[k]) * (w[j] - v[j])
                self.G_nn[k * n + j] = self.G_nn[j * n + k] = combinatorial + self.q[k] * w[j] * residual

    @cython.cfunc
    @cython.nogil
    def differentiate_in_temperature(self, x: cython.p_double) -> cython.void:
        n = self.n
        q, w = self.q, self.w
        self.G_T = self.G_TT = 0.0
        for k in range(n):
            self.G_nT[k] = 0.0
        for i in range(n):
            slope = 0.0
            curvature = 0.0
            for j in range(n):
                slope += x[j] * w[j] * self.E_T[j * n + i] * self.per_sum[i]
                curvature += x[j] * w[j] * self.E_TT[j * n + i] * self.per_sum[i]
            self.G_T -= x[i] * q[i] * slope
            self.G_TT -= x[i] * q[i] * (curvature - slope * slope)
            self.G_nT[i] -= q[i] * slope
            for k in range(n):
                change = self.E_T[k * n + i] - self.E[k * n + i] * slope
                self.G_nT[k] -= q[k] * x[i] * w[i] * change * self.per_sum[i]
