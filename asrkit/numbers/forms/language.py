"""A language's data files, checked and turned into words that can be declined.

The files are model-written, and no native speaker has reviewed them. They were checked against:

- The tables of Chaloupka (2016, 2017): all but en and hsb.
- Words that authors wrote in treebank sentences (SUK, Universal Dependencies): all but bg, en and hsb; four in mk.
- The form counts of Donaj and Kačič (2014), 356 cardinals, 10,879 ordinals and 294 of both kinds: sl.
- The word-form lists of simplemma, which lack many rare forms and say nothing about case: all but be, en and hsb.
- The genders of wordfreq's frequent words in Morfeusz 2, pymorphy3 and simplemma: all but be, bg, en, hsb and mk.
  Nouns that their endings misjudge, and verbs and adverbs that look like nouns, were added from there and reviewed by
  the model.
- Excerpts of grammar pages: slovake.eu and myslovak.sk for sk; Wikipedia's "Macedonian numerals" and learn-mk.com for
  mk; languages42.ru (1 to 4) and pravilna.seveleu.com for be; baltoslav.eu, omniglot.com and numbersdata.com for hsb.
- The numerals spelled out in the Upper Sorbian text of WMT22, whose frequencies chose hsb's main variants and its
  lexicon. That text has no dative in -im (pjećim), and next to no instrumental in -imi.
- What seven recognisers wrote for the digits in four calls of Earnings-21: en.
"""

from __future__ import annotations

import re
from collections.abc import Mapping
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import yaml

from asrkit.base.errors import UserError, suggest
from asrkit.numbers.forms.inflection import SLOTS, Lexeme, Slot, parse_declensions, parse_lexeme
from asrkit.numbers.forms.schema import DEFAULT_PATTERNS, LanguageFile
from asrkit.numbers.settings import NumberSettings

_FOLDER = Path(__file__).parents[1] / "languages"
_LEXICONS = _FOLDER.with_name("lexicons")
LANGUAGES = tuple(sorted(path.stem for path in _FOLDER.glob("*.yaml")))

VOWELS = frozenset("aeiouyáéíóúýěůąęäôаеёиоуыэюяіїє")

Phrase = tuple[Lexeme, ...]
_SHORTEST_SECOND_PART = 4
_LISTED_VALUES = (*range(20), *range(20, 100, 10), *range(100, 1000, 100))


class Language:
    def __init__(self, code: str, data: LanguageFile) -> None:
        self.code = code
        self.data = data
        self.patterns = DEFAULT_PATTERNS | data.patterns
        self.declensions = parse_declensions(data.declensions)
        self.cardinals = self._numbered(data.cardinals)
        self.in_compounds = self._numbered(data.in_compounds)
        self.ordinals = self._numbered(data.ordinals)
        self.scales = self._numbered(data.scales)
        self.fractions = self._numbered(data.fractions)
        self.denominators = {
            value: (word, *self.phrase(data.fraction_synonyms.get(value, ""))) for value, word in self.fractions.items()
        }
        self.decades = self._numbered(data.year.decades)
        self.counting = self._numbered(data.counting)
        self.combining = self._numbered(data.combining.forms)
        self.collectives = self._numbered(data.collectives.forms)
        self.inverted_units = dict(enumerate(data.inverted_units.split(), 1))
        self.places = self.phrase(data.decimal.places)
        self.whole = self.word(data.decimal.whole) if data.decimal.whole else None
        self.months = self.phrase(data.date.months)
        self.year = self.word(data.year.noun)
        numbers = ("sg", "du", "pl") if data.agreement.two == "du" else ("sg", "pl")
        self.adjective_slots = tuple(slot for slot in SLOTS if slot.number in numbers)
        self.limit = 1000 * max(self.scales)
        missing = [value for value in _LISTED_VALUES if value not in self.cardinals or value not in self.ordinals]
        if missing or len(self.months) != 12 or not self.scales.keys() <= self.ordinals.keys():
            raise ValueError(f"{code}.yaml lacks a month, a scale's ordinal or the words for {missing}")

        self.declines = len(set(self.cardinals[1].forms())) > 1
        # The number that multiplies "hundred" stays below this. Where even one does, so does twenty-five.
        self.counts_one_hundred = " " in self.cardinals[100].form(Slot())
        self.most_hundreds = (100 if self.counts_one_hundred else 20) if data.compounds.hundreds_multiply else 0
        self.minus = data.words.minus.split()[0]

        second = data.second_spelling
        self._ignored = re.compile(second.ignored) if second else None
        self._cyrillic = dict(pair.split("=") for pair in data.cyrillic.split())
        self._latin_letter = re.compile("|".join(sorted(self._cyrillic, key=len, reverse=True)), re.IGNORECASE)
        latin = {cyrillic: letter for letter, cyrillic in self._cyrillic.items()}
        self._folding = str.maketrans(latin)

        self.units = {symbol: self.phrase(text) for symbol, text in self._by_symbol(data.units).items()}
        self.unit_adjectives = {key: self.word(text) for key, text in self._by_symbol(data.unit_adjectives).items()}
        self.noun_abbreviations = {
            symbol: self.word(text) for symbol, text in self._by_symbol(data.noun_abbreviations).items()
        }
        self.unit_synonyms = {
            self.units[symbol]: tuple(map(self.phrase, text.split(","))) for symbol, text in data.unit_synonyms.items()
        }
        percent_words = tuple((word,) for word in self.phrase(data.written.percent_words))
        self.unit_synonyms[self.units["%"]] = self.unit_synonyms.get(self.units["%"], ()) + percent_words
        self.cents = {
            currency: self.phrase(text)
            for symbol, text in self._by_symbol(data.cents).items()
            for currency in (self.units[symbol], *self.unit_synonyms.get(self.units[symbol], ()))
        }
        self.scale_abbreviations = self._scales_by_symbol(data.scale_abbreviations)
        self.money_scale_abbreviations = self._scales_by_symbol(data.money_scale_abbreviations)
        self._plain_before = tuple(self.folded_set(data.combining.plain_before))
        self._suffixes = tuple(self.folded_set(data.combining.suffixes))

    def _scales_by_symbol(self, table: Mapping[int, str]) -> dict[str, int]:
        symbols = ((symbol, scale) for scale, text in table.items() for symbol in text.split())
        return {spelling: scale for symbol, scale in symbols for spelling in self._spellings(symbol)}

    def is_second_part(self, letters: str) -> bool:
        """Whether these folded letters after a number make a compound word with it, and are no mere ending."""
        is_word = len(letters) >= _SHORTEST_SECOND_PART and not letters.startswith(self._suffixes)
        return is_word or letters.startswith(self._plain_before)

    @cached_property
    def others(self) -> frozenset[str]:
        """The folded forms of "other". In most of the languages, that is the word for "second"."""
        context = self.data.context
        if not context.other:
            return self.folded_forms(self.ordinals[2])
        endings = (cell[1:] for name in context.adjectives for cell in self.declensions[name].distinct_cells)
        return frozenset(self.fold(context.other + ending) for ending in endings)

    def _by_symbol(self, table: Mapping[str, str]) -> dict[str, str]:
        """A key of the table holds several symbols, and each may have several spellings."""
        entries = {}
        for symbols, entry in table.items():
            for symbol in symbols.split():
                entries.update(dict.fromkeys(self._spellings(symbol), entry))
        return entries

    def _spellings(self, symbol: str) -> list[str]:
        if symbol == "°C":
            return [symbol, "° C", "ºC", "˚C", "℃", "°С", "° С"]
        if self._cyrillic and symbol.islower():
            return [symbol, self.to_cyrillic(symbol)]
        return [symbol]

    def word(self, entry: str | Mapping[str, Any]) -> Lexeme:
        return parse_lexeme(entry, self.declensions)

    def phrase(self, text: str) -> Phrase:
        """Words in a row. After `name =`, those that name no declension have that one."""
        shared, _, entries = text.rpartition(" = ")
        return tuple(
            self.word(f"{entry}:{shared}" if shared and ":" not in entry else entry) for entry in entries.split()
        )

    def _numbered(self, entries: Mapping[int | str, Any]) -> dict[int, Lexeme]:
        """A key is one value, or `first..last` or `first..last by step` for a list of words."""
        words = {}
        for key, entry in entries.items():
            if isinstance(key, int):
                words[key] = self.word(entry)
            else:
                interval, _, step = key.partition(" by ")
                first, last = interval.split("..")
                values = range(int(first), int(last) + 1, int(step or 1))
                words.update(zip(values, self.phrase(entry), strict=True))
        return words

    def fold(self, word: str) -> str:
        """The spelling by which a word is looked up. Writers differ in apostrophes, in ё and in script."""
        folded = word.lower().replace("’", "'").replace("ʼ", "'").replace("ё", "е")
        if self._ignored:
            folded = self._ignored.sub("", folded)
        return folded.translate(self._folding) if self._folding else folded

    def folded_set(self, words: str) -> frozenset[str]:
        return frozenset(self.fold(words).split())

    def folded_forms(self, *words: Lexeme) -> frozenset[str]:
        return frozenset(self.fold(form) for word in words for form in word.forms())

    def to_cyrillic(self, text: str) -> str:
        def letter(match: re.Match[str]) -> str:
            found = self._cyrillic[match[0].lower()]
            return found if match[0].islower() else found.upper()

        return self._latin_letter.sub(letter, text) if self._cyrillic else text

    def to_latin(self, text: str) -> str:
        for latin, cyrillic in self._cyrillic.items():
            text = text.replace(cyrillic, latin).replace(cyrillic.upper(), latin.capitalize())
        return text

    def in_second_spelling(self, text: str) -> str:
        if second := self.data.second_spelling:
            for pair in second.changes.split():
                usual, other = pair.split("=")
                text = text.replace(usual, other)
        return text

    def count_class(self, value: int) -> str:
        """Which of one, two, few and many decides the form of a counted noun."""
        rule = self.data.agreement.decided_by
        last = value if rule == "whole_number" else value % 100
        if rule in ("last_digit", "last_digit_but_one") and last > 20:
            last %= 10
        if last == 1:
            return "many" if rule == "last_digit_but_one" and value != 1 else "one"
        if last == 2:
            return "two"
        return "few" if last in (3, 4) else "many"

    def counted_slot(self, count_class: str, case: str, gender: str) -> Slot:
        """The slot of a noun after a numeral that stands in `case`."""
        if count_class == "one":
            return Slot(case, gender, "sg")
        direct = case in ("nom", "acc")
        if count_class == "many" and case == "acc" and gender == "a":
            case = "nom"
        if count_class != "fraction" and (not direct or (case == "acc" and gender == "a")):
            dual = count_class == "two" and self.data.agreement.two == "du"
            if not (direct and self.data.agreement.undeclined):
                return Slot(case, gender, "du" if dual else "pl")
        noun_case, _, number = getattr(self.data.agreement, count_class).rpartition(".")
        return Slot(noun_case or case, gender, number)

    def resolve(self, settings: NumberSettings) -> NumberSettings:
        """The settings with the language's main pattern wherever none is chosen."""
        main = {}
        for name, weights in self.data.patterns.items():
            if name not in NumberSettings.model_fields:
                continue
            chosen = getattr(settings, name)
            if chosen is None:
                main[name] = max(weights, key=weights.__getitem__)
            elif chosen not in weights:
                cause = f"{self.data.name} has no {name.replace('_', ' ')} '{chosen}'"
                raise UserError(cause, suggest("", map(str, weights)))
        if settings.script and not self._cyrillic:
            raise UserError(f"{self.data.name} is written in one script", "Leave the script unset")
        return settings.model_copy(update=main)


def _read(code: str) -> dict[str, Any]:
    """A language that is based on another needs no lexicon of its own."""
    loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
    content = {}
    for path in (_FOLDER / f"{code}.yaml", _LEXICONS / f"{code}.yaml"):
        if path.exists():
            content.update(yaml.load(path.read_text(encoding="utf-8"), loader))
    return _merged(_read(content.pop("based_on")), content) if "based_on" in content else content


def _merged(base: Any, changes: Any) -> Any:
    if isinstance(base, dict) and isinstance(changes, dict):
        return {**base, **{key: _merged(base.get(key), value) for key, value in changes.items()}}
    return changes


def abbreviations(language: str) -> frozenset[str]:
    """Lower-case words whose dot does not end a sentence."""
    words = load_language(language)
    return frozenset(f"{words.data.abbreviations} {words.to_cyrillic(words.data.abbreviations)}".split())


@cache
def load_language(code: str) -> Language:
    if code not in LANGUAGES:
        raise UserError(f"no number words for the language '{code}'", f"Choose from: {', '.join(LANGUAGES)}")
    return Language(code, LanguageFile.model_validate(_read(code)))
