"""Give a pair, in another equation or mixing rule, the behaviour that it has in one."""

import math
from collections.abc import Sequence
from dataclasses import replace

from propkg.eos.cubic.parameters import flattened, interaction_of, liquid_temperatures, with_k
from propkg.eos.cubic.places import EXCESS_VOLUME, L
from propkg.eos.equations import equation_of
from propkg.eos.mixing_rules import MIXING_RULES, rule_of
from propkg.eos.pair import Interaction, Pair
from propkg.kernels.codes import LIQUID, STABLE, VAPOR
from propkg.mixture import Mixture
from propkg.pairs.binary import Binary
from propkg.pairs.boundary import Boundary
from propkg.pairs.excess_volume import with_excess_volume
from propkg.pairs.matching import Matcher, Target
from propkg.pairs.records import model_name

_FRACTIONS = (1e-4, 0.02, 0.2, 0.4, 0.6, 0.8, 0.95)
_TOLERANCE = 0.01
_BUBBLE_FRACTIONS = (0.003, 0.02, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9)
_BUBBLE_TOLERANCE = 0.001
_SHARES_OF_RANGE = (0.1, 0.3, 0.5, 0.7, 0.9)


def matched_to(source: Mixture, pair: Pair, target: Mixture) -> Pair:
    """The pair of `source`, for the same binary in the model of `target`, with a note that says so."""
    interaction, misfit = transferred(source, pair.interaction, target, pair.T_range)
    old, new = model_name(source.options), model_name(target.options)
    note = f"Matched to the pair of {old}, which {new} follows within about {100 * misfit:.2g} %."
    return replace(
        pair,
        interaction=interaction,
        uncertainty=math.hypot(pair.uncertainty, 2 * misfit),
        notes=(*pair.notes, note),
        heat_uncertainty=None,
    )


def transferred(
    source: Mixture, interaction: Interaction, target: Mixture, T_range: tuple[float, float] | None = None
) -> tuple[Interaction, float]:
    """The interaction for `target`, and the typical difference in ln f that is left.

    Both are the same binary, with its more volatile compound first. The liquids' activities are matched. The
    reference cubic's vapour differs from a plain cubic's too, so between those the bubble points count most.
    """
    rule, values = rule_of(target), flattened(interaction)
    start = values.copy() if rule is rule_of(source) else with_k(0.0)
    simplest = MIXING_RULES[rule.without_tau] if rule.without_tau and not interaction.has_tau else rule
    # A departure holds only with the k and l that it was fitted with, so a shipped one is not borrowed.
    start[EXCESS_VOLUME:L] = (values if equation_of(target).is_corrected else with_k(0.0))[EXCESS_VOLUME:L]
    old, new = Binary(source, values), Binary(target, start)
    activities = _activity_targets(source, old, new)
    found, misfit = Matcher(new, activities, simplest.matched).solve()
    if equation_of(source).is_corrected == equation_of(target).is_corrected:
        return interaction_of(found), math.sqrt(2) * misfit * _TOLERANCE

    points = bubble_points(source, old, values, T_range)
    # Neither l nor NRTL, which halves a flash's speed, comes in but to keep a fit, which has a range.
    rounds = [simplest.matched, simplest.matched, rule.matched, rule.matched]
    if not T_range:
        rounds = [{place: width for place, width in simplest.matched.items() if place != L}]
    for count, widths in enumerate(rounds):
        if count < 2:
            new.tune(found := with_excess_volume(target, found))
        bubbles = [_bubble_target(old, new, *point) for point in points]
        found, _ = Matcher(new, activities + bubbles, widths).solve()
        gaps = [_pressure_gap(new, _bubble_target(old, new, *point)) for point in points] or [
            misfit * _TOLERANCE
        ]
        if max(map(abs, gaps)) < 3 * _BUBBLE_TOLERANCE:
            break
    return interaction_of(found), math.sqrt(sum(gap * gap for gap in gaps) / len(gaps))


def _activity_targets(source: Mixture, old: Binary, new: Binary) -> list[Target]:
    """Each compound's fugacity in the liquid over that of the pure compound, where that liquid is stable.

    It counts the more, the more of the vapour the compound makes up.
    """
    light, heavy = source.compounds
    targets: list[Target] = []
    for T in liquid_temperatures(light.Tc, heavy.Tc):
        P = max(1.1 * light.vapor_pressure(T), 1e5) if light.Tc > T else 1e7
        pure = old.ln_phi(T, P, 1.0, STABLE)[0], old.ln_phi(T, P, 0.0, LIQUID)[1]
        shift = new.ln_phi(T, P, 1.0, STABLE)[0] - pure[0], new.ln_phi(T, P, 0.0, LIQUID)[1] - pure[1]
        for x1 in _FRACTIONS:
            ln_phi = old.ln_phi(T, P, x1, LIQUID)
            ln_f = math.log(x1) + ln_phi[0], math.log(1 - x1) + ln_phi[1]
            if x1 == _FRACTIONS[0] or (ln_f[0] < pure[0] and ln_f[1] < pure[1]):
                share = 0.5 + 0.5 * math.tanh(0.5 * (ln_f[0] - ln_f[1]))
                weights = (1.0 if x1 < 0.1 else max(share, 0.1)) / _TOLERANCE, (1.03 - share) / _TOLERANCE
                targets.append((T, P, x1, ln_phi[0] + shift[0], ln_phi[1] + shift[1], *weights))
        # The heavy compound in the light one: its share of the gas, or its solubility in a second liquid.
        dilute = old.ln_phi(T, P, 1.0, LIQUID)[1] + shift[1]
        targets.append((T, P, 1.0, 0.0, dilute, 0.0, 0.03 / _TOLERANCE))
    return targets


def bubble_points(
    source: Mixture, old: Binary, values: list[float], T_range: tuple[float, float] | None
) -> list[tuple[float, float, float, float]]:
    """T, P, x1 and y1 of liquids that do not split, clear of the critical points."""
    points = boiling_liquids(source, old, values, T_range, _SHARES_OF_RANGE)
    return [point for point in points if old.are_far_apart(*point)]


def boiling_liquids(
    source: Mixture,
    old: Binary,
    values: list[float],
    T_range: tuple[float, float] | None,
    shares: Sequence[float],
) -> list[tuple[float, float, float, float]]:
    """T, P, x1 and y1 of all bubble points that are found, at these shares of the range of T."""
    light, heavy = source.compounds
    low, *_, high = T_range or liquid_temperatures(light.Tc, heavy.Tc)
    lines = []
    for T in (low + (min(high, 0.95 * heavy.Tc) - low) * share for share in shares):
        first, second = (c.vapor_pressure(min(T, c.Tc)) * max(T / c.Tc, 1.0) for c in (light, heavy))
        lines += [
            (T, x1 * first + (1 - x1) * second, x1, 1.0, 0.0, 1.0, LIQUID, VAPOR) for x1 in _BUBBLE_FRACTIONS
        ]
    boundary = Boundary(old, lines)
    found = zip(lines, boundary.distances(values), boundary.second_phases(), strict=True)
    points = [(T, P * math.exp(distance), x1, y1) for (T, P, x1, *_), distance, y1 in found]
    return [(T, P, x1, y1) for T, P, x1, y1 in points if y1 > 0]


def _bubble_target(old: Binary, new: Binary, T: float, P: float, x1: float, y1: float) -> Target:
    """The liquid's ln phi that keeps the K values."""
    parts = old.ln_phi(T, P, x1, LIQUID), new.ln_phi(T, P, y1, VAPOR), old.ln_phi(T, P, y1, VAPOR)
    first, second = (
        liquid + new_vapor - old_vapor for liquid, new_vapor, old_vapor in zip(*parts, strict=True)
    )
    return T, P, x1, first, second, y1 / _BUBBLE_TOLERANCE, (1 - y1) / _BUBBLE_TOLERANCE


def _pressure_gap(new: Binary, target: Target) -> float:
    """About the relative change of the bubble pressure."""
    T, P, x1, first, second, weight1, weight2 = target
    ln_phi = new.ln_phi(T, P, x1, LIQUID)
    return _BUBBLE_TOLERANCE * (weight1 * (ln_phi[0] - first) + weight2 * (ln_phi[1] - second))
