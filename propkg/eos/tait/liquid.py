"""One compound's Tait coefficients, with where they come from and how far they reach."""

from typing import Any, NamedTuple

import numpy as np

from propkg.arrays import Array
from propkg.catalog.record import Record
from propkg.eos.tait.tait import TaitLiquid

COEFFICIENTS = 10
ATMOSPHERE = 101325.0
FLUID_T_MAX = 1500.0
FLUID_P_MAX = 200e6
# Where the prediction alone has been checked, and so the least range of every compound.
_CHECKED_T = (273.0, 400.0)
_CHECKED_P = 60e6
_T_MARGIN = 5.0
# Beyond these a coefficient is a mistake; the first is a0, the logarithm of a molar volume in m3/mol.
_BOUNDS = {"a": (4, 16.0), "b": (4, 30.0), "c": (2, 8.0)}


class Liquid(NamedTuple):
    Tc: float
    Pc: float
    coefficients: tuple[float, ...]
    """a0 to a3, b0 to b3, c0 and c1 of `tait`."""
    T_range: tuple[float, float]
    """That of the densities behind the coefficients."""
    P_max: float
    uncertainty: float
    """Relative, at 95 %, inside that range."""
    source: str
    is_predicted: bool = False

    @property
    def numbers(self) -> tuple[float, ...]:
        return self.Tc, self.Pc, *self.coefficients

    @property
    def limits(self) -> tuple[float, float, float]:
        """The least and greatest T, and the greatest P, at which a value is no extrapolation."""
        low = min(self.T_range[0] - _T_MARGIN, _CHECKED_T[0], max(0.5 * self.Tc, self.T_range[0] - 50))
        # Data that reach Tc hand over to the equation of state, which has no such limit.
        high = (
            FLUID_T_MAX if self.T_range[1] > 0.9 * self.Tc and self.Tc < 650 else self.T_range[1] + _T_MARGIN
        )
        return low, max(high, _CHECKED_T[1]), max(1.05 * self.P_max, _CHECKED_P)

    @classmethod
    def read(cls, record: Record) -> "Liquid":
        coefficients: list[float] = []
        for name, (count, bound) in _BOUNDS.items():
            coefficients += record.numbers(name, count)
            if max(map(abs, coefficients[-count:])) > bound:
                raise record.mistake(name, f"give numbers between -{bound:g} and {bound:g}")
        low, high = record.numbers("T_range_K", 2)
        return cls(
            Tc=record.number("Tc_K", positive=True),
            Pc=record.number("Pc_Pa", positive=True),
            coefficients=tuple(coefficients),
            T_range=(low, high),
            P_max=record.number("P_max_Pa", positive=True),
            uncertainty=record.number("uncertainty", positive=True),
            source=record.text("source"),
        )

    def fields(self) -> dict[str, Any]:
        """Its record in the table "tait"."""
        values = list(self.coefficients)
        return {
            "Tc_K": self.Tc,
            "Pc_Pa": self.Pc,
            "a": values[:4],
            "b": values[4:8],
            "c": values[8:],
            "T_range_K": list(self.T_range),
            "P_max_Pa": self.P_max,
            "uncertainty": self.uncertainty,
            "source": self.source,
        }


def tabulate(
    Tc: float, Pc: float, coefficients: Any, T: Array, P: Array
) -> tuple[Array, Array, Array, Array]:
    """ln V, expansivity, compressibility, and the slopes of ln V in each coefficient, at each state."""
    flat = TaitLiquid([(Tc, Pc, *coefficients)]).tabulate(T.tolist(), P.tolist())
    table = np.array(flat).reshape(len(T), 3 + COEFFICIENTS)
    return table[:, 0], table[:, 1], table[:, 2], table[:, 3:]
