"""The fluid engine against TESPy's own on CoolProp. `python build.py check tespy` solves whole cycles."""

import copy
import json
import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st
from propkg.bridge.tespy import PropkgWrapper
from tespy.components import SimpleHeatExchanger, Sink, Source
from tespy.connections import Connection
from tespy.networks import Network
from tespy.tools.fluid_properties.wrappers import CoolPropWrapper, FluidPropertyWrapper

import propkg
from propkg.errors import BadInputError, UnknownCompoundError

OILED = "CO2[0.95]&PEC5[0.05]|mass"


def test_every_method_of_an_engine_is_written():
    assert {name for name in vars(FluidPropertyWrapper) if name[0] != "_"} <= set(vars(PropkgWrapper))


@pytest.mark.parametrize(("fluid", "p"), [("CO2", 35e5), ("R134a", 3e5), ("propane", 5e5), ("water", 1e5)])
def test_a_pure_fluid_is_as_in_coolprop(fluid, p):
    def readings(engine):
        T, wet = engine.T_sat(p), engine.h_pQ(p, 0.3)
        gas, liquid = engine.h_pT(p, T + 20), engine.h_pT(p, T - 20)
        states = [(engine.T_ph(p, h), engine.d_ph(p, h), engine.Q_ph(p, h)) for h in (liquid, wet, gas)]
        return [
            *(number for state in states for number in state),
            *(engine._molar_mass, engine._T_crit, engine._p_crit, engine.p_sat(T - 10), engine.d_QT(1, T)),
            *(gas - liquid, engine.isentropic(p, gas, 2 * p) - gas, engine.h_QT(1, T) - wet),
            *(engine.s_ph(p, gas) - engine.s_QT(0, T), engine.T_ps(2 * p, engine.s_pT(p, T + 20))),
        ], [engine.phase_ph(p, h) for h in (liquid, wet, gas)]

    (ours, our_phases), (theirs, their_phases) = map(readings, (PropkgWrapper(fluid), CoolPropWrapper(fluid)))
    assert ours == pytest.approx(theirs, rel=2e-3)
    assert our_phases == their_phases


@given(p=st.floats(20e5, 120e5), T=st.floats(280, 400), fluid=st.sampled_from(["CO2", "R410A", OILED]))
@pytest.mark.filterwarnings("ignore::propkg.errors.ExtrapolationWarning")
def test_the_flashes_invert_each_other(p, T, fluid):
    engine = PropkgWrapper(fluid)
    h = engine.h_pT(p, T)
    assert engine.T_ph(p, h) == pytest.approx(T)
    assert engine.h_ps(p, engine.s_pT(p, T)) == pytest.approx(h, abs=0.1)


def test_fractions_are_by_mass_or_by_mole():
    package = propkg.Package(["CO2", "PEC5"])
    for basis, z in (("mass", propkg.ByMass([0.95, 0.05])), ("molar", [0.95, 0.05])):
        engine = PropkgWrapper(f"CO2[0.95]&PEC5[0.05]|{basis}")
        assert engine.h_pT(35e5, 300) == pytest.approx(package.flash(z, T=300, P=35e5).H_mass)


def test_superheat_with_oil_counts_from_the_refrigerant():
    engine = PropkgWrapper(OILED)
    assert engine.T_dew(35e5) == pytest.approx(CoolPropWrapper("CO2").T_sat(35e5), abs=0.02)
    assert engine.T_ph(35e5, engine.h_pQ(35e5, 1)) > engine.T_dew(35e5)
    assert engine.phase_ph(35e5, engine.h_pT(35e5, 300)) == "g"


@pytest.mark.parametrize("fluid", ["CO2", "CO2[0.9]&nitrogen[0.1]|mass", OILED])
@pytest.mark.filterwarnings("ignore::propkg.errors.ExtrapolationWarning")
def test_with_solids_the_limits_hold_dry_ice(fluid):
    engine = PropkgWrapper(fluid, "solids=true")
    h = engine.h_pT(1e5, 170.0)
    assert engine._p_min < 1e5 and engine.h_pT(1e5, engine._T_min + 0.1) < h
    assert engine.state_ph(1e5, h).solids and engine.T_ph(1e5, h) == pytest.approx(170.0)


def test_options_come_as_the_back_end_or_as_keywords_and_are_copied():
    for engine in (
        PropkgWrapper("R134a", "reference_state=IIR"),
        PropkgWrapper("R134a", reference_state="IIR"),
    ):
        for each in (engine, copy.deepcopy(engine), pickle.loads(pickle.dumps(engine))):
            assert each.h_QT(0, 273.15) == pytest.approx(200e3)  # the definition of IIR


def test_an_exported_network_keeps_its_engine_and_options(tmp_path):
    heater, network = SimpleHeatExchanger("heater", pr=1, Q=1e3), Network(iterinfo=False)
    inlet = Connection(Source("in"), "out1", heater, "in1", label="inlet")
    network.add_conns(inlet, Connection(heater, "out1", Sink("out"), "in1"))
    inlet.set_attr(fluid={"reference_state=IIR::CO2": 1}, fluid_engines={"CO2": PropkgWrapper})
    inlet.set_attr(m=1, x=0, T=273.15)
    network.solve("design")
    (path := tmp_path / "network.json").write_text(json.dumps(network.export()))
    (opened := Network.from_json(str(path))).solve("design")
    assert isinstance(opened.get_conn("inlet").fluid.wrapper["CO2"], PropkgWrapper)
    assert opened.get_conn("inlet").h.val_SI == pytest.approx(200e3)


@pytest.mark.parametrize(
    "name", ["CO2[0.9]&PEC5[0.1]", "CO2&PEC5|mass", "CO2[0.9]&PEC5[0.1]|volume", "CO2[1e]&PEC5[1]|mass"]
)
def test_a_malformed_mixture_is_refused_with_an_example(name):
    with pytest.raises(BadInputError, match="write a mixture as"):
        PropkgWrapper(name)


def test_no_such_state_is_the_error_that_tespy_steps_back_from():
    with pytest.raises(ValueError, match="no vapour and liquid coexist"):
        PropkgWrapper("CO2").h_pQ(100e5, 0.5)
    with pytest.raises(UnknownCompoundError):
        PropkgWrapper("unobtainium")
