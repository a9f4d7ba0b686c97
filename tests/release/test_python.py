"""A Python program written against release 0.1.0 (commit 07b43a0) still runs.

`python.toml` was read off that release. Later ones may add to it, and take nothing away.
"""

import ast
import inspect
import tomllib
from importlib.util import find_spec
from pathlib import Path
from pkgutil import resolve_name

import numpy as np
import pytest

import propkg

pytestmark = pytest.mark.filterwarnings("ignore::propkg.PropkgWarning")

RELEASED = tomllib.loads(Path(__file__).with_name("python.toml").read_text("utf-8"))
PAIR, Z = ["CO2", "decane"], [0.8, 0.2]


def check_binds_as_released(released, function):
    """Whatever call the released signature took, `function` takes with the same meaning."""
    old = ast.parse(f"def f{released}: pass").body[0].args
    signature = inspect.signature(function)
    new = signature.parameters
    positional, keywords = [each.arg for each in old.args], [each.arg for each in old.kwonlyargs]
    assert [p.name for p in new.values() if p.kind is p.POSITIONAL_OR_KEYWORD][
        : len(positional)
    ] == positional

    padding = [None] * (len(positional) - len(old.defaults))
    defaults = dict(zip(positional + keywords, padding + old.defaults + old.kw_defaults, strict=True))
    signature.bind(**defaults)
    signature.bind(**{name: None for name, default in defaults.items() if default is None})
    for name, default in defaults.items():
        if default is not None and name in new and ast.literal_eval(default) is not ...:
            assert new[name].default == ast.literal_eval(default), name
    if old.vararg:
        signature.bind(*range(100))


def examples():
    """An object of each class that programs get back."""
    package = propkg.Package(PAIR)
    one, many = package.flash(Z, T=320.0, P=5e6), package.flash(Z, T=[320.0, 330.0], P=5e6)
    fit = propkg.fit("density", {"T/K": [300, 320, 340], "density kg/m3": [725, 710, 694]}, "decane")
    T, P = np.meshgrid([300.0, 320.0, 340.0], [0.1e6, 20e6, 40e6])
    molar_density = 1 / propkg.Package("decane").phase(T, P).molar_volume
    return {
        "Package": package,
        "Package.options": package.options,
        "Pair": package.pairs[0],
        "Compound": package.compounds[1],
        "Compound.liquid_density": package.compounds[1].liquid_density,
        "Equilibrium": one,
        "Equilibria": many,
        "Phase": one.liquid,
        "Phases": many.liquid,
        "Values": many.H,
        "Envelope": propkg.Package("CO2").envelope(),
        "Explanation": package.explain("density", 320.0, 5e6, Z),
        "Fit": fit,
        "Fit.parameters": fit.parameters[0],
        "list_compounds": resolve_name("propkg.compounds.lookup:list_compounds")("decane")[0],
        "fit_regularity": resolve_name("propkg.fitting.regularity:fit_regularity")(T, P, molar_density, 1),
    }


@pytest.fixture(scope="module")
def objects():
    return examples()


def test_the_top_level_names_are_exported():
    assert set(RELEASED["exported"].split()) <= set(propkg.__all__) <= set(dir(propkg)) | {"fit", "plot"}
    assert propkg.MAX_COMPOUNDS >= RELEASED["max_compounds"]


@pytest.mark.parametrize("name", RELEASED["functions"])
def test_a_function_takes_the_released_calls(name):
    check_binds_as_released(RELEASED["functions"][name], resolve_name(name))


@pytest.mark.parametrize("name", RELEASED["objects"])
def test_an_object_has_its_attributes_and_methods(objects, name):
    released, found = dict(RELEASED["objects"][name]), objects[name]
    if name in RELEASED["exported"].split():
        assert type(found) is getattr(propkg, name)
    assert [each for each in released.pop("attributes").split() if not hasattr(found, each)] == []
    for method, signature in released.items():
        check_binds_as_released(signature, getattr(found, method))


def test_the_idaes_block_is_where_the_docs_import_it_from():
    # Importing it needs IDAES, which only `python build.py check idaes` installs.
    assert "PropkgParameterBlock" in Path(find_spec("propkg.bridge.idaes.parameters").origin).read_text(
        "utf-8"
    )


@pytest.mark.parametrize(("name", "bases"), RELEASED["exceptions"].items())
def test_an_exception_is_caught_by_the_same_handlers(name, bases):
    assert set(bases.split()) <= {base.__name__ for base in getattr(propkg, name).__mro__}


@pytest.mark.parametrize("option", RELEASED["models"])
def test_an_option_takes_the_released_models(option):
    for model in RELEASED["models"][option].split():
        assert getattr(propkg.Package(PAIR, **{option: model}).options, option) == model


def test_a_compound_takes_the_released_data():
    decane = propkg.Package("decane").compounds[0]
    data = {datum: getattr(decane, datum) for datum in RELEASED["compound_data"].split()}
    copy = propkg.Compound("copy", **data)
    assert {datum: getattr(copy, datum) for datum in data} == data


def test_an_estimate_takes_the_released_measurements():
    measured = {"density": 728.0, "viscosity": 8.6e-4, "surface_tension": 0.0235, "vapor_pressure": 180.0}
    measured |= {"thermal_conductivity": 0.131, "heat_capacity": 314.0}
    blend = propkg.Compound.from_blend("invented", {"nonane": 1, "undecane": 1}, **measured)
    assert blend.liquid_density(298.15) == pytest.approx(728.0, rel=1e-3)


def test_properties_keep_their_keys_and_units():
    offered = propkg.offered_properties()
    assert {key: offered[key]["unit"] for key in RELEASED["units"]} == RELEASED["units"]
    assert {key: offered[key]["idaes"] for key in RELEASED["idaes"]} == RELEASED["idaes"]
    assert all("label" in record and "of" in record for record in offered.values())


@pytest.mark.parametrize("name", RELEASED["explained"].split())
def test_explain_takes_the_released_names(objects, name):
    assert objects["Package"].explain(name, 320.0, 5e6, [0.3, 0.7]).model
