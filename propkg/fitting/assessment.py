"""Judge a fit by its rows: what is refused, which rows are suspect, and what the user is told."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.special import stdtrit

from propkg.arrays import Array
from propkg.errors import BadInputError
from propkg.fitting.kinds import Kind
from propkg.fitting.result import Fit, SuspectRow, errors_of
from propkg.sheets.measurements import Measurements

SUSPECT_DEVIATIONS = 4.0
FEW_ROWS = 6
NARROW_SPAN = 10.0
"""K."""
POOR_FIT = 8.0
"""The error, in a good laboratory's scatters, past which the file has likely been misunderstood."""
FAILED_FIT = 0.4
FAR_SHIFT = 6.0
"""In widths of a parameter's prior."""
CHECK = "Check the units, the basis of the fractions and the order of the compounds."


def deviations_of(kind: Kind, calculated: Array, measured: Array) -> Array:
    """NaN where there is no value."""
    return calculated - measured if kind.error_unit else np.log(calculated / measured)


def refuse_implausible(kind: Kind, predicted: Array, measured: Array) -> None:
    if kind.error_unit:
        return
    ratios = (measured / predicted)[np.isfinite(predicted)]
    if len(ratios) and not 1 / kind.leeway < (ratio := np.median(ratios)) < kind.leeway:
        raise BadInputError(
            f"The measured {kind.label} is typically {ratio:.3g} times the predicted one. {CHECK}"
        )


def refuse_failure(kind: Kind, after: Array, measured: Array, limit: float, advice: str = CHECK) -> None:
    if (typical := float(np.median(errors_of(kind, after, measured)))) > limit:
        fault = f"misses half of them by {kind.in_words(typical)} or more"
        if 2 * np.isnan(after).sum() >= len(after):
            fault = f"has no value at {np.isnan(after).sum()} of {len(after)}"
        raise BadInputError(
            f"The model cannot follow these rows of the {kind.label}: the best fit {fault}. {advice}"
        )


def suspects_and_uncertainty(
    kind: Kind, data: Measurements, after: Array, left_out: Array | None, scatter: float
) -> tuple[list[SuspectRow], float]:
    """The latter at 95 %: from the left-out rows, but no less than the scatter of the fitted ones."""
    is_sound = np.abs(deviations_of(kind, after, data.measured)) <= SUSPECT_DEVIATIONS * scatter
    columns = data.lines, data.T, data.P, data.measured, after, data.sources
    suspects = [SuspectRow(*row) for row in zip(*(each[~is_sound].tolist() for each in columns), strict=True)]
    uncertainty = 2 * float(scatter)
    if left_out is not None and (known := is_sound & np.isfinite(left_out)).any():
        errors = deviations_of(kind, left_out, data.measured)[known]
        uncertainty = max(uncertainty, float(stdtrit(len(errors), 0.975) * np.sqrt(np.mean(errors**2))))
    return suspects, uncertainty


def of_skipped(lines: Sequence[object]) -> Iterator[str]:
    if lines:
        listed = ", ".join(map(str, lines[:10])) + (", ..." if len(lines) > 10 else "")
        yield f"Lines without a measurement were skipped: {listed}."


def of_coverage(T: Array, count: int, *, tells_slope: bool = False) -> Iterator[str]:
    """From all the rows' temperatures, and the count of parameters."""
    if len(T) < max(FEW_ROWS, 2 * count):
        yield (
            f"There are too few rows ({len(T)}) to determine every parameter, so "
            "what they leave open stays near the prediction. Measure more states."
        )
    if np.ptp(T) < NARROW_SPAN and not tells_slope:
        yield (
            f"The temperature range is narrow ({T.min():.2f} to {T.max():.2f} K), so the "
            "dependence on temperature stays near the prediction. Measure another isotherm."
        )


def of_errors(result: Fit, scatter: float, shift: float, advice: str = CHECK) -> Iterator[str]:
    """`scatter` is a good laboratory's, and `shift` the largest of a parameter, in widths of its prior."""
    kind, errors = result.kind, errors_of(result.kind, result.after, result.data.measured)
    if (missed := np.isnan(result.after)).any():
        counts = kind.in_words(errors[missed].mean())
        yield f"The fitted model has no value at {missed.sum()} of the rows; each counts as {counts} off."
    if np.median(errors) > POOR_FIT * scatter:
        yield f"The fit is poor. {advice}"
    elif shift > FAR_SHIFT:
        yield f"The rows lie much further from the prediction than is usual. {CHECK}"
    if (result.error_cross_validated or 0.0) > max(result.error_before, 2 * scatter):
        yield "On left-out rows the fit does worse than the model did before it; consider not using it."
