"""The range of a flash and of the equation's own properties, in words."""

from collections.abc import Sequence
from math import inf
from typing import NamedTuple

from propkg.errors import Bounds
from propkg.mixture import Mixture
from propkg.pairs.predictions.kinds import is_water
from propkg.pairs.reactions import Reaction, reactions_among
from propkg.pairs.selection import pairs_of
from propkg.properties.limits import describe_common_range, limits_at

_COLDEST_WITH_WATER = 160.0  # K; below, such a pair may mix so well that a false liquid stands in for ice


def title_of(mixture: Mixture) -> str:
    return f"{mixture.options.equation} with {mixture.options.mixing_rule}"


class Limit(NamedTuple):
    """A range of T, which holds where all of its members are present."""

    members: tuple[int, ...]
    low: float
    high: float


def reactions_of(mixture: Mixture) -> dict[Reaction, Limit]:
    """Each is in range only where it has no liquid. A fitted pair or a kij may stand for the reaction."""
    pairs = mixture.prepared(pairs_of)
    return {
        each: Limit(each.members, max(mixture.compounds[i].Tc for i in each.members), inf)
        for each in reactions_among(mixture.compounds)
        if pairs[min(each.members[:2]), max(each.members[:2])].origin == "predicted"
    }


def pair_ranges(mixture: Mixture) -> list[Limit]:
    """Those of the pairs that have one, and of the reactions."""
    limits = []
    for places, pair in mixture.prepared(pairs_of).items():
        if pair.T_range:
            limits.append(Limit(places, *pair.T_range))
        elif pair.origin != "given" and any(is_water(mixture.compounds[i]) for i in places):
            limits.append(Limit(places, _COLDEST_WITH_WATER, inf))
    reactions = mixture.prepared(reactions_of).values()
    reacting = [{*each.members} for each in reactions]
    return [*(each for each in limits if {*each.members} not in reacting), *reactions]


def _holds(limit: Limit, x: Sequence[float]) -> bool:
    return all(x[i] > 0 for i in limit.members)


def pair_limits(mixture: Mixture, x: Sequence[float]) -> list[tuple[float, float]]:
    """Those that hold at this composition."""
    return [(each.low, each.high) for each in mixture.prepared(pair_ranges) if _holds(each, x)]


def reaction_notes(mixture: Mixture, x: Sequence[float], T: float = 0.0) -> list[str]:
    """Of the reactions that can take place at this composition, and at T or else anywhere."""
    return [
        f"{mixture.names[first]} reacts with {mixture.names[second]}{' in water' if water else ''} to form "
        f"{product}, which no model here knows of"
        for ((first, second, *water), product), limit in mixture.prepared(reactions_of).items()
        if _holds(limit, x) and limit.low > T
    ]


def range_of(mixture: Mixture, x: Sequence[float], *, with_pairs: bool) -> str:
    if not with_pairs:
        return describe_common_range([limits_at(mixture, x)])
    of_pairs = [(*T_range, inf) for T_range in pair_limits(mixture, x)]
    return "; ".join([describe_common_range([limits_at(mixture, x), *of_pairs]), *reaction_notes(mixture, x)])


def bounds_left(
    mixture: Mixture, T: float, P: float, x: Sequence[float], *, with_pairs: bool
) -> Bounds | None:
    """The variable that is outside of `range_of`, if one is."""
    low, high, highest_P = limits_at(mixture, x)
    for pair_low, pair_high in pair_limits(mixture, x) if with_pairs else []:
        low, high = max(low, pair_low), min(high, pair_high)
    if not low <= T <= high:
        return Bounds("temperature", T, low, high)
    return Bounds("pressure", P, 0.0, highest_P) if highest_P < P else None
