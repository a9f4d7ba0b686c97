"""The Daniel chart: viscosity and pressure of an oil with dissolved gas, against temperature."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from propkg.arrays import Array
from propkg.errors import BadInputError
from propkg.plots import inputs
from propkg.plots.inputs import BAR, CELSIUS
from propkg.plots.style import GUIDE, Destination, canvas, color

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from propkg.package import Package

CONTENTS = (0.025, 0.05, 0.1, 0.15, 0.2)
ISOBARS = (10e5, 20e5, 40e5, 60e5, 80e5, 100e5)
_VISCOSITY_TICKS = (0.5, 0.7, 1, 1.5, 2, 3, 5, 7, 10, 20, 30, 50, 100, 200, 500, 1000, 3000, 10_000, 100_000)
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
) -> "Figure":
    """The kinematic viscosity and the pressure of an oil that is saturated with a gas.

    `T` is the lowest and the highest temperature in K, `contents` the gas's mass fractions, and `P` the
    isobars in Pa.
    """
    inputs.require_compounds(package, "A Daniel chart", 2)
    contents, isobars = np.r_[0.0, inputs.levels(contents, "contents")], inputs.levels(P, "P")
    if contents.max() >= 1:
        raise BadInputError("Give the gas's contents as mass fractions below 1, such as 0.05.")
    T = np.linspace(*inputs.span(T, "T"), 41)
    gas = int(np.argmin([compound.Tc for compound in package.compounds]))

    def saturated(content: float) -> tuple[Array, Any]:
        x = np.roll([content, 1 - content], gas) / inputs.molar_masses(package)
        pressure = np.asarray(package.bubble_point(x, T=T).P) if content else np.zeros(len(T))
        return pressure, _kinematic_viscosity(package, T, np.maximum(pressure, BAR), x)

    with canvas(path, 2, 1, size=(6.8, 7.4), sharex=True, height_ratios=(3, 2)) as (figure, (upper, lower)):
        for number, content in enumerate(contents):
            pressure, viscosity = saturated(content)
            shade = color(number - 1) if content else "black"
            upper.plot(T - CELSIUS, viscosity, color=shade)
            lower.plot(T - CELSIUS, pressure / BAR, color=shade, label=f"{100 * content:g} %")
        _isobars(upper, T, isobars, [saturated(content) for content in np.linspace(0, contents.max(), 21)])
        _walther_scale(upper)
        names = inputs.names_of(package)
        upper.set(title=f"{names[1 - gas]} with dissolved {names[gas]}", ylabel="kinematic viscosity, mm²/s")
        lower.set(xlabel="temperature, °C", ylabel="pressure, bar", xlim=T[[0, -1]] - CELSIUS)
        lower.set_ylim(bottom=0)
        lower.legend(title=f"{names[gas]}, by mass", ncols=2, title_fontsize=8.5)
    return figure


def _kinematic_viscosity(package: "Package", T: Array, P: Array, x: Array) -> Array:
    if np.isnan(P).all():
        return P
    return 1e6 * inputs.some(package.liquid_viscosity(T, P, x)) / np.asarray(package.liquid_density(T, P, x))


def _isobars(axes: Any, T: Array, isobars: Array, lines: list[tuple[Array, Array]]) -> None:
    pressures, viscosities = np.array(lines).transpose(1, 2, 0)
    for isobar in isobars:
        curve = np.full(len(T), np.nan)
        for index, (P, viscosity) in enumerate(zip(pressures, viscosities, strict=True)):
            rising = np.logical_and.accumulate(np.r_[True, np.diff(P) > 0])
            curve[index] = np.exp(np.interp(isobar, P[rising], np.log(viscosity[rising]), right=np.nan))
        if len(drawn := np.flatnonzero(np.isfinite(curve))):
            axes.plot(T - CELSIUS, curve, "--", color=GUIDE, linewidth=0.8)
            end = (T[drawn[-1]] - CELSIUS, curve[drawn[-1]])
            axes.annotate(
                f"{isobar / BAR:g} bar", end, (3, -3), textcoords="offset points", size=8, color=GUIDE
            )


def _walther_scale(axes: Any) -> None:
    """log log (v + 0.7), on which an oil's viscosity is nearly straight."""
    low, high = axes.dataLim.intervaly
    if low * 0.8 < _LOWEST_WALTHER:
        axes.set_yscale("log")
        return

    def forward(viscosity: Array) -> Array:
        return np.log(np.log(np.maximum(viscosity, _LOWEST_WALTHER) + 0.7))

    axes.set_yscale("function", functions=(forward, lambda height: np.exp(np.exp(height)) - 0.7))
    axes.set_yticks(_VISCOSITY_TICKS, [f"{tick:g}" for tick in _VISCOSITY_TICKS])
    axes.set_ylim(0.8 * low, 1.15 * high)
