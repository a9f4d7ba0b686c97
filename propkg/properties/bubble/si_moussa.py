"""The network of Si-Moussa and others for CO2 with six esters."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.kernels.maths import NAN
from cython.cimports.propkg.properties.model import PropertyModel
from cython.cimports.propkg.properties.networks.network import Network

from propkg.errors import PropertyNotAvailableError
from propkg.mixture import Mixture
from propkg.properties.explanation import Explanation
from propkg.properties.networks.layout import Layout

CO2 = "CURLTUGMZLYLDI-UHFFFAOYSA-N"


@cython.cclass
class SiMoussa(PropertyModel):
    """Bubble pressure, Pa, and y of CO2, from a 5-20-2 network of T, x of CO2, and the ester's Tc, Pc, omega.

    The weights and the esters' constants are those printed by Si-Moussa and others 2008 (Braz. J. Chem.
    Eng. 25). For 308-328 K and each ester's measured compositions. A y above one is reported as one.
    """

    network: Network
    gas: cython.int
    y_gas: float
    limits: cython.p_double
    mixture: Mixture
    ester: str

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(2)
        keys = [compound.key for compound in mixture.compounds]
        if CO2 not in keys:
            raise PropertyNotAvailableError(
                "The bubble model 'si-moussa' covers CO2 with one ester, not two esters. "
                "The equation of state does: leave the option out."
            )
        record = mixture.manifests.require("networks", "si-moussa")
        self.mixture = mixture
        self.gas = keys.index(CO2)
        self.y_gas = NAN
        self.ester = keys[1 - self.gas]
        ester = record.section("notes").section(self.ester)
        self.limits = self.copy_of(ester.numbers("T_range_K", 2) + ester.numbers("x_range", 2))
        self.network = Network(Layout.read(record, 5, 2))
        self.network.inputs[2] = ester.number("Tc_K")
        self.network.inputs[3] = ester.number("Pc_MPa")
        self.network.inputs[4] = ester.number("omega")

    @cython.cfunc
    @cython.nogil
    def evaluate(self, T: float, P: float, x: cython.p_double, root: cython.int) -> float:
        share, limits = x[self.gas], self.limits
        self.extrapolated = not (limits[0] <= T <= limits[1] and limits[2] <= share <= limits[3])
        self.network.inputs[0] = T
        self.network.inputs[1] = share
        self.y_gas = min(self.network.run(), 1.0)
        return 1e6 * self.network.outputs[1] if self.network.outputs[1] > 0 else NAN

    @property
    def vapor(self) -> list[float]:
        """The vapour's mole fractions at the last state."""
        return [self.y_gas, 1 - self.y_gas] if self.gas == 0 else [1 - self.y_gas, self.y_gas]

    def explain(self, T: float, P: float, x: Sequence[float], root: int) -> Explanation:
        ester = self.mixture.manifests.require("networks", "si-moussa").section("notes").section(self.ester)
        limits = self.limits
        return Explanation(
            model="si-moussa",
            source=self.mixture.manifests.require("models", "bubble.si-moussa").text("source"),
            in_range=not self.extrapolated,
            uncertainty=ester.number("uncertainty"),
            valid_range=f"{limits[0]:g}-{limits[1]:g} K, x of CO2 {limits[2]:.3f}-{limits[3]:.3f}",
            notes=(ester.text("note"),),
        )
