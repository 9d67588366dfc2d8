"""The words around a number, and the closed classes that they belong to."""

from __future__ import annotations

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from asrkit.numbers.forms.language import Language
from asrkit.numbers.forms.morphology import morphology
from asrkit.numbers.forms.parsing import parser

DASHES = "-–—‒−"
LIKELY_YEARS = range(1500, 2101)

_WINDOW = 80
_LONG_WINDOW = 200
_CACHED_WORDS = 1 << 13
_TOKEN = re.compile(r"[^\W\d]+(?:'[^\W\d]+)*|\d+(?:[.,:]\d+)*(?:\.(?=\s*[-–—,]|\s+[^\W\d]))?|[^\w\s\"„“”»«']")
_WORD_AFTER_WORD = re.compile(r"\w (\w+) $")
_ACRONYM_BEFORE_WORD = re.compile(r" (?P<name>[^\W\d_]{2,})(?:-[0-9]+)?[ -](?P<word>[^\W\d_]{3})")
_INSIDE_SENTENCE = re.compile(r"(?<=[\w,] )\w+")
# Folded, so in lower case. A single letter is more often a word.
_ROMAN = re.compile("[ivxхі]{2,6}")


class Surroundings(NamedTuple):
    """Folded tokens, the nearest first."""

    left: Sequence[str]
    right: Sequence[str]
    in_name: bool = False  # between capitalised words, as in Radio 1 Ljubljana
    text_before: str = ""  # as written, for its capitals
    before_capital: bool = False


def token_at(tokens: Sequence[str], index: int) -> str:
    """Empty past the end."""
    return tokens[index] if index < len(tokens) else ""


def clause(tokens: Sequence[str]) -> Sequence[str]:
    """The tokens up to the first punctuation mark."""
    for index, token in enumerate(tokens):
        if not token[0].isalnum() and token != "%":
            return tokens[:index]
    return tokens


def may_be_listed_together(first: int, second: int) -> bool:
    """Numbers in one list are of like size, and are all years or none. A 0 stands for an unknown value."""
    if not first or not second:
        return True
    return (first in LIKELY_YEARS) == (second in LIKELY_YEARS) and max(first, second) <= 30 * min(first, second)


def is_likely_year(token: str) -> bool:
    return len(token) == 4 and token.isdecimal() and int(token) in LIKELY_YEARS


class Tokens:
    def __init__(self, language: Language) -> None:
        self._language = language
        self._parser = parser(language.code)
        self.morphology = morphology(language.code)
        self.analyse = self.morphology.analyse
        context = language.data.context
        words = language.folded_set
        self.prepositions = {word: key.split() for key, text in context.governors.items() for word in words(text)}
        self.transparent = words(context.transparent)
        self.clitics = words(context.clitics)
        self.links = words(context.alternatives) | set(DASHES)
        self.coordinators = {",", *(self.links - self.prepositions.keys() - set(DASHES))}
        self.partitives = words(context.partitives)
        self.function_words = words(context.function_words).union(
            self.prepositions, self.transparent, self.clitics, self.links
        )
        self.ranked_nouns = self.morphology.noun_forms(context.ranked_nouns)
        self.symbols = {language.fold(text).rstrip(".") for text in (*language.units, *language.scale_abbreviations)}
        self._own_acronyms = self.symbols | words(" ".join(language.data.acronyms.values()))
        self.quantifiers = words(language.data.doubt.vague) | self.transparent
        self._labels = words(context.labels)
        self._versions = tuple(words(context.versions))
        self._score_cues = tuple(words(language.data.score.cues))
        listed = self.function_words.union(*map(words, context.weak_governors.values()))
        phrases = sorted(phrase.replace("_", " ") for phrase in listed if "_" in phrase)
        self._phrases = re.compile(rf"(?:{'|'.join(phrases)})\b") if phrases else None
        self.value_of = lru_cache(_CACHED_WORDS)(self._value_of)

    def _split(self, text: str) -> list[str]:
        """A listed phrase, such as a preposition of two words, is one token."""
        folded = self._language.fold(text).replace("_", " ")
        if article := self._language.data.article:
            folded = folded.replace(f"{article.superlative}-", f"{article.superlative} ")
        if self._phrases:
            folded = self._phrases.sub(_joined, folded)
        return _TOKEN.findall(folded)

    def surroundings(self, line: str, start: int, end: int) -> Surroundings:
        first = max(start - _WINDOW, 0)
        # The number's first character shows whether a dot before it belongs to an ordinal; it is no context itself.
        left = self._split(line[first : start + 1])[-2::-1]
        in_name = False
        before_capital = line[end + 1 : end + 2].isupper()
        if before_capital and (before := _WORD_AFTER_WORD.search(line, first, start)):
            in_name = before[1].istitle()
        # The verb that decides the case of "1 of ..." often comes much later.
        window = _LONG_WINDOW if line[start:end] == "1" else _WINDOW
        acronym = _ACRONYM_BEFORE_WORD.match(line, end)
        if acronym and acronym["word"].islower() and self._is_modifier(acronym["name"]):
            end = acronym.start("word")
        right = self._split(line[end : end + window])
        return Surroundings(left, right, in_name, line[first:start], before_capital)

    def _is_modifier(self, name: str) -> bool:
        """An acronym before a noun has no ending, and says nothing of the numeral's form: 3 COVID oddelke."""
        folded = self._language.fold(name)
        return name.isupper() and folded not in self._own_acronyms and not _ROMAN.fullmatch(folded)

    def names_before(self, around: Surroundings) -> set[str]:
        """The words on the left that have a capital in the middle of a sentence."""
        words = _INSIDE_SENTENCE.findall(around.text_before)
        return {self._language.fold(word) for word in words if word[0].isupper()}

    def _value_of(self, token: str) -> int | None:
        """Of a number in digits or in one word; 0 for a decimal, an ordinal in digits or a Roman numeral."""
        if token[0].isdecimal():
            return int(token[-9:]) if token.isdecimal() else 0
        if _ROMAN.fullmatch(token) and token not in self.function_words:
            return 0
        found = self._parser.integer([token], 0)
        return found.value if found and found.value < 1000 else None

    def is_content_word(self, token: str) -> bool:
        return len(token) > 1 and token[0].isalpha() and token not in self.function_words

    def starts_with_known_word(self, tokens: Sequence[str]) -> bool:
        return bool(tokens) and self.is_content_word(tokens[0]) and self.analyse(tokens[0]).listed

    def head_noun(self, right: Sequence[str]) -> str:
        """The first word that is no adjective. Empty if the phrase ends before it."""
        for token in right[:4]:
            if not self.is_content_word(token):
                break
            if self.analyse(token).kind != "adjective":
                return token
        return ""

    def after_label(self, left: Sequence[str]) -> bool:
        return next((token for token in left[:2] if token != "."), "") in self._labels

    def after_version(self, left: Sequence[str]) -> bool:
        return any(token.startswith(self._versions) for token in left[:2])

    def after_score_cue(self, left: Sequence[str]) -> bool:
        return any(token.startswith(self._score_cues) for token in left[:5])


def _joined(phrase: re.Match[str]) -> str:
    inside_word = phrase.string[phrase.start() - 1 : phrase.start()].isalpha()
    return phrase[0] if inside_word else phrase[0].replace(" ", "_")
