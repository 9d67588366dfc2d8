"""eSpeak NG's voices, and speech from them.

There are 52 variants, 14 of them female. Each has its own speed and pitch, which vary a little by sentence.
"""

from __future__ import annotations

import io
import json
import random
import subprocess
import sys
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from asrkit.base.errors import UserError
from asrkit.synthesis import espeak_process

# Without the robots, the whispers, and variants that nearly copy another (which would leak into the test set).
_VARIANTS = {
    "female": "Alicia Andrea Annie anika aunty belinda f1 f2 f3 f4 f5 grandma linda steph",
    "male": "Alex Andy Denis Diogo Gene Henrique Jacky Lee Marco Mario Michael Mike Nguyen antonio ed grandpa gustave "
    "iven2 john m1 m2 m3 m4 m5 m6 m7 m8 marcelo michel miguel norbert paul pedro quincy robert sandro travis victor",
}
_HELD_OUT_SHARE = 0.2


@dataclass(frozen=True)
class Voice:
    variant: str
    gender: str
    words_per_minute: int
    pitch: int


@dataclass(frozen=True)
class Prompt:
    """A sentence, and how eSpeak is to say it."""

    text: str
    voice: str  # language+variant
    words_per_minute: int
    pitch: int
    pitch_range: int


@dataclass(frozen=True)
class Clip:
    samples: NDArray[np.float32]
    word_starts: dict[int, float]  # seconds, by the word's place in the text; a word said with its neighbour has none


def voices_by_role(seed: int) -> dict[str, list[Voice]]:
    """Different voices for train, dev and test, with both genders in each."""
    rng = random.Random(f"voices {seed}")
    roles: dict[str, list[Voice]] = {"train": [], "dev": [], "test": []}
    for gender, variants in _VARIANTS.items():
        voices = [
            Voice(name, gender, words_per_minute=rng.randint(150, 195), pitch=rng.randint(35, 65))
            for name in variants.split()
        ]
        rng.shuffle(voices)
        held_out = round(_HELD_OUT_SHARE * len(voices))
        roles["test"] += voices[:held_out]
        roles["dev"] += voices[held_out : 2 * held_out]
        roles["train"] += voices[2 * held_out :]
    return roles


def speak(prompts: Sequence[Prompt], seed: int) -> list[NDArray[np.float32]]:
    """Each prompt's samples, in -1..1 at `espeak_process.SAMPLE_RATE`."""
    return [clip.samples for clip in speak_with_times(prompts, seed)]


def speak_with_times(prompts: Sequence[Prompt], seed: int) -> list[Clip]:
    try:
        import espeakng_loader
    except ImportError:
        raise UserError("synthetic speech needs the espeakng-loader package", "Run `asrkit setup`") from None
    request = {
        "library": espeakng_loader.get_library_path(),
        # eSpeak truncates a long data path, so the process starts beside the data.
        "data": ".",
        "seed": seed,
        "prompts": [asdict(prompt) for prompt in prompts],
    }
    done = subprocess.run(
        [sys.executable, "-I", "-S", espeak_process.__file__],
        input=json.dumps(request).encode(),
        capture_output=True,
        cwd=Path(espeakng_loader.get_data_path()).parent,
    )
    if done.returncode == espeak_process.UNKNOWN_VOICE:
        language = prompts[0].voice.partition("+")[0]
        raise UserError(
            f"eSpeak NG has no language '{language}'", "Set the speech's language to one such as sl or en-us"
        )
    if done.returncode:
        complaint = done.stderr.decode(errors="replace").strip()[-300:]
        raise UserError(f"eSpeak NG stopped with status {done.returncode}: {complaint}", "Run the command again")
    return list(_split_clips(io.BytesIO(done.stdout)))


def _split_clips(output: io.BytesIO) -> Iterator[Clip]:
    while header := output.readline():
        size, word_starts = json.loads(header)
        yield Clip(np.frombuffer(output.read(size), np.int16).astype(np.float32) / 32768, dict(word_starts))
