"""The Song-Mason family of equations of state, as Zolfaghari and Yousefi 2019 scale it for lubricants.

    Z = 1 + alpha rho / (1 - lambda b rho) + (B2 - alpha) attraction

With rho in units of the fluid's scaling density, t = T / 298.15 K and u = 1 / t:

    B2     = 1.033 - 3.0069 u - 10.588 u^2 + 13.096 u^3 - 9.8968 u^4
    alpha  = a1 exp(-c1 t) + a2 (1 - exp(-c2 / t^0.25)),    b = alpha + t d(alpha)/dt
    lambda = l0 + l1 T + l2 P + l3 T^2 + l4 P^2 + l5 T P,   T in K and P in bar
"""

from __future__ import annotations

import cython
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, NAN, exp, sqrt
from cython.cimports.propkg.properties.density.lubricant import LubricantVolume

from propkg.mixture import Mixture


@cython.cclass
class SongMason(LubricantVolume):
    def __init__(self, mixture: Mixture, name: str) -> None:
        super().__init__(mixture, name)
        records = self.records
        densities = [record.number("scaling_density_kg_m3", positive=True) for record in records]
        self.scales = self.copy_of([densities[i] / mixture.compounds[i].molar_mass for i in range(self.n)])
        lambdas = [record.section(name).numbers("lambda_K_bar", 6) for record in records]
        self.lambdas = self.copy_of([number for six in lambdas for number in six])

    @cython.cfunc
    @cython.nogil
    def attraction(self, rho: float, b: float, lambda_: float, u: float) -> float:
        """The factor of B2 - alpha in Z. Also sets its slopes `by_rho`, `by_b`, `by_lambda` and `by_u`."""
        return NAN

    @cython.cfunc
    @cython.nogil
    def pure_volume(self, i: cython.int, T: float, P: float) -> float:
        u, bar, k = 298.15 / T, 1e-5 * P, 6 * i
        B2 = 1.033 + u * (-3.0069 + u * (-10.588 + u * (13.096 - 9.8968 * u)))
        B2_by_ln_T = -u * (-3.0069 + u * (-2 * 10.588 + u * (3 * 13.096 - 4 * 9.8968 * u)))
        soft, hard = 0.5624 / u, 1.4267 * sqrt(sqrt(u))
        first, second = -0.0860 * exp(-soft), 2.3988 * exp(-hard)
        alpha = first + 2.3988 - second
        b = alpha - soft * first - 0.25 * hard * second
        b_by_ln_T = soft * (soft - 2) * first - hard * (hard + 3) * second / 16
        c = self.lambdas
        lambda_ = c[k] + T * (c[k + 1] + T * c[k + 3] + bar * c[k + 5]) + bar * (c[k + 2] + bar * c[k + 4])
        lambda_by_ln_T = T * (c[k + 1] + 2 * T * c[k + 3] + bar * c[k + 5])
        lambda_by_P = 1e-5 * (c[k + 2] + 2 * bar * c[k + 4] + T * c[k + 5])
        load = P / (self.scales[i] * GAS_CONSTANT * T)

        # rho Z is convex below its pole, so Newton's method descends from there to the liquid root.
        rho = 0.995 / (lambda_ * b)
        for _ in range(50):
            pole = 1 / (1 - lambda_ * b * rho)
            attraction = self.attraction(rho, b, lambda_, u)
            Z = 1 + alpha * rho * pole + (B2 - alpha) * attraction
            stiffness = Z + rho * (alpha * pole * pole + (B2 - alpha) * self.by_rho)
            if not (stiffness > 0 and rho > 0 and pole > 0):
                return NAN
            step = (rho * Z - load) / stiffness
            rho -= step
            if abs(step) < 1e-13 * rho:
                break
        else:
            return NAN

        crowding = alpha * rho * rho * pole * pole
        Z_by_lambda = crowding * b + (B2 - alpha) * self.by_lambda
        Z_by_ln_T = (b - alpha) * (rho * pole - attraction) + B2_by_ln_T * attraction
        Z_by_ln_T += (crowding * lambda_ + (B2 - alpha) * self.by_b) * b_by_ln_T
        Z_by_ln_T += Z_by_lambda * lambda_by_ln_T - (B2 - alpha) * self.by_u * u
        V = 1 / (rho * self.scales[i])
        self.pure_dV_dT = V * (Z_by_ln_T + load / rho) / (stiffness * T)
        self.pure_dV_dP = V * (Z_by_lambda * lambda_by_P - load / (rho * P)) / stiffness
        return V
