"""The equation of state of Tao and Mason 1994, for the lubricants of Zolfaghari and Yousefi 2019.

    Z = 1 + alpha rho / (1 - lambda b rho) + (B2 - alpha) rho
          + 0.143 (alpha - B2) b rho^2 (exp(1.093 u) - 1.64) / (1 + 1.8 (b rho)^4)

with the functions of `song_mason`. It holds over each fluid's range in the table "lubricants": at most
273-398 K and 60 MPa.
"""

from __future__ import annotations

import cython
from cython.cimports.propkg.kernels.maths import exp
from cython.cimports.propkg.properties.density.song_mason import SongMason

from propkg.mixture import Mixture


@cython.cclass
class TaoMason(SongMason):
    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "tao-mason")

    @cython.cfunc
    @cython.nogil
    def attraction(self, rho: float, b: float, lambda_: float, u: float) -> float:
        growth, square = exp(1.093 * u), b * b * rho * rho
        damping = 1 / (1 + 1.8 * square * square)
        shape = 0.143 * b * rho * rho * damping
        correction = shape * (growth - 1.64)
        self.by_rho = 1 - correction * (4 * damping - 2) / rho
        self.by_b = -correction * (4 * damping - 3) / b
        self.by_lambda = 0.0
        self.by_u = -1.093 * growth * shape
        return rho - correction
