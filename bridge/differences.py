"""Derivatives that the models do not give themselves, by differences of second order."""

from collections.abc import Callable, Sequence


def slope(function: Callable[[float], Sequence[float]], at: float, step: float) -> list[float]:
    above, below = function(at + step), function(at - step)
    return [(a - b) / (2 * step) for a, b in zip(above, below, strict=True)]


def slope_in_amount(
    function: Callable[[list[float]], Sequence[float]], amounts: Sequence[float], index: int, step: float
) -> list[float]:
    """Forward, because the amount may be zero."""

    def with_more(added: float) -> Sequence[float]:
        return function([n + added if i == index else n for i, n in enumerate(amounts)])

    values = with_more(0.0), with_more(step), with_more(2 * step)
    return [(4 * near - 3 * here - far) / (2 * step) for here, near, far in zip(*values, strict=True)]
