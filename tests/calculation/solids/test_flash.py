"""Flashes with `solids=True`. The sweep audits mixtures; here are the known values."""

import pickle
from math import exp

import numpy as np
import pytest
from chemicals.iapws import iapws11_Psub
from CoolProp import CoolProp as coolprop
from CoolProp.HumidAirProp import HAPropsSI

from propkg import BadInputError, ByMass, Compound, NoSuchStateError, Package, PropertyNotAvailableError

ATMOSPHERE = 101325.0
CO2 = Package("CO2", solids=True, strict=True)
WATER = Package("water", solids=True, strict=True)
PAIRS = ["P H", "P S", "P U", "P density", "P vapor_fraction", "T H", "T S", "T density", "T vapor_fraction"]
PAIRS += ["H S", "H density", "S density", "U density", "H vapor_fraction", "S vapor_fraction"]


def labels(state):
    return [phase.label for phase in state.phases]


def sublimation_pressure(T):
    """Span and Wagner 1996, doi 10.1063/1.555991, equation 3.12."""
    t = 1 - T / 216.592
    return 517950 * exp((-14.740846 * t + 2.4327015 * t**1.9 - 5.3061778 * t**2.9) / (1 - t))


@pytest.mark.parametrize("T", [160.0, 180.0, 194.6855, 216.0])
def test_dry_ice_sublimes_on_span_and_wagners_line(T):
    frost = CO2.dew_point(P=sublimation_pressure(T))
    assert pytest.approx(T, abs=0.05) == frost.T
    assert labels(frost) == ["vapor", "solid"] and frost.solids[0].fraction == 0 and frost.liquid is None


@pytest.mark.parametrize(("package", "P"), [(CO2, 1e7), (CO2, 1e8), (WATER, ATMOSPHERE), (WATER, 5e7)])
def test_solids_melt_on_the_reference_line(package, P):
    T = coolprop.AbstractState("HEOS", package.names[0]).melting_line(coolprop.iT, coolprop.iP, P)
    slush = package.flash(P=P, H=package.flash(T=T + 1, P=P).H - 3000)
    assert labels(slush) == ["liquid", "solid"]
    assert pytest.approx(T, abs=0.01 + 2e-9 * P) == slush.T


@pytest.mark.parametrize("T", [180.0, 220.0, 273.0])
def test_ice_sublimes_on_the_line_of_iapws(T):
    assert pytest.approx(iapws11_Psub(T), rel=1e-3) == WATER.dew_point(T=T).P


@pytest.mark.parametrize("P", [ATMOSPHERE, 5e5])
def test_frost_points_of_air_are_coolprops(P):
    T = np.array([200.0, 230.0, 255.0, 272.0, 280.0])
    y = HAPropsSI("psi_w", "T", T, "P", P, "R", 1.0)
    found = Package(["air", "water"], solids=True, strict=True).dew_point(np.column_stack([1 - y, y]), P=P)
    assert pytest.approx(T, abs=0.3) == np.asarray(found.T)
    assert found.solids[0].present.tolist() == (~found.liquid.present).tolist() == [True] * 4 + [False]


def test_vented_co2_is_a_quarter_dry_ice():
    H = CO2.flash(T=313.15, P=200e5).H
    vented = CO2.flash(P=ATMOSPHERE, H=H)
    (ice,) = vented.solids
    assert pytest.approx(194.7, abs=0.05) == vented.T and ice.fraction == pytest.approx(0.26, abs=0.01)
    assert pytest.approx(H, abs=1e-6) == vented.H and pytest.approx(vented.vapor.G, abs=1e-6) == ice.G
    # Jaeger and Span's equation, as thermopack has it, at 194.9 K.
    assert ice.molar_volume == pytest.approx(2.8011e-5, rel=0.003) and ice.Cp == pytest.approx(
        55.28, rel=0.01
    )


@pytest.mark.parametrize("kind", ["U", "H", "S"])
def test_a_cooling_tank_passes_through_the_triple_point(kind):
    density = 300.0
    warm, cold = (getattr(CO2.flash(T=T, density=density), kind) for T in (220.0, 210.0))
    states = CO2.flash(density=density, **{kind: np.linspace(warm, cold, 12)})
    triple = states.liquid.present & states.solids[0].present
    assert 5 < triple.sum() < 12 and states.vapor.present.all() and (np.diff(states.T) < 1e-9).all()
    assert pytest.approx(216.59, abs=0.005) == np.asarray(states.T)[triple]
    assert pytest.approx(5.18e5, abs=500) == np.asarray(states.P)[triple]
    assert np.asarray(states.density) == pytest.approx(density, rel=1e-9)
    assert np.asarray(getattr(states, kind)) == pytest.approx(np.linspace(warm, cold, 12), abs=1e-5)


@pytest.mark.parametrize("kinds", PAIRS)
@pytest.mark.parametrize("eos", ["reference-cubic", "PR"])
@pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")
def test_every_pair_of_specifications_comes_back_to_the_state(kinds, eos):
    package, z = Package(["nitrogen", "CO2"], eos=eos, solids=True, reference_state="NBP"), [0.4, 0.6]
    start = package.flash(z, T=190.0, P=4e5)
    found = package.flash(z, **{kind: getattr(start, kind) for kind in kinds.split()})
    assert labels(found) == ["vapor", "solid"]
    assert pytest.approx((190.0, 4e5), rel=1e-7) == (found.T, found.P)


def test_a_vapour_fraction_by_mass_counts_the_solid():
    package = Package(["nitrogen", "CO2"], solids=True)
    found = package.flash(ByMass([1, 1]), P=ATMOSPHERE, vapor_fraction=0.7, basis="mass")
    assert found.solids[0].fraction_mass == pytest.approx(0.3)


def test_no_state_is_colder_than_the_coldest_solid():
    with pytest.raises(NoSuchStateError):
        CO2.flash(P=ATMOSPHERE, H=-1e5)
    with pytest.raises(NoSuchStateError):
        CO2.flash(T=200.0, density=5000.0)


def test_a_gas_that_freezes_only_when_crushed_has_no_dew_point():
    with pytest.raises(NoSuchStateError):
        CO2.dew_point(T=320.0)


@pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")
def test_a_vapour_fraction_is_found_in_a_narrow_window_where_it_falls_with_T():
    package, z = Package(["CO2", "naphthalene"], solids=True), [1e-4, 1.0]
    states = package.flash(z, T=np.linspace(305.0, 335.0, 31), P=1.16e7)
    start = states[states.vapor.present & states.solids[0].present][2]
    found = package.flash(z, P=start.P, vapor_fraction=start.vapor_fraction)
    assert found.vapor_fraction == pytest.approx(start.vapor_fraction) and labels(found) == labels(start)


def test_a_eutectic_melts_at_one_temperature_which_schroeders_equation_gives():
    """p-Xylene and m-xylene mix ideally, so each solubility is exp(-H (1 / T - 1 / Tm) / R), near enough."""
    package, z = Package(["p-xylene", "m-xylene"], solids=True), [0.5, 0.5]
    cold, warm = (package.flash(z, T=T, P=ATMOSPHERE) for T in (215.0, 225.0))
    assert labels(cold) == ["solid", "solid2"] and labels(warm) == ["liquid", "solid"]
    melting = package.flash(z, P=ATMOSPHERE, H=cold.H + np.array([0.3, 0.6]) * (warm.H - cold.H))
    assert melting.T[0] == pytest.approx(melting.T[1], abs=1e-7) and len(melting.phases) == 3
    ideal = [exp(-c.fusion_enthalpy * (1 / melting.T[0] - 1 / c.Tm) / 8.314) for c in package.compounds]
    assert melting.liquid.x[0] == pytest.approx(ideal, abs=0.03)


def test_far_from_freezing_the_answer_is_the_fluid_packages():
    names, z = ["CO2", "naphthalene"], [0.7, 0.3]
    plain, with_solids = (Package(names, solids=solids).flash(z, T=380.0, P=5e6) for solids in (False, True))
    assert with_solids.solids == () and with_solids.liquid.x.tolist() == plain.liquid.x.tolist()


def test_an_oil_never_freezes():
    state = Package(["CO2", "PEC9"], solids=True).flash([0.3, 0.7], T=260.0, P=2e6)
    assert state.solids == ()
    with pytest.raises(PropertyNotAvailableError, match="measured melting point"):
        Package("PEC9").phase(250.0, 1e5, phase="solid").density  # noqa: B018


def test_arrays_hold_the_single_states_in_any_order():
    package, T = Package(["nitrogen", "CO2", "water"], solids=True), np.array([300.0, 250.0, 175.0, 255.0])
    z = [0.7, 0.29, 0.01]
    with pytest.warns(match="hydrate"):
        many, singles = package.flash(z, T=T, P=ATMOSPHERE), [package.flash(z, T=t, P=ATMOSPHERE) for t in T]
    assert [len(state.solids) for state in many] == [0, 1, 2, 1]
    assert many.H.tolist() == pytest.approx([state.H for state in singles], rel=1e-14)
    assert many.solids[1].density[2] == singles[2].solids[1].density and np.isnan(many.solids[1].Cp[0])
    assert many.to_frame()["solid2 fraction [mol/mol]"][2] == singles[2].solids[1].fraction


def test_a_solid_says_what_it_lacks_and_where_it_is_from():
    ice = CO2.flash(T=180.0, P=ATMOSPHERE)
    assert labels(ice) == ["solid"] and ice.vapor_fraction == 0 and ice.surface_tension is None
    with pytest.raises(PropertyNotAvailableError, match="A solid has no viscosity"):
        ice.solids[0].viscosity  # noqa: B018
    assert "Jaeger and Span" in CO2.explain("Cp", 180.0, phase="solid").source
    notes = Package("naphthalene").explain("density", 300.0, phase="solid").notes
    assert "naphthalene: its solid_volume is estimated" in notes


@pytest.mark.parametrize("eos", ["reference-cubic", "SRK"])
@pytest.mark.parametrize("T", [190.0, 100.0])
@pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")
def test_a_solids_derivatives_are_its_finite_differences(eos, T):
    package, P, x = Package(["CO2", "water"], eos=eos), 2e7, np.array([0.3, 0.7])
    heap = package.phase(T, P, x, "solid")
    for name, short in (("H", "H"), ("S", "S"), ("molar_volume", "V"), ("ln_phi", "lnphi")):
        for by, (dT, dP) in {"T": (1e-3, 0.0), "P": (0.0, 1e3)}.items():
            up, down = (getattr(package.phase(T + s * dT, P + s * dP, x, "solid"), name) for s in (1, -1))
            assert getattr(heap, f"d{short}_d{by}") == pytest.approx((up - down) / (2 * (dT + dP)), rel=1e-6)
    assert pytest.approx(x @ heap.dH_dn) == heap.H and pytest.approx(x @ heap.dS_dn) == heap.S


def test_the_option_and_ones_own_solid_are_saved():
    data = {"Tc": 748.0, "Pc": 4.05e6, "omega": 0.3, "molar_mass": 0.128}
    package = Package(["CO2", Compound("mine", Tm=353.0, fusion_enthalpy=19e3, **data)], solids=True)
    state = package.flash([0.5, 0.5], T=310.0, P=5e6)
    for copy in (Package.from_json(package.to_json()), pickle.loads(pickle.dumps(package))):
        assert copy.flash([0.5, 0.5], T=310.0, P=5e6).solids[0].fraction == state.solids[0].fraction
    assert pickle.loads(pickle.dumps(state)).solids[0].density == state.solids[0].density
    with pytest.raises(BadInputError, match="solids is 'yes'"):
        Package("CO2", solids="yes")


def test_a_solids_data_are_sourced_or_marked():
    naphthalene = Package("naphthalene").compounds[0]
    assert naphthalene.source("fusion_enthalpy") == "CRC Handbook" and "solid_volume" in naphthalene.estimated
    guessed = Compound.from_smiles("mine", naphthalene.smiles, Tm=353.4)
    assert "fusion_enthalpy" in guessed.estimated
    assert guessed.fusion_enthalpy == pytest.approx(naphthalene.fusion_enthalpy, rel=0.3)
    assert guessed.replace(Tm=400.0).fusion_enthalpy > guessed.fusion_enthalpy
    assert "fusion_enthalpy" not in guessed.replace(fusion_enthalpy=19e3).estimated


@pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")
@pytest.mark.parametrize("trace", [1.5e-12, 1e-15])
def test_a_trace_keeps_to_its_solubility_while_the_main_solid_sublimes(trace):
    package, z = Package(["CO2", "naphthalene"], solids=True), [1 - trace, trace]
    found = package.flash(z, T=213.15, H=package.flash(z, T=213.15, P=2e6).H)
    of_solid = package.ln_fugacity_coefficients(found.T, found.P, [0, 1], "solid")[1]
    excess = np.log(found.vapor.x[1]) + found.vapor.ln_phi[1] - of_solid
    assert abs(excess) < 1e-10 if found.solids[1:] else excess < 0
    assert sum(phase.fraction * phase.x[1] for phase in found.phases) == pytest.approx(
        trace, rel=1e-10, abs=0
    )


def test_a_gas_above_its_cricondenbar_has_no_bubble_point_however_cold():
    package = Package(["methane", "ethane", "CO2", "benzene", "decane", "water"], solids=True)
    with pytest.raises(NoSuchStateError):
        package.bubble_point([0.88434, 0.022025, 0.093015, 6.1064e-4, 4.6698e-6, 6.4237e-11], P=7.7005e6)


@pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")
def test_a_trace_has_one_fugacity_where_a_melt_boils_beside_its_solid():
    package = Package(["benzene", "p-xylene", "naphthalene"], solids=True)
    z, T = [0.42449498252332957, 0.5755050117681875, 5.708482919342527e-09], 260.86289731941457
    found = package.flash(z, T=T, H=package.flash(z, T=T, P=355781.83).H)
    in_vapor, in_liquid = (np.log(phase.x) + phase.ln_phi for phase in (found.vapor, found.liquid))
    assert in_vapor == pytest.approx(in_liquid, abs=1e-8)
    assert sum(phase.fraction * phase.x for phase in found.phases) == pytest.approx(z, rel=1e-10, abs=0)


@pytest.mark.parametrize("name", ["T", "P", "x", "fraction_mass", "vapor_fraction"])
def test_what_a_flash_gives_of_a_solid_is_explained_as_its_fugacity(name):
    assert CO2.explain(name, 180.0, phase="solid") == CO2.explain("ln_phi", 180.0, phase="solid")
