"""Regressions on molecular descriptors: group contributions per unit of size, and a smooth local term."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np

from propkg.arrays import Array
from propkg.catalog.manifests import Manifests
from propkg.compounds.estimation.structure import ATOM_VOLUMES, GROUPS

# Each descriptor, with the amount of it that counts as one group.
UNITS = {
    **dict.fromkeys([*ATOM_VOLUMES, *GROUPS], 1.0),
    **dict.fromkeys(["rings", "aromatic_rings", "small_rings", "donors"], 1.0),
    **{"H": 3.0, "F": 2.0, "C": 2.0, "aromatic_C": 3.0, "aromatic_CH": 3.0, "CH2": 2.0, "ring_CH2": 2.0},
    **{"rotatable_bonds": 3.0, "tpsa": 20.0},
}
SIZE_TERMS = 4


def size_of(descriptors: Mapping[str, float]) -> float:
    """The van der Waals volume, in methylene groups."""
    return descriptors["vdw_volume"] / 10.4


def position(descriptors: Mapping[str, float]) -> Array:
    """Where a molecule lies among the others: its size, then its groups per unit of size."""
    size = size_of(descriptors)
    shares = np.array([descriptors.get(name, 0.0) / unit for name, unit in UNITS.items()]) / size
    return np.concatenate([[0.25 * np.log(size)], shares])


def features(positions: Array, centres: Array) -> Array:
    """A row for each position: terms in size, groups, groups in a small molecule, nearness to each centre."""
    log_size, shares = 4.0 * positions[:, :1], positions[:, 1:]
    smallness = np.exp(-0.5 * log_size)
    distances = (positions**2).sum(1)[:, None] + (centres**2).sum(1) - 2.0 * positions @ centres.T
    sizes = [np.ones_like(log_size), log_size, smallness, smallness**2]
    return np.hstack([*sizes, shares, shares * 2.5 * smallness, np.exp(-distances / 0.12)])


@dataclass(frozen=True)
class Regression:
    weights: Array
    """Of the features, then of the quantities that were settled before this one."""
    sigma: float
    """Half of the error that 95 % of the left-out compounds stay within."""

    def __call__(self, row: Array, inputs: Sequence[float]) -> float:
        return float(np.concatenate([row, inputs]) @ self.weights)


@dataclass(frozen=True)
class Regressions:
    centres: Array
    by_quantity: Mapping[str, Regression]

    def row(self, descriptors: Mapping[str, float]) -> Array:
        return features(position(descriptors)[None], self.centres)[0]


@cache
def shipped_regressions() -> Regressions:
    records = Manifests().table("estimation")
    centres = np.array(records.pop("centres")["positions"])
    models = {name: Regression(np.array(r["weights"]), r.number("sigma")) for name, r in records.items()}
    return Regressions(centres, models)
