"""A long recording's acoustic scores, which wait on disk: ten hours of an HMM's would take gigabytes of memory."""

from __future__ import annotations

import math
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from tokenize import TokenError
from typing import IO, TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from asrkit.base.errors import UserError
from asrkit.base.progress import track
from asrkit.recognition.ctc.matrices import Matrix, log_posteriors
from asrkit.recognition.recording import Recording

if TYPE_CHECKING:
    from asrkit.alignment.models import Model

_BLOCK_FRAMES = 4000
# At each side of a window, frames lack context and are dropped.
_MARGIN_SECONDS = 1.5
_SHORTEST_SECONDS = 0.1


class Scores:
    """Slices of frames are read from the file. A memory map would keep every page that it has touched."""

    def __init__(self, file: IO[bytes], parts: Iterable[Matrix]) -> None:
        self._file = file
        self._frames = self._outputs = 0
        for part in parts:
            file.write(np.ascontiguousarray(part, np.float32).data)
            self._frames += len(part)
            self._outputs = part.shape[1]

    def __len__(self) -> int:
        return self._frames

    def __getitem__(self, frames: slice) -> Matrix:
        first, end, _ = frames.indices(self._frames)
        row_bytes = self._outputs * np.dtype(np.float32).itemsize
        self._file.seek(first * row_bytes)
        return np.frombuffer(self._file.read((end - first) * row_bytes), np.float32).reshape(-1, self._outputs)


@contextmanager
def stored(parts: Iterable[Matrix]) -> Iterator[Scores]:
    with tempfile.TemporaryFile() as file:
        yield Scores(file, parts)


def blocks(scores: Scores | NDArray[Any]) -> Iterator[tuple[int, Matrix]]:
    """With the first frame of each."""
    for first in range(0, len(scores), _BLOCK_FRAMES):
        yield first, np.asarray(scores[first : first + _BLOCK_FRAMES], np.float32)


def load_npy(path: Path) -> NDArray[Any]:
    """Mapped, so that a header cannot ask for memory. Nothing is unpickled."""
    try:
        return np.lib.format.open_memmap(path, "r")
    except (ValueError, SyntaxError, TokenError) as error:
        raise UserError(f"not a matrix of scores ({error})", "Save it with numpy.save", path) from None


def given_scores(scores: ArrayLike, name: str) -> Iterator[Matrix]:
    """From logits, log posteriors or probabilities."""
    matrix = np.asanyarray(scores)
    if matrix.ndim == 3 and len(matrix) == 1:
        matrix = matrix[0]
    if matrix.ndim != 2 or matrix.dtype.kind != "f":
        cause = f"{name} are {matrix.dtype} of shape {matrix.shape}"
        raise UserError(cause, "Give a matrix of real numbers, as [frames, tokens]")
    return (log_posteriors(block, f"{name} from frame {first} on") for first, block in blocks(matrix))


def recording_scores(recording: Recording, model: Model) -> Iterator[Matrix]:
    """In overlapping windows. Each starts on a frame of the whole, so that times do not drift."""
    score = model.network.score
    frame_seconds = model.frame_seconds
    margin = round(_MARGIN_SECONDS / frame_seconds)
    step = int(model.window_seconds / frame_seconds) - 2 * margin
    samples_a_frame = frame_seconds * recording.rate

    def windows() -> Iterator[Matrix]:
        read = recording.reader()
        samples = np.zeros(0, np.float32)
        first = skipped = 0  # the window's first frame, and how many of its frames the last window gave
        while True:
            start = round(first * samples_a_frame)
            size = round((first + step + 2 * margin) * samples_a_frame) - start
            samples = np.concatenate([samples, read(size - len(samples))])
            if len(samples) < size:
                if len(samples) >= _SHORTEST_SECONDS * recording.rate:
                    yield score(samples, recording.rate)[skipped:]
                return
            yield score(samples, recording.rate)[skipped : step + margin]
            first, skipped = first + step, margin
            samples = samples[round(first * samples_a_frame) - start :]

    return track(windows(), f"Scoring {recording.name}", math.ceil(recording.duration / (step * frame_seconds)))
