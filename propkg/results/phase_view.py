"""The compiled part of a `Phase`: in plain Python, reading a result would cost as much as its flash."""

from __future__ import annotations

from typing import Any

import cython
import numpy as np

_array = cython.declare(object, np.array)


@cython.cclass
class PhaseView:
    """One state, and the records of the calculators that have been run on it so far."""

    _engine = cython.declare(object, visibility="public")
    label = cython.declare(object, visibility="public")
    T = cython.declare(object, visibility="public")
    P = cython.declare(object, visibility="public")
    fraction = cython.declare(object, visibility="public")
    _root = cython.declare(object, visibility="public")
    _x = cython.declare(object, visibility="public")
    _records = cython.declare(dict, visibility="public")

    def __init__(self, engine: Any, label: Any, T: Any, P: Any, fraction: Any, root: Any, x: Any) -> None:
        self._engine, self.label, self._root, self._x = engine, label, root, x
        self.T, self.P, self.fraction = T, P, fraction
        self._records = {}

    def __reduce__(self) -> tuple[Any, ...]:
        state = self._engine, self.label, self.T, self.P, self.fraction, self._root, self._x
        return type(self), state, getattr(self, "__dict__", None)

    @property
    def x(self) -> Any:
        return _array(self._x)

    def _read(self, name: str) -> Any:
        engine = self._engine
        job, start, rank = engine.places.get(name) or engine.place_of(name)
        record = self._records.get(job)
        if record is None:
            record = self._records[job] = engine.run(job, self.T, self.P, self._x, self._root)
        if not rank:
            return record[start]
        shape = (len(self._x),) * rank
        return _array(record[start : start + len(self._x) ** rank]).reshape(shape)
