"""Two liquids, from UNIFAC."""

import math
from collections.abc import Callable
from functools import partial

from propkg.eos.activity.groups import Counts, GroupParameters
from propkg.eos.activity.unifac import Unifac
from propkg.eos.cubic.parameters import implausibility
from propkg.eos.equations import equation_of
from propkg.eos.pair import Pair
from propkg.mixture import Mixture
from propkg.pairs.constants import constants_of
from propkg.pairs.predictions import activity, subgroups
from propkg.pairs.predictions.kinds import prediction
from propkg.pairs.predictions.miscibility import is_known_to_mix

LIQUID_TC = 360.0
"""K. A compound with a lower critical temperature is no ordinary liquid at room temperature."""
_COMPOSITIONS = [[x1, 1 - x1] for x1 in activity.FRACTIONS]


def predict(binary: Mixture) -> Pair | None:
    return _matched(binary, [compound.dortmund or {} for compound in binary.compounds], subgroups.psrk, 0.0)


def of_likeness(binary: Mixture) -> Pair | None:
    note = "An estimate: groups that UNIFAC lacks are taken as similar ones."
    return _matched(binary, [subgroups.likeness(c) for c in binary.compounds], lambda _: None, 0.5, note)


def _matched(
    binary: Mixture,
    counts: list[Counts],
    fallback: Callable[[Mixture], GroupParameters | None],
    further_uncertainty: float,
    *notes: str,
) -> Pair | None:
    if binary.compounds[0].Tc < LIQUID_TC:
        return None
    groups = subgroups.dortmund(counts, binary.manifests) or fallback(binary)
    if groups is None:
        return None
    second = subgroups.completed(counts, binary.manifests)
    values, uncertainty = activity.matched(
        binary, partial(_ln_gammas, binary, groups, second), is_known_to_mix(binary)
    )
    if implausibility(values):
        return None
    return prediction(binary, values, groups.source, math.hypot(uncertainty, further_uncertainty), *notes)


def _ln_gammas(
    binary: Mixture, groups: GroupParameters, second: GroupParameters | None, nodes: tuple[float, ...]
) -> list[activity.Isotherm]:
    """For the reference cubic: the mean of both tables, and the completed one's change with T.

    That has the better heats of mixing, and no quadratic terms in T. With those, a few group pairs run away.
    """
    found = Unifac(groups).ln_gammas([[T] for T in nodes], _COMPOSITIONS)
    if second:
        of_second = Unifac(second).ln_gammas([[T] for T in nodes], _COMPOSITIONS)
        least, share = constants_of(binary, "unifac").numbers("runaway", 2)
        if (of_second - found).max() > least + share * abs(of_second).max():
            return of_second.tolist()
        if equation_of(binary).is_corrected:
            return (of_second + 0.5 * (found - of_second)[1]).tolist()
    return found.tolist()
