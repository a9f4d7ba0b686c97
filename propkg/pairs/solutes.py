"""CO2 with a compound that is solid when dense CO2 extracts it.

Bubble points show how CO2 dissolves in a melt, and say little of the other end, the trace of solute in CO2.
So that end is moved onto solubilities, measured or predicted, while the melt is held where it was.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from propkg.arrays import Array
from propkg.catalog.record import Record
from propkg.compounds.compound import Compound
from propkg.compounds.corresponding_states import GAS_CONSTANT
from propkg.eos.cubic.parameters import flattened, interaction_of
from propkg.eos.cubic.places import DEPARTURE, TAU12, TAU21, K, L
from propkg.eos.equations import equation_of
from propkg.eos.pair import Pair
from propkg.eos.solid.melting import melting_of
from propkg.kernels.codes import LIQUID
from propkg.mixture import Mixture
from propkg.pairs.binary import Binary
from propkg.pairs.carbon_dioxide import KEY
from propkg.pairs.matching import Matcher, Target

TABLE = "solutes"
"""Of pairs that are fitted to solubilities."""
PREDICTION = "solute_prediction"
_LEAST_TM, _SELDOM_MOLTEN = 305.0, 410.0  # K
MELT_NOTE = (
    "The melt's bubble points are less sure than usual, since the pair follows the solid's solubility."
)
MELT_UNCERTAINTY = 1.0
# T in K, P in Pa and CO2's density in kg/m3, after Span and Wagner: where a prediction is met.
STATES = (
    (308.0, 12e6, 768.0),
    (308.0, 25e6, 902.0),
    (323.0, 12e6, 587.0),
    (323.0, 20e6, 785.0),
    (343.0, 20e6, 660.0),
    (343.0, 35e6, 827.0),
)
DESCRIPTORS = (
    *("vdw_volume", "tpsa", "logp", "donors", "rotatable_bonds", "rings", "aromatic_C", "conjugation"),
    *("CH3", "N", "F", "Cl", "S", "acid", "ester", "amide", "chelated_OH"),
)
_WIDTHS = {K: 0.1, K + 1: 0.3, L: 0.04, TAU12: 0.5, TAU12 + 1: 1.0, TAU21: 0.5, TAU21 + 1: 1.0}
# The departure gives the slope in density, which an estimated vapour pressure and covolume get wrong.
_DEPARTURE_WIDTHS = {DEPARTURE + 3 * m + power: 1.0 + power for m in range(3) for power in range(2)}
_USUAL_FREEDOM = 6.0
# Where the melt is held: shares of CO2, K above the melting point, and Pa.
_MELT_MASS_SHARES, _MELT_SUPERHEATS, _MELT_PRESSURES = (0.02, 0.1, 0.25), (0.0, 40.0, 100.0), (5e6, 3e7)
# How far ln f of the CO2 in the melt may move, if that is fitted and if it is predicted. Predictions learn
# from liquids, so the latter doubles for a melting point this many K above the least.
_FITTED_MELT, _PREDICTED_MELT, _DOUBLING = 0.02, 0.25, 50.0
_TOLERANCE = 0.15  # of a predicted ln y
_RICHEST = 0.05  # mole fraction
_OF_THE_CONSTANT = 100.0  # a variance that leaves it free


def is_solute(binary: Mixture) -> bool:
    """Whether it is CO2, and then an organic solid with a known melting point."""
    co2, solute = binary.compounds
    if co2.key != KEY or (solute.Tm or 0.0) < _LEAST_TM or not (solute.descriptors or {}).get("C"):
        return False
    melting = melting_of(solute)
    return bool(melting and melting.is_known)


def counts_above_melt(binary: Mixture) -> bool:
    """Whether a solute's solubility counts for more than the predicted bubble points of its melt.

    Above about 10 MPa one pair cannot serve both, and waxes and fatty acids are often processed molten.
    """
    return binary.options.solids or binary.compounds[1].require("Tm") > _SELDOM_MOLTEN


def features(solute: Compound) -> list[float]:
    """The first is ln of the melt's vapour pressure at 320 K, which says most."""
    counts = solute.require("descriptors")
    return [
        math.log(max(solute.vapor_pressure(320.0), 1e-300)),
        *(math.sqrt(counts.get(name, 0.0)) for name in ("donors", "vdw_volume")),
        *(counts.get(name, 0.0) for name in DESCRIPTORS),
    ]


def covariance(first: Array, second: Array, kernel: Sequence[float]) -> Array:
    """Of ln gamma, between rows of standardised features: a constant, a linear part and a local one."""
    of_volatility, of_all, local, reach = kernel
    distance = np.sqrt(((first[:, None] - second) ** 2).mean(axis=-1))
    linear = of_volatility * np.outer(first[:, 0], second[:, 0]) + of_all * first @ second.T / first.shape[1]
    return _OF_THE_CONSTANT + linear + local * np.exp(-distance / reach)


def terms(T: Array, density: Array) -> Array:
    """What ln gamma is linear in: one, and measures of 1 / T and of ln density, as in Chrastil's equation."""
    return np.column_stack([np.ones(len(T)), 10 * (320 / T - 1), 3 * np.log(density / 800)])


def predicted_ln_gamma(solute: Compound, model: Record) -> Array:
    """At each of `STATES`: the solute's fugacity coefficient in CO2, over its melt's. A Gaussian process."""
    mean, spread = (np.array(model.numbers(name)) for name in ("mean", "spread"))
    centres = np.reshape(model.numbers("centres"), (-1, len(mean)))
    place = ((features(solute) - mean) / spread)[None]
    likeness = covariance(place, centres, model.numbers("kernel", 4))[0]
    weights = likeness @ np.reshape(model.numbers("weights"), (len(centres), -1))
    T, _, density = np.transpose(STATES)
    return terms(T, density) @ weights


def with_dilute_end(
    binary: Mixture,
    pair: Pair,
    targets: Sequence[Target],
    is_fitted: bool = False,
    freedom: float = _USUAL_FREEDOM,
) -> list[float]:
    """The parameters that meet these fugacities of the solute, and keep those of CO2 in the melt.

    `is_fitted` speaks of the melt, and `freedom` scales the prior of what gives the slope in density: the
    departure, or on a plain cubic l. Too much of either makes up a melt.
    """
    from propkg.pairs.carbon_dioxide.coordinates import mole_fraction  # every package imports this module

    model, Tm = Binary(binary, flattened(pair.interaction)), binary.compounds[1].require("Tm")
    weight = 1 / (_PREDICTED_MELT * (1 + ((Tm - _LEAST_TM) / _DOUBLING) ** 2))
    if is_fitted:
        weight = 1 / _FITTED_MELT
    co2, solute = binary.compounds
    fractions = [mole_fraction(co2, solute, w) for w in _MELT_MASS_SHARES]
    held = [
        (T, P, x1, *model.ln_phi(T, P, x1, LIQUID), weight, weight * (1 - x1))
        for T in (Tm + above for above in _MELT_SUPERHEATS)
        for P in _MELT_PRESSURES
        for x1 in fractions
    ]
    widths = dict(_WIDTHS)
    if equation_of(binary).is_corrected:
        widths |= {place: freedom * width for place, width in _DEPARTURE_WIDTHS.items()}
    else:
        widths[L] *= freedom / _USUAL_FREEDOM
    return Matcher(model, [*held, *targets], widths).solve()[0]


def gamma_targets(binary: Mixture, pair: Pair, ln_gamma: Sequence[float]) -> list[Target]:
    """At `STATES`, each in a CO2 that is about saturated."""
    solute, model = binary.compounds[1].with_its_solid(), Binary(binary, flattened(pair.interaction))
    targets = []
    for (T, P, _), excess in zip(STATES, ln_gamma, strict=True):
        ideal = solute.require("fusion_enthalpy") * min(1 / solute.require("Tm") - 1 / T, 0.0) / GAS_CONSTANT
        x1 = 1 - math.exp(min(ideal - excess, math.log(_RICHEST)))
        targets.append((T, P, x1, 0.0, model.ln_phi(T, P, 0.0, LIQUID)[1] + excess, 0.0, 1 / _TOLERANCE))
    return targets


def with_predicted_solubility(binary: Mixture, pair: Pair) -> Pair:
    """`pair` is the prediction for CO2 in the melt. That learned from chains, so a wax or a fat keeps it.

    A fatty acid does not: the solubilities hold several, and its melt's pair dissolves ten times too much.
    """
    counts = binary.compounds[1].require("descriptors")
    if counts.get("CH2", 0) > 0.6 * counts.get("heavy_atoms", 0) and not counts.get("acid"):
        return pair
    model = binary.manifests.require(PREDICTION, "structure")
    targets = gamma_targets(binary, pair, predicted_ln_gamma(binary.compounds[1], model).tolist())
    note = (
        f"The solid's solubility in CO2 is predicted, typically within a factor of "
        f"{model.number('factor'):.0f}; fit it if it matters."
    )
    return replace(
        pair,
        interaction=interaction_of(with_dilute_end(binary, pair, targets)),
        source=f"{pair.source}; {model.text('source')}",
        notes=(*pair.notes, MELT_NOTE, note),
        uncertainty=max(pair.uncertainty, MELT_UNCERTAINTY),
    )
