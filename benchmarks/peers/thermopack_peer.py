"""thermopack, whose compounds are entered as pseudo-components where it must match propkg's constants."""

from itertools import permutations
from typing import Any

from thermopack.cubic import cubic

from benchmarks.jobs import Job
from benchmarks.peers import Compounds, Library, Split

IDENTIFIERS = {
    "carbon dioxide": "CO2",
    "methane": "C1",
    "ethane": "C2",
    "propane": "C3",
    "pentane": "NC5",
    "decane": "NC10",
}


class Thermopack(Library):
    name = "thermopack"

    def __init__(self, compounds: Compounds, own_constants: bool = True) -> None:
        self.masses = [compound.molar_mass for compound in compounds]
        if own_constants:  # its pseudo-components have no heat capacity
            self.eos = cubic(",".join(IDENTIFIERS[compound.name] for compound in compounds), "PR")
        else:
            self.eos = cubic(",".join(["PSEUDO"] * len(compounds)), "PR")
            constants = ([getattr(c, datum) for c in compounds] for datum in ("Tc", "Pc", "omega"))
            self.eos.init_pseudo(",".join(f"X{i}" for i in range(len(compounds))), *constants, self.masses)
        for i, j in permutations(range(1, len(compounds) + 1), 2):
            self.eos.set_kij(i, j, 0.0)
        self.eos.set_tmin(50.0)

    def split(self, z: Any, T: float, P: float) -> Split:
        found = self.eos.two_phase_tpflash(T, P, z)
        if found.phase == self.eos.TWOPH:
            return Split([found.betaV, found.betaL], [found.y, found.x])
        return Split([1.0], [z])

    def tp_flash(self, z: Any, T: float, P: float) -> float:
        found = self.eos.two_phase_tpflash(T, P, z)
        _ = found.x, found.y
        return found.betaV

    def enthalpy(self, z: Any, T: float, P: float) -> float:
        found = self.eos.two_phase_tpflash(T, P, z)
        if found.phase != self.eos.TWOPH:
            return self.eos.enthalpy(T, P, z, self.eos.guess_phase(T, P, z))[0]
        vapor, liquid = (
            self.eos.enthalpy(T, P, found.y, self.eos.VAPPH),
            self.eos.enthalpy(T, P, found.x, self.eos.LIQPH),
        )
        return found.betaV * vapor[0] + found.betaL * liquid[0]

    def ph_flash(self, z: Any, H: float, P: float) -> float:
        return self.eos.two_phase_phflash(P, z, H).T

    def bubble_pressure(self, x: Any, T: float, P: float) -> float:
        return self.eos.bubble_pressure(T, x)[0]

    def ln_phi(self, x: Any, T: float, P: float) -> float:
        return self.eos.thermo(T, P, x, self.eos.LIQPH)[0][0]

    def liquid_density(self, x: Any, T: float, P: float) -> float:
        return 1 / self.eos.specific_volume(T, P, x, self.eos.LIQPH)[0]


def settings(compounds: Compounds, job: Job) -> list[Library]:
    return [Thermopack(compounds)]
