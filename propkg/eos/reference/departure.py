"""A pair's own term in the Helmholtz energy, for what no parameter of a mixing rule can follow."""

from __future__ import annotations

import cython
from cython.cimports.propkg.eos.cubic.pair_matrix import evaluate_polynomials
from cython.cimports.propkg.eos.cubic.places import DEPARTURE, L
from cython.cimports.propkg.kernels.kernel import Kernel
from cython.cimports.propkg.kernels.maths import NAN

from propkg.catalog.manifests import form_of

HALF_PACKING = form_of("pair terms").number("half_packing")
_HALF = cython.declare(cython.double, HALF_PACKING)


@cython.final
@cython.cclass
class Departure(Kernel):
    """sum_(i<j) x_i x_j sum_(m=1..4) e_ijm(T) w^m, with w = packing / (packing + 0.45), which stays below 1.

    Each e is a `Polynomial`. Only the `count` pairs that have the term are kept, each with four e in a row.
    `value`, `slope`, `bend` and `twist` are as in `Correction`.
    """

    def __init__(self, n: int) -> None:
        super().__init__(n)
        pairs = self.n * (self.n - 1) // 2
        self.count = 0
        self.firsts, self.seconds = self.integers([0] * pairs), self.integers([0] * pairs)
        self.coefficients = self.zeros(12 * pairs)
        self.e, self.e_T, self.e_TT = self.zeros(4 * pairs), self.zeros(4 * pairs), self.zeros(4 * pairs)
        self.mixed = self.zeros(4)
        self.value = self.slope = self.bend = self.twist = self.slope_T = self.value_TT = 0.0

    @cython.cfunc
    @cython.nogil
    def set_pair(self, i: cython.int, j: cython.int, values: cython.p_double) -> cython.void:
        self.T = NAN
        pair: cython.int = 0
        while pair < self.count and (self.firsts[pair] != i or self.seconds[pair] != j):
            pair += 1
        for place in range(DEPARTURE, L):
            self.coefficients[12 * pair + place - DEPARTURE] = values[place]
            if values[place] != 0 and pair == self.count:
                self.firsts[pair], self.seconds[pair] = i, j
                self.count += 1

    @cython.cfunc
    @cython.nogil
    def set_state(self, T: float, x: cython.p_double) -> cython.void:
        if T != self.T:
            self.T = T
            evaluate_polynomials(self.coefficients, 4 * self.count, T, self.e, self.e_T, self.e_TT)
        e1 = e2 = e3 = e4 = 0.0
        for pair in range(self.count):
            product = x[self.firsts[pair]] * x[self.seconds[pair]]
            e1 += product * self.e[4 * pair]
            e2 += product * self.e[4 * pair + 1]
            e3 += product * self.e[4 * pair + 2]
            e4 += product * self.e[4 * pair + 3]
        self.mixed[0], self.mixed[1], self.mixed[2], self.mixed[3] = e1, e2, e3, e4

    @cython.cfunc
    @cython.nogil
    def evaluate(self, packing: float) -> cython.void:
        """The methods below then hold for this packing."""
        e, per_sum = self.mixed, 1 / (packing + _HALF)
        w, w_slope = packing * per_sum, _HALF * per_sum * per_sum
        # Horner's scheme, repeated, gives the derivatives in w over their factorials.
        top = w * e[3]
        b3 = e[2] + top
        b2, c3 = e[1] + w * b3, b3 + top
        b1, c2, d3 = e[0] + w * b2, b2 + w * c3, c3 + top
        first, second, third = b1 + w * c2, (c2 + w * d3) * w_slope, (d3 + top) * w_slope * w_slope
        half_bend = second - first * per_sum
        self.w, self.w_slope, self.value, self.slope = w, w_slope, w * b1, first * w_slope
        self.bend = 2 * w_slope * half_bend
        self.twist = 6 * w_slope * (third - per_sum * (second + half_bend))

    @cython.cfunc
    @cython.nogil
    def add_partials(
        self,
        e: cython.p_double,
        of_slope: cython.bint,
        x: cython.p_double,
        partials: cython.p_double,
    ) -> float:
        """Add the derivatives in each amount, at constant packing, of the sum over `e` or of its slope."""
        total = 0.0
        for pair in range(self.count):
            i, j = self.firsts[pair], self.seconds[pair]
            term = self.w_slope * _slope(e, 4 * pair, self.w) if of_slope else _value(e, 4 * pair, self.w)
            partials[i] += x[j] * term
            partials[j] += x[i] * term
            total += x[i] * x[j] * term
        for i in range(self.n):
            partials[i] -= total
        return total

    @cython.cfunc
    @cython.nogil
    def add_second_partials(
        self, x: cython.p_double, scratch: cython.p_double, matrix: cython.p_double
    ) -> cython.void:
        n = self.n
        for i in range(n):
            scratch[i] = 0.0
        self.add_partials(self.e, False, x, scratch)
        for i in range(n):
            for j in range(n):
                matrix[i * n + j] -= scratch[i] + scratch[j]
        for pair in range(self.count):
            term = _value(self.e, 4 * pair, self.w)
            matrix[self.firsts[pair] * n + self.seconds[pair]] += term
            matrix[self.seconds[pair] * n + self.firsts[pair]] += term

    @cython.cfunc
    @cython.nogil
    def differentiate_in_temperature(self, x: cython.p_double) -> cython.void:
        """Set `slope_T` and `value_TT`."""
        self.slope_T = self.value_TT = 0.0
        for pair in range(self.count):
            product = x[self.firsts[pair]] * x[self.seconds[pair]]
            self.slope_T += product * self.w_slope * _slope(self.e_T, 4 * pair, self.w)
            self.value_TT += product * _value(self.e_TT, 4 * pair, self.w)


@cython.cfunc
@cython.inline
@cython.nogil
def _value(e: cython.p_double, at: cython.int, w: float) -> float:
    return w * (e[at] + w * (e[at + 1] + w * (e[at + 2] + w * e[at + 3])))


@cython.cfunc
@cython.inline
@cython.nogil
def _slope(e: cython.p_double, at: cython.int, w: float) -> float:
    return e[at] + w * (2 * e[at + 1] + w * (3 * e[at + 2] + 4 * w * e[at + 3]))
