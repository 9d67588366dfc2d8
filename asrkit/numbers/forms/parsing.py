"""Adding up a sequence of number words, whatever their case and gender."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from copy import copy
from functools import cache, lru_cache
from typing import NamedTuple

from asrkit.numbers.forms.inflection import CASES, Slot
from asrkit.numbers.forms.language import Language
from asrkit.numbers.forms.number_words import Atom, vocabulary

_CACHED_WORDS = 1 << 16


class Numeral(NamedTuple):
    kind: str  # cardinal, ordinal, pronominal or other
    value: int


class Integer(NamedTuple):
    end: int
    value: int
    kind: str  # cardinal or ordinal


class _Sum:
    """A number being read from left to right. `add_word` refuses a word that cannot continue it."""

    def __init__(self, language: Language) -> None:
        self._language = language
        self._rules = language.data.compounds
        self._total = self._group = 0
        self._room = 1000  # the next addend must be below this
        self._scale = language.limit  # and the next scale below this
        self._last: Atom | None = None
        self._awaits_tens = False
        self.kind = "cardinal"

    @property
    def value(self) -> int | None:
        complete = self._last is not None and self._last.kind in ("cardinal", "ordinal", "collective")
        return self._total + self._group if complete else None

    def add_word(self, atoms: Sequence[Atom]) -> bool:
        return all(self._add(atom, starts_word=index == 0) for index, atom in enumerate(atoms))

    def _add(self, atom: Atom, starts_word: bool) -> bool:
        last = self._last
        if last is not None and (last == ("cardinal", 0) or not self._may_follow(last, atom, starts_word)):
            return False
        if atom.kind == "and":
            joins_tens = "and" in self._language.patterns["unit_order"] or not starts_word
            accepted = last is not None and self._room >= (10 if joins_tens else 100)
        elif atom.value >= 1000:
            accepted = self._add_scale(atom.value)
        else:
            accepted = self._add_addend(atom, starts_word)
        if accepted:
            self._last = atom
            self.kind = "ordinal" if atom.kind == "ordinal" else "cardinal"
        return accepted

    def _may_follow(self, last: Atom, atom: Atom, starts_word: bool) -> bool:
        if atom.value == 0 and atom.kind != "and":
            return False
        if last.kind == "collective":
            return False
        if last.kind == "and":
            return atom.kind != "and" and atom.value < 1000
        if atom.kind == "ordinal" and atom.value >= 1000 and starts_word and self._rules.ordinal == "all":
            return False
        if last.kind != "ordinal":
            return True
        if self._rules.ordinal == "all":
            return last.value > 0 and (atom.kind == "ordinal" or not self._group or atom.kind == "inverted")
        return self._rules.ordinal == "tens_and_units" and atom.kind == "ordinal" and self._room == 10

    def _add_scale(self, scale: int) -> bool:
        if scale >= self._scale or self._awaits_tens or self._group >= 1000:
            return False
        self._total += (self._group or 1) * scale
        self._group = 0
        self._room = 1000
        self._scale = scale
        return True

    def _add_addend(self, atom: Atom, starts_word: bool) -> bool:
        value = atom.value
        if self._awaits_tens:
            self._awaits_tens = False
            self._group += value
            return 20 <= value < 100 and atom.kind != "inverted"
        if value == 100 and self._counts_hundreds():
            self._group = self._group * 100
            self._room = 100
            is_word = atom.kind != "ordinal" or not starts_word or self._language.data.combining.apart
            return self._group % 1000 != 0 and is_word
        if value >= self._room or (atom.kind == "inverted" and self._room < 100):
            return False
        self._awaits_tens = atom.kind == "inverted"
        self._group += value
        self._room = 100 if value >= 100 else 10 if value >= 20 else 0
        return True

    def _counts_hundreds(self) -> bool:
        language = self._language
        fewest = 1 if language.counts_one_hundred else 2
        return fewest <= self._group < (min(10, language.most_hundreds) if self._total else language.most_hundreds)


class Parser:
    """Its methods take folded words."""

    def __init__(self, code: str) -> None:
        self._vocabulary = vocabulary(code)
        self.language = language = self._vocabulary.language
        data = language.data
        self._and = language.fold(data.words.conjunction)
        self._uses_and = "and" in language.patterns["unit_order"] or True in language.patterns["conjunction"]
        self.articles = language.folded_set(data.words.article)
        self.scales = {form: value for value, word in language.scales.items() for form in language.folded_forms(word)}
        singulars = (word.variants(Slot(case)) for word in language.scales.values() for case in CASES)
        self.plural_scales = self.scales.keys() - {language.fold(form) for forms in singulars for form in forms}
        self.atoms = self._vocabulary.atoms
        self.collectives = self._vocabulary.collectives
        self._elided_hundreds = self._run_together()
        self._alone = lru_cache(_CACHED_WORDS)(lambda word: tuple(self._add_up([word], 0)))

    def _run_together(self) -> dict[str, tuple[Atom, ...]]:
        """Speakers run devetnajst-sto together, and it is then spelled like the ordinal devetnajsto."""
        language = self.language
        hundred = language.fold(language.cardinals[100].form(Slot()))
        counts = {language.fold(language.cardinals[count].form(Slot())): count for count in range(2, 20)}
        return {
            word + hundred[2:]: (Atom("cardinal", count), Atom("cardinal", 100))
            for word, count in counts.items()
            if word.endswith(hundred[:2]) and count < language.most_hundreds
        }

    def integers(self, words: Sequence[str], start: int) -> Iterable[Integer]:
        """Each number that starts here, the shortest first. Of two that are as long, the cardinal comes last."""
        if start >= len(words):
            return ()
        following = words[start + 1] if start + 1 < len(words) else ""
        if words[start] in self.articles:
            return self._add_up(words, start + 1) if self.multiplied(following) else ()
        if not self.atoms(words[start]):
            return ()
        if self.atoms(following) or (self._uses_and and following == self._and):
            return self._add_up(words, start)
        # Most numbers are one word, and are read once.
        return [Integer(start + 1, alone.value, alone.kind) for alone in self._alone(words[start])]

    def multiplied(self, word: str) -> int:
        """The value of a word that the number before it multiplies, such as thousand. Otherwise 0."""
        atoms = self.atoms(word)
        if len(atoms) != 1 or atoms[0].kind != "cardinal":
            return 0
        value = atoms[0].value
        return value if value >= 1000 or (value == 100 and self.language.counts_one_hundred) else 0

    def _add_up(self, words: Sequence[str], start: int) -> Iterator[Integer]:
        number = _Sum(self.language)
        for position in range(start, len(words)):
            word = words[position]
            elided = word in self._elided_hundreds and self._cardinal_follows(words, position)
            if atoms := self._vocabulary.as_ordinal(word) or (self.atoms(word) if elided else ()):
                ordinal = copy(number)
                if ordinal.add_word(atoms) and ordinal.value is not None:
                    yield Integer(position + 1, ordinal.value, ordinal.kind)
            if word == self._and and self._uses_and:
                atoms = (Atom("and", 0),)
            else:
                atoms = self._elided_hundreds[word] if elided else self.atoms(word)
            if not atoms or not number.add_word(atoms):
                return
            if number.value is not None:
                yield Integer(position + 1, number.value, number.kind)

    def _cardinal_follows(self, words: Sequence[str], position: int) -> bool:
        atoms = self.atoms(words[position + 1]) if position + 1 < len(words) else ()
        return bool(atoms) and atoms[-1].kind == "cardinal" and atoms[-1].value > 0

    def integer(self, words: Sequence[str], start: int, kind: str | None = None) -> Integer | None:
        readings = [reading for reading in self.integers(words, start) if kind in (None, reading.kind)]
        if not readings:
            return None
        longest = readings[-1]
        if scale := self.multiplied(words[longest.end] if longest.end < len(words) else ""):
            # In "dva tisoč tri tisoč", tri belongs to the scale after it.
            for shorter in reversed(readings[:-1]):
                if shorter.value % scale == 0 and (scale == 100 or shorter.value % (1000 * scale)):
                    return shorter
        return longest


@cache
def parser(code: str) -> Parser:
    return Parser(code)


@lru_cache(1 << 16)
def numeral(language: str, word: str) -> Numeral | None:
    """A word's type of numeral, as in the JOS tag set, and its value.

    Where numerals decline, zero and the scales from a million are nouns.
    """
    reader = parser(language)
    folded = reader.language.fold(word)
    found = reader.integer([folded], 0)
    if found is None:
        other = vocabulary(language).others.get(folded)
        return None if other is None else Numeral("other", other)
    if reader.atoms(folded)[-1].kind == "collective":
        return Numeral("other", found.value)
    is_noun = found.value == 0 or (found.value > 1000 and found.value in reader.language.scales)
    if found.kind == "cardinal" and is_noun and reader.language.declines:
        return None
    pronominal = (found.kind, found.value) in reader.language.data.pronominal.items()
    return Numeral("pronominal" if pronominal else found.kind, found.value)
