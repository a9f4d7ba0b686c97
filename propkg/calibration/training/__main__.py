"""Run training steps: `python -m propkg.calibration.training STEP... [--out FOLDER]`."""

import argparse
import pkgutil
import warnings
from importlib import import_module
from pathlib import Path

from propkg.calibration import training
from propkg.calibration.measured import MeasuredTables
from propkg.catalog.manifests import forget_shipped
from propkg.catalog.shipped import FOLDER
from propkg.errors import ExtrapolationWarning, PropkgError


def main() -> None:
    steps = [module.name for module in pkgutil.iter_modules(training.__path__) if module.name[0] != "_"]
    parser = argparse.ArgumentParser(prog="python build.py train", description=training.__doc__)
    parser.add_argument("steps", nargs="+", choices=steps)
    parser.add_argument("--out", type=Path, default=FOLDER, help="where to write; the shipped manifests")
    arguments = parser.parse_args()
    warnings.simplefilter(
        "ignore", ExtrapolationWarning
    )  # the models are fitted a little beyond their ranges
    try:
        for step in arguments.steps:
            import_module(f"propkg.calibration.training.{step}").rebuild(MeasuredTables(), arguments.out)
            forget_shipped()
    except PropkgError as error:
        parser.exit(2, f"{error}\n")


main()
