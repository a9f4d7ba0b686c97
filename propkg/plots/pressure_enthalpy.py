"""The P-h diagram of a refrigerant or a mixture."""

from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from propkg.arrays import Array
from propkg.plots import inputs
from propkg.plots.inputs import BAR, CELSIUS
from propkg.plots.style import GUIDE, Destination, canvas, color

if TYPE_CHECKING:
    from matplotlib.figure import Figure

    from propkg.package import Package

_PRESSURES = 90
_ISENTROPES = 8


@inputs.warning_once
def ph(
    package: "Package",
    z: ArrayLike | None = None,
    *,
    T: ArrayLike | None = None,
    P: ArrayLike | None = None,
    path: Destination = None,
) -> "Figure":
    """The P-h diagram of mole fractions `z`, with isotherms, isentropes and vapour fractions.

    `T` in K and `P` in Pa are each the lowest and the highest value.
    """
    from matplotlib.ticker import LogLocator, MaxNLocator, NullFormatter, ScalarFormatter

    z = inputs.composition(package, z)
    main = package.compounds[int(z.argmax())]
    cold, hot = inputs.span((0.74 * main.Tc, 1.4 * main.Tc) if T is None else T, "T")
    low, high = inputs.span((0.08 * main.Pc, 2.2 * main.Pc) if P is None else P, "P")
    pressures = np.geomspace(low, high, _PRESSURES)
    to_kJ_kg = 1e-3 / float(z @ inputs.molar_masses(package))
    corners = package.flash(z, T=np.array([cold, hot]), P=np.array([high, low]))
    left, right = inputs.some(corners.H, corners.errors) * to_kJ_kg

    with canvas(path, size=(7.6, 5.0)) as (figure, axes):
        ticks = np.asarray(MaxNLocator(12).tick_values(cold - CELSIUS, hot - CELSIUS))
        for number, degrees in enumerate(ticks[(ticks >= cold - CELSIUS) & (ticks <= hot - CELSIUS)]):
            H, along = _isotherm(package, z, degrees + CELSIUS, pressures)
            axes.plot(
                H * to_kJ_kg,
                along / BAR,
                color=color(1),
                linewidth=0.8,
                label="" if number else "isotherms, °C",
            )
            top = (H[0] * to_kJ_kg, along[0] / BAR)
            axes.annotate(
                f"{degrees:g}", top, (0, 3), textcoords="offset points", ha="center", size=8, color=color(1)
            )
        for number, S in enumerate(np.linspace(corners.S[0], corners.S[1], _ISENTROPES + 2)[1:-1]):
            H = package.flash(z, P=pressures[::2], S=S).H
            axes.plot(
                H * to_kJ_kg,
                pressures[::2] / BAR,
                color=color(2),
                linewidth=0.6,
                label="" if number else "isentropes",
            )
        _dome(axes, package, z, pressures, to_kJ_kg)
        axes.set(yscale="log", ylim=(low / BAR, high / BAR), xlabel="enthalpy, kJ/kg", ylabel="pressure, bar")
        if np.isfinite(left + right):
            axes.set_xlim(left - 0.03 * (right - left), right)
        axes.yaxis.set(
            major_locator=LogLocator(subs=(1, 2, 5)),
            major_formatter=ScalarFormatter(),
            minor_formatter=NullFormatter(),
        )
        axes.set_title(inputs.mixture_name(package, z), pad=16)
        figure.legend(loc="outside lower center", ncols=4)
    return figure


def _isotherm(package: "Package", z: Array, T: float, pressures: Array) -> tuple[Array, Array]:
    """H and P from the top down, through the corners at the bubble and dew points."""
    states = package.flash(z, T=T, P=pressures)
    inside = package.flash(z, T=T, vapor_fraction=np.linspace(0, 1, 11))
    H, P = np.r_[states.H, inside.H], np.r_[states.P, inside.P]
    shown = np.isfinite(H) & (pressures[0] <= P) & (pressures[-1] >= P)
    order = np.lexsort((H[shown], -np.round(np.log(P[shown]), 7)))
    return (H[shown][order], P[shown][order]) if shown.any() else (H[:1], P[:1])


def _dome(axes: Any, package: "Package", z: Array, pressures: Array, to_kJ_kg: float) -> None:
    found = np.flatnonzero(package.flash(z, P=pressures, vapor_fraction=0.5).ok)
    for _ in range(3):  # refine the pressures near the top
        if not len(found) or found[-1] == len(pressures) - 1:
            break
        top = np.linspace(pressures[found[-1]], pressures[found[-1] + 1], 10)
        pressures = np.concatenate([pressures[: found[-1]], top])
        found = np.flatnonzero(package.flash(z, P=pressures, vapor_fraction=0.5).ok)
    for fraction in (0.0, 0.2, 0.4, 0.6, 0.8, 1.0):
        H = package.flash(z, P=pressures, vapor_fraction=fraction).H * to_kJ_kg
        if fraction in (0, 1):
            label = "saturation" if fraction == 0 else ""
            axes.plot(H, pressures / BAR, color=color(0), linewidth=1.8, label=label)
        else:
            label = "vapour fractions 0.2 to 0.8" if fraction == 0.2 else ""
            axes.plot(H, pressures / BAR, "--", color=GUIDE, linewidth=0.6, label=label)
