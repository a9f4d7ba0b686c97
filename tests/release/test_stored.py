"""What a user stored with release 0.1.0 (commit 07b43a0) opens whole, and gives the values that it gave.

That release wrote `tests/samples/release-0.1.0/`, as `PROPKG_HOME`; never edit or rewrite it.
- `propkg compounds add` defined "oil 68" by a data sheet, "my ester" by its SMILES, and "blend A".
- `propkg fit` made the fits, and `propkg.fit` the one for SRK with vdw2. Their rows are invented: the
  release's own predictions, shifted by several times the tolerance here, so that a lost fit shows.
- `propkg stream --save` wrote `packages/`, `pickle.dumps` the pickle, and the CAPE-OPEN package's `Save` the
  simulator's state.

- `results.pickle` holds results whose every property had been read, each beside the values that it gave.

`values.toml` holds what the release calculated from them.
"""

import pickle
import shutil
import tomllib
from operator import attrgetter, itemgetter
from pathlib import Path

import numpy as np
import pytest
from propkg.bridge.cape_open.manager import Manager

import propkg

pytestmark = pytest.mark.filterwarnings("ignore::propkg.PropkgWarning")

SAMPLE = Path(__file__).parents[1] / "samples" / "release-0.1.0"
RELEASED = tomllib.loads(Path(__file__).with_name("values.toml").read_text("utf-8"))
OWN = ("oil 68", "my ester", "blend A")


def calculated(package, call, state):
    found = getattr(package, call)(**state)
    return found.P if call == "bubble_point" else found


def check(package, name):
    case = RELEASED["cases"][name]
    expected = pytest.approx(case["values"], rel=RELEASED["tolerances"][case["tolerance"]], abs=0)
    assert calculated(package.subset(case["compounds"]), case["call"], case["state"]) == expected, name


def simulators_package():
    component = Manager().GetPropertyPackage("a name from another machine")
    component.Load((SAMPLE / "simulator-state.json").read_bytes())
    return component


def opened(file):
    if file.endswith(".pickle"):
        return pickle.loads((SAMPLE / file).read_bytes())
    return (
        simulators_package().package if file.startswith("simulator") else propkg.Package.load(SAMPLE / file)
    )


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("PROPKG_HOME", str(shutil.copytree(SAMPLE, tmp_path / "home")))


@pytest.mark.parametrize("name", RELEASED["cases"])
def test_the_users_folder_gives_the_released_values(home, name):
    case = RELEASED["cases"][name]
    check(propkg.Package(case["compounds"], **case.get("options", {})), name)


def test_a_saved_package_whose_fit_needs_its_equation_stays_on_it():
    with pytest.warns(propkg.PropkgWarning, match="stays on PR-Twu"):
        assert opened("packages/rig.json").options.equation == "PR-Twu"


@pytest.mark.parametrize("name", OWN)
def test_an_own_compound_keeps_every_datum(home, name):
    manifest = SAMPLE / "manifests" / f"{name.lower().replace(' ', '-')}.toml"
    [stored] = tomllib.loads(manifest.read_text("utf-8"))["compounds"].values()
    [compound] = propkg.Package(name).compounds
    assert {key: compound.to_record()[key] for key in stored} == stored
    for curve, value in RELEASED["curves_at_320_K"][name].items():
        assert getattr(compound, curve)(320.0) == pytest.approx(value, rel=RELEASED["tolerances"]["own"])


@pytest.mark.parametrize("file", RELEASED["saved"])
def test_a_saved_package_gives_them_without_the_folder_and_when_saved_again(file):
    package = opened(file)
    for each in (package, propkg.Package.from_json(package.to_json())):
        assert [compound.name for compound in each.compounds] == RELEASED["saved"][file]["compounds"]
        for name in RELEASED["saved"][file]["cases"]:
            check(each, name)


@pytest.mark.parametrize("name", ["Equilibrium", "Equilibria", "Phase", "Phases", "Envelope", "Fit"])
def test_a_pickled_result_keeps_its_values(name):
    result, values = opened("results.pickle")[name]
    assert type(result) is getattr(propkg, name) and len(values) > 3
    for attribute, value in values.items():
        np.testing.assert_allclose(attrgetter(attribute)(result), value, rtol=1e-12, err_msg=attribute)


def test_pickled_results_keep_their_errors_and_calculate_what_is_new():
    (one, _), (many, _), (fit, _) = itemgetter("Equilibrium", "Equilibria", "Fit")(opened("results.pickle"))
    assert "not above zero" in str(many.errors[2])
    liquid = propkg.Package(["CO2", "decane"], eos="PR-Twu").phase(one.T, one.P, one.liquid.x)
    assert (one.liquid.G, many.liquid.G[0]) == pytest.approx((liquid.G, liquid.G), rel=1e-4)
    assert fit.package.liquid_density(fit.data.T, fit.data.P) == pytest.approx(fit.after, rel=1e-9)


def test_a_simulator_finds_its_state_and_the_users_packages(home):
    component = simulators_package()
    assert component.get_ComponentName() == "compressor loop"
    assert component.get_ComponentDescription() == "CO2 with our oil and our fits"
    assert {"rig", "rig-kij", "rig-pr"} <= set(Manager().GetPropertyPackageList())


def flashed(case):
    package = propkg.Package(case["compounds"], **case["options"])
    return package.flash(**case["state"])


@pytest.mark.parametrize("name", RELEASED["flashes"])
def test_a_named_cubic_gives_the_released_flash(home, name):
    case = RELEASED["flashes"][name]
    stream, tolerance = flashed(case), RELEASED["tolerances"][case["tolerance"]]
    for attribute, value in case["values"].items():
        assert attrgetter(attribute)(stream) == pytest.approx(value, rel=tolerance, abs=0), attribute


@pytest.mark.parametrize("options", [{"kij": 0.1}, {"mixing": "vdw1"}, {"mixing": "vdw-nrtl"}], ids=str)
def test_kij_or_mixing_without_eos_means_pr_twu(options):
    alone, named = (
        propkg.Package(["CO2", "decane"], **options, **eos).flash([0.8, 0.2], T=320.0, P=5e6)
        for eos in ({}, {"eos": "PR-Twu"})
    )
    assert (alone.vapor_fraction, alone.H, alone.S) == (named.vapor_fraction, named.H, named.S)
