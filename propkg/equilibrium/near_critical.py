"""A given vapour fraction so near a critical point that rounding stops Newton's method."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.codes import TEMPERATURE, UNKNOWN, VAPOR_MASS
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.thresholds import TRIVIAL_SEPARATION
from cython.cimports.propkg.equilibrium.vapor_spec import VaporSpec
from cython.cimports.propkg.kernels.codes import NO_SUCH_STATE, NOT_CONVERGED, SOLVED
from cython.cimports.propkg.kernels.kernel import Kernel, copy, dot
from cython.cimports.propkg.kernels.maths import NAN, fabs, isnan, log, pow

# Two phases with a smaller separation are near their critical point.
NEAR_CRITICAL = cython.declare(cython.double, 0.1)
# The separation at the first pair of points that is tried. Rounding moves such a point by about 1e-15
# over its cube, and the cubic between the two is off by about its fourth power.
FIRST_SEPARATION = cython.declare(cython.double, 0.01)
# The cubic is searched for its first crossing in these steps of s.
CROSSING_STEP = cython.declare(cython.double, 0.03125)
# The first separation is doubled and halved by turns, so many times at most.
MOST_DOUBLINGS = cython.declare(cython.int, 6)
MOST_HALVINGS = cython.declare(cython.int, 3)
# An interpolated point must settle at once. One that flashes have found may gain only a tenth in each step.
FEW_SUBSTITUTIONS = cython.declare(cython.int, 8)
MANY_SUBSTITUTIONS = cython.declare(cython.int, 200)


@cython.final
@cython.cclass
class NearCritical(Kernel):
    """Interpolate the line of that vapour fraction between two of its points, on either side of the critical.

    All the unknowns are smooth in the largest ln K, which is `s` times its value at the first point. Where s
    is negative, the phases have changed places. Michelsen 1980, doi 10.1016/0378-3812(80)80001-X.
    """

    def __init__(self, spec: VaporSpec) -> None:
        super().__init__(spec.n)
        self.spec = spec
        self.newton = spec.newton
        self.phases = spec.phases
        self.start = PhaseSet(spec.phases.feed)
        self.point = self.zero_rows(2, self.n + 3)
        self.slope = self.zero_rows(2, self.n + 3)

    @cython.cfunc
    @cython.nogil
    def applies(self) -> cython.bint:
        """Whether the evaluated phases are two that are almost alike."""
        return self.phases.count == 2 and TRIVIAL_SEPARATION < self.phases.separation(0, 1) < NEAR_CRITICAL

    @cython.cfunc
    @cython.nogil
    def solve(self) -> cython.int:
        """Start from such phases, which need not be in equilibrium. Stability and branch are left open."""
        self.start.assign(self.phases)
        given = self.phases.separation(0, 1)
        # Further out rounding matters less; further in, Newton's method stays inside a narrow dome.
        for attempt in range(2 * MOST_DOUBLINGS):
            doublings: cython.int = (attempt + 1) // 2 if attempt % 2 else -(attempt // 2)
            if doublings < -MOST_HALVINGS:
                continue
            separation = pow(2.0, doublings) * max(given, FIRST_SEPARATION)
            if self.finds_point(0, separation / given) and self.finds_point(1, -separation / given):
                s = self.find_crossing()
                if isnan(s) and self.is_clear_miss(given / separation):
                    return NO_SUCH_STATE
                if not isnan(s) and self.is_met_at(max(s, 2 * TRIVIAL_SEPARATION / separation)):
                    return SOLVED
        return NOT_CONVERGED

    @cython.cfunc
    @cython.nogil
    def finds_point(self, which: cython.int, scale: float) -> cython.bint:
        """Solve for the point where the largest ln K is this many times that at the start."""
        self.phases.assign(self.start)
        if scale < 0:
            self.phases.root[0], self.phases.root[1] = self.start.root[1], self.start.root[0]
        self.newton.take_phases()
        ln_K = self.newton.unknowns
        largest: cython.int = -1
        for i in range(self.n):
            ln_K[i] *= scale
            if self.phases.feed.has(i) and (largest < 0 or fabs(ln_K[i]) > fabs(ln_K[largest])):
                largest = i
        per_s = ln_K[largest] if scale > 0 else -ln_K[largest]
        self.newton.specify(0, UNKNOWN + largest, ln_K[largest])
        self.newton.specify(1, self.spec.basis, self.spec.fraction)
        if not self.newton.converge(15):
            return False
        self.newton.find_tangent(0)
        copy(self.newton.unknowns, self.point[which], self.newton.size)
        for j in range(self.newton.size):
            self.slope[which][j] = self.newton.tangent[j] * per_s
        return True

    @cython.cfunc
    @cython.nogil
    def find_crossing(self) -> float:
        """The least s at which the line has the given T or P, or NaN. Near half vapour it turns back."""
        j = self.newton.index_T if self.spec.fixed == TEMPERATURE else self.newton.index_P
        target = log(self.spec.value)
        at_critical = self.interpolate(j, 0.0) - target
        s = step = CROSSING_STEP
        while (self.interpolate(j, s) - target) * at_critical > 0:
            s += step
            if s > 1:
                return NAN
        for _ in range(40):
            step *= 0.5
            s += step if (self.interpolate(j, s) - target) * at_critical > 0 else -step
        return s

    @cython.cfunc
    @cython.nogil
    def is_clear_miss(self, start: float) -> cython.bint:
        """Whether the cubic can be trusted that the line misses the given T or P.

        The critical point must be off by more than the cubic's highest term, and yet about as near as the
        phases, at s = `start`, have shown it to be.
        """
        j = self.newton.index_T if self.spec.fixed == TEMPERATURE else self.newton.index_P
        critical = self.interpolate(j, 0.0)
        reach = fabs(self.interpolate(j, start) - critical) + fabs(self.interpolate(j, -start) - critical)
        return fabs(self.twist(j)) < fabs(critical - log(self.spec.value)) < reach

    @cython.cfunc
    @cython.nogil
    def is_met_at(self, s: float) -> cython.bint:
        self.phases.assign(self.start)
        for j in range(self.newton.size):
            self.newton.unknowns[j] = self.interpolate(j, s)
        return self.settles(FEW_SUBSTITUTIONS)

    @cython.cfunc
    @cython.nogil
    def is_met_by_phases(self) -> cython.bint:
        """Whether the present phases settle in the proportion asked for."""
        self.newton.take_phases()
        return self.settles(MANY_SUBSTITUTIONS)

    @cython.cfunc
    @cython.nogil
    def settles(self, substitutions: cython.int) -> cython.bint:
        """Successive substitution mends a small error in the unknowns, and leaves s almost as it is."""
        self.newton.specify(0, self.spec.fixed, self.spec.value)
        self.newton.specify(1, self.spec.basis, self.spec.fraction)
        for _ in range(substitutions):
            self.newton.set_phases()
            if self.spec.basis == VAPOR_MASS and 0 < self.spec.fraction < 1:
                self.meet_mass_fraction()
            if self.phases.is_in_equilibrium():
                return True
            for i in range(self.n):
                self.newton.unknowns[i] = self.phases.ln_phi[0][i] - self.phases.ln_phi[1][i]
        return False

    @cython.cfunc
    @cython.nogil
    def meet_mass_fraction(self) -> cython.void:
        """The phases' molar masses are so alike that each round gains several digits."""
        masses = self.phases.feed.molar_mass
        vapor_mass = self.spec.fraction * dot(self.phases.feed.z, masses, self.n)
        for _ in range(8):
            self.newton.unknowns[self.newton.index_fraction] = vapor_mass / dot(
                self.phases.x[1], masses, self.n
            )
            self.newton.set_phases()

    @cython.cfunc
    @cython.nogil
    def interpolate(self, j: cython.int, s: float) -> float:
        """Unknown j, by Hermite's cubic through the points at s = 1 and -1."""
        ahead, behind = self.point[0][j], self.point[1][j]
        chord = 0.5 * (ahead - behind)
        bend = 0.25 * (self.slope[0][j] - self.slope[1][j])
        return 0.5 * (ahead + behind) + s * chord + (s * s - 1) * (bend + s * self.twist(j))

    @cython.cfunc
    @cython.nogil
    def twist(self, j: cython.int) -> float:
        return 0.25 * (self.slope[0][j] + self.slope[1][j] - self.point[0][j] + self.point[1][j])
