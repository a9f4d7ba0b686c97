import numpy as np
import pytest

from propkg import Package
from propkg.compounds.blends import liquid_heat_capacity
from propkg.compounds.estimation.twu import saturated
from propkg.compounds.fields import FIELDS
from propkg.compounds.lookup import find_compound, list_compounds

OPTIONAL = {"aliases", "notes", "cas", "dipole", "unifac", "dortmund"}
IDENTIFIERS = {"name", "inchikey", "smiles", "formula", "sources", "estimated", "uncertainties"}


@pytest.fixture(scope="module")
def shipped():
    return [find_compound(entry.key) for entry in list_compounds()]


def test_every_compound_has_every_datum_with_a_source(shipped):
    assert len(shipped) >= 600
    data = set(FIELDS) - OPTIONAL - IDENTIFIERS
    assert [(c.name, d) for c in shipped for d in data if getattr(c, d) is None or d not in c.sources] == []


def test_only_the_compounds_that_sublime_melt_above_their_boiling_point(shipped):
    assert {c.name for c in shipped if c.Tm > c.Tb} == {"acetylene", "carbon dioxide", "sulfur hexafluoride"}
    assert [c.name for c in shipped if c.omega < 0 and c.Tc > 220] == []


@pytest.mark.parametrize("name", ["trans-1,2-difluoroethylene", "cyclohexane", "benzene", "CO2"])
def test_a_molecule_with_a_centre_of_symmetry_has_no_dipole(name):
    assert find_compound(name).dipole == 0


def test_every_pure_fluid_of_coolprop_is_shipped_with_its_constants(shipped):
    from CoolProp import CoolProp as coolprop

    by_number, left_out = {compound.cas: compound for compound in shipped}, set()
    for name in coolprop.FluidsList():
        if compound := by_number.get(coolprop.get_fluid_param_string(name, "CAS")):
            expected = [coolprop.PropsSI(output, name) for output in ("Tcrit", "pcrit", "molar_mass")]
            assert [compound.Tc, compound.Pc, compound.molar_mass] == pytest.approx(expected, rel=1e-6), name
        else:
            left_out.add(name)
    spin_isomers = {spin + gas for spin in ("Ortho", "Para") for gas in ("Hydrogen", "Deuterium")}
    assert left_out == {"Air", "R404A", "R407C", "R410A", "R507A", "SES36"} | spin_isomers


def test_curves_run_one_way_from_far_below_melting_to_the_critical_point(shipped):
    signs = {"vapor_pressure": 1, "surface_tension": -1, "liquid_density": -1, "liquid_viscosity": -1}
    turning = set()
    for compound in shipped:
        for datum, sign in signs.items():
            values = np.array(
                [getattr(compound, datum)(T) for T in compound.Tc * np.linspace(0.15, 0.999, 20)]
            )
            if values.min() <= 0 or (sign * np.diff(values)).min() < 0:
                turning.add((compound.name, datum))
    assert turning == {("water", "liquid_density"), ("deuterium oxide", "liquid_density")}


def test_every_liquid_is_thin_near_its_critical_point(shipped):
    # Corresponding states put it near 0.1 mPa s; a misprinted source is out by powers of ten.
    assert [c.name for c in shipped if c.Tc > 100 and not 2e-5 < c.liquid_viscosity(0.85 * c.Tc) < 1e-3] == []
    # Dutt and Prasad's equation, in Viswanath and Natarajan 1989, through thermo 0.6.1
    viscosity = find_compound("isobutyl acetate").liquid_viscosity
    assert viscosity(298.15) == pytest.approx(0.675e-3, rel=0.2)


def test_alpha_falls_and_is_convex_with_a_negative_third_derivative(shipped):
    Tr = np.linspace(0.1, 5.0, 60)
    for compound in shipped:
        L, M, N = compound.twu
        alpha = Tr ** (N * (M - 1)) * np.exp(L * (1 - Tr ** (N * M)))
        assert all(((-1) ** k * np.diff(alpha, k) >= 0).all() for k in (1, 2, 3)), compound.name


def test_the_fit_sees_the_same_equation_of_state_as_a_package():
    decane, T = find_compound("decane"), np.array([280.0, 400.0, 590.0])
    L, M, N = decane.twu
    state = Package([decane], eos="PR-Twu").bubble_point([1.0], T=T)
    assert decane.Pc * np.exp(saturated(T / decane.Tc, L, N * (M - 1), N * M)[0]) == pytest.approx(
        state.P, rel=1e-4
    )
    assert liquid_heat_capacity(decane, T) == pytest.approx(np.asarray(state.liquid.Cp), rel=1e-3)


def test_carbon_dioxide_has_the_constants_of_span_and_wagner():
    co2 = find_compound("CO2")  # against CoolProp 8.1, and the CRC Handbook through chemicals 1.5.2
    assert (co2.Tc, round(co2.Pc, -2)) == (304.1282, 7.3773e6)
    assert co2.vapor_pressure(273.15) == pytest.approx(3.4851e6, rel=1e-3)
    assert co2.gas_heat_capacity(298.15) == pytest.approx(37.14, rel=2e-3)
    assert co2.formation_gibbs == pytest.approx(-394.4e3, rel=1e-3)


# Tb; and at 298.15 K the density, surface tension, liquid heat capacity and viscosity.
@pytest.mark.parametrize(
    ("name", "Tb", "density", "tension", "cp", "viscosity"),
    [
        # CoolProp 8.1
        ("water", 373.12, 997.00, 72.06e-3, 75.33, 0.8900e-3),
        ("toluene", 383.75, 862.16, 27.91e-3, 156.75, 0.5517e-3),
        # The CRC Handbook, Jasper 1972 and Perry's Handbook, through chemicals 1.5.2. The densities are the
        # medians of the measured tables.
        ("ethyl acetate", 350.25, 894.4, 23.39e-3, 170.7, 0.4303e-3),
        ("chloroform", 334.35, 1478.75, 26.67e-3, 114.2, 0.5387e-3),
    ],
)
def test_handbook_values(name, Tb, density, tension, cp, viscosity):
    compound, package = find_compound(name), Package([name])
    assert pytest.approx(Tb, abs=0.7) == package.bubble_point([1.0], P=101325.0).T
    assert package.phase(298.15, 1e5, [1.0]).Cp == pytest.approx(cp, rel=0.04)
    assert compound.liquid_density(298.15) == pytest.approx(density, rel=2e-3)
    assert compound.surface_tension(298.15) == pytest.approx(tension, rel=0.02)
    assert compound.liquid_viscosity(298.15) == pytest.approx(viscosity, rel=0.03)


def test_the_pentaerythritol_esters_are_marked_and_anchored_on_measurements():
    esters = [find_compound(f"PEC{carbons}") for carbons in range(4, 10)]
    assert all({"Tc", "Pc", "omega"} <= set(ester.estimated) for ester in esters)
    densities = [ester.liquid_density(298.15) for ester in esters]
    # Fortin 2018, doi 10.1021/acs.jced.8b00358
    assert densities[1::2] == pytest.approx([1014.04, 973.91, 950.58], abs=1.0)
    assert np.all(np.diff(densities) < 0)
    assert np.all(np.diff([ester.vapor_pressure(400.0) for ester in esters]) < 0)


def test_an_estimate_names_its_source_though_its_file_does_not():
    caffeine = find_compound("caffeine")
    assert caffeine.source("Vc") == caffeine.to_record()["sources"]["Vc"] == "estimated from the structure"


@pytest.mark.parametrize(("name", "density"), [("H2O2", 1440.0), ("HNO3", 1513.0), ("TiCl4", 1730.0)])
def test_inorganic_liquids_have_the_densities_of_the_crc_handbook(name, density):
    assert find_compound(name).liquid_density(294.15) == pytest.approx(density, rel=0.01)


@pytest.mark.parametrize(
    ("name", "T", "P"),
    [
        ("N,N-dimethylacetamide", 439.25, 101325.0),  # Mi 2015, doi 10.1021/acs.jced.5b00011
        ("1,6-hexanediol", 525.1, 99000.0),  # Yang 2019, doi 10.1021/acs.jced.9b00306
    ],
)
def test_measured_boiling_points_overrule_a_handbook_curve(name, T, P):
    assert find_compound(name).vapor_pressure(T) == pytest.approx(P, rel=0.03)


def test_every_cas_number_is_one_compounds_and_has_its_check_digit(shipped):
    numbers = [compound.cas for compound in shipped if compound.cas]
    assert len(set(numbers)) == len(numbers) > 1300
    for number in numbers:
        *digits, check = map(int, number.replace("-", ""))
        assert sum(place * digit for place, digit in enumerate(reversed(digits), 1)) % 10 == check, number
