"""thermo."""

from typing import Any

from thermo import PRMIX, CEOSGas, CEOSLiquid, ChemicalConstantsPackage, FlashVL

from benchmarks.jobs import Job
from benchmarks.peers import Compounds, Library


class Thermo(Library):
    name = "thermo"

    def __init__(self, compounds: Compounds) -> None:
        constants, correlations = ChemicalConstantsPackage.from_IDs([compound.cas for compound in compounds])
        cubic = {"Tcs": constants.Tcs, "Pcs": constants.Pcs, "omegas": constants.omegas}
        gas, self.liquid = (
            kind(PRMIX, cubic, HeatCapacityGases=correlations.HeatCapacityGases)
            for kind in (CEOSGas, CEOSLiquid)
        )
        self.flasher = FlashVL(constants, correlations, gas=gas, liquid=self.liquid)

    def tp_flash(self, z: Any, T: float, P: float) -> float:
        found = self.flasher.flash(zs=z, T=T, P=P)
        for phase in found.phases:
            _ = phase.zs
        return found.VF

    def enthalpy(self, z: Any, T: float, P: float) -> float:
        return self.flasher.flash(zs=z, T=T, P=P).H()

    def ph_flash(self, z: Any, H: float, P: float) -> float:
        return self.flasher.flash(zs=z, P=P, H=H).T

    def bubble_pressure(self, x: Any, T: float, P: float) -> float:
        return self.flasher.flash(zs=x, T=T, VF=0).P

    def ln_phi(self, x: Any, T: float, P: float) -> float:
        return self.liquid.to(x, T=T, P=P).lnphis()[0]

    def liquid_density(self, x: Any, T: float, P: float) -> float:
        return self.liquid.to(x, T=T, P=P).rho()

    def stream(self, z: Any, T: float, P: float) -> float:
        found = self.flasher.flash(zs=z, T=T, P=P)
        for phase in found.phases:
            _ = (
                phase.zs,
                phase.rho_mass(),
                phase.H(),
                phase.S(),
                phase.Cp(),
                phase.dP_dT(),
                phase.mu(),
                phase.k(),
            )
        if found.liquids:
            found.liquids[0].sigma()
        return found.VF


def settings(compounds: Compounds, job: Job) -> list[Library]:
    return [Thermo(compounds)]
