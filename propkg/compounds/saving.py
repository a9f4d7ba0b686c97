"""Write a compound as a manifest that people can read and edit."""

import json
import os
import re
from pathlib import Path
from typing import Any
from zlib import crc32

from propkg.catalog.files import FORMAT_VERSION, write_atomically
from propkg.compounds.compound import Compound

_LONGEST_STEM = 48


def file_stem(name: str) -> str:
    """A file name that every system accepts."""
    name = name.casefold().replace("(+)", "plus").replace("(-)", "minus")
    stem = re.sub(r"[^a-z0-9]+", "-", name).strip("-")
    if (
        not 0 < len(stem) <= _LONGEST_STEM
        or not name.isascii()
        or re.fullmatch(r"con|prn|aux|nul|(com|lpt)\d", stem)
    ):
        stem = f"{stem[: _LONGEST_STEM - 9].strip('-') or 'compound'}-{crc32(name.encode()):08x}"
    return stem


def _toml(value: Any) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {_toml(item)}" for key, item in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_]+", key) else _toml(key)


def manifest_text(key: str, compound: Compound) -> str:
    """TOML with one datum a line, which a general writer would spread over several screens."""
    record = compound.to_record()
    sources = record.pop("sources", {})
    lines = [f"format_version = {FORMAT_VERSION}", "", f"[compounds.{_toml(key)}]"]
    lines += [f"{name} = {_toml(value)}" for name, value in record.items()]
    if sources:
        lines += ["", f"[compounds.{_toml(key)}.sources]"]
        lines += [f"{_key(name)} = {_toml(source)}" for name, source in sources.items()]
    return "\n".join(lines) + "\n"


def save_compound(compound: Compound, folder: str | os.PathLike[str], *, overwrite: bool = False) -> Path:
    """Write it into a folder of manifests, whole or not at all, and return the file.

    >>> gas = Compound("my gas", Tc=350.0, Pc=4e6, omega=0.25, molar_mass=0.08)
    >>> save_compound(gas, "lab").name
    'my-gas.toml'
    """
    path = Path(folder) / f"{file_stem(compound.name)}.toml"
    write_atomically(path, manifest_text(compound.key, compound).encode(), overwrite=overwrite)
    return path
