"""Reading cardinals and decimals, with their signs, scales and units.

The units are in each language's file, where dg is a decagram, as in Chaloupka's papers.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from asrkit.numbers.forms.inflection import Slot
from asrkit.numbers.forms.language import Phrase
from asrkit.numbers.forms.notation import SPACE, VULGAR_FRACTIONS, whole_and_fraction
from asrkit.numbers.forms.speller import Speller, decline, gender_of
from asrkit.numbers.settings import NumberSettings
from asrkit.numbers.verbalize.choice import Choice, Chooser
from asrkit.numbers.verbalize.context.surroundings import Surroundings
from asrkit.numbers.verbalize.readers.compounds import SUFFIX, CompoundReader
from asrkit.numbers.verbalize.readers.ordinals import AFTER_ORDINAL, OrdinalReader
from asrkit.numbers.verbalize.readers.reader import NEXT_WORD, Conversion, Number, Reader, any_of

_PREFIX = re.compile(rf"(?:(?<![^\s(\[=:;~≈\"„“«»/])(?P<sign>[-−–+]))?(?:(?P<currency>[€$£]){SPACE}?)?$")
# The mark of .5, where a decimal may start with it.
_LEADING_POINT = re.compile(r"(?<![\w.])\.([0-9]+)(?![0-9]|[.,][0-9])")
# A letter that makes the digits part of a name: 3D, but not 3x4 or 2½.
_NAME_GOES_ON = re.compile(rf"(?![xх][0-9]|[{VULGAR_FRACTIONS}])\w")
_WORD_BEFORE = re.compile(r"(\w+) $")


class _Prefix(NamedTuple):
    start: int  # of the number with its sign and currency
    sign: str  # as a word and a space
    currency: Phrase | None


class AmountReader(Reader):
    def __init__(self, spell: Speller, settings: NumberSettings, choose: Chooser) -> None:
        super().__init__(spell, settings, choose)
        language = self.language
        self._ordinals = OrdinalReader(spell, settings, choose)
        self._compounds = CompoundReader(spell, settings, choose)
        self._most_digits = len(str(language.limit)) - 1
        self._number_pattern = re.compile(rf"{self.notation.number}(?![0-9]|[.,][0-9])")
        self._scales = language.scale_abbreviations | language.money_scale_abbreviations
        self._scale = re.compile(rf"{SPACE}?({any_of(self._scales)})(?:(?<=\.)|(?!\w))")
        million = language.scales[1_000_000]
        self._genitive_plural_ending = million.form(Slot("gen", "m", "pl")).removeprefix(million.stem)
        self._scale_words = language.folded_forms(*language.scales.values())

    def amount(self, line: str, start: int, free_from: int) -> Conversion | None:
        """A sign or currency before `free_from` belongs to the number before this one."""
        if self.data.decimal.starts_with_mark and start and (point := _LEADING_POINT.match(line, start - 1)):
            return self._without_zero(line, Number(0, point[1], start - 1, point.end()), free_from)
        found = self._number_pattern.match(line, start)
        if found is None:
            return None
        digits, fraction = whole_and_fraction(found)
        prefix = self._prefix(line, start, free_from)
        has_leading_zero = digits[0] == "0" and len(digits) > 1 and not self._is_padded(line, found)
        if has_leading_zero or len(digits) > self._most_digits:
            reading = self._digit_string(line, found, digits)
            if prefix.currency:
                return reading
        else:
            reading = self._number(line, Number(int(digits), fraction, start, found.end()), prefix, found["point"])
        if reading is None:
            return None
        return reading._replace(start=prefix.start, text=prefix.sign + reading.text)

    def _without_zero(self, line: str, number: Number, free_from: int) -> Conversion | None:
        prefix = self._prefix(line, number.start, free_from)
        reading = self._number(line, number, prefix, None)
        return reading._replace(start=prefix.start, text=prefix.sign + reading.text) if reading else None

    def _digit_string(self, line: str, found: re.Match[str], digits: str) -> Conversion | None:
        if line[found.end() : found.end() + 1].isalpha():
            return None
        text = self.say(self.amounts.digits(digits))
        if found["fraction"]:
            text += f" {self.data.decimal.comma.split()[0]} {self.say(self.amounts.digits(found['fraction']))}"
        return Conversion(found.start(), found.end(), text, "sequence")

    def _number(self, line: str, number: Number, prefix: _Prefix, point: str | None) -> Conversion | None:
        end = number.end
        # A price without cents: 100,- Kč.
        if line[end : end + 2] in (",-", ",–") and self.unit.match(line, end + 2):
            end += 2
            number = number._replace(end=end)
        if reading := self._compounds.unit_as_adjective(line, number):
            return reading
        around = self.around(line, prefix.start, end)
        if number.fraction == "00" and self._counts_something(line, end, prefix, around):
            number = number._replace(fraction="")
        if reading := self._measured(line, number, around, prefix.currency):
            return reading
        if point == "." and self._is_version(line, prefix.start, around):
            return None
        return self._unmeasured(line, number, around, signed=bool(prefix.sign))

    def _counts_something(self, line: str, end: int, prefix: _Prefix, around: Surroundings) -> bool:
        return bool(prefix.currency or self.unit.match(line, end)) or self.tokens.starts_with_known_word(around.right)

    def _is_padded(self, line: str, found: re.Match[str]) -> bool:
        """As in "01. člen" or "05 km"."""
        follows = AFTER_ORDINAL.match(line, found.end()) or self.unit.match(line, found.end())
        return len(found["whole"]) == 2 and bool(follows)

    def _prefix(self, line: str, start: int, free_from: int) -> _Prefix:
        found = _PREFIX.search(line, max(start - 3, free_from), start)
        if found is None or not found[0]:
            return _Prefix(start, "", None)
        word = self.data.words.plus.split()[0] if found["sign"] == "+" else self.language.minus
        return _Prefix(found.start(), f"{word} " if found["sign"] else "", self.language.units.get(found["currency"]))

    def _is_version(self, line: str, start: int, around: Surroundings) -> bool:
        """After "version", or after a name where the point is no decimal mark: Python 3.11."""
        if self.tokens.after_version(around.left):
            return True
        if self.data.written.decimal == ".":
            return False
        name = _WORD_BEFORE.search(line[max(start - 30, 0) : start])
        if name is None or name[1].islower() or self.tokens.starts_with_known_word(around.right):
            return False
        return self.tokens.is_content_word(self.language.fold(name[1]))

    def _measured(self, line: str, number: Number, around: Surroundings, currency: Phrase | None) -> Conversion | None:
        """A number with an abbreviated scale, a unit, or both."""
        scaled = self._scaled(line, number, around, has_currency=currency is not None)
        end = scaled.end if scaled else number.end
        unit = currency
        if unit is None and (symbol := self.unit.match(line, end)):
            # The Macedonian "1 ден." is a day at the end of a sentence, not a denar.
            is_noun = symbol[1][-1] == "." and number.whole == 1 and self.tokens.starts_with_known_word(around.right)
            if not is_noun:
                unit = self.language.units[symbol[1]]
                end = symbol.end()
        if scaled:
            choice = Choice(scaled.text, scaled.sure)
            if unit:
                name = decline(unit, self.language.counted_slot("many", "nom", gender_of(unit)))
                choice = choice._replace(text=f"{scaled.text} {name}")
        elif unit:
            choice = self._counted(number, unit, around)
        else:
            return None
        if unit or not self._is_counted(self.next_word(line, end)):
            end = self.keeping_full_stop(line, number.start, end)
        return Conversion(number.start, end, choice.text, "amount", choice.sure)

    def _is_counted(self, word: str) -> bool:
        """A genitive plural after a scale goes on with the sentence, even with a capital: 400 tys. Polaków."""
        ending = self._genitive_plural_ending
        return len(ending) > 1 and self.tokens.is_content_word(word) and word.endswith(ending)

    def _scaled(self, line: str, number: Number, around: Surroundings, has_currency: bool) -> Conversion | None:
        """The number with the scale after it, if that is abbreviated or has a unit."""
        language = self.language
        found = self._scale.match(line, number.end)
        if found and (has_currency or found[1] in language.scale_abbreviations):
            scale = self._scales[found[1]]
            choice = self._counted(number, (language.scales[scale],), around, declines=self.spell.declines(scale))
            return Conversion(number.start, found.end(), choice.text, "amount", choice.sure)
        word = NEXT_WORD.match(line, number.end)
        if word is None or language.fold(word[1]) not in self._scale_words:
            return None
        if not (has_currency or self.unit.match(line, word.end())):
            return None
        choice = self._plain(number, around)
        return Conversion(number.start, word.end(), choice.text + word[0], "amount", choice.sure)

    def _counted(self, number: Number, noun: Phrase, around: Surroundings, declines: bool = True) -> Choice:
        case, sure = self.choose.case(number.whole, around)
        if number.fraction:
            return Choice(self.say(self.amounts.price(number.whole, number.fraction, noun), case), sure)
        return Choice(self.spell.counted(number.whole, noun, case if declines else "acc"), sure)

    def _plain(self, number: Number, around: Surroundings) -> Choice:
        if not number.fraction:
            return self.choose.cardinal(number.whole, around)
        if not self.data.decimal.declines:
            return Choice(self.decimal(number, "nom"))
        case, sure = self.choose.case(number.whole, around)
        return Choice(self.decimal(number, case), sure)

    def _unmeasured(self, line: str, number: Number, around: Surroundings, signed: bool) -> Conversion | None:
        if reading := self._compounds.with_suffix(line, number):
            return reading
        # What could not be read as one word stays as it is written, since "deset-ka" is no word.
        if _NAME_GOES_ON.match(line, number.end) or (SUFFIX.match(line, number.end) and line[number.end] in "-‑"):
            return None
        may_be_ordinal = not (number.fraction or signed)
        if may_be_ordinal and (reading := self._ordinals.dotted(line, number)):
            return reading
        choice = self._plain(number, around)
        if may_be_ordinal and (reading := self._ordinals.unmarked(line, number, around, choice)):
            return reading
        return Conversion(number.start, number.end, choice.text, "amount", choice.sure)
