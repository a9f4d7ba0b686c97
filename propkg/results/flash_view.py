"""The compiled part of an `Equilibrium`: in plain Python, reading a result would cost a flash's time."""

from __future__ import annotations

from typing import Any

import cython
from cython.cimports.propkg.kernels.codes import SOLID
from cython.cimports.propkg.kernels.maths import isnan
from cython.cimports.propkg.results.phase_view import PhaseView

from propkg.calculation.records import (
    FLASH_P,
    FLASH_PHASES,
    FLASH_T,
    FLASH_VAPOR_FRACTION,
    SLOT_LABELS,
)
from propkg.results.phase import Phase

_T = cython.declare(cython.int, FLASH_T)
_P = cython.declare(cython.int, FLASH_P)
_VAPOR_FRACTION = cython.declare(cython.int, FLASH_VAPOR_FRACTION)
_PHASES = cython.declare(cython.int, FLASH_PHASES)
_LABELS = cython.declare(tuple, SLOT_LABELS)


@cython.cclass
class FlashView:
    """A flash's record, and its phases once they have been asked for."""

    def __init__(self, engine: Any, record: Any) -> None:
        self._engine, self._record = engine, record
        self._phases: Any = None

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self._engine, self._record)

    @property
    def T(self) -> float:
        """K."""
        return self._record[_T]

    @property
    def P(self) -> float:
        """Pa."""
        return self._record[_P]

    @property
    def vapor_fraction(self) -> float:
        """The vapour's share of the moles."""
        return self._record[_VAPOR_FRACTION]

    @property
    def phases(self) -> tuple[Phase, ...]:
        """The vapour, if there is one, then the liquids and then the solids, each from the largest down."""
        return self._all_phases()

    @property
    def vapor(self) -> Phase | None:
        """The vapour; None if there is none."""
        return None if isnan(self._record[_PHASES]) else self._all_phases()[0]

    @property
    def liquid(self) -> Phase | None:
        """The largest liquid; None if there is none."""
        return self._liquid(0)

    @property
    def liquid2(self) -> Phase | None:
        """The second largest liquid; None if there is none."""
        return self._liquid(1)

    @property
    def solids(self) -> tuple[Phase, ...]:
        """The pure solids, from the largest down; none unless the package has `solids=True`."""
        return tuple([phase for phase in self._all_phases() if phase._root == SOLID])

    @property
    def H(self) -> float:
        """Enthalpy, J/mol, from the package's `zero`."""
        return self._mean("H")

    @property
    def S(self) -> float:
        """Entropy, J/(mol K), from the package's `zero`."""
        return self._mean("S")

    @property
    def U(self) -> float:
        """Internal energy, J/mol."""
        return self._mean("U")

    @property
    def G(self) -> float:
        """Gibbs energy, J/mol."""
        return self._mean("G")

    @property
    def molar_volume(self) -> float:
        """m3/mol."""
        return self._mean("molar_volume")

    @property
    def molar_mass(self) -> float:
        """kg/mol."""
        return self._mean("molar_mass")

    @property
    def density(self) -> float:
        """kg/m3."""
        return self._mean("molar_mass") / self._mean("molar_volume")

    @cython.cfunc
    def _all_phases(self) -> tuple:  # type: ignore[type-arg]
        if self._phases is None:
            record, phases = self._record, []
            width: cython.int = 2 + len(self._engine.names)
            slot: cython.int
            for slot in range((len(record) - _PHASES) // width):
                at: cython.int = _PHASES + slot * width
                if not isnan(record[at]):
                    root, x = int(record[at + 1]), record[at + 2 : at + width]
                    phase: PhaseView = PhaseView.__new__(Phase)
                    phase.hold(self._engine, _LABELS[slot], record[_T], record[_P], record[at], root, x)
                    phase._flash = record
                    phases.append(phase)
            self._phases = tuple(phases)
        return self._phases

    @cython.cfunc
    def _liquid(self, rank: cython.int) -> Any:
        phases = self._all_phases()
        place: cython.int = rank if isnan(self._record[_PHASES]) else rank + 1
        phase: PhaseView = phases[place] if place < len(phases) else None
        return None if phase is None or phase._root == SOLID else phase

    @cython.cfunc
    @cython.exceptval(-1, check=True)
    def _mean(self, name: str) -> float:
        total = 0.0
        phase: PhaseView
        for phase in self._all_phases():
            fraction: float = phase.fraction
            if fraction:
                value: float = phase.mean_molar_mass() if name == "molar_mass" else phase.read(name)
                total += fraction * value
        return total
