"""The shipped manifests, under whatever the user lays over them."""

import os
import sys
import zlib
from collections.abc import Callable, Hashable, Iterable, Mapping
from functools import cache, lru_cache, wraps
from importlib import import_module
from pathlib import Path
from typing import Any, TypeVar

from propkg.catalog.files import FORMAT_VERSION, SUFFIXES, Tables, read_document, read_tables, tables_in
from propkg.catalog.provenance import read_own_tables
from propkg.catalog.record import Record
from propkg.errors import BadInputError, ManifestError, PropertyNotAvailableError

SHIPPED = Path(import_module("propkg.manifests").__path__[0])
MADE_FOR = "made_for"
"""The field in which a fitted record of any table remembers its compounds."""
_FILE_PER_KEY = ("reference_fluids", "pair_corrections")
FORMS = "forms"
"""The table of the constants in the models' own forms, which no overlay replaces."""
SHARDS = "shards"
"""The folder, within a table's, of records that are so many that they are spread over files by their keys."""

Subject = TypeVar("Subject", bound=Hashable)
Result = TypeVar("Result")


def user_folder() -> Path:
    """The folder whose `manifests/` overlay every package, and whose `packages/` hosts list."""
    if chosen := os.environ.get("PROPKG_HOME"):
        return Path(chosen)
    if sys.platform == "win32":
        return Path(os.environ.get("APPDATA") or os.path.expanduser("~"), "propkg")
    return Path(os.environ.get("XDG_CONFIG_HOME") or os.path.expanduser("~/.config"), "propkg")


def pair_key(first: str, second: str) -> str:
    """The key of a pair of compounds. Its record's first compound is the one whose key sorts first."""
    return "+".join(sorted((first, second)))


def _files_in(folder: Path) -> list[Path]:
    files = folder.iterdir()
    return sorted(path for path in files if path.suffix.lower() in SUFFIXES and path.name[0] != ".")


def _shipped_files(table: str) -> list[Path]:
    """A shipped table is one file of its name, or a folder of them."""
    if (SHIPPED / table).is_dir():
        return _files_in(SHIPPED / table)
    return [path for suffix in SUFFIXES if (path := SHIPPED / (table + suffix)).exists()]


def shard_of(key: str) -> str:
    return f"{zlib.crc32(key.encode()) % 32:02}.json"


@cache
def _unsharded(table: str) -> dict[str, Record]:
    records: dict[str, Record] = {}
    for path in _shipped_files(table):
        records |= read_tables(path)[table]
    return records


@cache
def _shard(table: str, name: str) -> dict[str, Record]:
    path = SHIPPED / table / SHARDS / name
    return read_tables(path)[table] if path.exists() else {}


@cache
def shipped_table(table: str) -> dict[str, Record]:
    records = dict(_unsharded(table))
    for path in sorted((SHIPPED / table / SHARDS).glob("*.json")):
        records |= _shard(table, path.name)
    return records


@cache
def _shipped_record(table: str, key: str) -> Record | None:
    """A large table has a file for each key, or shards, so that only what is asked for is read."""
    if table not in _FILE_PER_KEY:
        return _shard(table, shard_of(key)).get(key) or _unsharded(table).get(key)
    path = SHIPPED / table / f"{key}.json"
    return read_tables(path)[table][key] if key in _shipped_keys(table) else None


def form_of(model: str) -> Record:
    return _unsharded(FORMS)[model]


@cache
def _shipped_keys(table: str) -> frozenset[str]:
    return frozenset(path.stem for path in _shipped_files(table))


@cache
def _declared_fields(table: str) -> tuple[str, ...]:
    """The keys that a record may have, if the table's `about` lists them."""
    about = _shipped_files(table)[-1 if table in _FILE_PER_KEY else 0]
    return tuple(read_document(about).get("about", {}).get("fields", ()))


def _nearest(word: str, choices: Iterable[str]) -> str:
    from difflib import get_close_matches

    choices = sorted(choices)
    return ", ".join(get_close_matches(word, choices) or choices)


def _check_names(table: str, records: Mapping[str, Record]) -> None:
    for record in records.values():
        if not _shipped_files(table):
            known = {path.stem for path in SHIPPED.iterdir() if not path.name.startswith("_")}
            raise ManifestError(f"{record.origin}: there is no table {table}; use {_nearest(table, known)}.")
        if table == FORMS:
            raise ManifestError(f"{record.origin}: every fit rests on the table {FORMS}; leave it out.")
        fields = _declared_fields(table)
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
        own = user_folder() / "manifests"
        manifests = cls()
        for place in map(Path, (own, *places) if own.is_dir() else places):
            if not place.exists():
                raise BadInputError(f"There are no manifests at {place}; give an existing folder or file.")
            for path in _files_in(place) if place.is_dir() else [place]:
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
        return _shipped_record(table, key) if own is None else own or None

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
    tables = _unsharded, _shard, shipped_table
    for remembering in (*tables, _shipped_record, _shipped_keys, _declared_fields, _result_of):
        remembering.cache_clear()
