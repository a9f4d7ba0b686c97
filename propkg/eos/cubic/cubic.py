"""The cubic equation of state, for any family and mixing rule."""

from __future__ import annotations

import cython
from cython.cimports.propkg.eos.cubic.mixing.van_der_waals import VanDerWaals
from cython.cimports.propkg.eos.helmholtz import Helmholtz
from cython.cimports.propkg.kernels.codes import COMPOSITION, LIQUID, THERMAL, VAPOR
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, NAN, isnan, log, sqrt

from propkg.eos.cubic.families import Family

# Halley's method ends with a step below these shares of the packing and of the slope over c3, and leaves
# their cube. The rough pair serves where the root is only a start, or G alone is wanted.
_STEP = cython.declare(cython.double, 1e-6)
_BEND = cython.declare(cython.double, 1e-4)
_ROUGH_STEP = cython.declare(cython.double, 0.03)
_ROUGH_BEND = cython.declare(cython.double, 0.2)


@cython.final
@cython.cclass
class Cubic(Helmholtz):
    """F = -n g - A f, with g = ln(1 - B / V) and f = ln((V + d1 B) / (V + d2 B)) / (B (d1 - d2)).

    A and B come from the mixing rule. The derivatives follow Michelsen and Mollerup 2007, Thermodynamic
    Models: Fundamentals and Computational Aspects, chapter 3.
    """

    def __init__(self, family: Family, rule: VanDerWaals) -> None:
        super().__init__(rule.n, family.critical_packing)
        self.rule = rule
        self.partial_covolumes = rule.B_n
        self.delta1, self.delta2 = family.delta1, family.delta2
        self.critical_cohesion = family.omega_a / family.omega_b
        self.T = NAN
        self.x = self.zeros(rule.n)

    @cython.cfunc
    @cython.nogil
    def set_pair(self, i: cython.int, j: cython.int, values: cython.p_double) -> cython.void:
        self.rule.set_pair(i, j, values)
        self.T = NAN

    @cython.cfunc
    @cython.nogil
    def set_state(self, T: float, x: cython.p_double) -> cython.void:
        self.set_temperature(T)
        for i in range(self.n):
            self.x[i] = x[i]
        self.rule.mix(x)
        self.covolume = self.rule.B
        self.subcritical = self.critical_cohesion * self.rule.B < self.rule.A

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        if T != self.T:
            self.T = T
            self.rule.set_temperature(T)

    @cython.cfunc
    @cython.nogil
    def pure_liquid(self, i: cython.int, T: float, P: float) -> float:
        self.set_temperature(T)
        A, B = self.rule.attractions.value[i * self.n + i], self.rule.covolumes[i * self.n + i]
        self.rule.A, self.rule.B = A, B
        self.subcritical = self.critical_cohesion * B < A
        self.find_packings(P, LIQUID, NAN, True)
        packing = self.light if isnan(self.dense) else self.dense
        if packing < self.critical_packing:
            return NAN
        Z = P * B / (GAS_CONSTANT * T * packing)
        return (
            Z - 1 - log(Z * (1 - packing)) - A / B * log(self.spacing(packing)) / (self.delta1 - self.delta2)
        )

    @cython.cfunc
    @cython.nogil
    def rounding(self, packing: float) -> float:
        """Large terms cancel near the pole."""
        return 3e-16 / (1 - packing) ** 2

    @cython.cfunc
    @cython.nogil
    def find_volume(self, P: float, root: cython.int, near: float) -> float:
        self.find_packings(P, root, near, False)
        if isnan(self.light) or isnan(self.dense):
            return self.rule.B / (self.dense if isnan(self.light) else self.light)
        return self.rule.B / (self.dense if self.gibbs_gap(self.light, self.dense) > 0 else self.light)

    @cython.cfunc
    @cython.nogil
    def find_packings(self, P: float, root: cython.int, near: float, is_rough: cython.bint) -> cython.void:
        """Set the `light` and the `dense` root, B / V. Unless both exist and `root` is STABLE, one is NaN.

        The pressure equation is a polynomial c0 to c3 in the packing, positive at 0 and negative at 1.
        """
        self.near, self.is_rough = near, is_rough
        cohesion = self.cohesion = self.rule.A / self.rule.B
        load = P * self.rule.B / (GAS_CONSTANT * self.T)
        u, w = self.delta1 + self.delta2, self.delta1 * self.delta2
        self.c0 = load
        self.c1 = load * (u - 1) - 1
        self.c2 = load * (w - u) - u + cohesion
        self.c3 = -w * (load + 1) - cohesion
        self.light = self.dense = NAN
        discriminant = self.c2 * self.c2 - 3 * self.c1 * self.c3
        if not self.subcritical or self.c3 >= 0 or discriminant <= 0:
            self.light = self.packing_between(0.0, 1.0, load / (1 + load))
            return

        # The polynomial's two turning points fence in the vapour root and the liquid root.
        spread = sqrt(discriminant)
        third = -1 / (3 * self.c3)
        valley, crest = (self.c2 - spread) * third, (self.c2 + spread) * third
        height = self.polynomial(crest)
        has_vapor: cython.bint = 0 < valley < 1 and self.polynomial(valley) < 0
        has_liquid: cython.bint = crest < 1 and height > 0
        if not has_vapor and not has_liquid:
            self.light = self.packing_between(0.0, 1.0, 0.5)
        if has_vapor and (root != LIQUID or not has_liquid):
            self.light = self.packing_between(0.0, valley, load)
        if has_liquid and (root != VAPOR or not has_vapor):
            reach = sqrt(height / spread)
            self.dense = self.packing_between(
                max(crest, 0.0), 1.0, crest + sqrt(height / (spread - self.c3 * reach))
            )

    @cython.cfunc
    @cython.nogil
    def gibbs_gap(self, light: float, dense: float) -> float:
        """After `find_packings`: the Gibbs energy at the one packing less that at the other, over RT."""
        free = (1 - dense) * light / ((1 - light) * dense)
        attraction = self.spacing(dense) / self.spacing(light)
        helmholtz = log(free) + self.cohesion * log(attraction) / (self.delta1 - self.delta2)
        return helmholtz + self.c0 * (1 / light - 1 / dense)

    @cython.cfunc
    @cython.nogil
    def polynomial(self, packing: float) -> float:
        return self.c0 + packing * (self.c1 + packing * (self.c2 + packing * self.c3))

    @cython.cfunc
    @cython.nogil
    def spacing(self, packing: float) -> float:
        return (1 + self.delta1 * packing) / (1 + self.delta2 * packing)

    @cython.cfunc
    @cython.nogil
    def packing_between(self, low: float, high: float, guess: float) -> float:
        """The one root in a bracket, by Halley's method: Cardano's formula loses a dilute vapour's digits."""
        guess = self.near if low < self.near < high else guess
        packing = guess if low < guess < high else 0.5 * (low + high)
        last_step, last_bend = (_ROUGH_STEP, _ROUGH_BEND) if self.is_rough else (_STEP, _BEND)
        for _ in range(100):
            value = self.polynomial(packing)
            slope = self.c1 + packing * (2 * self.c2 + 3 * self.c3 * packing)
            denominator = slope * slope - value * (self.c2 + 3 * self.c3 * packing)
            step = -value * slope / denominator if denominator > 0 and slope < 0 else 1.0
            if (
                abs(step) < last_step * packing
                and abs(step * self.c3) < -last_bend * slope
                and packing + step < 1
            ):
                return packing + step
            if value > 0:
                low = packing
            else:
                high = packing
            packing = packing + step if low < packing + step < high else 0.5 * (low + high)
        return packing

    @cython.cfunc
    @cython.nogil
    def set_volume(self, V: float, Z: float) -> cython.void:
        A, B = self.rule.A, self.rule.B
        per_B = 1 / B
        upper, lower = V + self.delta1 * B, V + self.delta2 * B
        g = log(Z * (1 - B / V))
        f = log(upper / lower) * (per_B / (self.delta1 - self.delta2))
        self.V = V
        self.f = f
        self.f_V = -1 / (upper * lower)
        self.f_B = -(f + V * self.f_V) * per_B
        self.F = -g - A * f
        F_B = 1 / (V - B) - A * self.f_B
        for i in range(self.n):
            self.F_n[i] = F_B * self.rule.B_n[i] - f * self.rule.A_n[i] - g

    @cython.cfunc
    @cython.nogil
    def differentiate(self, derivatives: cython.int) -> cython.void:
        self.rule.differentiate(self.x, derivatives)
        n = self.n
        A, B, A_n, B_n = self.rule.A, self.rule.B, self.rule.A_n, self.rule.B_n
        V, f, f_V, f_B = self.V, self.f, self.f_V, self.f_B
        per_free = 1 / (V - B)
        g_V = B * per_free / V
        f_VV = (2 * V + (self.delta1 + self.delta2) * B) * f_V * f_V
        f_BV = -(2 * f_V + V * f_VV) / B
        self.F_V = -g_V - A * f_V
        self.F_VV = g_V * (per_free + 1 / V) - A * f_VV
        F_BV = -per_free * per_free - A * f_BV
        for i in range(n):
            self.F_nV[i] = F_BV * B_n[i] - f_V * A_n[i] - g_V
        if derivatives & COMPOSITION:
            F_B = per_free - A * f_B
            F_BB = per_free * per_free + A * (2 * f_B + V * f_BV) / B
            for i in range(n):
                with_B = per_free - f_B * A_n[i] + F_BB * B_n[i]
                for j in range(n):
                    second = F_B * self.rule.B_nn[i * n + j] - f * self.rule.A_nn[i * n + j]
                    self.F_nn[i * n + j] = with_B * B_n[j] + (per_free - f_B * A_n[j]) * B_n[i] + second
        if derivatives & THERMAL:
            self.F_T = -f * self.rule.A_T
            self.F_TT = -f * self.rule.A_TT
            self.F_TV = -f_V * self.rule.A_T
            for i in range(n):
                self.F_nT[i] = -f_B * self.rule.A_T * B_n[i] - f * self.rule.A_nT[i]
