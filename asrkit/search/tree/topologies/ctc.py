"""Takes paths through one frame of a CTC model's scores.

A path repeats its last column, takes the blank, or enters any other column. A column is a piece of one or more units,
and entering it follows as many arcs of the network. To find the pieces that fit, the network and a tree of the pieces
are walked together, as far as the frame's best score in that branch of the pieces stays within the beam.

A word lasts from the first frame of its first piece to the last frame of its last. Blanks and word boundaries between
two words are one pause.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import ZERO, inlined, subroutine
from asrkit.base.ragged import offsets
from asrkit.search.ctc import CtcOutputs
from asrkit.search.lexicon import NO_UNIT, Pronunciations
from asrkit.search.tree.network import (
    UNEXPANDED,
    SearchNetwork,
    can_spell,
    expand,
    is_pause,
    is_spelling,
    pause_state,
    spelling_arc,
    target_of,
)
from asrkit.search.tree.prefix_tree import ROOT, tree_nodes
from asrkit.search.tree.tokens import (
    LOWEST,
    NETWORK_FULL,
    NOT_PAUSED,
    TOKENS_FULL,
    Arrivals,
    Buffers,
    Frame,
    Path,
    arrive,
    is_within_beam,
    record_boundary,
)

# The pauses. A word may follow the first; the second still waits for a boundary that is required.
_SEPARATED = 0
_UNSEPARATED = 1
PAUSES = 2

# A part of a piece that has been matched: where it stands in the network and among the pieces, and its score.
_BRANCH = np.dtype([("state", "u4"), ("node", "u4"), ("score", "f4")])


class CtcTopology(NamedTuple):
    blank: int
    word_boundary: int
    boundary_required: bool
    nodes: NDArray  # the pieces as a prefix tree
    leaf_column: NDArray[np.int32]
    node_row: NDArray[np.int32]  # in `children`, of a node that has any
    children: NDArray[np.uint32]  # [row, unit]; ROOT where no piece goes on so
    # Scratch, which each search has for itself.
    best_below: NDArray[np.float32]  # [node]: the frame's best score of a piece that begins so
    branches: NDArray


def ctc_topology(outputs: CtcOutputs) -> CtcTopology:
    pieces = Pronunciations.sorted([(units, column) for column, units in enumerate(outputs.column_units) if units])
    nodes = tree_nodes(pieces)
    node_row = offsets(nodes["children"] > 0).astype(np.int32)
    children = np.zeros((node_row[-1], outputs.unit_count), np.uint32)
    parent_row = np.repeat(node_row[:-1], nodes["children"])
    children[parent_row, nodes["unit"][1:]] = np.arange(1, len(nodes))
    return CtcTopology(
        blank=outputs.blank,
        word_boundary=outputs.word_boundary,
        boundary_required=outputs.boundary_required,
        nodes=nodes,
        leaf_column=pieces.word,
        node_row=node_row,
        children=children,
        best_below=np.empty(0, np.float32),
        branches=np.empty(0, _BRANCH),
    )


def no_ctc_topology() -> CtcTopology:
    return ctc_topology(CtcOutputs([], unit_count=0, blank=NO_UNIT, word_boundary=NO_UNIT, boundary_required=False))


def with_scratch(ctc: CtcTopology) -> CtcTopology:
    return ctc._replace(best_below=np.empty(len(ctc.nodes), np.float32), branches=np.empty(len(ctc.nodes), _BRANCH))


@inlined
def _rate_pieces(ctc: CtcTopology, scores: NDArray[np.float32]) -> None:
    for number in range(len(ctc.nodes) - 1, -1, -1):
        node = ctc.nodes[np.uint32(number)]
        best = np.float32(-np.inf)
        for leaf in range(node.first_leaf, node.first_leaf + node.endings):
            best = max(best, scores[np.uint32(ctc.leaf_column[np.uint32(leaf)])])
        for child in range(node.first_child, node.first_child + node.children):
            best = max(best, ctc.best_below[np.uint32(child)])
        ctc.best_below[np.uint32(number)] = best


@inlined
def _take(frame: Frame, path: Path, column: int) -> Path:
    return Path(np.uint32(column), path.score + frame.scores[np.uint32(column)], path.trace)


@inlined
def _push(ctc: CtcTopology, depth: int, state: int, node: int, score: float) -> int:
    branch = ctc.branches[np.uint32(depth)]
    branch.state = state
    branch.node = node
    branch.score = score
    return depth + 1


@inlined
def _enter_pieces(
    network: SearchNetwork, ctc: CtcTopology, buffers: Buffers, frame: Frame, arrivals: Arrivals, start: int, path: Path
) -> Arrivals:
    """Sends a path from the state `start` into every piece that the network allows there."""
    states = network.states
    spells = is_spelling(states[np.uint32(start)])
    depth = _push(ctc, ZERO, start, ROOT, path.score)
    while depth:
        depth -= 1
        branch = ctc.branches[np.uint32(depth)]
        state = states[branch.state]
        if state.first_arc == UNEXPANDED and not expand(network, np.int64(branch.state)):
            return Arrivals(ZERO - NETWORK_FULL, LOWEST)
        children = ctc.children[np.uint32(ctc.node_row[branch.node])]
        branch_score = branch.score
        first_arc = state.first_arc + state.word_arcs
        for number in range(first_arc, first_arc + state.unit_arcs):
            arc = network.arcs[np.uint32(number)]
            child = children[np.uint32(arc.label)]
            score = branch_score + arc.weight
            # Only a word's first arc can have a positive weight, so no piece below the child can score more.
            if child == ROOT or not is_within_beam(frame, arrivals, score + ctc.best_below[child]):
                continue
            target = target_of(network, state, arc)
            node = ctc.nodes[child]
            for leaf in range(node.first_leaf, node.first_leaf + node.endings):
                column = ctc.leaf_column[np.uint32(leaf)]
                if column != path.unit:  # that would be a repeat
                    entering = _take(frame, Path(path.unit, score, path.trace), column)
                    arrivals = arrive(states, buffers, frame, arrivals, target, entering, spells)
            if node.children:
                depth = _push(ctc, depth, target, child, score)
    return arrivals


@inlined
def _enter_boundary(
    network: SearchNetwork, ctc: CtcTopology, buffers: Buffers, frame: Frame, arrivals: Arrivals, root: int, path: Path
) -> Arrivals:
    if ctc.word_boundary == NO_UNIT or ctc.word_boundary == path.unit:
        return arrivals
    entering = _take(frame, path, ctc.word_boundary)
    return arrive(network.states, buffers, frame, arrivals, pause_state(root, _SEPARATED), entering, False)


@inlined
def _pass_token(
    network: SearchNetwork, ctc: CtcTopology, buffers: Buffers, frame: Frame, arrivals: Arrivals, token: np.record
) -> Arrivals:
    states = network.states
    state = states[token.state]
    path = Path(token.unit, token.score - frame.offset, token.trace)
    arrivals = arrive(states, buffers, frame, arrivals, token.state, _take(frame, path, path.unit), False)
    # After a word's last piece, the blank belongs to the pause.
    if path.unit != ctc.blank and (state.unit_arcs or is_pause(state)):
        arrivals = arrive(states, buffers, frame, arrivals, token.state, _take(frame, path, ctc.blank), False)
    if is_pause(state):
        return _enter_boundary(network, ctc, buffers, frame, arrivals, network.histories[state.history].root, path)
    if not is_within_beam(frame, arrivals, path.score + ctc.best_below[ROOT]):
        return arrivals
    return _enter_pieces(network, ctc, buffers, frame, arrivals, np.int64(token.state), path)


@inlined
def _pass_junction(
    network: SearchNetwork, ctc: CtcTopology, buffers: Buffers, frame: Frame, arrivals: Arrivals, junction: np.record
) -> Arrivals:
    if junction.pause == _UNSEPARATED:
        return arrivals  # it could only have ended the sentence
    root = network.states[junction.state]
    trace = record_boundary(buffers, junction.trace, root.history, frame.time, junction.score)
    path = Path(junction.unit, junction.score - frame.offset, trace)
    if junction.pause == NOT_PAUSED:
        needs_boundary = ctc.boundary_required and frame.time > 0
        pause = pause_state(junction.state, _UNSEPARATED if needs_boundary else _SEPARATED)
        arrivals = arrive(network.states, buffers, frame, arrivals, pause, _take(frame, path, ctc.blank), False)
        arrivals = _enter_boundary(network, ctc, buffers, frame, arrivals, junction.state, path)
        if needs_boundary:
            return arrivals
    if ctc.best_below[ROOT] == -np.inf:
        return arrivals  # token pruning has left no piece in this frame
    arrivals = _enter_pieces(network, ctc, buffers, frame, arrivals, np.int64(junction.state), path)
    if can_spell(network) and arrivals.tokens >= 0:
        arc = spelling_arc(network, root)
        spelling = Path(path.unit, path.score + arc.weight, trace)
        arrivals = _enter_pieces(network, ctc, buffers, frame, arrivals, np.int64(arc.target), spelling)
    return arrivals


@subroutine
def take_ctc_frame(network: SearchNetwork, ctc: CtcTopology, buffers: Buffers, frame: Frame) -> Arrivals:
    _rate_pieces(ctc, frame.scores)
    # Room is checked once for each path, for all the tokens that it can add and for the spare place of pruning.
    token_limit = len(frame.new_tokens) - 2 * len(frame.scores) - 2
    arrivals = Arrivals(ZERO, LOWEST)
    for token in frame.tokens:
        if arrivals.tokens > token_limit:
            return Arrivals(ZERO - TOKENS_FULL, LOWEST)
        arrivals = _pass_token(network, ctc, buffers, frame, arrivals, token)
        if arrivals.tokens < 0:
            return arrivals
    for junction in frame.junctions:
        if arrivals.tokens > token_limit:
            return Arrivals(ZERO - TOKENS_FULL, LOWEST)
        arrivals = _pass_junction(network, ctc, buffers, frame, arrivals, junction)
        if arrivals.tokens < 0:
            return arrivals
    return arrivals
