"""The jobs that an engine runs: each one's calculator, and the models that its results rest on.

Pickled results of release 0.1.0 hold records by the name of their job. So those jobs keep their outputs, in
their order, and a further output needs a job of its own.
"""

from collections.abc import Callable
from functools import partial
from importlib import import_module
from typing import Any, NamedTuple

from propkg.calculation.calculator import Calculator, CheckedState
from propkg.calculation.failures import LONE_PHASES
from propkg.mixture import Mixture
from propkg.properties.registry import MODELS


class Job(NamedTuple):
    build: Callable[[Mixture], Calculator]
    subject: str
    """What a warning calls its model."""
    uses_equation: bool = False
    """Whether its results are the equation of state's, and have that one's range and uncertainty."""
    uses_ideal_gas: bool = False
    uses_volume: bool = False
    """Whether they follow from the density model's volume, and have its range too."""


def _built(path: str, **arguments: Any) -> Callable[[Mixture], Calculator]:
    """A calculator by "module:class", which is imported when it is first built."""
    module, _, name = path.partition(":")
    return lambda mixture: getattr(import_module(f"propkg.calculation.{module}"), name)(mixture, **arguments)


def _flash(*, with_heat: bool, with_volume: bool) -> Job:
    of_fluids = _built("flash:Flash", with_heat=with_heat)
    full = _built("full_flash:FullFlash", with_heat=with_heat, with_volume=with_volume)

    def build(mixture: Mixture) -> Calculator:
        return full(mixture) if with_volume or mixture.options.solids else of_fluids(mixture)

    return Job(build, "phase equilibrium", uses_equation=True, uses_ideal_gas=with_heat)


def _of_slot(slot: str) -> Job:
    return Job(_built("models:ModelValue", slot=slot), slot.replace("_", " "))


_thermodynamic = partial(Job, subject="thermodynamic", uses_equation=True)
_caloric = partial(_thermodynamic, uses_ideal_gas=True)

JOBS = {
    "flash": _flash(with_heat=False, with_volume=False),
    "caloric_flash": _flash(with_heat=True, with_volume=False),
    "volume_flash": _flash(with_heat=False, with_volume=True),
    "caloric_volume_flash": _flash(with_heat=True, with_volume=True),
    "state": Job(lambda mixture: CheckedState(len(mixture.compounds)), "state"),
    **{job: _caloric(_built("lone_phase:LonePhase", root=root)) for root, job in LONE_PHASES.items()},
    **{slot: _of_slot(slot) for slot in MODELS},
    "bubble": Job(_built("models:BubbleModel"), "bubble"),
    "density": Job(_built("models:Density"), "density", uses_volume=True),
    "volume_derivatives": Job(_built("models:VolumeDerivatives"), "density", uses_volume=True),
    "thermal_pressure": _of_slot("thermal_pressure")._replace(uses_volume=True),
    "tension_from_pure": Job(_built("models:TensionFromPure"), "surface tension"),
    "interface": Job(_built("models:Interface"), "surface tension"),
    "liquid_liquid_tension": Job(
        _built("models:Interface", slot="liquid_liquid_tension"), "liquid-liquid tension"
    ),
    "fugacity": _thermodynamic(_built("equation_of_state:Fugacity")),
    "residual": _thermodynamic(_built("equation_of_state:Residual")),
    "excess": _thermodynamic(_built("excess:Excess")),
    "excess_volume": Job(_built("excess:ExcessVolume"), "density", uses_volume=True),
    "caloric": _caloric(_built("equation_of_state:Caloric")),
    "gibbs_energy": _caloric(_built("equation_of_state:GibbsEnergy")),
    "internal_energy": _caloric(_built("equation_of_state:InternalEnergy"), uses_volume=True),
    "acoustic": _caloric(_built("equation_of_state:Acoustic"), uses_volume=True),
    "freezing": Job(_built("solids.alarm:Freezing"), "solid"),
    "solid": Job(_built("solids.properties:SolidVolume"), "solid"),
    "solid_fugacity": Job(_built("solids.properties:SolidFugacity"), "solid"),
    "solid_residual": Job(_built("solids.properties:SolidResidual"), "solid"),
    "solid_heat": Job(_built("solids.properties:SolidHeat"), "solid"),
}
