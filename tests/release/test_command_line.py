"""A script written against the command line of release 0.1.0 (commit 07b43a0) still runs.

`command_line.toml` was read off that release. Later ones may add to it, and take nothing away. The keys of
`validate --json` are held in `tests/cli/test_validate.py`, since a real subject takes too long.
"""

import csv
import json
import shlex
import tomllib
from pathlib import Path

import pytest

import propkg
from propkg.cli import main

RELEASED = tomllib.loads(Path(__file__).with_name("command_line.toml").read_text("utf-8"))


def keys_in(document, path=""):
    """The names in each object, by its path. The items of a list share the list's path."""
    found = {}
    if isinstance(document, dict):
        found[path or "."] = set(document)
        parts = [(f"{path}.{key}", value) for key, value in document.items()]
    else:
        parts = [(path, item) for item in document] if isinstance(document, list) else []
    for place, part in parts:
        for inner, keys in keys_in(part, place).items():
            found.setdefault(inner, set()).update(keys)
    return found


@pytest.fixture
def printed(capsys, tmp_path, monkeypatch):
    """What a command prints, in a folder with the input files."""
    monkeypatch.chdir(tmp_path)
    for name, text in RELEASED["files"].items():
        Path(name).write_text(text)

    def printed(line, code=0):
        assert main(shlex.split(line)) == code, capsys.readouterr().err
        output = capsys.readouterr()
        return output.err if code else output.out

    return printed


@pytest.mark.parametrize("command", RELEASED["commands"])
def test_a_command_takes_its_flags(printed, command):
    # The whole line is parsed before --help acts: an unknown flag, or one that lacks its value or takes
    # none, is still an error.
    released = RELEASED["commands"][command]
    valued = [flag + ("=1" if flag.startswith("--") else "1") for flag in released["valued"].split()]
    start = f"{command.removeprefix('propkg')} --help"
    assert "Usage" in printed(" ".join([start, *valued]))
    for switch in released["switches"].split():
        printed(f"{start} {switch}")


@pytest.mark.parametrize("line", RELEASED["json"])
def test_json_keeps_its_keys(printed, line):
    found = keys_in(json.loads(printed(line)))
    lost = {path: set(keys.split()) - found.get(path, set()) for path, keys in RELEASED["json"][line].items()}
    assert {path: keys for path, keys in lost.items() if keys} == {}


@pytest.mark.parametrize("line", RELEASED["csv"])
def test_a_table_keeps_its_columns(printed, line):
    assert set(RELEASED["csv"][line].split()) <= set(next(csv.reader(printed(line).splitlines())))


@pytest.mark.parametrize(("chart", "function"), RELEASED["charts"].items())
def test_a_chart_keeps_its_name(printed, monkeypatch, chart, function):
    drawn = []
    monkeypatch.setattr(propkg.plot, function, lambda package, **_: drawn.append(package.compounds))
    state = {"envelope": "", "ph": "", "daniel": "", "txy": "-P 1atm"}.get(function, "-T 300K")
    printed(f"plot {chart} propane=1 decane=1 {state}")
    assert [[compound.name for compound in compounds] for compounds in drawn] == [["propane", "decane"]]


@pytest.mark.parametrize(("line", "choices"), RELEASED["choices"].items())
def test_a_wrong_name_lists_the_released_ones(printed, line, choices):
    message = printed(line, code=2).replace("_", "-")
    assert [choice for choice in choices.split() if choice not in message] == []
