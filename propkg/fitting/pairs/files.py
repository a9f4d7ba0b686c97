"""Read the user's files of one pair."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.compounds.ingredients import Ingredient, distinct_parts
from propkg.errors import BadInputError
from propkg.fitting.kinds import BUBBLE, GAS_SHARE, HEAT, PAIR, PAIR_KINDS, SPLIT, Kind, kind_named
from propkg.sheets.layout import NOT_USED
from propkg.sheets.measurements import Found, Measurements, Source, read_measurements
from propkg.sheets.pair_rows import NEEDS, read_every_kind
from propkg.sheets.reading import Reading

Sources = Source | Sequence[Source | tuple[str, Source]]
"""One file or table, or a list of them, in which each may be (its kind, itself)."""
_QUANTITIES = {BUBBLE: "P", SPLIT: "split", HEAT: "HE", GAS_SHARE: "y"}


@dataclass(frozen=True)
class Files:
    ingredients: Sequence[Ingredient]
    rows: Mapping[Kind, Measurements]
    """P is NaN in a row that states none."""
    columns_by_kind: Mapping[Kind, Mapping[str, str]]
    skipped: Sequence[str]

    @property
    def compounds(self) -> list[Compound]:
        return [part.compound for part in distinct_parts(self.ingredients)]

    @property
    def columns(self) -> dict[str, str]:
        """What each header was read as."""
        return {name: meaning for each in self.columns_by_kind.values() for name, meaning in each.items()}


def listed_sources(kind: Kind, data: Sources) -> list[tuple[Kind, Source]]:
    entries = data if isinstance(data, list | tuple) and data else [data]
    listed = [
        (kind_named(str(entry[0])), entry[1])
        if isinstance(entry, tuple) and len(entry) == 2
        else (kind, entry)
        for entry in entries
    ]
    if kind.location and (len(listed) > 1 or listed[0][0] != kind):
        raise BadInputError(f"A fit of the {kind.label} takes one file; put all the rows in it.")
    for own, _ in listed:
        if own.location and own != kind:
            names = ", ".join(each.name for each in PAIR_KINDS)
            raise BadInputError(f"The {own.label} is fitted by itself; a pair's files are of {names}.")
    paths = [(own, Path(source).resolve()) for own, source in listed if isinstance(source, str | os.PathLike)]
    for own, path in paths:
        if paths.count((own, path)) > 1 or (own != PAIR and (PAIR, path) in paths):
            raise BadInputError(f"{path.name} is given twice; give it once.")
    return listed  # type: ignore[return-value]


def read_files(
    sources: Sequence[tuple[Kind, Source]],
    given: Sequence[Ingredient],
    manifests: Manifests,
    reading: Reading,
    source: str | None,
) -> Files:
    """`source` names the rows, in place of their file's name."""
    if given:
        _require_a_pair(given)
    is_shared = len(sources) > 1
    reading, spare = replace(reading, is_shared=is_shared), set(reading.meanings)
    rows: dict[Kind, list[Measurements]] = {kind: [] for kind in _QUANTITIES}
    columns: dict[Kind, dict[str, str]] = {kind: {} for kind in _QUANTITIES}
    skipped: list[str] = []
    names: list[str] = []
    for kind, table in sources:
        found = _read(kind, table, given, manifests, reading)
        first = next(iter(found.values()))
        given = given or first.ingredients
        _require_a_pair(given)
        if [*first.compounds] != [part.compound for part in distinct_parts(given)] or any(
            each.compounds != first.compounds for each in found.values()
        ):
            raise BadInputError(
                f"The columns of {first.data.source} differ in their compounds; give --compounds."
            )
        names.append(first.data.source)
        name = f"{names[-1]} {len(names)}" if names.count(names[-1]) > 1 else names[-1]
        name = f"{source} ({name})" if source and is_shared else source or name
        spare &= {*first.spare_meanings}
        skipped += [f"{line} of {name}" if is_shared else str(line) for line in first.skipped]
        read = {
            header for each in found.values() for header, text in each.columns.items() if text != NOT_USED
        }
        for own, each in found.items():
            P = np.where(each.without_pressure, np.nan, each.data.P)
            rows[own].append(replace(each.data, P=P, source=name))
            columns[own] |= {h: text for h, text in each.columns.items() if text != NOT_USED or h not in read}
    if spare:
        raise BadInputError(f"--column names '{min(spare)}', which none of the files has.")
    joined = {kind: Measurements.joined(parts) for kind, parts in rows.items() if parts}
    return Files(given, joined, columns, skipped)


def _read(
    kind: Kind, table: Source, given: Sequence[Ingredient], manifests: Manifests, reading: Reading
) -> dict[Kind, Found]:
    if kind == PAIR:
        found = read_every_kind(table, given, manifests, reading)
        return {own: found[quantity] for own, quantity in _QUANTITIES.items() if quantity in found}
    quantity = _QUANTITIES[kind]
    return {kind: read_measurements(table, quantity, NEEDS[quantity], given, manifests, reading)}


def _require_a_pair(given: Sequence[Ingredient]) -> None:
    if (count := len(distinct_parts(given))) == 2:
        return
    blends = [each for each in given if each.is_blend]
    if len(given) == 2 and len(blends) == 1:
        (blend,), (other,) = blends, [each.name for each in given if not each.is_blend]
        pairs = ", then ".join(f'--compounds "{part.name}" "{other}"' for part in blend.parts)
        raise BadInputError(
            f"{blend.name} is a blend, and its rows cannot tell its parts' pairs with {other} apart. "
            f"Fit each part to rows of its own, into one folder: {pairs}. A package of {blend.name} and "
            f"{other} then uses those fits; `propkg table --at bubble` gives its values at the blend's rows."
        )
    raise BadInputError(
        f"This fit is of one pair, not of {count} compound{'s' * (count > 1)}; fit each pair to its own "
        "rows, and a package of more compounds will use them all."
    )
