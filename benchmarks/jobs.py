"""The calculations that are timed, each with its states and its rivals."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

from benchmarks import states
from benchmarks.states import BINARY, FIVE, IMPURE_CO2, R407C, State

PLAIN_CUBIC = {"eos": "PR", "mixing": "vdw1", "kij": 0.0}
REFERENCE = "CoolProp's reference equations"


@dataclass(frozen=True)
class Job:
    label: str
    method: str
    """Of each library's class in `peers`."""
    compounds: Sequence[str]
    draw: Callable[[], list[State]]
    peers: Sequence[str] = ("thermopack",)
    options: Mapping[str, Any] = field(default_factory=dict)
    """Of propkg's package."""
    enthalpy: str | None = None
    """For a PH flash: the method by which each library finds its own H at a drawn state."""
    as_arrays: bool = False


def _against_reference(name: str, compounds: Sequence[str], draw: Callable[[], list[State]]) -> list[Job]:
    return [
        Job(f"{name}: TP, density and H read", "tp_properties", compounds, draw, [REFERENCE]),
        Job(
            f"{name}: PH, T and density read",
            "ph_properties",
            compounds,
            draw,
            [REFERENCE],
            enthalpy="enthalpy",
        ),
    ]


_TP2 = Job("TP flash, x and y read, 2 compounds", "tp_flash", BINARY, partial(states.feeds, BINARY))
_TP5 = Job("TP flash, x and y read, 5 compounds", "tp_flash", FIVE, partial(states.feeds, FIVE))
_CUBIC_JOBS = {
    "tp2": _TP2,
    "tp5": _TP5,
    "ph2": Job("PH flash, T read, 2 compounds", "ph_flash", BINARY, _TP2.draw, enthalpy="enthalpy"),
    "bubble": Job("bubble pressure", "bubble_pressure", BINARY, states.liquids),
    "ln-phi": Job("ln phi", "ln_phi", BINARY, states.liquids, ["CoolProp"]),
    "density": Job("liquid density", "liquid_density", BINARY, states.liquids, ["CoolProp"]),
}
_CO2_TP, _CO2_PH = _against_reference("CO2", ["CO2"], states.co2)
_BLEND_TP, _BLEND_PH = _against_reference(
    "R407C", list(R407C), partial(states.blend, R407C, (260, 350), (0.3e6, 2.5e6))
)
_IMPURE_TP, _IMPURE_PH = _against_reference(
    "impure CO2", list(IMPURE_CO2), partial(states.blend, IMPURE_CO2, (250, 330), (3e6, 12e6))
)

DEFAULT_MODELS = _CUBIC_JOBS | {
    "arrays2": replace(_TP2, label="TP flashes as arrays, 2 compounds", as_arrays=True),
    "arrays5": replace(_TP5, label="TP flashes as arrays, 5 compounds", as_arrays=True),
    "co2-tp": _CO2_TP,
    "co2-ph": _CO2_PH,
    "co2-boiling": replace(
        _CO2_PH, label="CO2: PH in two phases", draw=states.boiling_co2, enthalpy="boiling_enthalpy"
    ),
    "blend-tp": _BLEND_TP,
    "blend-ph": _BLEND_PH,
    "impure-tp": _IMPURE_TP,
    "impure-ph": _IMPURE_PH,
}
CUBIC_PEERS = ("thermopack", "CoolProp", "feos", "thermo")
NAMED_CUBICS = {
    f"pr-{name}": replace(job, peers=CUBIC_PEERS, options=PLAIN_CUBIC) for name, job in _CUBIC_JOBS.items()
} | {"twu-tp2": replace(_TP2, label='TP flash, 2 compounds, `eos="PR-Twu"`', options={"eos": "PR-Twu"})}
JOBS = DEFAULT_MODELS | NAMED_CUBICS
