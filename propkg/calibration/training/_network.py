"""Train a feed-forward network by Levenberg-Marquardt, from a seed."""

from collections.abc import Callable, Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg import LinAlgError, cho_factor, cho_solve
from scipy.special import expit

from propkg.arrays import Array
from propkg.properties.networks.layout import Layout, weight_count

_DIGITS = 9


def train_network(
    inputs: ArrayLike,
    targets: ArrayLike,
    hidden: Sequence[int],
    *,
    seed: int,
    activation: str = "tanh",
    tolerances: ArrayLike = 1.0,
    robust: bool = False,
    decay: float = 1e-4,
    iterations: int = 200,
    starts: int = 1,
) -> Layout:
    """A network of one output that fits `targets`, one for each row of `inputs`.

    It minimises the squares of (output - target) / tolerance, plus `decay` times the squared weights.
    With `robust`, a deviation beyond its tolerance counts linearly. Of several `starts`, the one that leads
    after a fifth of the iterations goes on.
    """
    rows, wanted = np.asarray(inputs, float), np.asarray(targets, float)
    low, high = rows.min(axis=0), rows.max(axis=0)
    offset, scale = (_rounded(v) for v in ((low + high) / 2, np.where(high > low, (high - low) / 2, 1.0)))
    centre, spread = _rounded(np.array([wanted.mean(), wanted.std() or 1.0]))
    scaled, goal = (rows - offset) / scale, (wanted - centre) / spread
    factor = np.broadcast_to(spread / np.asarray(tolerances, float), goal.shape)
    sizes = (rows.shape[1], *hidden, 1)

    def residuals(weights: Array) -> Array:
        return (forward(weights, sizes, activation, scaled)[-1][:, 0] - goal) * factor

    def jacobian(weights: Array) -> Array:
        layers = forward(weights, sizes, activation, scaled)
        return weight_jacobian(weights, sizes, activation, layers, factor[:, None])

    def descend(weights: Array, steps: int) -> tuple[Array, float]:
        return levenberg_marquardt(residuals, jacobian, weights, decay, robust=robust, iterations=steps)

    generator = np.random.default_rng(seed)
    trials = [descend(initial_weights(sizes, generator), iterations // 5) for _ in range(starts)]
    weights, _ = descend(min(trials, key=lambda trial: trial[1])[0], iterations - iterations // 5)
    return Layout(
        sizes=sizes,
        activation=activation,
        weights=_rounded(weights),
        input_offset=offset,
        input_scale=scale,
        output_offset=(centre,),
        output_scale=(spread,),
        input_low=tuple(low.tolist()),
        input_high=tuple(high.tolist()),
    )


def levenberg_marquardt(
    residuals: Callable[[Array], Array],
    jacobian: Callable[[Array], Array],
    weights: Array,
    decay: float,
    *,
    robust: bool,
    iterations: int,
) -> tuple[Array, float]:
    """The weights that minimise the loss that `train_network` describes, and that loss."""

    def loss(deviations: Array, trial: Array) -> float:
        terms = 2 * np.hypot(1, deviations) - 2 if robust else deviations**2
        return float(terms.sum() + decay * trial @ trial)

    deviations = residuals(weights)
    best, damping = loss(deviations, weights), 1e-2
    for _ in range(iterations):
        emphasis = np.hypot(1, deviations) ** -0.5 if robust else np.ones_like(deviations)
        slopes = jacobian(weights) * emphasis[:, None]
        normal = slopes.T @ slopes
        downhill = -slopes.T @ (deviations * emphasis) - decay * weights
        unit = np.trace(normal) / len(weights)
        while damping < 1e6:
            try:
                damped = normal + (decay + damping * unit) * np.eye(len(weights))
                trial = weights + cho_solve(cho_factor(damped, check_finite=False), downhill)
                found = residuals(trial)
                if (value := loss(found, trial)) < best:
                    weights, deviations, best, damping = trial, found, value, max(damping / 3, 1e-14)
                    break
            except LinAlgError:
                pass
            damping *= 4
        else:
            break
    return weights, best


def initial_weights(sizes: tuple[int, ...], generator: np.random.Generator) -> Array:
    layers = [generator.normal(0, before**-0.5, (before + 1) * after) for before, after in pairwise(sizes)]
    return np.concatenate(layers)


def matrices(weights: Array, sizes: tuple[int, ...]) -> list[Array]:
    """Each layer's neurons as rows, with the bias in the last column."""
    ends = [weight_count(sizes[: layer + 2]) for layer in range(len(sizes) - 2)]
    return [part.reshape(after, -1) for part, after in zip(np.split(weights, ends), sizes[1:], strict=True)]


def forward(weights: Array, sizes: tuple[int, ...], activation: str, scaled: Array) -> list[Array]:
    """The values of every layer, from the scaled inputs to the scaled outputs."""
    layers = [scaled]
    for depth, matrix in enumerate(matrices(weights, sizes), start=2):
        total = layers[-1] @ matrix[:, :-1].T + matrix[:, -1]
        layers.append(
            total if depth == len(sizes) else np.tanh(total) if activation == "tanh" else expit(total)
        )
    return layers


def weight_jacobian(
    weights: Array, sizes: tuple[int, ...], activation: str, layers: list[Array], slopes: Array
) -> Array:
    """For each row, the derivative in every weight of a quantity that has these `slopes` in the outputs."""
    blocks = []
    for matrix, below in zip(matrices(weights, sizes)[::-1], layers[-2::-1], strict=True):
        with_bias = np.column_stack([below, np.ones(len(below))])
        blocks.append((slopes[:, :, None] * with_bias[:, None, :]).reshape(len(below), -1))
        slopes = slopes @ matrix[:, :-1] * (1 - below**2 if activation == "tanh" else below * (1 - below))
    return np.hstack(blocks[::-1])


def _rounded(values: Array) -> tuple[float, ...]:
    return tuple(float(f"{value:.{_DIGITS}g}") for value in values)
