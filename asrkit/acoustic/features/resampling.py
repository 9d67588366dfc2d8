"""Audio as every kind of feature takes it."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from asrkit.acoustic.settings import FeatureSettings
from asrkit.base.samples import mono, resample


def resampled(samples: NDArray[Any], rate: int, settings: FeatureSettings, speed: float = 1.0) -> NDArray[np.float32]:
    """One channel at the features' rate. One resampling changes both the rate and the speed."""
    wave = resample(mono(samples), rate * speed, settings.sample_rate)
    # Lhotse mirrors the edges, which needs a whole window.
    window_samples = round(settings.window_ms * settings.sample_rate / 1000)
    return np.pad(wave, (0, max(window_samples - len(wave), 0)))
