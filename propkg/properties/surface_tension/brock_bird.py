"""Brock and Bird's corresponding states."""

from __future__ import annotations

import cython
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, NAN, cbrt, pow
from cython.cimports.propkg.properties.surface_tension.bases import PredictiveModel

from propkg.mixture import Mixture


@cython.cclass
class BrockBird(PredictiveModel):
    """sigma = Pc^(2/3) Tc^(1/3) (0.432 / Zc - 0.951) (1 - T / Tc)^(11/9), in mN/m with Pc in atm.

    Brock and Bird 1955 (doi 10.1002/aic.690010208), for liquids without hydrogen bonds, below Tc. A
    mixture's Tc, Pc and Zc are mole-fraction means, the linear rules that Khazaei and others 2014 name.
    """

    Tc: cython.p_double
    Pc: cython.p_double
    Zc: cython.p_double

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "brock-bird")
        self.Tc = self.copy_of([c.Tc for c in mixture.compounds])
        self.Pc = self.copy_of([c.Pc / 101325 for c in mixture.compounds])
        self.Zc = self.copy_of([c.Pc * c.require("Vc") / (GAS_CONSTANT * c.Tc) for c in mixture.compounds])

    @cython.cfunc
    @cython.nogil
    def predict(self, T: float, x: cython.p_double) -> float:
        Tc, Pc = dot(x, self.Tc, self.n), dot(x, self.Pc, self.n)
        shape = 0.432 / dot(x, self.Zc, self.n) - 0.951
        self.extrapolated = Tc < T
        return 1e-3 * cbrt(Pc * Pc * Tc) * shape * pow(max(1 - T / Tc, 0.0), 11.0 / 9.0) if shape > 0 else NAN
