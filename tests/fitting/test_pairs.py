"""Fits of a pair to every kind of rows.

The liquid rows are of a regular solution under an ideal gas, g = W x1 x2, worked out here. Those of a gas are
of plain Peng-Robinson with a constant k.
"""

import tomllib
import warnings

import numpy as np
import pytest
from scipy.optimize import brentq

import propkg
from propkg import BadInputError, Compound, Package
from propkg.compounds.compound import own_key
from propkg.compounds.lookup import find_compound

pytestmark = pytest.mark.filterwarnings("ignore::propkg.PropkgWarning")
W, R = 5600.0, 8.314462618
ORIGINAL = find_compound("cyclohexane")
NAMES = [
    "acetonitrile",
    Compound.from_record(own_key("cut"), ORIGINAL.to_record() | {"name": "cut", "aliases": []}),
]


def edge(T):
    return brentq(lambda x: np.log(x / (1 - x)) - W / (R * T) * (2 * x - 1), 1e-6, 0.499)


def splits(temperatures=(285.0, 295.0, 305.0, 315.0, 325.0)):
    lean = np.array([edge(T) for T in temperatures])
    return {"T/K": np.array(temperatures), "x1'": lean, "x1''": 1 - lean}


def heats(x=(0.05, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.95), T=345.0, W=W):
    x = np.array(x)
    return {"T/K": T + 0 * x, "x1": x, "HE (J/mol)": W * x * (1 - x)}


def boiling(W=W, names=("acetonitrile", "cyclohexane")):
    T, x = (grid.ravel() for grid in np.meshgrid([342.0, 352.0, 362.0], [0.04, 0.15, 0.5, 0.85, 0.96]))
    first, second = (
        own * np.exp(W / (R * T) * (1 - own) ** 2) * [*map(find_compound(name).vapor_pressure, T)]
        for own, name in zip((x, 1 - x), names, strict=True)
    )
    return {"T/K": T, "P/Pa": first + second, "x1": x, "y1": first / (first + second)}


def gas_shares(kij):
    T, P = (grid.ravel() for grid in np.meshgrid([313.0, 328.0, 343.0], [12e6, 15e6, 18e6, 21e6]))
    found = Package(["CO2", "squalane"], eos="PR", mixing="vdw1", kij=kij).flash([0.97, 0.03], T=T, P=P)
    share = np.fmin.reduce([phase.x[:, 1] for phase in (found.vapor, found.liquid, found.liquid2)])
    return {"T/K": T, "P/Pa": P, "y_squalane": share}


def written(path, *tables):
    """Several tables as one, with empty cells where a table lacks a column."""
    headers = list(dict.fromkeys(header for table in tables for header in table))
    lines = [
        ",".join(f"{table[header][row]:.7g}" if header in table else "" for header in headers)
        for table in tables
        for row in range(len(table["T/K"]))
    ]
    path.write_text("\n".join([",".join(headers), *lines]))
    return path


def counts(fit):
    return {part.kind.name: len(part.data) for part in fit.parts}


@pytest.mark.parametrize("options", [{}, {"eos": "SRK", "mixing": "hv-nrtl"}, {"eos": "PR-Twu"}])
def test_a_split_is_fitted_and_its_folder_repeats_it(tmp_path, options):
    fit = propkg.fit("split", splits(), NAMES, out=tmp_path, **options)
    assert fit.error_after < 0.01 and fit.error_after < fit.error_before / 3
    assert fit.error_after < fit.error_cross_validated < fit.error_before
    state = Package(["cut", "acetonitrile"], manifests=tmp_path, **options).flash([1, 1], T=305.0, P=1e5)
    found = sorted(phase.x[1] for phase in state.phases)
    assert found == pytest.approx(fit.after[fit.data.T == 305.0], rel=1e-6)
    assert found == pytest.approx([edge(305.0), 1 - edge(305.0)], abs=0.01)


def test_cloud_points_give_the_liquid_that_was_not_measured():
    rows = splits()
    fit = propkg.fit(
        "split", {"T/K": rows["T/K"], "x1": np.where([1, 0, 1, 0, 1], rows["x1'"], rows["x1''"])}, NAMES
    )
    state = fit.package.flash([1, 1], T=305.0, P=1e5)
    assert max(phase.x[0] for phase in state.phases) == pytest.approx(1 - edge(305.0), abs=0.015)


@pytest.mark.parametrize("options", [{}, {"eos": "PR", "mixing": "hv-nrtl"}])
def test_heats_are_fitted_and_a_slip_is_found_by_its_line(options):
    rows = heats()
    rows["HE (J/mol)"][3] *= -1
    fit = propkg.fit("heat-of-mixing", rows, NAMES, **options)
    assert [row.line for row in fit.suspect_rows] == [5]
    before, after = (np.abs(each - heats()["HE (J/mol)"]).mean() for each in (fit.before, fit.after))
    assert after < 0.05 * W / 4 and after < before / 4
    assert fit.package.phase(345.0, 2e5, [0.5, 0.5], "liquid").excess_H == pytest.approx(fit.after[4], abs=1)
    assert fit.summary()["error_unit"] == "J/mol"
    assert np.median(np.abs(fit.after - rows["HE (J/mol)"])) < fit.package.pairs[0].heat_uncertainty
    assert fit.error_after == pytest.approx(np.abs(fit.after - rows["HE (J/mol)"]).mean())


def test_heats_of_mixing_with_a_dense_gas_count_from_that_gas():
    truth, x = Package(["CO2", "toluene"], eos="PR", mixing="vdw1", kij=0.1), np.linspace(0.1, 0.9, 9)
    mixed, *pure = (truth.flash(z, T=315.0, P=12e6).H for z in (np.column_stack([x, 1 - x]), [1, 0], [0, 1]))
    rows = {"x1": x, "HE (J/mol)": np.asarray(mixed) - x * pure[0] - (1 - x) * pure[1]}
    fit = propkg.fit("heat-of-mixing", rows, ["CO2", "toluene"], T=315.0, P=12e6)
    assert fit.error_after < 0.05 * np.abs(rows["HE (J/mol)"]).max() and fit.error_after < fit.error_before


def test_a_solutes_share_is_fitted_and_its_folder_repeats_it(tmp_path):
    names = ["CO2", "squalane"]
    shipped, rows = Package(names), gas_shares(0.08)
    fit = propkg.fit("gas-share", rows, names, out=tmp_path)
    assert fit.error_after < fit.error_before / 2
    saved = Package(names, manifests=tmp_path)
    state = saved.flash([0.97, 0.03], T=rows["T/K"][4], P=rows["P/Pa"][4])
    assert min(phase.x[1] for phase in state.phases) == pytest.approx(fit.after[4], rel=1e-6)
    assert saved.pairs[0].uncertainty >= shipped.pairs[0].uncertainty


def test_a_fit_to_a_solutes_share_keeps_the_bubble_points():
    names, rows = ["CO2", "squalane"], gas_shares(0.08)
    rows["y_squalane"] = 1.4 * propkg.fit("gas-share", rows, names).before
    fit, x = propkg.fit("gas-share", rows, names), [[0.2, 0.8], [0.5, 0.5]]
    assert fit.error_after < fit.error_before / 3
    assert fit.package.bubble_point(x, T=330.0).P == pytest.approx(
        Package(names).bubble_point(x, T=330.0).P, rel=0.03
    )


def test_a_fit_to_one_kind_keeps_the_others_or_says_that_it_could_not():
    names, x = ["benzene", "cyclohexane"], np.linspace(0.1, 0.9, 9)
    shipped = Package(names)
    own = np.asarray(shipped.phase(298.15, 1e5, np.column_stack([x, 1 - x]), "liquid").excess_H)
    near = propkg.fit("heat-of-mixing", {"x1": x, "HE J/mol": 1.15 * own}, names, T=298.15)
    assert near.error_after < near.error_before / 4 and not any("changes" in text for text in near.warnings)
    assert near.package.bubble_point([1, 1], T=330.0).P == pytest.approx(
        shipped.bubble_point([1, 1], T=330.0).P, rel=0.01
    )
    far = propkg.fit("split", splits((305.0, 325.0)), names)
    assert any("changes the bubble pressure" in text for text in far.warnings)


def test_a_gap_that_no_row_asked_for_is_told():
    names = ["acetonitrile", "toluene"]
    fit = propkg.fit("bubble", boiling(names=names), names, eos="PR", mixing="vdw1")
    assert len(fit.package.flash([2, 1], T=290.0, P=1e5).phases) == 2
    assert any("splits in two" in text for text in fit.warnings)


def test_several_files_and_one_file_of_several_kinds_give_one_fit(tmp_path):
    tables = {"vle": boiling(), "lle": splits(), "he": heats()}
    apart = propkg.fit(
        "pair", [written(tmp_path / f"{name}.csv", rows) for name, rows in tables.items()], NAMES
    )
    together = propkg.fit(
        "pair", written(tmp_path / "all.csv", *tables.values()), NAMES, out=tmp_path / "lab"
    )
    assert (
        counts(apart) == counts(together) == {"bubble": 15, "split": 10, "heat-of-mixing": 9, "gas-share": 15}
    )
    for one, other in zip(apart.parts, together.parts, strict=True):
        assert one.after == pytest.approx(other.after, rel=1e-6)
        assert max(one.error_after, one.error_cross_validated) < one.error_before / 2
    summary, frame = together.summary(), apart.to_frame(typed_names=True)
    assert (summary["kind"], summary["error_after"]) == ("pair", summary["parts"][0]["error_after"])
    assert {*frame[frame["kind"] == "split"]["source"]} == {"lle.csv"} and "y_cut" in frame
    assert len(together.plot().axes) >= 8
    about = tomllib.loads((tmp_path / "lab" / "acetonitrile_cut_pair.toml").read_text())["about"]
    assert about["heat_of_mixing_error_after_J_mol"] == pytest.approx(together.parts[2].error_after, abs=1e-3)


def test_a_suspect_row_names_its_file_and_options_reach_the_files_that_need_them(tmp_path):
    first, second = boiling(), boiling()
    second["P/Pa"][7] *= 1.3
    second["pp"] = second.pop("P/Pa")
    files = [written(tmp_path / "a.csv", first), written(tmp_path / "b.csv", second)]
    isotherm = {name: column for name, column in heats().items() if name != "T/K"}
    fit = propkg.fit("bubble", [*files, ("heat-of-mixing", isotherm)], NAMES, columns={"pp": "Pa"}, T=345.0)
    assert [(row.source, row.line) for row in fit.suspect_rows] == [("b.csv", 9)]
    assert counts(fit) == {"bubble": 30, "heat-of-mixing": 9} and {*fit.data.T} == {*first["T/K"]}
    with pytest.raises(BadInputError, match="'ppp', which none of the files has"):
        propkg.fit("bubble", files, NAMES, columns={"pp": "Pa", "ppp": "Pa"})


def test_a_bare_y_beside_a_bare_x_is_of_the_same_compound():
    rows = boiling()
    bare = propkg.fit("pair", {header.rstrip("1"): column for header, column in rows.items()}, NAMES)
    assert bare.parts[1].data.y[:, 0] == pytest.approx(rows["y1"])
    assert bare.parts[1].data.x[:, 0] == pytest.approx(rows["x1"])


def test_a_heat_that_was_not_measured_is_no_bubble_point(tmp_path):
    rows = heats() | {"P/bar": np.full(9, 2.0)}
    blank = {"T/K": [345.0], "x1": [0.4], "P/bar": [2.0]}
    fit = propkg.fit("pair", written(tmp_path / "he.csv", rows, blank), NAMES)
    assert counts(fit) == {"heat-of-mixing": 9} and "skipped: 11." in fit.warnings[0]
    with pytest.raises(BadInputError, match="line 11: these may be bubble points"):
        propkg.fit("pair", written(tmp_path / "he.csv", rows | {"P/bar": 3.0 + np.arange(9)}, blank), NAMES)


def test_a_lone_liquid_among_splits_and_heats_is_in_doubt(tmp_path):
    both = {
        header.removesuffix("'") if header == "x1'" else header: column for header, column in splits().items()
    }
    path = written(tmp_path / "all.csv", both, heats(), {"T/K": [345.0], "x1": [0.4]})
    with pytest.raises(BadInputError, match="line 16: these may be cloud points"):
        propkg.fit("pair", path, NAMES)


def test_a_pair_has_one_fit_in_a_folder_and_never_starts_from_it(tmp_path):
    first = propkg.fit("split", splits(), NAMES, out=tmp_path)
    with pytest.raises(BadInputError, match="give all the files to one `fit pair`"):
        propkg.fit("heat-of-mixing", heats(), NAMES, out=tmp_path)
    both = propkg.fit("pair", [splits(), heats()], NAMES, out=tmp_path, overwrite=True)
    assert both.error_before == first.error_before
    assert [path.name for path in tmp_path.glob("acetonitrile*")] == ["acetonitrile_cut_pair.toml"]


def test_the_liquids_between_the_edges_of_a_flat_gap_split_too():
    rows = {"t/degC": [10, 20, 30, 30, 20, 10], "x1": [0.12, 0.17, 0.25, 0.87, 0.89, 0.91]}  # invented
    package = propkg.fit("split", rows, ["methanol", "heptane"]).package
    for z in (0.3, 0.5, 0.7):
        liquids = sorted(phase.x[0] for phase in package.flash([z, 1 - z], T=293.15, P=1e5).phases)
        assert liquids == pytest.approx([0.17, 0.89], abs=0.03)


def test_an_oils_cloud_points_by_mass_open_its_gap():
    rows = {"t/degC": [20, 30, 40, 20, 30, 40], "oil wt%": [32, 39, 44, 5, 3, 2]}  # invented
    package = propkg.fit("split", rows, ["R134a", "PEC9"]).package
    masses = np.array([compound.molar_mass for compound in package.compounds])
    state = package.flash([0.8, 0.2] / masses, T=303.15, P=12e5)
    oil = sorted(phase.x[1] * masses[1] / (phase.x @ masses) for phase in state.phases)
    assert oil == pytest.approx([0.03, 0.39], abs=0.03)


def test_exchanged_compounds_are_noticed():
    rows = {"T/K": [290.0, 300.0, 310.0], "x1'": [0.02, 0.018, 0.017], "x1''": [0.48, 0.48, 0.47]}  # invented
    assert "exchanged" not in " ".join(propkg.fit("split", rows, ["1-butanol", "water"]).warnings)
    with warnings.catch_warnings():
        warnings.filterwarnings("error", ".*compounds exchanged")
        with pytest.raises((BadInputError, propkg.PropkgWarning), match="compounds exchanged"):
            propkg.fit("split", rows, ["water", "1-butanol"])


@pytest.mark.parametrize(
    ("kind", "data", "names", "complaint"),
    [
        ("heat-of-mixing", heats(W=W / 1000), NAMES, "typically 0.896 J/mol.*Check the units"),
        ("heat-of-mixing", heats(W=W * 1000), NAMES, "Check the units"),
        ("heat-of-mixing", heats([0.0, 1.0]), NAMES, "Check the units|both compounds"),
        ("heat-of-mixing", heats(), ["CO2", "decane"], "above its critical temperature; give the pressures"),
        (
            "gas-share",
            {"T/K": [313.0], "P/bar": [10.0], "y2": [0.01]},
            ["CO2", "squalane"],
            "times the predicted",
        ),
        ("gas-share", {"T/K": [313.0], "P/bar": [10.0], "y2": [0.0]}, ["CO2", "squalane"], "both compounds"),
        ("pair", {"T/K": [300.0], "x1": [0.1]}, NAMES, "cloud points, fit it as a split"),
        ("pair", [splits(), ("density", heats())], NAMES, "density is fitted by itself"),
        ("density", [heats(), heats()], NAMES, "takes one file"),
        ("pair", ["a.csv", ("split", "a.csv")], NAMES, "a.csv is given twice"),
        ("split", splits(), ["water"], "one pair, not of 1 compound;"),
        (
            "bubble",
            boiling(),
            ["R454B", "PEC5"],
            'blend.*--compounds "R32" "PEC5", then --compounds "R1234yf" "PEC5"',
        ),
    ],
)
def test_refusals(tmp_path, kind, data, names, complaint):
    with pytest.raises(BadInputError, match=complaint):
        propkg.fit(kind, data, names, out=tmp_path)
    assert not list(tmp_path.iterdir())
