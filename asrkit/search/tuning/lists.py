"""Proposes first-pass weights from N-best lists of the dev set's lattices."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from asrkit.base.ragged import offsets
from asrkit.scoring.error_counts import word_errors
from asrkit.search.distinct import best_distinct
from asrkit.search.lattice import WeightTuple, weight_tuple
from asrkit.search.settings import MIN_LM_WEIGHT, Objective, Weights
from asrkit.search.tuning.candidates import Candidates, Doubles, Integers, Optimiser
from asrkit.search.tuning.coordinate_search import CoordinateSearch
from asrkit.search.tuning.dev_decode import DevDecode, within_reach
from asrkit.search.tuning.minimum_risk import SmoothErrors

_LIST_SIZE = 100
# Of the acoustic score, the LM score, the number of words, the spelling score and the number of spelled words.
_MAY_BE_NEGATIVE = np.array([False, False, True, False, True])
_WITHOUT_SPELLING = 3


class _Scored(NamedTuple):
    acoustic: float
    lm: float
    membership: float
    spelling: float
    spelled: float
    length: int
    errors: int


class Proposal(NamedTuple):
    weights: Weights
    loss: float  # what the objective makes of them
    errors: int  # within the lists, on the whole dev set


class GrowingLists:
    """Each segment's hypotheses from all rounds so far, so that weights that did badly once are not proposed again."""

    def __init__(self, start: Weights, alphas: Sequence[float], objective: Objective) -> None:
        self._start = start
        self._alphas = alphas
        self._is_smooth = objective == "smooth"
        self._lists: dict[str, dict[tuple[str, ...], _Scored]] = defaultdict(dict)
        self._by_alpha: dict[float, tuple[Candidates, Optimiser]] = {}

    def add(self, decode: DevDecode) -> None:
        for segment, hypothesis in decode.hypotheses.items():
            for entry in best_distinct(hypothesis.lattice, decode.weights, _LIST_SIZE).entries(0):
                self._lists[segment][tuple(entry.words)] = _Scored(
                    acoustic=entry.acoustic,
                    lm=entry.lm,
                    membership=entry.membership,
                    spelling=entry.spelling,
                    spelled=entry.spelled,
                    length=len(entry.words),
                    errors=word_errors(decode.references[segment], entry.words),
                )
        rows = [scored for hypotheses in self._lists.values() for scored in hypotheses.values()]
        acoustic, lm, membership, spelling, spelled, lengths, errors = np.array(rows).T
        list_start = offsets(list(map(len, self._lists.values())))
        tuned = slice(None if spelled.any() else _WITHOUT_SPELLING)
        for alpha in self._alphas:
            scores = np.column_stack([acoustic, lm + alpha * membership, -lengths, spelling, -spelled][tuned])
            candidates = Candidates(scores, errors.astype(np.int64), list_start, _MAY_BE_NEGATIVE[tuned])
            optimiser = SmoothErrors(candidates) if self._is_smooth else CoordinateSearch(candidates)
            self._by_alpha[alpha] = candidates, optimiser

    def propose(self, present: Weights, times_drawn: Integers) -> list[Proposal]:
        """One proposal for each alpha."""
        # The smooth fit shrinks towards its start, which must therefore stay the same in every round.
        start = _factors(self._start if self._is_smooth else present)
        proposals = []
        for alpha, (candidates, optimiser) in self._by_alpha.items():
            tuned = slice(candidates.scores.shape[1])
            fit = optimiser.fit(start[tuned], times_drawn)
            weights = within_reach(present, _from_factors(fit.weights, present)._replace(alpha=alpha))
            errors = candidates.errors_by_list(_factors(weights)[tuned])
            proposals.append(Proposal(weights, fit.loss, int(errors.sum())))
        return proposals


def _factors(weights: Weights) -> Doubles:
    """What each kind of score is multiplied by."""
    spelling = weights.lm_weight * weights.spelling_weight
    return np.array([1.0, weights.lm_weight, weights.insertion_penalty, spelling, weights.spelling_penalty])


def _from_factors(factors: Doubles, present: Weights) -> WeightTuple:
    """The weights that were not fitted stay as they are at present."""
    weights = weight_tuple(present)._replace(lm_weight=factors[1], insertion_penalty=factors[2])
    if len(factors) == _WITHOUT_SPELLING:
        return weights
    spelling_weight = factors[3] / max(factors[1], MIN_LM_WEIGHT)
    return weights._replace(spelling_weight=spelling_weight, spelling_penalty=factors[4])
