import json
import shutil

import numpy as np
import pytest

pytest.importorskip("lhotse")

import torch

from asrkit.acoustic import model as model_module
from asrkit.acoustic.criteria.mce import word_loop
from asrkit.acoustic.features.store import FeatureStore
from asrkit.acoustic.model import AcousticModel
from asrkit.acoustic.set_scores import compute_scores
from asrkit.acoustic.training.checkpoints import Checkpoints, read_tensors
from asrkit.acoustic.training.trainer import train
from asrkit.acoustic.units.inventory import load_units
from asrkit.base.errors import UserError
from asrkit.search.decoder import Decoder
from asrkit.search.scores import ScoreStore
from asrkit.search.settings import SearchSettings
from asrkit.stack import k2_problems
from tests.acoustic.support import train_until


def curves(folder):
    return json.loads((folder / "curves.json").read_text())


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def decoder(toy, folder, method="tree"):
    units = load_units(folder)
    return Decoder(units.outputs, units.lexicon(toy.words)[0], word_loop(toy.words), SearchSettings(method=method))


@pytest.mark.parametrize(
    ("units", "network", "criterion"),
    [
        ({"kind": "graphemes", "min_context_count": 5}, "tdnn", "lfmmi"),
        ({"kind": "graphemes", "context": False}, "conformer", "lfmmi"),
        ({"kind": "words", "fillers": 1}, "tdnnf", "ml"),
        ({"kind": "head-body-tail", "min_context_count": 3}, "tdnn", "lfmmi"),
    ],
)
def test_learns_from_a_flat_start_and_both_searches_decode_it(toy, tmp_path, units, network, criterion):
    (tmp_path / "table").write_text("ab 3 a b\nac 3 a c\ncab 4 c b\nba 3\n")
    units = {**units, "word_models": str(tmp_path / "table")}
    sections = {"network": {"kind": network, "bottleneck": 8}, "criterion": {"kind": criterion}}
    train(toy.settings(units=units, training={"epochs": 12}, **sections), toy.train, toy.dev, tmp_path)
    first, *_, last = curves(tmp_path)["epochs"]
    assert last["dev_loss"] < first["dev_loss"]
    compute_scores(tmp_path, toy.dev, tmp_path / "scores")
    expected = {utterance.id: utterance.text.split() for utterance in FeatureStore(toy.dev).utterances}
    for method in ("tree",) if k2_problems() else ("tree", "k2"):
        found = decoder(toy, tmp_path, method).decode_all(ScoreStore(tmp_path / "scores"))
        assert {name: hypothesis.words for name, hypothesis in found} == expected


def test_mce_fine_tunes_and_needs_a_model(toy, tmp_path):
    settings = toy.settings(criterion={"kind": "mce"}, training={"epochs": 3, "learning_rate": 0.01})
    with pytest.raises(UserError, match="fine-tune"):
        train(settings, toy.train, toy.dev, tmp_path)
    train(toy.settings(criterion={"kind": "ml"}), toy.train, toy.dev, tmp_path / "ml")
    train(settings, toy.train, toy.dev, tmp_path, initial_model=tmp_path / "ml", competitors=word_loop(toy.words[:3]))
    first, _, last = curves(tmp_path)["epochs"]
    assert last["train_loss"] < first["train_loss"]
    assert curves(tmp_path)["skipped"]["train: the competitors' language model rejects the transcript"]


def test_unusable_transcripts_are_skipped_and_listed(toy, tmp_path):
    features = toy.write_features(tmp_path / "set", 8, texts={1: "ab" * 200, 2: "ab 7", 3: "", 4: "a " * 5000})
    train(toy.settings(), features, toy.dev, tmp_path)
    assert curves(tmp_path)["skipped"] == {
        "train: the transcript is too long for its audio": ["u01", "u04"],
        "train: a word has no pronunciation": ["u02"],
    }
    assert all(tensor.isfinite().all() for tensor in read_tensors(tmp_path / "weights.safetensors")[0].values())
    with pytest.raises(UserError, match=r"no utterance.*max_seconds \(8\)"):
        train(toy.settings(training={"max_seconds": 0.1}), features, toy.dev, tmp_path)


@pytest.mark.parametrize(("damage", "resumed_at"), [(None, 7), ("cut", 6), ("flip", 6), ("all", 0), ("seed", 0)])
def test_an_interrupted_run_gives_the_same_bytes(toy, tmp_path, monkeypatch, damage, resumed_at):
    training = {"average_epochs": 2, "speaker_balance": 0.5 if damage is None else 0}
    sections = {"network": {"dropout": 0.1}, "criterion": {"kind": "ml"}, "training": training}
    arguments = (toy.settings(**sections), toy.train, toy.dev)
    train(*arguments, tmp_path / "whole")
    train_until(monkeypatch, 7, *arguments, tmp_path / "broken", seed=int(damage == "seed"))
    older, newer = sorted((tmp_path / "broken/checkpoints").glob("step-*"))
    for path in {"cut": [newer], "all": [older, newer]}.get(damage, []):
        path.write_bytes(path.read_bytes()[:5000])
    if damage == "flip":
        newer.write_bytes(newer.read_bytes()[:-4] + b"flip")
    assert train_until(monkeypatch, None, *arguments, tmp_path / "broken")[0] == resumed_at
    assert contents(tmp_path / "broken") == contents(tmp_path / "whole")


def test_the_model_is_the_mean_of_the_last_checkpoints(toy, tmp_path, monkeypatch):
    monkeypatch.setattr(Checkpoints, "clear", lambda *_, **__: None)
    train(toy.settings(training={"epochs": 3, "average_epochs": 2}), toy.train, toy.dev, tmp_path)
    _, second, third = (read_tensors(path)[0] for path in sorted((tmp_path / "checkpoints").iterdir()))
    for name, tensor in read_tensors(tmp_path / "weights.safetensors")[0].items():
        torch.testing.assert_close(tensor, (second[f"network.{name}"] + third[f"network.{name}"]) / 2)


def test_raw_samples_are_recognised_without_a_speaker(toy, trained, monkeypatch):
    model = AcousticModel.load(trained)
    rng = np.random.default_rng(5)
    for words in (["ba"], ["cab", "ac", "ab"] * 10):
        samples = toy.speak(words, rng)
        scores = model.score(samples, toy.rate)
        assert decoder(toy, trained).decode(scores).words == words
    monkeypatch.setattr(model_module, "_WINDOW", 37)
    np.testing.assert_allclose(model.score(samples, toy.rate), scores, atol=1e-4)
    assert np.isfinite(model.score(np.zeros(0), 44100)).all()


@pytest.mark.parametrize("name", ["weights.safetensors", "model.json", "units.json"])
def test_a_damaged_model_is_named(trained, tmp_path, name):
    path = shutil.copytree(trained, tmp_path / "model") / name
    path.write_bytes(path.read_bytes()[:100])
    with pytest.raises(UserError, match=f"{name}.*damaged"):
        AcousticModel.load(path.parent)


def test_features_of_other_settings_are_refused(toy, trained, tmp_path):
    from asrkit.acoustic.features.extraction import extract_features
    from asrkit.acoustic.settings import FeatureSettings

    extract_features(FeatureSettings(), toy.dev / "data", tmp_path)
    with pytest.raises(UserError, match="sample_rate"):
        compute_scores(trained, tmp_path, tmp_path / "scores")
