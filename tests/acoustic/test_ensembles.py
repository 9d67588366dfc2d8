import json
import shutil
from dataclasses import replace

import numpy as np
import pytest

pytest.importorskip("lhotse")

from asrkit.acoustic.model import AcousticModel
from asrkit.acoustic.training import trainer
from asrkit.acoustic.training.trainer import train
from asrkit.base.errors import UserError
from tests.acoustic.support import train_until


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def ensemble(toy, tmp_path_factory):
    folder = tmp_path_factory.mktemp("ensemble")
    train(toy.settings(ensemble=3), toy.train, toy.dev, folder)
    return folder


def test_the_first_network_is_the_single_one_and_the_others_differ(toy, ensemble, tmp_path):
    train(toy.settings(), toy.train, toy.dev, tmp_path)
    weights = [path.read_bytes() for path in ensemble.glob("weights*")]
    assert len(set(weights)) == 3
    assert (ensemble / "weights.safetensors").read_bytes() == (tmp_path / "weights.safetensors").read_bytes()
    versions = [json.loads((folder / "model.json").read_text())["format_version"] for folder in (tmp_path, ensemble)]
    assert versions == [1, 2]


def test_the_scores_are_the_mean_of_the_networks(toy, ensemble):
    model = AcousticModel.load(ensemble)
    samples = toy.speak(["cab"], np.random.default_rng(0))
    alone = [replace(model, networks=[network]).score(samples, toy.rate) for network in model.networks]
    assert abs(alone[0] - alone[1]).max() > 0.1
    np.testing.assert_allclose(model.score(samples, toy.rate), sum(alone) / 3, atol=1e-5)


def test_a_restart_keeps_the_finished_networks(toy, ensemble, tmp_path, monkeypatch):
    arguments = (toy.settings(ensemble=3), toy.train, toy.dev, tmp_path)
    finish = trainer._TrainingRun.finish
    finished = []

    def killed_after_two(run):
        if len(finished) == 2:
            raise KeyboardInterrupt
        finished.append(finish(run))
        return finished[-1]

    with monkeypatch.context() as patch:
        patch.setattr(trainer._TrainingRun, "finish", killed_after_two)
        updates_of_two = train_until(monkeypatch, None, *arguments)
    assert 2 * train_until(monkeypatch, None, *arguments) == updates_of_two
    assert contents(tmp_path) == contents(ensemble)


def test_fine_tuning_moves_every_network(toy, ensemble, tmp_path):
    train(toy.settings(training={"epochs": 1}), toy.train, toy.dev, tmp_path, initial_model=ensemble)
    before = contents(ensemble)
    after = contents(tmp_path)
    assert after.keys() == before.keys()
    assert all(after[name] != before[name] for name in before if name.startswith("weights"))


def test_a_missing_network_is_named(ensemble, tmp_path):
    shutil.copytree(ensemble, tmp_path, dirs_exist_ok=True)
    (tmp_path / "weights-3.safetensors").unlink()
    with pytest.raises(UserError, match=r"weights-3\.safetensors"):
        AcousticModel.load(tmp_path)
