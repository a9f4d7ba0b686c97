import math
from dataclasses import replace
from pathlib import Path
from types import SimpleNamespace

import pytest

from propkg.calibration.validation import runner
from propkg.calibration.validation.density import lubricants
from propkg.calibration.validation.figure import Figure
from propkg.compounds.lookup import find_compound
from propkg.extras import require

FIGURES = [
    Figure("oils", "a|b", "met", "fit", 1200, 0.04, printed=0.17, target=0.05, covered=95.0),
    Figure("oils", "c", "short of the paper", "unseen systems", 10, 2.0, printed=1.84, target=2.0),
    Figure("oils", "d", "failed", "prediction", 10, math.nan, target=3.0),
]


@pytest.fixture
def subject(monkeypatch):
    """The one subject's figures, which a test may change."""
    figures = list(FIGURES)
    monkeypatch.setattr(runner, "subjects", lambda _: {"oils": SimpleNamespace(figures=lambda *_: figures)})
    return figures


@pytest.fixture
def page(run, subject):
    """A page with the subject's table, and a README that quotes it."""
    Path("docs").mkdir()
    Path("docs/page.md").write_text("<!-- figures: oils -->\n<!-- end -->\n")
    Path("README.md").write_text('It is [0 %](docs/page.md "oils; unseen systems; mean error") off.\n')
    assert run("validate --data . --docs docs").code == 0
    return Path("docs/page.md")


def test_subjects_are_the_modules_with_figures():
    found = runner.subjects()
    assert {"density", "own_fits"} <= found.keys()
    assert not {"runner", "report", "measured"} & found.keys()
    assert list(runner.subjects(["Own-Fits"])) == ["own_fits"]


def test_only_the_json_tells_of_targets(run, subject):
    assert [figure["missed"] for figure in run("validate --data . --json").json] == [
        [],
        ["printed"],
        ["target"],
    ]
    text = run("validate --data .").out
    assert ("missed" in text, "target" in text, "no result" in text) == (False, False, True)


def test_json_has_the_released_keys(run, subject):
    released = {"table", "model", "case", "basis", "rows", "percent", "printed", "peer", "target", "missed"}
    assert released <= run("validate --data . --json").json[0].keys()


def test_a_subject_that_lacks_an_extra_does_not_stop_the_others(run, monkeypatch):
    needy = SimpleNamespace(figures=lambda *_: require("no_such_library", "peers", "It"))
    monkeypatch.setattr(
        runner, "subjects", lambda _: {"needy": needy, "oils": SimpleNamespace(figures=lambda *_: FIGURES)}
    )
    outcome = run("validate --data . --json")
    assert (len(outcome.json), "needy is incomplete" in outcome.err) == (3, True)
    assert run("validate needy --data .").code == 1


def test_docs_get_their_own_table_only(run, subject):
    other = "<!-- figures: other -->\nkept\n<!-- end -->\n"
    Path("page.md").write_text(f"Before\n<!-- figures: oils -->\nstale\n<!-- end -->\n{other}")
    run("validate --data . --docs .")
    page = Path("page.md").read_text()
    assert r"| a\|b | met | fit | 1,200 | 0.040 | 0.17 | 95.0 |" in page
    assert (page.startswith("Before\n"), page.endswith(other), "stale" in page) == (True, True, False)
    run("validate --data . --docs .")
    assert Path("page.md").read_text() == page


def test_the_readme_quotes_the_new_figure(run, subject, page):
    assert Path("README.md").read_text().startswith("It is [2.0 %](")
    subject[1] = replace(subject[1], percent=12.34)
    run("validate --data . --docs docs")
    assert Path("README.md").read_text().startswith("It is [12 %](")


@pytest.mark.parametrize(
    ("row", "change", "has_drifted"),
    [
        (1, {}, False),
        (1, {"percent": 2.03}, False),
        (1, {"percent": 2.06}, True),
        (1, {"percent": 1.94}, True),
        (1, {"percent": math.nan}, True),
        (1, {"rows": 11}, True),
        (1, {"basis": "fit"}, True),
        (1, {"peer": 5.0}, True),
        (0, {"percent": 0.041}, False),
        (0, {"percent": 0.042}, True),
        (0, {"covered": 94.2}, False),
        (0, {"covered": 93.8}, True),
        (2, {"percent": 3.0}, True),
        (2, {"table": "elsewhere"}, True),
    ],
)
def test_the_check_fails_on_drift_and_writes_nothing(run, subject, page, row, change, has_drifted):
    before = page.read_text()
    subject[row] = replace(subject[row], **change)
    outcome = run("validate --data . --docs docs --check")
    assert (outcome.code, "table oils" in outcome.err) == (int(has_drifted), has_drifted)
    assert page.read_text() == before


@pytest.mark.parametrize(
    ("addition", "words"),
    [
        ("<!-- figures: gone -->\n<!-- end -->", "No subject gave the table gone"),
        ('[2.1 %](page.md "oils; c; mean error")', "is 2.0 %, not 2.1 %"),
        ('[2.0 %](page.md "oils; mean error")', "does not single out"),
        ('[2.0 %](page.md "oils; c; largest error")', "does not single out"),
        ('[2.0 %](page.md "gone; c; mean error")', "does not single out"),
    ],
)
def test_no_figure_escapes_the_check(run, page, addition, words):
    page.write_text(page.read_text() + addition)
    outcome = run("validate --data . --docs docs --check")
    assert (outcome.code, words in outcome.err) == (1, True)


def test_the_check_needs_pages(run, subject):
    assert [run(f"validate --data . --check {docs}").code for docs in ("", "--docs nowhere")] == [2, 2]


def test_the_check_catches_a_real_model_that_has_changed(run, measured, monkeypatch):
    monkeypatch.setattr(runner, "subjects", lambda _: {"lubricants": lubricants})
    Path("page.md").write_text("<!-- figures: density-by-lubricant -->\n<!-- end -->\n")
    command = f"validate|--data|{measured.folder}|--docs|."
    assert [run(line).code for line in (command, f"{command}|--check")] == [0, 0]

    Path("home/manifests").mkdir(parents=True)  # an empty record hides the oil's fit
    Path("home/manifests/unfitted.toml").write_text(
        f"format_version = 1\n[tait.{find_compound('PEB8').key}]\n"
    )
    outcome = run(f"{command}|--check")
    assert (outcome.code, "the page has 'tait | PEB8" in outcome.err) == (1, True)
