"""Make a mixture's fluid: its equation of state, its mixing rule and the parameters of its pairs."""

from dataclasses import replace

from propkg.compounds.fields import EINSTEIN_TEMPERATURES
from propkg.eos.cubic.cubic import Cubic
from propkg.eos.cubic.parameters import flattened
from propkg.eos.cubic.places import L
from propkg.eos.equations import family_of
from propkg.eos.fluid import Fluid
from propkg.eos.ideal_gas import IdealGas
from propkg.eos.mixing_rules import MIXING_RULES, rule_of
from propkg.mixture import Mixture
from propkg.pairs.selection import pairs_of


def build_fluid(mixture: Mixture) -> Fluid:
    """A new kernel, for one caller."""
    pairs, rule = mixture.prepared(pairs_of), rule_of(mixture)
    if rule.without_tau and not any(pair.interaction.has_tau for pair in pairs.values()):
        rule = MIXING_RULES[rule.without_tau]
    kernel = rule.build(mixture)
    for (i, j), pair in pairs.items():
        kernel.take_pair(
            i, j, flattened(pair.interaction if rule.has(L) else replace(pair.interaction, l=0.0))
        )
    return Fluid(Cubic(family_of(mixture), kernel))


def build_ideal_gas(mixture: Mixture) -> IdealGas:
    coefficients = [compound.require("ideal_gas_cp") for compound in mixture.compounds]
    return IdealGas(EINSTEIN_TEMPERATURES, coefficients)
