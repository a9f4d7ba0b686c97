"""A volume that is added to every phase, as Peneloux's translation is."""

from __future__ import annotations

import cython
from cython.cimports.propkg.kernels.kernel import Kernel


@cython.cclass
class VolumeTerm(Kernel):
    """A smooth molar volume V(T, P, x), m3/mol, and the Gibbs energy G, J/mol, that is its integral over P.

    Added to a fluid's own G, it changes H, S, Cp and ln phi in step with the volume. Names are as in
    `Helmholtz`: `G_n` is dG/dn for one mole, at constant T and P.
    """

    def __init__(self, n: int) -> None:
        super().__init__(n)
        self.V = self.V_T = self.V_P = self.G_TT = 0.0
        self.G_n = self.zeros(n)
        self.G_nT = self.zeros(n)
        self.G_nn = self.zeros(n * n)
        self.V_n = self.zeros(n)

    @cython.cfunc
    @cython.nogil
    def evaluate(self, T: float, P: float, x: cython.p_double) -> cython.void:
        """Set `V`, `V_n` and `G_n`."""

    @cython.cfunc
    @cython.nogil
    def volume(self, T: float, P: float, x: cython.p_double) -> float:
        """V alone."""
        self.evaluate(T, P, x)
        return self.V

    @cython.cfunc
    @cython.nogil
    def differentiate(self, T: float, P: float, x: cython.p_double, derivatives: cython.int) -> cython.void:
        """After `evaluate`: set `V_P`; for COMPOSITION `G_nn`, and for THERMAL those in T."""
