from propkg.calibration.training.surface_tension.cross_validation import retrained, samples_of
from propkg.calibration.training.surface_tension.systems import measured_systems, system_folds, trainable
from propkg.calibration.validation.surface_tension.errors import score_of, with_pure_values
from propkg.catalog.manifests import Manifests
from propkg.properties.surface_tension.pairs import TABLE


def test_a_left_out_pair_is_in_no_training_system(measured):
    systems = measured_systems(measured, Manifests())
    tested = []
    for trained, left in system_folds(systems, 4, seed=1):
        seen = {pair for k in trained for pair in systems[k].pairs}
        assert not seen & {systems[k].pairs[0] for k in left if len(systems[k].compounds) == 2}
        assert not set(trained) & set(left)
        tested += left
    assert sorted(tested) == list(range(len(systems)))


def test_retraining_hides_the_shipped_pairs_and_fits_the_given_ones(measured):
    binaries = [s for s in measured_systems(measured, Manifests()) if len(s.compounds) == 2][::12]
    few = with_pure_values(system[::3] for system in trainable(binaries))
    samples = [
        sample for found in samples_of([s[::3] for s in binaries], Manifests()).values() for sample in found
    ]
    manifests = retrained(samples, Manifests())
    assert set(manifests.table(TABLE)) == {sample.system.pairs[0] for sample in samples}
    assert score_of(few, "butler", manifests, with_pure=True)[1] < 1.0
