"""What several of the tests of training share."""

import contextlib
import os
import subprocess
import sys
from pathlib import Path

from asrkit.acoustic.criteria.criterion import LatticeFreeMmi
from asrkit.acoustic.features.kinds import FeatureFormat
from asrkit.acoustic.features.normalization import SetMoments
from asrkit.acoustic.features.store import FeatureStore
from asrkit.acoustic.launch import ProcessGroup
from asrkit.acoustic.model import AcousticModel
from asrkit.acoustic.settings import AcousticSettings, FeatureSettings
from asrkit.acoustic.training import trainer, updates
from asrkit.acoustic.training.examples import Examples

FIVE_VALUES = FeatureFormat(FeatureSettings(), frame_seconds=0.01, size=5)


def prepare(model_folder, features, process_group=None, device="cpu", **training):
    model = AcousticModel.load(model_folder, device)
    store = FeatureStore(features)
    settings = AcousticSettings(training=training)
    criterion = LatticeFreeMmi(settings.criterion, model.units, [u.text.split() for u in store.utterances])
    examples = Examples("set", store, SetMoments.of(store, model.normalizer.scope), model, criterion, settings)
    updater = updates.Updater(model.networks[0], criterion, settings.training, process_group or ProcessGroup())
    return updater, examples, [examples.load(index, [0]) for index in range(5)]


def assert_near(found, expected, tolerance=1e-4):
    assert (found - expected).norm() < tolerance * expected.norm()


def run_out_of_memory(network, max_frames):
    """Fails late in the backward pass, when part of the gradient is already there."""

    def fail(_):
        raise RuntimeError("CUDA out of memory. Tried to allocate 2.00 GiB")

    def arm(_, __, hidden):
        if len(hidden) > max_frames:
            hidden.register_hook(fail)

    network.encoder.register_forward_hook(arm)


def train_until(monkeypatch, stop, *arguments, **options):
    """Returns the updates that ran. Checkpoints are written before each, and `stop` is interrupted."""
    steps = []
    update = updates.Updater.update

    def counted(self, examples, step, rate):
        if step == stop:
            raise KeyboardInterrupt
        steps.append(step)
        return update(self, examples, step, rate)

    with monkeypatch.context() as patch, contextlib.suppress(KeyboardInterrupt):
        patch.setattr(updates.Updater, "update", counted)
        patch.setattr(trainer, "_SECONDS_BETWEEN_CHECKPOINTS", -1)
        trainer.train(*arguments, **options)
    return steps


def run_two_processes(script, *arguments):
    """As srun would start them. They meet through a file, and talk on loopback."""
    slurm = {"SLURM_STEP_NUM_TASKS": "2", "GLOO_SOCKET_IFNAME": "lo", "OMP_NUM_THREADS": "1"}
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("MASTER_")}
    inherited["PYTHONPATH"] = str(Path(__file__).parents[2])
    command = [sys.executable, script, *arguments]
    environments = [{**inherited, **slurm, "SLURM_PROCID": rank, "SLURM_LOCALID": rank} for rank in "01"]
    processes = [subprocess.Popen(command, env=environment) for environment in environments]
    try:
        assert [process.wait(600) for process in processes] == [0, 0]
    finally:
        for process in processes:
            process.kill()
