"""The coefficients of one fluid's linear isotherm regularity, printed or fitted. `lir` has the equations."""

from dataclasses import dataclass
from typing import Any

from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.compounds.corresponding_states import GAS_CONSTANT
from propkg.compounds.lookup import find_compound
from propkg.errors import BadInputError, PropertyNotAvailableError

ORDERS = (0, 1, 2)


def check_order(order: int) -> None:
    if type(order) is not int or order not in ORDERS:
        raise BadInputError(f"The regularity has no order {order!r:.40}; give 0, 1 or 2.")


@dataclass(frozen=True)
class Regularity:
    A: tuple[float, ...]
    """Coefficients of 1, 1/T, 1/T^2 and so on, for rho in mol/L."""
    B: tuple[float, ...]
    T_range: tuple[float, float]
    P_max: float
    uncertainty: float
    """Of the thermal pressure coefficient: relative, at 95 %."""
    source: str

    @property
    def name(self) -> str:
        """That of the model, and of the table that holds its records."""
        return f"lir{len(self.A) - 2}"

    @classmethod
    def of(cls, compound: str | Compound, order: int, manifests: Manifests | None = None) -> "Regularity":
        """The record in the manifests: for C15, C17, C18 and C19, the printed one."""
        check_order(order)
        manifests = manifests or Manifests.load()
        found = find_compound(compound, manifests)
        record = manifests.record(f"lir{order}", found.key)
        if record is None:
            raise PropertyNotAvailableError(
                f"{found.name} has no lir{order} coefficients; fit them with "
                "propkg.fitting.regularity.fit_regularity."
            )
        low, high = record.numbers("T_range_K", 2)
        return cls(
            A=record.numbers("A_L2_mol2", order + 2),
            B=record.numbers("B_L4_mol4", order + 2),
            T_range=(low, high),
            P_max=record.number("P_max_Pa", positive=True),
            uncertainty=record.number("uncertainty", positive=True),
            source=record.text("source"),
        )

    def records(self, compound: str | Compound, manifests: Manifests | None = None) -> dict[str, Any]:
        """What `write_manifest` or `Manifests.overlaid` needs for a package to use this by its `name`."""
        fields = {
            "A_L2_mol2": list(self.A),
            "B_L4_mol4": list(self.B),
            "T_range_K": list(self.T_range),
            "P_max_Pa": self.P_max,
            "uncertainty": self.uncertainty,
            "source": self.source,
        }
        return {self.name: {find_compound(compound, manifests).key: fields}}

    def thermal_pressure_coefficient(self, T: Any, molar_density: Any) -> Any:
        """In Pa/K, at T in K and a given density in mol/m3. Either may be an array."""
        T, rho = positive_arrays(T=T, molar_density=molar_density)
        square = (1e-3 * rho) ** 2
        terms = (
            (1 - k) * (A + B * square) / T**k for k, (A, B) in enumerate(zip(self.A, self.B, strict=True))
        )
        return GAS_CONSTANT * rho * (1 + square * sum(terms))


def positive_arrays(**named: Any) -> Any:
    """The arguments as arrays of one shape."""
    import numpy as np

    try:
        arrays = np.broadcast_arrays(*(np.asarray(values, float) for values in named.values()))
    except (TypeError, ValueError):
        raise BadInputError(f"Give {', '.join(named)} as numbers, or as arrays of one shape.") from None
    for name, values in zip(named, arrays, strict=True):
        if not np.all(np.isfinite(values) & (values > 0)):
            raise BadInputError(f"{name} must be finite and above zero, in SI units.")
    return arrays
