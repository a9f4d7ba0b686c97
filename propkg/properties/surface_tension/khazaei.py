"""The network of Khazaei and others for ternary liquids."""

from __future__ import annotations

import cython
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import exp
from cython.cimports.propkg.properties.networks.network import Network
from cython.cimports.propkg.properties.surface_tension.bases import PredictiveModel

from propkg.mixture import Mixture
from propkg.properties.surface_tension.trained import trained_network


@cython.cclass
class Khazaei(PredictiveModel):
    """A 4-6-5-1 network of the mixture's T / Tc, Pc, Vc and omega, each constant a mole-fraction mean.

    Khazaei, Parhizgar and Dehghani 2014, retrained. Its linear output is ln sigma, so that sigma stays
    positive. SI units. It holds for the systems that it was trained on, at 288-328 K.
    """

    network: Network
    untrained: cython.bint
    Tc: cython.p_double
    Pc: cython.p_double
    Vc: cython.p_double
    omega: cython.p_double

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "khazaei")
        layout, self.untrained = trained_network("khazaei", mixture)
        self.network = Network(layout)
        self.Tc = self.copy_of([c.Tc for c in mixture.compounds])
        self.Pc = self.copy_of([c.Pc for c in mixture.compounds])
        self.Vc = self.copy_of([c.require("Vc") for c in mixture.compounds])
        self.omega = self.copy_of([c.omega for c in mixture.compounds])

    @cython.cfunc
    @cython.nogil
    def predict(self, T: float, x: cython.p_double) -> float:
        self.network.inputs[0] = T / dot(x, self.Tc, self.n)
        self.network.inputs[1] = dot(x, self.Pc, self.n)
        self.network.inputs[2] = dot(x, self.Vc, self.n)
        self.network.inputs[3] = dot(x, self.omega, self.n)
        self.extrapolated = self.untrained or self.network.outside()
        return exp(self.network.run())
