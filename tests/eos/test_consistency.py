"""One suite over every equation of state and mixing rule."""

from functools import cache
from itertools import combinations, product
from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import propkg
from propkg.eos.pair import Interaction, Pair
from propkg.options import choices_of

R = 8.31446261815324
NAMES = ("CO2", "ethyl butyrate", "ethanol", "methane")
MODELS = list(product(choices_of("eos"), choices_of("mixing")))
STATES = [(320.0, 2e7, "liquid"), (450.0, 8e5, "vapor"), (520.0, 1.2e7, "vapor")]
X = np.array([0.35, 0.3, 0.25, 0.1])

pytestmark = [
    pytest.mark.parametrize(("eos", "mixing"), MODELS),
    pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning"),
]


def every_term(mixture):
    """Pairs with no parameter zero, so that no term of a rule goes untested."""
    random = np.random.default_rng(3)

    def polynomial(size):
        return tuple(random.uniform(-size, size, 3))

    def interaction():
        of_rule = polynomial(0.1), 0.03, polynomial(0.05), polynomial(0.6), polynomial(0.6), 0.25
        return Interaction(*of_rule, polynomial(0.1), tuple(polynomial(0.2) for _ in range(4)))

    indices = combinations(range(len(mixture.compounds)), 2)
    return {pair: Pair(("a", "b"), interaction(), "given", "a test", 0.1) for pair in indices}


@cache
def package_of(eos, mixing, names=NAMES):
    return propkg.Package(names, eos=eos, mixing=mixing, density="eos")


@pytest.fixture
def package(eos, mixing):
    with patch("propkg.fluids.pairs_of", every_term):
        yield propkg.Package(NAMES, eos=eos, mixing=mixing, density="eos")


@pytest.mark.parametrize(("T", "P", "label"), STATES)
def test_derivatives_match_finite_differences(package, T, P, label):
    phase = package.phase(T, P, X, label)
    h = 1e-5
    for name, symbol in [("ln_phi", "lnphi"), ("H", "H"), ("S", "S"), ("molar_volume", "V")]:

        def value(T=T, P=P, amounts=X, name=name):
            extent = 1 if name == "ln_phi" else amounts.sum()
            return extent * getattr(package.phase(T, P, amounts, label), name)

        expected = {
            "T": (value(T=T * (1 + h)) - value(T=T * (1 - h))) / (2 * h * T),
            "P": (value(P=P * (1 + h)) - value(P=P * (1 - h))) / (2 * h * P),
            "n": np.transpose(
                [(value(amounts=X + d) - value(amounts=X - d)) / (2 * h) for d in h * np.eye(4)]
            ),
        }
        for variable, slope in expected.items():
            found = getattr(phase, f"d{symbol}_d{variable}")
            assert found == pytest.approx(slope, abs=1e-6 * np.abs(slope).max()), (name, variable)


@pytest.mark.parametrize(("T", "P", "label"), STATES)
def test_identities(package, T, P, label):
    phase = package.phase(T, P, X, label)
    assert X @ phase.dlnphi_dn == pytest.approx(0, abs=1e-11)  # Gibbs-Duhem
    assert phase.dlnphi_dn == pytest.approx(phase.dlnphi_dn.T, abs=1e-11)
    assert R * T * X @ phase.ln_phi == pytest.approx(phase.residual_H - T * phase.residual_S, rel=1e-11)
    assert phase.Cp - phase.Cv == pytest.approx(-T * phase.dV_dT**2 / phase.dV_dP, rel=1e-10)
    assert phase.thermal_pressure_coefficient == pytest.approx(-phase.dV_dT / phase.dV_dP, rel=1e-10)
    assert phase.joule_thomson_coefficient == pytest.approx(-phase.dH_dP / phase.Cp, rel=1e-12)
    # Sound is an isentropic compression.
    dT_dP = -phase.dS_dP / phase.dS_dT
    ahead, behind = (package.phase(T + dT_dP * dP, P + dP, X, label).density for dP in (100, -100))
    assert phase.speed_of_sound**2 == pytest.approx(200 / (ahead - behind), rel=1e-6)


def test_pure_limit(package, eos):
    for i, name in enumerate(NAMES):
        alone = propkg.Package(name, eos=eos, density="eos").phase(300.0, 8e6)
        mixed = package.phase(300.0, 8e6, np.eye(4)[i])
        assert (mixed.ln_phi[i], mixed.H, mixed.S, mixed.density) == pytest.approx(
            (alone.ln_phi[0], alone.H, alone.S, alone.density), rel=1e-11
        )
        assert np.isfinite(mixed.ln_phi).all()


def test_ideal_gas_limit(package):
    gas = package.phase(298.15, 1e-3, X, "vapor")
    assert gas.ln_phi == pytest.approx(0, abs=1e-8)
    assert (gas.Z, gas.Cp - gas.Cv) == pytest.approx((1, R), rel=1e-7)
    assert gas.H == pytest.approx(0, abs=1e-4)
    assert gas.S == pytest.approx(-R * X @ np.log(X * 1e-3 / 101325), rel=1e-8)


@settings(max_examples=4)
@given(order=st.permutations(range(4)), T=st.floats(280, 400), P=st.floats(5e5, 8e6))
def test_order_of_compounds_does_not_matter(eos, mixing, order, T, P):
    straight = package_of(eos, mixing).flash(X, T=T, P=P)
    shuffled = package_of(eos, mixing, tuple(NAMES[i] for i in order)).flash(X[order], T=T, P=P)
    assert shuffled.H == pytest.approx(straight.H, rel=1e-7)
    for one, other in zip(straight.phases, shuffled.phases, strict=True):
        assert other.ln_phi == pytest.approx(one.ln_phi[order], abs=1e-7)


def test_every_kind_of_flash_returns_to_one_state(eos, mixing):
    package = package_of(eos, mixing)
    start = package.flash(X, T=340.0, P=2e6)
    assert 0 < start.vapor_fraction < 1
    for names in combinations(("T", "P", "H", "S", "vapor_fraction"), 2):
        if names[0] in "TP" or names == ("H", "S"):
            found = package.flash(X, **{name: getattr(start, name) for name in names})
            assert (found.T, found.P) == pytest.approx((340.0, 2e6), rel=1e-7), names
