"""Encoder features from tiny random models, against the hidden states that Transformers itself gives."""

import json
import shutil

import numpy as np
import pytest

pytest.importorskip("lhotse")

import torch

from asrkit.acoustic.features.extraction import extract_features
from asrkit.acoustic.features.kinds import kind_of
from asrkit.acoustic.features.kinds.encoder import EncoderModel
from asrkit.acoustic.features.masking import Masker
from asrkit.acoustic.features.store import FeatureStore
from asrkit.acoustic.model import AcousticModel
from asrkit.acoustic.pretrained.encoders import WhisperEncoder, load_encoder
from asrkit.acoustic.set_scores import compute_scores
from asrkit.acoustic.settings import FeatureSettings, MaskingSettings
from asrkit.acoustic.training.trainer import train
from asrkit.base.errors import UserError
from asrkit.pipeline.config.loading import find_recipe, load_recipe
from tests.pretrained_models import WHISPER_TINY, require_model, save_tiny_whisper
from tests.recognition.ctc_examples import save_tiny_model

RATE = 16000


def noise(seconds, seed=0):
    return np.random.default_rng(seed).uniform(-0.5, 0.5, round(seconds * RATE)).astype(np.float32)


def encoder_settings(folder, **changes):
    return FeatureSettings(kind="encoder", model=str(folder), **{"speeds": [1], **changes})


def features_of(folder, *passages, **changes):
    return kind_of(encoder_settings(folder, **changes)).extractor("cpu").extract_passages(passages)


def own_states(network, extractor, wave, layer):
    """Every 30 ms: each state stands for two hundredths of a second, and a frame is the mean of three."""
    with torch.no_grad():
        inputs = extractor(wave, sampling_rate=RATE, return_tensors="pt")
        states = network(**inputs, output_hidden_states=True).hidden_states[layer][0]
    hundredths = np.repeat(torch.nn.functional.layer_norm(states, states.shape[1:]).numpy(), 2, axis=0)
    return hundredths[: len(hundredths) // 3 * 3].reshape(-1, 3, states.shape[1]).mean(1)


@pytest.fixture(scope="module")
def whisper(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whisper")
    save_tiny_whisper(folder)
    return folder


@pytest.mark.parametrize(("layer", "meant"), [(1, 1), (None, 2)])
def test_whisper_gives_the_states_of_its_layer(tmp_path, layer, meant):
    wave = noise(30)
    expected = own_states(*save_tiny_whisper(tmp_path), wave, meant)
    np.testing.assert_allclose(features_of(tmp_path, [wave], layer=layer)[0], expected, atol=2e-3, rtol=1e-3)


def test_the_published_whisper_gives_the_same_states_and_hash_on_every_stack():
    """The hash is stored in models, which must work wherever they are taken."""
    require_model(WHISPER_TINY)
    import transformers

    wave = noise(30)
    network = transformers.WhisperModel.from_pretrained(WHISPER_TINY).encoder
    expected = own_states(network, transformers.WhisperFeatureExtractor(), wave, 1)
    extractor = kind_of(encoder_settings(WHISPER_TINY, layer=1)).extractor("cpu")
    np.testing.assert_allclose(extractor.extract_passages([[wave]])[0], expected, atol=2e-3, rtol=1e-3)
    assert extractor.format.origin["sha256"].startswith("e01d738b")


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"do_stable_layer_norm": True, "feat_extract_norm": "layer", "adapter_attn_dim": 4},
        {"model_type": "hubert"},
        {"model_type": "wavlm"},
        {"model_type": "wav2vec2-bert"},
    ],
    ids=["wav2vec2", "mms", "hubert", "wavlm", "bert"],
)
@pytest.mark.parametrize("is_fine_tuned", [True, False])
def test_the_wav2vec2_family_gives_the_states_of_its_layer(tmp_path, settings, is_fine_tuned):
    model, extractor = save_tiny_model(tmp_path, num_hidden_layers=3, conv_stride=(20, 16), **settings)
    if not is_fine_tuned:
        model.base_model.save_pretrained(tmp_path)
    wave = noise(3)
    expected = own_states(model, extractor, wave, 2)
    (found,) = features_of(tmp_path, [wave], layer=2)
    assert len(found) == 100
    np.testing.assert_allclose(found[: len(expected)], expected, atol=2e-3, rtol=1e-3)


def test_utterances_of_a_passage_get_their_own_stretch_of_its_states(whisper):
    wave = noise(6)
    whole, first, second = features_of(whisper, [wave], np.split(wave, [round(2.4 * RATE)]))
    assert (len(first), len(second)) == (80, 120)
    np.testing.assert_allclose(np.vstack([first, second]), whole, atol=1e-5)


def test_windows_of_a_long_utterance_keep_their_times(whisper, monkeypatch):
    def sample_numbers(self, batch):
        return torch.from_numpy(np.stack(batch)[:, ::320, None])

    monkeypatch.setattr(WhisperEncoder, "_run", sample_numbers)
    seconds = np.arange(100 * RATE, dtype=np.float32) / RATE
    (found,) = load_encoder(EncoderModel(path=str(whisper)), 1, "cpu").hidden_states([seconds])
    np.testing.assert_allclose(found[:, 0], 0.02 * np.arange(5000), atol=1e-4)


def stored(folder):
    store = FeatureStore(folder)
    return [utterance.name for utterance in store.utterances], np.vstack([store[n] for n in range(len(store))])


def test_shards_and_the_stand_in_gpus_batches_change_no_feature(toy, whisper, tmp_path, monkeypatch):
    pytest.importorskip("k2")  # the stand-in wraps it
    from tests.stand_in_cuda import stand_in_cuda

    data = toy.write_set(tmp_path / "data", 12)
    settings = encoder_settings(whisper, window_seconds=3, speeds=[0.9, 1], distortion={"copies": 1})
    extract_features(settings, data, tmp_path / "whole", perturb=True)
    batches = []
    run = WhisperEncoder._run

    def recorded(self, batch):
        states = run(self, batch)
        batches.append((len(batch), len(batch[0]) / RATE, states.is_cuda))
        return states

    monkeypatch.setattr(WhisperEncoder, "_run", recorded)
    with stand_in_cuda():
        for shard in range(2):
            extract_features(settings, data, tmp_path / "parts", perturb=True, shard=shard, shards=2, device="cuda")
    sizes, seconds, on_gpu = zip(*batches, strict=True)
    assert max(sizes) > 1 and max(seconds) == 3 and all(on_gpu)
    names, whole = stored(tmp_path / "whole")
    assert len(names) == 48 and stored(tmp_path / "parts")[0] == names
    np.testing.assert_allclose(stored(tmp_path / "parts")[1], whole, atol=2e-2, rtol=2e-3)


def test_a_model_takes_only_its_own_encoder(toy, whisper, tmp_path):
    encoder = shutil.copytree(whisper, tmp_path / "encoder")
    data = toy.write_set(tmp_path / "data", 4)
    features = tmp_path / "features"
    extract_features(encoder_settings(encoder), data, features)
    shutil.rmtree(encoder)  # training does without it
    train(toy.settings(training={"epochs": 1}), features, features, tmp_path / "model")
    assert json.loads((tmp_path / "model/model.json").read_text())["format_version"] == 3

    save_tiny_whisper(encoder)
    (encoder / "notes.txt").write_text("the same weights, saved again")
    assert len(AcousticModel.load(tmp_path / "model").score(noise(0.9), RATE)) == 30

    save_tiny_whisper(encoder, seed=1)
    with pytest.raises(UserError, match="not the encoder that the acoustic model was trained with"):
        AcousticModel.load(tmp_path / "model").score(noise(1), RATE)
    extract_features(encoder_settings(encoder), data, features)
    with pytest.raises(UserError, match="differ from the model's in the encoder's weights"):
        compute_scores(tmp_path / "model", features, tmp_path / "scores")


def test_masks_blank_channels_and_the_same_time_as_in_a_spectrum(whisper):
    features = kind_of(encoder_settings(whisper)).expected_format()
    masker = Masker(MaskingSettings(time_share=0.1, time_width=9, band_share=0.5, stretch=0), features)
    frames = np.ones((300, 16), np.float32)
    blanks = np.array([masker(frames, 0, np.random.default_rng(seed)) for seed in range(100)]) == 0
    assert frames.all()
    assert blanks.all(2).mean() == pytest.approx(0.1, abs=0.015)
    assert blanks.all(1).mean() == pytest.approx(0.25, abs=0.05)


def test_audio_at_another_rate_keeps_its_length(whisper):
    assert len(features_of(whisper, [noise(3)], sample_rate=8000)[0]) == 200


def test_settings_that_do_not_fit(whisper, caplog):
    with pytest.raises(UserError, match="has 3 layers"):
        features_of(whisper, [noise(1)], layer=4)
    with pytest.raises(UserError, match="needs a model"):
        load_recipe(find_recipe("hsb"), ["features.model=null"])
    load_recipe(find_recipe("hsb"), ["acoustic=gpu", "adaptation.warps=[0, 0.1]"])
    assert "do nothing: masking.formant_shift, masking.coloring_db, adaptation.warps" in caplog.text
