"""Share the feed among phases at fixed T and P so that the Gibbs energy is least."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.gibbs import GibbsEnergy
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.rachford_rice import RachfordRice
from cython.cimports.propkg.equilibrium.thresholds import (
    DISTINCT_VAPOR,
    FUGACITY_TOLERANCE,
    LARGEST_LN_K,
    MINOR_FRACTION,
    TRACE_AMOUNT,
)
from cython.cimports.propkg.kernels.codes import COMPOSITION, LIQUID, STABLE, VALUES, VAPOR
from cython.cimports.propkg.kernels.kernel import copy
from cython.cimports.propkg.kernels.maths import exp, isfinite, log

# The imbalance is the largest difference in ln fugacity. Below this, distinct phases have converged;
TOLERANCE = cython.declare(cython.double, 1e-11)
# below this, Newton's step needs no proof that it goes downhill;
NEWTON_IS_SAFE = cython.declare(cython.double, 1e-3)
# and above this, successive substitution does better.
FAR_FROM_SOLUTION = cython.declare(cython.double, 2.0)
# Phases with a smaller separation are merged.
SAME_PHASE = cython.declare(cython.double, 1e-6)
# The most that a phase may lose of its amount in one of Newton's steps.
LARGEST_LOSS = cython.declare(cython.double, 0.9)
# A step that this rule cuts to a smaller share is blocked by a phase that should not be there.
BLOCKED = cython.declare(cython.double, 0.01)
# After a failure, a step keeps the first share of its length, and a new phase the second of its amount.
SHORTENING = cython.declare(cython.double, 0.4)
LESS_TAKEN = cython.declare(cython.double, 0.3)
# A new phase cannot do without a compound whose mole fraction in it is above this share of its distance.
ESSENTIAL_SHARE = cython.declare(cython.double, 0.01)
# The fall of G, in multiples of its rounding, that justifies a substitution; and the loss of an old phase.
LEAST_GAIN = cython.declare(cython.double, 4.0)
CLEAR_GAIN = cython.declare(cython.double, 50.0)
# The share of the tolerance that extrapolating ln phi may use up.
EXTRAPOLATION_SHARE = cython.declare(cython.double, 0.1)
# Phases that are nearly alike are refined beyond `TOLERANCE`, and others may round above it. They go down to
# this imbalance, or take so many steps below the one that is accepted.
LEAST_IMBALANCE = cython.declare(cython.double, 1e-15)
MOST_REFINEMENTS = cython.declare(cython.int, 50)
# A split in which each phase has more of the feed than this is clear of the bubble and the dew point.
CLEAR_SHARE = cython.declare(cython.double, 1e-3)
# From Wilson's K a substitution gains as much as Newton's step, and needs no derivatives. The last one starts
# below this imbalance.
ONE_STEP_FROM_NEWTON = cython.declare(cython.double, 0.08)
MOST_SUBSTITUTIONS = cython.declare(cython.int, 4)
# A held vapour that condenses in more steps than this has its least G beyond its spinodal.
MOST_CONDENSATIONS = cython.declare(cython.int, 10)


@cython.final
@cython.cclass
class Split(GibbsEnergy):
    """Minimise G by Newton's method, with successive substitution where that does better.

    No step may raise G, so the phases cannot fall back to the trivial solution that they started below.
    `vanishing` is the phase that the last step would have emptied, or -1.
    """

    def __init__(self, phases: PhaseSet) -> None:
        super().__init__(phases)
        self.rachford_rice = RachfordRice(phases.feed)

    @cython.cfunc
    @cython.nogil
    def splits_from_wilson(self, T: float, P: float, is_rough: cython.bint) -> cython.bint:
        """Whether Wilson's K leads to a vapour over a liquid, far from any boundary. Stability is left open.

        Most splits are of that kind, and then the feed itself needs no test. Each phase keeps to its root:
        if the other were lower, the stability test would find a phase there. A split that `is_rough` is only
        a start for another solver, and is not converged.
        """
        self.phases.start(T, P)
        self.phases.append(self.z, 0.0, LIQUID)
        self.phases.append(self.z, 0.0, VAPOR)
        ln_P = log(P)
        for i in range(self.n):
            self.phases.ln_phi[0][i] = self.phases.feed.ln_vapor_pressure(i, T) - ln_P
            self.phases.ln_phi[1][i] = 0.0
        self.extrapolation, self.vanishing, self.holds_roots = 0.0, -1, True
        self.holds_vapor = False
        is_close: cython.bint = False
        for substitution in range(MOST_SUBSTITUTIONS):
            self.rachford_rice.distribute(self.phases, self.amounts)
            if not CLEAR_SHARE < self.rachford_rice.fraction[1] < 1 - CLEAR_SHARE:
                return False
            self.evaluate(COMPOSITION if is_close and not is_rough else VALUES)
            if not self.is_vapor_over_liquid():
                return False
            if is_close or (is_rough and substitution > 0):
                break
            is_close = substitution == MOST_SUBSTITUTIONS - 2 or self.imbalance() < ONE_STEP_FROM_NEWTON
        return is_rough or (self.minimise() and self.is_vapor_over_liquid())

    @cython.cfunc
    @cython.nogil
    def keeps_liquids(self, stable: PhaseSet, first: cython.int) -> cython.bint:
        """Whether as many of the stable liquids as are allowed, from `first` on, settle under a vapour."""
        self.phases.start(stable.T, stable.P)
        for turn in range(stable.count):
            k = (first + turn) % stable.count
            if k != stable.vapor and self.phases.count < self.phases.feed.max_liquids:
                copy(stable.ln_phi[k], self.phases.ln_phi[self.phases.count], self.n)
                self.phases.append(stable.x[k], 0.0, LIQUID)
        vapor = self.phases.vapor = self.phases.count
        self.phases.append(self.z, 0.0, VAPOR)
        y, total = self.phases.x[vapor], 0.0  # as in an ideal gas with the stable fugacities
        for i in range(self.n):
            y[i] = exp(max(stable.ln_x[0][i] + stable.ln_phi[0][i], -LARGEST_LN_K))
            total += y[i]
        for i in range(self.n):
            y[i] /= total
        self.phases.evaluate(vapor, VAPOR, VALUES)
        self.extrapolation, self.vanishing, self.holds_roots, self.holds_vapor = 0.0, -1, False, True
        self.rachford_rice.distribute(self.phases, self.amounts)
        self.evaluate(COMPOSITION)
        return isfinite(self.G) and self.minimise()

    @cython.cfunc
    @cython.nogil
    def is_vapor_over_liquid(self) -> cython.bint:
        root, packing = self.phases.root, self.phases.packing
        if self.phases.count != 2 or not CLEAR_SHARE < self.phases.fraction[1] < 1 - CLEAR_SHARE:
            return False
        return root[0] == LIQUID and root[1] == VAPOR and packing[1] < DISTINCT_VAPOR * packing[0]

    @cython.cfunc
    @cython.nogil
    def add_phase(self, w: cython.p_double, distance: float) -> cython.bint:
        """Bring in the phase that the stability test has just left in the fluid, and minimise."""
        n = self.n
        G = 0.0
        for k in range(self.phases.count):
            for i in range(n):
                self.amounts[k][i] = self.phases.fraction[k] * self.phases.x[k][i]
                G += self.amounts[k][i] * (self.phases.ln_x[k][i] + self.phases.ln_phi[k][i])
        new = self.phases.count
        self.phases.append(w, 0.0, STABLE)
        copy(self.phases.fluid.ln_phi, self.phases.ln_phi[new], n)
        self.phases.packing[new] = self.phases.fluid.packing
        self.remember()
        self.extrapolation, self.vanishing, self.holds_roots = 0.0, -1, False
        self.holds_vapor = new == self.phases.feed.max_liquids
        if self.holds_vapor:
            self.phases.vapor = self.phases.least_dense()
        taken = 1.0
        for i in range(n):
            if w[i] > min(MINOR_FRACTION, -ESSENTIAL_SHARE * distance):
                taken = min(taken, self.z[i] / w[i])
        if taken > TRACE_AMOUNT:
            self.rachford_rice.distribute(self.phases, self.amounts)
            self.evaluate(VALUES)
            if self.has_lowered(G):
                self.substitute()  # from so far off, it gains more than Newton's step would
                return self.minimise()
        else:
            taken *= min(-distance, 1.0)  # about what it takes to use up the supersaturation
        for _ in range(30):  # a little of that phase is bound to lower G
            for i in range(n):
                moved = taken * w[i] / (self.z[i] + taken * w[i])
                self.amounts[new][i] = self.z[i] * moved
                for k in range(new):
                    self.amounts[k][i] = self.last_amounts[k][i] * self.z[i] / (self.z[i] + taken * w[i])
            self.evaluate(COMPOSITION)
            if self.has_lowered(G):
                return self.minimise()
            taken *= LESS_TAKEN
        return False

    @cython.cfunc
    @cython.nogil
    def has_lowered(self, G: float) -> cython.bint:
        """Whether the new phase has lowered G; or, like a trace, left G and the others as they were."""
        if self.phases.fraction[self.phases.count - 1] == 0:
            return False
        for k in range(self.phases.count - 1):
            if self.phases.fraction[k] == 0:
                return self.is_lower_than(G - CLEAR_GAIN * self.rounding)
        return self.is_lower_than(G)

    @cython.cfunc
    @cython.nogil
    def minimise(self) -> cython.bint:
        refinements = self.condensations = 0
        for _ in range(300):
            if self.condensations > MOST_CONDENSATIONS:
                return False
            for k in range(self.phases.count - 1, -1, -1):
                if self.phases.fraction[k] == 0:
                    self.merge(k, self.phases.largest(k))
            closest = 1.0
            for k in range(self.phases.count - 1, 0, -1):
                for m in range(k):
                    closest = min(closest, self.phases.separation(k, m))
                    if self.phases.separation(k, m) < SAME_PHASE:
                        self.merge(k, m)
                        break
            imbalance = self.imbalance()
            # Near a critical point G is so flat that a small gradient may leave the phases far off.
            tolerance = TOLERANCE * closest * closest * closest
            self.extrapolation = EXTRAPOLATION_SHARE * tolerance
            if imbalance < max(tolerance, LEAST_IMBALANCE):
                return True
            if imbalance < FUGACITY_TOLERANCE:
                if refinements > MOST_REFINEMENTS:
                    return True
                refinements += 1

            if (self.vanishing >= 0 or imbalance > FAR_FROM_SOLUTION) and self.substitute():
                self.vanishing = -1
            elif not self.newton_step(imbalance) and not self.substitute():
                return self.imbalance() < FUGACITY_TOLERANCE
        return False

    @cython.cfunc
    @cython.nogil
    def substitute(self) -> cython.bint:
        """One step of successive substitution, which can empty a phase; undone unless G shows a gain."""
        G = self.G
        self.remember()
        self.rachford_rice.distribute(self.phases, self.amounts)
        self.evaluate(COMPOSITION)
        if self.is_lower_than(G) and (
            self.G < G - LEAST_GAIN * self.rounding
            or (self.vanishing >= 0 and self.phases.fraction[self.vanishing] == 0)
        ):
            return True
        for k in range(self.phases.count):
            copy(self.last_amounts[k], self.amounts[k], self.n)
        self.evaluate(COMPOSITION)
        self.imbalance()
        return False

    @cython.cfunc
    @cython.nogil
    def newton_step(self, imbalance: float) -> cython.bint:
        G = self.G
        self.remember()
        self.find_newton_step()
        length = 1.0
        self.vanishing = -1
        for k in range(self.phases.count):
            if length * self.total_change[k] < -LARGEST_LOSS * self.last_total[k]:
                length = -LARGEST_LOSS * self.last_total[k] / self.total_change[k]
                self.vanishing = k
        if self.vanishing >= 0 and length < BLOCKED and self.is_negligible(self.vanishing):
            self.merge(self.vanishing, self.phases.largest(self.vanishing))
            self.vanishing = -1
            return True
        for _ in range(30):
            self.move(length)
            if self.is_lower_than(G) and (
                self.G < G - self.rounding or imbalance < NEWTON_IS_SAFE or self.slope_was_downhill()
            ):
                return True
            length *= SHORTENING
        self.move(0.0)
        return False

    @cython.cfunc
    @cython.nogil
    def is_negligible(self, k: cython.int) -> cython.bint:
        """Whether phase k is tiny, and holds the bulk of no compound."""
        for i in range(self.n):
            if self.richest[i] == k and self.phases.feed.has(i):
                return False
        return self.last_total[k] < TRACE_AMOUNT

    @cython.cfunc
    @cython.nogil
    def merge(self, k: cython.int, into: cython.int) -> cython.void:
        last = self.phases.count - 1
        for i in range(self.n):
            self.amounts[into][i] += self.amounts[k][i]
        copy(self.amounts[last], self.amounts[k], self.n)
        self.phases.remove(k)
        self.vanishing = -1
        self.evaluate(COMPOSITION)
