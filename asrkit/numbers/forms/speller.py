"""Numbers as words, in a given grammatical form.

The patterns are those of Chaloupka (2017), "Digits to Words Converter for Slavic Languages in Systems of Automatic
Speech Recognition", sections 2.1 to 2.3, and of Chaloupka (2016), "Automatic Symbol Processing for Language Model
Building in Slavic Languages", sections 3.1 to 3.3. Declining them is this project's addition.

The main patterns depart from the papers' in these: Belarusian decimals have цэлых, Bulgarian has the full двадесет, and
Polish, Bulgarian and Macedonian dates name the month. Misprints in their tables (stotite, записка, всорок) are not
followed.

Upper Sorbian is not in the papers. From five on, its cardinals are written in the basic form (před pjeć lětami), except
before the nominative of men (pjećo mužojo). Declined forms (pjećoch, pjećich) are understood and are in the classes. So
is pjećdźesat, while 50 is written połsta.
"""

from __future__ import annotations

from functools import cache, lru_cache

from asrkit.numbers.forms.inflection import Lexeme, Slot
from asrkit.numbers.forms.language import VOWELS, Language, Phrase, load_language

_BASIC = Slot()
_CACHED_FORMS = 1 << 14


def gender_of(phrase: Phrase) -> str:
    return next((word.declension.gender for word in phrase if word.declension.gender), "m")


def decline(phrase: Phrase, slot: Slot) -> str:
    return " ".join(word.form(slot) for word in phrase)


def _addends(group: int) -> list[int]:
    """347 as 300, 40, 7."""
    rest = group % 100
    parts = [group - rest, rest] if rest < 20 else [group - rest, rest - rest % 10, rest % 10]
    return [part for part in parts if part]


class Speller:
    """`variant` picks among the accepted forms of the last word; 0 is the usual one."""

    def __init__(self, language: Language, unit_order: str, conjunction: bool) -> None:
        self.language = language
        self._and_after_hundreds = conjunction
        self._order = unit_order
        self._rules = language.data.compounds
        self._and = language.data.words.conjunction
        self._scales = (*sorted(language.scales, reverse=True), 1)
        self.cardinal = lru_cache(_CACHED_FORMS)(self._cardinal)
        self.ordinal = lru_cache(_CACHED_FORMS)(self._ordinal)

    def _groups(self, value: int) -> list[tuple[int, int]]:
        return [(value // scale % 1000, scale) for scale in self._scales if value // scale % 1000]

    def _cardinal(self, value: int, case: str = "nom", gender: str | None = None, variant: int = 0) -> str:
        if value < 0:
            return f"{self.language.minus} {self.cardinal(-value, case, gender, variant)}"
        if value >= self.language.limit:
            return self.digits(str(value))
        if value == 0:
            return self.language.cardinals[0].form(Slot(case), variant)
        groups = self._groups(value)
        texts = []
        for count, scale in groups:
            last = scale == groups[-1][1]
            own_case = case if last or self._rules.declined == "all" else "nom"
            if scale == 1:
                texts.append(self._group(count, own_case, gender, variant, compound=value > 20))
            else:
                texts.append(self._scaled(count, scale, own_case, variant if last else 0, leading=not texts))
        return self._join_groups(groups, texts, self._rules.cardinals_joined_below)

    def _group(self, group: int, case: str, gender: str | None, variant: int, compound: bool) -> str:
        """1 to 999."""
        addends = _addends(group)
        declined = self._inflected(addends, self._rules.declined)
        last = self._last_word(addends[-1], gender, compound)
        slot = Slot(case, gender or "m")
        if self._rules.declined == "tens_and_units" and len(set(last.forms())) == 1:
            declined = 1
        words = [
            self.language.cardinals[addend].form(slot if declined >= len(addends) - index else _BASIC)
            for index, addend in enumerate(addends[:-1])
        ]
        words.append(last.form(slot, variant))
        if self._is_inverted(addends):
            words[-2] = self.language.cardinals[addends[-2]].form(slot, variant)
        return self._join_addends(addends, words, joined=self._rules.cardinals_joined_below >= 1000)

    def _last_word(self, value: int, gender: str | None, compound: bool) -> Lexeme:
        language = self.language
        if compound and value in language.in_compounds:
            return language.in_compounds[value]
        return language.counting[value] if gender is None and value in language.counting else language.cardinals[value]

    @staticmethod
    def _inflected(addends: list[int], rule: str) -> int:
        """How many addends, from the end, change their form."""
        if rule == "tens_and_units":
            return sum(addend < 100 for addend in addends)
        return len(addends) if rule == "all" else 1

    def _is_inverted(self, addends: list[int]) -> bool:
        return self._order == "inverted" and len(addends) > 1 and addends[-2] < 100

    def _join_addends(self, addends: list[int], words: list[str], joined: bool) -> str:
        has_tens_and_units = len(addends) > 1 and addends[-2] < 100
        if self._and_after_hundreds and len(addends) > 1 and addends[0] >= 100:
            words[0] += f" {self._and}"
        if self._is_inverted(addends):
            words[-2:] = [self.language.inverted_units[addends[-1]] + words[-2]]
        elif has_tens_and_units:
            # Tens that have an ending of their own stay a word of their own: dvadsiatich piatich.
            fused = self._order == "joined" and words[-2] == self.language.cardinals[addends[-2]].form(_BASIC)
            link = f" {self._and} " if self._order == "and" else " "
            words[-2:] = [("" if fused else link).join(words[-2:])]
        elif len(words) > 1 and self._rules.and_before_last:
            words.insert(-1, self._and)
        return ("" if joined else " ").join(words)

    def _scaled(self, count: int, scale: int, case: str, variant: int, leading: bool) -> str:
        """So many thousands, millions and so on."""
        language = self.language
        if count == 1 and leading and scale in language.cardinals:
            return language.cardinals[scale].form(Slot(case), variant)
        noun = language.scales[scale]
        gender = gender_of((noun,))
        name = noun.form(language.counted_slot(language.count_class(count), case, gender), variant)
        multiplier = self._group(count, case if self.declines(scale) else "acc", gender, 0, compound=count > 20)
        return f"{multiplier}{'' if scale < self._rules.cardinals_joined_below else ' '}{name}"

    def declines(self, scale: int) -> bool:
        noun = self.language.scales[scale]
        return noun.form(_BASIC) != noun.form(Slot("gen", "m", "count")) or noun.form(_BASIC) != noun.form(Slot("dat"))

    def _join_groups(self, groups: list[tuple[int, int]], texts: list[str], joined_below: int) -> str:
        count, last_scale = groups[-1]
        is_one_word = self._rules.and_before_last and len(_addends(count)) == 1
        if len(groups) > 1 and (is_one_word or (self._and_after_hundreds and count < 100 and last_scale == 1)):
            texts[-1] = f"{self._and} {texts[-1]}"
        pieces = (text + ("" if scale < joined_below else " ") for (_, scale), text in zip(groups, texts, strict=True))
        return "".join(pieces).rstrip()

    def _ordinal(self, value: int, slot: Slot = _BASIC, variant: int = 0) -> str:
        language = self.language
        if value >= language.limit:
            return self.digits(str(value))
        if value == 0:
            return language.ordinals[0].form(slot, variant)
        groups = self._groups(value)
        texts: list[str] = []
        for count, scale in groups:
            last = scale == groups[-1][1]
            if scale == 1:
                texts.append(self._ordinal_group(count, slot, variant))
            elif last or self._rules.ordinal == "all":
                is_bare = count == 1 and not texts and not language.data.combining.apart
                multiplier = "" if is_bare else self._ordinal_multiplier(count, scale)
                texts.append(multiplier + language.ordinals[scale].form(slot, variant))
            else:
                texts.append(self._scaled(count, scale, "nom", 0, leading=not texts))
        text = self._join_groups(groups, texts, self._rules.cardinals_joined_below)
        return text.replace(" ", "") if self._rules.ordinals_joined else text

    def _ordinal_group(self, group: int, slot: Slot, variant: int) -> str:
        addends = _addends(group)
        inflected = max(self._inflected(addends, self._rules.ordinal), 2 if self._is_inverted(addends) else 1)
        words = [self.language.cardinals[addend].form(_BASIC) for addend in addends[:-inflected]]
        words += [self.language.ordinals[addend].form(slot, variant) for addend in addends[-inflected:]]
        return self._join_addends(addends, words, joined=self._rules.cardinals_joined_below >= 1000)

    def _ordinal_multiplier(self, count: int, scale: int) -> str:
        if self.language.data.combining.apart:
            return f"{self.cardinal(count)} "
        if self.language.data.combining.in_ordinals:
            return self.combining(count)
        return self._group(count, "acc", gender_of((self.language.scales[scale],)), 0, count > 20).replace(" ", "")

    def combining(self, value: int) -> str:
        """The first part of a compound word, such as пяти in пятилетний."""
        language = self.language
        rule = language.data.combining
        if rule.apart:
            return self.cardinal(value)
        if value in language.combining:
            return language.combining[value].form(_BASIC)
        if value >= 1000:
            return self._combining_thousands(value)
        if value > 100 and value % 100 and rule.case == "gen":
            return self.combining(value - value % 100) + self.combining(value % 100)
        if value == 0 or self._is_inverted(_addends(value)):
            return self._linked(self.cardinal(value, rule.case, "m"))
        *first, last = _addends(value)
        if not first:
            return self._linked(language.cardinals[last].form(Slot(rule.case)))
        starts = [self.combining(part) if rule.case == "gen" else self.cardinal(part) for part in first]
        if self._rules.and_before_last:
            starts.append(self._and)
        return "".join(starts) + self.combining(last)

    def _combining_thousands(self, value: int) -> str:
        thousands, rest = divmod(value, 1000)
        rule = self.language.data.combining
        if value >= 1_000_000:
            return self.cardinal(value, rule.case, "m").replace(" ", "")
        if rule.case == "gen" and not rest:
            return self.combining(thousands) + self.combining(1000)
        start = self.cardinal(value - rest).replace(" ", "")
        return start + self.combining(rest) if rest else start

    def _linked(self, text: str) -> str:
        link = "" if text[-1] in VOWELS else self.language.data.combining.link
        return text.replace(" ", "") + link

    def compound(self, value: int, second_part: str) -> str:
        """A number joined to the rest of its word: desetletni."""
        rule = self.language.data.combining
        if rule.apart:
            return f"{self.cardinal(value)}-{second_part}"
        letters = self.language.fold(second_part)
        if letters.startswith(tuple(rule.plain_before.split())):
            return self.cardinal(value, "acc", "m") + second_part
        first_part = self.combining(value)
        units = _addends(value % 1000)[-1] if value % 1000 else 0
        if units in rule.before_consonant and letters[0] not in VOWELS:
            first_part = first_part.removesuffix(self.combining(units)) + rule.before_consonant[units]
        if letters.startswith(tuple(rule.unlinked_before.split())) and 4 < units < 100:
            first_part = first_part.removesuffix(rule.link)
        return first_part + second_part

    def collective(self, value: int, case: str) -> str | None:
        """Only the last word is collective: dwadzieścia pięcioro. None if the language has no such form."""
        language = self.language
        if not 0 < value <= language.data.collectives.highest:
            return None
        last = _addends(value)[-1]
        if last not in language.collectives or (last == 1 and value > 1):
            return None
        leading = self.cardinal(value, case, "m").split()[:-1]
        if last != value and not leading:
            # Tens and units are one word here, which has no collective.
            return None
        return " ".join([*leading, language.collectives[last].form(Slot(case))])

    def ordinal_adverb(self, value: int) -> str:
        """For the third time."""
        return self.ordinal(value)[:-1] + self.language.data.ordinal_marks.adverb

    def colloquial(self, text: str) -> str:
        """A cardinal as it is often said: a hundred for one hundred, двайсет for двадесет."""
        data = self.language.data
        words = text.split()
        if data.words.article and len(words) > 1 and words[0] == self.cardinal(1):
            words[0] = data.words.article.split()[0]
        teens_and_tens = (value for value in data.synonyms if 10 < value < 100)
        short = {self.cardinal(value): self.language.phrase(data.synonyms[value])[0] for value in teens_and_tens}
        return " ".join(short[word].form(_BASIC) if word in short else word for word in words)

    def digits(self, digits: str) -> str:
        return " ".join(self.cardinal(int(digit)) for digit in digits)

    def counted(self, value: int, noun: Phrase, case: str = "nom") -> str:
        """A number with its noun."""
        gender = gender_of(noun)
        return f"{self.cardinal(value, case, gender)} {decline(noun, self.noun_slot(value, case, gender))}"

    def noun_slot(self, value: int, case: str, gender: str) -> Slot:
        # Scales that are nouns govern the genitive whatever their own case: z milijonom evrov.
        if value % 1000 == 0 and (value == 0 or self.declines(self._groups(value)[-1][1])):
            case = "nom"
        return self.language.counted_slot(self.language.count_class(value), case, gender)

    def in_hundreds(self, value: int) -> str:
        """Nineteen hundred, which is built like nine hundred."""
        hundreds = self.cardinal(value // 100) + self.cardinal(900).removeprefix(self.cardinal(9))
        if value % 100 == 0:
            return hundreds
        link = f" {self._and} " if self._and_after_hundreds else "" if self._rules.cardinals_joined_below else " "
        return hundreds + link + self.cardinal(value % 100)


@cache
def speller(code: str, unit_order: str | None = None, conjunction: bool | None = None) -> Speller:
    """A pattern that is not given is the language's main one."""
    language = load_language(code)
    orders = language.patterns["unit_order"]
    if conjunction is None:
        conjunction = max(language.patterns["conjunction"], key=language.patterns["conjunction"].__getitem__)
    return Speller(language, unit_order or max(orders, key=orders.__getitem__), conjunction)
