"""Cuts long audio at its pauses, into pieces like the utterances that a CTC model was trained on.

Such a model normalises its whole input at once and attends to all of it, so a window with two voices is recognised far
worse than either alone. A cut at every pause would lose the context instead. So the audio is cut at the pauses where
its spectrum changes, and otherwise only to limit the length. The thresholds were chosen on dev speech.
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from asrkit.base.samples import Samples
from asrkit.recognition.recording import Reader

# Audio up to this length is taken for one utterance, and stays whole.
_WHOLE_SECONDS = 30.0
_FRAME_SECONDS = 0.02


def _frames_in(seconds: float) -> int:
    return round(seconds / _FRAME_SECONDS)


_SHORTEST = _frames_in(2.0)
_LONGEST = _frames_in(16.0)
# A pause has this length at least, and lies this far below the loud parts of the speech.
_PAUSE = _frames_in(0.4)
_PAUSE_DB = 18.0
_LOUD_PERCENTILE = 90
# The spectra of this much audio before and after a pause are compared. One voice mostly differs by less.
_COMPARED = _frames_in(4.0)
_CHANGE_DB = 5.3
_BAND_STARTS_HZ = np.array([50, 100, 150, 200, 350, 500, 750, 1100, 1650, 2450, 3650, 5400])


def utterances(read: Reader, rate: int, hop: int = 1) -> Iterator[Samples]:
    """The pieces in order. Each but the last is a multiple of `hop` samples long."""
    size = round(_WHOLE_SECONDS * rate)
    frame_size = max(round(_FRAME_SECONDS * rate), 2)
    samples = read(size + 1)
    if len(samples) > size:
        while True:
            frames = samples[: len(samples) // frame_size * frame_size].reshape(-1, frame_size)
            cut = _first_cut(frames) * frame_size // hop * hop
            if not cut:
                break
            yield samples[:cut]
            samples = np.concatenate([samples[cut:], read(cut)])
    yield samples


def _first_cut(frames: Samples) -> int:
    """Zero where the frames are one piece."""
    latest = min(_LONGEST, len(frames) - _SHORTEST)
    if latest <= _SHORTEST:
        return 0
    power = frames.var(axis=1)
    around = np.convolve(power, np.full(_PAUSE, 1 / _PAUSE), "same")
    is_pause = around <= np.percentile(power[:_LONGEST], _LOUD_PERCENTILE) * 10 ** (-_PAUSE_DB / 10)
    pauses = np.flatnonzero(np.diff(is_pause, prepend=False, append=False)).reshape(-1, 2)
    bands = _band_amplitudes(frames)
    for middle in pauses.sum(axis=1) // 2:
        if _SHORTEST <= middle < latest and _change_db(bands, middle) > _CHANGE_DB:
            return int(middle)
    if len(frames) <= _LONGEST + _SHORTEST:
        return 0
    return _LONGEST // 2 + int(around[_LONGEST // 2 : _LONGEST].argmin())


def _band_amplitudes(frames: Samples) -> NDArray[np.float64]:
    power = np.abs(np.fft.rfft(frames * np.hanning(frames.shape[1]))) ** 2
    first_bins = np.round(_BAND_STARTS_HZ * _FRAME_SECONDS).astype(int)
    return np.sqrt(np.add.reduceat(power, first_bins[first_bins < power.shape[1]], axis=1))


def _change_db(bands: NDArray[np.float64], frame: int) -> float:
    before = bands[max(frame - _COMPARED, 0) : frame].mean(axis=0)
    after = bands[frame : frame + _COMPARED].mean(axis=0)
    tiny = np.finfo(np.float32).eps
    return float(np.sqrt(np.mean((20 * np.log10((before + tiny) / (after + tiny))) ** 2)))
