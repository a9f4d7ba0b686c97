"""IDAES's standard units on Ipopt, each initialised by both routes, against `Package.flash`."""

import logging
import sys
from collections.abc import Callable, Iterator
from typing import Any

import idaes
import numpy as np
from idaes.core import FlowsheetBlock
from idaes.core.solvers import get_solver
from idaes.core.util.model_statistics import degrees_of_freedom, fixed_variables_set
from idaes.models.unit_models import Flash, Heater, HeatExchangerNTU, PressureChanger, Pump, Separator
from idaes.models.unit_models.pressure_changer import ThermodynamicAssumption
from idaes.models.unit_models.separator import SplittingType
from idaes.models_extra.column_models import TrayColumn
from idaes.models_extra.column_models.condenser import CondenserType, TemperatureSpec
from propkg.bridge.idaes.column import TrayColumnInitializer
from propkg.bridge.idaes.parameters import PropkgParameterBlock
from pyomo.environ import ConcreteModel, Constraint, check_optimal_termination, exp, value
from pyomo.util.check_units import assert_units_consistent

import propkg

ESTER, ALKANES = propkg.Package(["CO2", "ethyl decanoate"]), propkg.Package(["pentane", "hexane", "heptane"])
DRY_ICE = propkg.Package("CO2", solids=True)
TOLERANCE = 1e-6
_MODELS: list[Any] = []  # a block does not keep its parent alive
Comparisons = Iterator[tuple[str, Any, Any]]
Case = tuple[Any, Callable[[], Comparisons]]
"""A unit, and what gives each quantity's name, its solved value and the right one."""


def sheet_of(package: propkg.Package) -> tuple[Any, dict[str, Any]]:
    _MODELS.append(model := ConcreteModel())
    model.sheet = FlowsheetBlock(dynamic=False)
    model.sheet.properties = PropkgParameterBlock(package=package)
    return model.sheet, {"property_package": model.sheet.properties}


def give(state: Any, flows: list[float], T: float, P: float, by: str) -> Any:
    """Fix an inlet with its T or its H, and give its flash."""
    flash = state.params.config.package.flash(flows, T=T, P=P)
    for variable, flow in zip(state.flow_mol_comp.values(), flows, strict=True):
        variable.fix(flow)
    state.pressure.fix(P)
    if by == "inlet H":
        state.enth_mol.fix(flash.H)
    else:
        state.temperature.fix(T)
    return flash


def heater(by: str) -> Case:
    sheet, shared = sheet_of(ESTER)
    unit = sheet.unit = Heater(**shared)
    inlet = give(unit.control_volume.properties_in[0], [0.8, 0.2], 300.0, 5e6, by)
    unit.control_volume.properties_out[0].temperature.fix(318.2)
    duty = ESTER.flash([0.8, 0.2], T=318.2, P=5e6).H - inlet.H
    return unit, lambda: iter([("duty", unit.heat_duty[0], duty)])


def drum(by: str) -> Case:
    sheet, shared = sheet_of(ESTER)
    unit = sheet.unit = Flash(**shared)
    inlet = give(unit.control_volume.properties_in[0], [0.8, 0.2], 320.0, 8e6, by)
    unit.heat_duty.fix(0)
    unit.deltaP.fix(-4e6)
    vapor = ESTER.flash([0.8, 0.2], P=4e6, H=inlet.H).vapor_fraction
    return unit, lambda: iter([("vapour", unit.control_volume.properties_out[0].phase_frac["Vap"], vapor)])


def vent(by: str) -> Case:
    """Dense CO2 is throttled to the air."""
    sheet, shared = sheet_of(DRY_ICE)
    unit = sheet.unit = PressureChanger(
        compressor=False, thermodynamic_assumption=ThermodynamicAssumption.adiabatic, **shared
    )
    inlet = give(unit.control_volume.properties_in[0], [2.0], 313.15, 200e5, by)
    unit.deltaP.fix(101325.0 - 200e5)
    outlet, flash = unit.control_volume.properties_out[0], DRY_ICE.flash(P=101325.0, H=inlet.H)
    (ice,) = flash.solids
    pairs = [
        ("T", outlet.temperature, flash.T),
        ("H", outlet.enth_mol, flash.H),
        ("S", outlet.entr_mol, flash.S),
        ("density", outlet.dens_mass, flash.density),
        ("dry ice", outlet.flow_mol_phase_comp["Sol", "carbon dioxide"], 2 * ice.fraction),
        ("its density", outlet.dens_mass_phase["Sol"], ice.density),
        ("its heat", outlet.get_enthalpy_flow_terms("Sol"), 2 * ice.fraction * ice.H),
    ]
    return unit, lambda: iter(pairs)


def frost(by: str) -> Case:
    """A cooler freezes CO2 out of nitrogen. The solver finds the duty, across the frost point."""
    package = propkg.Package(["nitrogen", "CO2"], solids=True)
    sheet, shared = sheet_of(package)
    unit = sheet.unit = Heater(**shared)
    inlet = give(unit.control_volume.properties_in[0], [0.85, 0.15], 300.0, 1e5, by)
    outlet, flash = unit.control_volume.properties_out[0], package.flash([0.85, 0.15], T=160.0, P=1e5)
    outlet.temperature.fix(160.0)
    pairs = [("duty", unit.heat_duty[0], flash.H - inlet.H)]
    pairs.append(("frost", outlet.phase_frac["Sol"], flash.solids[0].fraction))
    return unit, lambda: iter(pairs)


def filter_() -> None:
    """`Flash` has two outlets, so a `Separator` parts three phases."""
    package, phases = propkg.Package(["CO2", "naphthalene"], solids=True), ["Vap", "Liq", "Sol"]
    sheet, shared = sheet_of(package)
    unit = sheet.unit = Separator(
        outlet_list=phases,
        split_basis=SplittingType.phaseFlow,
        ideal_separation=True,
        ideal_split_map={phase: phase for phase in phases},
        **shared,
    )
    (crystals,) = give(unit.mixed_state[0], [0.9, 0.1], 308.15, 200e5, "inlet H").solids
    unit.initialize()
    pairs = [("crystals", unit.Sol.flow_mol_comp[0, "naphthalene"], crystals.fraction)]
    pairs.append(("their H", unit.Sol.enth_mol[0], crystals.H))
    judge("a filter", sheet.model(), lambda: iter(pairs), [])


def pump(by: str) -> Case:
    sheet, shared = sheet_of(ESTER)
    unit = sheet.unit = Pump(**shared)
    inlet = give(unit.control_volume.properties_in[0], [3.0, 7.0], 300.0, 3e6, by)
    outlet = unit.control_volume.properties_out[0]
    unit.deltaP.fix(9e6)
    if by == "outlet T":
        outlet.temperature.fix(305.0)
    else:
        unit.efficiency_pump.fix(0.7)

    def comparisons() -> Comparisons:
        flash = ESTER.flash([3.0, 7.0], T=value(outlet.temperature), P=12e6)
        yield "work", unit.work_mechanical[0], 10 * (flash.H - inlet.H)
        yield "fluid work", unit.work_mechanical[0] * unit.efficiency_pump[0], 9e6 * 10 * flash.molar_volume
        yield "liquid flow", outlet.flow_vol_phase["Liq"], 10 * flash.molar_volume

    return unit, comparisons


def exchanger(by: str) -> Case:
    sheet, shared = sheet_of(ESTER)
    unit = sheet.unit = HeatExchangerNTU(hot_side=shared, cold_side=shared)
    hot = give(unit.hot_side.properties_in[0], [0.5, 4.5], 360.0, 5e6, by)
    cold = give(unit.cold_side.properties_in[0], [10.0, 0.0], 300.0, 3e6, by)
    # Counter-current flow.
    decay = exp(-unit.NTU[0] * (1 - unit.Cratio[0]))
    unit.relation = Constraint(expr=unit.effectiveness[0] * (1 - unit.Cratio[0] * decay) == 1 - decay)
    unit.heat_transfer_coefficient.fix(200)
    if by == "outlet T":
        unit.cold_side.properties_out[0].temperature.fix(335.0)
    else:
        unit.area.fix(3)

    def comparisons() -> Comparisons:
        least, most = sorted([5 * hot.phases[0].Cp, 10 * cold.phases[0].Cp])
        decay = np.exp(-200 * value(unit.area) / least * (1 - least / most))
        duty = (1 - decay) / (1 - least / most * decay) * least * 60
        yield "duty", unit.heat_duty[0], duty
        T = ESTER.flash([10.0, 0.0], P=3e6, H=cold.H + duty / 10).T
        yield "cold outlet", unit.cold_side.properties_out[0].temperature, T

    return unit, comparisons


def column(by: str) -> Case:
    """Its feed is a little below its bubble point."""
    sheet, shared = sheet_of(ALKANES)
    unit = sheet.unit = TrayColumn(
        number_of_trays=6,
        feed_tray_location=3,
        condenser_type=CondenserType.totalCondenser,
        condenser_temperature_spec=TemperatureSpec.atBubblePoint,
        **shared,
    )
    flows, P = [3.0, 4.0, 3.0], 101325.0
    feed = give(unit.feed_tray.properties_in_feed[0], flows, 328.0, P, by)
    unit.condenser.condenser_pressure.fix(P)
    unit.condenser.reflux_ratio.fix(2)
    if by == "outlet T":
        unit.reboiler.control_volume.properties_out[0].temperature.fix(349.0)
    else:
        unit.reboiler.boilup_ratio.fix(1.3)

    def flows_of(port: Any) -> Any:
        return np.array([value(flow) for flow in port.flow_mol_comp.values()])

    def comparisons() -> Comparisons:
        top, bottom = flows_of(unit.condenser.distillate), flows_of(unit.reboiler.bottoms)
        yield from (("balance", *pair) for pair in zip(top + bottom, flows, strict=True))
        products = [ALKANES.bubble_point(product, P=P) for product in (top, bottom)]
        for end, product in zip((unit.condenser, unit.reboiler), products, strict=True):
            yield "boiling product", end.control_volume.properties_out[0].temperature, product.T
        leaving = sum(top) * products[0].H + sum(bottom) * products[1].H - value(unit.condenser.heat_duty[0])
        yield "reboiler duty", unit.reboiler.heat_duty[0], leaving - sum(flows) * feed.H
        for tray in (*unit.rectification_section.values(), unit.feed_tray, *unit.stripping_section.values()):
            y = ALKANES.bubble_point(flows_of(tray.liq_out), P=P).vapor.x
            yield "equilibrium", flows_of(tray.vap_out)[0] / sum(flows_of(tray.vap_out)), y[0]

    return unit, comparisons


def judge(name: str, model: Any, comparisons: Callable[[], Comparisons], faults: list[str]) -> None:
    if degrees_of_freedom(model) or not check_optimal_termination(get_solver().solve(model)):
        faults.append("it was not solved")
    for what, found, wanted in comparisons():
        if not abs(value(found) - wanted) <= TOLERANCE * abs(wanted):
            faults.append(f"{what} is {value(found)}, and not {wanted}")
    print("FAILED" if faults else "ok", name, *faults)


def run(build: Callable[[str], Case], by: str, route: str) -> None:
    unit, comparisons = build(by)
    fixed = {variable.name: variable.value for variable in fixed_variables_set(unit)}
    if route == "initialize":
        unit.initialize()
    else:
        (TrayColumnInitializer if build is column else unit.default_initializer)().initialize(unit)
    kept = fixed == {variable.name: variable.value for variable in fixed_variables_set(unit)}
    faults = [] if kept else ["what is fixed has changed"]
    judge(f"{build.__name__}, {by}, {route}", unit.model(), comparisons, faults)


def tank() -> None:
    """A state at a given U and density."""
    sheet, _ = sheet_of(ESTER)
    sheet.tank = sheet.properties.build_state_block([0], defined_state=True)
    state, flash = sheet.tank[0], ESTER.flash([0.8, 0.2], U=-21000.0, density=300.0)
    flows = dict(zip(state.flow_mol_comp, (0.8, 0.2), strict=True))
    sheet.tank.initialize({"flow_mol_comp": flows, "pressure": 3e6, "temperature": 310.0})
    assert_units_consistent(sheet)
    state.flow_mol_comp.fix()
    sheet.energy = Constraint(expr=state.energy_internal_mol == flash.U)
    sheet.filling = Constraint(expr=state.dens_mass == flash.density)
    pairs = [("T", state.temperature, flash.T), ("P", state.pressure, flash.P)]
    pairs.append(("H per kg", state.offered("H_mass"), flash.H_mass))
    judge("a tank", sheet.model(), lambda: iter(pairs), [])


def main() -> None:
    logging.disable(logging.WARNING)
    idaes.cfg.ipopt_v2.options.linear_solver = "mumps"
    for name in sys.argv[1:]:
        if name in ("tank", "filter"):
            (tank if name == "tank" else filter_)()
            continue
        build = {each.__name__: each for each in (heater, drum, vent, frost, pump, exchanger, column)}[name]
        for by in ("inlet H", "inlet T", "outlet T") if build in (pump, exchanger, column) else ("inlet T",):
            for route in ("initialize", "Initializer"):
                run(build, by, route)
    print("end")


if __name__ == "__main__":
    main()
