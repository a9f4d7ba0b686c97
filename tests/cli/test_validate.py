import math
from pathlib import Path
from types import SimpleNamespace

import pytest

from propkg.calibration.validation import runner
from propkg.calibration.validation.figure import Figure
from propkg.extras import require

FIGURES = [
    Figure("oils", "a|b", "met", "fit", 1200, 0.04, printed=0.17, target=0.05),
    Figure("oils", "c", "short of the paper", "unseen systems", 10, 2.0, printed=1.84, target=2.0),
    Figure("oils", "d", "failed", "prediction", 10, math.nan, target=3.0),
]


@pytest.fixture
def subject(monkeypatch):
    monkeypatch.setattr(runner, "subjects", lambda _: {"oils": SimpleNamespace(figures=lambda *_: FIGURES)})


def test_subjects_are_the_modules_with_figures():
    found = runner.subjects()
    assert {"density", "own_fits"} <= found.keys()
    assert not {"runner", "report", "measured"} & found.keys()
    assert list(runner.subjects(["Own-Fits"])) == ["own_fits"]


def test_misses_are_marked(run, subject):
    assert [figure["missed"] for figure in run("validate --data . --json").json] == [
        [],
        ["printed"],
        ["target"],
    ]
    text = run("validate --data .").out
    assert (text.count("(missed)"), "no result" in text) == (2, True)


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
    assert r"| a\|b | met | fit | 1,200 | 0.040 | 0.17 | 0.05 |" in page
    assert (page.startswith("Before\n"), page.endswith(other), "stale" in page) == (True, True, False)
    run("validate --data . --docs .")
    assert Path("page.md").read_text() == page
