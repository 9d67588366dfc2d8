"""Choosing among alternatives and optional words, on both sides at once, so that the errors are fewest."""

from __future__ import annotations

import numpy as np

from asrkit.base.errors import UserError
from asrkit.base.kernels import compiled
from asrkit.formats.nist_markup import Alternatives, OptionalWord, Transcript

MAX_CELLS = 50_000_000
# Errors decide. Among equally few, sclite's costs do, so that the same words are chosen as there.
_ERROR = 1 << 32
_SUBSTITUTION = _ERROR + 4
_GAP = _ERROR + 3
_OMISSION = 2  # of an optional word
_NO_ARC = -1
_NO_WORD = -1
# The fields of an arc.
_SOURCE = 0
_WORD = 1
_SKIP_COST = 2


class _Graph:
    """Nodes are numbered so that every arc goes up. Arcs into node n are `arcs[first[n] : first[n + 1]]`."""

    def __init__(self, transcript: Transcript, word_ids: dict[str, int]) -> None:
        self._word_ids = word_ids
        self.arcs: list[tuple[int, int, int]] = []
        self.first = [0, 0]
        self._add(transcript, 0)

    def _add(self, transcript: Transcript, node: int) -> int:
        for item in transcript:
            if isinstance(item, Alternatives):
                ends = [self._add(choice, node) for choice in item.choices]
                self.arcs += [(end, _NO_WORD, 0) for end in ends]
            elif isinstance(item, OptionalWord):
                self.arcs.append((node, self._word_id(item.word), _OMISSION))
            else:
                self.arcs.append((node, self._word_id(item), _GAP))
            self.first.append(len(self.arcs))
            node = len(self.first) - 2
        return node

    def _word_id(self, word: str) -> int:
        return self._word_ids.setdefault(word, len(self._word_ids))

    def arrays(self) -> tuple[np.ndarray, np.ndarray]:
        return np.array(self.arcs, dtype=np.int64).reshape(-1, 3), np.array(self.first, dtype=np.int64)


@compiled
def _best_step(
    costs: np.ndarray, i: int, j: int, ref: np.ndarray, ref_first: np.ndarray, hyp: np.ndarray, hyp_first: np.ndarray
) -> tuple[int, int, int]:
    """The cheapest way into nodes (i, j): its cost and the arc taken on each side."""
    best = (1 << 62, _NO_ARC, _NO_ARC)
    for a in range(ref_first[i], ref_first[i + 1]):
        for b in range(hyp_first[j], hyp_first[j + 1]):
            if ref[a, _WORD] == _NO_WORD or hyp[b, _WORD] == _NO_WORD:
                break
            cost = costs[ref[a, _SOURCE], hyp[b, _SOURCE]]
            if ref[a, _WORD] != hyp[b, _WORD]:
                cost += _SUBSTITUTION
            if cost < best[0]:
                best = (cost, a, b)
        cost = costs[ref[a, _SOURCE], j] + ref[a, _SKIP_COST]
        if cost < best[0]:
            best = (cost, a, _NO_ARC)
    for b in range(hyp_first[j], hyp_first[j + 1]):
        cost = costs[i, hyp[b, _SOURCE]] + hyp[b, _SKIP_COST]
        if cost < best[0]:
            best = (cost, _NO_ARC, b)
    return best


@compiled
def _best_path(
    costs: np.ndarray, ref: np.ndarray, ref_first: np.ndarray, hyp: np.ndarray, hyp_first: np.ndarray
) -> list[tuple[int, int]]:
    """Pairs of arcs, last first."""
    rows, columns = costs.shape
    for i in range(rows):
        for j in range(1 if i == 0 else 0, columns):
            costs[i, j] = _best_step(costs, i, j, ref, ref_first, hyp, hyp_first)[0]
    path = []
    i = rows - 1
    j = columns - 1
    while i or j:
        _, a, b = _best_step(costs, i, j, ref, ref_first, hyp, hyp_first)
        path.append((a, b))
        i = i if a < 0 else ref[a, _SOURCE]
        j = j if b < 0 else hyp[b, _SOURCE]
    return path


def resolve(reference: Transcript, hypothesis: Transcript, segment: str) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The closest two plain word sequences.

    An optional word that is left out counts as correct, as with `sclite -D`, so both sequences get it, in brackets.
    """
    word_ids: dict[str, int] = {}
    ref = _Graph(reference, word_ids)
    hyp = _Graph(hypothesis, word_ids)
    if len(ref.arcs) * len(hyp.arcs) > MAX_CELLS:
        cause = f"segment '{segment}' has alternatives and {len(ref.arcs):,} by {len(hyp.arcs):,} words to align"
        raise UserError(cause, f"Split it: the limit is {MAX_CELLS:,} pairs of words")
    costs = np.zeros((len(ref.first) - 1, len(hyp.first) - 1), dtype=np.int64)
    words = list(word_ids)
    ref_arcs, ref_first = ref.arrays()
    hyp_arcs, hyp_first = hyp.arrays()
    ref_words: list[str] = []
    hyp_words: list[str] = []
    for a, b in reversed(_best_path(costs, ref_arcs, ref_first, hyp_arcs, hyp_first)):
        for side, graph, arc in ((ref_words, ref, a), (hyp_words, hyp, b)):
            if arc == _NO_ARC:
                continue
            _, word, skip_cost = graph.arcs[arc]
            if skip_cost == _OMISSION and _NO_ARC in (a, b):
                ref_words.append(f"({words[word]})")
                hyp_words.append(f"({words[word]})")
            elif word != _NO_WORD:
                side.append(words[word])
    return tuple(ref_words), tuple(hyp_words)
