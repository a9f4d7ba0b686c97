"""The shipped manifests, of which a package parses only the records that it asks for."""

import json
import os
import zlib
from functools import cache
from importlib import import_module

from propkg.catalog.files import SUFFIXES, read_document, read_tables
from propkg.catalog.record import Record

FOLDER: str = import_module("propkg.manifests").__path__[0]
SHARDS = "shards"
"""The folder, within a table's, of records that are so many that they are spread over files by their keys."""
_FILE_PER_KEY = ("reference_fluids", "pair_corrections")


def files_in(folder: str | os.PathLike[str]) -> list[str]:
    """The manifests in any folder, in the order in which they overlay each other."""
    names, start = sorted(os.listdir(folder), key=os.path.normcase), os.path.join(folder, "")
    return [start + name for name in names if name.lower().endswith(SUFFIXES) and name[0] != "."]


@cache
def files_of(table: str) -> list[str]:
    """A table is one file of its name, or a folder of them. Its shards are left out."""
    place = os.path.join(FOLDER, table)
    if os.path.isdir(place):
        return files_in(place)
    return [place + suffix for suffix in SUFFIXES if os.path.exists(place + suffix)]


def shard_of(key: str) -> str:
    return f"{zlib.crc32(key.encode()) % 32:02}.json"


@cache
def shipped_table(table: str) -> dict[str, Record]:
    shards = os.path.join(FOLDER, table, SHARDS)
    paths = files_of(table) + (files_in(shards) if os.path.isdir(shards) else [])
    return {key: record for path in paths for key, record in _records_in(path, table).items()}


@cache
def shipped_record(table: str, key: str) -> Record | None:
    if table in _FILE_PER_KEY:
        path = os.path.join(FOLDER, table, f"{key}.json")
        paths = [path] if path in files_of(table) else []
    else:
        paths = [*_shard_paths(table, shard_of(key)), *reversed(files_of(table))]
    return next(filter(None, (_record_in(path, table, key) for path in paths)), None)


@cache
def declared_fields(table: str) -> tuple[str, ...]:
    """The keys that a record may have, if the table's `about` lists them."""
    about = files_of(table)[-1 if table in _FILE_PER_KEY else 0]
    return tuple(read_document(about).get("about", {}).get("fields", ()))


def forget() -> None:
    for remembering in (
        files_of,
        shipped_table,
        shipped_record,
        declared_fields,
        _shard_paths,
        _records_in,
        _lines_in,
    ):
        remembering.cache_clear()


@cache
def _shard_paths(table: str, name: str) -> list[str]:
    path = os.path.join(FOLDER, table, SHARDS, name)
    return [path] if os.path.exists(path) else []


@cache
def _records_in(path: str, table: str) -> dict[str, Record]:
    return read_tables(path)[table]


def _record_in(path: str, table: str, key: str) -> Record | None:
    if not path.endswith(".json"):
        return _records_in(path, table).get(key)
    line = _lines_in(path, table).get(json.dumps(key).encode())
    return Record(json.loads(b"{" + line.rstrip(b",\r\n")), path, f'{table}."{key}"') if line else None


@cache
def _lines_in(path: str, table: str) -> dict[bytes, bytes]:
    """Each record's JSON after its first brace, by that of its key.

    `write_manifest` gives every record a line of its own.
    """
    with open(path, "rb", buffering=1 << 16) as file:
        heading = b'"%b": {' % table.encode()
        next(line for line in file if line.rstrip() == heading)
        parts = (line.partition(b": {") for line in file)
        return {key: fields for key, _, fields in parts if fields}
