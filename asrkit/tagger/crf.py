"""A second-order conditional random field over the few tags that each word's own scores leave standing.

The model is that of Lafferty, McCallum and Pereira (2001), trained with AdaGrad (Duchi, Hazan and Singer 2011).
Of three neighbouring words, `own` is the last, `near` the one before it, and `far` the first.
Sentences are joined into one stream with two boundary words between them, so no loop knows where they end.
Features are hashed into one table whose size is a power of two.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import compiled, compiled_with_fastmath, helper
from asrkit.tagger.features import (
    BIGRAMS,
    EVIDENCE,
    EXTENDED_POS,
    REACH,
    TAG_TEMPLATES,
    WORD_PARTS,
    WORD_TEMPLATES,
    WordFeatures,
    sequence_keys,
    tag_parts,
)
from asrkit.tagger.guesser import MAX_CANDIDATES
from asrkit.text.word_windows import Ints, Offsets

Floats = NDArray[np.float32]

MAX_STANDING = 6  # most tags left standing for a word
_LOG_MARGIN = 5.0  # a tag this far below a word's best is pruned
_LOCAL_LOSS = 0.3  # the weight of a word's own softmax in the loss
_LOWEST_SCORE = -30
_NO_CANDIDATE = -1
_LEAST_GRADIENT = 0.01
_LEARNING_RATE = 0.06
_TEMPLATES = len(WORD_TEMPLATES)
_SLOTS = _TEMPLATES * WORD_PARTS + 2 * EVIDENCE


class CrfModel(NamedTuple):
    weights: Floats
    parts: NDArray[np.int64]  # of each tag
    keys: NDArray[np.int64]  # of each tag, for the features of tag sequences

    @classmethod
    def of(cls, weights: Floats, tags: Sequence[str]) -> CrfModel:
        parts = tag_parts(tags)
        return cls(weights, parts, sequence_keys(parts))


@compiled
def _mix(template: int, first: int, second: int) -> int:
    key = (first * 0x2545F4914F6CDD1D + second) * 0x1D8E4E27C47D124F + template
    return (key ^ (key >> 29)) * 0x2545F4914F6CDD1D >> 33


@compiled
def _word_slots(model: CrfModel, words: WordFeatures, stream: Ints, place: int, slots: NDArray[np.uint32]) -> None:
    """Fills a row of weight indices for each candidate of the word at `place`. The last row is scratch."""
    mask = len(model.weights) - 1
    first = words.start[stream[place]]
    end = words.start[stream[place] + 1]
    bases = slots[-1]
    for template in range(_TEMPLATES):
        one = words.properties[stream[place + WORD_TEMPLATES[template, 0]], WORD_TEMPLATES[template, 1]]
        other = words.properties[stream[place + WORD_TEMPLATES[template, 2]], WORD_TEMPLATES[template, 3]]
        bases[template] = _mix(np.int64(template), one, other) & mask
    for candidate in range(first, end):
        row = slots[candidate - first]
        parts = model.parts[words.tag[candidate]]
        for part in range(WORD_PARTS):
            for template in range(_TEMPLATES):
                row[part * _TEMPLATES + template] = (bases[template] + parts[part]) & mask
        for kind in range(EVIDENCE):
            base = _mix(np.int64(-1 - kind), np.int64(words.evidence[candidate, kind]), np.int64(0))
            row[_SLOTS - 2 * kind - 1] = base & mask
            row[_SLOTS - 2 * kind - 2] = (base + parts[EXTENDED_POS]) & mask


@compiled_with_fastmath("reassoc")
def _score_and_prune(weights: Floats, slots: NDArray[np.uint32], scores: Floats, kept: Ints) -> int:
    """Scores a word's candidates relative to the best. Lists those left standing and returns how many they are."""
    count = 0
    best = np.float32(-np.inf)
    for candidate in range(len(scores)):
        score = np.float32(0)
        for slot in range(_SLOTS):
            score += weights[slots[candidate, slot]]
        scores[candidate] = score
        best = max(best, score)
    for candidate in range(len(scores)):
        scores[candidate] -= best
        has_place = count < MAX_STANDING or scores[candidate] > scores[kept[MAX_STANDING - 1]]
        if has_place and scores[candidate] > -_LOG_MARGIN:
            count = min(count + 1, MAX_STANDING)
            rank = count - 1
            while rank and scores[kept[rank - 1]] < scores[candidate]:
                kept[rank] = kept[rank - 1]
                rank -= 1
            kept[rank] = candidate
    return count


class TagLattice(NamedTuple):
    """The tags left standing at each node, which is a word in its window, and their scores."""

    width: Ints
    tag: NDArray[np.int32]
    score: NDArray[np.float32]


def empty_lattice(nodes: int, boundary_tag: int) -> TagLattice:
    tags = np.full((nodes, MAX_STANDING), boundary_tag, np.int32)
    return TagLattice(np.ones(nodes, np.int32), tags, np.zeros((nodes, MAX_STANDING), np.float32))


@compiled
def fill_lattice(model: CrfModel, words: WordFeatures, stream: Ints, places: Offsets, lattice: TagLattice) -> None:
    slots = np.empty((MAX_CANDIDATES + 1, _SLOTS), np.uint32)
    scores = np.empty(MAX_CANDIDATES, np.float32)
    kept = np.empty(MAX_STANDING, np.int32)
    for node in range(len(places)):
        word = stream[places[node]]
        first = words.start[word]
        end = words.start[word + 1]
        lattice.tag[node, 0] = words.tag[first]
        if end - first > 1:
            _word_slots(model, words, stream, places[node], slots)
            lattice.width[node] = _score_and_prune(model.weights, slots, scores[: end - first], kept)
            for rank in range(lattice.width[node]):
                lattice.tag[node, rank] = words.tag[first + kept[rank]]
                lattice.score[node, rank] = scores[kept[rank]]


@compiled
def fill_steps(model: CrfModel, lattice: TagLattice, triples: NDArray[np.int32], steps: Floats) -> None:
    """For each triple of nodes, the score of every (near, own, far) choice of tags, one after another."""
    weights = model.weights
    keys = model.keys
    mask = len(weights) - 1
    step = 0
    for triple in range(len(triples)):
        far_node = triples[triple, 0]
        near_node = triples[triple, 1]
        own_node = triples[triple, 2]
        for near in range(lattice.width[near_node]):
            for own in range(lattice.width[own_node]):
                near_tag = lattice.tag[near_node, near]
                own_tag = lattice.tag[own_node, own]
                shared = lattice.score[own_node, own]
                for template in range(BIGRAMS):
                    shared += weights[(keys[1, near_tag, template] + keys[2, own_tag, template]) & mask]
                for far in range(lattice.width[far_node]):
                    score = shared
                    for template in range(BIGRAMS, len(TAG_TEMPLATES)):
                        key = keys[0, lattice.tag[far_node, far], template] + keys[1, near_tag, template]
                        score += weights[(key + keys[2, own_tag, template]) & mask]
                    steps[step] = score
                    step += 1


@compiled
def viterbi(widths: Ints, first_steps: Offsets, steps: Floats) -> Ints:
    """The rank of the best tag at each place. `first_steps[i]` finds the scores of the triple that ends at `i + 2`."""
    came_from = np.empty((len(widths), MAX_STANDING * MAX_STANDING), np.int8)
    best = np.zeros((2, MAX_STANDING * MAX_STANDING), np.float32)
    for place in range(2, len(widths)):
        step = first_steps[place - 2]
        now = place & 1  # the two rows of `best` take turns
        for near in range(widths[place - 1]):
            for own in range(widths[place]):
                top = np.float32(-np.inf)
                best_far = 0
                for far in range(widths[place - 2]):
                    score = best[1 - now, far * MAX_STANDING + near] + steps[step]
                    step += 1
                    if score > top:
                        top = score
                        best_far = far
                best[now, near * MAX_STANDING + own] = top
                came_from[place, near * MAX_STANDING + own] = best_far
        if widths[place] == 1 and widths[place - 1] == 1:
            best[now, 0] = 0  # so that rounding cannot depend on earlier sentences
    ranks = np.zeros(len(widths), np.int32)
    for place in range(len(widths) - 1, 1, -1):
        ranks[place - 2] = came_from[place, ranks[place - 1] * MAX_STANDING + ranks[place]]
    return ranks


@compiled
def _nudge(weights: Floats, squares: Floats, slot: int, gradient: float) -> None:
    """One step of AdaGrad."""
    squares[slot] += gradient * gradient
    weights[slot] += _LEARNING_RATE * gradient / math.sqrt(squares[slot])


@compiled
def _learn_steps(
    model: CrfModel, squares: Floats, lattice: TagLattice, right: Ints, steps: Floats, gradient: NDArray[np.float32]
) -> None:
    """Forward-backward. Updates the weights of tag sequences and gives the gradient of each standing tag's score."""
    length = len(right)
    width = lattice.width
    keys = model.keys
    mask = len(squares) - 1
    forward = np.zeros((length, MAX_STANDING, MAX_STANDING))
    backward = np.zeros((length, MAX_STANDING, MAX_STANDING))
    totals = np.zeros(length)  # of `forward` at each place; dividing by them keeps the products in range
    forward[1, 0, 0] = backward[length - 1, 0, 0] = totals[1] = 1.0
    step = 0
    for place in range(2, length):
        for near in range(width[place - 1]):
            for own in range(width[place]):
                for far in range(width[place - 2]):
                    steps[step] = math.exp(steps[step])
                    mass = forward[place - 1, far, near] * steps[step] / totals[place - 1]
                    forward[place, near, own] += mass
                    totals[place] += mass
                    step += 1
    for place in range(length - 1, 1, -1):
        for near in range(width[place - 1] - 1, -1, -1):
            for own in range(width[place] - 1, -1, -1):
                near_tag = lattice.tag[place - 1, near]
                own_tag = lattice.tag[place, own]
                pair_error = 0.0
                for far in range(width[place - 2] - 1, -1, -1):
                    step -= 1
                    mass = steps[step] * backward[place, near, own] / totals[place]
                    backward[place - 1, far, near] += mass
                    is_right = far == right[place - 2] and near == right[place - 1] and own == right[place]
                    error = is_right - mass * forward[place - 1, far, near] / totals[place - 1]
                    pair_error += error
                    if abs(error) > _LEAST_GRADIENT:
                        for template in range(BIGRAMS, len(TAG_TEMPLATES)):
                            key = keys[0, lattice.tag[place - 2, far], template] + keys[1, near_tag, template]
                            _nudge(model.weights, squares, (key + keys[2, own_tag, template]) & mask, error)
                gradient[place, own] += pair_error
                if abs(pair_error) > _LEAST_GRADIENT:
                    for template in range(BIGRAMS):
                        key = keys[1, near_tag, template] + keys[2, own_tag, template]
                        _nudge(model.weights, squares, key & mask, pair_error)


@helper
def _stand_with_answer(lattice: TagLattice, node: int, tags: Ints, scores: Floats, kept: Ints, right_tag: int) -> int:
    """Fills a node whose width is set from the candidates `tags`, and returns the right tag's rank.

    The right tag always stands: in the last rank if it was pruned, and alone if it was never a candidate.
    """
    answer = _NO_CANDIDATE
    for candidate in range(len(tags)):
        if tags[candidate] == right_tag:
            answer = candidate
    if answer == _NO_CANDIDATE:
        kept[0] = _NO_CANDIDATE
        lattice.width[node] = 1
        lattice.tag[node, 0] = right_tag
        lattice.score[node, 0] = 0
        return 0
    right = 0
    while right < lattice.width[node] and kept[right] != answer:
        right += 1
    right = min(right, MAX_STANDING - 1)
    kept[right] = answer
    lattice.width[node] = max(lattice.width[node], right + 1)
    for rank in range(lattice.width[node]):
        lattice.tag[node, rank] = tags[kept[rank]]
        lattice.score[node, rank] = max(scores[kept[rank]], _LOWEST_SCORE)
    return right


@helper
def _local_errors(scores: Floats, answer: int, errors: NDArray[np.float64]) -> None:
    """The gradient of the word's own softmax, which is trained too because the pruning relies on it."""
    total = 0.0
    for candidate in range(len(scores)):
        errors[candidate] = math.exp(scores[candidate])
        total += errors[candidate]
    for candidate in range(len(scores)):
        is_right = candidate == answer
        errors[candidate] = _LOCAL_LOSS * (is_right - errors[candidate] / total)


@compiled
def learn(
    model: CrfModel,
    squares: Floats,
    words: WordFeatures,
    stream: Ints,
    answers: Ints,
    spans: NDArray[np.int64],
    lattice: TagLattice,
) -> None:
    """A gradient step for each span of the stream, which is a sentence with its boundaries. `lattice` is scratch."""
    longest = len(lattice.width)
    slots = np.empty((longest, MAX_CANDIDATES + 1, _SLOTS), np.uint32)
    scores = np.empty((longest, MAX_CANDIDATES), np.float32)
    kept = np.empty((longest, MAX_STANDING), np.int32)
    right = np.empty(longest, np.int32)
    steps = np.empty(longest * MAX_STANDING**3, np.float32)
    errors = np.empty(MAX_CANDIDATES)
    triples = np.empty((longest, 3), np.int32)
    for node in range(longest):
        for offset in range(3):
            triples[node, offset] = node + offset
    for span in range(len(spans)):
        origin = spans[span, 0]
        length = spans[span, 1] - origin
        for node in range(length):
            word = stream[origin + node]
            tags = words.tag[words.start[word] : words.start[word + 1]]
            lattice.width[node] = 1
            kept[node, 0] = scores[node, 0] = 0
            if len(tags) > 1:
                _word_slots(model, words, stream, origin + node, slots[node])
                own_scores = scores[node, : len(tags)]
                lattice.width[node] = _score_and_prune(model.weights, slots[node], own_scores, kept[node])
            right[node] = _stand_with_answer(lattice, node, tags, scores[node], kept[node], answers[origin + node])
        fill_steps(model, lattice, triples[: length - 2], steps)
        gradient = np.zeros((length, MAX_STANDING), np.float32)
        _learn_steps(model, squares, lattice, right[:length], steps, gradient)
        for node in range(REACH, length - REACH):
            word = stream[origin + node]
            count = words.start[word + 1] - words.start[word]
            if count == 1 or kept[node, 0] == _NO_CANDIDATE:
                continue
            _local_errors(scores[node, :count], kept[node, right[node]], errors)
            for rank in range(lattice.width[node]):
                errors[kept[node, rank]] += gradient[node, rank]
            for candidate in range(count):
                if abs(errors[candidate]) > _LEAST_GRADIENT:
                    for slot in range(_SLOTS):
                        _nudge(model.weights, squares, slots[node, candidate, slot], errors[candidate])
