"""Maximum likelihood and lattice-free MMI, behind the interface that the trainer uses for every criterion.

LF-MMI is that of Povey et al. (2016), "Purely sequence-trained neural networks for ASR based on lattice-free MMI",
trained from a flat start as in Hadian et al. (2018), "End-to-end speech recognition using lattice-free MMI".
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence

import torch

from asrkit.acoustic.criteria.denominator import denominator_sum
from asrkit.acoustic.criteria.graphs import (
    ShortestPaths,
    TrainingGraph,
    denominator_graph,
    transcript_graph,
    unit_bigram,
)
from asrkit.acoustic.criteria.path_sums import path_sums, uses_k2
from asrkit.acoustic.settings import CriterionSettings
from asrkit.acoustic.units.inventory import Sentence, Units


class Criterion(ABC):
    # The power of the output priors, for a criterion that estimates them.
    prior_scale: float | None = None

    def __init__(self, settings: CriterionSettings, units: Units) -> None:
        self.settings = settings
        self.units = units
        self._shortest_paths = ShortestPaths(units)

    def accepts(self, words: Sentence) -> bool:
        """Whether an utterance with this transcript can be trained on."""
        return True

    def graph(self, words: Sentence) -> TrainingGraph:
        """What `loss` is to be given for this transcript. The trainer builds it once."""
        return transcript_graph(self.units, words)

    def min_frames(self, words: Sentence) -> float:
        """That of the transcript's graph, which is built only if the pronunciations alone do not tell."""
        return self._shortest_paths.frames(words) or self.graph(words).min_frames

    def count(self, lengths: Sequence[int]) -> int:
        """What a reported loss is divided by: frames, unless the criterion counts otherwise."""
        return sum(lengths)

    @abstractmethod
    def loss(
        self,
        scores: torch.Tensor,
        lengths: Sequence[int],
        graphs: Sequence[TrainingGraph],
        transcripts: Sequence[Sentence],
    ) -> torch.Tensor:
        """Summed over the utterances, whose frames lie one after another in `scores`."""


class MaximumLikelihood(Criterion):
    """The sum over all alignments of scaled likelihoods: posteriors divided by priors."""

    def __init__(self, settings: CriterionSettings, units: Units) -> None:
        super().__init__(settings, units)
        self.prior_scale = settings.prior_scale

    def loss(
        self,
        scores: torch.Tensor,
        lengths: Sequence[int],
        graphs: Sequence[TrainingGraph],
        transcripts: Sequence[Sentence],
    ) -> torch.Tensor:
        return -path_sums(graphs, scores, lengths).sum()


class LatticeFreeMmi(Criterion):
    """The transcript's share of all paths, which a bigram over units weighs."""

    def __init__(self, settings: CriterionSettings, units: Units, sentences: Sequence[Sentence]) -> None:
        super().__init__(settings, units)
        self._bigram = unit_bigram(units, sentences)
        self._denominator = denominator_graph(units, self._bigram)

    def graph(self, words: Sentence) -> TrainingGraph:
        return transcript_graph(self.units, words, self._bigram)

    def loss(
        self,
        scores: torch.Tensor,
        lengths: Sequence[int],
        graphs: Sequence[TrainingGraph],
        transcripts: Sequence[Sentence],
    ) -> torch.Tensor:
        sums_on_cpu = scores.device.type == "cpu" or not uses_k2(scores.device.type)
        if self.settings.fast_denominator and sums_on_cpu:
            denominator = denominator_sum(self._denominator, scores, lengths)
            numerator = path_sums(graphs, scores, lengths).sum()
        else:
            # k2 launches its kernels frame by frame for all graphs at once, so one call costs half as many as two.
            both = list(graphs) + [self._denominator] * len(graphs)
            utterances = list(range(len(graphs))) * 2
            numerators, denominators = path_sums(both, scores, lengths, utterances).chunk(2)
            numerator = numerators.sum()
            denominator = denominators.sum()
        # Scaling the denominator down is the same as mixing in maximum likelihood, which has none.
        return (1 - self.settings.likelihood_weight) * denominator - numerator
