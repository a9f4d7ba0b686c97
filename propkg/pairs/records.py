"""A pair's record in the manifests."""

from dataclasses import replace
from typing import Any

from propkg.catalog.manifests import pair_key
from propkg.catalog.record import Record
from propkg.compounds.compound import Compound
from propkg.eos.cubic.parameters import reversed_order
from propkg.eos.cubic.places import DEPARTURE_POWERS
from propkg.eos.equations import EQUATIONS
from propkg.eos.pair import ZERO, Interaction, Pair
from propkg.mixture import Mixture, Options

TABLE = "pairs"
POLYNOMIALS = ("k", "asymmetry", "tau12", "tau21", "hydration", "excess_volume")
_OF_HEAT = "heat_uncertainty_J_mol"
FIELDS = {
    "compounds": "the names of compounds 1 and 2; compound 1 is the one whose key sorts first",
    "k": "k of a12 = sqrt(a1 a2) (1 - k), as c0 + c1 t + c2 t^2 with t = 2 (T - 323.15 K) / (T + 323.15 K)",
    "l": "l of b12 = (b1 + b2) (1 - l) / 2",
    "asymmetry": "k12 - k21 of Panagiotopoulos and Reid's rule, a polynomial like k",
    "tau12": "a polynomial like k; times 2 / (1 + (T / 323.15 K)^2), NRTL's tau12 or UNIQUAC's -ln tau12",
    "tau21": "the same for tau21",
    "hydration": "for vdw-nrtl and a pair with water: h of h x_solute x_water^8 in gE / RT, given like tau12",
    "nonrandomness": "NRTL's alpha; 0.3 if left out",
    "excess_volume": "for the reference cubic: nu of the volume b phi1 phi2 nu, a polynomial like k",
    "departure": "for the reference cubic: e1 to e4 of x1 x2 sum e_m w^m, each a polynomial like k",
    "origin": "fitted, if left out; predicted; or given",
    "uncertainty": "of the bubble pressure: relative, at 95 % confidence",
    _OF_HEAT: "of the equimolar liquid's heat of mixing, if such heats were fitted",
    "T_range_K": "outside it, a result is an extrapolation",
    "notes": "what a user should know, such as where laboratories disagree",
    "source": "where the parameters come from",
}
# A key without a model is for this one, which was the default when the format was made.
_UNNAMED_MODEL = "PR-Twu/vdw-nrtl"
ORIGINS = ("fitted", "predicted", "given")


def model_name(options: Options) -> str:
    return f"{options.equation}/{options.mixing_rule}"


def native_options(options: Options) -> Options:
    """The model whose pairs this one's are matched to. A native model has fits and predictions of its own."""
    return Options(eos=EQUATIONS[options.equation].pairs_from)


def is_native(options: Options) -> bool:
    return model_name(options) == model_name(native_options(options))


def record_key(mixture: Mixture) -> str:
    """The two compounds' keys, then the equation and the mixing rule."""
    key, model = pair_key(*(compound.key for compound in mixture.compounds)), model_name(mixture.options)
    return key if model == _UNNAMED_MODEL else f"{key} {model}"


def swapped(pair: Pair) -> Pair:
    return replace(pair, names=pair.names[::-1], interaction=reversed_order(pair.interaction))


def stored_pair(mixture: Mixture, table: str = TABLE) -> Pair | None:
    """The binary mixture's own record, if it has one, in the mixture's order."""
    record = mixture.manifests.record(table, record_key(mixture))
    if record is None:
        return None
    first, second = mixture.compounds
    return _read(record, first, second) if first.key < second.key else swapped(_read(record, second, first))


def _read(record: Record, first: Compound, second: Compound) -> Pair:
    fields: dict[str, Any] = {name: record.numbers(name, 3) for name in POLYNOMIALS if name in record}
    fields |= {name: record.number(name) for name in ("l", "nonrandomness") if name in record}
    if "departure" in record:
        numbers = record.numbers("departure", 3 * DEPARTURE_POWERS)
        fields["departure"] = tuple(numbers[start : start + 3] for start in range(0, len(numbers), 3))
    if abs(fields.get("excess_volume", ZERO)[0]) > 2:
        raise record.mistake("excess_volume", "give a first number between -2 and 2")
    if "hydration" in record and "H2O" not in (first.formula, second.formula):
        raise record.mistake("hydration", "only a pair with water has it; leave it out")
    if abs(fields.get("l", 0.0)) >= 1:
        raise record.mistake("l", "give a number between -1 and 1")
    if abs(fields.get("k", ZERO)[0]) > 5:
        raise record.mistake("k", "its first number is far beyond any pair's: check the decimal point")
    if record.get("origin", "fitted") not in ORIGINS:
        raise record.mistake("origin", f"give one of {', '.join(ORIGINS)}")
    low, high = record.numbers("T_range_K", 2) if "T_range_K" in record else (0.0, 0.0)
    if high < low:
        raise record.mistake("T_range_K", "give the lower temperature first")
    return Pair(
        (first.name, second.name),
        Interaction(**fields),
        record.get("origin", "fitted"),
        record.text("source"),
        record.number("uncertainty", positive=True),
        (low, high) if high else None,
        record.texts("notes") if "notes" in record else (),
        record.number(_OF_HEAT, positive=True) if _OF_HEAT in record else None,
    )


def record_of(mixture: Mixture, pair: Pair) -> dict[str, dict[str, Any]]:
    """{key: fields} of a pair that is in the binary mixture's order."""
    first, second = mixture.compounds
    pair = pair if first.key < second.key else swapped(pair)
    fields: dict[str, Any] = {"compounds": list(pair.names)}
    for name in POLYNOMIALS:
        if getattr(pair.interaction, name) != ZERO:
            fields[name] = list(getattr(pair.interaction, name))
    if pair.interaction.departure:
        fields["departure"] = [c for polynomial in pair.interaction.departure for c in polynomial]
    for name in ("l", "nonrandomness"):
        if getattr(pair.interaction, name) != getattr(Interaction(), name):
            fields[name] = getattr(pair.interaction, name)
    fields |= {"origin": pair.origin, "uncertainty": pair.uncertainty, "source": pair.source}
    if pair.heat_uncertainty:
        fields[_OF_HEAT] = pair.heat_uncertainty
    if pair.T_range:
        fields["T_range_K"] = list(pair.T_range)
    if pair.notes:
        fields["notes"] = list(pair.notes)
    return {record_key(mixture): fields}
