"""Which of a sheet's columns hold which quantities and compounds."""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import NDArray

from propkg.catalog.manifests import Manifests
from propkg.compounds.compound import Compound
from propkg.compounds.lookup import find_compound, plain
from propkg.errors import BadInputError, UnknownCompoundError
from propkg.sheets.headers import QUANTITIES, Quantity, Share, read_quantity_header, read_share_header
from propkg.sheets.sheet import Block, Sheet
from propkg.sheets.units import Unit

SUM_TOLERANCE = 0.02
"""How far rounded fractions may add up from one."""


class Layout:
    """`compounds` are those given or, if none are, those that the headers name.

    Columns headed as in `ignored` are left among the `others`. With `of_vapor`, the shares are y1, y_CO2...
    """

    def __init__(
        self,
        sheet: Sheet,
        wanted: Sequence[str],
        compounds: Sequence[Compound],
        manifests: Manifests,
        *,
        ignored: Sequence[str] = (),
        of_vapor: bool = False,
    ) -> None:
        self.sheet = sheet
        self.compounds = list(compounds)
        self.units: dict[int, Unit] = {}
        self.quantities: dict[str, int] = {}
        self.shares: dict[int, int] = {}
        """The column of each compound that has one, by the compound's place."""
        self.unusable: dict[str, dict[int, BadInputError]] = {}
        """Columns that name a quantity without a usable unit."""
        self._manifests = manifests
        self._given = bool(compounds)
        self._find = cache(self._find_compound)
        shares = {}
        for column, header in enumerate(sheet.headers):
            if plain(header) in map(plain, ignored):
                continue
            quantity = read_quantity_header(header)
            if quantity and quantity.name in wanted and self._take_quantity(column, quantity):
                continue
            if of_vapor:
                header = "x" + header[1:] if header.lower().startswith("y") else ""
            if share := read_share_header(header, lambda name: self._find(name) is not None):
                shares[column] = share
        self._take_shares(shares)

    def _place(self, column: int) -> str:
        return f"{self.sheet.name}: column '{self.sheet.headers[column]}'"

    def _find_compound(self, name: str) -> Compound | None:
        if name in ("No", "no"):  # a row's number, and not nitric oxide
            return None
        for compound in self.compounds:
            if plain(name) in map(plain, (compound.name, *compound.aliases)):
                return compound
        try:
            found = find_compound(name, self._manifests)
        except BadInputError as error:
            if type(error) in (BadInputError, UnknownCompoundError):
                return None
            raise
        return next((compound for compound in self.compounds if compound.key == found.key), found)

    def _take_quantity(self, column: int, quantity: Quantity) -> bool:
        try:
            unit = quantity.unit(self._place(column))
        except BadInputError as error:
            self.unusable.setdefault(quantity.name, {})[column] = error
            return False
        if quantity.name in self.quantities:
            raise self._repeated(column, self.quantities[quantity.name], quantity.name.replace("_", " "))
        self.quantities[quantity.name], self.units[column] = column, unit
        return True

    def _repeated(self, column: int, first: int, what: str) -> BadInputError:
        return BadInputError(
            f"{self._place(column)} gives {what} again, after '{self.sheet.headers[first]}'; keep only one."
        )

    def _take_shares(self, shares: dict[int, Share]) -> None:
        for column, share in shares.items():
            place = self._place_of(column, share)
            if place in self.shares:
                raise self._repeated(column, self.shares[place], self.compounds[place].name)
            if share.basis is None:
                raise BadInputError(f"{self._place(column)} does not say percent of what; write mol% or wt%.")
            self.shares[place] = column
            kind = f"{share.basis} {'fraction' if share.whole else 'amount'}"
            self.units[column] = Unit(kind, 1 / (share.whole or 1))
        forms = {(share.basis, bool(share.whole) or share.unit_text) for share in shares.values()}
        if len(forms) > 1:
            headers = ", ".join(f"'{self.sheet.headers[column]}'" for column in shares)
            raise BadInputError(f"{self.sheet.name}: the columns {headers} differ in basis or unit; use one.")
        self._by_mass = any(share.basis == "mass" for share in shares.values())
        self._are_fractions = all(share.whole for share in shares.values())
        self._have_units = any(share.unit_text and not share.whole for share in shares.values())

    def _place_of(self, column: int, share: Share) -> int:
        if isinstance(share.compound, int):
            if not self._given or share.compound >= len(self.compounds):
                raise BadInputError(
                    f"{self._place(column)} does not say which compound it means; list the compounds in "
                    "their order with --compounds, or name it in the header, as in x_CO2."
                )
            return share.compound
        compound = self._find(share.compound)
        assert compound is not None
        if compound not in self.compounds:
            if self._given:
                raise BadInputError(
                    f"{self._place(column)} is for {compound.name}, which is not among the compounds given; "
                    "add it to them, or remove the column."
                )
            self.compounds.append(compound)
        return self.compounds.index(compound)

    @property
    def others(self) -> list[int]:
        return [column for column in range(len(self.sheet.headers)) if column not in self.units]

    def refuse_unusable(self, quantity: str) -> None:
        """Raise if the quantity has no column but one whose unit is missing or wrong."""
        if quantity not in self.quantities:
            for column, error in self.unusable.get(quantity, {}).items():
                if column not in self.units:
                    raise error

    def require(self, quantity: str) -> None:
        self.refuse_unusable(quantity)
        if quantity not in self.quantities:
            raise BadInputError(
                f"{self.sheet.name} has no column of {QUANTITIES[quantity][1][0]} among {self.listed}; "
                f"head one '{quantity.replace('_', ' ')}', with its unit in brackets."
            )

    @property
    def listed(self) -> str:
        return ", ".join(f"'{header}'" for header in self.sheet.headers if header)

    def require_composition(self) -> None:
        missing = [compound.name for place, compound in enumerate(self.compounds) if place not in self.shares]
        if not self.compounds:
            raise BadInputError(
                f"{self.sheet.name} names no compound among {self.listed}; head a column with each "
                "compound's name, or list them with --compounds."
            )
        if len(missing) > 1 or (missing and self._have_units):
            raise BadInputError(
                f"{self.sheet.name} has no column for {' or '.join(missing)} among {self.listed}; head one "
                f"'x_{missing[0]}' for mole fractions, or 'w_{missing[0]}' for mass fractions."
            )

    def described(self) -> dict[str, str]:
        """What each column that is used was read as, by its header."""
        names = {column: self.units[column].kind for column in self.quantities.values()}
        for place, column in self.shares.items():
            names[column] = f"{self.units[column].kind} of {self.compounds[place].name}"
        return {self.sheet.headers[column]: names[column] for column in sorted(names)}

    def mole_fractions(self, block: Block) -> NDArray[np.float64]:
        """[row, compound], with the rest for a compound that has no column. Adds to the block's faults."""
        shares = np.zeros((len(block.lines), len(self.compounds)))
        for place, column in self.shares.items():
            shares[:, place] = block.values[column]
        total = shares.sum(axis=1)
        advice = "if they are percentages, say so in the header, as in 'CO2 mol%'"
        checks = [((shares < 0).any(axis=1), "a compound's share is negative")]
        if len(self.shares) < len(self.compounds):
            checks.append((total > 1 + 1e-9, f"the fractions add up to more than 1; {advice}"))
            rest = next(place for place in range(len(self.compounds)) if place not in self.shares)
            shares[:, rest] = np.maximum(1 - total, 0)
        elif self._are_fractions:
            checks.append((total > 1 + SUM_TOLERANCE, f"the fractions add up to more than 1; {advice}"))
            lacking = (
                "the fractions add up to less than 1; name the compound that is the rest with --compounds"
            )
            checks.append((total < 1 - SUM_TOLERANCE, lacking))
        else:
            checks.append((total == 0, "every compound's amount is zero"))
        for failed, reason in checks:
            for index in np.flatnonzero(failed).tolist():
                block.faults.setdefault(index, reason)
            shares[failed] = np.nan
        if self._by_mass:
            shares /= [compound.molar_mass for compound in self.compounds]
        return shares / shares.sum(axis=1, keepdims=True)
