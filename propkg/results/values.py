"""An array of results that knows which of its states failed."""

from typing import Any

import numpy as np

from propkg.arrays import Array
from propkg.calculation.engine import Batch, Errors


class Values(np.ndarray[Any, np.dtype[np.float64]]):
    """`errors` maps the index of each state that failed, and so holds NaN, to its `PropkgError`.

    Slices and arithmetic give plain arrays, since the indices would no longer hold for them.
    """

    errors: Errors

    @classmethod
    def of(cls, values: Array, errors: Errors) -> "Values":
        marked = values.view(cls)
        marked.errors = errors
        return marked

    @classmethod
    def first_of(cls, batch: Batch) -> "Values":
        """The first value of each record."""
        return cls.of(batch.records[..., 1].copy(), batch.errors)

    def __array_finalize__(self, source: Any) -> None:
        self.errors = getattr(source, "errors", {}) if np.shape(source) == self.shape else {}

    def __getitem__(self, index: Any) -> Any:
        return np.asarray(self)[index]

    def __array_wrap__(self, array: Any, context: Any = None, return_scalar: bool = False) -> Any:
        plain = np.asarray(array)
        return plain[()] if plain.ndim == 0 else plain

    def __reduce__(self) -> tuple[Any, ...]:
        return Values.of, (np.asarray(self), self.errors)
