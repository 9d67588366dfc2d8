"""Linear interpolation of several models, merged into one back-off model as SRILM's -mix-lm does."""

from __future__ import annotations

import logging
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import kernel
from asrkit.lm.automaton import Automaton, advance
from asrkit.lm.ngram.scratch import Scratch
from asrkit.lm.ngram.smoothing import set_backoffs
from asrkit.lm.ngram.trie import NEVER, Trie
from asrkit.lm.perplexity import WordLists, look_up, score_tokens
from asrkit.lm.special_tokens import UNKNOWN_TOKEN

NOT_IN_MODEL = -1

_MAX_ROUNDS = 1000
_SETTLED = 1e-6
_log = logging.getLogger(__name__)


class Component(NamedTuple):
    """One model of a mixture. It gives no probability to a token that it lacks, and takes it for <unk> in a history."""

    name: str
    automaton: Automaton
    own_token: NDArray[np.int32]  # its number for each of the mixture's tokens, or NOT_IN_MODEL


def mixture_weights(
    components: Sequence[Component], given: Sequence[float] | None, number: Mapping[str, int], dev: WordLists | None
) -> list[float]:
    """The given weights, or those fitted on the dev text, with a sum of 1. `number` has each word's token."""
    if given is None and dev is not None:
        tokens = look_up(number, dev, UNKNOWN_TOKEN)
        weights = fit_weights(np.array([_known_logps(component, tokens, dev) for component in components]))
    else:
        weights = np.array(given)
        weights /= weights.max()  # so that their sum cannot overflow
    shares = (weights / weights.sum()).tolist()
    named = [f"{share:.3f} {component.name}" for share, component in zip(shares, components, strict=True)]
    _log.info("weights: %s", ", ".join(named))
    return shares


def _known_logps(component: Component, tokens: NDArray[np.int32], dev: WordLists) -> NDArray[np.float64]:
    """Of the words that the mixture knows, and of the sentence ends."""
    own_tokens = component.own_token[tokens]
    is_lacking = own_tokens == NOT_IN_MODEL
    own_tokens[is_lacking] = UNKNOWN_TOKEN
    word_logp, end_logp = score_tokens(component.automaton, own_tokens, dev)
    word_logp[is_lacking] = -np.inf
    return np.append(word_logp[tokens != UNKNOWN_TOKEN], end_logp)


def fit_weights(logps: NDArray[np.float64]) -> NDArray[np.float64]:
    """The most likely weights, by expectation maximisation, from log probabilities [model, dev token]."""
    likelihoods = np.exp(logps - logps.max(axis=0))
    weights = np.full(len(logps), 1 / len(logps))
    for _ in range(_MAX_ROUNDS):
        previous = weights
        mixed = weights @ likelihoods
        weights = weights * (likelihoods / mixed).mean(axis=1)
        if np.abs(weights - previous).max() < _SETTLED:
            break
    return weights


def mix(union: Trie, components: Sequence[Component], weights: Sequence[float], scratch: Scratch) -> None:
    """Gives each n-gram of `union` the weighted sum of the models' probabilities. Other n-grams back off."""
    union.logp[:] = NEVER
    state = scratch.zeros(len(union.backoff), np.int32)
    for component, weight in zip(components, weights, strict=True):
        if weight > 0:
            _add_model(union, component.automaton, component.own_token, np.log(weight), state)
    set_backoffs(union, scratch)


@kernel
def _add_model(
    union: Trie, model: Automaton, own_token: NDArray[np.int32], log_weight: float, state: NDArray[np.int32]
) -> None:
    """`state` is filled with the model's state after each context of the union."""
    for context in range(len(state)):
        for node in range(union.first_child[context], union.first_child[context + 1]):
            token = own_token[union.token[node]]
            logp, following = advance(model, state[context], UNKNOWN_TOKEN if token == NOT_IN_MODEL else token)
            if token != NOT_IN_MODEL:
                union.logp[node] = min(np.logaddexp(np.float64(union.logp[node]), log_weight + logp), 0)
            if node < len(state):
                state[node] = following
