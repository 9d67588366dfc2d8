"""Attention's memory grows with the square of the length, so long audio goes through a network in windows."""

from __future__ import annotations

from typing import NamedTuple

# The longest window, which is also the most that Whisper takes.
WINDOW_SECONDS = 30.0
# At each side of a window, frames lack context and are dropped.
_MARGIN_SECONDS = 4.0


class Window(NamedTuple):
    samples: slice  # of the audio
    kept_frames: slice  # of the window's output


def windows(samples: int, sample_rate: int, hop: int) -> list[Window]:
    """`hop` is the samples in a frame. The kept frames of all windows, joined, are those of the whole audio."""
    size = int(WINDOW_SECONDS * sample_rate / hop)
    if samples <= size * hop:
        return [Window(slice(None), slice(None))]
    margin = round(_MARGIN_SECONDS * sample_rate / hop)
    kept = size - 2 * margin
    found = []
    for start in range(0, samples // hop, kept):
        first = max(start - margin, 0)
        with_margins = slice(first * hop, (start + kept + margin) * hop)
        found.append(Window(with_margins, slice(start - first, start - first + kept)))
    return found
