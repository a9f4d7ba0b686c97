"""The retrained networks, and the systems that each has seen."""

from collections.abc import Iterable

from propkg.mixture import Mixture
from propkg.properties.networks.layout import Layout


def system_key(keys: Iterable[str]) -> str:
    return "+".join(sorted(keys))


def trained_network(name: str, mixture: Mixture) -> tuple[Layout, bool]:
    """The network of that name, and whether this mixture is not one of the paper's systems."""
    record = mixture.manifests.require("networks", name)
    system = system_key(compound.key for compound in mixture.compounds)
    return Layout.read(record, 4), system not in record.section("notes").texts("systems")
