"""Print a benchmark's table, and put it into the docs and the README beside them."""

import re
from pathlib import Path


def publish(name: str, table: str, docs: Path | None) -> None:
    print(table, end="\n\n", flush=True)
    block = re.compile(rf"(<!-- benchmark: {name} -->\n).*?(<!-- end -->)", re.DOTALL)
    for page in [*docs.rglob("*.md"), *docs.resolve().parent.glob("README.md")] if docs else ():
        text = page.read_text(encoding="utf-8")
        if block.search(text):
            page.write_text(block.sub(lambda found: f"{found[1]}{table}\n{found[2]}", text), encoding="utf-8")
