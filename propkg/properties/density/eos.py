"""The equation of state's own volume, with no correction."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.eos.fluid import Fluid
from cython.cimports.propkg.kernels.codes import FORCED_LIQUID, LIQUID, THERMAL, VALUES
from cython.cimports.propkg.kernels.kernel import copy
from cython.cimports.propkg.properties.model import VolumeModel
from cython.cimports.propkg.properties.valid_range import ValidRange

from propkg.fluids import build_fluid
from propkg.mixture import Mixture
from propkg.properties.density.trust import explain_equation_of_state
from propkg.properties.explanation import Explanation


@cython.cclass
class EquationOfStateVolume(VolumeModel):
    """The one volume that is consistent with ln phi, H and S. It has no liquid beyond the spinodal."""

    fluid: Fluid
    mixture: Mixture
    valid_range: ValidRange
    no_liquid: cython.bint

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(len(mixture.compounds))
        self.mixture = mixture
        self.fluid = build_fluid(mixture)
        self.valid_range = ValidRange(mixture)

    @cython.cfunc
    @cython.nogil
    def solve(self, T: float, P: float, x: cython.p_double, root: cython.int, wanted: cython.int) -> float:
        self.fluid.solve(T, P, x, LIQUID if root == FORCED_LIQUID else root, wanted)
        self.no_liquid = root == FORCED_LIQUID and not self.fluid.is_dense()
        self.extrapolated = self.no_liquid or not self.valid_range.contains(T, P, x)
        return self.fluid.V

    @cython.cfunc
    @cython.nogil
    def evaluate(self, T: float, P: float, x: cython.p_double, root: cython.int) -> float:
        return self.solve(T, P, x, root, VALUES)

    @cython.cfunc
    @cython.nogil
    def differentiate(self, T: float, P: float, x: cython.p_double, root: cython.int) -> float:
        self.solve(T, P, x, root, THERMAL)
        self.dV_dT, self.dV_dP = self.fluid.dV_dT, self.fluid.dV_dP
        copy(self.fluid.partial_volumes, self.partial_volumes, self.n)
        return self.fluid.V

    def explain(self, T: float, P: float, x: Sequence[float], root: int) -> Explanation:
        return explain_equation_of_state(
            self.mixture, T, x, self.fluid.packing, in_range=not self.extrapolated, no_liquid=self.no_liquid
        )
