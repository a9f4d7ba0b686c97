"""What kind of compound a prediction has before it, and how it reports its result."""

from collections.abc import Sequence

from propkg.compounds.compound import Compound
from propkg.eos.cubic.parameters import interaction_of
from propkg.eos.pair import Pair
from propkg.mixture import Mixture, Options

TABLE = "pair_groups"
GAS_TC = 440.0
"""K. A compound with a lower critical temperature boils below about room temperature."""
_HETEROATOMS = ("N", "O", "S", "P", "Si")
_HALOGENS = ("F", "Cl", "Br", "I")


def count(compound: Compound, *descriptors: str) -> float:
    counts = compound.descriptors or {}
    return sum([counts.get(name, 0) for name in descriptors])


def is_water(compound: Compound) -> bool:
    return compound.formula == "H2O"


def is_hydrocarbon(compound: Compound) -> bool:
    return bool(count(compound, "C")) and not count(compound, *_HETEROATOMS, *_HALOGENS)


def is_fluorocarbon(compound: Compound) -> bool:
    """A refrigerant, or a heavier relative: fluorine on carbon, and at most an ether's oxygen."""
    is_plain = count(compound, *_HETEROATOMS) == count(compound, "ether") and not count(
        compound, "aromatic_C"
    )
    return bool(count(compound, "C") and count(compound, "F")) and is_plain


def prediction(
    binary: Mixture, values: Sequence[float], source: str, uncertainty: float, *notes: str
) -> Pair:
    first, second = binary.compounds
    return Pair(
        (first.name, second.name), interaction_of(values), "predicted", source, uncertainty, None, notes
    )


def on_plain_cubic(binary: Mixture) -> Mixture:
    """The binary in the model that published values of k are meant for."""
    return Mixture(binary.compounds, binary.manifests, Options(eos="PR-Twu"))
