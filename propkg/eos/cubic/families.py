"""Families of cubic equations: P = RT / (V - b) - a(T) / ((V + delta1 b) (V + delta2 b))."""

import math
from typing import NamedTuple

from propkg.kernels.maths import GAS_CONSTANT


class Family(NamedTuple):
    delta1: float
    delta2: float
    omega_a: float
    omega_b: float
    soave_slope: tuple[float, float, float]
    """The slope of Soave's alpha function, as a polynomial in the acentric factor."""

    def covolume(self, Tc: float, Pc: float) -> float:
        """b, m3/mol."""
        return self.omega_b * GAS_CONSTANT * Tc / Pc

    def critical_attraction(self, Tc: float, Pc: float) -> float:
        """a(Tc), Pa m6/mol2."""
        return self.omega_a * (GAS_CONSTANT * Tc) ** 2 / Pc

    @property
    def critical_packing(self) -> float:
        """b / V at the critical point."""
        return 3 * self.omega_b / (1 + (1 - self.delta1 - self.delta2) * self.omega_b)

    @property
    def infinite_pressure_factor(self) -> float:
        """Huron and Vidal's constant: -gE / (RT) over the excess of a / (bRT), as P goes to infinity."""
        return math.log((1 + self.delta1) / (1 + self.delta2)) / (self.delta1 - self.delta2)


# Peng and Robinson 1976, doi 10.1021/i160057a011, with the exact roots of the critical conditions.
PENG_ROBINSON = Family(
    1 + math.sqrt(2), 1 - math.sqrt(2), 0.4572355289213822, 0.07779607390388846, (0.37464, 1.54226, -0.26992)
)
# Soave 1972, doi 10.1016/0009-2509(72)80096-4.
SOAVE_REDLICH_KWONG = Family(1.0, 0.0, 0.4274802335403414, 0.08664034996495772, (0.480, 1.574, -0.176))
