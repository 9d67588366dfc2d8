"""From counts to probabilities: Katz back-off, and interpolated modified Kneser-Ney.

Katz (1987), "Estimation of probabilities from sparse data for the language model component of a speech recognizer".
Chen and Goodman (1998), "An empirical study of smoothing techniques for language modeling", section 3.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import kernel
from asrkit.lm.ngram import discounts
from asrkit.lm.ngram.scratch import Scratch
from asrkit.lm.ngram.trie import NEVER, ROOT, START_NODE, Trie, backed_off_logp, subset
from asrkit.lm.settings import NgramSettings
from asrkit.lm.special_tokens import START_TOKEN

# Less probability than this is rounding error.
NO_MASS = 1e-11


def smooth(trie: Trie, counts: NDArray[np.int32], settings: NgramSettings, scratch: Scratch, name: str = "") -> Trie:
    """The model of these counts, which it overwrites. `name` starts the warnings."""
    keep = above_cutoffs(trie, counts, settings.cutoffs, scratch)
    is_kneser_ney = settings.smoothing == "kn"
    if is_kneser_ney:
        _count_left_neighbours_instead(trie, counts)
    counts[START_NODE] = 0
    for order in range(1, trie.order + 1):
        if not trie.sizes[order - 1]:
            break
        counts_of_counts = np.zeros(discounts.COUNTS_OF_COUNTS, np.int64)
        _tally(counts[trie.level(order)], counts_of_counts)
        what = f"{name}{order}-grams"
        if is_kneser_ney:
            table = discounts.kneser_ney(counts_of_counts, what)
        elif order == 1:
            table = discounts.KATZ_UNIGRAM
        else:
            table = discounts.good_turing(counts_of_counts, what)
        if order == 1:
            trie.logp[trie.level(1)] = _unigram_logps(counts[trie.level(1)], table)
        else:
            _discount(trie, order, counts, keep, table, is_kneser_ney)
    trie = subset(trie, keep, scratch)
    if not is_kneser_ney:
        set_backoffs(trie, scratch)
    return trie


def above_cutoffs(trie: Trie, counts: NDArray[np.int32], cutoffs: Sequence[int], scratch: Scratch) -> NDArray[np.bool_]:
    keep = scratch.zeros(len(counts), np.bool_)
    keep[: trie.level(1).stop] = True
    for order in range(2, trie.order + 1):
        cutoff = cutoffs[min(order, len(cutoffs)) - 1] if cutoffs else 0
        np.greater(counts[trie.level(order)], cutoff, out=keep[trie.level(order)])
    return keep


def set_backoffs(trie: Trie, scratch: Scratch) -> None:
    """Sets the back-off weights so that every context sums to 1."""
    suffixes_of_contexts = max(trie.level_start[-3], 1)
    _set_backoffs(trie, scratch.zeros(suffixes_of_contexts, np.float64))


def _unigram_logps(counts: NDArray[np.int32], table: NDArray[np.float64]) -> NDArray[np.float64]:
    """The discounted mass is shared by all tokens but <s>, so a word that the text lacks is rare and not impossible."""
    taken = table[np.minimum(counts, len(table) - 1)]
    logps = np.log((counts - taken + taken.sum() / (len(counts) - 1)) / counts.sum(dtype=np.int64))
    logps[START_TOKEN] = NEVER
    return logps


def _count_left_neighbours_instead(trie: Trie, counts: NDArray[np.int32]) -> None:
    """Below the highest order, except for n-grams that start a sentence and so have no left neighbours."""
    # At each order, those are the nodes first:end.
    first = START_NODE
    end = START_NODE + 1
    for order in range(1, trie.order):
        level = trie.level(order)
        counts[level.start : first] = 0
        counts[end : level.stop] = 0
        _tally(trie.suffix[trie.level(order + 1)], counts)
        first = trie.first_child[first]
        end = trie.first_child[end]


@kernel
def _tally(values: NDArray[np.int32], tallies: NDArray[np.integer]) -> None:
    """Unlike `np.bincount`, makes no 64-bit copy and ignores large values."""
    for value in values:
        if value < len(tallies):
            tallies[value] += 1


@kernel
def _discount(
    trie: Trie,
    order: int,
    counts: NDArray[np.int32],
    keep: NDArray[np.bool_],
    table: NDArray[np.float64],
    interpolate: bool,
) -> None:
    highest = len(table) - 1
    for context in range(trie.level_start[order - 1], trie.level_start[order]):
        children = range(trie.first_child[context], trie.first_child[context + 1])
        total = taken = 0.0
        for node in children:
            total += counts[node]
            taken += table[min(counts[node], highest)] if keep[node] else counts[node]
        if total == 0:
            continue
        if taken == 0:
            # Good-Turing trusts all these counts, which would make other words impossible. SRILM adds one too.
            total += 1
            taken = 1.0
        trie.backoff[context] = np.log(taken / total)
        for node in children:
            if keep[node]:
                count = counts[node] - table[min(counts[node], highest)]
                if interpolate:
                    count += taken * np.exp(np.float64(trie.logp[trie.suffix[node]]))
                trie.logp[node] = np.log(count / total)


@kernel
def context_masses(trie: Trie, context: int) -> tuple[float, float]:
    """The probability of the context's own children, and what its suffix gives to the same tokens."""
    own = backed_off = 0.0
    for node in range(trie.first_child[context], trie.first_child[context + 1]):
        own += np.exp(np.float64(trie.logp[node]))
        backed_off += np.exp(backed_off_logp(trie, context, node))
    return own, backed_off


@kernel
def _set_backoffs(trie: Trie, total: NDArray[np.float64]) -> None:
    # `total` is each suffix's true sum after rounding. Taking it for 1 would spoil the weights where little is left.
    for node in range(1, trie.level_start[2]):
        total[ROOT] += np.exp(np.float64(trie.logp[node]))
    for context in range(1, len(trie.backoff)):
        own, backed_off = context_masses(trie, context)
        unseen = total[trie.suffix[context]] - backed_off
        trie.backoff[context] = 0
        if own > 0 and unseen > NO_MASS:
            trie.backoff[context] = np.log(max(1 - own, NO_MASS) / unseen)
        elif own > 0:
            # Every token was seen here, so they get the discounted mass back.
            scale = np.log(own)
            own = 0.0
            for node in range(trie.first_child[context], trie.first_child[context + 1]):
                trie.logp[node] -= scale
                own += np.exp(np.float64(trie.logp[node]))
        if context < len(total):
            total[context] = own + np.exp(np.float64(trie.backoff[context])) * unseen
