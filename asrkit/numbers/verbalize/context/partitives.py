"""The case of a numeral that stands for a noun, as in "1 of the houses". No ending shows it, so the clause must."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from asrkit.numbers.forms.inflection import CASES, GENDERS, SLOTS
from asrkit.numbers.forms.language import Language
from asrkit.numbers.verbalize.context.government import OPENING, Government, Governors, ranked
from asrkit.numbers.verbalize.context.surroundings import DASHES, Surroundings, Tokens, clause, token_at
from asrkit.numbers.verbalize.context.verbs import Verbs

# Factors of the nominative.
_SUBJECT_TAKEN = 0.15
_NOUN_MAY_BE_SUBJECT = 0.5
# For each gender: subjects are mostly persons.
_NO_OTHER_SUBJECT = np.array([1.2, 3.5, 1.2, 1.2])
_NO_OBJECT = 3.0
_VERB_AGREES = 2.5
_VERB_DISAGREES = 0.08
# The factor of a gender that a participle or an earlier noun has.
_GENDER_HINT = 1.4
# Of the genitive after a noun that is not known to want one.
_PLAIN_NOUN = 0.6
_UNKNOWN_WORD = 0.3
_UNGOVERNED_NOUN = np.array([0.40, 0.25, 0.03, 0.26, 0.03, 0.03])
_LARGEST_IN_APPOSITION = 2
_ANY_ENDING = 0.05
_GEN = CASES.index("gen")
_PERSONS = GENDERS.index("a")
_NOM = CASES.index("nom")
_ANTECEDENTS = np.array([slot.number != "sg" or slot.case == "nom" for slot in SLOTS])
_SINGULARS = np.array([[SLOTS.index((case, gender, "sg")) for gender in GENDERS] for case in CASES])


def _of_gender(agreement: str | None) -> np.ndarray:
    return np.array([agreement == gender or (agreement, gender) == ("m", "a") for gender in GENDERS])


def _for_each_gender(cases: np.ndarray) -> np.ndarray:
    return np.outer(cases, np.ones(len(GENDERS)))


class Partitives:
    def __init__(self, language: Language, tokens: Tokens, verbs: Verbs, governors: Governors) -> None:
        self._tokens = tokens
        self._verbs = verbs
        self._governors = governors
        context = language.data.context
        self._copulas = language.folded_set(context.copulas)
        self._demonstratives = language.folded_set(context.demonstratives)
        self._objects = language.folded_set(context.objects)
        self._becoming = tuple(language.folded_set(context.becoming))
        self._subjects = language.folded_set(context.subjects)
        self._passive_endings = tuple(language.folded_set(context.passive_endings))

    def prior(self, value: int, government: Government, around: Surroundings, in_group: bool) -> np.ndarray:
        """Weights by case and gender. `in_group` tells "1 of them" from a bare "1"."""
        if government.kind == "preposition":
            weights = _for_each_gender(government.prior)
            if self._tokens.prepositions.get(government.anchor.word) == ["gen", "ins"]:
                # The preposition is "from" or "with", and with persons mostly "with".
                weights[:, _PERSONS] = ranked(["ins", "gen"])
            return weights
        if in_group and value <= _LARGEST_IN_APPOSITION and self._is_apposition(government, around):
            return self._like_phrase(around.left[government.anchor.position + 1 :])
        agreement = self._verbs.agreement(around) if value == 1 else None
        may_be_predicate = in_group and value == 1
        if self._governors.wants_genitive(government.anchor.word) and not self._verbs.among(clause(around.left)):
            may_be_predicate = False
        if government.kind == "governor":
            weights = _for_each_gender(government.prior)
        elif may_be_predicate and self._is_predicate(around):
            weights = _for_each_gender(ranked(["ins", "nom"]))
        else:
            weights = _for_each_gender(self._in_clause(government, around))
            if self._verbs.main(around) is not None:
                weights[_NOM] *= self._as_subject(agreement, around)
        weights[:, _of_gender(agreement or self._earlier_gender(around))] *= _GENDER_HINT
        return weights

    def _in_clause(self, government: Government, around: Surroundings) -> np.ndarray:
        left = clause(around.left)
        # Before its verb, or after "is", such a phrase is mostly the subject.
        free = government.measure_prior if self._verbs.nearest(left) else OPENING
        if government.kind != "noun":
            return free
        noun = government.anchor.word
        wants_genitive = self._governors.wants_genitive(noun)
        # In "is the meeting one of", the noun is the subject. In "is the author of one of", it is not.
        after_copula = self._verbs.main(around) is None and bool(self._verbs.among(left))
        has_preposition = self._governors.has_preposition(left[government.anchor.position + 1 :])
        is_person = self._endings(noun)[_NOM, _PERSONS] > 0.5
        if after_copula and not (wants_genitive and (has_preposition or is_person)):
            return free
        share = government.prior[_GEN]
        if not wants_genitive:
            share *= _PLAIN_NOUN if self._is_known_noun(noun) else _UNKNOWN_WORD
        return (1 - share) * free + share * ranked(["gen"]) / ranked(["gen"]).sum()

    def _is_predicate(self, around: Surroundings) -> bool:
        """Whether the clause's verb is a copula, and not part of a passive. "This is one of" keeps the nominative."""
        left = clause(around.left)
        is_becoming = any(word in self._copulas and word.startswith(self._becoming) for word in left[:4])
        if not is_becoming and not self._demonstratives.isdisjoint(left[:4]):
            return False
        right = clause(around.right)
        if not left and not self._verbs.among(right):
            right = self._past_subordinate_clause(around.right[len(right) :])
        for words in (left, right):
            for position, word in enumerate(words):
                if word in self._copulas:
                    beyond = words[position + 1 :]
                    return not (
                        self._is_participle_before(beyond) if words is left else self._is_participle_after(beyond)
                    )
                if (verb := self._verbs.of(word)) and not verb.is_auxiliary:
                    return False
        return False

    @staticmethod
    def _past_subordinate_clause(right: Sequence[str]) -> Sequence[str]:
        """From "one of the reasons, why ..., is", what follows the second comma."""
        commas = [position for position, token in enumerate(right) if token == ","]
        return clause(right[commas[1] + 1 :]) if len(commas) > 1 else ()

    def _is_participle_before(self, left: Sequence[str]) -> bool:
        """Only a listed one counts, since many a name ends like a participle."""
        word = token_at(left, 0)
        return (
            word.endswith(self._passive_endings) and self._tokens.analyse(word).listed and not self._is_known_noun(word)
        )

    def _is_participle_after(self, right: Sequence[str]) -> bool:
        """One with a noun after it is an adjective of the subject: was insufficient contact."""
        for position, word in enumerate(right[:2]):
            if word.endswith(self._passive_endings) and not self._is_known_noun(word):
                return not self._tokens.is_content_word(token_at(right, position + 1))
        return False

    def _is_known_noun(self, word: str) -> bool:
        analysis = self._tokens.analyse(word)
        return analysis.listed and analysis.kind == "noun"

    def _as_subject(self, agreement: str | None, around: Surroundings) -> np.ndarray:
        """For each gender, how much likelier the clause makes it that the numeral is its subject."""
        factors = np.ones(len(GENDERS))
        if agreement:
            factors = np.where(_of_gender(agreement), _VERB_AGREES, _VERB_DISAGREES)
        left = clause(around.left)
        verb = self._verbs.main(around)
        if not self._objects.isdisjoint(left):
            return np.maximum(factors, 1.0) * _NO_OBJECT
        if not self._subjects.isdisjoint(left) or (verb and verb.subjectless and verb.frame != "nom"):
            return factors * _SUBJECT_TAKEN
        for position, word in enumerate(left):
            is_noun = self._tokens.is_content_word(word) and not self._verbs.of(word)
            may_be_subject = is_noun and self._endings(word)[_NOM].max() > 0.5
            if may_be_subject and not self._governors.has_preposition(left[position + 1 :]):
                return factors * _NOUN_MAY_BE_SUBJECT
        is_transitive = verb is not None and verb.frame == "acc"
        return factors * (_NO_OTHER_SUBJECT if is_transitive else _NO_OBJECT)

    def _endings(self, word: str) -> np.ndarray:
        """By case and gender, how well the word's ending suits a noun in the singular."""
        return self._tokens.analyse(word).noun[_SINGULARS]

    def _earlier_gender(self, around: Surroundings) -> str:
        """Of the nearest known noun that the numeral may stand for: one in the plural, or a subject."""
        for word in around.left:
            if not self._tokens.is_content_word(word) or self._tokens.analyse(word).kind != "noun":
                continue
            noun = self._tokens.analyse(word).noun
            best = SLOTS[int(noun.argmax())]
            # The first word is mostly the subject, even if it is a name that no list has.
            is_known = self._is_known_noun(word) or word == around.left[-1]
            if is_known and noun[_ANTECEDENTS].max() > 0.5:
                return "m" if best.gender == "a" else best.gender
        return "m"

    def _is_apposition(self, government: Government, around: Surroundings) -> bool:
        """A phrase without a verb, set off from a noun: the son of Rok Cvetkov, one of the best."""
        anchor = government.anchor
        if anchor.word != "," and anchor.word not in DASHES.replace("-", ""):
            return False
        before = token_at(around.left, anchor.position + 1)
        is_noun = self._tokens.is_content_word(before) and not self._verbs.of(before)
        return bool(anchor.word) and is_noun and not self._verbs.among(clause(around.right))

    def _like_phrase(self, before: Sequence[str]) -> np.ndarray:
        """The case of the phrase that ends with `before[0]`, by that word's ending and any preposition."""
        prior = _UNGOVERNED_NOUN
        for word in before[1:4]:
            if word in self._tokens.prepositions:
                prior = _UNGOVERNED_NOUN / 2 + ranked(self._tokens.prepositions[word])
            if not self._tokens.is_content_word(word):
                break
        endings = self._endings(before[0])
        by_case = endings.max(axis=1, keepdims=True)
        return prior[:, None] * (_ANY_ENDING + by_case + endings)
