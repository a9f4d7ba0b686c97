"""Predict a pair: the published method, and on top of it what measured pairs show of its errors."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from propkg.arrays import Array
from propkg.eos.cubic.parameters import implausibility, interaction_of
from propkg.eos.cubic.places import DEPARTURE, EXCESS_VOLUME
from propkg.eos.pair import Pair
from propkg.mixture import Mixture
from propkg.pairs.excess_volume import with_excess_volume
from propkg.pairs.gaps import FRACTIONS, State, dense_pressure, in_second_gaps, usual_conditions
from propkg.pairs.heats import outsized_heats
from propkg.pairs.learned.process import MUTUAL
from propkg.pairs.learned.profile import Profile, areas_of, free_parameters
from propkg.pairs.learned.starts import STARTS, processes_of
from propkg.pairs.learned.trained import Opinion, trained
from propkg.pairs.predictions.activity import athermal, held_closely
from propkg.pairs.predictions.kinds import GAS_TC, is_hydrocarbon
from propkg.pairs.predictions.methods import published
from propkg.pairs.predictions.miscibility import unsplit_states

# The misfit up to which the quadratic rule serves, since NRTL halves a flash's speed.
_ALLOWED, _ALLOWED_IF_SIMPLE = 0.4, 2.0
_LEAST_UNCERTAINTY, _LARGEST_UNCERTAINTY = 0.03, 3.0
_TURNS, _TEMPERATURES = 6, 6
# A missed split is the worse mistake. Of left-out pairs, this finds a third of those, and splits 1 % falsely.
_LEANING, _VERGE = 0.15, (-0.6, 0.12)  # the latter in d ln f1 / d ln x1
_ROOM = 1.04  # of a liquid's lowest usual T


def predict(binary: Mixture) -> Pair:
    """The binary has its more volatile compound first."""
    method, pair = published(binary)
    names = processes_of(binary)
    if not names:
        return pair
    starts = [STARTS[name](binary, method, pair) for name in names]
    processes = [trained(name, binary.manifests) for name in names]
    opinions = [process.opinion(binary, start) for process, start in zip(processes, starts, strict=True)]
    record = processes[0].record
    return replace(
        pair,
        interaction=interaction_of(agreed(starts[-1].profile, opinions, _LEANING)),
        source=f"{pair.source}; {record['source']}",
        uncertainty=uncertainty_of(opinions[0], record["uncertainty"]),
    )


def uncertainty_of(opinion: Opinion, factors: Sequence[float]) -> float:
    return round(
        min(max(math.exp(np.dot(opinion.doubts, factors)), _LEAST_UNCERTAINTY), _LARGEST_UNCERTAINTY), 3
    )


def is_simple(binary: Mixture) -> bool:
    """Whether both are hydrocarbons or gases, as in the mixtures of many compounds that need speed most."""
    return all(is_hydrocarbon(compound) or compound.Tc < GAS_TC for compound in binary.compounds)


def agreed(profile: Profile, opinions: Sequence[Opinion], leaning: float = 0.0) -> list[float]:
    """The parameters that come nearest to the mean of the opinions.

    Two liquids that are on the verge of splitting get `leaning` added to ln gamma of each trace.
    """
    binary, light = profile.binary, profile.binary.compounds[0]
    wanted = np.mean([opinion.ln_phi for opinion in opinions], axis=0)
    if light.Tc < GAS_TC:  # at its pressures the excess volume counts, and so must be there beforehand
        volume = slice(EXCESS_VOLUME, DEPARTURE)
        profile.start[volume] = with_excess_volume(binary, _matched(profile, wanted, []))[volume]
    else:
        wanted = profile.with_bounded_heats(wanted)
    values = _matched(profile, wanted, [])
    unsplit = known = unsplit_states(binary)
    if leaning and light.Tc >= GAS_TC and not unsplit and _is_on_the_verge(profile):
        wanted += profile.basis @ MUTUAL[:, 0] * leaning / areas_of(binary).mean()
        values = _matched(profile, wanted, [])
    if profile.model.splits(unsplit):
        values = _matched(profile, wanted, unsplit)
    conditions = usual_conditions(binary, _TEMPERATURES)
    for turn in range(_TURNS):
        second = in_second_gaps(profile.model, conditions)
        if not second and not outsized_heats(profile.model, binary):
            break
        if turn % 2 or not second:
            profile.soften()
            unsplit = known
        else:
            unsplit = [*unsplit, *second]
        values = _matched(profile, wanted, unsplit)
    else:  # the quadratic rule has nothing that could ripple
        profile.start[:EXCESS_VOLUME] = athermal(binary, profile.nodes)[:EXCESS_VOLUME]
        values, _ = profile.matched(wanted, free_parameters(profile.start, with_nrtl=False))
    return values if light.Tc < GAS_TC else with_excess_volume(binary, values)


def _is_on_the_verge(profile: Profile) -> bool:
    T = _ROOM * profile.nodes[0]
    P = dense_pressure(profile.binary.compounds[0], T)
    states = [(T, P, x1) for x1 in FRACTIONS[14:-14:2]]
    return profile.model.splits(states, _VERGE[1]) and not profile.model.splits(states, _VERGE[0])


def _matched(profile: Profile, wanted: Array, unsplit: Sequence[State]) -> list[float]:
    if not interaction_of(profile.start).has_tau:
        values, misfit = profile.matched(wanted, free_parameters(profile.start, with_nrtl=False), unsplit)
        allowed = _ALLOWED_IF_SIMPLE if is_simple(profile.binary) else _ALLOWED
        if misfit < allowed and not implausibility(values):
            return values
    widths = free_parameters(profile.start, with_nrtl=True)
    values, _ = profile.matched(wanted, widths, unsplit)
    return profile.matched(wanted, held_closely(widths), unsplit)[0] if implausibility(values) else values
