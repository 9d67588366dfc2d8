"""Telling an ordinal from a cardinal: 5. with a dot that may be a full stop, and a plain 5 where no mark is written.

The dot is an ordinal's if a lower-case word, a comma or another number follows, or if the number opens the line. Before
a capital it is a full stop, unless the words after it agree with an ordinal in the case that the preposition asks for,
or the number is a rank with a neighbouring place (1. Novak, 2. Kranjc). There a name in -a is taken for feminine.
"""

from __future__ import annotations

import re

from asrkit.numbers.forms.inflection import CASES, Slot
from asrkit.numbers.forms.notation import SPACE
from asrkit.numbers.forms.speller import Speller
from asrkit.numbers.settings import NumberSettings
from asrkit.numbers.verbalize.choice import Choice, Chooser
from asrkit.numbers.verbalize.context.surroundings import Surroundings, token_at
from asrkit.numbers.verbalize.readers.reader import DASH, Conversion, Number, Reader, any_of

AFTER_ORDINAL = re.compile(rf"\.(?:(?:{DASH}|{SPACE}{DASH}{SPACE})[0-9]|[,;:)/]|{SPACE}*[(\"„“»«]?(?P<next>\w+))")
NOUN_FOLLOWS = 0.5

_LIST_ITEM = re.compile(r"\s*[-–•*(]?\s*")
_RANK = re.compile(rf"(?<![\w.,:/])([0-9]{{1,2}})\.{SPACE}(\w)")
_RANK_WINDOW = 160
_LARGEST_BEFORE_NAME = 100
_LARGEST_BEFORE_ACRONYM = 3
_LARGEST_UNMARKED = 2200
_LATEST_CENTURY = 21
# An adjective and its noun fit above 1.
_PHRASE_FOLLOWS = 1.5
_FEMININE_NAME_ENDINGS = ("a", "á", "а", "я")


class OrdinalReader(Reader):
    def __init__(self, spell: Speller, settings: NumberSettings, choose: Chooser) -> None:
        super().__init__(spell, settings, choose)
        # Before a number, it is another abbreviation: ч. 1 ст. 115.
        self.abbreviation = re.compile(rf"{SPACE}?({any_of(self.language.noun_abbreviations)})(?!\w|{SPACE}?[0-9])")
        self._year_forms = self.language.folded_forms(self.language.year)
        self._unit_forms = self.language.folded_forms(*(unit[0] for unit in self.language.units.values()))
        self._acronyms = {word for text in self.data.acronyms.values() for word in text.split()}

    def reading(self, line: str, start: int, end: int, choice: Choice) -> Conversion:
        """Also spells out an abbreviated noun after the ordinal."""
        if found := self.abbreviation.match(line, end):
            noun = self.language.noun_abbreviations[found[1]].form(choice.slot)
            end = self.keeping_full_stop(line, start, found.end())
            return Conversion(start, end, f"{choice.text} {noun}", "ordinal", choice.sure)
        return Conversion(start, end, choice.text, "ordinal", choice.sure)

    def dotted(self, line: str, number: Number) -> Conversion | None:
        value = number.whole
        start = number.start
        end = number.end
        if not self.data.ordinal_marks.dot or not line.startswith(".", end):
            return None
        after = AFTER_ORDINAL.match(line, end)
        word = (after["next"] if after else None) or ""
        # The letter of an inserted article, as in 15.a člen, is not its noun.
        has_letter = len(word) == 1 and line[end + 1] == word
        around = self.around(line, start, end + 2 if has_letter else end + 1)
        if self.grammar.ordinals.follows_years(value, around):
            choice = self.choose.ordinal(value, around)
            goes_on = word.isupper() and self.tokens.value_of(self.language.fold(word)) == 0
            end = end + 1 if goes_on else self.keeping_full_stop(line, start, end + 1)
            return Conversion(start, end, choice.text, "ordinal", choice.sure)
        opens_line = start < 8 and bool(_LIST_ITEM.fullmatch(line, 0, start))
        if after is None and not (opens_line and not line[end + 1 :].strip()):
            return None
        if word and not word[0].islower() and not self._names_something(value, word, around, opens_line):
            if word[0].isupper() and self._is_rank(line, number, around):
                gender = "f" if word.endswith(_FEMININE_NAME_ENDINGS) else "m"
                return Conversion(start, end + 1, self.spell.ordinal(value, Slot("nom", gender)), "ordinal", sure=False)
            if not opens_line:
                return None
            if word[0].isupper():
                around = Surroundings((), ())
        return self.reading(line, start, end + 1, self.choose.ordinal(value, around))

    def _is_rank(self, line: str, number: Number, around: Surroundings) -> bool:
        """As in a list of results, where the neighbouring place has a name too: 1. Novak, 2. Kranjc."""
        before = token_at(around.left, 0)
        if self.tokens.after_label(around.left) or before in self.tokens.prepositions:
            return False
        if before == ":" and number.whole == 1:
            return True
        for other in _RANK.finditer(line, max(number.start - _RANK_WINDOW, 0), number.end + _RANK_WINDOW):
            if other.start() == number.start or not other[2].isupper():
                continue
            step = int(other[1]) - number.whole if other.start() > number.start else number.whole - int(other[1])
            # Places may be skipped, but only after a comma or the like: 3. Zupan, ... 17. Horvat.
            if (step == 1 and not self._ends_clause(around)) or (step > 0 and self._is_set_off(around)):
                return True
        return False

    @staticmethod
    def _is_set_off(around: Surroundings) -> bool:
        ends_list_of_numbers = token_at(around.left, 1).isdecimal()
        return token_at(around.left, 0) in (",", ";", ":", "…") and not ends_list_of_numbers

    def _ends_clause(self, around: Surroundings) -> bool:
        return bool(self.grammar.verbs.among(around.left[:3]))

    def _names_something(self, value: int, word: str, around: Surroundings, opens_line: bool) -> bool:
        """Whether a capital after the dot starts a name (na 3. Mednarodnem festivalu) and not a sentence."""
        if word in self._acronyms or (self.data.ordinal_marks.after_labels and self.tokens.after_label(around.left)):
            return True
        if value > _LARGEST_BEFORE_NAME or not around.right or self.tokens.after_label(around.left):
            return False
        government = self.governors.of_ordinal(around)
        is_acronym = len(word) > 1 and word.isupper()
        if is_acronym and value <= _LARGEST_BEFORE_ACRONYM and government.kind == "preposition":
            return True
        choice = self.choose.ordinal(value, around)
        if opens_line:
            return choice.noun_fit >= NOUN_FOLLOWS and choice.slot.case == "nom"
        is_governed = choice.slot.case in self.tokens.prepositions.get(government.anchor.word, ())
        is_oblique = choice.slot.case not in ("nom", "acc")
        if is_governed and (is_oblique or self.tokens.starts_with_known_word(around.right)):
            return choice.noun_fit >= NOUN_FOLLOWS
        return (is_governed or is_oblique) and choice.noun_fit >= _PHRASE_FOLLOWS

    def unmarked(self, line: str, number: Number, around: Surroundings, cardinal: Choice) -> Conversion | None:
        """A plain number before a singular noun that it does not count: в 5 классе."""
        value = number.whole
        if not self.data.ordinal_marks.unmarked or not 0 < value <= _LARGEST_UNMARKED:
            return None
        right = self.grammar.phrases.rest(around.right).tokens
        abbreviated = value <= _LATEST_CENTURY and self.abbreviation.match(line, number.end)
        # "Lat 80" is more often an age.
        decade = (
            self.grammar.ordinals.follows_years(value, around)
            and self._is_oblique_years(around)
            and len(right) == len(around.right)
        )
        noun = self.tokens.head_noun(right)
        if not (abbreviated or decade or self._is_numbered(value, noun, around, cardinal)):
            return None
        return self.reading(line, number.start, number.end, self.choose.ordinal(value, around))

    def _is_oblique_years(self, around: Surroundings) -> bool:
        return token_at(around.left, 0) == self.language.fold(self.language.year.form(Slot("loc", "m", "pl")))

    def _is_numbered(self, value: int, noun: str, around: Surroundings, cardinal: Choice) -> bool:
        if not noun or not self.tokens.analyse(noun).listed or self.tokens.after_label(around.left):
            return False
        is_ranked = noun in self.tokens.ranked_nouns
        if cardinal.noun_fit >= NOUN_FOLLOWS and not is_ranked:
            return False
        choice = self.choose.ordinal(value, around)
        if choice.noun_fit < NOUN_FOLLOWS or choice.slot.number != "sg":
            return False
        government = self.governors.of_ordinal(around)
        is_governed = choice.slot.case in self.tokens.prepositions.get(government.anchor.word, ())
        if cardinal.noun_fit >= NOUN_FOLLOWS:
            # Both fit. A century or a floor is seldom counted after "in", or in a case that nothing asks for.
            if self.language.count_class(value) == "one":
                return choice.slot.case == "loc" or (value > 1 and noun not in self._unit_forms)
            prior = dict(zip(CASES, government.prior, strict=True))
            return noun not in self._unit_forms and prior[choice.slot.case] > 2 * prior[cardinal.slot.case]
        if is_ranked or noun in self._year_forms:
            return is_governed or choice.slot.case not in ("dat", "loc")
        return is_governed
