"""What a package is asked to be made of: compounds and named blends, each under the name that was typed."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from propkg.catalog.manifests import Manifests
from propkg.catalog.record import Record
from propkg.compounds.compound import Compound
from propkg.compounds.lookup import find_blend, find_compound, known_compound
from propkg.errors import BadInputError, UnknownCompoundError

_NUMBER_OR_KEY = r"(?i)(cas[ :]*)?\d+-\d\d-\d|(inchikey ?= ?)?[a-z]{14}-[a-z]{10}-[a-z]|own:.*"
_BASES = ("by_mass", "by_mole")


class Part(NamedTuple):
    name: str
    compound: Compound
    fraction: float
    """By mole."""


class Ingredient(NamedTuple):
    """One of the names given: a compound is its own only part."""

    name: str
    parts: tuple[Part, ...]

    @classmethod
    def of(cls, compound: Compound, name: str = "") -> "Ingredient":
        name = name or compound.name
        return cls(name, (Part(name, compound, 1.0),))

    def with_compounds(self, compounds: Iterable[Compound]) -> "Ingredient":
        """The same, of these compounds' data."""
        by_key = {compound.key: compound for compound in compounds}
        return self._replace(parts=tuple(p._replace(compound=by_key[p.compound.key]) for p in self.parts))

    @property
    def is_blend(self) -> bool:
        return len(self.parts) > 1

    @property
    def molar_mass(self) -> float:
        return sum(part.fraction * part.compound.molar_mass for part in self.parts)


def find_ingredient(given: Any, manifests: Manifests | None = None) -> Ingredient:
    """A compound goes before a blend, so the user's own "R410A" keeps its meaning."""
    if isinstance(given, Ingredient):
        return given
    if isinstance(given, Compound):
        return Ingredient.of(given)
    compound = known_compound(given, manifests)
    name = " ".join(given.split())
    if compound is None and (record := find_blend(given, manifests)):
        return Ingredient(name, _parts(record, manifests))
    compound = compound or find_compound(given, manifests)
    is_code = ("-" in name or ":" in name) and re.fullmatch(_NUMBER_OR_KEY, name)  # it is slow to compile
    return Ingredient.of(compound, "" if is_code or not name.isprintable() else name)


def _parts(record: Record, manifests: Manifests | None) -> tuple[Part, ...]:
    bases = [basis for basis in _BASES if basis in record]
    if len(bases) != 1:
        raise record.mistake("by_mass", "give either it or by_mole, as in { R32 = 50, R125 = 50 }")
    shares, parts = record.section(bases[0]), []
    for name in shares:
        try:
            compound = find_compound(name, manifests)
        except UnknownCompoundError as error:
            raise shares.mistake(name, f"name a compound. {str(error).rstrip('.')}") from None
        per_mole = compound.molar_mass if bases[0] == "by_mass" else 1.0
        parts.append(Part(name, compound, shares.number(name, positive=True) / per_mole))
    if len({part.compound.key for part in parts}) < max(len(parts), 2):
        raise record.mistake(bases[0], "give two or more compounds, each once")
    total = sum(part.fraction for part in parts)
    return tuple(part._replace(fraction=part.fraction / total) for part in parts)


def distinct_parts(ingredients: Sequence[Ingredient]) -> list[Part]:
    """Each compound once, where it first appears."""
    parts: dict[str, Part] = {}
    for ingredient in ingredients:
        for part in ingredient.parts:
            parts.setdefault(part.compound.key, part)
    return list(parts.values())


def check_ingredients(ingredients: Sequence[Ingredient]) -> None:
    """Blends may share parts, unless a composition could then be read in two ways."""
    seen: dict[object, Ingredient] = {}
    for each in ingredients:
        makeup = tuple((part.compound.key, part.fraction) for part in each.parts)
        if first := seen.get(makeup):
            same = "the same blend" if each.is_blend else f"both {each.parts[0].compound.name}"
            raise BadInputError(
                f"Duplicate compound: '{first.name}' and '{each.name}' are {same}; give it once."
            )
        seen[makeup] = each
    parts = distinct_parts(ingredients)
    if len(parts) <= len(ingredients) and any(each.is_blend for each in ingredients):
        raise BadInputError(
            f"{', '.join(each.name for each in ingredients):.200} have too many parts in common to tell a "
            f"composition of them from one of the parts; give those: {', '.join(p.name for p in parts):.200}."
        )


def shares_in(ingredients: Sequence[Ingredient]) -> list[list[float]]:
    """The mole fractions of each, [ingredient][compound]."""
    keys = [part.compound.key for part in distinct_parts(ingredients)]
    fractions = [{part.compound.key: part.fraction for part in each.parts} for each in ingredients]
    return [[own.get(key, 0.0) for key in keys] for own in fractions]


def among(wanted: Iterable[Any], ingredients: Sequence[Ingredient]) -> list[Any]:
    """The names, with those of these ingredients and of their parts resolved, though no manifest has them."""
    known: dict[str, Ingredient] = {}
    for name, compound, _ in distinct_parts(ingredients):
        for text in (compound.key, compound.cas or compound.key):
            known[text.casefold()] = Ingredient.of(compound)
        for text in (*compound.aliases, compound.name, name):
            known[text.casefold()] = Ingredient.of(compound, text)
    known |= {each.name.casefold(): each for each in ingredients if each.is_blend}
    return [known.get(name.casefold(), name) if isinstance(name, str) else name for name in wanted]


def named_blends(manifests: Manifests | None = None) -> Iterator[tuple[str, tuple[str, ...], str]]:
    """Each one's name, its aliases, and its composition in words."""
    for name, record in (manifests or Manifests()).table("blends").items():
        basis = "by_mole" if "by_mole" in record else "by_mass"
        shares = record.section(basis)
        amounts = "/".join(f"{shares.number(part):g}" for part in shares)
        aliases = record.texts("aliases") if "aliases" in record else ()
        yield name, aliases, f"{'/'.join(shares)}, {amounts} {basis.replace('_', ' ')}"
