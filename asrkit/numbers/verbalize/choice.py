"""From weights over grammatical forms to the words that are said."""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from asrkit.numbers.forms.inflection import CASES, SLOTS, Slot
from asrkit.numbers.forms.numerals import MOST_VARIANTS
from asrkit.numbers.forms.speller import Speller
from asrkit.numbers.verbalize.context.articles import BARE, Articles
from asrkit.numbers.verbalize.context.cardinals import CARDINAL_FORMS
from asrkit.numbers.verbalize.context.grammar import grammar
from asrkit.numbers.verbalize.context.ordinals import is_decade
from asrkit.numbers.verbalize.context.phrases import Scores
from asrkit.numbers.verbalize.context.surroundings import Surroundings, clause, token_at
from asrkit.numbers.verbalize.learning import ContextModel

# A form that holds less than this share of the weight is doubtful.
_SURE = 0.75
_FITS = 0.5


class Choice(NamedTuple):
    text: str
    sure: bool = True
    noun_fit: float = 0.0
    slot: Slot = Slot()


class _Best(NamedTuple):
    form: int  # an index into the weights
    sure: bool


def _representative(value: int) -> int:
    """A small number whose forms sound alike in the same cases and genders as those of `value`."""
    if value <= 1000:
        return value
    if value % 1000 == 0:
        return 2000
    return 200 + value % 100


def _sounds(texts: list[str]) -> np.ndarray:
    """For each form, the index of the first that sounds the same."""
    return np.array([texts.index(text) for text in texts])


def _pick(weights: np.ndarray, sounds: np.ndarray) -> _Best:
    """Forms that sound the same pool their weight. The heaviest form of the heaviest pool wins."""
    pooled = np.bincount(sounds, weights)
    best_sound = pooled.argmax()
    best_form = (weights * (sounds == best_sound)).argmax()
    return _Best(int(best_form), sure=bool(pooled[best_sound] >= _SURE * pooled.sum()))


# Most numerals sound the same in the nominative and the accusative.
_CASE_SOUNDS = _sounds(["nom" if case == "acc" else case for case in CASES])


class Chooser:
    def __init__(self, spell: Speller, model: ContextModel | None) -> None:
        self._spell = spell
        self._model = model
        self._language = spell.language
        self._grammar = grammar(spell.language.code)
        self._cardinal_sounds = lru_cache(None)(self._sounds_of_cardinal)
        article = self._language.data.article
        self._articles = Articles(self._language, self._grammar.tokens, article) if article else None
        collectives = self._language.data.collectives
        self._collective_nouns = {
            noun: cases.split()
            for cases, nouns in collectives.nouns.items()
            for noun in self._language.folded_set(nouns)
        }
        self._ordinal_sounds = _sounds([spell.ordinal(1, slot) for slot in self._grammar.ordinals.forms])

    def _sounds_of_cardinal(self, value: int) -> np.ndarray:
        return _sounds([self._spell.cardinal(value, case, gender) for case, gender in CARDINAL_FORMS])

    def cardinal(self, value: int, around: Surroundings) -> Choice:
        scores = self._grammar.cardinals.scores(value, around)
        weights = scores.weights
        if self._model:
            weights = weights * self._model.factors(self._language.count_class(value), around)
        best, sure = _pick(weights, self._cardinal_sounds(_representative(value)))
        case, gender = CARDINAL_FORMS[best]
        if collective := self._collective(value, around, scores, Slot(case, gender or "m")):
            return collective
        if self._counts_persons_in_nominative(value, around, scores):
            return Choice(self._spell.cardinal(value, "nom", "a", 1), noun_fit=1.0, slot=Slot("nom", "a"))
        variant = self._articles.of_cardinal(value, around, not scores.stands_alone) if self._articles else BARE
        text = self._spell.cardinal(value, case, gender, variant)
        if value in (1, 2) and scores.stands_alone and self._grammar.tokens.partitives.isdisjoint(around.right[:1]):
            # With no noun, nothing shows the gender.
            sure = sure and self._spell.cardinal(value, case, "m") == self._spell.cardinal(value, case, "f")
        if scores.stands_alone:
            text = self._language.data.standalone.get(case, {}).get(text, text)
        else:
            text = self._language.data.before_noun.get(text, text)
        return Choice(text, sure, scores.noun_fit, Slot(case, gender or "m"))

    def _counts_persons_in_nominative(self, value: int, around: Surroundings, scores: Scores) -> bool:
        if not self._language.data.agreement.personal_plural or not 4 < value <= 20 or scores.noun_fit > _FITS:
            return False
        return bool(self._grammar.phrases.fit(around.right)[SLOTS.index(Slot("nom", "a", "pl"))] > _FITS)

    def _collective(self, value: int, around: Surroundings, scores: Scores, usual: Slot) -> Choice | None:
        """Some nouns call for a collective numeral, and so does a genitive plural that the cardinal cannot explain."""
        rule = self._language.data.collectives
        if value > rule.highest or scores.case_prior is None:
            return None
        prior = dict(zip(CASES, scores.case_prior, strict=True))
        noun = token_at(around.right, 0)
        if noun not in self._collective_nouns:
            noun = self._grammar.tokens.head_noun(around.right)
        cases = self._collective_nouns.get(noun)
        if cases is None and 2 <= value <= 4 and usual.gender == "a" and usual.case in ("gen", "acc"):
            cases = rule.of_persons.split() if "acc" in rule.of_persons or self._is_subject(around) else None
        if not cases:
            return None
        case = max(cases, key=prior.__getitem__)
        if prior[case] < prior[usual.case]:
            return None
        text = self._spell.collective(value, case)
        return Choice(text, noun_fit=1.0, slot=Slot(case)) if text else None

    def _is_subject(self, around: Surroundings) -> bool:
        verbs = self._grammar.verbs
        if verb := verbs.main(around):
            return verb.frame == "nom"
        return bool(verbs.among(clause(around.left))) or token_at(around.left, 1) in self._grammar.tokens.prepositions

    def case(self, value: int, around: Surroundings) -> tuple[str, bool]:
        """The case of a number before an abbreviation, which shows none."""
        prior = self._grammar.governors.of_measure(value, around)
        best, sure = _pick(prior, _CASE_SOUNDS)
        return CASES[best], sure or CASES[best] in ("nom", "acc")

    def _ordinal_scores(self, value: int, around: Surroundings) -> Scores:
        scores = self._grammar.ordinals.scores(value, around)
        if self._model is None:
            return scores
        return scores._replace(weights=scores.weights * self._model.factors("ordinal", around))

    def ordinal(self, value: int, around: Surroundings) -> Choice:
        scores = self._ordinal_scores(value, around)
        best, sure = _pick(scores.weights, self._ordinal_sounds)
        slot = self._grammar.ordinals.forms[best]
        variant = BARE
        if self._articles and scores.noun_fit >= _FITS:
            has_full_article = len(self._language.ordinals[2].variants(slot)) > 2
            variant = self._articles.of_ordinal(around, has_full_article)
        return Choice(self._spell.ordinal(value, slot, variant), sure, scores.noun_fit, slot)

    def suffixed(self, value: int, suffix: str, around: Surroundings) -> str | None:
        """The form that ends as written: 1-й, 5-ти, 80-ih."""
        fold = self._language.fold
        # Writers often repeat a letter of the stem that is not there: 7-tih for sedmih.
        endings = [suffix, suffix[1:]] if len(suffix) > 2 else [suffix]
        for ending in endings:
            for text in self._candidates(value, suffix, around):
                if fold(text).endswith(ending):
                    return text
        return None

    def _candidates(self, value: int, suffix: str, around: Surroundings) -> Iterator[str]:
        """Every form that a written ending could stand for, the likeliest first."""
        marks = self._language.data.ordinal_marks
        likeliest_first = np.argsort(-self._ordinal_scores(value, around).weights, kind="stable")
        slots = [self._grammar.ordinals.forms[index] for index in likeliest_first]
        if self._names_decade(value, around):
            # Every ordinal goes before the cardinals, whose oblique forms may end alike: двух тысячах.
            for variant, slot in product(range(MOST_VARIANTS), slots):
                yield self._spell.ordinal(value, slot, variant)
        for variant in range(MOST_VARIANTS):
            if suffix in marks.cardinal_suffixes.split():
                for case, gender in self._cardinal_forms(value, around):
                    yield self._spell.cardinal(value, case, gender, variant)
            for slot in slots:
                yield self._spell.ordinal(value, slot, variant)
        if marks.adverb:
            yield self._spell.ordinal_adverb(value)
        yield self._spell.combining(value)

    def _names_decade(self, value: int, around: Surroundings) -> bool:
        if not is_decade(value) or not self._language.data.ordinal_marks.ordinal_decades:
            return False
        noun = self._grammar.tokens.head_noun(self._grammar.phrases.rest(around.right).tokens)
        years = self._grammar.ordinals.years
        if value > 100 or noun in years or token_at(around.left, 0) in years:
            return True
        return not noun or not self._grammar.tokens.analyse(noun).listed

    def _cardinal_forms(self, value: int, around: Surroundings) -> list[tuple[str, str | None]]:
        """Nobody writes the ending of a nominative."""
        weights = self._grammar.cardinals.scores(value, around).weights
        forms = [CARDINAL_FORMS[index] for index in np.argsort(-weights, kind="stable")]
        return [(case, gender) for case, gender in forms if case != "nom"]
