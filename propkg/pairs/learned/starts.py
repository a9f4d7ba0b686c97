"""Which processes correct a pair, and the prediction that each starts from."""

from collections.abc import Callable
from typing import NamedTuple

from propkg.eos.cubic.parameters import flattened, with_k
from propkg.eos.equations import equation_of
from propkg.eos.pair import Pair
from propkg.mixture import Mixture
from propkg.pairs.carbon_dioxide import KEY
from propkg.pairs.constants import constants_of
from propkg.pairs.learned.profile import Profile
from propkg.pairs.predictions.kinds import GAS_TC, is_water


class Start(NamedTuple):
    method: int
    """The place of the published method that gave it."""
    profile: Profile


def _published(binary: Mixture, method: int, pair: Pair) -> Start:
    return Start(method, Profile(binary, flattened(pair.interaction)))


def _constant(binary: Mixture, method: int, pair: Pair) -> Start:
    return Start(0, Profile(binary, with_k(constants_of(binary, "constant k").number("k"))))


# The gases' published methods err by jumps from one group to the next. The error of a constant k is larger,
# but smooth, and the mean of both opinions is better than either.
STARTS: dict[str, Callable[[Mixture, int, Pair], Start]] = {
    "liquids": _published,
    "gases": _published,
    "gases-from-constant-k": _constant,
}


def processes_of(binary: Mixture) -> tuple[str, ...]:
    """None for CO2, which has a process of its own, or for a gas in water, whose Henry constant is known."""
    compounds = binary.compounds
    if not equation_of(binary).is_corrected or any(c.key == KEY or not c.descriptors for c in compounds):
        return ()
    if compounds[0].Tc >= GAS_TC:
        return ("liquids",)
    return () if any(map(is_water, compounds)) else ("gases", "gases-from-constant-k")
