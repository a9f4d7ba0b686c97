"""What the prediction of pair parameters knows about a compound."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.kernels.maths import GAS_CONSTANT

WATERS = ("XLYOFNOQVPJJNP-UHFFFAOYSA-N", "XLYOFNOQVPJJNP-ZSJDYOACSA-N")
"""The InChIKeys of water and heavy water."""


def reference_temperature(compound: Compound) -> float:
    """298.15 K, or less for a compound that is no ordinary liquid there."""
    return min(298.15, 0.7 * min(compound.Tc, compound.surface_tension.Tc, compound.vapor_pressure.Tc))


def amine_groups(compound: Compound) -> float:
    """How many basic nitrogens it has; those on an aromatic ring are too weak to count."""
    counts = compound.descriptors or {}
    amines = sum(counts.get(f"{kind}_amine", 0.0) for kind in ("primary", "secondary", "tertiary"))
    return max(amines - counts.get("aromatic_amine", 0.0), 0.0)


def reacts(compounds: Sequence[Compound]) -> bool:
    """Whether CO2 meets an amine, which binds it as ions."""
    return any(map(amine_groups, compounds)) and any(compound.formula == "CO2" for compound in compounds)


@dataclass(frozen=True)
class Traits:
    """Those of the liquid at its reference temperature."""

    key: str
    is_water: bool
    Tc: float
    omega: float
    tension: float
    """N/m."""
    volume: float
    """m3/mol."""
    cohesion: float
    """The solubility parameter, MPa^(1/2)."""
    descriptors: Mapping[str, float] | None
    log_partition: float | None
    """log10 of the partition coefficient between octanol and water."""

    def count(self, *names: str) -> float:
        return sum((self.descriptors or {}).get(name, 0.0) for name in names)

    def share(self, *names: str) -> float:
        """Per atom other than hydrogen."""
        return self.count(*names) / max(self.count("heavy_atoms"), 1.0)


def traits_of(compound: Compound, manifests: Manifests) -> Traits:
    T = reference_temperature(compound)
    volume = compound.molar_mass / compound.liquid_density(T)
    # Clausius-Clapeyron; the floor is for oils whose vapour pressure underflows.
    low, high = (max(compound.vapor_pressure(T + step), 1e-300) for step in (-0.5, 0.5))
    energy = GAS_CONSTANT * T * max(T * math.log(high / low) - 1, 1.0)
    return Traits(
        key=compound.key,
        is_water=compound.inchikey in WATERS or compound.formula == "H2O",
        Tc=compound.Tc,
        omega=compound.omega,
        tension=compound.surface_tension(T),
        volume=volume,
        cohesion=math.sqrt(energy / volume / 1e6),
        descriptors=compound.descriptors,
        log_partition=_log_partition(compound, manifests) if compound.descriptors else None,
    )


def _log_partition(compound: Compound, manifests: Manifests) -> float:
    record = manifests.require("surface_tension", "partition")
    measured, increments = record.section("measured"), record.section("increments")
    if compound.inchikey is not None and compound.inchikey in measured:
        return measured.number(compound.inchikey)
    counts = {"constant": 1.0, **compound.require("descriptors")}
    return sum(count * increments.number(name) for name, count in counts.items() if name in increments)
