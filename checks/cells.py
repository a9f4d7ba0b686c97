"""The cells that both spreadsheets are asked for, and what each must show."""

import math
import warnings
from typing import Any, NamedTuple

import propkg

ERROR = "#propkg: "
_SOLVED = 1e-9  # the tank is iterated, from units that round otherwise, and under Wine with other maths
_BINARY = "CO2=0.8; ethyl decanoate=0.2"
_STATE = ("T [°C]", 45.0, "P [bar]", 50.0)
_AWKWARD = '=1+1"&試験'


class Cell(NamedTuple):
    function: str
    arguments: tuple[Any, ...]
    """None is an empty cell, and a list of rows a range."""
    shows: float | str
    """A number; or words that its text has."""


def cells() -> dict[str, Cell]:
    """The numbers are those of `Package.flash`, with no part of the one call."""
    binary, oiled = propkg.Package(["CO2", "ethyl decanoate"]), propkg.Package(["CO2", "PEC5"])
    liquid = binary.flash([0.8, 0.2], T=318.15, P=5e6).phases[1]
    oil = oiled.flash(propkg.ByMass([95, 5]), T=318.15, P=5e6).phases[1]
    tank = binary.flash([0.8, 0.2], U=propkg.ByMass(-250e3), density=300.0)
    blend = propkg.Package("R410A", reference_state="IIR").dew_point(T=280.0)
    rows = [["CO2", 95.0], [None, None], ["PEC5", 5.0], ["by mass", None]]
    cold = ("liquid.density", _BINARY, "T", 230.0, "P", 5e6)
    with warnings.catch_warnings(action="ignore"):
        cold_density = binary.flash([0.8, 0.2], T=230.0, P=5e6).phases[0].density

    dense = propkg.Package("CO2").flash(T=313.15, P=200e5).H
    vented = propkg.Package("CO2", solids=True).flash(P=101325.0, H=dense)
    in_the_air = ("CO2", "P [atm]", 1.0, "H", dense, "solids=true")

    def cell(shows: float | str, *arguments: Any) -> Cell:
        return Cell("PROPKG", arguments, shows)

    return {
        "a density": cell(liquid.density, "liquid.density", _BINARY, *_STATE),
        "a compound's share": cell(liquid.x[0], "liquid.x:CO2", "CO2=0,8; ethyl decanoate=0,2", *_STATE),
        "a range, by mass": cell(
            oil.kinematic_viscosity * 1e6, "liquid.kinematic_viscosity [cSt]", rows, *_STATE
        ),
        "a tank": cell(tank.P / 1e5, "P [bar]", _BINARY, "U [kJ/kg]", -250.0, "density", 300.0),
        "a blend": cell(
            blend.H_mass / 1e3, "H [kJ/kg]", "R410A", "T", 280.0, "vapor_fraction", 1.0, "reference_state=IIR"
        ),
        "dry ice": cell(vented.solids[0].fraction, "solid.fraction", *in_the_air),
        "its enthalpy": cell(vented.solids[0].H, "solid.H", *in_the_air),
        "the entropy with it": cell(vented.S, "S", *in_the_air),
        "the density with it": cell(vented.density, "density", *in_the_air),
        "an extrapolation": cell(cold_density, *cold),
        "no warning": Cell("PROPKG_WARNING", ("H", _BINARY, *_STATE), ""),
        "its warning": Cell("PROPKG_WARNING", cold, "extrapolated"),
        "strictly": cell(ERROR, *cold, "strict=true"),
        "an empty cell": cell(f"{ERROR}The value of T is empty", "H", "CO2", "T", None, "P", 1e5),
        "text for a number": cell(f"{ERROR}The value of P is 'high'", "H", "CO2", "T", 300.0, "P", "high"),
        "an absent phase": cell(f"{ERROR}This result has no liquid", "liquid.H", "CO2", *_STATE),
        "text that looks like a formula": cell(_AWKWARD, _AWKWARD, "CO2", *_STATE),
        "two names in a cell": cell(
            f"{ERROR}A cell of", "H", [["CO2=1; water", 1.0], ["PEC5", 1.0]], *_STATE
        ),
    }


def faults_in_cells(shown: dict[str, Any]) -> list[str]:
    def is_right(found: Any, wanted: float | str) -> bool:
        if isinstance(wanted, str):
            return isinstance(found, str) and (wanted in found if wanted else not found)
        return isinstance(found, float) and math.isclose(found, wanted, rel_tol=_SOLVED)

    return [
        f"{label} shows {shown.get(label)!r}, and not {cell.shows!r}"
        for label, cell in cells().items()
        if not is_right(shown.get(label), cell.shows)
    ]
