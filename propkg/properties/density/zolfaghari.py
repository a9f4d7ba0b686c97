"""The 4-7-1 tanh network of Zolfaghari and Yousefi 2019 (doi 10.22036/pcr.2018.150936.1545), retrained.

T (K), P (Pa), molar mass (kg/mol) and the paper's normal boiling point (K) give the molar density (mol/m3).
It holds over each fluid's range in the table "lubricants": at most 273-398 K and 60 MPa.
"""

from __future__ import annotations

import cython
from cython.cimports.propkg.properties.density.lubricant import LubricantVolume
from cython.cimports.propkg.properties.networks.network import Network

from propkg.mixture import Mixture
from propkg.properties.networks.layout import Layout


@cython.cclass
class ZolfaghariNetwork(LubricantVolume):
    network: Network
    molar_masses: cython.p_double
    boiling_points: cython.p_double

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "zolfaghari")
        self.network = Network(Layout.read(mixture.manifests.require("networks", "zolfaghari"), 4))
        # The network is steep in these two, so it gets the very numbers that it was trained on.
        inputs = [record.section("zolfaghari") for record in self.records]
        self.molar_masses = self.copy_of([each.number("molar_mass_kg_mol") for each in inputs])
        self.boiling_points = self.copy_of([each.number("Tb_K") for each in inputs])

    @cython.cfunc
    @cython.nogil
    def pure_volume(self, i: cython.int, T: float, P: float) -> float:
        inputs = self.network.inputs
        inputs[0], inputs[1], inputs[2], inputs[3] = T, P, self.molar_masses[i], self.boiling_points[i]
        V = 1 / self.network.differentiate()
        self.pure_dV_dT = -V * V * self.network.gradient[0]
        self.pure_dV_dP = -V * V * self.network.gradient[1]
        return V
