"""Units as people type them. Laboratory spellings are read in any letter case; pint reads the rest."""

import math
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from typing import Any

from propkg.errors import BadInputError

ATMOSPHERE = 101325.0
_PSI = 6894.757293168361
_LONGEST_UNIT = 60
_POUND = 0.45359237
_CUBIC_FOOT = 0.3048**3
_BTU = 2326 * _POUND  # the International Table's, which defines Btu/lb


@dataclass(frozen=True)
class Unit:
    kind: str
    scale: float
    offset: float = 0.0

    def to_si(self, value: Any) -> Any:
        return value * self.scale + self.offset


# Each kind's SI unit, as pint spells it, and spellings to suggest.
KINDS = {
    "temperature": ("K", "K, degC or degF"),
    "pressure": ("Pa", "Pa, bar, MPa, psia or barg"),
    "density": ("kg/m**3", "kg/m3 or g/cm3"),
    "molar density": ("mol/m**3", "mol/L or kmol/m3"),
    "viscosity": ("Pa*s", "mPa.s, cP or Pa.s"),
    "kinematic viscosity": ("m**2/s", "mm2/s or cSt"),
    "surface tension": ("N/m", "mN/m or N/m"),
    "molar enthalpy": ("J/mol", "J/mol or kJ/mol"),
    "specific enthalpy": ("J/kg", "kJ/kg"),
    "molar entropy": ("J/mol/K", "J/mol/K"),
    "specific entropy": ("J/kg/K", "kJ/kg/K"),
    "molar volume": ("m**3/mol", "m3/mol or cm3/mol"),
    "specific volume": ("m**3/kg", "m3/kg"),
    "molar mass": ("kg/mol", "g/mol or kg/mol"),
}


def _sizes(table: dict[str, float]) -> dict[str, float]:
    return {spelling: size for spellings, size in table.items() for spelling in spellings.split()}


_PRESSURES = {"pa": 1.0, "kpa": 1e3, "mpa": 1e6, "mbar": 1e2, "bar": 1e5, "atm": ATMOSPHERE, "psi": _PSI}
_PRESSURES |= _sizes({"hpa": 1e2, "n/m2 n/sqm": 1.0, "kg/cm2 kgf/cm2 kp/cm2 kg/sqcm": 98066.5})
_PRESSURES |= _sizes({"lb/in2 lbf/in2": _PSI})
MOLES = _sizes({"mol mole gmol gmole": 1.0, "kmol kmole kgmol kgmole": 1e3, "lbmol lbmole": 1e3 * _POUND})
MASSES = _sizes({"kg": 1.0, "g gm": 1e-3, "lb lbm": _POUND})
_ENERGIES = {"j": 1.0, "kj": 1e3, "cal": 4.184, "kcal": 4184.0, "btu": _BTU}
_VOLUMES = _sizes({"m3 cum": 1.0, "l dm3": 1e-3, "cm3 ml cc": 1e-6, "ft3 cuft": _CUBIC_FOOT})
_DEGREES = _sizes({"k degk c degc oc": 1.0, "f degf of r degr": 5 / 9})


def _quotients() -> Iterator[tuple[str, Unit]]:
    """Every energy and volume per amount, as in kJ/kg, kJ kg-1 and kJ_kg."""

    def spelled(kind: str, scale: float, top: str, *below: str) -> Iterator[tuple[str, Unit]]:
        forms = {"/".join([top, *below]), f"{top}/{''.join(below)}", top + "".join(below)}
        forms.add(top + "".join(f"{name[:-1]}-3" if name.endswith("3") else f"{name}-1" for name in below))
        # Run together, the shortest spell other things: "lg", "gl".
        return ((form, Unit(kind, scale)) for form in forms if len(form) > 2)

    for basis, amounts in (("molar", MOLES), ("specific", MASSES)):
        for amount, size in amounts.items():
            # Per mole or gram, "mj" may well be the millijoule.
            for energy, joules in (_ENERGIES | ({"mj": 1e6} if amount[0] == "k" else {})).items():
                yield from spelled(f"{basis} enthalpy", joules / size, energy, amount)
                for degree, kelvins in _DEGREES.items():
                    yield from spelled(f"{basis} entropy", joules / size / kelvins, energy, amount, degree)
            for volume, space in _VOLUMES.items():
                yield from spelled(f"{basis} volume", space / size, volume, amount)
                yield from spelled(
                    "molar density" if basis == "molar" else "density", size / space, amount, volume
                )


_SPELLINGS = {
    "k kelvin degk": Unit("temperature", 1.0),
    "c degc oc celsius degcelsius": Unit("temperature", 1.0, 273.15),
    "f degf of fahrenheit degfahrenheit": Unit("temperature", 5 / 9, 459.67 * 5 / 9),
    "r degr rankine": Unit("temperature", 5 / 9),
    **{f"{name} {name}a {name}abs": Unit("pressure", scale) for name, scale in _PRESSURES.items()},
    **{f"{name}g {name}gauge": Unit("pressure", scale, ATMOSPHERE) for name, scale in _PRESSURES.items()},
    "torr mmhg": Unit("pressure", ATMOSPHERE / 760),
    "pas pasec ns/m2 nsec/sqm kg/ms kg/m/s": Unit("viscosity", 1.0),
    "mpas mpasec cp cps centipoise mns/m2": Unit("viscosity", 1e-3),
    "μpas upas micropas": Unit("viscosity", 1e-6),
    "lb/fth lb/fthr lbm/fth lbm/fthr": Unit("viscosity", _POUND / 0.3048 / 3600),
    "lb/fts lb/ftsec lbm/fts": Unit("viscosity", _POUND / 0.3048),
    "mm2/s mm2s-1 mm2s mm2/sec cst centistoke centistokes": Unit("kinematic viscosity", 1e-6),
    "m2/s m2s-1 m2s": Unit("kinematic viscosity", 1.0),
    "n/m nm-1": Unit("surface tension", 1.0),
    "mn/m mnm-1 mnm dyn/cm dyne/cm mj/m2": Unit("surface tension", 1e-3),
    "g/mol g/gmol kg/kmol kg/kgmol kg/kgmole lb/lbmol lb/lbmole": Unit("molar mass", 1e-3),
    "kg/mol": Unit("molar mass", 1.0),
}


@cache
def _spellings() -> dict[str, Unit]:
    listed = {spelling: unit for spellings, unit in _SPELLINGS.items() for spelling in spellings.split()}
    return dict(_quotients()) | listed


# Letters and one-digit powers only: pint would work out any arithmetic in the text.
_FACTOR = r"\(?[^\W\d]{1,24}(?:(?:\^|\*\*)-?\d)?\)?"
_FOR_PINT = re.compile(rf"{_FACTOR}(?:[*/]{_FACTOR}){{0,5}}")
_QUANTITY = re.compile(r"([-+]?(?:[\d.,]+(?:e[-+]?\d+)?|nan|inf(?:inity)?))\s*(.*)", re.IGNORECASE)
# At a cell's end. A digit that is raised after a number is a mark too, unless that number is 10.
_FOOTNOTE_MARK = re.compile(
    r"(?:(?<=[\x20-\x7e])[†‡ᵃᵇᶜᵈ][†‡ᵃᵇᶜᵈ,]{0,9}|(?<=[0-9])(?:(?<!10)|(?<=[0-9.,]10))[⁰¹²³⁴-⁹]{1,2})⁾?\s*$"
)


def normalised(text: str) -> str:
    """Superscripts, look-alike signs and odd spaces in their plain forms, and no footnote's mark."""
    if text.isascii():
        return " ".join(text.split())
    text = _FOOTNOTE_MARK.sub("", text)
    text = text.replace("\N{RING ABOVE}", "°").replace("°\N{CYRILLIC CAPITAL LETTER ES}", "°C")
    text = re.sub("(?<=[0-9])(?=[⁻⁰¹²³⁴-⁹])", "^", text).replace("\N{MASCULINE ORDINAL INDICATOR}", "°")
    text = unicodedata.normalize("NFKC", text).replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    return " ".join(re.sub("[\u200b-\u200f\ufeff]", "", text).split())


def laboratory_unit(text: str) -> Unit | None:
    text = normalised(text)
    key = re.sub(r"[\s._*^()\[\]·⋅∙]|(?<=\w)-(?=[^\d])", "", text.casefold()).replace("°", "deg")
    if text == "mPa":
        raise BadInputError(
            "mPa is a millipascal, which is seldom meant; write MPa, or give the value in Pa."
        )
    # Without its space, "N m" would be the nanometre.
    if re.fullmatch(r"n[_ ]m", text.casefold()):
        key = "n/m"
    return _spellings().get(re.sub("degrees?", "deg", key))


def known_unit(text: str) -> Unit | None:
    """`laboratory_unit` of a text that may well be no unit at all."""
    return None if text == "mPa" or len(text) > _LONGEST_UNIT else laboratory_unit(text)


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@cache
def find_unit(text: str) -> Unit | None:
    """The unit that the text spells, with the kind "other" if propkg has no use for it."""
    if unit := laboratory_unit(text):
        return unit
    # Engineers read kg/m.s as kg/(m s).
    top, slash, below = normalised(text).replace("°", "deg").partition("/")
    times = r"(?<=\w)(?:[ .·⋅]|-(?!\d))(?=\w)"
    expression = re.sub(times, "*", top) + slash + re.sub(times, "*" if "(" in below else "/", below)
    expression = re.sub(r"(?<=[^\W\d])(-?\d)", r"**\1", expression)
    if len(expression) > _LONGEST_UNIT or not _FOR_PINT.fullmatch(expression := expression.replace(" ", "")):
        return None
    try:
        zero, one = (_registry().Quantity(value, expression) for value in (0.0, 1.0))
    except Exception:  # pint's parser raises errors of many unrelated types
        return None
    for kind, (si, _) in KINDS.items():
        if one.is_compatible_with(si) and not (kind == "temperature" and "delta" in str(one.units)):
            return Unit(kind, one.m_as(si) - zero.m_as(si), zero.m_as(si))
    return Unit("other", math.nan)


def unit_of(text: str, kinds: tuple[str, ...], subject: str) -> Unit:
    """The unit, which must be of one of these kinds. `subject` starts the error's message."""
    advice = ", or ".join(KINDS[kind][1] for kind in kinds)
    if not text:
        raise BadInputError(f"{subject} has no unit; add one, such as {advice}.")
    unit = find_unit(text)
    if unit is None:
        raise BadInputError(f"{subject} has the unknown unit '{text}'; use one such as {advice}.")
    if unit.kind not in kinds:
        found = "" if unit.kind == "other" else f"a unit of {unit.kind}, "
        raise BadInputError(f"{subject}: '{text}' is {found}not a unit of {kinds[0]}; use {advice}.")
    return unit


def read_quantity(text: str, kinds: tuple[str, ...], subject: str) -> tuple[float, str]:
    """The SI value and the kind of a number with its unit, such as "45degC"."""
    subject = f"{subject} '{text}'"
    match = _QUANTITY.fullmatch(normalised(text))
    try:
        value = float(match[1] if match else "")
    except ValueError:
        value = math.nan
    if not match or not math.isfinite(value):
        raise BadInputError(
            f"{subject} does not start with a finite number; write one with a decimal point and no commas, "
            f"then its unit, such as {KINDS[kinds[0]][1]}."
        )
    if not match[2]:
        advice = KINDS[kinds[0]][1]
        raise BadInputError(f"{subject} has no unit; add one with no space before it, such as {advice}.")
    unit = unit_of(match[2], kinds, subject)
    return unit.to_si(value), unit.kind


def read_difference(text: str, subject: str) -> float:
    """A difference of temperatures in K, from one such as "5K" or "9degF"."""
    value, _ = read_quantity(text, ("temperature",), subject)
    unit = _QUANTITY.sub(r"\2", normalised(text), count=1)
    return value - unit_of(unit, ("temperature",), subject).offset


def positive_quantity(text: str, kind: str, subject: str) -> float:
    value, _ = read_quantity(text, (kind,), subject)
    if not value > 0:
        raise BadInputError(
            f"{subject} '{text}' is {value:g} {KINDS[kind][0]}; give an absolute {kind} above zero."
        )
    return value
