"""The Helmholtz energy of the reference cubic."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.eos.cubic.cubic import Cubic
from cython.cimports.propkg.eos.cubic.mixing.van_der_waals import VanDerWaals
from cython.cimports.propkg.eos.helmholtz import Helmholtz
from cython.cimports.propkg.eos.reference.correction import Correction
from cython.cimports.propkg.eos.reference.departure import Departure
from cython.cimports.propkg.eos.reference.likeness import Likeness
from cython.cimports.propkg.kernels.codes import COMPOSITION, LIQUID, STABLE, THERMAL, VAPOR
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import INFINITY, NAN, fabs, isnan

from propkg.eos.reference.compounds import Corrected

# Away from its critical point the cubic has the roots that count. Near it means these multiples of the
# critical a / (b R T), below this P b / (R T).
_NEAR_CRITICAL_LOW = cython.declare(cython.double, 0.8)
_NEAR_CRITICAL_HIGH = cython.declare(cython.double, 1.35)
_NEAR_CRITICAL_LOAD = cython.declare(cython.double, 0.16)
# An isotherm whose stiffness at the critical packing is above this has no loop. Below, the loop reaches no
# further in P b / (R T) than that shortfall, or the cubic's, times the second number.
_NO_LOOP = cython.declare(cython.double, 0.04)
_LOOP_HEIGHT = cython.declare(cython.double, 0.25)
# Halley's step, which leaves its cube, is the last if it changes the packing and the stiffness by less than
# these shares. The second keeps the error of a cold oil's G below its rounding.
_TOLERANCE = cython.declare(cython.double, 5e-6)
_BENDING = cython.declare(cython.double, 2e-5)
# A packing that the caller offers is a better start than the cubic's root if it is within this share of that.
_NEAR = cython.declare(cython.double, 0.06)
# A start this far from the critical packing, as a share of it, lies outside any loop that the cubic lacks.
_CLEAR = cython.declare(cython.double, 0.5)


@cython.final
@cython.cclass
class CorrectedCubic(Helmholtz):
    """F = F_cubic + g sum x_i D_i(cohesion, packing) + the pairs' departure terms, with the g of `Likeness`.

    The cubic's own F depends on two numbers alone: the packing b / V, and the cohesion, which is a / (b R T)
    over its critical value. Each D is read at the mixture's two, so its features near the critical point lie
    at the mixture's, as in a multi-fluid model.
    """

    cubic: Cubic
    rule: VanDerWaals
    correction: Correction
    likeness: Likeness
    departure: Departure
    critical_sizes: cython.p_double  # b times the critical packing
    cohesion_n: cython.p_double  # derivatives in the amounts
    packing_n: cython.p_double
    partial_slopes: cython.p_double
    by_cohesion_n: cython.p_double
    scratch: cython.p_double
    cohesion: float
    cohesion_per_A: float
    per_covolume: float
    packing: float
    per_V: float
    # Of the isotherm at the last packing tried: P b / (R T) less its target, and its two derivatives.
    excess: float
    stiffness: float
    stiffening: float

    def __init__(self, cubic: Cubic, covolumes: Sequence[float], compounds: Sequence[Corrected]) -> None:
        super().__init__(cubic.n, cubic.critical_packing)
        self.cubic, self.rule = cubic, cubic.rule
        self.correction = Correction(compounds)
        self.departure = Departure(self.n)
        self.likeness = Likeness(covolumes)
        self.critical_sizes = self.copy_of(
            [b * each.critical_packing for b, each in zip(covolumes, compounds, strict=True)]
        )
        self.cohesion_n, self.packing_n, self.by_cohesion_n = (
            self.zeros(self.n),
            self.zeros(self.n),
            self.zeros(self.n),
        )
        self.partial_slopes, self.scratch = self.zeros(self.n), self.zeros(self.n)
        # The terms are added to the cubic's arrays in place.
        self.partial_covolumes, self.F_n, self.F_nn = cubic.partial_covolumes, cubic.F_n, cubic.F_nn
        self.F_nV, self.F_nT = cubic.F_nV, cubic.F_nT

    @cython.cfunc
    @cython.nogil
    def set_pair(self, i: cython.int, j: cython.int, values: cython.p_double) -> cython.void:
        self.cubic.set_pair(i, j, values)
        self.departure.set_pair(i, j, values)

    @cython.cfunc
    @cython.nogil
    def set_state(self, T: float, x: cython.p_double) -> cython.void:
        self.cubic.set_state(T, x)
        self.covolume, self.subcritical = self.cubic.covolume, self.cubic.subcritical
        self.per_covolume = 1 / self.covolume
        self.cohesion_per_A = self.per_covolume / self.cubic.critical_cohesion
        self.cohesion = self.rule.A * self.cohesion_per_A
        self.likeness.set_composition(x)
        self.correction.set_state(self.cohesion, x, self.likeness.value)
        if self.departure.count:
            self.departure.set_state(T, x)
        weight, plain = self.likeness.value, self.cubic.critical_packing
        corrected = dot(x, self.critical_sizes, self.n) * self.likeness.per_size
        self.critical_packing = plain + weight * (corrected - plain)

    @cython.cfunc
    @cython.nogil
    def pure_liquid(self, i: cython.int, T: float, P: float) -> float:
        return self.cubic.pure_liquid(i, T, P)

    @cython.cfunc
    @cython.nogil
    def rounding(self, packing: float) -> float:
        return self.cubic.rounding(packing)

    @cython.cfunc
    @cython.nogil
    def find_volume(self, P: float, root: cython.int, near: float) -> float:
        self.cubic.find_packings(P, root, near, True)
        light, dense = _better_start(self.cubic.light, near), _better_start(self.cubic.dense, near)
        if _NEAR_CRITICAL_LOW < self.cohesion < _NEAR_CRITICAL_HIGH and self.cubic.c0 < _NEAR_CRITICAL_LOAD:
            return self.covolume / self.near_critical_packing(root, light, dense)
        if isnan(light) or isnan(dense):
            return self.covolume / self.packing_from(dense if isnan(light) else light, 0.0, 1.0)
        return self.covolume / self.stable_packing(light, dense)

    @cython.cfunc
    @cython.nogil
    def near_critical_packing(self, root: cython.int, light: float, dense: float) -> float:
        """Here the loop is not the cubic's, so the isotherm itself must show whether there are two roots."""
        middle = self.critical_packing
        start = dense if isnan(light) else light
        dense = start if isnan(dense) else dense
        has_light: cython.bint = start < (1 - _CLEAR) * middle
        has_dense: cython.bint = dense > (1 + _CLEAR) * middle
        if (root == VAPOR and has_light) or (root == LIQUID and has_dense):
            return self.packing_from(start, 0.0, 1.0)
        self.try_packing(middle)
        if not fabs(self.excess) < _LOOP_HEIGHT * (_NO_LOOP - min(self.stiffness, 2 * (1 - self.cohesion))):
            low, high = (0.0, middle) if self.excess > 0 else (middle, 1.0)
            start = start if self.excess > 0 else dense
            return self.packing_from(start if low < start < high else 0.5 * (low + high), low, high)
        light = start if has_light else min(self.cubic.c0, 0.5 * middle)
        dense = dense if has_dense else 2 * middle
        if root != STABLE:
            return self.packing_from(dense if root == LIQUID else light, 0.0, 1.0)
        return self.stable_packing(light, dense)

    @cython.cfunc
    @cython.nogil
    def stable_packing(self, light: float, dense: float) -> float:
        """Of the two roots that these packings lead to, the one of less Gibbs energy.

        G is least at a root, so the cubic's choice stands if the other start is higher by more than it can
        fall: at most four times what Newton's step promises.
        """
        gap = self.cubic.gibbs_gap(light, dense)
        likely, other = (dense, light) if gap > 0 else (light, dense)
        self.try_packing(other)
        fall = 2 * (self.excess / other) ** 2 / self.stiffness if self.stiffness > 0 else INFINITY
        lead = fabs(gap) + self.added() - fall
        self.try_packing(likely)
        if lead > self.added() and self.stiffness > 0:
            return self.converge_from(likely, 0.0, 1.0)
        light = self.packing_from(light, 0.0, 1.0)
        gap = self.added_at(light)
        dense = self.packing_from(dense, 0.0, 1.0)
        gap += self.cubic.gibbs_gap(light, dense) - self.added_at(dense)
        return dense if gap > 0 else light

    @cython.cfunc
    @cython.nogil
    def packing_from(self, packing: float, low: float, high: float) -> float:
        """The root on the branch of the start, or else the only one."""
        self.try_packing(packing)
        for _ in range(8):  # a start inside the loop goes out to its branch
            if self.stiffness > 0:
                break
            packing += 0.2 * ((high if packing > self.critical_packing else low) - packing)
            self.try_packing(packing)
        return self.converge_from(packing, low, high)

    @cython.cfunc
    @cython.nogil
    def converge_from(self, packing: float, low: float, high: float) -> float:
        """Halley's method inside a bracket, from the packing that was tried last."""
        for _ in range(100):
            # From outside a loop Newton's step cannot pass its root; Halley's may, unless the two are alike.
            square, bending = self.stiffness * self.stiffness, -0.5 * self.excess * self.stiffening
            divisor = square + bending if bending > -0.2 * square else square
            step = -self.excess * self.stiffness / divisor if self.stiffness > 0 else NAN
            if fabs(step) < _TOLERANCE * packing and fabs(bending) < _BENDING * square:
                return packing + step
            low, high = (low, packing) if self.excess > 0 else (packing, high)
            if not high - low > 1e-15 * high:
                break
            packing = packing + step if low < packing + step < high else 0.5 * (low + high)
            self.try_packing(packing)
        return packing

    @cython.cfunc
    @cython.nogil
    def try_packing(self, packing: float) -> cython.void:
        """Set `excess`, `stiffness` and `stiffening`."""
        self.correction.evaluate(packing)
        slope, bend, twist = self.correction.slope, self.correction.bend, self.correction.twist
        if self.departure.count:
            self.departure.evaluate(packing)
            slope, bend, twist = (
                slope + self.departure.slope,
                bend + self.departure.bend,
                twist + self.departure.twist,
            )
        u, w = self.cubic.delta1 + self.cubic.delta2, self.cubic.delta1 * self.cubic.delta2
        free, spacing = 1 - packing, 1 + packing * (u + w * packing)
        per_both = 1 / (free * spacing)
        repulsion, per_spacing = spacing * per_both, free * per_both
        pull = self.cubic.cohesion * per_spacing
        self.excess = packing * (repulsion - pull * packing + packing * slope) - self.cubic.c0
        self.stiffness = repulsion * repulsion - pull * per_spacing * packing * (2 + u * packing)
        self.stiffness += packing * (2 * slope + packing * bend)
        easing = 1 - w * packing * packing * (3 + u * packing)
        self.stiffening = 2 * (repulsion * repulsion * repulsion - pull * per_spacing * per_spacing * easing)
        self.stiffening += 2 * slope + packing * (4 * bend + packing * twist)

    @cython.cfunc
    @cython.nogil
    def added_at(self, packing: float) -> float:
        self.correction.evaluate(packing)
        if self.departure.count:
            self.departure.evaluate(packing)
        return self.added()

    @cython.cfunc
    @cython.nogil
    def added(self) -> float:
        """What the corrections and departures add to F, at the packing that they were last evaluated at."""
        self.correction.evaluate_each()
        return self.correction.value + self.departure.value

    @cython.cfunc
    @cython.nogil
    def set_volume(self, V: float, Z: float) -> cython.void:
        self.cubic.set_volume(V, Z)
        self.per_V = 1 / V
        self.packing = self.covolume * self.per_V
        self.F = self.cubic.F + self.added_at(self.packing)
        slope, by_cohesion = self.correction.slope + self.departure.slope, self.correction.by_cohesion
        # Locals, since a store into an array makes the compiler read every attribute again.
        cohesion, per_A, per_B, per_V = self.cohesion, self.cohesion_per_A, self.per_covolume, self.per_V
        weight, value = self.likeness.value, self.correction.value
        for i in range(self.n):
            size = self.rule.B_n[i]
            cohesion_n = self.cohesion_n[i] = per_A * self.rule.A_n[i] - cohesion * (size * per_B + 1)
            packing_n = self.packing_n[i] = size * per_V
            own = (
                weight * self.correction.values[self.correction.table_of[i]] + self.likeness.slopes[i] * value
            )
            self.F_n[i] += own + by_cohesion * cohesion_n + slope * packing_n
        if self.departure.count:
            self.departure.add_partials(self.departure.e, False, self.cubic.x, self.F_n)

    @cython.cfunc
    @cython.nogil
    def differentiate(self, derivatives: cython.int) -> cython.void:
        """Leaves the slopes of each compound's own terms in `partial_slopes` and `by_cohesion_n`."""
        self.cubic.differentiate(derivatives)
        self.correction.differentiate()
        packing, per_V, cohesion_n, packing_n = self.packing, self.per_V, self.cohesion_n, self.packing_n
        slope, bend = self.correction.slope + self.departure.slope, self.correction.bend + self.departure.bend
        for i in range(self.n):
            table, weight, fading = self.correction.table_of[i], self.likeness.value, self.likeness.slopes[i]
            self.partial_slopes[i] = weight * self.correction.slopes[table] + fading * self.correction.slope
            self.by_cohesion_n[i] = (
                weight * self.correction.by_cohesions[table] + fading * self.correction.by_cohesion
            )
        if self.departure.count:
            self.departure.add_partials(self.departure.e, True, self.cubic.x, self.partial_slopes)
        self.F_V = self.cubic.F_V - packing * slope * per_V
        self.F_VV = self.cubic.F_VV + packing * (2 * slope + packing * bend) * per_V * per_V
        for i in range(self.n):
            by_packing = (
                self.partial_slopes[i]
                + self.correction.slope_by_cohesion * cohesion_n[i]
                + bend * packing_n[i]
            )
            self.F_nV[i] -= (packing * by_packing + slope * packing_n[i]) * per_V
        if derivatives & COMPOSITION:
            self.differentiate_in_amounts(slope, bend)
        if derivatives & THERMAL:
            self.differentiate_in_temperature()

    @cython.cfunc
    @cython.nogil
    def differentiate_in_amounts(self, slope: float, bend: float) -> cython.void:
        n, cohesion_n, packing_n = self.n, self.cohesion_n, self.packing_n
        by_cohesion, cross = self.correction.by_cohesion, self.correction.slope_by_cohesion
        of_A, of_B = (
            by_cohesion * self.cohesion_per_A,
            slope * self.per_V - by_cohesion * self.cohesion * self.per_covolume,
        )
        for i in range(n):
            # Half of the symmetric sum: what multiplies the slopes in n_j of the cohesion, packing and ln g.
            size = self.rule.B_n[i] * self.per_covolume
            with_cohesion = self.by_cohesion_n[i] - by_cohesion * (size + 1)
            with_cohesion += 0.5 * self.correction.by_cohesion_twice * cohesion_n[i] + cross * packing_n[i]
            with_packing = self.partial_slopes[i] + 0.5 * bend * packing_n[i]
            with_fading = self.likeness.value * self.correction.values[self.correction.table_of[i]]
            with_fading += 0.5 * self.correction.value * self.likeness.slopes[i]
            constant = by_cohesion * self.cohesion * size
            for j in range(n):
                half = with_cohesion * cohesion_n[j] + with_packing * packing_n[j] - constant
                half += with_fading * self.likeness.slopes[j]
                self.F_nn[i * n + j] += (
                    half + of_A * self.rule.A_nn[i * n + j] + of_B * self.rule.B_nn[i * n + j]
                )
                self.F_nn[j * n + i] += half
        self.likeness.add_bends(self.correction.value, self.F_nn)
        if self.departure.count:
            self.departure.add_second_partials(self.cubic.x, self.scratch, self.F_nn)

    @cython.cfunc
    @cython.nogil
    def differentiate_in_temperature(self) -> cython.void:
        by_cohesion, twice = self.correction.by_cohesion, self.correction.by_cohesion_twice
        cohesion_T = self.cohesion_per_A * self.rule.A_T
        self.F_T = self.cubic.F_T + by_cohesion * cohesion_T
        if self.departure.count:
            self.departure.differentiate_in_temperature(self.cubic.x)
            self.F_T += self.departure.add_partials(self.departure.e_T, False, self.cubic.x, self.F_nT)
        slope_T = self.correction.slope_by_cohesion * cohesion_T + self.departure.slope_T
        self.F_TT = self.cubic.F_TT + twice * cohesion_T * cohesion_T + self.departure.value_TT
        self.F_TT += by_cohesion * self.cohesion_per_A * self.rule.A_TT
        self.F_TV = self.cubic.F_TV - self.packing * slope_T * self.per_V
        for i in range(self.n):
            cohesion_nT = self.cohesion_per_A * self.rule.A_nT[i] - cohesion_T * (
                self.rule.B_n[i] * self.per_covolume + 1
            )
            self.F_nT[i] += (
                cohesion_T * (self.by_cohesion_n[i] + twice * self.cohesion_n[i]) + by_cohesion * cohesion_nT
            )
            self.F_nT[i] += slope_T * self.packing_n[i]


@cython.cfunc
@cython.inline
@cython.nogil
def _better_start(of_cubic: float, near: float) -> float:
    return near if fabs(near - of_cubic) < _NEAR * of_cubic else of_cubic
