"""The volume that each compound adds to the cubic's, in every phase alike."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.eos.volume_term import VolumeTerm
from cython.cimports.propkg.kernels.kernel import dot
from cython.cimports.propkg.kernels.maths import NAN, exp, log1p

from propkg.eos.reference.translation_terms import FADING_REDUCED_T, POWERS, PRESSURES, TranslationTerms

_POWERS = cython.declare(cython.int, POWERS)
_PRESSURES = cython.declare(cython.int, len(PRESSURES))


@cython.final
@cython.cclass
class Translation(VolumeTerm):
    """V = sum x_i c_i(T, P), with the c of `translation_terms`.

    Like that of Peneloux and others 1982 (doi 10.1016/0378-3812(82)80002-2), it moves no K value. Its slopes
    in T and P give a cold liquid the expansion and the compressibility that a cubic lacks.
    """

    constants: cython.p_double
    amplitudes: cython.p_double
    pressures: cython.p_double
    fading: cython.p_double  # -ln theta over T^2
    V_nT: cython.p_double
    V_nP: cython.p_double
    G_nTT: cython.p_double
    T: float
    P: float

    def __init__(self, compounds: Sequence[TranslationTerms]) -> None:
        super().__init__(len(compounds))
        self.constants = self.copy_of([terms.constant for terms in compounds])
        self.amplitudes = self.copy_of([amplitude for terms in compounds for amplitude in terms.amplitudes])
        self.pressures = self.copy_of([terms.pressure_scale * P for terms in compounds for P in PRESSURES])
        self.fading = self.copy_of([(FADING_REDUCED_T * terms.Tc) ** -2 for terms in compounds])
        self.V_nT = self.zeros(self.n)
        self.V_nP = self.zeros(self.n)
        self.G_nTT = self.zeros(self.n)
        self.T = self.P = NAN

    @cython.cfunc
    @cython.nogil
    def evaluate(self, T: float, P: float, x: cython.p_double) -> cython.void:
        if T != self.T or P != self.P:
            self.T, self.P = T, P
            for i in range(self.n):
                self.set_compound(i, T, P)
        self.V = dot(x, self.V_n, self.n)

    @cython.cfunc
    @cython.nogil
    def volume(self, T: float, P: float, x: cython.p_double) -> float:
        total = 0.0
        for i in range(self.n):
            theta, own = exp(-self.fading[i] * T * T), self.constants[i]
            for m in range(i * _PRESSURES, (i + 1) * _PRESSURES):
                value = 0.0
                for power in range(_POWERS - 1, -1, -1):
                    value = value * theta + self.amplitudes[m * _POWERS + power]
                own += value * (self.pressures[m] * (1 / (P + self.pressures[m])))
            total += x[i] * own
        return total

    @cython.cfunc
    @cython.nogil
    def differentiate(self, T: float, P: float, x: cython.p_double, derivatives: cython.int) -> cython.void:
        self.V_T, self.V_P = dot(x, self.V_nT, self.n), dot(x, self.V_nP, self.n)
        self.G_TT = dot(x, self.G_nTT, self.n)

    @cython.cfunc
    @cython.nogil
    def set_compound(self, i: cython.int, T: float, P: float) -> cython.void:
        theta, rate = exp(-self.fading[i] * T * T), -2 * self.fading[i] * T
        theta_T, theta_TT = theta * rate, theta * (rate * rate - 2 * self.fading[i])
        V, G = self.constants[i], self.constants[i] * P
        V_theta = V_P = G_theta = half_G_theta_twice = 0.0
        for m in range(i * _PRESSURES, (i + 1) * _PRESSURES):
            value = slope = half_bend = 0.0
            for power in range(_POWERS - 1, -1, -1):
                half_bend = half_bend * theta + slope
                slope = slope * theta + value
                value = value * theta + self.amplitudes[m * _POWERS + power]
            scale = self.pressures[m]
            per_sum = 1 / (P + scale)
            share, work = scale * per_sum, scale * log1p(P / scale)
            V += value * share
            V_theta += slope * share
            V_P -= value * share * per_sum
            G += value * work
            G_theta += slope * work
            half_G_theta_twice += half_bend * work
        self.V_n[i], self.V_nT[i], self.V_nP[i] = V, V_theta * theta_T, V_P
        self.G_n[i], self.G_nT[i] = G, G_theta * theta_T
        self.G_nTT[i] = 2 * half_G_theta_twice * theta_T * theta_T + G_theta * theta_TT
