"""Trains all factored models from one text: context-dependent, best fixed path, and simple ones.

Donaj and Kačič (2017) describe the training in section 6.3, and the simple models in section 6.5.

Blocks of sentences are held out, and each set of factors is counted once on the rest (`path_table.py`). A beam search
lists good paths for each class of part-of-speech sequences (`path_search.py`), and the classes are merged
(`backoff.py`). The final models count all the text. As in the paper, all classes share the counts.

Where the paper leaves a choice open:

- Smoothing is that of `counting.Smoothing`. Unlike Kneser-Ney it depends only on the set of factors, so paths share
  counts, and no text is too small for it. Tags and words need different amounts, so each predicted factor gets its own
  two parameters, from a grid, on held-out text with the best fixed path up to order 3.
- The history is padded with <s>, and </s> is predicted in all three factors. Sentence starts thus get classes of their
  own, where the paper lowers the order.
- Each vocabulary has one <unk>, which shares in the uniform distribution at the end of every path, so every hypothesis
  gets a score.
- A simple model is the path of up to seven factors with the lowest held-out perplexity. Choosing among hundreds by word
  errors would overfit dev.
- Table 8's trigram is added to the bigram, each with a weight, so tuning can still turn the bigram off.

`backoff.py` and `path_search.py` give the choices within their algorithms.
"""

from __future__ import annotations

import logging
from collections.abc import Iterator, Sequence
from itertools import compress, product
from multiprocessing.pool import ThreadPool
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.errors import UserError
from asrkit.base.progress import track
from asrkit.base.textio import Source
from asrkit.lm.factored.backoff import BackoffFunction, learn_backoff
from asrkit.lm.factored.counting import ContextCounter, Smoothing
from asrkit.lm.factored.factors import (
    KIND_NAMES,
    KINDS,
    LONGEST_HISTORY,
    MSD,
    POS,
    UNKNOWN_VALUE,
    WORD,
    BackoffPath,
    Events,
    Factor,
    Vocabularies,
    conditioning_factors,
    factor_values,
)
from asrkit.lm.factored.model import FORMAT, FactoredModels
from asrkit.lm.factored.path_search import search_paths
from asrkit.lm.factored.path_table import MAX_HELD_OUT, PathTable, subsets
from asrkit.lm.factored.settings import FactoredSettings
from asrkit.lm.factored.training_text import gather_text
from asrkit.lm.special_tokens import MARKERS, UNKNOWN_TOKEN
from asrkit.text.word_windows import Sentences, sample

_FIRST_SMOOTHING = Smoothing(0.5, 1.0)
_DISCOUNTS = (0, 0.2, 0.4, 0.6, 0.8, 1)
_STRENGTHS = (0.1, 0.25, 0.5, 1, 2, 3, 4, 6, 8, 12, 16, 24)
_SMOOTHINGS = [Smoothing(discount, strength) for discount, strength in product(_DISCOUNTS, _STRENGTHS)]
_SMOOTHING_ORDER = 3
_SIMPLE_FACTORS = 7
_log = logging.getLogger(__name__)


class _Chosen(NamedTuple):
    smoothing: Smoothing
    functions: dict[str, BackoffFunction]


class _Search:
    """Everything that is chosen on held-out text for one kind of factor."""

    def __init__(self, training: Events, held_out: Events, target: int, settings: FactoredSettings) -> None:
        self._training = training
        self._held_out = held_out
        self._target = target
        self._settings = settings
        self.smoothing = _FIRST_SMOOTHING
        order = min(_SMOOTHING_ORDER, max(2, settings.order))
        # The best path and the best smoothing depend on each other.
        for _ in range(2):
            fixed = self._fixed(self._table(order), order)
            self.smoothing = self._best_smoothing(fixed.paths[()])

    def _table(self, order: int) -> PathTable:
        factors = conditioning_factors(self._target, order)
        sets = subsets(len(factors), self._settings.max_factors)
        return PathTable(self._training, self._held_out, self._target, self.smoothing, factors, sets)

    def _fixed(self, table: PathTable, order: int) -> BackoffFunction:
        tokens = np.arange(len(self._held_out), dtype=np.int32)
        best = search_paths(table, tokens, conditioning_factors(self._target, order), self._settings)[0]
        return BackoffFunction(self._target, order, {(): best.path})

    def _best_smoothing(self, path: BackoffPath) -> Smoothing:
        counter = ContextCounter(self._training, self._held_out, self._target)
        groups = [counter.everything()]
        for factor in path:
            groups.append(counter.split(groups[-1], factor))
        levels = [counter.count(level)[0] for level in groups]

        def logp(smoothing: Smoothing) -> float:
            probabilities = np.full(len(self._held_out), counter.uniform)
            for counts in levels:
                smoothing.refine(probabilities, counts)
            return np.log(probabilities).sum()

        return max(_SMOOTHINGS, key=logp)

    def _simple(self) -> BackoffFunction:
        """The best of the paper's equations 19 and 20, which predict the MSD first and then the part of speech."""
        nearest_msd = 1 if self._target == MSD else 0
        pos_factors = [Factor(POS, back) for back in range(1, LONGEST_HISTORY + 1)]
        msd_factors = [Factor(MSD, back) for back in range(nearest_msd, LONGEST_HISTORY + 1)]
        factors = pos_factors + msd_factors
        paths = list(_interleavings(pos_factors, msd_factors, _SIMPLE_FACTORS))
        sets = {tuple(sorted(map(factors.index, path))) for path in paths}
        table = PathTable(self._training, self._held_out, self._target, self.smoothing, factors, sets)
        best = max(paths, key=lambda path: table.log_probabilities(path).sum())
        order = 1 + max((factor.distance for factor in best), default=0)
        return BackoffFunction(self._target, order, {(): best})

    def functions(self) -> dict[str, BackoffFunction]:
        name = KIND_NAMES[self._target]
        table = self._table(self._settings.order)
        found = {}
        orders = range(2 if self._target == POS else 1, self._settings.order + 1)
        for order in track(orders, f"Searching for the {name} models' paths"):
            fixed = self._fixed(table, order)
            found[f"{name}{order}"] = learn_backoff(table, self._training, self._held_out, fixed, self._settings)
            found[f"fixed-{name}{order}"] = fixed
        if self._target != WORD:
            found[f"simple-{name}"] = self._simple()
        return found


def _interleavings(one: list[Factor], other: list[Factor], longest: int) -> Iterator[BackoffPath]:
    """All paths that take factors from the front of either list."""
    yield ()
    if one and longest:
        yield from ((one[0], *rest) for rest in _interleavings(one[1:], other, longest - 1))
    if other and longest:
        yield from ((other[0], *rest) for rest in _interleavings(one, other[1:], longest - 1))


def _hold_out(events: Events, text: Sentences, share: float, seed: int) -> tuple[Events, Events]:
    """The events to count, and those on which paths are compared."""
    words = len(text.tokens) * min(share, MAX_HELD_OUT / len(events))
    is_held_sentence = text.spread(words, shift=np.random.default_rng(seed).random())
    is_held = np.repeat(is_held_sentence, text.lengths + 1)
    held_out = events.subset(np.flatnonzero(is_held)[:MAX_HELD_OUT])
    # Sorted by part-of-speech sequence, the tokens of one class lie together in memory.
    order = np.lexsort([held_out.column(Factor(POS, back)) for back in reversed(range(LONGEST_HISTORY))])
    return events.subset(~is_held), held_out.subset(order)


def _number_factors(forms: Sequence[str], tags: Sequence[str]) -> tuple[Vocabularies, NDArray[np.int32]]:
    """A literal <unk> is unknown in every factor. Its tag is only a guess, and would make false sequences."""
    values = factor_values(forms, tags)
    is_known = [word != MARKERS[UNKNOWN_TOKEN] for word in values[WORD]]
    vocabularies = Vocabularies([sorted(set(compress(kind, is_known))) for kind in values])
    table = vocabularies.encode(values)
    table[:, np.logical_not(is_known)] = UNKNOWN_VALUE
    return vocabularies, table


def train_factored(
    out: Path,
    settings: FactoredSettings | None = None,
    *,
    tagged: Sequence[Source] = (),
    texts: Sequence[Source] = (),
    tagger: Path | None = None,
    encoding: str | None = None,
    text_format: str | None = "lines",
    seed: int = 0,
    jobs: int = 1,
) -> None:
    """`tagged` files are taken as they are. `texts` are normalised, a sentence a line, and tagged by `tagger`."""
    FORMAT.check_target(out)
    settings = settings or FactoredSettings()
    forms, tags, files = gather_text(tagged, texts, tagger, settings.max_words, encoding, text_format)
    vocabularies, table = _number_factors(forms, tags)
    searched = Sentences.joined(sample(files, settings.search_words))
    if len(searched) < 2:
        raise UserError("one sentence is too little to train factored models on", "Give more text")
    training, held_out = _hold_out(vocabularies.events(table, searched), searched, settings.held_out, seed)
    _log.info("Choosing paths on %d held-out tokens, with counts from %d", len(held_out), len(training))

    def search(target: int) -> _Chosen:
        found = _Search(training, held_out, target, settings)
        return _Chosen(found.smoothing, found.functions())

    # The word model takes as long as the other two together, so it starts first.
    # Unlike an executor, this pool does not wait for its threads after Ctrl-C.
    with ThreadPool(min(jobs, len(KINDS))) as pool:
        results = list(pool.imap(search, reversed(KINDS)))
    smoothing = []
    functions = {}
    for chosen in reversed(results):
        smoothing.append(chosen.smoothing)
        functions.update(chosen.functions)
    FactoredModels(vocabularies, table, Sentences.joined(files), smoothing, functions).save(out)
