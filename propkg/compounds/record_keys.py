"""Check the keys of the user's records: one that names no compound or pair would be ignored in silence."""

import warnings
from collections.abc import Iterable

from propkg.catalog.files import SUFFIXES
from propkg.catalog.manifests import Manifests, pair_key, shipped_table
from propkg.catalog.record import Record
from propkg.compounds.compound import OWN_PREFIX, Compound
from propkg.compounds.lookup import find_compound, is_shipped_key, list_compounds, nearest_names
from propkg.errors import BadInputError, ManifestError, PropkgWarning

_OF_COMPOUNDS = ("tait", "lubricants", "lir0", "lir1", "lir2", "transport", "surface_tension_pure")
_OF_PAIRS = ("pairs", "tait_pairs", "surface_tension_pairs")
# How many compounds a key of each table names.
_SIZES = dict.fromkeys(_OF_COMPOUNDS, (1,)) | dict.fromkeys(_OF_PAIRS, (2,)) | {"viscosity": (1, 2)}
_LIKENESS = 0.85


def check_record_keys(manifests: Manifests, compounds: Iterable[Compound], models: Iterable[str]) -> None:
    """`models` are the texts that may follow a pair's key, such as "SRK/vdw2"."""
    present, endings = {compound.key for compound in compounds}, [f" {model}" for model in models]
    for table in manifests.overlay.keys() & _SIZES.keys():
        for key, record in manifests.overlay[table].items():
            ending = next((text for text in endings if table == "pairs" and key.endswith(text)), "")
            parts = key.removesuffix(ending).split("+")
            is_keyed = all(is_shipped_key(part) or part.startswith(OWN_PREFIX) for part in parts)
            if is_keyed and len(parts) in _SIZES[table] and parts == sorted(parts):
                _warn_of_near_misses(record, parts, present, manifests)
            elif key not in shipped_table(table):
                fix = _fix(parts, ending, _SIZES[table], manifests)
                raise ManifestError(f"{record.origin}: {record.path} would never be used; {fix}.")


def _fix(parts: list[str], ending: str, sizes: tuple[int, ...], manifests: Manifests) -> str:
    if len(parts) not in sizes:
        return "key it by " + ("two compounds' keys, joined by +" if 2 in sizes else "one compound's key")
    keys = []
    for part in parts:
        try:
            keys.append(part if part.startswith(OWN_PREFIX) else find_compound(part, manifests).key)
        except BadInputError:
            nearest = "; ".join(nearest_names(part[:100], manifests))
            fix = f"correct {part!r:.80}, which is no compound"
            return f"{fix} (the nearest are: {nearest})" if nearest else fix
    if len(keys) == 1:
        return f'change its key to "{keys[0]}"'
    fix = f'change its key to "{pair_key(*keys)}{ending}"'
    return fix if keys == sorted(keys) else f"{fix}, in which {parts[1].strip()} is compound 1"


def _warn_of_near_misses(record: Record, parts: list[str], present: set[str], manifests: Manifests) -> None:
    """An own key that no manifest defines may be that of a `Compound` made in Python, so it is no error."""
    for part in parts:
        if part.startswith(OWN_PREFIX) and part not in present and record.origin.endswith(SUFFIXES):
            from difflib import get_close_matches

            meant = get_close_matches(part, present - set(parts), n=1, cutoff=_LIKENESS)
            if meant and all(entry.key != part for entry in list_compounds("", manifests)):
                warnings.warn(
                    f'{record.origin}: {record.path} is not used, as no manifest defines "{part}". '
                    f'If it is meant for "{meant[0]}", correct its key.',
                    PropkgWarning,
                    stacklevel=5,
                )
