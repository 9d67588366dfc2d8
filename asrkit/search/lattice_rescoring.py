"""Gives a lattice of unigram scores the full n-gram scores of a KenLM binary.

Each node is split by the LM state in which paths reach it. A path is rated by its new score so far plus the old score
of the best way on, and is dropped when it falls too far behind the others at its frame.
"""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from asrkit.lm.automaton import LanguageModel
from asrkit.lm.special_tokens import END_TOKEN, UNKNOWN_TOKEN
from asrkit.search.lattice import PAUSE, SENTENCE_END, Lattice, path_scores, weight_tuple
from asrkit.search.settings import Beams, Weights

# About the most that a word's history changes its log probability. The first pass keeps this much more.
_HISTORY_EFFECT = 4.0
_MOST_STATES_A_NODE = 20
_ROUNDING = 1e-6


@dataclass(slots=True)
class _SplitNode:
    score: float = -np.inf  # of the best path to it
    number: int = -1  # in the new lattice, once it has survived the pruning


def first_pass_beams(beams: Beams, weights: Weights) -> Beams:
    margin = _HISTORY_EFFECT * weights.lm_weight
    return beams._replace(beam=beams.beam + margin, lattice_beam=beams.lattice_beam + margin)


def rescore(lattice: Lattice, lm: LanguageModel, weights: Weights, beams: Beams) -> Lattice:
    binary = lm.binary
    assert binary is not None

    @cache
    def follow(state: Any, word: int) -> tuple[float, Any]:
        """What the history adds to the unigram, which leaves any bonus in place, and the next state."""
        if word == PAUSE:
            return 0.0, state
        token = END_TOKEN if word == SENTENCE_END else lm.word_token[word] if word < len(lm.words) else UNKNOWN_TOKEN
        logp, after = binary.advance(state, lm.tokens[token])
        return logp - float(lm.automaton.arc_logp[token]), None if word == SENTENCE_END else after

    node_frame = lattice.node_frame.tolist()
    arc_scores, _, to_end = path_scores(lattice.arcs, len(node_frame), weight_tuple(weights))
    first_arc = np.searchsorted(lattice.arcs["source"], np.arange(len(node_frame) + 1)).tolist()
    targets = lattice.arcs["target"]
    old_arcs = list(zip(targets.tolist(), lattice.arcs["word"].tolist(), arc_scores.tolist(), strict=True))
    to_end = to_end.tolist()

    splits: list[dict[Any, _SplitNode]] = [defaultdict(_SplitNode) for _ in node_frame]
    splits[0][binary.start_state()].score = 0.0
    best_at_frame = dict.fromkeys(node_frame, -np.inf)

    def is_behind(rating: float, frame: int) -> bool:
        """The last frame is not pruned, since the sentence end is still to be scored."""
        return rating < best_at_frame[frame] - beams.beam and frame < node_frame[-1]

    new_frames: list[int] = []
    new_arcs: list[tuple[int, int, _SplitNode, float]] = []  # the old arc, its new ends, and its gain
    for node, frame in enumerate(node_frame):
        ranked = sorted(splits[node].items(), key=lambda item: -item[1].score)
        for state, split in ranked[:_MOST_STATES_A_NODE]:
            if is_behind(split.score + to_end[node], frame):
                break
            split.number = len(new_frames)
            new_frames.append(frame)
            for number in range(first_arc[node], first_arc[node + 1]):
                target, word, old_score = old_arcs[number]
                gain, after = follow(state, word)
                score = split.score + old_score + weights.lm_weight * gain
                target_frame = node_frame[target]
                rating = score + to_end[target]
                if rating > best_at_frame[target_frame]:
                    best_at_frame[target_frame] = rating
                elif is_behind(rating, target_frame):
                    continue
                reached = splits[target][after]
                if score > reached.score:
                    reached.score = score
                if score >= reached.score - beams.lattice_beam:
                    new_arcs.append((number, split.number, reached, gain))

    kept = [(old, source, target.number, gain) for old, source, target, gain in new_arcs if target.number >= 0]
    numbers, sources, new_targets, gains = zip(*kept, strict=True)
    arcs = lattice.arcs.take(numbers)
    arcs["source"] = sources
    arcs["target"] = new_targets
    arcs["lm"] += np.array(gains, np.float32)
    arc_scores, from_start, to_end = path_scores(arcs, len(new_frames), weight_tuple(weights))
    loss = to_end[0] - (from_start[arcs["source"]] + arc_scores + to_end[arcs["target"]])
    within = arcs[loss <= beams.lattice_beam + _ROUNDING]
    return Lattice.from_arcs(within, np.array(new_frames, np.int32), lattice.words, lattice.complete)
