"""How two liquids depart from plain mixing of their Tait coefficients: fitted, or else predicted."""

from itertools import combinations
from math import exp, sqrt, tanh
from typing import NamedTuple

from propkg.catalog.manifests import pair_key, shipped_table
from propkg.compounds.compound import Compound
from propkg.eos.tait.liquid import Liquid
from propkg.eos.tait.liquids import liquids_of
from propkg.mixture import Mixture

PREDICTED = "predicted"
"""The key of the regression in the table "tait_pairs"."""
STORED_NAMES = ("cooling", "swelling")
"""What manifests and fits call the Tc depression and the excess volume."""
MOST_DEPRESSION = 1.5
"""Below 2, no composition has its Tc brought down to zero."""
WATER = "XLYOFNOQVPJJNP-UHFFFAOYSA-N"


class TaitPair(NamedTuple):
    Tc_depression: float
    """As a share of the geometric mean of the two critical temperatures."""
    excess_volume: float
    """Relative: what the pair adds to ln V, over phi_i phi_j."""
    uncertainty: float
    """What it adds to that of the pure liquids at equal shares: relative, at 95 %."""
    source: str
    is_predicted: bool


class Traits(NamedTuple):
    """What the regression knows of a compound."""

    Tc: float
    size: float
    stiffness: float
    polarity: float
    is_water: bool

    @classmethod
    def of(cls, compound: Compound, liquid: Liquid) -> "Traits":
        counts, stiffness = compound.descriptors or {}, liquid.coefficients[4]
        if counts.get("vdw_volume", 0) > 0:
            polarity = tanh(15 * (counts.get("O", 0) + counts.get("N", 0)) / counts["vdw_volume"])
        else:
            polarity = 0.3
        polarity *= min(liquid.Tc / 300, 1.0) ** 2  # nitrogen and oxygen themselves are not polar
        return cls(liquid.Tc, exp(liquid.coefficients[0]), stiffness, polarity, compound.key == WATER)


def features(first: Traits, second: Traits) -> list[float]:
    """Bounded, the same in either order, and zero for a compound with itself."""
    if first.is_water or second.is_water:
        other = second if first.is_water else first
        return [0.0] * 7 + [1.0, other.polarity * min(other.Tc / 500, 1.0) ** 4]
    volatility = tanh(2 * (first.Tc - second.Tc) / (first.Tc + second.Tc))
    size = (first.size - second.size) / (first.size + second.size)
    stiffness, polarity = tanh(first.stiffness - second.stiffness), first.polarity - second.polarity
    terms = [volatility**2, volatility * size, volatility * stiffness, volatility * polarity]
    return [*terms, stiffness**2, polarity**2, stiffness * polarity, 0.0, 0.0]


def _contrast(first: Traits, second: Traits) -> float:
    """The factor on the regression's uncertainty.

    Like liquids mix almost ideally, whatever the regression. A polar gas in a polar liquid is the least
    certain: the two attract each other in ways that the features do not show.
    """
    number = shipped_table("density_uncertainties")["predicted_pairs"].number
    volatility, _, _, _, stiffness, polarity, _, water, _ = features(first, second)
    volatility = (
        number("volatility") * volatility * (1 + number("both_polar") * first.polarity * second.polarity)
    )
    contrast = sqrt(volatility + stiffness + polarity + number("water") * water)
    return min(number("least_factor") + contrast, number("largest_factor"))


def tait_pairs_of(mixture: Mixture) -> dict[tuple[int, int], TaitPair]:
    """For each i < j."""
    compounds, pairs = mixture.compounds, {}
    if len(compounds) == 1:
        return {}
    traits = [Traits.of(*each) for each in zip(compounds, mixture.prepared(liquids_of), strict=True)]
    regression = mixture.manifests.require("tait_pairs", PREDICTED)
    count = len(features(traits[0], traits[0]))
    weights = [regression.numbers(f"{name}_weights", count) for name in STORED_NAMES]
    for i, j in combinations(range(len(compounds)), 2):
        if record := mixture.manifests.record("tait_pairs", pair_key(compounds[i].key, compounds[j].key)):
            depression, excess = map(record.number, STORED_NAMES)
            for name in STORED_NAMES:
                if abs(record.number(name)) > MOST_DEPRESSION:
                    raise record.mistake(
                        name, f"give a number between -{MOST_DEPRESSION} and {MOST_DEPRESSION}"
                    )
            pairs[i, j] = TaitPair(
                depression, excess, record.number("uncertainty"), record.text("source"), False
            )
        else:
            terms = features(traits[i], traits[j])
            depression, excess = (sum(w * f for w, f in zip(row, terms, strict=True)) for row in weights)
            uncertainty = _contrast(traits[i], traits[j]) * regression.number("uncertainty")
            pairs[i, j] = TaitPair(
                min(depression, MOST_DEPRESSION), excess, uncertainty, regression.text("source"), True
            )
    return pairs


def pair_matrices(mixture: Mixture) -> tuple[list[float], list[float]]:
    """The Tc depressions, in K, and the excess volumes, as `TaitLiquid` takes them."""
    liquids, n = mixture.prepared(liquids_of), len(mixture.compounds)
    depressions, excesses = [0.0] * (n * n), [0.0] * (n * n)
    for (i, j), pair in mixture.prepared(tait_pairs_of).items():
        depressions[i * n + j] = depressions[j * n + i] = pair.Tc_depression * sqrt(
            liquids[i].Tc * liquids[j].Tc
        )
        excesses[i * n + j] = excesses[j * n + i] = pair.excess_volume
    return depressions, excesses
