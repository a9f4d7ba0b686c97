"""The Gibbs energy of several phases at fixed T and P, with its gradient and Newton's step."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.codes import SLOTS, SMALLEST
from cython.cimports.propkg.equilibrium.labels import is_liquid_among
from cython.cimports.propkg.equilibrium.phase_set import PhaseSet
from cython.cimports.propkg.equilibrium.thresholds import MINOR_FRACTION
from cython.cimports.propkg.kernels.codes import COMPOSITION, STABLE, VAPOR
from cython.cimports.propkg.kernels.kernel import Kernel, copy
from cython.cimports.propkg.kernels.linear import solve_downhill
from cython.cimports.propkg.kernels.maths import INFINITY, exp, fabs, sqrt

# The longest step in ln x. Where a trace of a phase grows many times over, the linear step is far too long.
LN_X_STEP = cython.declare(cython.double, 20.0)
# A mole fraction that falls by more than this share steps in ln x. Below the second, the two steps are equal.
STEEP_FALL = cython.declare(cython.double, 0.5)
LINEAR_STEP = cython.declare(cython.double, 1e-8)
# The relative rounding error of the sum that makes G.
SUM_ROUNDING = cython.declare(cython.double, 2e-14)
# A compound whose ln fugacities differ by less says nothing of a step: its rounding would drown a trace.
SETTLED = cython.declare(cython.double, 1e-10)
# A step that leaves less than this share of the imbalance is one of Newton's last.
IMBALANCE_LEFT = cython.declare(cython.double, 0.1)


@cython.cclass
class GibbsEnergy(Kernel):
    """G / RT in the `amounts` of each compound in each phase, known to within `rounding`.

    A compound's amount in its `richest` phase is the dependent one, which keeps traces well scaled. Unknown
    (slot, i) moves compound i from there to the phase in that slot. `extrapolation` is the error in ln phi
    that is allowed in order to spare a solution of the equation of state. Unless it `holds_roots`, each phase
    takes the root of least G. If it `holds_vapor`, since no further liquid may form, the phases' `vapor`
    keeps to its root, and G is infinite where that has condensed; `condensations` counts those times.
    """

    def __init__(self, phases: PhaseSet) -> None:
        super().__init__(phases.n)
        n = self.n
        self.phases = phases
        self.z = phases.feed.z
        self.amounts = self.zero_rows(SLOTS, n)
        self.last_amounts = self.zero_rows(SLOTS, n)
        self.change = self.zero_rows(SLOTS, n)
        self.last_total = self.zeros(SLOTS)
        self.total_change = self.zeros(SLOTS)
        self.hessian = self.zeros(SLOTS * n * SLOTS * n)
        self.step = self.zeros(SLOTS * n)
        self.last_descent = self.zeros(SLOTS * n)
        self.scale = self.zeros(SLOTS * n)
        self.scratch = self.zeros(SLOTS * n)
        self.richest = self.integers([0] * n)
        self.holds_roots = self.holds_vapor = False

    @cython.cfunc
    @cython.nogil
    def remember(self) -> cython.void:
        for k in range(self.phases.count):
            copy(self.amounts[k], self.last_amounts[k], self.n)
            self.last_total[k] = self.phases.fraction[k]

    @cython.cfunc
    @cython.nogil
    def evaluate(self, derivatives: cython.int) -> cython.void:
        """Bring the phases and `G` into line with `amounts`. Newton's step needs COMPOSITION."""
        n = self.n
        self.G = self.rounding = 0.0
        has_condensed: cython.bint = False
        for k in range(self.phases.count):
            amounts, x = self.amounts[k], self.phases.x[k]
            total = 0.0
            for i in range(n):
                total += amounts[i]
            self.phases.fraction[k] = total
            if total == 0:
                continue
            per_total = 1 / total
            for i in range(n):
                amounts[i] = max(amounts[i], SMALLEST)
                x[i] = amounts[i] * per_total
            root: cython.int = self.phases.root[k] if self.holds_roots else STABLE
            is_held: cython.bint = self.holds_vapor and k == self.phases.vapor
            if is_held:
                root = VAPOR
            if derivatives == COMPOSITION:
                self.phases.follow(k, root, self.extrapolation)
            else:
                self.phases.evaluate(k, root, derivatives)
            for i in range(n):
                self.G += amounts[i] * (self.phases.ln_x[k][i] + self.phases.ln_phi[k][i])
            self.rounding += total * self.phases.rounding(k)
            has_condensed = has_condensed or (is_held and is_liquid_among(self.phases, k))
        self.rounding += SUM_ROUNDING * (1 + fabs(self.G))
        if has_condensed:
            self.G = INFINITY
            self.condensations += 1

    @cython.cfunc
    @cython.nogil
    def is_lower_than(self, G: float) -> cython.bint:
        return G + self.rounding >= self.G

    @cython.cfunc
    @cython.nogil
    def imbalance(self) -> float:
        """The largest difference in ln fugacity. Sets `richest`; `step` and `last_descent` are -gradient."""
        n = self.n
        ln_x, ln_phi = self.phases.ln_x, self.phases.ln_phi
        largest = 0.0
        for i in range(n):
            richest: cython.int = 0
            for k in range(1, self.phases.count):
                if self.amounts[k][i] > self.amounts[richest][i]:
                    richest = k
            self.richest[i] = richest
            for slot in range(self.phases.count - 1):
                k = _other_phase(slot, richest)
                excess = ln_x[k][i] + ln_phi[k][i] - ln_x[richest][i] - ln_phi[richest][i]
                if excess > 0 and self.amounts[k][i] < 2 * SMALLEST:
                    excess = 0.0
                self.step[slot * n + i] = self.last_descent[slot * n + i] = -excess
                if not fabs(excess) <= largest:
                    largest = fabs(excess)
        return largest

    @cython.cfunc
    @cython.nogil
    def slope_was_downhill(self) -> cython.bint:
        """Judge the last step by the trapezoid rule on the gradient, for a phase too small to show in G.

        A trace in such a phase shows in that sum no better, so a steep fall of the imbalance counts too.
        """
        ln_x, ln_phi = self.phases.ln_x, self.phases.ln_phi
        rise = before = after = 0.0
        for i in range(self.n):
            richest = self.richest[i]
            for slot in range(self.phases.count - 1):
                k = _other_phase(slot, richest)
                excess = ln_x[k][i] + ln_phi[k][i] - ln_x[richest][i] - ln_phi[richest][i]
                descent = self.last_descent[slot * self.n + i]
                before, after = max(before, fabs(descent)), after + fabs(excess)
                if not fabs(excess) + fabs(descent) < SETTLED:
                    rise += (excess - descent) * (self.amounts[k][i] - self.last_amounts[k][i])
        return rise <= 0 or after < IMBALANCE_LEFT * before

    @cython.cfunc
    @cython.nogil
    def find_newton_step(self) -> cython.void:
        """Set `change` and `total_change`."""
        n = self.n
        slots = self.phases.count - 1
        size = slots * n
        for slot in range(slots):
            for i in range(n):
                own = self.amounts[_other_phase(slot, self.richest[i])][i]
                self.scale[slot * n + i] = sqrt(own / (1 + own / self.amounts[self.richest[i]][i]))
        for row in range(size):
            i = row % n
            richest = self.richest[i]
            own_phase: cython.int = _other_phase(row // n, richest)
            # d ln f_i / d n_j in the phase that gains compound i, and in the one that loses it.
            of_own, of_richest = self.phases.dlnphi_dn[own_phase], self.phases.dlnphi_dn[richest]
            per_own, per_richest = 1 / self.last_total[own_phase], 1 / self.last_total[richest]
            for slot in range(row // n, slots):
                for j in range(i if slot == row // n else 0, n):
                    gainer, loser = _other_phase(slot, self.richest[j]), self.richest[j]
                    in_own = (of_own[i * n + j] - 1) * per_own
                    in_richest = (of_richest[i * n + j] - 1) * per_richest
                    if i == j:
                        in_own += 1 / self.amounts[own_phase][i]
                        in_richest += 1 / self.amounts[richest][i]
                    entry = in_own if own_phase == gainer else -in_own if own_phase == loser else 0.0
                    entry += in_richest if richest == loser else -in_richest if richest == gainer else 0.0
                    self.hessian[row * size + slot * n + j] = (
                        entry * self.scale[row] * self.scale[slot * n + j]
                    )
            self.step[row] *= self.scale[row]
        solve_downhill(self.hessian, self.step, self.scratch, size)
        for k in range(slots + 1):
            self.total_change[k] = 0.0
        for i in range(n):
            richest = self.richest[i]
            self.change[richest][i] = 0.0
            for slot in range(slots):
                k = _other_phase(slot, richest)
                moved = self.step[slot * n + i] * self.scale[slot * n + i]
                self.change[k][i] = moved
                self.change[richest][i] -= moved
                self.total_change[k] += moved
                self.total_change[richest] -= moved

    @cython.cfunc
    @cython.nogil
    def move(self, length: float) -> cython.void:
        """Step along `change`, in ln x where a compound is dilute or falling fast: none goes negative."""
        count = self.phases.count
        for i in range(self.n):
            total = 0.0
            for k in range(count):
                growth = 1 + length * self.total_change[k] / self.last_total[k]
                relative = (1 + length * self.change[k][i] / self.last_amounts[k][i]) / growth - 1
                dilute: cython.bint = self.last_amounts[k][i] < MINOR_FRACTION * self.last_total[k]
                if relative < -STEEP_FALL or (dilute and fabs(relative) > LINEAR_STEP):
                    growth *= exp(min(max(relative, -LN_X_STEP), LN_X_STEP))
                else:
                    growth *= 1 + relative
                self.amounts[k][i] = self.last_amounts[k][i] * growth
                total += self.amounts[k][i]
            for k in range(count):
                self.amounts[k][i] *= self.z[i] / total
        self.evaluate(COMPOSITION)


@cython.cfunc
@cython.inline
@cython.nogil
def _other_phase(slot: cython.int, richest: cython.int) -> cython.int:
    """The phase in that slot, when the phases are counted without the richest one."""
    return slot + 1 if slot >= richest else slot
