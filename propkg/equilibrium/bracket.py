"""What the searches over simpler flashes share."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.labels import label
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.thresholds import EXTREMUM_WIDTH, GOLDEN_SECTION, SEARCH_TOLERANCE
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import INFINITY, NAN, fabs


@cython.cclass
class Bracket(Kernel):
    """The ends `low` and `high` in u = ln T or ln P, around the root of a residual that rises with u.

    `below` and `above` are the phases at those ends. An end that has not been found is infinite.
    """

    def __init__(self, phases: PhaseSet) -> None:
        super().__init__(phases.n)
        self.phases = phases
        self.below = PhaseSet(phases.feed)
        self.above = PhaseSet(phases.feed)

    @cython.cfunc
    @cython.nogil
    def residual_at(self, u: float) -> float:
        """Flash at u, into `phases`; NaN if that fails."""
        return NAN

    @cython.cfunc
    @cython.nogil
    def reset(self) -> cython.void:
        self.low, self.high = -INFINITY, INFINITY

    @cython.cfunc
    @cython.nogil
    def narrow(self, u: float, residual: float) -> cython.void:
        """Make the present phases an end."""
        if residual < 0:
            self.low, self.low_residual = u, residual
            self.below.assign(self.phases)
        else:
            self.high, self.high_residual = u, residual
            self.above.assign(self.phases)

    @cython.cfunc
    @cython.nogil
    def low_is_nearer(self) -> cython.bint:
        return -self.low_residual < self.high_residual

    @cython.cfunc
    @cython.nogil
    def blend_ends(self) -> cython.void:
        """By the lever rule, from the nearer end, so that a tiny share of the other keeps its digits."""
        span = self.high_residual - self.low_residual
        if self.low_is_nearer():
            self.phases.blend(self.below, self.above, -self.low_residual / span)
        else:
            self.phases.blend(self.above, self.below, self.high_residual / span)

    @cython.cfunc
    @cython.nogil
    def joins_ends(self) -> cython.bint:
        """Where the bracket has collapsed on a jump: whether the phases of both ends coexist."""
        self.blend_ends()
        if not self.phases.is_in_equilibrium():
            return False
        if self.phases.count > 1:
            label(self.phases)
        return self.phases.fits_result()

    @cython.cfunc
    @cython.nogil
    def take_nearer_end(self) -> cython.void:
        if self.low_is_nearer():
            self.phases.assign(self.below)
        else:
            self.phases.assign(self.above)

    @cython.cfunc
    @cython.nogil
    def reach_between(self, low: float, high: float, sign: float) -> float:
        """A u at which the residual's peak (`sign` 1) or dip (-1) reaches zero, or NaN. By golden section."""
        inner = 0.5 * (low + high)
        best = sign * self.residual_at(inner)
        while best < -SEARCH_TOLERANCE and fabs(high - low) > EXTREMUM_WIDTH:
            probe = inner + GOLDEN_SECTION * (high - inner)
            height = sign * self.residual_at(probe)
            if height > best:
                low, inner, best = inner, probe, height
            else:
                low, high = probe, low
        return inner if best >= -SEARCH_TOLERANCE else NAN
