"""Bootstrap resamples of the dev set. Tuning again on them shows how much of a result is the luck of that set."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from asrkit.search.tuning.candidates import Integers

# Student's quantile for their variance is then within 7 % of the normal one.
RETUNINGS = 20


def resamples(segments: Sequence[str], count: int) -> Iterator[Integers]:
    """How often each resample holds each segment.

    Only the ids play a part, so all systems that share a dev set, in any pass, run or experiment, get the same ones.
    """
    ranks = np.argsort(np.argsort(segments))
    for number in range(count):
        drawn = np.random.default_rng(number).integers(len(segments), size=len(segments))
        yield np.bincount(drawn, minlength=len(segments))[ranks]
