"""The differentiable log sum over all paths of a graph, in k2."""

from __future__ import annotations

from collections.abc import Sequence

import k2
import numpy as np
import torch
from numpy.typing import NDArray

from asrkit.acoustic.criteria.graphs import TrainingGraph
from asrkit.acoustic.transfer import to_device
from asrkit.base.ragged import offsets

# Paths this far below the best, in natural-log units, are under float32's precision.
_BEAM = 20.0


def path_sums(graphs: Sequence[TrainingGraph], scores: torch.Tensor, frames: Sequence[slice]) -> torch.Tensor:
    """The log sum of each graph over its `frames` of the scores."""
    # k2 demands the longest first. It takes each as a row of the scores, of which there is one, a start and a length.
    rows = [(0, span.start, span.stop - span.start) for span in frames]
    longest_first = sorted(range(len(graphs)), key=lambda index: -rows[index][2])
    segments = torch.tensor([rows[index] for index in longest_first], dtype=torch.int32)
    table = _k2_table([graphs[index] for index in longest_first])
    acceptors, given_order = to_device([table, np.argsort(longest_first).astype(np.int32)], scores.device)
    lattices = k2.intersect_dense(k2.Fsa(acceptors), k2.DenseFsaVec(scores.float()[None], segments), output_beam=_BEAM)
    sums = lattices.get_tot_scores(log_semiring=True, use_double_scores=True)
    return sums.index_select(0, given_order)


def _k2_table(graphs: Sequence[TrainingGraph]) -> NDArray[np.int32]:
    """As `k2.to_tensor` writes them: their number, a zero, where their states and their arcs start, and the arcs."""
    arcs = {graph: _k2_arcs(graph) for graph in set(graphs)}
    first_states = offsets([len(graph.final_logp) + 1 for graph in graphs])
    first_arcs = offsets([len(arcs[graph]) for graph in graphs])
    header = np.concatenate([[len(graphs), 0], first_states, first_arcs]).astype(np.int32)
    return np.concatenate([header, *(arcs[graph].ravel() for graph in graphs)])


def _k2_arcs(graph: TrainingGraph) -> NDArray[np.int32]:
    """k2's layout: sorted by source, with the bits of the score in the last column, and label -1 into a last state."""
    finals = np.flatnonzero(np.isfinite(graph.final_logp))
    last_state = np.full_like(finals, len(graph.final_logp))
    inner = np.column_stack([graph.source, graph.target, graph.output, graph.logp.view(np.int32)])
    closing = np.column_stack([finals, last_state, np.full_like(finals, -1), graph.final_logp[finals].view(np.int32)])
    arcs = np.vstack([closing, inner]).astype(np.int32)
    return arcs[np.argsort(arcs[:, 0], kind="stable")]
