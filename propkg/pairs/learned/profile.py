"""Coordinates for a pair's departure from its prediction, which carry over from one pair to the next.

They are the terms of an added excess Gibbs energy, in the shares f of the areas s = (b / b_0)^(2/3):

    g / RT = (x1 s1 + x2 s2) f1 f2 (A12 f2 + A21 f1 + 2 C f1 f2)

So s1 A12 is what is added to ln gamma of a trace of compound 1. A12 and A21 are quadratic in ln T, and C is
linear: eight coordinates in all.
"""

from collections.abc import Mapping, Sequence

import numpy as np

from propkg.arrays import Array
from propkg.eos.cubic.parameters import liquid_temperatures
from propkg.eos.cubic.places import EXCESS_VOLUME, NONRANDOMNESS, SIZE, TAU12, TAU21, K
from propkg.eos.equations import covolumes_of
from propkg.kernels.codes import LIQUID
from propkg.kernels.maths import GAS_CONSTANT
from propkg.mixture import Mixture
from propkg.pairs.absurdities import LARGEST_HEAT
from propkg.pairs.binary import Binary
from propkg.pairs.gaps import dense_pressure
from propkg.pairs.matching import Matcher
from propkg.pairs.predictions.activity import athermal

SCALES = np.array([1.0, 0.3, 0.1, 1.0, 0.3, 0.1, 1.0, 0.3])
"""The size of each coordinate, in a poor prediction."""
_SATURATED = 0.02  # ln of an activity
_LEAST_NONRANDOMNESS = 0.035
_USUAL_COVOLUME = 8e-5  # b_0, m3/mol
_LN_T_STEP = 0.16
_SHARES = np.array([0.0, 0.04, 0.15, 0.35, 0.65, 0.85, 0.96, 1.0])
_TOLERANCE = 0.02  # in ln phi
_DIFFERENCE = 1e-6


def _shapes() -> Array:
    """[share, compound, term]: ln gamma over s, of A12, A21 and C."""
    first, second = _SHARES[:, None], 1 - _SHARES[:, None]
    both = first * second
    g = np.hstack([both * second, both * first, 2 * both**2])
    slope = np.hstack([second**2 - 2 * both, 2 * both - first**2, 4 * both * (second - first)])
    return np.stack([g + second * slope, g - first * slope], axis=1)


_TERMS, POWERS = _shapes()[..., [0, 0, 0, 1, 1, 1, 2, 2]], np.array([0, 1, 2, 0, 1, 2, 0, 1])


def areas_of(mixture: Mixture) -> Array:
    return (np.array(covolumes_of(mixture)) / _USUAL_COVOLUME) ** (2 / 3)


def free_parameters(values: Sequence[float], *, with_nrtl: bool) -> dict[int, float]:
    """What may change to move a pair, with the standard deviations of its prior.

    k is held closely beside NRTL: what cancels between the two in a binary would not in a ternary.
    """
    if not with_nrtl:
        return {K: 0.3, K + 1: 0.5, K + 2: 0.2}
    alpha = values[NONRANDOMNESS]
    taus = {
        start + power: width / alpha
        for start in (TAU12, TAU21)
        for power, width in enumerate((0.45, 0.9, 0.9))
    }
    return {K: 0.06, K + 1: 0.12, K + 2: 0.1, NONRANDOMNESS: 0.13 * alpha} | taus


class Profile:
    """Both ln phi of a binary's liquid over its usual states, with the parameters that it starts from.

    A state counts little if it is inside a miscibility gap, and not at all if it is a gas.
    """

    def __init__(self, binary: Mixture, values: Sequence[float]) -> None:
        light, heavy = binary.compounds
        self.binary, self.start, self.model = binary, list(values), Binary(binary, values)
        self.nodes, areas = liquid_temperatures(light.Tc, heavy.Tc), areas_of(binary)
        x1 = _SHARES * areas[1] / (_SHARES * areas[1] + (1 - _SHARES) * areas[0])
        pressures = [dense_pressure(light, T) for T in self.nodes]
        self.states = [
            (T, P, x, LIQUID) for T, P in zip(self.nodes, pressures, strict=True) for x in x1.tolist()
        ]
        table = np.reshape(self.model.tabulate(self.states), (3, -1, 3))
        x, ln_phi = np.column_stack([x1, 1 - x1]), table[..., 1:]
        pure = np.stack([ln_phi[:, -1, 0], ln_phi[:, 0, 1]], axis=-1)[:, None]
        supersaturation = (np.log(x + 1e-300) + ln_phi - pure).max(axis=-1).clip(0.0, 0.3)
        self.is_mixed = supersaturation.min(axis=0) < _SATURATED
        packing = x @ covolumes_of(binary) / np.exp(table[..., 0])
        of_state = ((packing - 0.3) / 0.25).clip(0.0, 1.0) / (1 + 30 * supersaturation)
        of_compound = np.sqrt(np.column_stack([_SHARES, 1 - _SHARES]) + 0.05) / np.maximum(areas, 1.0)
        self.weights = (of_state[..., None] * of_compound).ravel() / _TOLERANCE
        self.ln_phi = ln_phi.ravel()
        steps = np.log(np.array(self.nodes) / self.nodes[1]) / _LN_T_STEP
        self.basis = (steps[:, None, None, None] ** POWERS * _TERMS * areas[:, None]).reshape(-1, len(SCALES))

    def soften(self) -> None:
        """Start anew from a third of the nonrandomness, since a large alpha tau ripples the Gibbs energy."""
        alpha = max(self.start[NONRANDOMNESS] / 3, _LEAST_NONRANDOMNESS)
        self.start[:EXCESS_VOLUME] = athermal(self.binary, self.nodes)[:EXCESS_VOLUME]
        self.start[TAU12], self.start[TAU21], self.start[NONRANDOMNESS] = 1.0, 1.0, alpha

    def strength(self) -> Array:
        """asinh of A12 and A21 of the starting pair itself, over an athermal solution."""
        return np.arcsinh(-self.coordinates_of(athermal(self.binary, self.nodes))[[0, 3]])

    def ln_phi_with(self, values: Sequence[float]) -> Array:
        self.model.tune(values)
        return np.reshape(self.model.tabulate(self.states), (-1, 3))[:, 1:].ravel()

    def ln_phi_at(self, coordinates: Array) -> Array:
        return self.ln_phi + self.basis @ coordinates

    def with_bounded_heats(self, ln_phi: Array) -> Array:
        """Of two liquids: with the activities' change in T cut back, if its heats of mixing are outsized."""
        table = ln_phi.reshape(len(self.nodes), -1, 2)
        ln_gamma = table - np.stack([table[:, -1, 0], table[:, 0, 1]], axis=-1)[:, None]
        x1 = np.array(self.states)[: len(_SHARES), 2]
        gibbs = x1 * ln_gamma[..., 0] + (1 - x1) * ln_gamma[..., 1]
        heats = GAS_CONSTANT * np.diff(gibbs, axis=0) / np.c_[np.diff(1 / np.array(self.nodes))]
        largest = np.abs(heats[:, self.is_mixed]).max()
        return (table + (LARGEST_HEAT / max(largest, LARGEST_HEAT) - 1) * (ln_gamma - ln_gamma[1])).ravel()

    def slopes(self, values: Array, directions: Array) -> Array:
        """[direction, state and compound]: of ln phi."""
        here = self.ln_phi_with(values.tolist())
        moved = [self.ln_phi_with(each) for each in (values + _DIFFERENCE * directions).tolist()]
        return (np.array(moved) - here) / _DIFFERENCE

    def projected(self, changes: Array) -> Array:
        """The coordinates that come nearest to these changes of ln phi, which are on the last axis."""
        return _nearest(self.basis.T * SCALES[:, None], self.weights, changes) * SCALES

    def coordinates_of(self, values: Sequence[float]) -> Array:
        return self.projected(self.ln_phi_with(values) - self.ln_phi)

    def directions(self, values: Array, widths: Mapping[int, float]) -> Array:
        """[coordinate, parameter]: the derivatives of the parameters, if those of `widths` are free."""
        free = np.eye(SIZE)[list(widths)] * np.c_[list(widths.values())]
        return _nearest(self.slopes(values, free), self.weights, self.basis.T) @ free

    def matched(
        self, ln_phi: Array, widths: Mapping[int, float], unsplit: Sequence[Sequence[float]] = ()
    ) -> tuple[list[float], float]:
        """The parameters that give these ln phi, and their misfit over the tolerance."""
        wanted = ln_phi.reshape(-1, 2)
        targets = np.hstack([np.array(self.states)[:, :3], wanted, self.weights.reshape(-1, 2)])
        self.model.tune(self.start)
        return Matcher(self.model, targets.tolist(), widths, unsplit).solve()


def _nearest(terms: Array, weights: Array, wanted: Array) -> Array:
    """Weighted least squares, with a standard normal prior on each term's factor."""
    weighted = terms * weights**2
    return np.asarray(np.linalg.solve(weighted @ terms.T + np.eye(len(terms)), weighted @ wanted.T).T)
