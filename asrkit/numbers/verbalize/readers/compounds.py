"""Reading a number that is part of a word: an ending (5-й), a compound (10-letni), or a unit as an adjective (40-%)."""

from __future__ import annotations

import re

from asrkit.numbers.forms.inflection import SLOTS, Lexeme
from asrkit.numbers.forms.notation import SPACE
from asrkit.numbers.forms.numerals import MOST_VARIANTS
from asrkit.numbers.forms.speller import Speller
from asrkit.numbers.settings import NumberSettings
from asrkit.numbers.verbalize.choice import Chooser
from asrkit.numbers.verbalize.context.surroundings import Surroundings, token_at
from asrkit.numbers.verbalize.readers.ordinals import NOUN_FOLLOWS
from asrkit.numbers.verbalize.readers.reader import DASH, LETTER, Conversion, Number, Reader, any_of

SUFFIX = re.compile(rf"(?P<hyphen>[-‑]?)(?P<letters>{LETTER}+(?:['’ʼ]{LETTER}+)?)(?![\w]|\.{LETTER})")

# The first of two compounds that share their second part: 5- do 10-letni, 5-10-летний.
_SHARED_PART = re.compile(rf"(?:-,?{SPACE}(?:{LETTER}{{1,4}}{SPACE})?|(?P<dash>{DASH}))[0-9]+-({LETTER}{{4,}})")
_HYPHEN_AND_WORD = re.compile(rf"[-‑]{LETTER}")
_LONGEST_ENDING = 5
_GENITIVES = [index for index, slot in enumerate(SLOTS) if slot.case == "gen"]


class CompoundReader(Reader):
    def __init__(self, spell: Speller, settings: NumberSettings, choose: Chooser) -> None:
        super().__init__(spell, settings, choose)
        symbols = any_of(self.language.unit_adjectives)
        self._unit_adjective = re.compile(
            rf"(?:(?P<hyphen>[-‑])|{SPACE})?(?P<symbol>{symbols})(?:[-‑](?P<ending>{LETTER}{{1,5}}))?(?![\w/²³])"
        )
        self._decade_ending = re.compile(rf"['’]?(?:{any_of(self.data.year.decade_ending.split())})(?!\w)")
        self._rate_nouns = self.tokens.morphology.noun_forms(self.data.context.rate_nouns)
        self._plain_before = tuple(self.language.folded_set(self.data.combining.plain_before))

    def with_suffix(self, line: str, number: Number) -> Conversion | None:
        if decade := self._decade(line, number):
            return decade
        if self.data.combining.apart and _HYPHEN_AND_WORD.match(line, number.end):
            text = self.decimal(number, "nom") if number.fraction else self.spell.cardinal(number.whole)
            return Conversion(number.start, number.end, text, "amount")
        if shared := _SHARED_PART.match(line, number.end):
            end = number.end if shared["dash"] else number.end + 1
            text = self.decimal(number, "nom") if number.fraction else self.spell.combining(number.whole)
            return Conversion(number.start, end, text, "ordinal")
        suffix = SUFFIX.match(line, number.end)
        if suffix is None or not suffix["letters"].islower():
            return None
        words = self._ending(line, number, suffix) or self._compound(number, suffix["letters"])
        return Conversion(number.start, suffix.end(), words, "ordinal") if words else None

    def _decade(self, line: str, number: Number) -> Conversion | None:
        ending = self._decade_ending.match(line, number.end)
        readings = self.calendar.decade(number.whole) if ending and not number.fraction else None
        return Conversion(number.start, ending.end(), self.say(readings), "year") if ending and readings else None

    def _ending(self, line: str, number: Number, suffix: re.Match[str]) -> str | None:
        letters = self.language.fold(suffix["letters"])
        if number.fraction or len(letters) > _LONGEST_ENDING or letters.startswith(self._plain_before):
            return None
        if len(letters) == 1 and not suffix["hyphen"]:
            return None
        return self.choose.suffixed(number.whole, letters, self.around(line, number.start, suffix.end()))

    def _compound(self, number: Number, second_part: str) -> str | None:
        if not self.language.is_second_part(self.language.fold(second_part)):
            return None
        return self.say(self.amounts.compound(number.whole, number.fraction, [second_part]))

    def unit_as_adjective(self, line: str, number: Number) -> Conversion | None:
        """40-% delež, 5%-ный, and 5 % popust, whose noun is not the genitive that an amount would have."""
        found = self._unit_adjective.match(line, number.end)
        if found is None:
            return None
        adjective = self.language.unit_adjectives[found["symbol"]]
        is_marked = bool(found["hyphen"] or found["ending"])
        if not is_marked and self.next_word(line, found.end()) not in self._rate_nouns:
            return None
        around = self.around(line, number.start, found.end())
        choice = self.choose.ordinal(1, around)
        if not is_marked and (choice.noun_fit < NOUN_FOLLOWS or not self._is_rate(found["symbol"], around)):
            return None
        form: str | None = adjective.form(choice.slot)
        if found["ending"] and not adjective.form(choice.slot).endswith(found["ending"][-2:]):
            form = self._form_ending_in(adjective, self.language.fold(found["ending"]))
        text = self._compound(number, form) if form else None
        return Conversion(number.start, found.end(), text, "ordinal", choice.sure) if text else None

    def _is_rate(self, symbol: str, around: Surroundings) -> bool:
        if self.language.units.get(symbol) != self.language.units["%"]:
            return False
        may_be_genitive = self.tokens.analyse(token_at(around.right, 0)).noun[_GENITIVES].max() > NOUN_FOLLOWS
        return not may_be_genitive

    def _form_ending_in(self, adjective: Lexeme, ending: str) -> str | None:
        for variant in range(MOST_VARIANTS):
            for slot in self.language.adjective_slots:
                if self.language.fold(form := adjective.form(slot, variant)).endswith(ending[-3:]):
                    return form
        return None
