"""CoolProp's Peng-Robinson backend and its reference equations, through its low-level interface."""

import json
from math import log
from typing import Any

from CoolProp import CoolProp

import propkg
from benchmarks.jobs import Job
from benchmarks.peers import Compounds, Library, Split

_STABILITY_TESTS = (1, 0)
"""The values of MIXTURE_STABILITY_ALGORITHM, the default first."""


class _Backend(Library):
    name = "CoolProp"

    def __init__(self, backend: str, names: list[str], stability_test: int) -> None:
        self.state, self.stability_test = CoolProp.AbstractState(backend, "&".join(names)), stability_test
        if stability_test != _STABILITY_TESTS[0]:
            self.setting = f"stability test {stability_test}"

    def activate(self) -> None:
        CoolProp.set_config_int(CoolProp.MIXTURE_STABILITY_ALGORITHM, self.stability_test)


class CoolpropReference(_Backend):
    """Its composition is set once, which lets it keep a phase envelope to tell the phase by."""

    def __init__(self, compounds: Compounds, z: list[float], stability_test: int, envelope: bool) -> None:
        super().__init__("HEOS", _names(compounds), stability_test)
        self.setting = ", ".join(filter(None, ["HEOS", self.setting, "envelope" if envelope else ""]))
        self.state.set_mole_fractions(z)
        if envelope:
            self.state.build_phase_envelope("")

    def tp_properties(self, z: Any, T: float, P: float) -> float:
        self.state.update(CoolProp.PT_INPUTS, P, T)
        self.state.hmolar()
        return self.state.rhomass()

    def ph_properties(self, z: Any, H: float, P: float) -> float:
        self.state.update(CoolProp.HmolarP_INPUTS, H, P)
        self.state.rhomass()
        return self.state.T()

    def enthalpy(self, z: Any, T: float, P: float) -> float:
        self.state.update(CoolProp.PT_INPUTS, P, T)
        return self.state.hmolar()

    def boiling_enthalpy(self, z: Any, share: float, P: float) -> float:
        self.state.update(CoolProp.PQ_INPUTS, P, share)
        return self.state.hmolar()


class Coolprop(_Backend):
    def __init__(
        self, compounds: Compounds, own_constants: bool = True, stability_test: int = _STABILITY_TESTS[0]
    ) -> None:
        names = _names(compounds) if own_constants else list(map(_register, compounds))
        super().__init__("PR", names, stability_test)
        self.liquid = CoolProp.AbstractState("PR", "&".join(names))
        self.liquid.specify_phase(CoolProp.iphase_liquid)

    def split(self, z: Any, T: float, P: float) -> Split:
        share = self.tp_flash(z, T, P)
        if not 0 <= share <= 1:
            return Split([1.0], [z])
        return Split(
            [share, 1 - share], [self.state.mole_fractions_vapor(), self.state.mole_fractions_liquid()]
        )

    def tp_flash(self, z: Any, T: float, P: float) -> float:
        self.state.set_mole_fractions(z)
        self.state.update(CoolProp.PT_INPUTS, P, T)
        share = self.state.Q()
        if 0 <= share <= 1:
            _ = self.state.mole_fractions_liquid(), self.state.mole_fractions_vapor()
        return share

    def enthalpy(self, z: Any, T: float, P: float) -> float:
        self.tp_flash(z, T, P)
        return self.state.hmolar()

    def ph_flash(self, z: Any, H: float, P: float) -> float:
        self.state.set_mole_fractions(z)
        self.state.update(CoolProp.HmolarP_INPUTS, H, P)
        return self.state.T()

    def bubble_pressure(self, x: Any, T: float, P: float) -> float:
        self.state.set_mole_fractions(x)
        self.state.update(CoolProp.QT_INPUTS, 0.0, T)
        return self.state.p()

    def ln_phi(self, x: Any, T: float, P: float) -> float:
        self.liquid.set_mole_fractions(x)
        self.liquid.update(CoolProp.PT_INPUTS, P, T)
        every = [log(self.liquid.fugacity_coefficient(i)) for i in range(len(x))]
        return every[0]

    def liquid_density(self, x: Any, T: float, P: float) -> float:
        self.liquid.set_mole_fractions(x)
        self.liquid.update(CoolProp.PT_INPUTS, P, T)
        return self.liquid.rhomass()


def cubic_settings(compounds: Compounds, job: Job) -> list[Library]:
    tests = _STABILITY_TESTS if job.method.endswith("flash") else _STABILITY_TESTS[:1]
    return [Coolprop(compounds, stability_test=test) for test in tests]


def reference_settings(compounds: Compounds, job: Job) -> list[Library]:
    """For states that all have one composition."""
    z = job.draw()[0][0]
    if len(compounds) == 1:
        return [CoolpropReference(compounds, z, _STABILITY_TESTS[0], envelope=False)]
    return [
        CoolpropReference(compounds, z, test, envelope)
        for test in _STABILITY_TESTS
        for envelope in (False, True)
    ]


def _names(compounds: Compounds) -> list[str]:
    return [CoolProp.get_fluid_param_string(compound.cas, "name") for compound in compounds]


def _register(compound: propkg.Compound) -> str:
    """Enter a compound with propkg's constants into CoolProp's library of cubic fluids."""
    name = "X" + compound.key.replace("-", "")
    fluid = {"name": name, "CAS": name, "aliases": [], "acentric": compound.omega}
    fluid |= {"Tc": compound.Tc, "Tc_units": "K", "pc": compound.Pc, "pc_units": "Pa"}
    fluid |= {"molemass": compound.molar_mass, "molemass_units": "kg/mol"}
    CoolProp.set_config_bool(CoolProp.OVERWRITE_FLUIDS, True)
    CoolProp.add_fluids_as_JSON("PR", json.dumps([fluid]))
    return name
