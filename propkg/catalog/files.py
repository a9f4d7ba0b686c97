"""Manifest files: versioned TOML or JSON that holds tables of keyed records."""

import codecs
import json
import os
import re
import tomllib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, BinaryIO

from propkg.catalog.record import Record
from propkg.errors import BadInputError, ManifestError

FORMAT_VERSION = 3
"""Of manifests, saved packages and a simulator's state. Each adds to those before, which are still read."""
SUFFIXES = (".toml", ".json")
MAX_BYTES = 20_000_000
MAX_KEY_PARTS = 16
"""The TOML parser's memory grows with the square of a key's parts."""

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_QUOTED = r""""(?:[^"\\\n]|\\.)*+"|'[^'\n]*+'"""
_LONG_KEY = rf"(?:\.[ \t]*+(?:[\w-]++|{_QUOTED})[ \t]*+){{{MAX_KEY_PARTS}}}"
# What a word processor or a web page makes of typed signs.
_PLAIN_SIGNS = str.maketrans(
    dict.fromkeys("\xa0\u2002\u2003\u2007\u2009\u202f\u3000", " ")
    | dict.fromkeys("\u200b\u200e\u200f\ufeff\x1a", "")
    | dict.fromkeys("\u201c\u201d\u201e", '"')
    | dict.fromkeys("\u2018\u2019", "'")
    | dict.fromkeys("\u2013\u2212", "-")
    | {"\r": "\n"}
)

FilePath = str | os.PathLike[str]
Tables = dict[str, dict[str, Record]]


def unicode_encoding(start: bytes) -> str:
    """UTF-8, unless a file's first bytes show a wider encoding."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    if start.count(0) > len(start) / 4:
        return "utf-16-le" if start[1::2].count(0) > start[::2].count(0) else "utf-16-be"
    return "utf-8-sig"


def read_document(path: FilePath) -> dict[str, Any]:
    """The contents of a TOML or JSON file, in any of the Unicode encodings that editors save."""
    try:
        if os.path.getsize(path) > MAX_BYTES:
            raise ManifestError(f"{path} is over the limit of {MAX_BYTES // 10**6} MB; split it.")
        with open(path, "rb") as file:
            raw = file.read()
        text = raw.decode(unicode_encoding(raw[:4096]))
        try:
            return _parsed(text, path)
        except (tomllib.TOMLDecodeError, json.JSONDecodeError):
            return _parsed(_with_plain_signs(text), path)
    except ManifestError:
        raise
    except OSError as error:
        raise ManifestError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
    except UnicodeDecodeError:
        raise ManifestError(f"{path} is not Unicode text; save it as UTF-8.") from None
    except (ValueError, RecursionError) as error:
        raise ManifestError(
            f"{path}: {error}. Correct the syntax there: text takes quotes, and numbers a decimal point."
        ) from None


def _parsed(text: str, path: FilePath) -> dict[str, Any]:
    if str(path).lower().endswith(".json") or text.lstrip().startswith("{"):
        return json.loads(text)
    # Most files need no search, whose pattern is slow to compile.
    has_dots = any(line.count(".") >= MAX_KEY_PARTS for line in text.split("\n"))
    if has_dots and (long_key := re.search(_LONG_KEY, text)):
        line = text.count("\n", 0, long_key.start()) + 1
        raise ManifestError(
            f"{path}, line {line}: a key is over the limit of {MAX_KEY_PARTS} parts; shorten it."
        )
    return tomllib.loads(text)


def _with_plain_signs(text: str) -> str:
    """Text in quotes, and comments, stay as they are."""
    pieces = re.split(rf"({_QUOTED}|#[^\r\n]*)", text.replace("\r\n", "\n"))
    pieces[::2] = [piece.translate(_PLAIN_SIGNS) for piece in pieces[::2]]
    return "".join(pieces)


def check_version(document: object, origin: str) -> None:
    version = document.get("format_version") if isinstance(document, Mapping) else None
    if type(version) is not int or version < 1:
        raise ManifestError(f"{origin}: format_version is missing or no integer; set it to {FORMAT_VERSION}.")
    if version > FORMAT_VERSION:
        raise ManifestError(
            f"{origin}: format_version is {version}, and this propkg reads up to {FORMAT_VERSION}; "
            "upgrade propkg."
        )


def tables_in(document: Mapping[str, Any], origin: str) -> Tables:
    check_version(document, origin)
    tables: Tables = {}
    for table, records in document.items():
        if table in ("format_version", "about"):
            continue
        if not isinstance(records, Mapping) or not all(isinstance(r, Mapping) for r in records.values()):
            raise ManifestError(
                f'{origin}: {table} is not a table of records; write each as [{table}."KEY"].'
            )
        tables[table] = {key: Record(fields, origin, f'{table}."{key}"') for key, fields in records.items()}
    return tables


def read_tables(path: FilePath) -> Tables:
    return tables_in(read_document(path), str(path))


def write_manifest(
    path: FilePath, tables: Mapping[str, Mapping[str, Any]], *, overwrite: bool = False
) -> None:
    """Write tables of records, and an optional "about", as TOML or as JSON with one record a line.

    `tables` is {table: {key: fields}}. The suffix of `path` chooses the format. The file is written whole or
    not at all.

    >>> write_manifest("lab/decane.toml", {"compounds": {"decane": {"Tc_K": 618.0}}})
    >>> import propkg
    >>> propkg.Package("decane", manifests="lab").compounds[0].Tc
    618.0
    """
    if os.fspath(path).endswith(".json"):
        parts = [f'"format_version": {FORMAT_VERSION}']
        for table, records in tables.items():
            lines = (f"{json.dumps(key)}: {_compact(fields)}" for key, fields in records.items())
            parts.append(f"{json.dumps(table)}: {{\n" + ",\n".join(lines) + "\n}")
        text = "{\n" + ",\n".join(parts) + "\n}\n"
    else:
        import tomli_w

        text = tomli_w.dumps({"format_version": FORMAT_VERSION, **tables})
    write_atomically(path, text.encode(), overwrite=overwrite)


def _compact(fields: Any) -> str:
    return json.dumps(fields, allow_nan=False, separators=(",", ":"))


def write_atomically(path: FilePath, content: bytes, *, overwrite: bool = False) -> None:
    with atomic_stream(path, overwrite=overwrite) as stream:
        stream.write(content)


@contextmanager
def atomic_stream(path: FilePath, *, overwrite: bool = False) -> Iterator[BinaryIO]:
    """Leave either the whole new file or what was there before."""
    from pathlib import Path

    path = Path(path)
    if path.exists() and not path.is_file():
        raise BadInputError(f"{path} is not a plain file; choose another name.")
    if path.exists() and not overwrite:
        raise BadInputError(f"{path} exists already; choose another name, or ask to overwrite it.")
    draft = path.with_name(f".{path.name}.{os.urandom(4).hex()}.part")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as stream:
                yield stream
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise BadInputError(f"Cannot write {path}: {error.strerror}. Choose another place.") from None
