"""Perplexities of factored models."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from asrkit.lm.factored.factors import UNKNOWN_VALUE, WORD, factor_values
from asrkit.lm.factored.model import FactoredModels
from asrkit.text.word_windows import Sentences


@dataclass(frozen=True)
class Perplexities:
    """Sentence ends are predicted too, and a value that training lacks is scored as the one unknown value."""

    sentences: int
    words: int
    unknown_words: int
    models: dict[str, float]


def perplexities(models: FactoredModels, forms: Sequence[str], tags: Sequence[str], text: Sentences) -> Perplexities:
    is_unknown = models.vocabularies.encode(factor_values(forms, tags))[WORD] == UNKNOWN_VALUE
    tokens = len(text.tokens) + len(text)
    scores = models.score(forms, tags, text, list(models.functions))
    by_model = {name: float(np.exp(-logps.sum() / tokens)) for name, logps in scores.items()}
    return Perplexities(len(text), len(text.tokens), int(is_unknown[text.tokens].sum()), by_model)
