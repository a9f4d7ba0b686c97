"""The ordering of water about a dilute solute, which is too sharp in the composition for NRTL to follow."""

from __future__ import annotations

import cython
from cython.cimports.propkg.eos.cubic.excess.gibbs import ExcessGibbs
from cython.cimports.propkg.eos.cubic.places import HYDRATION
from cython.cimports.propkg.kernels.kernel import dot

from propkg.catalog.manifests import form_of


@cython.final
@cython.cclass
class WithHydration(ExcessGibbs):
    """gE / RT = that of `base` + x_w^m sum_i h_i x_i, where w is water and h_i fades with T as a tau does.

    It gives an alcohol in water the deep minimum in its heat of mixing. NRTL can do that only with a large
    negative tau, which spoils every mixture with a third compound; this term is gone where water is diluted.
    """

    base = cython.declare(ExcessGibbs, visibility="readonly")
    water: cython.int
    power: cython.int
    h: cython.p_double  # water's row of `tau`, whose own entry is zero
    h_T: cython.p_double
    h_TT: cython.p_double
    lower: float  # x_w^(m - 2)

    def __init__(self, base: ExcessGibbs, water: int) -> None:
        super().__init__(base.n, 0.0)
        self.base, self.water = base, water
        self.power = int(form_of("hydration").number("power"))
        self.G_n, self.G_nn, self.G_nT = base.G_n, base.G_nn, base.G_nT
        self.h, self.h_T, self.h_TT = self.zeros(self.n), self.zeros(self.n), self.zeros(self.n)

    @cython.cfunc
    @cython.nogil
    def set_pair(self, i: cython.int, j: cython.int, values: cython.p_double) -> cython.void:
        self.base.set_pair(i, j, values)
        if i == self.water or j == self.water:
            c0, c1, c2 = values[HYDRATION], values[HYDRATION + 1], values[HYDRATION + 2]
            self.tau.set_entry(self.water, i + j - self.water, c0, c1, c2)

    @cython.cfunc
    @cython.nogil
    def set_temperature(self, T: float) -> cython.void:
        self.base.set_temperature(T)
        if self.tau.count:
            self.tau.set_faded(T)
            for i in range(self.n):
                at = self.water * self.n + i
                self.h[i], self.h_T[i] = self.tau.value[at], self.tau.value_T[at]
                self.h_TT[i] = self.tau.value_TT[at]

    @cython.cfunc
    @cython.nogil
    def add(self, h: cython.p_double, x: cython.p_double, partials: cython.p_double) -> float:
        """Add the term's derivatives in the amounts to `partials`, and return the term."""
        x_w, total = x[self.water], dot(h, x, self.n)
        factor = self.lower * x_w * x_w
        for i in range(self.n):
            partials[i] += factor * (h[i] - self.power * total)
        partials[self.water] += self.power * self.lower * x_w * total
        return factor * total

    @cython.cfunc
    @cython.nogil
    def mix(self, x: cython.p_double) -> cython.void:
        self.base.mix(x)
        self.G = self.base.G
        if self.tau.count:
            self.lower = 1.0
            for _ in range(self.power - 2):
                self.lower *= x[self.water]
            self.G += self.add(self.h, x, self.G_n)

    @cython.cfunc
    @cython.nogil
    def differentiate_in_amounts(self, x: cython.p_double) -> cython.void:
        self.base.differentiate_in_amounts(x)
        if not self.tau.count:
            return
        n, m, x_w, total = self.n, self.power, x[self.water], dot(self.h, x, self.n)
        for i in range(n):
            of_i = (1.0 if i == self.water else 0.0) - x_w  # d x_w / d n_i
            for j in range(n):
                of_j = (1.0 if j == self.water else 0.0) - x_w
                crossed = of_i * (self.h[j] - total) + of_j * (self.h[i] - total)
                self.G_nn[i * n + j] += m * self.lower * (x_w * crossed + (m - 1) * total * of_i * of_j)

    @cython.cfunc
    @cython.nogil
    def differentiate_in_temperature(self, x: cython.p_double) -> cython.void:
        self.base.differentiate_in_temperature(x)
        self.G_T, self.G_TT = self.base.G_T, self.base.G_TT
        if self.tau.count:
            self.G_T += self.add(self.h_T, x, self.G_nT)
            self.G_TT += self.lower * x[self.water] * x[self.water] * dot(self.h_TT, x, self.n)
