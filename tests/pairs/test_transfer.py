"""A user's fit on one native equation keeps its bubble pressures on the other."""

from dataclasses import replace

import numpy as np
import pytest
from CoolProp.CoolProp import PropsSI

from propkg import Manifests, Package, PropkgWarning
from propkg.pairs.records import TABLE, record_of

pytestmark = pytest.mark.filterwarnings("ignore::propkg.ExtrapolationWarning")


FITS = pytest.mark.parametrize(
    ("names", "T_range", "richest"),
    [
        (["CO2", "PEC5"], (283.0, 353.0), 0.75),
        (["CO2", "ethanol"], (293.0, 333.0), 0.5),
        (["CO2", "decane"], (310.0, 380.0), 0.6),
        (["R134a", "PEC7"], (273.0, 373.0), 0.8),
        (["R32", "R125"], (240.0, 320.0), 0.9),
        (["methane", "hexane"], (280.0, 380.0), 0.35),
        (["ethanol", "water"], (300.0, 370.0), 0.9),
        (["hexane", "toluene"], (300.0, 380.0), 0.9),
    ],
    ids=lambda value: " + ".join(value) if isinstance(value, list) else "",
)


def own_fit(names, stored_on, T_range):
    shipped = Package(names, eos=stored_on)
    k0, k1, k2 = shipped.pairs[0].interaction.k
    interaction = replace(shipped.pairs[0].interaction, k=(k0 - 0.01, k1, k2))
    fit = replace(
        shipped.pairs[0], interaction=interaction, origin="fitted", T_range=(T_range[0] - 40, T_range[1] + 40)
    )
    return Manifests().overlaid({TABLE: record_of(shipped.mixture, fit)})


def changes(stored_on, used_on, names, T_range, richest):
    own = own_fit(names, stored_on, T_range)
    x1, T = np.linspace(0.1, richest, 6), np.linspace(*T_range, 4)[:, None]
    wanted, found = (
        Package(names, eos=eos, manifests=own).bubble_point(np.column_stack([x1, 1 - x1]), T=T).P
        for eos in (stored_on, used_on)
    )
    return np.abs(found / wanted - 1)


@FITS
@pytest.mark.filterwarnings("ignore:Your fit of")
def test_a_stored_fit_gives_its_bubble_pressures_within_one_per_cent(names, T_range, richest):
    assert changes("PR-Twu", None, names, T_range, richest).max() < 0.01


@FITS
@pytest.mark.parametrize(("stored_on", "used_on"), [("PR-Twu", "reference-cubic"), (None, "PR-Twu")])
def test_on_another_named_equation_it_does_on_average(stored_on, used_on, names, T_range, richest):
    errors = changes(stored_on, used_on, names, T_range, richest)
    assert errors.mean() < 0.01 and errors.max() < 0.02


@pytest.mark.filterwarnings("error:Your fit of")
def test_a_package_leaves_the_default_only_for_a_fit_that_needs_it_and_says_so():
    alike = own_fit(["hexane", "toluene"], "PR-Twu", (300.0, 380.0))
    assert Package(["hexane", "toluene"], manifests=alike).options.equation == "reference-cubic"
    own = own_fit(["CO2", "PEC5"], "PR-Twu", (283.0, 353.0))
    with pytest.warns(PropkgWarning, match=r"Your fit of CO2 \+ PEC5 .* stays on PR-Twu"):
        package = Package(["CO2", "PEC5", "decane"], manifests=own)
    assert package.options.eos == Package.from_json(package.to_json()).options.eos == "PR-Twu"
    assert package.subset(["PEC5", "CO2"]).options.eos == "PR-Twu"
    assert Package(["CO2", "decane"], manifests=own).options.eos is None
    refitted = own.overlaid(own_fit(["CO2", "PEC5"], None, (283.0, 353.0)).overlay)
    assert Package(["CO2", "PEC5"], manifests=refitted).options.eos is None


def test_a_matched_pair_keeps_a_sound_density():
    names, x = ["R142b", "R152a"], [0.5, 0.5]
    plain = Package(names, eos="PR-Twu")
    own = Manifests().overlaid({TABLE: record_of(plain.mixture, replace(plain.pairs[0], origin="fitted"))})
    pure = ("R142b", "R152A")  # so alike that their volumes add
    volume = sum(1 / PropsSI("Dmolar", "T", 290.0, "P", 2e6, name) for name in pure)
    expected = sum(PropsSI("M", name) for name in pure) / volume
    for density in ("tait", "eos"):
        package = Package(names, eos="reference-cubic", manifests=own, density=density)
        assert package.liquid_density(290.0, 2e6, x) == pytest.approx(expected, rel=0.01)
