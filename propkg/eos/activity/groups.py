"""The UNIFAC parameters that a set of compounds needs, and which of them were never published."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import NamedTuple

from propkg.catalog.manifests import Manifests
from propkg.errors import PropertyNotAvailableError

TITLES = {"unifac": "UNIFAC", "dortmund": "modified UNIFAC (Dortmund)"}
Counts = Mapping[int, float] | Mapping[str, float]
"""How many of each subgroup a compound has, by the subgroup's published number."""


class GroupParameters(NamedTuple):
    """The subgroups of a main group interact alike, so each compound's area is summed by main group."""

    variant: str
    volumes: tuple[float, ...]
    """r of each compound."""
    areas: tuple[tuple[float, ...], ...]
    """The part of each compound's q that is in each main group."""
    energies: tuple[tuple[tuple[float, ...], ...], ...]
    """a, b and c of each ordered pair of main groups: ln psi = -(a + b T + c T^2) / T."""
    missing: tuple[str, ...]
    """The pairs of main groups that have no parameters."""
    source: str


def group_parameters(
    counts: Sequence[Counts], variant: str, manifests: Manifests, *, allow_missing: bool = False
) -> GroupParameters:
    """Look up the parameters of `variant`, "unifac" or "dortmund", for compounds with these subgroups.

    An unpublished interaction is an error. With `allow_missing` it is zero, and is listed in `missing`.
    """
    record = manifests.require("unifac", variant)
    subgroups, interactions = record.section("subgroups"), record.section("interactions")
    names: dict[int, str] = {}
    volumes, areas = [], []
    for compound in counts:
        if not compound:
            raise PropertyNotAvailableError(f"A compound has no {TITLES[variant]} subgroups; give them.")
        volume, area = 0.0, dict[int, float]()
        for number, count in compound.items():
            if str(number) not in subgroups:
                raise PropertyNotAvailableError(
                    f"{TITLES[variant]} has no subgroup {number!r}; give its published number."
                )
            subgroup = subgroups.section(str(number))
            main = int(subgroup.number("main"))
            names[main] = subgroup.text("main_name")
            volume += count * subgroup.number("R")
            area[main] = area.get(main, 0.0) + count * subgroup.number("Q")
        volumes.append(volume)
        areas.append(area)
    mains = sorted(names)
    missing = tuple(
        f"{names[m]} with {names[k]}"
        for m, k in combinations(mains, 2)
        if f"{m} {k}" not in interactions or f"{k} {m}" not in interactions
    )
    if missing and not allow_missing:
        raise PropertyNotAvailableError(
            f"{TITLES[variant]} has no published interaction of {', '.join(missing)}; choose another model."
        )

    def energy(key: str) -> tuple[float, ...]:
        return (*(interactions.numbers(key) if key in interactions else ()), 0.0, 0.0, 0.0)[:3]

    return GroupParameters(
        variant=variant,
        volumes=tuple(volumes),
        areas=tuple(tuple(area.get(main, 0.0) for main in mains) for area in areas),
        energies=tuple(tuple(energy(f"{m} {k}") for k in mains) for m in mains),
        missing=missing,
        source=record.text("source"),
    )
