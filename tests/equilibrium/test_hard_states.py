"""States where other engines fail, each standing for its kind."""

from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

import propkg
from benchmarks.sweep.audit import Answers, faults
from benchmarks.sweep.states import CASES

pytestmark = pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")


def assert_sound(package, z, found):
    z = np.broadcast_to(z, (len(found), len(package.compounds)))
    assert list(faults(package, Answers.of(z[found.ok], found[found.ok]))) == [""] * found.ok.sum()


def test_half_vapor_ends_at_the_critical_point_and_is_never_trivial():
    package, z = propkg.Package(["CO2", "methane"]), [0.9, 0.1]
    T = np.linspace(285, 305, 81)
    found = package.flash(z, T=T, vapor_fraction=0.5)
    assert list(found.ok) == list(package.critical_point(z).T > T)
    assert 10 < found.ok.sum() < 70
    assert all(isinstance(error, propkg.NoSuchStateError) for error in found.errors.values())
    assert (found.liquid.x - found.vapor.x)[found.ok, 0].min() > 1e-3
    assert_sound(package, z, found)


def test_bubble_points_are_continuous_up_to_the_critical_point():
    package, z = propkg.Package(["CO2", "nitrogen"]), [0.95, 0.05]
    critical = package.critical_point(z)
    found = package.bubble_point(z, T=np.linspace(250, critical.T - 1e-3, 200))
    assert found.ok.all()
    assert np.abs(np.diff(np.log(found.P))).max() < 0.005
    assert found.P[-1] == pytest.approx(critical.P, rel=1e-4)
    assert_sound(package, z, found)


@pytest.mark.parametrize("ask", ["bubble_point", "dew_point"])
def test_saturation_temperatures_exist_only_below_the_cricondenbar(ask):
    package, z = propkg.Package(["CO2", "methane"]), [0.13, 0.87]
    found = getattr(package, ask)(z, P=[5e6, 7e6])
    assert 190 < found.T[0] < 220
    assert isinstance(found.errors[1], propkg.NoSuchStateError)
    assert_sound(package, z, found)


def test_many_compounds_have_a_bubble_point_just_below_their_critical_point():
    package, z = propkg.Package(CASES[-1].compounds), np.divide(CASES[-1].weights, sum(CASES[-1].weights))
    critical = package.critical_point(z)
    found = package.bubble_point(z, T=[critical.T - 0.2])
    assert found.P[0] == pytest.approx(critical.P, rel=1e-3)
    assert_sound(package, z, found)


@pytest.mark.parametrize("names", [["CO2"], ["CO2", "decane"]])
def test_a_pure_compound_boils_at_every_temperature_up_to_its_critical_one(names):
    T = 304.1282 - np.geomspace(80, 1e-4, 400)
    found = propkg.Package(names).bubble_point(np.eye(len(names))[0], T=T)
    assert found.ok.all()
    assert (np.diff(found.P) > 0).all()


def test_no_bubble_point_is_made_up_on_the_dew_side_of_a_critical_point():
    package, z = propkg.Package(["methane", "CO2", "propane", "decane"]), [0.3, 0.3, 0.2, 0.2]
    found = package.bubble_point(z, T=package.critical_point(z).T + np.geomspace(0.01, 3, 8))
    assert [type(error) for error in found.errors.values()] == [propkg.NoSuchStateError] * 8


def test_water_drops_out_of_wet_co2():
    package, z = propkg.Package(["CO2", "water"]), [0.99, 0.01]
    found = package.flash(z, T=313.15, P=1.05 * package.dew_point(z, T=313.15).P)
    assert 0 < found.liquid.fraction < 1e-3
    assert found.liquid.x[1] > 0.99


def test_the_co2_rich_phase_keeps_its_label_where_molar_volumes_cross():
    found = propkg.Package(["CO2", "hexadecane"]).flash([0.9, 0.1], T=323.0, P=np.linspace(2e6, 14e6, 49))
    assert (found.vapor.x[:, 0] > found.liquid.x[:, 0]).all()
    gap = found.vapor.molar_volume - found.liquid.molar_volume
    assert gap[0] > 0 > gap[-1]


def test_nothing_kinks_at_the_critical_temperature_of_co2():
    found = propkg.Package(["CO2", "decane"]).flash([0.5, 0.5], T=np.linspace(300, 308, 161), P=3e6)
    curves = {"surface_tension": found.surface_tension, "vapor_fraction": found.vapor_fraction}
    for name, declared in propkg.offered_properties().items():
        if declared["of"] == "phase" and "shape" not in declared and name != "fraction":
            curves |= {f"{phase.label} {name}": getattr(phase, name) for phase in found.phases}
    for name, values in curves.items():
        # A step or a kink would stand out of the third difference, which is otherwise next to nothing.
        assert np.abs(np.diff(values, 3)).max() < 2e-6 * np.abs(values).max(), name


def test_a_gas_condensate_has_a_liquid_density():
    package = propkg.Package(["methane", "CO2", "heptane"])
    density = package.flash([0.72, 0.22, 0.06], T=np.linspace(200, 298, 50), P=51e5).liquid.density
    assert ((density > 300) & (density < 900)).all()


def test_a_dense_gas_is_one_phase_under_either_label():
    package, z = propkg.Package(["methane", "decane"]), [0.95, 0.05]
    assert len(package.flash(z, T=387.0, P=83e6).phases) == 1
    liquid, vapor = (package.ln_fugacity_coefficients(387.0, 83e6, z, label) for label in ("liquid", "vapor"))
    assert np.isfinite(liquid).all()
    assert liquid == pytest.approx(vapor, rel=1e-13)


def test_throttling_cools_co2():
    package = propkg.Package("CO2")
    before = package.flash(T=300.0, P=30e5)
    after = package.flash(P=1e5, H=before.H)
    assert after.vapor_fraction == 1
    assert after.H == pytest.approx(before.H, abs=1e-6)
    reference = PropsSI("T", "P", 1e5, "H", PropsSI("H", "T", 300.0, "P", 30e5, "CO2"), "CO2")
    assert after.T == pytest.approx(reference, abs=0.1)


@pytest.mark.parametrize("z", [[0.8, 0, 0.2, 0], [0.8, 1e-15, 0.2, 1e-15], [800, 0, 200, 0]])
def test_absent_compounds_and_amounts_give_the_smaller_mixture(z):
    small = propkg.Package(["CO2", "ethyl decanoate"])
    large = propkg.Package(["CO2", "water", "ethyl decanoate", "methane"])
    H = small.flash([0.8, 0.2], T=330.0, P=4e6).H
    for given in ({"T": 318.2, "P": 5e6}, {"P": 4e6, "H": H}, {"T": 318.2, "vapor_fraction": 0.3}):
        expected, found = small.flash([0.8, 0.2], **given), large.flash(z, **given)
        for name in ("T", "P", "vapor_fraction", "H", "S", "density", "surface_tension"):
            assert getattr(found, name) == pytest.approx(getattr(expected, name), rel=1e-9), name
        assert all(np.isfinite(phase.ln_phi).all() for phase in found.phases)
        assert (found.liquid.x[1] == 0) == (z[1] == 0)


def test_answers_do_not_depend_on_earlier_calls_or_on_threads():
    names = ["CO2", "water", "PEC5"]
    random = np.random.default_rng(0)
    calls = [
        (z, dict(zip(keys, values, strict=True)))
        for z in random.dirichlet([3, 0.3, 0.5], 40)
        for T, P in [(random.uniform(275, 400), random.uniform(1e6, 9e6))]
        for keys, values in [("TP", (T, P)), ("PH", (P, -3e4)), (("T", "vapor_fraction"), (T, 0.1))]
    ]

    def answer(package, call):
        try:
            found = package.flash(call[0], **call[1])
        except propkg.NoSuchStateError:
            return None
        return found.T, found.P, found.H, found.density, [phase.x.tolist() for phase in found.phases]

    first, shared = propkg.Package(names), propkg.Package(names)
    expected = [answer(first, call) for call in calls]
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(lambda call: answer(shared, call), calls[::-1] * 2)) == expected[::-1] * 2


@pytest.mark.parametrize("trace", [0, 1e-15, 1e-9, 1e-4])
@pytest.mark.parametrize("other", ["H", "S"])
def test_a_nearly_pure_compound_inside_its_dome(trace, other):
    package, z = propkg.Package(["CO2", "nitrogen"]), [1, trace]
    P = np.array([6e5, 3e6, 7.3e6])
    start = package.flash(z, P=P, vapor_fraction=0.37)
    found = package.flash(z, P=P, **{other: getattr(start, other)})
    assert found.vapor_fraction == pytest.approx(0.37, abs=1e-7)
    assert found.T[1] == pytest.approx(267.60, abs=0.2)  # Span and Wagner 1996


def test_co2_and_a_lubricant_have_three_phases_at_one_pressure():
    package, z = propkg.Package(["CO2", "squalane"]), [0.95, 0.05]
    boiling = package.flash(z, T=283.15, vapor_fraction=[0, 0.3, 0.6])
    assert boiling.liquid2.present.all()
    assert boiling.P == pytest.approx(boiling.P[0], rel=1e-9)
    assert boiling.P[0] == pytest.approx(4.502e6, rel=0.01)  # next to CO2's own: Span and Wagner 1996
    again = package.flash(z, P=boiling.P[1], H=boiling.H[1])
    assert (len(again.phases), again.vapor_fraction) == (3, pytest.approx(0.3, abs=1e-7))
    assert_sound(package, z, boiling)


def test_wet_hydrocarbon_has_three_phases_unless_a_host_allows_only_one_liquid():
    package, z = propkg.Package(["methane", "water", "decane"]), [0.3, 0.4, 0.3]
    found = package.flash(z, T=320.0, P=2e6)
    assert [phase.label for phase in found.phases] == ["vapor", "liquid", "liquid2"]
    assert found.liquid.x[1] > 0.999 and found.liquid2.x[1] < 0.01
    assert [phase.label for phase in package.flash(z, T=320.0, P=2e6, max_liquids=1).phases] == [
        "vapor",
        "liquid",
    ]


def test_a_retrograde_dew_point_lies_above_the_normal_one():
    package, z = propkg.Package(["methane", "decane"]), [0.98, 0.02]
    lower, upper = (package.dew_point(z, T=380.0, retrograde=flag).P for flag in (False, True))
    across = package.flash(z, T=380.0, P=[0.999 * lower, 1.001 * lower, 0.999 * upper, 1.001 * upper])
    assert list(across.liquid.present) == [False, True, True, False]
    with pytest.raises(propkg.NoSuchStateError, match="retrograde"):
        package.bubble_point([0.2, 0.8], T=380.0, retrograde=True)


@pytest.mark.parametrize("given", [{"T": 330.0}, {"P": 3e6}])
def test_vapor_fraction_by_mass(given):
    found = propkg.Package(["CO2", "decane"]).flash([0.7, 0.3], vapor_fraction=0.25, basis="mass", **given)
    assert found.vapor.fraction * found.vapor.molar_mass / found.molar_mass == pytest.approx(0.25, abs=1e-10)


@pytest.mark.parametrize("other", ["H", "S"])
def test_vapor_fraction_with_neither_temperature_nor_pressure(other):
    package = propkg.Package("propane")
    start = package.flash(T=300.0, vapor_fraction=0.2)
    assert package.flash(vapor_fraction=0.2, **{other: getattr(start, other)}).T == pytest.approx(300.0)


@pytest.mark.parametrize("given", [{"P": 1e5, "H": 1e9}, {"P": 1e5, "S": -1e4}, {"T": 300.0, "H": -1e6}])
def test_an_impossible_enthalpy_or_entropy_is_no_such_state(given):
    with pytest.raises(propkg.NoSuchStateError):
        propkg.Package(["CO2", "decane"]).flash([0.5, 0.5], **given)


def test_a_trace_of_oil_in_cold_gas_forms_its_own_phase():
    package = propkg.Package(["CO2", "PEC5"])
    random = np.random.default_rng(0)
    z = np.stack([np.ones(300), 10 ** random.uniform(-16, -9, 300)], axis=1)
    found = package.flash(z, T=random.uniform(240, 260, 300), P=random.uniform(1e5, 2.5e6, 300))
    assert found.ok.all()
    assert (found.vapor.present & found.liquid.present).sum() > 50
    assert_sound(package, z / z.sum(axis=1, keepdims=True), found)


def test_a_cold_oil_separates_although_its_activity_is_low():
    package, z = propkg.Package(["CO2", "PEC5"], eos="PR-Twu"), [0.99964, 0.00036]
    found = package.bubble_point(z, P=[3905.0])
    assert found.liquid2.present.all()
    assert_sound(package, z, found)


def test_a_trace_of_liquid_keeps_its_digits_in_a_tank():
    package, z = propkg.Package(["CO2", "squalane"], eos="PR-Twu"), np.array([1 - 1.8e-10, 1.8e-10])
    start = package.flash(z, T=np.linspace(240, 250, 11), P=7.07e5)
    found = package.flash(z, U=start.U, molar_volume=start.molar_volume)
    assert found.liquid.fraction == pytest.approx(np.asarray(start.liquid.fraction), rel=1e-9, abs=0)
    assert_sound(package, z, found)


# A liquid of these splits into two that are much alike, in a direction that no pure compound points to.
CLOSE_LIQUIDS = [
    2488, 304, 101, 238, 21, 14, 27, 128, 584, 409, 3157, 88, 4, 96, 18,
    3, 0, 238, 307, 177, 114, 0, 40, 966, 5, 45, 262, 38, 91, 38,
]  # fmt: skip
CLOSE_LIQUIDS_UNDER_GAS = [
    2722, 736, 531, 98, 67, 325, 5, 265, 74, 256, 1803, 0, 23, 9, 236,
    1, 3, 224, 165, 191, 3, 696, 45, 563, 728, 0, 5, 81, 1, 143,
]  # fmt: skip


@pytest.mark.parametrize(
    ("amounts", "T", "P"),
    [
        (CLOSE_LIQUIDS, np.linspace(168, 172, 5), 5.22e6),
        (CLOSE_LIQUIDS_UNDER_GAS, np.linspace(249, 251, 21), 4.9e5),
    ],
)
def test_a_second_liquid_close_to_the_first_is_found_among_many_compounds(amounts, T, P):
    package, z = propkg.Package(CASES[-1].compounds, eos="PR-Twu"), np.divide(amounts, sum(amounts))
    found = package.flash(z, T=T, P=P)
    assert found.ok.all()
    assert_sound(package, z, found)


def test_a_vapor_can_stand_over_four_liquids():
    package, z = (
        propkg.Package(CASES[-1].compounds, eos="PR-Twu"),
        np.divide(CLOSE_LIQUIDS, sum(CLOSE_LIQUIDS)),
    )
    found = package.bubble_point(z, P=[5.22e6])
    assert [phase.label for phase in found.phases] == ["vapor", "liquid", "liquid2", "liquid3", "liquid4"]
    assert_sound(package, z, found)


def test_a_vapor_fraction_is_found_just_under_its_peak():
    """Just above the critical pressure, the fraction rises with T to almost one half and falls again."""
    package, z = propkg.Package(["methane", "decane"], eos="PR-Twu"), [0.8769168, 0.1230832]
    critical = package.critical_point(z)
    P = critical.P * (1 + np.linspace(3e-5, 6e-5, 7))
    T = critical.T - np.linspace(0.1, 1, 91)
    peak = np.array([np.max(package.flash(z, T=T, P=each).vapor_fraction) for each in P])
    found = package.flash(z, P=P, vapor_fraction=peak - 1e-5)
    assert ((peak > 0.49) & (peak < 0.5)).all()
    assert found.ok.all()
    assert_sound(package, z, found)


@pytest.mark.parametrize(
    ("names", "z", "fixed"),
    [
        (["CO2", "PEB8", "ethanol"], [0.97874, 0.00006, 0.0212], "P"),
        (["CO2", "methane"], [0.27, 0.73], "T"),
        (["methane", "decane"], [0.42, 0.58], "T"),
        (["water", "ethanol"], [0.29, 0.71], "T"),
    ],
)
def test_bubble_points_reach_the_critical_point_and_end_there(names, z, fixed):
    package, offsets = propkg.Package(names, eos="PR-Twu"), np.geomspace(3e-6, 1e-4, 9)
    critical = package.critical_point(z)
    below, above = (
        package.bubble_point(z, **{fixed: getattr(critical, fixed) * (1 + sign * offsets)})
        for sign in (-1, 1)
    )
    assert below.ok.all()
    assert np.asarray(below.T) == pytest.approx(critical.T, rel=1e-3)
    assert np.asarray(below.P) == pytest.approx(critical.P, rel=1e-2)
    assert_sound(package, z, below)
    assert [type(error) for error in above.errors.values()] == [propkg.NoSuchStateError] * len(offsets)


@pytest.mark.parametrize("fixed", "TP")
def test_a_vapor_fraction_beside_a_critical_point_can_be_asked_for_again(fixed):
    package, z = propkg.Package(["CO2", "methane"], eos="PR-Twu"), [0.61, 0.39]
    critical, random = package.critical_point(z), np.random.default_rng(0)
    T, P = [[critical.T], [critical.P]] * (1 + random.normal(size=(2, 200)) * np.geomspace(1e-7, 1e-4, 200))
    start = package.flash(z, T=T, P=P)
    start = start[start.vapor.present & start.liquid.present]
    found = package.flash(z, vapor_fraction=start.vapor_fraction, **{fixed: getattr(start, fixed)})
    assert len(found) > 50
    assert found.ok.all()
    assert_sound(package, z, found)


def test_a_trace_of_oil_does_not_make_the_label_of_dense_co2_flicker():
    found = propkg.Package(["CO2", "PEC5"], eos="PR-Twu").flash(
        [1, 1e-17], T=317.45, P=np.linspace(12e6, 15e6, 300)
    )
    assert (found.vapor_fraction == 1).all()


def test_the_first_drop_of_dew_can_take_up_a_trace_of_oil():
    package, random = propkg.Package(["CO2", "PEB8", "ethanol"], eos="PR-Twu"), np.random.default_rng(0)
    dew = package.dew_point([0.9966, 0, 0.0034], P=9.16e5)
    z = np.tile([0.9966, 0, 0.0034], (10_000, 1))
    z[:, 1] = 10 ** random.uniform(-26, -16, len(z))
    found = package.flash(z, T=dew.T * (1 - 10 ** random.uniform(-9, -6, len(z))), P=dew.P)
    assert found.liquid.present.all()
    assert_sound(package, z[::100], found[::100])


def test_an_enthalpy_that_only_the_liquid_near_its_bubble_point_has():
    """At higher pressures a second liquid forms, and H has another minimum that is not so low."""
    package, z = propkg.Package(["CO2", "PEB8", "ethanol"], eos="PR-Twu"), [0.92287, 0.07347, 0.00366]
    start = package.flash(z, T=283.52, P=4.78e6)
    found = package.flash(z, T=start.T, H=start.H)
    assert found.H == pytest.approx(start.H, abs=1e-6)
    assert found.P == pytest.approx(package.bubble_point(z, T=start.T).P, rel=0.01)


def test_a_liquid_without_the_oil_is_found_between_two_others():
    package, z = propkg.Package(["CO2", "PEB8", "ethanol"], eos="PR-Twu"), [0.8536, 0.0164, 0.13]
    found = package.bubble_point(z, P=[5.1e5])
    assert found.ok.all()
    assert_sound(package, z, found)


def test_bubble_temperatures_are_found_just_under_the_cricondenbar():
    package, z = propkg.Package(["methane", "decane"], eos="PR-Twu"), [0.773, 0.227]
    highest = np.max(package.bubble_point(z, T=np.linspace(320, 360, 81)).P)
    found = package.bubble_point(z, P=highest * (1 - np.geomspace(1e-7, 1e-3, 20)))
    assert found.ok.all()
    assert_sound(package, z, found)


def test_a_vapor_fraction_is_found_in_its_dip_beside_a_critical_point():
    package = propkg.Package(["CO2", "squalane"], eos="PR-Twu")
    z = [0.9459820521937459, 0.05401794780625409]
    start = package.flash(z, T=[590.948272050024], P=38104601.81084599)
    found = package.flash(z, P=start.P, vapor_fraction=start.vapor_fraction)
    assert found.ok.all()
    assert_sound(package, z, found)


def test_an_entropy_is_found_below_the_pressure_where_it_rises_again():
    package, z = propkg.Package(["CO2", "squalane"]), [0.9568781445754185, 0.04312185542458157]
    entropy = package.flash(z, T=241.78, P=1.3632e6).S
    assert package.flash(z, T=241.78, S=entropy).P == pytest.approx(1.3632e6, rel=1e-6)


def test_the_deepest_of_several_shallow_minima_is_found():
    package, T, P = propkg.Package(["CO2", "squalane"]), 323.6, 68641716.8
    liquid = package.flash([0.92253, 0.07747], T=T, P=P).phases[0].x
    x = np.linspace([0.8, 0.2], [0.999, 0.001], 400)
    plane = np.log(liquid) + package.ln_fugacity_coefficients(T, P, liquid)
    distances = np.sum(x * (np.log(x) + package.ln_fugacity_coefficients(T, P, x) - plane), axis=1)
    assert distances.min() > -1e-9


@pytest.mark.parametrize("other", ["H", "S"])
def test_a_narrow_three_phase_line_is_crossed(other):
    """Its two liquids differ by 0.03 in their mole fractions."""
    package, z = propkg.Package(["CO2", "PEC5"], eos="PR-Twu"), [0.99725569, 0.00274431]
    ends = getattr(package.flash(z, T=[276.1, 276.13], P=3.731766e6), other)
    given = np.linspace(*ends, 40)
    found = package.flash(z, P=3.731766e6, **{other: given})
    assert np.asarray(getattr(found, other)) == pytest.approx(given, rel=1e-9)
    assert found.liquid2.present.sum() > 20
    assert_sound(package, z, found)


@pytest.mark.parametrize("eos", [None, "PR-Twu"])
def test_a_trace_of_oil_dissolves_as_the_last_vapor_condenses(eos):
    package, T = propkg.Package(["CO2", "squalane"], eos=eos), 240.825
    saturated = package.flash([0.99, 0.01], T=T, P=5e6).liquid.x[1]
    z = np.stack([np.ones(60), saturated * np.linspace(0.5, 1.5, 60)], axis=1)
    H = package.flash([1, 0], T=T, vapor_fraction=1e-3).H
    found = package.flash(z, T=T, H=H)
    assert np.asarray(found.H) == pytest.approx(H, abs=1e-6)
    assert found.vapor.present.all()
    assert_sound(package, z / z.sum(axis=1, keepdims=True), found)


def test_the_scan_does_not_step_over_a_small_island_of_two_phases():
    """Where the critical pressure hardly changes with T, an isobar has two phases over a few kelvin only."""
    package, tried = propkg.Package(["CO2", "hexadecane"]), 0
    for x in np.linspace(0.905, 0.925, 13):
        z = [x, 1 - x]
        critical = package.critical_point(z)
        for P in critical.P * np.array([0.9997, 0.9999, 0.99997]):
            fractions = package.flash(z, T=critical.T + np.linspace(-30, 30, 301), P=P).vapor_fraction
            if ((fractions > 0) & (fractions < 0.4)).any():
                found, tried = package.bubble_point(z, P=[P]), tried + 1
                assert found.ok.all()
                assert_sound(package, z, found)
    assert tried > 5


@pytest.mark.parametrize("name", ["helium", "hydrogen", "water", "methanol", "CO2"])
def test_a_pure_compound_is_a_vapor_exactly_below_its_vapor_pressure(name):
    package = propkg.Package(name)
    T = package.compounds[0].Tc * np.linspace(0.42, 0.999, 40)
    ratios = np.array([0.2, 0.5, 0.9, 1 - 1e-9, 1 + 1e-9, 1.1, 2, 5])[:, None]
    found = package.flash(T=T, P=ratios * np.asarray(package.bubble_point(T=T).P))
    assert (found.vapor_fraction == (ratios < 1)).all()


@pytest.mark.parametrize(("eos", "oil", "x"), [(None, "PEC9", 0.985), ("PR-Twu", "hexadecane", 0.95)])
def test_a_liquid_that_splits_when_compressed_has_no_bubble_point_there(eos, oil, x):
    package, z = propkg.Package(["CO2", oil], eos=eos), [x, 1 - x]
    with pytest.raises(propkg.NoSuchStateError, match="compressed, `retrograde`"):
        package.bubble_point(z, T=350.0)
    P = package.bubble_point(z, T=350.0, retrograde=True).P
    assert [len(package.flash(z, T=350.0, P=ratio * P).phases) for ratio in (0.99, 1.01)] == [1, 2]


@pytest.mark.parametrize("eos", [None, "SRK"])
@pytest.mark.parametrize("name", ["CO2", "water", "helium", "PEC5"])
@pytest.mark.parametrize("kind", ["H", "S"])
def test_a_pure_compound_comes_back_from_any_point_of_an_isobar(kind, name, eos):
    package, random = propkg.Package(name, eos=eos), np.random.default_rng(0)
    P = package.compounds[0].Pc * np.exp(-np.geomspace(1e-3, 20 if name != "helium" else 4, 150))
    boiling = package.flash(P=P, vapor_fraction=random.choice([0, 1e-8, 0.3, 1 - 1e-8, 1], len(P)))
    offsets = random.choice([-1, 1], len(P)) * 10 ** random.uniform(-9, -1, len(P))
    beside = package.flash(P=P, T=boiling.T * (1 + offsets))
    above = package.flash(P=package.compounds[0].Pc ** 2 / P[:110], T=beside.T[109::-1])
    for start in (boiling, beside, above):
        found = package.flash(P=start.P, **{kind: getattr(start, kind)})
        assert np.asarray(found.T) == pytest.approx(np.asarray(start.T), rel=1e-10)
        assert np.asarray(found.vapor_fraction) == pytest.approx(np.asarray(start.vapor_fraction), abs=5e-9)


def test_the_first_bubbles_converge_where_the_liquid_hardly_moves():
    package, z = propkg.Package(["CO2", "ethyl decanoate"]), [0.7929461008410567, 0.20705389915894343]
    T = 382.35763875373993
    found = package.flash(z, T=T, P=package.bubble_point(z, T=T).P * (1 - np.geomspace(1e-5, 1e-3, 1000)))
    assert found.ok.all() and found.vapor.present.all()
    assert_sound(package, z, found[::50])


def test_a_pure_compound_boils_alike_whichever_was_asked_before():
    names, H = ["CO2", "ethane"], -6000.0
    used = propkg.Package(names)
    for z in ([1, 0], [0, 1], [1, 0]):
        found, fresh = (each.flash(z, P=3e6, H=H) for each in (used, propkg.Package(names)))
        assert 0 < found.vapor_fraction < 1
        assert (found.T, found.vapor_fraction) == (fresh.T, fresh.vapor_fraction)


@pytest.mark.parametrize("eos", [None, "PR-Twu"])
def test_a_cold_liquid_is_found_between_two_pure_ones(eos):
    package, random = propkg.Package(["CO2", "PEB8", "ethanol"], eos=eos), np.random.default_rng(0)
    z = random.dirichlet([5, 0.7, 4], 600)
    found = package.flash(z, T=random.uniform(150, 220, 600), P=10 ** random.uniform(5, 7, 600))
    assert found.ok.all()
    assert_sound(package, z, found)


def test_a_liquid_that_holds_next_to_none_of_an_oil():
    oil = propkg.Compound("oil", Tc=900.0, Pc=6e5, omega=1.3, molar_mass=0.6)
    package = propkg.Package(["water", oil], eos="PR", mixing="vdw1", kij=0.3)
    found = package.flash([0.9, 0.1], T=np.linspace(280, 400, 601), P=12e5)
    assert found.ok.all()
    traces = np.minimum(found.liquid.x[:, 1], found.liquid2.x[:, 1])
    assert np.count_nonzero((traces > 1e-280) & (traces < 1e-135)) > 100
    assert_sound(package, [0.9, 0.1], found)


def test_ammonia_with_a_mineral_oil_always_converges():
    oil = propkg.Compound.from_data_sheet(
        "MO", "mineral", density=880, viscosity_40=68e-6, viscosity_100=8e-6
    )
    package, random = propkg.Package(["ammonia", oil]), np.random.default_rng(0)
    x, T = random.uniform(0.6, 0.99, 3000), random.uniform(220, 400, 3000)
    assert package.flash(np.c_[x, 1 - x], T=T, P=120e5).ok.all()
    assert package.bubble_point(np.c_[x, 1 - x][:100], T=T[:100]).ok.all()


@pytest.mark.parametrize("kind", ["PAO", "mineral"])
@pytest.mark.parametrize("solute", ["ammonia", "water"])
def test_two_liquids_boil_though_one_holds_next_to_none_of_the_oil(solute, kind):
    oil = propkg.Compound.from_data_sheet("oil", kind, density=850, viscosity_40=68e-6, viscosity_100=10e-6)
    package, random = propkg.Package([solute, oil]), np.random.default_rng(1)
    z = random.dirichlet([1, 1], 60)
    for given in ({"T": random.uniform(275, 390, 60)}, {"P": 10 ** random.uniform(3.5, 5.5, 60)}):
        found = package.bubble_point(z, **given)
        assert found.ok.all()
        assert_sound(package, z, found)


def test_a_marginal_twin_at_a_spinodal_does_not_hide_a_deep_minimum():
    """The first split leaves the liquid on its spinodal, to 1e-9, while a third phase lies 0.13 lower."""
    pairs = Path(__file__).with_name("spinodal_pairs.toml")
    package = propkg.Package(["CO2", "PEB8", "ethanol"], manifests=pairs)
    z = [0.9193353671993466, 0.0007255181275038902, 0.07993911467314947]
    found = package.flash(z, T=262.223355145926, P=2434522.4507423826 * np.linspace(1 - 1e-6, 1 + 1e-6, 21))
    assert found.liquid2.present.all()
    assert_sound(package, z, found)


def test_a_drop_of_1e_13_converges_on_the_trace_that_it_has_taken_up():
    pairs = Path(__file__).with_name("cold_gas_pairs.toml")
    package = propkg.Package(["methane", "ethane", "CO2", "benzene", "decane"], manifests=pairs)
    z = np.tile([0.8514000008767306, 0.13289655841756384, 8.538394160891312e-07, 3.499589e-13, 0], (20, 1))
    z[:, 4] = np.linspace(2.1e-21, 2.7e-21, 20)
    z /= z.sum(axis=1, keepdims=True)
    found = package.flash(z, T=116.45870425161921, P=1546.8607550978215)
    assert found.liquid.present.all()
    assert_sound(package, z, found)
