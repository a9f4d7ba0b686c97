"""Run a page of the docs on the installed propkg, in the present folder: page_host.py CHECKOUT PAGE."""

import runpy
import sys
from pathlib import Path

import propkg

checkout = Path(sys.argv[1])
if Path(propkg.__file__).is_relative_to(checkout / "propkg"):
    sys.exit("This is the checkout's propkg.")
page = (checkout / sys.argv[2]).read_text(encoding="utf-8")
printed = runpy.run_path(str(checkout / "tests" / "examples.py"))["refreshed"](page)
sys.exit(0 if printed == page else f"The examples now print:\n{printed}")
