"""Put a kernel's status into words."""

from collections.abc import Sequence
from textwrap import shorten

from propkg.calculation.inputs import UNITS, fault_in_amounts, fault_in_number, fault_in_pure_tensions
from propkg.calculation.modes import FlashMode, Mode
from propkg.calculation.records import specifications_in
from propkg.errors import (
    BadInputError,
    NoSuchStateError,
    NotConvergedError,
    OutOfRangeError,
    PropertyNotAvailableError,
    PropkgError,
)
from propkg.kernels.codes import BAD_INPUT, LIQUID, NO_SUCH_STATE, NOT_CONVERGED, VAPOR

VOLUME_FLASHES = ("volume_flash", "caloric_volume_flash")
FLASHES = ("flash", "caloric_flash", *VOLUME_FLASHES)
LONE_PHASES = {LIQUID: "lone_liquid", VAPOR: "lone_vapor"}
SEARCHES = (*FLASHES, *LONE_PHASES.values())
"""The jobs whose mode is a flash's."""

_VOLUME = (
    "Check the unit: the volume is that of all phases together, and a liquid's can hardly be made smaller."
)
# What is likely to be amiss with a specification that no state meets.
_HINTS = {
    "H": "{zero}",
    "S": "{zero}",
    "U": "U is H - P V. {zero}",
    "molar_volume": _VOLUME,
    "density": _VOLUME,
}


def failure(
    job: str,
    status: int,
    numbers: tuple[float, float],
    inputs: Sequence[float],
    mode: Mode,
    names: Sequence[str],
    zero: str,
) -> PropkgError:
    """The error of a state that the calculator of that job could not do. `zero` is that of H and S."""
    kinds = specifications_in(mode)
    amounts, extra = inputs[: len(names)], inputs[len(names) :]
    if status == BAD_INPUT:
        fault = fault_in_amounts(amounts, names) or next(
            filter(None, map(fault_in_number, kinds, numbers)), None
        )
        if not fault:
            fault = (fault_in_pure_tensions if job == "tension_from_pure" else fault_in_amounts)(extra, names)
        return BadInputError(fault)

    given = [
        f"{kind} = {value:.8g} {UNITS[kind]}".rstrip() for kind, value in zip(kinds, numbers, strict=True)
    ]
    shown = given[:1] if job in ("surface_tension", "tension_from_pure", "bubble") else given
    shares = ", ".join(
        f"{name} {amount / sum(amounts):.6g}" for name, amount in zip(names, amounts, strict=True) if amount
    )
    state = f"{' and '.join(shown)} ({shorten(shares, 300)})"
    is_limited = isinstance(mode, FlashMode) and mode.max_liquids == 1 and sum(map(bool, amounts)) > 1
    limit = " Only one liquid is allowed; if the mixture would form two, allow both." if is_limited else ""
    if status == NO_SUCH_STATE and isinstance(mode, FlashMode):
        if mode.liquids_only:
            return NoSuchStateError(
                f"No such state at {state}: no liquids alone give it. Allow the vapour; it can be held "
                "back only at P with T, H or S, and only where the feed can still be a liquid."
            )
        if "vapor_fraction" in kinds:
            reason = "no vapour and liquid coexist there in that proportion"
            if mode.retrograde:
                reason += " on a retrograde branch"
            elif kinds[0] == "T" and numbers[1] == 0 and sum(amount > 0 for amount in amounts) > 1:
                reason += " (if the liquid splits only when compressed, `retrograde` gives that pressure)"
            return NoSuchStateError(
                f"No such state at {state}: {reason}. `envelope` shows where they do.{limit}"
            )
        hints = " ".join(dict.fromkeys(_HINTS[kind] for kind in kinds if kind in _HINTS)).format(zero=zero)
        return NoSuchStateError(
            f"No such state at {state}: no T and P within the limits give it.{limit} {hints}"
        )
    if job.startswith("solid"):
        return PropertyNotAvailableError(
            f"There is no solid at {state}: each of its compounds needs a measured melting point; give Tm."
        )
    if status == NOT_CONVERGED and job in LONE_PHASES.values():
        return NotConvergedError(
            f"No {job.replace('_', ' ')} was found at {state}; allow the other phases too."
        )
    if status == NOT_CONVERGED:
        return NotConvergedError(f"The calculation did not converge at {state}; try a state nearby.{limit}")
    return OutOfRangeError(
        f"The {job.replace('_', ' ')} model has no value at {state}; choose a state nearer its range, or "
        "another model."
    )
