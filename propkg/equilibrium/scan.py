"""The slow and sure route to a given vapour fraction."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.codes import HIGHEST_P, MAX_T, MIN_P, MIN_T, SLOTS, TEMPERATURE
from cython.cimports.propkg.equilibrium.labels import warmth
from cython.cimports.propkg.equilibrium.near_critical import NearCritical
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.thresholds import COLDEST_BOILING, PACKING_JUMP
from cython.cimports.propkg.equilibrium.vapor_spec import VaporSpec
from cython.cimports.propkg.kernels.codes import NO_SUCH_STATE, NOT_CONVERGED, SOLVED
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import INFINITY, NAN, exp, fabs, isfinite, log

# Several times what a whole scan takes: a host must get its answer.
MOST_FLASHES = cython.declare(cython.int, 4000)
# No vapour fraction is looked for above this multiple of the highest critical temperature.
HOTTEST_BOILING = cython.declare(cython.double, 1.2)
# Strides in u. Below LOW_LN_P, about 0.6 bar, the vapour fraction only falls with P.
FIRST_STRIDE = cython.declare(cython.double, 2e-4)
SHORTEST_STRIDE = cython.declare(cython.double, 1e-9)
LONGEST_IN_T = cython.declare(cython.double, 0.03)
LONGEST_IN_P = cython.declare(cython.double, 0.2)
LONGEST_AT_LOW_P = cython.declare(cython.double, 2.0)
LOW_LN_P = cython.declare(cython.double, 11.0)
# Near a critical point the phases' separation sets the scale, and may halve in a stride; down to this.
FINEST_SEPARATION = cython.declare(cython.double, 5e-3)
# The width at which a bracket is closed.
CLOSED = cython.declare(cython.double, 1e-11)
# The search looks this far to either side of its guess first.
NEAR_IN_T = cython.declare(cython.double, 0.05)
NEAR_IN_P = cython.declare(cython.double, 0.5)
# A stride that changed too much is cut to this share; the next aims at this multiple of the way to an event.
SHORTENING = cython.declare(cython.double, 0.25)
OVERSHOOT = cython.declare(cython.double, 1.5)
# A phase nears its spinodal ever faster, and splits before it is there: toward it, strides are this share.
SPINODAL_SHARE = cython.declare(cython.double, 0.3)
# A change of the vapour fraction that is rounding alone.
FRACTION_ROUNDING = cython.declare(cython.double, 1e-10)
# A closed bracket's end will do if it is off by this share of the vapour, and of the liquids.
MET_SHARE = cython.declare(cython.double, 1e-7)
# A bracket narrower than the first is not bisected if it holds the last dead end, to within the second.
DEAD_END_WIDTH = cython.declare(cython.double, 1e-4)
DEAD_END_SLACK = cython.declare(cython.double, 1e-8)
# A phase that the flashes follow down to this share is the one that vanishes.
SMALL_JUMP = cython.declare(cython.double, 0.01)
# Moving a share of the feed between two almost equal phases changes G / RT by about that share, times their
# divergence and their curvature. Below this, rounding hides it.
FLAT_GIBBS = cython.declare(cython.double, 1e-13)
# Newton's answer belongs to the bracket if it is no further outside than this, and twice the width.
NEWTON_REACH = cython.declare(cython.double, 1e-3)
# Newton's method is tried from the bracket after every so many halvings.
HALVINGS_PER_TRY = cython.declare(cython.int, 8)


@cython.final
@cython.cclass
class Scan(Kernel):
    """Search ln P or ln T with isothermal flashes, which see every phase.

    `under` and `over` are the latest states with too little vapour and with too much. Each stage of the
    search returns a status, and NO_SUCH_STATE lets it go on.
    """

    def __init__(self, near_critical: NearCritical) -> None:
        spec: VaporSpec = near_critical.spec
        super().__init__(spec.n)
        self.spec = spec
        self.flash = spec.flash
        self.newton = spec.newton
        self.phases = spec.phases
        self.near_critical = near_critical
        self.under = PhaseSet(spec.phases.feed)
        self.over = PhaseSet(spec.phases.feed)

    @cython.cfunc
    @cython.nogil
    def solve(self) -> cython.int:
        """Search near the guess first, and then over the whole range."""
        self.dead_end = NAN  # where the last bisection ended, in vain
        self.dead_end_phases = 0  # at both of its ends; a bracket with more holds another boundary
        self.flashes = 0
        coldest, hottest = self.phases.feed.temperature_span()
        least, most = log(max(COLDEST_BOILING * coldest, MIN_T)), log(min(HOTTEST_BOILING * hottest, MAX_T))
        near = NEAR_IN_T
        if self.spec.fixed == TEMPERATURE:
            if self.spec.value > HOTTEST_BOILING * hottest:
                return NO_SUCH_STATE
            least, most, near = log(MIN_P), log(HIGHEST_P), NEAR_IN_P
        middle = min(max(self.spec.guess, least + near), most - near)
        status = self.walk(middle, middle - near)
        if status == NO_SUCH_STATE:
            status = self.walk(middle, middle + near)
        if status == NO_SUCH_STATE:
            status = self.walk(middle + near, most)
        if status == NO_SUCH_STATE:
            status = self.walk(middle - near, least)
        return status

    @cython.cfunc
    @cython.nogil
    def walk(self, u: float, end: float) -> cython.int:
        """Step toward `end`, finely where the phases change fast; bisect where the fraction is passed."""
        side = self.side_at(u)
        count, fraction = self.phases.count, self.phases.measure(self.spec.basis)
        packing = self.phases.packing[self.phases.least_dense()]
        separation = max(self.newton.separation(), FINEST_SEPARATION)
        nearest, margin = self.flash.stability.nearest, self.flash.stability.softness.margin
        label_margin = warmth(self.phases)
        stride = FIRST_STRIDE
        while u != end:
            if self.flashes > MOST_FLASHES:
                return NOT_CONVERGED
            stride = min(stride, self.longest_stride(u))
            ahead = min(u + stride, end) if end > u else max(u - stride, end)
            next_side = self.side_at(ahead)
            if next_side == 0:
                if end < u and self.spec.fixed != TEMPERATURE:
                    return NO_SUCH_STATE  # so cold that there are too many phases
                u, stride = ahead, 2 * stride
                continue
            next_count, next_fraction = self.phases.count, self.phases.measure(self.spec.basis)
            next_packing = self.phases.packing[self.phases.least_dense()]
            next_separation = max(self.newton.separation(), FINEST_SEPARATION)
            next_nearest, next_margin = self.flash.stability.nearest, self.flash.stability.softness.margin
            next_label_margin = warmth(self.phases)
            self.note_rounded_state()
            if side * next_side < 0:
                status = self.bisect(u, ahead) if side < 0 else self.bisect(ahead, u)
                if status != NO_SUCH_STATE:
                    return status
            # The fraction may move by half of what it lacks, or it could pass the specified one and return.
            allowed = max(0.5 * fabs(fraction - self.spec.fraction), FRACTION_ROUNDING)
            jumped: cython.bint = next_count != count or fabs(next_packing - packing) > PACKING_JUMP
            jumped = jumped or not 0.5 * separation < next_separation < 2 * separation
            if stride > SHORTEST_STRIDE and (jumped or fabs(next_fraction - fraction) > allowed):
                stride *= SHORTENING
            else:
                # Equal ends can hide a peak of the fraction between them, or the whole life of a phase.
                # A rival phase announces that by its distance; near a critical point, only the spinodal does.
                growth = min(
                    2.0,
                    _growth(fraction, next_fraction, self.spec.fraction),
                    _growth(nearest, next_nearest, 0.0),
                    _growth(label_margin, next_label_margin, 0.0),
                    SPINODAL_SHARE * _growth(margin, next_margin, 0.0),
                )
                stride = max(growth * stride, SHORTEST_STRIDE)
                label_margin = next_label_margin
                nearest, margin, separation = next_nearest, next_margin, next_separation
                u, side, count, packing, fraction = ahead, next_side, next_count, next_packing, next_fraction
        return NO_SUCH_STATE

    @cython.cfunc
    @cython.nogil
    def longest_stride(self, u: float) -> float:
        if self.spec.fixed != TEMPERATURE:
            return LONGEST_IN_T
        return LONGEST_IN_P if u > LOW_LN_P else LONGEST_AT_LOW_P

    @cython.cfunc
    @cython.nogil
    def side_at(self, u: float) -> cython.int:
        """Flash at u = ln P or ln T: 1 with more vapour than asked for, -1 with less, 0 if it fails."""
        T, P = (self.spec.value, exp(u)) if self.spec.fixed == TEMPERATURE else (exp(u), self.spec.value)
        self.flashes += 1
        if self.flash.solve(T, P) != SOLVED:
            return 0
        if self.phases.vapor >= 0 and (
            self.phases.count == 1 or self.phases.measure(self.spec.basis) > self.spec.fraction
        ):
            self.over.assign(self.phases)
            return 1
        self.under.assign(self.phases)
        return -1

    @cython.cfunc
    @cython.nogil
    def bisect(self, under: float, over: float) -> cython.int:
        width = fabs(over - under)
        if (
            width < DEAD_END_WIDTH
            and self.under.count + self.over.count <= self.dead_end_phases
            and fabs(self.dead_end - 0.5 * (under + over)) < 0.5 * width + DEAD_END_SLACK
        ):
            return NO_SUCH_STATE
        if self.side_at(under) >= 0 or self.side_at(over) <= 0:
            return NO_SUCH_STATE
        normal: cython.bint = (over < under) == (self.spec.fixed == TEMPERATURE)
        for halving in range(1, 41):
            self.dead_end = middle = 0.5 * (under + over)
            side = self.side_at(middle)
            if side == 0:
                return NOT_CONVERGED
            under, over = (middle, over) if side < 0 else (under, middle)
            self.dead_end_phases = self.under.count + self.over.count
            closed: cython.bint = fabs(over - under) < CLOSED
            if (closed or halving % HALVINGS_PER_TRY == 0) and self.blend():
                self.newton.take_phases()
                reach = NEWTON_REACH + 2 * fabs(over - under)
                if (
                    self.spec.converge()
                    and fabs(self.spec.position() - middle) < reach
                    and self.spec.is_answer()
                ):
                    return SOLVED
            if closed:
                break
        if not self.blend():
            return NO_SUCH_STATE
        if not self.phases.fits_result():  # under the caller's limit the fraction jumps here
            return NO_SUCH_STATE if self.phases.feed.max_liquids < SLOTS else NOT_CONVERGED
        # Newton's method has failed, but the bracket vouches for the state's stability and for its branch.
        status = SOLVED if self.phases.is_in_equilibrium() else NO_SUCH_STATE  # else only a label changed
        if self.near_critical.applies():
            status = self.close_near_critical()
        if status != SOLVED and self.takes_an_end():
            status = SOLVED
        if status == SOLVED:
            return SOLVED if self.spec.is_on_branch(normal) else NO_SUCH_STATE
        return status if normal != self.spec.retrograde else NO_SUCH_STATE

    @cython.cfunc
    @cython.nogil
    def takes_an_end(self) -> cython.bint:
        """Whether an end meets the fraction, as where two liquids merge and no blend is in equilibrium."""
        wanted = self.spec.fraction
        lack = wanted - self.under.measure(self.spec.basis)
        surplus = self.over.measure(self.spec.basis) - wanted
        if not min(lack, surplus) < MET_SHARE * min(wanted, 1 - wanted):
            return False
        if lack < surplus:
            self.phases.assign(self.under)
        else:
            self.phases.assign(self.over)
        self.put_vapor_second()
        return True

    @cython.cfunc
    @cython.nogil
    def close_near_critical(self) -> cython.int:
        """Finish from the blend of two almost equal phases, whose amounts the flashes may have lost.

        After a large jump only the interpolation tells whether the line ends in a bubble or in a dew point.
        """
        jump = self.over.measure(self.spec.basis) - self.under.measure(self.spec.basis)
        if jump > SMALL_JUMP and self.under.count != self.over.count:
            status = self.near_critical.solve()
            if status != NOT_CONVERGED:
                return status
        return SOLVED if self.blend() and self.near_critical.is_met_by_phases() else NOT_CONVERGED

    @cython.cfunc
    @cython.nogil
    def note_rounded_state(self) -> cython.void:
        """Fall back on the present phases if rounding cannot tell their amounts from those asked for."""
        if self.spec.fallback.count > 0 or self.phases.vapor < 0 or not self.near_critical.applies():
            return
        divergence = self.phases.divergence(self.phases.x[0], self.phases.ln_x[0], 1)
        lack = fabs(self.phases.measure(self.spec.basis) - self.spec.fraction)
        is_open: cython.bint = 0 < self.spec.fraction < 1 or lack < SMALL_JUMP
        if is_open and lack * divergence * fabs(self.flash.stability.softness.margin) < FLAT_GIBBS:
            self.phases.swap(1, self.phases.vapor)
            if self.near_critical.is_met_by_phases():
                self.spec.fallback.assign(self.phases)

    @cython.cfunc
    @cython.nogil
    def blend(self) -> cython.bint:
        """Mix both ends of the bracket to the fraction asked for; false if that makes one phase only."""
        less, more = self.under.measure(self.spec.basis), self.over.measure(self.spec.basis)
        self.phases.blend(
            self.under, self.over, (self.spec.fraction - less) / (more - less) if more > less else 0.5
        )
        if self.phases.count == 1:
            return False
        self.put_vapor_second()
        return True

    @cython.cfunc
    @cython.nogil
    def put_vapor_second(self) -> cython.void:
        """And the largest liquid first, as Newton's method has them."""
        self.phases.swap(1, self.phases.vapor)
        self.phases.swap(0, self.phases.largest(1))


@cython.cfunc
@cython.nogil
def _growth(last: float, now: float, goal: float) -> float:
    """The next stride over the last, so that it ends not far past where this slope reaches the goal."""
    change, lack = now - last, goal - now
    return OVERSHOOT * lack / change if isfinite(change) and lack * change > 0 else INFINITY
