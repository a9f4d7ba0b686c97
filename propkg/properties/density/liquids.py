"""Which Tait coefficients a compound gets: its fitted record, or else the prediction."""

from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.mixture import Mixture
from propkg.properties.density.liquid import Liquid


def liquid_of(compound: Compound, manifests: Manifests) -> Liquid:
    record = manifests.record("tait", compound.key)
    # A density curve that the user gave wins over a shipped fit, though not over the user's own fit.
    is_overridden = "liquid_density" not in compound.sources
    if record and (compound.key in manifests.overlay.get("tait", {}) or not is_overridden):
        return Liquid.read(record)
    from propkg.properties.density.prediction import (
        predict,  # it needs numpy, which a fitted compound can do without
    )

    return predict(compound, manifests)


def liquids_of(mixture: Mixture) -> list[Liquid]:
    return [liquid_of(compound, mixture.manifests) for compound in mixture.compounds]
