"""From a number as it is written, with its sign, ending or unit, to all its readings, whatever the sentence.

Text that can be several kinds of number, as 14.30 is a time and a decimal, gets the readings of each.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache, lru_cache
from itertools import chain

from asrkit.numbers.forms.inflection import CASES, SLOTS
from asrkit.numbers.forms.language import Phrase
from asrkit.numbers.forms.notation import (
    SPACE,
    VULGAR_FRACTIONS,
    notation,
    only_digits,
    roman_value,
    vulgar_fraction,
    whole_and_fraction,
)
from asrkit.numbers.forms.speller import decline, gender_of, speller
from asrkit.numbers.readings.amounts import amounts
from asrkit.numbers.readings.calendar import POSSIBLE_YEARS, calendar
from asrkit.numbers.readings.lattice import NOTHING, Either, EndingIn, InCase, Part, Reading, Row, Words, optional

LONGEST_NUMBER = 64  # characters
_CACHED_NUMBERS = 1 << 12
_LONGEST_ENDING = 5
_MOST_SPELLED_LETTERS = 4
_LETTERS = r"[^\W\d_]+(?:['’ʼ][^\W\d_]+)*"
_KEY_PART = re.compile(r"[^\W_]+(?:['’ʼ][^\W_]+)*|[%‰€$£¢₽₴°]")
_SIGN = re.compile(r"([-−+])([€$£]?[0-9].*)")
_CURRENCY_FIRST = re.compile(rf"([€$£]){SPACE}?([0-9].*)")
_RANK = re.compile(rf"(?P<number>[0-9]+|[A-ZХІ]+)(?P<dot>\.?){SPACE}?(?P<noun>{_LETTERS}\.?)?")
_DAY_FIRST = re.compile(rf"(?P<day>[0-9]{{1,2}})(?:[a-z]{{2}})? (?P<month>{_LETTERS})")
_MONTH_FIRST = re.compile(rf"(?P<month>{_LETTERS}) (?P<day>[0-9]{{1,2}})(?:[a-z]{{2}})?")
_TIME = re.compile(rf"(2[0-4]|[01]?[0-9])(?:([:.])([0-5][0-9]))?{SPACE}?({_LETTERS}\.?)?")
_GROUPS = re.compile(r"[0-9]{1,3}(?::[0-5][0-9]){1,2}(?:[.,][0-9]{1,3})?")
_SCORE = re.compile(rf"([0-9]{{1,3}}){SPACE}?[-–:]{SPACE}?(0|[1-9][0-9]{{0,8}})")
_SLASHED = re.compile(r"([0-9]{1,2})/([0-9]{1,2})")
_TIMES = re.compile(rf"([0-9]{{1,9}}){SPACE}?[xх×]{SPACE}?([0-9]{{1,9}})?")
_FRACTION = re.compile(rf"(?:([0-9]{{1,3}}){SPACE}?)??(?:(?<![0-9])([1-9])[/⁄](10|[2-9])|([{VULGAR_FRACTIONS}]))(\D*)")
_RANGE = re.compile(rf"([^-–—/]+?){SPACE}?[-–—/]{SPACE}?([0-9A-ZХІ].*)")
_NAME = re.compile(rf"({_LETTERS})?-?([0-9]+(?:[.:][0-9]+)?)-?({_LETTERS})?")


class Readings:
    """The set of readings of one language. `of` gives a number's lattice, or None for text that is no number."""

    def __init__(self, code: str) -> None:
        self._say = amounts(code)
        self._calendar = calendar(code)
        self._notation = notation(code)
        self.language = language = self._say.language
        self._data = language.data
        self._amount = re.compile(rf"{self._notation.number}(?:,[-–])?(?P<rest>(?![.,:/])\D.*)?")
        self._dates = [re.compile(rf"{date}\.?(?:{SPACE}?(?P<noun>{_LETTERS}\.?))?") for date in self._notation.dates]
        self._dates.append(re.compile(self._notation.short_date))
        self._symbols: dict[str, list[str]] = defaultdict(list)
        for symbol in language.units:
            self._symbols[self._key(symbol)].append(symbol)
        nouns = [*language.units.values(), *language.cents.values(), (language.year,)]
        nouns += [noun for synonyms in language.unit_synonyms.values() for noun in synonyms]
        self._unit_words: dict[str, list[Phrase]] = defaultdict(list)
        for noun in dict.fromkeys(nouns):
            for form in {decline(noun, slot) for slot in SLOTS}:
                self._unit_words[self._key(form)].append(noun)
        scales = {form: scale for scale, word in language.scales.items() for form in word.forms()}
        scales |= language.scale_abbreviations | language.money_scale_abbreviations
        self._scales = {self._key(text): scale for text, scale in scales.items()}
        self._year_nouns = {self._key(text) for text in self._data.year.abbreviations}
        self._ranked_nouns = {self._key(text): noun for text, noun in language.noun_abbreviations.items()}
        months = (*language.months, *language.phrase(self._data.date.other_months))
        self.months = language.folded_forms(*months) if self._data.date.month_first else frozenset()
        keys = (*self._symbols, *self._unit_words, *self._scales, *self._year_nouns, *self._ranked_nouns, *self.months)
        self._own_words = frozenset(word for key in keys for word in key.split())
        self._openings = self._opening_words()
        self.of = lru_cache(_CACHED_NUMBERS)(self._of)

    def _key(self, text: str) -> str:
        """A symbol without its case and punctuation, which normalised text has lost: km h."""
        return " ".join(_KEY_PART.findall(self.language.fold(text)))

    def _opening_words(self) -> frozenset[str]:
        data = self._data
        words = data.words
        dial = " ".join(phrase for phrases in data.time.dial.values() for phrase in phrases)
        listed = (words.minus, words.plus, words.half, words.one_and_a_half, words.article, words.zero_digit)
        others = (words.double, data.decimal.comma, data.ordinal_marks.article, dial)
        nouns = (*self.language.decades.values(), *chain.from_iterable(self.language.denominators.values()))
        phrases = self.language.folded_set(" ".join((*listed, *others)).replace("_", " "))
        return phrases | self.language.folded_forms(*nouns) | self._own_words

    def may_open(self, word: str) -> bool:
        """Whether a folded word that is no number can start a reading of plain digits: minus, half, полтретьего."""
        return word in self._openings or word.startswith(self._data.words.half.partition(" ")[0])

    def is_scale(self, word: str) -> bool:
        return self._key(word) in self._scales

    def may_belong(self, word: str) -> bool:
        """Whether a word can be part of a written number, as a unit or a scale is."""
        return self._own_words.issuperset(self._key(word).split())

    def _of(self, written: str) -> Part | None:
        if len(written) > LONGEST_NUMBER:
            return None
        parts = list(self._single(written))
        if found := _RANGE.fullmatch(written):
            parts += self._ranges(found[1], found[2])
        return Either(*parts) if parts else None

    def _single(self, written: str) -> Iterator[Part]:
        if signed := _SIGN.fullmatch(written):
            is_plus = signed[1] == "+"
            sign = self._say.words(self._data.words.plus if is_plus else self._data.words.minus)
            if unsigned := self._telephone(written, 1) or self.of(signed[2]):
                yield Row(sign, unsigned)
            return
        if priced := _CURRENCY_FIRST.fullmatch(written):
            written = f"{priced[2]} {priced[1]}"
        kinds = (self._days, self._times, self._amounts, self._ranks, self._fractions, self._sequences, self._names)
        for kind in kinds:
            yield from kind(written)

    def _units(self, key: str) -> list[Phrase]:
        """The nouns that a symbol stands for."""
        units = [self.language.units[symbol] for symbol in self._symbols.get(key, ())]
        return list(
            dict.fromkeys(noun for unit in units for noun in (unit, *self.language.unit_synonyms.get(unit, ())))
        )

    def _amounts(self, written: str) -> Iterator[Part]:
        found = self._amount.fullmatch(written)
        if found is None:
            return
        say = self._say
        digits, fraction = whole_and_fraction(found)
        whole = int(digits)
        rest = found["rest"] or ""
        is_padded = digits[0] == "0" and len(digits) > 1
        if whole >= self.language.limit or (is_padded and not (rest and len(digits) == 2)):
            if not rest:
                decimals = Row(say.words(self._data.decimal.comma), say.digits(fraction)) if fraction else None
                yield Row(say.digit_groups([digits]), decimals)
        elif rest:
            yield from self._measures(whole, fraction, self._key(rest))
            yield from self._suffixed(whole, fraction, rest)
        elif fraction:
            yield say.measure(whole, fraction)
        else:
            is_plain = written == digits
            yield say.whole(whole, may_be_code=is_plain)
            if written == "0":
                yield say.digits(written)
            if is_plain and whole in POSSIBLE_YEARS:
                yield self._calendar.year(digits)
            if is_plain and self._data.ordinal_marks.unmarked:
                yield say.ordinal(whole)

    def _measures(self, whole: int, fraction: str, key: str) -> Iterator[Part]:
        """A number with a scale, a unit, or both."""
        say = self._say
        first_word, _, later_words = key.partition(" ")
        if scale := self._scales.get(first_word):
            units: Sequence[Phrase | None] = self._units(later_words) if later_words else [None]
            yield from (say.scaled(whole, fraction, scale, unit) for unit in units)
            if later_words in self._unit_words:
                yield Row(say.scaled(whole, fraction, scale, None), Words(self.language, [later_words]))
        for unit in self._units(key):
            yield say.price(whole, fraction, unit) if fraction else say.whole(whole, unit)
        # A unit in words keeps its ending, except after a decimal, whose readings ask for different ones.
        if fraction:
            yield from (say.price(whole, fraction, noun) for noun in self._unit_words.get(key, ()))
        elif key in self._unit_words:
            yield Row(say.whole(whole), Words(self.language, [key]))

    def _suffixed(self, whole: int, fraction: str, rest: str) -> Iterator[Part]:
        """An ending (5-й, 21st, 1990s), the rest of a compound (10-letni), or a unit as an adjective (40-%)."""
        say = self._say
        key = self._key(rest)
        for symbol, adjective in self.language.unit_adjectives.items():
            name, _, ending = key.partition(" ")
            if self._key(symbol) == name:
                forms = [form for form in adjective.forms() if self.language.fold(form).endswith(ending[-2:])]
                if forms and len(ending) <= _LONGEST_ENDING:
                    yield say.compound(whole, fraction, forms)
        if not key.replace("'", "").isalpha():
            return
        if self.language.is_second_part(key) and not self._data.combining.apart:
            yield say.compound(whole, fraction, [key])
        if fraction or len(key) > _LONGEST_ENDING or rest[0].isspace():
            return
        if key == self._data.year.decade_ending and (decade := self._calendar.decade(whole)):
            yield decade
        elif key == self._data.ordinal_marks.adverb:
            yield Words(self.language, [speller(self.language.code).ordinal_adverb(whole)])
        elif len(key) > 1 or rest[0] in "-‑":
            # Writers often repeat a letter of the stem that is not there: 7-tih for sedmih.
            endings = (key, key[1:]) if len(key) > 2 else (key,)
            cardinal = say.cardinal(whole) if self.language.declines else None
            yield EndingIn(self.language, endings, Either(say.ordinal(whole), cardinal))

    def _ranks(self, written: str) -> Iterator[Part]:
        """An ordinal with a dot, a Roman numeral, and either or a year before an abbreviated noun: XX в., 2019 r."""
        found = _RANK.fullmatch(written)
        if found is None:
            return
        say = self._say
        is_roman = found["number"].isalpha()
        value = roman_value(found["number"]) if is_roman else int(found["number"])
        if value is None or value >= self.language.limit:
            return
        key = self._key(found["noun"] or "")
        if key in self._year_nouns and not is_roman:
            yield Row(self._calendar.year(found["number"]), say.noun((self.language.year,)))
        if noun := self._ranked_nouns.get(key):
            yield Row(say.ordinal(value, gender_of((noun,))), say.noun((noun,)))
        if key:
            return
        marks = self._data.ordinal_marks
        if is_roman:
            yield Row(Either(say.words(marks.article), NOTHING), say.ordinal(value))
            yield say.figure(value)
        elif found["dot"] and (marks.dot or marks.unmarked):
            yield say.ordinal(value)
            if value in POSSIBLE_YEARS:
                yield self._calendar.year(str(value))

    def _days(self, written: str) -> Iterator[Part]:
        for found in filter(None, (pattern.fullmatch(written) for pattern in self._dates)):
            fields = found.groupdict()
            if not fields.get("noun") or self._key(found["noun"]) in self._year_nouns:
                yield self._calendar.date(int(found["day"]), int(found["month"]), fields.get("year"))
            break
        named = _DAY_FIRST.fullmatch(written) or _MONTH_FIRST.fullmatch(written)
        if named and self.language.fold(named["month"]) in self.months and 0 < int(named["day"]) < 32:
            month = Words(self.language, [named["month"]])
            yield self._calendar.day_beside(int(named["day"]), month, month_first=named.re is _MONTH_FIRST)

    def _times(self, written: str) -> Iterator[Part]:
        found = _TIME.fullmatch(written)
        if found is None or found[2] == self._data.written.decimal:
            return
        hour, _, minutes, symbol = found.groups()
        has_symbol = bool(symbol) and self.language.units["h"] in self._units(self._key(symbol))
        if has_symbol or (minutes and not symbol):
            yield self._calendar.time(int(hour), minutes or "00")

    def _fractions(self, written: str) -> Iterator[Part]:
        found = _FRACTION.fullmatch(written)
        if found is None:
            return
        above, below = vulgar_fraction(found[4]) if found[4] else (int(found[2]), int(found[3]))
        whole = int(found[1] or 0)
        key = self._key(found[5])
        ratio = Fraction(above, below)
        if ratio.denominator != below or ratio >= 1:
            if not (key or whole):
                yield self._say.fraction(above, below)
        elif not key:
            yield self._say.mixed(whole, ratio)
        else:
            yield from (self._say.mixed(whole, ratio, unit) for unit in self._units(key))

    def _telephone(self, written: str, start: int) -> Part | None:
        found = self._notation.telephone(written, start)
        is_whole = found and found.end() == len(written)
        return self._say.digit_groups(re.findall("[0-9]+", written)) if is_whole else None

    def _sequences(self, written: str) -> Iterator[Part]:
        say = self._say
        if telephone := self._telephone(written, 0):
            yield telephone
        if found := _SCORE.fullmatch(written):
            yield say.score(int(found[1]), int(found[2]))
        if (found := _SLASHED.fullmatch(written)) and not _FRACTION.fullmatch(written):
            yield Row(say.padded(found[1]), say.padded(found[2]))
        if _GROUPS.fullmatch(written) and len(groups := re.findall("[0-9]+", written)) > 2:
            yield Row(say.figure(int(groups[0])), *map(say.padded, groups[1:]))
        if found := _TIMES.fullmatch(written):
            times = self._data.words.times
            yield Row(say.cardinal(int(found[1])), say.words(times), say.cardinal(int(found[2])) if found[2] else None)
            if not found[2] and times in self._data.combining.plain_before.split():
                yield say.compound(int(found[1]), "", [times])

    def _names(self, written: str) -> Iterator[Part]:
        """Letters beside digits, as a word or one by one: Q3, CO2, 5pm."""
        found = _NAME.fullmatch(written)
        if found is None or not (found[1] or found[3]):
            return
        before, after = (self._letters(letters) if letters else None for letters in (found[1], found[3]))
        if number := self.of(found[2]):
            yield Row(before, InCase("nom", number), after)

    def _letters(self, letters: str) -> Part:
        spelled = [" ".join(letters)] if len(letters) <= _MOST_SPELLED_LETTERS else []
        return Words(self.language, [text.lower() for text in (letters, *spelled)])

    def _ranges(self, first: str, second: str) -> Iterator[Part]:
        """The first number may take its kind from the second: 5-7-й, 2015-2016 гг."""
        start = list(self._single(first))
        end = list(self._single(second))
        if not start or not end:
            return
        say = self._say
        low, high = (int(only_digits(re.split("[,:]", text)[0]) or 0) for text in (first, second))
        is_years = low in POSSIBLE_YEARS and (high in POSSIBLE_YEARS or high < 100)
        if first.isdecimal() and second.isdecimal() and low >= high and not is_years:
            return
        if first.isdecimal() and low < self.language.limit and second.endswith("."):
            start.append(say.ordinal(low))
        if is_years and len(second) == 2:
            end.append(self._calendar.year(second))
        rule = self._data.range
        link = say.words(f"{rule.plain} {rule.end} {rule.other_links} {self._data.words.conjunction}")
        yield Row(Either(*start), optional(link) if is_years else Either(link, NOTHING), Either(*end))


readings_in = cache(Readings)


def readings(language: str, written: str) -> Iterator[Reading]:
    """Every way to say a written number, in every case. A long one has very many, so they are made as needed."""
    lattice = readings_in(language).of(written)
    if lattice is None:
        return
    seen = set()
    for case in CASES:
        for reading in lattice.readings(case):
            if reading not in seen:
                seen.add(reading)
                yield reading


def is_reading(language: str, written: str, words: Sequence[str]) -> bool:
    """Whether `words` say the number `written`, in any case and gender and by any of the language's patterns."""
    numbers = readings_in(language)
    lattice = numbers.of(written)
    return lattice is not None and len(words) in lattice.ends([numbers.language.fold(word) for word in words], 0)
