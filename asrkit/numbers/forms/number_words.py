"""Recognising number words, compounds such as dvatisočpetindvajseti included."""

from __future__ import annotations

from functools import cache, lru_cache
from itertools import product
from typing import NamedTuple

from asrkit.numbers.forms.inflection import Lexeme, Slot
from asrkit.numbers.forms.language import Language, load_language
from asrkit.numbers.forms.speller import speller

MAX_WORD_LETTERS = 400
_CACHED_WORDS = 1 << 16


class Atom(NamedTuple):
    """The smallest part of a number word."""

    kind: str  # cardinal, ordinal, collective, inverted (the petin- of petindvajset), combining or and
    value: int


class Vocabulary:
    def __init__(self, language: Language) -> None:
        self.language = language
        data = language.data
        self._endings: dict[str, Atom] = {}
        self._ordinal_endings: dict[str, Atom] = {}
        # A form of two kinds, such as petih, keeps the first: the cardinal.
        for words in (language.cardinals, language.counting, language.in_compounds, language.scales):
            for value, word in words.items():
                self._add(word, "cardinal", value)
        for kind, synonyms in (("cardinal", data.synonyms), ("ordinal", data.ordinal_synonyms)):
            for value, text in synonyms.items():
                for word in language.phrase(text):
                    self._add(word, kind, value)
        for value, word in language.ordinals.items():
            self._add(word, "ordinal", value)
        # The plural of "one" (одни) is far more often "some" or "alone".
        for value, word in language.collectives.items():
            if value > 1:
                self._add(word, "collective", value)
        self.collectives = frozenset(word for word, atom in self._endings.items() if atom.kind == "collective")
        self._beginnings = self._first_parts()
        self._lengths = sorted({len(part) for part in self._beginnings}, reverse=True)
        self.others = {
            language.fold(form): value
            for value, text in data.other_numerals.items()
            for word in language.phrase(text)
            for form in word.forms()
        }
        self.atoms = lru_cache(_CACHED_WORDS)(self._atoms)
        self.as_ordinal = lru_cache(_CACHED_WORDS)(self._as_ordinal)

    def _add(self, word: Lexeme, kind: str, value: int) -> None:
        for form in word.forms():
            # Of pět set, only set is new, and it means a hundred.
            *multiplier, last = self.language.fold(form).split()
            atom = Atom(kind, 100 if multiplier else value)
            self._endings.setdefault(last, atom)
            if kind == "ordinal":
                self._ordinal_endings.setdefault(last, atom)

    def _first_parts(self) -> dict[str, Atom]:
        """What may start a compound word."""
        language = self.language
        spell = speller(self.language.code)
        if language.data.combining.apart:
            tens = range(20, 100, 10) if language.data.compounds.hyphens else ()
            return {f"{spell.cardinal(value)}-": Atom("cardinal", value) for value in tens}
        parts = {language.data.words.conjunction: Atom("and", 0)}
        for value, word in (*language.cardinals.items(), *language.counting.items(), *language.in_compounds.items()):
            if 0 < value < 1000:
                parts[spell.combining(value)] = Atom("combining", value)
            if value > 0:
                for gender, case in product("mfn", ("nom", "acc")):
                    parts.update(dict.fromkeys(word.variants(Slot(case, gender)), Atom("cardinal", value)))
        for value, word in language.scales.items():
            parts.update(dict.fromkeys(word.forms(), Atom("cardinal", value)))
        parts.update({text: Atom("inverted", value) for value, text in language.inverted_units.items()})
        return {language.fold(text): atom for text, atom in parts.items()}

    def _atoms(self, word: str) -> tuple[Atom, ...]:
        """The parts of a folded word, or none if it is not made of number words."""
        if len(word) > MAX_WORD_LETTERS:
            return ()
        return self._split(word, self._endings, {})

    def _as_ordinal(self, word: str) -> tuple[Atom, ...]:
        """The parts of a cardinal that is also an ordinal, as the Croatian šesto is 600 and sixth. Otherwise none."""
        atoms = self.atoms(word)
        return self._split(word, self._ordinal_endings, {}) if atoms and atoms[-1].kind != "ordinal" else ()

    def _split(self, letters: str, endings: dict[str, Atom], known: dict[str, tuple[Atom, ...]]) -> tuple[Atom, ...]:
        """Longer parts are tried first. `known` keeps the answer for each tail, so that none is tried twice."""
        if letters in endings:
            return (endings[letters],)
        if letters not in known:
            known[letters] = ()
            for length in self._lengths:
                first = self._beginnings.get(letters[:length])
                if first and length < len(letters) and (rest := self._split(letters[length:], endings, known)):
                    known[letters] = (first, *rest)
                    break
        return known[letters]


@cache
def vocabulary(code: str) -> Vocabulary:
    return Vocabulary(load_language(code))
