"""The table of mixing rules. `manifests/models/eos.toml` has each one's title and source."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from propkg.eos.cubic.excess.gibbs import ExcessGibbs
from propkg.eos.cubic.excess.nrtl import NRTL
from propkg.eos.cubic.mixing.excess_rule import HuronVidal, VanDerWaalsWithExcess
from propkg.eos.cubic.mixing.van_der_waals import VanDerWaals
from propkg.eos.cubic.places import ASYMMETRY, NONRANDOMNESS, TAU12, TAU21, K, L
from propkg.eos.equations import attraction_of, covolumes_of, family_of
from propkg.mixture import Mixture


class MixingRule(NamedTuple):
    """Parameters go by their `places`, each with the standard deviation of its prior."""

    build: Callable[[Mixture], VanDerWaals]
    """A kernel whose pairs have no parameters yet."""
    matched: Mapping[int, float]
    """What is adjusted to give a pair the behaviour that it has in another rule."""
    fitted: Mapping[int, float]
    """What is adjusted in a fit to bubble points."""
    without_tau: str | None = None
    """A faster rule, which is the same where no pair has a tau."""

    def has(self, place: int) -> bool:
        return place in self.matched


def _quadratic(mixture: Mixture) -> VanDerWaals:
    return VanDerWaals(attraction_of(mixture), covolumes_of(mixture))


def _panagiotopoulos_reid(mixture: Mixture) -> VanDerWaals:
    from propkg.eos.cubic.mixing.panagiotopoulos_reid import PanagiotopoulosReid

    return PanagiotopoulosReid(attraction_of(mixture), covolumes_of(mixture))


def _with_excess(
    rule: type[VanDerWaalsWithExcess], excess: Callable[[Mixture], ExcessGibbs]
) -> Callable[[Mixture], VanDerWaals]:
    def build(mixture: Mixture) -> VanDerWaals:
        factor = family_of(mixture).infinite_pressure_factor
        return rule(attraction_of(mixture), covolumes_of(mixture), excess(mixture), factor)

    return build


def _nrtl(mixture: Mixture) -> NRTL:
    return NRTL(len(mixture.compounds))


def _hydrated_nrtl(mixture: Mixture) -> ExcessGibbs:
    excess: ExcessGibbs = _nrtl(mixture)
    for place, compound in enumerate(mixture.compounds):
        if compound.formula == "H2O":  # heavy water too
            from propkg.eos.cubic.excess.hydration import WithHydration

            excess = WithHydration(excess, place)
    return excess


def _uniquac(mixture: Mixture) -> ExcessGibbs:
    from propkg.eos.cubic.excess.uniquac import UNIQUAC
    from propkg.eos.cubic.sizes import uniquac_sizes

    return UNIQUAC(*uniquac_sizes(mixture))


_MATCHED_K = {K: 0.5, K + 1: 1.0, K + 2: 0.3}
_MATCHED_TAU = {TAU12: 2.0, TAU12 + 1: 4.0, TAU12 + 2: 2.0, TAU21: 2.0, TAU21 + 1: 4.0, TAU21 + 2: 2.0}
_FITTED_K = {K: 0.05, K + 1: 0.15}
_FITTED_TAU = {TAU12: 0.7, TAU21: 0.7}
_FITTED_TAU_AND_SLOPES = _FITTED_TAU | {TAU12 + 1: 1.5, TAU21 + 1: 1.5}

MIXING_RULES = {
    "vdw-nrtl": MixingRule(
        _with_excess(VanDerWaalsWithExcess, _hydrated_nrtl),
        matched=_MATCHED_K | _MATCHED_TAU | {L: 0.05},
        fitted=_FITTED_K | _FITTED_TAU,
        without_tau="vdw2",
    ),
    "vdw1": MixingRule(_quadratic, matched=_MATCHED_K, fitted=_FITTED_K),
    "vdw2": MixingRule(_quadratic, matched=_MATCHED_K | {L: 0.05}, fitted=_FITTED_K | {L: 0.03}),
    "panagiotopoulos-reid": MixingRule(
        _panagiotopoulos_reid,
        matched=_MATCHED_K | {ASYMMETRY: 0.2, ASYMMETRY + 1: 0.3},
        fitted=_FITTED_K | {ASYMMETRY: 0.05},
    ),
    "hv-nrtl": MixingRule(
        _with_excess(HuronVidal, _nrtl),
        matched=_MATCHED_TAU | {NONRANDOMNESS: 0.08},
        fitted=_FITTED_TAU_AND_SLOPES,
    ),
    "hv-uniquac": MixingRule(
        _with_excess(HuronVidal, _uniquac),
        matched={place: width / 3 for place, width in _MATCHED_TAU.items()},
        fitted=_FITTED_TAU_AND_SLOPES,
    ),
}


def rule_of(mixture: Mixture) -> MixingRule:
    return MIXING_RULES[mixture.options.mixing_rule]
