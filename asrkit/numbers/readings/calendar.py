"""The readings of years, decades, dates and times of day."""

from __future__ import annotations

from functools import cache, lru_cache

from asrkit.numbers.forms.inflection import Slot
from asrkit.numbers.forms.speller import gender_of
from asrkit.numbers.readings.amounts import CACHED_PARTS, amounts
from asrkit.numbers.readings.lattice import NOTHING, Either, InCase, Option, Part, Row, Words, optional

POSSIBLE_YEARS = range(1000, 2200)


class Calendar:
    def __init__(self, code: str) -> None:
        self._amounts = amounts(code)
        self._language = self._amounts.language
        self._data = self._language.data
        self._year_gender = gender_of((self._language.year,))
        self.year = lru_cache(CACHED_PARTS)(self._year)
        self.day_and_month = lru_cache(CACHED_PARTS)(self._day_and_month)

    def _year(self, digits: str) -> Part:
        say = self._amounts
        value = int(digits)
        if digits[0] == "0":
            return Either(say.padded(digits), Row(optional(say.digits("0")), say.ordinal(value, self._year_gender)))
        cardinal = say.figure(value)
        options: dict[Option, Part | None] = {
            "cardinal": cardinal,
            "ordinal": say.ordinal(value, self._year_gender),
            "hundreds": say.in_hundreds(value),
        }
        if value in POSSIBLE_YEARS:
            # The first years of a millennium are mostly said in full: two thousand five.
            in_full = cardinal if value % 1000 < 10 else None
            options["pairs"] = Either(in_full, say.in_pairs(value) or say.in_hundreds(value))
        if 2000 < value < 2100:
            last = Either(say.figure(value % 100), say.padded(digits[2:]), say.ordinal(value % 100, self._year_gender))
            options["short"] = Row(InCase("nom", say.cardinal(2, None, "f")), last)
        return say.choice("year_style", options)

    def decade(self, value: int) -> Part | None:
        """The nineties, where they have a word of their own."""
        for last, count in ((value % 100, value // 100), (1000, value / 1000), (100, value / 100)):
            word = self._language.decades.get(last)
            if word and count == int(count) and (value < 100 or value in POSSIBLE_YEARS):
                return Row(self._amounts.figure(int(count)) if count else None, self._amounts.noun((word,)))
        return None

    def _day_and_month(self, day: int, month: int) -> Part:
        say = self._amounts
        rule = self._data.date
        name = say.noun((self._language.months[month - 1],), lambda case: Slot(case if rule.month_agrees else "gen"))
        number = say.ordinal(month, "m")
        if rule.ordinal_month_case:
            number = InCase(rule.ordinal_month_case, number)
        return self.day_beside(day, say.choice("month_names", {True: name, False: number}), rule.month_first)

    def day_beside(self, day: int, month: Part, month_first: bool) -> Part:
        """A day with its month. `month_first` says which order is usual, in a language that has both."""
        say = self._amounts
        rule = self._data.date
        article = optional(say.words(self._data.ordinal_marks.article))
        zero = optional(say.digits("0")) if day < 10 and not rule.month_first else None
        ordinal = Row(article, zero, say.ordinal(day, rule.day_gender))
        before = Row(ordinal, Either(say.words(rule.before_month), NOTHING), month)
        after = Row(month, Either(ordinal, say.figure(day))) if rule.month_first else None
        return Either(after, before) if month_first else Either(before, after)

    def date(self, day: int, month: int, year: str | None) -> Part:
        if not year:
            return self.day_and_month(day, month)
        noun = self._amounts.noun((self._language.year,))
        named_year = Either(Row(self.year(year), optional(noun)), Row(noun, self.year(year)))
        return Row(self.day_and_month(day, month), InCase("gen", named_year))

    def time(self, hour: int, minutes: str, ordinal: bool = False) -> Part:
        """With `ordinal`, the hour is usually one, whatever the language's custom."""
        say = self._amounts
        rule = self._data.time
        units = self._language.units
        count = self._hour(hour, ordinal)
        hours = Row(count, optional(say.noun(units["h"])))
        figures: Part
        if minutes == "00":
            figures = Either(hours, Row(count, Either(Words(self._language, [rule.full_hour]), say.digits(minutes))))
        else:
            plain = say.figure(int(minutes))
            padded = say.padded(minutes)
            joined = Row(hours, say.words(rule.joiner or self._data.words.conjunction), Either(plain, padded))
            bare = Row(hours, Either(padded, plain if say.stay_apart(hour, int(minutes)) else None))
            named = optional(say.noun(units["min"], lambda case: Slot("gen", "f", "pl")))
            figures = Row(Either(joined, bare) if rule.joiner else Either(bare, joined), named)
        return say.choice("time", {"figures": figures, "dial": self._on_the_dial(hour, int(minutes))})

    def _hour(self, hour: int, ordinal: bool = False) -> Part:
        rule = self._data.time
        as_cardinal = self._amounts.cardinal(hour, rule.gender)
        as_ordinal = self._amounts.ordinal(hour, rule.gender) if hour and self._language.declines else None
        is_ordinal = ordinal or rule.hour == "ordinal"
        return Either(as_ordinal, as_cardinal) if is_ordinal else Either(as_cardinal, as_ordinal)

    def _on_the_dial(self, hour: int, minutes: int) -> Part | None:
        """Half past two, and ten to three."""
        phrases = self._data.time.dial
        listed = phrases.get(minutes, []) + (phrases.get("any", []) if minutes else [])
        if not listed:
            return None
        fields = {
            "{hour}": self._in_any_case(self._hour(hour % 12 or 12)),
            "{next}": self._in_any_case(self._hour(hour % 12 + 1)),
            "{past}": self._minutes(minutes),
            "{to}": self._minutes(60 - minutes),
        }
        # Nobody says "fifty past two".
        unsaid = "{past}" if minutes > 30 else "{to}"
        rows = [phrase.split() for phrase in listed if unsaid not in phrase]
        return Either(*(Row(*(self._filled(word, fields) for word in row)) for row in rows)) if rows else None

    def _filled(self, word: str, fields: dict[str, Part]) -> Part:
        """A plain word, a field, or a word that ends with one: пол{next}."""
        start, brace, name = word.partition("{")
        if not brace:
            return Words(self._language, [word])
        part = fields[brace + name]
        return Words(self._language, [start + reading.text for reading in part.readings("nom")]) if start else part

    def _minutes(self, count: int) -> Part:
        return Either(self._amounts.figure(count), self._amounts.counted(count, self._language.units["min"]))

    @staticmethod
    def _in_any_case(part: Part) -> Part:
        """The phrase, and not the sentence, decides the case of its hour."""
        return Either(*(InCase(case, part) for case in ("nom", "gen", "acc", "loc", "ins")))


calendar = cache(Calendar)
