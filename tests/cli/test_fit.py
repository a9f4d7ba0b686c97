"""The rows are invented."""

from pathlib import Path

import pytest

pytestmark = pytest.mark.filterwarnings("default::propkg.PropkgWarning")
OIL = (
    "compounds add oil --oil POE --density 0.96g/cm3@15degC --viscosity 46cSt@40degC --viscosity 7cSt@100degC"
)


def test_the_report_is_shown_though_the_picture_cannot_be_written(run):
    Path("rows.csv").write_text("T/K,rho kg/m3\n300,725\n320,710\n")
    outcome = run("fit density rows.csv --compounds decane --out lab --plot rows.csv/picture.png")
    assert "after, on the fitted rows" in outcome.out and "Wrote lab" in outcome.out
    assert (outcome.code, "Drew" in outcome.out, "Cannot write rows.csv" in outcome.err) == (2, False, True)


def test_a_fit_to_a_redefined_oil_is_set_aside_until_it_is_repeated(run):
    Path("rows.csv").write_text("t/°C,p/bar,CO2 wt%\n25,12,5\n25,23,10\n45,17,5\n45,32,10\n", "utf-8")
    fit = "fit bubble rows.csv --compounds CO2 oil --out lab --overwrite"
    stream = "stream CO2=0.1 oil=0.9 --mass -T 45degC --at bubble --manifests lab --json"
    assert run(f"{OIL} --out lab").code == run(fit).code == 0
    assert run(f"{OIL} --out lab --molar-mass 480g/mol --overwrite").code == 0
    stale = run(stream)
    assert "fitted to an earlier definition of oil (with another molar_mass" in stale.err
    assert stale.json["pairs"][0]["origin"] == "predicted"
    assert run(f"{stream} --strict").code == 2
    assert "earlier definition" not in run(fit).err
    fresh = run(stream)
    assert (fresh.json["P"], fresh.json["pairs"][0]["origin"]) == (pytest.approx(32e5, rel=0.02), "fitted")
    assert "earlier definition" not in fresh.err


def test_a_pair_is_fitted_to_several_files_with_each_kinds_errors(run):
    Path("clouds.csv").write_text("t/°C,x1\n10,0.10\n20,0.13\n30,0.18\n30,0.89\n20,0.91\n10,0.92\n", "utf-8")
    Path("heats.csv").write_text(
        "At 60 °C\nx1,HE (J/mol)\n0.1,750\n0.3,1080\n0.5,-1090\n0.7,920\n0.9,480\n", "utf-8"
    )
    line = "fit pair split=clouds.csv heats.csv --compounds methanol 3-methylhexane --out lab"
    outcome = run(line)
    assert outcome.code == 0 and outcome.out.count("before the fit") == 2
    assert "Liquid split of methanol + 3-methylhexane: 6 liquids from clouds.csv" in outcome.out
    assert "Suspect rows of the heat of mixing: 1." in outcome.out
    report = run(f"{line} --overwrite --json").json
    assert [(part["kind"], part["error_unit"]) for part in report["parts"]] == [
        ("split", "mol/mol"),
        ("heat-of-mixing", "J/mol"),
    ]
    assert [row["line"] for row in report["parts"][1]["suspect_rows"]] == [5]
    assert (
        Path(report["manifest"]).name == "3-methylhexane_methanol_pair.toml" and Path(report["plot"]).exists()
    )


def test_the_report_and_its_warnings_use_the_typed_names(run, tmp_path):
    rows = "T/K,x1,sigma (mN/m)\n293.15,0,23.8\n293.15,0.3,22.4\n293.15,0.6,20.8\n"  # invented
    (tmp_path / "tension.csv").write_text(rows)
    outcome = run("fit surface-tension tension.csv --compounds nC6 nC10")
    assert ("nC6 + nC10: change" in outcome.out, "pure nC6" in outcome.err) == (True, True)
    assert "ane" not in outcome.out + outcome.err
