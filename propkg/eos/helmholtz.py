"""The one interface that an equation of state implements."""

from __future__ import annotations

import cython
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import NAN


@cython.cclass
class Helmholtz(Kernel):
    """The reduced residual Helmholtz energy F = A_res(T, V, n) / RT of one mole, and its derivatives.

    `F_V` is dF/dV, `F_nT[i]` is d2F/(dn_i dT), and so on, in K, m3 and mol. Call `set_state`, then
    `set_volume`, then `differentiate` if need be. `critical_packing` is covolume / V at the critical point
    of a pure fluid; `set_state` may move it with the composition.
    """

    def __init__(self, n: int, critical_packing: float) -> None:
        super().__init__(n)
        self.critical_packing = critical_packing
        self.partial_covolumes = self.zeros(n)
        self.F_n = self.zeros(n)
        self.F_nV = self.zeros(n)
        self.F_nT = self.zeros(n)
        self.F_nn = self.zeros(n * n)

    @cython.cfunc
    @cython.nogil
    def set_pair(self, i: cython.int, j: cython.int, values: cython.p_double) -> cython.void:
        """Take the pair's parameters, laid out by `cubic.places`."""

    @cython.cfunc
    @cython.nogil
    def set_state(self, T: float, x: cython.p_double) -> cython.void:
        """Set `covolume`, `partial_covolumes` and `subcritical`: whether this isotherm has a loop."""

    @cython.cfunc
    @cython.nogil
    def find_volume(self, P: float, root: cython.int, near: float) -> float:
        """The molar volume on that root, or on the only one. `near` is a packing to start from, or NaN."""
        return NAN

    @cython.cfunc
    @cython.nogil
    def pure_liquid(self, i: cython.int, T: float, P: float) -> float:
        """About the ln phi of compound i alone as a liquid, or NaN for a gas. It spoils the state."""
        return NAN

    @cython.cfunc
    @cython.nogil
    def rounding(self, packing: float) -> float:
        """The rounding error of G / RT at this packing."""
        return NAN

    @cython.cfunc
    @cython.nogil
    def set_volume(self, V: float, Z: float) -> cython.void:
        """Set `F` and `F_n`, both less ln Z, which so needs no logarithm of its own."""

    @cython.cfunc
    @cython.nogil
    def differentiate(self, derivatives: cython.int) -> cython.void:
        """Set `F_V`, `F_VV` and `F_nV`; for COMPOSITION `F_nn`, and for THERMAL those in T."""
