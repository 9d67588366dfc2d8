"""Segments that overrun their audio or overlap each other."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import replace
from typing import NamedTuple

from asrkit.corpora.audio import Audio
from asrkit.corpora.corpus import Segment

OVERRUN = "overruns its audio"
BAD_TIMES = "impossible times"
NO_CHANNEL = "no such channel"
BAD_TIMING = (OVERRUN, BAD_TIMES, NO_CHANNEL)

# Rounded times and padded segments exceed their limits a little. Beyond these, words are affected.
MOST_OVERRUN_SECONDS = 0.5
_MOST_OVERLAP_SECONDS = 0.25
_SHORTEST_SECONDS = 0.05
_MOST_ROUNDING_SECONDS = 0.1


class Fault(NamedTuple):
    reason: str
    detail: str


def is_cut_already(segment: Segment, audio: Audio) -> bool:
    """Whether the times are those of the longer recording from which this file was cut."""
    overruns = segment.end is not None and segment.end - audio.duration > MOST_OVERRUN_SECONDS
    return overruns and abs(segment.duration - audio.duration) <= _MOST_ROUNDING_SECONDS


def contradicts_audio(segment: Segment, audio: Audio) -> bool:
    stated = segment.stated_duration
    return stated is not None and abs(stated - audio.duration) > MOST_OVERRUN_SECONDS


def fit_to_audio(segment: Segment, audio: Audio) -> Segment:
    """Gives the segment an end, and trims a slight overrun."""
    if segment.end is None or 0 < segment.end - audio.duration <= MOST_OVERRUN_SECONDS:
        return replace(segment, end=audio.duration)
    return segment


def timing_fault(segment: Segment, audio: Audio) -> Fault | None:
    """Why a fitted segment cannot be cut from its audio."""
    span = f"{segment.place}: {segment.start:g} s to {segment.end:g} s"
    if max(segment.start, segment.end or 0) > audio.duration:
        return Fault(OVERRUN, f"{span}, but {audio.path.name} ends at {audio.duration:g} s")
    if segment.start < 0 or segment.duration < _SHORTEST_SECONDS:
        return Fault(BAD_TIMES, span)
    if segment.channels and max(segment.channels) >= audio.channels:
        return Fault(NO_CHANNEL, f"{segment.place}: {audio.path.name} has {audio.channels}")
    return None


def mark_overlaps(segments: list[Segment]) -> list[Segment]:
    tracks = defaultdict(list)
    for segment in segments:
        tracks[segment.recording, segment.channels].append(segment)
    overlapping = set()
    for track in tracks.values():
        latest = ""  # of the segments so far, the one that ends last
        latest_end = 0.0
        for segment in sorted(track, key=lambda segment: segment.start):
            end = segment.start + segment.duration
            if min(end, latest_end) - segment.start > _MOST_OVERLAP_SECONDS:
                overlapping |= {latest, segment.id}
            if end > latest_end:
                latest = segment.id
                latest_end = end
    return [
        replace(segment, flaws=("overlap", *segment.flaws)) if segment.id in overlapping else segment
        for segment in segments
    ]
