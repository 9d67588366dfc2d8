"""A file or an array as mono samples, which can be read piece by piece, and more than once."""

from __future__ import annotations

import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from asrkit.base.errors import UserError
from asrkit.base.samples import Samples, mono
from asrkit.corpora.audio import BadAudio, import_soundfile, open_audio

# Gives the next so many samples, and fewer only at the end.
Reader = Callable[[int], Samples]


class UnreadableAudio(UserError):
    """One file's fault, which need not stop the others."""


@dataclass(frozen=True)
class Recording:
    name: str
    rate: int
    duration: float
    reader: Callable[[], Reader]  # each starts at the beginning, because seeking in MP3 is not exact

    @classmethod
    def in_memory(cls, samples: NDArray[Any], rate: float) -> Recording:
        """From [sample] or [channel, sample]."""
        whole = _finite_mono(samples)

        def reader() -> Reader:
            unread = whole

            def read(count: int) -> Samples:
                nonlocal unread
                piece = unread[:count]
                unread = unread[count:]
                return piece

            return read

        return cls("the utterance", round(rate), len(whole) / rate, reader)


@contextmanager
def recording_in_file(path: Path) -> Iterator[Recording]:
    """Raises UnreadableAudio, also while the recording is being read."""
    soundfile = import_soundfile()
    with tempfile.TemporaryDirectory() as converted, ExitStack() as open_files:
        try:
            audio = open_audio(path, Path(converted))
        except BadAudio as error:
            remedy = "Give a whole audio or video file, such as WAV, FLAC, MP3, Opus, M4A, MP4 or WebM"
            raise UnreadableAudio(f"{error.reason}: {error.detail}", remedy) from None

        def reader() -> Reader:
            file = open_files.enter_context(soundfile.SoundFile(audio.path))
            return lambda count: _finite_mono(file.read(count, dtype="float32", always_2d=True).T)

        try:
            yield Recording(path.name, audio.sample_rate, audio.duration, reader)
        except soundfile.LibsndfileError as error:
            raise UnreadableAudio(f"damaged audio ({error.error_string})", "Copy it again", path) from None


def _finite_mono(samples: NDArray[Any]) -> Samples:
    return np.nan_to_num(mono(samples), posinf=0, neginf=0)
