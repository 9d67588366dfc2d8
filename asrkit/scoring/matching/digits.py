"""Lets a number in digits match any correct reading of it, on whichever side it stands.

Where the two match, the hypothesis is given the reference's spelling. The reference is never changed, so it has the
same number of words for every system: 2300 is one word and *dva tisoč tristo* three, whatever the hypothesis wrote.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from asrkit import numbers
from asrkit.scoring.matching.alignment import Words
from asrkit.scoring.matching.spoken_numbers import Match, SpokenNumbers
from asrkit.text.comparable import DOUBTFUL_STOP, PARTED, has_written_number, unmarked

_MOST_GROUPS = 4  # as in 1 000 000 000
# The search is quadratic, so a longer text is cut into pieces of about the first size, and never above the second.
_WORDS_IN_PIECE = 12
_MOST_WORDS_IN_PIECE = 80
# A number may take in this many words beside it, as in "2,5 milijona evrov".
_REACH_OF_NUMBER = 2

_IN_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}(?:(?:\.\d{3})+(?:,\d+)?|(?:,\d{3}){2,})")
_SWAPPED_MARKS = str.maketrans(".,", ",.")


@dataclass(frozen=True)
class Respelled:
    reference: Words
    hypothesis: Words
    digit_matches: int


class _Cut(NamedTuple):
    """A place between two words on each side."""

    ref: int
    hyp: int
    is_clear: bool  # of numbers, which may take in the words beside them

    def words_since(self, earlier: _Cut) -> int:
        return max(self.ref - earlier.ref, self.hyp - earlier.hyp)


@lru_cache(1 << 14)
def _bare_digits(token: str, decimal_mark: str) -> str:
    """The same for 1.000 and 1000, for 3.5 and 3,5, and for 10:30 and 10.30."""
    token = unmarked(token).rstrip(DOUBTFUL_STOP)
    if decimal_mark == ".":
        token = token.translate(_SWAPPED_MARKS)
    if _IN_THOUSANDS.fullmatch(token):
        token = token.replace("." if "." in token else ",", "")
    return token.replace(".", ",").replace(":", ",")


class DigitMatcher:
    """For the words of `text.comparable`. Without a language, only digits match digits, as 1.000 does 1000."""

    def __init__(self, language: str | None) -> None:
        self._language = language
        self._spoken = SpokenNumbers(language) if language else None
        self._decimal_mark = self._spoken.language.data.written.decimal if self._spoken else ","

    def respell(self, reference: Words, hypothesis: Words) -> Respelled:
        if not _has_digits(reference + hypothesis):
            return Respelled(reference, hypothesis, 0)
        words: list[str] = []
        digit_matches = 0
        for reference_piece, hypothesis_piece in self._pieces(reference, hypothesis):
            piece = self._respell_piece(reference_piece, hypothesis_piece)
            words += piece.hypothesis
            digit_matches += piece.digit_matches
        return Respelled(self._without_marks(reference), self._without_marks(words), digit_matches)

    def _without_marks(self, words: Sequence[str]) -> Words:
        """Once the numbers are matched, only an ordinal keeps its full stop, for the errors by type of numeral."""
        if self._language is None:
            return tuple(unmarked(word).rstrip(DOUBTFUL_STOP) for word in words)
        return tuple(unmarked(word).removesuffix(DOUBTFUL_STOP) for word in words)

    def _pieces(self, reference: Words, hypothesis: Words) -> Iterator[tuple[Words, Words]]:
        """Cuts a long text only where the two sides agree once their numbers are in digits."""
        if max(len(reference), len(hypothesis)) <= 2 * _WORDS_IN_PIECE:
            yield reference, hypothesis
            return
        agreed = self._agreed_cuts(reference, hypothesis)
        end = _Cut(len(reference), len(hypothesis), True)
        last = _Cut(0, 0, True)
        for cut, following in pairwise([*agreed, end]):
            is_due = cut.words_since(last) >= (_WORDS_IN_PIECE if cut.is_clear else 2 * _WORDS_IN_PIECE)
            if is_due or following.words_since(cut) > 2 * _WORDS_IN_PIECE:
                yield from _chopped(reference[last.ref : cut.ref], hypothesis[last.hyp : cut.hyp])
                last = cut
        yield from _chopped(reference[last.ref :], hypothesis[last.hyp :])

    def _agreed_cuts(self, reference: Words, hypothesis: Words) -> Iterator[_Cut]:
        ref, ref_starts = self._in_digits(reference)
        hyp, hyp_starts = self._in_digits(hypothesis)
        for block in Levenshtein.editops(ref, hyp).as_matching_blocks():
            for offset in range(1, block.size):
                i = block.a + offset
                is_clear = not _has_digits(ref[max(i - _REACH_OF_NUMBER, 0) : i + 1])
                yield _Cut(ref_starts[i], hyp_starts[block.b + offset], is_clear)

    def _in_digits(self, words: Words) -> tuple[Words, list[int]]:
        """The text with each number as one token, and where each token starts among the words."""
        found = numbers.find_numbers(self._language, words) if self._language else []
        spans = {span.start: span for span in found}
        tokens = []
        starts = []
        position = 0
        while position < len(words):
            span = spans.get(position)
            tokens.append(_bare_digits(span.digits if span else words[position], self._decimal_mark))
            starts.append(position)
            position = span.end if span else position + 1
        return tuple(tokens), starts

    def _respell_piece(self, reference: Words, hypothesis: Words) -> Respelled:
        if reference == hypothesis or not _has_digits(reference + hypothesis):
            return Respelled(reference, hypothesis, 0)
        matches = self._find_matches(reference, hypothesis)
        if not matches:
            return Respelled(reference, hypothesis, 0)
        return _with_fewest_errors(tuple(map(unmarked, reference)), tuple(map(unmarked, hypothesis)), matches)

    def _find_matches(self, reference: Words, hypothesis: Words) -> dict[tuple[int, int], list[Match]]:
        """By where they start in the reference and in the hypothesis."""
        found = list(self._same_digits(reference, hypothesis))
        if self._spoken:
            found += self._spoken.matches(reference, hypothesis)
        matches: dict[tuple[int, int], list[Match]] = {}
        for match in found:
            matches.setdefault((match.reference.start, match.hypothesis.start), []).append(match)
        return matches

    def _same_digits(self, reference: Words, hypothesis: Words) -> Iterator[Match]:
        in_hypothesis = list(self._digit_spans(hypothesis))
        for span, digits in self._digit_spans(reference) if in_hypothesis else ():
            yield from (Match(span, other, is_reading=False) for other, same in in_hypothesis if same == digits)

    def _digit_spans(self, words: Words) -> Iterator[tuple[range, str]]:
        """Each token with digits, alone, joined to a word (Q 1 for Q1) and in a run of groups (12 000)."""
        separator = "." if self._decimal_mark == "," else ","
        for start, word in enumerate(words):
            if not has_written_number(word):
                continue
            yield range(start, start + 1), _bare_digits(word, self._decimal_mark)
            for first in range(max(start - 1, 0), min(start + 1, len(words) - 1)):
                if any(part.isalpha() for part in words[first : first + 2]):
                    yield (
                        range(first, first + 2),
                        "".join(map(unmarked, words[first : first + 2])).rstrip(DOUBTFUL_STOP),
                    )
            for end in range(start + 2, min(start + _MOST_GROUPS, len(words)) + 1):
                if not (words[end - 2].lstrip("-").isdecimal() and words[end - 1][0].isdecimal()):
                    break
                digits = _bare_digits(separator.join(words[start:end]), self._decimal_mark)
                if digits.count(",") == words[end - 1].rstrip(PARTED).count(self._decimal_mark):
                    yield range(start, end), digits


def _has_digits(words: Words) -> bool:
    return has_written_number("".join(words))


def _chopped(reference: Words, hypothesis: Words) -> Iterator[tuple[Words, Words]]:
    """A long stretch in which nothing agrees, in equal parts."""
    parts = max(1, ceil(max(len(reference), len(hypothesis)) / _MOST_WORDS_IN_PIECE))
    for part in range(parts):
        ref = reference[len(reference) * part // parts : len(reference) * (part + 1) // parts]
        hyp = hypothesis[len(hypothesis) * part // parts : len(hypothesis) * (part + 1) // parts]
        yield ref, hyp


def _with_fewest_errors(reference: Words, hypothesis: Words, matches: dict[tuple[int, int], list[Match]]) -> Respelled:
    """The edit distance with matches as free steps. Among equal alignments, that with the most readings."""
    error = len(reference) + 1  # more than all readings together can take off
    rows = len(reference)
    columns = len(hypothesis)
    # costs[i][j] is that of aligning reference[i:] with hypothesis[j:].
    costs = [[error * (rows - i + columns - j) for j in range(columns + 1)] for i in range(rows + 1)]
    for i in reversed(range(rows)):
        row = costs[i]
        below = costs[i + 1]
        for j in reversed(range(columns)):
            diagonal = below[j + 1] if reference[i] == hypothesis[j] else below[j + 1] + error
            row[j] = min(diagonal, below[j] + error, row[j + 1] + error)
            for match in matches.get((i, j), ()):
                row[j] = min(row[j], costs[i + len(match.reference)][j + len(match.hypothesis)] - match.is_reading)
    words: list[str] = []
    readings = 0
    i = j = 0
    while i < rows and j < columns:
        taken = None
        for match in matches.get((i, j), ()):
            if costs[i][j] == costs[i + len(match.reference)][j + len(match.hypothesis)] - match.is_reading:
                taken = match
        if taken:
            words += reference[i : i + len(taken.reference)]
            readings += taken.is_reading
            i += len(taken.reference)
            j += len(taken.hypothesis)
        elif costs[i][j] == costs[i + 1][j] + error:
            i += 1
        else:
            words.append(hypothesis[j])
            if costs[i][j] != costs[i][j + 1] + error:
                i += 1
            j += 1
    return Respelled(reference, tuple(words) + hypothesis[j:], readings)
