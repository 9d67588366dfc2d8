"""The differentiable log sum over all paths of a graph: in k2, or where there is none, by asrkit's forward-backward."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from functools import cache
from itertools import accumulate, pairwise

import torch

from asrkit.acoustic.criteria import forward_backward
from asrkit.acoustic.criteria.graphs import TrainingGraph
from asrkit.stack import k2_problems

_log = logging.getLogger(__name__)


@cache
def uses_k2(device_type: str) -> bool:
    problems = k2_problems(device_type)
    if problems and device_type != "cpu":
        _log.warning("%s, so paths are summed on the CPU while the GPU waits. See `asrkit doctor`", problems[0])
    return not problems


def path_sums(
    graphs: Sequence[TrainingGraph],
    scores: torch.Tensor,
    lengths: Sequence[int],
    utterances: Sequence[int] | None = None,
) -> torch.Tensor:
    """Scores graph `i` on utterance `utterances[i]` (by default `i`), which must be long enough for it.

    `scores` is [frame, output] and holds utterances of the given lengths, one after another.
    """
    for graph in graphs:
        graph.require_outputs(scores.shape[1])
    spans = [slice(start, end) for start, end in pairwise([0, *accumulate(lengths)])]
    frames = spans[: len(graphs)] if utterances is None else [spans[utterance] for utterance in utterances]
    if not uses_k2(scores.device.type):
        return forward_backward.path_sums(graphs, scores, frames)
    from asrkit.acoustic.criteria import k2_sums

    return k2_sums.path_sums(graphs, scores, frames)
