"""The comparisons of Parhizgar and others 2012 (Table 7) and Khazaei and others 2014 (Tables 6 and 7)."""

from collections.abc import Iterator, Sequence

import numpy as np

from propkg.calibration.training.surface_tension.paper_networks import KHAZAEI, PARHIZGAR, PaperNetwork
from propkg.calibration.training.surface_tension.systems import System, trainable
from propkg.calibration.validation.figure import Figure
from propkg.calibration.validation.surface_tension.default import Unseen
from propkg.calibration.validation.surface_tension.errors import score, score_of
from propkg.catalog.manifests import Manifests

OWN = "the paper's systems"
PRINTED = {"parhizgar": 1.84, "khazaei": 1.72}
# Khazaei's are the means of its Table 7, which has ternaries of alkanes with benzene or toluene.
COMPARATORS = {
    "parhizgar": {"sprow-prausnitz": 3.34},
    "khazaei": {"flory": 4.81, "brock-bird": 6.23, "group-contribution": 5.88},
}
_FOLDS = 3


def figures(systems: Sequence[System], unseen: Sequence[Unseen]) -> Iterator[Figure]:
    for network in (PARHIZGAR, KHAZAEI):
        table, name = f"surface-tension-{network.name}", network.name
        own, others = network.split(systems)
        yield from _retrained(table, network, own, trainable(others))
        yield Figure(table, name, OWN, "fit", *score_of(own, name))
        yield Figure(table, name, "all other systems", "partly fit", *score_of(others, name))
        chosen, case = own, OWN
        if network is KHAZAEI:
            chosen, case = [system for system in own if not system.aqueous], f"{OWN} without water"
        for model, printed in COMPARATORS[name].items():
            yield Figure(table, model, case, "prediction", *score_of(chosen, model), printed=printed)
        yield Figure(table, "butler", OWN, "fit", *score_of(own, "butler"))
        results = [result for result in unseen if result.system.keys in {system.keys for system in own}]
        found = score([result.system for result in results], (result.from_names for result in results))
        yield Figure(table, "butler", OWN, "unseen systems", *found)
    yield from _everywhere(systems, unseen)


def _retrained(
    table: str, network: PaperNetwork, own: list[System], others: list[System]
) -> Iterator[Figure]:
    """Left-out systems have no rows at all in training, measured or model-labelled."""
    labelled = network.labelled(own, Manifests(), margin=np.inf)
    yield Figure(
        table,
        network.name,
        "the paper's systems that the tables lack",
        "fit, against the default",
        *score_of(labelled, network.name),
    )
    generator = np.random.default_rng(2)
    point_folds = [generator.permutation(len(system.T)) % _FOLDS for system in own]
    system_folds = [np.full(len(system.T), k % _FOLDS) for k, system in enumerate(own)]
    for basis, folds in (("unseen points", point_folds), ("unseen systems", system_folds)):
        tested, calculated = [], []
        for fold in range(_FOLDS):
            seen = [system[of != fold] for system, of in zip(own, folds, strict=True) if (of != fold).any()]
            record = network.train(seen, labelled, others, starts=3, iterations=300)
            manifests = Manifests().overlaid({"networks": {network.name: record}})
            left = [system[of == fold] for system, of in zip(own, folds, strict=True) if (of == fold).any()]
            tested += left
            calculated += [system.calculated(manifests, network.name) for system in left]
        printed = PRINTED[network.name] if basis == "unseen points" else None
        yield Figure(table, network.name, OWN, basis, *score(tested, calculated), printed=printed)


def _everywhere(systems: Sequence[System], unseen: Sequence[Unseen]) -> Iterator[Figure]:
    """Every model that takes any number of compounds, on the systems that all of them cover."""
    models = [model for comparators in COMPARATORS.values() for model in comparators]
    values = {s.keys: {model: s.calculated(Manifests(), model) for model in models} for s in systems}
    for case, aqueous in (("without water", False), ("with water", True)):
        results = [r for r in unseen if r.system.aqueous == aqueous]
        results = [r for r in results if all(np.isfinite(v).any() for v in values[r.system.keys].values())]
        chosen = [result.system for result in results]
        found = score(chosen, (result.from_names for result in results))
        yield Figure("surface-tension-models", "butler", case, "unseen systems", *found)
        for model in models:
            found = score(chosen, (values[system.keys][model] for system in chosen))
            yield Figure("surface-tension-models", model, case, "prediction", *found)
