"""Find a compound by name, alias, CAS number or InChIKey: in the user's manifests, then the shipped ones."""

import json
import os
import re
from collections import Counter
from functools import cache, lru_cache
from typing import Any, NamedTuple

from propkg.catalog.files import read_document, read_tables
from propkg.catalog.manifests import Manifests, shipped_table
from propkg.catalog.record import Record
from propkg.catalog.shipped import FOLDER
from propkg.compounds.compound import OWN_PREFIX, Compound, own_key, read_data
from propkg.compounds.fields import ESTIMATE, Counts
from propkg.errors import BadInputError, ManifestError, UnknownCompoundError

MAX_NAME_LENGTH = 500
_INDEX = os.path.join(FOLDER, "compound_index.json")
_INCHIKEY = re.compile(r"[A-Z]{14}-[A-Z]{10}-[A-Z]")
_GREEK = dict(
    zip("\u03b1\u03b2\u03b3\u03b4\u03b5", ("alpha", "beta", "gamma", "delta", "epsilon"), strict=True)
)
# Other ways to write a name, each with the way that the index has.
_REWRITES = (
    (r"^(?:inchikey ?=|cas[ :]) ?", ""),
    (r"^(?:hc?f[co]|cfc|hc|freon)[ -]?(?=\d)", "r"),
    (r"^(.+)ic acid,? (.+) ester$", r"\2 \1ate"),
    (r"\bi-(?=[a-z])", "iso"),
    (r"\bt-(?=but|amyl)", "tert-"),
    (r"^a-(?=[a-z])", "alpha-"),
    (r"^b-(?=[a-z])", "beta-"),
    (r"^g-(?=[a-z])", "gamma-"),
    (r"sulph", "sulf"),
    (r"\btetrakis", "tetra"),
    (r"\btetra[ -](\d.+)$", r"tetra(\1)"),
)


class Entry(NamedTuple):
    """A line of the list of compounds."""

    key: str
    name: str
    aliases: tuple[str, ...]
    cas: str | None
    formula: str | None

    @property
    def names(self) -> list[str]:
        """All that it can be found by."""
        return [name for name in (self.name, *self.aliases, self.cas, self.key) if name]


def _words(name: str) -> list[str]:
    if not name.isascii():
        from unicodedata import normalize

        name = normalize("NFKC", name).translate(dict.fromkeys([*range(0x2010, 0x2016), 0x2212], "-"))
    return name.casefold().split()


def plain(name: str) -> str:
    """A name without what people write in different ways: case, spaces and hyphens."""
    return "".join(_words(name)).replace("-", "").replace("_", "")


@cache
def _index() -> dict[str, dict[str, Any]]:
    return read_document(_INDEX)["compound_index"]


def _shipped_entries() -> list[Entry]:
    return [
        Entry(key, line["name"], tuple(line.get("aliases", ())), line.get("cas"), line.get("formula"))
        for key, line in _index().items()
    ]


@cache
def _index_text() -> bytes:
    with open(_INDEX, "rb") as file:
        return file.read()


@lru_cache(maxsize=4096)
def _line_with(text: str) -> dict[str, dict[str, Any]]:
    """The index's record that holds a text. It has one to a line, so a package parses none but its own."""
    index = _index_text()
    place = index.find(text.encode())
    if place < 0:
        return {}
    line = index[index.rfind(b"\n", 0, place) + 1 : index.find(b"\n", place)]
    return json.loads(b"{%b}" % line.rstrip(b",\r"))


def _line_of(key: str) -> dict[str, Any] | None:
    return _line_with(f'"{key}": {{').get(key) if _INCHIKEY.fullmatch(key) else None


def _key_spelled(spelling: str) -> str | None:
    key = f"{spelling[:14]}-{spelling[14:24]}-{spelling[24:]}".upper()
    if _line_of(key):
        return key
    return None if "|" in spelling else next(iter(_line_with(f"|{json.dumps(spelling)[1:-1]}|")), None)


def _spellings(name: str) -> tuple[str, ...]:
    """The name, and the same without the n- of a straight chain."""
    return plain(name), plain(" ".join(word.removeprefix("n-") for word in _words(name)))


def _rewritten(name: str) -> str:
    name = " ".join(_words(name)).translate(str.maketrans(_GREEK))
    for pattern, replacement in _REWRITES:
        name = re.sub(pattern, replacement, name)
    alkane = re.fullmatch(r"(n-?)?c(\d{1,3})h(\d{1,3})", name)
    if alkane and int(alkane[3]) == 2 * int(alkane[2]) + 2:
        formulas = Counter(line.get("formula") for line in _index().values())
        if alkane[1] or formulas[f"C{alkane[2]}H{alkane[3]}"] == 1:
            return f"c{alkane[2]}"
    return name


def _shipped_key(name: str) -> str | None:
    def find(text: str) -> str | None:
        return next(filter(None, map(_key_spelled, _spellings(text))), None)

    return find(name) or find(_rewritten(name))


def is_shipped_key(key: str) -> bool:
    return _line_of(key) is not None


@cache
def shipped_compound(key: str) -> Compound:
    path = os.path.join(FOLDER, "compounds", f"{(_line_of(key) or _index()[key])['file']}.toml")
    compound = Compound.from_record(key, read_tables(path)["compounds"][key])
    vars(compound)["sources"] = Counts({**dict.fromkeys(compound.estimated, ESTIMATE), **compound.sources})
    return compound


def _overlaid(manifests: Manifests | None) -> dict[str, Compound]:
    """The user's compounds by key. A record that is keyed by a shipped name changes single data of it."""
    compounds: dict[str, Compound] = {}
    for label, record in (manifests.overlay.get("compounds", {}) if manifests else {}).items():
        key = None if label.startswith(OWN_PREFIX) else _shipped_key(label)
        if key is None:
            name = label.removeprefix(OWN_PREFIX)
            compound = Compound.from_record(own_key(name), record)
            compounds[compound.key] = compound if "name" in record else compound.replace(name=name)
            continue
        data = read_data(record)
        try:
            compounds[key] = (compounds.get(key) or shipped_compound(key)).replace(**data)
        except BadInputError as error:
            raise ManifestError(f"{record.origin}: {error}") from None
    return compounds


def _entry(compound: Compound) -> Entry:
    return Entry(compound.key, compound.name, compound.aliases, compound.cas, compound.formula)


def known_compound(name: str, manifests: Manifests | None = None) -> Compound | None:
    if not isinstance(name, str) or not name.strip() or len(name) > MAX_NAME_LENGTH:
        raise BadInputError(f"{name!r:.60} is no compound; give a name, a CAS number or a Compound.")
    own = _overlaid(manifests)
    for compound in reversed(own.values()):
        if plain(name) in map(plain, _entry(compound).names):
            return compound
    if key := _shipped_key(name):
        return own.get(key) or shipped_compound(key)
    return None


def _blend_names(manifests: Manifests | None) -> dict[str, Record]:
    return {
        name: record
        for label, record in (manifests or Manifests()).table("blends").items()
        for name in (label, *(record.texts("aliases") if "aliases" in record else ()))
    }


def find_blend(name: str, manifests: Manifests | None = None) -> Record | None:
    """The record of a named blend. The user's own come last in the table, and win."""
    records = {plain(text): record for text, record in _blend_names(manifests).items()}
    return records.get(plain(name)) or records.get(plain(_rewritten(name)))


def find_compound(name: str | Compound, manifests: Manifests | None = None) -> Compound:
    """The compound of a name, alias, CAS number or InChIKey, in any case. A `Compound` is returned as it is.

    The user's own compounds are found only with `manifests`, such as `Manifests.load()`.

    >>> find_compound("R744").name
    'carbon dioxide'
    """
    if isinstance(name, Compound):
        return name
    if compound := known_compound(name, manifests):
        return compound
    if blend := find_blend(name, manifests):
        parts = ", ".join(blend.get("by_mass") or blend.get("by_mole") or ())
        raise UnknownCompoundError(
            f"{name!r} is a blend, and one compound is needed here; give one of its parts: {parts}."
        )
    for record in shipped_table("not_compounds").values():
        if plain(name) in map(plain, record.texts("names")):
            raise UnknownCompoundError(f"No compound is called {name!r}: it {record.text('advice')}")
    nearest = nearest_names(name, manifests)
    advice = f"The nearest are: {'; '.join(nearest)}." if nearest else "`propkg compounds` lists them."
    raise UnknownCompoundError(
        f"No compound is called {name!r}. {advice} `propkg compounds add` defines a new one."
    )


def list_compounds(text: str = "", manifests: Manifests | None = None) -> list[Entry]:
    """The compounds with `text` in a name or as their formula, exact matches first; all, if it is empty.

    >>> list_compounds("CO2")[0].cas
    '124-38-9'
    """
    entries = {entry.key: entry for entry in _shipped_entries()}
    entries |= {key: _entry(compound) for key, compound in _overlaid(manifests).items()}
    wanted = _spellings(text)[-1]

    def is_exact(entry: Entry) -> bool:
        return bool(wanted) and wanted in map(plain, (*entry.names, entry.formula or ""))

    def contains(entry: Entry) -> bool:
        return any(wanted in plain(name) for name in (entry.name, *entry.aliases))

    found = [entry for entry in entries.values() if is_exact(entry) or contains(entry)]
    return sorted(found, key=lambda entry: (not is_exact(entry), entry.name.casefold()))


def nearest_names(name: str, manifests: Manifests | None = None) -> list[str]:
    from difflib import get_close_matches

    entries = list_compounds("", manifests)
    names = {plain(text): text for entry in entries for text in (*entry.aliases, entry.name)}
    names |= {plain(text): text for text in _blend_names(manifests)}
    isomers = [entry.name for entry in entries if plain(entry.formula or "") == plain(name)]
    return isomers[:8] or [names[match] for match in get_close_matches(plain(name), names, n=4)]
