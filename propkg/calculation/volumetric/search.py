"""The flash at a given volume or internal energy: the direct route, or else a search over other flashes."""

from __future__ import annotations

import cython
from cython.cimports.propkg.calculation.volumetric.direct import DirectVolumeFlash
from cython.cimports.propkg.equilibrium.bracket import Bracket
from cython.cimports.propkg.equilibrium.caloric import CaloricFlash
from cython.cimports.propkg.equilibrium.codes import (
    DENSITY,
    ENTHALPY,
    INTERNAL_ENERGY,
    MAX_P,
    MAX_T,
    MIN_P,
    PRESSURE,
    SLOTS,
    TEMPERATURE,
    VOLUME,
)
from cython.cimports.propkg.equilibrium.thresholds import (
    GOLDEN_SECTION,
    LN_P_STRIDE,
    MOST_FAILURES,
    SEARCH_TOLERANCE,
    STEEP_TOLERANCE,
)
from cython.cimports.propkg.equilibrium.vapor_fraction import VaporFractionFlash
from cython.cimports.propkg.kernels.codes import EXTRAPOLATED, NO_SUCH_STATE, NOT_CONVERGED, SOLVED
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, INFINITY, NAN, exp, fabs, isfinite, isnan, log
from cython.cimports.propkg.properties.model import VolumeModel

# How near V / V given or U / RT must come after Newton's method.
NEWTON_TOLERANCE = cython.declare(cython.double, 1e-9)
# At a pure compound's critical point, V changes by a tenth of this with the last digit of P.
CRITICAL_TOLERANCE = cython.declare(cython.double, 1e-4)
# An isobar is searched downward from this multiple of the highest critical T, in these steps of ln T.
WARM = cython.declare(cython.double, 1.2)
ISOBAR_STRIDE = cython.declare(cython.double, 0.08)
# How closely the search approaches a ln T or ln P at which the inner flash has no answer.
EDGE = cython.declare(cython.double, 1e-3)
# An interpolated probe keeps this share of the bracket away from its ends.
END_MARGIN = cython.declare(cython.double, 0.01)
# After a failure, the probe goes back by this share of its stride.
RETREAT = cython.declare(cython.double, 0.1)
# The first step in ln T where the residual has no minimum to step over.
MONOTONIC_STRIDE = cython.declare(cython.double, 0.32)


@cython.final
@cython.cclass
class VolumeFlash(Bracket):
    """Bracket u = ln T if P is given, and else u = ln P, with flashes that meet the first specification.

    At given U those are flashes at H = U + P V, with the given V. The direct route is tried
    again from each probe, and from the blend of the bracket's ends, which has the phases of a jump.
    """

    def __init__(self, caloric: CaloricFlash, boiling: VaporFractionFlash, volume: VolumeModel) -> None:
        super().__init__(caloric.phases)
        self.caloric = caloric
        self.volume = volume
        self.direct = DirectVolumeFlash(caloric.flash, boiling.saturation, volume)

    @cython.cfunc
    @cython.nogil
    def solve(self, first: cython.int, a: float, second: cython.int, b: float) -> cython.int:
        """`second` is VOLUME, DENSITY or INTERNAL_ENERGY. EXTRAPOLATED speaks of the density model."""
        if second == DENSITY:
            second, b = VOLUME, dot(self.phases.feed.z, self.phases.feed.molar_mass, self.n) / b
        self.first, self.value, self.second, self.target = first, a, second, b
        # Under a limit on the liquids several states may fit: the stable one comes first.
        limit, self.phases.feed.max_liquids = self.phases.feed.max_liquids, SLOTS
        status = self.search()
        self.phases.feed.max_liquids = limit
        if limit < SLOTS and not (status == SOLVED and self.phases.fits_result()):
            status = self.search()
        return EXTRAPOLATED if status == SOLVED and self.extrapolated else status

    @cython.cfunc
    @cython.nogil
    def search(self) -> cython.int:
        self.reset()
        self.coldest, self.direct.active_set.fallback.count = self.phases.feed.coldest(), 0
        if self.direct.solve(self.first, self.value, self.second, self.target) and self.is_answer():
            status = SOLVED
        elif self.first == PRESSURE:
            status = self.search_isobar()
        else:
            status = self.search_from(log(self.direct.first_P), log(MIN_P), log(MAX_P), LN_P_STRIDE)
        if status != SOLVED and self.direct.active_set.falls_back() and self.is_answer():
            return SOLVED
        return status

    @cython.cfunc
    @cython.nogil
    def is_answer(self) -> cython.bint:
        """Whether the state that the direct route found is the one that the search would find."""
        if self.first != TEMPERATURE and self.phases.T < self.coldest:
            return False
        if self.first == PRESSURE and self.second == VOLUME and not self.direct.newton.expands_when_heated():
            return False
        return fabs(self.residual()) < NEWTON_TOLERANCE

    @cython.cfunc
    @cython.nogil
    def residual(self) -> float:
        """That of the present phases; linear in their amounts. Also sets `extrapolated`."""
        T, P, V = self.phases.T, self.phases.P, 0.0
        self.extrapolated = False
        for k in range(self.phases.count):
            if self.phases.fraction[k] > 0:
                V += self.phases.fraction[k] * self.volume.evaluate(
                    T, P, self.phases.x[k], self.phases.root[k]
                )
                self.extrapolated = self.extrapolated or self.volume.extrapolated
        if not V > 0:
            return NAN
        if self.second == INTERNAL_ENERGY:
            return (self.phases.measure(ENTHALPY) - P * V - self.target) / (GAS_CONSTANT * T)
        return V / self.target - 1 if self.first == PRESSURE else 1 - V / self.target

    @cython.cfunc
    @cython.nogil
    def residual_at(self, u: float) -> float:
        """NaN where the flash, whose `status` is kept, or the density model has no answer."""
        if self.first == PRESSURE:
            self.status = self.caloric.flash.solve(exp(u), self.value)
        elif self.first == TEMPERATURE:
            self.status = self.caloric.flash.solve(self.value, exp(u))
        elif self.first == INTERNAL_ENERGY:
            self.status = self.caloric.solve(PRESSURE, exp(u), ENTHALPY, self.value + exp(u) * self.target)
        else:
            self.status = self.caloric.solve(PRESSURE, exp(u), self.first, self.value)
        return self.residual() if self.status == SOLVED else NAN

    @cython.cfunc
    @cython.nogil
    def search_from(self, u: float, least: float, most: float, stride: float) -> cython.int:
        """Go outward from u, in growing strides, until the residual changes its sign."""
        start, residual = u, self.residual_at(u)
        offset = stride
        while isnan(residual):  # look to both sides for any state
            if fabs(offset) > most - least:
                return self.failure()
            u = min(max(start + offset, least), most)
            residual = self.residual_at(u)
            offset *= -2
        if residual > 0:
            stride = -stride
        edge, is_blocked = least if residual > 0 else most, False
        while True:
            if isnan(residual):
                edge, is_blocked = u, True
            elif fabs(residual) < SEARCH_TOLERANCE or self.narrows_to_answer(u, residual):
                return SOLVED
            elif isfinite(self.high - self.low):
                return self.close_bracket()
            last = self.low if stride > 0 else self.high
            if fabs(edge - last) < EDGE:
                return self.failure()
            u = 0.5 * (last + edge) if is_blocked else min(max(last + stride, least), most)
            residual = self.residual_at(u)
            if self.status == NOT_CONVERGED and not is_blocked:  # a lone failure is no edge
                u += RETREAT * (last - u)
                residual = self.residual_at(u)
            stride *= 2

    @cython.cfunc
    @cython.nogil
    def failure(self) -> cython.int:
        return NOT_CONVERGED if self.status == NOT_CONVERGED else NO_SUCH_STATE

    @cython.cfunc
    @cython.nogil
    def search_isobar(self) -> cython.int:
        """V may have a minimum in T, as water's does, so come down from above it in short strides."""
        u = log(min(WARM * self.phases.feed.temperature_span()[1], MAX_T))
        last = self.residual_at(u)
        if self.second == INTERNAL_ENERGY or last < SEARCH_TOLERANCE:
            return self.search_from(u, log(self.coldest), log(MAX_T), MONOTONIC_STRIDE)
        earlier = INFINITY
        while u > log(self.coldest) + ISOBAR_STRIDE:
            u -= ISOBAR_STRIDE
            residual = self.residual_at(u)
            found = u if residual < SEARCH_TOLERANCE else NAN
            if residual > last and last < earlier:
                found = self.reach_between(u, u + 2 * ISOBAR_STRIDE, -1.0)
            if not isnan(found):
                return self.search_from(found, log(self.coldest), log(MAX_T), ISOBAR_STRIDE)
            earlier, last = last, residual
        return NO_SUCH_STATE

    @cython.cfunc
    @cython.nogil
    def narrows_to_answer(self, u: float, residual: float) -> cython.bint:
        """Make the probe an end of the bracket, and try the direct route from it."""
        self.narrow(u, residual)
        return self.direct.active_set.converges() and self.is_answer()

    @cython.cfunc
    @cython.nogil
    def close_bracket(self) -> cython.int:
        """By turns, bisect and interpolate."""
        failures = 0
        for iteration in range(200):
            self.blend_ends()
            if self.phases.count > 1 and self.direct.active_set.converges() and self.is_answer():
                return SOLVED
            u = 0.5 * (self.low + self.high)
            if not self.low < u < self.high:
                return self.bridge_jump()
            share = self.low_residual / (self.low_residual - self.high_residual)
            if failures:  # as in the last digits of a critical point: probe elsewhere
                share = iteration * GOLDEN_SECTION % 1
            if failures or iteration % 2:
                u = self.low + min(max(share, END_MARGIN), 1 - END_MARGIN) * (self.high - self.low)
            residual = self.residual_at(u)
            if isnan(residual):
                failures += 1
                if failures > MOST_FAILURES:
                    break
            elif fabs(residual) < SEARCH_TOLERANCE or self.narrows_to_answer(u, residual):
                return SOLVED
        self.take_nearer_end()
        return SOLVED if fabs(self.residual()) < STEEP_TOLERANCE else NOT_CONVERGED

    @cython.cfunc
    @cython.nogil
    def bridge_jump(self) -> cython.int:
        """The bracket's ends have the same T and P, but for rounding."""
        if self.joins_ends() and fabs(self.residual()) < NEWTON_TOLERANCE:
            return SOLVED
        if self.direct.active_set.falls_back() and self.is_answer():
            return SOLVED
        if not self.joins_ends():
            self.take_nearer_end()
        # A density model may jump where the phases do not, and then leaves out some volumes.
        return SOLVED if fabs(self.residual()) < CRITICAL_TOLERANCE else NO_SUCH_STATE
