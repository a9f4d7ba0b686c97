"""Butler's surface layer with local compositions: the default model's mixing rule."""

from __future__ import annotations

from collections.abc import Sequence

import cython
from cython.cimports.propkg.kernels.kernel import Kernel, dot
from cython.cimports.propkg.kernels.maths import GAS_CONSTANT, INFINITY, exp, log, tanh
from cython.cimports.propkg.properties.surface_tension.bases import butler_root


def molar_area(volume: float) -> float:
    """N_A^(1/3) V^(2/3), m2/mol."""
    return (6.02214076e23 * volume * volume) ** (1.0 / 3.0)


@cython.cclass
class SurfaceLayer(Kernel):
    """The surface shares s_i = x_i A_i / (sum_j x_j A_j L_ij) exp(a_i (sigma - sigma_i) / (R T)) sum to one.

    A is the molar area, a_i = A_i exp(sum_j phi_j c_ij) over volume fractions phi, and
    ln L_ij = l_ij + d_ij tanh((T - T_ij) / 50 K). With l, c and d zero this is Butler's ideal layer in area
    fractions. A pair is seven numbers: l_ij, l_ji, c_ij, c_ji, d_ij, d_ji and T_ij. SI units; for any
    composition.
    """

    def __init__(self, volumes: Sequence[float], pairs: dict[tuple[int, int], Sequence[float]]) -> None:
        super().__init__(len(volumes))
        n = self.n
        self.volumes = self.copy_of(volumes)
        self.areas = self.copy_of([molar_area(volume) for volume in volumes])
        self.ln_lambda = self.zeros(n * n)
        self.ln_area = self.zeros(n * n)
        self.drift = self.zeros(n * n)
        self.middle_T = self.zeros(n * n)
        self.affinity = self.zeros(n * n)
        self.ln_weights = self.zeros(n)
        self.area_per_RT = self.zeros(n)
        self.shares = self.zeros(n)
        numbers = self.copy_of([number for pair in pairs.values() for number in pair])
        for k, (i, j) in enumerate(pairs):
            self.set_pair(i, j, numbers, 7 * k)

    @cython.cfunc
    @cython.nogil
    def set_pair(
        self, i: cython.int, j: cython.int, numbers: cython.p_double, start: cython.int
    ) -> cython.void:
        for side in range(2):
            k = j * self.n + i if side else i * self.n + j
            self.ln_lambda[k] = numbers[start + side]
            self.ln_area[k] = numbers[start + 2 + side]
            self.drift[k] = numbers[start + 4 + side]
            self.middle_T[k] = numbers[start + 6]

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        for i in range(self.n):
            for j in range(self.n):
                k = i * self.n + j
                exponent = self.ln_lambda[k]
                if self.drift[k] != 0:
                    exponent += self.drift[k] * tanh((T - self.middle_T[k]) / 50)
                self.affinity[k] = self.areas[j] * exp(exponent) if i != j else self.areas[j]

    @cython.cfunc
    @cython.nogil
    def tension(self, T: float, x: cython.p_double, pure: cython.p_double) -> float:
        """Sigma, at the T that was last set. It leaves the surface's composition in `shares`."""
        n = self.n
        volume = dot(x, self.volumes, n)
        for i in range(n):
            self.ln_weights[i], self.area_per_RT[i] = -INFINITY, 1.0
            if x[i] > 0:
                around = ln_area_factor = 0.0
                for j in range(n):
                    around += x[j] * self.affinity[i * n + j]
                    ln_area_factor += x[j] * self.volumes[j] * self.ln_area[i * n + j]
                self.ln_weights[i] = log(x[i] * self.areas[i] / around)
                self.area_per_RT[i] = self.areas[i] * exp(ln_area_factor / volume) / (GAS_CONSTANT * T)
        sigma = butler_root(self.ln_weights, self.area_per_RT, pure, self.shares, n)
        # Near a critical point a pair's excess could outweigh the pure tensions: bend away from zero.
        floor = 0.5 * dot(self.shares, pure, n)
        if sigma < floor:
            return floor * exp(sigma / floor - 1) if floor > 0 else 0.0
        return sigma


@cython.cclass
class LayerRows(Kernel):
    """Many states of `n` compounds each, for trying pair parameters. All lists are flat, row by row.

    `pairs` gives, for each row and each i < j in turn, which pair of the parameters those compounds are.
    """

    rows: cython.int
    layer: SurfaceLayer
    T: cython.p_double
    x: cython.p_double
    pure: cython.p_double
    volumes: cython.p_double
    areas: cython.p_double
    pairs: cython.p_int

    def __init__(
        self, T: list[float], x: list[float], pure: list[float], volumes: list[float], pairs: list[int]
    ) -> None:
        super().__init__(len(x) // len(T))
        self.rows = len(T)
        self.layer = SurfaceLayer([1.0] * self.n, {})
        self.T = self.copy_of(T)
        self.x = self.copy_of(x)
        self.pure = self.copy_of(pure)
        self.volumes = self.copy_of(volumes)
        self.areas = self.copy_of([molar_area(volume) for volume in volumes])
        self.pairs = self.integers(pairs)

    def tensions(
        self, parameters: list[float], slot: cython.int = -1, nudge: Sequence[float] = ()
    ) -> list[float]:
        """Each row's tension. Seven numbers in `nudge` are added to the pair in that `slot` of every row."""
        scratch, n, layer = Kernel(self.n), self.n, self.layer
        numbers, x, pure = scratch.copy_of(parameters), scratch.zeros(n), scratch.zeros(n)
        step, own = scratch.copy_of(nudge), scratch.zeros(7)
        results = []
        k: cython.int = 0
        for row in range(self.rows):
            first = k
            for i in range(n):
                x[i], pure[i] = self.x[row * n + i], self.pure[row * n + i]
                layer.volumes[i], layer.areas[i] = self.volumes[row * n + i], self.areas[row * n + i]
                for j in range(i + 1, n):
                    for m in range(7):
                        own[m] = numbers[7 * self.pairs[k] + m] + (step[m] if k - first == slot else 0.0)
                    layer.set_pair(i, j, own, 0)
                    k += 1
            layer.set_temperature(self.T[row])
            results.append(layer.tension(self.T[row], x, pure))
        return results
