"""What each set of factors says about each held-out token. All paths through a set share it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import compiled
from asrkit.base.progress import track
from asrkit.base.ragged import offsets
from asrkit.lm.factored.counting import ContextCounter, Groups, QueryCounts, Smoothing
from asrkit.lm.factored.factors import KIND_NAMES, BackoffPath, Events, Factor
from asrkit.text.word_windows import Ints, Offsets, number_keys

Doubles = NDArray[np.float64]

MAX_HELD_OUT = 65_000  # codes have 16 bits
_COUNT_BITS = 21


def subsets(count: int, most: int) -> Iterable[tuple[int, ...]]:
    for size in range(most + 1):
        yield from combinations(range(count), size)


@compiled
def _extend(
    codes: NDArray[np.uint16],
    terms: NDArray[np.float32],
    first_term: Offsets,
    tokens: Ints,
    shorter: Doubles,
    parents: Offsets,
    rows: Offsets,
    out: Doubles,
) -> Doubles:
    """Each path's log likelihood. Its probabilities go to its own row of `out`, or all paths' to the only row."""
    logps = np.empty(len(rows))
    for path in range(len(rows)):
        own_codes = codes[rows[path]]
        own_terms = terms[first_term[rows[path]] :]
        before = shorter[parents[path]]
        after = out[path % len(out)]
        logp = 0.0
        product = 1.0
        for index in range(len(tokens)):
            code = own_codes[np.uint32(tokens[index])]
            after[index] = probability = own_terms[code, 0] + own_terms[code, 1] * before[index]
            product *= probability
            if product < 1e-200:  # a logarithm for every token would take most of the search's time
                logp += math.log(product)
                product = 1.0
        logps[path] = logp + math.log(product)
    return logps


def _coded_terms(counts: QueryCounts, smoothing: Smoothing) -> tuple[Ints, NDArray[np.float32]]:
    """Each query's code, and each code's two terms. Code 0 is an unseen context, which hands all to the shorter one."""
    keys = counts.joint.astype(np.int64)
    keys = keys << _COUNT_BITS | counts.total
    keys = keys << _COUNT_BITS | counts.distinct
    numbers, firsts = number_keys(keys)
    own, share = smoothing.terms(QueryCounts._make(column[firsts] for column in counts))
    terms = np.empty((len(firsts) + 1, 2), np.float32)
    terms[0] = (0, 1)
    terms[1:, 0] = own
    terms[1:, 1] = share
    return numbers + 1, terms


class PathTable:
    """A set is a bit mask over `factors`. Tokens with equal counts share their terms through a 16-bit code."""

    def __init__(
        self,
        training: Events,
        held_out: Events,
        target: int,
        smoothing: Smoothing,
        factors: Sequence[Factor],
        sets: Iterable[tuple[int, ...]],
    ) -> None:
        """`sets` lists rising indices into `factors`. With a set, it must hold that set without its last factor."""
        ordered = sorted(sets)
        counter = ContextCounter(training, held_out, target, sized=True)
        self.factors = list(factors)
        self.tokens = len(held_out)
        self._uniform = counter.uniform
        self._row = np.full(1 << len(factors), len(ordered))
        self._codes = np.zeros((len(ordered), len(held_out)), np.uint16)
        self._entries = np.empty(len(ordered), np.int64)
        terms = []
        stack: list[Groups] = []  # the groups of the latest set, and of each of its beginnings
        for row, chosen in enumerate(track(ordered, f"Counting for the {KIND_NAMES[target]} model")):
            del stack[len(chosen) :]
            stack.append(counter.split(stack[-1], factors[chosen[-1]]) if chosen else counter.everything())
            counts, self._entries[row] = counter.count(stack[-1])
            codes, distinct_terms = _coded_terms(counts, smoothing)
            self._codes[row][counts.query] = codes
            terms.append(distinct_terms)
            self._row[sum(1 << index for index in chosen)] = row
        self._first_term = offsets(list(map(len, terms)))
        self._terms = np.concatenate(terms)

    def uniform(self, tokens: Ints) -> Doubles:
        return np.full((1, len(tokens)), self._uniform)

    def _apply(self, tokens: Ints, shorter: Doubles, parents: Offsets, sets: Offsets, out: Doubles) -> Doubles:
        return _extend(self._codes, self._terms, self._first_term, tokens, shorter, parents, self._row[sets], out)

    def log_likelihoods(self, tokens: Ints, shorter: Doubles, parents: Offsets, sets: Offsets) -> Doubles:
        """Of each path that starts at `sets[i]` and backs off to the probabilities `shorter[parents[i]]`."""
        return self._apply(tokens, shorter, parents, sets, np.empty((1, len(tokens))))

    def probabilities(self, tokens: Ints, shorter: Doubles, parents: Offsets, sets: Offsets) -> Doubles:
        """The same paths' probabilities of each token."""
        out = np.empty((len(sets), len(tokens)))
        self._apply(tokens, shorter, parents, sets, out)
        return out

    def _sets(self, path: BackoffPath) -> Offsets:
        """The set of each of the path's beginnings, from the empty one on: the running sums of its bits."""
        return offsets([1 << self.factors.index(factor) for factor in path])

    def log_probabilities(self, path: BackoffPath) -> Doubles:
        """Of every held-out token."""
        tokens = np.arange(self.tokens, dtype=np.int32)
        sets = self._sets(path)
        probabilities = self.uniform(tokens)
        # Each set in turn refines the one row in place.
        self._apply(tokens, probabilities, np.zeros_like(sets), sets, probabilities)
        return np.log(probabilities[0])

    def entries(self, sets: Offsets) -> Offsets:
        """How many probabilities a back-off model stores for each of these sets."""
        return self._entries[self._row[sets]]
