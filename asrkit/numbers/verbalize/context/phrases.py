"""What the words after a numeral say about its form."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from asrkit.numbers.forms.inflection import SLOTS, Slot
from asrkit.numbers.forms.language import Language
from asrkit.numbers.verbalize.context.surroundings import (
    LIKELY_YEARS,
    Tokens,
    may_be_listed_together,
    token_at,
)
from asrkit.numbers.verbalize.context.verbs import Verbs

# Likelihoods, where a noun that agrees has 1.
NO_NOUN = 0.02
NO_NOUN_BEFORE_CONTENT_WORD = 0.002
ADJECTIVE_ALONE = 0.2
AGREEING_PAIR = 3.0
# A gender of None is the counting form, which no noun has.
GENDER_PRIOR = {"m": 1.0, "a": 0.7, "f": 0.95, "n": 0.8, None: 0.0}

_LONGEST_NOUN_PHRASE = 4
_SEVERAL = 5
_SMALLEST_BESIDE_YEAR = 1000
_CACHED_PHRASES = 1 << 13
_SLOT_INDEX = {slot: index for index, slot in enumerate(SLOTS)}
_ADVERB = _SLOT_INDEX[Slot("nom", "n")]
_NOTHING_FITS = np.zeros(len(SLOTS))


class Scores(NamedTuple):
    weights: np.ndarray
    noun_fit: float  # near 1 or above when a noun that agrees follows
    stands_alone: bool = False
    case_prior: np.ndarray | None = None


class Rest(NamedTuple):
    """What follows a numeral and the later numbers of its range or list."""

    tokens: Sequence[str]
    last_value: int | None  # of those later numbers, if there are any


def slot_indices(slots: Iterable[Slot]) -> np.ndarray:
    return np.array([_SLOT_INDEX[slot] for slot in slots])


class NounPhrases:
    def __init__(self, language: Language, tokens: Tokens, verbs: Verbs) -> None:
        self._language = language
        self._tokens = tokens
        self._verbs = verbs
        self._phrase_fit = lru_cache(_CACHED_PHRASES)(self._fit_of_words)

    def fit(self, right: Sequence[str]) -> np.ndarray:
        """For each slot, the likelihood that the tokens begin with adjectives and a noun in it."""
        tokens = self._tokens
        words: list[str] = []
        after_adjective = False
        for position, token in enumerate(right):
            links_adjectives = after_adjective and token in tokens.coordinators and self._goes_on(right[position + 1 :])
            if token in tokens.clitics or token in tokens.transparent or links_adjectives:
                continue
            # The Czech místo is both "instead of" and "place".
            may_be_noun = tokens.is_content_word(token) or token in tokens.ranked_nouns
            if len(words) == _LONGEST_NOUN_PHRASE or not may_be_noun:
                break
            verb = self._verbs.of(token)
            if verb and verb.frame:
                break
            words.append(token)
            analysis = tokens.analyse(token)
            after_adjective = analysis.kind == "adjective"
            if analysis.listed and not after_adjective:
                break
        return self._phrase_fit(tuple(words))

    def _goes_on(self, tokens: Sequence[str]) -> bool:
        """Whether another adjective follows."""
        word = next((token for token in tokens if token not in self._tokens.transparent), "")
        return self._tokens.is_content_word(word) and self._tokens.analyse(word).kind == "adjective"

    def _fit_of_words(self, words: tuple[str, ...]) -> np.ndarray:
        fit = _NOTHING_FITS
        analyses = [self._tokens.analyse(word) for word in words]
        for analysis in reversed(analyses):
            as_adjective = analysis.adjective * (ADJECTIVE_ALONE + AGREEING_PAIR * fit)
            # An adverb looks like a neuter adjective, and agrees with nothing.
            as_adverb = analysis.adjective[_ADVERB] * fit
            fit = analysis.noun + as_adjective + as_adverb
        return fit.astype(np.float32)

    def rest(self, right: Sequence[str], value: int = 0) -> Rest:
        """In "2, 3 or 4 days" the noun agrees with the 4. `value` is that of a cardinal."""
        tokens = self._tokens
        rest = Rest(right, None)
        while len(right) > 1 and (right[0] in tokens.links or right[0] == ","):
            link = right[0]
            position = 2 if link != "," and right[1] in tokens.quantifiers and len(right) > 2 else 1
            word = right[position]
            later = tokens.value_of(word)
            if later is None and position == 2 and link in tokens.coordinators and rest.last_value is None:
                # One or more.
                return Rest(right[2:], _SEVERAL)
            if later is None or word in self._language.others:
                break
            # A year does not share the noun of a count: since 2018 and 5 people.
            if value in LIKELY_YEARS and 0 < later < _SMALLEST_BESIDE_YEAR and link in tokens.coordinators:
                break
            is_roman = word.isalpha() and later == 0
            if link == "," and ((word.isalpha() and not is_roman) or not may_be_listed_together(value, later)):
                break
            right = right[position + 1 :]
            if is_roman and token_at(right, 0) == ".":
                right = right[1:]
            # A row of figures with only commas between them may count nothing.
            if link != "," or not value or tokens.starts_with_known_word(right) or token_at(right, 0) in tokens.symbols:
                rest = Rest(right, later)
        return rest
