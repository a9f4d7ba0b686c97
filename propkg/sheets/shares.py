"""What a header says of a compound's share: which compound, on what basis, and in which phase."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from propkg.sheets.units import MASSES, MOLES, normalised

_LONGEST_NOTE = 2000
_NORMAL_CUBIC_METRE = 101325 / (8.314462618 * 273.15)  # mol


class Basis(NamedTuple):
    of: str | None
    """ "mole", "mass" or "volume"; None for a bare percent sign."""
    form: str = ""
    """ "fraction", "amount" or "flow"; empty for numbers that count only in proportion."""
    scale: float = 1.0
    """To a fraction of one, to mol or kg, or to those per second."""


@dataclass(frozen=True)
class Share:
    name: str = ""
    """What is left of the header, which may be no compound's name."""
    is_known: bool = False
    number: int | None = None
    basis: Basis | None = None
    letter: str = ""
    phase: str = ""

    @property
    def is_unnamed(self) -> bool:
        return not self.name and self.number is None

    @property
    def is_marked(self) -> bool:
        return bool(self.basis or self.letter)


_WORDS = {"mole": r"(?:mole?s?|molar)\.?", "mass": r"(?:wt|mass|weight|gew)\.?", "volume": r"vol(?:ume|\.)?"}
_RATIOS = {"mole": r"k?mol/k?mol", "mass": r"kg/kg|g/g|lb/lb|w/w|m/m", "volume": "v/v"}
_PERCENT = r"(?:%|per ?cent(?:ages?)?|pct)"
_FLOW = r"flow(?:[ _]?rate)?s?"
_AMOUNTS = {name: ("mole", size) for name, size in (MOLES | {"nm3": _NORMAL_CUBIC_METRE}).items()}
_AMOUNTS |= {name: ("mass", size) for name, size in (MASSES | {"tonne": 1e3, "t": 1e3}).items()}
_SECONDS = {"s": 1.0, "sec": 1.0, "min": 60.0, "h": 3600.0, "hr": 3600.0, "d": 86400.0, "day": 86400.0}
_AMOUNT = rf"(?:{'|'.join(_AMOUNTS)})"
_PER_TIME = rf"{_AMOUNT}(?:[/_](?:{'|'.join(_SECONDS)})|[ .·](?:s|min|h)-1)"


def _bases() -> Iterator[tuple[str, Basis]]:
    for of, word in _WORDS.items():
        after = rf" ?\(?(?:by )?(?:{word}|{_RATIOS[of]})\)?"
        yield rf"{word}[ _-]?{_PERCENT}|{_PERCENT}{after}", Basis(of, "fraction", 0.01)
        yield rf"{word}[ _-]?ppm|ppm{after}|ppm{'w' if of == 'mass' else word}", Basis(of, "fraction", 1e-6)
        yield rf"{word}[ _-]?frac(?:tions?|s|\.)?|{_RATIOS[of]}", Basis(of, "fraction")
        yield rf"{word}[ _-]?(?:{_FLOW}|basis|composition)|(?:by|basis ?[:=]?) {word}", Basis(of)
    yield "mg/kg|\N{GREEK SMALL LETTER MU}g/g", Basis("mass", "fraction", 1e-6)
    yield "mmol/mol", Basis("mole", "fraction", 1e-3)
    yield "[u\N{GREEK SMALL LETTER MU}]mol/mol", Basis("mole", "fraction", 1e-6)
    yield "massenanteile?|fractions? massiques?|fracci[oó]n(?:es)? m[aá]sicas?", Basis("mass", "fraction")
    yield "^masses|^weights|in (?:grams|kilograms|pounds)", Basis("mass")
    yield "ppmv", Basis("mole", "fraction", 1e-6)  # only gases are given so


_WORDED = list(_bases())
_BARE = [(_PERCENT, Basis(None, "fraction", 0.01)), ("ppm", Basis(None, "fraction", 1e-6))]
_BARE += [("mass|weight|wt", Basis("mass")), ("moles|molar", Basis("mole"))]
# What speaks of a basis, and not of the columns': a sample's purity, its making, or an instrument.
_ASIDE = re.compile(
    r"(?:^|(?<=[,;]))[^,;]*(?:purit|uncertaint|accura)[^,;]*"
    rf"|(?:prepared|made|mixed|blended|charged|dosed)\b[^,;]{{0,20}} by (?:mass|weight)"
    rf"|\w+[ _-]?{_FLOW}(?= (?!(?:in|of|are|is|per|by|basis)\b)[a-z]{{2,}}\b(?![/_])| of [^,;]*[ :=]\d)"
)
_BASIS = "|".join([*(pattern for pattern, _ in _WORDED + _BARE), _PER_TIME, rf"(?!t\b){_AMOUNT}"])

_PHASES = {
    "liquid2": r"(?:liq(?:uid)?|phase)[ _]?(?:2|ii)|l2|ii|beta|β|upper|top|light|aqueous|second liquid",
    "liquid": r"(?:liq(?:uid)?|phase)[ _]?(?:1|i)|l1|i|alpha|\u03b1|lower|bottom|heavy|organic|first liquid"
    r"|liquid|liq\.?|l",
    "vapor": r"vapou?r|vap\.?|gas|v",
    "overall": "overall|feed|mixture",
}
_PHASE = rf"(?:in (?:the )?)?(?:{'|'.join(_PHASES.values())}|[^\s(\[]+[ -]rich)(?:[ _-](?:phase|layer))?"
_FILLER = rf"(?:master )?comp(?:onent|osition)?s?\.?|{_FLOW}|content|solubility|concentration|conc\.?|in|of"
_FILLER += r"|exp\.?|measured|frac(?:tion)?"
_TIMES = r"[ ·⋅*\N{MULTIPLICATION SIGN}]"
_POWER = r"10\^-?\d\d?|1e-?\d\d?|1000|10[03-9]"  # 104 is a pasted 10^4


def unwrapped(text: str) -> str:
    """The text without the separators and brackets around it."""
    text = re.sub(r"^[ _/,:]*(?:(?:in|of) )?|[ _/,:]+$", "", text, flags=re.IGNORECASE)
    is_wrapped = text[:1] + text[-1:] in ("()", "[]") and not re.match(r".[^(\[]*[)\]].", text)
    return text[1:-1].strip() if is_wrapped else text


def leading_power(text: str) -> tuple[float, str]:
    """The factor in 100 x1 or 10^3 eta, and the rest."""
    match = re.fullmatch(rf"({_POWER}){_TIMES}*([^\W\d].*)", text, re.IGNORECASE)
    return (_power(match[1]), match[2]) if match else (1.0, text)


def _power(text: str) -> float:
    return float(text if text in ("100", "1000") else re.sub(r"^10\^?", "1e", text))


def read_basis(text: str) -> Basis | None:
    """The basis that the whole text spells, such as wt% or kmol/h."""
    text = text.casefold()
    if not re.fullmatch(_BASIS, text):
        return None
    for pattern, basis in _WORDED + _BARE:
        if re.fullmatch(pattern, text):
            return basis
    amount, *time = re.split("[/_ .·]", text.removesuffix("-1"))
    of, size = _AMOUNTS[amount]
    return Basis(of, "flow", size / _SECONDS[time[0]]) if time else Basis(of, "amount", size)


def bases_in(text: str) -> list[Basis]:
    """Those that a title or a note speaks of. "5 wt% oil" and "flow 3 kg/h" are not of the columns."""
    pattern = "|".join([*(pattern for pattern, _ in _WORDED), _PER_TIME])
    text = _ASIDE.sub("", text[:_LONGEST_NOTE].casefold())
    found = re.findall(rf"(?<![\w/%])(?<!\d )(?:{pattern})(?![\w/]|[ :=]*\d)", text)
    return [basis for each in found if (basis := read_basis(each)) and (basis.of != "volume" or basis.form)]


def read_phase(text: str) -> str:
    """The phase that the whole text names, or nothing."""
    if not re.fullmatch(_PHASE, text := text.casefold()):
        return ""
    text = re.sub(r"^in (?:the )?|[ _-](?:phase|layer)$", "", text)
    return next((phase for phase, pattern in _PHASES.items() if re.fullmatch(pattern, text)), text)


def _affix(pattern: str, text: str, separators: str, *, leading: bool) -> tuple[str, str] | None:
    """What the pattern matches at one end of the text, and the rest."""
    if leading:
        form = rf"[(\[]?(?P<affix>{pattern})[)\]]?(?P<rest>[{separators}].*)"
    else:
        form = rf"(?P<rest>.*?)(?:^|[{separators}]+|(?=%))(?P<affix>{pattern})[)\]]?"
    match = re.fullmatch(form, text, re.IGNORECASE)
    return (match["affix"], unwrapped(match["rest"])) if match else None


def joined(first: Basis | None, second: Basis) -> Basis | None:
    """As in "mass fraction (%)". None for two that contradict, or that were one unit, as g/kg is."""
    if first is None:
        return second
    forms = {first.form, second.form} - {""}
    if len({first.of, second.of} - {None}) > 1 or (first.form and second.form and forms != {"fraction"}):
        return None
    scale = min(basis.scale for basis in (first, second) if basis.form) if forms else 1.0
    return Basis(first.of or second.of, first.form or second.form, scale)


def read_share_header(header: str, is_compound: Callable[[str], bool]) -> Share:
    """Such as CO2, x1, 100 w_CO2, mol%, x1'' or Comp Mole Frac (CO2), which is peeled a word at a time."""
    text = re.sub(r" ?(?:\[-\]|\(-\)|/ ?[-1])$", "", normalised(header))
    if text and is_compound(text):
        return Share(text, is_known=True)
    factor, text = leading_power(text)
    # However a power after a fraction is meant, the numbers are the larger for it.
    if match := re.fullmatch(rf"(.+?)(?:{_TIMES}|[/(\[]| x)+(10\^-?\d\d?|1e-?\d\d?|1000?)[)\]]?", text):
        text, factor = match[1], max(_power(match[2]), 1 / _power(match[2]))
    share = Share(text)
    while share.name and not share.is_known and (peeled := _peeled(share, is_compound)):
        share = peeled
        if re.fullmatch(r"\d\d?", share.name) and share.is_marked:
            share = replace(share, name="", number=int(share.name))
        elif share.name and share.is_marked and is_compound(share.name):
            share = replace(share, is_known=True)
    if factor != 1 and share.is_marked:
        basis = share.basis or Basis("mass" if share.letter == "w" else "mole", "fraction")
        share = replace(share, basis=basis._replace(scale=basis.scale / factor))
    return share


def _peeled(share: Share, is_compound: Callable[[str], bool]) -> Share | None:
    text = share.name
    for leading in (False, True):
        if found := _affix(_BASIS, text, r" _/,:(\[", leading=leading):
            basis = (read := read_basis(found[0])) and joined(share.basis, read)
            return replace(share, name=found[1], basis=basis) if basis else None
        if not share.phase and (found := _affix(_PHASE, text, r" _,:^(\[", leading=leading)):
            return replace(share, name=found[1], phase=read_phase(found[0]))
        if found := _affix(_FILLER, text, r" _,:(\[", leading=leading):
            return replace(share, name=found[1])
    if match := re.fullmatch(r"(.+?)(['\N{PRIME}]{1,2}|\"|(?<=\d)II?)", text):
        return replace(share, name=match[1], phase="liquid2" if match[2][1:] or match[2] == '"' else "liquid")
    if not share.letter and (match := re.fullmatch(r"([xyzw])(?:$|([ _\-(\[\d])|(?=\w))(.*)", text, re.I)):
        rest = unwrapped(text[1:].removeprefix("-"))
        if not rest or match[2] or is_compound(rest):
            return replace(share, name=rest, letter=match[1].lower())
    solute, within, _ = text.partition(" in ")
    return replace(share, name=solute) if within and is_compound(solute) else None
