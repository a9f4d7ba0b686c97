"""Which compounds are shipped, and what they are called."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from chemicals.identifiers import search_chemical

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training.compounds import reference_fluids
from propkg.calibration.training.compounds.databank import reference_numbers
from propkg.compounds.estimation import structure
from propkg.compounds.lookup import plain

_SAME_WORDS = [
    ("formate", "methanoate"),
    ("acetate", "ethanoate"),
    ("propionate", "propanoate"),
    ("butyrate", "butanoate"),
    ("valerate", "pentanoate"),
    ("caproate", "hexanoate"),
    ("enanthate", "heptanoate"),
    ("caprylate", "octanoate"),
    ("pelargonate", "nonanoate"),
    ("caprate", "decanoate"),
    ("laurate", "dodecanoate"),
    ("myristate", "tetradecanoate"),
    ("palmitate", "hexadecanoate"),
    ("stearate", "octadecanoate"),
    ("amyl", "pentyl"),
    ("isoamyl", "isopentyl"),
]


@dataclass
class Member:
    key: str
    cas: str | None
    molecule: Any
    names: list[str]
    """The name, then the aliases."""
    teaches: bool
    """Whether the estimates learn from it. A new teacher has the regressions' centres drawn anew, which moves
    every estimated constant, and with it the fits that users have stored."""


def _variants(member: Member) -> Iterator[str]:
    """Other names that follow by rule, or that PubChem gives first."""
    name = member.names[0]
    for pair in _SAME_WORDS:
        for old, new in (pair, pair[::-1]):
            yield re.sub(rf"(\b|(?<=tetra)){old}\b", new, name)
    yield name.replace("sulf", "sulph")
    if alcohol := re.fullmatch(r"(\d)-([a-z]+an)ol", name):
        yield f"{alcohol[2]}-{alcohol[1]}-ol"
        yield f"{alcohol[2]}ol" if alcohol[1] == "1" else name
    if re.fullmatch("C+", smiles := structure.identifiers(member.molecule)["smiles"]):
        yield from (f"C{len(smiles)}", f"nC{len(smiles)}")
    if member.cas and (entry := identify(member.cas)):
        yield from (text for text in (entry.common_name, entry.iupac_name) if text and len(text) < 50)


def identify(cas: str) -> Any:
    """The entry of a CAS number in the offline database of `chemicals`, or None."""
    try:
        return search_chemical(cas)
    except ValueError:
        return None


def _add_variants(members: list[Member]) -> None:
    """A variant that two compounds could claim goes to neither."""
    taken = {plain(name) for member in members for name in (*member.names, member.cas or "")}
    variants = [{plain(name): name for name in _variants(member)} for member in members]
    claims = Counter(spelling for found in variants for spelling in found)
    for member, found in zip(members, variants, strict=True):
        member.names += [name for text, name in found.items() if claims[text] == 1 and text not in taken]


def roster(tables: MeasuredTables) -> list[Member]:
    notes = tomllib.loads(Path(__file__).with_name("roster.toml").read_text(encoding="utf-8"))
    members: dict[str, Member] = {}

    def enrol(key: str | None, cas: str | None, smiles: str, *given: str, teaches: bool = True) -> None:
        molecule = structure.parse(notes["smiles"].get(cas, smiles))
        chosen = notes["names"].get(cas) or notes["names"].get(given[0])
        name = re.sub(r"\b[A-Z](?=[a-z]{3})", lambda letter: letter[0].lower(), given[0])
        names = {
            plain(text): text for text in reversed([*(chosen or [name]), *given]) if text and text != cas
        }
        ordered = list(
            dict.fromkeys(names[plain(t)] for t in [*(chosen or [name]), *given] if t and t != cas)
        )
        key = key or structure.identifiers(molecule)["inchikey"]
        members.setdefault(key, Member(key, cas, molecule, ordered, teaches))

    for row in tables.rows("compounds").fillna("").itertuples():
        enrol(row.inchikey, row.cas or notes["cas"].get(row.name), row.smiles, row.name, row.alias)
    listed = {member.cas for member in members.values()}
    for cas in [*reference_numbers(), *notes["further"]]:
        if cas not in listed and (entry := identify(cas)):
            enrol(None, cas, entry.smiles, notes["names"].get(cas, [entry.common_name])[0])
    for cas in sorted(set(reference_fluids.numbers()) - {member.cas for member in members.values()}):
        enrol(None, cas, reference_fluids.smiles(cas), notes["names"][cas][0], teaches=False)
    _add_variants(list(members.values()))
    return list(members.values())
