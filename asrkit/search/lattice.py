"""Word lattices, which both searches produce: best paths, confidences, and HTK's text format.

A confidence is a word's posterior at its middle frame, one of the measures of Wessel, Schlüter, Macherey and Ney
(2001), "Confidence measures for large vocabulary continuous speech recognition".
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import compiled, helper, inlined
from asrkit.search.settings import Weights

# Arc labels that are not words; a word's label is never negative. SENTENCE_END carries the LM's end-of-sentence score.
PAUSE = -1
SENTENCE_END = -2

ARC = np.dtype(
    [
        ("source", "i4"),
        ("target", "i4"),
        ("word", "i4"),
        ("acoustic", "f4"),
        ("lm", "f4"),
        ("membership", "f4"),
        ("spelling", "f4"),  # negative for a word outside the vocabulary, and otherwise zero
    ]
)


class WeightTuple(NamedTuple):
    """`Weights` as compiled code takes them."""

    lm_weight: float
    insertion_penalty: float
    alpha: float
    spelling_weight: float
    spelling_penalty: float


_weight_values = attrgetter(*WeightTuple._fields)


def weight_tuple(weights: Weights) -> WeightTuple:
    return WeightTuple._make(map(float, _weight_values(weights)))


class WithSpelledWords(Sequence[str]):
    """A vocabulary followed by one lattice's spelled words, without a copy of it."""

    def __init__(self, vocabulary: Sequence[str], spelled: Sequence[str]) -> None:
        self.vocabulary = vocabulary
        self.spelled = spelled

    def __len__(self) -> int:
        return len(self.vocabulary) + len(self.spelled)

    def __getitem__(self, number: Any) -> Any:
        known = len(self.vocabulary)
        return self.vocabulary[number] if number < known else self.spelled[number - known]


def narrower_beam(lattice_beam: float) -> float:
    """The beam to try next when a lattice is too dense. It ends at zero, which leaves only the best path."""
    return lattice_beam * 0.7 if lattice_beam > 0.1 else 0.0


class BestWords(NamedTuple):
    """The words of a lattice's best path, and its unweighted scores."""

    words: NDArray[np.int32]
    frames: NDArray[np.int64]  # [word, first and end]
    confidences: NDArray[np.float64]
    is_spelled: NDArray[np.bool_]
    acoustic: float
    lm: float
    membership: float
    spelling: float


@dataclass(frozen=True, eq=False)
class Lattice:
    """Paths run from node 0 to the last node. Arcs lead to higher nodes and are sorted by source."""

    node_frame: NDArray[np.int32]
    arcs: NDArray  # of type ARC; the scores are unweighted
    words: Sequence[str] = field(repr=False)
    complete: bool = True  # whether its paths reach the last frame at the end of a sentence

    @classmethod
    def empty(cls, words: Sequence[str]) -> Lattice:
        """One path, of no words and no frames."""
        arcs = np.zeros(1, ARC)
        arcs["target"] = 1
        arcs["word"] = SENTENCE_END
        return cls(node_frame=np.zeros(2, np.int32), arcs=arcs, words=words, complete=False)

    @classmethod
    def from_arcs(
        cls, arcs: NDArray, node_frame: NDArray[np.int32], words: Sequence[str], complete: bool = True
    ) -> Lattice:
        """From arcs in any order that lead to higher nodes; the nodes that they do not touch are dropped."""
        arcs, nodes = _sorted_and_renumbered(arcs, len(node_frame))
        return cls(node_frame[nodes], arcs, words, complete)

    def best_path(self, weights: Weights) -> NDArray:
        return self.arcs.take(best_arcs(self.arcs, weight_tuple(weights)))

    def best_words(self, weights: Weights) -> BestWords:
        return BestWords(*_best_words(self.arcs, self.node_frame, weight_tuple(weights)))

    def to_slf(self, utterance: str, weights: Weights, frame_seconds: float) -> str:
        """HTK's Standard Lattice Format. Class membership and spelling, weighted, are part of the LM score there."""
        lines = [
            "VERSION=1.0",
            f"UTTERANCE={_slf_escape(utterance)}",
            # HTK adds its penalty. Subtracting from 0, unlike negating, never prints "-0".
            f"lmscale={weights.lm_weight:g} wdpenalty={0 - weights.insertion_penalty:g}",
            f"N={len(self.node_frame)} L={len(self.arcs)}",
        ]
        for node, frame in enumerate(self.node_frame.tolist()):
            lines.append(f"I={node} t={frame * frame_seconds:.3f}")
        for number, (source, target, word, acoustic, lm, membership, spelling) in enumerate(self.arcs.tolist()):
            label = _slf_escape(self.words[word]) if word >= 0 else "!NULL"
            language = lm + weights.alpha * membership
            if spelling:
                language += weights.spelling_weight * spelling - weights.spelling_penalty / weights.lm_weight
            lines.append(f"J={number} S={source} E={target} W={label} a={acoustic:.4f} l={language:.4f}")
        return "\n".join(lines) + "\n"


def _slf_escape(text: str) -> str:
    text = text.replace("\\", "\\\\")
    return "\\" + text if text.startswith(("'", '"')) else text


@compiled
def _sorted_and_renumbered(arcs: NDArray, node_count: int) -> tuple[NDArray, NDArray[np.int64]]:
    """A counting sort by source. Also gives each new node's old number."""
    place = np.zeros(node_count, np.int32)
    last_node = 0
    for arc in arcs:
        place[arc.source] += 1
        last_node = max(last_node, arc.target)
    old_numbers = np.empty(len(arcs) + 1, np.int64)
    new_number = np.empty(node_count, np.int32)
    nodes = 0
    placed = 0
    for node in range(last_node + 1):
        if place[node] or node == last_node:
            old_numbers[nodes] = node
            new_number[node] = nodes
            nodes += 1
            place[node], placed = placed, placed + place[node]
    in_order = np.empty(len(arcs), ARC)
    for arc in arcs:
        number = place[arc.source]
        place[arc.source] += 1
        in_order[number] = arc
        in_order[number].source = new_number[arc.source]
        in_order[number].target = new_number[arc.target]
    return in_order, old_numbers[:nodes]


@inlined
def arc_score(arc: np.record, weights: WeightTuple) -> float:
    logp = arc.lm + weights.alpha * arc.membership + weights.spelling_weight * arc.spelling
    penalty = weights.insertion_penalty if arc.word >= 0 else 0.0
    if arc.spelling < 0:
        penalty += weights.spelling_penalty
    return arc.acoustic + weights.lm_weight * logp - penalty


@helper
def best_to_end(arcs: NDArray, weights: WeightTuple) -> tuple[NDArray[np.float64], NDArray[np.int64]]:
    """For each node, the best score from there to the last node, and the arc to take for it."""
    nodes = arcs[-1].source + 2  # only the last node has no arcs
    to_end = np.full(nodes, -np.inf)
    to_end[-1] = 0.0
    best_arc = np.zeros(nodes, np.int64)
    for number in range(len(arcs) - 1, -1, -1):
        arc = arcs[number]
        # Unsigned indices spare Numba its check for negative ones.
        source = np.uint32(arc.source)
        through = arc_score(arc, weights) + to_end[np.uint32(arc.target)]
        if through >= to_end[source]:
            to_end[source] = through
            best_arc[source] = number
    return to_end, best_arc


@compiled
def path_scores(arcs: NDArray, nodes: int, weights: WeightTuple) -> tuple[NDArray, NDArray, NDArray]:
    """Each arc's score, and for each node the best score from the start to it, and from it to the end.

    Unlike a finished lattice, the arcs may have dead ends.
    """
    scores = np.empty(len(arcs))
    from_start = np.full(nodes, -np.inf)
    from_start[0] = 0.0
    for number, arc in enumerate(arcs):
        scores[number] = arc_score(arc, weights)
        from_start[arc.target] = max(from_start[arc.target], from_start[arc.source] + scores[number])
    to_end = np.full(nodes, -np.inf)
    to_end[-1] = 0.0
    for number in range(len(arcs) - 1, -1, -1):
        arc = arcs[number]
        to_end[arc.source] = max(to_end[arc.source], scores[number] + to_end[arc.target])
    return scores, from_start, to_end


@compiled
def best_arcs(arcs: NDArray, weights: WeightTuple) -> NDArray[np.int64]:
    """The numbers of the arcs on the best path, in order."""
    _, best_arc = best_to_end(arcs, weights)
    last_node = len(best_arc) - 1
    path = np.empty(len(best_arc), np.int64)
    length = 0
    node = 0
    while node != last_node:
        path[length] = best_arc[node]
        length += 1
        node = arcs[best_arc[node]].target
    return path[:length]


@helper
def _next_word_of_frame(word_frames: NDArray, last_frame: int) -> NDArray[np.int64]:
    """For each frame, the first of the words whose own frame is not before it."""
    next_word = np.empty(last_frame + 1, np.int64)
    position = 0
    for frame in range(len(next_word)):
        while position < len(word_frames) and word_frames[position] < frame:
            position += 1
        next_word[frame] = position
    return next_word


@helper
def _word_posteriors(
    arcs: NDArray, node_frame: NDArray, weights: WeightTuple, words: NDArray, word_frames: NDArray
) -> NDArray[np.float64]:
    """Forward-backward. For each word, sums the posteriors of the arcs that have it and that cover its frame."""
    # Acoustic scores alone are too sure of themselves, so all scores are divided by the LM weight.
    scale = 1 / max(weights.lm_weight, 1.0)
    forward = np.full(len(node_frame), -np.inf)
    forward[0] = 0.0
    for arc in arcs:
        forward[arc.target] = np.logaddexp(forward[arc.target], forward[arc.source] + scale * arc_score(arc, weights))

    next_word = _next_word_of_frame(word_frames, node_frame[-1])
    backward = np.full(len(node_frame), -np.inf)
    backward[-1] = 0.0
    posteriors = np.zeros(len(words))
    for arc in arcs[::-1]:
        onward = scale * arc_score(arc, weights) + backward[arc.target]
        backward[arc.source] = np.logaddexp(backward[arc.source], onward)
        for position in range(next_word[node_frame[arc.source]], next_word[node_frame[arc.target]]):
            if words[position] == arc.word:
                arc_posterior = np.exp(forward[arc.source] + onward - forward[-1])
                posteriors[position] = min(1.0, posteriors[position] + arc_posterior)
    return posteriors


@compiled
def _best_words(arcs: NDArray, node_frame: NDArray, weights: WeightTuple) -> tuple:
    path = best_arcs(arcs, weights)
    words = np.empty(len(path), np.int32)
    frames = np.empty((len(path), 2), np.int64)
    middles = np.empty(len(path), np.int64)
    is_spelled = np.empty(len(path), np.bool_)
    acoustic = lm = membership = spelling = 0.0
    count = 0
    for number in path:
        arc = arcs[number]
        acoustic += arc.acoustic
        lm += arc.lm
        membership += arc.membership
        spelling += arc.spelling
        if arc.word >= 0:
            words[count] = arc.word
            frames[count, 0] = node_frame[arc.source]
            frames[count, 1] = node_frame[arc.target]
            middles[count] = (frames[count, 0] + frames[count, 1] - 1) // 2
            is_spelled[count] = arc.spelling < 0
            count += 1
    confidences = _word_posteriors(arcs, node_frame, weights, words[:count], middles[:count])
    return words[:count], frames[:count], confidences, is_spelled[:count], acoustic, lm, membership, spelling
