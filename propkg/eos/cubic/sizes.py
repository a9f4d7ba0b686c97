"""UNIQUAC's relative volume and area of each compound."""

from propkg.eos.activity.groups import group_parameters
from propkg.eos.cubic.families import PENG_ROBINSON
from propkg.mixture import Mixture

# Bondi's volume is about 0.63 of Peng-Robinson's covolume, and his unit volume is 15.17 cm3/mol.
_SEGMENTS_PER_COVOLUME = 0.63 / 15.17e-6


def uniquac_sizes(mixture: Mixture) -> tuple[list[float], list[float]]:
    """r and q, as sums over the UNIFAC subgroups, or else those of a chain of the compound's covolume."""
    volumes, areas = [], []
    for compound in mixture.compounds:
        if compound.unifac:
            groups = group_parameters([compound.unifac], "unifac", mixture.manifests, allow_missing=True)
            r, q = groups.volumes[0], sum(groups.areas[0])
        else:
            r = _SEGMENTS_PER_COVOLUME * PENG_ROBINSON.covolume(compound.Tc, compound.Pc)
            q = 0.8 * r + 0.2  # the lattice relation (z / 2) (r - q) = r - 1, with z = 10
        volumes.append(r)
        areas.append(q)
    return volumes, areas
