"""Scores with words planted at known times, as a CTC model or an HMM would give them."""

import json
import random
import string
from typing import NamedTuple

import numpy as np

LETTERS = string.ascii_lowercase + "čšž"
TOKENS = ["<pad>", "|", *LETTERS]
FRAME_SECONDS = 0.02


class Speech(NamedTuple):
    scores: np.ndarray
    starts: list[float]  # of the words
    ends: list[float]


def model_folder(folder, tokens=TOKENS):
    folder.mkdir(exist_ok=True)
    (folder / "vocab.json").write_text(json.dumps({token: column for column, token in enumerate(tokens)}))
    return folder


def noisy(columns, width, seed=0):
    scores = np.random.default_rng(seed).normal(size=(len(columns), width)).astype(np.float32)
    scores[np.arange(len(columns)), columns] += 12
    return scores


def speak(sentences, slips=0.0, seed=0):
    """With `slips`, the model prefers a wrong letter to the right one that often."""
    columns, starts, ends = [0] * 10, [], []
    for sentence in sentences:
        for word in sentence.split():
            starts.append(round(len(columns) * FRAME_SECONDS, 3))
            columns += [column for letter in word for column in (TOKENS.index(letter), 0, 0)][:-2]
            ends.append(round(len(columns) * FRAME_SECONDS, 3))
            columns += [0, 1, 0]
        columns += [0] * 25
    scores = noisy(columns, len(TOKENS), seed)
    rng = np.random.default_rng(seed)
    for frame in np.flatnonzero((np.array(columns) > 1) & (rng.random(len(columns)) < slips)):
        scores[frame, rng.integers(2, len(TOKENS))] = scores[frame].max() + 2
    return Speech(scores, starts, ends)


def sentences(count, seed=0):
    """All seeds share their words, as the texts of one language do."""
    rng = random.Random(0)
    words = ["".join(rng.choices(LETTERS, k=rng.randint(2, 8))) for _ in range(200)]
    rng = random.Random(seed)
    return [" ".join(rng.choices(words, k=rng.randint(6, 12))) for _ in range(count)]
