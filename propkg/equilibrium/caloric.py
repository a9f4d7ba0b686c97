"""Flashes at a given enthalpy or entropy, with T or with P."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.codes import (
    ENTHALPY,
    MAX_P,
    MAX_T,
    MIN_P,
    MIN_T,
    PRESSURE,
    VAPOR_MOLES,
)
from cython.cimports.propkg.equilibrium.isothermal import IsothermalFlash
from cython.cimports.propkg.equilibrium.labels import label
from cython.cimports.propkg.equilibrium.newton import Newton
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.saturation import Saturation
from cython.cimports.propkg.kernels.codes import NO_SUCH_STATE, NOT_CONVERGED, SOLVED, VAPOR
from cython.cimports.propkg.kernels.kernel import Kernel, dot
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, INFINITY, NAN, exp, fabs, isfinite, isnan, log

# How near H / RT or S / R must come; the second where the slope is so steep that the bracket collapses.
TOLERANCE = cython.declare(cython.double, 1e-11)
STEEP_TOLERANCE = cython.declare(cython.double, 1e-6)
COLLAPSED = cython.declare(cython.double, 1e-13)  # the width of such a bracket
# The search starts at this T or P, and no T is looked for below this share of the lowest critical one.
FIRST_T = cython.declare(cython.double, 320.0)
FIRST_P = cython.declare(cython.double, 1e6)
COLDEST = cython.declare(cython.double, 0.1)
# Until there is a bracket, the search moves by these steps.
LN_T_STRIDE = cython.declare(cython.double, 0.3)
LN_P_STRIDE = cython.declare(cython.double, 2.0)
# An isenthalp is searched upward from this P, in these steps of ln P.
ISENTHALP_P = cython.declare(cython.double, 1e3)
ISENTHALP_STRIDE = cython.declare(cython.double, 0.7)
PEAK_WIDTH = cython.declare(cython.double, 1e-10)  # to which a turning point of H is located
# A pure fluid's boiling is tried first between these distances below ln Pc, and this far inside the dome.
NARROWEST_LN_P = cython.declare(cython.double, 0.02)
WIDEST_LN_P = cython.declare(cython.double, 12.0)
LEAST_QUALITY = cython.declare(cython.double, 1e-9)
GOLDEN_SECTION = cython.declare(cython.double, 0.381966)


@cython.final
@cython.cclass
class CaloricFlash(Kernel):
    """Bracket u = ln T or ln P with isothermal flashes, and finish from each with Newton's method.

    The bracket guarantees an answer, and Newton's method makes it quick. Where H jumps, the phases of both
    ends of the bracket are blended. `sign` makes the residual rise with u.
    """

    def __init__(self, flash: IsothermalFlash, newton: Newton) -> None:
        super().__init__(flash.n)
        self.flash = flash
        self.newton = newton
        self.phases = flash.phases
        self.saturation = Saturation(newton)
        self.below = PhaseSet(flash.phases.feed)
        self.above = PhaseSet(flash.phases.feed)

    @cython.cfunc
    @cython.nogil
    def solve(self, fixed: cython.int, value: float, kind: cython.int, target: float) -> cython.int:
        """`fixed` is TEMPERATURE or PRESSURE, and `kind` ENTHALPY or ENTROPY."""
        self.fixed, self.value, self.kind, self.target = fixed, value, kind, target
        is_pure_isobar: cython.bint = fixed == PRESSURE and self.phases.feed.present == 1
        quality = self.boiling_quality() if is_pure_isobar else NAN
        if LEAST_QUALITY < quality < 1 - LEAST_QUALITY:
            return SOLVED
        self.newton.specify(0, fixed, value)
        self.newton.specify(1, kind, target)
        self.low, self.high = -INFINITY, INFINITY
        self.coldest = MIN_T
        if fixed == PRESSURE:
            self.sign = 1.0
            self.coldest = max(COLDEST * self.phases.feed.temperature_span()[0], MIN_T)
            start = FIRST_T
            if not isnan(quality):
                start = self.phases.T * (1.1 if quality > 0.5 else 0.93)
            elif self.phases.feed.present > 1:  # most states need no bracket
                if self.flash.finds_first_split(start, value):
                    if self.newton_finishes():
                        return SOLVED
                elif self.phases.count == 1:
                    self.newton.take_phases()
                    self.newton.converge(8)
                start = min(max(self.phases.T, 200.0), 600.0)
            return self.bracket_from(log(start), log(self.coldest), log(MAX_T))
        if kind == ENTHALPY:
            return self.solve_isenthalp()
        self.sign = -1.0
        return self.bracket_from(log(FIRST_P), log(MIN_P), log(MAX_P))

    @cython.cfunc
    @cython.nogil
    def boiling_quality(self) -> float:
        """A pure fluid's vapour fraction by the lever rule, even beyond 0 to 1. The phases are set to it.

        NaN for a clearly superheated vapour, and near or above the critical pressure.
        """
        z, n = self.phases.feed.z, self.n
        depth = dot(z, self.phases.feed.ln_Pc, n) - log(self.value)
        if not NARROWEST_LN_P < depth < WIDEST_LN_P:
            return NAN
        wilsons_T = dot(z, self.phases.feed.Tc, n) / (1 + depth / dot(z, self.phases.feed.volatility, n))
        self.phases.start(1.02 * wilsons_T, self.value)
        self.phases.append(z, 1.0, VAPOR)
        if self.phases.measure(self.kind) < self.target:
            return NAN
        if not self.saturation.solve(PRESSURE, self.value, VAPOR_MOLES, 0.5):
            return NAN
        if not self.phases.packing[1] < 0.7 * self.phases.packing[0]:
            return NAN
        self.phases.fraction[0], self.phases.fraction[1] = 1.0, 0.0
        liquid = self.phases.measure(self.kind)
        self.phases.fraction[0], self.phases.fraction[1] = 0.0, 1.0
        quality = (self.target - liquid) / (self.phases.measure(self.kind) - liquid)
        self.phases.fraction[0], self.phases.fraction[1], self.phases.vapor = 1 - quality, quality, 1
        return quality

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
                if not isfinite(safe) or failures > 10:
                    return NOT_CONVERGED
                u, stride = 0.5 * (u + safe), 0.5 * stride
                continue
            if fabs(residual) < TOLERANCE:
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
                if not (self.low + 1e-14 < guess < self.high - 1e-14 and iteration < 6):
                    guess = u + stride if residual < 0 else u - stride
                if self.fixed != PRESSURE:  # far up an isotherm S may rise again, so do not leap there
                    guess = min(guess, u + stride)
                u = min(max(guess, least), most)
                continue
            self.phases.blend(
                self.below, self.above, self.low_residual / (self.low_residual - self.high_residual)
            )
            collapsed: cython.bint = self.high - self.low < COLLAPSED
            joined: cython.bint = self.phases.count > max(self.below.count, self.above.count)
            if (joined or collapsed or iteration > 3) and self.phases.count > 1 and self.newton_finishes():
                return SOLVED
            if collapsed:  # as at a critical point
                residual = self.residual_at(
                    self.low if -self.low_residual < self.high_residual else self.high
                )
                return SOLVED if fabs(residual) < STEEP_TOLERANCE else NOT_CONVERGED
            margin = 0.0 if iteration < 4 else 0.2 * (self.high - self.low)
            u = guess if self.low + margin < guess < self.high - margin else 0.5 * (self.low + self.high)
        return NOT_CONVERGED

    @cython.cfunc
    @cython.nogil
    def residual_at(self, u: float) -> float:
        T, P = (exp(u), self.value) if self.fixed == PRESSURE else (self.value, exp(u))
        if self.flash.solve(T, P) != SOLVED:
            return NAN
        scale = GAS_CONSTANT * T if self.kind == ENTHALPY else GAS_CONSTANT
        return self.sign * (self.phases.measure(self.kind) - self.target) / scale

    @cython.cfunc
    @cython.nogil
    def narrow(self, u: float, residual: float) -> cython.void:
        if residual < 0:
            self.low, self.low_residual = u, residual
            self.below.assign(self.phases)
        else:
            self.high, self.high_residual = u, residual
            self.above.assign(self.phases)

    @cython.cfunc
    @cython.nogil
    def position(self) -> float:
        return log(self.phases.T if self.fixed == PRESSURE else self.phases.P)

    @cython.cfunc
    @cython.nogil
    def newton_finishes(self) -> cython.bint:
        """Whether Newton's method takes the present phases to a stable answer inside the bracket."""
        self.phases.swap(0, self.phases.largest(-1))
        self.newton.take_phases()
        if not self.newton.converge(12) or not self.low - 1e-8 < self.position() < self.high + 1e-8:
            return False
        label(self.phases)
        return self.coldest <= self.phases.T and self.phases.fits_result() and self.flash.is_stable()

    @cython.cfunc
    @cython.nogil
    def solve_isenthalp(self) -> cython.int:
        """H falls with P in a gas and rises in a liquid, so several pressures may do: find the lowest."""
        self.phases.feed.ideal_gas.set_temperature(self.value)
        ideal = dot(self.phases.feed.z, self.phases.feed.ideal_gas.H, self.n)
        self.sign = 1.0 if self.target > ideal else -1.0
        u = log(ISENTHALP_P)
        earlier = last = -INFINITY
        had_vapor: cython.bint = False
        while u < log(MAX_P):
            residual = self.residual_at(u)
            if isnan(residual):
                return NOT_CONVERGED
            found = u if residual > -TOLERANCE else NAN
            has_vapor: cython.bint = self.phases.vapor >= 0
            if isnan(found) and had_vapor and not has_vapor:
                found = self.peak_at_bubble_point(u - ISENTHALP_STRIDE, u)
            if isnan(found) and earlier < last and last > residual:  # H turned back between these points
                found = self.peak_between(u - 2 * ISENTHALP_STRIDE, u)
            if not isnan(found):
                if last > -INFINITY:
                    start = u - (1 if found == u else 2) * ISENTHALP_STRIDE
                    residual = self.residual_at(start)
                    if residual < 0:
                        self.narrow(start, residual)
                return self.bracket_from(found, log(MIN_P), log(MAX_P))
            earlier, last, had_vapor = last, residual, has_vapor
            u += ISENTHALP_STRIDE
        found = self.peak_between(log(MIN_P), log(ISENTHALP_P))
        return NO_SUCH_STATE if isnan(found) else self.bracket_from(found, log(MIN_P), log(MAX_P))

    @cython.cfunc
    @cython.nogil
    def peak_at_bubble_point(self, low: float, high: float) -> float:
        """A point that reaches the target, by bisection toward the kink where the vapour ends; or NaN."""
        while high - low > PEAK_WIDTH:
            middle: float = 0.5 * (low + high)
            if self.residual_at(middle) > -TOLERANCE:
                return middle
            low, high = (middle, high) if self.phases.vapor >= 0 else (low, middle)
        return NAN

    @cython.cfunc
    @cython.nogil
    def peak_between(self, low: float, high: float) -> float:
        """A point that reaches the target, by golden-section search for the highest residual; or NaN."""
        inner = low + GOLDEN_SECTION * (high - low)
        best = self.residual_at(inner)
        while best < -TOLERANCE and fabs(high - low) > PEAK_WIDTH:
            probe = inner + GOLDEN_SECTION * (high - inner)
            residual = self.residual_at(probe)
            if residual > best:
                low, inner, best = inner, probe, residual
            else:
                low, high = probe, low
        return inner if best >= -TOLERANCE else NAN
