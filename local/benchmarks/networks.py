"""Trains every network preset for a few updates on a slice of a prepared corpus, to show that its loss falls."""

from __future__ import annotations

import shutil
import tempfile
import time
from pathlib import Path
from typing import Any

import yaml
from lhotse import SupervisionSet
from support import measuring

from asrkit.acoustic.features.extraction import extract_features
from asrkit.acoustic.settings import AcousticSettings, FeatureSettings
from asrkit.acoustic.training.trainer import train
from asrkit.base.resources import CONF
from asrkit.base.storage import read_json
from asrkit.base.textio import read_text


def extract_slice(data: Path, out: Path, utterances: int) -> Path:
    segments = list(SupervisionSet.from_file(data / "supervisions.jsonl.gz"))
    out.mkdir()
    shutil.copy(data / "recordings.jsonl.gz", out)
    stride = max(1, len(segments) // utterances)
    spread = segments[::stride][:utterances]
    SupervisionSet.from_segments(spread).to_file(out / "supervisions.jsonl.gz")
    extract_features(FeatureSettings(), out, out)
    return out


def train_preset(preset: Path, features: list[Path], out: Path, epochs: int, device: str) -> dict[str, Any]:
    training = {"epochs": epochs, "batch_seconds": 15, "learning_rate": 0.002}
    settings = AcousticSettings.model_validate({"network": yaml.safe_load(read_text(preset)), "training": training})
    train_features, dev_features = features
    started = time.process_time()
    train(settings, train_features, dev_features, out, device=device)
    curves = read_json(out / "curves.json", "training curves", 1)
    return {
        "preset": preset.stem,
        "parameters": curves["parameters"],
        "train loss by epoch": ", ".join(f"{epoch['train_loss']:.2f}" for epoch in curves["epochs"]),
        "dev loss by epoch": ", ".join(f"{epoch['dev_loss']:.2f}" for epoch in curves["epochs"] if epoch["dev_loss"]),
        "CPU seconds": round(time.process_time() - started),
    }


def main() -> None:
    parser = measuring.argument_parser(__doc__)
    parser.add_argument("data", type=Path, help="a prepared corpus with train/ and dev/, such as exp/an4/data")
    parser.add_argument("--utterances", type=int, default=20, help="of each set")
    parser.add_argument("--epochs", type=int, default=3)
    parser.add_argument("--device", default="cpu")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        features = [extract_slice(options.data / part, work / part, options.utterances) for part in ("train", "dev")]
        presets = sorted((CONF / "networks").glob("*.yaml"))
        rows = [train_preset(path, features, work / path.stem, options.epochs, options.device) for path in presets]
    measuring.print_results("Network presets", rows, options.json)


if __name__ == "__main__":
    main()
