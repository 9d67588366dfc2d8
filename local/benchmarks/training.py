"""Counts the host's work in one training update on the stand-in GPU, and times the start and restart of training.

An operation is one call of a torch function or tensor method, transposes, views and indexing included, from the start
of `Updater.update` to its end: forward pass, loss, clipping, optimiser and constraint. Questions about a shape, type
or device are none. The backward pass is one call, whose inside is not seen. A wait is a sync, or a copy between host
and device. The torch calls that k2's Python makes are counted apart; its compiled code is not seen at all.
"""

from __future__ import annotations

import importlib
import json
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from types import ModuleType
from typing import Any
from unittest.mock import patch

import numpy as np
import yaml
from support import measuring

from asrkit.acoustic.settings import AcousticSettings, FeatureSettings, TrainingSettings

ROOT = Path(__file__).resolve().parents[2]
LETTERS = list("abcčdefghijklmnoprsštuvzž")
MEAN_SECONDS = 6
WORDS_A_SECOND = 2.3
FRAMES_A_SECOND = 100
FEATURES = 39


def acoustic_module(name: str, released_name: str) -> ModuleType:
    """Version 0.1 laid the package out differently."""
    try:
        return importlib.import_module(f"asrkit.acoustic.{name}")
    except ModuleNotFoundError:
        return importlib.import_module(f"asrkit.acoustic.{released_name}")


store = acoustic_module("features.store", "feature_store")
trainer = acoustic_module("training.trainer", "training")
updates = acoustic_module("training.updates", "updates")
examples = acoustic_module("training.examples", "examples")


class StopTrainingError(Exception):
    pass


def preset(name: str) -> AcousticSettings:
    """This checkout's, less the settings that the measured code does not know."""
    content = yaml.safe_load((ROOT / f"conf/acoustic/{name}.yaml").read_text())
    content["network"] = yaml.safe_load((ROOT / f"conf/networks/{content['network']}.yaml").read_text())
    known = TrainingSettings.model_fields
    content["training"] = {key: value for key, value in content["training"].items() if key in known}
    return AcousticSettings.model_validate(content)


def write_noise(folder: Path, durations: np.ndarray, speeds: tuple[float, ...] = (1.0,)) -> Path:
    """Features of noise, with transcripts from a Zipfian vocabulary."""
    rng = np.random.default_rng(0)
    vocabulary = ["".join(rng.choice(LETTERS, rng.integers(2, 10))) for _ in range(30_000)]
    noise = rng.normal(size=(int(2 * durations.max() * FRAMES_A_SECOND), FEATURES)).astype(np.float16)

    def utterances() -> Iterator[tuple[Any, np.ndarray]]:
        for number, seconds in enumerate(durations):
            ranks = len(vocabulary) ** rng.random(max(1, int(seconds * WORDS_A_SECOND)))
            text = " ".join(vocabulary[int(rank) - 1] for rank in ranks)
            for speed in speeds:
                frames = int(seconds * FRAMES_A_SECOND / speed)
                yield store.Utterance(f"u{number:06}", speed, f"s{number % 1000}", text, frames), noise[:frames]

    features = FeatureSettings()
    if hasattr(store, "FeatureFormat"):  # earlier releases take the settings themselves
        features = store.FeatureFormat(features, 1 / FRAMES_A_SECOND, FEATURES)
    store.write_shard(folder, 0, 1, features, utterances())
    return folder


def count_update(name: str, utterances: int, work: Path) -> dict[str, Any]:
    """The counts depend on the number of utterances and not on their length, so these are short."""
    sys.path.insert(0, str(ROOT / "tests"))
    from stand_in_cuda import stand_in_cuda

    features = write_noise(work / f"{name}-{utterances}", np.full(utterances, 0.5))
    update = updates.Updater.update
    step = updates.Optimizer.step
    in_optimizer = []

    def counted_update(*arguments: Any) -> None:
        device.calls.clear()
        update(*arguments)
        raise StopTrainingError

    def counted_step(*arguments: Any) -> None:
        before = len(device.calls)
        step(*arguments)
        in_optimizer.extend(device.calls[before:])

    with (
        patch.object(updates.Updater, "update", counted_update),
        patch.object(updates.Optimizer, "step", counted_step),
        stand_in_cuda() as device,
        suppress(StopTrainingError),
    ):
        trainer.train(preset(name), features, features, features / "model", device="cuda")
    own = [call for call in device.calls if not call.inside_k2]
    of_k2 = [call for call in device.calls if call.inside_k2]
    return {
        "preset": name,
        "utterances": utterances,
        "operations": len(own),
        "in the optimiser": len(in_optimizer),
        "of those, transposes": sum(call.name in ("T", "mT") for call in in_optimizer),
        "waits": sum(call.waits for call in own),
        "k2's operations": len(of_k2),
        "k2's waits": sum(call.waits for call in of_k2),
    }


def time_start(hours: float, work: Path) -> dict[str, Any]:
    """From the call of `train` until the first batch is loaded. The second time, it resumes from a checkpoint."""
    rng = np.random.default_rng(0)
    durations = 1 + rng.gamma(2.5, (MEAN_SECONDS - 1) / 2.5, int(hours * 3600 / MEAN_SECONDS))
    train_features = write_noise(work / "train", durations, FeatureSettings().speeds)
    dev_features = write_noise(work / "dev", durations[: len(durations) // 10])
    frames = np.array([utterance.frames for utterance in store.FeatureStore(train_features).utterances])
    batches = examples.Examples.batches
    first_epoch = []

    def kept_batches(*arguments: Any, **options: Any) -> list[list[int]]:
        first_epoch[:] = batches(*arguments, **options)
        return first_epoch

    row: dict[str, Any] = {"hours": hours}
    for column in ("start, CPU s", "restart, CPU s"):
        started = time.process_time()
        with (
            patch.object(updates.Updater, "update", side_effect=StopTrainingError),
            patch.object(examples.Examples, "batches", kept_batches),
            patch.object(trainer, "_SECONDS_BETWEEN_CHECKPOINTS", -1),
            suppress(StopTrainingError),
        ):
            trainer.train(preset("gpu"), train_features, dev_features, work / "model")
        row[column] = time.process_time() - started
    longest = [frames[batch].max() for batch in first_epoch]
    row["mean longest utterance of a batch, s"] = float(np.mean(longest)) / FRAMES_A_SECOND
    return row


def main() -> None:
    parser = measuring.argument_parser(__doc__)
    parser.add_argument("part", choices=["update", "start"])
    parser.add_argument("--hours", type=float, default=30, help="for start; an hour takes 90 MB of temporary space")
    parser.add_argument("--compare", type=Path, help="another checkout, such as a release, to measure as well")
    options = parser.parse_args()
    rows = []
    if options.compare:
        command = [sys.executable, __file__, options.part, "--hours", options.hours, "--json"]
        other = measuring.measure_command(command, env={"PYTHONPATH": str(options.compare.resolve())})
        rows = [{**row, "code": options.compare.name} for row in json.loads(other.output)["rows"]]
    with tempfile.TemporaryDirectory() as work:
        if options.part == "update":
            batches = [(name, round(preset(name).training.batch_seconds / MEAN_SECONDS)) for name in ("cpu", "gpu")]
            own = [count_update(name, utterances, Path(work)) for name, utterances in [("cpu", 6), *batches]]
        else:
            own = [time_start(options.hours, Path(work))]
    rows += [{"code": "this", **row} for row in own]
    measuring.print_results(f"Training: {options.part}", rows, options.json)


if __name__ == "__main__":
    main()
