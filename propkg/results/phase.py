"""One phase, at one state or at many."""

from typing import Any, Generic, TypeVar

import numpy as np

from propkg.arrays import Array
from propkg.calculation.engine import Engine, Errors
from propkg.results.tabular import Tabular
from propkg.results.values import Values

Scalar = TypeVar("Scalar", float, Array)


class _Quantity:
    """A property that `propkg.calculation.records` lays out under the attribute's name."""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    def __get__(self, phase: Any, owner: type | None = None) -> Any:
        return self if phase is None else phase._read(*phase._engine.layout[self.name])


class _Properties(Tabular, Generic[Scalar]):
    """The properties of a phase, in SI units. `propkg.offered_properties()` describes each."""

    __slots__ = ("P", "T", "_engine", "_records", "_root", "_x", "fraction", "label")
    _kind = "phase"

    density = _Quantity()
    molar_volume = _Quantity()
    Z = _Quantity()
    H = _Quantity()
    S = _Quantity()
    Cp = _Quantity()
    Cv = _Quantity()
    residual_H = _Quantity()
    residual_S = _Quantity()
    speed_of_sound = _Quantity()
    joule_thomson_coefficient = _Quantity()
    thermal_pressure_coefficient = _Quantity()
    viscosity = _Quantity()
    thermal_conductivity = _Quantity()
    ln_phi = _Quantity()
    dlnphi_dT, dlnphi_dP, dlnphi_dn = _Quantity(), _Quantity(), _Quantity()
    dH_dT, dH_dP, dH_dn = _Quantity(), _Quantity(), _Quantity()
    dS_dT, dS_dP, dS_dn = _Quantity(), _Quantity(), _Quantity()
    dV_dT, dV_dP, dV_dn = _Quantity(), _Quantity(), _Quantity()

    def __init__(
        self, engine: Engine, label: str, T: Scalar, P: Scalar, fraction: Scalar, root: Any, x: Any
    ) -> None:
        self._engine = engine
        self.label = label
        self.T: Scalar = T
        self.P: Scalar = P
        self.fraction: Scalar = fraction
        self._root = root
        self._x = x
        self._records: dict[str, Any] = {}

    @property
    def x(self) -> Array:
        """Mole fractions, in the package's order."""
        return np.array(self._x)

    @property
    def molar_mass(self) -> Any:
        mass = self._x @ self._engine.molar_masses
        return mass if mass.ndim else float(mass)

    def _columns(self) -> dict[str, Any]:
        return {self.label: self}


class Phase(_Properties[float]):
    """`label` is "vapor", "liquid" or, for a smaller liquid, "liquid2"; `fraction` is by moles."""

    __slots__ = ()

    def _read(self, job: str, start: int, rank: int) -> Any:
        record = self._records.get(job)
        if record is None:
            record = self._records[job] = self._engine.run(job, self.T, self.P, self._x, self._root)
        if rank == 0:
            return record[start]
        n = len(self._x)
        return np.array(record[start : start + n**rank]).reshape((n,) * rank)

    def __repr__(self) -> str:
        x = ", ".join(f"{fraction:.6g}" for fraction in self._x)
        return f"Phase({self.label}, T={self.T:.6g}, P={self.P:.6g}, fraction={self.fraction:.6g}, x=[{x}])"


class Phases(_Properties[Array]):
    """The phase of one label over many states. Where not `present`, its fraction is 0, the rest NaN."""

    __slots__ = ("errors",)
    errors: Errors

    @property
    def present(self) -> Any:
        return ~np.isnan(self._root)

    def _read(self, job: str, start: int, rank: int) -> Values:
        if job not in self._records:
            self._records[job] = self._engine.run_many(job, self.T, self.P, self._x, self._root, self.present)
        records, errors = self._records[job]
        n = self._x.shape[-1]
        values = records[..., start : start + n**rank].reshape(self.T.shape + (n,) * rank)
        return Values.of(values.copy(), self.errors | errors)

    def __repr__(self) -> str:
        return f"Phases({self.label}, present in {self.present.sum()} of {self.T.size} states)"
