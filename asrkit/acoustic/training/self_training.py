"""Self-training: adapts a model to one speaker on pseudo-labels, the hypotheses of a first decode of that speaker.

Those come from a language model, and some are wrong. A segment is therefore never scored by a network that has
learnt from that segment: it would repeat the first decode's choices, and favour that language model over the others.
"""

from __future__ import annotations

import copy
import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import torch

from asrkit.acoustic.adaptation import Frames
from asrkit.acoustic.criteria.criterion import LatticeFreeMmi
from asrkit.acoustic.criteria.graphs import TrainingGraph
from asrkit.acoustic.features.masking import Masker
from asrkit.acoustic.launch import ProcessGroup
from asrkit.acoustic.model import AcousticModel
from asrkit.acoustic.networks.network import AcousticNetwork
from asrkit.acoustic.settings import CriterionSettings, MaskingSettings, TrainingSettings
from asrkit.acoustic.training.examples import Example
from asrkit.acoustic.training.optimizer import learning_rate
from asrkit.acoustic.training.updates import Updater
from asrkit.acoustic.units.inventory import Sentence

_FOLDS = 3
_BATCH_SECONDS = 25.0
# Bounds the time and the memory that one voice takes.
_MOST_SECONDS = 30 * 60
# Without SpecAugment and its like, the network would only confirm its own hypotheses.
_MASKING = MaskingSettings(formant_shift=0.015, coloring_db=3, contrast=0.2)


class Fold(NamedTuple):
    to_score: list[int]
    to_learn_from: list[int]


def folds(segments: Sequence[int]) -> Iterator[Fold]:
    """Each of a speaker's segments is scored once, after learning from most of the others."""
    for fold in range(min(_FOLDS, len(segments))):
        yield Fold(
            to_score=[segment for place, segment in enumerate(segments) if place % _FOLDS == fold],
            to_learn_from=[segment for place, segment in enumerate(segments) if place % _FOLDS != fold],
        )


class PseudoLabelled(NamedTuple):
    centered: Frames  # the features less their mean
    scale: Frames
    words: tuple[str, ...]


class _WithGraph(NamedTuple):
    segment: PseudoLabelled
    graph: TrainingGraph


class SelfTrainer:
    def __init__(self, model: AcousticModel, sentences: Iterable[Sentence]) -> None:
        """`sentences` are all that the first decode found in the set, and weigh LF-MMI's competing paths."""
        self._model = model
        self._criterion = LatticeFreeMmi(CriterionSettings(), model.units, list(filter(self._can_say, sentences)))
        self._masker = Masker(_MASKING, model.features)
        self._training = TrainingSettings(
            epochs=model.adaptation.epochs,
            batch_seconds=_BATCH_SECONDS,
            optimizer="adamw",
            learning_rate=model.adaptation.learning_rate,
            weight_decay=0,
        )

    def adapted(self, segments: Iterable[PseudoLabelled]) -> AcousticModel | None:
        """A copy of the model that has learnt from the segments, or None if none of them is of use."""
        usable = list(self._usable(segments))
        if not usable:
            return None
        networks = copy.deepcopy(self._model.networks)
        for member, network in enumerate(networks):
            self._train(network, usable, seed=member)
        return replace(self._model, networks=networks)

    def _can_say(self, words: Sentence) -> bool:
        return bool(words) and all(map(self._model.units.pronunciations, words))

    def _usable(self, segments: Iterable[PseudoLabelled]) -> Iterator[_WithGraph]:
        features = self._model.features
        total_frames = 0
        for segment in segments:
            frames = len(segment.centered)
            if not self._can_say(segment.words) or frames * features.frame_seconds > self._training.max_seconds:
                continue
            graph = self._criterion.graph(segment.words)
            if graph.min_frames <= features.output_frames(frames):
                yield _WithGraph(segment, graph)
                total_frames += frames
            if total_frames >= _MOST_SECONDS / features.frame_seconds:
                return

    def _train(self, network: AcousticNetwork, segments: list[_WithGraph], seed: int) -> None:
        rng = np.random.default_rng(seed)
        torch.manual_seed(seed)  # for dropout
        seconds = sum(len(each.segment.centered) for each in segments) * self._model.features.frame_seconds
        batches_an_epoch = min(math.ceil(seconds / _BATCH_SECONDS), len(segments))
        batches: list[np.ndarray] = []
        for _ in range(self._training.epochs):
            batches += np.array_split(rng.permutation(len(segments)), batches_an_epoch)
        updater = Updater(network, self._criterion, self._training, ProcessGroup())
        for step, batch in enumerate(batches):
            examples = [self._masked(segments[index], rng) for index in batch]
            updater.update(examples, step, learning_rate(self._training, step, len(batches)))

    def _masked(self, usable: _WithGraph, rng: np.random.Generator) -> Example:
        segment, graph = usable
        features = self._masker(segment.centered, int(graph.min_frames) * self._model.features.subsampling, rng)
        return Example(features * segment.scale, segment.words, graph)
