"""The measured mixtures, grouped by the compounds that are present."""

import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray

from propkg.arrays import Array
from propkg.calibration.measured import MeasuredTables
from propkg.catalog.manifests import Manifests, pair_key
from propkg.compounds.compound import Compound
from propkg.compounds.lookup import find_compound
from propkg.errors import PropertyNotAvailableError, PropkgWarning
from propkg.package import Package
from propkg.properties.surface_tension.prediction import rank
from propkg.properties.surface_tension.traits import WATERS, reacts, traits_of

Records = dict[str, dict[str, dict[str, Any]]]

MASS_FRACTIONS = "10.1016/j.fluid.2016.04.007"
"""Its mole fractions match other laboratories' mass fractions. Training alone reads them so."""


@dataclass(frozen=True)
class System:
    """The rows of one set of compounds, which stand in the order that predictions take them in."""

    compounds: tuple[Compound, ...]
    T: Array
    x: Array
    sigma: Array
    pure: Array
    """The measured pure values of each row; NaN where one is unknown."""
    doi: NDArray[np.str_]

    def __getitem__(self, rows: NDArray[Any]) -> "System":
        return replace(
            self, **{name: getattr(self, name)[rows] for name in ("T", "x", "sigma", "pure", "doi")}
        )

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(compound.key for compound in self.compounds)

    @property
    def pairs(self) -> list[str]:
        return [pair_key(first, second) for first, second in combinations(self.keys, 2)]

    @property
    def aqueous(self) -> bool:
        return any(key in WATERS for key in self.keys)

    @property
    def has_pure(self) -> NDArray[np.bool_]:
        return np.all(self.pure > 0, axis=1)

    @property
    def reacts(self) -> bool:
        return reacts(self.compounds)

    def without_structures(self) -> "System":
        return replace(
            self, compounds=tuple(compound.replace(descriptors=None) for compound in self.compounds)
        )

    def calculated(self, manifests: Manifests, model: str, *, with_pure: bool = False) -> Array:
        """A model's value at each row, through the public call; NaN where it has none."""
        try:
            with warnings.catch_warnings(action="ignore", category=PropkgWarning):
                package = Package(self.compounds, surface_tension=model, manifests=manifests)
                return np.asarray(package.surface_tension(self.T, self.x, self.pure if with_pure else None))
        except PropertyNotAvailableError:
            return np.full(len(self.T), np.nan)


def merged(*parts: Records) -> Records:
    tables: Records = {}
    for part in parts:
        for table, records in part.items():
            tables[table] = tables.get(table, {}) | records
    return tables


def measured_systems(tables: MeasuredTables, manifests: Manifests) -> list[System]:
    """Every unflagged row of two or three compounds."""
    rows = tables.rows("surface_tension")
    rows = rows[rows["n_present"] > 1]
    keys, x, pure = (
        rows[[column.format(k) for k in (1, 2, 3)]].to_numpy()
        for column in ("inchikey{}", "x{}", "sigma{}_N_m")
    )
    compounds = {key: find_compound(key, manifests) for key in set(keys[x > 0])}
    ranks = {key: rank(traits_of(compound, manifests)) for key, compound in compounds.items()}
    places: dict[tuple[str, ...], list[list[int]]] = defaultdict(list)
    for row, (names, present) in enumerate(zip(keys, x > 0, strict=True)):
        columns = sorted(np.flatnonzero(present).tolist(), key=lambda column: ranks[names[column]])
        places[tuple(names[columns])].append([row, *columns])
    T, sigma, doi = rows["T_K"].to_numpy(), rows["sigma_N_m"].to_numpy(), rows["doi"].to_numpy(str)
    systems = []
    for system, found in sorted(places.items()):
        where = np.array(found)
        at, cells = where[:, 0], (where[:, :1], where[:, 1:])
        fractions = x[cells] / x[cells].sum(axis=1, keepdims=True)
        members = tuple(compounds[key] for key in system)
        systems.append(System(members, T[at], fractions, sigma[at], pure[cells], doi[at]))
    return systems


def trainable(systems: Sequence[System]) -> list[System]:
    found = []
    for system in systems:
        if not system.reacts:
            misread = (system.doi == MASS_FRACTIONS)[:, None]
            moles = system.x / [compound.molar_mass for compound in system.compounds]
            found.append(
                replace(system, x=np.where(misread, moles / moles.sum(axis=1, keepdims=True), system.x))
            )
    return found


def system_folds(systems: Sequence[System], count: int, seed: int) -> Iterator[tuple[list[int], list[int]]]:
    """The indices to train on and to test. A left-out binary takes the ternaries that hold it along."""
    fold_of = np.random.default_rng(seed).permutation(len(systems)) % count
    for fold in range(count):
        tested = np.flatnonzero(fold_of == fold).tolist()
        hidden = {systems[k].pairs[0] for k in tested if len(systems[k].compounds) == 2}
        yield [k for k, s in enumerate(systems) if fold_of[k] != fold and hidden.isdisjoint(s.pairs)], tested
