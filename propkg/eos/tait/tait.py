"""The Tait equation of a liquid, whose coefficients mix as those of one fluid.

With t = T / Tc and s = t - 1/2, the molar volume in m3/mol is

    V = exp(a0 + a1 s + a2 s^2 + a3 s^3) (1 - C ln((B + P) / B0)),   B0 = 100 MPa exp(b0)
    B = 2 B0 (1 - t) exp(b1 s + b2 s^2 + b3 s^3) - 1.6 Pc
    C = exp(c0 + c1 s)

B + P vanishes near the spinodal, and the liquid's expansion toward Tc comes from there, so nothing is
singular at Tc itself. exp(a0) mixes by mole fraction. The rest, Tc and Pc included, mix by each compound's
share phi of the cohesion, in proportion to x exp(a0 + b0) / Tc^0.4, much as in Flory's theory. A pair has two
binary parameters: it lowers Tc by phi_i phi_j times its Tc depression, in K, and raises ln V by phi_i phi_j
times its relative excess volume.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence

import cython
from cython.cimports.propkg.kernels.kernel import Kernel, dot
from cython.cimports.propkg.kernels.maths import exp, log, sqrt

from propkg.catalog.manifests import form_of

# A compound's numbers are Tc, Pc, a0 to a3, b0 to b3, c0 and c1.
_COUNT = cython.declare(cython.int, 12)
_REFERENCE_PRESSURE = cython.declare(cython.double, 1e8)
_OFFSET = cython.declare(cython.double, form_of("tait").number("offset_per_Pc"))
_ROUNDING = cython.declare(cython.double, form_of("tait").number("rounding_per_Pc"))
_COHESION_POWER = form_of("tait").number("cohesion_power")


@cython.cclass
class TaitLiquid(Kernel):
    """Call `mix`, then `ln_volume`. The matrices are flat and symmetric, with zeros on their diagonals."""

    def __init__(
        self,
        compounds: Sequence[Sequence[float]],
        Tc_depressions: Sequence[float] = (),
        excess_volumes: Sequence[float] = (),
    ) -> None:
        n = len(compounds)
        super().__init__(n)
        self.pure = self.copy_of([number for numbers in compounds for number in numbers])
        self.sizes = self.copy_of([exp(numbers[2]) for numbers in compounds])
        self.cohesions = self.copy_of(
            [exp(each[2] + each[6]) / each[0] ** _COHESION_POWER for each in compounds]
        )
        self.Tc_depressions = self.copy_of(Tc_depressions or [0.0] * (n * n))
        self.excess_volumes = self.copy_of(excess_volumes or [0.0] * (n * n))
        self.mixed = self.zeros(_COUNT)
        self.slopes = self.zeros(_COUNT)
        self.fractions = self.zeros(n)
        self.Tc_depression_rows = self.zeros(n)
        self.excess_volume_rows = self.zeros(n)
        self.composition_slopes = self.zeros(n)
        self.Tc_slopes = self.zeros(n)

    @cython.cfunc
    @cython.nogil
    def mix(self, x: cython.p_double) -> float:
        """Set the `fractions` phi and the mixture's coefficients, and return its Tc."""
        n = self.n
        self.size, self.cohesion = dot(x, self.sizes, n), dot(x, self.cohesions, n)
        for i in range(n):
            self.fractions[i] = x[i] * self.cohesions[i] / self.cohesion
        for k in range(_COUNT):
            total = 0.0
            for i in range(n):
                total += self.fractions[i] * self.pure[i * _COUNT + k]
            self.mixed[k] = total
        self.Tc_depression = self.excess_volume = 0.0
        for i in range(n):
            depression = excess = 0.0
            for j in range(n):
                depression += self.fractions[j] * self.Tc_depressions[i * n + j]
                excess += self.fractions[j] * self.excess_volumes[i * n + j]
            self.Tc_depression_rows[i], self.excess_volume_rows[i] = depression, excess
            self.Tc_depression += 0.5 * self.fractions[i] * depression
            self.excess_volume += 0.5 * self.fractions[i] * excess
        self.Tc = self.mixed[0] - self.Tc_depression
        return self.Tc

    @cython.cfunc
    @cython.nogil
    def ln_volume(self, T: float, P: float, with_slopes: cython.bint) -> float:
        """`with_slopes` also sets `expansivity`, `compressibility`, and ln V's `slopes` in each number."""
        m = self.mixed
        t = T / self.Tc
        s = t - 0.5
        stiffness = 2 * _REFERENCE_PRESSURE * exp(m[6] + s * (m[7] + s * (m[8] + s * m[9])))
        C = exp(m[10] + s * m[11])
        # Two soft floors keep V finite, positive and falling with P: past the spinodal, and near 1 TPa.
        width = _ROUNDING * m[1]
        margin = stiffness * (1 - t) - _OFFSET * m[1] + P
        margin_norm = sqrt(margin * margin + width * width)
        load = _soft_floor(margin, margin_norm, width)
        logarithm = log(load / _REFERENCE_PRESSURE) - m[6]
        bracket = 1 - C * logarithm
        bracket_norm = sqrt(bracket * bracket + 1e-4)
        volume = self.size * _soft_floor(bracket, bracket_norm, 1e-2)
        if with_slopes:
            by_ln_C = -C * logarithm / bracket_norm
            by_margin = -C / (bracket_norm * margin_norm)
            by_b = by_margin * stiffness * (1 - t)
            by_t = m[3] + s * (2 * m[4] + 3 * s * m[5]) + by_ln_C * m[11]
            by_t += by_b * (m[7] + s * (2 * m[8] + 3 * s * m[9])) - by_margin * stiffness
            self.expansivity, self.compressibility = by_t / self.Tc, -by_margin
            slopes = self.slopes
            slopes[0] = -by_t * t / self.Tc
            slopes[1] = by_margin * (0.5 * _ROUNDING * width / load - _OFFSET)
            power = 1.0
            for k in range(4):
                slopes[2 + k], slopes[6 + k] = power, by_b * power
                power *= s
            slopes[6] += C / bracket_norm
            slopes[10], slopes[11] = by_ln_C, by_ln_C * s
        return log(volume) + s * (m[3] + s * (m[4] + s * m[5])) + self.excess_volume

    @cython.cfunc
    @cython.nogil
    def differentiate_composition(self) -> cython.void:
        """Set `composition_slopes` of ln V and `Tc_slopes`: derivatives in each amount, for one mole."""
        for i in range(self.n):
            share = self.cohesions[i] / self.cohesion
            shift = (
                self.pure[i * _COUNT] - self.mixed[0] - self.Tc_depression_rows[i] + 2 * self.Tc_depression
            )
            total = self.slopes[0] * shift + self.excess_volume_rows[i] - 2 * self.excess_volume
            for k in range(1, _COUNT):
                if k != 2:
                    total += self.slopes[k] * (self.pure[i * _COUNT + k] - self.mixed[k])
            self.Tc_slopes[i] = share * shift
            self.composition_slopes[i] = self.sizes[i] / self.size - 1 + share * total

    def tabulate(self, temperatures: Iterable[float], pressures: Iterable[float]) -> Sequence[float]:
        """For a pure liquid, by state: ln V, expansivity, compressibility and the slopes in a0 to c1."""
        table = array("d")
        self.fractions[0] = 1.0
        self.mix(self.fractions)
        for T, P in zip(temperatures, pressures, strict=True):
            table.append(self.ln_volume(T, P, True))
            table.append(self.expansivity)
            table.append(self.compressibility)
            for k in range(2, _COUNT):
                table.append(self.slopes[k])
        return table


@cython.cfunc
@cython.nogil
def _soft_floor(value: float, norm: float, width: float) -> float:
    """(value + norm) / 2, where norm = hypot(value, width), without cancellation far below zero."""
    return 0.5 * (value + norm) if value > 0 else 0.5 * width * width / (norm - value)
