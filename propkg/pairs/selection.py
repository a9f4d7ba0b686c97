"""Choose the parameters of every pair in a mixture."""

from dataclasses import replace
from itertools import combinations

from propkg.compounds.compound import Compound
from propkg.eos.equations import EQUATIONS
from propkg.eos.pair import Interaction, Pair
from propkg.mixture import Mixture, Options
from propkg.pairs import solutes
from propkg.pairs.records import TABLE, is_native, native_options, record_key, stored_pair, swapped

# What plain Peng-Robinson misses CO2's bubble pressures by: nothing is known of a kij that is given.
_GIVEN_UNCERTAINTY = 0.5
_NATIVE_OPTIONS = [native_options(Options(eos=name)) for name in EQUATIONS]


def pairs_of(mixture: Mixture) -> dict[tuple[int, int], Pair]:
    """The pair of every i < j, with compound i first, for the mixture's equation and mixing rule."""
    options = Options(
        eos=mixture.options.equation, mixing=mixture.options.mixing_rule, solids=mixture.options.solids
    )
    kij = mixture.options.kij
    pairs = {}
    for (i, first), (j, second) in combinations(enumerate(mixture.compounds), 2):
        binary = Mixture(volatile_first(first, second), mixture.manifests, options)
        pair = _chosen(binary) if kij is None else _given(binary, kij[i][j])
        pairs[i, j] = pair if binary.compounds[0] is first else swapped(pair)
    return pairs


def volatile_first(first: Compound, second: Compound) -> tuple[Compound, Compound]:
    """The one order in which a pair is ever worked out, so that the package's order cannot matter."""
    return (first, second) if (first.Tc, first.key) <= (second.Tc, second.key) else (second, first)


def _given(binary: Mixture, k: float) -> Pair:
    first, second = binary.compounds
    return Pair(
        (first.name, second.name), Interaction(k=(k, 0.0, 0.0)), "given", "the kij option", _GIVEN_UNCERTAINTY
    )


def _chosen(binary: Mixture) -> Pair:
    """The user's own record comes first, for this model or for a native one. Then comes a shipped one."""
    own = binary.manifests.overlay.get(TABLE, {})
    nearest = native_options(binary.options)
    natives = [
        replace(binary, options=replace(options, solids=binary.options.solids))
        for options in dict.fromkeys([nearest, *_NATIVE_OPTIONS])
    ]
    for source in (binary, *natives):
        if own.get(record_key(source)) and (pair := stored_pair(source)):
            return pair if source is binary else _matched(source, pair, binary)
    is_hidden = is_native(binary.options) and any(record_key(native) in own for native in natives)
    pair = None if is_hidden else stored_pair(binary)
    if solutes.is_solute(binary) and (pair or solutes.counts_above_melt(binary)):
        pair = _of_solute(binary, pair, is_hidden)
    if pair:
        return pair
    if is_native(binary.options):
        return _predicted(binary)
    return _matched(natives[0], _chosen(natives[0]), binary)


def _of_solute(binary: Mixture, of_melt: Pair | None, is_hidden: bool) -> Pair | None:
    """That of the solid's measured solubility, or else the melt's own, or that of a predicted solubility.

    None if it must be matched to a native model's.
    """
    pair = (None if is_hidden else stored_pair(binary, solutes.TABLE)) or of_melt
    if pair or not is_native(binary.options):
        return pair
    return solutes.with_predicted_solubility(binary, _predicted(binary))


def _matched(source: Mixture, pair: Pair, binary: Mixture) -> Pair:
    from propkg.pairs.transfer import matched_to  # a package of fitted pairs starts without it

    return matched_to(source, pair, binary)


def _predicted(binary: Mixture) -> Pair:
    from propkg.pairs.learned.correction import predict  # likewise

    return predict(binary)


def from_bubble_points(binary: Mixture) -> Pair:
    """The pair of a native model, fitted or predicted, before any solubility of a solid has moved it."""
    return stored_pair(binary) or _predicted(binary)
