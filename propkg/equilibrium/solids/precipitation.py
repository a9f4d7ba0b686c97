"""The flash at given T and P, with pure solids."""

from __future__ import annotations

import cython
from cython.cimports.propkg.eos.solid.pure import PureSolids
from cython.cimports.propkg.equilibrium.codes import ABSENT, SLOTS
from cython.cimports.propkg.equilibrium.isothermal import IsothermalFlash
from cython.cimports.propkg.equilibrium.solids.assemblage import Assemblage
from cython.cimports.propkg.kernels.codes import NOT_CONVERGED, SOLVED, VALUES
from cython.cimports.propkg.kernels.kernel import Kernel, copy
from cython.cimports.propkg.kernels.linear import solve_downhill
from cython.cimports.propkg.kernels.maths import INFINITY, exp, fabs, isfinite, log, sqrt
from cython.cimports.propkg.kernels.root import Root

# How near ln f must come to the solid's, in one fluid and in several. After some rounds the third will do:
# on a boundary between its own phases, the fluids' flash rounds by about that much.
LONE_TOLERANCE = cython.declare(cython.double, 1e-12)
TOLERANCE = cython.declare(cython.double, 1e-10)
LOOSE_TOLERANCE = cython.declare(cython.double, 4e-9)
STRICT_ROUNDS = cython.declare(cython.int, 12)
PLAIN_ROUNDS = cython.declare(cython.int, 2)  # before the excesses count from their mean
MOST_ROUNDS = cython.declare(cython.int, 300)
# One feed may take so many flashes of the fluids, over its count of compounds: a host must get its answer.
MOST_WORK = cython.declare(cython.int, 500_000)
MOST_PROBES = cython.declare(cython.int, 150)
# A step whose flash fails is halved so often. So many such steps, for each compound, end the attempt.
HALVINGS = cython.declare(cython.int, 2)
SETBACKS = cython.declare(cython.int, 4)
LEAST_DISSOLVED = cython.declare(cython.double, 1e-140)  # clear of what the fluids' flash takes for absent
COLLAPSED = cython.declare(cython.double, 1e-14)
# A move of whole phases leaves this share of each amount, and ends when this share of its slope is left.
LEAST_LEFT = cython.declare(cython.double, 0.01)
SLOPE_LEFT = cython.declare(cython.double, 0.01)
RIDGE = cython.declare(cython.double, 1e-13)  # keeps a move finite where nothing resists it


@cython.final
@cython.cclass
class Precipitation(Kernel):
    """Minimise the Gibbs energy over the amounts that stay `dissolved`, with a flash of the fluids at each.

    That function is convex, so its minimum is the stable state. Its slope in an amount is the compound's
    `excess`, ln(f / f_solid). Each round saturates the fluids with one solid after the other. Where several
    solids hold each other back, as near a eutectic, it then grows or shrinks the fluid phases as wholes.
    """

    def __init__(self, flash: IsothermalFlash, solids: PureSolids) -> None:
        super().__init__(flash.n)
        self.flash, self.solids, self.fluids = flash, solids, flash.phases
        self.state = Assemblage(flash.phases)
        self.root = Root()
        self.z, self.x = self.zeros(self.n), self.zeros(self.n)
        self.dissolved, self.excess = self.zeros(self.n), self.zeros(self.n)
        self.start, self.direction = self.zeros(self.n), self.zeros(self.n)
        self.at_first = self.zeros(self.n)
        self.has_had_turn = self.integers([0] * self.n)
        self.matrix = self.zeros(SLOTS * SLOTS)
        self.growth, self.scratch = self.zeros(SLOTS), self.zeros(SLOTS)

    @cython.cfunc
    @cython.nogil
    def set_feed(self, z: cython.p_double) -> cython.void:
        """Until the next feed, each state starts from the one before."""
        for i in range(self.n):
            self.z[i] = self.dissolved[i] = z[i] if z[i] > ABSENT else 0.0
        self.state.clear_solids()
        self.level = 0.0
        self.flashes_left = MOST_WORK // self.n

    @cython.cfunc
    @cython.nogil
    def would_freeze(self) -> cython.bint:
        """Whether a solid would form from the fluids as they stand."""
        self.solids.set_state(self.fluids.T, self.fluids.P, self.z)
        for i in range(self.n):
            if self.can_freeze(i):
                for k in range(self.fluids.count):
                    self.fluids.evaluate(k, self.fluids.root[k], VALUES)
                self.read_excesses()
                return not self.is_settled(TOLERANCE)
        return False

    @cython.cfunc
    @cython.nogil
    def solve(self, T: float, P: float) -> cython.int:
        self.T, self.P, self.level = T, P, 0.0
        self.solids.set_state(T, P, self.z)
        for i in range(self.n):
            least = min(LEAST_DISSOLVED, self.z[i]) if self.can_freeze(i) else self.z[i]
            self.dissolved[i] = max(self.dissolved[i], least)
        copy(self.dissolved, self.at_first, self.n)
        if (self.flashes() and self.settles()) or (self.flashes_when_lean() and self.settles()):
            return SOLVED
        copy(self.z, self.dissolved, self.n)
        return NOT_CONVERGED

    @cython.cfunc
    @cython.nogil
    def settles(self) -> cython.bint:
        """From the latest flash to the answer."""
        self.setbacks_left = SETBACKS * self.n
        for round_ in range(MOST_ROUNDS):
            self.is_loose = round_ >= STRICT_ROUNDS
            self.set_level(self.mean_excess() if round_ >= PLAIN_ROUNDS else 0.0)
            for i in range(self.n):
                self.has_had_turn[i] = False
            i = self.next_in_turn()
            while i >= 0:
                if self.is_all_solid(self.tolerance()):
                    self.freeze_all()
                    return True
                if not self.saturates(i):
                    return False
                i = self.next_in_turn()
            if self.is_settled(self.tolerance()):
                if (self.level > 0 or self.total < COLLAPSED) and self.is_all_solid(self.tolerance()):
                    self.freeze_all()
                    return True
                if self.level == 0:
                    return self.finishes()
            if not self.is_all_solid(self.tolerance()) and self.finds_direction() and not self.moves_phases():
                return False
        return False

    @cython.cfunc
    @cython.nogil
    def mean_excess(self) -> float:
        """The fluids' molar G / RT over the solids', if each compound has one; at least zero."""
        total: float = self.level
        for i in range(self.n):
            if self.z[i] > 0:
                if self.dissolved[i] == self.z[i]:
                    return 0.0
                total += self.x[i] * self.excess[i]
        return max(total, 0.0)

    @cython.cfunc
    @cython.nogil
    def set_level(self, level: float) -> cython.void:
        """Count each excess from this. Fluids that only dwindle so keep their amount, and seek their best."""
        for i in range(self.n):
            self.excess[i] += self.level - level
        self.level = level

    @cython.cfunc
    @cython.nogil
    def next_in_turn(self) -> cython.int:
        """The most supersaturated first, since it may hold a liquid of its own; -1 at the round's end."""
        best: cython.int = -1
        for i in range(self.n):
            is_due: cython.bint = not self.has_had_turn[i] and self.is_unsettled(i, self.tolerance())
            if is_due and (best < 0 or self.excess[i] > self.excess[best]):
                best = i
        if best >= 0:
            self.has_had_turn[best] = True
        return best

    @cython.cfunc
    @cython.nogil
    def tolerance(self) -> float:
        if self.is_loose:
            return LOOSE_TOLERANCE
        return LONE_TOLERANCE if self.fluids.count == 1 else TOLERANCE

    @cython.cfunc
    @cython.nogil
    def can_freeze(self, i: cython.int) -> cython.bint:
        return self.solids.is_known[i] and isfinite(self.solids.saturated[i])

    @cython.cfunc
    @cython.nogil
    def flashes(self) -> cython.bint:
        if self.flashes_left == 0:
            return False
        self.flashes_left -= 1
        self.total = 0.0
        for i in range(self.n):
            self.total += self.dissolved[i]
        for i in range(self.n):
            self.x[i] = self.dissolved[i] / self.total
        self.fluids.feed.set_composition(self.x)
        if self.flash.solve(self.T, self.P) != SOLVED:
            return False
        self.read_excesses()
        return True

    @cython.cfunc
    @cython.nogil
    def flashes_when_lean(self) -> cython.bint:
        """Far below its melting points a feed has more liquids than a flash holds, so start with less."""
        for i in range(self.n):
            if self.can_freeze(i):
                lean = self.z[i] * exp(min(self.solids.saturated[i], 0.0))
                self.dissolved[i] = min(max(lean, LEAST_DISSOLVED), self.z[i])
        return self.flashes()

    @cython.cfunc
    @cython.nogil
    def read_excesses(self) -> cython.void:
        """Each from the phase that is richest in the compound, and so has all of its digits."""
        for i in range(self.n):
            self.excess[i] = -INFINITY
            if self.can_freeze(i):
                richest: cython.int = 0
                for k in range(1, self.fluids.count):
                    if self.fluids.x[k][i] > self.fluids.x[richest][i]:
                        richest = k
                ln_f = self.fluids.ln_x[richest][i] + self.fluids.ln_phi[richest][i]
                self.excess[i] = ln_f - self.solids.saturated[i] - self.level

    @cython.cfunc
    @cython.nogil
    def is_unsettled(self, i: cython.int, tolerance: float) -> cython.bint:
        """Whether more of compound i should freeze, or some of its solid dissolve."""
        if self.excess[i] > 0:
            return self.excess[i] > tolerance and self.dissolved[i] > LEAST_DISSOLVED
        return self.excess[i] < -tolerance and self.dissolved[i] < self.z[i]

    @cython.cfunc
    @cython.nogil
    def is_settled(self, tolerance: float) -> cython.bint:
        for i in range(self.n):
            if self.is_unsettled(i, tolerance):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def is_all_solid(self, tolerance: float) -> cython.bint:
        """No fluid lies below a stable one's tangent plane; here that lies above the solids' plane."""
        for i in range(self.n):
            if self.z[i] > 0 and self.excess[i] + self.level < -tolerance:
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def saturates(self, i: cython.int) -> cython.bint:
        """Settle compound i alone, in the logarithm of its amount.

        Where the fluids' flash fails, as for too many liquids, it stops short: another may clear the way.
        """
        least, most, u = log(LEAST_DISSOLVED), log(self.z[i]), log(self.dissolved[i])
        self.root.reset(max(fabs(self.excess[i]), 1.0), 1.0)
        for _ in range(MOST_PROBES):
            last, u = u, self.root.next_after(u, self.excess[i])
            if self.root.width() < COLLAPSED * max(fabs(last), 1.0):
                break
            before, u = self.dissolved[i], min(max(u, least), most)
            self.dissolved[i] = self.z[i] if u == most else LEAST_DISSOLVED if u == least else exp(u)
            if not self.flashes():
                self.setbacks_left -= 1
                for _ in range(HALVINGS):
                    self.dissolved[i] = sqrt(before * self.dissolved[i])
                    if self.flashes():
                        return self.setbacks_left > 0
                self.dissolved[i] = before
                return self.setbacks_left > 0 and self.flashes()
            if not self.is_unsettled(i, 0.3 * self.tolerance()):
                break
        return True

    @cython.cfunc
    @cython.nogil
    def finds_direction(self) -> cython.bint:
        """Newton's step in the amounts of the fluid phases, if they were ideal solutions.

        Only the compounds without a solid resist a phase's growth: the solids make up for the others.
        """
        count, x = self.fluids.count, self.fluids.x
        for k in range(count):
            self.growth[k] = 0.0
            for m in range(count):
                self.matrix[k * count + m] = RIDGE if k == m else 0.0
            for i in range(self.n):
                if self.dissolved[i] < self.z[i]:
                    self.growth[k] -= x[k][i] * self.excess[i] if self.dissolved[i] > LEAST_DISSOLVED else 0.0
                elif self.z[i] > 0:
                    for m in range(count):
                        self.matrix[k * count + m] += x[k][i] * x[m][i] / self.x[i]
        if not isfinite(solve_downhill(self.matrix, self.growth, self.scratch, count)):
            return False
        for i in range(self.n):
            self.direction[i] = 0.0
            if LEAST_DISSOLVED < self.dissolved[i] < self.z[i]:
                for k in range(count):
                    self.direction[i] += self.total * self.growth[k] * x[k][i]
        return self.slope() < 0

    @cython.cfunc
    @cython.nogil
    def slope(self) -> float:
        total = 0.0
        for i in range(self.n):
            if self.direction[i] != 0:
                total += self.direction[i] * self.excess[i]
        return total

    @cython.cfunc
    @cython.nogil
    def moves_phases(self) -> cython.bint:
        """Go along the direction, to near the minimum or until a solid is used up."""
        copy(self.dissolved, self.start, self.n)
        reach = INFINITY
        for i in range(self.n):
            if self.direction[i] != 0:
                room = (
                    self.z[i] - self.start[i] if self.direction[i] > 0 else (LEAST_LEFT - 1) * self.start[i]
                )
                reach = min(reach, room / self.direction[i])
        first = slope = self.slope()
        self.root.reset(reach, -first)
        length = 0.0
        for _ in range(MOST_PROBES):
            length = min(self.root.next_after(length, slope), reach)
            for i in range(self.n):
                amount = self.start[i] + length * self.direction[i]
                is_used_up: cython.bint = self.direction[i] > 0 and amount > (1 - COLLAPSED) * self.z[i]
                self.dissolved[i] = self.z[i] if is_used_up else amount
            if not self.flashes():
                copy(self.start, self.dissolved, self.n)
                return self.flashes()
            slope = self.slope()
            has_ended: cython.bint = (
                length == reach and slope < 0
            ) or self.root.width() < SLOPE_LEFT * length
            if has_ended or fabs(slope) < -SLOPE_LEFT * first:
                break
        return True

    @cython.cfunc
    @cython.nogil
    def finishes(self) -> cython.bint:
        """What is less soluble than the least amount leaves the fluids, or it would be a liquid."""
        has_left: cython.bint = False
        for i in range(self.n):
            if 0 < self.dissolved[i] <= LEAST_DISSOLVED and self.excess[i] > self.tolerance():
                self.dissolved[i], has_left = 0.0, True
        if has_left and not self.flashes():
            return False
        for i in range(self.n):
            self.state.solid[i] = self.z[i] - self.dissolved[i]
            self.state.is_present[i] = self.dissolved[i] < self.z[i]
        for k in range(self.fluids.count):
            self.fluids.fraction[k] = self.total * (self.fluids.fraction[k] if self.fluids.count > 1 else 1.0)
        return True

    @cython.cfunc
    @cython.nogil
    def freeze_all(self) -> cython.void:
        self.fluids.start(self.T, self.P)
        for i in range(self.n):
            self.state.solid[i], self.state.is_present[i] = self.z[i], self.z[i] > 0
        copy(self.at_first, self.dissolved, self.n)  # the last fluid, which has dwindled, is no start
