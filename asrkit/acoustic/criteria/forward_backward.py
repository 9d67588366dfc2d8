"""The forward-backward algorithm in the log semiring, on the CPU. It sums over paths wherever there is no k2."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray

from asrkit.acoustic.criteria.graphs import TrainingGraph
from asrkit.base.kernels import compiled, inlined

NEGLIGIBLE_OCCUPANCY = 1e-9
# A term this far below the other, in natural-log units, is under float64's precision.
_NEGLIGIBLE_LOG_RATIO = -37.0


def path_sums(graphs: Sequence[TrainingGraph], scores: torch.Tensor, frames: Sequence[slice]) -> torch.Tensor:
    """The log sum of each graph over its `frames` of the scores."""
    return _PathSums.apply(scores.float().cpu(), graphs, frames).to(scores.device)


class _PathSums(torch.autograd.Function):
    @staticmethod
    def forward(
        context: Any, scores: torch.Tensor, graphs: Sequence[TrainingGraph], frames: Sequence[slice]
    ) -> torch.Tensor:
        table = np.ascontiguousarray(scores.detach().numpy())
        alphas = [
            _forward(graph.source, graph.target, graph.output, graph.logp, len(graph.final_logp), table[span])
            for graph, span in zip(graphs, frames, strict=True)
        ]
        endings = [alpha[-1] + graph.final_logp for graph, alpha in zip(graphs, alphas, strict=True)]
        sums = np.array([np.logaddexp.reduce(ending) for ending in endings])
        context.table = table
        context.passes = list(zip(graphs, frames, alphas, endings, sums, strict=True))
        return torch.from_numpy(sums)

    @staticmethod
    def backward(context: Any, sum_gradients: torch.Tensor) -> tuple[torch.Tensor, None, None]:
        table = context.table
        gradient = np.zeros_like(table)
        for (graph, span, alpha, ending, total), weight in zip(context.passes, sum_gradients.tolist(), strict=True):
            if total > -math.inf:
                arcs = (graph.source, graph.target, graph.output, graph.logp)
                _backward(*arcs, table[span], alpha, np.exp(ending - total), weight, gradient[span])
        return torch.from_numpy(gradient), None, None


@inlined
def _log_add(first: float, second: float) -> float:
    larger = max(first, second)
    ratio = min(first, second) - larger
    # The comparison is false too for the NaN that two minus infinities give.
    return larger + math.log1p(math.exp(ratio)) if ratio > _NEGLIGIBLE_LOG_RATIO else larger


@compiled
def _forward(
    source: NDArray[np.int32],
    target: NDArray[np.int32],
    output: NDArray[np.int32],
    logp: NDArray[np.float32],
    states: int,
    scores: NDArray[np.float32],
) -> NDArray[np.float64]:
    """alpha[frame, state]: the log sum of the paths that reach the state in that many frames."""
    alpha = np.full((len(scores) + 1, states), -np.inf)
    alpha[0, 0] = 0.0
    for frame in range(len(scores)):
        for arc in range(len(source)):
            arriving = alpha[frame, source[arc]] + logp[arc] + scores[frame, output[arc]]
            alpha[frame + 1, target[arc]] = _log_add(alpha[frame + 1, target[arc]], arriving)
    return alpha


@compiled
def _backward(
    source: NDArray[np.int32],
    target: NDArray[np.int32],
    output: NDArray[np.int32],
    logp: NDArray[np.float32],
    scores: NDArray[np.float32],
    alpha: NDArray[np.float64],
    occupancy: NDArray[np.float64],
    weight: float,
    gradient: NDArray[np.float32],
) -> None:
    """Adds each output's posterior at each frame, times `weight`. `occupancy` is the states' posterior at the end."""
    for frame in range(len(scores) - 1, -1, -1):
        earlier_occupancy = np.zeros(len(occupancy))
        for arc in range(len(source)):
            if occupancy[target[arc]] > NEGLIGIBLE_OCCUPANCY:
                arriving = alpha[frame, source[arc]] + logp[arc] + scores[frame, output[arc]]
                posterior = occupancy[target[arc]] * math.exp(arriving - alpha[frame + 1, target[arc]])
                earlier_occupancy[source[arc]] += posterior
                gradient[frame, output[arc]] += weight * posterior
        occupancy = earlier_occupancy
