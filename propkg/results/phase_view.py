"""The compiled part of a `Phase`: in plain Python, reading a result would cost as much as its flash."""

from __future__ import annotations

from typing import Any

import cython
import numpy as np
from cython.cimports.propkg.calculation.calculator import Dispatcher
from cython.cimports.propkg.kernels.codes import SOLID
from cython.cimports.propkg.kernels.vectors import filled

_array = cython.declare(object, np.array)
_empty = cython.declare(object, np.empty)


@cython.cclass
class PhaseView:
    """One state, and the records of the calculators that have been run on it so far.

    `_flash` is the record of the flash that the phase belongs to, if any.
    """

    def __init__(
        self, engine: Any, label: Any, T: Any, P: Any, fraction: Any, root: Any, x: Any, flash: Any = None
    ) -> None:
        self.hold(engine, label, T, P, fraction, root, x)
        self._flash = flash
        self._records: Any = {}

    @cython.cfunc
    def hold(self, engine: Any, label: Any, T: Any, P: Any, fraction: Any, root: Any, x: Any) -> cython.void:
        self._engine, self.label, self._root, self._x = engine, label, root, x
        self.T, self.P, self.fraction = T, P, fraction
        self._records = None

    def __reduce__(self) -> tuple[Any, ...]:
        state = self._engine, self.label, self.T, self.P, self.fraction, self._root, self._x, self._flash
        return type(self), state, getattr(self, "__dict__", None)

    @property
    def x(self) -> Any:
        return filled(_empty(len(self._x)), self._x, 0) if type(self._x) is list else _array(self._x)

    def _read(self, name: str) -> Any:
        return self.read(name)

    def _molar_mass(self) -> float:
        return self.mean_molar_mass()

    @cython.cfunc
    @cython.exceptval(-1, check=True)
    def mean_molar_mass(self) -> float:
        total, masses = 0.0, self._engine.molar_masses
        i: cython.int
        for i in range(len(masses)):
            fraction: float = self._x[i]
            mass: float = masses[i]
            total += fraction * mass
        return total

    @cython.cfunc
    def read(self, name: Any) -> Any:
        engine = self._engine
        root: cython.int = self._root
        if root == SOLID:
            job, start, rank = engine.place_of(name, True)
        else:
            job, start, rank = engine.places.get(name) or engine.place_of(name)
        if self._records is None:
            self._records = {}
        record = self._records.get(job)
        if record is None:
            dispatcher: Dispatcher = engine
            record = self._records[job] = dispatcher.answer(job, self.T, self.P, self._x, root, None)
        if not rank:
            return record[start]
        shape = (len(self._x),) * rank
        return _array(record[start : start + len(self._x) ** rank]).reshape(shape)
