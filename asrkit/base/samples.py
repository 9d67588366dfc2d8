"""Mixing audio down to one channel, and changing its sample rate."""

from __future__ import annotations

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

Samples = NDArray[np.float32]

# The filter's length grows with the ratio's terms. The ratios of all usual rates are exact within this.
_LARGEST_DENOMINATOR = 1000


def mono(samples: NDArray[Any]) -> Samples:
    """From [sample] or [channel, sample]."""
    return np.atleast_2d(np.asarray(samples, np.float32)).mean(axis=0)


def resample(samples: Samples, rate: float, new_rate: int) -> Samples:
    ratio = Fraction(new_rate / rate).limit_denominator(_LARGEST_DENOMINATOR)
    if ratio == 1 or not len(samples):
        return samples
    from scipy.signal import resample_poly  # slow to import

    return resample_poly(samples, ratio.numerator, ratio.denominator).astype(np.float32)
