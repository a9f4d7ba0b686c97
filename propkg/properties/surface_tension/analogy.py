"""Predict a pair from the measured pairs that resemble it: the mean of a Gaussian process."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from propkg.arrays import Array
from propkg.catalog.record import Record

TABLE = "surface_tension_analogies"


class Covariance(NamedTuple):
    """The covariance of two pairs, from their scaled inputs u and v:

        1/4 + family (1 + r) exp(-r) + trend asin(p(u, v) / sqrt((1 + p(u, u)) (1 + p(v, v))))

    with r = rms(u - v) / reach and p = steepness (mean(u v) + 1/4). The second term is Matern's, and carries
    what near neighbours share. The third is that of an infinitely wide network (Williams 1997, Computing with
    infinite networks), and carries trends that level off far from the data.
    """

    family: float
    reach: float
    trend: float
    steepness: float

    def between(self, u: Array, v: Array) -> Array:
        """Of each row of u with each row of v."""
        uv, uu, vv = u @ v.T / u.shape[1], (u * u).mean(axis=1)[:, None], (v * v).mean(axis=1)
        r = np.sqrt(np.maximum(uu + vv - 2 * uv, 0)) / self.reach
        p_uv, p_uu, p_vv = (self.steepness * (product + 0.25) for product in (uv, uu, vv))
        angle = np.arcsin(p_uv / np.sqrt((1 + p_uu) * (1 + p_vv)))
        return 0.25 + self.family * (1 + r) * np.exp(-r) + self.trend * angle


@dataclass(frozen=True)
class GaussianProcess:
    """The outputs are the sum over the examples of covariance times weights."""

    likeness: Covariance
    """The covariance function, under its key in the manifests."""
    input_offset: Array
    input_scale: Array
    examples: Array
    """The scaled inputs of each measured pair."""
    weights: Array

    @classmethod
    def read(cls, record: Record, inputs: int, outputs: int) -> "GaussianProcess":
        for name, length in (("likeness", len(Covariance._fields)), ("input_scale", inputs)):
            if min(record.numbers(name, length)) <= 0:
                raise record.mistake(name, "give numbers above zero")
        examples, weights = _rows(record, "examples", inputs), _rows(record, "weights", outputs)
        if len(weights) != len(examples):
            raise record.mistake("weights", f"give {outputs} numbers for each of {len(examples)} examples")
        offset, scale = (np.array(record.numbers(name, inputs)) for name in ("input_offset", "input_scale"))
        return cls(Covariance(*record.numbers("likeness")), offset, scale, examples, weights)

    def fields(self, **described: Any) -> dict[str, Any]:
        return described | {name: np.ravel(value).tolist() for name, value in vars(self).items()}

    def __call__(self, inputs: ArrayLike) -> list[float]:
        scaled = (np.atleast_2d(inputs) - self.input_offset) / self.input_scale
        return (self.likeness.between(scaled, self.examples) @ self.weights)[0].tolist()


def _rows(record: Record, name: str, width: int) -> Array:
    """`Record.numbers` would take milliseconds over so long a list."""
    try:
        rows = np.array(record.get(name), dtype=float).reshape(-1, width)
        if rows.size and np.isfinite(rows).all():
            return rows
    except (TypeError, ValueError, OverflowError):
        pass
    raise record.mistake(name, f"give a list of finite numbers, {width} for each example")
