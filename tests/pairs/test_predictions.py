import numpy as np
import pytest

from propkg import Compound, Package
from tests.misses import missed


def liquids(first, second, T=298.15):
    """The mole fractions of `first` in the liquids of whichever feed splits, or else of one that does not."""
    package = Package([first, second])
    splits = (package.flash([z, 1 - z], T=T, P=5e5).phases for z in (0.5, 0.2, 0.8, 0.07, 0.93))
    return sorted(phase.x[0] for phase in max(splits, key=len))


@pytest.mark.parametrize(
    ("first", "second", "P", "x1", "T", "tolerance"),
    [
        ("ethanol", "water", 101320.0, 0.893, 351.31, 0.015),  # Peng 2017, doi 10.1016/j.fluid.2017.03.010
        ("benzene", "cyclohexane", 396500.0, 0.6048, 403.15, 0.04),  # Dong 2011, doi 10.1021/je101304x
        # thermo 0.6.1, with ChemSep's NRTL parameters.
        missed("acetone", "chloroform", 101325.0, 0.3373, 337.68, 0.04, by="0.8 K low; it is predicted"),
        missed("ethanol", "hexane", 101325.0, 0.3519, 331.81, 0.04, by="1.2 K high; fitted to one paper"),
    ],
)
def test_azeotropes(first, second, P, x1, T, tolerance):
    x = np.array([x1 - tolerance, x1, x1 + tolerance])
    boiling = Package([first, second]).bubble_point(np.column_stack([x, 1 - x]), P=P)
    enrichment = boiling.vapor.x[:, 0] - x
    assert enrichment[0] * enrichment[2] < 0
    assert boiling.T[1] == pytest.approx(T, abs=0.7)


def test_activity_coefficients_are_those_of_unifac():
    package = Package(["acetone", "hexane"], eos="PR-Twu")
    mixed, first, second = package.ln_fugacity_coefficients(330.0, 3e5, [[0.3, 0.7], [1, 0], [0, 1]])
    gammas = np.exp([mixed[0] - first[0], mixed[1] - second[1]])
    assert gammas == pytest.approx([2.0946, 1.1499], rel=0.02)  # thermo 0.6.1, modified UNIFAC (Dortmund)


@pytest.mark.parametrize(
    ("hydrocarbon", "in_water", "water_in_it"),
    [
        ("toluene", 1.16e-4, 2.73e-3),  # Jou 2003, doi 10.1021/je034033g
        ("benzene", 4.06e-4, 3.2e-3),  # the same
        # Pereda 2009, doi 10.1016/j.fluid.2008.09.008; Wen 2017, doi 10.1021/acs.jced.6b01064
        ("hexane", 2.08e-6, 4.78e-4),
    ],
)
def test_water_and_hydrocarbons_hardly_mix(hydrocarbon, in_water, water_in_it):
    lean, rich = liquids(hydrocarbon, "water")
    assert (lean, 1 - rich) == pytest.approx((in_water, water_in_it), rel=0.4)


@pytest.mark.parametrize(
    "names",
    [
        *[
            ("water", name)
            for name in ("ethanol", "1-propanol", "acetone", "tetrahydrofuran", "TEGDME", "DEGEE")
        ],
        *[
            ("ethanol", "hexane"),
            ("ethanol", "decane"),
            ("PEC5", "hexane"),
            ("PEC5", "PEC9"),
            ("hexane", "squalane"),
        ],
    ],
)
def test_miscible_liquids_do_not_split(names):
    assert len(liquids(*names)) == 1


@pytest.mark.parametrize("names", [("water", "1-butanol"), ("methanol", "hexane"), ("water", "PEC5")])
def test_partly_miscible_liquids_do(names):
    assert len(liquids(*names)) == 2


# IAPWS G7-04, by the library iapws 1.5.5.
@pytest.mark.parametrize(("gas", "T", "henry"), [("methane", 400.0, 6016.9e6), ("CO2", 300.0, 173.63e6)])
def test_henry_constants_in_water(gas, T, henry):
    ln_phi = Package([gas, "water"]).ln_fugacity_coefficients(T, 3e5, [0.0, 1.0])[0]
    assert 3e5 * np.exp(ln_phi) == pytest.approx(henry, rel=0.05)


def test_lean_methane_in_decane_keeps_to_plain_peng_robinson_with_its_usual_kij():
    plain = Package(["methane", "decane"], eos="PR", mixing="vdw1", kij=0.04)
    x, T = [0.1, 0.9], [310.9, 377.6, 444.3]
    found = Package(["methane", "decane"]).bubble_point(x, T=T).P
    assert np.asarray(found) == pytest.approx(np.asarray(plain.bubble_point(x, T=T).P), rel=0.06)


def test_rich_methane_in_decane_is_as_measured():
    found = Package(["methane", "decane"]).bubble_point([0.4031, 0.5969], T=398.0).P
    assert found == pytest.approx(13.7e6, rel=0.06)  # Regueira 2016, doi 10.1016/j.fluid.2016.08.004


def test_the_group_contribution_k_is_the_published_one():
    k, t = (
        Package(["CO2", "ethane"], eos="PR-Twu").pairs[0].interaction.k,
        2 * (250 - 323.15) / (250 + 323.15),
    )
    assert k[0] + k[1] * t + k[2] * t * t == pytest.approx(0.1279, abs=0.002)  # thermo 0.6.1, PPR78_kij


def test_a_refrigerant_blend_meets_its_reference_model():
    found = Package(["R134a", "propane"]).bubble_point([0.35, 0.65], T=273.15).P
    assert found == pytest.approx(589478.0, rel=0.02)  # CoolProp 8.1


@pytest.mark.parametrize(
    "names", [("methane", "decane"), ("CO2", "nitrogen"), ("hexane", "octane"), ("R32", "R125")]
)
def test_simple_pairs_keep_the_fast_quadratic_rule(names):
    interaction = Package(names).pairs[0].interaction
    assert not any((*interaction.tau12, *interaction.tau21))


def test_a_polar_refrigerant_prefers_an_ester_oil_to_a_mineral_one():
    in_ester, in_alkane = (
        Package(["R134a", oil]).bubble_point([0.1, 0.9], T=320.0).P for oil in ("PEC5", "squalane")
    )
    assert in_alkane > 1.5 * in_ester


def test_an_estimate_says_that_it_is_one():
    bare = Compound("bare", Tc=600.0, Pc=3e6, omega=0.4, molar_mass=0.1)
    measured = Package(["R134a", "PEC9"]).pairs[0].uncertainty
    for names in (["toluene", bare], ["R134a", "PEC5"], ["water", "furfuryl alcohol"], ["nitrogen", "PEC5"]):
        pair = Package(names).pairs[0]
        assert pair.origin == "predicted" and pair.uncertainty > max(0.4, 3 * measured)
        assert "estimate" in " ".join([pair.source, *pair.notes])
