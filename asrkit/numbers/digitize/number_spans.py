"""The longest number that starts at a word, with its sign, decimals, half or denominator.

The values of the words suggest a few written numbers. A guess stands only if the words are among its readings.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

from asrkit.numbers.forms.parsing import Integer, parser
from asrkit.numbers.readings.amounts import amounts, in_every_case
from asrkit.numbers.readings.calendar import calendar
from asrkit.numbers.readings.lattice import Part, Words

_CACHED_WORDS = 1 << 16
_HALF = Fraction(1, 2)
_CENTURIES = range(11, 21)
_MOST_DECIMALS = 30


class NumberSpan(NamedTuple):
    start: int
    end: int
    digits: str
    kind: str  # cardinal, ordinal, decimal or fraction


class _Guess(NamedTuple):
    digits: str
    kind: str
    readings: Part


def word_at(words: Sequence[str], position: int) -> str:
    """Empty before the start and past the end."""
    return words[position] if 0 <= position < len(words) else ""


class SpanReader:
    """Its methods take folded words."""

    def __init__(self, code: str) -> None:
        self._parser = parser(code)
        self._say = amounts(code)
        self._calendar = calendar(code)
        self._language = language = self._parser.language
        data = language.data
        self._mark = data.written.decimal
        self._and = language.fold(data.words.conjunction)
        self.minus = language.fold(language.minus)
        self._comma = language.folded_set(data.decimal.comma)
        self._whole = language.folded_forms(language.whole) if language.whole else frozenset()
        self._places = {
            form: count for count, word in enumerate(language.places, 1) for form in language.folded_forms(word)
        }
        self._denominators = {
            form: value for value, word in language.fractions.items() for form in language.folded_forms(word)
        }
        # "One half" is mostly one of two halves, and "jedna druga" one another.
        for word in language.folded_forms(language.fractions[2]):
            if word in language.others or not self._parser.atoms(word):
                del self._denominators[word]
        self.halves = self._first_words(data.words.half)
        self._one_and_a_half = self._first_words(data.words.one_and_a_half)
        self._before_half = self._first_words(data.words.and_a_half)
        self._months = language.folded_forms(*language.months)
        self._leading_marks = self._comma if data.decimal.starts_with_mark else frozenset()
        starts = (self.halves, self._one_and_a_half, self._leading_marks, self._parser.articles, {self.minus})
        self._other_starts = frozenset().union(*starts)
        self._continuations = self._comma.union(self._whole, self._places, self._denominators, self._before_half)
        self._continuations |= {self._and}
        self.may_start = lru_cache(_CACHED_WORDS)(self._may_start)
        self._agreeing_fraction = cache(self._fraction)

    def _first_words(self, phrases: str) -> frozenset[str]:
        return frozenset(phrase.partition("_")[0] for phrase in self._language.folded_set(phrases))

    def _may_start(self, word: str) -> bool:
        return word in self._other_starts or bool(self._parser.atoms(word))

    def number(self, words: Sequence[str], start: int) -> NumberSpan | None:
        if words[start] != self.minus:
            return self._unsigned(words, start)
        span = self._unsigned(words, start + 1) if start + 1 < len(words) else None
        if span is None or span.kind == "ordinal":
            return None
        return NumberSpan(start, span.end, f"-{span.digits}", span.kind)

    def _unsigned(self, words: Sequence[str], start: int) -> NumberSpan | None:
        integer = self._parser.integer(words, start)
        if integer is None:
            return self._confirmed(self._guesses_without_integer(words, start), words, start, start + 1)
        plain = NumberSpan(start, integer.end, str(integer.value), integer.kind)
        if self._continuations.isdisjoint(words[start + 1 : integer.end + 1]):
            return self._padded_day(words, plain) or plain
        longer = self._confirmed(self._guesses(words, start, integer), words, start, integer.end)
        return longer or self._padded_day(words, plain) or plain

    @staticmethod
    def _confirmed(guesses: Iterator[_Guess], words: Sequence[str], start: int, earliest_end: int) -> NumberSpan | None:
        """The guess that explains the most words, and the first of several."""
        spans = [
            NumberSpan(start, end, guess.digits, guess.kind)
            for guess in guesses
            for end in guess.readings.ends(words, start)
            if end >= earliest_end
        ]
        return max(spans, key=lambda span: span.end, default=None)

    def _guesses_without_integer(self, words: Sequence[str], start: int) -> Iterator[_Guess]:
        """Point nine, half a million, and one and a half where that is one word: półtora miliona."""
        if words[start] in self._leading_marks and (decimals := self._decimals(words, start + 1)):
            yield self._decimal(0, decimals)
        whole = int(words[start] in self._one_and_a_half)
        for scale in filter(None, map(self._parser.scales.get, words[start + 1 : start + 3])):
            yield self._half_of_scale(whole, scale)

    def _guesses(self, words: Sequence[str], start: int, integer: Integer) -> Iterator[_Guess]:
        if named := self._named_decimals(words, start):
            yield self._decimal(0, named)
        for above in self._parser.integers(words, start):
            if 0 < above.value < (below := self._denominators.get(word_at(words, above.end), 0)):
                yield _Guess(f"{above.value}/{below}", "fraction", self._agreeing_fraction(above.value, below))
        if integer.kind != "cardinal":
            return
        link = word_at(words, integer.end)
        position = integer.end + 1 + (link in self._whole and word_at(words, integer.end + 1) == self._and)
        if named := self._named_decimals(words, position):
            yield self._decimal(integer.value, named)
        if (link in self._whole or link in self._comma) and (decimals := self._decimals(words, position)):
            yield self._decimal(integer.value, decimals)
        if link in self._before_half:
            yield from self._halves(words, integer)

    def _decimal(self, whole: int, fraction: str) -> _Guess:
        return _Guess(f"{whole}{self._mark}{fraction}", "decimal", self._say.decimal(whole, fraction))

    def _fraction(self, above: int, below: int) -> Part:
        """Many denominators are ordinals too, so here the two words must agree: одна вторая, but not один второй."""
        return Words(self._language, in_every_case(self._say.counted(above, (self._language.fractions[below],))))

    def _named_decimals(self, words: Sequence[str], start: int) -> str | None:
        """Twenty-five hundredths."""
        for count in reversed(list(self._parser.integers(words, start))):
            places = self._places.get(word_at(words, count.end))
            if places and count.kind == "cardinal" and count.value < 10**places:
                return str(count.value).zfill(places)
        return None

    def _decimals(self, words: Sequence[str], start: int) -> str:
        """Zeros and then one number, or single digits. A scale after them multiplies the whole decimal."""
        digits = ""
        position = start
        while len(digits) < _MOST_DECIMALS:
            found = self._parser.integers(words, position)
            part = max((part for part in found if part.kind == "cardinal" and part.value < 1000), default=None)
            if part is None or (part.value > 9 and digits.strip("0")):
                break
            digits += str(part.value)
            position = part.end
            if part.value > 9:
                break
        return digits

    def _halves(self, words: Sequence[str], integer: Integer) -> Iterator[_Guess]:
        """Two and a half, or two million and a half."""
        phrase = self._say.words(self._language.data.words.and_a_half)
        for end in phrase.ends(words, integer.end) if phrase else ():
            following = word_at(words, end)
            scale = self._parser.scales.get(words[integer.end - 1])
            if scale and following not in self._parser.scales:
                yield self._half_of_scale(integer.value // scale, scale)
            # In "ob petih in pol šestih", the half belongs to the next number.
            elif not scale and (following in self._parser.scales or not self._parser.atoms(following)):
                yield _Guess(f"{integer.value}{self._mark}5", "decimal", self._say.mixed(integer.value, _HALF))

    def _half_of_scale(self, whole: int, scale: int) -> _Guess:
        readings = self._say.mixed(whole, _HALF, (self._language.scales[scale],))
        return _Guess(str(whole * scale + scale // 2), "cardinal", readings)

    def _padded_day(self, words: Sequence[str], zero: NumberSpan) -> NumberSpan | None:
        """A day read with its leading zero: ноль второго мая."""
        # Two zeros are the minutes of a time before it.
        if zero.digits != "0" or word_at(words, zero.start - 1) == words[zero.start]:
            return None
        day = self._parser.integer(words, zero.end, "ordinal")
        if day is None or day.value > 9 or word_at(words, day.end) not in self._months:
            return None
        return NumberSpan(zero.start, day.end, f"0{day.value}", "ordinal")

    def year(self, words: Sequence[str], first: NumberSpan) -> NumberSpan | None:
        """The year that a number may be the start of: nineteen eighty four, dva devetnajst."""
        head = int(first.digits) if first.kind == "cardinal" and first.digits.isdecimal() else 0
        if head != 2 and head not in _CENTURIES:
            return None
        last = self._parser.integer(words, first.end)
        if last and last.value == 0:
            last = self._parser.integer(words, last.end)
        if last is None or not 0 < last.value < 100:
            return None
        digits = str((2000 if head == 2 else 100 * head) + last.value)
        guesses = iter([_Guess(digits, last.kind, self._calendar.year(digits))])
        return self._confirmed(guesses, words, first.start, last.end)


span_reader = cache(SpanReader)
