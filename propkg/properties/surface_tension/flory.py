"""Flory's theory of liquids, with Patterson and Rastogi's reduced surface tension."""

from __future__ import annotations

import cython
from cython.cimports.propkg.kernels.codes import LIQUID
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import NAN, cbrt, exp, log, sqrt
from cython.cimports.propkg.properties.model import VolumeModel
from cython.cimports.propkg.properties.surface_tension.bases import PredictiveModel

from propkg.mixture import Mixture
from propkg.properties.registry import build_model


@cython.cclass
class Flory(PredictiveModel):
    """sigma = (k P*^2 T*)^(1/3) (0.29 v^(-5/3) - (v^(1/3) - 1) / v^2 ln((v^(1/3) - 0.5) / (v^(1/3) - 1))).

    For a pure liquid v^(1/3) = 1 + alpha T / (3 + 3 alpha T), V* = V / v, T* = T v^(4/3) / (v^(1/3) - 1) and
    P* = T v^2 (dP/dT)_V, from the package's density model. For a mixture, with segment fractions psi and
    s = V*^(-1/3): v = sum x V / sum x V*, T* = P* / sum(psi P* / T*), and
    P* = sum psi P* - sum_(i<j) psi_i psi_j (sqrt(P*_i s_j) - sqrt(P*_j s_i))^2 / sum psi s.
    Patterson and Rastogi 1970 (J. Phys. Chem. 74, 1067); the comparator of Khazaei and others 2014. SI units.
    For liquids without hydrogen bonds, below about 0.75 Tc.
    """

    density: VolumeModel
    T: float
    Tc: cython.p_double
    Pc: cython.p_double
    omega: cython.p_double
    pure_x: cython.p_double
    volume: cython.p_double
    core_volume: cython.p_double
    core_pressure: cython.p_double
    core_temperature: cython.p_double
    sites: cython.p_double

    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "flory")
        self.density = build_model("density", mixture)
        self.T = NAN
        self.Tc = self.copy_of([c.Tc for c in mixture.compounds])
        self.Pc = self.copy_of([c.Pc for c in mixture.compounds])
        self.omega = self.copy_of([c.omega for c in mixture.compounds])
        self.pure_x = self.zeros(self.n)
        self.volume = self.zeros(self.n)
        self.core_volume = self.zeros(self.n)
        self.core_pressure = self.zeros(self.n)
        self.core_temperature = self.zeros(self.n)
        self.sites = self.zeros(self.n)

    @cython.cfunc
    @cython.nogil
    def characterise(self, i: cython.int, T: float) -> cython.void:
        """Find a liquid's starred constants at 1 atm above its estimated vapour pressure."""
        self.volume[i] = self.core_volume[i] = 0.0
        if self.Tc[i] <= T:
            return
        P = 101325 + self.Pc[i] * exp(5.373 * (1 + self.omega[i]) * (1 - self.Tc[i] / T))
        self.pure_x[i] = 1.0
        V = self.density.differentiate(T, P, self.pure_x, LIQUID)
        self.pure_x[i] = 0.0
        expansion = T * self.density.dV_dT / V
        if not expansion > 0:  # water near 4 degC
            return
        spacing = 1 + expansion / (3 + 3 * expansion)
        v = spacing * spacing * spacing
        self.volume[i] = V
        self.core_volume[i] = V / v
        self.core_temperature[i] = T * v * spacing / (spacing - 1)
        self.core_pressure[i] = -T * v * v * self.density.dV_dT / self.density.dV_dP
        self.sites[i] = 1 / cbrt(V / v)

    @cython.cfunc
    @cython.nogil
    def predict(self, T: float, x: cython.p_double) -> float:
        if T != self.T:
            self.T = T
            for i in range(self.n):
                self.characterise(i, T)
        self.extrapolated = False
        core = dot(x, self.core_volume, self.n)
        pressure = entropy = sites = exchange = 0.0
        for i in range(self.n):
            if x[i] == 0:
                continue
            if self.volume[i] == 0:
                return NAN
            self.extrapolated |= 0.75 * self.Tc[i] < T
            psi = x[i] * self.core_volume[i] / core
            pressure += psi * self.core_pressure[i]
            entropy += psi * self.core_pressure[i] / self.core_temperature[i]
            sites += psi * self.sites[i]
            for j in range(i):
                gap = sqrt(self.core_pressure[i] * self.sites[j]) - sqrt(
                    self.core_pressure[j] * self.sites[i]
                )
                exchange += psi * x[j] * self.core_volume[j] / core * gap * gap
        pressure -= exchange / sites
        v = dot(x, self.volume, self.n) / core
        spacing = cbrt(v)
        reduced = (0.29 * spacing - (spacing - 1) * log((spacing - 0.5) / (spacing - 1))) / (v * v)
        return pressure * cbrt(1.380649e-23 / entropy) * reduced if reduced > 0 else NAN
