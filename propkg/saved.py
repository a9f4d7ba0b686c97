"""The file of a saved package: its compounds, its options and all that the user's manifests add to them."""

import json
import re
from collections.abc import Hashable, Mapping
from dataclasses import asdict, replace
from math import isclose, isfinite
from pathlib import Path
from typing import Any

from propkg.calculation.offsets import on_its_reference_state
from propkg.catalog.files import FORMAT_VERSION, FilePath, check_version, read_document
from propkg.catalog.manifests import Manifests
from propkg.catalog.provenance import Provenance, warn_once
from propkg.catalog.record import Record
from propkg.compounds.compound import OWN_PREFIX, Compound
from propkg.compounds.definitions import kept_beside
from propkg.compounds.fields import checked
from propkg.compounds.ingredients import Ingredient, Part, distinct_parts
from propkg.compounds.lookup import find_compound
from propkg.eos.equations import EQUATIONS
from propkg.errors import BadInputError, ManifestError, UnknownCompoundError
from propkg.mixture import FIRST_EQUATION, Mixture, Offset
from propkg.options import build_mixture

_COMPOUND_KEY = re.compile(rf"{OWN_PREFIX}|[A-Z]{{14}}-[A-Z]{{10}}-[A-Z]")
_MODEL_SUFFIX = re.compile(rf" ({'|'.join(EQUATIONS)})/[\w-]+$")


def to_json(mixture: Mixture) -> str:
    """A shipped compound is stored by its key, and any other with all of its data."""
    compounds = [
        {"key": compound.key, "name": compound.name}
        | ({} if _is_shipped(compound) else {"data": compound.to_record()})
        for compound in mixture.compounds
    ]
    with_data = [compound for compound in mixture.compounds if not _is_shipped(compound)]
    tables = {
        table: {
            key: kept_beside(record, table, with_data)
            for key, record in records.items()
            if _concerns(key, mixture)
        }
        for table, records in mixture.manifests.overlay.items()
        if table not in ("compounds", "blends")
    }
    document = {
        "format_version": FORMAT_VERSION,
        "about": Provenance.present(mixture.options.equation)._asdict(),
        "package": {
            "compounds": compounds,
            "names": [_stored(each, mixture) for each in mixture.ingredients],
            "options": {name: value for name, value in asdict(mixture.options).items() if value},
            "manifests": {table: records for table, records in tables.items() if records},
            **_inherited_offsets(mixture),
        },
    }
    return json.dumps(document, indent=1, default=str) + "\n"


def _inherited_offsets(mixture: Mixture) -> dict[str, Any]:
    """A subset with some parts of a blend keeps that blend's zero, which its own names cannot give again."""

    def blends(each: Mixture) -> list[str]:
        return [offset.blend if offset else "" for offset in each.offsets]

    return {} if blends(on_its_reference_state(mixture)) == blends(mixture) else {"offsets": mixture.offsets}


def _with_offsets(saved: Record, mixture: Mixture) -> Mixture:
    if "offsets" not in saved:
        return mixture
    try:
        offsets = tuple(
            None if entry is None else Offset(float(entry[0]), float(entry[1]), str(entry[2]))
            for entry in saved["offsets"]
        )
    except (TypeError, ValueError, LookupError):
        offsets = ()
    is_finite = all(isfinite(offset.H + offset.S) for offset in offsets if offset)
    if not (offsets and is_finite and len(offsets) == len(mixture.offsets)):
        raise saved.mistake("offsets", "it does not fit the compounds and the reference state, so remove it")
    return replace(mixture, offsets=offsets)


def _stored(ingredient: Ingredient, mixture: Mixture) -> Any:
    """With each part's name, its place among the compounds, and its mole fraction."""
    parts = [[name, mixture.compounds.index(compound), share] for name, compound, share in ingredient.parts]
    return {"name": ingredient.name, "parts": parts}


def _as_named(saved: Record, compounds: list[Any], manifests: Manifests) -> list[Any]:
    """The compounds under their names, and in their blends."""
    if "names" not in saved:
        return compounds
    found = [find_compound(compound, manifests) for compound in compounds]
    try:
        named = [
            Ingredient(
                checked("name", entry["name"]),
                tuple(
                    Part(checked("name", name), found[place], float(x)) for name, place, x in entry["parts"]
                ),
            )
            for entry in saved["names"]
        ]
    except (TypeError, ValueError, LookupError):
        named = []
    fractions = [[part.fraction for part in each.parts] for each in named]
    is_whole = all(isclose(sum(x), 1.0) and min(x) > 0 for x in fractions)
    if not is_whole or [part.compound for part in distinct_parts(named)] != found:
        raise saved.mistake("names", "it does not fit the compounds, so remove it")
    return named


def from_file(path: FilePath) -> Mixture:
    return _from_document(read_document(path), str(path), Path(path).resolve())


def from_json(text: str) -> Mixture:
    try:
        document = json.loads(text)
    except (TypeError, ValueError, RecursionError) as error:
        raise ManifestError(
            f"The saved package is not JSON ({error}); give what Package.to_json wrote."
        ) from None
    return _from_document(document, "The saved package", hash(str(text)))


def _from_document(document: Any, origin: str, identity: Hashable) -> Mixture:
    """The user's own folder of manifests is not read, so the file gives the same results everywhere."""
    check_version(document, origin)
    if not isinstance(document.get("package"), Mapping):
        raise ManifestError(f'{origin} has no "package" entry; give a file that Package.save wrote.')
    saved = Record({"options": {}, "manifests": {}, **document["package"]}, origin, "package")
    if not isinstance(saved.get("compounds"), list):
        raise saved.mistake("compounds", "give a list")
    compounds: list[str | Compound] = []
    for number, entry in enumerate(saved["compounds"]):
        if not isinstance(entry, str | Mapping):
            raise saved.mistake("compounds", "give names, or tables with a key")
        record = Record(
            {"key": entry} if isinstance(entry, str) else entry, origin, f"package.compounds[{number}]"
        )
        key = record.text("key")
        compounds.append(Compound.from_record(key, record.section("data")) if "data" in record else key)
    manifests = Manifests().overlaid(saved.section("manifests"), origin)
    options, written = dict(saved.section("options")), _provenance(document, origin)
    try:
        compounds = _as_named(saved, compounds, manifests)
        mixture = build_mixture(compounds, manifests, options, is_settled=bool(written and written.equation))
        if written and written.equation not in ("", mixture.options.equation) and not mixture.options.eos:
            mixture = build_mixture(compounds, manifests, options | {"eos": written.equation})
    except ManifestError:
        raise
    except BadInputError as error:
        raise ManifestError(f"{origin}: {error}") from None
    if written and not written.is_current:
        warn_once(identity, _caution(origin, written, mixture))
    return _with_offsets(saved, mixture)


def _provenance(document: Mapping[str, Any], origin: str) -> Provenance | None:
    """None for a file that was written by hand: propkg writes each compound as a table with its key."""
    about = document.get("about")
    if isinstance(about, Mapping) and about.keys() >= set(Provenance._fields):
        return Provenance.read(about, origin)
    by_key = all(isinstance(entry, Mapping) for entry in document["package"]["compounds"])
    return Provenance() if document["format_version"] == 1 and by_key else None


def _caution(origin: str, written: Provenance, mixture: Mixture) -> str:
    names = " + ".join(compound.name for compound in mixture.compounds)
    equation, change = mixture.options.equation, ""
    if not written.equation and not mixture.options.eos and equation != FIRST_EQUATION:
        change = (
            f" It ran on {FIRST_EQUATION}, and now runs on the new default equation, {equation}. To stay on "
            f'{FIRST_EQUATION}, add "eos": "{FIRST_EQUATION}" to its options, or choose it under a '
            "simulator's Edit."
        )
    return f"{origin} ({names:.80}) was written {written.difference}{change} Check it, and save it again."


def _is_shipped(compound: Compound) -> bool:
    try:
        return not compound.key.startswith(OWN_PREFIX) and compound == find_compound(
            compound.key, Manifests()
        )
    except UnknownCompoundError:
        return False


def _concerns(key: str, mixture: Mixture) -> bool:
    """Whether a key names no compound from outside the package: the user's other oils stay private."""
    key = _MODEL_SUFFIX.sub("", key)
    for own in sorted((compound.key for compound in mixture.compounds), key=len, reverse=True):
        key = re.sub(rf"{re.escape(own)}(?![\w -])", "", key)
    return not _COMPOUND_KEY.search(key)
