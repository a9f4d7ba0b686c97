import numpy as np
import pytest
from scipy.special import erf

import propkg
from propkg.catalog.manifests import Manifests
from propkg.errors import ManifestError
from propkg.properties.surface_tension.analogy import TABLE, Covariance


def test_the_trend_is_the_covariance_of_a_wide_random_network():
    generator, steepness = np.random.default_rng(1), 0.8
    inputs = generator.normal(size=(5, 3))
    weights = generator.normal(0, (steepness / 2) ** 0.5, (4, 100_000))
    neurons = erf(np.column_stack([inputs / 3**0.5, np.full(5, 0.5)]) @ weights)
    found = Covariance(0.0, 1.0, 2 / np.pi, steepness).between(inputs, inputs) - 0.25
    assert found == pytest.approx(neurons @ neurons.T / 100_000, abs=0.005)


def test_the_family_term_fades_with_distance_as_materns_does():
    others = np.array([[1.0, 1.0], [3.0, -1.0], [1e3, 1e3]])
    found = Covariance(1.0, 2.0, 0.0, 1.0).between(others[:1], others)[0] - 0.25
    assert found == pytest.approx([1, 2 / np.e, 0])


@pytest.mark.parametrize(
    "change",
    [{"examples": [1.0]}, {"examples": "many"}, {"weights": [0.0] * 4}, {"likeness": [1.0, 0.0, 1.0, 1.0]}],
)
def test_a_mistaken_analogy_names_its_file_and_key(change):
    fields = {**Manifests().require(TABLE, "organic"), **change}
    manifests = Manifests().overlaid({TABLE: {"organic": fields}}, "mine.toml")
    with pytest.raises(ManifestError, match=f"mine.toml.*{next(iter(change))}"):
        propkg.Package(["2-pentanone", "hexane"], manifests=manifests).surface_tension(300.0, [0.5, 0.5])
