"""From where the phrases were found to times for the written words, and to what is unaligned on either side."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, groupby, pairwise

import numpy as np

from asrkit.alignment.acoustics import FreePath
from asrkit.alignment.search import Found, Match
from asrkit.alignment.text import Phrase, Words
from asrkit.numbers.pattern_counts import PatternCounts
from asrkit.recognition.words import Word

Span = tuple[float, float]

_LONGEST_PAUSE_SECONDS = 1.0
# Unaligned words take the times of the speech in their place, if neither is this many times as long as the other.
_LENGTH_RATIO = 2.5


@dataclass(frozen=True)
class AlignedWord(Word):
    """`text` is as written. A word that was not found has confidence 0 and nothing in `spoken`; a dash has 1."""

    spoken: str
    speaker: str = ""


@dataclass(frozen=True)
class Unaligned:
    """Speech that the text lacks, without `text`, or text that was not found, with the times of its place."""

    start: float
    end: float
    text: str = ""


@dataclass(frozen=True)
class Alignment:
    """Of one recording. `patterns` counts the ways in which its numbers were said."""

    words: list[AlignedWord]
    unaligned_speech: list[Unaligned]
    unaligned_text: list[Unaligned]
    patterns: PatternCounts
    seconds: float


def timed_words(
    phrases: Sequence[Phrase],
    matches: Mapping[int, Match],
    path: FreePath,
    frame_seconds: float,
    shares: Callable[[Words, Words], list[int]],
) -> list[list[AlignedWord]]:
    """For each phrase. Times never run backwards."""

    def timed(phrase: Phrase, confidence: float, parts: Iterable[tuple[str, Span, Words]]) -> list[AlignedWord]:
        return [
            AlignedWord(text, *_in_seconds(span, frame_seconds), round(confidence, 3), " ".join(spoken), phrase.speaker)
            for text, span, spoken in parts
        ]

    result: list[list[AlignedWord]] = []
    done = 0  # frames
    for is_found, group in groupby(range(len(phrases)), matches.__contains__):
        numbers = list(group)
        if is_found:
            for number in numbers:
                phrase, match = phrases[number], matches[number]
                result.append(timed(phrase, match.confidence, _parts(phrase.written, match, shares)))
            done = match.end
        else:
            following = matches.get(numbers[-1] + 1)
            gap = (done, following.start if following else len(path.frame_scores))
            lengths = [_letters(text) for number in numbers for text in phrases[number].written]
            opens_sentence = following and phrases[numbers[0]].starts_sentence
            spans = _spread(lengths, path, gap, gap[1] if opens_sentence else gap[0])
            for phrase in (phrases[number] for number in numbers):
                parts = [(text, next(spans), ()) for text in phrase.written]
                result.append(timed(phrase, float(phrase.is_silent), parts))
    return result


def _letters(written: str) -> int:
    """About how many are said. A digit is a word."""
    return sum(5 if character.isdigit() else character.isalpha() for character in written)


def _parts(
    written: Words, match: Match, shares: Callable[[Words, Words], list[int]]
) -> Iterator[tuple[str, Span, Words]]:
    """Written words that are said as one, as "1 000" is, share its time evenly."""
    spoken = match.variant.words if match.variant else ()
    if len(written) > len(spoken) or len(written) == 1:
        times = np.linspace(match.start, match.end, len(written) + 1).tolist() if written[1:] else None
        spans = pairwise(times or (match.start, match.end))
        yield from zip(written, spans, [spoken, *[()] * (len(written) - 1)], strict=True)
        return
    for text, (first, end) in zip(written, pairwise(accumulate(shares(written, spoken), initial=0)), strict=True):
        yield text, (match.frames[first][0], match.frames[end - 1][1]), spoken[first:end]


def _spread(lengths: list[int], path: FreePath, gap: tuple[int, int], otherwise: int) -> Iterator[Span]:
    """Over the free path's units in the gap, by the words' lengths. Without such speech they last no time."""
    first = int(np.searchsorted(path.starts, gap[0]))
    units = int(np.searchsorted(path.starts, gap[1])) - first
    total = sum(lengths)
    if not (units and units / _LENGTH_RATIO <= total <= units * _LENGTH_RATIO):
        yield from [(otherwise, otherwise)] * len(lengths)
        return
    time = gap[0]
    for before, after in pairwise(first + round(units * letters / total) for letters in accumulate(lengths, initial=0)):
        start = max(time, int(path.starts[before])) if after > before else time
        time = min(int(path.ends[after - 1]), gap[1]) if after > before else time
        yield start, time


def unaligned_text(
    phrases: Sequence[Phrase], matches: Mapping[int, Match], words: Sequence[Sequence[AlignedWord]]
) -> Iterator[Unaligned]:
    for is_found, group in groupby(range(len(phrases)), matches.__contains__):
        numbers = list(group)
        if not is_found and not all(phrases[number].is_silent for number in numbers):
            run = [word for number in numbers for word in words[number]]
            yield Unaligned(run[0].start, run[-1].end, " ".join(word.text for word in run))


def unaligned_speech(found: Found, path: FreePath, frame_seconds: float) -> Iterator[Unaligned]:
    """Also what the model takes for speech in music or noise."""
    for gap in found.gaps:
        first, end = np.searchsorted(path.starts, gap)
        starts, ends = path.starts[first:end], np.minimum(path.ends[first:end], gap[1])
        breaks = 1 + np.flatnonzero((starts[1:] - ends[:-1]) * frame_seconds > _LONGEST_PAUSE_SECONDS)
        edges = pairwise([0, *breaks, len(starts)])
        spans = [(starts[low], ends[high - 1]) for low, high in edges if high > low]
        # A sound that began in the last word has no unit here. Nor has a silence too long to be searched.
        is_short = (gap[1] - gap[0]) * frame_seconds <= 2 * _LONGEST_PAUSE_SECONDS
        for span in spans or [gap] * is_short:
            yield Unaligned(*_in_seconds(span, frame_seconds))


def _in_seconds(span: Span, frame_seconds: float) -> Span:
    return round(float(span[0]) * frame_seconds, 3), round(float(span[1]) * frame_seconds, 3)
