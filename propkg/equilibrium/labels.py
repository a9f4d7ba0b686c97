"""Which phase is the vapour.

Molar volume cannot tell: compressed CO2 takes less room per mole than the oil beside it. The share of the
volume that the molecules fill, the packing, can.
"""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.feed import Feed
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.kernels.codes import LIQUID
from cython.cimports.propkg.kernels.kernel import dot


@cython.cfunc
@cython.nogil
def is_second_liquid(
    feed: Feed, T: float, x: cython.p_double, dense: cython.bint, subcritical: cython.bint
) -> cython.bint:
    """Whether the least dense of several phases is a liquid too: dense, and cold enough to boil."""
    if not dense or dot(x, feed.Tc, feed.n) < T:
        return False
    main: cython.int = 0
    for i in range(feed.n):
        if x[i] > x[main]:
            main = i
    return subcritical or feed.Tc[main] > T


@cython.cfunc
@cython.nogil
def label(phases: PhaseSet) -> cython.void:
    """Set `phases.vapor`."""
    least_dense = phases.least_dense()
    x = phases.x[least_dense]
    liquid: cython.bint = phases.root[least_dense] == LIQUID
    if phases.count > 1:
        liquid = is_second_liquid(phases.feed, phases.T, x, liquid, phases.subcritical[least_dense])
    elif liquid:
        # Li's estimate of a mixture's critical temperature weighs each compound's by its volume.
        margin = 0.0
        for i in range(phases.n):
            margin += x[i] * phases.feed.size[i] * (phases.feed.Tc[i] - phases.T)
        liquid = margin > 0
    phases.vapor = -1 if liquid else least_dense
