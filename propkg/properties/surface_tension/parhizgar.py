"""The network of Parhizgar and others for binary liquids."""

from __future__ import annotations

import cython
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import exp, sqrt
from cython.cimports.propkg.properties.networks.network import Network
from cython.cimports.propkg.properties.surface_tension.bases import PredictiveModel

from propkg.mixture import Mixture
from propkg.properties.surface_tension.trained import trained_network

CEILING = 0.1
"""The tension, in N/m, at which the output neuron saturates."""


@cython.cclass
class Parhizgar(PredictiveModel):
    """A 4-6-6-6-1 tanh network of the mixture's T / Tc, Pc, Vc and omega (doi 10.1021/ie2016416), retrained.

    Tc = sum sum x_i x_j sqrt(Tc_i Tc_j) and Vc = sum sum x_i x_j ((Vc_i^(1/3) + Vc_j^(1/3)) / 2)^3; Pc and
    omega are mole-fraction means. SI units. It holds for the systems that it was trained on.
    """

    network: Network
    untrained: cython.bint
    ceiling: float
    Tc: cython.p_double
    Pc: cython.p_double
    Vc: cython.p_double
    omega: cython.p_double

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "parhizgar")
        layout, self.untrained = trained_network("parhizgar", mixture)
        self.network = Network(layout)
        self.ceiling = CEILING
        sides = [compound.require("Vc") ** (1.0 / 3.0) for compound in mixture.compounds]
        self.Tc = self.copy_of([sqrt(c.Tc) for c in mixture.compounds])
        self.Pc = self.copy_of([c.Pc for c in mixture.compounds])
        self.Vc = self.copy_of([((first + second) / 2) ** 3 for first in sides for second in sides])
        self.omega = self.copy_of([c.omega for c in mixture.compounds])

    @cython.cfunc
    @cython.nogil
    def predict(self, T: float, x: cython.p_double) -> float:
        root_Tc, Vc = dot(x, self.Tc, self.n), 0.0
        for i in range(self.n):
            for j in range(self.n):
                Vc += x[i] * x[j] * self.Vc[i * self.n + j]
        self.network.inputs[0] = T / (root_Tc * root_Tc)
        self.network.inputs[1] = dot(x, self.Pc, self.n)
        self.network.inputs[2] = Vc
        self.network.inputs[3] = dot(x, self.omega, self.n)
        self.extrapolated = self.untrained or self.network.outside()
        return self.ceiling / (1 + exp(-2 * self.network.run()))  # the printed tanh output, from 0 to ceiling
