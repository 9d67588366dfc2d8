"""Takes paths through one frame of an HMM's scores. `HmmOutputs` describes the topology."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import ZERO, inlined, subroutine
from asrkit.search.lexicon import FORBIDDEN, HmmOutputs
from asrkit.search.tree.network import (
    UNEXPANDED,
    SearchNetwork,
    can_spell,
    expand,
    is_spelling,
    pause_state,
    spelling_arc,
    target_of,
)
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


class HmmTopology(NamedTuple):
    entry: NDArray[np.int32]
    loop: NDArray[np.int32]
    pause_units: NDArray[np.int32]
    pause_logp: float
    no_pause_logp: float
    lookahead: NDArray[np.float32]  # [frames taken, unit], for the segment in hand


def hmm_topology(outputs: HmmOutputs) -> HmmTopology:
    return HmmTopology(
        entry=np.array(outputs.entry, np.int32, order="C"),
        loop=np.array(outputs.loop, np.int32),
        pause_units=np.array(outputs.pause_units, np.int32),
        pause_logp=outputs.pause_logp,
        no_pause_logp=outputs.no_pause_logp,
        lookahead=np.empty((0, 0), np.float32),
    )


def no_hmm_topology() -> HmmTopology:
    return hmm_topology(HmmOutputs(np.empty((0, 0), np.int32), np.empty(0, np.int32), pause_units=(0,)))


@inlined
def _enter_units(
    network: SearchNetwork,
    hmm: HmmTopology,
    buffers: Buffers,
    frame: Frame,
    arrivals: Arrivals,
    state: np.record,
    path: Path,
) -> Arrivals:
    """Sends a path along each unit arc of its state."""
    entry_outputs = hmm.entry[path.unit]
    lookahead = hmm.lookahead[np.uint64(frame.time + 1)]
    spells = is_spelling(state)
    first_arc = state.first_arc + state.word_arcs
    for number in range(first_arc, first_arc + state.unit_arcs):
        arc = network.arcs[np.uint32(number)]
        unit = np.uint32(arc.label)
        output = entry_outputs[unit]
        if output != FORBIDDEN:
            score = path.score + arc.weight + frame.scores[np.uint32(output)] + lookahead[unit]
            if is_within_beam(frame, arrivals, score):
                target = target_of(network, state, arc)
                entering = Path(unit, score, path.trace)
                arrivals = arrive(network.states, buffers, frame, arrivals, target, entering, spells)
    return arrivals


@inlined
def _enter_pauses(
    network: SearchNetwork, hmm: HmmTopology, buffers: Buffers, frame: Frame, arrivals: Arrivals, root: int, path: Path
) -> Arrivals:
    for number, unit in enumerate(hmm.pause_units):
        output = hmm.entry[path.unit, unit]
        if output != FORBIDDEN:
            score = path.score + frame.scores[output] + hmm.lookahead[frame.time + 1, unit]
            pausing = Path(np.uint32(unit), score, path.trace)
            arrivals = arrive(network.states, buffers, frame, arrivals, pause_state(root, number), pausing, False)
    return arrivals


@subroutine
def take_hmm_frame(network: SearchNetwork, hmm: HmmTopology, buffers: Buffers, frame: Frame) -> Arrivals:
    states = network.states
    # A path gives back its old look-ahead before it gets the new one.
    old_lookahead = hmm.lookahead[frame.time]
    lookahead = hmm.lookahead[frame.time + 1]
    # Room is checked once for each path, for all the tokens that it can add and for the spare place of pruning.
    token_limit = len(frame.new_tokens) - 2 * len(hmm.loop) - len(hmm.pause_units) - 2
    arrivals = Arrivals(ZERO, LOWEST)

    for token in frame.tokens:
        if arrivals.tokens > token_limit:
            return Arrivals(ZERO - TOKENS_FULL, LOWEST)
        unit = token.unit
        score = token.score - old_lookahead[unit] - frame.offset
        staying = Path(unit, score + frame.scores[np.uint32(hmm.loop[unit])] + lookahead[unit], token.trace)
        arrivals = arrive(states, buffers, frame, arrivals, token.state, staying, False)
        leaving = Path(unit, score, token.trace)
        arrivals = _enter_units(network, hmm, buffers, frame, arrivals, states[token.state], leaving)

    for junction in frame.junctions:
        if arrivals.tokens > token_limit:
            return Arrivals(ZERO - TOKENS_FULL, LOWEST)
        root = states[junction.state]
        if root.first_arc == UNEXPANDED and not expand(network, np.int64(junction.state)):
            return Arrivals(ZERO - NETWORK_FULL, LOWEST)
        unit = junction.unit
        score = junction.score - old_lookahead[unit]
        trace = record_boundary(buffers, junction.trace, root.history, frame.time, score)
        score -= frame.offset
        if junction.pause == NOT_PAUSED:
            pausing = Path(unit, score + np.float32(hmm.pause_logp), trace)
            arrivals = _enter_pauses(network, hmm, buffers, frame, arrivals, junction.state, pausing)
            score += np.float32(hmm.no_pause_logp)
        arrivals = _enter_units(network, hmm, buffers, frame, arrivals, root, Path(unit, score, trace))
        if can_spell(network):
            arc = spelling_arc(network, root)
            if states[arc.target].first_arc == UNEXPANDED and not expand(network, np.int64(arc.target)):
                return Arrivals(ZERO - NETWORK_FULL, LOWEST)
            spelling = Path(unit, score + arc.weight, trace)
            arrivals = _enter_units(network, hmm, buffers, frame, arrivals, states[arc.target], spelling)
    return arrivals
