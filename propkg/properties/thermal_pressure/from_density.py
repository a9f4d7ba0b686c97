"""The thermal pressure coefficient of the package's own volume: -(dV/dT) / (dV/dP), in Pa/K.

It holds for any phase, wherever the density model does.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import cython
from cython.cimports.propkg.properties.model import PropertyModel

from propkg.mixture import Mixture
from propkg.properties.density.trust import slope_uncertainty
from propkg.properties.explanation import Explanation
from propkg.properties.registry import build_model


@cython.cclass
class FromDensity(PropertyModel):
    def __init__(self, mixture: Mixture) -> None:
        super().__init__(len(mixture.compounds))
        self.density = build_model("density", mixture)

    @cython.cfunc
    @cython.nogil
    def evaluate(self, T: float, P: float, x: cython.p_double, root: cython.int) -> float:
        self.V = self.density.differentiate(T, P, x, root)
        self.extrapolated = self.density.extrapolated
        return -self.density.dV_dT / self.density.dV_dP if self.V > 0 else self.V

    def explain(self, T: float, P: float, x: Sequence[float], root: int) -> Explanation:
        volume = self.density.explain(T, P, x, root)
        uncertainty = slope_uncertainty(volume, softness=-P * self.density.dV_dP / self.V)
        return replace(volume, model=f"from-density ({volume.model})", uncertainty=uncertainty)
