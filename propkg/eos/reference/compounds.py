"""Each compound's numbers in the reference cubic: its own, or those of a typical fluid."""

from typing import NamedTuple

from propkg.arrays import Array
from propkg.catalog.manifests import Manifests, remembered
from propkg.catalog.record import Record
from propkg.compounds.compound import Compound
from propkg.eos.reference.spline import COLDNESS, FREE_PER_ROW, polynomials

TABLE = "reference_fluids"
TYPICAL = "typical"
"""The key of the correction for compounds without a reference equation."""
ROTATION_TEMPERATURES = (90.0, 140.0)
"""K. Further Einstein terms of the ideal gas, for the hydrogens, whose rotation sets in far below 200 K."""


class Corrected(NamedTuple):
    polynomials: Array
    """The pieces of D, as `spline.polynomials` lays them out."""
    critical_packing: float
    twu: tuple[float, ...]
    """L, M and N, where the compound's own would leave too much to D; or else nothing."""


def cubic_constants(compound: Compound) -> list[float]:
    """What a compound's correction is fitted on top of."""
    return [compound.Tc, compound.Pc, *(compound.twu or ())]


def reference_record(compound: Compound, manifests: Manifests) -> Record | None:
    """None without a reference equation, and where the user has changed the compound's constants."""
    record = manifests.record(TABLE, compound.key)
    return record if record and list(record.numbers("cubic_constants")) == cubic_constants(compound) else None


@remembered
def corrected(compound: Compound, manifests: Manifests) -> Corrected:
    key = compound.key if reference_record(compound, manifests) else TYPICAL
    record = manifests.require(TABLE, key)
    twu = record.numbers("twu", 3) if "twu" in record else ()
    return Corrected(_polynomials(key, manifests), record.number("critical_packing"), twu)


@remembered
def _polynomials(key: str, manifests: Manifests) -> Array:
    return polynomials(manifests.require(TABLE, key).numbers("correction", COLDNESS.size * FREE_PER_ROW))
