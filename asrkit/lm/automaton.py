"""A language model as the searches see it: a deterministic automaton with back-off, in flat arrays."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import compiled
from asrkit.lm.special_tokens import END_TOKEN, MARKERS, UNKNOWN_TOKEN

if TYPE_CHECKING:
    from asrkit.lm.kenlm_binary import KenlmBinary

NO_STATE = -1


class Automaton(NamedTuple):
    """An n-gram model, or a grammar, which has no back-off. Scores are natural logarithms. Numba takes it whole."""

    arc_start: NDArray[np.int64]  # state s owns arcs arc_start[s]:arc_start[s + 1], sorted by token
    arc_token: NDArray[np.int32]
    arc_logp: NDArray[np.float32]
    arc_next: NDArray[np.int32]
    backoff_state: NDArray[np.int32]  # NO_STATE at the empty history and throughout a grammar
    backoff_logp: NDArray[np.float32]
    start_state: int
    end_token: int  # a sentence may end where this token can be read


@compiled
def advance(automaton: Automaton, state: int, token: int) -> tuple[float, int]:
    """The token's log probability and the next state; minus infinity and NO_STATE if it cannot follow."""
    logp = 0.0
    while state != NO_STATE:
        low = automaton.arc_start[state]
        end = automaton.arc_start[state + 1]
        high = end
        while low < high:
            middle = (low + high) >> 1
            if automaton.arc_token[middle] < token:
                low = middle + 1
            else:
                high = middle
        if low < end and automaton.arc_token[low] == token:
            return logp + automaton.arc_logp[low], automaton.arc_next[low]
        logp += automaton.backoff_logp[state]
        state = automaton.backoff_state[state]
    return -np.inf, NO_STATE


def unigram_automaton(logps: NDArray[np.float32]) -> Automaton:
    """Of tokens that begin with the markers."""
    return Automaton(
        arc_start=np.array([0, len(logps)], np.int64),
        arc_token=np.arange(len(logps), dtype=np.int32),
        arc_logp=logps,
        arc_next=np.zeros(len(logps), np.int32),
        backoff_state=np.array([NO_STATE], np.int32),
        backoff_logp=np.zeros(1, np.float32),
        start_state=0,
        end_token=END_TOKEN,
    )


@dataclass(frozen=True)
class LanguageModel:
    """A word scores `log P(token | history) + alpha * log P(word | token)`; its token is its class or itself.

    This is equation 5 in section 4.2 of Donaj and Kačič (2014).
    """

    automaton: Automaton
    tokens: list[str]
    words: list[str]  # all that can be recognised: no <s>, </s>, <unk> or class label
    word_token: NDArray[np.int32]
    word_member_logp: NDArray[np.float32]  # log P(word | token), 0 outside the classes
    word_bonus: NDArray[np.float32] | None = None  # of hot words, added to log P(token | history)
    hot_word_boost: float = 0.0  # how far that bonus, once weighted, may put a path ahead of the others
    # A KenLM binary's n-grams cannot be listed. The automaton then has its unigrams, and this rescores the lattices.
    binary: KenlmBinary | None = None

    @property
    def has_unknown_token(self) -> bool:
        """True of n-gram models, and false of grammars."""
        return self.tokens[UNKNOWN_TOKEN] == MARKERS[UNKNOWN_TOKEN]

    def bonuses(self) -> NDArray[np.float32]:
        return np.zeros(len(self.words), np.float32) if self.word_bonus is None else self.word_bonus
