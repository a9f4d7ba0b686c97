"""What a column's header says: a quantity with its unit, or a compound's share with its basis."""

import re
from collections.abc import Callable
from dataclasses import dataclass

from propkg.errors import BadInputError
from propkg.sheets.units import Unit, laboratory_unit, normalised, unit_of

# Each quantity's names, and the kinds of unit that it takes.
QUANTITIES = {
    "T": ("temperature?|temp|t|\N{GREEK SMALL LETTER THETA}", ("temperature",)),
    "P": ("pressure|press?|druck|p", ("pressure",)),
    "H": ("enthalpy|h", ("molar enthalpy", "specific enthalpy")),
    "S": ("entropy|s", ("molar entropy", "specific entropy")),
    "vapor_fraction": ("vapou?r[ _]?frac(?:tion)?|vf", ()),
    "density": ("density|dichte|dens|rho|d|\N{GREEK SMALL LETTER RHO}", ("density",)),
    # u(T) and U(p) are uncertainties.
    "U": (r"internal[ _]?energy|u(?! ?\((?!k?j|k?cal|btu))", ("molar enthalpy", "specific enthalpy")),
    "molar_volume": ("volume|v", ("molar volume", "specific volume")),
    "viscosity": (
        "viscosity|visc|eta|mu|nu|"
        "[\N{GREEK SMALL LETTER ETA}\N{GREEK SMALL LETTER MU}\N{GREEK SMALL LETTER NU}]",
        ("viscosity", "kinematic viscosity"),
    ),
    "surface_tension": (
        "(?:surface[ _]?)?tension|sigma|gamma|[\N{GREEK SMALL LETTER SIGMA}\N{GREEK SMALL LETTER GAMMA}]",
        ("surface tension",),
    ),
}
_BEFORE = (
    r"(?:(?:bubble(?:[ _-]point)?|measured|liquid|absolute|total|dynamic|kinematic|molar|specific)[ _]"
    r"|(?:abs|dyn|kin)(?:\. ?|[ _]))*"
)
_AFTER = r"\.?(?:[ _]?\(?(?:exp|meas|measured|abs|sat|bub|bubble)(?![a-z])\.?\)?)?"
_NAMES = {
    quantity: re.compile(rf"{_BEFORE}(?:{names}){_AFTER}(?:$|(?=[ _/,:(\[°]))(.*)", re.IGNORECASE)
    for quantity, (names, _) in QUANTITIES.items()
}
NO_UNIT = ("", "-", "1", "\N{EM DASH}")

_MOLE, _MASS = r"(?:mole?|molar)", r"(?:wt\.?|mass|weight)"
_PERCENT, _FRACTION = r"[ _-]?(?:%|percent|pct)", r"[ _-]?frac(?:tion|\.)?"
# A basis, the size of the whole (None for amounts), and how it is written.
_BASES = [
    ("mole", 100.0, rf"{_MOLE}{_PERCENT}|% ?\(?{_MOLE}\)?"),
    ("mass", 100.0, rf"{_MASS}{_PERCENT}|% ?\(?(?:{_MASS}|w/w|m/m)\)?"),
    ("mole", 1.0, rf"{_MOLE}{_FRACTION}|mol/mol"),
    ("mass", 1.0, rf"{_MASS}{_FRACTION}|kg/kg|g/g"),
    (None, 100.0, "%"),
    ("mole", None, r"k?mol(?:/(?:s|min|hr?))?"),
    ("mass", None, r"k?g(?:/(?:s|min|hr?))?"),
]


@dataclass(frozen=True)
class Quantity:
    name: str
    unit_text: str

    def unit(self, subject: str) -> Unit:
        if kinds := QUANTITIES[self.name][1]:
            return unit_of(self.unit_text, kinds, subject)
        for basis, whole, pattern in _BASES:
            if whole and re.fullmatch(pattern, self.unit_text or "mol/mol", re.IGNORECASE):
                return Unit(f"{basis or 'mole'} fraction", 1 / whole)
        raise BadInputError(f"{subject} has the unknown unit '{self.unit_text}'; use mol/mol, kg/kg or %.")


@dataclass(frozen=True)
class Share:
    compound: str | int
    """Its name, or its place among the compounds that the user lists, from 0."""
    basis: str | None
    """ "mole" or "mass"; None for a bare percent sign."""
    whole: float | None
    """1 for fractions, 100 for percent, None for amounts."""
    unit_text: str = ""


def unwrapped(text: str) -> str:
    """The text without the separators and brackets around it."""
    text = re.sub(r"^[ _/,:]*(?:(?:in|of) )?|[ _/,:]+$", "", text, flags=re.IGNORECASE)
    return text[1:-1].strip() if text[:1] + text[-1:] in ("()", "[]") else text


def read_quantity_header(header: str) -> Quantity | None:
    """The quantity that the header names, whether or not a unit follows."""
    header = normalised(header)
    for name, pattern in _NAMES.items():
        if match := pattern.fullmatch(header):
            unit_text = unwrapped(match[1])
            return Quantity(name, "" if unit_text in NO_UNIT else unit_text)
    # A unit alone, such as psia, names its quantity; C, F and CP may as well be something else.
    text = unwrapped(header)
    if (len(text) > 2 or text.casefold() in ("k", "°c", "°f", "pa")) and (unit := laboratory_unit(text)):
        return next(
            (Quantity(name, text) for name, (_, kinds) in QUANTITIES.items() if unit.kind in kinds), None
        )
    return None


def is_unit(cell: str) -> bool:
    text = unwrapped(normalised(cell))
    return bool(laboratory_unit(text) or any(re.fullmatch(p, text, re.IGNORECASE) for *_, p in _BASES))


def read_share_header(header: str, is_compound: Callable[[str], bool]) -> Share | None:
    """The share that a header such as CO2, x1, w_CO2, mol% or CO2 (kg/h) names."""
    header = re.sub(r" ?(?:\[-\]|\(-\)|/ ?[-1])$", "", normalised(header))
    if not header:
        return None
    if is_compound(header):
        return Share(header, "mole", None)
    rest, basis, whole, unit_text = _split_basis(header)
    if unit_text and rest and is_compound(rest):
        return Share(rest, basis, whole, unit_text)
    if match := re.fullmatch(r"([xzw])[ _-]?(.*)", rest, re.IGNORECASE):
        letter, rest = match[1].lower(), unwrapped(match[2])
        basis = basis or ("mass" if letter == "w" else "mole")
        whole = whole if unit_text else None if letter == "z" else 1.0
    elif not whole or not basis:
        return None
    if re.fullmatch(r"[1-9]\d?|", rest):
        return Share(int(rest or 1) - 1, basis, whole, unit_text)
    return Share(rest, basis, whole, unit_text) if is_compound(rest) else None


def _split_basis(header: str) -> tuple[str, str | None, float | None, str]:
    for basis, whole, pattern in _BASES:
        last = rf"(?P<rest>.*?)(?:^|[ _/,(\[]+|(?=%))(?P<unit>{pattern})[)\]]?"
        first = rf"(?P<unit>{pattern})(?P<rest>[ _(\[].*)"
        for form in (last, first):
            if match := re.fullmatch(form, header, re.IGNORECASE):
                rest = re.sub(
                    rf" ?{_MOLE}{_FRACTION}$| in$", "", unwrapped(match["rest"]), flags=re.IGNORECASE
                )
                return rest, basis, whole, match["unit"].casefold()
    return header, None, None, ""
