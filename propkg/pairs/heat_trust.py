"""How far a liquid's heat of mixing may be off, at 95 % confidence and in J/mol."""

from collections.abc import Mapping, Sequence
from math import hypot, sqrt

from propkg.catalog.manifests import Manifests
from propkg.compounds.corresponding_states import GAS_CONSTANT
from propkg.eos.pair import Pair


def of_pair(pair: Pair, T: float, manifests: Manifests) -> float:
    """In its equimolar liquid."""
    constants = manifests.require("heat_uncertainty", "pair")
    if pair.heat_uncertainty:
        return hypot(pair.heat_uncertainty, constants.number("least_if_measured_J_mol"))
    least = constants.number(
        "least_if_fitted_without_heats" if pair.origin == "fitted" else "least_if_predicted"
    )
    return GAS_CONSTANT * T * hypot(constants.number("per_uncertainty") * pair.uncertainty, least)


def of_liquid(
    pairs: Mapping[tuple[int, int], Pair], T: float, x: Sequence[float], manifests: Manifests
) -> float:
    """In a binary it goes as the root of x1 x2: a dilute compound's partial heat is the least sure."""
    weights = {(i, j): 4 * x[i] * x[j] for i, j in pairs}
    total = sum(weight * of_pair(pairs[where], T, manifests) for where, weight in weights.items())
    return total / sqrt(sum(weights.values())) if total else 0.0
