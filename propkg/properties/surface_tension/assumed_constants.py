"""The assumed critical constants of the group-contribution method."""

from typing import Any

from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.properties.surface_tension.explanations import not_covered, subgroups_of

_NAME = "group-contribution"


def from_sums(Tb: Any, molar_mass: Any, temperature_sum: Any, pressure_sum: Any) -> tuple[Any, Any]:
    """Tc in K and Pc in bar from the sums of the groups' increments, in Ambrose's forms. Takes arrays."""
    return Tb * (1 + 1 / (1.242 + temperature_sum)), 1e3 * molar_mass / (0.339 + pressure_sum) ** 2


def assumed_constants(compound: Compound, manifests: Manifests) -> tuple[float, float]:
    increments = manifests.require("surface_tension", _NAME).section("increments")
    temperature_sum = pressure_sum = 0.0
    for subgroup, count in subgroups_of(compound, _NAME).items():
        if str(subgroup) not in increments:
            raise not_covered(_NAME, f"UNIFAC subgroup {subgroup} of {compound.name}")
        for_temperature, for_pressure = increments.numbers(str(subgroup), 2)
        temperature_sum += count * for_temperature
        pressure_sum += count * for_pressure
    if temperature_sum < -1 or pressure_sum < -0.2:
        raise not_covered(_NAME, f"{compound.name}, for which it gives no critical constants")
    return from_sums(compound.require("Tb"), compound.molar_mass, temperature_sum, pressure_sum)
