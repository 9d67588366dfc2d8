"""What the first pass would write with retuned weights. They decode nothing, and only choose within the lattices."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import compiled
from asrkit.scoring.statistics.retuned_outputs import RetunedOutputs
from asrkit.search.decoder import Hypothesis
from asrkit.search.lattice import WeightTuple, best_arcs, weight_tuple
from asrkit.search.settings import Weights
from asrkit.search.tuning.candidates import Doubles

_NO_WORD = -1


class RetunedPaths:
    """The best paths of a set's lattices under each retuning's weights."""

    def __init__(self, retunings: Sequence[Weights]) -> None:
        self._weights = np.array(list(map(weight_tuple, retunings)))
        self.outputs = RetunedOutputs(len(retunings))

    def watch(self, hypotheses: Iterable[tuple[str, Hypothesis]]) -> Iterator[tuple[str, Hypothesis]]:
        """Passes the hypotheses on, since a whole set's lattices are too large to keep."""
        for segment, hypothesis in hypotheses:
            if len(self._weights):
                self._add(segment, hypothesis)
            yield segment, hypothesis

    def _add(self, segment: str, hypothesis: Hypothesis) -> None:
        lattice = hypothesis.lattice
        paths = list(map(tuple, _best_words(lattice.arcs, self._weights).tolist()))
        words = {path: tuple(lattice.words[word] for word in path if word != _NO_WORD) for path in set(paths)}
        self.outputs.add(segment, tuple(hypothesis.words), [words[path] for path in paths])

    def write_beside(self, hypothesis_file: Path) -> None:
        if len(self._weights):
            self.outputs.write_beside(hypothesis_file)


@compiled
def _best_words(arcs: NDArray, weights: Doubles) -> NDArray[np.int32]:
    """For each row of weights, the words of the best path, padded to the longest."""
    nodes = arcs[-1].source + 2
    words = np.full((len(weights), nodes), _NO_WORD, np.int32)
    longest = 0
    for number, row in enumerate(weights):
        length = 0
        for arc in best_arcs(arcs, WeightTuple(row[0], row[1], row[2], row[3], row[4])):
            if arcs[arc].word >= 0:
                words[number, length] = arcs[arc].word
                length += 1
        longest = max(longest, length)
    return words[:, :longest]
