"""A transcritical heat pump in TESPy: on CoolProp and on propkg, and then with oil and on a blend."""

import logging
import warnings
from time import process_time
from typing import Any, NamedTuple

from propkg.bridge.tespy import PropkgWrapper
from tespy.components import Compressor, CycleCloser, HeatExchanger, SimpleHeatExchanger, Sink, Source, Valve
from tespy.connections import Connection
from tespy.networks import Network
from tespy.tools.fluid_properties.wrappers import CoolPropWrapper, FluidPropertyWrapper

import propkg

COP_TOLERANCE, BALANCE_TOLERANCE = 2e-3, 1e-5
EFFICIENCY, RECUPERATION, SUPERHEAT = 0.7, 10.0, 5.0  # the last two in K
ROUNDS = 5


class Duty(NamedTuple):
    evaporating_T: float
    high_P: float
    cooled_T: float


DUTIES = (Duty(273.15, 100e5, 308.15), Duty(263.15, 90e5, 298.15), Duty(283.15, 120e5, 318.15))


def expect(condition: bool, name: str) -> None:
    print("ok" if condition else "FAILED", name)


def solved(fluid: str, duty: Duty, engine: Any = None) -> tuple[float, dict[str, Any]]:
    """The COP, and the connections by their labels. An internal heat exchanger warms the suction gas."""
    network = Network(iterinfo=False)
    closer, compressor, valve = CycleCloser("closer"), Compressor("compressor"), Valve("valve")
    cooler, evaporator = SimpleHeatExchanger("gas cooler"), SimpleHeatExchanger("evaporator")
    recuperator = HeatExchanger("recuperator")
    lines = {
        "suction": (closer, "out1", compressor, "in1"),
        "discharge": (compressor, "out1", cooler, "in1"),
        "cooled": (cooler, "out1", recuperator, "in1"),
        "subcooled": (recuperator, "out1", valve, "in1"),
        "expanded": (valve, "out1", evaporator, "in1"),
        "evaporated": (evaporator, "out1", recuperator, "in2"),
        "warmed": (recuperator, "out2", closer, "in1"),
    }
    at = {label: Connection(*ends, label=label) for label, ends in lines.items()}
    network.add_conns(*at.values())
    compressor.set_attr(eta_s=EFFICIENCY)
    cooler.set_attr(pr=1, Q=-10e3)
    evaporator.set_attr(pr=1)
    recuperator.set_attr(pr1=1, pr2=1)
    at["suction"].set_attr(fluid={fluid: 1}, T=duty.evaporating_T + SUPERHEAT + RECUPERATION)
    if engine:
        at["suction"].set_attr(fluid_engines={fluid: engine})
    at["cooled"].set_attr(p=duty.high_P, T=duty.cooled_T)
    at["evaporated"].set_attr(T_dew=duty.evaporating_T, td_dew=SUPERHEAT)
    network.solve("design")
    network.assert_convergence()
    return -cooler.Q.val / compressor.P.val, at


def by_flashes(names: list[str], masses: list[float], duty: Duty) -> float:
    """The same cycle's COP, with no TESPy."""
    package, z = propkg.Package(names), propkg.ByMass(masses)
    low_P = propkg.Package(names[0]).dew_point(T=duty.evaporating_T).P
    suction = package.flash(z, T=duty.evaporating_T + SUPERHEAT + RECUPERATION, P=low_P)
    work = (package.flash(z, P=duty.high_P, S=suction.S).H - suction.H) / EFFICIENCY
    return float((suction.H + work - package.flash(z, T=duty.cooled_T, P=duty.high_P).H) / work)


def against_coolprop() -> None:
    differences = []
    for duty in DUTIES:
        ours, theirs = solved("CO2", duty, PropkgWrapper)[0], solved("CO2", duty)[0]
        differences.append(abs(ours / theirs - 1))
        expect(differences[-1] <= COP_TOLERANCE, f"COP {ours:.4f}, and {theirs:.4f} on CoolProp, at {duty}")
    print(f"note COP within {100 * max(differences):.3f} % of CoolProp's")


def seconds(engine: Any) -> tuple[float, float]:
    """Of the whole of three solves, and of the calls to the engine among them."""
    inside, depth = 0.0, 0

    def timed(method: Any) -> Any:
        def call(*arguments: Any, **keywords: Any) -> Any:
            nonlocal inside, depth
            depth, start = depth + 1, process_time()
            try:
                return method(*arguments, **keywords)
            finally:
                depth -= 1
                inside += 0 if depth else process_time() - start

        return call

    names = ["__init__", *(name for name in vars(FluidPropertyWrapper) if not name.startswith("_"))]
    timed_engine = type(engine.__name__, (engine,), {name: timed(getattr(engine, name)) for name in names})
    start = process_time()
    for duty in DUTIES:
        solved("CO2", duty, timed_engine)
    return process_time() - start, inside


def no_slower() -> None:
    """TESPy's own work is most of a solve, and its noise would hide the engines: so they are judged alone."""
    # In turns, and the best of each, so that a busy machine affects both alike.
    rounds = [(*seconds(PropkgWrapper), *seconds(CoolPropWrapper)) for _ in range(ROUNDS)]
    our_whole, ours, their_whole, theirs = map(min, zip(*rounds, strict=True))
    expect(ours <= theirs, f"the engine takes {ours:.4f} s, and CoolProp {theirs:.4f} s")
    print(f"note {ours / theirs:.2f} of CoolProp's time in the engine, {our_whole / their_whole:.2f} in all")


def with_oil() -> None:
    for duty in DUTIES:
        before = solved("CO2", duty, PropkgWrapper)[0]
        for oil in (0.01, 0.05):
            COP, at = solved(fluid := f"CO2[{1 - oil}]&PEC5[{oil}]|mass", duty, PropkgWrapper)
            wanted = by_flashes(["CO2", "PEC5"], [1 - oil, oil], duty)
            expect(abs(COP / wanted - 1) < BALANCE_TOLERANCE, f"{fluid}: COP {COP}, and {wanted} by flashes")
            expect(1 - 2 * oil < at["suction"].x.val < 1 - oil, "the suction gas carries oil with CO2 in it")
            if duty == DUTIES[0]:
                print(f"note COP {COP:.3f} with {100 * oil:.0f} % of oil and {before:.3f} without")


def on_a_blend() -> None:
    duty = Duty(273.15, 30e5, 313.15)
    COP, wanted = solved("R410A", duty, PropkgWrapper)[0], by_flashes(["R410A"], [1.0], duty)
    expect(abs(COP / wanted - 1) < BALANCE_TOLERANCE, f"R410A: COP {COP}, and {wanted} by flashes")
    expect(
        abs(COP / (theirs := solved("R410A", duty)[0]) - 1) < 0.02, f"R410A: {COP}, and {theirs} on CoolProp"
    )


def with_dry_ice() -> None:
    """Dense CO2 is throttled to the air, and its dry ice then cools a load."""
    network, valve, load = Network(iterinfo=False), Valve("valve"), SimpleHeatExchanger("load", pr=1)
    dense, vented = Connection(Source("vessel"), "out1", valve, "in1"), Connection(valve, "out1", load, "in1")
    network.add_conns(dense, vented, spent := Connection(load, "out1", Sink("air"), "in1"))
    dense.set_attr(
        fluid={"solids=true::CO2": 1}, fluid_engines={"CO2": PropkgWrapper}, m=1, T=313.15, p=200e5
    )
    vented.set_attr(p=101325.0)
    spent.set_attr(x=1)
    network.solve("design")
    network.assert_convergence()
    package = propkg.Package("CO2", solids=True)
    flash = package.flash(P=101325.0, H=package.flash(T=313.15, P=200e5).H)
    (ice,) = vented.fluid.wrapper["CO2"].state_ph(vented.p.val_SI, vented.h.val_SI).solids
    for name, found, wanted in (
        ("T", vented.T.val_SI, flash.T),
        ("h", vented.h.val_SI, flash.H_mass),
        ("s", vented.s.val_SI, flash.S_mass),
        ("density", 1 / vented.vol.val_SI, flash.density),
        ("x", vented.x.val_SI, flash.vapor_fraction_mass),
        ("dry ice", ice.fraction_mass, flash.solids[0].fraction_mass),
        ("load", load.Q.val_SI, package.dew_point(P=101325.0).H_mass - flash.H_mass),
    ):
        expect(
            abs(found / wanted - 1) < BALANCE_TOLERANCE,
            f"vented CO2: {name} {found}, and {wanted} by flashes",
        )
    print(f"note vented CO2 has {vented.T.val_SI:.1f} K and {ice.fraction_mass:.3f} of dry ice")


if __name__ == "__main__":
    logging.disable(logging.WARNING)
    warnings.simplefilter("ignore", FutureWarning)
    against_coolprop()
    no_slower()
    with_oil()
    on_a_blend()
    with_dry_ice()
    print("end")
