"""Reading times of day."""

from __future__ import annotations

import re
from collections.abc import Sequence

from asrkit.numbers.forms.inflection import CASES, Slot
from asrkit.numbers.forms.notation import SPACE
from asrkit.numbers.forms.speller import Speller, decline
from asrkit.numbers.settings import NumberSettings
from asrkit.numbers.verbalize.choice import Chooser
from asrkit.numbers.verbalize.context.surroundings import token_at
from asrkit.numbers.verbalize.readers.ordinals import NOUN_FOLLOWS
from asrkit.numbers.verbalize.readers.reader import DASH, NUMBER_BOUNDARY, RANGE_GAP, Conversion, Reader, any_of

_HOUR = "(?P<hour>2[0-4]|[01]?[0-9])"
_MINUTES = "(?P<mark>[:.])(?P<minutes>[0-5][0-9])(?::(?P<seconds>[0-5][0-9]))?"
_TIME = re.compile(rf"{_HOUR}(?:{_MINUTES}(?![0-9]|[.,:][0-9])|(?={SPACE}?h\b))")
_ANY_HOUR = re.compile(_HOUR)
_PLAIN_HOUR = re.compile(rf"{_HOUR}{NUMBER_BOUNDARY}(?![:/-])")
_ORDINAL_DOT = re.compile(r"\.\s*[a-zčšž]")
_ROUND_TIME = r"(?:2[0-4]|[01]?[0-9])[.:][0-5][05]"
_OPENING_HOURS = re.compile(rf"{_ROUND_TIME}{SPACE}?{DASH}{SPACE}?{_ROUND_TIME}(?![0-9]|[.,:][0-9])")


class ClockReader(Reader):
    def __init__(self, spell: Speller, settings: NumberSettings, choose: Chooser) -> None:
        super().__init__(spell, settings, choose)
        language = self.language
        rule = self.data.time
        self._prepositions = self.by_word(rule.prepositions)
        self._cues = language.folded_set(rule.cues)
        self._at = rule.cues.split()[0]
        self._hour = language.units["h"]
        self._hour_words = language.folded_forms(*self._hour)
        self._hour_cases = self.cases_of(self._hour, "sg")
        self._parts_of_day = language.folded_set(rule.parts_of_day)
        self._half_of_day = re.compile(rf"{SPACE}?(?:{any_of(rule.halves_of_day.split())})(?!\w)", re.IGNORECASE)
        self._ordinal_before = language.folded_set(rule.ordinal_before)
        self._counts_hours = rule.hour == "cardinal" and decline(self._hour, Slot()) not in self._ordinal_before

    def time(self, line: str, start: int, previous: Conversion | None) -> Conversion | None:
        found = _TIME.match(line, start)
        if found is None:
            return self._plain_hour(line, start)
        end = found.end()
        unit = self.unit.match(line, found.end())
        if unit and self.language.units[unit[1]] != self._hour:
            return None
        if not unit and line[end : end + 1].isalnum() and not self._half_of_day.match(line, end):
            return None
        left = self.around(line, start, end).left
        following = self.next_word(line, end)
        after_symbol = self._is_hour_symbol(left)
        left = left[2:] if after_symbol else left
        has_half_of_day = bool(self._half_of_day.match(line, end))
        named = after_symbol or bool(unit) or following in self._hour_words or has_half_of_day
        if found["mark"] == self.data.written.decimal and not has_half_of_day:
            return None
        if not self._is_time(found, left, named=named or self._is_in_range(line, start, previous)):
            return None
        text = self._words(found, self._case(left, following), following, has_symbol=bool(unit))
        return Conversion(start, self.keeping_full_stop(line, start, unit.end()) if unit else end, text, "time")

    def _is_hour_symbol(self, left: Sequence[str]) -> bool:
        """As in the Polish "o godz. 9.00"."""
        return token_at(left, 0) == "." and self.language.units.get(f"{token_at(left, 1)}.") == self._hour

    def _plain_hour(self, line: str, start: int) -> Conversion | None:
        """An hour without minutes, where a word beside it shows that it is one: o 8 rano, o godzinie 15."""
        if (hour := _ANY_HOUR.match(line, start)) and self._half_of_day.match(line, hour.end()):
            return Conversion(start, hour.end(), self.spell.cardinal(int(hour[0])), "time")
        found = _PLAIN_HOUR.match(line, start)
        if found is None or _ORDINAL_DOT.match(line, found.end()):
            return None
        following = self.next_word(line, found.end())
        before_part_of_day = following in self._parts_of_day
        if not before_part_of_day and self.data.time.hour != "ordinal":
            return None
        left = self.around(line, start, start).left
        if after_symbol := self._is_hour_symbol(left):
            left = left[2:]
        after_hour = token_at(left, 0) in self._hour_cases and token_at(left, 1) in self._cues
        is_cued = before_part_of_day and token_at(left, 0) in self._cues
        # Where "at the hour of" comes before, only a noun that agrees makes the number a count.
        fit = self.grammar.cardinals.scores(int(found["hour"]), self.around(line, start, found.end())).noun_fit
        counts_noun = self.tokens.starts_with_known_word(following.split()) and fit >= NOUN_FOLLOWS
        if not (is_cued or ((after_symbol or after_hour) and not counts_noun)):
            return None
        text = self.say(self.calendar.time(int(found["hour"]), "00"), self._case(left, following))
        return Conversion(start, found.end(), text, "time")

    def _is_in_range(self, line: str, start: int, previous: Conversion | None) -> bool:
        """As in opening hours, 8.00–16.00, which are no prices or lengths unless a unit or a noun follows."""
        if previous and previous.kind == "time" and RANGE_GAP.fullmatch(line, previous.end, start):
            return True
        found = _OPENING_HOURS.match(line, start)
        if found is None:
            return False
        if unit := self.unit.match(line, found.end()):
            return self.language.units[unit[1]] == self._hour
        following = self.next_word(line, found.end())
        return following in self._hour_words or not self.tokens.starts_with_known_word(following.split())

    def _is_time(self, found: re.Match[str], left: Sequence[str], named: bool) -> bool:
        """And not a length of time (8 h), a decimal (14.30) or a score (21:19)."""
        anchor = self.governors.anchor(left).word
        if not found["minutes"]:
            return anchor == self._at
        if named or found["seconds"]:
            return True
        if found["mark"] == "." and self._cues.isdisjoint((anchor, *left[:2])):
            return False
        is_padded = "0" in (found["hour"][0], found["minutes"][0])
        return is_padded or anchor in self._prepositions or not self.tokens.after_score_cue(left)

    def _case(self, left: Sequence[str], following: str) -> str:
        if self.data.agreement.undeclined:
            return "nom"
        anchor = self.governors.anchor(left)
        possible: Sequence[str] = CASES
        if anchor.range_case:
            return anchor.range_case
        if anchor.word in self._hour_cases:
            left = left[anchor.position + 1 :]
            possible = self._hour_cases[anchor.word]
        elif following in self._ordinal_before:
            possible = self._hour_cases[following]
        return self.governed_case(left, possible, "nom", self._prepositions)

    def _words(self, found: re.Match[str], case: str, following: str, has_symbol: bool) -> str:
        hour = int(found["hour"])
        minutes = found["minutes"] or "00"
        spell = self.spell
        text = self.say(self.calendar.time(hour, minutes, ordinal=following in self._ordinal_before), case)
        if found["seconds"]:
            if minutes == "00":
                text += f" {self.say(self.amounts.padded(minutes))}"
            return f"{text} {self.say(self.amounts.padded(found['seconds']))}"
        if minutes != "00" or following in self._hour_words:
            return text
        if not has_symbol:
            is_named = self._half_of_day.match(found.string, found.end())
            return text if is_named else f"{text} {self.data.time.full_hour}".rstrip()
        if self._counts_hours or hour == 0:
            return spell.counted(hour, self._hour, case)
        ordinal = self.say(self.calendar.time(hour, minutes, ordinal=True), case)
        return f"{ordinal} {decline(self._hour, Slot(case, 'f'))}"
