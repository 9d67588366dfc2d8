"""How likely a spelling is for a word outside the vocabulary: an n-gram of letters, learnt from the words inside it.

Each word counts once, since unknown words resemble the rare ones. Smoothing is that of Witten and Bell (1991).

The LM sees a spelled word as <unk>, in later histories too. Where its unigram is below 0.001, as in a closed
vocabulary, <unk> is scaled up to that.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import inlined
from asrkit.lm.automaton import Automaton, LanguageModel, advance
from asrkit.lm.special_tokens import UNKNOWN_TOKEN
from asrkit.search.lexicon import NO_UNIT, Alphabet, Pronunciations

_LONGEST_CONTEXT = 4
# Contexts stop growing where their table would pass this size.
_MOST_CELLS = 4_000_000
# Models of a closed vocabulary give <unk> next to nothing, which no tuning could make up for.
_LEAST_UNKNOWN_LOGP = float(np.log(1e-3))


class LetterModel(NamedTuple):
    """A context is the last few letters. Without any context, nothing is spelled."""

    logp: NDArray[np.float32]  # [context, unit]; the last column ends the word, and minus infinity forbids
    next_context: NDArray[np.int32]  # [context, unit]
    start_context: int
    unknown_boost: float  # added to the log probability of <unk>


def no_letter_model() -> LetterModel:
    return LetterModel(np.empty((0, 1), np.float32), np.empty((0, 1), np.int32), start_context=0, unknown_boost=0.0)


@inlined
def advance_unknown(lm: Automaton, letters: LetterModel, history: int) -> tuple[float, int]:
    """The log probability of a word outside the vocabulary, and the history after it."""
    logp, next_history = advance(lm, history, UNKNOWN_TOKEN)
    if logp == -np.inf:
        return _LEAST_UNKNOWN_LOGP, next_history
    return min(logp + letters.unknown_boost, 0.0), next_history


def train_letter_model(pronunciations: Pronunciations, alphabet: Alphabet, lm: LanguageModel) -> LetterModel:
    edge = len(alphabet.letters)  # as a context it starts a word, and as a prediction it ends one
    predicted = np.insert(pronunciations.units, pronunciations.unit_start[1:], edge)
    probabilities, next_context, last_unit = _witten_bell(predicted, edge)
    with np.errstate(divide="ignore"):
        logp = np.log(probabilities * _allowed_pairs(alphabet)[last_unit])
    unigram_logp = float(lm.automaton.arc_logp[UNKNOWN_TOKEN])
    return LetterModel(
        logp=logp.astype(np.float32),
        next_context=next_context.astype(np.int32),
        start_context=int(next_context[0, edge]),
        unknown_boost=max(0.0, _LEAST_UNKNOWN_LOGP - unigram_logp) if unigram_logp > -np.inf else 0.0,
    )


def _witten_bell(predicted: NDArray[np.int32], edge: int) -> tuple[NDArray, NDArray, NDArray]:
    """For each context, shortest first: the probability of each unit, the context after it, and its own last unit."""
    width = edge + 1
    probabilities = _interpolated(np.bincount(predicted, minlength=width)[None], np.full((1, width), 1 / width))
    next_context = np.zeros((1, width), np.int64)
    last_unit = np.array([edge])
    # The positions of the text that have a context of the length in hand, and that context.
    positions = np.arange(len(predicted))
    contexts = np.zeros(len(predicted), np.int64)
    for length in range(1, _LONGEST_CONTEXT + 1):
        cells = contexts * width + predicted[positions]
        if length == 1:
            # Every unit is a context, seen or not. The first word follows the last one's edge.
            extended = np.arange(width)
        else:
            within_word = predicted[positions] != edge
            positions = positions[within_word]
            cells = cells[within_word]
            extended = np.flatnonzero(np.bincount(cells))
            if (len(last_unit) + len(extended)) * width > _MOST_CELLS:
                break
        first_new = len(last_unit)
        shorter = next_context.flat[extended]  # so far, the cell leads to the new context less its first unit
        next_context.flat[extended] = first_new + np.arange(len(extended))
        positions = (positions + 1) % len(predicted)
        contexts = next_context.flat[cells]
        counts = np.bincount((contexts - first_new) * width + predicted[positions], minlength=len(extended) * width)
        probabilities = np.vstack([probabilities, _interpolated(counts.reshape(-1, width), probabilities[shorter])])
        next_context = np.vstack([next_context, next_context[shorter]])
        last_unit = np.append(last_unit, extended % width)
    return probabilities, next_context, last_unit


def _interpolated(counts: NDArray[np.int64], shorter: NDArray[np.float64]) -> NDArray[np.float64]:
    kinds = np.maximum(np.count_nonzero(counts, axis=1, keepdims=True), 1)
    return (counts + kinds * shorter) / (counts.sum(axis=1, keepdims=True) + kinds)


def _allowed_pairs(alphabet: Alphabet) -> NDArray[np.bool_]:
    """[unit, next unit], with the edge last: a word is at least one letter, between the marks that the model has."""
    edge = len(alphabet.letters)
    letters = np.flatnonzero(list(map(bool, alphabet.letters)))
    before_letters = edge if alphabet.word_start == NO_UNIT else alphabet.word_start
    after_letters = edge if alphabet.word_end == NO_UNIT else alphabet.word_end
    allowed = np.zeros((edge + 1, edge + 1), bool)
    allowed[edge, before_letters] = True
    allowed[before_letters, letters] = True
    allowed[np.ix_(letters, letters)] = True
    allowed[letters, after_letters] = True
    allowed[after_letters, edge] = True
    allowed[edge, edge] = False
    return allowed
