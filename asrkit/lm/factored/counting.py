"""Counts on demand. Training events and queries are grouped by context, and each further factor splits the groups.

No table of n-grams is ever built. A group is dropped as soon as it cannot matter, so deep contexts cost little.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import compiled
from asrkit.lm.factored.factors import Events, Factor
from asrkit.text.word_windows import Ints


class Smoothing(NamedTuple):
    """Interpolation that needs nothing but a context's own counts: absolute discounting joined with Witten-Bell."""

    discount: float
    strength: float

    def terms(self, counts: QueryCounts) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
        """P(value | context) = first + second * P(value | shorter context)."""
        scale = 1 / (counts.total + self.strength * counts.distinct)
        kept = np.maximum(counts.joint - self.discount, 0)
        return kept * scale, (self.discount + self.strength) * counts.distinct * scale

    def refine(self, probabilities: NDArray[np.float64], counts: QueryCounts) -> None:
        """Turns the queries' probabilities in the shorter context into those in the context of `counts`."""
        own, share = self.terms(counts)
        probabilities[counts.query] = own + share * probabilities[counts.query]


class QueryCounts(NamedTuple):
    """For each query whose context occurs in training."""

    query: NDArray[Any]
    joint: NDArray[Any]  # training events with its context and its value
    total: NDArray[Any]  # with its context
    distinct: NDArray[Any]  # values among those


class Groups(NamedTuple):
    rows: Ints  # rising within a group, so training events come before queries
    bounds: Ints
    loners: int  # training events dropped because nothing shares their context


@compiled
def _split(
    rows: Ints, bounds: Ints, column: Ints, scratch: NDArray[np.int32], trained: int, low: int, high: int, sized: bool
) -> tuple[Ints, Ints, int]:
    """Splits each group by the column. Rows below `trained` are training events, and low:high the wanted queries."""
    new_rows = np.empty(len(rows), np.int32)
    new_bounds = np.empty(len(rows) // 2 + 2, np.int32)
    # For each value in the group at hand: its training events, its queries, and where its next row goes.
    events = scratch[0]
    queries = scratch[1]
    cursor = scratch[2]
    values = scratch[3]  # the group's distinct values
    filled = groups = loners = 0
    for group in range(len(bounds) - 1):
        distinct = 0
        for at in range(bounds[group], bounds[group + 1]):
            row = rows[at]
            if row < trained or low <= row < high:
                value = column[row]
                # Comparisons are added up as 0 or 1, because branches here would be mispredicted.
                values[distinct] = value
                distinct += events[value] + queries[value] == 0
                events[value] += row < trained
                queries[value] += row >= trained
        for index in range(distinct):
            value = values[index]
            cursor[value] = -1
            if events[value] > 0 and (queries[value] > 0 or (sized and events[value] > 1)):
                cursor[value] = new_bounds[groups] = filled
                groups += 1
                filled += events[value] + queries[value]
            else:
                loners += events[value]
            events[value] = queries[value] = 0
        for at in range(bounds[group], bounds[group + 1]):
            row = rows[at]
            if (row < trained or low <= row < high) and cursor[column[row]] >= 0:
                new_rows[cursor[column[row]]] = row
                cursor[column[row]] += 1
    new_bounds[groups] = filled
    return new_rows[:filled], new_bounds[: groups + 1], loners


@compiled
def _count(rows: Ints, bounds: Ints, target: Ints, seen: Ints, trained: int) -> tuple[NDArray[np.int32], int]:
    """The fields of `QueryCounts` as rows, and the distinct pairs of group and value. `seen` is zeros, and stays so."""
    counts = np.empty((4, len(rows)), np.int32)
    found = entries = 0
    for group in range(len(bounds) - 1):
        first = bounds[group]
        end = bounds[group + 1]
        distinct = 0
        middle = first  # moves on to the group's first query
        while middle < end and rows[middle] < trained:
            distinct += seen[target[rows[middle]]] == 0
            seen[target[rows[middle]]] += 1
            middle += 1
        for at in range(middle, end):
            counts[0, found] = rows[at] - trained
            counts[1, found] = seen[target[rows[at]]]
            counts[2, found] = middle - first
            counts[3, found] = distinct
            found += 1
        for at in range(first, middle):
            seen[target[rows[at]]] = 0
        entries += distinct
    return counts[:, :found], entries


class ContextCounter:
    """Answers queries about one kind of factor. With `sized`, it also keeps track of how large a model would be."""

    def __init__(self, training: Events, queries: Events, target: int, *, sized: bool = False) -> None:
        self._training = training
        self._queries = queries
        self._sized = sized
        self._columns: dict[Factor, Ints] = {}
        self._target = self._column(Factor(target, 0))
        self._scratch = np.zeros((4, max(training.sizes) + 2), np.int32)
        self.uniform = 1 / training.sizes[target]

    def _column(self, factor: Factor) -> Ints:
        if factor not in self._columns:
            self._columns[factor] = np.concatenate((self._training.column(factor), self._queries.column(factor)))
        return self._columns[factor]

    def everything(self) -> Groups:
        """The empty context."""
        return Groups(np.arange(len(self._target), dtype=np.int32), np.array([0, len(self._target)], np.int32), 0)

    def split(self, groups: Groups, factor: Factor, wanted: range | None = None) -> Groups:
        """Adds a factor to the context, and keeps only the `wanted` queries."""
        if wanted is None:
            wanted = range(len(self._queries))
        trained = len(self._training)
        low = trained + wanted.start
        high = trained + wanted.stop
        column = self._column(factor)
        rows, bounds, loners = _split(
            groups.rows, groups.bounds, column, self._scratch, trained, low, high, self._sized
        )
        return Groups(rows, bounds, groups.loners + loners)

    def count(self, groups: Groups) -> tuple[QueryCounts, int]:
        """The queries' counts, and the number of distinct pairs of context and value in training."""
        counts, entries = _count(groups.rows, groups.bounds, self._target, self._scratch[0], len(self._training))
        return QueryCounts(*counts), entries + groups.loners
