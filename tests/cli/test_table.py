import io
import os
import signal
import subprocess
import sys
import time
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

import propkg
from propkg import Package
from propkg.cli.tables import results, states

SAMPLE = "case,T/K,P/bar,CO2,decane\nA,318.2,50.5,0.8,0.2\n=1+1,308.15,20.25,0.1,0.9\n"


def write(text, name="states.csv"):
    Path(name).write_text(text, encoding="utf-8")


def write_sweep(count):
    rows = np.random.default_rng(1).uniform([290, 1, 0], [380, 90, 1], (count, 3))
    write("T/K,P/bar,x_CO2,x_decane\n" + "".join(f"{T},{P},{x},{1 - x}\n" for T, P, x in rows))


def test_rows_agree_with_single_flashes_and_text_stays_text(run):
    write(SAMPLE)
    both, liquid = run("table states.csv").rows
    state = Package(["CO2", "decane"]).flash([0.8, 0.2], T=318.2, P=50.5e5)
    assert float(both["liquid_x_carbon dioxide"]) == pytest.approx(state.liquid.x[0], rel=1e-10)
    assert float(both["vapor_density_kg_m3"]) == pytest.approx(state.vapor.density, rel=1e-10)
    assert float(both["surface_tension_N_m"]) == pytest.approx(state.surface_tension, rel=1e-10)
    assert (both["phases"], both["error"], both["notes"]) == ("vapor+liquid", "", "")
    assert (liquid["case"], liquid["phases"], liquid["vapor_density_kg_m3"]) == ("'=1+1", "liquid", "")


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("T/K,density kg/m3", lambda s: (s.T, s.density)),
        ("U (kJ/kg),specific volume [m3/kg]", lambda s: (s.U / s.molar_mass / 1000, 1 / s.density)),
        ("internal energy kJ/mol,V cm3/mol", lambda s: (s.U / 1000, 1e6 * s.molar_volume)),
        ("U_J_mol,molar_volume_m3_mol", lambda s: (s.U, s.molar_volume)),
        ("P/bar,u/(J/mol)", lambda s: (50, s.U)),
    ],
)
def test_a_tanks_columns_fix_the_state(run, headers, cells):
    state = Package(["CO2", "decane"]).flash([0.8, 0.2], T=320.0, P=5e6)
    write(f"{headers},CO2,decane\n{','.join(map(repr, cells(state)))},0.8,0.2\n")
    [row] = run("table states.csv --properties U G").rows
    found = [float(row[header]) for header in ("T_K", "P_Pa", "U_J_mol", "G_J_mol")]
    assert found == pytest.approx([320.0, 5e6, state.U, state.G])


def test_beside_two_older_specifications_a_density_or_an_energy_is_only_copied(run):
    write("T/K,P/bar,density kg/m3,U J/mol,CO2\n300,10,700,-9000,1\n")
    [row] = run("table states.csv --compounds CO2").rows
    assert (row["P_Pa"], row["density kg/m3"], row["U J/mol"]) == ("1000000", "700", "-9000")
    write("T/K,P,density kg/m3,CO2\n300,10,700,1\n")
    assert "'P' has no unit" in run("table states.csv --compounds CO2").err


def test_json_has_the_same_cells_across_chunks(run, monkeypatch):
    monkeypatch.setattr(states, "CHUNK_ROWS", 3)
    write_sweep(8)
    for row, record in zip(run("table states.csv").rows, run("table states.csv --json").json, strict=True):
        assert row == {
            key: f"{v:.12g}" if isinstance(v, int | float) else v or "" for key, v in record.items()
        }


def test_a_failed_row_has_its_reason_and_the_others_run(run):
    write(SAMPLE + "C,-5,20,1,1\nD,300,high,1,1\nE,300,20,-1,2\nF,300,20,0,0\nG,300,20,2\nH,300,20,1,1\n")
    outcome = run("table states.csv")
    reasons = ["", "", "not above zero", "'high'", "negative", "zero", "is empty", ""]
    for row, reason in zip(outcome.rows, reasons, strict=True):
        assert reason in row["error"]
        assert bool(row["error"]) == bool(reason) == (row["vapor_fraction"] == "")
    assert "5 of 8 rows failed" in outcome.err
    write("T/K,P/bar,CO2\n-1,1,1\n")
    assert run("table states.csv").code == 1


def test_a_missing_property_empties_only_its_own_cells(run):
    run("compounds add =bare --Tc 600K --Pc 25bar --omega 0.5 --molar-mass 150g/mol")
    write("T/K,P/bar,=bare\n300,5,1\n")
    outcome = run("table states.csv")
    (row,) = outcome.rows
    assert (row["H_J_mol"], row["error"], float(row["density_kg_m3"]) > 500) == ("", "", True)
    assert row["notes"].startswith("'=bare has no ideal_gas_cp")
    assert not any(header.startswith("=") for header in row)


def test_enthalpy_per_kilogram_and_bubble_points(run):
    package = Package(["CO2", "decane"])
    state = package.flash([0.5, 0.5], T=330.0, P=2e6)
    write(f"p [bar];h [kJ/kg];x1\n20;{state.H / state.molar_mass / 1e3};0.5\n")
    (row,) = run("table states.csv --compounds CO2 decane --properties Z").rows
    assert float(row["T_K"]) == pytest.approx(330)
    write("T/K,x1,y1\n330,0.01,0.5\n")
    (row,) = run("table --at dew --compounds CO2 decane states.csv").rows
    assert float(row["P_Pa"]) == pytest.approx(package.dew_point([0.5, 0.5], T=330.0).P)
    write("T_K,P_Pa,x_co2,u\n330,123,0.5,7\n")
    (row,) = run("table states.csv --at bubble --compounds CO2 decane").rows
    assert (row["input_P_Pa"], row["u"]) == ("123", "7")
    assert float(row["P_Pa"]) == pytest.approx(package.bubble_point([0.5, 0.5], T=330.0).P)
    (row,) = run("table states.csv --at liquid --compounds decane CO2").rows
    assert float(row["surface_tension_N_m"]) == pytest.approx(package.surface_tension(330.0, [0.5, 0.5]))


def test_measured_states_of_ethyl_decanoate(run, measured):
    rows = measured.rows("co2_vle")
    rows = rows[rows.inchikey == Package("ethyl decanoate").compounds[0].key]
    rows.assign(x_co2=rows.x_co2.fillna(rows.y_co2)).to_csv("states.csv")
    done = run("table|states.csv|--compounds|CO2|ethyl decanoate").rows
    assert [row["error"] for row in done] == [""] * len(rows)
    for row in done:
        if row["phases"] == "vapor+liquid":  # some are near-critical; CO2's critical density is 467.6
            assert max(float(row["vapor_density_kg_m3"]), 467.6) < float(row["liquid_density_kg_m3"]) < 1000
    assert all(float(row["density_kg_m3"]) > 10 for row in done)


@pytest.mark.parametrize(
    ("text", "options", "complaint"),
    [
        ("T/K,P/bar,CO2,decan\n300,1,1,1\n", "", "decane"),
        ("T,P/bar,CO2\n300,1,1\n", "", "column 'T' has no unit"),
        ("T/K,t/°C,P/bar,CO2\n300,20,1,1\n", "", "temperature again"),
        (SAMPLE, "--units US --json", "always in SI"),
        ("T/K,P/bar,x1\n300,1,1\n", "", "--compounds"),
        ("T/K,P/bar,CO2,carbon dioxide\n300,1,1,1\n", "", "again"),
        ("T/K,P/bar\n300,1\n", "", "names no compound"),
        (SAMPLE, "--properties colour", "speed_of_sound"),
        (SAMPLE, "--decimal dot", "point or comma"),
        (SAMPLE, "--encoding klingon", "no encoding"),
        (SAMPLE, "--out states.csv", "exists already"),
        (SAMPLE, "--out results.xlsx", "CSV or JSON"),
    ],
)
def test_a_bad_file_is_refused_before_any_output(run, text, options, complaint):
    write(text)
    outcome = run(f"table states.csv {options}")
    assert (outcome.code, outcome.out, os.listdir()) == (2, "", ["states.csv"])
    assert complaint in outcome.err


def test_an_interrupted_run_leaves_the_former_file(run, monkeypatch):
    write(SAMPLE)
    assert run("table states.csv -o out.csv").code == 0
    former, calculate = Path("out.csv").read_text(), results.Calculation.__call__
    assert former == run("table states.csv").out

    def interrupt(self, chunk):
        if chunk.labels != [["A"]]:
            raise KeyboardInterrupt
        return calculate(self, chunk)

    monkeypatch.setattr(states, "CHUNK_ROWS", 1)
    monkeypatch.setattr(results.Calculation, "__call__", interrupt)
    assert run("table states.csv -o out.csv --overwrite").code == 1
    assert (Path("out.csv").read_text(), sorted(os.listdir())) == (former, ["out.csv", "states.csv"])


def test_standard_input(run, monkeypatch):
    write(SAMPLE)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(SAMPLE.encode("utf-16"))))
    assert run("table -").out == run("table states.csv").out


def test_memory_does_not_grow_with_the_rows(run, monkeypatch):
    monkeypatch.setattr(states, "CHUNK_ROWS", 200)
    peaks = []
    for count in (10, 1000, 5000):
        write_sweep(count)
        tracemalloc.start()
        assert run("table states.csv --properties density -o out.csv --overwrite").code == 0
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    # The reader's buffer, of at most 1 MB, grows with the file; kept rows would take 300 bytes each and more.
    assert peaks[2] - peaks[1] < 4000 * 200


def test_a_reader_that_leaves_early_gets_no_traceback(run):
    write_sweep(2500)
    environment = os.environ | {"PYTHONPATH": str(Path(propkg.__file__).parents[1])}
    command = [sys.executable, "-W", "ignore", "-m", "propkg", "table", "states.csv"]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment
    ) as process:
        assert process.stdout.readline().startswith(b"T_K,P_Pa")
        process.stdout.close()
        told = [line.split()[0] for line in process.stderr]
        assert (told, process.wait()) == ([b"Read", b"The", b"H"], 1)


@pytest.mark.skipif(os.name == "nt", reason="Windows ends a process without telling it")
def test_sigterm_leaves_no_part_file_and_no_copy_of_the_input(run):
    Path("scratch").mkdir()
    environment = os.environ | {"PYTHONPATH": str(Path(propkg.__file__).parents[1]), "TMPDIR": "scratch"}
    write_sweep(100_000)
    command = [sys.executable, "-m", "propkg", "table", "-", "-o", "out.csv"]
    with open("states.csv") as given, subprocess.Popen(command, stdin=given, env=environment) as process:
        while process.poll() is None and not any(part.stat().st_size for part in Path().glob(".*.part")):
            time.sleep(0.01)
        process.terminate()
        assert process.wait() == -signal.SIGTERM
    assert (sorted(os.listdir()), os.listdir("scratch")) == (["scratch", "states.csv"], [])
