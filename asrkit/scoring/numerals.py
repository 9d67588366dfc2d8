"""What scoring needs to know about a language's number words. With no language, it knows of none."""

from __future__ import annotations

import re
from functools import cache

from asrkit import numbers
from asrkit.numbers.digitize.finding import Margins, finder
from asrkit.scoring.matching.alignment import Words

_ANY_DIGIT = re.compile("[0-9]")
_DIGITS = re.compile(r"[-−]?[0-9]+(?:[.,][0-9]+)*(\.)?")


def is_in_digits(word: str) -> bool:
    return bool(_ANY_DIGIT.search(word))


class Numerals:
    """A token written in digits is a numeral too: an ordinal if it ends in a full stop."""

    def __init__(self, language: str | None) -> None:
        self._language = language
        self.type_of = cache(lambda word: self._type_and_value(word)[0])
        self.sure_type_of = cache(self._sure_type)
        self._value_alone = cache(lambda word: self._read((word,)))
        self._folded = cache(self._fold)
        # Refuses an unknown language before any file is read.
        self.type_of("a")

    @property
    def has_language(self) -> bool:
        return self._language is not None

    def _type_and_value(self, word: str) -> tuple[str | None, str | None]:
        if self._language is None:
            return None, None
        if digits := _DIGITS.fullmatch(word):
            kind = "ordinal" if digits[1] else "cardinal"
            return kind, word.rstrip(".")
        found = numbers.numeral(self._language, word)
        if found is None:
            return None, None
        return found.kind, str(found.value)

    def _sure_type(self, word: str) -> str | None:
        """Above ten, a number word is hardly ever also another word, as *peti* (fifth, to sing) is."""
        kind, value = self._type_and_value(word)
        is_small = value is None or len(value) == 1 or value == "10"
        return None if is_small else kind

    def same_number(self, reference: str, hypothesis: str) -> bool:
        value = self._type_and_value(reference)[1]
        return value is not None and value == self._type_and_value(hypothesis)[1]

    def values(self, words: Words) -> list[str]:
        """The numbers in a sentence, as `digitize` reads them. An ordinal has a full stop after it."""
        if self._language is None or not any(map(self._value_alone, words)):
            return []
        return self._read(words)

    def _fold(self, word: str) -> str:
        assert self._language is not None
        return finder(self._language).language.fold(word)

    def _read(self, words: Words) -> list[str]:
        assert self._language is not None
        found = []
        # Every "one" counts, or a misheard noun after it would cost a number too.
        for span in finder(self._language).spans(list(map(self._folded, words)), Margins(), pronouns=True):
            found.append((span.start, f"{span.digits}." if span.kind == "ordinal" else span.digits))
        if _ANY_DIGIT.search("".join(words)):
            found += [(place, word) for place, word in enumerate(words) if _DIGITS.fullmatch(word)]
        return [value for _, value in sorted(found)]
