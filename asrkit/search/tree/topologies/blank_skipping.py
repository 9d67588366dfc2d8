"""Token pruning and blank skipping for CTC scores, before the search sees them.

A token that scores far below the frame's best is forbidden there. Most frames are then left with one token, usually
the blank, and a run of frames with the same one is a single step for every path. It is searched as one frame.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import compiled_with_fastmath

_SEVERAL = -1


@compiled_with_fastmath("nnan", "nsz")
def prune_tokens(
    scores: NDArray[np.float32], handicap: NDArray[np.float32], token_beam: float
) -> tuple[NDArray[np.float32], NDArray[np.int32]]:
    """The scores of each step, and the frame at which each begins, followed by the number of frames.

    `handicap` is minus infinity for the columns that no path can take, which must not push the others out, else 0.
    """
    frames, columns = scores.shape
    steps = np.empty((frames, columns), np.float32)
    first_frame = np.empty(frames + 1, np.int32)
    count = 0
    previous_token = _SEVERAL
    for frame in range(frames):
        row = scores[frame]
        best = np.float32(-np.inf)
        for column in range(columns):
            best = max(best, row[column] + handicap[column])
        floor = best - np.float32(token_beam)
        step = steps[count]
        survivors = 0
        column_sum = 0
        for column in range(columns):
            survives = row[column] + handicap[column] >= floor
            step[column] = row[column] if survives else np.float32(-np.inf)
            survivors += survives
            column_sum += survives * column
        only_token = column_sum if survivors == 1 else _SEVERAL
        if only_token != _SEVERAL and only_token == previous_token:
            steps[count - 1, only_token] += best
        else:
            first_frame[count] = frame
            count += 1
        previous_token = only_token
    first_frame[count] = frames
    return steps[:count], first_frame[: count + 1]
