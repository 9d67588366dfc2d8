"""Training, resuming, scoring and k2's search on the stand-in GPU. Run as a script, this file is one GPU's process."""

import copy
import json
import os
import sys
from pathlib import Path
from unittest.mock import patch

import numpy as np
import pytest

pytest.importorskip("k2")

import torch

from asrkit.acoustic.criteria.mce import word_loop
from asrkit.acoustic.launch import ProcessGroup
from asrkit.acoustic.model import AcousticModel
from asrkit.acoustic.networks.network import AcousticNetwork
from asrkit.acoustic.set_scores import compute_scores
from asrkit.acoustic.settings import AcousticSettings, NetworkSettings, TrainingSettings
from asrkit.acoustic.training import precision, trainer
from asrkit.acoustic.training.checkpoints import Checkpoints, read_tensors
from asrkit.acoustic.training.optimizer import Optimizer
from asrkit.acoustic.training.trainer import train
from asrkit.acoustic.training.updates import Updater
from asrkit.acoustic.units.inventory import load_units
from asrkit.base.errors import UserError
from asrkit.pipeline.config.loading import find_recipe, load_recipe
from asrkit.search.decoder import Decoder
from asrkit.search.scores import ScoreStore
from asrkit.search.settings import SearchSettings
from tests.acoustic.support import FIVE_VALUES, assert_near, prepare, run_out_of_memory, run_two_processes, train_until
from tests.stand_in_cuda import AMPERE, VOLTA, stand_in_cuda

# Batches of one utterance, so that the second process never has any, and of one or two.
SHORT_RUNS = {
    "single": AcousticSettings(training={"epochs": 1, "batch_seconds": 0.1, "optimizer": "adamw"}),
    "mixed": AcousticSettings(training={"epochs": 1, "batch_seconds": 1.2, "optimizer": "adamw"}),
}


def weights(folder):
    tensors, _ = read_tensors(folder / "weights.safetensors")
    return torch.cat([tensors[name].flatten() for name in sorted(tensors)])


def losses(folder):
    epochs = json.loads((folder / "curves.json").read_text())["epochs"]
    return [epoch[name] for epoch in epochs for name in ("train_loss", "dev_loss")]


@pytest.mark.parametrize(
    ("criterion", "network"), [("lfmmi", "tdnnf"), ("lfmmi", "conformer"), ("ml", "tdnn"), ("mce", None)]
)
def test_each_criterion_trains_as_on_the_cpu(toy, trained, tmp_path, criterion, network):
    settings = toy.settings(
        criterion={"kind": criterion, "slope": 0.02},
        network={"kind": network or "tdnn", "layers": 2, "bottleneck": 8, "front_channels": 2},
        training={"mixed_precision": False, "learning_rate": 0.003, "batch_seconds": 3},
    )
    start = None if network else trained
    train(settings, toy.dev, toy.dev, tmp_path / "cpu", initial_model=start)
    with stand_in_cuda() as device:
        train(settings, toy.dev, toy.dev, tmp_path / "gpu", initial_model=start, device="cuda")
    assert any(call.name == "baddbmm" for call in device.calls)
    assert losses(tmp_path / "gpu") == pytest.approx(losses(tmp_path / "cpu"), rel=1e-3)
    assert_near(weights(tmp_path / "gpu"), weights(tmp_path / "cpu"), 1e-3)


@pytest.mark.parametrize("optimizer", ["muon", "adamw"])
@pytest.mark.parametrize("kind", ["tdnnf", "conformer"])
def test_stacked_steps_are_the_plain_arithmetic(kind, optimizer):
    def stepped(network, device):
        generator = torch.Generator().manual_seed(0)
        stepper = Optimizer(network.to(device), TrainingSettings(optimizer=optimizer, weight_decay=1))
        for step in range(3):
            for number, parameter in enumerate(network.parameters(), 1):
                parameter.grad = (number * torch.randn(parameter.shape, generator=generator)).to(device)
            stepper.step(step, rate=0.1)
            network.constrain()
        return {name: tensor.cpu() for name, tensor in {**network.state_dict(), **stepper.tensors}.items()}

    torch.manual_seed(0)
    network = AcousticNetwork(NetworkSettings(kind=kind, width=16, layers=3, bottleneck=4), FIVE_VALUES, 9)
    plain = stepped(copy.deepcopy(network), "cpu")
    with stand_in_cuda():
        stacked = stepped(network, "cuda")
    torch.testing.assert_close(stacked, plain, atol=1e-5, rtol=1e-4)


def test_an_update_of_bnsi_has_few_operations_and_three_waits(toy, tmp_path):
    """Neither count depends on the width, which is cut to save time."""
    small = ["acoustic.network.width=32", "acoustic.network.bottleneck=8", "acoustic.training.epochs=1"]
    settings = load_recipe(find_recipe("bnsi"), small).acoustic
    update = Updater.update
    own_calls = []

    def counted(*arguments):
        device.calls.clear()
        summed = update(*arguments)
        own_calls.extend(call for call in device.calls if not call.inside_k2)
        return summed

    with stand_in_cuda() as device, patch.object(Updater, "update", counted):
        train(settings, toy.train, toy.dev, tmp_path, device="cuda")
        assert os.environ["TORCH_CUDNN_V8_API_ENABLED"] == "1"
    assert 100 < len(own_calls) <= 400
    assert sum(call.waits for call in own_calls) == 3


@pytest.mark.parametrize("card", [AMPERE, VOLTA])
def test_an_interrupted_run_gives_the_same_weights(toy, tmp_path, monkeypatch, card):
    monkeypatch.setattr(precision, "_UPDATES_BEFORE_DOUBLING", 2)
    settings = toy.settings(network={"dropout": 0.1}, training={"batch_seconds": 2, "average_epochs": 2})
    arguments = (settings, toy.dev, toy.dev)
    with stand_in_cuda(card):
        train(*arguments, tmp_path / "whole", device="cuda")
        train_until(monkeypatch, 3, *arguments, tmp_path / "broken", device="cuda")
        _, notes = read_tensors(max((tmp_path / "broken/checkpoints").glob("step-*")))
        monkeypatch.setattr(precision, "_FIRST_SCALE", 2.0**-7)  # which would lose the small gradients
        assert train_until(monkeypatch, None, *arguments, tmp_path / "broken", device="cuda")[0] == 3
    assert notes["scaler"] == ({"scale": 2**17, "_growth_tracker": 1} if card == VOLTA else {})
    assert torch.equal(weights(tmp_path / "broken"), weights(tmp_path / "whole"))


def test_a_run_moves_between_the_cpu_and_either_kind_of_card(toy, tmp_path, monkeypatch):
    arguments = (toy.settings(training={"batch_seconds": 2}), toy.dev, toy.dev, tmp_path)
    assert train_until(monkeypatch, 1, *arguments) == [0]
    for step, card in enumerate([VOLTA, AMPERE], 1):
        with stand_in_cuda(card):
            assert train_until(monkeypatch, step + 1, *arguments, device="cuda") == [step]
    assert train_until(monkeypatch, None, *arguments)[0] == 3


def test_scores_and_k2s_search_are_those_of_the_cpu(toy, trained, tmp_path):
    units = load_units(trained)
    lexicon, _ = units.lexicon(toy.words)
    samples = toy.speak(["cab", "ba"], np.random.default_rng(0))

    def recognised(device):
        compute_scores(trained, toy.dev, tmp_path / device, device=device)
        decoder = Decoder(units.outputs, lexicon, word_loop(toy.words), SearchSettings(method="k2"), device=device)
        found = [each for _, each in decoder.decode_all(ScoreStore(tmp_path / device), jobs=2)]
        found.append(decoder.decode(AcousticModel.load(trained, device).score(samples, toy.rate)))
        return [hypothesis.words for hypothesis in found]

    with stand_in_cuda() as device:
        on_gpu = recognised("cuda")
    assert on_gpu == recognised("cpu")
    assert on_gpu[-1] == ["cab", "ba"]
    # Each of the seven utterances comes back from the network, and so do the priors of each of the two loaded models.
    # The graph goes out, and two batches' lattices come back.
    crossings = [call.name for call in device.calls if call.waits]
    assert (crossings.count("cpu"), crossings.count("Fsa.to")) == (9, 3)
    for name, scores in ScoreStore(tmp_path / "cpu").items():
        np.testing.assert_allclose(ScoreStore(tmp_path / "cuda")[name], scores, atol=1e-2)


def moments_after_an_update(trained, toy):
    updater, _, batch = prepare(trained, toy.dev, device="cuda")
    assert updater.update(batch, 0, 0.01).items
    return updater, torch.cat([moment.flatten() for moment in updater.optimizer.tensors.values()]).cpu()


def test_a_batch_that_overflows_float16_is_run_again_and_not_lost(toy, trained, monkeypatch):
    with stand_in_cuda(AMPERE):
        _, unscaled = moments_after_an_update(trained, toy)
    monkeypatch.setattr(precision, "_FIRST_SCALE", 2.0**40)
    with stand_in_cuda(VOLTA):
        updater, scaled = moments_after_an_update(trained, toy)
    assert 2**10 < updater.scaler.scale < 2**35
    assert_near(scaled, unscaled, 0.1)


def test_a_gradient_that_no_scale_mends_is_skipped_and_leaves_the_scale(toy, trained):
    with stand_in_cuda(VOLTA):
        updater, _, batch = prepare(trained, toy.dev, device="cuda")
        before = updater.network.output.weight.clone()
        updater.network.output.bias.register_hook(lambda gradient: gradient * np.nan)
        assert updater.update(batch[:1], 0, 0.1) == (0, 0)
        assert torch.equal(updater.network.output.weight, before)
    assert updater.scaler.scale == 2**16


def test_two_processes_in_float16_stay_in_step(toy, trained, tmp_path):
    run_two_processes(__file__, trained, toy.dev, tmp_path)
    first, second = (json.loads((tmp_path / f"rank{rank}.json").read_text()) for rank in range(2))
    assert first == second
    assert [bool(items) for items in first["items"]] == [True, True, False, True, True]
    assert first["scales"][0] == 2**16
    assert first["scales"][-1] < 2**40
    assert "one utterance alone" in first["error"]
    for name, settings in SHORT_RUNS.items():
        with stand_in_cuda(VOLTA):
            train(settings, toy.dev, toy.dev, tmp_path / "alone", initial_model=trained, device="cuda")
        start = weights(trained)
        assert_near(weights(tmp_path / name) - start, weights(tmp_path / "alone") - start, 0.05)


def troubled_updates(model_folder, features, process_group):
    """What this process makes of updates in which only the other, or only itself, has data or trouble."""
    updater, _, batch = prepare(model_folder, features, process_group, device="cuda")
    spoilt = batch[1]._replace(features=batch[1].features * np.nan)
    shares = [(batch[:1], []), ([], batch[:2]), (batch[:1], [spoilt]), (batch[:2], batch[2:]), ([], batch[:1])]
    seen = {"items": [], "scales": []}
    for step, share in enumerate(shares):
        if step == len(shares) - 1:
            updater.scaler.scale = 2.0**40  # overflows only where there is data
        seen["items"].append(updater.update(share[process_group.rank], step, 0.01).items)
        seen["scales"].append(updater.scaler.scale)
    seen["weights"] = updater.network.output.weight.tolist()
    if process_group.rank == 1:
        run_out_of_memory(updater.network, 1)
    with pytest.raises(UserError) as error:
        updater.update(batch[:1], len(shares), 0.01)
    return {**seen, "error": str(error.value)}


def one_of_two_processes(model_folder, features, out):
    process_group = ProcessGroup.from_environment()
    # Only one card lacks bfloat16, so the other must follow it.
    with stand_in_cuda([AMPERE, VOLTA][process_group.rank]), pytest.MonkeyPatch.context() as monkeypatch:
        process_group.join("cuda", out)
        seen = troubled_updates(model_folder, features, process_group)
        (out / f"rank{process_group.rank}.json").write_text(json.dumps(seen))
        if process_group.rank == 1:  # as when a shared folder is slow to show new files
            monkeypatch.setattr(Checkpoints, "newest", lambda _: None)
            monkeypatch.setattr(trainer, "survey", None)
        for name, settings in SHORT_RUNS.items():
            arguments = (settings, features, features, out / name)
            train_until(monkeypatch, 2, *arguments, initial_model=model_folder, device="cuda")
            assert train_until(monkeypatch, None, *arguments, initial_model=model_folder, device="cuda")[0] == 2


if __name__ == "__main__":
    one_of_two_processes(*map(Path, sys.argv[1:]))
