import pytest

from propkg import Package, offered_properties

ESTER = "stream|CO2=0.8|ethyl decanoate=0.2|-T|45degC|-P|50bar"
# The ester whose Peng-Robinson flash is known from an independent calculation.
CHECK = "compounds add {} --Tc {}K --Pc {}MPa --omega {} --molar-mass {}g/mol"


def test_two_liquids_show_the_tension_between_them(run):
    line = "stream water=1 toluene=1 -T 25degC -P 1bar"
    report = run(f"{line} --json").json
    state = Package(["water", "toluene"]).flash([1, 1], T=298.15, P=1e5)
    assert report["liquid_liquid_tension"] == pytest.approx(state.liquid_liquid_tension)
    assert report["explanations"]["liquid_liquid_tension"]["in_range"]
    assert "tension between the liquids" in run(line).out
    assert "between the liquids" not in run(ESTER).out


def test_both_phases_have_every_property_with_its_uncertainty(run):
    report = run(f"{ESTER}|--json").json
    state = Package(["CO2", "ethyl decanoate"]).flash([0.8, 0.2], T=318.15, P=5e6)
    assert report["surface_tension"] == pytest.approx(state.surface_tension)
    assert [phase["label"] for phase in report["phases"]] == ["vapor", "liquid"]
    for shown, phase in zip(report["phases"], state.phases, strict=True):
        for name, declared in offered_properties().items():
            if declared["of"] != "equilibrium" and "derivative_of" not in declared:
                assert shown[name] == pytest.approx(getattr(phase, name))
        assert 0 < shown["explanations"]["density"]["uncertainty"] < 0.2
    assert report["pairs"][0]["origin"] == "fitted"

    text = run(ESTER).out
    for words in (
        "thermal pressure coefficient",
        "surface tension",
        "mN/m",
        "enthalpy",
        "fitted",
        "ideal gas",
    ):
        assert words in text
    assert "Source:" not in text and "Source:" in run(f"{ESTER}|--sources").out


def cells(text, label):
    (line,) = (line for line in text.splitlines() if line.startswith(label + " "))
    return line.removeprefix(label).split()


@pytest.mark.parametrize(
    "line",
    [
        ESTER,
        f"{ESTER}|--units|US,psig|--mass|--reference-state|ASHRAE",
        "stream CO2=0.8 PEC5=0.2 -T 40degC -P 50bar",
        "stream R454B=30 PEC5=70 --mass -T 100degF --at bubble --units US,psig,wt% --reference-state ASHRAE",
        "stream CO2=1 decane=1 water=1 -T 40degC -P 30bar --units US",
    ],
)
def test_a_stream_fits_one_screen(run, monkeypatch, line):
    monkeypatch.setenv("COLUMNS", "80")
    outcome = run(line)
    lines = outcome.out.splitlines()
    assert len(lines) + sum(1 + len(warning) // 80 for warning in outcome.err.splitlines()) <= 40
    assert (outcome.code, max(map(len, lines)) <= 80) == (0, True)


def test_a_value_has_the_digits_that_its_uncertainty_allows(run):
    text, (vapor, liquid) = run(ESTER).out, run(f"{ESTER}|--json").json["phases"]
    assert (
        vapor["explanations"]["density"]["uncertainty"]
        < 1e-4
        < 0.3
        < liquid["explanations"]["viscosity"]["uncertainty"]
    )
    assert f"{vapor['density']:.3f}" in cells(text, "density, kg/m3")
    assert f"{1e3 * liquid['viscosity']:.2f}" in cells(text, "viscosity, mPa s")


def test_a_refrigerant_in_the_units_and_on_the_zero_of_its_tables(run):
    # CoolProp 8.1 has 396.93 kJ/kg on IIR and 106.96 Btu/lb on ASHRAE, and 0.6117 lb/ft3.
    state = "stream R134a -T -5degC -P 2.006bar"
    text = run(f"{state} --reference-state IIR").out
    assert float(cells(text, "enthalpy, kJ/kg")[0]) == pytest.approx(396.93, abs=0.15)
    assert "IIR reference" in text
    text = run(f"{state} --reference-state ashrae --units US,psig").out
    assert text.startswith("vapor at T = 23.00 degF and P = 14.3986 psig")
    assert float(cells(text, "enthalpy, Btu/lb")[0]) == pytest.approx(106.96, abs=0.15)
    assert float(cells(text, "density, lb/ft3")[0]) == pytest.approx(0.6117, rel=3e-3)


def test_an_enthalpy_per_kg_with_no_reference_state_is_warned_of(run):
    line = "stream R134a -P 10bar -H 420kJ/kg"
    outcome = run(line)
    assert "--reference-state IIR" in " ".join(outcome.err.split())
    assert max(map(len, outcome.err.splitlines())) <= 80
    assert cells(outcome.out, "enthalpy, kJ/kg") == ["420.0"]
    assert run(f"{line} --json").json["zero"].startswith("H and S are zero for each pure ideal gas")
    on_iir = run(f"{line} --reference-state IIR --json")
    assert (on_iir.json["T"], on_iir.err) == (pytest.approx(313.28, abs=0.3), "")  # CoolProp 8.1


def test_mass_answers_by_mass(run):
    text = run("stream CO2=30 PEC5=70 --mass -T 40degC --at bubble --units wt%").out
    assert cells(text, "phase fraction, wt%") == ["0", "100"]
    assert text.partition("mass fraction, wt%\n")[2].splitlines()[0].split()[-3] == "30.00"
    assert "mol)" not in text and "kJ/(kg K)" in text


def test_peng_robinson_check_values_from_own_compounds(run):
    run(CHECK.format("gas", 304.13, 7.377, 0.2239, 44.01))
    run(CHECK.format("ester", 611.62, 2.548, 0.555, 144.21))
    models = "--eos PR --mixing vdw1 --kij 0 --json"
    report = run(f"stream gas=8 ester=2 -T 318.2K -P 5MPa {models}").json
    assert report["vapor_fraction"] == pytest.approx(0.4304059, abs=1e-7)
    assert report["H"] is None
    assert "ideal_gas_cp" in report["unavailable"]["H"]
    assert report["phases"][1]["density"] > 500
    assert run(f"stream gas=1 ester=1 -T 318.2K --at bubble {models}").json["P"] == pytest.approx(3572704.77)
    assert "Not available" in run("stream gas=8 ester=2 -T 318.2K -P 5MPa").out


def test_other_specifications_return_to_the_same_state(run):
    first = run("stream CO2=3 decane=1 -T -10degC -P 12bar --json").json
    per_kg = first["H"] / first["molar_mass"] / 1000
    for given in (f"-H {per_kg}kJ/kg", f"-S {first['S']}J/mol/K", f"-V {first['vapor_fraction']}"):
        assert run(f"stream CO2=3 decane=1 -P 12bar {given} --json").json["T"] == pytest.approx(263.15)


def test_a_tank_returns_to_the_same_state(run):
    first = run("stream CO2=3 decane=1 -T -10degC -P 12bar --json").json
    V, U, mass = first["molar_volume"], first["U"], first["molar_mass"]
    for given in (
        f"-T -10degC -D={first['density'] / 1000}g/cm3",
        f"-U {U}J/mol --molar-volume {1e6 * V}cm3/mol",
        f"--internal-energy {U / mass / 1000}kJ/kg --molar-volume {V / mass}m3/kg --density tait",
        f"-P 12bar -U {U}J/mol",
    ):
        found = run(f"stream CO2=3 decane=1 {given} --json").json
        assert (found["T"], found["P"]) == pytest.approx((263.15, 12e5))


@pytest.mark.parametrize(
    ("given", "words"),
    [("--density 700kg/m3", "-D 700kg/m3"), ("-U 1kJ/mol", "give U with P"), ("-D 700", "no unit")],
)
def test_a_mistake_in_a_tank_names_its_fix(run, given, words):
    outcome = run(f"stream CO2 -T 300K {given}")
    assert outcome.code == 2 and words in outcome.err


def test_an_equals_sign_after_a_short_option(run):
    assert run("stream CO2 -T=300K -P=1bar --json").json["T"] == 300


@pytest.mark.parametrize("command", ["stream decane -T 300K -P 1bar", "table states.csv"])
def test_a_mistake_in_a_manifest_is_bad_input_and_no_missing_property(run, tmp_path, command):
    (tmp_path / "states.csv").write_text("T/K,P/bar,decane\n300,1,1\n")
    (tmp_path / "mine.toml").write_text('format_version = 1\n[tait.DIOQZVSQGTUSAI-UHFFFAOYSA-N]\na = "x"\n')
    outcome = run(f"{command} --manifests mine.toml")
    assert (outcome.code, "mine.toml: tait." in outcome.err) == (2, True)


def test_amounts_by_mass(run):
    z = run("stream CO2=44.0095 decane=142.2817 --mass -T 300K --at liquid --json").json["z"]
    assert z == pytest.approx([0.5, 0.5], abs=1e-4)


def test_si_moussa_network_gives_its_check_value(run):
    report = run("stream|CO2=0.258|ethyl decanoate=0.742|-T|308.2K|--bubble|si-moussa|--json").json
    assert report["P"] == pytest.approx(1.6749e6, abs=100)
    assert report["phases"][0]["x"][0] == pytest.approx(0.99981, abs=1e-5)


def test_a_liquid_alone_takes_the_users_pure_tensions(run):
    line = "stream hexane=1 decane=0 -T 25degC --at liquid --pure-tensions 17.5mN/m 23mN/m"
    assert run(f"{line} --json").json["surface_tension"] == pytest.approx(0.0175)
    assert "17.5" in run(line).out


def test_disagreeing_laboratories_and_predicted_pairs_are_told(run):
    assert "Cheng" in run("stream|CO2=1|diethyl carbonate=1|-T|40degC|--at|bubble").out
    assert "predicted" in run("stream CO2=1 PEC9=1 -T 40degC --at bubble").out


def test_strict_refuses_what_is_otherwise_a_warning(run):
    line = "stream squalane -T 25degC -P 2000MPa --at liquid"
    assert (run(line).code, "extrapolated" in run(line).err) == (0, True)
    refused = run(f"{line} --strict")
    assert (refused.code, refused.out) == (1, "")


def test_a_saved_package_gives_the_same_stream_and_is_not_overwritten(run):
    state = "decane=1 CO2=2 -T 320K -P 30bar --json"
    assert run("stream CO2 water decane --eos SRK --kij 0.1 --save my.json").code == 0
    assert run(f"stream {state} --package my.json").json == run(f"stream {state} --eos SRK --kij 0.1").json
    assert run("stream CO2 --save my.json").code == 2
    assert run(f"stream {state} --package my.json --eos PR").code == 2


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("CO2=1 decan=1 -T 300K -P 1bar", "decane"),
        ("CO2=-1 decane=1 -T 300K -P 1bar", "negative"),
        ("CO2=nan decane=1 -T 300K -P 1bar", "not a finite number"),
        ("CO2=0,5 decane=1 -T 300K -P 1bar", "decimal point"),
        ("CO2=8kg decane=2kg -T 300K -P 1bar", "masses with --mass"),
        ("CO2=0 decane=0 -T 300K -P 1bar", "Every amount is zero"),
        ("CO2=1 decane -T 300K -P 1bar", "has no amount"),
        ("CO2 decane -T 300K -P 1bar", "with its amount"),
        ("CO2=1 124-38-9=1 -T 300K -P 1bar", "Duplicate"),
        ("CO2=1 -T 0K -P 1bar", "above zero"),
        ("CO2=1 -T 300K -P -1bar", "above zero"),
        ("CO2=1 -T 5bar -P 1bar", "not a unit of temperature"),
        ("CO2=1 -T 300 -P 1bar", "has no unit"),
        ("CO2=1 -T 300K", "Give two"),
        ("CO2=1 -T 300K -P 1bar --at dew", "either -T or -P"),
        ("CO2=1 -T 300K -V 2", "vapor_fraction"),
        ("CO2=1 -T 300K -P 1bar --density best", "tait"),
        ("CO2=1 -T 300K -P 1bar --manifests nowhere", "nowhere"),
        ("CO2=1 -T 300K -P 1bar --package nowhere", "nowhere"),
        ("[/bold]=1 -T 300K -P 1bar", "[/bold]"),
        ("-T 300K -P 1bar", "Name the compounds"),
        ("CO2=1 -T 300K -P 1bar --units furlong", "US,psig"),
        ("CO2=1 -T 300K -P 1bar --units US --json", "always in SI"),
        ("CO2=1 -T 300K -P 1bar --reference-state ISO", "IIR, ASHRAE, NBP"),
        ("nitrogen -T 300K -P 1bar --reference-state IIR", "no such liquid"),
        ("CO2=1 --colour", "No such option"),
    ],
)
def test_bad_input_exits_with_2_and_names_its_cause(run, line, complaint):
    outcome = run(f"stream {line}")
    assert (outcome.code, outcome.out) == (2, "")
    assert complaint in outcome.err


def test_no_such_state_exits_with_1(run):
    outcome = run("stream CO2 -T 350K --at bubble")
    assert (outcome.code, "No such state" in outcome.err) == (1, True)


def test_the_sources_use_the_typed_names(run):
    words = " ".join(run("stream R744=1 PEB8=1 -T 300K -P 30bar --sources").out.split())
    assert ("R744: fitted" in words, "carbon dioxide" in words) == (True, False)
