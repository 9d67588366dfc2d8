import pytest

from asrkit.acoustic.settings import AcousticSettings
from asrkit.base.errors import UserError
from asrkit.pipeline.config.loading import find_recipe, load_recipe


def recipe(*overrides):
    return load_recipe(find_recipe("bnsi"), overrides)


def test_the_cpu_preset_replaces_the_whole_section_with_the_released_settings():
    network = {"kind": "tdnnf", "width": 256, "bottleneck": 48, "layers": 6, "dropout": 0.05}
    released = AcousticSettings(network=network, training={"epochs": 10})
    assert recipe("acoustic=gpu", "acoustic.masking.warp=0.1", "acoustic=cpu").acoustic == released
    assert "sorted_batches" not in released.without_neutral()["training"]


def test_keys_beside_or_after_a_preset_change_only_themselves():
    beside = recipe("acoustic={preset: gpu, network: tdnn, training: {epochs: 3}}").acoustic
    assert beside == recipe("acoustic=gpu", "acoustic.network=tdnn", "acoustic.training.epochs=3").acoustic
    assert (beside.training.epochs, beside.training.batch_seconds) == (3, 300)
    assert (beside.network.width, beside.network.dropout) == (160, 0)


def test_a_variant_inherits_from_the_preset():
    variant = recipe("acoustic=gpu", "acoustic_variants.other.network.layers=2").acoustic_variants["other"]
    assert (variant.network.layers, variant.network.width, variant.training.epochs) == (2, 1024, 10)


def test_an_unknown_preset_is_named():
    with pytest.raises(UserError, match=r"no preset is called 'gpus'.*gpu"):
        recipe("acoustic=gpus")


def test_including_real_speech_keeps_the_keys_that_its_preset_does_not_set(write):
    write("own.yaml", "acoustic: {units: {fillers: 2}, network: {heads: 2}, training: {epochs: 9, batch_seconds: 7}}")
    included = load_recipe(write("both.yaml", "include: [own.yaml, real-speech]\nsystems: {baseline: {}}")).acoustic
    kept = ("acoustic.units.fillers=2", "acoustic.training.batch_seconds=7")
    assert included == recipe("acoustic=real-speech", *kept).acoustic
