"""The term of `vdw-nrtl` that orders water about a dilute solute."""

import numpy as np
import pytest

from propkg import ManifestError, Manifests, Package
from propkg.pairs import records

X, STATE = np.array([0.08, 0.85, 0.07]), (300.0, 2e5)


def package_with(hydrations, names=("ethanol", "water", "acetone")):
    pairs = {
        records.record_key(Package(pair).mixture): {"hydration": h, "uncertainty": 0.1, "source": "a test"}
        for pair, h in hydrations.items()
    }
    return Package(names, manifests=Manifests().overlaid({records.TABLE: pairs}), density="eos")


def test_its_derivatives_match_finite_differences():
    package = package_with({("ethanol", "water"): [0.5, 2.0, -4.0], ("acetone", "water"): [-0.4, 1.0, 3.0]})
    (T, P), step = STATE, 1e-5

    def at(T=T, amounts=X):
        return package.phase(T, P, amounts, "liquid")

    by_amount = [(at(amounts=X + d).ln_phi - at(amounts=X - d).ln_phi) / (2 * step) for d in step * np.eye(3)]
    assert at().dlnphi_dn == pytest.approx(np.transpose(by_amount), abs=1e-5)
    assert X @ at().dlnphi_dn == pytest.approx(0.0, abs=1e-8)  # Gibbs and Duhem
    warm, cold = at(T + 1e-3), at(T - 1e-3)
    assert at().dlnphi_dT == pytest.approx((warm.ln_phi - cold.ln_phi) / 2e-3, rel=1e-6)
    assert at().Cp == pytest.approx((warm.H - cold.H) / 2e-3, rel=1e-6)


def test_it_acts_on_a_solute_in_water_and_not_on_water_in_it():
    plain, hydrated = (package_with({("ethanol", "water"): [h, 0.0, 0.0]}) for h in (0.0, 0.1))
    ends = [[0.0, 1.0, 0.0], [1.0, 0.0, 0.0]]
    change = hydrated.ln_fugacity_coefficients(323.15, 2e5, ends) - plain.ln_fugacity_coefficients(
        323.15, 2e5, ends
    )
    assert change[0, 0] == pytest.approx(0.1, rel=0.3)  # a cubic's gE is that at infinite pressure
    assert change.ravel()[1:] == pytest.approx(0.0, abs=1e-12)


def test_heavy_water_in_the_package_does_not_take_its_place():
    alone, beside = Package(["water", "ethanol"]), Package(["deuterium oxide", "water", "ethanol"])
    assert any(alone.pairs[0].interaction.hydration)
    expected = alone.phase(*STATE, [0.9, 0.1]).excess_H
    assert beside.phase(*STATE, [0.0, 0.9, 0.1]).excess_H == pytest.approx(expected)


def test_a_pair_without_water_cannot_have_it():
    with pytest.raises(ManifestError, match="only a pair with water"):
        package_with({("ethanol", "acetone"): [0.1, 0.0, 0.0]}).flash(X, T=300.0, P=2e5)
