"""The tangent-plane test of whether another phase would lower the Gibbs energy."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.labels import is_liquid_among, is_second_liquid
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.thresholds import DILUTE_GAS, MARGINAL_DISTANCE
from cython.cimports.propkg.equilibrium.trial import TrialPhase
from cython.cimports.propkg.kernels.codes import LIQUID, STABLE, VAPOR
from cython.cimports.propkg.kernels.kernel import Kernel, copy, dot
from cython.cimports.propkg.kernels.maths import INFINITY, NAN, exp, fabs, isnan, log

# A phase that is rich in some compounds needs their activity above this.
LEAST_ACTIVITY = cython.declare(cython.double, 0.3)
# A molecule this many times the size of the phases' can dissolve so much of them that any activity will do.
LARGE_MOLECULE = cython.declare(cython.double, 2.0)
# ln of the least activity, clear of underflow; and of the others' share in a trial from a pure liquid.
LN_NOTHING = cython.declare(cython.double, -600.0)
LN_IMPURITY = cython.declare(cython.double, -20.0)
# A minimum nearer to the plane than this may hide a third phase between itself and a known one.
NEAR_PLANE = cython.declare(cython.double, 0.2)
# In a trial between two phases: the share by volume of the lighter one, and that of one liquid in another.
LIGHT_SHARE = cython.declare(cython.double, 0.6)
LIQUID_SHARE = cython.declare(cython.double, 0.15)
LN_X_SHARE = cython.declare(cython.double, 0.25)  # the latter, where they are mixed in ln x
# A solute below this share of its liquid's size has a trial of its own, if its activity coefficient is above
# the second and its activity above the third.
SMALL_SOLUTE = cython.declare(cython.double, 0.15)
REPELLED = cython.declare(cython.double, 2.0)
FAINT_ACTIVITY = cython.declare(cython.double, 0.01)
# A molecule this many times the size of its liquid's is an oil to it.
OIL = cython.declare(cython.double, 4.0)
# The search near a soft phase goes between these changes of ln x, and ends at this distance from the plane.
SHORTEST_REACH = cython.declare(cython.double, 1e-3)
LONGEST_REACH = cython.declare(cython.double, 8.0)
HIGHEST_BARRIER = cython.declare(cython.double, 0.03)
LEAP = cython.declare(cython.double, 1e-3)  # a change of packing
# Below this distance over the squared reach, a valley may hold several shallow minima: take short steps.
FLAT_VALLEY = cython.declare(cython.double, 0.01)
FLAT_REACH = cython.declare(cython.double, 0.05)  # but only beyond this
SHORT_STEP = cython.declare(cython.double, 1.15)  # as factors of the reach
LONG_STEP = cython.declare(cython.double, 1.9)


@cython.final
@cython.cclass
class Stability(Kernel):
    """Start a trial phase from everywhere that a new phase is known to hide.

    A phase that is found is left in the trial, and in the fluid. Otherwise `nearest` is the distance of the
    lowest other minimum, the phase that is about to form, and `has_suppressed` tells of one that the caller's
    limit keeps out. Michelsen 1982, doi 10.1016/0378-3812(82)85001-2.
    """

    def __init__(self, phases: PhaseSet) -> None:
        super().__init__(phases.n)
        self.phases = phases
        self.feed = phases.feed
        self.trial = TrialPhase(phases)
        self.nearest, self.has_suppressed = INFINITY, False
        self.nearest_w = self.zeros(self.n)
        self.marginal_w, self.marginal_ln_w = self.zeros(self.n), self.zeros(self.n)
        self.activity = self.zeros(self.n)
        self.pure_T = self.pure_P = NAN
        self.pure_ln_phi = self.zeros(self.n)
        self.softness = self.trial.softness

    @cython.cfunc
    @cython.nogil
    def finds_new_phase(self) -> cython.bint:
        """Test the evaluated phases, which are in equilibrium with one another.

        A marginal phase may prove too small or too alike to hold, so it counts only if there is no other.
        """
        self.marginal_distance, self.has_suppressed = 0.0, False
        if self.finds_clear_phase():
            return True
        if self.marginal_distance == 0:
            return False
        copy(self.marginal_w, self.trial.w, self.n)
        copy(self.marginal_ln_w, self.trial.ln_w, self.n)
        self.trial.evaluate(self.marginal_root, self.marginal_packing)
        self.trial.distance = self.marginal_distance
        return True

    @cython.cfunc
    @cython.nogil
    def finds_clear_phase(self) -> cython.bint:
        n, count = self.n, self.phases.count
        least_dense = self.phases.least_dense()
        ln_light = self.phases.ln_x[least_dense]
        self.trial.set_tangent_plane()
        self.softness.forget()
        self.nearest, self.nearest_is_dense = INFINITY, False
        self.largest_size = 0.0
        for k in range(count):
            self.largest_size = max(self.largest_size, dot(self.phases.x[k], self.feed.size, n))

        copy(self.trial.plane, self.trial.ln_w, n)  # an ideal gas
        if self.phases.reduced_density(least_dense) > DILUTE_GAS and self.tries(VAPOR):
            return True
        any_soft: cython.bint = False
        liquids: cython.int = 0
        for k in range(count):
            liquids += self.phases.root[k] == LIQUID
            self.softness.measure(k)
            any_soft = any_soft or self.softness.is_soft[k]
        self.set_activities()
        for i in range(n):
            # Where liquids have split already, strong solvation may give one more, even at a low activity.
            is_worthwhile: cython.bint = self.activity[i] > 0 if liquids > 1 else self.is_active(i)
            if is_worthwhile and self.tries_pure(i, ln_light):
                return True
        # A vapour over one liquid, far from any critical point, leaves less to look for.
        plain: cython.bint = count == 2 and self.phases.root[least_dense] == VAPOR and not any_soft
        if self.tries_dilute_compounds(LEAST_ACTIVITY if plain else 0.0) or self.tries_active_compounds():
            return True
        if (
            self.tries_between_phases(least_dense)
            or self.tries_toward_nearest()
            or self.tries_small_solutes()
            or self.tries_without_oils()
        ):
            return True
        for k in range(count):
            if self.softness.is_soft[k] and (self.tries_near(k, 1.0) or self.tries_near(k, -1.0)):
                return True
        return False

    @cython.cfunc
    @cython.nogil
    def tries(self, root: cython.int) -> cython.bint:
        """Minimise from the trial's start, and note the minimum that it meets."""
        below = self.trial.goes_below_plane(root)
        if self.trial.at_minimum and self.trial.distance < self.nearest:
            self.nearest = self.trial.distance
            self.nearest_packing = self.feed.fluid.packing
            self.nearest_is_dense = self.feed.fluid.is_dense()
            copy(self.trial.w, self.nearest_w, self.n)
        if not below:
            return False
        if not self.is_allowed():
            self.has_suppressed = True
            return False
        if MARGINAL_DISTANCE < self.trial.distance < self.marginal_distance:
            self.marginal_distance, self.marginal_root = self.trial.distance, root
            self.marginal_packing = self.feed.fluid.packing
            copy(self.trial.w, self.marginal_w, self.n)
            copy(self.trial.ln_w, self.marginal_ln_w, self.n)
        return self.trial.distance <= MARGINAL_DISTANCE

    @cython.cfunc
    @cython.nogil
    def set_activities(self) -> cython.void:
        """Against the pure liquids. Zero for an absent compound, and for a gas, which has its own trial."""
        T, P = self.phases.T, self.phases.P
        if T != self.pure_T or P != self.pure_P:
            self.pure_T, self.pure_P = T, P
            for i in range(self.n):
                self.pure_ln_phi[i] = self.feed.fluid.eos.pure_liquid(i, T, P)
        for i in range(self.n):
            ln_activity = self.trial.plane[i] - self.pure_ln_phi[i]
            has_liquid: cython.bint = self.feed.has(i) and not isnan(ln_activity)
            self.activity[i] = exp(max(ln_activity, LN_NOTHING)) if has_liquid else 0.0

    @cython.cfunc
    @cython.nogil
    def is_active(self, i: cython.int) -> cython.bint:
        """Whether the compound's activity is high enough for a liquid that is rich in it."""
        return self.activity[i] * self.size_ratio(i) >= LEAST_ACTIVITY

    @cython.cfunc
    @cython.nogil
    def tries_pure(self, pure: cython.int, ln_light: cython.p_double) -> cython.bint:
        for i in range(self.n):
            self.trial.ln_w[i] = 0.0 if i == pure else ln_light[i] + LN_IMPURITY
        return self.tries(LIQUID)

    @cython.cfunc
    @cython.nogil
    def tries_dilute_compounds(self, least: float) -> cython.bint:
        """Start from the compounds that are too dilute to form a phase alone, if their activities add up."""
        total = 0.0
        for i in range(self.n):
            if self.activity[i] > 0 and not self.is_active(i):
                total += self.activity[i] * self.size_ratio(i)
                if self.size_ratio(i) > LARGE_MOLECULE:
                    least = 0.0
        return total > least and self.tries_ideal_solution(False)

    @cython.cfunc
    @cython.nogil
    def tries_active_compounds(self) -> cython.bint:
        """Start from the other compounds, if they would form an ideal solution that lies below the plane."""
        total = highest = 0.0
        for i in range(self.n):
            if self.is_active(i):
                total, highest = total + self.activity[i], max(highest, self.activity[i])
        return total > max(highest, 1.0) and self.tries_ideal_solution(True)

    @cython.cfunc
    @cython.nogil
    def tries_ideal_solution(self, of_active: cython.bint) -> cython.bint:
        for i in range(self.n):
            takes_part: cython.bint = self.activity[i] > 0 and self.is_active(i) == of_active
            self.trial.ln_w[i] = log(self.activity[i]) if takes_part else 2 * LN_NOTHING
        return self.tries(LIQUID)

    @cython.cfunc
    @cython.nogil
    def size_ratio(self, i: cython.int) -> float:
        """A molecule that is larger than those of the phases forms its own at a lower activity."""
        return max(self.feed.size[i] / self.largest_size, 1.0)

    @cython.cfunc
    @cython.nogil
    def tries_between(self, added: cython.p_double, base: cython.p_double, share: float) -> cython.bint:
        """Start from a liquid that has this share of `added`, by volume."""
        of_added = share / dot(added, self.feed.size, self.n)
        of_base = (1 - share) / dot(base, self.feed.size, self.n)
        for i in range(self.n):
            self.trial.ln_w[i] = log(of_added * added[i] + of_base * base[i])
        return self.tries(LIQUID)

    @cython.cfunc
    @cython.nogil
    def tries_between_phases(self, least_dense: cython.int) -> cython.bint:
        """Start from each phase with much of the least dense one, and each liquid with some of another."""
        x, root = self.phases.x, self.phases.root
        for k in range(self.phases.count):
            if k != least_dense and self.tries_between(x[least_dense], x[k], LIGHT_SHARE):
                return True
            for m in range(self.phases.count):
                if m != k and root[m] == root[k] == LIQUID and self.tries_between_liquids(m, k):
                    return True
        return False

    @cython.cfunc
    @cython.nogil
    def tries_between_liquids(self, m: cython.int, k: cython.int) -> cython.bint:
        """Start from liquid k with some of what liquid m holds, and then with less of what it lacks."""
        if self.tries_between(self.phases.x[m], self.phases.x[k], LIQUID_SHARE):
            return True
        ln_x = self.phases.ln_x
        for i in range(self.n):
            self.trial.ln_w[i] = ln_x[k][i] + LN_X_SHARE * (ln_x[m][i] - ln_x[k][i])
        return self.tries(LIQUID)

    @cython.cfunc
    @cython.nogil
    def tries_toward_nearest(self) -> cython.bint:
        """Start between the largest phase and the `nearest` minimum, if that is low or both are liquids."""
        k = self.phases.largest(-1)
        liquids: cython.bint = self.phases.root[k] == LIQUID and self.nearest_is_dense
        if not self.nearest < (INFINITY if liquids else NEAR_PLANE):
            return False
        if self.nearest_packing < self.phases.packing[k]:
            return self.tries_between(self.nearest_w, self.phases.x[k], LIGHT_SHARE)
        return self.tries_between(self.phases.x[k], self.nearest_w, LIGHT_SHARE)

    @cython.cfunc
    @cython.nogil
    def tries_small_solutes(self) -> cython.bint:
        """Start from a liquid with as many moles again of a small compound that it repels, as oil does water.

        By volume that is hardly another liquid, so the other trials pass it over.
        """
        for k in range(self.phases.count):
            if self.phases.root[k] != LIQUID:
                continue
            x = self.phases.x[k]
            largest = SMALL_SOLUTE * dot(x, self.feed.size, self.n)
            for i in range(self.n):
                if self.feed.size[i] < largest and self.activity[i] > max(REPELLED * x[i], FAINT_ACTIVITY):
                    copy(self.phases.ln_x[k], self.trial.ln_w, self.n)
                    self.trial.ln_w[i] = 0.0
                    if self.tries(LIQUID):
                        return True
        return False

    @cython.cfunc
    @cython.nogil
    def tries_without_oils(self) -> cython.bint:
        """Start from the best mixed solvent for a liquid that holds an oil. A pure one has had its trial.

        The oil is kept out meanwhile, by a lower plane: a step would draw it in, back to that liquid.
        """
        for k in range(self.phases.count):
            smallest_oil = OIL * dot(self.phases.x[k], self.feed.size, self.n)
            oils: cython.int = 0
            for i in range(self.n):
                oils += self.feed.has(i) and self.feed.size[i] > smallest_oil
            if self.phases.root[k] != LIQUID or not 0 < oils < self.feed.present - 1:
                continue
            for i in range(self.n):
                lowering: float = LN_IMPURITY if self.feed.size[i] > smallest_oil else 0.0
                self.trial.ln_w[i] = self.phases.ln_x[k][i] + lowering
                self.trial.plane[i] = self.trial.plane[i] + lowering
            self.trial.goes_below_plane(LIQUID)
            self.trial.set_tangent_plane()
            if self.tries(LIQUID):
                return True
        return False

    @cython.cfunc
    @cython.nogil
    def tries_near(self, k: cython.int, sign: float) -> cython.bint:
        """Step out from phase k along its soft direction, and minimise from wherever the distance falls."""
        reach = max(0.5 * self.softness.curvature[k], SHORTEST_REACH)  # a stiffer phase has none so close
        packing = self.phases.packing[k]
        is_first: cython.bint = reach == SHORTEST_REACH
        while reach < LONGEST_REACH:
            for i in range(self.n):
                self.trial.ln_w[i] = self.phases.ln_x[k][i] + sign * reach * self.softness.direction[k][i]
            self.trial.normalise()
            self.trial.evaluate(STABLE, packing)
            distance, packing = self.trial.distance, self.feed.fluid.packing
            falling: cython.bint = self.trial.valley_slope(k) < 0 or distance < -self.trial.resolution
            # Near an azeotrope the shortest step may already lead past the other phase.
            has_leapt: cython.bint = is_first and fabs(packing - self.phases.packing[k]) > LEAP
            if (falling or has_leapt) and self.tries(STABLE):
                return True
            is_first = False
            if distance > HIGHEST_BARRIER:
                break
            is_flat: cython.bint = distance < FLAT_VALLEY * reach * reach and reach > FLAT_REACH
            reach *= SHORT_STEP if is_flat else LONG_STEP
        return False

    @cython.cfunc
    @cython.nogil
    def is_allowed(self) -> cython.bint:
        """Whether the phase just found keeps the phases within the caller's limits."""
        if self.feed.liquids_only:
            return self.feed.fluid.is_dense() and self.phases.count < self.feed.max_liquids
        if self.phases.count != self.feed.max_liquids:
            return self.phases.count < self.feed.max_liquids
        k = self.phases.least_dense()  # one more phase fits only if the least dense of all is a vapour
        T = self.phases.T
        if self.feed.fluid.packing < self.phases.packing[k]:
            dense = self.feed.fluid.is_dense()
            return not is_second_liquid(self.feed, T, self.trial.w, dense, self.feed.fluid.eos.subcritical)
        return not is_liquid_among(self.phases, k)
