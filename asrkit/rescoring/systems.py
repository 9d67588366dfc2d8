"""A rescored system is a choice of scores and their weights: tuning it, applying it, and the best it could do.

A hypothesis's total is the weighted sum of its scores, with the acoustic weight at 1. Models' weights are never
negative, and a class model's alpha stays as the first pass had it. Tuning starts from the first pass's weights. In
coordinate search, ties go to the earlier search and the lower order.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from asrkit.base.errors import UserError, suggest
from asrkit.base.progress import track
from asrkit.base.storage import read_json, write_json
from asrkit.formats.kaldi_text import write_kaldi_text
from asrkit.rescoring.scores import ACOUSTIC, COUNTS, SPELLED, SPELLING, ScoredLists, first_pass_weights
from asrkit.rescoring.settings import RescoringSettings
from asrkit.scoring.statistics.retuned_outputs import RetunedOutputs
from asrkit.search.settings import Weights
from asrkit.search.tuning.bootstrap import resamples
from asrkit.search.tuning.candidates import Candidates, Integers, Optimiser, winners
from asrkit.search.tuning.coordinate_search import CoordinateSearch
from asrkit.search.tuning.minimum_risk import SmoothErrors

_KIND = "rescoring-weights"
_VERSION = 1
# So that the last bits of the optimiser's arithmetic, which differ between machines, choose no hypothesis.
_DECIMALS = 4


@dataclass(frozen=True)
class Tuned:
    weights: dict[str, float]
    order: int | None  # of the models that were named without one
    dev_wer: float
    retunings: list[dict[str, float]] = field(default_factory=list)  # the weights from bootstrap resamples of dev

    def save(self, path: Path) -> None:
        write_json(path, _KIND, _VERSION, asdict(self))


def _are_weights(stored: Any) -> bool:
    return isinstance(stored, dict) and all(isinstance(w, int | float) and math.isfinite(w) for w in stored.values())


def load_tuned(path: Path) -> Tuned:
    stored = read_json(path, _KIND, _VERSION)
    retunings = stored.get("retunings", [])
    if not isinstance(retunings, list) or not all(map(_are_weights, [stored.get("weights"), *retunings])):
        cause = "'weights', and each of 'retunings', must give a number for each score's name"
        raise UserError(cause, "Correct the file, or tune again", path)
    return Tuned(stored["weights"], stored.get("order"), stored.get("dev_wer", math.nan), retunings)


def _require(lists: ScoredLists, names: Iterable[str]) -> None:
    for name in names:
        if name not in lists.scores:
            raise UserError(f"the lists have no score '{name}'", suggest(name, lists.scores))


def _by_order(lists: ScoredLists, models: Sequence[str]) -> dict[int | None, list[str]]:
    """The scores that the names stand for, at each order that they all have."""
    orders = {
        name: {order for order in range(1, 10) if f"{name}{order}" in lists.scores}
        for name in models
        if name not in lists.scores
    }
    _require(lists, (name for name, found in orders.items() if not found))
    if not orders:
        return {None: list(models)}
    if not (common := set.intersection(*orders.values())):
        raise UserError(f"{' and '.join(orders)} were not scored at a common order", "Name each with its order")
    return {order: [f"{name}{order}" if name in orders else name for name in models] for order in sorted(common)}


class _Tuner:
    def __init__(self, dev: ScoredLists, models: Sequence[str], settings: RescoringSettings, seed: int) -> None:
        self._dev = dev
        self._is_smooth = settings.objective == "smooth"
        self._models = _by_order(dev, models)
        if self._is_smooth:
            # Orders differ by less than a dev set can tell, so a choice among them would only add noise.
            self._models = dict([self._models.popitem()])
        self._optimisers: dict[int | None, Optimiser] = {}
        for order in self._models:
            names = self._names(order)
            scores = np.column_stack([dev.scores[name] for name in names]).astype(np.float64)
            candidates = Candidates(scores, dev.known_errors(), dev.list_start, np.isin(names, COUNTS))
            if self._is_smooth:
                self._optimisers[order] = SmoothErrors(candidates)
            else:
                self._optimisers[order] = CoordinateSearch(candidates, settings.restarts, settings.max_rounds, seed)

    def _names(self, order: int | None) -> list[str]:
        # The new models come early, so that coordinate search moves them before the others can settle without them.
        return list(dict.fromkeys([ACOUSTIC, *self._models[order], *self._dev.first_weights]))

    def fit(self, start: Mapping[str, float], times_drawn: Integers) -> tuple[dict[str, float], int | None]:
        """The weights, and the order of the models."""
        fits = {
            order: optimiser.fit(np.array([start.get(name, 0.0) for name in self._names(order)]), times_drawn)
            for order, optimiser in self._optimisers.items()
        }
        order = min(fits, key=lambda order: fits[order].loss)
        found = fits[order].weights.round(_DECIMALS) if self._is_smooth else fits[order].weights
        weights = dict(zip(self._names(order), found.tolist(), strict=True))
        return {name: weights[name] for name in (*self._dev.first_weights, *self._models[order])}, order


def tune_system(
    dev: ScoredLists,
    models: Sequence[str],
    settings: RescoringSettings | None = None,
    *,
    seed: int = 0,
    retunings: int = 0,
    retuned_first_pass: Sequence[Weights] = (),
) -> Tuned:
    """Tunes the first pass's weights with those of `models`.

    Each of the `retunings` starts from the first pass's weights on the same resample of dev, if those are given.
    """
    tuner = _Tuner(dev, models, settings or RescoringSettings(), seed)
    weights, order = tuner.fit(dev.first_weights, np.ones(len(dev.ids), np.int64))
    starts = list(map(first_pass_weights, retuned_first_pass)) or [dev.first_weights] * retunings
    drawn = track(resamples(dev.ids, retunings), "Tuning on resamples of dev", retunings)
    retuned = [tuner.fit(start, times_drawn)[0] for times_drawn, start in zip(drawn, starts, strict=True)]
    return Tuned(weights, order, dev.wer(dev.known_errors()[best_hypotheses(dev, weights)].sum()), retuned)


def best_hypotheses(lists: ScoredLists, weights: Mapping[str, float]) -> Integers:
    """The place of each segment's best among all hypotheses."""
    weights = dict(weights)
    # The lists that were tuned on may have had spelled words where these have none, or the reverse.
    for name in (SPELLING, SPELLED):
        if name in lists.first_weights:
            weights.setdefault(name, lists.first_weights[name])
        elif name not in lists.scores:
            weights.pop(name, None)
    _require(lists, weights)
    totals = np.zeros(len(lists.hypotheses))
    for name, weight in weights.items():
        totals += weight * lists.scores[name].astype(np.float64, copy=False)
    return winners(totals, lists.list_start)


def _words_of(lists: ScoredLists, hypotheses: Integers) -> dict[int, tuple[str, ...]]:
    is_wanted = np.zeros(len(lists.hypotheses), np.bool_)
    is_wanted[hypotheses] = True
    words = lists.hypotheses.select(is_wanted).spell(lists.words)
    return dict(zip(np.flatnonzero(is_wanted).tolist(), map(tuple, words), strict=True))


def pick(lists: ScoredLists, weights: Mapping[str, float]) -> dict[str, list[str]]:
    """Each segment's best hypothesis."""
    return dict(zip(lists.ids, map(list, _words_of(lists, best_hypotheses(lists, weights)).values()), strict=True))


def write_output(path: Path, lists: ScoredLists, tuned: Tuned) -> None:
    """Each segment's best hypothesis, and beside that file what the retuned weights choose."""
    best = np.array([best_hypotheses(lists, weights) for weights in (tuned.weights, *tuned.retunings)])
    words = _words_of(lists, best)
    write_kaldi_text(path, {segment: words[own] for segment, own in zip(lists.ids, best[0].tolist(), strict=True)})
    if len(tuned.retunings) > 1 and path.is_file():
        retuned = RetunedOutputs(len(tuned.retunings))
        for segment, (own, *others) in zip(lists.ids, best.T.tolist(), strict=True):
            retuned.add(segment, words[own], [words[other] for other in others])
        retuned.write_beside(path)


def oracle_wer(lists: ScoredLists) -> dict[int, float]:
    """The word error rate if the best of the first N were always picked, for N = 1, 2, 5, 10 and so on."""
    errors = lists.known_errors()
    starts = lists.list_start[:-1]
    sizes = np.diff(lists.list_start)
    ranks = np.arange(len(errors)) - np.repeat(starts, sizes)
    depths = sorted({min(step * 10**power, int(sizes.max())) for power in range(10) for step in (1, 2, 5)})
    curve = {}
    for depth in depths:
        within_reach = np.where(ranks < depth, errors, errors.max())
        curve[depth] = lists.wer(np.minimum.reduceat(within_reach, starts).sum())
    return curve
