"""One shape for every calculation, so that single states and arrays share a path."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import cython
from cython.cimports.propkg.calculation.modes import FlashMode
from cython.cimports.propkg.equilibrium.codes import MAX_P, MAX_T, MIN_P, MIN_T
from cython.cimports.propkg.kernels.codes import (
    BAD_INPUT,
    EXTRAPOLATED,
    NO_VALUE,
    NOT_CONVERGED,
    SOLVED,
    STABLE,
)
from cython.cimports.propkg.kernels.kernel import Kernel, listed
from cython.cimports.propkg.kernels.maths import INFINITY, isfinite

from propkg.calculation.records import layout_of

_LARGEST_PLAIN = cython.declare(object, 10**15)  # a larger integer is left to NumPy, which may refuse it


@cython.cclass
class Calculator(Kernel):
    """Turns two numbers, `width` inputs `x` and a mode into a record: a status, then up to `size` - 1 values.

    The first n inputs are amounts, which are normalised before `calculate` sees them. The mode is either a
    phase's root, which `calculate` is passed, or a `FlashMode`, which it finds in `mode`.
    """

    def __init__(self, n: int, width: int, values: int) -> None:
        super().__init__(n)
        self.width = width
        self.size = 1 + values
        self.x = self.zeros(width)
        self.out = self.zeros(self.size)

    @cython.cfunc
    @cython.nogil
    def calculate(self, a: float, b: float, root: cython.int) -> cython.int:
        """`put` the values, and return the status."""
        return NO_VALUE

    @cython.cfunc
    @cython.nogil
    def run(self, a: float, b: float, root: cython.int) -> cython.void:
        self.used = 1
        self.out[0] = self.calculate(a, b, root) if self.normalise(self.x) else BAD_INPUT

    @cython.cfunc
    @cython.nogil
    def put(self, value: float) -> cython.void:
        self.out[self.used] = value
        self.used += 1

    @cython.cfunc
    @cython.nogil
    def put_all(self, values: cython.p_double, count: cython.int) -> cython.void:
        for i in range(count):
            self.put(values[i])

    @cython.cfunc
    @cython.nogil
    def is_finite(self) -> cython.bint:
        for i in range(1, self.used):
            if not isfinite(self.out[i]):
                return False
        return True

    @cython.cfunc
    @cython.nogil
    def normalise(self, x: cython.p_double) -> cython.bint:
        total = 0.0
        for i in range(self.n):
            if not x[i] >= 0:
                return False
            total += x[i]
        if not 0 < total < INFINITY:
            return False
        for i in range(self.n):
            x[i] /= total
        return True

    @cython.cfunc
    def one(self, a: object, b: object, x: Any, mode: Any) -> object:
        """The record of one state; None unless the arguments are plain numbers of the right count."""
        if x is None and self.width == 1:
            x = (1.0,)
        elif not isinstance(x, (list, tuple)):
            if type(x).__name__ != "ndarray" or x.ndim != 1:
                return None
            x = x.tolist()
        if len(x) != self.width or not _is_plain(a) or not _is_plain(b):
            return None
        for i in range(self.width):
            amount = x[i]
            if not _is_plain(amount):
                return None
            self.x[i] = amount
        root: cython.int = STABLE
        if isinstance(mode, FlashMode):
            self.mode = mode
        else:
            root = mode
        if cython.compiled:
            self.run(a, b, root)
        else:
            _run_uncompiled(self, a, b, root)
        return listed(self.out, self.used)

    def many(self, a: Any, b: Any, x: Any, roots: Any, records: Any, mode: FlashMode | None) -> None:
        """Write each state's record into its row of `records`. The arrays are C-contiguous, of float64."""
        self.mode = mode
        firsts, seconds, inputs, chosen = _flat(a), _flat(b), _flat(x), _flat(roots)
        rows = _flat(records)
        count: cython.Py_ssize_t = len(records)
        with cython.nogil:
            for state in range(count):
                for i in range(self.width):
                    self.x[i] = inputs[state * self.width + i]
                if cython.compiled:
                    self.run(firsts[state], seconds[state], cython.cast(cython.int, chosen[state]))
                else:
                    _run_uncompiled(self, firsts[state], seconds[state], int(chosen[state]))
                for i in range(self.used if self.out[0] in (SOLVED, EXTRAPOLATED) else 1):
                    rows[state * self.size + i] = self.out[i]


@cython.cclass
class PropertyCalculator(Calculator):
    """Gives properties of a phase at T and P, in the order of `outputs`."""

    def __init__(self, n: int, outputs: Sequence[str], extra_inputs: int = 0) -> None:
        self.layout, values = layout_of(outputs, n)
        super().__init__(n, n + extra_inputs, values)

    @cython.cfunc
    @cython.nogil
    def calculate(self, a: float, b: float, root: cython.int) -> cython.int:
        if not is_state(a, b):
            return BAD_INPUT
        status = self.write(a, b, root)
        return status if self.is_finite() else NO_VALUE

    @cython.cfunc
    @cython.nogil
    def write(self, T: float, P: float, root: cython.int) -> cython.int:
        """As `calculate`, at a valid state."""
        return NO_VALUE


@cython.cclass
class CheckedState(Calculator):
    """Gives back T, P and the mole fractions, if they are valid."""

    def __init__(self, n: int) -> None:
        super().__init__(n, n, 2 + n)

    @cython.cfunc
    @cython.nogil
    def calculate(self, a: float, b: float, root: cython.int) -> cython.int:
        self.put(a)
        self.put(b)
        self.put_all(self.x, self.n)
        return SOLVED if is_state(a, b) else BAD_INPUT


@cython.final
@cython.cclass
class Pool:
    """Lends each caller a calculator of its own, and builds another when all are in use.

    Thread-local storage would not do: a native host's thread gets a new Python state on every call.
    """

    def __init__(self, build: Callable[[], Calculator]) -> None:
        self.build = build
        self.idle: list[Calculator] = []
        self.spare: Any = None  # or the list would be emptied and grown by every call

    @cython.ccall
    def take(self) -> Calculator:
        if self.spare is not None:
            calculator, self.spare = self.spare, None
            return calculator
        try:
            return self.idle.pop()
        except IndexError:
            return self.build()

    @cython.ccall
    def give_back(self, calculator: Calculator) -> None:
        if cython.compiled and self.spare is None:  # only compiled code holds the GIL from test to swap
            self.spare = calculator
        else:
            self.idle.append(calculator)

    @cython.ccall
    def one(self, a: object, b: object, x: object, mode: object) -> object:
        calculator: Calculator = self.take()
        record = calculator.one(a, b, x, mode)
        self.give_back(calculator)
        return record


@cython.cclass
class Dispatcher:
    """The way to each job's pool. It answers one plain state at once, and leaves the rest to `finish`."""

    def __init__(self) -> None:
        self.known: dict[str, Pool] = {}

    def build(self, job: str) -> Calculator:
        raise NotImplementedError

    def finish(self, job: str, a: Any, b: Any, x: Any, mode: Any, extra: Any, record: Any) -> Any:
        """Deal with arrays, units, failures and extrapolations; `record` is the first attempt's, or None."""
        raise NotImplementedError

    def pool(self, job: Any) -> Pool:
        found = self.known.get(job)
        return self.known.setdefault(job, Pool(partial(self.build, job))) if found is None else found

    def run(self, job: Any, a: object, b: object, x: object, mode: object, extra: object = None) -> Any:
        """One state's record, raising if it fails; or, if any argument is an array of states, a batch."""
        return self.answer(job, a, b, x, mode, extra)

    @cython.cfunc
    def answer(self, job: Any, a: object, b: object, x: object, mode: object, extra: object) -> Any:
        """`run`, as kernels call it."""
        pool: Pool = self.known.get(job) or self.pool(job)
        record: Any = pool.one(a, b, x, mode) if extra is None else None
        if record is not None and not record[0]:
            return record
        return self.finish(job, a, b, x, mode, extra, record)


@cython.cfunc
def _is_plain(value: Any) -> cython.bint:
    return isinstance(value, float) or (type(value) is int and -_LARGEST_PLAIN < value < _LARGEST_PLAIN)


@cython.cfunc
@cython.exceptval(check=True)
def _flat(array: Any) -> cython.p_double:
    if cython.compiled:
        return cython.cast(cython.p_double, cython.cast(cython.size_t, array.ctypes.data))
    else:
        return array.reshape(-1).data


def _run_uncompiled(calculator: Calculator, a: Any, b: Any, root: int) -> None:
    """Python raises where C would go on with an infinity."""
    try:
        calculator.run(float(a), float(b), root)
    except ArithmeticError:
        calculator.out[0] = NOT_CONVERGED


@cython.cfunc
@cython.nogil
def is_temperature(T: float) -> cython.bint:
    return MIN_T <= T <= MAX_T


@cython.cfunc
@cython.nogil
def is_pressure(P: float) -> cython.bint:
    return MIN_P <= P <= MAX_P


@cython.cfunc
@cython.nogil
def is_state(T: float, P: float) -> cython.bint:
    return is_temperature(T) and is_pressure(P)
