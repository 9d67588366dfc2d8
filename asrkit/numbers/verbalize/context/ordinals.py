"""The weights of an ordinal's cases, genders and numbers."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from asrkit.numbers.forms.inflection import CASES, Slot
from asrkit.numbers.forms.language import Language
from asrkit.numbers.forms.speller import gender_of
from asrkit.numbers.verbalize.context.government import Anchor, Government, Governors, ranked
from asrkit.numbers.verbalize.context.phrases import (
    GENDER_PRIOR,
    NO_NOUN,
    NO_NOUN_BEFORE_CONTENT_WORD,
    NounPhrases,
    Scores,
    slot_indices,
)
from asrkit.numbers.verbalize.context.surroundings import (
    Surroundings,
    Tokens,
    token_at,
)

_NUMBER_PRIOR = {"sg": 1.0, "pl": 0.03, "du": 0.01}
_SHARED_PLURAL = 0.15
_AFTER_ITS_NOUN = 0.3
_ALWAYS_AFTER_ITS_NOUN = 10.0
_ANY_CASE = 0.1


def is_decade(value: int) -> bool:
    return value % 10 == 0 and (10 < value < 100 or 1500 <= value < 2100)


class Ordinals:
    def __init__(self, language: Language, tokens: Tokens, governors: Governors, phrases: NounPhrases) -> None:
        self._language = language
        self._tokens = tokens
        self._governors = governors
        self._phrases = phrases
        fold = language.fold
        self.forms = slots = language.adjective_slots
        self._slots = slot_indices(slots)
        self._cases = np.array([CASES.index(slot.case) for slot in slots])
        self._prior = np.array([GENDER_PRIOR[slot.gender] * _NUMBER_PRIOR[slot.number] for slot in slots])
        self._no_noun = np.array([NO_NOUN if slot.gender == "m" else NO_NOUN / 20 for slot in slots])
        self._is_singular = np.array([slot.number == "sg" for slot in slots])
        self._plurals = slot_indices(slot._replace(number="pl") for slot in slots)
        plural_years = (language.year.variants(Slot(case, "m", "pl")) for case in CASES)
        self.years = frozenset(fold(form) for forms in plural_years for form in forms)
        self._abbreviated = {fold(text): gender_of((noun,)) for text, noun in language.noun_abbreviations.items()}
        for gender, acronyms in language.data.acronyms.items():
            self._abbreviated.update(dict.fromkeys(language.folded_set(acronyms), gender))

    def scores(self, value: int, around: Surroundings) -> Scores:
        """Weights over `forms`."""
        right, last_value = self._phrases.rest(around.right)
        following = token_at(right, 0)
        government = self._governors.of_ordinal(around)
        anchor = government.anchor
        if gender := self._abbreviated_gender(right):
            fit = self._is_singular * np.array([slot.gender == gender for slot in self.forms])
            return Scores(self._weights(self._before_abbreviation(government), fit), 1.0)
        if self.follows_years(value, around):
            return Scores(self._agreeing_with_anchor(anchor, around) * ~self._is_singular, 1.0)

        phrase = self._phrases.fit(right)
        fit = phrase[self._slots]
        is_in_list = last_value is not None or anchor.position > len(anchor.adjectives) + 1
        if is_in_list and not (is_decade(value) and following in self.years):
            # Several ordinals in the singular may share a noun in the plural.
            fit = self._is_singular * np.maximum(fit, _SHARED_PLURAL * phrase[self._plurals])
        no_noun = self._no_noun
        if self._tokens.starts_with_known_word(right):
            no_noun = no_noun * NO_NOUN_BEFORE_CONTENT_WORD / NO_NOUN
        weights = self._weights(government.prior, fit + no_noun)
        if self._tokens.after_label([anchor.word]):
            share = _ALWAYS_AFTER_ITS_NOUN if self._language.data.ordinal_marks.after_labels else _AFTER_ITS_NOUN
            weights = weights + share * self._agreeing_with_anchor(anchor, around)
        return Scores(weights, float(fit[weights.argmax()]))

    def _weights(self, case_prior: np.ndarray, fit: np.ndarray) -> np.ndarray:
        return case_prior[self._cases] * self._prior * fit

    def follows_years(self, value: int, around: Surroundings) -> bool:
        """A decade after its noun (w latach 80.), and no century of its own (let 20. stoletja)."""
        if value > 100 or not is_decade(value) or self._governors.anchor(around.left).word not in self.years:
            return False
        right = self._phrases.rest(around.right).tokens
        has_own_noun = token_at(right, 0) in self.years | self._tokens.ranked_nouns or self._abbreviated_gender(right)
        return not has_own_noun

    def _agreeing_with_anchor(self, anchor: Anchor, around: Surroundings) -> np.ndarray:
        """The weights of an ordinal that comes after its noun: u članku 5."""
        before_noun = around._replace(left=around.left[anchor.position + 1 :])
        fit = self._tokens.analyse(anchor.word).noun[self._slots]
        prior = self._governors.of_ordinal(before_noun).prior + _ANY_CASE
        return self._weights(prior, fit + NO_NOUN_BEFORE_CONTENT_WORD)

    def _abbreviated_gender(self, right: Sequence[str]) -> str | None:
        return self._abbreviated.get("".join(right[:2])) or self._abbreviated.get(token_at(right, 0))

    def _before_abbreviation(self, government: Government) -> np.ndarray:
        """An abbreviation has no ending. What it names is mostly a place or a time, or a noun's genitive."""
        if government.kind == "preposition":
            takes_locative = "loc" in self._tokens.prepositions.get(government.anchor.word, ())
            return ranked(["loc"]) if takes_locative else government.prior
        if government.kind == "noun" or government.anchor.adjectives:
            return ranked(["gen"])
        return government.prior
