"""Weights that minimise word errors on N-best lists, one weight at a time (Donaj and Kačič 2017, section 6).

Along one weight each hypothesis's total is a line, and the winner changes only where the lines' upper envelope bends.
So the best value of that weight is found exactly, with no grid, as in minimum error rate training (MERT).

SciPy cannot take its place: the errors are a step function of the weights, and its optimisers stop on the first flat.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from asrkit.base.kernels import compiled
from asrkit.search.tuning.candidates import Candidates, Doubles, Fit, Integers, winners

_LEAST_COUNT_WEIGHT = -1e4  # the models' weights are never negative
_NARROWEST = 1e-6


@compiled
def _bends(
    totals: Doubles, slopes: Doubles, steepest_first: Integers, list_start: Integers, errors: Integers, origin: float
) -> tuple[Doubles, Integers]:
    """Each step beyond `origin` at which a winner changes, and the change in errors there."""
    steps = np.empty(len(totals))
    changes = np.empty(len(totals), np.int64)
    lines = np.empty(len(totals), np.int32)  # a list's hypotheses that can lead, steepest first
    hull = np.empty(len(totals), np.int32)  # those that do lead, from left to right
    leads_from = np.empty(len(totals))
    found = 0
    for segment in range(len(list_start) - 1):
        # A line that starts below a steeper one never leads.
        count = 0
        highest = -np.inf
        for line in steepest_first[list_start[segment] : list_start[segment + 1]]:
            at_origin = totals[line] + origin * slopes[line]
            if at_origin > highest:
                lines[count] = line
                highest = at_origin
                count += 1
        top = 0
        hull[0] = lines[count - 1]
        leads_from[0] = -np.inf
        for index in range(count - 2, -1, -1):
            line = lines[index]
            if slopes[line] > slopes[hull[top]]:
                while True:
                    crossing = (totals[hull[top]] - totals[line]) / (slopes[line] - slopes[hull[top]])
                    if top == 0 or crossing > leads_from[top]:
                        break
                    top -= 1
                top += 1
                hull[top] = line
                leads_from[top] = crossing
        for index in range(1, top + 1):
            steps[found] = leads_from[index]
            changes[found] = errors[hull[index]] - errors[hull[index - 1]]
            found += 1
    return steps[:found], changes[:found]


@dataclass(frozen=True)
class CoordinateSearch:
    """The weights move in the order of their scores. The first, the acoustic one, stays and sets the scale."""

    candidates: Candidates
    restarts: int = 4  # searches from random weights, after the one from the start
    max_rounds: int = 10  # passes over all weights in one search
    seed: int = 0

    @cached_property
    def _axes(self) -> list[tuple[Doubles, Integers]]:
        """For each kind of score, its values and each list's hypotheses from the highest value down."""
        lists = list(pairwise(self.candidates.list_start))
        return [
            (slopes, np.concatenate([first + np.argsort(-slopes[first:end], kind="stable") for first, end in lists]))
            for slopes in np.ascontiguousarray(self.candidates.scores.T)
        ]

    def fit(self, start: Doubles, times_drawn: Integers) -> Fit:
        """The best of the searches; of equal ones, the earliest."""
        errors = self.candidates.errors * np.repeat(times_drawn, np.diff(self.candidates.list_start))
        random = np.random.default_rng(self.seed)
        best = self._descend(start, errors)
        for _ in range(self.restarts):
            other = self._descend(self._random_start(best.weights, random), errors)
            if other.loss < best.loss:
                best = other
        return best

    def _random_start(self, near: Doubles, random: np.random.Generator) -> Doubles:
        """Shares out about as much weight as the language models have in `near`, whose scale suits the recogniser."""
        models = np.flatnonzero(~self.candidates.may_be_negative)[1:]
        word_count = np.flatnonzero(self.candidates.may_be_negative)[0]
        scale = near[models].sum() or 1.0
        start = near.copy()
        start[models] = random.dirichlet(np.ones(len(models))) * scale * random.uniform(0.5, 2)
        start[word_count] += scale * random.normal()
        return start

    def _descend(self, start: Doubles, errors: Integers) -> Fit:
        """To where no single weight can do better."""

        def count(totals: Doubles) -> int:
            return int(errors[winners(totals, self.candidates.list_start)].sum())

        weights = start.copy()
        totals = self.candidates.scores @ weights
        fewest = count(totals)
        kinds = list(range(1, len(weights)))
        tried_since_a_move = 0
        for kind in kinds * self.max_rounds:
            tried_since_a_move += 1
            if step := self.best_step(totals, errors, kind, weights[kind]):
                moved = totals + step * self._axes[kind][0]
                if (fewer := count(moved)) < fewest:
                    weights[kind] += step
                    totals = moved
                    fewest = fewer
                    tried_since_a_move = 1
            if tried_since_a_move == len(kinds):
                break
        return Fit(weights, count(self.candidates.scores @ weights))

    def best_step(self, totals: Doubles, errors: Integers, kind: int, weight: float) -> float:
        """To the middle of the nearest stretch with the fewest errors; 0 if the weight is in such a stretch already."""
        is_count = self.candidates.may_be_negative[kind]
        origin = (_LEAST_COUNT_WEIGHT if is_count else 0.0) - weight
        steps, changes = _bends(totals, *self._axes[kind], self.candidates.list_start, errors, origin)
        if not len(steps):
            return 0.0
        order = np.argsort(steps)
        steps = steps[order]
        levels = np.cumsum(np.append(0, changes[order]))
        margin = 0.2 * (1 + abs(weight))  # stands for the far end of the two open stretches
        edges = np.concatenate(([steps[0] - margin if is_count else origin], steps, [steps[-1] + margin]))
        is_wide = np.diff(edges) > _NARROWEST
        best = np.flatnonzero(is_wide & (levels == levels[is_wide].min()))
        if ((edges[best] < 0) & (edges[best + 1] > 0)).any():
            return 0.0
        middles = (edges[best] + edges[best + 1]) / 2
        return float(middles[np.abs(middles).argmin()])
