"""The table of equations of state. `manifests/models/eos.toml` has each one's title and source."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from propkg.compounds.compound import Compound
from propkg.eos.cubic.alpha import Attraction
from propkg.eos.cubic.families import PENG_ROBINSON, SOAVE_REDLICH_KWONG, Family
from propkg.eos.cubic.pure import soave_attraction, twu_attraction
from propkg.mixture import Mixture


@dataclass(frozen=True)
class Equation:
    family: Family
    attraction: Callable[[Family, Sequence[Compound]], Attraction]


EQUATIONS = {
    "PR-Twu": Equation(PENG_ROBINSON, twu_attraction),
    "PR": Equation(PENG_ROBINSON, soave_attraction),
    "SRK": Equation(SOAVE_REDLICH_KWONG, soave_attraction),
}


def family_of(mixture: Mixture) -> Family:
    return EQUATIONS[mixture.options.equation].family


def covolumes_of(mixture: Mixture) -> list[float]:
    """b, m3/mol."""
    return [family_of(mixture).covolume(c.Tc, c.Pc) for c in mixture.compounds]


def attraction_of(mixture: Mixture) -> Attraction:
    equation = EQUATIONS[mixture.options.equation]
    return equation.attraction(equation.family, mixture.compounds)
