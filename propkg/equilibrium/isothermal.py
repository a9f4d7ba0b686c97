"""The flash at given T and P."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.codes import SLOTS
from cython.cimports.propkg.equilibrium.feed import Feed
from cython.cimports.propkg.equilibrium.labels import is_liquid_among, label
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.split import Split
from cython.cimports.propkg.equilibrium.stability import Stability
from cython.cimports.propkg.equilibrium.thresholds import MARGINAL_DISTANCE, NEAR_CRITICAL_HIGH
from cython.cimports.propkg.kernels.codes import COMPOSITION, NOT_CONVERGED, SOLVED, STABLE, VALUES
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import INFINITY, fabs, isfinite, sqrt

# Two phases are twins if their gap, in packing and in the root of their divergence, is below the first.
# Rounding leaves a twin's amount open by about the second over the cube of that gap.
TWIN_GAP = cython.declare(cython.double, 2e-3)
TWIN_ROUNDING = cython.declare(cython.double, 1e-12)
# A single phase is near a boundary if another minimum of the distance is lower than this.
NEAR_BOUNDARY = cython.declare(cython.double, 0.02)


@cython.final
@cython.cclass
class IsothermalFlash(Kernel):
    """Start from Wilson's split, or from the feed, and add each phase that the stability test finds."""

    def __init__(self, feed: Feed) -> None:
        super().__init__(feed.n)
        self.feed = feed
        self.phases = PhaseSet(feed)
        self.before = PhaseSet(feed)
        self.stable, self.best, self.rival = PhaseSet(feed), PhaseSet(feed), PhaseSet(feed)
        self.stability = Stability(self.phases)
        self.split = Split(self.phases)

    @cython.cfunc
    @cython.nogil
    def solve(self, T: float, P: float) -> cython.int:
        """The stable state, if it is within the caller's limit on the liquids."""
        if self.feed.liquids_only:
            return self.solve_from_feed(T, P)
        limit, self.feed.max_liquids = self.feed.max_liquids, SLOTS
        status = self.add_phases() if self.starts_split(T, P, False) else NOT_CONVERGED
        if status != SOLVED:
            status = self.solve_from_feed(T, P)
        self.feed.max_liquids = limit
        if limit == SLOTS or (status == SOLVED and self.phases.fits_result()):
            return status
        return self.solve_within_limit(T, P, self.phases.count if status == SOLVED else 0)

    @cython.cfunc
    @cython.nogil
    def solve_from_feed(self, T: float, P: float) -> cython.int:
        self.begin(T, P)
        return self.add_phases() if isfinite(self.phases.ln_phi[0][0]) else NOT_CONVERGED

    @cython.cfunc
    @cython.nogil
    def solve_within_limit(self, T: float, P: float, stable_phases: cython.int) -> cython.int:
        """Of the states that leave a liquid out, the one of least G. The phases hold the stable state.

        Any of its liquids may be the one that stays, under a vapour that is supersaturated with the others.
        """
        self.stable.assign(self.phases)
        least: float = INFINITY
        for first in range(-1, stable_phases):
            if first < 0:
                status = self.solve_from_feed(T, P)
            elif first != self.stable.vapor and self.split.keeps_liquids(self.stable, first):
                status = self.add_phases()
            else:
                continue
            if status == SOLVED and self.phases.gibbs_energy() < least + MARGINAL_DISTANCE:
                least = self.phases.gibbs_energy()
                self.best.assign(self.phases)
        if not isfinite(least):
            return NOT_CONVERGED
        self.phases.assign(self.best)
        return SOLVED

    @cython.cfunc
    @cython.nogil
    def is_outdone(self) -> cython.bint:
        """After `is_stable`: whether the limit has hidden a liquid, and `solve` finds a lower G with it."""
        if self.feed.present == 1 or not self.stability.has_suppressed:
            return False
        self.rival.assign(self.phases)
        is_lower: cython.bint = (
            self.solve(self.rival.T, self.rival.P) == SOLVED
            and self.phases.gibbs_energy() < self.rival.gibbs_energy() + MARGINAL_DISTANCE
        )
        self.phases.assign(self.rival)
        return is_lower

    @cython.cfunc
    @cython.nogil
    def starts_split(self, T: float, P: float, is_rough: cython.bint) -> cython.bint:
        return self.feed.present > 1 and self.split.splits_from_wilson(T, P, is_rough)

    @cython.cfunc
    @cython.nogil
    def add_phases(self) -> cython.int:
        for _ in range(2 * SLOTS):
            if self.is_stable():
                break
            # On a boundary the new phase may be too small or too alike to hold.
            marginal: cython.bint = self.stability.trial.distance > MARGINAL_DISTANCE
            is_last: cython.bint = self.phases.count == self.feed.max_liquids < SLOTS
            if marginal or is_last:
                self.before.assign(self.phases)
            added: cython.bint = self.phases.count < SLOTS and self.add_phase()
            if added and is_last:  # only a vapour fits, and it may condense before it has its full amount
                label(self.phases)
                added = self.phases.fits_result()
            if (marginal and not (added and self.kept_new_phase())) or (is_last and not added):
                self.phases.assign(self.before)
                break
            if not added:
                return NOT_CONVERGED
        else:
            return NOT_CONVERGED
        label(self.phases)
        if self.phases.count == 1 and self.feed.present > 1:
            self.label_single_phase()
        return SOLVED if self.phases.fits_result() else NOT_CONVERGED

    @cython.cfunc
    @cython.nogil
    def finds_first_split(self, T: float, P: float) -> cython.bint:
        """Whether the feed splits, leaving the first split untested: a start for Newton's method."""
        if self.starts_split(T, P, True):
            return True
        self.begin(T, P)
        return not self.is_stable() and self.add_phase() and self.phases.count > 1

    @cython.cfunc
    @cython.nogil
    def begin(self, T: float, P: float) -> cython.void:
        self.phases.start(T, P)
        self.phases.append(self.feed.z, 1.0, STABLE)
        self.phases.evaluate(0, STABLE, VALUES)
        if self.feed.present > 1 and self.phases.reduced_density(0) > NEAR_CRITICAL_HIGH:
            self.phases.fluid.differentiate(COMPOSITION)  # or the stability test would solve it again
            self.phases.keep_derivatives(0)

    @cython.cfunc
    @cython.nogil
    def kept_new_phase(self) -> cython.bint:
        """Whether the new phase stayed, and is no small twin whose amount rounding leaves open."""
        new = self.phases.count - 1
        if new < self.before.count:
            return False
        for k in range(new):
            amount = min(self.phases.fraction[k], self.phases.fraction[new])
            divergence = self.phases.divergence(self.phases.x[new], self.phases.ln_x[new], k)
            gap = max(fabs(self.phases.packing[k] - self.phases.packing[new]), sqrt(fabs(divergence)))
            if gap < TWIN_GAP and amount * gap * gap * gap < TWIN_ROUNDING:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def add_phase(self) -> cython.bint:
        return self.split.add_phase(self.stability.trial.w, self.stability.trial.distance)

    @cython.cfunc
    @cython.nogil
    def is_stable(self) -> cython.bint:
        return self.feed.present == 1 or not self.stability.finds_new_phase()

    @cython.cfunc
    @cython.nogil
    def label_single_phase(self) -> cython.void:
        """Near a phase boundary, take the label that this phase has on the other side of it."""
        if self.stability.nearest > NEAR_BOUNDARY:
            return
        is_denser: cython.bint = self.phases.packing[0] > self.stability.nearest_packing
        self.phases.vapor = -1 if is_denser or is_liquid_among(self.phases, 0) else 0
