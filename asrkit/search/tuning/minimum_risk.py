"""Minimum-risk tuning: the weights with the fewest expected word errors in N-best lists.

A softmax of the total scores gives each hypothesis a probability, and a list costs -log E[exp(-k * errors)] / k. For a
small k that is the expected number of errors. A larger k makes it the likelihood of the best hypotheses, to which every
list contributes, and which has a best sharpness of the softmax, so that this is fitted on dev with the weights.

Then the weights move from their start only as far as the dev set gives evidence, as in James and Stein's estimator.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import compiled
from asrkit.search.tuning.candidates import Candidates, Doubles, Fit, Integers

# Both were chosen on dev speech, for the least variation between resamples at no cost in WER.
_ERROR_COST = 3.0  # k
_EVIDENCE_FOR_HALF = 10.0  # for each weight, the likelihood-ratio statistic at which it moves half way
# Keeps the weights finite where they could make every list right. It weighs about as much as one segment.
_RIDGE = 0.1
_SHARPNESS_RANGE = (1e-5, 1e2)
_LEAST_ACOUSTIC_SHARE = 0.01  # of its start
_HIGHEST_COST = 600.0  # beyond it, exp(-cost) would come near to underflow


@compiled
def _loss_and_gradient(
    weights: Doubles, scores: Doubles, merits: Doubles, list_start: Integers, times_drawn: Integers
) -> tuple[float, Doubles]:
    """A hypothesis's merit is exp(-k * errors)."""
    loss = 0.0
    gradient = np.zeros(len(weights))
    masses = np.empty(len(scores))
    for segment, times in enumerate(times_drawn):
        if not times:
            continue
        hypotheses = range(list_start[segment], list_start[segment + 1])
        highest = -np.inf
        for hypothesis in hypotheses:
            total = 0.0
            for kind in range(len(weights)):
                total += scores[hypothesis, kind] * weights[kind]
            masses[hypothesis] = total
            highest = max(highest, total)
        mass = 0.0
        merit = 0.0
        for hypothesis in hypotheses:
            masses[hypothesis] = math.exp(masses[hypothesis] - highest)
            mass += masses[hypothesis]
            merit += masses[hypothesis] * merits[hypothesis]
        loss += times * math.log(mass / merit)
        for hypothesis in hypotheses:
            excess = times * masses[hypothesis] * (1 / mass - merits[hypothesis] / merit)
            for kind in range(len(weights)):
                gradient[kind] += excess * scores[hypothesis, kind]
    return loss, gradient


class SmoothErrors:
    def __init__(self, candidates: Candidates) -> None:
        self._candidates = candidates
        starts = candidates.list_start[:-1]
        sizes = np.diff(candidates.list_start)

        def for_each_hypothesis(by_list: NDArray) -> NDArray:
            return np.repeat(by_list, sizes, axis=0)

        # Only differences within a list matter, and they are far smaller than the scores.
        self._scores = np.ascontiguousarray(candidates.scores - for_each_hypothesis(candidates.scores[starts]))
        extra_errors = candidates.errors - for_each_hypothesis(np.minimum.reduceat(candidates.errors, starts))
        self._merits = np.exp(-np.minimum(_ERROR_COST * extra_errors, _HIGHEST_COST))
        means = np.add.reduceat(self._scores, starts) / sizes[:, None]
        spreads = np.sqrt(np.square(self._scores - for_each_hypothesis(means)).mean(axis=0))
        self._spreads = np.where(spreads > 0, spreads, 1.0)  # how much each kind of score varies within a list

    def loss_and_gradient(self, weights: Doubles, times_drawn: Integers) -> tuple[float, Doubles]:
        """The loss, times k, of weights that include the sharpness."""
        return _loss_and_gradient(weights, self._scores, self._merits, self._candidates.list_start, times_drawn)

    def fit(self, start: Doubles, times_drawn: Integers) -> Fit:
        """The fit's loss is that before shrinking."""
        from scipy.optimize import minimize, minimize_scalar

        def loss_at_start(log_sharpness: float) -> float:
            return self.loss_and_gradient(start * math.exp(log_sharpness), times_drawn)[0]

        at_start = minimize_scalar(
            loss_at_start, bounds=np.log(_SHARPNESS_RANGE), method="bounded", options={"xatol": 0.01}
        )
        # The optimiser works in units of each score's spread, in which the weights are of one size.
        spreads = self._spreads
        origin = start * math.exp(at_start.x) * spreads

        def penalised_loss(position: Doubles) -> tuple[float, Doubles]:
            loss, gradient = self.loss_and_gradient(position / spreads, times_drawn)
            step = position - origin
            return loss + _RIDGE * float(step @ step) / 2, gradient / spreads + _RIDGE * step

        lowest = np.where(self._candidates.may_be_negative, -np.inf, 0.0)
        lowest[0] = _LEAST_ACOUSTIC_SHARE * origin[0]
        found = minimize(penalised_loss, origin, jac=True, method="L-BFGS-B", bounds=[(low, None) for low in lowest])
        best = found.x / spreads
        best *= start[0] / best[0]
        evidence = max(0.0, 2 * (at_start.fun - found.fun))
        share = evidence / (evidence + _EVIDENCE_FOR_HALF * (len(start) - 1))
        return Fit(start + share * (best - start), float(found.fun))
