"""The quintic B-splines that a compound's correction D(coldness, packing) is made of."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from propkg.arrays import Array

ORDER = 6
"""Coefficients of a piece. Four derivatives are continuous, so critical points and Cp have no kinks."""


class Basis:
    """The B-splines on these breaks, with all of the knots' repeats at the two ends."""

    def __init__(self, breaks: ArrayLike) -> None:
        self.breaks = np.asarray(breaks, dtype=float)
        self.cells = len(self.breaks) - 1
        self.size = self.cells + ORDER - 1

    @cached_property
    def pieces(self) -> Array:
        """[cell, spline, power]: splines `cell` onward, as polynomials in the distance from the cell's start.

        This is the recurrence of Cox and de Boor, on the coefficients.
        """
        knots = np.pad(self.breaks, ORDER - 1, mode="edge")
        cell, start = np.arange(self.cells)[:, None], self.breaks[:-1, None, None]
        pieces = np.zeros((self.cells, 1, ORDER))
        pieces[..., 0] = 1.0
        for degree in range(1, ORDER):
            first = cell + ORDER - degree + np.arange(degree)
            low, high = knots[first][..., None], knots[first + degree][..., None]
            rising = ((start - low) * pieces + np.roll(pieces, 1, axis=-1)) / (high - low)
            nothing = np.zeros((self.cells, 1, ORDER))
            pieces = np.hstack([pieces - rising, nothing]) + np.hstack([nothing, rising])
        return pieces

    def cell_of(self, values: Array) -> NDArray[np.intp]:
        return np.clip(np.searchsorted(self.breaks, values, side="right") - 1, 0, self.cells - 1)

    def local(self, values: Array, derivative: int = 0) -> Array:
        """[value, spline]: the splines that are not zero at each value, from its cell's first on."""
        cell = self.cell_of(values)
        pieces = np.polynomial.polynomial.polyder(self.pieces, derivative, axis=-1)[cell]
        powers = (values - self.breaks[cell])[:, None] ** np.arange(ORDER - derivative)
        return np.einsum("vsp,vp->vs", pieces, powers)

    def design(self, values: Array, derivative: int = 0) -> Array:
        """[value, spline], for all splines."""
        design = np.zeros((len(values), self.size))
        columns = self.cell_of(values)[:, None] + np.arange(ORDER)
        np.put_along_axis(design, columns, self.local(values, derivative), axis=1)
        return design


def coldness_of(cohesion: ArrayLike) -> Array:
    """From 0 to 1 as a fluid cools. `cohesion` is a / (b R T) over its value at the critical point."""
    return 1 - 1 / (1 + np.asarray(cohesion, dtype=float))


_HOT = (0.0, 0.005, 0.015, 0.04, 0.1, 0.22, 0.4, 0.6, 0.77, 0.885, 0.95, 0.983)
_COLD = (1.009, 1.045, 1.115, 1.25, 1.47, 1.78, 2.18, 2.7, 3.4, 4.2, 5.2, 6.6, 8.7, 13.0, np.inf)
COLDNESS = Basis(coldness_of([*_HOT, *_COLD]))
# The first cells are short, so that a cold vapour's second virial coefficient leaves no deep dip in D.
_DILUTE = (0.0, 0.004, 0.014, 0.04, 0.09, 0.15)
PACKING = Basis([*_DILUTE, 0.2, 0.245, 0.285, 0.325, 0.37, 0.43, 0.51, 0.6, 0.69, 0.77, 0.84, 0.9, 0.95, 1.0])
FREE_PER_ROW = PACKING.size - 1
"""D is zero at no packing, so the first spline in the packing has no coefficient."""


def polynomials(free: ArrayLike) -> Array:
    """[cell of coldness, cell of packing, power of coldness, power of packing], from a row of free
    coefficients for each spline in the coldness."""
    coefficients = np.pad(np.reshape(free, (COLDNESS.size, FREE_PER_ROW)), ((0, 0), (1, 0)))
    windows = np.lib.stride_tricks.sliding_window_view(coefficients, (ORDER, ORDER))
    return np.ascontiguousarray(COLDNESS.pieces.transpose(0, 2, 1)[:, None] @ windows @ PACKING.pieces)
