"""Translate a caller's words into the jobs and modes of the engine."""

from typing import Any

from propkg.calculation.failures import LONE_PHASES
from propkg.calculation.modes import flash_mode
from propkg.calculation.records import SPECIFICATIONS, outputs_of
from propkg.equilibrium.codes import (
    ENTHALPY,
    ENTROPY,
    MAX_PHASES,
    PRESSURE,
    TEMPERATURE,
    VAPOR_MASS,
    VAPOR_MOLES,
)
from propkg.errors import BadInputError
from propkg.kernels.codes import LIQUID, VAPOR
from propkg.properties.registry import MODELS

TP = flash_mode(TEMPERATURE, PRESSURE)
_PH = flash_mode(PRESSURE, ENTHALPY)
_T_FRACTION = flash_mode(TEMPERATURE, VAPOR_MOLES)

_ROOTS = {
    "liquid": LIQUID,
    "liquid2": LIQUID,
    "liquid3": LIQUID,
    "vapor": VAPOR,
    "vapour": VAPOR,
    "gas": VAPOR,
}
_BASES = {"mole": VAPOR_MOLES, "mass": VAPOR_MASS}

_OF_EQUATION = {
    "H": "caloric",
    "S": "caloric",
    "Cp": "caloric",
    "Cv": "caloric",
    "vapor_fraction": "flash",
    "ln_phi": "flash",
}
_OF_CALLS = {"bubble_point": "bubble", "bubble_pressure": "bubble"} | dict.fromkeys(
    ("flash", "dew_point", "ln_fugacity_coefficients"), "flash"
)


def job_explaining(name: Any) -> str:
    jobs = {output: slot for slot in MODELS for output in outputs_of(slot)} | _OF_EQUATION | _OF_CALLS
    job = jobs.get(name.removeprefix("liquid_")) if isinstance(name, str) else None
    if job is None:
        raise BadInputError(
            f"There is no property {name!r:.60} to explain; "
            f"use liquid_density or the like, or one of {', '.join(jobs)}."
        )
    return job


def root_of(phase: Any) -> int:
    try:
        return _ROOTS.get(phase) or _ROOTS[phase.lower()]
    except (KeyError, TypeError, AttributeError):
        raise BadInputError(f'The phase is {phase!r:.60}; give "liquid" or "vapor".') from None


def flash_request(
    T: Any, P: Any, H: Any, S: Any, vapor_fraction: Any, basis: Any, retrograde: bool, max_liquids: Any
) -> tuple[str, Any, Any, int]:
    """The job, the two specified values and the mode."""
    if basis == "mole" and not retrograde and max_liquids is None:  # the usual ones, without the search below
        if P is not None and H is not None and T is None and S is None and vapor_fraction is None:
            return "caloric_flash", P, H, _PH
        if T is not None and vapor_fraction is not None and P is None and H is None and S is None:
            return "flash", T, vapor_fraction, _T_FRACTION
    share = _BASES.get(basis.lower()) if isinstance(basis, str) else None
    if share is None:
        raise BadInputError(f'basis is {basis!r:.60}; give "mole" or "mass".')
    if max_liquids is not None and (type(max_liquids) is not int or max_liquids < 1):
        raise BadInputError(f"max_liquids is {max_liquids!r:.60}; give a whole number from 1 up.")
    candidates = ((TEMPERATURE, T), (PRESSURE, P), (ENTHALPY, H), (ENTROPY, S), (share, vapor_fraction))
    given = [candidate for candidate in candidates if candidate[1] is not None]
    if len(given) != 2:
        names = ", ".join(SPECIFICATIONS[kind] for kind, _ in given) or "none"
        raise BadInputError(
            f"A flash takes exactly two of T, P, H, S and vapor_fraction; it was given {names}."
        )
    (first, a), (second, b) = given
    mode = flash_mode(first, second, bool(retrograde), min(max_liquids, MAX_PHASES) if max_liquids else 0)
    return "flash" if H is None and S is None else "caloric_flash", a, b, mode


def lone_phase_request(T: Any, P: Any, H: Any, S: Any, root: int) -> tuple[str, Any, Any, int]:
    """The job that finds one phase's T and P, the two specified values and the mode."""
    if P is None or sum(value is not None for value in (T, H, S)) != 1:
        raise BadInputError("A phase takes P, and exactly one of T, H and S.")
    if T is not None:
        return "state", T, P, root
    kind, value = (ENTHALPY, H) if S is None else (ENTROPY, S)
    return LONE_PHASES[root], P, value, flash_mode(PRESSURE, kind)
