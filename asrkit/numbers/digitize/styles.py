"""Writing the numbers that were found: all in digits, or as a newspaper would."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from asrkit.numbers.digitize.number_spans import NumberSpan, span_reader, word_at
from asrkit.numbers.forms.inflection import SLOTS, Slot
from asrkit.numbers.forms.parsing import parser
from asrkit.numbers.forms.speller import decline, gender_of

Style = Literal["digits", "readable"]

_LONGEST_UNIT = 4
_SOFT_SIGN_AND_VOWELS = "ьаеёиіоуыэюяєї"
_SMALLEST_IN_DIGITS = 11
_SMALLEST_GROUPED = 10_000
_MILLION = 1_000_000


class Replacement(NamedTuple):
    """The text for words[start:end]."""

    start: int
    end: int
    text: str


class Stretch(NamedTuple):
    """Words with only spaces between them, and the numbers among them."""

    written: Sequence[str]
    folded: Sequence[str]
    spans: Sequence[NumberSpan]


class DigitStyle:
    """Every number in digits. With `symbols`, the unit after it is abbreviated."""

    def __init__(self, code: str, symbols: bool) -> None:
        self._parser = parser(code)
        self._language = language = self._parser.language
        self._with_symbols = symbols
        self._cardinal_endings = language.data.ordinal_marks.cardinal_suffixes.split()
        cardinals = (*language.cardinals.values(), *language.in_compounds.values()) if language.data.article else ()
        self._definite = {form for word in cardinals for slot in SLOTS for form in word.variants(slot)[1:]}
        self._months = language.folded_forms(*language.months)
        self._years = language.folded_forms(language.year)
        slots = [slot for slot in SLOTS if slot.gender != "a"]
        # Of several symbols for one unit, the first wins.
        units = list(reversed(language.units.items()))
        self._symbols = {language.fold(decline(unit, slot)): symbol for symbol, unit in units for slot in slots}
        self._cyrillic_symbols = {unit: symbol for symbol, unit in units if re.search("[а-я]", symbol)}

    def replacements(self, stretch: Stretch) -> Iterator[Replacement]:
        yield from filter(None, (self._in_digits(stretch, span, span.digits) for span in stretch.spans))

    def _in_digits(self, stretch: Stretch, span: NumberSpan, digits: str) -> Replacement | None:
        if (last_word := stretch.folded[span.end - 1]) in self._definite and span.kind == "cardinal":
            # The article is written as an ending, unless that would look like an ordinal's: 2-те, but двата.
            ending = next((ending for ending in self._cardinal_endings if last_word.endswith(ending)), None)
            return Replacement(span.start, span.end, f"{digits}-{ending}") if ending else None
        if span.kind == "ordinal":
            return Replacement(span.start, span.end, digits + self._ordinal_mark(stretch, span))
        if unit := self._unit(stretch, span.end):
            return Replacement(span.start, unit.end, self._with_symbol(digits, unit.text))
        return Replacement(span.start, span.end, digits)

    def _with_symbol(self, digits: str, symbol: str) -> str:
        if not self._language.data.written.currency_first or symbol[0].isalpha():
            return f"{digits} {symbol}"
        return symbol + digits if symbol in "€$£" else digits + symbol

    def _ordinal_mark(self, stretch: Stretch, span: NumberSpan) -> str:
        marks = self._language.data.ordinal_marks
        word = stretch.written[span.end - 1].lower()
        following = word_at(stretch.folded, span.end)
        if marks.unmarked and (following in self._months or following in self._years):
            is_decade = span.digits.endswith("0") and word[-1] in "хеи"
            if not is_decade or following == self._language.year.form(Slot("gen")):
                return ""
        if not marks.suffix:
            return "."
        # One letter after a vowel (1-й, 1-я), two after a consonant (1-го, 1-ви).
        letters = 1 if word[-2] in _SOFT_SIGN_AND_VOWELS and not marks.dot else 2
        return f"-{word[-letters:]}" if marks.hyphen else word[-2:]

    def _unit(self, stretch: Stretch, start: int) -> Replacement | None:
        """The longest name of a unit that starts here, as its symbol."""
        if not self._with_symbols:
            return None
        for end in range(min(start + _LONGEST_UNIT, len(stretch.folded)), start, -1):
            if symbol := self._symbols.get(" ".join(stretch.folded[start:end])):
                if re.match("[а-яА-Я]", stretch.written[start]):
                    symbol = self._cyrillic_symbols.get(self._language.units[symbol], symbol)
                return Replacement(start, end, symbol)
        return None


class ReadableStyle(DigitStyle):
    """Numbers up to ten stay words. Dates, times, decimals, percentages and millions follow the language's custom."""

    def __init__(self, code: str, symbols: bool) -> None:
        super().__init__(code, symbols)
        language = self._language
        data = language.data
        self._rule = data.written
        other_names = language.unit_synonyms[language.units["%"]]
        self._percent = language.folded_forms(
            *language.units["%"], *(name[0] for name in other_names if len(name) == 1)
        )
        self._time_cues = language.folded_set(data.time.cues)
        self._at = language.fold(data.time.cues.split()[0])
        self._time_joiner = language.fold(data.time.joiner)
        self._hours = language.folded_forms(*language.units["h"])
        self._units = language.folded_forms(*(unit[0] for unit in language.units.values()))
        self._links = language.folded_set(f"{data.context.alternatives} {data.score.joiner} {data.range.end}")
        self._bare_starts = span_reader(code).halves.union(self._parser.scales, self._parser.articles)
        self._labels = language.folded_set(data.context.labels)

    def replacements(self, stretch: Stretch) -> Iterator[Replacement]:
        done = 0
        for index, span in enumerate(stretch.spans):
            if span.start < done:
                continue
            replacement = self._time(stretch, index) or self._percentage(stretch, span) or self._number(stretch, index)
            if replacement:
                yield replacement
                done = replacement.end

    def _time(self, stretch: Stretch, index: int) -> Replacement | None:
        """A preposition of time, an hour and minutes, with nothing after them that they count."""
        hour = stretch.spans[index]
        cue = word_at(stretch.folded, hour.start - 1)
        if cue not in self._time_cues or not hour.digits.isdecimal() or int(hour.digits) > 24:
            return None
        position = hour.end
        has_joiner = cue == self._at and word_at(stretch.folded, position) == self._time_joiner
        if has_joiner:
            position += 1
        minutes = ""
        for span in stretch.spans[index + 1 : index + 3]:
            if span.start == position and span.kind == "cardinal" and minutes in ("", "0"):
                minutes += span.digits
                position = span.end
        if has_joiner:
            minutes = minutes.zfill(2) if minutes else ""
        following = word_at(stretch.folded, position)
        counts_something = following in self._parser.scales or (
            following in self._units and following not in self._hours
        )
        if not re.fullmatch("[0-5][0-9]", minutes) or counts_something or following in self._years:
            return None
        return Replacement(hour.start, position, f"{hour.digits}{self._rule.time}{minutes}")

    def _percentage(self, stretch: Stretch, span: NumberSpan) -> Replacement | None:
        if span.kind in ("ordinal", "fraction") or word_at(stretch.folded, span.end) not in self._percent:
            return None
        return Replacement(span.start, span.end + 1, self._grouped(span.digits) + self._rule.percent)

    def _number(self, stretch: Stretch, index: int) -> Replacement | None:
        span = stretch.spans[index]
        if span.kind == "fraction":
            return None
        if span.kind == "ordinal" or not span.digits.isdecimal():
            stays_word = self._is_small(span) and not self._needs_digits(stretch, index)
            return None if stays_word else self._in_digits(stretch, span, self._grouped(span.digits))
        value = int(span.digits)
        starts_with_count = stretch.folded[span.start] not in self._bare_starts
        # A bare thousand or million, or half of one, reads best as it is.
        if span.end - span.start <= 2 and not starts_with_count and value % 1000 == 0:
            return None
        if value >= _MILLION and (millions := self._millions(stretch, span, value)):
            return millions
        if self._is_small(span) and not self._needs_digits(stretch, index):
            return None
        return self._in_digits(stretch, span, self._grouped(span.digits))

    @staticmethod
    def _is_small(span: NumberSpan) -> bool:
        return span.digits.isdecimal() and int(span.digits) < _SMALLEST_IN_DIGITS and len(span.digits) <= 2

    def _needs_digits(self, stretch: Stretch, index: int) -> bool:
        """A small number in a date, after a label, before a symbol, or beside a number that is in digits."""
        span = stretch.spans[index]
        if self._stands_out(stretch, span):
            return True
        neighbours = [*stretch.spans[max(index - 1, 0) : index], *stretch.spans[index + 1 : index + 2]]
        for other in neighbours:
            between = stretch.folded[min(span.end, other.end) : max(span.start, other.start)]
            if not between and span.kind == other.kind == "ordinal":
                return True
            is_linked = len(between) == 1 and between[0] in self._links and other.kind == span.kind
            if is_linked and (not self._is_small(other) or self._stands_out(stretch, other)):
                return True
            # A string of digits, as in a telephone number.
            if not between and "0" in (span.digits, other.digits):
                return True
        return False

    def _stands_out(self, stretch: Stretch, span: NumberSpan) -> bool:
        following = word_at(stretch.folded, span.end)
        if span.kind == "ordinal":
            before = word_at(stretch.folded, span.start - 1) if self._language.data.date.month_first else ""
            return not self._months.isdisjoint((following, before))
        is_labelled = word_at(stretch.folded, span.start - 1) in self._labels and following not in self._units
        return is_labelled or following in self._percent or self._unit(stretch, span.end) is not None

    def _millions(self, stretch: Stretch, span: NumberSpan, value: int) -> Replacement | None:
        """2 milijona and 2,5 milijona, but no more than two decimals."""
        language = self._language
        scale = max(scale for scale in language.scales if scale <= value)
        count, rest = divmod(value, scale)
        last_word = stretch.written[span.end - 1]
        if rest == 0 and stretch.folded[span.end - 1] in self._parser.scales:
            return Replacement(span.start, span.end - 1, str(count))
        if rest == 0 or rest % (scale // 100):
            return None
        decimals = f"{rest // (scale // 100):02}".rstrip("0")
        noun = (language.scales[scale],)
        name = decline(noun, language.counted_slot("fraction", "nom", gender_of(noun)))
        if re.match("[а-яА-Я]", last_word):
            name = language.to_cyrillic(name)
        return Replacement(span.start, span.end, f"{count}{self._rule.decimal}{decimals} {name}")

    def _grouped(self, digits: str) -> str:
        """Years have four digits, so groups start at five."""
        whole, comma, fraction = digits.partition(self._rule.decimal)
        if abs(int(whole)) < _SMALLEST_GROUPED:
            return digits
        return f"{int(whole):,}".replace(",", self._rule.thousands) + comma + fraction
