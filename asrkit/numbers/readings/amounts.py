"""The readings of whole numbers, decimals, fractions, prices and digit strings, with their scales and units."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache

from asrkit.numbers.forms.inflection import CASES, SLOTS, Slot
from asrkit.numbers.forms.language import Phrase
from asrkit.numbers.forms.parsing import parser
from asrkit.numbers.forms.speller import decline, gender_of, speller
from asrkit.numbers.readings.lattice import (
    ANY_GENDER,
    NOTHING,
    Choice,
    Declined,
    Either,
    InCase,
    Integer,
    Option,
    Part,
    Row,
    Words,
)

CACHED_PARTS = 1 << 11
# The longest telephone number. Longer strings are said digit by digit.
_MOST_GROUPED_DIGITS = 15
_LONGEST_GROUP = 3
_MOST_DECIMALS_OF_SCALE = 3
_USUAL_LINK = 8.0  # against 1 for each other word between a decimal's two halves


class Amounts:
    def __init__(self, code: str) -> None:
        self._parser = parser(code)
        self._spell = speller(code)
        self.language = self._parser.language
        self._data = self.language.data
        self.words = cache(self._words)
        self.any_form = cache(self._any_form)
        self.decimal = lru_cache(CACHED_PARTS)(self._decimal)
        self._and = self.words(self._data.words.conjunction)
        self._article = self.words(self._data.words.article)
        self._zeros = [*self._data.words.zero_digit.split(), self._spell.cardinal(0)]
        synonyms = self._data.synonyms.get(0, "").split()
        self._any_zero = Words(self.language, [*self._zeros, *self.language.cardinals[0].forms(), *synonyms])

    def _words(self, listed: str) -> Words | None:
        """A list from the language's file. None if it is empty."""
        return Words(self.language, (text.replace("_", " ") for text in listed.split())) if listed.strip() else None

    def _any_form(self, phrase: Phrase) -> Words:
        forms = [decline(phrase, slot) for slot in SLOTS]
        for value, scale in self.language.scales.items():
            if phrase == (scale,):
                forms += self.language.folded_forms(*self.language.phrase(self._data.synonyms.get(value, "")))
        return Words(self.language, [*forms, *phrase[0].forms()] if len(phrase) == 1 else forms)

    def choice(self, pattern: str, options: Mapping[Option, Part | None]) -> Part:
        return Choice(pattern, self.language.patterns[pattern], options)

    def cardinal(self, value: int, *genders: str | None) -> Part:
        return Integer(self._parser, value, "cardinal", genders or ANY_GENDER)

    def ordinal(self, value: int, *genders: str) -> Part:
        return Integer(self._parser, value, "ordinal", genders or ANY_GENDER)

    def figure(self, value: int) -> Part:
        """A number that counts nothing and keeps its basic form."""
        return InCase("nom", Integer(self._parser, value, genders=(None,), variants=1))

    def noun(self, phrase: Phrase, slot_in: Callable[[str], Slot] = Slot) -> Part:
        return Declined(lambda case: decline(phrase, slot_in(case)), self.any_form(phrase))

    def _counted_noun(self, value: int, noun: Phrase) -> Part:
        return self.noun(noun, lambda case: self._spell.noun_slot(value, case, gender_of(noun)))

    def _after(self, count_class: str, noun: Phrase | None) -> Part | None:
        """A noun after a fraction, or after a scale, which is "many"."""
        if noun is None:
            return None
        return self.noun(noun, lambda case: self.language.counted_slot(count_class, "nom", gender_of(noun)))

    def counted(self, value: int, noun: Phrase) -> Part:
        return Row(self.cardinal(value, gender_of(noun)), self._counted_noun(value, noun))

    def _one_or_more(self, value: int, noun: Phrase) -> Part:
        """A single thing needs no "one": a million and a half."""
        single = Row(self._article, self.noun(noun)) if value == 1 else None
        return Either(self.counted(value, noun), single)

    def digits(self, digits: str) -> Part:
        """One by one. A listed reading keeps to one word for zero, or a long string would have millions."""
        # Those between the first and the last are other spellings of the first.
        zeros = dict.fromkeys((self._zeros[0], self._zeros[-1])) if "0" in digits else self._zeros[:1]
        return Either(*(Row(*(self._digit(digit, zero) for digit in digits)) for zero in zeros))

    def _digit(self, digit: str, zero: str) -> Part:
        return Declined(lambda case: zero, self._any_zero) if digit == "0" else self.figure(int(digit))

    def padded(self, digits: str) -> Part:
        """Leading zeros one by one, then the rest as a number."""
        rest = digits.lstrip("0")
        if not 0 < len(rest) <= _LONGEST_GROUP:
            return self.digits(digits)
        return Row(self.digits(digits.removesuffix(rest)), self.figure(int(rest)))

    def digit_groups(self, groups: Sequence[str]) -> Part:
        """A telephone number or a code."""
        digits = "".join(groups)
        options: dict[Option, Part | None] = {
            "as_written": Row(*map(self.padded, groups)),
            "digits": self.digits(digits),
            "regrouped": self._in_any_groups(digits) if len(digits) <= _MOST_GROUPED_DIGITS else None,
        }
        return self.choice("digit_groups", options)

    def _in_any_groups(self, digits: str) -> Part:
        double = self.words(self._data.words.double)
        # tails[n] says the last n digits.
        tails: list[Part] = [NOTHING]
        for length in range(1, len(digits) + 1):
            tail = digits[-length:]
            digit = self._digit(tail[0], self._zeros[0])
            options = [Row(digit, tails[-1])]
            if tail[0] != "0":
                sizes = range(2, min(length, _LONGEST_GROUP) + 1)
                options += [Row(self.figure(int(tail[:size])), tails[-size]) for size in sizes]
            if double and tail[0] == tail[1:2]:
                options.append(Row(double, digit, tails[-2]))
            tails.append(Either(*options))
        return tails[-1]

    def in_hundreds(self, value: int) -> Part | None:
        """Fifteen hundred."""
        if not 1100 <= value < 100 * self.language.most_hundreds or value % 1000 < 100:
            return None
        return Integer(self._parser, value, in_hundreds=True)

    def in_pairs(self, value: int) -> Part | None:
        """Nineteen eighty four, and one twenty for 120."""
        if not 100 < value < 10_000 or value % 100 == 0:
            return None
        return Row(self.figure(value // 100), self.padded(f"{value % 100:02}"))

    def whole(self, value: int, unit: Phrase | None = None, may_be_code: bool = False) -> Part:
        """`may_be_code` is for plain digits, which may name a room or a flight."""
        name = self._counted_noun(value, unit) if unit else None
        others = {
            "hundreds": self.in_hundreds(value),
            "pairs": self.in_pairs(value),
            "digits": self.digits(str(value)) if may_be_code and value >= 100 else None,
        }
        options: dict[Option, Part | None] = {"cardinal": self.counted(value, unit) if unit else self.cardinal(value)}
        options.update({option: Row(part, name) for option, part in others.items() if part})
        if scaled := self.part_of_scale(value):
            options["scaled"] = Row(scaled, self._after("many", unit))
        if unit and value == 1 and self._article:
            options["cardinal"] = Either(options["cardinal"], Row(self._article, name))
        return self.choice("integer", options)

    def part_of_scale(self, value: int) -> Part | None:
        """Two point three million, and half a million."""
        for scale, noun in sorted(self.language.scales.items(), reverse=True):
            whole, rest = divmod(value, scale)
            if whole:
                fraction = str(scale + rest)[1:].rstrip("0")
                is_round = 0 < len(fraction) <= _MOST_DECIMALS_OF_SCALE and rest % 100 == 0
                return self.measure(whole, fraction, (noun,)) if is_round else None
            if value and 4 * value % scale == 0 and scale > 1000:
                return self.mixed(0, Fraction(value, scale), (noun,))
        return None

    def scaled(self, whole: int, fraction: str, scale: int, unit: Phrase | None) -> Part:
        """A number that is written with its scale: 2,5 mio. EUR."""
        noun = (self.language.scales[scale],)
        value = Fraction(int(f"{whole}{fraction}") * scale, 10 ** len(fraction))
        as_written = self.measure(whole, fraction, noun) if fraction else self.whole(whole, noun)
        is_spelled = value.denominator == 1 and value < self.language.limit
        return Row(Either(as_written, self.whole(int(value)) if is_spelled else None), self._after("many", unit))

    def _decimal(self, whole: int, fraction: str) -> Part:
        rule = self._data.decimal
        places = self.language.places
        digits = self.choice("decimal_digits", {"number": self.padded(fraction), "digits": self.digits(fraction)})
        plain = InCase(
            "nom", Row(self._before_decimals(whole, rule.without_places, "comma", *rule.other_links), digits)
        )
        place = self.counted(int(fraction), (places[len(fraction) - 1],)) if len(fraction) <= len(places) else None
        named = Row(self._before_decimals(whole, rule.with_places, "and"), place) if place else None
        decimal = self.choice("place_names", {False: plain, True: named})
        if whole == 0:
            without_zero = Row(self.words(rule.comma), digits) if rule.starts_with_mark else place
            decimal = self.choice("leading_zero", {True: decimal, False: without_zero})
        return decimal if rule.declines else InCase("nom", decimal)

    def _before_decimals(self, whole: int, usual: str, *others: str) -> Part:
        """The whole part, and the words that link the decimals to it."""
        rule = self._data.decimal
        plain = self.cardinal(whole, None)
        named = plain
        if word := self.language.whole:
            name = self.noun((word,), lambda case: self._spell.noun_slot(whole, case, rule.gender or "n"))
            # Speakers often leave the word undeclined: tri cela šest.
            undeclined = Words(self.language, [word.form(Slot("nom", rule.gender or "n"))])
            after_zero = self.words(rule.whole_after_zero) if whole == 0 else None
            named = Row(self.cardinal(whole, rule.gender), Either(after_zero, name, undeclined))
            others += ("whole", "whole and") if "and" in rule.with_places else ("whole",)
        options: dict[Option, Part | None] = {
            "whole": named,
            "whole and": Row(named, self._and),
            "and": Row(plain, self._and),
            "comma": Row(plain, self.words(rule.comma)),
            "none": plain,
        }
        if whole == 0 and "comma" in others and self.language.declines:
            # Half a litre is often just "nič pet".
            others += ("none",)
        weights: dict[Option, float] = {**dict.fromkeys(others, 1.0), usual: _USUAL_LINK}
        return Choice("decimal_link", weights, options)

    def measure(self, whole: int, fraction: str, noun: Phrase | None = None) -> Part:
        """A decimal with its unit or scale, if it has one."""
        ratio = Fraction(int(fraction), 10 ** len(fraction))
        as_fraction = self.mixed(whole, ratio, noun) if ratio.denominator in (2, 4) else None
        as_decimal = Row(self.decimal(whole, fraction), self._after("fraction", noun))
        as_written = self.choice("decimal", {"decimal": as_decimal, "fraction": as_fraction})
        shorter = fraction.rstrip("0")
        if shorter == fraction:
            return as_written
        return Either(as_written, self.measure(whole, shorter, noun) if shorter else self.whole(whole, noun))

    def price(self, whole: int, fraction: str, currency: Phrase) -> Part:
        """Like `measure`, for a unit that may have cents."""
        cent = self.language.cents.get(currency)
        cents = int(fraction.ljust(2, "0"))
        if cent is None or len(fraction) > 2 or not cents:
            return self.measure(whole, fraction, currency)
        options: dict[Option, Part | None] = {"decimal": self.measure(whole, fraction, currency)}
        if whole:
            units = Row(self._one_or_more(whole, currency), Either(self._and, NOTHING))
            options["cents"] = Row(units, self.counted(cents, cent))
            options["without_cents"] = Row(units, Either(self.figure(cents), self.padded(f"{cents:02}")))
            options["figures"] = Row(self.figure(whole), self.padded(f"{cents:02}"))
        else:
            options["cents"] = self.counted(cents, cent)
        return self.choice("money", options)

    def fraction(self, above: int, below: int, noun: Phrase | None = None, after_whole: bool = False) -> Part:
        """Three quarters of a litre, or, `after_whole`, and three quarters litres."""
        share = Either(*(self._one_or_more(above, (name,)) for name in self.language.denominators[below]))
        if noun is None:
            return Row(self._and if after_whole else None, share)
        if after_whole:
            return Row(
                self._and, share, self._of_one(noun) if self.language.declines else self._after("fraction", noun)
            )
        return Row(share, Either(self.words(self._data.words.after_fraction), NOTHING), self._of_one(noun))

    def _of_one(self, noun: Phrase) -> Part:
        return self.noun(noun, lambda case: Slot("gen", gender_of(noun)))

    def mixed(self, whole: int, ratio: Fraction, noun: Phrase | None = None) -> Part:
        """A whole part, which may be 0, and a proper fraction: two and three quarters."""
        words = self._data.words
        is_half = ratio.denominator == 2
        if not whole:
            fraction = self.fraction(ratio.numerator, ratio.denominator, noun)
            return Either(fraction, self._half_of(noun) if is_half else None)
        fraction = self.fraction(ratio.numerator, ratio.denominator, after_whole=True)
        rest = Either(self.words(words.and_a_half) if is_half else None, fraction)
        name = Either(self._after("fraction", noun), self._counted_noun(whole, noun)) if noun else None
        one_word = self.words(words.one_and_a_half) if is_half and whole == 1 else None
        return Either(
            Row(self.cardinal(whole), rest, name),
            Row(self._one_or_more(whole, noun), rest) if noun else None,
            Row(one_word, name) if one_word else None,
        )

    def _half_of(self, noun: Phrase | None) -> Part:
        half = self._data.words.half
        if noun is None:
            return Row(self.words(half))
        name = self._of_one(noun)
        # In some languages it is one word: полмиллиона.
        joined = (
            Words(self.language, [half.partition(" ")[0] + name.say("gen", {})]) if self.language.declines else None
        )
        return Either(Row(self.words(half), name), joined)

    def score(self, first: int, second: int) -> Part:
        rule = self._data.score
        joiner: Part | None = self.words(rule.joiner)
        if joiner and self.stay_apart(first, second):
            joiner = Either(joiner, NOTHING)
        return Row(self.figure(first), joiner, InCase(rule.case, self.cardinal(second, rule.gender)))

    def stay_apart(self, first: int, second: int) -> bool:
        """Whether two numbers in a row are heard as two, unlike a hundred and twenty."""
        words = self.language.fold(f"{self._spell.cardinal(first)} {self._spell.cardinal(second)}").split()
        found = self._parser.integer(words, 0)
        return found is None or found.end < len(words)

    def compound(self, whole: int, fraction: str, second_parts: Sequence[str]) -> Part:
        """A number that starts a word: desetletni. Where places go unnamed, so do the last digits of a decimal."""
        rule = self._data.decimal
        if fraction and (rule.declines or fraction[0] == "0" or len(fraction) > 3 or self._data.combining.apart):
            return Row(InCase("nom", self.decimal(whole, fraction)), Words(self.language, second_parts))
        value = int(fraction or whole)

        def in_order(order: str) -> Part:
            spell = speller(self.language.code, order)
            return Words(self.language, [spell.compound(value, second_part) for second_part in second_parts])

        word = self.choice("unit_order", {order: in_order(order) for order in self.language.patterns["unit_order"]})
        return Row(InCase("nom", self._before_decimals(whole, rule.without_places)), word) if fraction else word


def in_every_case(part: Part) -> set[str]:
    """The texts of all readings whose words agree."""
    return {reading.text for case in CASES for reading in part.readings(case)}


amounts = cache(Amounts)
