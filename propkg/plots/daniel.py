"""The Daniel chart: viscosity and pressure of an oil with dissolved refrigerant, against temperature."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from propkg.arrays import Array
from propkg.errors import BadInputError
from propkg.plots import inputs
from propkg.plots.inputs import BAR, Scales
from propkg.plots.labels import Label, write_apart
from propkg.plots.solution import Saturated, Solution
from propkg.plots.style import GAP, GUIDE, Destination, canvas, color, footnote

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from propkg.package import Package

# These two suit CO2 in an ester. Left at these defaults, the lines are chosen for the pair at hand.
CONTENTS = (0.025, 0.05, 0.1, 0.15, 0.2)
ISOBARS = (10e5, 20e5, 40e5, 60e5, 80e5, 100e5)

_TEMPERATURES = 49
_GRID = np.r_[np.geomspace(2e-4, 0.05, 22)[:-1], np.linspace(0.05, 0.4, 15), 0.45, 0.5, 0.6, 0.75, 0.9]
"""The contents between which the isobars are interpolated, and at which a split is looked for."""
_HIGHEST_ISOBAR, _HIGHEST_P = 1.4, 2.0
"""Of the refrigerant's critical pressure."""
_MOST_ISOBARS = 7
_VISCOSITY_TICKS = (0.5, 0.7, 1, 1.5, 2, 3, 5, 7, 10, 20, 30, 50, 100, 200, 500, 1000, 3000, 10_000, 100_000)
_LOG_TICKS = [step * 10.0**power for power in range(-2, 6) for step in (1, 2, 5)]
_CENTISTOKES = 1e-6
_LOWEST_WALTHER = 0.4
"""mm2/s: Walther's scale has no value at 0.3."""


@inputs.warning_once
def daniel(
    package: "Package",
    *,
    T: ArrayLike = (273.15, 393.15),
    contents: ArrayLike = CONTENTS,
    P: ArrayLike = ISOBARS,
    path: Destination = None,
    units: str | None = None,
) -> "Figure":
    """The kinematic viscosity and the pressure of an oil that is saturated with a refrigerant.

    `T` is the lowest and the highest temperature in K, `contents` the refrigerant's mass fractions, and `P`
    the isobars in Pa; the last two are chosen for the pair if left out. Where the liquid splits, the
    viscosity is that of the oil-rich phase.
    """
    solution, scales = Solution(package, "A Daniel chart"), Scales(units)
    shares, isobars = inputs.levels(contents, "contents"), inputs.levels(P, "P")
    if shares.max() >= 1:
        raise BadInputError("Give the refrigerant's contents as mass fractions below 1, such as 0.05.")
    T = np.linspace(*inputs.span(T, "T"), _TEMPERATURES)
    grid = solution.saturated(_GRID[:, None], T)
    inputs.some(grid.P, grid.errors)
    if contents is CONTENTS:
        shares = _contents_for(solution, grid)
    lines = solution.saturated(shares[:, None], T)
    if P is ISOBARS:
        isobars = _isobars_for(solution, lines, scales)
    oil = package.phase(T, BAR, solution.masses(0.0)).kinematic_viscosity
    viscosities, on_grid = _viscosity(solution, lines, T), _viscosity(solution, grid, T)
    x, of_viscosity = scales.T(T), scales["kinematic_viscosity"]

    with canvas(path, 2, 1, size=(7.4, 8.2), sharex=True, height_ratios=(3, 2)) as (figure, (upper, lower)):
        upper.plot(x, of_viscosity(inputs.some(oil)), color="black", label="0 %")
        lower.plot(x, scales.P(0 * T), color="black", label="0 %")
        for number, content in enumerate(shares):
            for axes, values in ((upper, of_viscosity(viscosities)), (lower, scales.P(lines.P))):
                _content_line(axes, x, values[number], lines.is_split[number], color(number), content)
        lower.plot(x, scales.P(solution.pure_pressure(T)), "-.", color="black", label="100 %")
        _walther_scale(upper, of_viscosity(_CENTISTOKES))
        highest = min(
            lower.dataLim.y1, scales.P(_HIGHEST_P * solution.Pc) if contents is CONTENTS else np.inf
        )
        lower.set_ylim(scales.P(0.0), highest + 0.04 * (highest - scales.P(0.0)))
        _mark_gap(upper, lower, x, grid.is_split, of_viscosity(on_grid), scales.P(grid.P))

        labels: list[Label] = []
        for isobar in isobars:
            curve = of_viscosity(_along_isobar(isobar, grid, on_grid, np.asarray(oil)))
            upper.plot(x, curve, "--", color=GUIDE, linewidth=0.8, label="" if labels else "isobars")
            labels.append(Label(f"{scales.P(isobar):.4g} {scales.P.label}", x, curve, "#444444", at=0.15))
        upper.set(
            title=f"{solution.oil} with dissolved {solution.refrigerant}",
            ylabel=of_viscosity.titled("kinematic viscosity"),
        )
        lower.set(xlabel=scales.T.titled("temperature"), ylabel=scales.P.titled("pressure"), xlim=x[[0, -1]])
        for axes in (upper, lower):
            axes.legend(
                title="refrigerant,\nby mass", title_fontsize=8.5, loc="upper left", bbox_to_anchor=(1, 1)
            )
        split = "Where the liquid splits, a line is dotted and shows the oil-rich phase."
        footnote(
            figure,
            solution.pair_note(),
            _viscosity_note(solution, lines, T),
            split * bool(lines.is_split.any()),
        )
        write_apart(upper, labels)
    return figure


def _contents_for(solution: Solution, grid: Saturated) -> Array:
    """Round ones, up to about the most that the oil dissolves."""
    dissolves = np.logical_and.accumulate(~grid.is_split & (grid.P <= _HIGHEST_ISOBAR * solution.Pc))
    most = _GRID[dissolves.any(axis=1)].max(initial=_GRID[0])
    if most >= 0.75 * CONTENTS[-1]:
        return np.array(CONTENTS)
    return inputs.round_values(0, 1.05 * most, 6)[1:]


def _isobars_for(solution: Solution, lines: Saturated, scales: Scales) -> Array:
    """Round ones in the unit that is shown, spread over the pressures of the lines."""
    pressures = inputs.some(lines.P, lines.errors)
    high = min(np.nanmax(pressures), _HIGHEST_ISOBAR * solution.Pc)
    low = min(max(np.nanmin(pressures), high / 30), high / 4)
    mantissas = np.array([1, 1.5, 2, 3, 4, 5, 6, 8])
    values = scales.P.unit.to_si(np.outer(10.0 ** np.arange(-6, 10), mantissas).ravel())
    values = values[(values >= low) & (values <= high)]
    if not len(values):  # below one atmosphere, on a gauge scale
        return scales.P.unit.to_si(inputs.round_values(scales.P(low), scales.P(high), _MOST_ISOBARS))
    # Viscosity falls faster than with ln P, and slower than with P.
    wanted = np.linspace(values[0] ** 0.3, values[-1] ** 0.3, _MOST_ISOBARS)
    return np.unique(values[np.abs(values**0.3 - wanted[:, None]).argmin(axis=1)])


def _viscosity(solution: Solution, liquids: Saturated, T: Array) -> Array:
    return np.asarray(
        solution.package.phase(T, np.maximum(liquids.P, BAR), liquids.oil_rich).kinematic_viscosity
    )


def _viscosity_note(solution: Solution, lines: Saturated, T: Array) -> str:
    """From the richest of the lines, in the middle of its temperatures."""
    drawn = np.argwhere(np.isfinite(lines.P))
    if not len(drawn):
        return ""
    last = drawn[drawn[:, 0] == drawn[-1, 0]]
    line, step = last[len(last) // 2]
    told = solution.package.explain(
        "viscosity", T[step], max(lines.P[line, step], BAR), lines.oil_rich[line, step]
    )
    origin = "predicted, and " if any("predicted" in note for note in told.notes) else ""
    return f"The viscosity of the solution is {origin}uncertain by about {100 * told.uncertainty:.0f} %."


def _content_line(axes: Any, x: Array, values: Array, is_split: Any, shade: str, content: float) -> None:
    beside_split = np.convolve(is_split, [1, 1, 1], "same") > 0
    axes.plot(x, np.where(is_split, np.nan, values), color=shade, label=f"{100 * content:g} %")
    if is_split.any():
        axes.plot(x, np.where(beside_split, values, np.nan), ":", color=shade)


def _mark_gap(upper: Any, lower: Any, x: Array, is_split: Any, viscosities: Array, pressures: Array) -> None:
    """No single liquid is thinner than the oil-rich phase, until it is almost pure refrigerant."""
    first = is_split.argmax(axis=0), np.arange(len(x))
    edge, pressure = (
        np.where(is_split.any(axis=0), values[first], np.nan) for values in (viscosities, pressures)
    )
    if np.isfinite(pressure).any():
        lower.plot(x, pressure, color=GAP, linewidth=7, zorder=1, solid_capstyle="butt", label="two liquids")
    if (edge > (bottom := upper.get_ylim()[0])).any():
        upper.fill_between(
            x, bottom, np.maximum(edge, bottom), color=GAP, linewidth=0, zorder=0.4, label="two liquids"
        )


def _along_isobar(isobar: float, grid: Saturated, viscosities: Array, oil: Array) -> Array:
    """At each T, between the contents on either side, from the pure oil up to the first split."""
    curve = np.full(len(oil), np.nan)
    for step in range(len(oil)):
        P, viscosity = np.r_[0, grid.P[:, step]], np.r_[oil[step], viscosities[:, step]]
        after_split = np.r_[False, False, grid.is_split[:-1, step]]
        rising = np.logical_and.accumulate(np.r_[True, np.diff(P) > 0] & ~after_split)
        curve[step] = np.exp(np.interp(isobar, P[rising], np.log(viscosity[rising]), right=np.nan))
    return curve


def _walther_scale(axes: Any, centistokes: float) -> None:
    """log log (v + 0.7), on which an oil's viscosity is nearly straight. 1 cSt is `centistokes` here."""
    low, high = axes.dataLim.intervaly * (0.8, 1.15)

    def forward(viscosity: Array) -> Array:
        return np.log(np.log(np.maximum(viscosity / centistokes, _LOWEST_WALTHER) + 0.7))

    if is_thin := low < _LOWEST_WALTHER * centistokes:
        axes.set_yscale("log")
    else:
        axes.set_yscale("function", functions=(forward, lambda at: (np.exp(np.exp(at)) - 0.7) * centistokes))
    ticks = np.multiply(_LOG_TICKS if is_thin else _VISCOSITY_TICKS, centistokes)
    axes.set_yticks(ticks, [f"{tick:g}" for tick in ticks])
    axes.set_yticks([], minor=True)
    axes.set_ylim(low, high)
