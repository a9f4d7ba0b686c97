"""The flash with solids, at any specification."""

from __future__ import annotations

import cython
from cython.cimports.propkg.calculation.solids.gauge import Gauge
from cython.cimports.propkg.calculation.solids.search import Search
from cython.cimports.propkg.eos.solid.pure import PureSolids
from cython.cimports.propkg.equilibrium.codes import (
    DENSITY,
    ENTHALPY,
    ENTROPY,
    INTERNAL_ENERGY,
    MAX_T,
    PRESSURE,
    TEMPERATURE,
    VOLUME,
)
from cython.cimports.propkg.equilibrium.isothermal import IsothermalFlash
from cython.cimports.propkg.equilibrium.solids.precipitation import Precipitation
from cython.cimports.propkg.equilibrium.thresholds import FIRST_P, FIRST_T
from cython.cimports.propkg.kernels.codes import EXTRAPOLATED, NO_SUCH_STATE, NOT_CONVERGED, SOLVED
from cython.cimports.propkg.kernels.kernel import Kernel, dot
from cython.cimports.propkg.kernels.maths import exp, log
from cython.cimports.propkg.properties.model import VolumeModel

WARM = cython.declare(cython.double, 1.2)  # an isobar is scanned from this multiple of the highest critical T
# Nothing boils where Wilson's vapour pressures sum to this share of P. That ln T is found to the second.
FAR_FROM_BOILING = cython.declare(cython.double, 0.1)
COOLING = cython.declare(cython.double, 0.03)
# No vapour fraction is looked for above this, in Pa: there a dense gas freezes, which is no frost or boiling.
HIGHEST_P = cython.declare(cython.double, 1e8)


@cython.final
@cython.cclass
class SolidFlash(Kernel):
    """Takes over from the fluids' flash, if a solid would form in its answer or if it has none."""

    def __init__(self, flash: IsothermalFlash, solids: PureSolids, volume: VolumeModel | None) -> None:
        super().__init__(flash.n)
        self.precipitation = Precipitation(flash, solids)
        self.state, self.fluids = self.precipitation.state, flash.phases
        self.gauge = Gauge(self.precipitation, volume)
        self.line = Search(self.precipitation, self.gauge, None)
        self.plane = Search(self.precipitation, self.gauge, self.line)

    @cython.cfunc
    @cython.nogil
    def takes_over(self, z: cython.p_double, status: cython.int) -> cython.bint:
        """`status` is that of the fluids' flash of this feed, which has just ended."""
        self.precipitation.set_feed(z)
        self.has_guess, self.needs_solid = status in (SOLVED, EXTRAPOLATED), status == NO_SUCH_STATE
        return not self.has_guess or self.precipitation.would_freeze()

    @cython.cfunc
    @cython.nogil
    def solve(
        self, first: cython.int, a: float, second: cython.int, b: float, retrograde: cython.bint
    ) -> cython.int:
        """After `takes_over`. EXTRAPOLATED speaks of the density model."""
        if second == PRESSURE:
            return self.precipitation.solve(a, b)
        feed_z = self.precipitation.z
        self.fluids.feed.set_composition(feed_z)
        self.line.coldest = self.fluids.feed.coldest()
        self.warm = log(min(WARM * self.fluids.feed.temperature_span()[1], MAX_T))
        self.line.guess = log(self.fluids.T if self.has_guess else FIRST_T)
        self.plane.guess = log(self.fluids.P if self.has_guess else FIRST_P)
        if second == DENSITY:
            second, b = VOLUME, dot(feed_z, self.fluids.feed.molar_mass, self.n) / b
        if first in (TEMPERATURE, PRESSURE):
            self.line.aim(first, a, second, b)
            if self.has_guess:
                self.line.of_fluids = self.line.guess if first == PRESSURE else self.plane.guess
            status = self.search_line(retrograde)
            may_turn: cython.bint = self.line.is_fraction and (b > 0 or first == PRESSURE)
            if status == NO_SUCH_STATE and may_turn and not retrograde:
                status = self.search_line(True)  # as with the fluids, the other branch if it is the only one
        else:
            if second == ENTROPY:  # along an isentrope, H only rises
                self.plane.aim(ENTROPY, b, ENTHALPY, a)
            else:
                self.plane.aim(first, a, second, b)
            if self.plane.is_fraction:
                status = self.plane.scan(self.plane.least, log(HIGHEST_P), 0.0, self.needs_solid)
            else:
                status = self.plane.solve_from(self.plane.guess)
        if status != SOLVED and self.precipitation.flashes_left == 0:
            return NOT_CONVERGED
        if status == SOLVED and second >= INTERNAL_ENERGY:
            self.gauge.whole_volume()
            return EXTRAPOLATED if self.gauge.extrapolated else SOLVED
        return status

    @cython.cfunc
    @cython.nogil
    def search_line(self, retrograde: cython.bint) -> cython.int:
        """Where several states may fit, scan from the side of the gas."""
        is_isobar: cython.bint = self.line.fixed == PRESSURE
        branch = 0.0
        if self.line.is_fraction:
            branch = -1.0 if retrograde else 1.0
        elif is_isobar or self.line.kind != ENTHALPY:
            status = self.line.solve_from(self.line.guess if is_isobar else self.plane.guess)
            if status == SOLVED or (is_isobar and self.line.kind != VOLUME):
                return status
        if is_isobar:
            cold = self.coldest_vapor(self.line.value) if self.line.is_fraction else self.line.least
            return self.line.scan(self.warm, cold, branch, self.needs_solid)
        end = log(HIGHEST_P) if self.line.is_fraction else self.line.most
        return self.line.scan(self.line.least, end, branch, self.needs_solid)

    @cython.cfunc
    @cython.nogil
    def coldest_vapor(self, P: float) -> float:
        """The ln T below which no vapour can be, since no fugacity exceeds that of the pure liquid."""
        u = log(self.fluids.feed.temperature_span()[0])
        while u > self.line.least:
            total = 0.0
            for i in range(self.n):
                total += (
                    exp(self.fluids.feed.ln_vapor_pressure(i, exp(u))) if self.fluids.feed.has(i) else 0.0
                )
            if total < FAR_FROM_BOILING * P:
                return u
            u -= COOLING
        return self.line.least
