"""The quadratic mixing rule, which the other rules extend."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.eos.cubic.alpha import Attraction
from cython.cimports.propkg.eos.cubic.pair_matrix import PairMatrix
from cython.cimports.propkg.eos.cubic.places import K, L
from cython.cimports.propkg.kernels.codes import COMPOSITION, THERMAL
from cython.cimports.propkg.kernels.kernel import Kernel


@cython.cclass
class VanDerWaals(Kernel):
    """a = sum x_i x_j sqrt(a_i a_j) (1 - k_ij) and b = sum x_i x_j b_ij.

    Like every rule it gives A = n^2 a / RT and B = n b, in m3 for one mole, with their derivatives.
    `attractions` holds 1 - k_ij, and `covolumes` b_ij. A pair's parameters are zero until they are set.
    """

    def __init__(self, pure: Attraction, covolumes: Sequence[float]) -> None:
        super().__init__(pure.n)
        self.pure = pure
        self.attractions = PairMatrix(self.n, 1.0)
        self.covolumes = self.copy_of([(first + second) / 2 for first in covolumes for second in covolumes])
        self.A_n = self.zeros(self.n)
        self.A_nT = self.zeros(self.n)
        self.A_nn = self.zeros(self.n * self.n)
        self.B_n = self.zeros(self.n)
        self.B_nn = self.zeros(self.n * self.n)

    @cython.cfunc
    @cython.nogil
    def set_pair(self, i: cython.int, j: cython.int, values: cython.p_double) -> cython.void:
        """Take the pair's parameters, laid out by `places`. They count from the next `set_temperature`."""
        n, b = self.n, self.covolumes
        self.attractions.set_entry(i, j, 1 - values[K], -values[K + 1], -values[K + 2])
        self.attractions.set_entry(j, i, 1 - values[K], -values[K + 1], -values[K + 2])
        b[i * n + j] = b[j * n + i] = 0.5 * (b[i * n + i] + b[j * n + j]) * (1 - values[L])

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        self.pure.set_temperature(T)
        self.attractions.set_scaled(T, self.pure.s, self.pure.s_T, self.pure.s_TT, 1.0)

    @cython.cfunc
    @cython.nogil
    def mix(self, x: cython.p_double) -> cython.void:
        """Set `A`, `B`, `A_n` and `B_n`."""
        n = self.n
        a, b = self.attractions.value, self.covolumes
        A = 0.0
        B = 0.0
        for i in range(n):
            row_a = 0.0
            row_b = 0.0
            for j in range(n):
                row_a += a[i * n + j] * x[j]
                row_b += b[i * n + j] * x[j]
            self.A_n[i] = 2 * row_a
            self.B_n[i] = 2 * row_b
            A += x[i] * row_a
            B += x[i] * row_b
        for i in range(n):
            self.B_n[i] -= B
        self.A, self.B = A, B

    @cython.cfunc
    @cython.nogil
    def differentiate(self, x: cython.p_double, derivatives: cython.int) -> cython.void:
        """After `mix`: set `A_nn` and `B_nn` for COMPOSITION, and `A_T`, `A_TT` and `A_nT` for THERMAL."""
        n = self.n
        if derivatives & COMPOSITION:
            for i in range(n):
                for j in range(n):
                    self.A_nn[i * n + j] = 2 * self.attractions.value[i * n + j]
                    self.B_nn[i * n + j] = 2 * self.covolumes[i * n + j] - self.B_n[i] - self.B_n[j]
        if derivatives & THERMAL:
            self.A_T = self.A_TT = 0.0
            for i in range(n):
                row_T = 0.0
                row_TT = 0.0
                for j in range(n):
                    row_T += self.attractions.value_T[i * n + j] * x[j]
                    row_TT += self.attractions.value_TT[i * n + j] * x[j]
                self.A_nT[i] = 2 * row_T
                self.A_T += x[i] * row_T
                self.A_TT += x[i] * row_TT
