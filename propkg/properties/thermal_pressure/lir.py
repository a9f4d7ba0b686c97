"""The linear isotherm regularity, in the three orders of Moeini and Mahdianfar 2012.

    (Z - 1) / rho^2 = A + B rho^2,   A = sum of A_k / T^k,   B = sum of B_k / T^k
    (dP/dT) at constant rho = R rho (1 + sum of (1 - k) (A_k rho^2 + B_k rho^4) / T^k)

with rho in mol/L and k from 0 to the order plus one; the result is in Pa/K. It holds for a dense fluid,
over its record's range. The density is the package's own; a vapour gets the default coefficient.
"""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.kernels.codes import FORCED_LIQUID
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, NAN
from cython.cimports.propkg.properties.thermal_pressure.from_density import FromDensity

from propkg.mixture import Mixture
from propkg.properties.explanation import Explanation
from propkg.properties.limits import describe_range
from propkg.properties.thermal_pressure.regularity import Regularity

_USUAL_CRITICAL_Z = 0.3  # only tells a vapour from a dense fluid
_EXTRAPOLATED_FACTOR = 3  # on the uncertainty


@cython.cclass
class Lir(FromDensity):
    regularity: Regularity
    terms: cython.int
    A: cython.p_double
    B: cython.p_double
    limits: cython.p_double
    critical_volume: float
    is_vapor: cython.bint

    def __init__(self, mixture: Mixture, order: int) -> None:
        super().__init__(mixture)
        compound = mixture.compounds[0]
        self.regularity = regularity = Regularity.of(compound, order, mixture.manifests)
        self.terms = order + 2
        self.A, self.B = self.copy_of(regularity.A), self.copy_of(regularity.B)
        self.limits = self.copy_of([*regularity.T_range, regularity.P_max])
        self.critical_volume = _USUAL_CRITICAL_Z * GAS_CONSTANT * compound.Tc / compound.Pc
        self.is_vapor = False

    @cython.cfunc
    @cython.nogil
    def evaluate(self, T: float, P: float, x: cython.p_double, root: cython.int) -> float:
        default = FromDensity.evaluate(self, T, P, x, root)
        self.is_vapor = root != FORCED_LIQUID and self.critical_volume < self.V
        if self.is_vapor:
            return default
        self.extrapolated = not (self.limits[0] <= T <= self.limits[1] and self.limits[2] >= P)
        square = 1e-6 / (self.V * self.V)
        total = 0.0
        for k in range(self.terms - 1, -1, -1):
            total = total / T + (1 - k) * (self.A[k] + self.B[k] * square)
        value = GAS_CONSTANT / self.V * (1 + total * square)
        # The printed polynomials change sign not far outside their ranges, and then have no value.
        return NAN if self.extrapolated and value <= 0 else value

    def explain(self, T: float, P: float, x: Sequence[float], root: int) -> Explanation:
        if self.is_vapor:
            return FromDensity.explain(self, T, P, x, root)
        regularity = self.regularity
        return Explanation(
            model=regularity.name,
            source=regularity.source,
            in_range=not self.extrapolated,
            uncertainty=regularity.uncertainty * (_EXTRAPOLATED_FACTOR if self.extrapolated else 1),
            valid_range=describe_range(self.limits[0], self.limits[1], self.limits[2]),
        )


class Lir0(Lir):
    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, 0)


class Lir1(Lir):
    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, 1)


class Lir2(Lir):
    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, 2)
