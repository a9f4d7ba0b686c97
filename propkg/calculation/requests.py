"""Translate a caller's words into the jobs and modes of the engine. It is compiled: every flash comes by."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any, NoReturn

import cython

from propkg.calculation.failures import LONE_PHASES
from propkg.calculation.modes import FlashMode, Mode
from propkg.calculation.records import SOLID_LABELS, SPECIFICATIONS
from propkg.catalog.manifests import shipped_table
from propkg.equilibrium.codes import (
    DENSITY,
    ENTHALPY,
    ENTROPY,
    INTERNAL_ENERGY,
    MAX_LIQUIDS,
    PRESSURE,
    TEMPERATURE,
    VAPOR_MASS,
    VAPOR_MOLES,
    VOLUME,
)
from propkg.errors import BadInputError
from propkg.kernels.codes import LIQUID, SOLID, VAPOR

TP = FlashMode(TEMPERATURE, PRESSURE)
T_FRACTION = FlashMode(TEMPERATURE, VAPOR_MOLES)

_KINDS = (TEMPERATURE, PRESSURE, ENTHALPY, ENTROPY, VAPOR_MOLES, INTERNAL_ENERGY, VOLUME, DENSITY)
FLASH_VARIABLES = tuple(SPECIFICATIONS[kind] for kind in _KINDS)
"""What a flash can be given, by the names of `Package.flash`."""


def _request_at(first: int, second: int) -> tuple[str, FlashMode] | None:
    if second < INTERNAL_ENERGY:
        is_offered = True
    else:
        is_offered = first == PRESSURE if second == INTERNAL_ENERGY else first not in (VAPOR_MOLES, VOLUME)
    heat = "caloric_" if {first, second} & {ENTHALPY, ENTROPY, INTERNAL_ENERGY} else ""
    job = heat + ("flash" if second < INTERNAL_ENERGY else "volume_flash")
    return (job, FlashMode(first, second)) if is_offered and first < second else None


# [i][j]: the job and the mode, without options, at the variables in these places; None if there is none.
_REQUESTS = cython.declare(list, [[_request_at(first, second) for second in _KINDS] for first in _KINDS])

_ROOTS = {
    "liquid": LIQUID,
    "liquid2": LIQUID,
    "liquid3": LIQUID,
    "vapor": VAPOR,
    "vapour": VAPOR,
    "gas": VAPOR,
    **dict.fromkeys(SOLID_LABELS, SOLID),
}
_BASES = {"mole": VAPOR_MOLES, "mass": VAPOR_MASS}

_OF_CALLS = {"bubble_point": "bubble", "bubble_pressure": "bubble", "flash": "flash", "dew_point": "flash"}
_ALIASES = {"ln_fugacity_coefficients": "ln_phi"}


@cache
def _explaining_jobs() -> dict[str, str]:
    jobs = {key: record.get("calculator", "flash") for key, record in shipped_table("properties").items()}
    return jobs | {"molar_mass": "molar_mass", "kinematic_viscosity": "viscosity"} | _OF_CALLS


def job_explaining(name: Any) -> tuple[str, str]:
    """The job that gives a property or a call's result, and the property's own name."""
    jobs = _explaining_jobs()
    own = _ALIASES.get(name, name) if isinstance(name, str) else ""
    own = own if own in jobs else own.removeprefix("liquid_")
    if own not in jobs:
        raise BadInputError(
            f"There is no property {name!r:.60} to explain; "
            f"use liquid_density or the like, or one of {', '.join(jobs)}."
        )
    return jobs[own], own


def root_of(phase: Any) -> int:
    try:
        return _ROOTS.get(phase) or _ROOTS[phase.lower()]
    except (KeyError, TypeError, AttributeError):
        raise BadInputError(f'The phase is {phase!r:.60}; give "liquid" or "vapor", or "solid".') from None


def flash_request(
    values: tuple[Any, ...],
    basis: Any,
    retrograde: Any,
    max_liquids: Any,
    liquids_only: Any,
    fluids_only: Any,
) -> tuple[str, Any, Any, FlashMode]:
    """The job, the two specified values and the mode. `values` go by `FLASH_VARIABLES`; None is not given."""
    i: cython.int = 0
    j: cython.int = 0
    given: cython.int = 0
    place: cython.int
    for place in range(len(values)):
        if values[place] is not None:
            i, j, given = j, place, given + 1
    job, mode = (_REQUESTS[i][j] if given == 2 else None) or _refuse(values)
    if basis == "mole" and not retrograde and max_liquids is None and not liquids_only and not fluids_only:
        return job, values[i], values[j], mode
    share = _BASES.get(basis.lower()) if isinstance(basis, str) else None
    if share is None:
        raise BadInputError(f'basis is {basis!r:.60}; give "mole" or "mass".')
    if max_liquids is not None and (type(max_liquids) is not int or max_liquids < 1):
        raise BadInputError(f"max_liquids is {max_liquids!r:.60}; give a whole number from 1 up.")
    if liquids_only and _KINDS[j] == VAPOR_MOLES:
        raise BadInputError("With liquids_only there is no vapor_fraction to give; give P with T, H or S.")
    second = share if _KINDS[j] == VAPOR_MOLES else _KINDS[j]
    liquids = min(max_liquids, MAX_LIQUIDS) if max_liquids else 0
    return (
        job,
        values[i],
        values[j],
        FlashMode(_KINDS[i], second, bool(retrograde), liquids, bool(liquids_only), bool(fluids_only)),
    )


def saturation_request(
    T: Any, P: Any, vapor_fraction: Any, retrograde: Any
) -> tuple[str, Any, Any, FlashMode]:
    if (T is None) == (P is None):
        raise BadInputError("A bubble or dew point takes either T or P; give exactly one of them.")
    return flash_request((T, P, None, None, vapor_fraction), "mole", retrograde, None, False, False)


def is_flash_offered(first: str, second: str) -> bool:
    """Whether there is a flash at these two of `FLASH_VARIABLES`."""
    places = [place for place, name in enumerate(FLASH_VARIABLES) if name in (first, second)]
    return len(places) == 2 and _REQUESTS[places[0]][places[1]] is not None


def _refuse(values: tuple[Any, ...]) -> NoReturn:
    names = [name for name, value in zip(FLASH_VARIABLES, values, strict=False) if value is not None]
    if len(names) != 2:
        raise BadInputError(
            f"A flash takes exactly two of {_listed(FLASH_VARIABLES, 'and')}; it was given "
            f"{', '.join(names) or 'none'}."
        )
    if set(names) == {"molar_volume", "density"}:
        fault = "molar_volume and density say the same, and so do not fix a state"
    else:
        fault = f"There is no flash at {' and '.join(names)}, which several states may share"
    partners = [name for name in FLASH_VARIABLES if is_flash_offered(name, names[1])]
    raise BadInputError(f"{fault}; give {names[1]} with {_listed(partners, 'or')}.")


def _listed(names: Sequence[str], conjunction: str) -> str:
    *others, last = names  # a kernel takes no negative index
    return f"{', '.join(others)} {conjunction} {last}"


def lone_phase_request(T: Any, P: Any, H: Any, S: Any, root: int) -> tuple[str, Any, Any, Mode]:
    """The job that finds one phase's T and P, the two specified values and the mode."""
    if P is None or sum(value is not None for value in (T, H, S)) != 1:
        raise BadInputError("A phase takes P, and exactly one of T, H and S.")
    if T is not None:
        return "state", T, P, root
    if root == SOLID:
        raise BadInputError("A solid takes T and P; for H or S, flash a package with solids=True.")
    kind, value = (ENTHALPY, H) if S is None else (ENTROPY, S)
    return LONE_PHASES[root], P, value, FlashMode(PRESSURE, kind)
