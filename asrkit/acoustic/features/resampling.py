"""Audio as every kind of feature takes it."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.signal import resample_poly

from asrkit.acoustic.settings import FeatureSettings


def resampled(samples: NDArray[Any], rate: int, settings: FeatureSettings, speed: float = 1.0) -> NDArray[np.float32]:
    """One channel at the features' rate. One resampling changes both the rate and the speed."""
    mono = np.atleast_2d(np.asarray(samples, np.float32)).mean(0)
    ratio = Fraction(settings.sample_rate / (rate * speed)).limit_denominator(1000)
    if ratio != 1 and len(mono):
        mono = resample_poly(mono, ratio.numerator, ratio.denominator).astype(np.float32)
    # Lhotse mirrors the edges, which needs a whole window.
    window_samples = round(settings.window_ms * settings.sample_rate / 1000)
    return np.pad(mono, (0, max(window_samples - len(mono), 0)))
