"""The docs' examples print what they show, their prose quotes their tables, and their links work."""

import re

import pytest

from propkg.calibration.validation.pages import QUOTATION, Pages
from tests.examples import EXAMPLE, PAGES, ROOT, agree, refreshed

TEXTS = {str(page.relative_to(ROOT)): page.read_text("utf-8") for page in PAGES}
FENCED = re.compile(r"^```.*?^```", re.DOTALL | re.MULTILINE)


@pytest.fixture
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PROPKG_HOME", str(tmp_path / "home"))


@pytest.mark.parametrize("name", [name for name, text in TEXTS.items() if EXAMPLE.search(text)])
def test_examples_print_what_they_show(name, empty_folder):
    assert refreshed(TEXTS[name]) == TEXTS[name], "run: python build.py examples"


def test_a_wrong_or_missing_output_is_replaced(empty_folder):
    example = "```python\nprint('P', 1.25)\nprint('more')\n```\n"
    right = f"{example}\n```text\nP 1.25\nmore\n```\n"
    assert refreshed(example) == refreshed(right.replace("P 1.25", "P 1.27")) == right
    assert refreshed(f"{example}\n```text 1\n```\n").endswith("```text 1\nP 1.25\n...\n```\n")
    assert agree("x  1.26e-05", "x 1.25e-05")
    assert not any(agree(shown, "2 of 1.25e-05") for shown in ("2 of 1.25e-04", "3 of 1.25e-05", "2 of"))


def test_the_prose_quotes_the_tables():
    assert list(Pages(ROOT / "docs").misquoted()) == []


def test_no_expected_error_is_typed_by_hand():
    """Or it would go stale. 95 % is the uncertainties' confidence."""
    section = re.compile(r"^## Expected error\n.*?(?=^## |\Z)", re.DOTALL | re.MULTILINE)
    sections = [found for text in TEXTS.values() for found in section.findall(text)]
    assert len(sections) >= 8
    assert all(QUOTATION.search(text) for text in sections)
    assert {n for text in sections for n in re.findall(r"[\d.]+ %", QUOTATION.sub("", text))} <= {"95 %"}


def headings(page):
    titles = re.findall(r"^#+ (.*)", FENCED.sub("", page.read_text("utf-8")), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in titles}


@pytest.mark.parametrize("name", TEXTS)
def test_links_lead_to_files_and_headings_and_no_table_is_empty(name):
    text = FENCED.sub("", TEXTS[name])
    for path, heading in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)", text):
        target = (ROOT / name).parent / path if path else ROOT / name
        assert target.exists(), path
        assert not heading or heading in headings(target), f"{path}#{heading}"
    assert not re.search(r"<!-- (figures|benchmark): .* -->\s*<!-- end -->", text)
