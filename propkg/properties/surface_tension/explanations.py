"""What a published model covers, and how far to trust it."""

from collections.abc import Mapping, Sequence

from propkg.compounds.compound import Compound
from propkg.errors import PropertyNotAvailableError
from propkg.mixture import Mixture
from propkg.properties.explanation import Explanation
from propkg.properties.surface_tension.traits import WATERS


def explain_published(name: str, mixture: Mixture, x: Sequence[float], in_range: bool) -> Explanation:
    """The uncertainty is the model's error on the measured mixtures with water, or on those without."""
    declared = mixture.manifests.require("models", f"surface_tension.{name}")
    errors = mixture.manifests.require("surface_tension", "uncertainties").section(name)
    aqueous = any(c.inchikey in WATERS and share > 0 for c, share in zip(mixture.compounds, x, strict=True))
    group = "trained" if in_range and "trained" in errors else "aqueous" if aqueous else "other"
    return Explanation(
        model=name,
        source=declared.text("source"),
        in_range=in_range,
        uncertainty=errors.number(group),
        valid_range=declared.text("range"),
    )


def not_covered(name: str, what: str) -> PropertyNotAvailableError:
    return PropertyNotAvailableError(
        f"The surface_tension model '{name}' does not cover {what}. The default model, butler, does."
    )


def subgroups_of(compound: Compound, name: str) -> Mapping[int, float]:
    if not compound.unifac:
        raise not_covered(name, f"{compound.name}, which has no UNIFAC subgroups (unifac= gives them)")
    return compound.unifac
