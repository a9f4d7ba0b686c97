"""UNIFAC activity coefficients, original and Dortmund."""

from __future__ import annotations

from typing import Any

import cython
from cython.cimports.propkg.kernels.kernel import Kernel, dot, listed
from cython.cimports.propkg.kernels.maths import NAN, exp, log

from propkg.eos.activity.groups import GroupParameters


@cython.cclass
class Unifac(Kernel):
    """ln gamma_i = 1 - V'_i + ln V'_i - 5 q_i (1 - V_i/F_i + ln(V_i/F_i)) + sum_k q_ik (G_k - G_k of pure i).

    V, V' and F are r, r^p and q over their mole-fraction means, with p = 1 in the original (Fredenslund,
    Jones and Prausnitz 1975, doi 10.1002/aic.690210607) and 3/4 in the Dortmund form (Weidlich and Gmehling
    1987, doi 10.1021/ie00067a018). G_k = 1 - ln(sum_m theta_m psi_mk) - sum_m theta_m psi_km / sum_l theta_l
    psi_lm, over the groups' area fractions theta. T in K; the parameters were fitted at about 275-425 K.
    """

    def __init__(self, parameters: GroupParameters) -> None:
        super().__init__(len(parameters.volumes))
        self.parameters = parameters
        self.groups = len(parameters.energies)
        self.T = NAN
        power = 0.75 if parameters.variant == "dortmund" else 1.0
        self.r = self.copy_of(parameters.volumes)
        self.r_entropic = self.copy_of([volume**power for volume in parameters.volumes])
        self.q = self.copy_of([sum(row) for row in parameters.areas])
        self.areas = self.copy_of([area for row in parameters.areas for area in row])
        self.energies = self.copy_of([term for row in parameters.energies for pair in row for term in pair])
        self.psi = self.zeros(self.groups * self.groups)
        self.theta = self.zeros(self.groups)
        self.weighted = self.zeros(self.groups)
        self.ln_group = self.zeros(self.groups)
        self.pure_residual = self.zeros(self.n)

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        self.T = T
        for k in range(self.groups * self.groups):
            exponent = self.energies[3 * k] / T + self.energies[3 * k + 1] + self.energies[3 * k + 2] * T
            # Far outside the fitted temperatures, the quadratic terms would overflow.
            self.psi[k] = exp(-max(-50.0, min(50.0, exponent)))
        for i in range(self.n):
            for m in range(self.groups):
                self.theta[m] = self.areas[i * self.groups + m] / self.q[i]
            self.mix_groups()
            self.pure_residual[i] = self.residual(i)

    @cython.cfunc
    @cython.nogil
    def mix_groups(self) -> cython.void:
        """Set `ln_group`, G above, from `theta`."""
        size = self.groups
        for k in range(size):
            total = 0.0
            for m in range(size):
                total += self.theta[m] * self.psi[m * size + k]
            self.weighted[k] = self.theta[k] / total
            self.ln_group[k] = 1 - log(total)
        for k in range(size):
            for m in range(size):
                self.ln_group[k] -= self.weighted[m] * self.psi[k * size + m]

    @cython.cfunc
    @cython.nogil
    def residual(self, i: cython.int) -> float:
        total = 0.0
        for k in range(self.groups):
            total += self.areas[i * self.groups + k] * self.ln_group[k]
        return total

    @cython.cfunc
    @cython.nogil
    def evaluate(self, T: float, x: cython.p_double, ln_gamma: cython.p_double) -> cython.void:
        if T != self.T:
            self.set_temperature(T)
        mean_r, mean_q = dot(x, self.r, self.n), dot(x, self.q, self.n)
        mean_entropic = dot(x, self.r_entropic, self.n)
        for m in range(self.groups):
            self.theta[m] = 0.0
            for i in range(self.n):
                self.theta[m] += x[i] * self.areas[i * self.groups + m] / mean_q
        self.mix_groups()
        for i in range(self.n):
            size = self.r_entropic[i] / mean_entropic
            shape = self.r[i] * mean_q / (mean_r * self.q[i])
            combinatorial = 1 - size + log(size) - 5 * self.q[i] * (1 - shape + log(shape))
            ln_gamma[i] = combinatorial + self.residual(i) - self.pure_residual[i]

    def ln_gammas(self, T: Any, x: Any) -> Any:
        """An array of ln gamma, [..., n], for temperatures and mole fractions [..., n] that broadcast."""
        import numpy as np

        temperatures, fractions = np.broadcast_arrays(np.asarray(T, float)[..., None], np.asarray(x, float))
        scratch = Kernel(self.n)
        state, ln_gamma = scratch.zeros(self.n), scratch.zeros(self.n)
        results = []
        rows = fractions.reshape(-1, self.n).tolist()
        for temperature, row in zip(temperatures[..., 0].ravel().tolist(), rows, strict=True):
            for i in range(self.n):
                state[i] = row[i]
            self.evaluate(temperature, state, ln_gamma)
            results.append(listed(ln_gamma, self.n))
        return np.array(results).reshape(fractions.shape)
