"""The corresponding-states group-contribution method."""

from __future__ import annotations

import cython
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import NAN, cbrt, log, pow
from cython.cimports.propkg.properties.surface_tension.bases import PredictiveModel

from propkg.mixture import Mixture
from propkg.properties.surface_tension.assumed_constants import assumed_constants


@cython.cclass
class GroupContribution(PredictiveModel):
    """sigma = Pc^(2/3) Tc^(1/3) (0.132 alpha - 0.279) (1 - T / Tc)^(11/9), in mN/m with Pc in bar.

    alpha = 0.9076 (1 + Tb / (Tc - Tb) ln(Pc / 1.01325)). Tc and Pc are not the true constants, but are
    assumed from the boiling point and the groups (Li, Ma, Dai and Cao 1996, Fluid Phase Equilib. 118, 13).
    A mixture's Tb, Tc and Pc are mole-fraction means. For organic liquids, below 0.9 of that Tc.
    """

    Tb: cython.p_double
    Tc: cython.p_double
    Pc: cython.p_double

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "group-contribution")
        constants = [assumed_constants(compound, mixture.manifests) for compound in mixture.compounds]
        self.Tb = self.copy_of([compound.Tb for compound in mixture.compounds])
        self.Tc = self.copy_of([Tc for Tc, _ in constants])
        self.Pc = self.copy_of([Pc for _, Pc in constants])

    @cython.cfunc
    @cython.nogil
    def predict(self, T: float, x: cython.p_double) -> float:
        Tb, Tc, Pc = dot(x, self.Tb, self.n), dot(x, self.Tc, self.n), dot(x, self.Pc, self.n)
        shape = 0.132 * 0.9076 * (1 + Tb / (Tc - Tb) * log(Pc / 1.01325)) - 0.279
        self.extrapolated = 0.9 * Tc < T
        return 1e-3 * cbrt(Pc * Pc * Tc) * shape * pow(max(1 - T / Tc, 0.0), 11.0 / 9.0) if shape > 0 else NAN
