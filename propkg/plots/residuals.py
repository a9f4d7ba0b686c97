"""A fit's deviations from its rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from propkg.arrays import Array
from propkg.plots.comparison import deviations
from propkg.plots.style import GUIDE, Destination, canvas, color, literal
from propkg.sheets.measurements import Measurements

if TYPE_CHECKING:
    from matplotlib.figure import Figure


@dataclass(frozen=True)
class Residuals:
    """The values calculated at the rows of `data`. Errors and `uncertainty` are relative."""

    title: str
    first_compound: str
    quantity: str
    """Its name and the unit that it is shown in, whose size is `unit_in_si`."""
    unit_in_si: float
    data: Measurements
    before: Array
    after: Array
    left_out: Array | None
    error_before: float
    error_after: float
    uncertainty: float
    suspect_lines: Sequence[int]


def residuals(fit: Residuals, path: Destination = None) -> "Figure":
    """Before and after against the measured value; then after alone, against each variable that varies."""
    data, first = fit.data, literal(fit.first_compound)
    variables = {"temperature, K": data.T}
    if np.ptp(data.x[:, 0]) > 0:
        variables[f"mole fraction of {first}"] = data.x[:, 0]
    elif np.ptp(data.P) > 0:
        variables["pressure, bar"] = data.P / 1e5
    suspect = np.isin(data.lines, fit.suspect_lines)
    with canvas(path, 1, 1 + len(variables), size=(3.6 * (1 + len(variables)), 3.8)) as (
        figure,
        (overview, *panels),
    ):
        figure.suptitle(literal(fit.title), x=0.01, horizontalalignment="left")
        shown, label = data.measured / fit.unit_in_si, f"measured {fit.quantity}"
        deviations(overview, shown, data.measured, fit.after, label, f"after: {100 * fit.error_after:.3g} %")
        deviations(
            overview, shown, data.measured, fit.before, label, f"before: {100 * fit.error_before:.3g} %"
        )
        for axes, (label, values) in zip(panels, variables.items(), strict=True):
            deviations(axes, values, data.measured, fit.after, label)
            band = 100 * fit.uncertainty
            axes.axhspan(-band, band, color=color(0), alpha=0.1, linewidth=0, label="95 % uncertainty")
            if fit.left_out is not None:
                left_out = 100 * (fit.left_out / data.measured - 1)
                axes.plot(values, left_out, "+", color=GUIDE, zorder=0.9, label="when left out")
            if suspect.any():
                ringed = 100 * (fit.after / data.measured - 1)[suspect]
                axes.plot(
                    values[suspect],
                    ringed,
                    "o",
                    color=color(1),
                    fillstyle="none",
                    markersize=10,
                    label="suspect",
                )
            axes.set_ylabel("")
        panels[-1].legend()
    return figure
