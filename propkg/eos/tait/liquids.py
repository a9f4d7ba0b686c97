"""Which Tait coefficients a compound gets: its fitted record, or else the prediction."""

from propkg.catalog.manifests import Manifests, remembered
from propkg.compounds.compound import Compound
from propkg.eos.tait.liquid import Liquid
from propkg.eos.tait.prediction import predict
from propkg.mixture import Mixture


def has_own_density(compound: Compound, manifests: Manifests) -> bool:
    """Whether the user has fitted or given the liquid's density."""
    return (
        bool(manifests.overlay.get("tait", {}).get(compound.key)) or "liquid_density" not in compound.sources
    )


@remembered
def liquid_of(compound: Compound, manifests: Manifests) -> Liquid:
    record = manifests.record("tait", compound.key)
    # A density curve that the user gave wins over a shipped fit, though not over the user's own fit.
    is_overridden = "liquid_density" not in compound.sources
    if record and (compound.key in manifests.overlay.get("tait", {}) or not is_overridden):
        return Liquid.read(record)
    return predict(compound, manifests)


def liquids_of(mixture: Mixture) -> list[Liquid]:
    return [liquid_of(compound, mixture.manifests) for compound in mixture.compounds]
