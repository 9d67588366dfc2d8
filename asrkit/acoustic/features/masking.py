"""SpecAugment and random warps, applied to stored features of any kind while training.

The masks in time and frequency are those of Park et al. (2019), "SpecAugment".

Cepstra are masked in the spectrum that they stand for, since blanking a coefficient resembles no real distortion.
Features that stand for no spectrum have bands of their own channels blanked, and are neither warped nor coloured.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from asrkit.acoustic.features.kinds import FeatureFormat, kind_of
from asrkit.acoustic.features.spectrum import SpectrumMap
from asrkit.acoustic.settings import MaskingSettings

# A random curve over the spectrum is drawn at this many bins, and joined by straight lines.
_CURVE_POINTS = 7
_LOG_POWER_A_DECIBEL = np.log(10) / 10
# The lowest bins hold the pitch and no formant, so their shift fades in.
_STEADY_SHARE = 0.1
_TIME_WIDTH_UNIT_SECONDS = 0.01


class Masker:
    """Takes features of zero mean."""

    def __init__(self, settings: MaskingSettings, features: FeatureFormat) -> None:
        self._settings = settings
        self._spectrum = kind_of(features.settings).spectrum()
        self._widest_blank = max(1, round(settings.time_width * _TIME_WIDTH_UNIT_SECONDS / features.frame_seconds))

    def __call__(self, frames: NDArray[np.float32], min_frames: int, rng: np.random.Generator) -> NDArray[np.float32]:
        """A changed copy. It keeps at least `min_frames`, which the transcript needs.

        A change that is turned off draws no random number, so that the masks stay those of earlier releases.
        """
        settings = self._settings
        frames = self._stretched(frames, min_frames, rng)
        if settings.contrast:
            frames = frames * np.float32(1 + rng.uniform(-settings.contrast, settings.contrast))
        if spectrum := self._spectrum:
            frames = self._in_another_voice(frames, spectrum, rng)
            change = spectrum.warping(rng.uniform(-settings.warp, settings.warp))
            self._blank_bands(change, rng)
            frames = spectrum.apply(frames, change)
        else:
            self._blank_bands(frames, rng)
        self._blank_times(frames, rng)
        return frames

    def _in_another_voice(
        self, frames: NDArray[np.float32], spectrum: SpectrumMap, rng: np.random.Generator
    ) -> NDArray[np.float32]:
        settings = self._settings
        if settings.coloring_db:
            frames = spectrum.boosted(frames, _curve(spectrum.bins, settings.coloring_db * _LOG_POWER_A_DECIBEL, rng))
        if settings.formant_shift:
            places = np.linspace(0, 1, spectrum.bins)
            shifts = _curve(spectrum.bins, settings.formant_shift, rng) * np.minimum(1, places / _STEADY_SHARE)
            sources = np.clip(places + shifts, 0, 1) * (spectrum.bins - 1)
            frames = spectrum.apply(frames, spectrum.reading_from(sources))
        return frames

    def _blank_bands(self, matrix: NDArray[np.float32], rng: np.random.Generator) -> None:
        columns = matrix.shape[1]
        for _ in range(self._settings.bands):
            width = rng.integers(round(self._settings.band_share * columns) + 1)
            start = rng.integers(columns - width + 1)
            matrix[:, start : start + width] = 0

    def _blank_times(self, frames: NDArray[np.float32], rng: np.random.Generator) -> None:
        widest = self._widest_blank
        mean_width = (widest + 1) / 2
        for _ in range(rng.poisson(self._settings.time_share * len(frames) / mean_width)):
            start = rng.integers(len(frames))
            width = rng.integers(1, widest + 1)
            frames[start : start + width] = 0

    def _stretched(self, frames: NDArray[np.float32], min_frames: int, rng: np.random.Generator) -> NDArray[np.float32]:
        change = rng.uniform(-self._settings.stretch, self._settings.stretch)
        length = max(round(len(frames) * (1 + change)), min(min_frames, len(frames)))
        return frames[np.linspace(0, len(frames) - 1, length).round().astype(int)]


def _curve(bins: int, deviation: float, rng: np.random.Generator) -> NDArray[np.float64]:
    """A value for each bin."""
    places = np.linspace(0, _CURVE_POINTS - 1, bins)
    return np.interp(places, np.arange(_CURVE_POINTS), rng.normal(0, deviation, _CURVE_POINTS))
