import pickle

import pytest
from hypothesis import given
from hypothesis import strategies as st

from propkg import BadInputError, Compound, Package, PropertyNotAvailableError
from propkg.compounds import keywords
from propkg.compounds.fields import FIELDS
from propkg.compounds.lookup import find_compound
from propkg.compounds.own import MEASURABLE

ESTER = {"Tc": 611.62, "Pc": 2.548e6, "omega": 0.555, "molar_mass": 0.14421}


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"molar_mass": 144.21}, "kg/mol"),
        ({"Pc": 25.48}, "in Pa"),
        ({"Tc": float("nan")}, "Tc is nan"),
        ({"Tc": "611"}, "as a number"),
        ({"Tc": 10**400}, "as a number"),
        ({"omega": None}, "omega is missing"),
        ({"omega": True}, "as a number"),
        ({"Tb": 700.0}, "below Tc"),
        ({"twu": (1.0, 2.0)}, "3 finite numbers"),
        ({"twu": (0.5, 0.8, -2.0)}, "above zero"),
        ({"unifac": {"CH3": 2}}, "subgroup number"),
        ({"liquid_density": 870.0}, "coefficients"),
        ({"tc": 600.0}, "no datum tc"),
    ],
)
def test_bad_data_are_refused_with_the_fix(change, words):
    with pytest.raises(BadInputError, match=words):
        Compound("ester", **ESTER | change)


def test_four_constants_give_estimates_near_those_measured_for_ethyl_hexanoate():
    ester = Compound("ester", **ESTER)
    # The CRC Handbook's density and the NIST WebBook's boiling point, through chemicals 1.5.2.
    assert ester.liquid_density(293.15) == pytest.approx(873.2, rel=0.03)
    assert ester.vapor_pressure(441.19) == pytest.approx(101325.0, rel=0.05)
    assert ester.vapor_pressure(0.7 * ester.Tc) == pytest.approx(ester.Pc * 10**-1.555, rel=1e-3)
    assert set(ester.estimated) == {"vapor_pressure", "liquid_density", "surface_tension"}


def test_a_missing_datum_fails_only_what_needs_it():
    liquid = Package([Compound("ester", **ESTER)]).phase(300.0, 1e5, [1.0])
    assert 5e-4 < liquid.viscosity < 2e-3
    with pytest.raises(PropertyNotAvailableError, match="ester has no ideal_gas_cp"):
        _ = liquid.thermal_conductivity


def test_a_compound_cannot_be_changed():
    decane = find_compound("decane")
    with pytest.raises(AttributeError, match="replace"):
        decane.Tc = 1.0
    with pytest.raises(TypeError):
        decane.unifac[1] = 5


def test_new_constants_drop_the_alpha_function_that_was_fitted_with_the_old():
    decane = find_compound("decane")
    assert decane.replace(Tc=620.0).twu is None
    assert decane.replace(Tm=240.0).twu == decane.twu
    assert decane.replace(Tc=620.0).source("Tc") == "given by the user"


@pytest.mark.parametrize("compound", [Compound("ester", **ESTER), find_compound("PEB8")])
def test_records_and_pickles_lose_nothing(compound):
    assert Compound.from_record(compound.key, compound.to_record()) == compound
    assert pickle.loads(pickle.dumps(compound)) == compound


@given(
    st.sampled_from(["CO2", "CURLTUGMZLYLDI-UHFFFAOYSA-N", "a+b", "(+)-oil"]) | st.text("a+ :", min_size=1)
)
def test_an_own_key_is_never_shipped_and_never_a_pair(name):
    key = Compound(name + "x", inchikey="CURLTUGMZLYLDI-UHFFFAOYSA-N", **ESTER).key
    assert key.startswith("own:")
    assert "+" not in key


def test_the_typed_keywords_are_those_that_are_checked():
    def keys(typed):
        return set(typed.__annotations__)

    assert keys(keywords.ChangedData) == keys(keywords.CompoundData) | {"name"} == set(FIELDS)
    assert keys(keywords.MeasuredData) == (set(FIELDS) | set(MEASURABLE)) - {"name", "smiles"}
