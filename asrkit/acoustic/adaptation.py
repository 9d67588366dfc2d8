"""VTLN: fits a new speaker to a trained network by warping its frequency axis.

This is vocal tract length normalisation, after Lee and Rose (1998), "A frequency warping approach to speaker
normalization". They choose the warp by the likelihood of a first transcript. Here it is the one under which the network
is surest of its outputs, so that no language model has a say, and none of those compared is favoured.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from asrkit.acoustic.features.spectrum import SpectrumMap
from asrkit.acoustic.settings import AdaptationSettings

# More of one voice would hardly change the choice.
_ENOUGH_SECONDS = 60

Frames = NDArray[np.float32]


@dataclass(frozen=True)
class Adapter:
    """Takes features less their mean, and the `scale` that normalises them once they are warped."""

    settings: AdaptationSettings
    spectrum: SpectrumMap | None  # None for features that cannot be warped
    frame_seconds: float
    score_normalized: Callable[[Frames], Frames]
    log_prior: Frames  # what turns the scores back into log posteriors

    def best_warp(self, voice: Iterable[tuple[Frames, Frames]]) -> float:
        """`voice` yields one speaker's features and scales, and is read only as far as needed."""
        warps = sorted(set(self.settings.warps), key=abs)  # a tie goes to the least change
        if self.spectrum is None:
            return 0.0
        if len(warps) == 1:
            return warps[0]
        entropies = np.zeros(len(warps))
        frames_seen = 0
        for features, scale in voice:
            entropies += [self._entropy(self.warped(features, warp) * scale) for warp in warps]
            frames_seen += len(features)
            if frames_seen >= _ENOUGH_SECONDS / self.frame_seconds:
                break
        return warps[np.argmin(entropies)]

    def warped(self, features: Frames, warp: float) -> Frames:
        return self.spectrum.apply(features, self.spectrum.warping(warp)) if warp and self.spectrum else features

    def _entropy(self, normalized: Frames) -> float:
        log_posteriors = self.score_normalized(normalized) + self.log_prior
        return -float(np.sum(np.exp(log_posteriors) * log_posteriors, dtype=np.float64))
