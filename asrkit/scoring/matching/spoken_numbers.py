"""Where a written number on one side is said, or written in another way, on the other.

A written number matches only a whole spoken one, so "100, 20" is not *sto dvajset*.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

from asrkit.numbers.forms.parsing import parser
from asrkit.numbers.readings.lattice import Either, Part
from asrkit.numbers.readings.written import readings_in
from asrkit.scoring.matching.alignment import Words
from asrkit.text.comparable import DOUBTFUL_STOP, PARTED, TIED, has_written_number

_MOST_WRITTEN_TOKENS = 7  # as in +386 1 234 56 78, or 1 000 000 000 km/h
_CACHED = 1 << 14
_SYMBOLS = frozenset("%€$£")
_LETTER_OR_PERCENT = re.compile(r"[^\W\d]|%")
# As in a score, a time or a date.
_SEVERAL_NUMBERS = re.compile(r"\d(?:[-:]|[./] ?\d\d?[./] ?)\d")


class Match(NamedTuple):
    """These words of each side say the same."""

    reference: range
    hypothesis: range
    is_reading: bool  # and not just two ways to write one number


class _Number(NamedTuple):
    readings: Part
    usual: Words  # one of those, folded
    is_several: bool


class _Written(NamedTuple):
    span: range
    number: _Number


class SpokenNumbers:
    """For the words of `text.comparable`."""

    def __init__(self, language: str) -> None:
        self._readings = readings_in(language)
        self._parser = parser(language)
        self.language = self._parser.language
        self._and = self.language.fold(self.language.data.words.conjunction)
        self._links = self.language.folded_set(self.language.data.context.alternatives)
        self._fold = lru_cache(_CACHED)(self.language.fold)
        self._may_belong = lru_cache(_CACHED)(self._readings.may_belong)
        self._may_open = lru_cache(_CACHED)(
            lambda word: bool(self._parser.atoms(word)) or self._readings.may_open(word)
        )
        self._are_same = lru_cache(_CACHED)(_share_a_reading)
        self._readings_of = lru_cache(_CACHED)(self._lattice)

    def matches(self, reference: Words, hypothesis: Words) -> Iterator[Match]:
        in_reference = list(self._written(reference))
        in_hypothesis = list(self._written(hypothesis))
        for written, spoken in self._spoken_spans(in_reference, reference, hypothesis):
            yield Match(written, spoken, is_reading=True)
        for written, spoken in self._spoken_spans(in_hypothesis, hypothesis, reference):
            yield Match(spoken, written, is_reading=True)
        for first, second in product(in_reference, in_hypothesis):
            if self._are_same(first.number, second.number):
                yield Match(first.span, second.span, is_reading=False)

    def _written(self, words: Words) -> Iterator[_Written]:
        """Each number, alone and with what may belong to it: more digits, a unit, a month, or the rest of 25-letni."""
        for first, word in enumerate(words):
            if not has_written_number(word):
                continue
            if self._shares_symbol(words, first) and (found := self._readings_of((word,))):
                yield _Written(range(first, first + 2), found)
            starts = [first, first - 1] if first and words[first - 1] in self._readings.months else [first]
            for end in range(first + 1, min(first + _MOST_WRITTEN_TOKENS, len(words)) + 1):
                if end > first + 2 and not self._continues(words[end - 2], words[end - 1]):
                    break
                for start in starts:
                    if found := self._readings_of(words[start:end]):
                        yield _Written(range(start, end), found)
                if words[end - 1].endswith(PARTED):
                    break

    def _shares_symbol(self, words: Words, place: int) -> bool:
        """In "10% to 15%", the first sign need not be said."""
        symbol = words[place + 1] if place + 1 < len(words) else ""
        if symbol.rstrip(TIED) not in _SYMBOLS:
            return False
        later = words[place + 2 : place + 6]
        if later and self._fold(later[0]) in self._links:
            later = later[1:]
        elif not symbol.endswith(TIED):
            return False
        return bool(later) and has_written_number(later[0]) and symbol.rstrip(TIED) in later[1:3]

    def _continues(self, word: str, following: str) -> bool:
        return word.endswith(TIED) or has_written_number(following) or self._may_belong(following)

    def _lattice(self, tokens: Words) -> _Number | None:
        """The readings of what these tokens were before they were normalised. A last dot may be the sentence's."""
        text = " ".join(tokens).replace(f"{TIED} ", TIED).replace(DOUBTFUL_STOP, ".").rstrip(TIED + PARTED)
        spellings = dict.fromkeys((text.removesuffix("."), text))
        either = Either(*map(self._readings.of, spellings))
        if not either.parts:
            return None
        usual = either.parts[-1] if tokens[-1].endswith(".") else either
        words = self.language.fold(usual.say("nom", {})).replace("-", " ").split()
        return _Number(either, tuple(words), bool(_SEVERAL_NUMBERS.search(text)))

    def _spoken_spans(self, numbers: list[_Written], own: Words, other: Words) -> Iterator[tuple[range, range]]:
        """The span of each number, with each span of the other side that is a reading of it."""
        if not numbers:
            return
        words = list(map(self._fold, other))
        inside = self._inside_numbers(words)
        openings = [place for place, word in enumerate(words) if self._may_open(word)]
        shared = set(map(self._fold, own))
        for span, number in numbers:
            # Where a number is partly in words, as in "2 milijona 300", its digits say only a part of it.
            may_start_inside = self._is_number_word(own, span.start - 1, -1)
            may_end_inside = self._is_number_word(own, span.stop, 1) or self._is_number_word(own, span.stop - 1, -1)
            starts = openings
            if _LETTER_OR_PERCENT.search("".join(own[span.start : span.stop])):
                # Then any word can be its start: desetletni, petodstotni, q three.
                starts = [place for place, word in enumerate(words) if word not in shared or self._may_open(word)]
            for start in starts:
                if start in inside and not may_start_inside:
                    continue
                for end in set(number.readings.ends(words, start)):
                    if end > start and (may_end_inside or end not in inside):
                        yield span, range(start, end)

    def _inside_numbers(self, words: list[str]) -> set[int]:
        """The places between two words of one whole number."""
        inside: set[int] = set()
        position = 0
        while position < len(words):
            found = self._parser.integer(words, position)
            end = found.end if found else position + 1
            inside.update(range(position + 1, end))
            position = end
        return inside

    def _is_number_word(self, words: Words, position: int, step: int) -> bool:
        """Looks past an "and". A currency may come between too: $1 billion $295 million."""
        if 0 <= position < len(words) and (self._fold(words[position]) == self._and or words[position] in _SYMBOLS):
            position += step
        word = words[position] if 0 <= position < len(words) else ""
        return bool(self._parser.atoms(self._fold(word))) or self._readings.is_scale(word)


def _share_a_reading(first: _Number, second: _Number) -> bool:
    """2:30 and 230 have one in common too, but a time is no plain number."""
    pairs = ((first.readings, second.usual), (second.readings, first.usual))
    return first.is_several == second.is_several and any(len(words) in part.ends(words, 0) for part, words in pairs)
