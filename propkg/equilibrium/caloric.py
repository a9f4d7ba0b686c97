"""Flashes at a given enthalpy or entropy, with T or with P."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.active_set import ActiveSet
from cython.cimports.propkg.equilibrium.bracket import Bracket
from cython.cimports.propkg.equilibrium.codes import (
    ENTHALPY,
    MAX_P,
    MAX_T,
    MIN_P,
    MIN_T,
    PRESSURE,
    SLOTS,
)
from cython.cimports.propkg.equilibrium.isothermal import IsothermalFlash
from cython.cimports.propkg.equilibrium.newton import Newton
from cython.cimports.propkg.equilibrium.pure import PureIsobar
from cython.cimports.propkg.equilibrium.thresholds import (
    COLLAPSED,
    EXTREMUM_WIDTH,
    FIRST_P,
    FIRST_T,
    LN_P_STRIDE,
    MOST_FAILURES,
    SEARCH_TOLERANCE,
    STEEP_TOLERANCE,
)
from cython.cimports.propkg.kernels.codes import NO_SUCH_STATE, NOT_CONVERGED, SOLVED
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import INFINITY, NAN, exp, fabs, isfinite, isnan, log

# Newton's answer may lie this far outside of the bracket, since the flashes at its ends round too.
BRACKET_SLACK = cython.declare(cython.double, 1e-8)
# A first guess by Newton's method is kept between these temperatures, in K.
COLDEST_START = cython.declare(cython.double, 200.0)
HOTTEST_START = cython.declare(cython.double, 600.0)
# Its guesses lead the search for so many probes, if they move u by more than rounding. Inside a bracket
# they lead for fewer, and must then keep a share of its width away from the ends.
GUESSES_OUTSIDE = cython.declare(cython.int, 6)
LEAST_MOVE = cython.declare(cython.double, 1e-14)
GUESSES_INSIDE = cython.declare(cython.int, 4)
END_MARGIN = cython.declare(cython.double, 0.2)
# Until there is a bracket, ln T moves by this step.
LN_T_STRIDE = cython.declare(cython.double, 0.3)
# An isenthalp is searched upward from this P, in these steps of ln P.
ISENTHALP_P = cython.declare(cython.double, 1e3)
ISENTHALP_STRIDE = cython.declare(cython.double, 0.7)
# A step is halved, down to the first, if it leaves H further from its target by more than the second factor.
FINEST_ISENTHALP_STRIDE = cython.declare(cython.double, 0.02)
RETREAT = cython.declare(cython.double, 1.5)


@cython.final
@cython.cclass
class CaloricFlash(Bracket):
    """Bracket u = ln T or ln P with isothermal flashes, and finish from each with Newton's method.

    The bracket guarantees an answer, and Newton's method makes it quick. Where H jumps, the phases of both
    ends of the bracket are blended. `sign` makes the residual rise with u.
    """

    def __init__(self, flash: IsothermalFlash, newton: Newton) -> None:
        super().__init__(flash.phases)
        self.flash = flash
        self.newton = newton
        self.active_set = ActiveSet(flash, newton)
        self.pure = PureIsobar(newton)

    @cython.cfunc
    @cython.nogil
    def solve(self, fixed: cython.int, value: float, kind: cython.int, target: float) -> cython.int:
        """`fixed` is TEMPERATURE or PRESSURE, and `kind` ENTHALPY or ENTROPY.

        Under a limit on the liquids several states may fit: the stable one comes first, and then one near it.
        """
        limit, self.phases.feed.max_liquids = self.phases.feed.max_liquids, SLOTS
        status = self.search(fixed, value, kind, target)
        self.phases.feed.max_liquids = limit
        if limit == SLOTS or (status == SOLVED and self.phases.fits_result()):
            return status
        if status == SOLVED:
            self.reset()
            if self.flash.solve(self.phases.T, self.phases.P) == SOLVED and self.newton_finishes():
                return SOLVED
        return self.search(fixed, value, kind, target)

    @cython.cfunc
    @cython.nogil
    def search(self, fixed: cython.int, value: float, kind: cython.int, target: float) -> cython.int:
        self.fixed, self.value, self.kind, self.target = fixed, value, kind, target
        is_pure_isobar: cython.bint = fixed == PRESSURE and self.phases.feed.present == 1
        if is_pure_isobar and self.pure.solve(value, kind, target):
            return SOLVED
        self.newton.specify(0, fixed, value)
        self.newton.specify(1, kind, target)
        self.reset()
        self.coldest, self.active_set.fallback.count = MIN_T, 0
        if fixed == PRESSURE:
            self.sign = 1.0
            self.coldest = self.phases.feed.coldest()
            start = FIRST_T
            if self.phases.feed.present > 1:  # most states need no bracket
                if self.flash.finds_first_split(start, value):
                    if self.newton_finishes():
                        return SOLVED
                elif self.phases.count == 1:
                    self.newton.take_phases()
                    self.newton.converge(8)
                start = min(max(self.phases.T, COLDEST_START), HOTTEST_START)
            status = self.bracket_from(log(start), log(self.coldest), log(MAX_T))
        elif kind == ENTHALPY:
            status = self.solve_isenthalp()
        else:
            self.sign = -1.0
            status = self.bracket_from(log(FIRST_P), log(MIN_P), log(MAX_P))
        return SOLVED if status == SOLVED or self.active_set.falls_back() else status

    @cython.cfunc
    @cython.nogil
    def bracket_from(self, u: float, least: float, most: float) -> cython.int:
        """Search between `least` and `most`: outward from u, and then inside the bracket."""
        stride = LN_T_STRIDE if self.fixed == PRESSURE else LN_P_STRIDE
        failures = 0
        for iteration in range(150):
            residual = self.residual_at(u)
            if isnan(residual):  # a probe went too far, perhaps to where there are more phases than slots
                safe = self.high if isfinite(self.high) else self.low
                failures += 1
                if not isfinite(safe) or failures > MOST_FAILURES:
                    return NOT_CONVERGED
                u, stride = 0.5 * (u + safe), 0.5 * stride
                continue
            if fabs(residual) < SEARCH_TOLERANCE:
                return SOLVED
            if (u >= most and residual < 0) or (u <= least and residual > 0):
                return NO_SUCH_STATE
            self.narrow(u, residual)
            if self.phases.count > 1:
                if self.newton_finishes():
                    return SOLVED
            else:
                self.newton.take_phases()
                self.newton.converge(8)  # the next isothermal flash tests its stability
            guess = self.position()

            if not isfinite(self.high - self.low):
                if not (
                    self.low + LEAST_MOVE < guess < self.high - LEAST_MOVE and iteration < GUESSES_OUTSIDE
                ):
                    guess = u + stride if residual < 0 else u - stride
                u = min(max(min(guess, self.ceiling()), least), most)
                continue
            self.blend_ends()
            collapsed: cython.bint = self.high - self.low < COLLAPSED
            joined: cython.bint = self.phases.count > max(self.below.count, self.above.count)
            is_slow: cython.bint = iteration >= GUESSES_INSIDE
            if (joined or collapsed or is_slow) and self.phases.count > 1 and self.newton_finishes():
                return SOLVED
            if collapsed:
                return self.bridge_jump()
            margin = END_MARGIN * (self.high - self.low) if is_slow else 0.0
            u = guess if self.low + margin < guess < self.high - margin else 0.5 * (self.low + self.high)
        return NOT_CONVERGED

    @cython.cfunc
    @cython.nogil
    def bridge_jump(self) -> cython.int:
        """End a bracket that has collapsed, as at a critical point."""
        self.phases.assign(self.below)
        if self.newton_finishes():
            return SOLVED
        self.phases.assign(self.above)
        if self.newton_finishes() or (self.joins_ends() and fabs(self.residual()) < STEEP_TOLERANCE):
            return SOLVED
        self.take_nearer_end()
        is_near: cython.bint = fabs(self.residual()) < STEEP_TOLERANCE
        return SOLVED if is_near and self.active_set.fallback.count == 0 else NOT_CONVERGED

    @cython.cfunc
    @cython.nogil
    def residual_at(self, u: float) -> float:
        T, P = (exp(u), self.value) if self.fixed == PRESSURE else (self.value, exp(u))
        return self.residual() if self.flash.solve(T, P) == SOLVED else NAN

    @cython.cfunc
    @cython.nogil
    def residual(self) -> float:
        return self.sign * (self.phases.measure(self.kind) - self.target) / self.phases.scale_of(self.kind)

    @cython.cfunc
    @cython.nogil
    def position(self) -> float:
        return log(self.phases.T if self.fixed == PRESSURE else self.phases.P)

    @cython.cfunc
    @cython.nogil
    def ceiling(self) -> float:
        """The highest u to go to. Far up an isotherm S may rise again, so the search must not leap there."""
        return self.high if self.fixed == PRESSURE or isfinite(self.high) else self.low + LN_P_STRIDE

    @cython.cfunc
    @cython.nogil
    def newton_finishes(self) -> cython.bint:
        """Whether Newton's method takes the present phases to a stable answer inside the bracket."""
        if not self.active_set.converges() or self.phases.T < self.coldest:
            return False
        return self.low - BRACKET_SLACK < self.position() < self.ceiling() + BRACKET_SLACK

    @cython.cfunc
    @cython.nogil
    def solve_isenthalp(self) -> cython.int:
        """H falls with P in a gas and rises in a liquid, so several pressures may do: find the lowest."""
        self.phases.feed.ideal_gas.set_temperature(self.value)
        ideal = dot(self.phases.feed.z, self.phases.feed.ideal_gas.H, self.n)
        self.sign = 1.0 if self.target > ideal else -1.0
        u: float = log(ISENTHALP_P)
        stride: float = ISENTHALP_STRIDE
        earlier = last = -INFINITY
        earlier_u = last_u = NAN
        had_vapor: cython.bint = False
        first_sign = self.sign
        while u < log(MAX_P):
            residual = self.residual_at(u)
            if isnan(residual):
                return NOT_CONVERGED
            # A stride that leads away by much, for how near H was, may have passed it and come back.
            if residual < RETREAT * last and last > -INFINITY and stride > FINEST_ISENTHALP_STRIDE:
                stride *= 0.5
                u = last_u + stride
                continue
            start, found = last_u, u if residual > -SEARCH_TOLERANCE else NAN
            has_vapor: cython.bint = self.phases.vapor >= 0
            if isnan(found) and had_vapor and not has_vapor:
                found = self.peak_at_bubble_point(last_u, u)
            if isnan(found) and earlier < last and last > residual:  # H turned back between these points
                start = earlier_u
                found = self.reach_between(last_u - stride if isnan(start) else start, u, 1.0)
            if not isnan(found):
                status = self.close_isenthalp(start, found)
                if status == SOLVED or self.phases.feed.max_liquids == SLOTS:
                    return status
                if found == u:  # H has jumped past the target, as it may under a limit on the liquids
                    self.sign, residual, last = -self.sign, -residual, INFINITY
            earlier, last, earlier_u, last_u, had_vapor = last, residual, last_u, u, has_vapor
            stride = min(2 * stride, ISENTHALP_STRIDE)
            u += stride
        self.sign = first_sign
        found = self.reach_between(log(MIN_P), log(ISENTHALP_P), 1.0)
        return NO_SUCH_STATE if isnan(found) else self.close_isenthalp(NAN, found)

    @cython.cfunc
    @cython.nogil
    def close_isenthalp(self, start: float, found: float) -> cython.int:
        """Between a u that falls short, or NaN, and one that reaches the target."""
        self.reset()
        if not isnan(start):
            self.narrow(start, self.residual_at(start))
        return self.bracket_from(found, log(MIN_P), log(MAX_P))

    @cython.cfunc
    @cython.nogil
    def peak_at_bubble_point(self, low: float, high: float) -> float:
        """A point that reaches the target, by bisection toward the kink where the vapour ends; or NaN."""
        while high - low > EXTREMUM_WIDTH:
            middle: float = 0.5 * (low + high)
            if self.residual_at(middle) > -SEARCH_TOLERANCE:
                return middle
            low, high = (middle, high) if self.phases.vapor >= 0 else (low, middle)
        return NAN
