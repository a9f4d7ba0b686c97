"""Units as people type them. Laboratory spellings are read in any letter case; pint reads the rest."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import cache
from typing import Any

from propkg.errors import BadInputError

ATMOSPHERE = 101325.0
_PSI = 6894.757293168361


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

_PRESSURES = {"pa": 1.0, "kpa": 1e3, "mpa": 1e6, "mbar": 1e2, "bar": 1e5, "atm": ATMOSPHERE, "psi": _PSI}
_SPELLINGS = {
    "k kelvin degk": Unit("temperature", 1.0),
    "c degc oc celsius degcelsius": Unit("temperature", 1.0, 273.15),
    "f degf of fahrenheit degfahrenheit": Unit("temperature", 5 / 9, 459.67 * 5 / 9),
    "r degr rankine": Unit("temperature", 5 / 9),
    **{f"{name} {name}a {name}abs": Unit("pressure", scale) for name, scale in _PRESSURES.items()},
    **{f"{name}g {name}gauge": Unit("pressure", scale, ATMOSPHERE) for name, scale in _PRESSURES.items()},
    "torr mmhg": Unit("pressure", ATMOSPHERE / 760),
    "kg/m3 kgm-3 kgm3 g/l gl-1": Unit("density", 1.0),
    "g/cm3 gcm-3 gcm3 g/ml gml gml-1 g/cc kg/l kg/dm3": Unit("density", 1e3),
    "pas": Unit("viscosity", 1.0),
    "mpas cp": Unit("viscosity", 1e-3),
    "μpas upas": Unit("viscosity", 1e-6),
    "mm2/s mm2s-1 mm2s cst": Unit("kinematic viscosity", 1e-6),
    "m2/s m2s-1 m2s": Unit("kinematic viscosity", 1.0),
    "n/m nm-1": Unit("surface tension", 1.0),
    "mn/m mnm-1 mnm dyn/cm dyne/cm mj/m2": Unit("surface tension", 1e-3),
    "j/mol jmol kj/kmol": Unit("molar enthalpy", 1.0),
    "kj/mol kjmol": Unit("molar enthalpy", 1e3),
    "j/kg jkg": Unit("specific enthalpy", 1.0),
    "kj/kg kjkg": Unit("specific enthalpy", 1e3),
    "j/mol/k j/molk jmolk": Unit("molar entropy", 1.0),
    "j/kg/k j/kgk jkgk": Unit("specific entropy", 1.0),
    "kj/kg/k kj/kgk kjkgk": Unit("specific entropy", 1e3),
    "m3/mol m3mol": Unit("molar volume", 1.0),
    "l/mol dm3/mol m3/kmol": Unit("molar volume", 1e-3),
    "cm3/mol cm3mol ml/mol": Unit("molar volume", 1e-6),
    "m3/kg m3kg": Unit("specific volume", 1.0),
    "g/mol kg/kmol": Unit("molar mass", 1e-3),
    "kg/mol": Unit("molar mass", 1.0),
}
SPELLINGS = {spelling: unit for spellings, unit in _SPELLINGS.items() for spelling in spellings.split()}

# Letters and one-digit powers only: pint would work out any arithmetic in the text.
_FACTOR = r"\(?[^\W\d]{1,24}(?:(?:\^|\*\*)-?\d)?\)?"
_FOR_PINT = re.compile(rf"{_FACTOR}(?:[*/]{_FACTOR}){{0,5}}")
_QUANTITY = re.compile(r"([-+]?(?:[\d.,]+(?:e[-+]?\d+)?|nan|inf(?:inity)?))\s*(.*)", re.IGNORECASE)


def normalised(text: str) -> str:
    """Superscripts, look-alike signs and odd spaces in their plain forms."""
    text = text.replace("\N{RING ABOVE}", "°").replace("°\N{CYRILLIC CAPITAL LETTER ES}", "°C")
    text = unicodedata.normalize("NFKC", text).replace("\N{MINUS SIGN}", "-").replace("\N{EN DASH}", "-")
    return " ".join(re.sub("[\u200b-\u200f\ufeff]", "", text).split())


def laboratory_unit(text: str) -> Unit | None:
    text = normalised(text)
    key = re.sub(r"[\s._*^()\[\]·⋅∙]", "", text.casefold()).replace("°", "deg")
    if text == "mPa":
        raise BadInputError(
            "mPa is a millipascal, which is seldom meant; write MPa, or give the value in Pa."
        )
    # Without its space, "N m" would be the nanometre.
    if re.fullmatch(r"n[_ ]m", text.casefold()):
        key = "n/m"
    return SPELLINGS.get(re.sub("degrees?", "deg", key))


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry()


@cache
def find_unit(text: str) -> Unit | None:
    """The unit that the text spells, with the kind "other" if propkg has no use for it."""
    if unit := laboratory_unit(text):
        return unit
    expression = re.sub(r"(?<=[^\W\d])(-?\d)", r"**\1", re.sub(r"(?<=\w)[ .·⋅](?=\w)", "*", normalised(text)))
    if len(expression) > 60 or not _FOR_PINT.fullmatch(expression := expression.replace(" ", "")):
        return None
    try:
        zero, one = (_registry().Quantity(value, expression) for value in (0.0, 1.0))
    except Exception:  # pint's parser raises errors of many unrelated types
        return None
    for kind, (si, _) in KINDS.items():
        if one.is_compatible_with(si) and "delta" not in str(one.units):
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


def positive_quantity(text: str, kind: str, subject: str) -> float:
    value, _ = read_quantity(text, (kind,), subject)
    if not value > 0:
        raise BadInputError(
            f"{subject} '{text}' is {value:g} {KINDS[kind][0]}; give an absolute {kind} above zero."
        )
    return value
