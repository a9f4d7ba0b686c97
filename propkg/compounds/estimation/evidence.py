"""What has been measured for a compound, and robust linear fits to it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from propkg.arrays import Array

Key = TypeVar("Key")


# The errors within a series go together, so that a long one counts as no more than this many points.
POINTS_PER_SERIES = 6


class Points(NamedTuple):
    T: Array
    value: Array
    sigma: Array
    """Relative standard uncertainty."""
    P: Array
    share: Array
    """The weight of each point, below one in a long series."""
    source: NDArray[Any]

    def where(self, chosen: NDArray[Any]) -> "Points":
        return Points(*(column[chosen] for column in self))

    @property
    def size(self) -> int:
        return len(self.T)

    def cited(self) -> str:
        """The sources that carry the most weight."""
        weight = self.share / self.sigma**2
        ranked = sorted(dict.fromkeys(self.source), key=lambda source: -weight[self.source == source].sum())
        return "; ".join(ranked[:3]) + (f"; and {len(ranked) - 3} more" if len(ranked) > 3 else "")

    def near(self, T: float, slope: float, reach: float = 40.0) -> tuple[float, float | None] | None:
        """The value at T, and d ln(value)/dT if the points span enough; None if they are too far away.

        `slope` is a rough d ln(value)/dT, which carries a lone point to T.
        """
        distance = np.abs(self.T - T)
        if not self.size or distance.min() > reach:
            return None
        close = self.where(distance <= distance.min() + 40.0)
        rows = Rows(2)
        rows.add(np.column_stack([np.ones(close.size), close.T - T]), np.log(close.value), close)
        rows.expect([0.0, 1.0], slope, 0.5 * abs(slope))
        level, found = rows.solve()
        return float(np.exp(level)), float(found) if np.ptp(close.T) >= 19.0 else None


_EMPTY = np.zeros(0)
NO_POINTS = Points(_EMPTY, _EMPTY, _EMPTY, _EMPTY, _EMPTY, np.zeros(0, dtype=object))


@dataclass
class Evidence:
    molar_mass: float
    descriptors: dict[str, float]
    constants: dict[str, float] = field(default_factory=dict)
    sources: dict[str, str] = field(default_factory=dict)
    """Of the constants."""
    series: dict[str, Points] = field(default_factory=dict)
    guesses: dict[str, float] = field(default_factory=dict)
    """Estimates to take instead of the regressions'."""
    uncertainties: dict[str, float] = field(default_factory=dict)
    """The relative 95 % uncertainty of a series that is itself calculated, whose scatter tells nothing."""

    def __getitem__(self, name: str) -> Points:
        return self.series.get(name, NO_POINTS)

    def know(self, name: str, value: float, source: str) -> None:
        self.constants[name], self.sources[name] = float(value), source

    def add(
        self, name: str, T: ArrayLike, value: ArrayLike, sigma: ArrayLike, source: str, P: ArrayLike = 0.0
    ) -> None:
        """One series of a property against temperature."""
        columns = np.array(np.broadcast_arrays(*np.atleast_1d(T, value, sigma, P)), dtype=float)
        columns = columns[:, np.isfinite(columns).all(axis=0) & (columns[1] > 0)]
        if count := columns.shape[1]:
            share = np.full(count, min(1.0, POINTS_PER_SERIES / count))
            new = (*columns, share, np.full(count, source, dtype=object))
            self.series[name] = Points(*map(np.concatenate, zip(self[name], new, strict=True)))


def cauchy_weights(scaled_residuals: Array) -> Array:
    return 1.0 / (1.0 + (scaled_residuals / 2.5) ** 2)


class Rows:
    """A linear least-squares problem of measurements, which may be wrong, and expectations."""

    def __init__(self, unknowns: int) -> None:
        self.unknowns = unknowns
        self._blocks: list[Array] = []

    def _append(self, terms: ArrayLike, *columns: ArrayLike) -> None:
        terms = np.atleast_2d(terms)
        self._blocks.append(np.column_stack([terms, *(np.broadcast_to(c, len(terms)) for c in columns)]))

    def add(self, terms: ArrayLike, values: ArrayLike, points: Points) -> None:
        self._append(terms, values, points.sigma, points.share, 1.0)

    def expect(self, terms: ArrayLike, values: ArrayLike, sigma: ArrayLike, *, firm: bool = True) -> None:
        """An expectation that is not firm gives way, like an outlier, to measurements that contradict it."""
        self._append(terms, values, sigma, 1.0, float(not firm))

    def solve(self, bounds: tuple[Iterable[float], Iterable[float]] | None = None) -> Array:
        table = np.vstack(self._blocks)
        values, sigma, share, may_be_outlier = table[:, self.unknowns :].T
        terms, values = table[:, : self.unknowns] / sigma[:, None], values / sigma
        weights = share
        for _ in range(12):
            root = np.sqrt(weights)
            solution = _least_squares(terms * root[:, None], values * root, bounds)
            former, weights = weights, share * cauchy_weights(may_be_outlier * (terms @ solution - values))
            if np.abs(weights / former - 1).max() < 0.03:
                break
        return solution


def _least_squares(terms: Array, values: Array, bounds: Any) -> Array:
    if bounds is None:
        return np.linalg.lstsq(terms, values, rcond=None)[0].astype(float)
    from scipy.optimize import lsq_linear

    return lsq_linear(terms, values, bounds, method="bvls").x


def scatter(points: Points, calculated: Array) -> float:
    """A relative 95 % uncertainty, from the points' stated uncertainty and their scatter about a fit."""
    weights = points.share / points.sigma**2
    deviations = np.abs(np.log(np.maximum(calculated, 1e-300) / points.value))
    weights = weights * cauchy_weights(deviations / (2 * points.sigma))
    return float(2.2 * np.sqrt(np.average(deviations**2 + 0.5 * points.sigma**2, weights=weights)))


def mean_counts(counts: Sequence[Mapping[Key, float] | None], x: Iterable[float]) -> dict[Key, float] | None:
    """The mole average of groups or descriptors; None if a part has none."""
    total: dict[Key, float] = {}
    for found, fraction in zip(counts, x, strict=True):
        if found is None:
            return None
        for key, count in found.items():
            total[key] = total.get(key, 0.0) + float(fraction) * count
    return {key: round(count, 5) for key, count in total.items() if abs(count) >= 1e-5}
