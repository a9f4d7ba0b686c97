"""Which of a sheet's columns hold which compound's share, on what basis and in which phase."""

import re
import warnings
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from propkg.catalog.manifests import Manifests
from propkg.compounds.ingredients import Ingredient, distinct_parts, find_ingredient
from propkg.compounds.lookup import nearest_names, plain
from propkg.errors import BadInputError, PropkgWarning, UnknownCompoundError
from propkg.sheets.composition import Composition, Shares, adds_up
from propkg.sheets.headers import read_quantity_header
from propkg.sheets.shares import Basis, Share, bases_in, joined, read_basis, read_phase, read_share_header
from propkg.sheets.sheet import Column, Sheet, listed

_PHASE_OF_LETTER = {"y": "vapor", "z": "overall"}
_LABEL = re.compile(
    r"#|.*\b(?:no|nr|id|index|row|run|case|point|stream|sample|name|label|date|time|notes?|comments?|total|sum"
    r"|number|duty|power|work|mw|weight|mass|factor|phase|liquid|solid|volume|unnamed)\b.*|c[pv]|k"
)
_TOTAL = re.compile(r"total|sum|flow", re.IGNORECASE)
# Which of two compounds a laboratory means, in the order of their critical temperatures.
_ROLES = {"refrigerant": 0, "oil": 1, "lubricant": 1}


class _Found(NamedTuple):
    place: int
    basis: Basis
    phase: str
    letter: str
    remark: str


class ShareColumns:
    """`ingredients` are those given or, if none are, those that the headers of the chosen phase name."""

    def __init__(
        self, sheet: Sheet, candidates: Iterable[int], given: Sequence[Ingredient], manifests: Manifests
    ) -> None:
        self._sheet, self._manifests = sheet, manifests
        self.ingredients, self._is_given = list(given), bool(given)
        self.described: dict[int, str] = {}
        self.bases: dict[int, Basis] = {}
        """Of the columns that are read."""
        self._assumed: dict[int, Basis] = {}
        self._wanted_letter = "x"
        self._find = cache(self._ingredient)
        self._headers = {place: self._read(place, sheet.columns[place]) for place in candidates}
        self._shares = {place: share for place, share in self._headers.items() if _is_share(share)}
        unread = self._headers.keys() - self._shares.keys()
        self._totals = [place for place in sorted(unread) if _TOTAL.search(sheet.columns[place].text)]
        named = [self._find(share.name) for share in self._shares.values() if share.is_known]
        parts = [Ingredient.of(part.compound, part.name) for part in distinct_parts(given)]
        if any(each in parts and each not in given for each in named):
            self.ingredients = parts
        self._first_number = 0 if any(share.number == 0 for share in self._shares.values()) else 1

    def _ingredient(self, name: str) -> Ingredient | None:
        parts = [Ingredient.of(part.compound, part.name) for part in distinct_parts(self.ingredients)]
        for each in (*self.ingredients, *parts):
            compound = each.parts[0].compound
            if plain(name) in map(
                plain, [each.name, *(() if each.is_blend else (compound.name, *compound.aliases))]
            ):
                return each
        try:
            found = find_ingredient(name, self._manifests)
        except BadInputError as error:
            if type(error) in (BadInputError, UnknownCompoundError):
                return None
            raise
        return next((each for each in (*self.ingredients, *parts) if _makeup(each) == _makeup(found)), found)

    def _read(self, place: int, column: Column) -> Share:
        if column.text in ("No", "no") or (column.text == "NO" and not place and not column.remark):
            return Share(column.text)  # a row's number, and not nitric oxide
        share = read_share_header(column.text, lambda name: self._find(name) is not None)
        if share.is_unnamed and share.is_marked and column.above and self._find(column.above):
            share = replace(share, name=column.above, is_known=True)
        elif share.is_marked and not share.is_known and (meant := self._in_role(share.name)):
            share = replace(share, name=meant.name, is_known=True)
        over = read_share_header(column.above, lambda _: False).phase or read_phase(column.above)
        return replace(share, phase=share.phase or _PHASE_OF_LETTER.get(share.letter) or over)

    def _in_role(self, name: str) -> Ingredient | None:
        if len(self.ingredients) != 2 or name.casefold() not in _ROLES:
            return None
        by_volatility = sorted(self.ingredients, key=lambda each: max(p.compound.Tc for p in each.parts))
        return by_volatility[_ROLES[name.casefold()]]

    @property
    def phases(self) -> list[str]:
        return list(dict.fromkeys(share.phase for share in self._shares.values()))

    def has_bare(self, letter: str) -> bool:
        """Whether a column with this letter names no compound."""
        return any(share.is_unnamed and share.letter == letter for share in self._shares.values())

    def lone(self, letter: str) -> int | None:
        """The column headed by only this letter, if there is only one compound."""
        named = {self._find(share.name) for share in self._shares.values() if share.is_known}
        bare = (place for place, share in self._shares.items() if share == Share(letter=letter))
        return next(bare, None) if len(self.ingredients or named) == 1 else None

    def composition(self, *phases: str, unnamed: int = 0, letters: str = "xyzw") -> Composition | None:
        """Of the first of these phases that has columns; a later one may add the compounds that it lacks.

        A header that names no compound is of the one at the place `unnamed`.
        """
        chosen: dict[int, _Found] = {}
        self._wanted_letter = "y" if phases[0] == "vapor" or "x" not in letters else "x"
        for phase in phases:
            shares = {
                c: share
                for c, share in self._shares.items()
                if share.phase == phase and share.letter in letters
            }
            if chosen and len({each.place for each in chosen.values()}) + 1 >= len(self.ingredients) > 0:
                shares = {column: share for column, share in shares.items() if share.is_known and phase == ""}
            found = self._placed(self._without_doubtful(shares, chosen), unnamed)
            if not {each.place for each in found.values()} & {each.place for each in chosen.values()}:
                chosen |= found
        return self._composition(chosen)

    def _without_doubtful(self, shares: dict[int, Share], chosen: Collection[int]) -> dict[int, Share]:
        """x, w and Z are also the quality, the speed of sound and the compressibility factor."""
        named = {share.name or share.number for share in self._shares.values() if not share.is_unnamed}
        alike = {share.name or share.number for share in shares.values() if not share.is_unnamed}
        if any(share.letter == "z" for share in shares.values()):
            alike |= {share.name for share in self._shares.values() if share.is_known and not share.phase}
        kept = {}
        for column, share in shares.items():
            if share.is_unnamed and len(alike) + len(chosen) + 1 >= len(self.ingredients or named) > 0:
                continue
            if self._sheet.columns[column].text.startswith("Z") and share.is_unnamed and not share.basis:
                if not named:
                    self._complain(
                        column, "may be the compressibility factor or the composition", "Z=z1 or Z=ignore"
                    )
                    kept[column] = share
                continue
            kept[column] = share
        return kept

    def _complain(self, column: int, fault: str, option: str = "") -> None:
        advice = f"; say which with --column {option}" if option else ""
        self._sheet.problems.append(f"column '{self._sheet.headers[column]}' {fault}{advice}.")

    def _placed(self, shares: dict[int, Share], unnamed: int) -> dict[int, _Found]:
        found = {}
        for column, share in shares.items():
            if (place := self._place(column, share, unnamed)) is not None:
                basis, remark = self._basis(column, share)
                remark = remark or (
                    "counting from 0" if share.number is not None and not self._first_number else ""
                )
                found[column] = _Found(place, basis, share.phase, share.letter, remark)
        return found

    def _place(self, column: int, share: Share, unnamed: int) -> int | None:
        if not share.is_known:
            place = unnamed if share.number is None else share.number - self._first_number
            if self._is_given and place < len(self.ingredients):
                return place
            fix = "list the compounds in their order with --compounds, or name it in the header, as in x_CO2"
            self._complain(column, f"does not say which compound it means; {fix}")
            return None
        ingredient = self._find(share.name)
        assert ingredient is not None
        places = (
            place for place, each in enumerate(self.ingredients) if _makeup(each) == _makeup(ingredient)
        )
        if (known := next(places, None)) is not None:
            return known
        if self._is_given:
            fault = f"is for {ingredient.name}, which is not among the compounds given"
            if self._stands_apart(share):
                message = (
                    f"{self._sheet.name}: column '{self._sheet.headers[column]}' {fault}, and was not read."
                )
                warnings.warn(message, PropkgWarning, stacklevel=2)
            else:
                self._complain(
                    column, f"{fault}; add it to them, or leave it out with --column HEADER=ignore"
                )
            return None
        self.ingredients.append(ingredient)
        return len(self.ingredients) - 1

    def _stands_apart(self, share: Share) -> bool:
        """Whether a column could not be a part of the others' composition, as a moisture in ppm could not."""
        if share.basis and share.basis.of in (None, "volume"):
            kinds = (other.basis.of for other in self._shares.values() if other.basis and other != share)
            return not share.letter and share.basis.of not in kinds
        others = [other for other in self._shares.values() if other != share]
        return not share.is_marked and bool(others) and all(other.is_marked for other in others)

    def _basis(self, column: int, share: Share) -> tuple[Basis, str]:
        """From the header; else from the cell over it, --mass, or a title; else moles."""
        sheet, own = self._sheet, share.basis
        usual = Basis(
            "mass" if share.letter == "w" else "mole", "fraction" if share.letter in ("x", "y", "w") else ""
        )
        above = sheet.columns[column].above
        over = [basis] if (basis := read_basis(above.strip("()[]"))) else bases_in(above)
        titled = [basis for title in sheet.titles for basis in bases_in(title)]
        remark = ""
        if own is None or own.of is None:
            kinds = _kinds(titled, usual)
            is_open = not usual.form
            if over and (both := joined(own, over[0])):
                own, remark = both, "as written above"
            elif is_open and sheet.reading.mass:
                own, remark = joined(own, Basis("mass")), "by --mass"
            elif is_open and len(kinds) == 1:
                own, remark = (
                    joined(own, titled[-1] if len(set(titled)) == 1 else Basis(titled[0].of)),
                    "as the title says",
                )
            elif kinds and (is_open or _contradict(kinds, usual)):
                self._complain(
                    column, "may be by mole or by mass, as the title reads", "HEADER=mol/mol or HEADER=kg/kg"
                )
            else:
                self._assumed[column] = usual
        if own and own.of is None and not share.letter:
            self._complain(
                column, "does not say whether by mole or by mass; write mol% or wt%, or ppmv or ppmw"
            )
        elif own and own.of == "volume":
            self._complain(
                column, "is by volume, which is by mole only in a gas; for one, give --column HEADER=mol%"
            )
        own = own or usual
        return Basis(own.of or usual.of, own.form or usual.form, own.scale), remark

    def _composition(self, found: dict[int, _Found]) -> Composition | None:
        sheet, masses = self._sheet, [each.molar_mass for each in self.ingredients]
        groups: dict[Basis, dict[int, int]] = {}
        for column, each in found.items():
            group = groups.setdefault(each.basis._replace(scale=1.0), {})
            if each.place in group:
                first = sheet.headers[group[each.place]]
                fix = f"leave one out, or give it its meaning, with --column {column + 1}=..."
                self._complain(
                    column, f"gives {self.ingredients[each.place].name} again, after '{first}'; {fix}"
                )
            group.setdefault(each.place, column)
        if not groups:
            return Composition(sheet, masses, None) if len(masses) == 1 else None
        main, *again = sorted(
            (Shares(group, basis, self._totals) for basis, group in groups.items()),
            key=lambda s: -len(s.columns),
        )
        beside = [other for other in again if other.columns.keys() - main.columns.keys()]
        if beside and not (self._is_given and all(map(self._is_complete, (main, *beside)))):
            headers = listed([sheet.headers[column] for column in found])
            sheet.problems.append(f"the columns {headers} differ in basis or unit; use one.")
        elif not self._is_complete(main):
            self.complain_of_missing(
                [each.name for p, each in enumerate(self.ingredients) if p not in main.columns]
            )
        again = [other for other in again if self._is_complete(other)]
        for shares in (main, *again):
            for place, column in shares.columns.items():
                self.bases[column] = basis = found[column].basis
                is_fraction = basis.form == "fraction" or len(shares.columns) < len(masses)
                form = f"{basis.of} {'fraction' if is_fraction else 'amount'}"
                phase = {"vapor": " in the vapour", "liquid2": " in the second liquid"}.get(
                    found[column].phase, ""
                )
                remarks = [found[column].remark, "" if shares is main else "as a check"]
                name = self.ingredients[place].name
                self.described[column] = ", ".join(filter(None, [f"{form} of {name}{phase}", *remarks]))
        return Composition(sheet, masses, main, again) if len(main.columns) + 1 >= len(masses) else None

    def _is_complete(self, shares: Shares) -> bool:
        return len(shares.columns) + (shares.basis.form in ("fraction", "")) >= len(self.ingredients)

    def complain_of_missing(self, names: Sequence[str]) -> None:
        headers = listed([column.header for column in self._sheet.columns if not column.stated])
        if not names:
            fix = "head a column with each compound's name, or list them with --compounds"
            self._sheet.problems.append(f"the header names no compound among {headers}; {fix}.")
        else:
            self._sheet.problems.append(
                f"there is no column for {' or '.join(names)} among {headers}; head one "
                f"'{self._wanted_letter}_{names[0]}' for mole fractions or 'w_{names[0]}' for mass "
                "fractions, or give it that meaning with --column."
            )

    def check_assumptions(self) -> None:
        """A note under the table or a total is too little to set the basis, but must not be read past."""
        sheet = self._sheet
        assumed = {column: usual for column, usual in self._assumed.items() if column in self.bases}
        noted = [basis for note in sheet.notes for basis in bases_in(note)]
        for column, usual in assumed.items():
            if _contradict(_kinds(noted, usual), usual):
                fault = f"would be by {usual.of}, and a note among the rows says otherwise"
                self._complain(column, fault, "HEADER=mol/mol or HEADER=kg/kg")
        bare = [sheet.first_numbers(column) for column, usual in assumed.items() if not usual.form]
        for column in self._totals if len(bare) > 1 else ():
            basis, total = self._headers[column].basis, sheet.first_numbers(column)
            is_of_mass = basis and basis.of == "mass" and not {*total[np.isfinite(total)]} <= {1}
            if is_of_mass and adds_up(np.column_stack(bare), total)[np.isfinite(total)].all():
                fault = "is the sum of the compounds' columns, which may then be masses"
                self._complain(column, f"{fault}; give --mass if they are, or else --column HEADER=ignore")

    def complain_of_strangers(self, columns: Iterable[int]) -> None:
        """A misspelt compound must not pass for a label, which would change every row's mixture."""
        add_up = bool(self.bases) and all(basis.form == "fraction" for basis in self.bases.values())
        for column in columns:
            share, text = self._headers.get(column), self._sheet.columns[column].text
            if not share or _is_share(share) or not share.name or not self._sheet.holds_numbers(column):
                continue
            stem, *unit = re.split(r" ?[(\[/]| (?=%)", text, maxsplit=1)
            if unit and stem and (found := self._find(stem)) and found not in self.ingredients:
                self._complain(
                    column,
                    f"is for {found.name} in an unknown unit; give one with --column, or copy it with --keep",
                )
            elif _LABEL.fullmatch(share.name.casefold().replace("_", " ")) or share.phase not in (
                "",
                "overall",
            ):
                continue
            elif (
                (share.basis and share.basis.of)
                or share.letter
                or not (unit or add_up or read_quantity_header(text))
            ):
                nearest = "; ".join(nearest_names(share.name, self._manifests))
                hint = f" (the nearest are: {nearest})" if nearest else ""
                self._complain(
                    column,
                    f"holds numbers, and names no known compound{hint}. "
                    "Correct it with --column, or have it copied with --keep, or list the compounds "
                    "with --compounds",
                )


def _kinds(mentioned: Iterable[Basis], usual: Basis) -> set[str | None]:
    """A flow's unit says nothing of a column of fractions."""
    return {basis.of for basis in mentioned if not (usual.form and basis.form == "flow")}


def _contradict(kinds: Collection[str | None], basis: Basis) -> bool:
    """A gas's mole fractions are often said to be by volume."""
    return bool(kinds) and basis.of not in ("mole" if kind == "volume" else kind for kind in kinds)


def _is_share(share: Share) -> bool:
    is_fraction = bool(share.basis and share.basis.form == "fraction" and share.basis.of)
    return share.is_known or (not share.name and (bool(share.letter) or is_fraction))


def _makeup(ingredient: Ingredient) -> list[tuple[str, float]]:
    return [(part.compound.key, part.fraction) for part in ingredient.parts]
