"""How the pairs' uncertainties show in the bubble pressure of one liquid."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from math import hypot

from propkg.eos.equations import covolumes_of
from propkg.eos.pair import Pair
from propkg.mixture import Mixture
from propkg.pairs.constants import constants_of
from propkg.pairs.predictions.kinds import is_water


def steepness(mixture: Mixture, P: float) -> float:
    """The factor on an uncertainty. A dense gas is so like the liquid that P hardly moves the equilibrium."""
    constants = constants_of(mixture, "trust")
    return 1 + (constants.number("steep_factor") - 1) * (
        1 - 1 / (1 + (P / constants.number("steep_P_Pa")) ** 4)
    )


def pair_weights(mixture: Mixture, x: Sequence[float], y: Sequence[float]) -> dict[tuple[int, int], float]:
    """A pair errs in each compound's fugacity by the other's share of the liquid's covolume, and a compound
    counts by its share y of the vapour. So the weights vanish toward a pure liquid."""
    sizes = [
        fraction * covolume for fraction, covolume in zip(x, mixture.prepared(covolumes_of), strict=True)
    ]
    weights = {
        (i, j): 2 * (y[i] * sizes[j] + y[j] * sizes[i]) / sum(sizes)
        for i, j in combinations(range(len(x)), 2)
    }
    whole = max(sum(weights.values()), 1.0)
    return {places: weight / whole for places, weight in weights.items()}


def bubble_uncertainty(
    mixture: Mixture, pairs: Mapping[tuple[int, int], Pair], P: float, x: Sequence[float], y: Sequence[float]
) -> float:
    """Relative, of the liquid x under the vapour y."""
    of_pairs = sum(
        weight * pairs[places].uncertainty for places, weight in pair_weights(mixture, x, y).items()
    )
    return steepness(mixture, P) * hypot(of_pairs, _of_mixed_solvents(mixture, pairs, x, y))


def _of_mixed_solvents(
    mixture: Mixture, pairs: Mapping[tuple[int, int], Pair], x: Sequence[float], y: Sequence[float]
) -> float:
    """What no binary tells: how a third compound fares among two that mix far from ideally."""
    constants, total = constants_of(mixture, "trust"), 0.0
    for (i, j), pair in pairs.items():
        if pair.interaction.has_tau:
            has_water = is_water(mixture.compounds[i]) or is_water(mixture.compounds[j])
            size = constants.number("mixed_with_water" if has_water else "mixed_solvent")
            total += size * 4 * x[i] * x[j] * (1 - y[i] - y[j])
    return total
