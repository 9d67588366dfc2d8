"""Which stretches of a recording are speech, and how much of the pause around each belongs to it.

The rules were chosen on dev speech by leaving out each in turn. `local/benchmarks/detection.py` measures the result.

- A stretch is speech if Silero finds it likely for the length of a syllable. Held notes are not speech.
- In noise as loud as the voice, weak signs of speech count when they continue a stretch of speech.
- Up to 0.6 s of pause stays on each side of the speech, unless another sound or a cut to silence comes first.
- What is then left of a pause is cut only if it lasts over 2 s, since every cut changes some words nearby.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from asrkit.recognition.detection.frames import FRAME_SECONDS, Frames

Mask = NDArray[np.bool_]


def _frames_in(seconds: float) -> int:
    return round(seconds / FRAME_SECONDS)


# Silero's probabilities.
_NOT_DENIED = 0.08
_POSSIBLE = 0.25
_LIKELY = 0.5
_CERTAIN = 0.95

# The steadiness of a note.
_HELD = 0.98
_NOTE_FRAMES = _frames_in(0.3)
# Steady noise stays under this prominence.
_PROMINENT_DB = 9
# Where noise dominates, the range of levels within a second stays under this.
_NOISE_FRAMES = _frames_in(1.0)
_NOISE_RANGE_DB = 12

_BRIDGED_FRAMES = _frames_in(0.4)
_SYLLABLE_FRAMES = _frames_in(0.1)

# Silero may place an edge this far from the true one, on either side.
_EDGE_FRAMES = _frames_in(0.16)
# Acoustic models are trained with some pause around the speech, and it is part of their statistics.
_PAUSE_FRAMES = _frames_in(0.6)
_SHORTEST_CUT_FRAMES = _frames_in(2.0)
_NEARBY_FRAMES = _frames_in(3.0)
_FLOOR_PERCENTILE = 10
_LOUD_PERCENTILE = 90
_RIVAL_DB = 15
_ABOVE_PEAK_DB = 6
_ABOVE_FLOOR_DB = 10
_BELOW_FLOOR_DB = 15
_FAINT_DB = 35


@dataclass(frozen=True)
class Decision:
    """Runs of frames, in order."""

    speech: list[slice]
    kept: list[slice]  # the speech with its own pauses


def decide(frames: Frames) -> Decision:
    is_speech = np.zeros(len(frames), bool)
    for run in _runs(_bridged(_may_be_speech(frames))):
        is_speech[run] = _is_speech(frames[run])
    is_speech = ndimage.binary_propagation(is_speech, mask=_bridged(is_speech | _may_be_buried_speech(frames)))

    is_kept = np.zeros(len(frames), bool)
    backwards = frames[::-1]
    for run in _runs(is_speech):
        mirrored = slice(len(frames) - run.stop, len(frames) - run.start)
        start = len(frames) - _end_with_pause(backwards, mirrored)
        is_kept[start : _end_with_pause(frames, run)] = True
    for gap in _runs(~is_kept):
        if _is_rest_of_a_pause(frames, gap):
            is_kept[gap] = True
    return Decision(_runs(is_speech & is_kept), _runs(is_kept))


def _is_rest_of_a_pause(frames: Frames, gap: slice) -> bool:
    """A short gap is not worth a cut, unless it holds a sound that rivals the speech, or dead silence."""
    if gap.stop - gap.start > _SHORTEST_CUT_FRAMES or gap == slice(0, len(frames)):
        return False
    before = frames.level[max(gap.start - _NEARBY_FRAMES, 0) : gap.start]
    after = frames.level[gap.stop : gap.stop + _NEARBY_FRAMES]
    floor, loud = np.percentile(np.concatenate([before, after]), [_FLOOR_PERCENTILE, _LOUD_PERCENTILE])
    levels = frames.level[gap]
    has_sound = np.percentile(levels, _LOUD_PERCENTILE) > max(floor + _ABOVE_FLOOR_DB, loud - _RIVAL_DB)
    is_dead = np.sum(levels < floor - _BELOW_FLOOR_DB) > _BRIDGED_FRAMES
    return not (has_sound or is_dead)


def _runs(mask: Mask) -> list[slice]:
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return [slice(int(start), int(stop)) for start, stop in edges.reshape(-1, 2)]


def _bridged(mask: Mask) -> Mask:
    padded = np.pad(mask, _BRIDGED_FRAMES)
    return ndimage.binary_closing(padded, np.ones(_BRIDGED_FRAMES))[_BRIDGED_FRAMES:-_BRIDGED_FRAMES]


def _may_be_speech(frames: Frames) -> Mask:
    higher = np.maximum(frames.forward, frames.backward)
    lower = np.minimum(frames.forward, frames.backward)
    heard_both_ways = lower > _POSSIBLE
    heard_one_way = ((higher > _POSSIBLE) & (lower > _NOT_DENIED)) | (frames.forward > _CERTAIN)
    stands_out = _bridged(frames.prominence > _PROMINENT_DB)
    is_note = ndimage.median_filter(frames.steadiness, _NOTE_FRAMES) > _HELD
    return (heard_both_ways | (heard_one_way & stands_out)) & ~is_note


def _may_be_buried_speech(frames: Frames) -> Mask:
    """In noise as loud as the voice, Silero misses whole words. This weak sign of them counts only beside speech."""
    is_suspected = np.maximum(frames.forward, frames.backward) > _NOT_DENIED
    stands_out = ndimage.grey_closing(frames.prominence, _NOISE_FRAMES) > _PROMINENT_DB
    is_level = ndimage.morphological_gradient(frames.level, _NOISE_FRAMES) < _NOISE_RANGE_DB
    return is_suspected & stands_out & is_level


def _is_speech(candidate: Frames) -> bool:
    likely_frames = np.sum(candidate.forward > _LIKELY)
    # Weaker signs add up where both directions give them.
    agreed_frames = np.minimum(candidate.forward, candidate.backward).sum()
    return bool(max(likely_frames, agreed_frames) >= _SYLLABLE_FRAMES)


def _end_with_pause(frames: Frames, speech: slice) -> int:
    """The frame after the speech and its pause, which ends where another sound takes over from the background."""
    doubtful = min(_EDGE_FRAMES, (speech.stop - speech.start) // 4)
    sure_end = speech.stop - doubtful
    nearby = frames.level[max(speech.start + doubtful, sure_end - _NEARBY_FRAMES) : sure_end]
    peak = nearby.max()
    floor = np.percentile(nearby, _FLOOR_PERCENTILE)
    quietest = nearby.min()
    last = min(speech.stop + _PAUSE_FRAMES, len(frames))
    for index in range(sure_end, last):
        level = frames.level[index]
        may_be_speech = index < speech.stop + _EDGE_FRAMES
        ceiling = peak + _ABOVE_PEAK_DB if may_be_speech else floor + _ABOVE_FLOOR_DB
        is_other_sound = level > ceiling or (frames.steadiness[index] > _HELD and index >= speech.stop)
        if is_other_sound and level > peak - _FAINT_DB:
            return index
        # An echo dies away gradually, and a cut to silence does not.
        if level < quietest - _BELOW_FLOOR_DB and not may_be_speech:
            return index
        if not may_be_speech:
            quietest = min(quietest, level)
    return last
