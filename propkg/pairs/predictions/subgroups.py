"""The UNIFAC tables that pairs are predicted from, and a compound's subgroups in them."""

from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.eos.activity.groups import Counts, GroupParameters, group_parameters
from propkg.errors import PropertyNotAvailableError
from propkg.mixture import Mixture
from propkg.pairs.predictions.kinds import TABLE, count

# Dortmund subgroups by number, and the descriptors that each stands in for.
_LIKENESSES = {
    1: ("CH3",),
    2: ("CH2",),
    3: ("CH",),
    4: ("quaternary_C", "Si"),
    6: ("alkene", "alkyne"),
    9: ("aromatic_C",),
    14: ("alcohol", "phenol", "amide_NH"),
    19: ("ketone", "aldehyde", "amide", "sulfoxide", "sulfone", "phosphate", "nitro"),
    22: ("ester", "carbonate", "anhydride", "anhydride"),
    26: ("ether", "aromatic_O_S"),
    30: ("primary_amine", "secondary_amine", "tertiary_amine", "aromatic_N"),
    41: ("nitrile",),
    42: ("acid",),
    46: ("Cl", "Br", "I"),
    78: ("ring_CH2", "ring_CH"),
}


def likeness(compound: Compound) -> dict[int, float]:
    """The compound's Dortmund subgroups, or else the common ones that are most like its own groups."""
    if compound.dortmund:
        return dict(compound.dortmund)
    counts = {number: count(compound, *names) for number, names in _LIKENESSES.items()}
    return {number: amount for number, amount in counts.items() if amount > 0 and count(compound, "C")}


def _from_own_table(name: str, variant: str, counts: list[Counts], manifests: Manifests) -> GroupParameters:
    table = Manifests({"unifac": {variant: manifests.require(TABLE, name)}})
    return group_parameters(counts, variant, table, allow_missing=True)


def dortmund(counts: list[Counts], manifests: Manifests) -> GroupParameters | None:
    """The published parameters if there are all of them, or else those of the completed table."""
    try:
        published = group_parameters(counts, "dortmund", manifests, allow_missing=True)
    except PropertyNotAvailableError:
        return None
    found = completed(counts, manifests) if published.missing else published
    return None if found is None else found._replace(source=f"modified UNIFAC (Dortmund): {found.source}")


def completed(counts: list[Counts], manifests: Manifests) -> GroupParameters | None:
    """The completed table's own parameters, which were all fitted anew."""
    try:
        found = _from_own_table("completed", "dortmund", counts, manifests)
    except PropertyNotAvailableError:
        return None
    return None if found.missing else found


def psrk(binary: Mixture) -> GroupParameters | None:
    """The original UNIFAC with PSRK's groups for gases, if it covers the pair."""
    molecules = binary.manifests.require(TABLE, "psrk")["molecules"]
    counts: list[Counts] = [molecules.get(c.cas) or c.unifac or {} for c in binary.compounds]
    try:
        found = _from_own_table("psrk", "unifac", counts, binary.manifests)
    except PropertyNotAvailableError:
        return None
    return None if found.missing else found
