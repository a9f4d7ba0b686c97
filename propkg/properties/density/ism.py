"""The equation of state of Ihm, Song and Mason 1991, for the lubricants of Zolfaghari and Yousefi 2019.

Z = 1 + alpha rho / (1 - lambda b rho) + (B2 - alpha) rho / (1 + 0.22 lambda b rho), with the functions of
`song_mason`. It holds over each fluid's range in the table "lubricants": at most 273-398 K and 60 MPa.
"""

from __future__ import annotations

import cython
from cython.cimports.propkg.properties.density.song_mason import SongMason

from propkg.mixture import Mixture


@cython.cclass
class IhmSongMason(SongMason):
    def __init__(self, mixture: Mixture) -> None:
        super().__init__(mixture, "ism")

    @cython.cfunc
    @cython.nogil
    def attraction(self, rho: float, b: float, lambda_: float, u: float) -> float:
        damping = 1 / (1 + 0.22 * lambda_ * b * rho)
        self.by_rho = damping * damping
        self.by_b = -0.22 * lambda_ * rho * rho * self.by_rho
        self.by_lambda = -0.22 * b * rho * rho * self.by_rho
        self.by_u = 0.0
        return rho * damping
