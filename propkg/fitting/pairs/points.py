"""A binary's measurements as the points of a fit, and how much each counts."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from propkg.arrays import Array
from propkg.compounds.compound import Compound
from propkg.kernels.codes import LIQUID, STABLE, VAPOR
from propkg.pairs.predictions.kinds import GAS_TC, is_water

HIGH_PRESSURE = 1e7
BUBBLES = ("bubble", "high")
# The rows of one paper share its errors: however many they are, they count as no more than this many.
ROWS_PER_PAPER = {"bubble": 25, "high": 8, "split": 3, "volatility": 8} | dict.fromkeys(
    ("dew", "saturated", "within", "heat", "heat capacity", "unsplit"), 15
)
_ROWS_PER_KIND = 50
# Standard deviations about a good fit.
_LN_P_OF_ALIKE, _LN_P_OF_GAS, _LN_P_WHEN_HIGH = 0.008, 0.017, 0.04
_SAMPLED_Y, _SAMPLED_Y_OF_ALIKE, _LN_Y = 0.002, 0.005, 0.08
_IF_DENSE = 0.15  # the share of those errors that is left in a dense gas, which holds much more
_HEAT, _SHARE_OF_LARGEST_HEAT = 8.0, 0.04
_SAME_ISOTHERM = 15.0  # K
_REDUCED_DISTANCE, _STABILITY = 0.008, 0.015
_LEAST_STABILITY = 0.03  # d ln f1 / d ln x1 of a liquid that did not split
_ALIKE_TC_RATIO = 0.7
_NEAR_T, _NEAR_LN_P, _WIDE_GAP = 12.0, 0.4, 0.25  # in K, ln P and w, of liquids on either side of a gap
_DEPTH = 0.4  # of a gap, over its width squared: under a third of a regular solution's


class Point(NamedTuple):
    line: tuple[float, ...]
    """As `Boundary` takes it. For the kinds of `Residuals`: T, P, x1, the value, 0, 0, the root and 0."""
    scatter: float
    kind: str
    paper: str


@dataclass(frozen=True)
class Points:
    lines: Array
    scatter: Array
    """The standard deviation of each point's distance."""
    weight: Array
    kind: NDArray[np.str_]
    """bubble; high, for a bubble point from 10 MPa up; dew; split, for one of CO2's two liquids; or a kind of
    `Residuals`."""
    paper: NDArray[np.str_]
    """The citation; papers with the same first author count as one."""

    @classmethod
    def of(cls, found: Iterable[Point]) -> "Points":
        """Those of a pure compound, or without a composition, are left out."""
        kept = [point for point in found if 0 < point.line[2] < 1]
        counts = Counter((point.kind, point.paper) for point in kept)
        weight = [1 / (1 + counts[point.kind, point.paper] / ROWS_PER_PAPER[point.kind]) for point in kept]
        lines, scatter, kinds, papers = zip(*kept, strict=True) if kept else [()] * 4
        return cls(
            np.reshape(lines, (-1, 8)),
            np.array(scatter),
            np.array(weight),
            np.array(kinds, str),
            np.array(papers, str),
        )

    def __len__(self) -> int:
        return len(self.scatter)

    def __getitem__(self, chosen: NDArray[Any]) -> "Points":
        return replace(self, **{name: column[chosen] for name, column in vars(self).items()})

    def __add__(self, other: "Points") -> "Points":
        return Points(*map(np.concatenate, zip(vars(self).values(), vars(other).values(), strict=True)))

    def balanced(self) -> "Points":
        """So that one kind cannot drown the others: past many papers, it is the model that errs."""
        weight = self.weight.copy()
        for kind in set(self.kind) - {"unsplit"}:
            weight[self.kind == kind] /= math.hypot(1, weight[self.kind == kind].sum() / _ROWS_PER_KIND)
        return replace(self, weight=weight)

    def of_kinds(self, *kinds: str) -> "Points":
        return self[np.isin(self.kind, kinds)]


Row = tuple[float, float, float, float, str]
"""T, P, two numbers that each function names, and the paper. NaN stands for what was not measured."""


def are_alike(first: Compound, second: Compound) -> bool:
    """Whether both make up the vapour, so that it may have an azeotrope; or else one is a dissolved gas."""
    light, heavy = sorted((first.Tc, second.Tc))
    return light > min(GAS_TC, _ALIKE_TC_RATIO * heavy)


def of_alike(rows: Iterable[Row]) -> Iterator[Point]:
    """From x1 of the liquid and y1 of the vapour."""
    for T, P, x, y, paper in rows:
        yield Point((T, P, x, 1.0, 0.0, 1.0, LIQUID, VAPOR), _LN_P_OF_ALIKE, "bubble", paper)
        if math.isnan(x):
            yield Point((T, P, y, -1.0, 0.0, -1.0, VAPOR, LIQUID), _LN_P_OF_GAS, "dew", paper)
        elif 0 < y < 1 and 0 < x < 1:
            sampling = _SAMPLED_Y_OF_ALIKE * math.hypot(1 / (y * (1 - y)), 0.5 / (x * (1 - x)))
            yield Point(_line(T, P, x, y), sampling, "volatility", paper)


def of_dissolved_gas(
    gas: Compound, other: Compound, rows: Iterable[Row], is_plain: bool = False
) -> Iterator[Point]:
    """From x1 of the liquid and y1 of the vapour, where the gas is compound 1.

    A plain cubic cannot follow both a dense gas's dew points and the bubbles, so it holds the former loosely.
    """
    side = 1.0 if other.Tc > gas.Tc else -1.0
    for T, P, x, y, paper in rows:
        is_condensed = side > 0 and gas.Tc > T and 1.05 * gas.vapor_pressure(T) < P
        is_high = P >= HIGH_PRESSURE or is_condensed
        light = STABLE if is_high else VAPOR
        line = (T, P, x, 1.0, -side * (0.3 if is_high else 0.05), side, LIQUID, light)
        yield Point(
            line, _LN_P_WHEN_HIGH if is_high else _LN_P_OF_GAS, "high" if is_high else "bubble", paper
        )
        if 0 < y < 1:
            # Of logit y. In a thin gas it has the vapour pressure's error, which no pair could make up for.
            is_dense = gas.Pc < P
            sampling = 0.0 if math.isnan(x) or is_water(other) else _SAMPLED_Y / min(y, 1 - y)
            of_vapor_pressure = min(other.vapor_pressure.uncertainty, 1.0)
            scatter = math.hypot(
                _LN_Y,
                (_IF_DENSE if is_dense and not is_plain else 1.0) * math.hypot(sampling, of_vapor_pressure),
            )
            yield Point(
                (T, P, y, 0.2 if is_dense else 0.0, side, -side, light, LIQUID), scatter, "dew", paper
            )


def of_saturation(first: Compound, second: Compound, rows: Iterable[Row]) -> Iterator[Point]:
    """Bubble and dew points, from x1 and y1. Compound 1 is the more volatile."""
    return of_alike(rows) if are_alike(first, second) else of_dissolved_gas(first, second, rows)


def of_two_liquids(light: Compound, rows: Iterable[Row]) -> Iterator[Point]:
    """From x1 of one saturated liquid or of both."""
    for T, P, *liquids, paper in rows:
        for x1 in liquids:
            # In the middle, a narrow gap's edge moves far for a small change in the distance.
            scatter = _REDUCED_DISTANCE * (0.2 + 0.8 * (2 * x1 - 1) ** 4)
            yield Point(_line(T, liquid_pressure(light, T, P), x1, 0.0), scatter, "saturated", paper)


def of_gaps(light: Compound, heavy: Compound, rows: Iterable[Row]) -> Iterator[Point]:
    """The liquids between saturated ones of about the same T and P, from the rows of `of_two_liquids`.

    A liquid that is barely stable looks saturated too, so without these a fit may put a narrow gap at each
    edge, and one liquid between them. They lie by mass, since by mole an oil's gap is all at one end.
    """
    found = [
        (T, liquid_pressure(light, T, P), x, paper) for T, P, *both, paper in rows for x in both if x > 0
    ]
    states, ratio = np.reshape([each[:3] for each in found], (-1, 3)), heavy.molar_mass / light.molar_mass
    T, P, w = states.T
    w /= w + (1 - w) * ratio
    spans = set()
    for one, (*_, paper) in enumerate(found):
        apart = np.hypot((T - T[one]) / _NEAR_T, np.log(P / P[one]) / _NEAR_LN_P)
        apart[np.abs(w - w[one]) < _WIDE_GAP] = math.inf
        if apart[other := int(apart.argmin())] < 1:
            spans.add((min(one, other), max(one, other), paper))
    for (one, other, paper), share in product(sorted(spans), (0.3, 0.5, 0.7)):
        its_T, its_P, its_w = (states[one] + share * (states[other] - states[one])).tolist()
        depth = _DEPTH * share * (1 - share) * float(w[other] - w[one]) ** 2
        line = _line(its_T, its_P, its_w / (its_w + (1 - its_w) / ratio), depth)
        yield Point(line, _REDUCED_DISTANCE, "within", paper)


def of_heats(rows: Iterable[Row], root: int = LIQUID) -> Iterator[Point]:
    """From x1 and the heat of mixing in J/mol. Each row has its pressure."""
    rows = list(rows)
    temperatures, heats = np.array([row[0] for row in rows]), np.abs([row[3] for row in rows])
    for T, P, x1, heat, paper in rows:
        largest = heats[np.abs(temperatures - T) < _SAME_ISOTHERM].max()
        scatter = math.hypot(_HEAT, _SHARE_OF_LARGEST_HEAT * largest)
        yield Point(_line(T, P, x1, heat, root), scatter, "heat", paper)


def of_heat_capacities(rows: Iterable[Row], scatter: float) -> Iterator[Point]:
    """From x1 and the excess heat capacity in J/(mol K)."""
    return (
        Point(_line(T, P, x1, excess), scatter, "heat capacity", paper) for T, P, x1, excess, paper in rows
    )


def of_one_liquid(light: Compound, states: Iterable[tuple[float, float, float]]) -> Iterator[Point]:
    """From the T, P and x1 of liquids that were measured: the coldest and the hottest in each step of x1."""
    steps: dict[int, list[tuple[float, float, float]]] = {}
    for state in sorted(state for state in states if 0.02 < state[2] < 0.98):
        steps.setdefault(int(20 * state[2]), []).append(state)
    ends = sorted({state for step in steps.values() for state in (step[0], step[-1])})
    return of_unsplit((T, liquid_pressure(light, T, P), x1) for T, P, x1 in ends)


def of_unsplit(states: Iterable[tuple[float, float, float]], paper: str = "") -> Iterator[Point]:
    """From the T, P and x1 of liquids that must not split."""
    return (Point(_line(*state, _LEAST_STABILITY), _STABILITY, "unsplit", paper) for state in states)


def liquid_pressure(light: Compound, T: float, P: float) -> float:
    """P, unless it is missing or too low for the pure light compound's liquid to exist."""
    least = max(light.vapor_pressure(T), 1e5) if light.Tc > T else 1e5
    return P if least < P else least


def _line(T: float, P: float, x1: float, value: float, root: int = LIQUID) -> tuple[float, ...]:
    return T, P, x1, value, 0.0, 0.0, root, 0.0
