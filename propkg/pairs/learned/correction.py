"""Predict a pair: the published method, and on top of it what measured pairs show of its errors."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from propkg.arrays import Array
from propkg.eos.cubic.parameters import implausibility, interaction_of
from propkg.eos.cubic.places import DEPARTURE, EXCESS_VOLUME, NONRANDOMNESS, TAU12, TAU21, K
from propkg.eos.pair import Pair
from propkg.mixture import Mixture
from propkg.pairs.absurdities import absurdities_of
from propkg.pairs.constants import constants_of
from propkg.pairs.excess_volume import with_excess_volume
from propkg.pairs.gaps import FRACTIONS, State, dense_pressure, gaps_of, unboiling_pressure, usual_conditions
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
_TURNS = 6
# The quadratic rule, which has little that could ripple: with all of k free, and then with its level alone.
_LAST_RESORTS = {K: 0.3, K + 1: 0.5, K + 2: 0.2}, {K: 0.3}
_TEMPERATURES, _TEMPERATURES_WITH_NRTL = 6, 24  # at which second gaps are sought
_MIXED_IF_IMMISCIBLE = 0.5  # of a profile's compositions
_LEAST_ALPHA_TAU = -0.6  # below, a large k cancels it in the binary, but not with a third compound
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
        interaction=interaction_of(agreed(starts[-1].profile, opinions, leans=True)),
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


def agreed(profile: Profile, opinions: Sequence[Opinion], *, leans: bool = False) -> list[float]:
    """The parameters that come nearest to the mean of the opinions.

    If it `leans`, two liquids on the verge of splitting are nudged toward it: to miss a split is worse.
    """
    binary, is_gas = profile.binary, profile.binary.compounds[0].Tc < GAS_TC
    wanted = np.mean([opinion.ln_phi for opinion in opinions], axis=0)
    if is_gas:  # at its pressures the excess volume counts, and so must be there beforehand
        volume = slice(EXCESS_VOLUME, DEPARTURE)
        profile.start[volume] = with_excess_volume(binary, _matched(profile, wanted, []))[volume]
    else:
        wanted = profile.with_bounded_heats(wanted)
    values, known = _matched(profile, wanted, []), unsplit_states(binary)
    leaning = constants_of(binary, "leaning")
    if leans and not is_gas and not known and _is_on_the_verge(profile, *leaning.numbers("verge", 2)):
        wanted += profile.basis @ MUTUAL[:, 0] * leaning.number("added_ln_gamma") / areas_of(binary).mean()
        values = _matched(profile, wanted, [])
    if profile.model.splits(known):
        values = _matched(profile, wanted, known)
    return _without_absurdities(profile, wanted, values, known)


def _without_absurdities(
    profile: Profile, wanted: Array, values: list[float], known: list[State]
) -> list[float]:
    """The first sound one of ever more restrained matches; or else that which has the least wrong."""
    binary, model, unsplit = profile.binary, profile.model, known
    middle = profile.nodes[1], unboiling_pressure(binary, profile.nodes[1])
    must_split = not known and profile.is_mixed.mean() <= _MIXED_IF_IMMISCIBLE
    tried = []
    for turn in range(_TURNS + len(_LAST_RESORTS) + 1):
        if binary.compounds[0].Tc >= GAS_TC:
            values = with_excess_volume(binary, values)
        model.tune(values)
        steps = _TEMPERATURES_WITH_NRTL if interaction_of(values).has_tau else _TEMPERATURES
        found = absurdities_of(model, binary, usual_conditions(binary, steps))
        faults = must_split and not gaps_of(model, *middle), len(found.in_second_gaps), len(found.heats)
        tried.append((faults, values))
        if not any(faults) or turn == _TURNS + len(_LAST_RESORTS):
            break
        if turn >= _TURNS:
            profile.start[:EXCESS_VOLUME] = athermal(binary, profile.nodes)[:EXCESS_VOLUME]
            values, _ = profile.matched(wanted, _LAST_RESORTS[turn - _TURNS])
        elif turn % 2 or not found.in_second_gaps:
            profile.soften()
            values = _matched(profile, wanted, unsplit := known)
        else:
            values = _matched(profile, wanted, unsplit := [*unsplit, *found.in_second_gaps])
    return min(tried)[1]


def _is_on_the_verge(profile: Profile, least: float, most: float) -> bool:
    T = _ROOM * profile.nodes[0]
    P = dense_pressure(profile.binary.compounds[0], T)
    states = [(T, P, x1) for x1 in FRACTIONS[14:-14:2]]
    return profile.model.splits(states, most) and not profile.model.splits(states, least)


def _matched(profile: Profile, wanted: Array, unsplit: Sequence[State]) -> list[float]:
    if not interaction_of(profile.start).has_tau:
        values, misfit = profile.matched(wanted, free_parameters(profile.start, with_nrtl=False), unsplit)
        allowed = _ALLOWED_IF_SIMPLE if is_simple(profile.binary) else _ALLOWED
        if misfit < allowed and not implausibility(values):
            return values
    widths = free_parameters(profile.start, with_nrtl=True)
    values, _ = profile.matched(wanted, widths, unsplit)
    if implausibility(values) or values[NONRANDOMNESS] * min(values[TAU12], values[TAU21]) < _LEAST_ALPHA_TAU:
        return profile.matched(wanted, held_closely(widths), unsplit)[0]
    return values
