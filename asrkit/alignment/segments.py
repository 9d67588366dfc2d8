"""The stretches of an alignment that are good enough for a corpus, cut at pauses."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from asrkit.alignment.result import AlignedWord, Alignment
from asrkit.alignment.search import FEWEST_IN_A_ROW
from asrkit.alignment.text import ends_sentence

MIN_CONFIDENCE = 0.5
_NOT_FOUND = "not found"
_DOUBTFUL = "below the least confidence"
_ALONE = "too few in a row"

_LONGEST_SECONDS = 15.0
# Longer pauses are always cut. One between sentences counts as longer, and one beside a short part as shorter.
_LONGEST_PAUSE_SECONDS = 0.5
_SENTENCE_END_SECONDS = 0.3
_SHORTEST_PART_SECONDS = 1.0
_MARGIN_SECONDS = 0.2


class Segment(NamedTuple):
    start: float
    end: float
    text: str  # as spoken
    speaker: str


def cut_segments(alignment: Alignment, min_confidence: float = MIN_CONFIDENCE) -> tuple[list[Segment], Counter[str]]:
    """Also counts the written words that were left out, by the reason."""
    left_out: Counter[str] = Counter()
    heard = [(word.start, word.end) for word in alignment.words if word.end > word.start]
    heard += [(stretch.start, stretch.end) for stretch in alignment.unaligned_speech]
    starts, ends = sorted(start for start, _ in heard), sorted(end for _, end in heard)
    segments = []
    for run in _runs(alignment, min_confidence, left_out):
        for words in _parts(run):
            start, end = words[0].start, words[-1].end
            before, after = bisect_right(ends, start), bisect_left(starts, end)
            start = max(start - _MARGIN_SECONDS, (ends[before - 1] + start) / 2 if before else 0.0)
            end = min(end + _MARGIN_SECONDS, (end + starts[after]) / 2 if after < len(starts) else alignment.seconds)
            text = " ".join(word.spoken for word in words if word.spoken)
            segments.append(Segment(round(start, 3), round(end, 3), text, words[0].speaker))
    return segments, left_out


def _runs(alignment: Alignment, min_confidence: float, left_out: Counter[str]) -> Iterator[list[AlignedWord]]:
    """Of confident words with nothing unaligned between them."""
    extra_speech = [stretch.start for stretch in alignment.unaligned_speech]
    runs: list[list[AlignedWord]] = [[]]
    for word in alignment.words:
        if word.confidence < min_confidence or not word.confidence:
            left_out[_DOUBTFUL if word.spoken else _NOT_FOUND] += 1
            runs.append([])
        elif word.end > word.start:
            if runs[-1] and bisect_left(extra_speech, runs[-1][-1].end) < bisect_right(extra_speech, word.start):
                runs.append([])
            runs[-1].append(word)
    for run in filter(None, runs):
        if len(run) >= FEWEST_IN_A_ROW or len(runs) == 1:
            yield run
        else:
            left_out[_ALONE] += len(run)


def _parts(run: Sequence[AlignedWord]) -> Iterator[Sequence[AlignedWord]]:
    first = 0
    for place, (word, following) in enumerate(pairwise(run), 1):
        is_short = min(word.end - run[first].start, run[-1].end - following.start) < _SHORTEST_PART_SECONDS
        pause = _pause(word, following) - _SHORTEST_PART_SECONDS * is_short
        if word.speaker != following.speaker or pause > _LONGEST_PAUSE_SECONDS:
            yield from _short_parts(run[first:place])
            first = place
    yield from _short_parts(run[first:])


def _pause(word: AlignedWord, following: AlignedWord) -> float:
    return following.start - word.end + _SENTENCE_END_SECONDS * ends_sentence(word.text)


def _short_parts(words: Sequence[AlignedWord]) -> Iterator[Sequence[AlignedWord]]:
    first = 0
    while words[-1].end - words[first].start > _LONGEST_SECONDS and first < len(words) - 1:
        start = words[first].start
        latest = min(start + _LONGEST_SECONDS, words[-1].end - _SHORTEST_PART_SECONDS)
        low = bisect_left(words, start + _LONGEST_SECONDS / 4, first, key=lambda word: word.end)
        high = min(bisect_right(words, latest, first, key=lambda word: word.end), len(words) - 1)
        last = max(range(low, high), key=lambda place: _pause(words[place], words[place + 1]), default=first)
        yield words[first : last + 1]
        first = last + 1
    yield words[first:]
