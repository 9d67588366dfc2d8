"""A toy language in which each letter is a tone, so that a network learns it in a second."""

import numpy as np
import pytest

from asrkit.acoustic.settings import AcousticSettings, FeatureSettings

RATE = 8000
TONES = {"a": 400, "b": 1100, "c": 2300}
WORDS = ["ab", "ba", "cab", "ac"]


def speak(words, rng):
    pieces = [np.zeros(800)]
    for word in words:
        pieces += [0.3 * np.sin(2 * np.pi * TONES[x] / RATE * np.arange(rng.integers(600, 1000))) for x in word]
        pieces.append(np.zeros(800))
    samples = np.concatenate(pieces)
    return (samples + rng.normal(0, 0.01, len(samples))).astype(np.float32)


def write_set(folder, count, seed=0, texts=None):
    """One long stereo recording with a segment per sentence. `texts` replaces the transcripts of some segments."""
    lhotse = pytest.importorskip("lhotse")
    soundfile = pytest.importorskip("soundfile")
    rng = np.random.default_rng(seed)
    folder.mkdir(parents=True)
    segments = []
    pieces = []
    start = 0
    for number in range(count):
        words = rng.choice(WORDS, rng.integers(1, 4)).tolist()
        pieces.append(speak(words, rng))
        text = (texts or {}).get(number, " ".join(words))
        place = (start / RATE, len(pieces[-1]) / RATE, [0, 1])
        segments.append(lhotse.SupervisionSegment(f"u{number:02}", "long", *place, text, speaker=f"s{number % 2}"))
        start += len(pieces[-1])
    soundfile.write(folder / "long.wav", np.repeat(np.concatenate(pieces)[:, None], 2, 1), RATE)
    recording = lhotse.Recording.from_file(folder / "long.wav")
    lhotse.RecordingSet.from_recordings([recording]).to_file(folder / "recordings.jsonl.gz")
    lhotse.SupervisionSet.from_segments(segments).to_file(folder / "supervisions.jsonl.gz")
    return folder


def write_features(folder, count, seed=0, texts=None):
    data = write_set(folder / "data", count, seed, texts)
    from asrkit.acoustic.features.extraction import extract_features

    extract_features(FeatureSettings(sample_rate=RATE), data, folder)
    return folder


def tiny_settings(ensemble=1, **sections):
    base = {"network": {"width": 24, "layers": 1}, "training": {"epochs": 2, "batch_seconds": 6, "learning_rate": 0.03}}
    merged = {name: {**base.get(name, {}), **sections.get(name, {})} for name in {*base, *sections}}
    return AcousticSettings(ensemble=ensemble, **merged)


@pytest.fixture(scope="session")
def toy(tmp_path_factory):
    """The helpers above, with features of a training and a dev set."""
    pytest.importorskip("lhotse")
    from types import SimpleNamespace

    root = tmp_path_factory.mktemp("toy")
    sets = {"train": write_features(root / "train", 30), "dev": write_features(root / "dev", 6, seed=1)}
    helpers = {"speak": speak, "write_set": write_set, "write_features": write_features, "settings": tiny_settings}
    return SimpleNamespace(rate=RATE, words=WORDS, **sets, **helpers)


@pytest.fixture(scope="session")
def trained(toy, tmp_path_factory):
    from asrkit.acoustic.training.trainer import train

    folder = tmp_path_factory.mktemp("model")
    train(toy.settings(training={"epochs": 10}), toy.train, toy.dev, folder)
    return folder
