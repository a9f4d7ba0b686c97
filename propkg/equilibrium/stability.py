"""The tangent-plane test of whether another phase would lower the Gibbs energy."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.codes import SLOTS
from cython.cimports.propkg.equilibrium.labels import is_second_liquid
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.trial import TrialPhase
from cython.cimports.propkg.kernels.codes import LIQUID, STABLE, VALUES, VAPOR
from cython.cimports.propkg.kernels.kernel import Kernel, copy, dot
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, INFINITY, exp, fabs, isnan, log

# A phase is soft, and may have another close by, if its tangent-plane distance has less curvature than this;
SOFT_CURVATURE = cython.declare(cython.double, 0.6)
# or if, between these reduced densities, its dP/d(density) over RT is lower than this.
NEAR_CRITICAL_LOW = cython.declare(cython.double, 0.514)
NEAR_CRITICAL_HIGH = cython.declare(cython.double, 1.58)
SOFT_STIFFNESS = cython.declare(cython.double, 0.2)
# A phase of a lower reduced density is a dilute gas, beside which no other vapour can form.
DILUTE_GAS = cython.declare(cython.double, 0.395)
# A phase that is rich in one compound needs its activity above this; less for a large molecule.
LEAST_ACTIVITY = cython.declare(cython.double, 0.3)
# A minimum nearer to the plane than this may hide a third phase between itself and a known one.
NEAR_PLANE = cython.declare(cython.double, 0.2)
# The lighter phase's share of the volume, in a trial between two phases.
LIGHT_SHARE = cython.declare(cython.double, 0.6)
# Beyond this distance there is no minimum left that belongs to a critical point.
HIGHEST_BARRIER = cython.declare(cython.double, 0.03)


@cython.final
@cython.cclass
class Stability(Kernel):
    """Start a trial phase from everywhere that a new phase is known to hide.

    A phase that is found is left in the trial, and in the fluid. Otherwise `nearest` is the distance of the
    lowest other minimum, the phase that is about to form. Michelsen 1982, doi 10.1016/0378-3812(82)85001-2.
    """

    def __init__(self, phases: PhaseSet) -> None:
        super().__init__(phases.n)
        self.phases = phases
        self.feed = phases.feed
        self.trial = TrialPhase(phases)
        self.nearest_w = self.zeros(self.n)
        self.activity = self.zeros(self.n)
        self.least_curvature = self.zeros(SLOTS)
        self.soft_direction = self.zero_rows(SLOTS, self.n)

    @cython.cfunc
    @cython.nogil
    def finds_new_phase(self) -> cython.bint:
        """Test the evaluated phases, which are in equilibrium with one another."""
        n, count = self.n, self.phases.count
        least_dense = self.phases.least_dense()
        start, ln_light = self.trial.ln_w, self.phases.ln_x[least_dense]
        self.trial.set_tangent_plane()
        self.nearest = INFINITY
        self.largest_size = 0.0
        for k in range(count):
            self.least_curvature[k] = SOFT_CURVATURE
            self.largest_size = max(self.largest_size, dot(self.phases.x[k], self.feed.size, n))

        copy(self.trial.plane, start, n)  # an ideal gas
        if self.phases.reduced_density(least_dense) > DILUTE_GAS and self.tries(VAPOR):
            return True
        for i in range(n):
            if self.tries_pure(i, ln_light):
                return True
        most_active = 0.0
        for i in range(n):
            most_active = max(most_active, self.activity[i])
        if most_active > 0:  # an ideal solution of the compounds that are too dilute to form a phase alone
            for i in range(n):
                start[i] = log(self.activity[i]) if self.activity[i] > 0 else ln_light[i] - 700
            if self.tries(LIQUID):
                return True
        for k in range(count):
            if k != least_dense and self.tries_between(self.phases.x[least_dense], self.phases.x[k]):
                return True
        if self.nearest < NEAR_PLANE:
            k = self.phases.largest(-1)
            if self.nearest_packing < self.phases.packing[k]:
                if self.tries_between(self.nearest_w, self.phases.x[k]):
                    return True
            elif self.tries_between(self.phases.x[k], self.nearest_w):
                return True
        for k in range(count):
            if self.is_soft(k) and (self.tries_near(k, 1.0) or self.tries_near(k, -1.0)):
                return True
        return False

    @cython.cfunc
    @cython.nogil
    def tries(self, root: cython.int) -> cython.bint:
        """Minimise from the trial's start, and note the minimum or the curvature that it meets."""
        below = self.trial.goes_below_plane(root)
        k = self.trial.known_phase
        if self.trial.at_minimum and self.trial.distance < self.nearest:
            self.nearest = self.trial.distance
            self.nearest_packing = self.feed.fluid.packing
            copy(self.trial.w, self.nearest_w, self.n)
        elif k >= 0 and self.trial.curvature < self.least_curvature[k]:
            # Successive substitution comes in along the direction of least curvature.
            self.least_curvature[k] = self.trial.curvature
            for i in range(self.n):
                self.soft_direction[k][i] = self.trial.ln_w[i] - self.phases.ln_x[k][i]
        return below and self.is_allowed()

    @cython.cfunc
    @cython.nogil
    def tries_pure(self, pure: cython.int, ln_light: cython.p_double) -> cython.bint:
        """Start from one pure liquid, if its activity is high enough; otherwise note that `activity`."""
        self.activity[pure] = 0.0
        if not self.feed.has(pure):
            return False
        ln_activity = self.trial.plane[pure] - self.feed.fluid.eos.pure_liquid(
            pure, self.phases.T, self.phases.P
        )
        if isnan(ln_activity):  # a gas, which the ideal gas stands for
            return False
        activity = exp(max(ln_activity, -600.0))
        if activity * max(self.feed.size[pure] / self.largest_size, 1.0) < LEAST_ACTIVITY:
            self.activity[pure] = activity
            return False
        for i in range(self.n):
            self.trial.ln_w[i] = 0.0 if i == pure else ln_light[i] - 20
        return self.tries(LIQUID)

    @cython.cfunc
    @cython.nogil
    def tries_between(self, light: cython.p_double, heavy: cython.p_double) -> cython.bint:
        """Start from a liquid that is rich in gas."""
        light_share = LIGHT_SHARE / dot(light, self.feed.size, self.n)
        heavy_share = (1 - LIGHT_SHARE) / dot(heavy, self.feed.size, self.n)
        for i in range(self.n):
            self.trial.ln_w[i] = log(light_share * light[i] + heavy_share * heavy[i])
        return self.tries(LIQUID)

    @cython.cfunc
    @cython.nogil
    def is_soft(self, k: cython.int) -> cython.bint:
        """Whether phase k gives way easily, in composition or in density. Sets its `soft_direction`."""
        if self.least_curvature[k] < SOFT_CURVATURE:
            return True
        if not NEAR_CRITICAL_LOW < self.phases.reduced_density(k) < NEAR_CRITICAL_HIGH:
            return False
        self.feed.fluid.solve(self.phases.T, self.phases.P, self.phases.x[k], self.phases.root[k], VALUES)
        self.feed.fluid.differentiate(VALUES)
        V = self.feed.fluid.V
        for i in range(self.n):
            self.soft_direction[k][i] = self.feed.fluid.partial_volumes[i] / V - 1
        return -V * V / self.feed.fluid.dV_dP < SOFT_STIFFNESS * GAS_CONSTANT * self.phases.T

    @cython.cfunc
    @cython.nogil
    def tries_near(self, k: cython.int, sign: float) -> cython.bint:
        """Step out from phase k along its soft direction, and minimise once the distance starts to fall."""
        direction = self.soft_direction[k]
        longest = 1e-300
        for i in range(self.n):
            if self.feed.has(i):
                longest = max(longest, fabs(direction[i]))
        reach = sign * 0.001 / longest
        for _ in range(14):
            for i in range(self.n):
                self.trial.ln_w[i] = self.phases.ln_x[k][i] + reach * direction[i]
            self.trial.normalise()
            self.trial.evaluate(STABLE)
            if self.trial.slope_from(k) < 0 or self.trial.distance < -self.trial.resolution:
                return self.tries(STABLE)
            if self.trial.distance > HIGHEST_BARRIER:
                break
            reach *= 1.9
        return False

    @cython.cfunc
    @cython.nogil
    def is_allowed(self) -> cython.bint:
        """Whether the phase just found keeps the liquids within the caller's limit."""
        if self.phases.count != self.feed.max_liquids:
            return self.phases.count < self.feed.max_liquids
        k = self.phases.least_dense()  # one more phase fits only if the least dense of all is a vapour
        T = self.phases.T
        if self.feed.fluid.packing < self.phases.packing[k]:
            dense = self.feed.fluid.is_dense()
            return not is_second_liquid(self.feed, T, self.trial.w, dense, self.feed.fluid.eos.subcritical)
        return not is_second_liquid(
            self.feed, T, self.phases.x[k], self.phases.root[k] == LIQUID, self.phases.subcritical[k]
        )
