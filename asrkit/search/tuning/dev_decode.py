"""One decode of the dev set, and the weights that its lattices can speak for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from asrkit.scoring.error_counts import word_errors
from asrkit.search.decoder import Hypothesis
from asrkit.search.lattice import WeightTuple, weight_tuple
from asrkit.search.settings import MAX_LM_WEIGHT, MAX_PENALTY, MAX_SPELLING_WEIGHT, MIN_LM_WEIGHT, Weights

# How far from its own weights a lattice still holds the best paths. The penalty's reach grows with the LM weight.
LM_REACH = 2.0
PENALTY_REACH = 3.0
SPELLING_WEIGHT_REACH = 0.5
SPELLING_REACH = 2.0  # times the penalty's


def within_reach(centre: Weights, wanted: WeightTuple) -> Weights:
    """The nearest valid weights that lattices made at `centre` can speak for."""
    penalty_reach = PENALTY_REACH * max(1.0, centre.lm_weight)
    lm_weight = np.clip(wanted.lm_weight, centre.lm_weight / LM_REACH, centre.lm_weight * LM_REACH)
    return valid_weights(
        WeightTuple(
            lm_weight=lm_weight,
            insertion_penalty=_near(wanted.insertion_penalty, centre.insertion_penalty, penalty_reach),
            alpha=wanted.alpha,
            spelling_weight=_near(wanted.spelling_weight, centre.spelling_weight, SPELLING_WEIGHT_REACH),
            spelling_penalty=_near(wanted.spelling_penalty, centre.spelling_penalty, SPELLING_REACH * penalty_reach),
        )
    )


def _near(value: float, centre: float, reach: float) -> float:
    return min(max(value, centre - reach), centre + reach)


def valid_weights(wanted: WeightTuple) -> Weights:
    """The nearest weights within the limits, rounded."""
    return Weights(
        lm_weight=float(np.clip(wanted.lm_weight, MIN_LM_WEIGHT, MAX_LM_WEIGHT).round(3)),
        insertion_penalty=float(np.clip(wanted.insertion_penalty, -MAX_PENALTY, MAX_PENALTY).round(3)),
        alpha=wanted.alpha,
        spelling_weight=float(np.clip(wanted.spelling_weight, 0, MAX_SPELLING_WEIGHT).round(3)),
        spelling_penalty=float(np.clip(wanted.spelling_penalty, -MAX_PENALTY, MAX_PENALTY).round(3)),
    )


def is_far_from_the_defaults(weights: Weights) -> bool:
    """The default weights suit a model trained with MMI."""
    defaults = Weights(alpha=weights.alpha)
    return within_reach(weights, weight_tuple(defaults)) != defaults


class DevDecode:
    def __init__(
        self, weights: Weights, hypotheses: dict[str, Hypothesis], references: Mapping[str, Sequence[str]]
    ) -> None:
        self.weights = weights
        self.hypotheses = hypotheses
        self.references = references
        self.errors = np.array([word_errors(references[segment], found.words) for segment, found in hypotheses.items()])
        self.total_errors = int(self.errors.sum())
