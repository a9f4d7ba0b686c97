"""The calculator of a flash of fluids."""

from __future__ import annotations

import cython
from cython.cimports.propkg.calculation.calculator import Calculator, is_pressure, is_temperature
from cython.cimports.propkg.calculation.solids.alarm import Alarm
from cython.cimports.propkg.equilibrium.caloric import CaloricFlash
from cython.cimports.propkg.equilibrium.codes import (
    DENSITY,
    ENTHALPY,
    ENTROPY,
    MAX_LIQUIDS,
    MAX_T,
    MIN_T,
    PRESSURE,
    SLOTS,
    TEMPERATURE,
    VAPOR_MASS,
    VAPOR_MOLES,
    VOLUME,
)
from cython.cimports.propkg.equilibrium.isothermal import IsothermalFlash
from cython.cimports.propkg.equilibrium.liquids_only import LiquidsOnlyFlash
from cython.cimports.propkg.equilibrium.nested import NestedFlash
from cython.cimports.propkg.equilibrium.newton import Newton
from cython.cimports.propkg.equilibrium.vapor_fraction import VaporFractionFlash
from cython.cimports.propkg.kernels.codes import BAD_INPUT, EXTRAPOLATED, NO_SUCH_STATE, SOLVED
from cython.cimports.propkg.kernels.maths import INFINITY, NAN, isfinite
from cython.cimports.propkg.properties.valid_range import ValidRange

from propkg.calculation.ranges import pair_ranges
from propkg.fluids import build_feed
from propkg.mixture import Mixture


@cython.cclass
class Flash(Calculator):
    """It takes a `FlashMode`. `records` gives the layout of the record."""

    def __init__(self, mixture: Mixture, with_heat: bool, solids: int = 0) -> None:
        """The record has room for so many `solids`."""
        n = len(mixture.compounds)
        super().__init__(n, n, 3 + (1 + MAX_LIQUIDS + solids) * (2 + n))
        self.feed = build_feed(mixture, with_heat=with_heat)
        self.isothermal = IsothermalFlash(self.feed)
        self.phases = self.isothermal.phases
        newton = Newton(self.phases)
        self.caloric = CaloricFlash(self.isothermal, newton)
        self.boiling = VaporFractionFlash(self.isothermal, newton)
        self.nested = NestedFlash(self.caloric, self.boiling)
        self.liquids_only = LiquidsOnlyFlash(self.isothermal)
        self.alarm = Alarm(mixture)
        self.valid_range = ValidRange(mixture)
        limits = mixture.prepared(pair_ranges)
        lows, highs = [each.low for each in limits], [each.high for each in limits]
        self.limit_count = len(limits)
        self.limit_lows, self.limit_highs = self.copy_of(lows), self.copy_of(highs)
        self.limit_members = self.integers(
            [i for each in limits for i in (*each.members, each.members[1])[:3]]
        )
        self.safe_low, self.safe_high = max(lows, default=MIN_T), min(highs, default=MAX_T)

    @cython.cfunc
    @cython.nogil
    def calculate(self, a: float, b: float, root: cython.int) -> cython.int:
        if not _is_valid(self.mode.first, a) or not _is_valid(self.mode.second, b):
            return BAD_INPUT
        self.feed.set_composition(self.x)
        self.feed.max_liquids = self.mode.max_liquids or SLOTS
        status = self.solve(a, b)
        if status not in (SOLVED, EXTRAPOLATED):
            return status
        T, P = self.phases.T, self.phases.P
        if not self.is_in_range(T, P) or (self.alarm.is_near(T, P, self.x) and self.would_form_more()):
            status = EXTRAPOLATED
        self.put(T)
        self.put(P)
        self.write_phases()
        return status

    @cython.cfunc
    @cython.nogil
    def solve(self, a: float, b: float) -> cython.int:
        status = self.solve_fluids(a, b)
        if not self.mode.liquids_only or status not in (SOLVED, EXTRAPOLATED) or self.phases.vapor < 0:
            return status
        first, second = self.mode.first, self.mode.second
        if second == PRESSURE:
            return self.liquids_only.solve(first, a)
        if first == PRESSURE and second in (ENTHALPY, ENTROPY):
            return self.liquids_only.solve(second, b)
        return NO_SUCH_STATE

    @cython.cfunc
    @cython.nogil
    def solve_fluids(self, a: float, b: float) -> cython.int:
        first, second = self.mode.first, self.mode.second
        if second == PRESSURE:
            return self.isothermal.solve(a, b)
        if first in (TEMPERATURE, PRESSURE):
            if second in (ENTHALPY, ENTROPY):
                return self.caloric.solve(first, a, second, b)
            return self.boiling.solve(first, a, second, b, self.mode.retrograde)
        if second == ENTROPY:
            return self.nested.solve_enthalpy_entropy(a, b)
        return self.nested.solve_on_line(second, b, first, a)

    @cython.cfunc
    @cython.nogil
    def would_form_more(self) -> cython.bint:
        """Whether a solid or a hydrate that the answer lacks would form."""
        return self.phases.count > 0 and self.alarm.sounds(
            self.phases.T, self.phases.P, self.x, self.phases.ln_x[0], self.phases.ln_phi[0]
        )

    @cython.cfunc
    @cython.nogil
    def write_phases(self) -> cython.void:
        if self.phases.count == 1:
            self.phases.fraction[0] = 1.0  # to the last digit
        self.put(self.phases.measure(VAPOR_MOLES))
        self.write_fluids()

    @cython.cfunc
    @cython.nogil
    def write_fluids(self) -> cython.void:
        if self.phases.vapor < 0:
            for _ in range(2 + self.n):
                self.put(NAN)
        else:
            self.take_out(self.phases.vapor)
        while self.phases.count > 0:
            self.take_out(self.phases.largest(-1))

    @cython.cfunc
    @cython.nogil
    def take_out(self, k: cython.int) -> cython.void:
        """Move phase k from the set into the record."""
        self.put(self.phases.fraction[k])
        self.put(self.phases.root[k])
        for i in range(self.n):
            self.put(self.phases.x[k][i] if self.feed.has(i) else 0.0)
        self.phases.remove(k)

    @cython.cfunc
    @cython.nogil
    def is_in_range(self, T: float, P: float) -> cython.bint:
        """Whether the feed is inside the equation's range, and T inside that of every pair in it."""
        if not self.valid_range.contains(T, P, self.x):
            return False
        if self.safe_low <= T <= self.safe_high:
            return True
        for k in range(self.limit_count):
            if (
                not self.limit_lows[k] <= T <= self.limit_highs[k]
                and self.feed.has(self.limit_members[3 * k])
                and self.feed.has(self.limit_members[3 * k + 1])
                and self.feed.has(self.limit_members[3 * k + 2])
            ):
                return False
        return True


@cython.cfunc
@cython.nogil
def _is_valid(kind: cython.int, value: float) -> cython.bint:
    if kind == TEMPERATURE:
        return is_temperature(value)
    if kind == PRESSURE:
        return is_pressure(value)
    if kind in (VOLUME, DENSITY):
        return 0 < value < INFINITY
    return 0 <= value <= 1 if kind in (VAPOR_MOLES, VAPOR_MASS) else isfinite(value)
