"""Reference values from CoolProp, for training and checking."""

from functools import cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from propkg.extras import require

COOLPROP = "CoolProp, Bell and others 2014, doi 10.1021/ie4033999"


def library() -> Any:
    return require("CoolProp.CoolProp", "train", "Comparing with reference equations")


@cache
def coolprop_numbers() -> frozenset[str]:
    """The CAS numbers of its fluids."""
    return frozenset(library().get_fluid_param_string(name, "CAS") for name in library().FluidsList())


def coolprop(output: str, T: ArrayLike, other: str, values: ArrayLike, cas: str) -> NDArray[np.float64]:
    """A property at T and one other variable; NaN where CoolProp has none."""
    T, values = np.broadcast_arrays(np.atleast_1d(T), values)
    try:
        found = np.atleast_1d(library().PropsSI(output, "T", T.tolist(), other, values.tolist(), cas))
    except ValueError:
        return np.full(len(T), np.nan)
    return np.where(np.isfinite(found), found, np.nan)
