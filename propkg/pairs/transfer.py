"""Give a pair, in another equation or mixing rule, the behaviour that it has in one."""

import math

from propkg.eos.cubic.parameters import flattened, interaction_of, liquid_temperatures, with_k
from propkg.eos.mixing_rules import MIXING_RULES, rule_of
from propkg.eos.pair import Interaction
from propkg.kernels.codes import LIQUID, STABLE
from propkg.mixture import Mixture
from propkg.pairs.binary import Binary
from propkg.pairs.matching import Matcher

_FRACTIONS = (1e-4, 0.02, 0.2, 0.4, 0.6, 0.8, 0.95)
_TOLERANCE = 0.01


def transferred(source: Mixture, interaction: Interaction, target: Mixture) -> tuple[Interaction, float]:
    """The interaction for `target`, and the typical difference in ln f that is left.

    Both are the same binary, with its more volatile compound first. Each compound's fugacity in the liquid,
    over that of the pure compound, is matched where that liquid is stable, and the more closely the more
    of the vapour the compound makes up.
    """
    rule, values = rule_of(target), flattened(interaction)
    start = values if rule is rule_of(source) else with_k(0.0)
    if rule.without_tau and not interaction.has_tau:
        rule = MIXING_RULES[rule.without_tau]
    old, new = Binary(source, values), Binary(target, start)
    light, heavy = source.compounds
    targets = []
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
    values, misfit = Matcher(new, targets, rule.matched).solve()
    return interaction_of(values), math.sqrt(2) * misfit * _TOLERANCE
