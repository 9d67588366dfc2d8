"""Processes, pieces and precision must not change the gradient. Run as a script, this file is one DDP process."""

import os
import sys
from pathlib import Path

import numpy as np
import pytest

pytest.importorskip("lhotse")

import torch

from asrkit.acoustic.features.store import FeatureStore, Utterance, write_shard
from asrkit.acoustic.launch import ProcessGroup
from asrkit.acoustic.settings import AcousticSettings
from asrkit.acoustic.training import updates
from asrkit.acoustic.training.checkpoints import read_tensors, write_tensors
from asrkit.acoustic.training.trainer import train
from asrkit.base.errors import UserError
from tests.acoustic.support import assert_near, prepare, run_out_of_memory, run_two_processes

# Batches of one or two utterances, so that a process sometimes has none.
SHORT_RUN = AcousticSettings(criterion={"kind": "ml"}, training={"epochs": 1, "batch_seconds": 1.2})


def gradient(updater, batch):
    updater.compute_gradient(batch)
    return torch.cat([parameter.grad.flatten() for parameter in updater.network.parameters()])


def test_two_processes_match_one(toy, trained, tmp_path):
    run_two_processes(__file__, trained, toy.dev, tmp_path)
    updater, _, batch = prepare(trained, toy.dev)
    for rank in range(2):
        found, _ = read_tensors(tmp_path / f"gradient{rank}")
        assert_near(found["five"], gradient(updater, batch))
        assert_near(found["one"], gradient(updater, batch[:1]))
    train(SHORT_RUN, toy.dev, toy.dev, tmp_path / "alone", initial_model=trained)
    together, alone = (read_tensors(tmp_path / name / "weights.safetensors")[0] for name in ("together", "alone"))
    for name, tensor in alone.items():
        assert_near(together[name], tensor, 1e-3)


@pytest.mark.parametrize(
    ("variables", "process_group"),
    [
        ({"RANK": "5", "WORLD_SIZE": "8", "LOCAL_RANK": "1", "SLURM_PROCID": "1"}, ProcessGroup(5, 8, 1)),
        ({"SLURM_PROCID": "3", "SLURM_STEP_NUM_TASKS": "4", "SLURM_LOCALID": "1"}, ProcessGroup(3, 4, 1)),
        ({"SLURM_PROCID": "0", "SLURM_NTASKS": "4", "SLURM_LOCALID": "0"}, ProcessGroup()),
    ],
)
def test_the_launcher_is_recognised(monkeypatch, variables, process_group):
    monkeypatch.setattr(os, "environ", variables)
    assert ProcessGroup.from_environment() == process_group


def test_a_batch_is_split_when_memory_runs_out(toy, trained, caplog):
    updater, _, batch = prepare(trained, toy.dev)
    whole = gradient(updater, batch)
    run_out_of_memory(updater.network, 60)
    assert_near(gradient(updater, batch), whole)
    assert "Out of memory" in caplog.text
    run_out_of_memory(updater.network, 1)
    with pytest.raises(UserError, match="one utterance alone"):
        updater.update(batch, 0, 0.1)


def test_mixed_precision_keeps_the_scores_in_float32(toy, trained, monkeypatch):
    exact, _, batch = prepare(trained, toy.dev)
    monkeypatch.setattr(updates, "half_precision_type", lambda *_: torch.bfloat16)
    mixed = prepare(trained, toy.dev)[0]
    types = []
    for module in (mixed.network.output, mixed.network):
        module.register_forward_hook(lambda _, __, result: types.append(result.dtype))
    assert_near(gradient(mixed, batch), gradient(exact, batch), 0.2)
    assert types == [torch.bfloat16, torch.float32]


def test_a_gradient_that_is_not_finite_changes_nothing(toy, trained):
    updater, _, batch = prepare(trained, toy.dev)
    before = updater.network.output.weight.clone()
    batch[0].features[3] = np.nan
    with pytest.raises(UserError, match="diverged"):
        for step in range(100):
            updater.update(batch, step, 0.1)
    assert torch.equal(updater.network.output.weight, before)


@pytest.mark.parametrize("sorted_batches", [0, 3])
@pytest.mark.parametrize("seconds", [0.01, 1.1, 5, 1000])
def test_every_epoch_has_each_utterance_once_in_as_many_batches(toy, trained, seconds, sorted_batches):
    examples = prepare(trained, toy.train, batch_seconds=seconds, sorted_batches=sorted_batches)[1]
    epochs = [examples.batches(np.random.default_rng(epoch)) for epoch in range(20)]
    assert len({len(batches) for batches in epochs}) == 1
    assert all(all(batches) and sorted(np.concatenate(batches)) == list(range(30)) for batches in epochs)


@pytest.mark.parametrize(("balance", "share"), [(0.5, 1 / 4), (1, 1 / 2)])
def test_a_speaker_who_says_little_is_heard_more(toy, trained, tmp_path, balance, share):
    """One speaker has nine times the speech of the other, and the root of that is three."""
    utterances = [Utterance(f"u{n:02}", 1.0, "rare" if n < 4 else "common", "ab", 50) for n in range(40)]
    frames = np.random.default_rng(0).normal(size=(50, 39))
    write_shard(tmp_path, 0, 1, FeatureStore(toy.train).format, [(utterance, frames) for utterance in utterances])
    examples = prepare(trained, tmp_path, batch_seconds=2, speaker_balance=balance)[1]
    epochs = [examples.batches(np.random.default_rng(epoch), balanced=True) for epoch in range(200)]
    assert {len(batches) for batches in epochs} == {10}
    counts = np.bincount(np.concatenate([batch for batches in epochs for batch in batches])) / 200
    assert counts[:4] == pytest.approx(40 * share / 4, abs=0.15)
    assert counts[4:] == pytest.approx(40 * (1 - share) / 36, abs=0.15)


def test_sorted_batches_hold_like_lengths_and_still_vary(toy, trained):
    frames = np.array([utterance.frames for utterance in FeatureStore(toy.train).utterances])

    def epoch(sorted_batches, seed=0):
        _, examples, _ = prepare(trained, toy.train, batch_seconds=3, sorted_batches=sorted_batches)
        return examples.batches(np.random.default_rng(seed))

    def spread(batches):
        return np.mean([np.ptp(frames[batch]) for batch in batches])

    assert spread(epoch(100)) < spread(epoch(4)) < spread(epoch(0)) / 2
    assert sorted(epoch(4, seed=0)) != sorted(epoch(4, seed=1))


def test_a_large_gradient_is_clipped_and_a_small_one_is_not(toy, trained):
    for batch_seconds, is_large in [(1e-4, True), (1e4, False)]:
        updater, _, batch = prepare(trained, toy.dev, batch_seconds=batch_seconds)
        unclipped = gradient(updater, batch)
        updater.update(batch, 0, 0.0)
        clipped = torch.cat([parameter.grad.flatten() for parameter in updater.network.parameters()])
        assert_near(clipped, 5 * unclipped / unclipped.norm() if is_large else unclipped)


if __name__ == "__main__":
    model_folder, features, out = map(Path, sys.argv[1:])
    process_group = ProcessGroup.from_environment()
    process_group.join("cpu", out)
    updater, _, batch = prepare(model_folder, features, process_group)
    if process_group.rank == 0:
        run_out_of_memory(updater.network, 60)
    shares = {"five": batch[process_group.rank :: 2], "one": batch[:1][process_group.rank :: 2]}
    write_tensors(
        out / f"gradient{process_group.rank}", {name: gradient(updater, share) for name, share in shares.items()}
    )
    train(SHORT_RUN, features, features, out / "together", initial_model=model_folder)
