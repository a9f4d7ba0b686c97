"""States that only a narrow window holds, or that rounding almost hides."""

import numpy as np
import pytest

import propkg
from benchmarks.sweep.audit import Answers, faults
from benchmarks.sweep.flashes import sweep
from benchmarks.sweep.states import CASES, draw_hard_states

pytestmark = pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")


def assert_comes_back(package, z, start, *names, **options):
    given = {name: np.asarray(getattr(start, name)) for name in names} | options
    found = package.flash(z, **given)
    assert len(found) > 0
    assert list(faults(package, Answers.of(np.tile(z, (len(found), 1)), found))) == [""] * len(found)
    for name in set(names) - set(options):
        assert np.asarray(getattr(found, name)) == pytest.approx(given[name], rel=1e-8, abs=1e-12)
    return found


def edge_between(has, near, far):
    """The last value on the way from `near` to `far` that still has some property."""
    assert has(near) and not has(far)
    for _ in range(50):
        middle = 0.5 * (near + far)
        near, far = (middle, far) if has(middle) else (near, middle)
    return near


@pytest.mark.parametrize("case", [CASES[1], CASES[8], CASES[11]], ids=lambda case: case.name)
def test_every_flash_is_right_where_the_envelope_passes_a_critical_point(case):
    package = propkg.Package(case.compounds, eos="PR-Twu", threads=1)
    outcomes = sweep(package, draw_hard_states(case, package, 100, seed=0))
    assert [(each.kind, verdict) for each in outcomes for verdict in each.verdicts if verdict] == []


def test_a_small_twin_phase_is_kept_while_its_amount_is_known():
    package, z = propkg.Package(["CO2", "water"]), [0.03, 0.97]
    critical = package.critical_point(z)
    start = package.flash(z, P=critical.P * (1 - 3e-4), vapor_fraction=np.linspace(0.86, 0.99, 8))
    found = package.flash(z, T=start.T, P=start.P)
    assert np.asarray(found.vapor_fraction) == pytest.approx(np.asarray(start.vapor_fraction), abs=1e-3)


@pytest.mark.parametrize(
    ("names", "z"),
    [(["CO2", "PEB8", "ethanol"], [0.6927, 2e-6, 0.307298]), (["methane", "decane"], [0.57, 0.43])],
)
def test_what_rounding_makes_of_a_critical_point_can_be_asked_for_again(names, z):
    package = propkg.Package(names)
    critical = package.critical_point(z)
    T = critical.T * (1 - 2e-6)
    P = edge_between(
        lambda P: len(package.flash(z, T=T, P=P).phases) == 2, 0.999 * critical.P, 1.001 * critical.P
    )
    start = package.flash(z, T=T, P=P * (1 - np.geomspace(1e-12, 1e-7, 12)))
    for names in (("T", "molar_volume"), ("U", "molar_volume"), ("T", "S")):
        assert_comes_back(package, z, start, *names)
    split = start[start.vapor.present & start.liquid.present]
    for fixed in "TP":
        assert_comes_back(package, z, split, fixed, "vapor_fraction")


def test_a_vapour_is_found_beside_a_liquid_that_is_almost_azeotropic_and_critical():
    package = propkg.Package(["water", "ethanol"])
    for x in np.linspace(0.06, 0.2, 8):
        z = [x, 1 - x]
        P = package.critical_point(z).P * (1 - 2e-4)
        start = package.flash(z, P=P, vapor_fraction=[0.05, 0.15, 0.85, 0.95])
        found = package.flash(z, T=start.T, P=P)
        assert found.vapor.present.all() and found.liquid.present.all()


def test_a_dew_point_is_found_in_a_sliver_beside_a_change_of_label():
    package, z = propkg.Package(["CO2", "methane"]), [0.0023, 0.9977]
    critical = package.critical_point(z)
    assert package.dew_point(z, T=critical.T * (1 + np.linspace(-2e-6, 1.3e-6, 6))).ok.all()


def test_a_fraction_is_found_at_the_edge_of_the_vapour_label():
    package, z, P = propkg.Package(["CO2", "water"]), [0.9158, 0.0842], 9.4734e6
    T = edge_between(lambda T: package.flash(z, T=T, P=P).vapor_fraction > 0, 310.0, 300.0)
    assert_comes_back(
        package, z, package.flash(z, T=T * (1 + np.geomspace(1e-9, 1e-7, 5)), P=P), "P", "vapor_fraction"
    )


def test_an_enthalpy_is_found_in_the_second_of_two_shallow_dips():
    package, z = propkg.Package(["methane", "decane"]), [0.734, 0.266]
    for T in np.linspace(425, 450, 6):
        assert_comes_back(package, z, package.flash(z, T=T, P=np.linspace(1e7, 4e7, 30)), "T", "H")


def test_a_little_oil_in_a_dense_gas_has_its_fugacity_where_that_is_level():
    package, z = propkg.Package(["CO2", "squalane"]), np.array([0.8443, 0.1557])
    found = package.flash(z, T=349.9867, P=np.linspace(14.5e6, 16e6, 3000))
    vapor, liquid = (np.log(phase.x) + phase.ln_phi for phase in (found.vapor, found.liquid))
    assert np.abs(vapor - liquid).max() < 1e-9


def test_a_fraction_is_found_where_a_solid_forms_in_a_narrow_window_of_pressure():
    package, z = (
        propkg.Package(["nitrogen", "oxygen", "CO2", "water"], solids=True),
        [0.685, 0.196, 0.0717, 0.0473],
    )
    P = np.linspace(5e6, 9e6, 41)
    warmest = edge_between(lambda T: len(package.flash(z, T=T, P=P).solids) > 1, 195.0, 215.0)
    states = package.flash(z, T=warmest - 0.003, P=P)
    assert 0 < np.count_nonzero(states.solids[1].present) < 10
    assert_comes_back(package, z, states[states.solids[1].present], "T", "vapor_fraction")


def test_a_fraction_is_found_in_a_narrow_dip_beside_a_solid():
    package = propkg.Package(["methane", "ethane", "CO2", "benzene"], solids=True)
    z = [0.85, 0.05733, 0.09234, 0.00033]
    start = package.flash(z, T=214.05, P=np.linspace(5.3e6, 5.58e6, 8))
    assert start.solids[0].present.all()
    found = assert_comes_back(package, z, start, "T", "vapor_fraction")
    assert np.asarray(found.P) == pytest.approx(np.asarray(start.P))


def test_a_fraction_is_found_where_two_liquids_merge_under_the_vapour():
    package, T = propkg.Package(CASES[13].compounds), 306.2293577
    z = np.fromstring(
        """0.370097117 1.56099915e-05 0.00140209602 0.0225822251 0.000654157495 0.0394673254 0.0032737334
        0.000910457538 0.0176863128 0.0260393884 0.384140769 0.00432444933 0.00436832454 0.00389096926
        0.00999571432 0.0224051479 0.0325866755 1.58096337e-05 0.00173757443 0.000537881224 0.00940175945
        0.000194185272 8.39662652e-08 0.000164594328 6.61871365e-06 0.00148333588 2.05688155e-07
        0.0151304434 6.31279941e-06 0.0274807225""",
        sep=" ",
    )
    P = edge_between(lambda P: len(package.flash(z, T=T, P=P).phases) == 3, 1e6, 1.6e6)
    start = package.flash(z, T=T, P=[P * (1 - 1e-9)])
    assert_comes_back(package, z, start, "T", "vapor_fraction")


@pytest.mark.parametrize("fraction", [0, 1])
def test_an_almost_pure_fluid_boils_up_to_its_critical_point(fraction):
    package, z = propkg.Package(["CO2", "water"]), [1 - 3.35e-6, 3.35e-6]
    critical = package.critical_point(z)
    found = package.flash(z, T=critical.T * (1 - np.geomspace(4e-8, 2e-7, 9)), vapor_fraction=fraction)
    assert list(faults(package, Answers.of(np.tile(z, (9, 1)), found))) == [""] * 9
    assert np.asarray(found.P) == pytest.approx(critical.P, rel=2e-6)
