"""A fit remembers the compounds that it was made for, and is not used once they are defined otherwise."""

import warnings
from collections.abc import Iterable, Mapping
from math import isclose
from typing import Any

from propkg.catalog.manifests import MADE_FOR, Manifests
from propkg.catalog.record import Record
from propkg.compounds.compound import Compound
from propkg.compounds.fields import FIELDS
from propkg.compounds.lookup import is_shipped_key, shipped_compound
from propkg.errors import ManifestError, PropkgWarning, levels_to_caller

_UNDER_EVERY_FIT = ("molar_mass", "Tc", "Pc", "omega", "twu", "vapor_pressure", "liquid_density")
_UNDER_FITS_IN = {
    "viscosity": ("liquid_viscosity",),
    "surface_tension_pure": ("surface_tension",),
    "surface_tension_pairs": ("surface_tension",),
}
# A fit to a solid's solubility marks that compound's definition, which then has these data too.
_AS_SOLID, _OF_A_SOLID = "as_solid", ("Tm", "fusion_enthalpy", "solid_volume")
# A curve is remembered by two values, which outlast a change in how curves are stored.
_REDUCED_TEMPERATURES = (0.5, 0.75)
_SAME = 1e-5


def definition(
    compound: Compound, table: str, *, whole: bool = False, as_solid: bool = False
) -> dict[str, Any]:
    """The data that a fit in this table rests on.

    Of a shipped compound, unless `whole`, only the user's changes: a release's better data end no fit.
    """
    shipped = shipped_compound(compound.key) if is_shipped_key(compound.key) else None
    data = {
        FIELDS[datum].key: _numbers(getattr(compound, datum), compound.Tc)
        for datum in (*_UNDER_EVERY_FIT, *_UNDER_FITS_IN.get(table, ()), *(_OF_A_SOLID if as_solid else ()))
        if whole or getattr(compound, datum) != getattr(shipped, datum, None)
    }
    return {_AS_SOLID: True, **data} if as_solid else data


def _numbers(value: Any, Tc: float) -> list[float]:
    if callable(value):
        value = [value(share * Tc) for share in _REDUCED_TEMPERATURES]
    return [float(f"{number:.8g}") for number in ([value] if isinstance(value, float) else value or ())]


def stamped(
    records: Mapping[str, Mapping[str, Mapping[str, Any]]], compounds: Iterable[Compound], solid: str = ""
) -> dict[str, dict[str, dict[str, Any]]]:
    """Fitted records, each with the definitions of the compounds in its key.

    `solid` is the key of the one that was measured as a solid.
    """
    compounds = list(compounds)
    return {
        table: {
            key: {
                **fields,
                MADE_FOR: {
                    c.key: definition(c, table, as_solid=c.key == solid)
                    for c in compounds
                    if _names(key, table, c)
                },
            }
            for key, fields in keyed.items()
        }
        for table, keyed in records.items()
    }


def kept_beside(record: Record, table: str, stored: Iterable[Compound]) -> dict[str, Any]:
    """A record for a file that holds these compounds' data, which then outlast the shipped ones."""
    if MADE_FOR not in record:
        return dict(record)
    made_for = record.section(MADE_FOR)
    whole = {
        c.key: definition(c, table, whole=True, as_solid=_AS_SOLID in made_for.section(c.key))
        for c in stored
        if c.key in made_for
    }
    return {**record, MADE_FOR: {**made_for, **whole}}


def _names(key: str, table: str, compound: Compound) -> bool:
    """In the table of pairs, the model follows the compounds."""
    keys = (key, key.rpartition(" ")[0]) if table == "pairs" else (key,)
    return any(compound.key in each.split("+") for each in keys)


def without_stale_fits(manifests: Manifests, compounds: Iterable[Compound], strict: bool) -> Manifests:
    """A stale fit would be wrong, and yet claim a fit's uncertainty; the prediction takes its place."""
    present = {compound.key: compound for compound in compounds}
    stale = {
        (table, key): f"{record.origin} was fitted to an earlier definition of {change}"
        for table, records in manifests.overlay.items()
        for key, record in records.items()
        if MADE_FOR in record and (change := _change(record.section(MADE_FOR), table, present))
    }
    for text in dict.fromkeys(stale.values()):
        if strict:
            raise ManifestError(f"{text}; fit it again, with --overwrite.")
        message = f"{text}, and is not used. Fit it again, with --overwrite."
        warnings.warn(message, PropkgWarning, stacklevel=levels_to_caller())
    if not stale:
        return manifests
    return Manifests(
        {
            table: {key: record for key, record in records.items() if (table, key) not in stale}
            for table, records in manifests.overlay.items()
        }
    )


def _change(made_for: Record, table: str, present: Mapping[str, Compound]) -> str:
    """The compound that differs, and in what; empty if none does, or if the record is for another package."""
    for key in made_for if made_for.keys() <= present.keys() else ():
        then = made_for.section(key)
        as_solid = _AS_SOLID in then
        now = definition(present[key], table, whole=True, as_solid=as_solid)
        changed = [
            name
            for name in dict.fromkeys([*then, *definition(present[key], table, as_solid=as_solid)])
            if name != _AS_SOLID
            and not (name in then and name in now and _agree(then.numbers(name), now[name]))
        ]
        if changed:
            return f"{present[key].name} (with another {', '.join(changed[:3])})"
    return ""


def _agree(then: tuple[float, ...], now: list[float]) -> bool:
    return len(then) == len(now) and all(isclose(a, b, rel_tol=_SAME) for a, b in zip(then, now, strict=True))
