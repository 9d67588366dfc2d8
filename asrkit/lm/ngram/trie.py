"""A back-off model while it is estimated, pruned, read or written: a tree of n-grams in flat arrays."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.errors import UserError
from asrkit.base.kernels import kernel
from asrkit.base.progress import track
from asrkit.lm.automaton import NO_STATE, Automaton
from asrkit.lm.ngram.rows import PAD, Rows, add_up_on_disk, append_rows, read_rows
from asrkit.lm.ngram.scratch import Scratch
from asrkit.lm.special_tokens import END_TOKEN, START_TOKEN

ROOT = 0
START_NODE = START_TOKEN + 1
END_NODE = END_TOKEN + 1
LN_10 = float(np.log(10))
NEVER = -99 * LN_10  # what ARPA files write for a probability of zero
MAX_NGRAMS = 2**31 - 2


class Trie(NamedTuple):
    """Node 0 is the empty n-gram. Then come all unigrams (token t is node t + 1), the bigrams in order, and so on.

    The nodes below the highest order are the contexts. Only they have children and back-off weights.
    """

    level_start: NDArray[np.int64]  # the n-grams of order n are nodes level_start[n]:level_start[n + 1]
    token: NDArray[np.int32]  # an n-gram's last token
    first_child: NDArray[np.int32]  # context c is continued by nodes first_child[c]:first_child[c + 1]
    suffix: NDArray[np.int32]  # the longest shorter ending of the n-gram that is a node too
    logp: NDArray[np.float32]  # natural logarithms
    backoff: NDArray[np.float32]

    @property
    def order(self) -> int:
        return len(self.level_start) - 2

    @property
    def sizes(self) -> list[int]:
        """The number of n-grams of each order."""
        return np.diff(self.level_start[1:]).tolist()

    def level(self, order: int) -> slice:
        return slice(int(self.level_start[order]), int(self.level_start[order + 1]))


def build_trie(
    blocks: Callable[[], Iterable[Rows]], order: int, token_count: int, scratch: Scratch, *, sum_up: bool
) -> tuple[Trie, NDArray[np.int32]]:
    """The tree of sorted rows and all their prefixes, without probabilities, and each node's value. Reads twice.

    With `sum_up`, a row's last column is added to all its prefixes. Otherwise it is set at the row's own node.
    """
    sizes = np.zeros(order, np.int64)
    previous = np.full(order, PAD, np.int32)
    for rows in blocks():
        _count_nodes(rows, previous, sizes)
    sizes[0] = token_count
    if sizes.sum() > MAX_NGRAMS:
        raise UserError(f"{sizes.sum():,} n-grams are more than the limit of {MAX_NGRAMS:,}", "Use a lower order")
    trie = _empty_trie(np.cumsum([0, 1, *sizes]), scratch)
    values = scratch.zeros(len(trie.token), np.int32)
    trie.token[trie.level(1)] = np.arange(token_count)
    # Until it is summed up below, first_child[c + 1] is the number of children of context c.
    trie.first_child[ROOT] = 1
    trie.first_child[ROOT + 1] = token_count
    path = trie.level_start[1:-1] - 1  # the latest node of each order
    previous.fill(PAD)
    for rows in blocks():
        _add_nodes(rows, previous, path, trie.token, trie.first_child, values, sum_up)
    np.cumsum(trie.first_child, out=trie.first_child, dtype=np.int32)
    _link_suffixes(trie.token, trie.first_child, trie.suffix)
    return trie, values


def trie_of_unsorted(
    blocks: Iterable[Rows], order: int, token_count: int, scratch: Scratch
) -> tuple[Trie, NDArray[np.int32]]:
    """The tree of rows that come in any order and may repeat, and each node's count. Sorts them on disk."""
    with scratch.file() as file:
        written = 0
        for rows in track(add_up_on_disk(blocks, order, token_count, scratch), "Merging n-grams"):
            written = append_rows(file, rows).stop

        def sorted_blocks() -> Iterable[Rows]:
            return read_rows(file, range(written), order, min(scratch.rows_at_once(order), 1 << 16))

        return build_trie(sorted_blocks, order, token_count, scratch, sum_up=True)


def _empty_trie(level_start: NDArray[np.int64], scratch: Scratch) -> Trie:
    contexts, nodes = level_start[-2:]
    return Trie(
        level_start,
        token=scratch.zeros(nodes, np.int32),
        first_child=scratch.zeros(contexts + 1, np.int32),
        suffix=scratch.zeros(nodes, np.int32),
        logp=scratch.zeros(nodes, np.float32),
        backoff=scratch.zeros(contexts, np.float32),
    )


def subset(trie: Trie, keep: NDArray[np.bool_], scratch: Scratch) -> Trie:
    """The chosen nodes, which must include the unigrams and the prefixes and suffixes of each other."""
    if keep.all():
        return trie
    number = scratch.zeros(len(keep) + 1, np.int32)
    number[1:] = keep
    np.cumsum(number, out=number, dtype=np.int32)
    kept = _empty_trie(number[trie.level_start].astype(np.int64), scratch)
    _copy_nodes(trie, keep, number, kept)
    return kept


def to_automaton(trie: Trie, scratch: Scratch) -> Automaton:
    """Shares the trie's tokens and probabilities. A context that changes no score gets no state."""
    is_state = (trie.first_child[1:] != trie.first_child[:-1]) | (trie.backoff != 0)
    states = int(np.count_nonzero(is_state))
    state_after = scratch.zeros(len(trie.token), np.int32)
    arc_start = scratch.zeros(states + 1, np.int64)
    backoff_state = scratch.zeros(states, np.int32)
    backoff_logp = scratch.zeros(states, np.float32)
    _number_states(trie, is_state, state_after, arc_start, backoff_state, backoff_logp)
    # Every node but the root is an arc.
    return Automaton(
        arc_start=arc_start,
        arc_token=trie.token[1:],
        arc_logp=trie.logp[1:],
        arc_next=state_after[1:],
        backoff_state=backoff_state,
        backoff_logp=backoff_logp,
        start_state=int(state_after[START_NODE]),
        end_token=END_TOKEN,
    )


@kernel
def backed_off_logp(trie: Trie, context: int, node: int) -> float:
    """What the context's suffix gives to the last token of the context's child `node`."""
    found = trie.suffix[node]
    shorter = trie.suffix[context]
    logp = np.float64(trie.logp[found])
    while found < trie.first_child[shorter]:
        logp += trie.backoff[shorter]
        shorter = trie.suffix[shorter]
    return float(logp)


@kernel
def _count_nodes(rows: Rows, previous: NDArray[np.int32], sizes: NDArray[np.int64]) -> None:
    for row in range(len(rows)):
        is_new = False
        for level in range(len(sizes)):
            is_new |= rows[row, level] != previous[level]
            previous[level] = rows[row, level]
            if is_new and rows[row, level] != PAD:
                sizes[level] += 1


@kernel
def _add_nodes(
    rows: Rows,
    previous: NDArray[np.int32],
    path: NDArray[np.int64],
    token: NDArray[np.int32],
    child_count: NDArray[np.int32],
    values: NDArray[np.int32],
    sum_up: bool,
) -> None:
    order = len(path)
    for row in range(len(rows)):
        is_new = False
        node = ROOT
        path[0] = rows[row, 0] + 1
        for level in range(order):
            is_new |= rows[row, level] != previous[level]
            previous[level] = rows[row, level]
            if rows[row, level] == PAD:
                continue
            if is_new and level > 0:
                path[level] += 1
                token[path[level]] = rows[row, level]
                child_count[node + 1] += 1
            node = path[level]
            if sum_up:
                values[node] += rows[row, order]
        if not sum_up:
            values[node] = rows[row, order]


@kernel
def _link_suffixes(token: NDArray[np.int32], first_child: NDArray[np.int32], suffix: NDArray[np.int32]) -> None:
    for context in range(1, len(first_child) - 1):
        for node in range(first_child[context], first_child[context + 1]):
            shorter = suffix[context]
            found = token[node] + 1  # the unigram, unless a longer suffix turns up
            while shorter != ROOT:
                # A binary search among the children, without a branch that the processor would mispredict.
                low = np.int64(first_child[shorter])
                size = first_child[shorter + 1] - first_child[shorter]
                while size > 1:
                    half = size >> 1
                    low += half * (token[low + half] <= token[node])
                    size -= half
                if size == 1 and token[low] == token[node]:
                    found = low
                    break
                shorter = suffix[shorter]
            suffix[node] = found


@kernel
def _copy_nodes(trie: Trie, keep: NDArray[np.bool_], number: NDArray[np.int32], kept: Trie) -> None:
    for node in range(len(keep)):
        if keep[node]:
            new = number[node]
            kept.token[new] = trie.token[node]
            kept.logp[new] = trie.logp[node]
            kept.suffix[new] = number[trie.suffix[node]]
            if node < len(trie.backoff):
                kept.first_child[new] = number[trie.first_child[node]]
                kept.backoff[new] = trie.backoff[node]
    kept.first_child[-1] = len(kept.token)


@kernel
def _number_states(
    trie: Trie,
    is_state: NDArray[np.bool_],
    state_after: NDArray[np.int32],
    arc_start: NDArray[np.int64],
    backoff_state: NDArray[np.int32],
    backoff_logp: NDArray[np.float32],
) -> None:
    state = 0
    for node in range(len(state_after)):
        if node < len(is_state) and is_state[node]:
            arc_start[state] = trie.first_child[node] - 1
            backoff_state[state] = NO_STATE if node == ROOT else state_after[trie.suffix[node]]
            backoff_logp[state] = trie.backoff[node]
            state_after[node] = state
            state += 1
        else:
            state_after[node] = state_after[trie.suffix[node]]
    arc_start[state] = len(state_after) - 1
