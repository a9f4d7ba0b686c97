"""Predict the pair of any two compounds, for a native model."""

from collections.abc import Callable
from dataclasses import replace

from propkg.eos.cubic.parameters import flattened, interaction_of
from propkg.eos.equations import equation_of
from propkg.eos.pair import Pair
from propkg.mixture import Mixture
from propkg.pairs.excess_volume import with_excess_volume
from propkg.pairs.predictions import aqueous, co2_solvent, dissolved_gas, estimate, group_k, liquids
from propkg.pairs.predictions.kinds import on_plain_cubic
from propkg.pairs.transfer import transferred

Method = Callable[[Mixture], Pair | None]


def _of_plain_cubic(method: Method) -> Method:
    """For a method that gives a cubic's k, which the reference cubic must be matched to."""

    def predict(binary: Mixture) -> Pair | None:
        plain = on_plain_cubic(binary)
        pair = method(plain)
        if pair is None or not equation_of(binary).is_corrected:
            return pair
        return replace(pair, interaction=transferred(plain, pair.interaction, binary)[0])

    return predict


def _at_low_pressure(method: Method) -> Method:
    """For a method that matches fugacities at pressures too low for the excess volume to matter."""

    def predict(binary: Mixture) -> Pair | None:
        pair = method(binary)
        return pair and replace(
            pair, interaction=interaction_of(with_excess_volume(binary, flattened(pair.interaction)))
        )

    return predict


# The best first. Each takes a binary with its more volatile compound first, and gives None for a pair that
# it does not cover.
METHODS = (
    co2_solvent.predict,
    _at_low_pressure(aqueous.predict),
    _of_plain_cubic(group_k.predict),
    _of_plain_cubic(estimate.of_refrigerant),
    _at_low_pressure(liquids.predict),
    _at_low_pressure(dissolved_gas.predict),
    _of_plain_cubic(group_k.of_skeleton),
    _at_low_pressure(liquids.of_likeness),
    _at_low_pressure(estimate.last_resort),
)


def published(binary: Mixture) -> tuple[int, Pair]:
    """The first method that covers the pair, by its place in `METHODS`, and what it predicts."""
    return next((place, pair) for place, method in enumerate(METHODS) if (pair := method(binary)))


def predict(binary: Mixture) -> Pair:
    return published(binary)[1]
