"""Run a job, and give its result the form for one state or for many. Compiled, as every call comes by."""

from __future__ import annotations

from typing import Any

import cython
import numpy as np
from cython.cimports.propkg.calculation.calculator import Dispatcher
from cython.cimports.propkg.kernels.vectors import filled
from cython.cimports.propkg.results.flash_view import FlashView

from propkg.results.equilibria import Equilibria
from propkg.results.equilibrium import Equilibrium
from propkg.results.values import Values

_empty = cython.declare(object, np.empty)


def equilibrium_from(engine: Dispatcher, request: tuple[Any, ...], z: Any) -> Any:
    """`request` is the job, the two specified values and the mode."""
    job, a, b, mode = request
    found = engine.answer(job, a, b, z, mode, None)
    if type(found) is not list:
        return Equilibria(engine, found)
    state: FlashView = FlashView.__new__(Equilibrium)  # far quicker than a call of the class
    state._engine, state._record, state._phases = engine, found, None
    return state


def value_from(engine: Dispatcher, job: Any, T: Any, P: Any, x: Any, root: Any, extra: Any = None) -> Any:
    """The first value of the job's record."""
    found = engine.answer(job, T, P, x, root, extra)
    return found[1] if type(found) is list else Values.first_of(found)


def vector_from(engine: Dispatcher, job: Any, T: Any, P: Any, x: Any, root: Any) -> Any:
    """All the values of the job's record."""
    found = engine.answer(job, T, P, x, root, None)
    if type(found) is list:
        return filled(_empty(len(found) - 1), found, 1)
    return Values.of(found.records[..., 1:], found.errors)
