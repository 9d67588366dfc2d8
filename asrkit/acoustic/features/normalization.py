"""CMVN, or mean and variance normalisation, that stays safe for a speaker with very little speech."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.acoustic.features.store import FeatureStore, Utterance
from asrkit.base.progress import track

# Every estimate starts from this many frames of the training set's statistics.
PRIOR_FRAMES = 50
_MIN_VARIANCE = 1e-6


class MeanAndScale(NamedTuple):
    """Normalised features are `(features - mean) * scale`."""

    mean: NDArray[np.float32]
    scale: NDArray[np.float32]


@dataclass(frozen=True)
class Moments:
    """Sums over feature frames. They add up, so a long recording can be measured piece by piece."""

    count: float
    total: NDArray[np.float64]
    squares: NDArray[np.float64]

    @classmethod
    def of(cls, frames: NDArray[Any]) -> Moments:
        precise = frames.astype(np.float64)
        return cls(len(frames), precise.sum(0), np.square(precise).sum(0))

    def __add__(self, other: Moments) -> Moments:
        return Moments(self.count + other.count, self.total + other.total, self.squares + other.squares)

    def as_row(self) -> NDArray[np.float64]:
        return np.concatenate([[self.count], self.total, self.squares])

    @classmethod
    def from_row(cls, row: NDArray[np.float64]) -> Moments:
        total, squares = row[1:].reshape(2, -1)
        return cls(float(row[0]), total, squares)


@dataclass(frozen=True)
class SetMoments:
    """The moments of a whole set, and of each group of utterances that is normalised together, as rows."""

    whole: NDArray[np.float64]
    groups: NDArray[np.float64]
    group_of_utterance: NDArray[np.int64]

    @classmethod
    def of(cls, store: FeatureStore, scope: str) -> SetMoments:
        numbers: dict[Hashable, int] = {}
        group_of_utterance = [
            numbers.setdefault(_group(utterance, scope), len(numbers)) for utterance in store.utterances
        ]
        whole = np.zeros(1 + 2 * store.format.size)
        groups = np.zeros((len(numbers), len(whole)))
        for index, group in enumerate(track(group_of_utterance, "Feature statistics")):
            row = Moments.of(store[index]).as_row()
            whole += row
            groups[group] += row
        return cls(whole, groups, np.array(group_of_utterance, np.int64))

    def for_utterance(self, index: int) -> Moments:
        return Moments.from_row(self.groups[self.group_of_utterance[index]])


def _group(utterance: Utterance, scope: str) -> Hashable:
    if scope == "speaker":
        return utterance.speaker, utterance.speed, utterance.copy  # at another speed or in noise, it is another voice
    return utterance if scope == "utterance" else None


@dataclass(frozen=True)
class FeatureNormalizer:
    scope: str  # speaker, utterance or global
    mean: list[float]  # of the training set
    mean_square: list[float]

    @classmethod
    def estimate(cls, scope: str, training_set: SetMoments) -> FeatureNormalizer:
        moments = Moments.from_row(training_set.whole)
        mean = moments.total / moments.count
        mean_square = moments.squares / moments.count
        return cls(scope, mean.tolist(), mean_square.tolist())

    def mean_and_scale(self, own: Moments) -> MeanAndScale:
        moments = Moments(
            count=PRIOR_FRAMES,
            total=np.array(self.mean, np.float64) * PRIOR_FRAMES,
            squares=np.array(self.mean_square, np.float64) * PRIOR_FRAMES,
        )
        if self.scope != "global":
            moments += own
        mean = moments.total / moments.count
        variance = np.maximum(moments.squares / moments.count - mean**2, _MIN_VARIANCE)
        return MeanAndScale(mean.astype(np.float32), (variance**-0.5).astype(np.float32))

    def for_each_utterance(self, store: FeatureStore) -> list[MeanAndScale]:
        moments = SetMoments.of(store, self.scope)
        estimates = [self.mean_and_scale(Moments.from_row(row)) for row in moments.groups]
        return [estimates[group] for group in moments.group_of_utterance]
