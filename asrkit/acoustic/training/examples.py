"""A set as training sees it: the usable utterances with their graphs, in seeded batches."""

from __future__ import annotations

import logging
import math
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.acoustic.criteria.criterion import Criterion
from asrkit.acoustic.criteria.graphs import TrainingGraph
from asrkit.acoustic.features.masking import Masker
from asrkit.acoustic.features.normalization import SetMoments
from asrkit.acoustic.features.store import FeatureStore, Utterance
from asrkit.acoustic.model import AcousticModel
from asrkit.acoustic.settings import AcousticSettings
from asrkit.base.errors import UserError, some
from asrkit.base.progress import track

_log = logging.getLogger(__name__)
# A Conformer pads its batch, so by default its utterances are sorted by length within this many batches' worth.
_CONFORMER_SORTED_BATCHES = 20


class Example(NamedTuple):
    features: NDArray[np.float32]
    words: tuple[str, ...]
    graph: TrainingGraph


class Examples:
    """Making it reads no features. A graph is built when an utterance is first loaded, by the process that loads it."""

    def __init__(
        self,
        name: str,
        store: FeatureStore,
        moments: SetMoments,
        model: AcousticModel,
        criterion: Criterion,
        settings: AcousticSettings,
    ) -> None:
        store.require_format(model.features)
        self._store = store
        self._moments = moments
        self._normalizer = model.normalizer
        self._criterion = criterion
        self._batch_frames = settings.training.batch_seconds / self._store.format.frame_seconds
        self._sorted_batches = settings.training.sorted_batches
        if not self._sorted_batches and model.network_settings.kind == "conformer":
            self._sorted_batches = _CONFORMER_SORTED_BATCHES
        self._speaker_balance = settings.training.speaker_balance
        self._masker = Masker(settings.masking, model.features)
        # Words recur, and so does each transcript, once for every speed.
        self._can_say = cache(lambda word: bool(model.units.pronunciations(word)))
        self._min_frames = cache(criterion.min_frames)
        self._graph = cache(criterion.graph)
        self.skipped: dict[str, list[str]] = {}
        self.usable: list[int] = []
        for index, utterance in enumerate(track(store.utterances, f"Transcripts of {name}")):
            reason = self._why_unusable(utterance, settings.training.max_seconds)
            if reason:
                self.skipped.setdefault(f"{name}: {reason}", []).append(utterance.name)
            else:
                self.usable.append(index)
        for reason, names in self.skipped.items():
            _log.warning("Skipped %d of %d utterances of %s (%s)", len(names), len(store), reason, some(names, 3))

    def _why_unusable(self, utterance: Utterance, max_seconds: float) -> str | None:
        words = tuple(utterance.text.split())
        if utterance.frames * self._store.format.frame_seconds > max_seconds:
            return "longer than training.max_seconds"
        if not all(map(self._can_say, words)):
            return "a word has no pronunciation"
        if not self._criterion.accepts(words):
            return "the competitors' language model rejects the transcript"
        frames = self._store.format.output_frames(utterance.frames)
        # Counting the words first saves building a huge graph.
        if len(words) > frames or self._min_frames(words) > frames:
            return "the transcript is too long for its audio"
        return None

    def require_some(self) -> None:
        if not self.usable:
            reasons = "; ".join(f"{reason} ({len(names)})" for reason, names in self.skipped.items())
            raise UserError(f"no utterance can be trained on: {reasons}", "Check the transcripts and the lexicon")

    def batches(self, rng: np.random.Generator, *, balanced: bool = False) -> list[list[int]]:
        """Batches of nearly equal duration. Their number is the same in every epoch."""
        frames = np.array([utterance.frames for utterance in self._store.utterances], int)
        count = min(math.ceil(frames[self.usable].sum() / self._batch_frames), len(self.usable))
        drawn = self._balanced_draw(rng) if balanced else self.usable
        order = rng.permutation(drawn).astype(int)
        if not count:
            return []
        if self._sorted_batches:
            pools = np.array_split(order, math.ceil(count / self._sorted_batches))
            order = np.concatenate([pool[np.argsort(frames[pool], kind="stable")] for pool in pools])
        batches = np.split(order, _even_cuts(frames[order], count))
        return [batches[index].tolist() for index in rng.permutation(count)]

    def _balanced_draw(self, rng: np.random.Generator) -> NDArray[np.int64]:
        """As many utterances as there are. Speakers who say little recur, and those who say much are thinned."""
        utterances = [self._store.utterances[index] for index in self.usable]
        _, speaker = np.unique([utterance.speaker for utterance in utterances], return_inverse=True)
        speaker_frames = np.bincount(speaker, weights=[utterance.frames for utterance in utterances])
        shuffled = rng.permutation(len(utterances))
        bounds = np.cumsum(speaker_frames[speaker[shuffled]] ** -self._speaker_balance)
        # Evenly spaced draws give each utterance its expected count, rounded up or down.
        draws = (np.arange(len(utterances)) + rng.random()) * bounds[-1] / len(utterances)
        return np.array(self.usable)[shuffled[np.searchsorted(bounds[:-1], draws)]]

    def load(self, index: int, masking_seed: Sequence[int] | None = None) -> Example:
        """The masks depend only on the seed and the utterance, so not on batches or on the number of processes."""
        words = tuple(self._store.utterances[index].text.split())
        graph = self._graph(words)
        mean, scale = self._normalizer.mean_and_scale(self._moments.for_utterance(index))
        features = self._store[index] - mean
        if masking_seed is not None:
            rng = np.random.default_rng([*masking_seed, index])
            features = self._masker(features, int(graph.min_frames) * self._store.format.subsampling, rng)
        return Example(features * scale, words, graph)


def _even_cuts(lengths: NDArray, count: int) -> NDArray:
    """Where to cut a row of utterances into `count` runs of nearly equal duration, none of them empty."""
    ends = np.cumsum(lengths)
    runs_before = np.arange(1, count)
    cuts = np.searchsorted(ends, runs_before * ends[-1] / count, side="right")
    # Around an utterance longer than a batch, cuts would coincide. To push them apart, each run is given one
    # utterance, and the number of further ones before a cut may never fall.
    further = np.maximum.accumulate(cuts - runs_before)
    return runs_before + np.clip(further, 0, len(lengths) - count)
