"""N-best lists as the optimisers see them, and what an optimiser gives back."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import compiled

Doubles = NDArray[np.float64]
Integers = NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Candidates:
    """N-best lists, end to end."""

    scores: Doubles  # hypotheses by kinds of score, the acoustic one first
    errors: NDArray[np.integer]
    list_start: Integers
    may_be_negative: NDArray[np.bool_]  # by kind of score: true of counts, such as that of the words

    def errors_by_list(self, weights: Doubles) -> NDArray[np.integer]:
        return self.errors[winners(self.scores @ weights, self.list_start)]


class Fit(NamedTuple):
    weights: Doubles  # the acoustic weight is that of the start
    loss: float  # comparable between fits by one kind of optimiser to the same hypotheses


class Optimiser(Protocol):
    def fit(self, start: Doubles, times_drawn: Integers) -> Fit:
        """`start` has a weight for each kind of score, and `times_drawn` says how much each list counts."""


@compiled
def winners(totals: Doubles, list_start: Integers) -> Integers:
    """Each list's best hypothesis; of equal ones, the first."""
    best = list_start[:-1].copy()
    for segment in range(len(best)):
        for hypothesis in range(list_start[segment], list_start[segment + 1]):
            if totals[hypothesis] > totals[best[segment]]:
                best[segment] = hypothesis
    return best
