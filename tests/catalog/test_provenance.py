"""Stored files say what wrote them, and warn once when the shipped parameters are others."""

import json
import subprocess
import sys
import tomllib
import warnings
from pathlib import Path

import pytest

import propkg
from propkg import Package
from propkg.catalog import provenance
from propkg.catalog.provenance import fingerprint_of, shipped_fingerprint

SAMPLES = Path(__file__).parents[1] / "samples"
RELEASED = SAMPLES / "release-0.1.0"
ROWS = {"T/K": [300, 320, 340], "density kg/m3": [725, 710, 694]}


@pytest.fixture(autouse=True)
def new_process(monkeypatch):
    monkeypatch.setattr(provenance, "_warned", set())


@pytest.fixture
def later_default(monkeypatch):
    """Call it to make SRK the default equation."""

    def equation(options):
        return options.eos or ("SRK" if options.kij is None else "PR-Twu")

    return lambda: monkeypatch.setattr(propkg.Options, "equation", property(equation))


def told(call, *arguments, **keywords):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call(*arguments, **keywords)
    assert all(w.category is propkg.OtherParametersWarning and w.filename == __file__ for w in caught)
    return [str(w.message) for w in caught]


def test_the_fingerprint_follows_the_parameters_and_nothing_else(tmp_path):
    (tmp_path / "pairs").mkdir()
    (pair := tmp_path / "pairs" / "a.toml").write_bytes(b"k = 0.1\nl = 0\n")
    first = fingerprint_of(tmp_path)
    pair.write_bytes(b"k = 0.1\r\nl = 0\r\n")
    for name in ("__init__.py", "packages.toml", ".draft.toml"):
        (tmp_path / name).write_text("anything")
    assert fingerprint_of(tmp_path) == first
    pair.write_bytes(b"k = 0.2\nl = 0\n")
    second = fingerprint_of(tmp_path)
    pair.rename(pair.with_name("b.toml"))
    assert len({first, second, fingerprint_of(tmp_path)}) == 3


def test_a_calculation_does_not_work_out_the_fingerprint():
    script = (
        "import sys, propkg; propkg.Package('decane', manifests=sys.argv[1]).flash(T=300.0, P=1e5).density;"
        "sys.exit(propkg.catalog.provenance.shipped_fingerprint.cache_info().misses)"
    )
    done = subprocess.run([sys.executable, "-c", script, SAMPLES / "density-1.toml"], cwd=SAMPLES.parents[1])
    assert done.returncode == 0


@pytest.mark.filterwarnings("ignore:.*(too few rows|pressures span)")
def test_new_files_say_what_wrote_them_and_load_in_silence_until_the_parameters_change(tmp_path, monkeypatch):
    Package("CO2", eos="PR").save(saved := tmp_path / "co2.json")
    fit = propkg.fit("density", ROWS, "decane", eos="PR").save(tmp_path / "fits")
    written = {"release": propkg.__version__, "equation": "PR", "parameters": shipped_fingerprint()}
    assert json.loads(saved.read_text())["about"] == written
    assert tomllib.loads(fit.read_text())["about"].items() >= written.items()

    def load_all():
        Package.load(saved), Package.from_json(saved.read_text()), Package("decane", manifests=fit.parent)

    assert told(load_all) == []
    monkeypatch.setattr(provenance, "shipped_fingerprint", lambda: "0123456789ab")
    messages = told(load_all)
    assert [message.split(" ")[0] for message in messages] == [str(saved), "The", str(fit)]
    assert all(written["parameters"] in message and "0123456789ab" in message for message in messages)
    assert told(load_all) == []


def test_each_fit_of_the_first_release_warns_once_by_whatever_path(monkeypatch):
    fits = sorted((RELEASED / "manifests").glob("*_*.toml"))
    messages = told(Package, "CO2", manifests=RELEASED / "manifests")
    assert [message.partition(" was fitted by propkg 0.1.0")[0] for message in messages] == list(
        map(str, fits)
    )
    monkeypatch.chdir(RELEASED)
    assert told(Package, "CO2", manifests="manifests") == []


def test_a_fit_is_accepted_as_its_warning_says(tmp_path, monkeypatch):
    monkeypatch.setattr(provenance, "shipped_fingerprint", lambda: "0123456789ab")
    first = SAMPLES / "fit-2.toml"
    [message] = told(Package, "decane", manifests=first)
    assert "on PR-Twu by propkg 0.2.0" in message
    line = message.partition(" set ")[2].partition(" in its [about]")[0]
    for sample in (first, RELEASED / "manifests" / "my-ester_density.toml"):
        lines = [each for each in sample.read_text().splitlines() if not each.startswith("parameters")]
        (accepted := tmp_path / f"accepted {sample.name}").write_text(
            "\n".join(lines).replace("[about]", f"[about]\n{line}")
        )
        assert told(Package, "decane", manifests=accepted) == []


def test_what_was_written_by_hand_claims_nothing(tmp_path):
    (tmp_path / "mine.toml").write_text('format_version = 1\n[about]\nrelease = 3\nparameters = ["k"]\n')
    assert told(Package, "decane", manifests=[tmp_path, SAMPLES / "density-1.toml"]) == []
    assert told(Package.from_json, '{"format_version": 1, "package": {"compounds": ["CO2"]}}') == []


def test_a_package_of_the_first_release_is_told_how_to_keep_its_equation(later_default):
    later_default()
    rig = json.loads((RELEASED / "packages" / "rig.json").read_text("utf-8"))
    del rig["package"]["manifests"]["pairs"]  # with which it would stay on its equation
    [message] = told(Package.from_json, json.dumps(rig))
    assert (
        "propkg 0.1.0" in message and "new default equation, SRK" in message and '"eos": "PR-Twu"' in message
    )
    assert Package.from_json(json.dumps(rig)).options.equation == "SRK"
    for name in ("rig-pr.json", "rig-kij.json"):
        [message] = told(Package.load, RELEASED / "packages" / name)
        assert "propkg 0.1.0" in message and "equation" not in message


def test_a_saved_package_keeps_its_equation_under_a_later_default(later_default):
    package = Package(["CO2", "decane"])
    text, equation = package.to_json(), package.options.equation
    assert Package.from_json(text).options == package.options
    later_default()
    assert Package.from_json(text).options == propkg.Options(eos=equation)
    assert (
        Package.from_json(text.replace('"options": {}', '"options": {"eos": "PR"}')).options.equation == "PR"
    )
