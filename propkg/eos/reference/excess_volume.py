"""What a cubic's volume of mixing lacks."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.eos.cubic.pair_matrix import PairMatrix
from cython.cimports.propkg.eos.cubic.places import EXCESS_VOLUME
from cython.cimports.propkg.eos.volume_term import VolumeTerm
from cython.cimports.propkg.kernels.codes import COMPOSITION, THERMAL
from cython.cimports.propkg.kernels.maths import NAN, sqrt

from propkg.catalog.manifests import form_of

_FADING_P = cython.declare(cython.double, form_of("pair terms").number("fading_P_Pa"))  # P_0, Pa


@cython.cclass
class ExcessVolume(VolumeTerm):
    """V = b sum_(i<j) phi_i phi_j nu_ij(T) (1 + (P / P_0)^2)^-1.5; b = sum x_i b_i, phi_i = x_i b_i / b.

    In an oil, this shifts a dissolved gas's partial volume by nu b_gas over most of the range of x, which is
    the shape of the cubic's error. The l of a quadratic covolume has the wrong shape for that. The error
    lies in the free volume, so it fades as pressure squeezes that out.
    """

    def __init__(self, covolumes: Sequence[float]) -> None:
        super().__init__(len(covolumes))
        self.covolumes = self.copy_of(covolumes)
        self.weights = PairMatrix(self.n)
        self.partials = self.zeros(self.n)  # at no pressure
        self.is_needed = False
        self.T = self.P = NAN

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
    def set_pressure(self, P: float) -> cython.void:
        """Set `share`, which is the factor in P, and its integral `work`."""
        root = _FADING_P / sqrt(P * P + _FADING_P * _FADING_P)
        self.P, self.share, self.work = P, root * root * root, P * root

    @cython.cfunc
    @cython.nogil
    def evaluate(self, T: float, P: float, x: cython.p_double) -> cython.void:
        if T != self.T:
            self.T = T
            self.weights.set_symmetric(T)
        if P != self.P:
            self.set_pressure(P)
        self.V = self.share * self.mixed(self.weights.value, x, self.partials)
        for i in range(self.n):
            self.V_n[i], self.G_n[i] = self.share * self.partials[i], self.work * self.partials[i]

    @cython.cfunc
    @cython.nogil
    def differentiate(self, T: float, P: float, x: cython.p_double, derivatives: cython.int) -> cython.void:
        n, b = self.n, self.covolumes
        self.V_P = -3 * self.V * P / (P * P + _FADING_P * _FADING_P)
        if derivatives & COMPOSITION:
            for i in range(n):
                for j in range(n):
                    second = self.weights.value[i * n + j] - self.partials[i] * b[j] - self.partials[j] * b[i]
                    self.G_nn[i * n + j] = self.work * self.per_covolume * second
        if derivatives & THERMAL:
            self.G_TT = self.work * self.mixed(self.weights.value_TT, x, self.G_nT)
            self.V_T = self.share * self.mixed(self.weights.value_T, x, self.G_nT)
            for i in range(n):
                self.G_nT[i] *= self.work

    @cython.cfunc
    @cython.nogil
    def mixed(self, weights: cython.p_double, x: cython.p_double, partials: cython.p_double) -> float:
        """sum_(i<j) x_i x_j weights_ij / b. Its derivatives in the amounts go into `partials`."""
        n, total, covolume = self.n, 0.0, 0.0
        for i in range(n):
            row = 0.0
            for j in range(n):
                row += weights[i * n + j] * x[j]
            partials[i] = row
            total += x[i] * row
            covolume += x[i] * self.covolumes[i]
        self.per_covolume = 1 / covolume
        total *= 0.5 * self.per_covolume
        for i in range(n):
            partials[i] = (partials[i] - total * self.covolumes[i]) * self.per_covolume
        return total
