"""Whose words does the model itself prefer? It tells search errors from differences between two searches' models."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np

from asrkit.acoustic.units.inventory import Units
from asrkit.lm.automaton import NO_STATE, Automaton, LanguageModel, advance
from asrkit.scoring.error_counts import word_errors
from asrkit.search.decoder import Decoder
from asrkit.search.settings import SearchSettings, Weights

Transcripts = Mapping[str, Sequence[str]]
UNPRUNED = SearchSettings(beam=10_000, max_active=10_000_000, lattice_beam=0)
# Scores that are closer than this differ by rounding.
TIE = 0.001


@dataclass
class Group:
    """Segments on which a search's words score better, or else worse, than those that it is compared with."""

    segments: list[str] = field(default_factory=list)
    errors: int = 0
    other_errors: int = 0

    def __str__(self) -> str:
        return f"{len(self.segments)} ({self.errors}:{self.other_errors})" if self.segments else "0"


class ExactScores:
    """A sentence scores its best alignment, found without pruning, and the n-gram model's own probability."""

    def __init__(self, units: Units, lm: LanguageModel, weights: Weights, scores: Mapping[str, np.ndarray]) -> None:
        self._units = units
        self._automaton = lm.automaton
        self._token = dict(zip(lm.words, lm.word_token.tolist(), strict=True))
        self._weights = weights
        self._scores = scores
        self._known: dict[tuple[str, ...], float] = {}

    def score(self, segment: str, words: Sequence[str]) -> float:
        key = (segment, *words)
        if key not in self._known:
            language = self._weights.lm_weight * self._logp(words) - self._weights.insertion_penalty * len(words)
            self._known[key] = self._acoustic(segment, words) + language
        return self._known[key]

    def compare(self, hypotheses: Transcripts, others: Transcripts, references: Transcripts) -> tuple[Group, Group]:
        """Where `hypotheses` score better than `others`, and where they score worse."""
        better = Group()
        worse = Group()
        for segment, words in hypotheses.items():
            if words == others[segment]:
                continue
            lead = self.score(segment, words) - self.score(segment, others[segment])
            if abs(lead) > TIE:
                group = better if lead > 0 else worse
                group.segments.append(segment)
                group.errors += word_errors(references[segment], words)
                group.other_errors += word_errors(references[segment], others[segment])
        return better, worse

    def _logp(self, words: Sequence[str]) -> float:
        total = 0.0
        history = self._automaton.start_state
        for token in [*map(self._token.__getitem__, words), self._automaton.end_token]:
            logp, history = advance(self._automaton, history, token)
            total += logp
        return total

    def _acoustic(self, segment: str, words: Sequence[str]) -> float:
        sentence = _only_sentence(words, spare_word=next(iter(self._token)))
        lexicon, _ = self._units.lexicon(sentence.words)
        found = Decoder(self._units.outputs, lexicon, sentence, UNPRUNED).decode(self._scores[segment])
        return found.acoustic if found.complete else -np.inf


def _only_sentence(words: Sequence[str], spare_word: str) -> LanguageModel:
    """A grammar of one sentence. The spare word is never said, and keeps the vocabulary from being empty."""
    vocabulary = list(dict.fromkeys([*words, spare_word]))
    end_token = len(vocabulary)
    states = len(words) + 1
    automaton = Automaton(
        arc_start=np.arange(states + 1),
        arc_token=np.array([*map(vocabulary.index, words), end_token], np.int32),
        arc_logp=np.zeros(states, np.float32),
        arc_next=np.arange(1, states + 1, dtype=np.int32) % states,
        backoff_state=np.full(states, NO_STATE, np.int32),
        backoff_logp=np.zeros(states, np.float32),
        start_state=0,
        end_token=end_token,
    )
    word_token = np.arange(len(vocabulary), dtype=np.int32)
    return LanguageModel(automaton, [*vocabulary, "</s>"], vocabulary, word_token, np.zeros(end_token, np.float32))
