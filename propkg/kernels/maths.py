"""C's maths for kernels that run uncompiled: NaN or infinity where Python would raise.

Compiled kernels take the same names from `maths.pxd`.
"""

import math
from math import cbrt, fabs, isfinite, isnan, tanh

__all__ = ["cbrt", "fabs", "isfinite", "isnan", "tanh"]

GAS_CONSTANT = 8.31446261815324  # J/(mol K), exact in the SI of 2019
INFINITY = math.inf
NAN = math.nan
_LARGEST_EXPONENT = 709.78


def exp(value: float) -> float:
    return INFINITY if value > _LARGEST_EXPONENT else math.exp(value)


def expm1(value: float) -> float:
    return INFINITY if value > _LARGEST_EXPONENT else math.expm1(value)


def log(value: float) -> float:
    if value > 0:
        return math.log(value)
    return -INFINITY if value == 0 else NAN


def log1p(value: float) -> float:
    return math.log1p(value) if value > -1 else log(1 + value)


def pow(base: float, exponent: float) -> float:
    try:
        return math.pow(base, exponent)
    except (ValueError, OverflowError):
        return NAN if base < 0 else INFINITY


def sqrt(value: float) -> float:
    return math.sqrt(value) if value >= 0 else NAN
