"""Reading several numbers that belong together: telephone numbers, lists, scores, race times and fractions."""

from __future__ import annotations

import re

from asrkit.numbers.forms.notation import SPACE, VULGAR_FRACTIONS, vulgar_fraction
from asrkit.numbers.verbalize.context.surroundings import token_at
from asrkit.numbers.verbalize.readers.reader import DASH, NUMBER_BOUNDARY, Conversion, Reader

_LIST = re.compile(rf"[0-9]{{1,2}}(?:,[0-9]{{1,2}}){{2,}}{NUMBER_BOUNDARY}")
_SCORE = re.compile(
    rf"(?P<first>[0-9]{{1,3}})(?:{SPACE}:{SPACE}|:|(?P<dash>{DASH}|{SPACE}{DASH}{SPACE}))"
    rf"(?P<second>[0-9]+(?:[. ]000)*){NUMBER_BOUNDARY}(?!:[0-9])"
)
_BETWEEN_SCORES = re.compile(r"\)?[,;]? \(?")
_RACE_TIME = re.compile(
    rf"(?P<first>[0-9]{{1,3}})(?::[0-5][0-9]){{1,2}}(?P<fraction>[.,][0-9]{{1,3}})?{NUMBER_BOUNDARY}(?!:[0-9])"
)
_FRACTION = re.compile(rf"([1-9])[/⁄](10|[2-9]){NUMBER_BOUNDARY}(?!/)")
_WHOLE_PART = re.compile(rf"(?<![0-9/])[0-9]{{1,3}}{SPACE}?$")


class SequenceReader(Reader):
    def groups(self, line: str, start: int) -> Conversion | None:
        """A telephone number, group by group, or a list such as 1,2,3."""
        if found := self.notation.telephone(line, start):
            text = self.say(self.amounts.digit_groups(re.findall("[0-9]+", found[0])))
            before = line[start - 1 : start]
            if before == "+":
                return Conversion(start - 1, found.end(), f"{self.data.words.plus.split()[0]} {text}", "sequence")
            opens_bracket = before == "(" and ")" in found[0]
            return Conversion(start - opens_bracket, found.end(), text, "sequence")
        if found := _LIST.match(line, start):
            return Conversion(start, found.end(), ", ".join(map(self._padded, found[0].split(","))), "sequence")
        return None

    def _padded(self, digits: str) -> str:
        return self.say(self.amounts.padded(digits))

    def race_time(self, line: str, start: int) -> Conversion | None:
        """Group by group, as commentators say it: 1:45,32."""
        found = _RACE_TIME.match(line, start)
        if found is None:
            return None
        groups = re.findall("[0-9]+", found[0])
        is_no_time_of_day = len(groups) > 2 and int(groups[0]) > 24
        if not (found["fraction"] or is_no_time_of_day):
            cues = tuple(self.language.folded_set(self.data.time.race_cues))
            if not token_at(self.around(line, start, start).left, 0).startswith(cues):
                return None
        words = [self.spell.cardinal(int(groups[0])), *map(self._padded, groups[1:])]
        return Conversion(start, found.end(), " ".join(words), "sequence")

    def score(self, line: str, start: int, previous: Conversion | None) -> Conversion | None:
        found = _SCORE.match(line, start)
        if found is None:
            return None
        digits = re.sub("[. ]", "", found["second"])
        if len(digits) > 9:
            return None
        after_score = previous and previous.kind == "score" and _BETWEEN_SCORES.fullmatch(line, previous.end, start)
        if found["dash"] and (len(digits) > 3 or not (after_score or self._dash_is_score(line, found))):
            return None
        return Conversion(start, found.end(), self.say(self.amounts.score(int(found["first"]), int(digits))), "score")

    def _dash_is_score(self, line: str, found: re.Match[str]) -> bool:
        """A range rises, and mostly counts something."""
        if self.unit.match(line, found.end()):
            return False
        around = self.around(line, found.start(), found.end())
        rises = int(found["first"]) < int(found["second"])
        is_spaced = len(found["dash"]) > 1
        if not rises and not is_spaced:
            return True
        if self.tokens.after_label(around.left):
            return False
        word_before = around.text_before.rstrip().rpartition(" ")[2]
        between_names = word_before[:1].isupper() and around.before_capital
        if between_names and self.language.fold(word_before) not in self.tokens.function_words:
            return True
        if self.tokens.starts_with_known_word(around.right):
            return False
        return self.tokens.after_score_cue(around.left[:3]) or (not rises and int(found["first"]) < 10)

    def fraction(self, line: str, start: int) -> Conversion | None:
        if line[start] in VULGAR_FRACTIONS:
            end = start + 1
            above, below = vulgar_fraction(line[start])
        elif (found := _FRACTION.match(line, start)) and line[start - 1 : start] != "/":
            end = found.end()
            above, below = map(int, found.groups())
        else:
            return None
        if above >= below:
            return None
        case, sure = self.choose.case(above, self.around(line, start, end))
        has_whole_part = bool(_WHOLE_PART.search(line[max(start - 5, 0) : start]))
        unit = None
        if symbol := self.unit.match(line, end):
            unit = self.language.units[symbol[1]]
            end = self.keeping_full_stop(line, start, symbol.end())
        text = self.say(self.amounts.fraction(above, below, unit, after_whole=has_whole_part), case)
        return Conversion(start, end, text, "fraction", sure)
