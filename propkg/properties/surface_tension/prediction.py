"""Predict a pair's parameters of the surface layer from its compounds' traits."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from propkg.catalog.manifests import Manifests
from propkg.properties.surface_tension.layer import molar_area
from propkg.properties.surface_tension.liquids import CONSTANTS
from propkg.properties.surface_tension.traits import Traits

OUTPUTS = ("preference", "attraction", "area of the first", "area of the second")
TO_LAYER = (
    (-1, -1, 0, 0, 0, 0),
    (1, -1, 0, 0, 0, 0),
    (0, 0, 1, 0, 0, 0),
    (0, 0, 0, 1, 0, 0),
    (0, 0, 0, 0, -1, -1),
    (0, 0, 0, 0, 1, -1),
)
ANALOGIES = ("organic", "aqueous", "organic by constants", "aqueous by constants")
GASES = ("gas", "aqueous gas")


def pair_widths(is_aqueous: bool, manifests: Manifests) -> tuple[float, ...]:
    """How far a pair's true parameters typically lie from the predicted ones."""
    return manifests.require(CONSTANTS, "pair widths").numbers("aqueous" if is_aqueous else "organic", 6)


class PairFeatures(NamedTuple):
    """The inputs of a pair, and which `GaussianProcess` takes them. A gas in a heavy liquid has none."""

    kind: str
    inputs: list[float]
    amplitude: float
    """Scales the outputs; zero for two compounds that are alike."""


def rank(liquid: Traits) -> tuple[bool, float, str]:
    """Predictions take the compound of lower tension first, and water last."""
    return liquid.is_water, liquid.tension, liquid.key


def layer_numbers(parameters: Sequence[float]) -> list[float]:
    """l, c and d of `SurfaceLayer`, each both ways, from `OUTPUTS` and any drifts of the first two."""
    return [sum(weight * value for weight, value in zip(row, parameters, strict=False)) for row in TO_LAYER]


def kind_of(*, aqueous: bool, by_constants: bool) -> str:
    """One of `ANALOGIES`."""
    name = "aqueous" if aqueous else "organic"
    return f"{name} by constants" if by_constants else name


def pair_features(
    first: Traits, second: Traits, manifests: Manifests, *, by_constants: bool = False
) -> PairFeatures:
    """For a pair in the order of `rank`."""
    constants = manifests.require(CONSTANTS, "amplitudes")
    aqueous = second.is_water and not first.is_water
    lighter, heavier = sorted((first.Tc, second.Tc))
    if (
        lighter < constants.number("gas_Tc_below_K")
        and heavier > constants.number("solvent_Tc_ratio") * lighter
    ):
        # The nearer a gas is to condensing, the more it adsorbs. Methane has the constants as they are.
        amplitude = min(
            (lighter / constants.number("gas_unit_Tc_K", positive=True)) ** 2,
            constants.number("gas_amplitude_limit"),
        )
        return PairFeatures("aqueous gas" if aqueous else "gas", [], amplitude)
    by_constants = by_constants or not first.descriptors or not (aqueous or second.descriptors)
    kind = kind_of(aqueous=aqueous, by_constants=by_constants)
    if aqueous:
        return PairFeatures(kind, _solute(first, by_constants), 1.0)
    one, other = _liquid(first, by_constants), _liquid(second, by_constants)
    gaps = [a - b for a, b in zip(one[:4], other[:4], strict=True)]
    distance = sum((a - b) ** 2 for a, b in zip(one, other, strict=True))
    # Departures from the ideal layer grow with the gap in tension, and with the surface energy over R T.
    energy = math.sqrt(_surface_energy(first, first.tension) * _surface_energy(second, second.tension))
    least, slope, most = constants.numbers("tension_gap_amplitude", 3)
    amplitude = distance / (distance + constants.number("half_distance", positive=True))
    amplitude *= min(energy / constants.number("full_surface_energy", positive=True), 1.0)
    amplitude *= min(least + slope * abs(gaps[0]), most)
    inputs = [*one, *other, *gaps, *map(abs, gaps[1:])]
    if not by_constants:
        for a, b in zip(_polarity(first), _polarity(second), strict=True):
            inputs += [a, b, a - b]
    return PairFeatures(kind, inputs, amplitude)


# What follows defines the inputs that the stored examples have, so its numbers are part of their format.


def _surface_energy(liquid: Traits, tension: float) -> float:
    """That of a mole at this tension, over R T at 298 K."""
    return molar_area(liquid.volume) * tension / 2479


def _constants(liquid: Traits) -> list[float]:
    return [math.log(liquid.tension), math.log(liquid.volume), math.log(liquid.cohesion)]


def _liquid(liquid: Traits, by_constants: bool) -> list[float]:
    if by_constants or liquid.log_partition is None:
        return [*_constants(liquid), liquid.omega, math.log(liquid.Tc)]
    shares = [liquid.share(name) for name in ("donors", "acceptors", "aromatic_C")]
    shape = [min(liquid.count("rings"), 1.0), liquid.share("F", "Cl", "Br")]
    return [*_constants(liquid), math.asinh(liquid.log_partition / 3), *shares, *shape]


def _polarity(liquid: Traits) -> list[float]:
    """Measures that do not grow with size, so that the members of a family lie together."""
    amounts = [liquid.log_partition or 0.0, *map(liquid.count, ("tpsa", "molar_refraction", "donors"))]
    # Hydrogen bonds add more to the cohesion than to the tension.
    exposed = math.log(liquid.tension / (liquid.cohesion**2 * liquid.volume ** (1 / 3)))
    return [*(amount / (1e4 * liquid.volume) for amount in amounts), exposed]


def _solute(solute: Traits, by_constants: bool) -> list[float]:
    if by_constants or solute.log_partition is None:
        # The work of covering water with the solute, which sets how strongly it adsorbs.
        spreading = min(_surface_energy(solute, 0.072 - solute.tension), 6.0)
        return [*_constants(solute), spreading, solute.omega, math.log(solute.Tc)]
    partition = min(solute.log_partition, 4.0)
    hydrophobicity = math.log1p(math.exp(2 * partition + 1))
    limits = {"donors": 4.0, "tpsa": 80.0, "C": 10.0, "logp": 3.0, "sulfoxide": 1.0}
    groups = [max(min(solute.count(name), limit), -2.0) for name, limit in limits.items()]
    groups += [solute.share("CH3"), solute.share("ether")]
    return [*_constants(solute), partition, hydrophobicity, *groups]
