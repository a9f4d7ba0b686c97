"""The Python side of DWSIM's plug-in. `python build.py check dwsim FOLDER` runs the C# side in DWSIM."""

import json
import math
import warnings
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from propkg.bridge import notices
from propkg.bridge.dwsim.fluid import Fluid
from propkg.bridge.dwsim.selection import options_in

import propkg
from propkg.errors import BadInputError, ManifestError, NoSuchStateError, UnknownCompoundError

CO2, ESTER = ["Carbon dioxide", "124-38-9", 44.0], ["C10 ester", "110-38-3", 200.0]
WATER, HEXANE, OIL = ["Water", "", 18.015], ["N-hexane", "110-54-3", 86.18], ["My Oil", "", 400.0]
SAMPLE = Path(__file__).parents[2] / "samples" / "dwsim_state_3.json"


def parts(row, count):
    """T, P, H, S; then the vapour's, the liquids' and the solids' fractions and compositions; then K."""
    phases = np.reshape(row[4:-count], (4, count + 1))
    return row[:4], phases[:, 0], phases[:, 1:], np.array(row[-count:])


@pytest.fixture(scope="module")
def wet():
    return Fluid([WATER, HEXANE, CO2], "propkg", "")


@pytest.fixture
def with_oil(tmp_path, monkeypatch):
    """The saved state of a user who has an oil and a kij, on a machine that then has neither."""
    monkeypatch.setenv("PROPKG_HOME", str(tmp_path))
    oil = propkg.Compound("my oil", Tc=850.0, Pc=9e5, omega=1.1, molar_mass=0.4)
    propkg.save_compound(oil, tmp_path / "manifests")
    fluid = Fluid([CO2, OIL], "propkg: mixing=vdw1; kij=0.08", "")
    monkeypatch.setenv("PROPKG_HOME", str(tmp_path / "elsewhere"))
    return fluid


def test_molar_values_are_pythons_whatever_the_flowsheets_molar_masses():
    fluid, z = Fluid([ESTER, CO2], "propkg", ""), [0.2, 0.8]
    state = propkg.Package(["CO2", "ethyl decanoate"]).flash(z[::-1], T=318.2, P=5e6)
    mass = 0.2 * 200.0 + 0.8 * 44.0
    (T, _, H, S), shares, x, K = parts(fluid.flash(z, "P", 5e6, "H", state.H / mass, "Default"), 2)
    assert [T, H * mass, S * mass, shares[0]] == pytest.approx(
        [318.2, state.H, state.S, state.vapor_fraction]
    )
    assert K == pytest.approx((state.vapor.x / state.liquid.x)[::-1])
    [density] = fluid.values("density", 318.2, 5e6, list(x[1]), "liquid")
    assert x[1] @ [0.2, 0.044] / density == pytest.approx(state.liquid.molar_volume)


@given(st.lists(st.floats(0.01, 1), min_size=3, max_size=3), st.floats(280, 420), st.floats(1e5, 2e6))
def test_phases_add_up_to_the_feed_and_the_first_liquid_is_the_lighter(wet, amounts, T, P):
    _, shares, x, K = parts(wet.flash(amounts, "T", T, "P", P, "Default"), 3)
    assert shares @ x == pytest.approx(np.divide(amounts, sum(amounts)))
    assert x[:2].sum(axis=1) == pytest.approx(1)  # an absent phase too, since DWSIM divides y by x
    assert x[0] / x[1] / K == pytest.approx([x[0, 0] / x[1, 0] / K[0]] * 3)
    if shares[2]:
        light, heavy = (wet.values("density", T, P, list(each), "liquid") for each in x[1:3])
        assert light < heavy


@pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")
def test_the_solids_are_one_phase_where_the_equilibrium_type_allows_them(wet):
    z, cold = [0.1, 0.0, 0.9], ("T", 180.0, "P", 1e5)
    fluid = Fluid([WATER, HEXANE, CO2], "propkg: solids=true", "")
    for equilibrium in ("Default", "SVLE", "SVLLE"):
        _, shares, x, _ = parts(fluid.flash(z, *cold, equilibrium), 3)
        assert shares == pytest.approx([0, 0, 0, 1]) and x[3] == pytest.approx(z)
    with pytest.warns(propkg.SolidWarning):
        assert parts(fluid.flash([0, 0, 1], *cold, "VLE"), 3)[1][3] == 0
    for equilibrium, words in (("SVLE", "solids=true"), ("NoFlash", "choose Default")):
        with pytest.raises(BadInputError, match=words):
            wet.flash(z, *cold, equilibrium)


def test_a_solvers_negative_amount_is_zero_and_nothing_at_all_is_refused(wet):
    assert wet.values("H", 300, 1e5, [2, -1e-9, 0], "liquid") == wet.values(
        "H", 300, 1e5, [1, 0, 0], "liquid"
    )
    for amounts in ([0, 0, 0], [math.nan, 1, 1]):
        with pytest.raises(NoSuchStateError, match="composition"):
            wet.flash(amounts, "T", 300, "P", 1e5, "Default")


def test_an_azeotrope_keeps_its_k_values_and_one_phase_has_none():
    fluid = Fluid([CO2], "propkg", "")
    boiling = propkg.Package("CO2").bubble_point(T=280.0).P
    assert fluid.k_values(280, boiling, [1], [1], "vapor") == pytest.approx([1])
    assert fluid.k_values(400, boiling, [1], [1], "vapor") == []


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("propkg (1)", ""),
        ("column: top", ""),
        ("a: b: eos=SRK", "eos=SRK"),
        (r"manifests=C:\lab", r"manifests=C:\lab"),
    ],
)
def test_options_follow_the_colon_in_a_name(name, options):
    assert options_in(name) == options


@pytest.mark.parametrize(
    ("compound", "name", "error", "words"),
    [
        (["Ketene", "0-00-0", 42.0, "C=C=O"], "", UnknownCompoundError, 'add "Ketene" --smiles "C=C=O"'),
        (["Copied", "110-38-3", 150.0], "", BadInputError, "150 g/mol.*ethyl decanoate"),
        (["CO2 again", "124-38-9", 44.0], "", BadInputError, "carbon dioxide"),
        (ESTER, "p: reference_state=IIR", BadInputError, "reactors"),
        (ESTER, "p: colour=red", BadInputError, "colour"),
    ],
)
def test_what_cannot_be_matched_is_refused(compound, name, error, words):
    with pytest.raises(error, match=words):
        Fluid([CO2, compound], name, "")


def test_doubts_extrapolations_and_missing_properties_are_noted_once(with_oil):
    with warnings.catch_warnings():
        notices.collect_warnings()
        fluid = Fluid([["Hexane", "107-83-5x", 86.18]], "propkg", "")
        for _ in range(2):
            fluid.reported(["density"], 300, 9e8, [1], "liquid")
        density, heat = with_oil.reported(["density", "Cp"], 300, 1e5, [0, 1], "liquid")
    by_name, outside = fluid.notes()
    assert "by its name alone" in by_name and "extrapolated" in outside
    assert density > 0 and math.isnan(heat) and any("ideal_gas_cp" in note for note in with_oil.notes())


def test_a_saved_flowsheet_keeps_its_own_compounds_in_any_order_and_beside_new_ones(with_oil):
    name, phi = "propkg: mixing=vdw1; kij=0.08", with_oil.values("phi", 320, 5e6, [0.3, 0.7], "liquid")
    with pytest.raises(UnknownCompoundError):
        Fluid([CO2, OIL], name, "")
    turned, grown = (Fluid(listed, name, with_oil.saved()) for listed in ([OIL, CO2], [CO2, OIL, ESTER]))
    assert turned.values("phi", 320, 5e6, [0.7, 0.3], "liquid") == pytest.approx(phi[::-1])
    assert grown.values("phi", 320, 5e6, [0.3, 0.7, 0], "liquid")[:2] == pytest.approx(phi)
    other = Fluid([CO2, OIL], "propkg: mixing=vdw1; kij=0.02", with_oil.saved())
    assert other.values("phi", 320, 5e6, [0.3, 0.7], "liquid")[0] < 0.9 * phi[0]


@pytest.mark.filterwarnings("ignore::propkg.PropkgWarning")
def test_a_state_that_dwsim_saved_opens_with_its_oil():
    fluid = Fluid([["My Oil", "", 396.7], CO2, ESTER], "propkg", SAMPLE.read_text("utf-8"))
    stored, again = (
        json.loads(text)["package"]["package"] for text in (SAMPLE.read_text("utf-8"), fluid.saved())
    )
    assert stored["compounds"][0]["data"].items() <= again["compounds"][0]["data"].items()


@pytest.mark.parametrize("text", ["{", "[]", '{"format_version": 1}', '{"format_version": 999}'])
def test_a_damaged_or_later_state_is_refused(text):
    with pytest.raises(ManifestError):
        Fluid([CO2], "propkg", text)
