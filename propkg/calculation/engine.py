"""Run a mixture's calculators on one state or on many, and turn their statuses into errors and warnings."""

import os
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import prod
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from propkg.arrays import Array, ByMass
from propkg.calculation.blends import Blends
from propkg.calculation.calculator import Calculator, Dispatcher, Pool
from propkg.calculation.failures import FLASHES, SEARCHES, VOLUME_FLASHES, failure
from propkg.calculation.inputs import as_composition, as_specification, broadcast
from propkg.calculation.jobs import JOBS
from propkg.calculation.modes import FlashMode, Mode
from propkg.calculation.ranges import bounds_left, range_of, title_of
from propkg.calculation.records import (
    FLASH_P,
    FLASH_T,
    calculator_of,
    first_fluid_in,
    phases_in,
    specifications_in,
)
from propkg.calculation.solids.properties import SOLID_JOBS
from propkg.calculation.zero import zero_of
from propkg.errors import ExtrapolationWarning, OutOfRangeError, PropkgError, SolidWarning, levels_to_caller
from propkg.kernels.codes import EXTRAPOLATED, SOLVED, STABLE
from propkg.mixture import Mixture

if TYPE_CHECKING:
    from propkg.properties.explanation import Explanation

# Fewer states than these are done sooner than a thread starts.
_FLASHES_PER_THREAD, _VALUES_PER_THREAD = 100, 2000
_LARGEST_CHUNK = 4096  # keeps Ctrl-C prompt
_CHUNKS_PER_THREAD = 8  # so that the threads finish together

Errors = dict[Any, PropkgError]


class Batch(NamedTuple):
    """The records of many states, [..., record], with NaN where `errors` has the state's index."""

    records: Array
    errors: Errors


class Engine(Dispatcher):
    """Safe to share between threads. A job is a key of `JOBS`."""

    def __init__(self, mixture: Mixture, threads: int | None = None) -> None:
        super().__init__()
        self.mixture = mixture
        self.threads = threads
        self.names = mixture.names
        self.blends = Blends(mixture.given) if any(each.is_blend for each in mixture.given) else None
        self.molar_masses = tuple(compound.molar_mass for compound in mixture.compounds)
        self.places: dict[str, tuple[str, int, int]] = {}
        self.solid_places: dict[str, tuple[str, int, int]] = {}
        self._warnings: dict[str, str] = {}

    def __reduce__(self) -> tuple[Any, ...]:
        return Engine, (self.mixture, self.threads)

    def build(self, job: str) -> Calculator:
        return JOBS[job].build(self.mixture)

    def place_of(self, name: str, in_solid: bool = False) -> tuple[str, int, int]:
        """The job that gives a property of a phase, its first index in that job's record, and its rank."""
        places = self.solid_places if in_solid else self.places
        if name not in places:
            if in_solid and name not in SOLID_JOBS:
                from propkg.calculation.solids.wording import lacking_in_solids

                raise lacking_in_solids(name)
            job = SOLID_JOBS[name] if in_solid else calculator_of(name)
            calculator = self.pool(job).take()
            start, rank = calculator.layout[name]
            places[name] = job, start, rank
            self.pool(job).give_back(calculator)
        return places[name]

    def composition(self, x: Any) -> Array:
        """Amounts in moles, with the compounds along the last axis."""
        by_mass = isinstance(x, ByMass)
        given = x.value if by_mass else x
        if self.blends and (of_parts := self.blends.amounts_of_parts(given, by_mass)) is not None:
            return of_parts
        if not by_mass:
            return as_composition(x, self.names)
        masses = as_composition(given, self.names)
        return np.where(masses > 0, masses / self.molar_masses, masses)  # a bad amount is reported as given

    def finish(self, job: str, a: Any, b: Any, x: Any, mode: Mode, extra: Array | None, record: Any) -> Any:
        kinds = specifications_in(mode)
        if record is None:
            x, masses = self.composition(x), np.asarray(self.molar_masses)
            a, b = as_specification(kinds[0], a, x, masses), as_specification(kinds[1], b, x, masses)
            if extra is not None:
                x = np.concatenate(broadcast(x, extra), axis=-1)
            if a.ndim or b.ndim or x.ndim > 1:
                return self.run_many(job, a, b, x, mode)
            a, b, x = float(a), float(b), x.tolist()
            record = self.pool(job).one(a, b, x, mode)
        x = (1.0,) if x is None else x  # a pure compound needs no composition
        if record[0] != SOLVED and (error := self._judge(job, record, a, b, x, mode)):
            try:
                raise error
            finally:
                del error  # or this frame and the traceback would keep each other alive
        return record

    def run_many(
        self, job: str, a: Array, b: Array, x: Array, mode: Mode | Array, where: Any = None
    ) -> Batch:
        """`mode` may be each state's root. `where` picks the states to do; the rest are NaN, not errors."""
        flash_mode = mode if isinstance(mode, FlashMode) else None
        a, b, _, roots = broadcast(a, b, x[..., 0], STABLE if flash_mode else mode)
        shape = a.shape
        x = np.broadcast_to(x, (*shape, x.shape[-1]))
        chosen = np.arange(prod(shape)) if where is None else np.flatnonzero(where)
        columns = a.reshape(-1), b.reshape(-1), x.reshape(-1, x.shape[-1]), roots.reshape(-1)
        a, b, x, roots = columns if where is None else (column[chosen] for column in columns)
        records = self.spread(job, a, b, x, flash_mode or roots)

        errors: Errors = {}
        troubled = np.flatnonzero(records[:, 0])
        extrapolated = troubled[records[troubled, 0] == EXTRAPOLATED]
        if not self.mixture.options.strict and len(extrapolated) > 1:  # one warning serves all of a kind
            firsts = self._first_of_each_solid(records[extrapolated]) if job in FLASHES else [0]
            troubled = np.union1d(np.setdiff1d(troubled, extrapolated), extrapolated[firsts])
        for row in troubled:
            state = float(a[row]), float(b[row]), x[row].tolist(), flash_mode or int(roots[row])
            if error := self._judge(job, records[row].tolist(), *state):
                errors[index_of(chosen[row], shape)] = error
                records[row, 1:] = np.nan
        if where is not None:
            records, found = np.full((prod(shape), records.shape[1]), np.nan), records
            records[chosen] = found
        return Batch(records.reshape(*shape, records.shape[1]), errors)

    def _first_of_each_solid(self, records: Array) -> Any:
        """The first of these flashes in which each solid would form, and the first in which none would."""
        T, P, fluid = records[:, FLASH_T], records[:, FLASH_P], first_fluid_in(records, len(self.names))
        forms = self.spread("freezing", T, P, fluid[:, 1:], np.nan_to_num(fluid[:, 0]))[:, 1:] > 0
        kinds = np.column_stack([forms, ~forms.any(axis=1)])
        return np.unique(kinds.argmax(axis=0)[kinds.any(axis=0)])

    def spread(self, job: str, a: Array, b: ArrayLike, x: Array, mode: Mode | Array) -> Array:
        """The records, unjudged, of a column of states. All but `a` may also be the same for every state."""
        pool, count = self.pool(job), len(a)
        flash_mode, roots = (mode, STABLE) if isinstance(mode, FlashMode) else (None, mode)
        columns = _column(a, count), _column(b, count), _column(x, count, x.shape[-1]), _column(roots, count)
        calculator = pool.take()
        records = np.full((count, calculator.size), np.nan)
        pool.give_back(calculator)

        worthwhile = count // (_FLASHES_PER_THREAD if job in SEARCHES else _VALUES_PER_THREAD)
        threads = max(1, min(self.threads or _usable_cores(), worthwhile))
        chunk = min(_LARGEST_CHUNK, count // (_CHUNKS_PER_THREAD * threads) + 1 if threads > 1 else count + 1)

        def work(start: int) -> None:
            calculator = pool.take()
            calculator.many(*(column[start : start + chunk] for column in (*columns, records)), flash_mode)
            pool.give_back(calculator)

        if threads == 1:
            for start in range(0, count, chunk):
                work(start)
        else:
            from concurrent.futures import ThreadPoolExecutor

            with ThreadPoolExecutor(threads) as executor:
                list(executor.map(work, range(0, count, chunk)))
        return records

    @contextmanager
    def model_at(self, job: str, T: float, P: float, x: Sequence[float], root: int) -> Iterator[Any]:
        """Lends the job's model, as its calculation at a valid state has left it."""
        pool = Pool(self.pool(job).take)  # holds on to one calculator from the value to its explanation
        pool.one(T, P, x, root)
        calculator = pool.take()
        yield calculator.model
        self.pool(job).give_back(calculator)

    def explain(self, job: str, T: float, P: float, x: Sequence[float], root: int) -> "Explanation":
        """What the job's model says of a valid state."""
        with self.model_at(job, T, P, x, root) as model:
            return model.explain(T, P, self._fractions(x), root)

    def _fractions(self, x: Sequence[float]) -> list[float]:
        amounts = x[: len(self.names)]
        total = sum(amounts)
        return [amount / total for amount in amounts]

    def _range_left(self, job: str, T: float, P: float, x: Sequence[float], mode: Mode) -> str:
        """The model whose range an extrapolated state has left, and that range."""
        if job in SOLID_JOBS.values():
            from propkg.calculation.solids.wording import range_of_solids

            return f"the solid model ({range_of_solids()})"
        uses_both = JOBS[job].uses_equation and JOBS[job].uses_volume
        if uses_both and self.pool("density").one(T, P, x, mode)[0] == EXTRAPOLATED:
            job = "density"
        if JOBS[job].uses_equation or isinstance(mode, FlashMode):
            model = title_of(self.mixture)
            valid_range = range_of(self.mixture, self._fractions(x), with_pairs=job in FLASHES)
        else:
            explanation = self.explain(job, T, P, x, mode)
            model, valid_range = explanation.model, explanation.valid_range
        return f"the {JOBS[job].subject} model {model}" + (f" ({valid_range})" if valid_range else "")

    def _would_form(self, record: Sequence[float]) -> Sequence[float]:
        """The flags of the job "freezing" for a flash's record; none unless one is set."""
        for root, fractions in phases_in(record, len(self.names))[:1]:
            flags = self.pool("freezing").one(record[FLASH_T], record[FLASH_P], fractions, root)[1:]
            if any(flags):
                return flags
        return ()

    def _alarm(
        self, job: str, T: float, P: float, x: Sequence[float], flags: Sequence[float]
    ) -> PropkgError | None:
        from propkg.calculation.solids.wording import what_would_form

        solids, advice = what_would_form(self.mixture, flags)
        if self.mixture.options.strict:
            bounds = bounds_left(self.mixture, T, P, self._fractions(x), with_pairs=True)
            also = f", and that is outside the range of {self._range_left(job, T, P, x, 0)}" if bounds else ""
            error = OutOfRangeError(
                f"At T = {T:.6g} K and P = {P:.6g} Pa, {solids} would form{also}. {advice} "
                "Leave out strict to extrapolate the fluids."
            )
            error.bounds = bounds
            return error
        message = (
            f"In a state of {' + '.join(self.names):.200}, {solids} would form; the fluids were extrapolated "
            f"beyond that point. {advice}"
        )
        warnings.warn(message, SolidWarning, stacklevel=levels_to_caller())
        return None

    def _judge(
        self, job: str, record: Sequence[float], a: float, b: float, x: Sequence[float], mode: Mode
    ) -> PropkgError | None:
        """The error of an unsolved record; or, for an extrapolation that is allowed, a warning and None."""
        if record[0] != EXTRAPOLATED:
            return failure(job, int(record[0]), (a, b), x, mode, self.names, zero_of(self.mixture))
        if job in FLASHES and (flags := self._would_form(record)):
            return self._alarm(job, record[FLASH_T], record[FLASH_P], x, flags)
        if job in VOLUME_FLASHES:  # T and P rest on the density model too
            T, P = record[FLASH_T], record[FLASH_P]
            for root, fractions in phases_in(record, len(self.names)):
                density = self.pool("density").one(T, P, fractions, root)
                if density[0] == EXTRAPOLATED:
                    return self._judge("density", density, T, P, fractions, root)
        strict = self.mixture.options.strict
        if strict or job not in self._warnings:
            T, P = (record[FLASH_T], record[FLASH_P]) if job in FLASHES else (a, b)
            outside = f"outside the range of {self._range_left(job, T, P, x, mode)}"
            if strict:
                error = OutOfRangeError(
                    f"T = {T:.6g} K, P = {P:.6g} Pa is {outside}; leave out strict to extrapolate."
                )
                if JOBS[job].uses_equation:
                    fractions = self._fractions(x)
                    error.bounds = bounds_left(self.mixture, T, P, fractions, with_pairs=job in FLASHES)
                return error
            # The same words each time, so that Python shows them once and not for every state of a recycle.
            self._warnings[job] = (
                f"A state of {' + '.join(self.names):.200} is {outside}; it was extrapolated."
            )
        warnings.warn(self._warnings[job], ExtrapolationWarning, stacklevel=levels_to_caller())
        return None


def index_of(place: Any, shape: tuple[int, ...]) -> Any:
    """The key in `Errors` of the state at a flat position: an integer in one dimension, else a tuple."""
    return int(place) if len(shape) == 1 else tuple(map(int, np.unravel_index(place, shape)))


def _column(values: ArrayLike, *shape: int) -> Array:
    """As `Calculator.many` takes it."""
    return np.require(values if np.shape(values) == shape else np.full(shape, values), float, ["C", "A"])


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
