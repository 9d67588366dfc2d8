"""Fits a trained model to one new voice, by training it a little on the words that a first decode heard in that voice.

Those words come from a language model, and some are wrong. A segment is therefore never scored by a network that has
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
# Without such damage the network would only confirm what it already hears.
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


class Lesson(NamedTuple):
    centered: Frames  # the features less their mean
    scale: Frames
    words: tuple[str, ...]


class _LessonWithGraph(NamedTuple):
    lesson: Lesson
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

    def taught(self, lessons: Iterable[Lesson]) -> AcousticModel | None:
        """A copy of the model that has learnt from the lessons, or None if none of them is of use."""
        usable = list(self._usable(lessons))
        if not usable:
            return None
        networks = copy.deepcopy(self._model.networks)
        for member, network in enumerate(networks):
            self._train(network, usable, seed=member)
        return replace(self._model, networks=networks)

    def _can_say(self, words: Sentence) -> bool:
        return bool(words) and all(map(self._model.units.pronunciations, words))

    def _usable(self, lessons: Iterable[Lesson]) -> Iterator[_LessonWithGraph]:
        features = self._model.features
        total_frames = 0
        for lesson in lessons:
            frames = len(lesson.centered)
            if not self._can_say(lesson.words) or frames * features.frame_seconds > self._training.max_seconds:
                continue
            graph = self._criterion.graph(lesson.words)
            if graph.min_frames <= features.output_frames(frames):
                yield _LessonWithGraph(lesson, graph)
                total_frames += frames
            if total_frames >= _MOST_SECONDS / features.frame_seconds:
                return

    def _train(self, network: AcousticNetwork, lessons: list[_LessonWithGraph], seed: int) -> None:
        rng = np.random.default_rng(seed)
        torch.manual_seed(seed)  # for dropout
        seconds = sum(len(each.lesson.centered) for each in lessons) * self._model.features.frame_seconds
        batches_an_epoch = min(math.ceil(seconds / _BATCH_SECONDS), len(lessons))
        batches: list[np.ndarray] = []
        for _ in range(self._training.epochs):
            batches += np.array_split(rng.permutation(len(lessons)), batches_an_epoch)
        updater = Updater(network, self._criterion, self._training, ProcessGroup())
        for step, batch in enumerate(batches):
            examples = [self._masked(lessons[index], rng) for index in batch]
            updater.update(examples, step, learning_rate(self._training, step, len(batches)))

    def _masked(self, usable: _LessonWithGraph, rng: np.random.Generator) -> Example:
        lesson, graph = usable
        features = self._masker(lesson.centered, int(graph.min_frames) * self._model.features.subsampling, rng)
        return Example(features * lesson.scale, lesson.words, graph)
