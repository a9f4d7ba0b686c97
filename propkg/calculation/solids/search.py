"""The search in ln T or ln P by which a flash with solids meets any specification."""

from __future__ import annotations

from typing import Any

import cython
from cython.cimports.propkg.calculation.solids.gauge import Gauge
from cython.cimports.propkg.equilibrium.codes import (
    ENTHALPY,
    INTERNAL_ENERGY,
    MAX_P,
    MAX_T,
    MIN_P,
    PRESSURE,
    SLOTS,
    TEMPERATURE,
    VAPOR_MASS,
    VAPOR_MOLES,
)
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.solids.assemblage import Assemblage
from cython.cimports.propkg.equilibrium.solids.precipitation import Precipitation
from cython.cimports.propkg.equilibrium.thresholds import (
    COLLAPSED,
    EXTREMUM_WIDTH,
    GOLDEN_SECTION,
    MOST_FAILURES,
)
from cython.cimports.propkg.kernels.codes import NO_SUCH_STATE, NOT_CONVERGED, SOLVED
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import INFINITY, NAN, exp, fabs, isfinite, isnan, log
from cython.cimports.propkg.kernels.root import Root

TOLERANCE = cython.declare(cython.double, 1e-10)
MOST_PROBES = cython.declare(cython.int, 250)
# A vapour fraction of exactly 0 or 1 holds on one whole side of its boundary. There this is the excess.
HAIR = cython.declare(cython.double, 1e-300)
# The first strides outward from a guess.
FIRST_IN_T = cython.declare(cython.double, 0.04)
FIRST_IN_P = cython.declare(cython.double, 0.7)
T_PER_P = cython.declare(cython.double, 0.1)  # the inner search's first, for each step of the outer
# How closely the search approaches a u at which the inner flash has no answer.
EDGE = cython.declare(cython.double, 1e-4)
# A scan's strides. Below about 0.1 bar in ln P, nothing turns back.
SCAN_IN_T = cython.declare(cython.double, 0.03)
SCAN_IN_P = cython.declare(cython.double, 0.25)
SCAN_AT_LOW_P = cython.declare(cython.double, 3.0)
LOW_LN_P = cython.declare(cython.double, 9.2)
SHORTEST_SHARE = cython.declare(cython.double, 0.05)  # of a stride
FINEST_SCAN = cython.declare(cython.double, 1e-7)  # the stride across a change of the phases
WIDEST_JUMP = cython.declare(cython.double, 1e-3)
WIDENING = cython.declare(cython.double, 2.0)
# No crossing hides in a change that moves the vapour and the solids by less than this share of the excess.
SLIGHT_CHANGE = cython.declare(cython.double, 0.1)
OTHER_FLUID = cython.declare(cython.double, 0.15)  # a step in packing, as from a dense gas to a melt
# An excess that comes back by less than this share has not turned, but rounds.
LEAST_TURN = cython.declare(cython.double, 1e-7)


@cython.final
@cython.cclass
class Search(Kernel):
    """Meets a `target` of some `kind`, while the `fixed` specification keeps its `value`.

    If that is T or P, each probe is an isothermal flash, and u is ln of the other. Otherwise u is ln P, and
    each probe is the `inner` search at that P. Where the excess jumps, as when a solid melts, the bracket
    collapses, and the phases of its ends are joined by the lever rule: two jumps, one in each search, give a
    triple point. `lacking` and `beyond` are the latest states with an excess below and above zero.
    `of_fluids` is the u of the answer without solids, or NaN.
    """

    def __init__(self, precipitation: Precipitation, gauge: Gauge, inner: Any) -> None:
        super().__init__(precipitation.n)
        self.precipitation, self.gauge, self.inner = precipitation, gauge, inner
        self.state = precipitation.state
        self.lacking = Assemblage(PhaseSet(gauge.feed))
        self.beyond = Assemblage(PhaseSet(gauge.feed))
        self.root = Root()

    @cython.cfunc
    @cython.nogil
    def aim(self, fixed: cython.int, value: float, kind: cython.int, target: float) -> cython.void:
        """`sign` makes the excess rise with u, on the normal branch."""
        self.fixed, self.value, self.kind, self.target = fixed, value, kind, target
        self.is_fraction = kind in (VAPOR_MOLES, VAPOR_MASS)
        self.sign = 1.0 if fixed == PRESSURE or (fixed != TEMPERATURE and kind == ENTHALPY) else -1.0
        self.of_fluids = NAN
        self.stride, self.latest = FIRST_IN_T if fixed == PRESSURE else FIRST_IN_P, NAN
        self.least = log(self.coldest if fixed == PRESSURE else MIN_P)
        self.most = log(MAX_T if fixed == PRESSURE else MAX_P)

    @cython.cfunc
    @cython.nogil
    def probe(self, u: float) -> float:
        """The excess at u; NaN, with the reason in `status`, if there is no state."""
        if self.fixed == PRESSURE:
            self.status = self.precipitation.solve(exp(u), self.value)
        elif self.fixed == TEMPERATURE:
            self.status = self.precipitation.solve(self.value, exp(u))
        else:
            P = exp(u)
            if self.fixed == INTERNAL_ENERGY:  # the target is then the volume
                self.inner.aim(PRESSURE, P, ENTHALPY, self.value + P * self.target)
            else:
                self.inner.aim(PRESSURE, P, self.fixed, self.value)
            near = T_PER_P * fabs(u - self.latest) + COLLAPSED
            self.inner.stride = near if near < FIRST_IN_T else FIRST_IN_T
            self.status = self.inner.solve_from(self.inner.guess)
            if self.status == SOLVED:
                self.latest, self.inner.guess = u, log(self.state.fluids.T)
        excess = self.gauge.excess(self.kind, self.target) if self.status == SOLVED else NAN
        if excess == 0 and self.is_fraction:
            excess = -HAIR if self.target == 0 else HAIR
        if excess < 0:
            self.lacking_excess = excess
            self.lacking.assign(self.state)
        elif excess >= 0:
            self.beyond_excess = excess
            self.beyond.assign(self.state)
        return excess

    @cython.cfunc
    @cython.nogil
    def is_met(self, excess: float) -> cython.bint:
        if self.is_fraction:
            return fabs(excess) < TOLERANCE * min(self.target, 1 - self.target)
        return fabs(excess) < TOLERANCE

    @cython.cfunc
    @cython.nogil
    def failure(self) -> cython.int:
        return NOT_CONVERGED if self.status == NOT_CONVERGED else NO_SUCH_STATE

    @cython.cfunc
    @cython.nogil
    def solve_from(self, start: float) -> cython.int:
        """Go outward from a guess, for an excess that only rises or falls."""
        offset = FIRST_IN_T if self.fixed == PRESSURE else FIRST_IN_P
        u = min(max(start, self.least), self.most)
        excess = self.probe(u)
        while isnan(excess):  # look to both sides for any state
            if fabs(offset) > 2 * (self.most - self.least):
                return self.failure()
            u = min(max(start + offset, self.least), self.most)
            excess, offset = self.probe(u), -2 * offset
        self.root.reset(self.stride, 0.0)
        return self.close(u, excess, self.sign)

    @cython.cfunc
    @cython.nogil
    def close(self, u: float, excess: float, sign: float) -> cython.int:
        """Follow the root finder from this probe to the answer."""
        least: float = self.least
        most: float = self.most
        failures = 0
        for _ in range(MOST_PROBES):
            if self.is_met(excess):
                return SOLVED
            last, u = u, self.root.next_after(u, sign * excess)
            if self.root.width() < COLLAPSED:
                return self.join_ends()
            is_open: cython.bint = not isfinite(self.root.width())
            if is_open and not least < u < most:
                edge = most if u > last else least
                if fabs(edge - last) < EDGE:
                    return self.failure()
                u = edge if edge in (self.least, self.most) else 0.5 * (last + edge)
            excess = self.probe(u)
            while isnan(excess):
                if is_open and self.status != NOT_CONVERGED:  # a lone failure is no edge
                    least, most = (least, u - 0.5 * EDGE) if u > last else (u + 0.5 * EDGE, most)
                    if fabs(u - last) < EDGE:
                        return NO_SUCH_STATE
                else:
                    failures += 1
                    if failures > MOST_FAILURES:
                        return NOT_CONVERGED
                u += GOLDEN_SECTION * (last - u)
                excess = self.probe(u)
        return NOT_CONVERGED

    @cython.cfunc
    @cython.nogil
    def join_ends(self) -> cython.int:
        """From the nearer end, so that a tiny share of the other keeps its digits."""
        lack, surplus = -self.lacking_excess, self.beyond_excess
        weight = 0.0 if min(lack, surplus) == HAIR else min(lack, surplus) / (lack + surplus)
        if lack < surplus:
            kept_labels = self.state.blend(self.lacking, self.beyond, weight)
        else:
            kept_labels = self.state.blend(self.beyond, self.lacking, weight)
        if self.is_fraction and not kept_labels:
            return NO_SUCH_STATE
        self.precipitation.solids.set_state(self.state.fluids.T, self.state.fluids.P, self.precipitation.z)
        for i in range(self.n):
            self.state.share_trace(i)
            self.state.saturate_trace(i, self.precipitation.solids.saturated[i])
        if not fabs(self.gauge.excess(self.kind, self.target)) < 1e3 * TOLERANCE * (1 + lack + surplus):
            return NO_SUCH_STATE  # a density model may jump where the phases do not
        return SOLVED if self.state.fluids.fits_result() else NOT_CONVERGED

    @cython.cfunc
    @cython.nogil
    def scan(self, u: float, end: float, branch: float, needs_solid: cython.bint) -> cython.int:
        """The first state from u toward `end`: on the normal `branch` (1), the other (-1) or either (0)."""
        status = NO_SUCH_STATE
        earlier = last = earlier_u = last_u = NAN
        last_phases: cython.int = -1
        last_packing: float = NAN
        last_frozen: float = NAN
        last_lack: float = NAN
        change: float = NAN  # the nearest u ahead that has other phases
        while True:
            excess = self.probe(u)
            phases = self.kinds_of_phases()
            is_long: cython.bint = fabs(u - last_u) > FINEST_SCAN
            has_fluid: cython.bint = self.status == SOLVED and self.state.fluids.count > 0
            packing: float = self.state.fluids.packing[self.state.fluids.least_dense()] if has_fluid else NAN
            has_changed: cython.bint = phases != last_phases or fabs(packing - last_packing) > OTHER_FLUID
            frozen = self.frozen_share()
            moved = fabs(excess - last) + fabs(frozen - last_frozen)
            if has_changed and is_long and not moved < SLIGHT_CHANGE * fabs(excess):
                change, u = u, 0.5 * (last_u + u)  # find the boundary: a jump there may hide a crossing
                continue
            lack = self.undersaturation()
            to_solid = fabs(u - last_u) * lack / (last_lack - lack) if lack < last_lack else INFINITY
            last_phases, last_packing, last_frozen, last_lack = phases, packing, frozen, lack
            if (
                self.status == NOT_CONVERGED and self.fixed != PRESSURE
            ):  # the cold end may have too many liquids
                status = NOT_CONVERGED
            before, crossed = last_u, u if _differ(last, excess) else NAN
            if _has_turned(earlier, last, excess):
                before, crossed = earlier_u, self.reach_zero(earlier_u, last_u, last, u)
                if not isnan(crossed) and self.accepts(
                    crossed, u, branch if branch < 0 else NAN, needs_solid
                ):
                    return SOLVED
            if not isnan(crossed) and self.accepts(before, crossed, branch, needs_solid):
                return SOLVED
            if u == end:
                return status
            earlier, earlier_u, last, last_u = last, last_u, excess, u
            stride = SCAN_IN_T if self.fixed == PRESSURE else SCAN_IN_P
            if self.fixed != PRESSURE and u < LOW_LN_P - SCAN_IN_P:
                stride = min(SCAN_AT_LOW_P, LOW_LN_P - u)
            # A solid may form only in a narrow window, and a narrow dip is likeliest by the fluids' answer.
            near = min(to_solid, INFINITY if isnan(self.of_fluids) else 0.5 * fabs(u - self.of_fluids))
            if near < stride:
                stride = max(near, SHORTEST_SHARE * stride)
            if isnan(change) or u == change:
                change, u = NAN, min(u + stride, end) if end > u else max(u - stride, end)
            else:
                u = 0.5 * (u + change) if fabs(change - u) > FINEST_SCAN else change

    @cython.cfunc
    @cython.nogil
    def undersaturation(self) -> float:
        """The least ln(f_solid / f) of the solids that the latest probe lacks."""
        least: float = INFINITY
        for i in range(self.n):
            if self.status == SOLVED and self.precipitation.can_freeze(i) and not self.state.is_present[i]:
                least = min(least, -self.precipitation.excess[i])
        return least

    @cython.cfunc
    @cython.nogil
    def frozen_share(self) -> float:
        total = 0.0
        for i in range(self.n):
            total += self.state.solid[i]
        return total

    @cython.cfunc
    @cython.nogil
    def kinds_of_phases(self) -> cython.int:
        """A number that changes when the latest probe's phases do."""
        if self.status != SOLVED:
            return -1
        solids: cython.int = 0
        for i in range(self.n):
            solids += self.state.is_present[i]
        return (self.state.fluids.vapor >= 0) + 2 * (self.state.fluids.count + SLOTS * solids)

    @cython.cfunc
    @cython.nogil
    def accepts(self, first: float, second: float, branch: float, needs_solid: cython.bint) -> cython.bint:
        """Whether the crossing between two probes is on that branch, and is a state."""
        if isnan(branch):
            return False
        before, after = self.probe(first), self.probe(second)
        # Within the flash's tolerance of a jump, a state keeps to the side that it comes from.
        while not _differ(before, after) and 0 < fabs(second - first) < WIDEST_JUMP:
            first, second = first - WIDENING * (second - first), second + WIDENING * (second - first)
            before, after = self.probe(first), self.probe(second)
        sign = 1.0 if (after > before) == (second > first) else -1.0
        if not _differ(before, after) or branch * sign * self.sign < 0:
            return False
        self.root.reset(fabs(second - first), 0.0)
        self.root.next_after(first, sign * before)
        return self.close(second, after, sign) == SOLVED and not (
            needs_solid and self.state.largest_solid() < 0
        )

    @cython.cfunc
    @cython.nogil
    def reach_zero(self, first: float, inner: float, best: float, second: float) -> float:
        """By golden section, a u between the others at which the excess has crossed zero; or NaN."""
        while fabs(second - first) > EXTREMUM_WIDTH:
            if fabs(second - inner) < fabs(first - inner):
                first, second = second, first
            u = inner + GOLDEN_SECTION * (second - inner)
            excess = self.probe(u)
            if _differ(best, excess):
                return u
            if fabs(excess) < fabs(best):
                first, inner, best = inner, u, excess
            else:
                second = u
        return NAN


@cython.cfunc
@cython.nogil
def _differ(first: float, second: float) -> cython.bint:
    return first < 0 <= second or second < 0 <= first


@cython.cfunc
@cython.nogil
def _has_turned(first: float, middle: float, last: float) -> cython.bint:
    """Whether three excesses of one sign came nearer to zero, and then left it again."""
    if _differ(first, middle) or _differ(middle, last):
        return False
    return fabs(middle) < (1 - LEAST_TURN) * fabs(first) and fabs(middle) < (1 - LEAST_TURN) * fabs(last)
