"""Recognised words with their times, and the same with numbers in digits."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from asrkit.numbers import readable_numbers

if TYPE_CHECKING:
    from asrkit.grammar import Grammar
    from asrkit.search.decoder import Hypothesis


@dataclass(frozen=True)
class Word:
    text: str
    start: float  # seconds from the start of the recording
    end: float
    confidence: float


def timed_words(found: Hypothesis) -> list[Word]:
    timed = zip(found.words, found.times, found.confidences, strict=True)
    return [Word(text, float(start), float(end), float(confidence)) for text, (start, end), confidence in timed]


def with_digits(words: list[Word], grammar: Grammar | None, language: str | None) -> list[Word]:
    """A grammar gives the whole string one value. Without one, the language must have a number file."""
    if grammar is None:
        return with_readable_numbers(str(language), words)
    value = grammar.value([word.text for word in words])
    return [_joined(words, value)] if value and words else words


def with_readable_numbers(language: str, words: Sequence[Word]) -> list[Word]:
    """Numbers as a newspaper writes them. Each takes the time of the words that it stands for."""
    result: list[Word] = []
    done = 0
    for replacement in readable_numbers(language, [word.text for word in words]):
        result += words[done : replacement.start]
        result += split_at_spaces(_joined(words[replacement.start : replacement.end], replacement.text))
        done = replacement.end
    return [*result, *words[done:]]


def split_at_spaces(word: Word) -> list[Word]:
    """A word of a CTM file holds no space, so the parts of "25 %" share its time evenly."""
    parts = word.text.split()
    step = (word.end - word.start) / len(parts)
    times = [word.start, *(round(word.start + step * index, 3) for index in range(1, len(parts))), word.end]
    return [Word(part, times[index], times[index + 1], word.confidence) for index, part in enumerate(parts)]


def _joined(words: Sequence[Word], text: str) -> Word:
    return Word(text, words[0].start, words[-1].end, min(word.confidence for word in words))
