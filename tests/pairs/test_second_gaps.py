"""The reference cubic gives no fitted pair a second pair of liquids that the plain cubic does not have."""

import numpy as np
import pytest

from propkg import Manifests, Package
from propkg.calibration.validation.pairs.hull import gaps_of

KEYS = [key.split()[0].split("+") for key in Manifests().table("pairs") if "reference-cubic" in key]
pytestmark = pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")


def count_gaps(package, T, P):
    return len(gaps_of(package, T, P, 145))


@pytest.mark.parametrize("part", range(4))
def test_no_shipped_pair_gains_a_second_gap(part):
    assert len(KEYS) > 500
    found = []
    for keys in KEYS[part::4]:
        names = [
            compound.key for compound in sorted(Package(keys).compounds, key=lambda compound: compound.Tc)
        ]
        new = Package(names)
        light, heavy = new.compounds
        for T in np.clip(light.Tc * np.array([0.8, 0.9, 0.97, 1.03, 1.12]), 0.35 * heavy.Tc, None):
            for P in max(light.Pc, heavy.Pc) * np.array([1.3, 2.0, 4.0]):
                if (count := count_gaps(new, T, P)) > 1 and count > count_gaps(
                    Package(names, eos="PR-Twu"), T, P
                ):
                    found.append((light.name, heavy.name, round(T), round(P / 1e5)))
    assert not found
