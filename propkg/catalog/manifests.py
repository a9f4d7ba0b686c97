"""The shipped manifests, under whatever the user lays over them."""

import os
import sys
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import lru_cache, wraps
from typing import TYPE_CHECKING, Any, TypeVar

from propkg.catalog import shipped
from propkg.catalog.files import FORMAT_VERSION, Tables, tables_in
from propkg.catalog.record import Record
from propkg.catalog.shipped import shipped_table as shipped_table
from propkg.errors import BadInputError, ManifestError, PropertyNotAvailableError

if TYPE_CHECKING:
    from pathlib import Path

MADE_FOR = "made_for"
"""The field in which a fitted record of any table remembers its compounds."""
FORMS = "forms"
"""The table of the constants in the models' own forms, which no overlay replaces."""

Subject = TypeVar("Subject", bound=Hashable)
Result = TypeVar("Result")


def user_folder() -> "Path":
    """The folder whose `manifests/` overlay every package, and whose `packages/` hosts list."""
    from pathlib import Path

    return Path(_user_folder())


def _user_folder() -> str:
    if chosen := os.environ.get("PROPKG_HOME"):
        return chosen
    if sys.platform == "win32":
        return os.path.join(os.environ.get("APPDATA") or os.path.expanduser("~"), "propkg")
    return os.path.join(os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config"), "propkg")


def pair_key(first: str, second: str) -> str:
    """The key of a pair of compounds. Its record's first compound is the one whose key sorts first."""
    return "+".join(sorted((first, second)))


def form_of(model: str) -> Record:
    return shipped_table(FORMS)[model]


def _nearest(word: str, choices: Iterable[str]) -> str:
    from difflib import get_close_matches

    choices = sorted(choices)
    return ", ".join(get_close_matches(word, choices) or choices)


def _check_names(table: str, records: Mapping[str, Record]) -> None:
    for record in records.values():
        if not shipped.files_of(table):
            known = {
                name.partition(".")[0] for name in os.listdir(shipped.FOLDER) if not name.startswith("_")
            }
            raise ManifestError(f"{record.origin}: there is no table {table}; use {_nearest(table, known)}.")
        if table == FORMS:
            raise ManifestError(f"{record.origin}: every fit rests on the table {FORMS}; leave it out.")
        fields = shipped.declared_fields(table)
        for name in record:
            if fields and name not in fields and name != MADE_FOR:
                raise record.mistake(name, f"no such key is known: use {_nearest(name, fields)}")


class Manifests:
    """Tables of records by key. A record of the overlay replaces the shipped one of the same key."""

    def __init__(self, overlay: Tables | None = None) -> None:
        self.overlay: Tables = overlay or {}

    @classmethod
    def load(cls, *places: str | os.PathLike[str]) -> "Manifests":
        """The user's own folder, then each folder or file given, over the shipped manifests."""
        own = os.path.join(_user_folder(), "manifests")
        manifests = cls()
        for place in (own, *places) if os.path.isdir(own) else places:
            manifests = manifests._under_place(place)
        return manifests

    def _under_place(self, place: str | os.PathLike[str]) -> "Manifests":
        from pathlib import Path

        from propkg.catalog.provenance import read_own_tables

        place, manifests = Path(place), self
        if not place.exists():
            raise BadInputError(f"There are no manifests at {place}; give an existing folder or file.")
        for path in map(Path, shipped.files_in(place)) if place.is_dir() else [place]:
            manifests = manifests._under(read_own_tables(path))
        return manifests

    def overlaid(self, tables: Mapping[str, Mapping[str, Any]], origin: str = "overlay") -> "Manifests":
        """A copy with further records on top, given as {table: {key: fields}}."""
        return self._under(tables_in({"format_version": FORMAT_VERSION, **tables}, origin))

    def _under(self, tables: Tables) -> "Manifests":
        overlay = dict(self.overlay)
        for table, records in tables.items():
            _check_names(table, records)
            overlay[table] = overlay.get(table, {}) | records
        return Manifests(overlay)

    def record(self, table: str, key: str) -> Record | None:
        """The record, or None. An empty record in the overlay hides the shipped one."""
        own = self.overlay.get(table, {}).get(key)
        return shipped.shipped_record(table, key) if own is None else own or None

    def require(self, table: str, key: str) -> Record:
        record = self.record(table, key)
        if record is None:
            raise PropertyNotAvailableError(f'The manifests have no {table}."{key}"; add that record.')
        return record

    def table(self, table: str) -> dict[str, Record]:
        merged = shipped_table(table) | self.overlay.get(table, {})
        return {key: record for key, record in merged.items() if record}


_SHIPPED_ALONE = Manifests()


@lru_cache(maxsize=1024)
def _result_of(function: Callable[[Any, Manifests], Any], subject: Hashable, manifests: Manifests) -> Any:
    return function(subject, manifests)


def remembered(function: Callable[[Subject, Manifests], Result]) -> Callable[[Subject, Manifests], Result]:
    """Keep what is worked out for a compound, since each of its pairs and kernels asks for it again."""

    @wraps(function)
    def recalled(subject: Subject, manifests: Manifests) -> Result:
        return _result_of(function, subject, manifests if manifests.overlay else _SHIPPED_ALONE)

    return recalled


def forget_shipped() -> None:
    """Read the shipped files anew, after training has rewritten some."""
    shipped.forget()
    _result_of.cache_clear()
