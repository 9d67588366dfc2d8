"""Tiny random models, against what Transformers itself computes with them."""

import json

import numpy as np
import pytest

from asrkit.base.errors import UserError
from asrkit.recognition.ctc.transformers_folder import TransformersFolder
from tests.recognition.ctc_examples import save_tiny_model

torch = pytest.importorskip("torch")
tensor_files = pytest.importorskip("safetensors.torch")

WAVE = np.random.default_rng(0).uniform(-0.5, 0.5, 16000).astype(np.float32)


def load(folder, device="cpu", **settings):
    return TransformersFolder(path=str(folder), **settings).load(device)


def own_scores(model, extractor, wave=WAVE):
    with torch.no_grad():
        logits = model(**extractor(wave, sampling_rate=16000, return_tensors="pt")).logits
    return logits[0].log_softmax(-1).numpy()


def edit_json(path, **changes):
    path.write_text(json.dumps({**json.loads(path.read_text()), **changes}))


@pytest.mark.parametrize(
    ("settings", "frame_seconds"),
    [
        ({}, 0.04),
        ({"add_adapter": True, "num_adapter_layers": 1}, 0.08),
        ({"model_type": "hubert", "conv_stride": (20, 16)}, 0.02),
        ({"model_type": "wav2vec2-bert"}, 0.02),
    ],
    ids=["wav2vec2", "strided adapter", "hubert", "bert"],
)
def test_scores_and_frame_length(tmp_path, settings, frame_seconds):
    expected = own_scores(*save_tiny_model(tmp_path, **settings))
    network = load(tmp_path)
    np.testing.assert_allclose(network.score(WAVE, 16000), expected, atol=1e-4)
    assert network.frame_seconds == frame_seconds
    assert len(expected) == pytest.approx(1 / frame_seconds, abs=1)
    assert len(network.score(np.stack([WAVE, WAVE]), 8000)) == pytest.approx(2 / frame_seconds, abs=1)
    assert network.score(WAVE[:0], 8000).shape[1] == expected.shape[1]


def test_long_audio_is_cut_where_the_voice_changes_and_no_frame_moves(tmp_path):
    """Without attention and normalisation over time, a frame depends only on its neighbours."""
    model, extractor = save_tiny_model(tmp_path, num_hidden_layers=0, feat_extract_norm="layer")
    extractor.do_normalize = False
    extractor.save_pretrained(tmp_path)
    wave = np.random.default_rng(1).uniform(-0.5, 0.5, 16000 * 70 + 123).astype(np.float32)
    for pause in (3.0, 7.3, 19.9):
        wave[round(16000 * pause) : round(16000 * (pause + 1))] = 0
    wave[round(16000 * 7.3) :] /= 3  # another voice
    network = load(tmp_path)
    lengths = []
    network._loaded.network.wav2vec2.register_forward_pre_hook(lambda _, inputs: lengths.append(inputs[0].shape[1]))
    differs = np.abs(network.score(wave, 16000) - own_scores(model, extractor, wave)).max(axis=1) > 1e-3
    cuts = np.cumsum(lengths[:-1]) / 16000
    assert cuts[:2] == pytest.approx([7.8, 20.4], abs=0.35)
    assert max(lengths) <= 18 * 16000
    assert all(np.abs(cuts - 0.04 * frame).min() < 0.4 for frame in np.flatnonzero(differs))


def test_shards_and_both_names_of_normalised_weights(tmp_path):
    model, extractor = save_tiny_model(tmp_path)
    weights = tensor_files.load_file(tmp_path / "model.safetensors")
    other_names = {"weight_g": "parametrizations.weight.original0", "weight_v": "parametrizations.weight.original1"}
    other_names |= {newer: older for older, newer in other_names.items()}
    prefix = "wav2vec2.encoder.pos_conv_embed.conv."
    moved = {prefix + new: weights.pop(prefix + old) for old, new in other_names.items() if prefix + old in weights}
    assert len(moved) == 2
    tensor_files.save_file(weights, tmp_path / "1.safetensors")
    tensor_files.save_file(moved, tmp_path / "2.safetensors")
    (tmp_path / "model.safetensors").unlink()
    index = tmp_path / "model.safetensors.index.json"
    index.write_text(json.dumps({"weight_map": {"a": "1.safetensors", "b": "2.safetensors"}}))
    np.testing.assert_allclose(load(tmp_path).score(WAVE, 16000), own_scores(model, extractor), atol=1e-4)
    edit_json(index, weight_map={"a": "1.safetensors"})
    with pytest.raises(UserError, match="2 weights are missing"):
        load(tmp_path)
    torch.save(moved, tmp_path / "2.bin")
    edit_json(index, weight_map={"a": "1.safetensors", "b": "2.bin"})
    with pytest.raises(UserError, match="a pickle"):
        load(tmp_path)


def test_an_mms_adapter_brings_its_own_output_layer(tmp_path):
    settings = {"adapter_attn_dim": 4, "do_stable_layer_norm": True}
    model, extractor = save_tiny_model(tmp_path, **settings)
    other, _ = save_tiny_model(tmp_path / "other", seed=1, vocab_size=7, **settings)
    tensor_files.save_file(other._get_adapters(), tmp_path / "adapter.slv.safetensors")
    model.config._name_or_path = str(tmp_path)
    model.load_adapter("slv", local_files_only=True)
    scores = load(tmp_path, vocab_language="slv").score(WAVE, 16000)
    assert scores.shape[1] == 7
    np.testing.assert_allclose(scores, own_scores(model, extractor), atol=1e-4)
    with pytest.raises(UserError, match=r"no adapter\.hrv\.safetensors"):
        load(tmp_path, vocab_language="hrv")


def test_the_processor_file_of_transformers_5_is_read(tmp_path):
    model, extractor = save_tiny_model(tmp_path, feat_extract_norm="layer")
    extractor.do_normalize = False
    (tmp_path / "processor_config.json").write_text(json.dumps({"feature_extractor": extractor.to_dict()}))
    quiet = WAVE / 10 + 0.1
    for _ in ("beside an older file", "alone"):
        np.testing.assert_allclose(load(tmp_path).score(quiet, 16000), own_scores(model, extractor, quiet), atol=1e-3)
        (tmp_path / "preprocessor_config.json").unlink(missing_ok=True)


def test_pickled_weights_need_their_setting(tmp_path):
    model, extractor = save_tiny_model(tmp_path)
    (tmp_path / "model.safetensors").unlink()
    torch.save(dict(model.state_dict()), tmp_path / "pytorch_model.bin")
    with pytest.raises(UserError, match=r"ctc\.allow_pickle=true"):
        load(tmp_path)
    scores = load(tmp_path, allow_pickle=True).score(WAVE, 16000)
    np.testing.assert_allclose(scores, own_scores(model, extractor), atol=1e-4)


def test_code_in_the_folder_is_not_run(tmp_path):
    save_tiny_model(tmp_path)
    (tmp_path / "own.py").write_text("raise SystemExit('imported')\n")
    edit_json(tmp_path / "config.json", auto_map={"AutoConfig": "own.Config", "AutoModelForCTC": "own.Model"})
    assert len(load(tmp_path).score(WAVE, 16000))
    edit_json(tmp_path / "config.json", model_type="own")
    with pytest.raises(UserError, match="type 'own' is not run"):
        load(tmp_path)


def test_faulty_folders(tmp_path):
    model, _ = save_tiny_model(tmp_path)
    edit_json(tmp_path / "config.json", conv_stride=[5])
    with pytest.raises(UserError, match="cannot build this model"):
        load(tmp_path)
    model.wav2vec2.save_pretrained(tmp_path)
    with pytest.raises(UserError, match="not fine-tuned"):
        load(tmp_path)
    (tmp_path / "model.safetensors").write_text("version 1\noid sha256:0\n")
    with pytest.raises(UserError, match="Git LFS"):
        load(tmp_path)
