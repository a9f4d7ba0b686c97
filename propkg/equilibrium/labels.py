"""Which phase is the vapour.

Molar volume cannot tell: compressed CO2 takes less room per mole than the oil beside it. The share of the
volume that the molecules fill, the packing, can.
"""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.feed import Feed
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.kernels.codes import LIQUID, VALUES
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import NAN

NEARLY_DENSE = cython.declare(cython.double, 0.99)  # a reduced density


@cython.cfunc
@cython.nogil
def is_second_liquid(
    feed: Feed, T: float, x: cython.p_double, dense: cython.bint, subcritical: cython.bint
) -> cython.bint:
    """Whether the least dense of several phases is a liquid too: dense, and cold enough to boil."""
    if not dense or dot(x, feed.Tc, feed.n) < T:
        return False
    return subcritical or _main_Tc(feed, x) > T


@cython.cfunc
@cython.nogil
def _main_Tc(feed: Feed, x: cython.p_double) -> float:
    main: cython.int = 0
    for i in range(feed.n):
        if x[i] > x[main]:
            main = i
    return feed.Tc[main]


@cython.cfunc
@cython.nogil
def warmth(phases: PhaseSet) -> float:
    """T less the mean critical T of the least dense of several phases: above zero it is a vapour. Or NaN."""
    k = phases.least_dense()
    is_open: cython.bint = phases.count > 1 and phases.root[k] == LIQUID
    return phases.T - dot(phases.x[k], phases.feed.Tc, phases.n) if is_open else NAN


@cython.cfunc
@cython.nogil
def is_liquid_among(phases: PhaseSet, k: cython.int) -> cython.bint:
    """Whether phase k is a liquid, even if it is the least dense."""
    dense: cython.bint = phases.root[k] == LIQUID
    return is_second_liquid(phases.feed, phases.T, phases.x[k], dense, phases.subcritical[k])


@cython.cfunc
@cython.nogil
def label(phases: PhaseSet) -> cython.void:
    """Set `phases.vapor`."""
    least_dense = phases.least_dense()
    x = phases.x[least_dense]
    liquid: cython.bint = phases.root[least_dense] == LIQUID
    if phases.count > 1:
        # A close call must not hang on an earlier x, from which the split has extrapolated.
        is_near: cython.bint = phases.reduced_density(least_dense) > NEARLY_DENSE
        if is_near and _main_Tc(phases.feed, x) <= phases.T <= dot(x, phases.feed.Tc, phases.n):
            phases.evaluate(least_dense, phases.root[least_dense], VALUES)
        liquid = is_liquid_among(phases, least_dense)
    elif liquid:
        # Li's estimate of a mixture's critical temperature weighs each compound's by its volume.
        margin = 0.0
        for i in range(phases.n):
            margin += x[i] * phases.feed.size[i] * (phases.feed.Tc[i] - phases.T)
        liquid = margin > 0
    phases.vapor = -1 if liquid else least_dense
