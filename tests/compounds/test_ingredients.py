import json
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from propkg.bridge import packages
from propkg.bridge.cape_open.editing import Form, form_of, package_from

from propkg import (
    BadInputError,
    ByMass,
    Compound,
    ManifestError,
    Manifests,
    Package,
    PropkgWarning,
    find_compound,
    fit,
)
from propkg.compounds.ingredients import find_ingredient, named_blends

WITH_OIL = Package(["R410A", "PEC5"])


def test_r410a_boils_as_its_reference_equation_says():
    state = Package("R410A").bubble_point(T=293.15)
    assert pytest.approx(1447.6e3, rel=3e-3) == state.P  # CoolProp 8.1
    assert state.liquid.x_mass == pytest.approx([0.5, 0.5])


def test_air_has_the_density_and_molar_mass_of_lemmons_equation():
    from CoolProp.CoolProp import PropsSI

    state = Package("air").flash(T=300.0, P=5e6)
    assert state.density == pytest.approx(PropsSI("Dmass", "T", 300.0, "P", 5e6, "Air"), rel=2e-3)
    assert state.molar_mass == pytest.approx(PropsSI("molar_mass", "Air"), rel=5e-4)


def test_every_blend_has_its_parts_and_those_of_coolprop_its_composition():
    from CoolProp.CoolProp import AbstractState

    compared = 0
    for name, _, _ in named_blends():
        blend = find_ingredient(name)
        assert blend.is_blend
        try:
            theirs = AbstractState("HEOS", f"{name}.mix")
        except ValueError:  # it lacks the blend, or a pair of it
            continue
        compared += 1
        assert [part.fraction for part in blend.parts] == pytest.approx(theirs.get_mole_fractions(), abs=1e-4)
    assert compared > 100


@pytest.mark.parametrize("name", ["r-410a", "R 410A", "HFC-410A"])
def test_spellings(name):
    assert Package(name).names == ("R32", "R125")


@given(st.floats(0.0, 1.0))
def test_amounts_by_name_are_shared_out_to_the_parts(w):
    by_part = WITH_OIL.mole_fractions(ByMass([w / 2, w / 2, 1 - w]))
    assert WITH_OIL.mole_fractions(ByMass([w, 1 - w])) == pytest.approx(by_part, abs=1e-12)
    assert WITH_OIL.mole_fractions([1 - by_part[2], by_part[2]]) == pytest.approx(by_part, abs=1e-12)


def test_arrays_of_states_and_blends_with_a_part_in_common():
    both = Package(["R410A", "R454B"])
    states = both.flash(ByMass([[1, 0], [1, 1], [2, -0.1]]), T=300.0, P=1e5)
    assert states.vapor.x_mass[1] == pytest.approx([(0.5 + 0.689) / 2, 0.25, 0.311 / 2])
    assert list(states.errors) == [2]
    assert "negative" in str(states.errors[2])


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Package(["R410A", "R32"]), "give those: R32, R125"),
        (lambda: Package(["air", "R729"]), "the same blend"),
        (lambda: Package("R410Z"), "R410A"),
        (lambda: find_compound("air"), "is a blend"),
        (
            lambda: WITH_OIL.flash([1], T=300, P=1e5),
            "give 2, in the order R410A, PEC5; or 3, in the order R32",
        ),
        (lambda: WITH_OIL.flash(T=300, P=1e5), "not a list"),
        (lambda: WITH_OIL.flash([1, np.inf], T=300, P=1e5), "amount of PEC5 is inf"),
        (lambda: Package(["R410A", "R32", "R125", "air"], reference_state="IIR"), "leave one out"),
    ],
)
def test_what_is_refused(make, words):
    with pytest.raises(BadInputError, match=words):
        make()


def test_a_reference_state_is_that_of_the_blend_itself():
    for names, z in ((["R454B"], None), (["R454B", "PEC5"], [1, 0]), (["R410A", "R454B"], [0, 1])):
        package = Package(names, reference_state="IIR")
        liquid = package.bubble_point(z, T=273.15).liquid
        assert (liquid.H_mass, liquid.S_mass) == pytest.approx((200e3, 1e3), rel=1e-6)
        assert "R454B's" in package.zero


def test_an_own_blend_survives_saving_pickling_subsets_and_a_simulators_edit():
    own = Manifests().overlaid({"blends": {"flue gas": {"by_mole": {"N2": 85, "CO2": 15}}}})
    first = Package(["H2O", "flue gas"], manifests=own)
    loaded = Package.from_json(first.to_json())
    edited = package_from(form_of("rig", loaded), loaded)
    for package in (loaded, pickle.loads(pickle.dumps(first)), loaded.subset(["H2O", "Flue gas"]), edited):
        assert package.mole_fractions([1, 1]) == pytest.approx([0.5, 0.425, 0.075])
    assert loaded.names == ("H2O", "N2", "CO2")


@pytest.mark.parametrize(
    "names", [7, [], [{"name": "x", "parts": [["a", 9, 1]]}], [{"name": "x", "parts": []}]]
)
def test_damaged_names_in_a_saved_package(names):
    document = json.loads(WITH_OIL.to_json())
    document["package"]["names"] = names
    with pytest.raises(ManifestError, match="remove it"):
        Package.from_json(json.dumps(document))


@pytest.mark.parametrize(
    "record", [{"by_mass": {"R32": 1}}, {"by_mass": {"R32": 1, "R999": 1}}, {"source": "?"}]
)
def test_a_faulty_blend_is_reported(record):
    with pytest.raises(ManifestError, match="mine"):
        Package("mine", manifests=Manifests().overlaid({"blends": {"mine": record}}))


def test_an_own_compound_keeps_a_blends_name():
    air = Compound("air", Tc=132.5, Pc=3.79e6, omega=0.035, molar_mass=0.02896)
    manifests = Manifests().overlaid({"compounds": {air.key: air.to_record()}})
    assert Package("air", manifests=manifests).compounds == (air,)


def test_hosts_take_a_blend():
    assert packages.create_package("R410A; PEC5").compounds == WITH_OIL.compounds
    assert package_from(Form("new", ("R410A", "PEC5"), {}), None).compounds == WITH_OIL.compounds


def test_messages_use_the_typed_name_and_keys_the_full_one():
    package = Package(["R744", "124-18-5"])
    assert package.names == ("R744", "decane")
    with pytest.raises(BadInputError, match="amount of R744"):
        package.flash([-1, 1], T=300, P=1e5)
    state = package.flash([1, 1], T=300, P=1e5)
    full, typed = state.to_frame(), state.to_frame(typed_names=True)
    assert typed.loc["x R744 [mol/mol]"].equals(full.loc["x carbon dioxide [mol/mol]"])
    assert "x R744" in state._repr_html_()
    assert "x R744 [mol/mol]" in state.to_frame("metric").index
    assert "x R32 [mol/mol]" in Package("R410A").flash(T=300, P=1e5).to_frame().index


def test_a_fit_calls_a_compound_as_its_file_does():
    rows = {"T/K": [290, 310, 330], "nC10": [1, 1, 1], "density kg/m3": [732.4, 717.1, 701.6]}  # invented
    with pytest.warns(PropkgWarning):
        assert fit("density", rows).title == "Density of nC10"


@pytest.mark.parametrize("quantity", ["H", "H_mass", "density", "kinematic_viscosity", "surface_tension"])
def test_notes_use_the_typed_names_once(quantity):
    package = Package(["normal butane", "AcOH", "PEC7"])
    notes = package.explain(quantity, 320.0, 2e6, [1, 1, 1]).notes
    text = " ".join(notes)
    assert "PEC7" in text and len(set(notes)) == len(notes)
    assert not any(name in text for name in ("acetic acid", "pentaerythritol", "normal normal"))
