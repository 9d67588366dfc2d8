"""The weights of a cardinal's cases and genders."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import product

import numpy as np

from asrkit.numbers.forms.inflection import CASES, GENDERS, SLOTS, Slot
from asrkit.numbers.forms.language import VOWELS, Language
from asrkit.numbers.forms.speller import gender_of, speller
from asrkit.numbers.verbalize.context.government import Government, Governors, ranked
from asrkit.numbers.verbalize.context.partitives import Partitives
from asrkit.numbers.verbalize.context.phrases import (
    ADJECTIVE_ALONE,
    AGREEING_PAIR,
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
    clause,
    token_at,
)
from asrkit.numbers.verbalize.context.verbs import Verbs

# A gender of None is the counting form, for a number without a noun.
CARDINAL_FORMS = tuple(product(CASES, (*GENDERS, None)))

# Likelihoods, on the scale of those in phrases.py.
_PRONOUN = 0.04
_SINGULAR_GROUP = 0.1
_AFTER_LABEL = 4.0

# Vectors over CARDINAL_FORMS.
_CASE = np.array([CASES.index(case) for case, _ in CARDINAL_FORMS])
_GENDER = np.array([GENDERS.index(gender or "m") for _, gender in CARDINAL_FORMS])
_IN_CASE = {wanted: np.array([case == wanted for case, _ in CARDINAL_FORMS], float) for wanted in CASES}
_OF_GENDER = {wanted: np.array([gender == wanted for _, gender in CARDINAL_FORMS], float) for wanted in GENDER_PRIOR}
_WITH_NOUN = np.array([GENDER_PRIOR[gender] for _, gender in CARDINAL_FORMS])
_PLURAL = slot_indices(Slot(case, gender or "m", "pl") for case, gender in CARDINAL_FORMS)
_GENITIVE_PLURAL = slot_indices(Slot("gen", gender or "m", "pl") for _, gender in CARDINAL_FORMS)
_GENITIVE_SINGULAR = slot_indices(Slot("gen", gender or "m") for _, gender in CARDINAL_FORMS)

# Vectors over SLOTS.
_OF_PERSONS = np.array([slot.gender == "a" and slot.number != "sg" for slot in SLOTS])
_AS_MASCULINE = slot_indices(slot._replace(gender="m") for slot in SLOTS)


class Cardinals:
    def __init__(
        self, language: Language, tokens: Tokens, verbs: Verbs, governors: Governors, phrases: NounPhrases
    ) -> None:
        self._language = language
        self._tokens = tokens
        self._verbs = verbs
        self._governors = governors
        self._phrases = phrases
        self._partitives = Partitives(language, tokens, verbs, governors)
        self._spell = speller(language.code)
        fold = language.fold
        self._possessive = language.folded_set(language.data.context.genitive_of_persons)
        self._unit_genders = {fold(symbol): gender_of(phrase) for symbol, phrase in language.units.items()}
        for text, scale in language.scale_abbreviations.items():
            self._unit_genders[fold(text).rstrip(".")] = gender_of((language.scales[scale],))
        # Words before which a numeral keeps its basic form: dva tisoč, dva krat.
        self._freezing = dict.fromkeys(language.folded_set(language.data.combining.plain_before), "m")
        for scale, word in language.scales.items():
            if not self._spell.declines(scale):
                self._freezing[fold(word.form(Slot()))] = gender_of((word,))
        self._counted = {
            kind: slot_indices(language.counted_slot(kind, case, gender or "m") for case, gender in CARDINAL_FORMS)
            for kind in ("one", "two", "few", "many")
        }
        self._forms_spelled = lru_cache(1 << 10)(self._matching_forms)

    def scores(self, value: int, around: Surroundings) -> Scores:
        """Weights over CARDINAL_FORMS."""
        tokens = self._tokens
        right, last_value = self._phrases.rest(around.right, value)
        following = token_at(right, 0)
        if following in self._freezing:
            return Scores(_OF_GENDER[self._freezing[following]] * _IN_CASE["acc"], 1.0)
        if following in self._unit_genders and following not in tokens.function_words:
            prior = self._governors.of_measure(value, around)
            return Scores(prior[_CASE] * _OF_GENDER[self._unit_genders[following]], 1.0)

        government = self._governors.of_cardinal(value, around)
        phrase = self._phrases.fit(right)
        if value > 1 and around.before_capital and following and not tokens.analyse(following).listed:
            # What is counted and has a capital is mostly a people: 5 Gruzinów.
            phrase = np.where(_OF_PERSONS, np.maximum(phrase, AGREEING_PAIR * phrase[_AS_MASCULINE]), phrase)
        fit = phrase[self._counted[self._language.count_class(value if last_value is None else last_value)]]
        if value % 1000 == 0:
            fit = np.maximum(fit, phrase[_GENITIVE_PLURAL])
        fit = fit * _WITH_NOUN
        if tokens.after_label(around.left) or (around.in_name and value == 1):
            return Scores(government.prior[_CASE] * fit + _AFTER_LABEL * _OF_GENDER[None] * _IN_CASE["nom"], 0.0)
        if following in tokens.partitives and value < 100 and government.anchor.word not in self._unit_genders:
            return self._partitive_scores(value, government, around, right[1:])
        if value == 1 and last_value is None and phrase[_GENITIVE_PLURAL].max() > AGREEING_PAIR * fit.max() + NO_NOUN:
            return self._partitive_scores(value, government, around, right)

        is_alternative = last_value is not None and around.right[0] in tokens.coordinators
        scores = self._counting_scores(value, government, around, right, phrase, fit)
        return scores._replace(stands_alone=scores.stands_alone or is_alternative)

    def _counting_scores(
        self,
        value: int,
        government: Government,
        around: Surroundings,
        right: Sequence[str],
        phrase: np.ndarray,
        fit: np.ndarray,
    ) -> Scores:
        """Each form's prior times its `fit` with the noun phrase in `right`, plus the chance that there is no noun."""
        tokens = self._tokens
        best_fit = fit.max()
        if (twin := self._twin(value, around)) is not None:
            if best_fit > 2 * ADJECTIVE_ALONE:
                fit = fit * (1 + AGREEING_PAIR * twin)
            else:
                fit = twin * (fit + ADJECTIVE_ALONE) * _WITH_NOUN
        # A word that is not listed and ends with a vowel may as well be a verb or an adverb.
        may_be_no_noun = not tokens.starts_with_known_word(right) and token_at(right, 0)[-1:] in VOWELS
        may_lack_noun = best_fit == 0 or (value == 1 and may_be_no_noun)
        if may_lack_noun and value < 5 and (pronoun := self._as_pronoun(value, government, around)) is not None:
            alone = pronoun
        else:
            likelihood = NO_NOUN_BEFORE_CONTENT_WORD if phrase.max() >= ADJECTIVE_ALONE else NO_NOUN
            alone = likelihood * government.measure_prior[_CASE] * _OF_GENDER[None]
        weights = self._prior(government) * fit + alone
        for word in government.anchor.adjectives:
            weights *= ADJECTIVE_ALONE + self._agreement_with(word, value)
        noun_fit = float(fit[weights.argmax()])
        return Scores(weights, noun_fit, stands_alone=best_fit == 0 or noun_fit == 0, case_prior=government.prior)

    def _agreement_with(self, adjective: str, value: int) -> np.ndarray:
        """An adjective before the numeral agrees with the counted noun, or is in the plural."""
        slots = self._tokens.analyse(adjective).adjective
        agrees = slots[self._counted[self._language.count_class(value)]]
        return agrees if value == 1 else np.maximum(agrees, slots[_PLURAL])

    def _prior(self, government: Government) -> np.ndarray:
        prior = government.prior[_CASE]
        if government.anchor.word in self._possessive:
            return np.where(_OF_GENDER["a"], ranked(["gen"])[_CASE], prior)
        return prior

    def _as_pronoun(self, value: int, government: Government, around: Surroundings) -> np.ndarray | None:
        """Weights for a small number that stands for a noun ("1 was hurt"). None for a mere figure."""
        words = [*clause(around.left)[:4], *clause(around.right)[:3]]
        is_in_sentence = token_at(around.right, 0).isalpha() or bool(government.anchor.adjectives)
        after_known_noun = government.kind == "noun" and self._tokens.analyse(government.anchor.word).listed
        if after_known_noun or not is_in_sentence or not (value == 1 or self._verbs.among(words)):
            return None
        if value > 1 and government.kind == "preposition":
            return None
        return _PRONOUN * self._partitives.prior(value, government, around, in_group=False)[_CASE, _GENDER] * _WITH_NOUN

    def _partitive_scores(
        self, value: int, government: Government, around: Surroundings, group: Sequence[str]
    ) -> Scores:
        """In "1 of the houses", the group gives the gender."""
        prior = self._partitives.prior(value, government, around, in_group=True)[_CASE, _GENDER]
        uncounted = (token for token in group if self._tokens.value_of(token) is None)
        phrase = self._phrases.fit([token for token in uncounted if token not in self._tokens.quantifiers])
        gender_fit = phrase[_GENITIVE_PLURAL] + _SINGULAR_GROUP * phrase[_GENITIVE_SINGULAR] + NO_NOUN
        if value > 1 and not phrase.any():
            # "2 of them" are mostly people.
            gender_fit = gender_fit * (1 + AGREEING_PAIR * _OF_GENDER["a"])
        return Scores(prior * gender_fit * _WITH_NOUN, 0.0, stands_alone=True)

    def _twin(self, value: int, around: Surroundings) -> np.ndarray | None:
        """The forms of a parallel word: "three or 4", "a year or 2", "one here and 1 there", "1 or the other"."""
        tokens = self._tokens
        link = token_at(around.left, 0)
        if link in tokens.coordinators or link in tokens.links:
            reach = 6 if value == 1 else 2
            for word in filter(str.isalpha, around.left[1:reach]):
                other = tokens.value_of(word)
                if other and (value == 1) == (other == 1):
                    return self._forms_spelled(other, word)
            noun = token_at(around.left, 1)
            if value == 2 and link.isalpha() and tokens.starts_with_known_word(around.left[1:]):
                return tokens.analyse(noun).noun[self._counted["one"]]
        if value == 1 and not tokens.starts_with_known_word(around.right):
            for position, word in enumerate(around.right[:6]):
                if word in self._language.others:
                    slots = tokens.analyse(word).adjective[self._counted["one"]]
                    is_reciprocal = position == 0 or (position == 1 and around.right[0] not in tokens.coordinators)
                    return self._as_subject_of_reciprocal(slots, around) if is_reciprocal else slots
        return None

    def _as_subject_of_reciprocal(self, other: np.ndarray, around: Surroundings) -> np.ndarray | None:
        """In "1 to the other", the two share only their gender. None if a preposition governs the 1."""
        if token_at(around.left, 0) in self._tokens.prepositions:
            return None
        return _IN_CASE["nom"] * other.reshape(len(CASES), -1).max(axis=0)[_GENDER]

    def _matching_forms(self, value: int, word: str) -> np.ndarray | None:
        matches = [self._language.fold(self._spell.cardinal(value, *form)) == word for form in CARDINAL_FORMS]
        return np.array(matches) if any(matches) else None
