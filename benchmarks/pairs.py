"""Scan pairs for what no true pair has: `python -m benchmarks.pairs [COUNT] [SEED]`.

It takes that many of the shipped pairs, of the pairs that are known to mix, and of random predicted ones.
"""

import random
import sys
import warnings
from collections.abc import Iterator

import numpy as np

from propkg import ExtrapolationWarning, Manifests, Package
from propkg.calibration.validation.pairs.hull import compositions, gaps_of
from propkg.compounds.lookup import list_compounds
from propkg.pairs.predictions.kinds import is_hydrocarbon, is_water
from propkg.pairs.reactions import reactions_among

LARGEST_K = 0.8
LARGEST_HEAT = 7e3
"""J/mol."""
_HOT = 401.0  # K; above, so much water dissolves in an oil that its heat is truly larger
_X = compositions(91)
_X1 = _X[:, 0]


def flaws_of(package: Package, is_miscible: bool = False) -> Iterator[str]:
    light, heavy = sorted(package.compounds, key=lambda compound: compound.Tc)
    if any(reactions_among(package.compounds)):
        return
    # Far above its Tc, a gas has next to no attraction for k to weaken.
    if (k := package.pairs[0].interaction.k[0]) > LARGEST_K and light.Tc > 50:
        yield f"k = {k:.2f}"
    middle = min(max(0.5 * heavy.Tc, 320.0), 0.75 * heavy.Tc, 400.0)
    for T in (0.85 * middle, middle, 1.2 * middle):
        is_liquid = 0.9 * light.Tc > T
        # Two volatile liquids that hardly mix boil far above either's vapour pressure.
        P = (
            1e5 + 1.3 * light.vapor_pressure(T)
            if is_liquid and 0.65 * heavy.Tc > T
            else max(1.2e7, 2 * light.Pc)
        )
        if len(gaps := gaps_of(package, T, P)) > 1:
            yield f"two gaps at {T:.0f} K"
        if is_liquid and T < _HOT:
            is_mixed = ~((gaps[:, :1] < _X1) & (gaps[:, 1:] > _X1)).any(axis=0)
            heats = np.asarray(package.phase(T, P, _X[is_mixed], "liquid").excess_H)
            if not (heat := heats[np.abs(heats).argmax()]) ** 2 < LARGEST_HEAT**2:
                yield f"a heat of mixing of {heat / 1e3:.1f} kJ/mol at {T:.0f} K"
    is_oily = any(map(is_water, package.compounds)) and any(map(is_hydrocarbon, package.compounds))
    if is_oily and light.Tc > 400 and not len(gaps_of(package, 320.0, 2e6)):
        yield "a hydrocarbon that mixes with water"
    if is_miscible and 0.9 * light.Tc > 320 and len(gaps_of(package, 320.0, 2e6)):
        yield "a gap at 320 K, though it is known to mix"


def sample(count: int, seed: int) -> Iterator[tuple[tuple[str, ...], bool]]:
    """Keys, and whether the two are known to mix."""
    choose, manifests = random.Random(seed), Manifests()
    keys = [entry.key for entry in list_compounds("")]
    by_skeleton = {key[:14]: key for key in keys}
    shipped = [key.split()[0].split("+") for key in manifests.table("pairs") if "reference-cubic" in key]
    miscible = [
        [by_skeleton[each] for each in key.split("+")]
        for key in manifests.require("pair_groups", "miscible")["pairs"]
        if len(set(key.split("+")) & by_skeleton.keys()) == 2
    ]
    for pairs in (shipped, miscible):
        yield from ((tuple(each), pairs is miscible) for each in choose.sample(pairs, min(count, len(pairs))))
    # One of the two is as common as it is among the measured pairs.
    for _ in range(count):
        if len(pair := {choose.choice(choose.choice(shipped)), choose.choice(keys)}) == 2:
            yield tuple(sorted(pair)), False


def scan(count: int, seed: int) -> list[str]:
    found = []
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ExtrapolationWarning)
        for keys, is_miscible in sample(count, seed):
            package = Package(keys, threads=1)
            title = f"{' + '.join(package.pairs[0].names)} ({package.pairs[0].origin})"
            found += [f"{title}: {flaw}" for flaw in flaws_of(package, is_miscible)]
    return found


if __name__ == "__main__":
    count, seed = [*map(int, sys.argv[1:]), *(4000, 0)[len(sys.argv) - 1 :]]
    found = scan(count, seed)
    print(*found, f"{len(found)} flaws", sep="\n")
    sys.exit(bool(found))
