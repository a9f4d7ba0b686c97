"""A trial phase of the stability test, and the minimisation of its tangent-plane distance."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.codes import SMALLEST
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.softness import Softness
from cython.cimports.propkg.equilibrium.thresholds import MINOR_FRACTION, TRACE_AMOUNT, TRIVIAL_SEPARATION
from cython.cimports.propkg.kernels.codes import COMPOSITION, LIQUID, VALUES
from cython.cimports.propkg.kernels.kernel import Kernel, copy, dot
from cython.cimports.propkg.kernels.linear import solve_downhill
from cython.cimports.propkg.kernels.maths import INFINITY, NAN, exp, fabs, log, sqrt

# A distance below this proves instability, and is start enough for the split.
CLEARLY_BELOW = cython.declare(cython.double, -1e-6)
# A compound with a lower ln w changes nothing in its phase.
LN_NEGLIGIBLE = cython.declare(cython.double, -25.0)
# The share of the volume that may change its compound in one step; a longer one could pass over a minimum.
LONGEST_STEP = cython.declare(cython.double, 0.3)
MOST_HALVINGS = cython.declare(cython.int, 8)  # of a step that raises the distance
# A step is halved too if its slope at the end is above this multiple of its fall: substitution overshoots.
OVERSHOOT = cython.declare(cython.double, 2.0)
# Limits of the `divergence` from a known phase, and of the gap in packing. Within the first the trial is that
# phase; within the second its distance can be integrated; within the third that may be parabolic.
SAME_DIVERGENCE = cython.declare(cython.double, 1e-9)
CLOSE_DIVERGENCE = cython.declare(cython.double, 1e-4)
CLOSE_PACKING = cython.declare(cython.double, 0.01)
BASIN_DIVERGENCE = cython.declare(cython.double, 0.05)
BASIN_PACKING = cython.declare(cython.double, 0.05)
# A trial is on another root, as near an azeotrope, if that gap is above the first, and its square above the
# second times the divergence.
OTHER_PACKING = cython.declare(cython.double, 1e-3)
AZEOTROPIC = cython.declare(cython.double, 300.0)
# A step toward a known phase ends the trial unevaluated if its `chi_square` falls below the first, and to the
# second's share of what it was, from a packing that is within the third of that phase's.
CAPTURE = cython.declare(cython.double, 0.3)
CONTRACTION = cython.declare(cython.double, 0.25)
CAPTURE_PACKING = cython.declare(cython.double, 0.15)
# A parabola's distance is half its rise, within the first share of that, plus the second in a stiff phase.
FLAT_SLACK = cython.declare(cython.double, 0.01)
STIFF_SLACK = cython.declare(cython.double, 0.2)
LEAST_DIVERGENCE = cython.declare(cython.double, 1e-14)  # below it, rounding hides the curvature

# Newton's method takes over where a substitution leaves more than the first share of the slope, and the slope
# per compound is below the second. It changes ln w by one at most, of compounds above the third.
SLOW_PROGRESS = cython.declare(cython.double, 0.2)
NEAR_STATIONARY = cython.declare(cython.double, 0.02)
LEADING_FRACTION = cython.declare(cython.double, 1e-4)
# The distance may yet fall by this many times the slope, and by the second in the first two steps.
SLOPE_MARGIN = cython.declare(cython.double, 100.0)
EARLY_SLOPE_MARGIN = cython.declare(cython.double, 1e4)
# At a minimum that fall is below these shares of the distance and of its resolution, in sum, and no trace has
# a step in ln w above the third.
GAIN_OF_DISTANCE = cython.declare(cython.double, 1e-3)
GAIN_OF_RESOLUTION = cython.declare(cython.double, 0.01)
GROWING_STEP = cython.declare(cython.double, 0.5)

# The rounding of a distance: the least, and its shares of ln phi and of the phases' gaps in ln fugacity.
LEAST_ROUNDING = cython.declare(cython.double, 1e-13)
LN_PHI_ROUNDING = cython.declare(cython.double, 1e-14)
IMBALANCE_WEIGHT = cython.declare(cython.double, 4.0)
# A distance within this many roundings is integrated instead. The integral's error is the second, plus the
# third's share of the rounding for each unit of the way.
FEW_DIGITS = cython.declare(cython.double, 100.0)
LEAST_RESOLUTION = cython.declare(cython.double, 1e-18)
GRADIENT_ROUNDING = cython.declare(cython.double, 0.03)
# The outer two of three Gauss points on a unit interval: their distance from its middle, and their weight.
GAUSS_OFFSET = cython.declare(cython.double, 0.15**0.5)
GAUSS_WEIGHT = cython.declare(cython.double, 5.0 / 18.0)


@cython.final
@cython.cclass
class TrialPhase(Kernel):
    """Minimise the tangent-plane distance, sum w_i (ln w_i + ln phi_i(w) - plane_i), from one start.

    The search ends below the plane, `at_minimum` above it, or on its way to the `trivial` solution, a phase
    that is there already. `resolution` is the rounding error of `distance`.
    """

    def __init__(self, phases: PhaseSet) -> None:
        super().__init__(phases.n)
        self.phases = phases
        self.fluid = phases.fluid
        self.softness = Softness(phases)
        self.size = phases.feed.size
        self.plane = self.zeros(self.n)
        self.w = self.zeros(self.n)
        self.ln_w = self.zeros(self.n)
        self.gradient = self.zeros(self.n)
        self.step = self.zeros(self.n)
        self.last_w = self.zeros(self.n)
        self.last_ln_w = self.zeros(self.n)
        self.sqrt_w = self.zeros(self.n)
        self.scratch = self.zeros(self.n)
        self.hessian = self.zeros(self.n * self.n)

    @cython.cfunc
    @cython.nogil
    def set_tangent_plane(self) -> cython.void:
        """Also set `rounding`, the least distance that counts, which includes the phases' own."""
        x, ln_x, ln_phi = self.phases.x, self.phases.ln_x, self.phases.ln_phi
        self.rounding = LEAST_ROUNDING
        for k in range(self.phases.count):
            self.rounding += self.phases.rounding(k)
        for i in range(self.n):
            richest: cython.int = 0
            for k in range(1, self.phases.count):
                if x[k][i] > x[richest][i]:
                    richest = k
            self.plane[i] = ln_x[richest][i] + ln_phi[richest][i]
            for k in range(self.phases.count):
                off = ln_x[k][i] + ln_phi[k][i] - self.plane[i]
                self.rounding += x[k][i] * (
                    IMBALANCE_WEIGHT * fabs(off) + LN_PHI_ROUNDING * fabs(ln_phi[k][i])
                )

    @cython.cfunc
    @cython.nogil
    def goes_below_plane(self, root: cython.int) -> cython.bint:
        """Minimise from `ln_w`: by successive substitution while that is quick, then by Newton's method."""
        self.trivial = self.at_minimum = False
        self.normalise()
        if self.is_known_phase(root):
            return False
        self.evaluate(root, NAN)
        last_slope = INFINITY
        use_newton: cython.bint = False
        for iteration in range(60):
            if self.distance < CLEARLY_BELOW and not self.would_be_trace():  # a trace needs the very minimum
                self.fill_traces()
                return True
            if self.distance > -self.resolution and self.converges_to_known_phase():
                return False
            slope = 0.0
            settled: cython.bint = True
            for i in range(self.n):
                self.step[i] = -self.gradient[i]
                slope += self.w[i] * self.gradient[i] * self.gradient[i]
                if self.step[i] > GROWING_STEP and self.ln_w[i] + self.step[i] > LN_NEGLIGIBLE:
                    settled = False  # a trace that has yet to grow
            if iteration > 1 and slope > SLOW_PROGRESS * last_slope and slope < NEAR_STATIONARY * self.n:
                use_newton = True  # substitution has slowed down, near a stationary point
            last_slope = slope
            # How far the distance may yet fall: substitution's own estimate, the slope, can be far too low.
            gain = (
                self.newton_step()
                if use_newton
                else (SLOPE_MARGIN if iteration > 1 else EARLY_SLOPE_MARGIN) * slope
            )
            if (
                settled
                and gain < GAIN_OF_DISTANCE * fabs(self.distance) + GAIN_OF_RESOLUTION * self.resolution
            ):
                self.at_minimum = True
                break
            if not self.line_search(root):
                if use_newton or self.trivial:
                    break  # if not at a known phase, at the edge of this root: other trials go on from there
                use_newton = True
        return not self.trivial and self.distance < -self.resolution

    @cython.cfunc
    @cython.nogil
    def line_search(self, root: cython.int) -> cython.bint:
        """Take `step`, or as much of it as lowers the distance. Otherwise stay, or end at a known phase."""
        before = self.distance
        copy(self.w, self.last_w, self.n)
        copy(self.ln_w, self.last_ln_w, self.n)
        for attempt in range(MOST_HALVINGS + 1):
            length = 1.0 / (1 << attempt) if attempt < MOST_HALVINGS else 0.0
            for i in range(self.n):
                self.ln_w[i] = self.last_ln_w[i] + length * self.step[i]
            self.normalise()
            self.limit_step()
            if self.is_known_phase(root) or (attempt == 0 and self.steps_to_known_phase(root)):
                return False
            self.evaluate(root, self.fluid.packing)
            if self.distance <= before + self.resolution and (attempt > 1 or not self.has_overshot(before)):
                return length > 0
        return False

    @cython.cfunc
    @cython.nogil
    def has_overshot(self, before: float) -> cython.bint:
        """Whether the step ends on so steep a rise that it may have passed under the plane on its way."""
        rise = 0.0
        for i in range(self.n):
            rise += (self.w[i] - self.last_w[i]) * self.gradient[i]
        return (
            rise > max(self.distance, OVERSHOOT * (before - self.distance), self.resolution)
            and self.distance > 0
        )

    @cython.cfunc
    @cython.nogil
    def would_be_trace(self) -> cython.bint:
        """Whether the feed holds too little of this phase for it to show in the Gibbs energy."""
        for i in range(self.n):
            if self.w[i] > MINOR_FRACTION and TRACE_AMOUNT * self.w[i] > self.phases.feed.z[i]:
                return True
        return False

    @cython.cfunc
    @cython.nogil
    def fill_traces(self) -> cython.void:
        """Raise what the start left out toward its own amount: G is too flat for the split to do that."""
        for i in range(self.n):
            filled = min(self.ln_w[i] - self.gradient[i], LN_NEGLIGIBLE)
            if filled > self.ln_w[i]:
                self.ln_w[i], self.w[i] = filled, max(exp(filled), SMALLEST)

    @cython.cfunc
    @cython.nogil
    def normalise(self) -> cython.void:
        top = self.ln_w[0]
        for i in range(1, self.n):
            top = max(top, self.ln_w[i])
        total = 0.0
        for i in range(self.n):
            self.w[i] = 1.0 if self.ln_w[i] == top else exp(self.ln_w[i] - top)
            total += self.w[i]
        shift = top + log(total)
        scale = 1 / total
        for i in range(self.n):
            self.w[i] = max(self.w[i] * scale, SMALLEST)
            self.ln_w[i] -= shift

    @cython.cfunc
    @cython.nogil
    def limit_step(self) -> cython.void:
        n = self.n
        new, old = 1 / dot(self.w, self.size, n), 1 / dot(self.last_w, self.size, n)
        length = 0.0
        for i in range(n):
            length += 0.5 * self.size[i] * fabs(new * self.w[i] - old * self.last_w[i])
        if length > LONGEST_STEP:
            new *= LONGEST_STEP / length
            old *= 1 - LONGEST_STEP / length
            for i in range(n):
                self.w[i] = (new * self.w[i] + old * self.last_w[i]) / (new + old)
                self.ln_w[i] = log(self.w[i])

    @cython.cfunc
    @cython.nogil
    def evaluate(self, root: cython.int, near: float) -> cython.void:
        """`near` is the packing of a similar phase, or NaN."""
        root = LIQUID if self.phases.feed.liquids_only else root
        self.fluid.solve_near(self.phases.T, self.phases.P, self.w, root, VALUES, near)
        distance = 0.0
        for i in range(self.n):
            self.gradient[i] = self.ln_w[i] + self.fluid.ln_phi[i] - self.plane[i]
            distance += self.w[i] * self.gradient[i]
        for i in range(self.n):
            self.gradient[i] -= distance
        self.distance, self.resolution = distance, self.rounding
        if fabs(distance) < FEW_DIGITS * self.rounding and self.phases.count == 1:
            self.integrate_distance(root)

    @cython.cfunc
    @cython.nogil
    def integrate_distance(self, root: cython.int) -> cython.void:
        """Beside the feed, integrate the gradient from there: that keeps the digits that the sum loses.

        Three Gauss points resolve phases some ten times more alike, next to a critical point.
        """
        packing = self.fluid.packing
        if (
            self.phases.divergence(self.w, self.ln_w, 0) > CLOSE_DIVERGENCE
            or fabs(packing - self.phases.packing[0]) > CLOSE_PACKING
        ):
            return
        z, between = self.phases.x[0], self.scratch
        self.distance, self.resolution = 0.0, LEAST_RESOLUTION
        for node in range(3):
            weight = 1 - 2 * GAUSS_WEIGHT if node == 1 else GAUSS_WEIGHT
            for i in range(self.n):
                between[i] = z[i] + (0.5 + (node - 1) * GAUSS_OFFSET) * (self.w[i] - z[i])
            self.fluid.solve(self.phases.T, self.phases.P, between, root, VALUES)
            for i in range(self.n):
                rise = log(between[i] / z[i]) + self.fluid.ln_phi[i] - self.phases.ln_phi[0][i]
                self.distance += weight * rise * (self.w[i] - z[i])
                self.resolution += GRADIENT_ROUNDING * self.rounding * fabs(self.w[i] - z[i])
        self.fluid.solve(self.phases.T, self.phases.P, self.w, root, VALUES)

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def chi_square(self, w: cython.p_double, k: cython.int) -> float:
        """How far w is from phase k, by volume or by moles: large too where a trace has grown to matter."""
        x = self.phases.x[k]
        per_w, per_x = 1 / dot(w, self.size, self.n), 1 / dot(x, self.size, self.n)
        by_volume = by_moles = 0.0
        for i in range(self.n):
            weight = 1 / x[i]
            by_volume += weight * self.size[i] * (w[i] * per_w - x[i] * per_x) ** 2
            by_moles += weight * (w[i] - x[i]) ** 2
        return max(by_volume / per_x, by_moles)

    @cython.cfunc
    @cython.nogil
    def valley_slope(self, k: cython.int) -> float:
        """`slope_from` phase k along the floor of the valley, which bends away from a straight line.

        The floor lies lower by half the square of the gradient across the line, which grows as the fourth
        power of the way.
        """
        mean = 0.0
        for i in range(self.n):
            mean += self.w[i] * (self.ln_w[i] - self.phases.ln_x[k][i])
        along = length = squares = 0.0
        for i in range(self.n):
            way = self.ln_w[i] - self.phases.ln_x[k][i] - mean
            along += self.w[i] * way * self.gradient[i]
            length += self.w[i] * way * way
            squares += self.w[i] * self.gradient[i] * self.gradient[i]
        return along - 2 * (squares - along * along / (length + SMALLEST))

    @cython.cfunc
    @cython.inline
    @cython.nogil
    def slope_from(self, k: cython.int) -> float:
        """The slope of the distance on the way out from phase k."""
        total = 0.0
        for i in range(self.n):
            total += (self.w[i] - self.phases.x[k][i]) * self.gradient[i]
        return total

    @cython.cfunc
    @cython.nogil
    def is_known_phase(self, root: cython.int) -> cython.bint:
        for k in range(self.phases.count):
            if self.phases.root[k] == root and self.phases.divergence(self.w, self.ln_w, k) < SAME_DIVERGENCE:
                self.trivial = True
                return True
        return False

    @cython.cfunc
    @cython.nogil
    def steps_to_known_phase(self, root: cython.int) -> cython.bint:
        """Whether the step just taken closed most of the gap to a phase that is not soft."""
        for k in range(self.phases.count):
            same_root: cython.bint = self.phases.root[k] == root or not self.phases.subcritical[k]
            alike: cython.bint = fabs(self.fluid.packing - self.phases.packing[k]) < CAPTURE_PACKING
            if same_root and alike and not self.softness.is_soft[k]:
                gap = self.chi_square(self.w, k)
                if gap < CAPTURE and gap < CONTRACTION * self.chi_square(self.last_w, k):
                    self.trivial = True
                    return True
        return False

    @cython.cfunc
    @cython.nogil
    def converges_to_known_phase(self) -> cython.bint:
        """Whether the distance is a parabola from here down to a phase that is there already."""
        packing = self.fluid.packing
        for k in range(self.phases.count):
            gap = fabs(packing - self.phases.packing[k])
            if gap < BASIN_PACKING:
                divergence, rise = self.phases.divergence(self.w, self.ln_w, k), self.slope_from(k)
                curvature = rise / divergence if divergence > LEAST_DIVERGENCE else INFINITY
                # Near a critical point the parabola is flat, and a minimum beside it would hardly show.
                slack = FLAT_SLACK + STIFF_SLACK * min(curvature, 1.0) ** 2
                parabolic: cython.bint = fabs(2 * self.distance - rise) < slack * rise + self.resolution
                arrived: cython.bint = divergence < SAME_DIVERGENCE and gap < TRIVIAL_SEPARATION
                is_other_root: cython.bint = gap > OTHER_PACKING and gap * gap > AZEOTROPIC * divergence
                if arrived or (divergence < BASIN_DIVERGENCE and parabolic and not is_other_root):
                    self.trivial = True
                    return True
        return False

    @cython.cfunc
    @cython.nogil
    def newton_step(self) -> float:
        """Put Newton's step in ln w into `step`, and return the fall that it promises."""
        n = self.n
        self.fluid.differentiate(COMPOSITION)
        for i in range(n):
            self.sqrt_w[i] = sqrt(self.w[i])
            self.step[i] = -self.sqrt_w[i] * self.gradient[i]
        for i in range(n):
            for j in range(i, n):
                self.hessian[i * n + j] = self.sqrt_w[i] * self.sqrt_w[j] * self.fluid.dlnphi_dn[i * n + j]
            self.hessian[i * n + i] += 1
        shift = solve_downhill(self.hessian, self.step, self.scratch, n)
        gain = 0.0
        longest = 1.0
        for i in range(n):
            self.step[i] /= self.sqrt_w[i]
            gain -= self.w[i] * self.gradient[i] * self.step[i]
            if self.w[i] > LEADING_FRACTION:
                longest = max(longest, fabs(self.step[i]))
        for i in range(n):
            self.step[i] /= longest
        return gain if shift == 0 else INFINITY
