"""A binary's miscibility gaps, by another algorithm than the one that fits and predictions are held to."""

import numpy as np
from scipy.spatial import ConvexHull

from propkg.arrays import Array
from propkg.package import Package


def tie_lines(x: Array, ln_coefficients: Array) -> Array:
    """[gap, end]: x1 at the ends of each edge of the Gibbs energy's lower hull that passes over points.

    `x` is [point, compound], with x1 rising. The coefficients are of fugacity or of activity.
    """
    gibbs = np.sum(x * (np.log(x) + ln_coefficients), axis=1)
    hull = ConvexHull(np.column_stack([x[:, 0], gibbs - x @ gibbs[[-1, 0]]]))
    lower = np.sort(hull.simplices[hull.equations[:, 1] < 0])
    return x[lower[np.ptp(lower, axis=1) > 1], 0]


def compositions(count: int) -> Array:
    """Evenly spaced in the logit, from 1e-4 to 1 - 1e-4."""
    x1 = 1 / (1 + np.exp(-np.linspace(-9, 9, count)))
    return np.column_stack([x1, 1 - x1])


def gaps_of(package: Package, T: float, P: float, count: int = 91) -> Array:
    x = compositions(count)
    return tie_lines(x, np.asarray(package.ln_fugacity_coefficients(T, P, x, "liquid")))
