"""The phases that a solver is working on."""

from __future__ import annotations

import cython
from cython.cimports.propkg.equilibrium.codes import ENTHALPY, MAX_LIQUIDS, SLOTS, VAPOR_MASS, VAPOR_MOLES
from cython.cimports.propkg.equilibrium.feed import Feed
from cython.cimports.propkg.equilibrium.thresholds import (
    FUGACITY_TOLERANCE,
    NEAR_CRITICAL_HIGH,
    NEAR_CRITICAL_LOW,
    TRIVIAL_SEPARATION,
)
from cython.cimports.propkg.kernels.codes import COMPOSITION, LIQUID, THERMAL, VALUES, VAPOR
from cython.cimports.propkg.kernels.kernel import Kernel, copy, dot
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, NAN, fabs, log, sqrt

# From one state to another, a phase's packing and its mole fractions, in sum, change by less than this times
# the square root of the way in ln T and ln P, or than the second, which is rounding near a critical point.
STEEPEST_DRIFT = cython.declare(cython.double, 10.0)
LEAST_DRIFT = cython.declare(cython.double, 0.01)
# However far apart the states are, their liquids are the same phase only if the mole fractions are this near.
SAME_LIQUID = cython.declare(cython.double, 0.1)
# The amount of a smaller phase is too sensitive for derivatives that lag.
LEAST_LAGGING = cython.declare(cython.double, 1e-3)


@cython.final
@cython.cclass
class PhaseSet(Kernel):
    """`count` phases at one T and P. `vapor` is the index of the vapour, or -1, once they are labelled.

    Phases are compared by `packing`, covolume over volume. Whether one is dilute or near-critical is told by
    its `reduced_density`, since the critical packing depends on the equation and on the composition. A
    phase's last packing, NaN for a new one, is the start for its next.
    """

    def __init__(self, feed: Feed) -> None:
        super().__init__(feed.n)
        self.feed = feed
        self.fluid = feed.fluid
        self.fraction = self.zeros(SLOTS)
        self.packing = self.zeros(SLOTS)
        self.critical_packing = self.zeros(SLOTS)
        self.root = self.integers([0] * SLOTS)
        self.subcritical = self.integers([0] * SLOTS)
        self.x = self.zero_rows(SLOTS, self.n)
        self.ln_x = self.zero_rows(SLOTS, self.n)
        self.ln_phi = self.zero_rows(SLOTS, self.n)
        # Where a phase `has_derivatives`: they, the x and ln phi of its last solution, and how far either has
        # moved since the derivatives were taken.
        self.has_derivatives = self.integers([0] * SLOTS)
        self.dlnphi_dn = self.zero_rows(SLOTS, self.n * self.n)
        self.base_x = self.zero_rows(SLOTS, self.n)
        self.base_ln_phi = self.zero_rows(SLOTS, self.n)
        self.lag = self.zeros(SLOTS)

    @cython.cfunc
    @cython.nogil
    def start(self, T: float, P: float) -> cython.void:
        self.T, self.P = T, P
        self.count = 0
        self.vapor = -1

    @cython.cfunc
    @cython.nogil
    def append(self, x: cython.p_double, fraction: float, root: cython.int) -> cython.void:
        copy(x, self.x[self.count], self.n)
        self.fraction[self.count] = fraction
        self.root[self.count] = root
        self.packing[self.count] = NAN
        self.has_derivatives[self.count] = False
        self.count += 1

    @cython.cfunc
    @cython.nogil
    def evaluate(self, k: cython.int, root: cython.int, derivatives: cython.int) -> cython.void:
        """Solve phase k on a root, and note on which side of the critical packing it lies."""
        root = LIQUID if self.feed.liquids_only else root
        self.fluid.solve_near(self.T, self.P, self.x[k], root, derivatives, self.packing[k])
        self.packing[k] = self.fluid.packing
        self.critical_packing[k] = self.fluid.eos.critical_packing
        self.subcritical[k] = self.fluid.eos.subcritical
        self.root[k] = LIQUID if self.fluid.is_dense() else VAPOR
        for i in range(self.n):
            self.ln_x[k][i] = log(self.x[k][i])
            self.ln_phi[k][i] = self.fluid.ln_phi[i]
        if derivatives & COMPOSITION:
            self.keep_derivatives(k)

    @cython.cfunc
    @cython.nogil
    def keep_derivatives(self, k: cython.int) -> cython.void:
        self.has_derivatives[k], self.lag[k] = True, 0.0
        copy(self.fluid.dlnphi_dn, self.dlnphi_dn[k], self.n * self.n)
        copy(self.x[k], self.base_x[k], self.n)
        copy(self.ln_phi[k], self.base_ln_phi[k], self.n)

    @cython.cfunc
    @cython.nogil
    def follow(self, k: cython.int, root: cython.int, tolerance: float) -> cython.void:
        """Bring phase k and its derivatives into line with its x, at this T and P, as cheaply as will do.

        Derivatives that lag by the cube root of the `tolerance` in ln phi still serve Newton's last step.
        """
        if self.extrapolates(k, tolerance):
            return
        self.evaluate(k, root, VALUES)
        if self.has_derivatives[k] and self.fraction[k] > LEAST_LAGGING:
            moved = 0.0
            for i in range(self.n):
                moved = max(moved, fabs(self.x[k][i] - self.base_x[k][i]))
                moved = max(moved, fabs(self.ln_phi[k][i] - self.base_ln_phi[k][i]))
                self.base_x[k][i], self.base_ln_phi[k][i] = self.x[k][i], self.ln_phi[k][i]
            lag = self.lag[k] = self.lag[k] + moved
            if lag * lag * lag < tolerance:
                return
        self.fluid.differentiate(COMPOSITION)
        self.keep_derivatives(k)

    @cython.cfunc
    @cython.nogil
    def extrapolates(self, k: cython.int, tolerance: float) -> cython.bint:
        """Whether x has moved so little, at this T and P, that ln phi follows from its derivatives.

        If not, the phase must be evaluated. The error is the change in x or in ln phi, times its mean lag.
        """
        n, x, base_x, ln_phi = self.n, self.x[k], self.base_x[k], self.ln_phi[k]
        if not self.has_derivatives[k]:
            return False
        # Near the critical density a little oil bends ln phi sharply, even where its slope is level.
        is_yielding: cython.bint = NEAR_CRITICAL_LOW < self.reduced_density(k) < NEAR_CRITICAL_HIGH
        for i in range(n):
            move = fabs(x[i] - base_x[i])
            if not move * (move + 2 * self.lag[k]) < (tolerance * x[i] if is_yielding else tolerance):
                return False
        mean_change = 0.0  # zero by Gibbs and Duhem: taking it out keeps G and the tangent plane exact
        for i in range(n):
            change = 0.0
            for j in range(n):
                change += self.dlnphi_dn[k][i * n + j] * (x[j] - base_x[j])
            if not fabs(change) * (fabs(change) + 2 * self.lag[k]) < tolerance:
                return False
            ln_phi[i] = self.base_ln_phi[k][i] + change
            mean_change += 0.5 * change * (x[i] + base_x[i])
        for i in range(n):
            self.ln_x[k][i] = log(x[i])
            ln_phi[i] -= mean_change
        return True

    @cython.cfunc
    @cython.nogil
    def swap(self, k: cython.int, m: cython.int) -> cython.void:
        self.fraction[k], self.fraction[m] = self.fraction[m], self.fraction[k]
        self.packing[k], self.packing[m] = self.packing[m], self.packing[k]
        self.critical_packing[k], self.critical_packing[m] = (
            self.critical_packing[m],
            self.critical_packing[k],
        )
        self.root[k], self.root[m] = self.root[m], self.root[k]
        self.subcritical[k], self.subcritical[m] = self.subcritical[m], self.subcritical[k]
        self.x[k], self.x[m] = self.x[m], self.x[k]
        self.ln_x[k], self.ln_x[m] = self.ln_x[m], self.ln_x[k]
        self.ln_phi[k], self.ln_phi[m] = self.ln_phi[m], self.ln_phi[k]
        self.has_derivatives[k], self.has_derivatives[m] = self.has_derivatives[m], self.has_derivatives[k]
        self.dlnphi_dn[k], self.dlnphi_dn[m] = self.dlnphi_dn[m], self.dlnphi_dn[k]
        self.base_x[k], self.base_x[m] = self.base_x[m], self.base_x[k]
        self.base_ln_phi[k], self.base_ln_phi[m] = self.base_ln_phi[m], self.base_ln_phi[k]
        self.lag[k], self.lag[m] = self.lag[m], self.lag[k]
        if self.vapor in (k, m):
            self.vapor = k + m - self.vapor

    @cython.cfunc
    @cython.nogil
    def remove(self, k: cython.int) -> cython.void:
        self.count -= 1
        self.swap(k, self.count)

    @cython.cfunc
    @cython.nogil
    def assign(self, other: PhaseSet) -> cython.void:
        self.start(other.T, other.P)
        self.vapor = other.vapor
        for k in range(other.count):
            self.append(other.x[k], other.fraction[k], other.root[k])
            self.packing[k] = other.packing[k]
            self.critical_packing[k] = other.critical_packing[k]
            self.subcritical[k] = other.subcritical[k]
            copy(other.ln_x[k], self.ln_x[k], self.n)
            copy(other.ln_phi[k], self.ln_phi[k], self.n)

    @cython.cfunc
    @cython.nogil
    def blend(self, first: PhaseSet, second: PhaseSet, weight: float) -> cython.void:
        """A guess at a state between two labelled ones, with the phases of both: `weight` is the second's.

        This is the lever rule across a jump, such as a pure compound's boiling or a binary's three-phase
        line.
        """
        self.assign(first)
        self.T *= (second.T / first.T) ** weight
        self.P *= (second.P / first.P) ** weight
        for k in range(first.count):
            self.fraction[k] *= 1 - weight
        for m in range(second.count):
            k = _counterpart(second, m, first)
            if k >= 0 and _counterpart(first, k, second) == m:
                added = weight * second.fraction[m]
                self.fraction[k] += added
                share = added / self.fraction[k] if added > 0 else 0.0
                for i in range(self.n):
                    self.x[k][i] += share * (second.x[m][i] - self.x[k][i])
            elif self.count < SLOTS:
                if m == second.vapor and (self.vapor < 0 or second.packing[m] < self.packing[self.vapor]):
                    self.vapor = self.count
                self.append(second.x[m], weight * second.fraction[m], second.root[m])
                self.packing[self.count - 1] = second.packing[m]

    @cython.cfunc
    @cython.nogil
    def largest(self, other_than: cython.int) -> cython.int:
        best: cython.int = -1
        for k in range(self.count):
            if k != other_than and (best < 0 or self.fraction[k] > self.fraction[best]):
                best = k
        return best

    @cython.cfunc
    @cython.nogil
    def least_dense(self) -> cython.int:
        best: cython.int = 0
        for k in range(1, self.count):
            if self.packing[k] < self.packing[best]:
                best = k
        return best

    @cython.cfunc
    @cython.nogil
    def reduced_density(self, k: cython.int) -> float:
        return self.packing[k] / self.critical_packing[k]

    @cython.cfunc
    @cython.nogil
    def rounding(self, k: cython.int) -> float:
        """The error of phase k's G / RT."""
        return self.fluid.eos.rounding(self.packing[k])

    @cython.cfunc
    @cython.nogil
    def separation(self, k: cython.int, m: cython.int) -> float:
        """How unlike two phases are: zero for a trivial solution."""
        widest = fabs(self.packing[k] - self.packing[m])
        for i in range(self.n):
            if self.feed.has(i):
                widest = max(widest, fabs(self.ln_x[k][i] - self.ln_x[m][i]))
        return widest

    @cython.cfunc
    @cython.nogil
    def divergence(self, w: cython.p_double, ln_w: cython.p_double, k: cython.int) -> float:
        """How far w is from phase k, as the Gibbs energy sees it: about the mean square of their ln ratio."""
        total = 0.0
        for i in range(self.n):
            total += (w[i] - self.x[k][i]) * (ln_w[i] - self.ln_x[k][i])
        return total

    @cython.cfunc
    @cython.nogil
    def is_in_equilibrium(self) -> cython.bint:
        """Evaluate the phases, and tell whether they are distinct and have equal fugacities."""
        ln_x, ln_phi = self.ln_x, self.ln_phi
        for k in range(self.count):
            self.evaluate(k, self.root[k], VALUES)
            for m in range(k):
                if self.separation(k, m) < TRIVIAL_SEPARATION:
                    return False
            for i in range(self.n):
                if (
                    self.feed.has(i)
                    and not fabs(ln_x[k][i] + ln_phi[k][i] - ln_x[0][i] - ln_phi[0][i]) < FUGACITY_TOLERANCE
                ):
                    return False
        return True

    @cython.cfunc
    @cython.nogil
    def gibbs_energy(self) -> float:
        """G / RT of the evaluated phases, beyond that of the pure ideal gases."""
        total = 0.0
        for k in range(self.count):
            of_phase = dot(self.x[k], self.ln_x[k], self.n) + dot(self.x[k], self.ln_phi[k], self.n)
            total += self.fraction[k] * of_phase
        return total

    @cython.cfunc
    @cython.nogil
    def fits_result(self) -> cython.bint:
        """Once they are labelled: whether a result has a place for each phase, within the caller's limit."""
        return self.count - (self.vapor >= 0) <= min(self.feed.max_liquids, MAX_LIQUIDS)

    @cython.cfunc
    @cython.nogil
    def measure(self, kind: cython.int) -> float:
        """The overall vapour fraction, enthalpy or entropy. The last two also set the overall `volume`."""
        n = self.n
        if kind in (VAPOR_MOLES, VAPOR_MASS):
            if self.vapor < 0 or self.count == 1:
                return 0.0 if self.vapor < 0 else 1.0
            share = self.fraction[self.vapor]
            if kind == VAPOR_MASS:
                share *= dot(self.x[self.vapor], self.feed.molar_mass, n)
                share /= dot(self.feed.z, self.feed.molar_mass, n)
            return share
        total = self.volume = 0.0
        for k in range(self.count):
            if self.fraction[k] == 0:
                continue
            self.fluid.solve_near(self.T, self.P, self.x[k], self.root[k], THERMAL, self.packing[k])
            self.feed.prepare_heat()
            self.volume += self.fraction[k] * self.fluid.V
            total += self.fraction[k] * self.molar(k, kind)
        return total

    @cython.cfunc
    @cython.nogil
    def molar(self, k: cython.int, kind: cython.int) -> float:
        """The enthalpy or entropy of phase k, which the fluid holds after `prepare_heat`."""
        if kind == ENTHALPY:
            return self.fluid.residual_H + dot(self.x[k], self.feed.ideal_gas.H, self.n)
        return self.fluid.residual_S + self.feed.ideal_gas.mixture_entropy(self.P, self.x[k])

    @cython.cfunc
    @cython.nogil
    def molar_slope(self, k: cython.int, kind: cython.int) -> float:
        """The slope of `molar` in ln T, at constant P."""
        Cp = self.fluid.residual_Cp + dot(self.x[k], self.feed.ideal_gas.Cp, self.n)
        return self.T * Cp if kind == ENTHALPY else Cp

    @cython.cfunc
    @cython.nogil
    def scale_of(self, kind: cython.int) -> float:
        """What makes an enthalpy or an entropy a pure number."""
        return GAS_CONSTANT * self.T if kind == ENTHALPY else GAS_CONSTANT


@cython.cfunc
@cython.nogil
def _counterpart(own: PhaseSet, k: cython.int, other: PhaseSet) -> cython.int:
    """The phase of the other set that phase k turns into, or -1 if it ends at a jump between the two."""
    drift = max(STEEPEST_DRIFT * sqrt(fabs(log(own.T / other.T)) + fabs(log(own.P / other.P))), LEAST_DRIFT)
    best: cython.int = -1
    least = drift if k == own.vapor else min(drift, SAME_LIQUID)
    for m in range(other.count):
        distance = 0.0
        for i in range(own.n):
            distance += fabs(own.x[k][i] - other.x[m][i])
        has_label: cython.bint = (m == other.vapor) == (k == own.vapor)
        if has_label and distance < least and fabs(own.packing[k] - other.packing[m]) < drift:
            best, least = m, distance
    return best
