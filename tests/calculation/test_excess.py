import numpy as np
import pytest
from pytest import approx

from propkg import Manifests, Package
from propkg.pairs import records

pytestmark = pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")

R = 8.31446261815324
T, P, X = 330.0, 2e5, np.array([0.3, 0.7])


@pytest.fixture(scope="module")
def package():
    return Package(["ethanol", "water"])


def test_a_plain_cubic_equals_thermo():
    from thermo import PRMIX

    package = Package(["hexane", "benzene"], eos="PR", mixing="vdw1", kij=0.03, density="eos")
    Tcs, Pcs, omegas = ([getattr(c, name) for c in package.compounds] for name in ("Tc", "Pc", "omega"))
    mixed = PRMIX(Tcs=Tcs, Pcs=Pcs, omegas=omegas, zs=list(X), kijs=[[0, 0.03], [0.03, 0]], T=T, P=P)
    pures, liquid = mixed.pures(), package.phase(T, P, X)
    assert liquid.activity_coefficients == approx(np.divide(mixed.phis_l, [p.phi_l for p in pures]), rel=1e-6)
    for ours, theirs in {"excess_H": "H_dep_l", "excess_S": "S_dep_l", "excess_volume": "V_l"}.items():
        excess = getattr(mixed, theirs) - X @ [getattr(pure, theirs) for pure in pures]
        assert getattr(liquid, ours) == approx(excess, rel=1e-5), ours


def test_the_excess_properties_follow_from_the_activity_coefficients(package):
    def reduced_G(T):
        return X @ np.log(package.phase(T, P, X).activity_coefficients)

    liquid = package.phase(T, P, X)
    assert liquid.excess_G == approx(R * T * reduced_G(T))
    assert liquid.excess_H == approx(-R * T**2 * (reduced_G(T + 0.01) - reduced_G(T - 0.01)) / 0.02, rel=1e-5)


@pytest.mark.parametrize("label", ["liquid", "vapor"])
def test_they_are_what_mixing_adds_to_the_pure_compounds(package, label):
    mixed, pure = package.phase(T, 1e4, X, label), package.phase(T, 1e4, np.eye(2), label)
    assert mixed.excess_H == approx(mixed.H - X @ pure.H)
    assert mixed.excess_S == approx(mixed.S - X @ pure.S + R * X @ np.log(X), abs=1e-10)
    assert mixed.excess_volume == approx(mixed.molar_volume - X @ pure.molar_volume)
    assert np.diag(pure.activity_coefficients) == approx(1, abs=1e-14)
    assert [*pure.excess_G, *pure.excess_volume] == [0] * 4


def test_at_low_pressure_they_give_the_partial_pressures(package):
    boiling = package.bubble_point(X, T=310.0)
    raoult = X * package.bubble_point(np.eye(2), T=310.0).P
    assert boiling.liquid.activity_coefficients * raoult == approx(boiling.vapor.x * boiling.P, rel=0.01)


def test_explain_names_a_reference_that_is_no_liquid(package):
    def notes(package, T):
        return " ".join(package.explain("activity_coefficients", T, 2e6, X).notes)

    assert "CO2 alone is no liquid" in notes(Package(["CO2", "decane"]), 320.0)
    assert "alone" not in notes(package, 320.0)
    whole, excess = (package.explain(name, T, P, X).uncertainty for name in ("density", "excess_volume"))
    assert excess > 10 * whole


def test_a_predicted_heat_of_mixing_is_inside_its_uncertainty_which_is_of_its_own_size(package):
    hidden = Manifests().overlaid({records.TABLE: {records.record_key(package.mixture): {}}})
    predicted, state = Package(package.compounds, manifests=hidden), (298.15, 1e5, [0.2981, 0.7019])
    heat = predicted.phase(*state).excess_H
    uncertainty = abs(heat) * predicted.explain("excess_H", *state).uncertainty
    assert abs(heat + 649) < uncertainty < 1500  # Nagamachi 2006, doi 10.1016/j.jct.2005.06.018
