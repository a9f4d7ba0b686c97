"""Which Tait coefficients a compound gets: its fitted record, or else the prediction."""

from math import exp

from propkg.catalog.manifests import Manifests, remembered
from propkg.catalog.record import Record
from propkg.compounds.compound import Compound
from propkg.eos.tait.liquid import Liquid
from propkg.mixture import Mixture

_DENSITY_LEEWAY = 4.0
"""The factor from the compound's own curve, beyond which a record's unit must be mistaken."""


def has_own_density(compound: Compound, manifests: Manifests) -> bool:
    """Whether the user has fitted or given the liquid's density."""
    return (
        bool(manifests.overlay.get("tait", {}).get(compound.key)) or "liquid_density" not in compound.sources
    )


def _checked(liquid: Liquid, compound: Compound, record: Record) -> Liquid:
    density, usual = (
        compound.molar_mass / exp(liquid.coefficients[0]),
        compound.liquid_density(0.5 * compound.Tc),
    )
    if not 1.0 / _DENSITY_LEEWAY < density / usual < _DENSITY_LEEWAY:
        raise record.mistake(
            "a",
            f"that is a liquid of {density:.3g} kg/m3, not about {usual:.0f}; a0 is ln(V), with V in m3/mol",
        )
    return liquid


@remembered
def liquid_of(compound: Compound, manifests: Manifests) -> Liquid:
    record = manifests.record("tait", compound.key)
    # A density curve that the user gave wins over a shipped fit, though not over the user's own fit.
    is_overridden = "liquid_density" not in compound.sources
    if record and (compound.key in manifests.overlay.get("tait", {}) or not is_overridden):
        return _checked(Liquid.read(record), compound, record)
    from propkg.eos.tait.prediction import predict

    return predict(compound, manifests)


def liquids_of(mixture: Mixture) -> list[Liquid]:
    return [liquid_of(compound, mixture.manifests) for compound in mixture.compounds]
