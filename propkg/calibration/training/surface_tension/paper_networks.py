"""Retrain the networks of Parhizgar and of Khazaei on their printed inputs and architectures.

The tables hold few of the papers' systems. The others are taught by the default model, so their rows are
model-labelled. A thin, lightly weighted sample of all other measured systems keeps a network sane on those.
"""

import warnings
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.special import logit
from scipy.stats import qmc

from propkg.arrays import Array
from propkg.calibration.training._network import train_network
from propkg.calibration.training.surface_tension.paper_systems import BINARIES, TERNARIES
from propkg.calibration.training.surface_tension.systems import System
from propkg.catalog.manifests import Manifests
from propkg.compounds.lookup import find_compound
from propkg.errors import PropkgWarning
from propkg.package import Package
from propkg.properties.surface_tension.parhizgar import CEILING
from propkg.properties.surface_tension.trained import system_key

INPUTS = ["T / Tc", "Pc, Pa", "Vc, m3/mol", "omega"]
SOURCE = "retrained on the NIST ThermoML archive (doi 10.18434/mds2-2422) and on values of the default model"
_MEASURED, _LABELLED, _OTHER = 0.007, 0.012, 0.2
"""The relative deviation that each kind of row tolerates."""


@dataclass(frozen=True)
class PaperNetwork:
    name: str
    hidden: tuple[int, ...]
    names: Sequence[tuple[str, ...]]
    labels: int
    """How many rows the default model labels for each system."""
    T_range: tuple[float, float]
    output: str

    @property
    def keys(self) -> list[str]:
        return [system_key(find_compound(name).key for name in names) for names in self.names]

    def split(self, systems: Sequence[System]) -> tuple[list[System], list[System]]:
        """The measured systems of the right size: the paper's own, and the others."""
        keys = set(self.keys)
        sized = [system for system in systems if len(system.compounds) == len(self.names[0])]
        return [s for s in sized if system_key(s.keys) in keys], [
            s for s in sized if system_key(s.keys) not in keys
        ]

    def labelled(self, measured: Sequence[System], manifests: Manifests, margin: float) -> list[System]:
        """The default model's values for the paper's systems, wherever no row is within `margin` kelvin."""
        known = {system_key(system.keys): system.T for system in measured}
        points, systems = qmc.Halton(len(self.names[0]), seed=1), []
        for names, key in zip(self.names, self.keys, strict=True):
            compounds = tuple(find_compound(name) for name in names)
            draws = points.random(self.labels * (3 if "water" in names else 1))
            x = np.diff(np.sort(draws[:, 1:]), prepend=0, append=1)
            T = self.T_range[0] + np.ptp(self.T_range) * draws[:, 0]
            T *= min(1, 0.87 * min(compound.Tc for compound in compounds) / self.T_range[1])
            wanted = np.all(abs(T[:, None] - known.get(key, np.empty(0))) > margin, axis=1)
            with warnings.catch_warnings(action="ignore", category=PropkgWarning):
                package = Package(compounds, manifests=manifests)
                sigma = np.asarray(package.surface_tension(T, x))
                if "water" in names:  # leave out the compositions that split into two liquids
                    wanted &= package.flash(x, T=T, P=1e7).liquid.fraction > 0.999
            if wanted.any():
                systems.append(
                    System(compounds, T, x, sigma, np.full(x.shape, np.nan), np.full(len(T), ""))[wanted]
                )
        return systems

    def inputs(self, system: System) -> Array:
        Tc, Pc, Vc, omega = (
            np.array([getattr(c, name) for c in system.compounds]) for name in ("Tc", "Pc", "Vc", "omega")
        )
        x = system.x
        if self.name == "parhizgar":
            cross = ((np.cbrt(Vc)[:, None] + np.cbrt(Vc)) / 2) ** 3
            return np.column_stack(
                [system.T / (x @ Tc**0.5) ** 2, x @ Pc, (x @ cross * x).sum(axis=1), x @ omega]
            )
        return np.column_stack([system.T / (x @ Tc), x @ Pc, x @ Vc, x @ omega])

    def train(
        self,
        own: Sequence[System],
        labelled: Sequence[System],
        others: Sequence[System],
        *,
        starts: int,
        iterations: int,
    ) -> dict[str, Any]:
        """The network's record."""
        thinned = [system[np.unique(np.linspace(0, len(system.T) - 1, 4).astype(int))] for system in others]
        parts = [(s, _MEASURED * max(1, len(s.T) / 60) ** 0.5) for s in own]
        parts += [(s, _LABELLED) for s in labelled] + [(s, _OTHER) for s in thinned]
        sigma = np.concatenate([system.sigma for system, _ in parts])
        tolerances = np.concatenate([np.full(len(system.T), tolerance) for system, tolerance in parts])
        if self.name == "parhizgar":
            share = np.minimum(sigma / CEILING, 0.9)
            targets, tolerances = logit(share) / 2, tolerances / (2 - 2 * share)
        else:
            targets = np.log(sigma)
        inputs = np.vstack([self.inputs(system) for system, _ in parts])
        layout = train_network(
            inputs,
            targets,
            self.hidden,
            seed=1,
            tolerances=tolerances,
            robust=True,
            decay=0.1,
            starts=starts,
            iterations=iterations,
        )
        return layout.fields(
            source=SOURCE, inputs=INPUTS, outputs=[self.output], notes={"systems": sorted(self.keys)}
        )


PARHIZGAR = PaperNetwork(
    "parhizgar", (6, 6, 6), BINARIES, 8, (283.0, 333.0), "atanh(2 sigma / (0.1 N/m) - 1)"
)
KHAZAEI = PaperNetwork("khazaei", (6, 5), TERNARIES, 40, (290.0, 313.0), "ln(sigma / (N/m))")
