"""The quintic B-splines that a compound's correction D(coldness, packing) is made of."""

from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from propkg.arrays import Array
from propkg.catalog.manifests import form_of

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


COLDNESS = Basis(coldness_of([*form_of("correction").numbers("cohesion_breaks"), np.inf]))
PACKING = Basis(form_of("correction").numbers("packing_breaks"))
FREE_PER_ROW = PACKING.size - 1
"""D is zero at no packing, so the first spline in the packing has no coefficient."""


def polynomials(free: ArrayLike) -> Array:
    """[cell of coldness, cell of packing, power of coldness, power of packing], from a row of free
    coefficients for each spline in the coldness."""
    coefficients = np.pad(np.reshape(free, (COLDNESS.size, FREE_PER_ROW)), ((0, 0), (1, 0)))
    windows = np.lib.stride_tricks.sliding_window_view(coefficients, (ORDER, ORDER))
    return np.ascontiguousarray(COLDNESS.pieces.transpose(0, 2, 1)[:, None] @ windows @ PACKING.pieces)
