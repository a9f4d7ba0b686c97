"""The table of equations of state. `manifests/models/eos.toml` has each one's title and source."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from propkg.compounds.compound import Compound
from propkg.eos.cubic.alpha import Attraction
from propkg.eos.cubic.cubic import Cubic
from propkg.eos.cubic.families import PENG_ROBINSON, SOAVE_REDLICH_KWONG, Family
from propkg.eos.cubic.mixing.van_der_waals import VanDerWaals
from propkg.eos.cubic.pure import soave_attraction, twu_attraction
from propkg.eos.fluid import Fluid
from propkg.eos.reference.compounds import corrected
from propkg.eos.reference.corrected_cubic import CorrectedCubic
from propkg.eos.reference.excess_volume import ExcessVolume
from propkg.eos.volume_term import VolumeTerm
from propkg.mixture import Mixture


class Equation(NamedTuple):
    family: Family
    attraction: Callable[[Family, Sequence[Compound]], Attraction]
    pairs_from: str = "PR-Twu"
    """The equation whose fitted and predicted pairs this one's are matched to: itself, if it has its own."""
    is_corrected: bool = False
    """Whether it has the corrections, the translation and the pairs' terms of `eos.reference`."""

    @property
    def coexistence_exponent(self) -> float:
        """The gap between a pure fluid's saturated densities goes as Tc - T to this power."""
        return 0.35 if self.is_corrected else 0.5

    @property
    def exponent_holds_to(self) -> float:
        """T / Tc."""
        return 0.985 if self.is_corrected else 0.998


EQUATIONS = {
    "reference-cubic": Equation(PENG_ROBINSON, twu_attraction, "reference-cubic", is_corrected=True),
    "PR-Twu": Equation(PENG_ROBINSON, twu_attraction),
    "PR": Equation(PENG_ROBINSON, soave_attraction),
    "SRK": Equation(SOAVE_REDLICH_KWONG, soave_attraction),
}


def equation_of(mixture: Mixture) -> Equation:
    return EQUATIONS[mixture.options.equation]


def family_of(mixture: Mixture) -> Family:
    return equation_of(mixture).family


def covolumes_of(mixture: Mixture) -> list[float]:
    """b, m3/mol."""
    return [family_of(mixture).covolume(c.Tc, c.Pc) for c in mixture.compounds]


def attraction_of(mixture: Mixture) -> Attraction:
    equation = equation_of(mixture)
    if equation.is_corrected:
        refitted = [corrected(compound, mixture.manifests).twu for compound in mixture.compounds]
        return twu_attraction(equation.family, mixture.compounds, refitted)
    return equation.attraction(equation.family, mixture.compounds)


def fluid_on(mixture: Mixture, rule: VanDerWaals) -> Fluid:
    """The mixture's equation with this mixing rule: no translation yet, and no parameters for its pairs."""
    if mixture.options.solids:
        from propkg.eos.solid.cold_pairs import hold_cold_pairs

        hold_cold_pairs(mixture, rule)
    cubic = Cubic(family_of(mixture), rule)
    if not equation_of(mixture).is_corrected:
        return Fluid(cubic)
    covolumes = covolumes_of(mixture)
    compounds = [corrected(compound, mixture.manifests) for compound in mixture.compounds]
    return Fluid(CorrectedCubic(cubic, covolumes, compounds), ExcessVolume(covolumes))


def build_translation(mixture: Mixture) -> VolumeTerm | None:
    if not equation_of(mixture).is_corrected:
        return None
    from propkg.eos.reference.liquids import translation_of  # a flash at T and P needs none
    from propkg.eos.reference.translation import Translation

    return Translation([translation_of(compound, mixture.manifests) for compound in mixture.compounds])
