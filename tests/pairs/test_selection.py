import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from propkg import Compound, Package
from propkg.catalog.manifests import Manifests, pair_key
from propkg.compounds.lookup import find_compound, list_compounds
from propkg.eos.cubic.parameters import flattened
from propkg.errors import ExtrapolationWarning, ManifestError, OutOfRangeError

KEYS = [entry.key for entry in list_compounds("")]
RULES = ["vdw1", "vdw2", "panagiotopoulos-reid", "hv-nrtl", "hv-uniquac"]
SAMPLE = Path(__file__).parents[1] / "samples" / "pairs-1.toml"
OFTEN_MET = [find_compound(name).key for name in ("water", "CO2", "nitrogen", "R134a", "methane")]
compounds = st.lists(st.sampled_from(OFTEN_MET) | st.sampled_from(KEYS), min_size=3, max_size=3, unique=True)


def overlaid(first, second, fields):
    return Manifests().overlaid(
        {"pairs": {pair_key(find_compound(first).key, find_compound(second).key): fields}}
    )


@given(compounds, st.sampled_from([None, *RULES]))
def test_a_pair_depends_neither_on_the_order_nor_on_other_compounds(keys, mixing):
    a, b, c = keys
    alone = Package([a, b], mixing=mixing)
    assert Package([a, c, b], mixing=mixing).pairs[1] == alone.pairs[0]
    assert all(map(math.isfinite, flattened(alone.pairs[0].interaction)))
    assert alone.pairs[0].source
    forward = alone.ln_fugacity_coefficients(330.0, 2e7, [0.3, 0.7])
    backward = Package([b, a], mixing=mixing).ln_fugacity_coefficients(330.0, 2e7, [0.7, 0.3])
    assert forward == pytest.approx(backward[::-1], abs=1e-9)


@pytest.mark.filterwarnings("ignore::propkg.errors.ExtrapolationWarning")
@given(compounds, st.floats(1.2, 2.0), st.floats(0.1, 0.9))
def test_no_pair_is_a_liquid_far_above_both_critical_temperatures(keys, reduced, x1):
    package = Package(keys[:2])
    T = max(reduced * max(compound.Tc for compound in package.compounds), 300.0)
    roots = [package.ln_fugacity_coefficients(T, 1e5, [x1, 1 - x1], phase) for phase in ("liquid", "vapor")]
    assert roots[0] == pytest.approx(roots[1], abs=1e-9)


@pytest.mark.parametrize("eos", ["PR", "SRK"])
@pytest.mark.parametrize("mixing", RULES)
def test_a_named_rule_inherits_the_plain_cubic_s_fit(eos, mixing):
    package = Package(["CO2", "ethanol"], eos=eos, mixing=mixing)
    # Dong and others 2011, doi 10.1021/je2005566
    assert pytest.approx(3.02e6, rel=0.1) == package.bubble_point([0.167, 0.833], T=313.15).P
    assert "Matched to the pair of PR-Twu" in package.pairs[0].notes[-1]
    assert package.pairs[0].uncertainty > Package(["CO2", "ethanol"], eos="PR-Twu").pairs[0].uncertainty


@pytest.mark.parametrize("mixing", RULES[:3])
def test_a_given_kij_wins_in_every_rule_that_has_one(mixing):
    package = Package(["CO2", "ethyl butyrate"], eos="PR", mixing=mixing, kij=0.1)
    quadratic = Package(["CO2", "ethyl butyrate"], eos="PR", mixing="vdw1", kij=0.1)
    assert package.pairs[0].origin == "given"
    assert (
        pytest.approx(quadratic.bubble_point([0.3, 0.7], T=320.0).P)
        == package.bubble_point([0.3, 0.7], T=320.0).P
    )


def test_an_own_fit_of_the_default_supersedes_a_shipped_fit_of_a_named_rule():
    own = overlaid("CO2", "ethyl butyrate", {"k": [0.02, 0, 0], "uncertainty": 0.05, "source": "our cell"})
    assert (
        Package(["CO2", "ethyl butyrate"], eos="PR", mixing="vdw1", manifests=own).pairs[0].source
        == "our cell"
    )


def test_an_empty_record_brings_back_the_prediction():
    assert Package(["CO2", "PEC5"]).pairs[0].origin == "fitted"
    assert Package(["CO2", "PEC5"], manifests=overlaid("CO2", "PEC5", {})).pairs[0].origin == "predicted"


def test_the_first_format_is_read_with_its_compounds_in_key_order():
    pair = Package(["water", "ethanol"], eos="PR-Twu", manifests=SAMPLE).pairs[0]
    assert (pair.interaction.tau12, pair.interaction.tau21) == ((1.6, -0.4, 1.1), (0.2, -0.5, -0.9))
    assert (pair.origin, pair.T_range, pair.names) == ("fitted", (290.0, 380.0), ("water", "ethanol"))


def test_a_pair_of_the_reference_cubic_in_version_2_loads():
    found = Package(["ethanol", "water"], manifests=SAMPLE.with_name("pairs-2.toml")).pairs[0].interaction
    assert (found.k, found.excess_volume) == ((-0.17, 0.056, 0.002), (-0.12, -0.07, 0.0))
    assert found.departure == ((0.01, 0.02, 0.0), (-0.03, 0.0, 0.0), (0.04, 0.0, 0.0), (0.0, 0.0, 0.05))


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("k", 0.1),
        ("l", 1.5),
        ("origin", "guessed"),
        ("T_range_K", [400, 300]),
        ("uncertainty", 0),
        ("kij", 0.1),
    ],
)
def test_a_mistake_in_a_record_is_named(name, value):
    with pytest.raises(ManifestError, match=name):
        _ = Package(
            ["CO2", "hexane"],
            manifests=overlaid("CO2", "hexane", {"uncertainty": 0.1, "source": "s", name: value}),
        ).pairs


def test_far_outside_the_measured_temperatures_is_an_extrapolation():
    with pytest.warns(ExtrapolationWarning):
        Package(["CO2", "PEC5"]).bubble_point([0.2, 0.8], T=550.0)
    with pytest.raises(OutOfRangeError):
        Package(["CO2", "PEC5"], strict=True).bubble_point([0.2, 0.8], T=550.0)


@given(
    st.floats(5, 1500),
    st.floats(2e5, 2e7),
    st.floats(-0.3, 2.0),
    st.floats(0.004, 2.0),
    st.sampled_from(OFTEN_MET),
)
def test_any_compound_from_four_constants_gets_a_finite_pair(Tc, Pc, omega, molar_mass, partner):
    own = Compound("own", Tc=Tc, Pc=Pc, omega=omega, molar_mass=molar_mass)
    for mixing in (None, "hv-uniquac"):
        assert np.isfinite(flattened(Package([partner, own], mixing=mixing).pairs[0].interaction)).all()
