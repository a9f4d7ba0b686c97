"""The changes in a pair's parameters that move one of its coordinates at a time."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from propkg.eos.cubic.places import SIZE
from propkg.mixture import Mixture
from propkg.pairs.carbon_dioxide.coordinates import ANCHORED, FURTHER, coordinates_of


def directions_at(mixture: Mixture, values: Sequence[float]) -> NDArray[np.float64]:
    """[coordinate, parameter]: the derivatives of the parameters."""
    moves = np.eye(SIZE)[[*ANCHORED, *FURTHER]]
    here = np.array(coordinates_of(mixture, values))
    slopes = [(coordinates_of(mixture, (values + 1e-5 * move).tolist()) - here) / 1e-5 for move in moves]
    return np.linalg.solve(slopes, moves)
