"""Flashes at a given vapour fraction, bubble and dew points among them."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.codes import HIGHEST_P, TEMPERATURE
from cython.cimports.propkg.equilibrium.isothermal import IsothermalFlash
from cython.cimports.propkg.equilibrium.labels import label
from cython.cimports.propkg.equilibrium.near_critical import NearCritical
from cython.cimports.propkg.equilibrium.newton import Newton
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.saturation import Saturation
from cython.cimports.propkg.equilibrium.scan import Scan
from cython.cimports.propkg.equilibrium.tracer import Tracer
from cython.cimports.propkg.equilibrium.vapor_spec import VaporSpec
from cython.cimports.propkg.kernels.codes import NO_SUCH_STATE, SOLVED
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import INFINITY, fabs, log

# Where Newton's method misses a crossing, the tracer tries again with shorter strides, down to this.
SHORTEST_RETRY = cython.declare(cython.double, 1e-5)
SHORTENING = cython.declare(cython.double, 0.4)
MOST_STRIDES = cython.declare(cython.int, 400)
# A crossing belongs to a stride if it lies outside it by less than this share.
OVERRUN = cython.declare(cython.double, 0.01)
# The trace starts from the first of these pressures, in Pa, at which the line has a point.
TRACE_START = cython.declare(cython.double, 3e5)
HIGH_TRACE_START = cython.declare(cython.double, 2e6)
LOW_TRACE_START = cython.declare(cython.double, 1e4)


@cython.final
@cython.cclass
class VaporFractionFlash(Kernel):
    """Three routes, each slower and surer than the last; every answer passes the stability test.

    The direct one serves most states. Tracing the line of that vapour fraction reaches those near a critical
    point and the retrograde ones. A scan with isothermal flashes finds those with a second liquid.
    """

    def __init__(self, flash: IsothermalFlash, newton: Newton) -> None:
        super().__init__(flash.n)
        self.newton = newton
        self.phases = flash.phases
        self.spec = VaporSpec(flash, newton)
        self.saturation = Saturation(newton)
        self.tracer = Tracer(self.saturation)
        self.near_critical = NearCritical(self.spec)
        self.scan = Scan(self.near_critical)
        self.proposed = PhaseSet(newton.feed)

    @cython.cfunc
    @cython.nogil
    def solve(
        self, fixed: cython.int, value: float, basis: cython.int, fraction: float, retrograde: cython.bint
    ) -> cython.int:
        """A retrograde state is returned if it is asked for, or if there is no normal one."""
        self.spec.fixed, self.spec.value, self.spec.basis, self.spec.fraction = fixed, value, basis, fraction
        self.spec.retrograde = retrograde
        self.spec.fallback.count, self.spec.demixing_P = 0, INFINITY
        converged = self.saturation.solve(fixed, value, basis, fraction)
        self.spec.guess = self.saturation.estimate
        if converged and self.spec.is_answer():
            return SOLVED
        if self.phases.feed.present > 1:
            for P in (TRACE_START, HIGH_TRACE_START, LOW_TRACE_START):
                if self.tracer.begin(basis, fraction, P):
                    if self.trace():
                        return SOLVED
                    self.look_beyond_trace()
                    break
        status = self.scan.solve()
        has_fallback: cython.bint = (
            self.spec.fallback.count > 0 and self.spec.fallback.P < self.spec.demixing_P
        )
        if status != NO_SUCH_STATE or not has_fallback or retrograde:
            return status
        self.phases.assign(self.spec.fallback)
        return SOLVED

    @cython.cfunc
    @cython.nogil
    def trace(self) -> cython.bint:
        """Try each point where the line, which the tracer has begun, crosses the given T or P."""
        j = self.newton.index_T if self.spec.fixed == TEMPERATURE else self.newton.index_P
        target = log(self.spec.value)
        for _ in range(MOST_STRIDES):
            if not self.tracer.propose() or self.phases.P > HIGHEST_P:
                return False
            before, after = self.tracer.point[j] - target, self.tracer.next_point[j] - target
            heading = self.tracer.direction[j]
            turned: cython.bint = heading * self.tracer.next_direction[j] < 0
            if before * after <= 0 and before != after:
                self.proposed.assign(self.phases)
                self.tracer.interpolate(before / (before - after))
                specified = self.tracer.specified
                start, end = self.tracer.point[specified], self.tracer.next_point[specified]
                if (
                    self.spec.converge()
                    and -OVERRUN < (self.newton.unknowns[specified] - start) / (end - start) < 1 + OVERRUN
                ):
                    if self.spec.is_answer():
                        return True
                elif self.tracer.stride > SHORTEST_RETRY:
                    self.tracer.stride *= SHORTENING
                    continue
                self.phases.assign(self.proposed)
            elif (
                turned
                and heading * before < 0
                and self.tracer.stride > max(fabs(before / heading), SHORTEST_RETRY)
            ):
                self.tracer.stride *= SHORTENING  # it turned back, perhaps beyond the target
                continue
            self.tracer.accept()
        return False

    @cython.cfunc
    @cython.nogil
    def look_beyond_trace(self) -> cython.void:
        """Keep a state between the tracer's last point and a critical point: the scan may step over it."""
        self.phases.assign(self.tracer.accepted)
        if (
            self.spec.fallback.count == 0
            and self.near_critical.applies()
            and self.near_critical.solve() == SOLVED
        ):
            label(self.phases)
            if self.phases.vapor == 1 and self.spec.flash.is_stable():
                self.spec.fallback.assign(self.phases)
