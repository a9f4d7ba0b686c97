"""Print, as JSON, what the public Python calls give for the cases that the test hosts calculate."""

import json
from functools import partial
from typing import Any

import numpy as np

import propkg

COMPOUNDS = ["CO2", "ethyl decanoate"]
Z, X, T, P = [0.8, 0.2], [0.5, 0.5], 318.2, 5e6
H, S, U, DENSITY, MOLAR_VOLUME = -20000.0, -50.0, -21000.0, 300.0, 2.5e-4
MANY_P = [2e6, 4e6, 6e6]
_CAPE_OPEN_PHASES: dict[str, Any] = {"max_liquids": 2}  # as its hosts ask


def _offered(equilibrium: Any) -> dict[str, Any]:
    values = {}
    for key, record in propkg.offered_properties().items():
        if record["of"] != "phase" and getattr(equilibrium, key) is not None:
            values[key] = getattr(equilibrium, key)
        if record["of"] != "equilibrium":
            values |= {
                f"{label}.{key}": getattr(getattr(equilibrium, label), key) for label in ("vapor", "liquid")
            }
    return values


def _vented() -> Any:
    co2 = propkg.Package("CO2", solids=True)
    return co2.flash(P=101325.0, H=co2.flash(T=313.15, P=200e5).H)


def _calls(package: Any) -> dict[str, Any]:
    vented = _vented()
    (ice,) = vented.solids
    return {
        **{f"vented.{key}": getattr(vented, key) for key in ("T", "H", "S", "density")},
        **{f"vented.solid.{key}": getattr(ice, key) for key in ("fraction", "H", "S", "density")},
        "flash_PH": package.flash(Z, P=P, H=H).T,
        "flash_PS": package.flash(Z, P=P, S=S).T,
        "flash_T_fraction": package.flash(Z, T=T, vapor_fraction=0.5).P,
        "flash_by_mass": package.flash(X, T=T, vapor_fraction=0.1, basis="mass").P,
        "flash_T_density": package.flash(Z, T=T, density=DENSITY).P,
        "flash_UV": package.flash(Z, U=U, molar_volume=MOLAR_VOLUME).P,
        "flash_PU": package.flash(Z, P=P, U=U).T,
        "flash_per_kg": package.flash(propkg.ByMass(X), P=P, H=propkg.ByMass(-200e3)).T,
        "mole_fractions": package.mole_fractions(propkg.ByMass(X)),
        "reference_state": propkg.Package(COMPOUNDS, reference_state="IIR").flash(Z, T=T, P=P).H_mass,
        "liquids_only": package.flash(Z, T=T, P=P, liquids_only=True).liquid.activity_coefficients,
        "blends": propkg.Package(["R410A", "air"]).flash(X, T=220.0, P=P).phases[-1].x,
        "bubble_point": package.bubble_point(X, T=T).P,
        "dew_point": package.dew_point(Z, P=2e6).T,
        "critical_point": package.critical_point(Z).P,
        "envelope": package.envelope(Z).P,
        "phase": package.phase(T, P, X, "liquid").dlnphi_dn,
        "liquid_density": package.liquid_density(T, 2 * P, X),
        "thermal_pressure": package.thermal_pressure_coefficient(T, 2 * P, X),
        "liquid_viscosity": package.liquid_viscosity(T, 2 * P, X),
        "liquid_tension": package.surface_tension(T, X),
        "own_pure_values": package.surface_tension(280.0, X, pure=[0.003, 0.03]),
        "interface": package.interfacial_tension(T, P, X, [0.999, 0.001]),
        "two_liquids": package.liquid_liquid_tension(280.0, P, X, [0.999, 0.001]),
        "many": [package.flash(Z, T=T, P=pressure).liquid.x for pressure in MANY_P],
        "subset": package.subset(COMPOUNDS[::-1]).flash(Z[::-1], T=T, P=P).phases[1].x,
        "critical_temperatures": [compound.Tc for compound in package.compounds],
        "options": propkg.Package(COMPOUNDS, eos="SRK", mixing="vdw1", kij=0.05).bubble_point(X, T=T).P,
    }


def _cape_open(package: Any) -> dict[str, dict[str, Any]]:
    """The hosts take two compounds of a ready package, the strict one in reverse order."""
    ready = package.subset(COMPOUNDS)
    values: dict[str, Any] = {}
    for name, given in {
        "TP": {"T": T, "P": P},
        "PH": {"P": P, "H": H},
        "TH": {"T": T, "H": ready.flash(Z, T=T, P=3e6).H},
        "TVf": {"T": T, "vapor_fraction": 0.5},
        "PVf": {"P": P, "vapor_fraction": 0.5},
    }.items():
        state = ready.flash(Z, **given, **_CAPE_OPEN_PHASES)
        found = {
            "T": state.T,
            "P": state.P,
            "Vf": state.vapor_fraction,
            "x": state.liquid.x,
            "y": state.vapor.x,
        }
        values |= {f"{name}.{key}": value for key, value in found.items()}
    liquid = ready.phase(T, P, X, "liquid")
    values |= {"enthalpy": liquid.H, "volume": liquid.molar_volume, "heatCapacityCp": liquid.Cp}
    values["molecularWeight"] = [1000 * compound.molar_mass for compound in ready.compounds]

    reverse = package.subset(COMPOUNDS[::-1])
    flash = partial(reverse.flash, Z[::-1], **_CAPE_OPEN_PHASES)
    state = flash(T=T, P=P)
    liquid = reverse.phase(T, P, state.liquid.x, "liquid")
    strict = {"x": state.liquid.x, "phaseFraction": state.vapor_fraction, "density": 1 / liquid.molar_volume}
    strict["surfaceTension"] = reverse.interfacial_tension(T, P, state.liquid.x, state.vapor.x)
    strict["PS.T"] = flash(P=P, S=S).T
    strict["TV.P"] = flash(T=T, molar_volume=MOLAR_VOLUME).P
    strict["UD.P"] = flash(U=U, density=DENSITY).P
    edited = propkg.Package(COMPOUNDS[::-1], eos="SRK")
    strict["edited"] = edited.flash(Z[::-1], T=T, P=P, **_CAPE_OPEN_PHASES).phases[1].x
    vented = _vented()
    (ice,) = vented.solids
    strict |= {"vented.T": vented.T, "vented.phaseFraction": ice.fraction, "vented.enthalpy": ice.H}
    strict |= {"vented.entropy": ice.S, "vented.volume": ice.molar_volume}
    offered = propkg.offered_properties()
    suffixes = {"T": ".Dtemperature", "P": ".Dpressure", "n": ".Dmoles"}
    for key, record in offered.items():
        if identifier := offered[record.get("derivative_of", key)].get("cape_open"):
            strict[identifier + suffixes.get(record.get("with_respect_to", ""), "")] = np.transpose(
                getattr(liquid, key)
            )
    return {"socket": values, "socket_input": {"H": ready.flash(Z, T=T, P=3e6).H}, "strict": strict}


def main() -> None:
    from propkg.bridge.packages import open_package

    package = propkg.Package(COMPOUNDS)
    groups = {"offered": _offered(package.flash(Z, T=T, P=P)), "calls": _calls(package)}
    groups["fortran"] = {"P": package.flash(Z, U=groups["offered"]["U"], density=DENSITY).P}
    groups["fortran"]["H_mass"] = (
        propkg.Package("R134a", reference_state="IIR").flash(T=268.15, P=2.006e5).H_mass
    )
    groups |= _cape_open(open_package("CO2 + esters"))
    flat = {
        group: {name: np.ravel(value).astype(float).tolist() for name, value in values.items()}
        for group, values in groups.items()
    }
    print(json.dumps(flat))


if __name__ == "__main__":
    import warnings

    warnings.simplefilter("ignore")
    main()
