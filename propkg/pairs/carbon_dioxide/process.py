"""The trained Gaussian process from a solvent's features to its coordinates."""

import math
from collections.abc import Mapping, Sequence
from operator import mul
from typing import Any

TABLE = "pair_prediction"
LOCAL_VARIANCE = 2.0
LENGTH = 1.5 / math.sqrt(3)
"""Of the Matern 3/2 term, in the root-mean-square distance between standardised features."""


def key_of(basis: str, equation: str) -> str:
    """That of the process on these features of a solvent, for a native equation."""
    return basis if equation == "PR-Twu" else f"{basis} {equation}"


def _dot(left: Sequence[float], right: Sequence[float]) -> float:
    return sum(map(mul, left, right))


def predicted(record: Mapping[str, Any], features: Sequence[float]) -> tuple[list[float], float]:
    """The coordinates, and the distance to the nearest measured solvent.

    The covariance of two solvents is 1 + z.z' + 2 (1 + u) exp(-u), with u = |z - z'| / LENGTH. A feature
    beyond the measured solvents' is held near their range, so a strange solvent gets a plausible pair.
    """
    limits = zip(features, record["lowest"], record["highest"], record["mean"], strict=True)
    centred = [min(max(value, low), high) - mean for value, low, high, mean in limits]
    z = [_dot(row, centred) for row in record["scaling"]]
    distances = [math.dist(z, solvent) for solvent in record["solvents"]]
    nearness = [(1 + distance / LENGTH) * math.exp(-distance / LENGTH) for distance in distances]
    terms = [1.0, *z, *nearness]
    return [_dot(weights, terms) for weights in record["weights"]], min(distances)


def uncertainty(record: Mapping[str, Any], distance: float) -> float:
    """Of the bubble pressure: relative, at 95 %. It grows away from the measured solvents."""
    return record["uncertainty"] * (1 + distance)
