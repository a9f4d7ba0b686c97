"""Print, as JSON, what Python gives for the flowsheets of `hosts/dwsim/Cases.cs`, with solvers of its own."""

import json
from typing import Any

import numpy as np
from scipy.optimize import root

import propkg

_OF_PHASE = """x activity_coefficients dV_dn fraction molar_volume Z H S G Cp Cv speed_of_sound
    joule_thomson_coefficient viscosity thermal_conductivity excess_H"""


def _phase(name: str, phase: Any) -> dict[str, Any]:
    return {f"{name}.{key}": getattr(phase, key) for key in _OF_PHASE.split()}


def _stream(name: str, flows: Any, state: Any) -> dict[str, Any]:
    return {f"{name}.flows": flows} | {f"{name}.{key}": getattr(state, key) for key in "TPHS"}


def streams() -> dict[str, Any]:
    compounds, z, volume = ["ethyl decanoate", "CO2"], [0.2, 0.8], 2.5e-4
    package = propkg.Package(compounds)
    two, boiling = package.flash(z, T=318.2, P=5e6), package.flash([0, 1], T=280, vapor_fraction=0.3)
    wet = [0.5, 0.4, 0.1]
    three = propkg.Package(["water", "hexane", "CO2"]).flash(wet, T=298.15, P=1e5)
    oily, watery = sorted(three.phases[1:], key=lambda phase: phase.x[0])
    volumes: Any = sum(phase.fraction * phase.x * phase.dV_dn for phase in (oily, watery))
    other = propkg.Package(compounds, eos="SRK", mixing="vdw1", kij=0.05)
    return {
        **_phase("two.vapor", two.vapor),
        **_phase("two.liquid", two.liquid),
        **_phase("three.light", oily),
        **_phase("three.heavy", watery),
        **_stream("two", z, two),
        **_stream("three", wet, three),
        **_stream("share", [0.5, 0.5], package.flash([0.5, 0.5], P=2e6, vapor_fraction=0.4)),
        **_stream("boiling", [0, 1], boiling),
        **_stream("throttled", [0, 1], package.flash([0, 1], P=2e6, H=boiling.H)),
        **_stream("forced", z, package.phase(318.2, 5e6, z, "liquid")),
        "tension": [two.surface_tension] * 2,
        "by_volume": volumes / volumes.sum(),
        "critical": package.critical_point(z).P,
        "idle": two.vapor_fraction,
        "options": other.flash(z, T=318.2, P=5e6).vapor_fraction,
        "flash_VT": package.flash(z, molar_volume=volume, T=318.2).P,
        "flash_VP": package.flash(z, molar_volume=volume, P=5e6).T,
        "flash_VH": package.flash(z, molar_volume=volume, H=-2e4).P,
        "flash_VS": package.flash(z, molar_volume=volume, S=-50).P,
    }


def _frozen(name: str, flows: Any, state: Any) -> dict[str, Any]:
    fraction = sum(solid.fraction for solid in state.solids)

    def mean(key: str) -> Any:
        return sum(solid.fraction * getattr(solid, key) for solid in state.solids) / fraction

    return _stream(name, flows, state) | {
        f"{name}.molar_volume": state.molar_volume,
        f"{name}.solid.flows": sum(flows) * fraction * mean("x"),
        f"{name}.solid.fraction": fraction,
        f"{name}.solid.molar_volume": mean("molar_volume"),
        f"{name}.solid.heat": [mean(key) for key in ("H", "S", "Cp")],
    }


def solids() -> dict[str, Any]:
    co2, wet = propkg.Package("CO2", solids=True), propkg.Package(["nitrogen", "CO2", "water"], solids=True)
    vented, half = (
        co2.flash(P=101325.0, H=co2.flash(T=313.15, P=200e5).H),
        co2.flash(T=200, vapor_fraction=0.5),
    )
    flue, (ice,) = [0.8, 0.15, 0.05], vented.solids
    frozen = wet.flash(flue, T=165, P=1e5)
    return {
        **_frozen("vented", [2.0], vented),
        **_frozen("snow", [2 * ice.fraction], co2.flash(P=101325.0, H=ice.H)),
        **_frozen("block", [1.0], co2.flash(T=180, P=50e5)),
        **_frozen("half", [1.0], half),
        **_frozen("frozen", flue, frozen),
        "flashed_only": half.S,
        "cooler": frozen.H - wet.flash(flue, T=330, P=1e5).H,
    }


def extraction() -> dict[str, Any]:
    package, high, low = propkg.Package(["my oil", "CO2", "ethyl decanoate"]), 1e7, 5e6

    def parted(flows: Any, state: Any) -> list[Any]:
        return [flows.sum() * phase.fraction * phase.x for phase in (state.vapor, state.liquid)]

    feed, recycle = np.array([0.1, 1.5, 0.1]), np.array([0.0, 3.0, 0.0])
    for _ in range(200):  # each round leaves 0.8 of the error
        mixed = feed + recycle
        loaded, raffinate = parted(mixed, warm := package.flash(mixed, T=323, P=high))
        gas, extract = parted(loaded, dried := package.flash(loaded, T=310, P=low))
        recycle = 0.8 * gas
    work = (package.flash(gas, P=high, S=dried.vapor.S).H - dried.vapor.H) / 0.75
    compressed = package.flash(gas, P=high, H=dried.vapor.H + work)
    heat_in = feed.sum() * package.flash(feed, T=310, P=high).H + recycle.sum() * compressed.H
    return {
        **_stream("mixed", mixed, package.flash(mixed, P=high, H=heat_in / mixed.sum())),
        **_stream("raffinate", raffinate, warm.liquid),
        **_stream("expanded", loaded, package.flash(loaded, P=low, H=warm.vapor.H)),
        **_stream("extract", extract, dried.liquid),
        **_stream("purge", 0.2 * gas, dried.vapor),
        **_stream("recycle", recycle, compressed),
        "heater": mixed.sum() * warm.H - heat_in,
        "compressor": recycle.sum() * work,
    }


def column() -> dict[str, Any]:
    """The balances of eight stages, a total condenser and a reboiler among them, solved all at once."""
    package, P = propkg.Package(["pentane", "hexane", "heptane"]), 101325.0
    feed, feed_stage, top_flow, reflux_ratio = np.array([3.0, 4.0, 3.0]), 4, 3.0, 2.0

    def surpluses(unknowns: Any) -> tuple[Any, Any, list[Any]]:
        """Of moles and heat on each stage. The unknowns are the liquids' flows, and six vapours'."""
        liquids = np.exp(unknowns[:24]).reshape(8, 3)
        rising = [0.0, top_flow * (reflux_ratio + 1), *unknowns[24:]]
        stages = [package.bubble_point(liquid, P=P) for liquid in liquids]
        down = np.array([[*n, n.sum() * stage.liquid.H] for n, stage in zip(liquids, stages, strict=True)])
        up = np.array(
            [flow * np.append(s.vapor.x, s.vapor.H) for flow, s in zip(rising, stages, strict=True)]
        )
        surplus = -down - up
        surplus[1:] += down[:-1]
        surplus[:-1] += up[1:]
        surplus[0] -= down[0] * top_flow / liquids[0].sum()
        surplus[feed_stage] += [*feed, feed.sum() * package.flash(feed, T=330, P=P).H]
        return surplus, liquids, stages

    def residuals(unknowns: Any) -> Any:
        surplus = surpluses(unknowns)[0]
        return np.append(surplus[:, :3], surplus[1:-1, 3] / 3e4)

    flows = np.outer([6, 6, 6, 6, 16, 16, 16, 7], feed / feed.sum())
    solution = root(residuals, np.append(np.log(flows), [9.0] * 6), tol=1e-12)
    if np.abs(solution.fun).max() > 1e-8:
        raise ArithmeticError(solution.message)
    surplus, liquids, stages = surpluses(solution.x)
    values = {
        **_stream("top", liquids[0] / reflux_ratio, stages[0]),
        **_stream("bottoms", liquids[-1], stages[-1]),
        "duties": [surplus[0, 3], -surplus[-1, 3]],
    }
    return {f"{solver}.{name}": value for solver in ("Wang", "Napthali") for name, value in values.items()}


if __name__ == "__main__":
    groups = {case.__name__: case() for case in (streams, solids, extraction, column)}
    flat = {group: {k: np.ravel(v).tolist() for k, v in values.items()} for group, values in groups.items()}
    print(json.dumps(flat))
