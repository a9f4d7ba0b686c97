"""The types of arrays of numbers."""

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Vector = np.ndarray[tuple[int], np.dtype[np.float64]]
"""One value for each compound."""
