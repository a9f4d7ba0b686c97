"""The volume that Tait's liquid is joined to."""

from __future__ import annotations

import cython
from cython.cimports.propkg.eos.fluid import Fluid
from cython.cimports.propkg.eos.tait.tait import TaitLiquid
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import log


@cython.cclass
class FluidVolume(Kernel):
    """The equation of state's own, at the state that `fluid` was last solved for and `liquid` mixed for."""

    def __init__(self, fluid: Fluid) -> None:
        super().__init__(fluid.n)
        self.fluid = fluid
        self.by_amounts = self.zeros(self.n)

    @cython.cfunc
    @cython.nogil
    def ln_volume(self, x: cython.p_double, liquid: TaitLiquid) -> float:
        return log(self.fluid.V)

    @cython.cfunc
    @cython.nogil
    def differentiate(self, liquid: TaitLiquid) -> cython.void:
        """After `ln_volume`: set its slopes `by_T`, `by_P` and `by_amounts`, for one mole."""
        per_V = 1 / self.fluid.V
        self.by_T, self.by_P = self.fluid.dV_dT * per_V, self.fluid.dV_dP * per_V
        for i in range(self.n):
            self.by_amounts[i] = self.fluid.partial_volumes[i] * per_V - 1
