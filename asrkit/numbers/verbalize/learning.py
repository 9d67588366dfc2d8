"""Learning from the numerals that a user's text spells out.

The model multiplies the grammar's weight of each form by exp(w . features): a logistic regression on top of the rules.
Several forms may sound alike, so training raises their summed probability.

The examples are numerals below 1000, and the features come from two words on each side. A stored model is JSON: the
language, and for each feature one weight per case, gender and number.
"""

from __future__ import annotations

import random
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from itertools import islice
from os import PathLike
from typing import NamedTuple

import numpy as np

from asrkit.base import storage
from asrkit.base.errors import UserError
from asrkit.base.progress import track
from asrkit.numbers.digitize.digitizer import spelled_numbers
from asrkit.numbers.forms.inflection import CASES, GENDERS
from asrkit.numbers.forms.speller import speller
from asrkit.numbers.verbalize.context.cardinals import CARDINAL_FORMS
from asrkit.numbers.verbalize.context.grammar import grammar
from asrkit.numbers.verbalize.context.surroundings import Surroundings, token_at

# Reading stops at either limit, so that a text of any size takes bounded time and memory.
MAX_EXAMPLES = 200_000
MAX_WORDS = 30_000_000
_FORMAT = "number context model"
_VERSION = 1
_TRAITS = (*CASES, *GENDERS, None, "sg", "du", "pl")
_EPOCHS = 3
_LEARNING_RATE = 0.25
_FEWEST_OCCURRENCES = 2
# Lets the model overrule a form that the grammar rules out.
_FLOOR = 1e-6
_LARGEST_EXPONENT = 30.0


class Example(NamedTuple):
    kind: str
    features: tuple[str, ...]
    weights: np.ndarray
    correct: np.ndarray


def _features(kind: str, around: Surroundings) -> tuple[str, ...]:
    """`kind` is "ordinal" or a cardinal's count class."""
    before = token_at(around.left, 0)
    earlier = token_at(around.left, 1)
    after = token_at(around.right, 0)
    later = token_at(around.right, 1)
    return (
        f"{kind} before {before}",
        f"{kind} before -{before[-2:]}",
        f"{kind} earlier {earlier}",
        f"{kind} after {after}",
        f"{kind} after -{after[-3:]}",
        f"{kind} later {later}",
        f"{kind} later -{after[-2:]} -{later[-2:]}",
        f"{kind} between {before} {after}",
    )


def _trait_matrix(forms: Iterable[tuple[str | None, ...]]) -> np.ndarray:
    return np.array([[trait in form for trait in _TRAITS] for form in forms], dtype=float)


class ContextModel:
    def __init__(self, language: str, weights: Mapping[str, np.ndarray]) -> None:
        self.language = language
        self._weights = weights
        self._cardinal = _trait_matrix(CARDINAL_FORMS)
        self._ordinal = _trait_matrix(grammar(language).ordinals.forms)

    def traits(self, kind: str) -> np.ndarray:
        """For each form, which case, gender and number it has."""
        return self._ordinal if kind == "ordinal" else self._cardinal

    def factors(self, kind: str, around: Surroundings) -> np.ndarray | float:
        rows = [self._weights[feature] for feature in _features(kind, around) if feature in self._weights]
        return _exp(self.traits(kind) @ sum(rows)) if rows else 1.0

    def save(self, path: str | PathLike[str]) -> None:
        weights = {feature: " ".join(f"{weight:.3g}" for weight in row) for feature, row in self._weights.items()}
        storage.write_json(path, _FORMAT, _VERSION, {"language": self.language, "weights": weights})

    @classmethod
    def load(cls, path: str | PathLike[str], language: str) -> ContextModel:
        content = storage.read_json(path, _FORMAT, _VERSION)
        if content.get("language") != language:
            cause = f"this model was learned for '{content.get('language')}', not '{language}'"
            raise UserError(cause, "Learn one from text in this language", path)
        try:
            features = content["weights"]
            rows = np.array([row.split() for row in features.values()], dtype=float)
            rows = rows.reshape(len(features), len(_TRAITS))
            if not np.isfinite(rows).all():
                raise ValueError
        except (KeyError, AttributeError, ValueError):
            raise UserError(f"damaged {_FORMAT}", "Learn it again with asrkit verbalize --learn", path) from None
        return cls(language, dict(zip(features, rows, strict=True)))


def _exp(exponents: np.ndarray) -> np.ndarray:
    return np.exp(exponents.clip(-_LARGEST_EXPONENT, _LARGEST_EXPONENT))


def _examples(language: str, lines: Iterable[str]) -> Iterator[Example]:
    rules = grammar(language)
    spell = speller(language)
    fold = rules.language.fold
    standalone = rules.language.data.standalone

    @lru_cache(1 << 12)
    def matching(kind: str, value: int, text: str) -> np.ndarray:
        if kind == "ordinal":
            return np.array([fold(spell.ordinal(value, slot)) == text for slot in rules.ordinals.forms])
        forms = ((case, spell.cardinal(value, case, gender)) for case, gender in CARDINAL_FORMS)
        return np.array([text in (fold(form), standalone.get(case, {}).get(form)) for case, form in forms])

    for line in lines:
        for start, end, digits, kind in spelled_numbers(language, line, pronouns=True):
            # Thousands and millions are mostly nouns in their own right.
            if not digits.isdecimal() or not 0 < (value := int(digits)) < 1000:
                continue
            correct = matching(kind, value, fold(line[start:end]))
            if correct.any() and not correct.all():
                around = rules.tokens.surroundings(line, start, end)
                if kind == "ordinal":
                    scores = rules.ordinals.scores(value, around)
                else:
                    scores = rules.cardinals.scores(value, around)
                    kind = rules.language.count_class(value)
                yield Example(kind, _features(kind, around), (scores.weights + _FLOOR).astype(np.float32), correct)


def _first_words(lines: Iterable[str]) -> Iterator[str]:
    words = 0
    for line in lines:
        yield line
        words += line.count(" ") + 1
        if words >= MAX_WORDS:
            return


def learn_context(language: str, lines: Iterable[str]) -> tuple[ContextModel, int]:
    """The model, and how many numerals it was learned from. Only the start of a very long text is read."""
    generator = random.Random(0)
    examples = list(islice(_examples(language, _first_words(lines)), MAX_EXAMPLES))
    if not examples:
        raise UserError("the text spells out no numerals to learn from", "Check --lang, or give more text")
    counts = Counter(feature for example in examples for feature in example.features)
    frequent = [feature for feature, count in counts.items() if count >= _FEWEST_OCCURRENCES]
    rows = {feature: row for row, feature in enumerate(frequent)}
    weights = np.zeros((len(rows), len(_TRAITS)))
    squared_gradients = np.ones_like(weights)
    model = ContextModel(language, dict(zip(rows, weights, strict=True)))
    for epoch in range(_EPOCHS):
        generator.shuffle(examples)
        for example in track(examples, f"learning, pass {epoch + 1} of {_EPOCHS}"):
            active = np.array([rows[feature] for feature in example.features if feature in rows], dtype=int)
            traits = model.traits(example.kind)
            scores = example.weights * _exp(traits @ weights[active].sum(axis=0))
            wanted = scores * example.correct
            gradient = (wanted / wanted.sum() - scores / scores.sum()) @ traits
            squared_gradients[active] += gradient**2
            weights[active] += _LEARNING_RATE * gradient / np.sqrt(squared_gradients[active])
    return model, len(examples)
