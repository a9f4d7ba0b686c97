"""A user's fit on PR-Twu serves the default equation only if its bubble pressures carry over."""

import math
import warnings
from dataclasses import replace
from itertools import combinations

from propkg.eos.cubic.parameters import flattened
from propkg.eos.pair import Pair
from propkg.errors import PropkgWarning, levels_to_caller
from propkg.kernels.codes import LIQUID, VAPOR
from propkg.mixture import FIRST_EQUATION, Mixture, Options
from propkg.pairs.binary import Binary
from propkg.pairs.boundary import Boundary
from propkg.pairs.records import TABLE, record_key, stored_pair
from propkg.pairs.selection import volatile_first
from propkg.pairs.transfer import boiling_liquids, transferred

_TOLERANCE = 0.01
_SHARES_OF_RANGE = (0.0, 0.2, 0.4, 0.6, 0.8, 1.0)  # between the temperatures of the match, and at both ends


def on_the_equation_of_its_fits(mixture: Mixture) -> Mixture:
    """The mixture; or, with a warning, the same on PR-Twu. An equation that was asked for stands."""
    options, own = mixture.options, mixture.manifests.overlay.get(TABLE, {})
    if options.eos or options.equation == FIRST_EQUATION:
        return mixture
    for compounds in combinations(mixture.compounds, 2):
        target = Mixture(volatile_first(*compounds), mixture.manifests)
        source = replace(target, options=Options(eos=FIRST_EQUATION))
        pair = (
            stored_pair(source) if own.get(record_key(source)) and not own.get(record_key(target)) else None
        )
        if pair and pair.origin == "fitted" and (gap := _largest_gap(source, pair, target)) > _TOLERANCE:
            message = (
                f"Your fit of {' + '.join(pair.names)} was made on {FIRST_EQUATION}, and the default "
                f"equation would move its bubble pressures by up to {100 * gap:.2g} %. So this package stays "
                f"on {FIRST_EQUATION}, whose enthalpies and densities are less exact. Choose "
                f'eos="{options.equation}" to accept that change, or to fit the pair again.'
            )
            warnings.warn(mixture.as_typed(message), PropkgWarning, stacklevel=levels_to_caller())
            return replace(mixture, options=replace(options, eos=FIRST_EQUATION))
    return mixture


def _largest_gap(source: Mixture, pair: Pair, target: Mixture) -> float:
    """The largest relative change that matching leaves in a bubble pressure."""
    values = flattened(pair.interaction)
    old = Binary(source, values)
    lines = [
        (T, P, x1, 1.0, 0.0, 1.0, LIQUID, VAPOR)
        for T, P, x1, _ in boiling_liquids(source, old, values, pair.T_range, _SHARES_OF_RANGE)
        if old.is_clear_of_split(T, P, x1)
    ]
    matched = flattened(transferred(source, pair.interaction, target, pair.T_range)[0])
    distances = Boundary(Binary(target, matched), lines).distances(matched)
    return max((abs(math.expm1(distance)) for distance in distances), default=0.0)
