"""`max_liquids`, for a host that has no place for a further liquid."""

import numpy as np
import pytest
from scipy.optimize import brentq

import propkg
from benchmarks.sweep.audit import Answers, misses_vapor

pytestmark = pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")

PACKAGE, Z = propkg.Package(["water", "hexane", "CO2"]), np.array([0.5, 0.4, 0.1])
T, P = 298.15, 1e5


def by_substitution():
    """The vapour fraction of a textbook flash with one liquid, from the feed under an ideal gas."""
    x, ln_phi_vapor = Z, 0.0
    for _ in range(50):
        K = np.exp(np.array(PACKAGE.ln_fugacity_coefficients(T, P, x, "liquid")) - ln_phi_vapor)
        share = brentq(lambda beta, K=K: Z @ ((K - 1) / (1 + beta * (K - 1))), 0, 1, xtol=1e-14)
        x = Z / (1 + share * (K - 1))
        ln_phi_vapor = PACKAGE.ln_fugacity_coefficients(T, P, K * x, "vapor")
    return share


def test_a_lone_liquid_that_is_far_above_its_bubble_point_gives_off_a_vapour():
    found = PACKAGE.flash(Z, T=T, P=P, max_liquids=1)
    assert [phase.label for phase in found.phases] == ["vapor", "liquid"]
    assert 0.5 < found.vapor_fraction == pytest.approx(by_substitution(), abs=1e-9)


@pytest.mark.parametrize(
    "pair",
    ["P H", "P S", "T S", "H S", "T density", "U density", "P U", "T vapor_fraction", "P vapor_fraction"],
)
def test_every_specification_gives_that_state_again(pair):
    start = PACKAGE.flash(Z, T=T, P=P, max_liquids=1)
    found = PACKAGE.flash(Z, **{name: getattr(start, name) for name in pair.split()}, max_liquids=1)
    assert (found.T, found.P, found.vapor_fraction) == pytest.approx((T, P, start.vapor_fraction), rel=1e-7)


@pytest.mark.parametrize("limit", [1, 2])
def test_a_limit_that_the_stable_state_keeps_changes_nothing(limit):
    random = np.random.default_rng(0)
    z, pressures = random.dirichlet([1, 1, 0.5], 500), 10 ** random.uniform(4, 6.5, 500)
    free = PACKAGE.flash(z, T=random.uniform(300, 450, 500), P=pressures)
    fits = ~free.liquid2.present | (limit == 2)
    assert np.count_nonzero(fits & free.liquid.present) > 30
    for given in ({"T": free.T[fits]}, {"H": free.H[fits]}):
        found = PACKAGE.flash(z[fits], P=pressures[fits], **given, max_liquids=limit)
        assert np.asarray(found.vapor_fraction) == pytest.approx(free.vapor_fraction[fits], abs=1e-8)
    first, again = (PACKAGE.flash(z, P=1e5, vapor_fraction=1, max_liquids=each) for each in (None, limit))
    assert np.asarray(again.T) == pytest.approx(np.asarray(first.T), rel=1e-9)


def test_a_bubble_point_is_that_of_the_unsplit_feed():
    found = PACKAGE.flash(Z, T=T, vapor_fraction=0, max_liquids=1)
    assert found.liquid.x == pytest.approx(Z)
    assert found.vapor.x * np.exp(found.vapor.ln_phi) == pytest.approx(Z * np.exp(found.liquid.ln_phi))


def test_a_value_that_only_two_liquids_have_is_refused_with_the_reason():
    """Half of it can be vapour only while the CO2 boils off a liquid of its own."""
    with pytest.raises(propkg.NoSuchStateError, match="Only one liquid is allowed"):
        propkg.Package(["CO2", "water"]).flash([0.9, 0.1], T=280.0, vapor_fraction=0.5, max_liquids=1)


def test_the_audit_sees_a_missing_vapour():
    z = Z[None]
    stable, right = (PACKAGE.flash(z, T=T, P=P, max_liquids=limit) for limit in (None, 1))
    lone = PACKAGE.flash(z, T=T, P=P, max_liquids=1, liquids_only=True)
    assert [misses_vapor(PACKAGE, Answers.of(z, each), stable)[0] for each in (right, lone)] == [False, True]


def test_one_liquid_is_found_at_the_edge_of_the_vapour_label():
    package, z, cold, warm = propkg.Package(["CO2", "water"]), [0.65, 0.35], 300.0, 310.0
    for _ in range(40):
        middle = 0.5 * (cold + warm)
        cold, warm = (cold, middle) if package.flash(z, T=middle, P=8.7e6).vapor else (middle, warm)
    assert package.flash(z, T=cold * (1 + np.linspace(-1e-7, 1e-7, 41)), P=8.7e6, max_liquids=1).ok.all()


def test_an_enthalpy_is_found_beyond_a_stretch_where_only_a_supersaturated_vapour_is_left():
    package, z = propkg.Package(["water", "hexane"]), [0.7, 0.3]
    start = package.flash(z, T=np.linspace(470, 510, 81), P=3.96e6, max_liquids=1)
    start = start[start.vapor.present & start.liquid.present]
    found = package.flash(z, P=start.P, H=start.H, max_liquids=1)
    assert len(start) > 40
    assert np.asarray(found.T) == pytest.approx(np.asarray(start.T), abs=1e-5)
