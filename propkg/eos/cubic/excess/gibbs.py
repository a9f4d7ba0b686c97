"""The interface of a local-composition model of the excess Gibbs energy."""

from __future__ import annotations

import cython
from cython.cimports.propkg.eos.cubic.pair_matrix import PairMatrix
from cython.cimports.propkg.eos.cubic.places import TAU12, TAU21
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import exp


@cython.cclass
class ExcessGibbs(Kernel):
    """G = n gE / RT of one mole and its derivatives, on the factors E_ij = exp(-sharpness_ij tau_ij)."""

    def __init__(self, n: int, sharpness: float) -> None:
        super().__init__(n)
        self.tau = PairMatrix(n)
        self.sharpness = self.copy_of([sharpness] * n * n)
        self.G_n = self.zeros(self.n)
        self.G_nT = self.zeros(self.n)
        self.G_nn = self.zeros(self.n * self.n)
        self.E = self.copy_of([1.0] * n * n)
        self.E_T = self.zeros(self.n * self.n)
        self.E_TT = self.zeros(self.n * self.n)

    @cython.cfunc
    @cython.nogil
    def set_pair(self, i: cython.int, j: cython.int, values: cython.p_double) -> cython.void:
        self.tau.set_entry(i, j, values[TAU12], values[TAU12 + 1], values[TAU12 + 2])
        self.tau.set_entry(j, i, values[TAU21], values[TAU21 + 1], values[TAU21 + 2])

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        self.tau.set_faded(T)
        for m in range(self.tau.count):
            ij = self.tau.places[m]
            slope = -self.sharpness[ij] * self.tau.value_T[ij]
            self.E[ij] = exp(-self.sharpness[ij] * self.tau.value[ij])
            self.E_T[ij] = self.E[ij] * slope
            self.E_TT[ij] = self.E[ij] * (slope * slope - self.sharpness[ij] * self.tau.value_TT[ij])

    @cython.cfunc
    @cython.nogil
    def mix(self, x: cython.p_double) -> cython.void:
        """Set `G` and `G_n`."""

    @cython.cfunc
    @cython.nogil
    def differentiate_in_amounts(self, x: cython.p_double) -> cython.void:
        """After `mix`: set `G_nn`."""

    @cython.cfunc
    @cython.nogil
    def differentiate_in_temperature(self, x: cython.p_double) -> cython.void:
        """After `mix`: set `G_T`, `G_TT` and `G_nT`."""
