"""Reading Roman numerals, but only where a noun or a ruler's name shows that the letters are one.

A lone I, V or X is a numeral only before a noun such as "century" or after a ruler's name, and before a dot only after
a ruler's title. CD, XL and Peter V. Novak stay.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Sequence

from asrkit.numbers.forms.inflection import CASES, Slot
from asrkit.numbers.forms.notation import ROMAN_LETTERS, roman_value
from asrkit.numbers.forms.speller import Speller
from asrkit.numbers.settings import NumberSettings
from asrkit.numbers.verbalize.choice import Choice, Chooser
from asrkit.numbers.verbalize.context.surroundings import DASHES, Surroundings, token_at
from asrkit.numbers.verbalize.readers.ordinals import NOUN_FOLLOWS, OrdinalReader
from asrkit.numbers.verbalize.readers.reader import DASH, LETTER, NEXT_WORD, Conversion

# As easily an initial, a word, a size or a placeholder as a number.
_DOUBTFUL = tuple(map(roman_value, ("I", "V", "X", "XL", "XXX", "LI", "LX", "LV")))
_LONE_L = 50
_TIED_BEFORE = re.compile(rf"(?:[./\\&@#=+]|(?<![{ROMAN_LETTERS}.])[-‑])$")
_TIED_AFTER = re.compile(rf"[/\\&@=+']|\.?[-‑](?![{ROMAN_LETTERS}]+\b)\w|\.{LETTER}\.")
_RANGE_END = re.compile(rf"\.? ?{DASH} ?")
_WORD_BEFORE = re.compile(rf"({LETTER}+)\s$")
# The fit of a plural noun that several ordinals share.
_PLURAL_FOLLOWS = 0.1
_LONGEST_NAME = 30
_LONGEST_NAME_ENDING = 3


class RomanReader(OrdinalReader):
    def __init__(self, spell: Speller, settings: NumberSettings, choose: Chooser) -> None:
        super().__init__(spell, settings, choose)
        fold = self.language.fold
        self._titles = tuple(self.language.folded_set(self.data.context.titles))
        self._labels = self.language.folded_set(self.data.context.roman_labels)
        self._names: dict[str, str] = {}
        self._name_stems: dict[str, str] = {}
        for key, names in self.data.context.rulers.items():
            gender = "a" if key == "m" else "f"
            for name, *stems in (fold(entry).split("/") for entry in names.split()):
                self._names[name] = gender
                self._name_stems.update(dict.fromkeys([name, *stems], gender))
        self._name_cases: dict[tuple[str, str], set[str]] = defaultdict(set)
        for declension in self.language.declensions.values():
            if declension.gender in ("a", "f"):
                for case in CASES[1:]:
                    for cell in declension[Slot(case, declension.gender)]:
                        self._name_cases[declension.gender, fold(cell[1:])].add(case)

    def numeral(self, line: str, start: int, end: int) -> Conversion | None:
        value = roman_value(line[start:end])
        has_dot = self._takes_dot() and line.startswith(".", end)
        if not value or value == _LONE_L or (not has_dot and self._is_first_word(line, start, end)):
            return None
        if _TIED_BEFORE.search(line, max(start - 2, 0), start) or _TIED_AFTER.match(line, end):
            return None
        end = end + 1 if has_dot else end
        before = _WORD_BEFORE.search(line, max(start - _LONGEST_NAME, 0), start)
        name = before[1] if before and before[1].istitle() else ""
        # The English I is a numeral only after a name.
        if value == 1 and not name and not self.language.declines:
            return None
        around = self.around(line, start, end)
        if before and self.language.fold(before[1]) in self._labels:
            return Conversion(start, end, self.spell.cardinal(value), "amount")
        if name and (slot := self._ruler(line, end, name, value in _DOUBTFUL, around)):
            if has_dot and not self._name_goes_on(line, end, around):
                end = self.keeping_full_stop(line, start, end)
            text = f"{self.data.ordinal_marks.article} {self.spell.ordinal(value, slot)}".lstrip()
            return Conversion(start, end, text, "ordinal")
        # Where ordinals have a dot, a headline that runs into the text is far likelier than a V or I without one.
        if self._takes_dot() and not has_dot and self.language.fold(line[start:end]) in self.tokens.function_words:
            return None
        is_part_of_name = self.language.fold(name) in self.tokens.names_before(around)
        choice = self.choose.ordinal(value, around)
        if self._numbers_noun(line, end, choice, around, value in _DOUBTFUL, is_part_of_name):
            return self.reading(line, start, end, choice)
        return None

    def _takes_dot(self) -> bool:
        """Elsewhere a dot after a Roman numeral is a full stop."""
        return self.data.ordinal_marks.dot and not self.data.ordinal_marks.unmarked

    def _is_first_word(self, line: str, start: int, end: int) -> bool:
        """V is "in" and I is "and" where a sentence may start."""
        if self.language.fold(line[start:end]) not in self.tokens.function_words:
            return False
        before = line[max(start - 3, 0) : start].rstrip()[-1:]
        return not before.isalpha() and not _RANGE_END.match(line, end)

    def _numbers_noun(
        self, line: str, end: int, choice: Choice, around: Surroundings, is_doubtful: bool, is_part_of_name: bool
    ) -> bool:
        rest = self.grammar.phrases.rest(around.right).tokens
        if self.abbreviation.match(line, end) or (len(rest) < len(around.right) and self._is_abbreviation(rest)):
            return True
        following = NEXT_WORD.match(line, end)
        if not self._noun_follows(choice, around) or (following and following[1].isupper() and len(following[1]) > 1):
            return False
        has_dot = line[end - 1] == "."
        before_capital = following is not None and following[1][0].isupper()
        noun = self.tokens.head_noun(rest)
        if noun in self.tokens.ranked_nouns:
            # An initial before a surname, or the end of a sentence.
            return not (has_dot and before_capital and noun == self.language.fold(following[1] if following else ""))
        if is_doubtful or is_part_of_name or self.tokens.after_label(around.left):
            return False
        if has_dot:
            return not before_capital or token_at(around.left, 0) in self.tokens.prepositions
        is_governed = token_at(around.left, 0) in self.tokens.prepositions or token_at(around.left, 0) in DASHES
        return not self._takes_dot() and (
            is_governed or choice.noun_fit > 1 or self.tokens.starts_with_known_word(rest)
        )

    def _noun_follows(self, choice: Choice, around: Surroundings) -> bool:
        is_in_list = (
            self.grammar.phrases.rest(around.right).last_value is not None
            or token_at(around.left, 0) in self.tokens.links
        )
        return choice.noun_fit >= NOUN_FOLLOWS or (is_in_list and choice.noun_fit >= _PLURAL_FOLLOWS)

    def _is_abbreviation(self, tokens: Sequence[str]) -> bool:
        return "".join(tokens[:2]) in self.language.noun_abbreviations

    def _ruler(self, line: str, end: int, name: str, is_doubtful: bool, around: Surroundings) -> Slot | None:
        """The form that agrees with the name before the numeral. None if it names no ruler."""
        folded = self.language.fold(name)
        has_title = any(word.startswith(self._titles) for word in around.left[1:4])
        if is_doubtful and not has_title and self._may_be_initial(line, end, name):
            return None
        # Thank you, George I agree.
        if is_doubtful and not has_title and not self.language.declines and NEXT_WORD.match(line, end):
            return None
        if folded in self._names:
            return Slot("nom", self._names[folded])
        for length in range(1, _LONGEST_NAME_ENDING + 1):
            gender = self._name_stems.get(folded[:-length])
            if gender and (cases := self._name_cases.get((gender, folded[-length:]))):
                return Slot(self._case_of_name(cases, around), gender)
        is_bare = not any(self._name_cases.get(("a", folded[-length:])) for length in (1, 2))
        return Slot("nom", "a") if has_title and is_bare and not is_doubtful else None

    @staticmethod
    def _may_be_initial(line: str, end: int, name: str) -> bool:
        """As in "Peter V. Novak", or the "Jan V." of a police report. A Latin letter after a Cyrillic name is none."""
        letter = line[end - 1]
        if letter.isascii() and letter != "." and name[0] >= "Ѐ":
            return False
        following = NEXT_WORD.match(line, end)
        before_capital = following is not None and following[1].isupper()
        return letter == "." or line.startswith(".", end) or before_capital

    def _case_of_name(self, cases: set[str], around: Surroundings) -> str:
        names = self.tokens.names_before(around)
        left = around.left[1:]
        while left and (left[0] in names or left[0].startswith(self._titles)):
            left = left[1:]
        return self.governed_case(left, [case for case in CASES if case in cases], "gen", {})

    def _name_goes_on(self, line: str, end: int, around: Surroundings) -> bool:
        """A capital after the dot is a byname if it is an adjective: Jurij V. Britanski."""
        following = token_at(around.right, 0)
        if not NEXT_WORD.match(line, end) or not self.tokens.is_content_word(following):
            return False
        return self.tokens.analyse(following).kind == "adjective" and not self.tokens.head_noun(around.right)
