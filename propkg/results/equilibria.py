"""The results of a flash over arrays of states."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from propkg.calculation.engine import Batch, Engine, Errors, index_of
from propkg.calculation.records import (
    FLASH_P,
    FLASH_PHASES,
    FLASH_T,
    FLASH_VAPOR_FRACTION,
    PHASE_LABELS,
    SLOT_LABELS,
    slot_of,
)
from propkg.kernels.codes import LIQUID
from propkg.results.equilibrium import Equilibrium
from propkg.results.per_mass import PerMass
from propkg.results.phase import Phases
from propkg.results.tabular import Tabular
from propkg.results.values import Values


class Equilibria(Tabular, PerMass[Values]):
    """The attributes of `Equilibrium`, as arrays.

    A state that failed is false in `ok`, has its reason in `errors`, and is NaN everywhere. Indexing gives
    one state's `Equilibrium`, or raises that reason.
    """

    _kind = "equilibrium"

    T: Values
    """K."""
    P: Values
    """Pa."""
    vapor_fraction: Values
    """The vapour's share of the moles."""
    ok: NDArray[np.bool_]
    errors: Errors

    def __init__(self, engine: Engine, batch: Batch) -> None:
        self._engine = engine
        self._records, self.errors = batch
        self.T, self.P, self.vapor_fraction = (
            Values.of(self._records[..., column].copy(), self.errors)
            for column in (FLASH_T, FLASH_P, FLASH_VAPOR_FRACTION)
        )
        self.ok = ~np.isnan(self.T)

    @cached_property
    def _slots(self) -> list[Phases]:
        count = (self._records.shape[-1] - FLASH_PHASES) // (2 + len(self._engine.names))
        return [self._slot(number) for number in range(max(count, len(PHASE_LABELS)))]

    def _slot(self, number: int) -> Phases:
        width, T, P = 2 + len(self._engine.names), np.asarray(self.T), np.asarray(self.P)
        columns = self._records[..., FLASH_PHASES + number * width :][..., :width]
        if not columns.shape[-1]:
            columns = np.full((*T.shape, width), np.nan)
        fraction = np.where(self.ok, np.nan_to_num(columns[..., 0]), np.nan)
        root, x = columns[..., 1], columns[..., 2:]
        slot = Phases(self._engine, SLOT_LABELS[number], T, P, fraction, root, x, self._records)
        slot.errors = self.errors
        return slot

    def labelled(self, label: str) -> Phases:
        """The phase of each state that has this label, such as "liquid" or "solid2"."""
        number = slot_of(label)
        return self._slots[number] if number < len(self._slots) else self._slot(number)

    @cached_property
    def _places(self) -> Any:
        return np.arange(self.T.size).reshape(self.T.shape)

    @property
    def phases(self) -> tuple[Phases, ...]:
        """Those that some state has."""
        return tuple(slot for slot in self._slots if slot.present.any())

    @property
    def vapor(self) -> Phases:
        """The vapour of each state."""
        return self._slots[0]

    @property
    def liquid(self) -> Phases:
        """The largest liquid of each state."""
        return self._slots[1]

    @property
    def liquid2(self) -> Phases:
        """The second largest liquid of each state."""
        return self._slots[2]

    @property
    def solids(self) -> tuple[Phases, ...]:
        """The largest solid of each state, the second largest and so on, as far as some state has one."""
        return tuple(slot for slot in self._slots[len(PHASE_LABELS) :] if slot.present.any())

    @property
    def vapor_fraction_mass(self) -> Values:
        """The vapour's share of the mass: the quality."""
        return Values.of(self.vapor.fraction_mass, self.errors)

    @property
    def H(self) -> Values:
        """Enthalpy, J/mol, from the package's `zero`."""
        return self._overall("H")

    @property
    def S(self) -> Values:
        """Entropy, J/(mol K), from the package's `zero`."""
        return self._overall("S")

    @property
    def U(self) -> Values:
        """Internal energy, J/mol."""
        return self._overall("U")

    @property
    def G(self) -> Values:
        """Gibbs energy, J/mol."""
        return self._overall("G")

    @property
    def molar_volume(self) -> Values:
        """m3/mol."""
        return self._overall("molar_volume")

    @property
    def molar_mass(self) -> Values:
        """kg/mol."""
        return self._overall("molar_mass")

    @property
    def density(self) -> Values:
        """kg/m3."""
        volume = self.molar_volume
        return Values.of(self.molar_mass / volume, volume.errors)

    @property
    def surface_tension(self) -> Values:
        """N/m; NaN where there is no liquid."""
        liquid, vapor, run = self.liquid, self.vapor, self._engine.run_many
        both = liquid.present & vapor.present
        x_and_y = np.concatenate([liquid._x, vapor._x], axis=-1)
        paired = run("interface", liquid.T, liquid.P, x_and_y, vapor._root, both)
        alone = run("surface_tension", liquid.T, liquid.P, liquid._x, LIQUID, liquid.present & ~both)
        values = np.where(both, paired.records[..., 1], alone.records[..., 1])
        return Values.of(values, self.errors | paired.errors | alone.errors)

    @property
    def liquid_liquid_tension(self) -> Values:
        """N/m, between the two largest liquids; NaN where there are fewer."""
        liquid, other = self.liquid, self.liquid2
        both = np.concatenate([liquid._x, other._x], axis=-1)
        found = self._engine.run_many(
            "liquid_liquid_tension", liquid.T, liquid.P, both, LIQUID, other.present
        )
        return Values.of(found.records[..., 1], self.errors | found.errors)

    def _overall(self, name: str) -> Values:
        total, errors = np.where(self.ok, 0.0, np.nan), dict(self.errors)
        for phase in self.phases:
            values = getattr(phase, name)
            counts = phase.fraction > 0
            total += np.where(counts, phase.fraction * values, 0.0)
            errors |= {
                index: error for index, error in getattr(values, "errors", {}).items() if counts[index]
            }
        return Values.of(total, errors)

    def _columns(self) -> dict[str, Any]:
        return {"overall": self} | {phase.label: phase for phase in self.phases}

    def __len__(self) -> int:
        return len(self._records)

    def __iter__(self) -> Iterator[Equilibrium]:
        """Over the first axis: with more axes, each item is an `Equilibria`."""
        return (self[i] for i in range(len(self)))

    @overload
    def __getitem__(self, index: int | tuple[int, ...]) -> Equilibrium: ...  # type: ignore[overload-overlap]
    @overload
    def __getitem__(self, index: slice | ArrayLike | tuple[Any, ...]) -> "Equilibria": ...
    def __getitem__(self, index: Any) -> "Equilibrium | Equilibria":
        places = self._places[index]
        errors = {
            index_of(own, np.shape(places)): self.errors[index_of(np.ravel(places)[own], self.T.shape)]
            for own in np.flatnonzero(~self.ok[index])
        }
        records = self._records[index]
        if records.ndim > 1:
            return Equilibria(self._engine, Batch(records, errors))
        if errors:
            raise errors[()]
        return Equilibrium(self._engine, records.tolist())

    def __repr__(self) -> str:
        return f"Equilibria({self.T.size} states, {len(self.errors)} failed)"
