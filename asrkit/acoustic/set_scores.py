"""A model's scores for the stored features of a whole set, fitted to each of its speakers."""

from __future__ import annotations

import logging
from collections.abc import Iterator, Mapping
from pathlib import Path

from asrkit.acoustic.adaptation import Frames
from asrkit.acoustic.features.store import FeatureStore, Folders
from asrkit.acoustic.launch import torch_threads
from asrkit.acoustic.model import AcousticModel
from asrkit.acoustic.settings import AdaptationSettings
from asrkit.acoustic.training.self_training import PseudoLabelled, SelfTrainer, folds
from asrkit.acoustic.units.inventory import Sentence
from asrkit.base.errors import UserError, some
from asrkit.base.progress import track
from asrkit.search.scores import write_scores
from asrkit.search.settings import FRAME_SECONDS

_log = logging.getLogger(__name__)


def compute_scores(
    model: Path,
    features: Folders,
    out: Path,
    *,
    device: str = "cpu",
    threads: int = 1,
    adaptation: AdaptationSettings | None = None,
    first_decode: Mapping[str, Sentence] | None = None,
) -> None:
    """Scores one utterance at a time, so that no batch size can change a result.

    With `first_decode`, the words that were recognised in each segment, the model is self-trained on each speaker.
    """
    acoustic = AcousticModel.load(model, device, adaptation)
    store = FeatureStore(features)
    store.require_format(acoustic.features)
    if any(utterance.speed != 1 or utterance.copy for utterance in store.utterances):
        cause = "these features are speed-perturbed or distorted"
        raise UserError(cause, "Score features that were made without", store.folder)
    scorer = _SetScorer(acoustic, store, first_decode)
    with torch_threads(threads), write_scores(out, frame_seconds=FRAME_SECONDS) as add:
        for segment, scores in track(scorer.scores(), "Acoustic scores", len(store)):
            add(segment, scores)
    if scorer.unadapted:
        message = "%d segments were scored without self-training, as their speaker has no other with words: %s"
        _log.warning(message, len(scorer.unadapted), some(scorer.unadapted))


class _SetScorer:
    def __init__(self, model: AcousticModel, store: FeatureStore, first_decode: Mapping[str, Sentence] | None) -> None:
        self._model = model
        self._store = store
        self._first_decode = first_decode or {}
        self._self_trainer = None if first_decode is None else SelfTrainer(model, first_decode.values())
        self._mean_and_scale = model.normalizer.for_each_utterance(store)
        self.unadapted: list[str] = []

    def scores(self) -> Iterator[tuple[str, Frames]]:
        """In the store's order, unless the model is self-trained."""
        speakers: dict[str, list[int]] = {}
        for index, utterance in enumerate(self._store.utterances):
            speakers.setdefault(utterance.speaker, []).append(index)
        warps = {
            speaker: self._model.adapter.best_warp(map(self._centered_with_scale, indexes))
            for speaker, indexes in track(speakers.items(), "Speakers")
        }
        if self._self_trainer is None:
            for index, utterance in enumerate(self._store.utterances):
                yield self._scored(self._model, index, warps[utterance.speaker])
        else:
            for speaker, indexes in speakers.items():
                yield from self._self_trained_scores(self._self_trainer, indexes, warps[speaker])

    def _self_trained_scores(
        self, trainer: SelfTrainer, indexes: list[int], warp: float
    ) -> Iterator[tuple[str, Frames]]:
        for fold in folds(indexes):
            adapted = trainer.adapted(self._pseudo_labelled(index, warp) for index in fold.to_learn_from)
            if adapted is None:
                self.unadapted += [self._store.utterances[index].id for index in fold.to_score]
            for index in fold.to_score:
                yield self._scored(adapted or self._model, index, warp)

    def _centered_with_scale(self, index: int) -> tuple[Frames, Frames]:
        mean, scale = self._mean_and_scale[index]
        return self._store[index] - mean, scale

    def _pseudo_labelled(self, index: int, warp: float) -> PseudoLabelled:
        centered, scale = self._centered_with_scale(index)
        words = self._first_decode.get(self._store.utterances[index].id, ())
        return PseudoLabelled(self._model.adapter.warped(centered, warp), scale, tuple(words))

    def _scored(self, model: AcousticModel, index: int, warp: float) -> tuple[str, Frames]:
        centered, scale = self._centered_with_scale(index)
        normalized = self._model.adapter.warped(centered, warp) * scale
        return self._store.utterances[index].id, model.score_features(normalized)
