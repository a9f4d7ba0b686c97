"""The coefficients of g, the correction to a plain cubic's volume in `cubic_volume`.

Most of a cubic equation's error is a function of its packing and reduced temperature, and of one number for
each compound: its mismatch with Tait's liquid at an anchor state. Fluids with a reference equation of state
have terms of their own on top, and so do mixtures of unlike compounds near their mean Tc.
"""

from math import tanh

from propkg.catalog.manifests import form_of
from propkg.compounds.compound import Compound
from propkg.mixture import Mixture

TERMS = 20
FORM = form_of("cubic volume")
MIXTURES = "mixtures"
"""The key of the mixtures' terms in the table "eos_volumes"."""


def shape_of(mismatch: float) -> float:
    """The part of a mismatch that known fluids reach. The rest acts as a plain translation."""
    reach = FORM.number("mismatch_reach")
    return reach * tanh(mismatch / reach)


def correction_of(compound: Compound, mismatch: float, mixture: Mixture) -> list[float]:
    general = mixture.manifests.require("eos_volumes", mixture.options.equation)
    own = mixture.manifests.record("eos_volumes", compound.key)
    columns = general.numbers("terms", TERMS), general.numbers("mismatch_terms", TERMS)
    own_terms = own.numbers("terms", TERMS) if own else (0.0,) * TERMS
    shape = shape_of(mismatch)
    terms = [base + shape * slope + extra for base, slope, extra in zip(*columns, own_terms, strict=True)]
    terms[0] += mismatch
    return terms


def mixture_terms(mixture: Mixture) -> tuple[float, ...]:
    record = mixture.manifests.record("eos_volumes", MIXTURES)
    return record.numbers("terms", TERMS) if record else (0.0,) * TERMS
