"""The LF-MMI denominator on the CPU, without the lattice that k2 builds.

It works on rescaled probabilities, so an arc costs a multiplication and not an exponential. That suits only a graph
in which every state can soon end a path: in a transcript's graph the paths that matter could underflow.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray

from asrkit.acoustic.criteria.forward_backward import NEGLIGIBLE_OCCUPANCY
from asrkit.acoustic.criteria.graphs import TrainingGraph
from asrkit.base.kernels import compiled_with_fastmath

# Below a frame's best. With this floor every frame keeps some probability to rescale.
_LOWEST_SCORE = -200.0


def denominator_sum(graph: TrainingGraph, scores: torch.Tensor, lengths: Sequence[int]) -> torch.Tensor:
    """What `path_sums([graph] * len(lengths), scores, lengths).sum()` gives."""
    graph.require_outputs(scores.shape[1])
    return _DenominatorSum.apply(scores.cpu(), graph, lengths).to(scores.device)


class _DenominatorSum(torch.autograd.Function):
    @staticmethod
    def forward(context: Any, scores: torch.Tensor, graph: TrainingGraph, lengths: Sequence[int]) -> torch.Tensor:
        best = scores.amax(1, keepdim=True).double()
        likelihoods = (scores - best).clamp_(min=_LOWEST_SCORE).exp_().numpy()
        # Unsigned indices spare Numba its check for negative ones.
        first_arc = np.searchsorted(graph.target, np.arange(len(graph.final_logp) + 1)).astype(np.uint32)
        source = graph.source.astype(np.uint32)
        output = graph.output.astype(np.uint32)
        weight = np.exp(graph.logp, dtype=np.float64)
        final_weight = np.exp(graph.final_logp, dtype=np.float64)
        posteriors = np.zeros(likelihoods.shape, np.float32)
        sums = [
            _forward_backward(
                first_arc, source, output, weight, final_weight, likelihoods[start:end], posteriors[start:end]
            )
            for start, end in pairwise([0, *accumulate(lengths)])
        ]
        context.posteriors = posteriors
        return best.sum() + sum(sums)

    @staticmethod
    def backward(context: Any, sum_gradient: torch.Tensor) -> tuple[torch.Tensor, None, None]:
        return torch.from_numpy(context.posteriors) * sum_gradient.item(), None, None


@compiled_with_fastmath("reassoc", "contract")
def _forward_backward(
    first_arc: NDArray[np.uint32],
    source: NDArray[np.uint32],
    output: NDArray[np.uint32],
    weight: NDArray[np.float64],
    final_weight: NDArray[np.float64],
    likelihoods: NDArray[np.float64],
    posteriors: NDArray[np.float32],
) -> float:
    """Returns the log sum over paths, and adds its gradient, each output's posterior at each frame, to `posteriors`."""
    frames = len(likelihoods)
    states = len(final_weight)
    # Each row of forward probabilities is divided by the sum of the row before, which `scales` holds.
    forward = np.zeros((frames + 1, states))
    forward[0, 0] = 1.0
    scales = np.ones(frames + 1)
    total = 0.0
    for frame in range(frames):
        before = forward[frame]
        likelihood = likelihoods[frame]
        scale = 0.0
        for state in range(states):
            arriving = 0.0
            for arc in range(first_arc[state], first_arc[state + 1]):
                arriving += before[source[arc]] * weight[arc] * likelihood[output[arc]]
            forward[frame + 1, state] = arriving / scales[frame]
            scale += forward[frame + 1, state]
        scales[frame + 1] = scale
        total += math.log(scales[frame])

    # A state's occupancy is its posterior at the frame in hand.
    occupancy = forward[frames] * final_weight
    ending = occupancy.sum()
    occupancy /= ending
    # Passing posteriors backwards, not probabilities, cannot overflow and lets most states be skipped.
    for frame in range(frames - 1, -1, -1):
        before = forward[frame]
        likelihood = likelihoods[frame]
        earlier_occupancy = np.zeros(states)
        for state in range(states):
            if occupancy[state] > NEGLIGIBLE_OCCUPANCY:
                share = occupancy[state] / (forward[frame + 1, state] * scales[frame])
                for arc in range(first_arc[state], first_arc[state + 1]):
                    posterior = before[source[arc]] * weight[arc] * likelihood[output[arc]] * share
                    earlier_occupancy[source[arc]] += posterior
                    posteriors[frame, output[arc]] += posterior
        occupancy = earlier_occupancy
    return total + math.log(ending)
