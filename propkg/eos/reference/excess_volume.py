"""What a cubic's volume of mixing lacks."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.eos.cubic.pair_matrix import PairMatrix
from cython.cimports.propkg.eos.cubic.places import EXCESS_VOLUME
from cython.cimports.propkg.eos.volume_term import VolumeTerm
from cython.cimports.propkg.kernels.codes import COMPOSITION, THERMAL
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import NAN


@cython.cclass
class ExcessVolume(VolumeTerm):
    """V = b sum_(i<j) phi_i phi_j nu_ij(T), with phi_i = x_i b_i / b and b = sum x_i b_i. So G = P V.

    In an oil, this shifts a dissolved gas's partial volume by nu b_gas over most of the range of x, which is
    the shape of the cubic's error. The l of a quadratic covolume has the wrong shape for that.
    """

    def __init__(self, covolumes: Sequence[float]) -> None:
        super().__init__(len(covolumes))
        self.covolumes = self.copy_of(covolumes)
        self.weights = PairMatrix(self.n)
        self.is_needed = False
        self.T = NAN

    @cython.cfunc
    @cython.nogil
    def set_pair(self, i: cython.int, j: cython.int, values: cython.p_double) -> cython.void:
        size = self.covolumes[i] * self.covolumes[j]
        c0, c1, c2 = values[EXCESS_VOLUME], values[EXCESS_VOLUME + 1], values[EXCESS_VOLUME + 2]
        self.weights.set_entry(i, j, size * c0, size * c1, size * c2)
        self.weights.set_entry(j, i, size * c0, size * c1, size * c2)
        self.is_needed = self.is_needed or c0 != 0 or c1 != 0 or c2 != 0
        self.T = NAN

    @cython.cfunc
    @cython.nogil
    def evaluate(self, T: float, P: float, x: cython.p_double) -> cython.void:
        if T != self.T:
            self.T = T
            self.weights.set_temperature(T)
        self.per_covolume = 1 / dot(x, self.covolumes, self.n)
        self.V = self.mixed(self.weights.value, x, self.V_n)
        for i in range(self.n):
            self.G_n[i] = P * self.V_n[i]

    @cython.cfunc
    @cython.nogil
    def differentiate(self, T: float, P: float, x: cython.p_double, derivatives: cython.int) -> cython.void:
        n, b = self.n, self.covolumes
        if derivatives & COMPOSITION:
            for i in range(n):
                for j in range(n):
                    second = self.weights.value[i * n + j] - self.V_n[i] * b[j] - self.V_n[j] * b[i]
                    self.G_nn[i * n + j] = P * self.per_covolume * second
        if derivatives & THERMAL:
            self.G_TT = P * self.mixed(self.weights.value_TT, x, self.G_nT)
            self.V_T = self.mixed(self.weights.value_T, x, self.G_nT)
            for i in range(n):
                self.G_nT[i] *= P

    @cython.cfunc
    @cython.nogil
    def mixed(self, weights: cython.p_double, x: cython.p_double, partials: cython.p_double) -> float:
        """sum_(i<j) x_i x_j weights_ij / b. Its derivatives in the amounts go into `partials`."""
        n, total = self.n, 0.0
        for i in range(n):
            row = 0.0
            for j in range(n):
                row += weights[i * n + j] * x[j]
            partials[i] = row
            total += x[i] * row
        total *= 0.5 * self.per_covolume
        for i in range(n):
            partials[i] = (partials[i] - total * self.covolumes[i]) * self.per_covolume
        return total
