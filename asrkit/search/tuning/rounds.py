"""Chooses the LM weight, the insertion penalty, alpha and the cost of spelling on a dev set.

Each round decodes once and then finds better weights within the lattices, which costs far less than a decode.
The next round decodes with those, since lattices favour the weights that made them.

- If the starting weights are far from weight 1 and penalty 0, those are tried too, and the better go on. For a CTC
  model, the LM weight is then doubled or halved as long as the errors fall.
- Each round proposes weights for each alpha that is tried, with at most twice or half the present LM weight.
- A CTC model can do without an LM. If that makes fewer errors than the tuned weights, the LM is switched off.
"""

from __future__ import annotations

import logging
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from asrkit.base.errors import UserError, some
from asrkit.search.decoder import Decoder, Hypothesis
from asrkit.search.lattice import weight_tuple
from asrkit.search.settings import WITHOUT_LM, TuningSettings, Weights
from asrkit.search.tuning.bootstrap import resamples
from asrkit.search.tuning.dev_decode import LM_REACH, SPELLING_REACH, DevDecode, is_far_from_the_defaults, valid_weights
from asrkit.search.tuning.lists import GrowingLists, Proposal

# A smaller move is less than the weights differ between two dev sets, and not worth a decode.
_SETTLED_LM_FACTOR = 1.03
_SETTLED_PENALTY = 0.1
_SETTLED_SPELLING_WEIGHT = 0.03
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Tuning:
    weights: Weights
    wer: float  # of a real decode of the whole dev set with these weights
    rounds: list[tuple[Weights, float]]
    alpha_curve: list[tuple[float, float]]  # within the lattices, with the other weights tuned again for each alpha
    hypotheses: dict[str, Hypothesis] = field(repr=False)
    retunings: list[Weights] = field(repr=False)  # what bootstrap resamples of the dev set would have chosen


class _Rounds:
    def __init__(
        self, decoder: Decoder, scores: Mapping[str, ArrayLike], references: Mapping[str, Sequence[str]], jobs: int
    ) -> None:
        self._decoder = decoder
        self._scores = scores
        self._references = references
        self._jobs = jobs
        self.words = _count_words(scores, references)
        self.wers: dict[Weights, float] = {}  # of every decode so far

    def decode(self, weights: Weights) -> DevDecode:
        hypotheses = dict(self._decoder.decode_all(self._scores, weights, jobs=self._jobs))
        result = DevDecode(weights, hypotheses, self._references)
        self.wers[weights] = result.total_errors / self.words
        _log.debug("Dev WER %.2f %% with %s", 100 * self.wers[weights], weights)
        return result

    def at_the_best_scale(self, first: DevDecode) -> DevDecode:
        """Doubles or else halves the LM weight as long as that lowers the errors."""
        best = first
        for factor in (LM_REACH, 1 / LM_REACH):
            while True:
                present = weight_tuple(best.weights)
                weights = valid_weights(present._replace(lm_weight=present.lm_weight * factor))
                if weights in self.wers:
                    break
                latest = self.decode(weights)
                if latest.total_errors >= best.total_errors:
                    break
                best = latest
            if best is not first:
                break
        return best

    def descend(
        self, first: DevDecode, lists: GrowingLists, settings: TuningSettings
    ) -> tuple[DevDecode, list[Proposal]]:
        """Follows the proposals until they settle."""
        each_once = np.ones(len(first.errors), np.int64)
        current = trusted = first
        for remaining in range(settings.rounds, -1, -1):
            lists.add(current)
            proposals = lists.propose(current.weights, each_once)
            weights = _best(proposals, current.weights)
            if not remaining or weights in self.wers or _is_settled(current.weights, weights):
                break
            current = self.decode(weights)
            if settings.objective == "errors":
                trusted = min(trusted, current, key=_total_errors)
            elif not _is_clearly_worse(current, trusted):
                # Preferring the decode with the fewest errors would pick luck. But a move can go astray, and the
                # rounds can run out before the next one mends it.
                trusted = current
        return trusted, proposals


def tune(
    decoder: Decoder,
    scores: Mapping[str, ArrayLike],
    references: Mapping[str, Sequence[str]],
    start: Weights | None = None,
    settings: TuningSettings | None = None,
    *,
    tune_alpha: bool = False,
    retunings: int = 0,
    jobs: int = 1,
) -> Tuning:
    """Without `tune_alpha`, alpha stays as it is. `retunings` are further fits to the last round's lists."""
    start = start or Weights()
    settings = settings or TuningSettings()
    rounds = _Rounds(decoder, scores, references, jobs)
    best = rounds.decode(start)
    proposals: list[Proposal] = []
    retuned: list[Weights] = []
    if settings.rounds:
        if is_far_from_the_defaults(start):
            # Lattices made with wild weights may hold nothing better to move towards.
            best = min(best, rounds.decode(Weights(alpha=start.alpha)), key=_total_errors)
        if decoder.is_ctc:
            # No LM weight suits every CTC model, and the fit would hold on to a start that is only a guess.
            best = rounds.at_the_best_scale(best)
        alphas = sorted(set(settings.alphas)) if tune_alpha else [start.alpha]
        lists = GrowingLists(best.weights, alphas, settings.objective)
        best, proposals = rounds.descend(best, lists, settings)
        for times_drawn in resamples(list(scores), retunings):
            retuned.append(_best(lists.propose(best.weights, times_drawn), best.weights))
        if decoder.is_ctc and best.total_errors:
            alone = rounds.decode(WITHOUT_LM.model_copy(update={"alpha": start.alpha}))
            if alone.total_errors < best.total_errors:
                _log.warning("the language model does not help on dev, so its weight is all but zero")
                best = alone
                retuned = [alone.weights] * retunings  # its lattices cannot speak for other weights
    curve = [(proposal.weights.alpha, proposal.errors / rounds.words) for proposal in proposals if tune_alpha]
    return Tuning(best.weights, rounds.wers[best.weights], list(rounds.wers.items()), curve, best.hypotheses, retuned)


def _total_errors(decode: DevDecode) -> int:
    return decode.total_errors


def _best(proposals: Sequence[Proposal], present: Weights) -> Weights:
    return min(proposals, key=lambda proposal: (proposal.loss, abs(proposal.weights.alpha - present.alpha))).weights


def _is_settled(old: Weights, new: Weights) -> bool:
    settled_penalty = _SETTLED_PENALTY * max(1.0, old.lm_weight)
    return (
        old.alpha == new.alpha
        and abs(math.log(new.lm_weight / old.lm_weight)) < math.log(_SETTLED_LM_FACTOR)
        and abs(new.insertion_penalty - old.insertion_penalty) < settled_penalty
        and abs(new.spelling_weight - old.spelling_weight) < _SETTLED_SPELLING_WEIGHT
        and abs(new.spelling_penalty - old.spelling_penalty) < SPELLING_REACH * settled_penalty
    )


def _is_clearly_worse(later: DevDecode, earlier: DevDecode) -> bool:
    """By three standard errors."""
    differences = later.errors - earlier.errors
    return int(differences.sum()) > 3 * math.sqrt(differences @ differences)


def _count_words(scores: Mapping[str, ArrayLike], references: Mapping[str, Sequence[str]]) -> int:
    if missing := [segment for segment in scores if segment not in references]:
        raise UserError(f"{len(missing)} dev segments have no reference: {some(missing)}", "Add their transcripts")
    if unscored := [segment for segment in references if segment not in scores]:
        _log.warning("%d dev segments have no acoustic scores and are not tuned on: %s", len(unscored), some(unscored))
    words = sum(len(references[segment]) for segment in scores)
    if not words:
        raise UserError("the dev set has no words to tune on", "Give it transcribed segments")
    return words
