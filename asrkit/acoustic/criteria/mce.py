"""Minimum classification error against N-best competing strings.

The method is that of Chou, Juang and Lee (1993), "Minimum error rate training based on N-best string models". It
follows maximum-likelihood training in Gandhi and Jacob (1998), section 2.

A string's score `g` is its sum over all alignments plus its language-model score, and an utterance costs

    sigmoid(slope * (log(mean(exp(sharpness * g_wrong))) / sharpness - g_transcript))
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache, partial

import numpy as np
import torch
from numpy.typing import NDArray

from asrkit.acoustic.criteria.criterion import Criterion
from asrkit.acoustic.criteria.graphs import TrainingGraph, transcript_graph
from asrkit.acoustic.criteria.path_sums import path_sums
from asrkit.acoustic.settings import CriterionSettings
from asrkit.acoustic.units.inventory import Sentence, Units
from asrkit.lm.automaton import NO_STATE, Automaton, LanguageModel, advance
from asrkit.search.decoder import Decoder
from asrkit.search.settings import SearchSettings

_GRAPHS_KEPT = 10_000

# Fixed, so that a change to the decoder's defaults changes no trained model.
_SEARCH = SearchSettings(method="tree", max_active=600)


def word_loop(words: Sequence[str]) -> LanguageModel:
    """Any string of the words. Each word, and the end, is equally likely at every point."""
    tokens = len(words) + 1
    automaton = Automaton(
        arc_start=np.array([0, tokens], np.int64),
        arc_token=np.arange(tokens, dtype=np.int32),
        arc_logp=np.full(tokens, -math.log(tokens), np.float32),
        arc_next=np.zeros(tokens, np.int32),
        backoff_state=np.array([NO_STATE], np.int32),
        backoff_logp=np.zeros(1, np.float32),
        start_state=0,
        end_token=len(words),
    )
    return LanguageModel(
        automaton=automaton,
        tokens=[*words, "</s>"],
        words=list(words),
        word_token=np.arange(len(words), dtype=np.int32),
        word_member_logp=np.zeros(len(words), np.float32),
    )


class MinimumClassificationError(Criterion):
    """A sigmoid loss on wrong strings. Competitors are found afresh for every batch, by the tree search."""

    def __init__(self, settings: CriterionSettings, units: Units, lm: LanguageModel) -> None:
        super().__init__(settings, units)
        self._lm = lm
        self._word_numbers = {word: number for number, word in enumerate(lm.words)}
        lexicon, _ = units.lexicon(lm.words)
        self._decoder = Decoder(units.outputs, lexicon, lm, _SEARCH)
        self._competitor_graph = lru_cache(_GRAPHS_KEPT)(partial(transcript_graph, units))

    def accepts(self, words: Sentence) -> bool:
        return self._lm_logp(words) > -math.inf

    def count(self, lengths: Sequence[int]) -> int:
        return len(lengths)

    def _lm_logp(self, words: Sentence) -> float:
        if not all(word in self._word_numbers for word in words):
            return -math.inf
        numbers = [self._word_numbers[word] for word in words]
        total = float(self._lm.word_member_logp[numbers].sum())
        state = self._lm.automaton.start_state
        for token in [*self._lm.word_token[numbers].tolist(), self._lm.automaton.end_token]:
            logp, state = advance(self._lm.automaton, state, token)
            total += logp
        return total

    def competitors(self, scores: NDArray[np.float32], transcript: Sentence) -> list[tuple[str, ...]]:
        """The best wrong strings."""
        # One more is asked for, since the transcript itself is usually among them.
        best = self._decoder.decode(scores, nbest=self.settings.nbest + 1).nbest
        strings = [tuple(entry.words) for entry in best.entries(0)] if best else []
        wrong = [words for words in strings if words != tuple(transcript) and self.accepts(words)]
        fitting = [words for words in wrong if self._competitor_graph(words).min_frames <= len(scores)]
        return fitting[: self.settings.nbest]

    def loss(
        self,
        scores: torch.Tensor,
        lengths: Sequence[int],
        graphs: Sequence[TrainingGraph],
        transcripts: Sequence[Sentence],
    ) -> torch.Tensor:
        utterances = scores.detach().cpu().split(list(lengths))
        # Every string of the batch, with each utterance's transcript before its competitors.
        strings: list[Sentence] = []
        string_graphs = []
        string_utterance = []
        strings_per_utterance = []
        for number, transcript in enumerate(transcripts):
            competitors = self.competitors(utterances[number].numpy(), transcript)
            strings += [transcript, *competitors]
            string_graphs += [graphs[number], *map(self._competitor_graph, competitors)]
            string_utterance += [number] * (1 + len(competitors))
            strings_per_utterance.append(1 + len(competitors))
        acoustic = path_sums(string_graphs, scores, lengths, string_utterance)
        totals = acoustic + acoustic.new_tensor([self._lm_logp(words) for words in strings])
        errors = [self._error(own_totals) for own_totals in totals.split(strings_per_utterance)]
        return torch.stack(errors).sum()

    def _error(self, totals: torch.Tensor) -> torch.Tensor:
        """Of one utterance, from the scores of its transcript and then of its competitors."""
        if len(totals) == 1:
            return totals[0] * 0  # no error, but still a part of the autograd graph
        sharpness = self.settings.sharpness
        competitors = totals[1:]
        soft_best = ((sharpness * competitors).logsumexp(0) - math.log(len(competitors))) / sharpness
        return torch.sigmoid(self.settings.slope * (soft_best - totals[0]))
