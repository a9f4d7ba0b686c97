"""Surface tension of mixtures: the default model, and the comparisons of Parhizgar and of Khazaei."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from propkg.calibration.measured import MeasuredTables
from propkg.calibration.training.surface_tension.systems import measured_systems
from propkg.calibration.validation.figure import Figure
from propkg.calibration.validation.surface_tension import default, gases, papers
from propkg.catalog.manifests import Manifests


def figures(tables: MeasuredTables, peers: bool) -> Iterator[Figure]:
    systems = measured_systems(tables, Manifests())
    yield from default.fits(systems)
    yield from default.predictions(tables, peers)
    yield from gases.figures(systems)
    yield from papers.figures(systems, default.unseen(tables))


def plots(tables: MeasuredTables, folder: Path) -> None:
    from propkg.plots.comparison import parity
    from propkg.plots.style import canvas

    results = [result for result in default.unseen(tables) if not result.system.reacts]
    with canvas(folder / "surface-tension.png", 1, 2) as (_, (left, right)):
        for label, aqueous in (("without water", False), ("with water", True)):
            chosen = [result for result in results if result.system.aqueous == aqueous]
            measured = 1e3 * np.concatenate([result.system.sigma for result in chosen])
            published = [result.system.calculated(Manifests(), "sprow-prausnitz") for result in chosen]
            for axes, values in ((left, [result.from_names for result in chosen]), (right, published)):
                parity(axes, measured, 1e3 * np.concatenate(values), "tension, mN/m", label)
        left.set(title="default, on unseen systems", xlim=(0, 80), ylim=(0, 80))
        right.set(title="Sprow-Prausnitz with UNIFAC", xlim=(0, 80), ylim=(0, 80))
