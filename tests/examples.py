"""Run the docs' examples. `python build.py examples` rewrites the outputs that they show.

A page's blocks run in order, in one empty folder: each `python` block, and each `sh` block of `propkg`
commands. A `csv NAME` block is saved as that file. A `text` block straight after an example is its output;
`text 20` is the first 20 lines of it. What Python prints is always shown, and a command's output may be.
"""

import io
import math
import os
import re
import shlex
import tempfile
import warnings
from contextlib import chdir, redirect_stderr, redirect_stdout
from pathlib import Path

from propkg import PropkgWarning
from propkg.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").rglob("*.md"))]
EXAMPLE = re.compile(
    r"^(?P<example>```(?P<language>python|sh(?=\npropkg )|csv (?P<file>\S+))\n(?P<code>.*?)^```\n)"
    r"(?:\n```text(?P<lines> \d+)?\n(?P<shown>.*?)^```\n)?",
    re.DOTALL | re.MULTILINE,
)
NUMBER = re.compile(r"(-?\d+\.\d+(?:e[+-]\d+)?)")


def refreshed(page):
    """The page's text with its examples' real outputs. They run in the present folder."""
    names = {}

    def refresh(match):
        if match["file"]:
            Path(match["file"]).write_text(match["code"], encoding="utf-8")
            return match[0]
        lines = _output(match["language"], match["code"], names).splitlines(keepends=True)
        if match["lines"] and len(lines) > int(match["lines"]):
            lines[int(match["lines"]) :] = ["...\n"]
        output, shown = "".join(lines), match["shown"]
        if (shown is None and match["language"] == "sh") or agree(shown or "", output):
            return match[0]
        return f"{match['example']}\n```text{match['lines'] or ''}\n{output}```\n"

    return EXAMPLE.sub(refresh, page)


def _output(language, code, names):
    with redirect_stdout(io.StringIO()) as output, redirect_stderr(output), warnings.catch_warnings():
        warnings.simplefilter("ignore")
        warnings.simplefilter("default", PropkgWarning)
        warnings.showwarning = lambda message, category, *_: print(f"{category.__name__}: {message}")
        if language == "python":
            exec(code, names)
        else:
            for line in code.splitlines():
                assert main(shlex.split(line, comments=True)[1:]) == 0, f"{line}\n{output.getvalue()}"
    return output.getvalue()


def agree(shown, output):
    """Alike but for what another machine may change: a decimal's last digit, or one part in 10,000."""
    ours, theirs = (NUMBER.split(re.sub(r"[ ─]+", " ", text)) for text in (shown, output))
    return ours[::2] == theirs[::2] and all(map(_is_close, ours[1::2], theirs[1::2]))


def _is_close(shown, printed):
    digits, _, exponent = printed.partition(".")[2].partition("e")
    last_digit = 10.0 ** (int(exponent or 0) - len(digits))
    return math.isclose(float(shown), float(printed), rel_tol=1e-4, abs_tol=1.001 * last_digit)


if __name__ == "__main__":
    for path in PAGES:
        before = path.read_text(encoding="utf-8")
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            os.environ["PROPKG_HOME"] = os.path.join(folder, "home")
            after = refreshed(before)
        if after != before:
            path.write_text(after, encoding="utf-8", newline="\n")
            print(f"Rewrote {path.relative_to(ROOT)}")
