"""Reading dates and years.

The signs of a year are those of Chaloupka (2017), "Digits to Words Converter for Slavic Languages in Systems of
Automatic Speech Recognition", section 2.4.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from asrkit.numbers.forms.inflection import CASES, Slot
from asrkit.numbers.forms.notation import SPACE
from asrkit.numbers.forms.speller import Speller, gender_of
from asrkit.numbers.readings.calendar import POSSIBLE_YEARS
from asrkit.numbers.settings import NumberSettings
from asrkit.numbers.verbalize.choice import Chooser
from asrkit.numbers.verbalize.context.surroundings import LIKELY_YEARS, Surroundings, clause, token_at
from asrkit.numbers.verbalize.readers.reader import DASH, LETTER, Conversion, Reader, any_of

_DAY = "(?P<day>3[01]|[12][0-9]|0?[1-9])"
_YEAR = "[12][0-9]{3}"
_MOST_LISTED_DAYS = 6
_SECOND_YEAR = rf"(?:{SPACE}?(?:{DASH}|/){SPACE}?|{SPACE}{LETTER}{{1,3}}{SPACE}(?={_YEAR}))[0-9]{{2,4}}\.?"
_YEAR_OR_SPAN = re.compile(
    rf"(?P<year>[0-9]{{2,4}})(?![0-9]|[.,][0-9]|-{LETTER})(?P<dot>\.?)(?P<second>{_SECOND_YEAR})?"
)
_YEAR_SPAN_GAP = re.compile(rf"\.?{SPACE}?(?:{DASH}|/){SPACE}?")
_MONTH_BEFORE = re.compile(rf"({LETTER}+)(\.?){SPACE}$")
_PLAIN_DAY = re.compile(rf"{_DAY}(?![\w%]|[.,:][0-9])")
_LONGEST_MONTH = 12


class CalendarReader(Reader):
    def __init__(self, spell: Speller, settings: NumberSettings, choose: Chooser) -> None:
        super().__init__(spell, settings, choose)
        language = self.language
        data = self.data
        self._full_dates = [re.compile(rf"{date}(?![0-9]|[.,][0-9])") for date in self.notation.dates]
        self._day_and_month = re.compile(rf"{self.notation.short_date}(?!\w)")
        # The month may come after further days: 5.-7. maja, с 5 по 7 мая, 5, 6 oraz 7 maja.
        link = rf"{SPACE}?{DASH}{SPACE}?|,{SPACE}|{SPACE}(?:{LETTER}{{1,3}}|{any_of(self.tokens.links)}){SPACE}"
        later_days = rf"(?:(?:{link})[0-9]{{1,2}}\.?){{0,{_MOST_LISTED_DAYS}}}"
        self._day_and_name = re.compile(rf"(?P<own>{_DAY}\.?){later_days}(?:{SPACE}|(?<=\.))(?P<name>{LETTER}+)")
        self._month_cases = self.cases_of((*language.months, *language.phrase(data.date.other_months)), "sg")
        self._year_cases = self.cases_of((language.year,), "sg")
        self._years_cases = self.cases_of((language.year,), "pl") | self.cases_of((language.year,), "du")
        self._counted_years = language.fold(
            language.year.form(spell.noun_slot(2000, "nom", gender_of((language.year,))))
        )
        abbreviations = {
            form: number
            for text, number in data.year.abbreviations.items()
            for form in (text, language.to_cyrillic(text))
        }
        self._year_abbreviations = abbreviations
        self._year_abbreviation = re.compile(rf"{SPACE}?({any_of(abbreviations)})(?:(?<=\.)|(?!\w))")
        self._year_prepositions = self.by_word(data.year.prepositions)
        self._measure_words = language.folded_forms(
            *language.scales.values(), *(unit[0] for unit in language.units.values())
        )
        self._seasons = language.folded_set(data.year.seasons)
        self._today = language.folded_set(data.date.today)
        self._time_prepositions = self.by_word(data.time.prepositions)

    def _day_case(self, around: Surroundings, possible: Sequence[str] = CASES) -> str:
        """`around.right` starts after the month."""
        if "nom" in possible and self._names_the_day(around):
            return "nom"
        if self.governors.anchor(around.left).word not in self._year_prepositions and "gen" in possible:
            possible = [case for case in possible if case not in ("acc", "loc")]
        return self.governed_case(around.left, possible, "gen", self._year_prepositions)

    def _names_the_day(self, around: Surroundings) -> bool:
        """As in "Today is 8 March", with nothing else in the clause."""
        before = clause(around.left)
        if not before or not self._today.issuperset(before):
            return False
        return all(word.isdecimal() or word in self._year_cases or len(word) == 1 for word in clause(around.right))

    def date(self, line: str, start: int) -> Conversion | None:
        found = self._full_date(line, start) or self._short_date(line, start)
        if found is None:
            return self._day_after_month(line, start) or self._day(line, start)
        case = self._day_case(self.around(line, start, found.end()))
        text = self.say(self.calendar.day_and_month(int(found["day"]), int(found["month"])), case)
        if "year" in found.groupdict():
            end, year = self._year_words(line, start, found["year"], found.end(), "gen")
            return Conversion(start, end, f"{text} {year}", "date")
        is_whole_line = start == 0 and found.end() == len(line)
        end = found.end() if is_whole_line else self.keeping_full_stop(line, start, found.end())
        return Conversion(start, end, text, "date")

    def _full_date(self, line: str, start: int) -> re.Match[str] | None:
        for pattern in self._full_dates:
            if found := pattern.match(line, start):
                touches_word = re.match(r"\w", line[found.end() : found.end() + 1])
                return None if touches_word and not self._year_abbreviation.match(line, found.end()) else found
        return None

    def _short_date(self, line: str, start: int) -> re.Match[str] | None:
        found = self._day_and_month.match(line, start)
        if found is None or found["space"]:
            return found
        is_heading = start == 0 and line[found.end() : found.end() + 3].strip()[:1].isupper()
        left = self.around(line, start, start).left
        is_time = len(found["month"]) == 2 and token_at(left, 0) in self._time_prepositions
        if is_heading or is_time or self.tokens.after_label(left) or self.tokens.after_version(left):
            return None
        return found

    def _day_after_month(self, line: str, start: int) -> Conversion | None:
        found = _PLAIN_DAY.match(line, start) if self.data.date.month_first else None
        month = _MONTH_BEFORE.search(line, max(start - _LONGEST_MONTH, 0), start) if found else None
        if not (found and month and month[1].istitle() and self.language.fold(month[1]) in self._month_cases):
            return None
        if month[2] and month[1].lower() not in self._abbreviations:
            return None
        return Conversion(start, found.end(), self.spell.ordinal(int(found["day"])), "date")

    def _day(self, line: str, start: int) -> Conversion | None:
        found = self._day_and_name.match(line, start)
        if found is None:
            return None
        cases = self._month_cases.get(self.language.fold(found["name"]))
        if not cases or (found["name"].istitle() and "gen" not in cases):
            return None
        if self.data.date.month_first and found["name"].islower():
            # As in "5 may be enough".
            return None
        around = self.around(line, start, found.end())
        if self.data.date.month_agrees or "gen" not in cases:
            slot = Slot(self._day_case(around, cases))
        else:
            slot = Slot(self._day_case(around), self.data.date.day_gender)
        text = self.spell.ordinal(int(found["day"]), slot)
        if self.data.date.before_month and found.end("own") + 1 == found.start("name"):
            text += f" {self.data.date.before_month}"
        return Conversion(start, found.end("own"), text, "date")

    def _year_words(
        self, line: str, start: int, digits: str, end: int, case: str, ordinal: bool = False
    ) -> tuple[int, str]:
        """Also takes the year's dot, and spells out an abbreviation of "year" after it."""
        style = "ordinal" if ordinal else self.settings.year_style or "cardinal"
        readings = self.calendar.year(digits)
        if ordinal and digits[0] != "0":
            readings = self.amounts.ordinal(int(digits), gender_of((self.language.year,)))
        text = self.say(readings, case)
        if self.data.ordinal_marks.dot and line.startswith(".", end):
            if start_of_abbreviation := self._year_abbreviation.match(line, end + 1):
                end = start_of_abbreviation.start()
            elif style == "ordinal" and not line.startswith("..", end):
                return self.keeping_full_stop(line, start, end + 1), text
        if abbreviation := self._year_abbreviation.match(line, end):
            noun = self.language.year.form(Slot(case, "m", self._year_abbreviations[abbreviation[1]]))
            return self.keeping_full_stop(line, start, abbreviation.end()), f"{text} {noun}"
        return end, text

    def year(self, line: str, start: int, previous: Conversion | None) -> Conversion | None:
        found = _YEAR_OR_SPAN.match(line, start)
        if found is None:
            return None
        value = int(found["year"])
        continues = bool(previous and previous.kind == "year" and _YEAR_SPAN_GAP.fullmatch(line, previous.end, start))
        abbreviated = self._year_abbreviation.match(line, found.end())
        if not (value in POSSIBLE_YEARS or continues or (abbreviated and value > 99)):
            return None
        goes_on = self.unit.match(line, found.end()) or line[found.end() : found.end() + 1].isalnum()
        if goes_on and not abbreviated and line[found.end() - 1] != ".":
            return None
        around = self.around(line, start, found.end())
        if value < 1000 and not continues and self.governors.anchor(around.left).word not in self._year_prepositions:
            return None
        case = self._year_case(found, around, certain=continues or bool(abbreviated))
        if case is None:
            return None
        ordinal = bool(found["dot"]) and self.data.ordinal_marks.dot and self._is_year_word(line, found.end())
        end, text = self._year_words(line, start, found["year"], found.end("year"), case, ordinal)
        return Conversion(start, end, text, "year")

    def _is_amount(self, found: re.Match[str]) -> bool:
        following = self.next_word(found.string, found.end())
        return found.string.endswith(("€", "$", "£"), 0, found.start()) or following in self._measure_words

    def _is_year_word(self, line: str, position: int) -> bool:
        return self.next_word(line, position) in self._year_cases and line[position : position + 3].islower()

    def _year_case(self, found: re.Match[str], around: Surroundings, certain: bool) -> str | None:
        """None if nothing shows the number to be a year."""
        left = around.left
        special = self._year_prepositions
        governor = self.governors.anchor(left)
        anchor = governor.word
        following = token_at(around.right, 0)
        cases = self._year_cases.get(following)
        if not cases and (found["second"] or certain):
            cases = self._years_cases.get(following)
        if cases and found["second"] and special.get(anchor) == "gen":
            # The noun belongs to the second year: с 2010 по 2012 год.
            return "gen"
        if cases and (found["dot"] or following != self._counted_years):
            return self.governed_case(left, cases, "gen", special)
        if governor.range_case and certain:
            return governor.range_case
        if anchor in self._month_cases:
            return "gen"
        if anchor in self._year_cases:
            return self.governed_case(left[governor.position + 1 :], self._year_cases[anchor], "gen", special)
        if anchor in self._years_cases or (anchor == "." and f"{token_at(left, 1)}." in self._year_abbreviations):
            return "nom"
        if certain:
            after_noun = self.tokens.is_content_word(anchor) and not self.grammar.verbs.of(anchor)
            usual = "nom" if self.data.ordinal_marks.unmarked and not after_noun else "gen"
            return self.governed_case(left, CASES, usual, special)
        if int(found["year"]) not in LIKELY_YEARS:
            return None
        if self.data.year.bare:
            return None if self._is_amount(found) else "nom"
        marks = self.data.ordinal_marks
        if found["dot"] and self.settings.year_style == "ordinal" and marks.dot and not marks.unmarked:
            return self.governed_case(left, CASES, "gen", special) if left or around.right else None
        if token_at(left, 0) in self._seasons:
            anchor, special = left[0], {left[0]: "gen"}
        if (anchor in special or found["second"]) and self.grammar.cardinals.scores(2005, around).noun_fit < 0.5:
            return special.get(anchor, "nom")
        return None
