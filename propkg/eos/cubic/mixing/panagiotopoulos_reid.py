"""The mixing rule of Panagiotopoulos and Reid."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.eos.cubic.alpha import Attraction
from cython.cimports.propkg.eos.cubic.mixing.van_der_waals import VanDerWaals
from cython.cimports.propkg.eos.cubic.pair_matrix import PairMatrix
from cython.cimports.propkg.eos.cubic.places import ASYMMETRY
from cython.cimports.propkg.kernels.codes import COMPOSITION, THERMAL


@cython.cclass
class PanagiotopoulosReid(VanDerWaals):
    """a_ij = sqrt(a_i a_j) (1 - k_ij + (k_ij - k_ji) x_i).

    That is the quadratic rule in the mean k, plus Q = sum x_i^2 x_j sqrt(a_i a_j) (k_ij - k_ji). As
    published, it changes when a compound is split into two identical ones. Panagiotopoulos and Reid 1986,
    ACS Symp. Ser. 300, 571.
    """

    asymmetry: PairMatrix
    Q_n: cython.p_double
    rows: cython.p_double

    def __init__(self, pure: Attraction, covolumes: Sequence[float]) -> None:
        super().__init__(pure, covolumes)
        self.asymmetry = PairMatrix(self.n)
        self.Q_n = self.zeros(self.n)
        self.rows = self.zeros(self.n)

    @cython.cfunc
    @cython.nogil
    def set_pair(self, i: cython.int, j: cython.int, values: cython.p_double) -> cython.void:
        VanDerWaals.set_pair(self, i, j, values)
        c0, c1, c2 = values[ASYMMETRY], values[ASYMMETRY + 1], values[ASYMMETRY + 2]
        self.asymmetry.set_entry(i, j, c0, c1, c2)
        self.asymmetry.set_entry(j, i, -c0, -c1, -c2)

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        VanDerWaals.set_temperature(self, T)
        self.asymmetry.set_scaled(T, self.pure.s, self.pure.s_T, self.pure.s_TT, -1.0)

    @cython.cfunc
    @cython.nogil
    def cubic_form(self, matrix: cython.p_double, x: cython.p_double) -> float:
        """Q = sum x_i^2 x_j matrix_ij. Leaves its gradient in `Q_n`, and matrix x in `rows`."""
        n = self.n
        Q = 0.0
        for i in range(n):
            row = 0.0
            column = 0.0
            for j in range(n):
                row += matrix[i * n + j] * x[j]
                column += matrix[j * n + i] * x[j] * x[j]
            self.rows[i] = row
            self.Q_n[i] = 2 * x[i] * row + column
            Q += x[i] * x[i] * row
        return Q

    @cython.cfunc
    @cython.nogil
    def mix(self, x: cython.p_double) -> cython.void:
        VanDerWaals.mix(self, x)
        Q = self.cubic_form(self.asymmetry.value, x)
        self.A += Q
        for i in range(self.n):
            self.A_n[i] += self.Q_n[i] - Q

    @cython.cfunc
    @cython.nogil
    def differentiate(self, x: cython.p_double, derivatives: cython.int) -> cython.void:
        VanDerWaals.differentiate(self, x, derivatives)
        n = self.n
        if derivatives & COMPOSITION:
            matrix = self.asymmetry.value
            Q = self.cubic_form(matrix, x)
            for i in range(n):
                self.A_nn[i * n + i] += 2 * self.rows[i]
                for j in range(n):
                    Q_nn = 2 * (x[i] * matrix[i * n + j] + x[j] * matrix[j * n + i])
                    self.A_nn[i * n + j] += Q_nn - self.Q_n[i] - self.Q_n[j] + 2 * Q
        if derivatives & THERMAL:
            self.A_TT += self.cubic_form(self.asymmetry.value_TT, x)
            Q_T = self.cubic_form(self.asymmetry.value_T, x)
            self.A_T += Q_T
            for i in range(n):
                self.A_nT[i] += self.Q_n[i] - Q_T
