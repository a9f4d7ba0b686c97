"""How a liquid's volume goes on to pressures at which the equation of state has no liquid.

The edge is the equation's pressure at its critical packing. Below Tc that lies between the liquid's spinodal
and its vapour pressure, so no stable liquid is touched. Below the edge, ln V rises from its value there by

    1 / (1 / (kappa (P_edge - P)) + 1 / (0.3 depth^(1/3))),    depth = 1 - P / P_edge

which starts with the edge's own compressibility kappa, and stays finite where that diverges. From Tc to about
1.05 Tc this liquid gives way to the one fluid phase.
"""

from __future__ import annotations

import cython
from cython.cimports.propkg.eos.fluid import Fluid
from cython.cimports.propkg.kernels.codes import VALUES
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, cbrt

from propkg.catalog.manifests import form_of

_COLD_PACKING = cython.declare(cython.double, 0.65)  # so cold a liquid has its edge below zero pressure
_LAST_STIFFNESS = cython.declare(cython.double, form_of("pseudo-liquid").number("last_stiffness"))
_MOST_EXPANSION = cython.declare(cython.double, form_of("pseudo-liquid").number("most_expansion"))


@cython.cclass
class PseudoLiquid:
    def __init__(self, fluid: Fluid) -> None:
        self.fluid = fluid
        self.edge = self.depth = self.share = 0.0

    @cython.cfunc
    @cython.nogil
    def locate(self, T: float, P: float) -> cython.bint:
        """Whether the fluid's last state is below the `edge`. Sets `depth` and the liquid's `share`."""
        self.depth = 0.0
        if self.fluid.packing > _COLD_PACKING:
            return False
        V = self.fluid.covolume / self.fluid.eos.critical_packing
        self.fluid.eos.set_volume(V, 1.0)
        self.fluid.eos.differentiate(VALUES)
        self.edge = GAS_CONSTANT * T * (1 / V - self.fluid.eos.F_V)
        if not self.edge > P:
            return False
        stiffness = 1 + V * V * self.fluid.eos.F_VV  # about 3 (T / Tc - 1)
        u = min(max(1 - stiffness / _LAST_STIFFNESS, 0.0), 1.0)
        self.depth, self.share = 1 - P / self.edge, u * u
        return True

    @cython.cfunc
    @cython.nogil
    def expansion(self, compressibility: float) -> float:
        """The rise of ln V from the edge to the located state."""
        # At the critical point itself rounding gives the compressibility either sign.
        elastic = abs(compressibility) * self.edge * self.depth
        return 1 / (1 / elastic + 1 / (_MOST_EXPANSION * cbrt(self.depth)))
