"""Pairs that once were plainly wrong. Each stands for its kind, and the scan looks for more."""

import numpy as np
import pytest

from benchmarks.pairs import flaws_of, scan
from propkg import ByMass, Compound, ExtrapolationWarning, Manifests, OutOfRangeError, Package
from propkg.calibration.validation.pairs.hull import gaps_of
from propkg.pairs import records

OILS = {
    "mineral": {"density": 890.0, "viscosity_40": 68e-6, "viscosity_100": 8e-6},
    "POE": {"density": 977.0, "viscosity_40": 68e-6, "viscosity_100": 8.3e-6},
    "PAG": {"density": 1000.0, "viscosity_40": 100e-6, "viscosity_100": 19e-6},
}


def test_a_sample_of_the_scan_finds_nothing():
    assert not scan(80, seed=0)


@pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")
def test_the_scan_finds_what_is_absurd():
    assert any("k = " in flaw for flaw in flaws_of(Package(["hexane", "benzene"], kij=0.9)))
    assert any("known to mix" in flaw for flaw in flaws_of(Package(["hexane", "benzene"], kij=0.2), True))
    assert any("with water" in flaw for flaw in flaws_of(Package(["water", "hexane"], kij=-0.6)))
    assert any("heat" in flaw for flaw in flaws_of(Package(["hexane", "benzene"], kij=-0.5)))


@pytest.mark.parametrize(
    ("alcohol", "x", "T", "P"), [("methanol", 0.7, 313.15, 1e7), ("ethanol", 0.77, 298.15, 7e6)]
)
def test_liquid_co2_mixes_with_the_light_alcohols(alcohol, x, T, P):
    assert len(Package(["CO2", alcohol]).flash([x, 1 - x], T=T, P=P).phases) == 1


def test_methanol_and_hexane_have_one_gap():
    package = Package(["methanol", "hexane"])
    assert len(gaps_of(package, 298.15, 1e5)) == 1
    liquids = sorted(phase.x[0] for phase in package.flash([0.5, 0.5], T=298.15, P=1e5).phases)
    assert liquids == pytest.approx([0.255, 0.804], abs=0.04)  # Zhu 2019, doi 10.1016/j.jct.2019.06.024


def test_dense_co2_takes_up_more_squalane_as_the_pressure_rises():
    package = Package(["CO2", "squalane"])
    splits = (package.flash([0.95, 0.05], T=343.15, P=P) for P in (15e6, 20e6, 25e6, 30.1e6))
    shares = [min(phase.x[1] for phase in split.phases) for split in splits]
    assert shares == sorted(shares)
    assert shares[-1] == pytest.approx(0.0068, rel=0.2)  # Brunner 2009, doi 10.1021/je800926z


@pytest.mark.parametrize(
    ("refrigerant", "oil", "T", "P", "liquids"),
    [
        ("R134a", "mineral", 313.15, 12e5, 2),
        ("R134a", "POE", 313.15, 12e5, 1),
        ("R134a", "POE", 273.15, 4e5, 1),
        ("R134a", "PAG", 283.15, 6e5, 1),
        ("propane", "mineral", 243.15, 3e5, 1),
        ("ammonia", "mineral", 283.15, 8e5, 2),
        ("CO2", "PAG", 273.15, 40e5, 2),
        ("CO2", "PAG", 298.15, 70e5, 2),
    ],
)
def test_refrigerants_mix_with_the_oils_that_they_are_known_to(refrigerant, oil, T, P, liquids):
    package = Package([refrigerant, Compound.from_data_sheet("oil", oil, **OILS[oil])])
    state = package.flash(ByMass([0.8, 0.2]), T=T, P=P)
    assert state.vapor_fraction == 0
    assert len(state.phases) == liquids


def test_a_glycol_coolant_has_its_heat_capacity():
    coolant = Package(["ethylene glycol", "water"]).phase(253.15, 1e5, ByMass([0.625, 0.375]), "liquid")
    assert coolant.Cp / coolant.molar_mass == pytest.approx(2798, rel=0.05)  # beyond the fitted 60 %


# Nagamachi 2006, doi 10.1016/j.jct.2005.06.018
@pytest.mark.parametrize(("x", "heat"), [(0.2981, -649.0), (0.15, -770.0)])
def test_ethanol_and_water_have_their_heat_of_mixing(x, heat):
    mixed = Package(["ethanol", "water"]).phase(298.15, 1e5, [x, 1 - x], "liquid")
    assert mixed.excess_H == pytest.approx(heat, rel=0.1)


def test_ethanol_is_shared_between_water_and_hexane_as_measured():
    """A fit that cancels a large k by a negative tau follows the binary as well, but not this."""
    measured = np.array(
        [[0.929, 0.065, 0.006], [0.004, 0.322, 0.674]]
    )  # Gomis 2007, doi 10.1016/j.fluid.2007.04.011
    split = Package(["hexane", "ethanol", "water"]).flash(measured.mean(axis=0), T=329.71, P=2e5)
    assert sorted(phase.x[1] for phase in split.phases) == pytest.approx(measured[:, 1], abs=0.05)


@pytest.mark.parametrize("eos", ["reference-cubic", "PR-Twu"])
def test_a_gas_dissolves_better_in_a_fluorocarbon_than_in_the_alkane(eos):
    in_fluorocarbon, in_alkane = (
        Package(["nitrogen", solvent], eos=eos).bubble_point([0.01, 0.99], T=298.15).P
        for solvent in ("perfluorooctane", "octane")
    )
    assert in_fluorocarbon < 0.7 * in_alkane


def test_water_and_acetic_acid_have_no_azeotrope():
    x = np.array([0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.97, 0.995])
    boiling = Package(["water", "acetic acid"]).bubble_point(np.column_stack([x, 1 - x]), P=101325.0)
    assert (boiling.vapor.x[:, 0] > x).all()


@pytest.mark.parametrize("eos", ["reference-cubic", "PR-Twu"])
def test_cyclohexane_and_a_pyridine_mix_with_little_heat(eos):
    """A published pair of UNIFAC's groups runs away here."""
    assert not list(flaws_of(Package(["cyclohexane", "3,5-dimethylpyridine"], eos=eos)))


@pytest.mark.parametrize(
    "names",
    [("CO2", "ethanolamine", "water"), ("H2S", "MDEA", "water"), ("acetic acid", "triethylamine", "hexane")],
)
def test_strict_refuses_a_mixture_that_reacts(names):
    x = [0.02, 0.1, 0.88]
    with pytest.raises(OutOfRangeError, match="reacts with"):
        Package(names, strict=True).flash(x, T=313.15, P=1e6)
    with pytest.warns(ExtrapolationWarning, match="reacts with"):
        Package(names).flash(x, T=313.15, P=1e6)
    assert not Package(names).explain("bubble_pressure", 313.15, 1e6, x).in_range
    Package(names, strict=True).flash([0.0, 0.1, 0.9], T=313.15, P=1e6)


def test_a_tertiary_amine_reacts_with_co2_only_in_water():
    assert Package(["CO2", "triethylamine"]).explain("bubble_pressure", 313.15, 1e6, [0.1, 0.9]).in_range


def test_water_that_is_absent_from_the_feed_lets_nothing_react():
    package, dry, wet = (
        Package(["CO2", "triethylamine", "water"], strict=True),
        [0.1, 0.9, 0.0],
        [0.1, 0.8, 0.1],
    )
    package.flash(dry, T=313.15, P=1e6)
    told = package.explain("bubble_pressure", 313.15, 1e6, dry)
    assert told.in_range and "reacts" not in told.valid_range
    with pytest.raises(OutOfRangeError, match="in water"):
        package.flash(wet, T=313.15, P=1e6)


def test_a_reaction_is_not_blamed_where_it_cannot_take_place():
    package, x = Package(["H2S", "ammonia", "water"]), [0.1, 0.1, 0.8]
    liquid, gas = (package.explain("bubble_pressure", T, 5e9, x) for T in (350.0, 700.0))
    assert not liquid.in_range and not gas.in_range
    assert any("reacts" in note for note in liquid.notes)
    assert not any("reacts" in note for note in gas.notes)


@pytest.mark.parametrize("eos", ["reference-cubic", "PR-Twu"])
@pytest.mark.parametrize(
    "sheet",
    [("mineral", 890.0, 68e-6, 8e-6), ("PAO", 830.0, 46e-6, 8e-6), ("PAO", 850.0, 400e-6, 40e-6)],
)
def test_a_hydrocarbon_oil_holds_as_little_water_as_an_alkane(eos, sheet):
    family, *numbers = sheet
    oil = Compound.from_data_sheet("oil", family, **dict(zip(OILS["mineral"], numbers, strict=True)))
    of_oil, of_alkane = (
        sorted(
            phase.x[0]
            for phase in Package(["water", other], eos=eos).flash([0.5, 0.5], T=350.0, P=1e6).phases
        )
        for other in (oil, "hexadecane")
    )
    assert of_oil == [pytest.approx(of_alkane[0], rel=1.5), pytest.approx(1.0, abs=1e-9)]


@pytest.mark.parametrize(
    "names",
    [("water", "bixin"), ("water", "ethyl laurate"), ("R141b", "perfluorohexane"), ("bromine", "R227ea")],
)
def test_a_prediction_is_checked_between_its_temperatures_and_to_its_last_match(names):
    assert not list(flaws_of(Package(names)))


def test_a_third_compound_is_less_sure_in_a_mixed_solvent():
    package = Package(["CO2", "water", "methanol"])
    in_water, mixed, in_methanol = (
        package.explain("bubble_pressure", 313.15, 1e6, [0.005, 0.995 * x, 0.995 * (1 - x)]).uncertainty
        for x in (1.0, 0.5, 0.0)
    )
    assert mixed > max(in_water, in_methanol)


def test_the_uncertainty_narrows_toward_the_pure_ends_and_widens_with_pressure():
    liquids = Package(["acetone", "heptane"])
    lean, mixed, rich = (
        liquids.explain("bubble_pressure", 330.0, 1e5, [x, 1 - x]).uncertainty for x in (1e-4, 0.3, 1 - 1e-4)
    )
    assert max(lean, rich) < 0.5 * mixed
    gas = Package(["nitrogen", "decane"])
    low, high = (gas.explain("bubble_pressure", 350.0, 1e5, [x, 1 - x]).uncertainty for x in (0.02, 0.35))
    assert high > 1.5 * low


def test_the_learned_correction_brings_a_hidden_pair_nearer_to_its_fit():
    names, x = ["R134a", "triethylene glycol dimethyl ether"], [0.3, 0.7]
    package = Package(names)
    hidden = Manifests().overlaid({records.TABLE: {records.record_key(package.mixture): {}}})
    predicted = Package(names, manifests=hidden)
    assert (package.pairs[0].origin, predicted.pairs[0].origin) == ("fitted", "predicted")
    fit, learned, published = (
        each.bubble_point(x, T=313.15).P for each in (package, predicted, Package(names, eos="PR-Twu"))
    )
    assert abs(learned / fit - 1) < 0.3 * abs(published / fit - 1)


def test_water_far_below_its_data_is_out_of_range():
    """There it would dissolve in liquid nitrogen."""
    with pytest.raises(OutOfRangeError, match="160-"):
        Package(["nitrogen", "water"], solids=True, strict=True).flash([0.99, 0.01], T=100.0, P=1e5)


@pytest.mark.parametrize("alkane", ["heptane", "octane", "cyclohexane"])
def test_methanol_and_an_alkane_have_one_wide_gap(alkane):
    """Two half-gaps, or a barely stable liquid, would also touch both of the measured edges."""
    ((lean, rich),) = gaps_of(Package(["methanol", alkane]), 298.15, 1e5)
    assert lean < 0.25 and rich > 0.75


def test_a_fit_to_heats_alone_keeps_the_activities():
    """Hexane and cyclohexane are all but ideal."""
    package = Package(["hexane", "cyclohexane"])
    assert package.pairs[0].origin == "fitted"
    gammas = package.phase(320.0, 2e5, [0.5, 0.5], "liquid").activity_coefficients
    assert gammas == pytest.approx([1.0, 1.0], abs=0.06)


@pytest.mark.parametrize("gas", ["oxygen", "ethane", "nitrogen", "propane"])
def test_a_fit_with_water_keeps_the_published_henry_constant(gas):
    fitted, published = (
        Package([gas, "water"], eos=eos).ln_fugacity_coefficients(298.15, 1e5, [0.0, 1.0])[0]
        for eos in (None, "PR-Twu")
    )
    assert fitted == pytest.approx(published, abs=0.06)


def test_a_slip_of_a_paper_is_not_fitted_but_a_strong_solvation_is():
    """Sousa 2013, doi 10.1016/j.fluid.2012.09.013, has 0.0071 and 0.0090 in toluene and mesitylene."""
    liquid = Package(["R23", "m-xylene"]).flash([0.5, 0.5], T=298.2, P=101325.0).liquid
    assert 0.0071 / 2 < liquid.x[0] < 0.0090 * 2  # and a tenth of that in m-xylene
    assert Package(["SO2", "dimethyl sulfoxide"]).pairs[0].origin == "fitted"
