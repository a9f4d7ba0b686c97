"""A matrix of pair parameters that depend on temperature."""

from __future__ import annotations

import cython
from cython.cimports.propkg.kernels.kernel import Kernel

from propkg.eos.pair import REFERENCE_T

_REFERENCE_T = cython.declare(cython.double, REFERENCE_T)


@cython.cclass
class PairMatrix(Kernel):
    """One `Polynomial` for each ordered pair, with its derivatives in T. All start as `constant`.

    The first `count` of `places` are the entries that have ever been set to anything but zero.
    """

    def __init__(self, n: int, constant: float = 0.0) -> None:
        super().__init__(n)
        self.coefficients = self.copy_of([constant, 0.0, 0.0] * n * n)
        self.count, self.places = 0, self.integers([0] * n * n)
        self.value = self.zeros(self.n * self.n)
        self.value_T = self.zeros(self.n * self.n)
        self.value_TT = self.zeros(self.n * self.n)

    @cython.cfunc
    @cython.nogil
    def set_entry(self, i: cython.int, j: cython.int, c0: float, c1: float, c2: float) -> cython.void:
        ij = i * self.n + j
        self.coefficients[3 * ij], self.coefficients[3 * ij + 1], self.coefficients[3 * ij + 2] = c0, c1, c2
        if c0 == 0 and c1 == 0 and c2 == 0:
            return
        for m in range(self.count):
            if self.places[m] == ij:
                return
        self.places[self.count] = ij
        self.count += 1

    @cython.cfunc
    @cython.nogil
    def set_symmetric(self, T: float) -> cython.void:
        """Evaluate the entries above the diagonal, and copy them to those below."""
        n = self.n
        t, t_T, t_TT = _reduced(T)
        for i in range(n):
            for j in range(i + 1, n):
                ij, ji = i * n + j, j * n + i
                value, value_T, value_TT = _polynomial(self.coefficients, ij, t, t_T, t_TT)
                self.value[ij] = self.value[ji] = value
                self.value_T[ij] = self.value_T[ji] = value_T
                self.value_TT[ij] = self.value_TT[ji] = value_TT

    @cython.cfunc
    @cython.nogil
    def set_scaled(
        self, T: float, s: cython.p_double, s_T: cython.p_double, s_TT: cython.p_double, mirror: float
    ) -> cython.void:
        """Evaluate the entries times s_i s_j. Those below the diagonal are `mirror` times those above."""
        n = self.n
        t, t_T, t_TT = _reduced(T)
        for i in range(n):
            own, own_T, own_TT, ii = s[i], s_T[i], s_TT[i], i * n + i
            constant = self.coefficients[3 * ii]
            self.value[ii] = constant * own * own
            self.value_T[ii] = 2 * constant * own * own_T
            self.value_TT[ii] = 2 * constant * (own * own_TT + own_T * own_T)
            for j in range(i + 1, n):
                ij, ji = i * n + j, j * n + i
                product_TT = own_TT * s[j] + 2 * own_T * s_T[j] + own * s_TT[j]
                value, value_T, value_TT = _times(
                    _polynomial(self.coefficients, ij, t, t_T, t_TT),
                    own * s[j],
                    own_T * s[j] + own * s_T[j],
                    product_TT,
                )
                self.value[ij], self.value_T[ij], self.value_TT[ij] = value, value_T, value_TT
                self.value[ji], self.value_T[ji] = mirror * value, mirror * value_T
                self.value_TT[ji] = mirror * value_TT

    @cython.cfunc
    @cython.nogil
    def set_faded(self, T: float) -> cython.void:
        """Evaluate the `places` times 2 / (1 + (T / T0)^2): near T0 / T, bounded when cold, gone when hot."""
        t, t_T, t_TT = _reduced(T)
        curvature = 1 / (_REFERENCE_T * _REFERENCE_T)
        factor = 2 / (1 + curvature * T * T)
        factor_T = -curvature * T * factor * factor
        factor_TT = -curvature * factor * (factor + 2 * T * factor_T)
        for m in range(self.count):
            ij = self.places[m]
            self.value[ij], self.value_T[ij], self.value_TT[ij] = _times(
                _polynomial(self.coefficients, ij, t, t_T, t_TT), factor, factor_T, factor_TT
            )


@cython.cfunc
@cython.nogil
def evaluate_polynomials(
    coefficients: cython.p_double,
    count: cython.int,
    T: float,
    value: cython.p_double,
    value_T: cython.p_double,
    value_TT: cython.p_double,
) -> cython.void:
    """Each `Polynomial` has three coefficients in a row."""
    t, t_T, t_TT = _reduced(T)
    for m in range(count):
        value[m], value_T[m], value_TT[m] = _polynomial(coefficients, m, t, t_T, t_TT)


# Each of these gives a value and its two derivatives in T.


@cython.cfunc
@cython.inline
@cython.nogil
def _reduced(T: float) -> tuple[float, float, float]:
    """The t of a `Polynomial`."""
    per_sum = 1 / (T + _REFERENCE_T)
    t_T = 4 * _REFERENCE_T * per_sum * per_sum
    return 2 * (T - _REFERENCE_T) * per_sum, t_T, -2 * t_T * per_sum


@cython.cfunc
@cython.inline
@cython.nogil
def _polynomial(
    c: cython.p_double, m: cython.int, t: float, t_T: float, t_TT: float
) -> tuple[float, float, float]:
    linear, quadratic = c[3 * m + 1], c[3 * m + 2]
    slope = linear + 2 * quadratic * t
    return c[3 * m] + t * (linear + t * quadratic), slope * t_T, slope * t_TT + 2 * quadratic * t_T * t_T


@cython.cfunc
@cython.inline
@cython.nogil
def _times(f: tuple[float, float, float], g: float, g_T: float, g_TT: float) -> tuple[float, float, float]:
    return f[0] * g, f[1] * g + f[0] * g_T, f[2] * g + 2 * f[1] * g_T + f[0] * g_TT
