"""The frame loop of the tree search, after Young, Russell and Thornton (1989), "Token passing".

Each frame, the acoustic model's topology passes the tokens on. The rest is the same for every model: pruning, word
ends, and the junctions from which the next words start. `tokens.py` explains these terms.

Start at `search`, at the end of the file.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import ZERO, inlined, kernel, prefetch, subroutine
from asrkit.lm.automaton import advance
from asrkit.search.lattice import PAUSE, SENTENCE_END
from asrkit.search.lexicon import NO_UNIT
from asrkit.search.tree import prefetching
from asrkit.search.tree.network import NONE, SearchNetwork, add_root, expand, pause_state
from asrkit.search.tree.tokens import (
    COMPLETE,
    LOWEST,
    NETWORK_FULL,
    NO_PATH,
    NO_SIBLING,
    NOT_PAUSED,
    PARTIAL,
    TOKENS_FULL,
    TRACE_FULL,
    Buffers,
    Frame,
    recombine,
    record_boundary,
    record_word,
    trace_is_full,
)
from asrkit.search.tree.topologies.ctc import CtcTopology, take_ctc_frame
from asrkit.search.tree.topologies.hmm import HmmTopology, take_hmm_frame
from asrkit.search.tree.trace import NO_RECORD

# When max_active binds, new tokens get this much more than the narrowed beam, so that it can widen again.
_BEAM_SLACK = 0.5
_NO_PRUNING = -2 * float(LOWEST)


class Acoustics(NamedTuple):
    """One of the two topologies is empty, so that one compiled search serves both."""

    scores: NDArray[np.float32]  # [frame, output]
    hmm: HmmTopology
    ctc: CtcTopology


class Pruning(NamedTuple):
    beam: float
    word_beam_share: float  # junctions get this share of the beam
    max_active: int
    lattice_beam: float


@inlined
def _is_ctc(acoustics: Acoustics) -> bool:
    return acoustics.ctc.blank != NO_UNIT


@subroutine
def _narrowed_beam(tokens: NDArray, best_score: float, pruning: Pruning, histogram: NDArray) -> float:
    """Histogram pruning: the beam that leaves about `max_active` of the tokens."""
    for step in range(len(histogram)):
        histogram[step] = 0
    steps_per_nat = len(histogram) / pruning.beam
    for token in tokens:
        steps_behind = (best_score - token.score) * steps_per_nat
        if steps_behind < len(histogram):
            histogram[max(0, int(steps_behind))] += 1
    within = 0
    for step in range(len(histogram)):
        within += histogram[step]
        if within >= pruning.max_active:
            return (step + 1) / steps_per_nat
    return pruning.beam


@subroutine
def _prune(tokens: NDArray, count: int, best_score: float, beam: float) -> int:
    """Moves the survivors to the front, and counts them."""
    kept = 0
    leader = 0
    for token in tokens[:count]:
        if token.score == best_score:
            leader = kept
        # Copying every token and counting only survivors avoids a branch that the processor cannot predict.
        tokens[kept] = token
        kept += token.score >= best_score - beam
    # The best goes first, so that the next frame's beam is tight from the start. Records swap through a spare place.
    tokens[kept] = tokens[0]
    tokens[0] = tokens[leader]
    tokens[leader] = tokens[kept]
    return kept


@subroutine
def _find_word_ends(network: SearchNetwork, buffers: Buffers, tokens: NDArray, cutoff: float, blank: int) -> int:
    """Expands the tokens' states, lists their word arcs that pass the cutoff, and counts those."""
    unexpanded_count = prefetching.before_expanding(network, tokens, buffers.unexpanded)
    for state in buffers.unexpanded[:unexpanded_count]:
        if not expand(network, ZERO + state):
            return -NETWORK_FULL
    count = 0
    for token in tokens:
        state = network.states[token.state]
        for number in range(state.first_arc, state.first_arc + state.word_arcs):
            arc = network.arcs[np.uint32(number)]
            score = token.score + arc.weight
            # A word ends with its last piece, and never with a blank after it.
            if score >= cutoff and (token.unit != blank or arc.label == PAUSE):
                if count == len(buffers.word_ends):
                    return -TOKENS_FULL
                prefetching.before_entering(network, arc.target)
                word_end = buffers.word_ends[count]
                word_end.history = arc.target
                word_end.unit = token.unit
                word_end.pause = NOT_PAUSED
                if arc.label == PAUSE:
                    word_end.pause = token.state - pause_state(network.histories[state.history].root, 0)
                word_end.score = score
                word_end.trace = record_word(buffers, arc.label, token.trace)
                count += 1
    return count


@inlined
def _matching_junction(junctions: NDArray, latest: int, word_end: np.record) -> int:
    """Among a root's junctions, the one from which a path goes on just as it would from the word end."""
    number = latest
    while number >= 0 and (junctions[number].unit != word_end.unit or junctions[number].pause != word_end.pause):
        number = junctions[number].sibling
    return number


@subroutine
def _join_word_ends(network: SearchNetwork, buffers: Buffers, word_ends: NDArray, lattice_beam: float) -> int:
    """Recombines word ends into junctions, and counts those."""
    states = network.states
    junctions = buffers.junctions
    for word_end in word_ends:
        prefetch(states, network.histories[word_end.history].root)
        prefetch(network.histories, network.lm.backoff_state[word_end.history])
    count = 0
    for word_end in word_ends:
        history = ZERO + word_end.history
        if network.histories[history].root == NONE and not add_root(network, history):
            return -NETWORK_FULL
        root = network.histories[history].root
        # No token ever rests in a root, so its slot is free to point at its latest junction.
        latest = ZERO + states[root].slot
        if latest >= count or junctions[latest].state != root:
            latest = ZERO + NO_SIBLING
        matching = _matching_junction(junctions, latest, word_end)
        if matching != NO_SIBLING:
            recombine(buffers, junctions[matching], word_end.score, word_end.trace, lattice_beam)
        else:
            junction = junctions[count]
            junction.state = root
            junction.score = word_end.score
            junction.trace = word_end.trace
            junction.unit = word_end.unit
            junction.pause = word_end.pause
            junction.sibling = latest
            states[root].slot = count
            count += 1
    prefetching.before_starting_words(network, junctions[:count])
    return count


@subroutine
def _finish_sentence(
    network: SearchNetwork, acoustics: Acoustics, buffers: Buffers, junction_count: int, lattice_beam: float
) -> int:
    """Ends the trace with one boundary that all final paths reach; without any, the leading token does."""
    frames = len(acoustics.scores)
    final = buffers.tokens[frames % 2][0]
    status = PARTIAL
    for junction in buffers.junctions[:junction_count]:
        history = network.states[junction.state].history
        end_logp, _ = advance(network.lm, history, network.lm.end_token)
        score = junction.score + network.weights.lm_weight * end_logp
        if junction.pause == NOT_PAUSED and not _is_ctc(acoustics):
            score += acoustics.hmm.no_pause_logp
        if score > -np.inf:
            if status == PARTIAL:
                final.score = -np.inf  # any complete path beats the leading token
                status = COMPLETE
            boundary = record_boundary(buffers, junction.trace, history, frames, junction.score)
            recombine(buffers, final, score, record_word(buffers, SENTENCE_END, boundary), lattice_beam)
    if status == PARTIAL:
        final.trace = record_word(buffers, SENTENCE_END, final.trace)
    record_boundary(buffers, final.trace, 0, frames, final.score)
    return TRACE_FULL if trace_is_full(buffers) else status


@inlined
def _start_sentence(network: SearchNetwork, acoustics: Acoustics, buffers: Buffers) -> None:
    """Empties the trace and makes the first junction, which comes after silence or a blank but may still pause."""
    buffers.record_count[0] = 0
    start = buffers.junctions[0]
    start.state = network.histories[network.lm.start_state].root
    start.pause = NOT_PAUSED
    start.trace = NO_RECORD
    if _is_ctc(acoustics):
        start.unit = acoustics.ctc.blank
        start.score = 0.0
    else:
        start.unit = acoustics.hmm.pause_units[0]
        start.score = acoustics.hmm.lookahead[0, start.unit]


@kernel
def search(
    network: SearchNetwork, acoustics: Acoustics, pruning: Pruning, buffers: Buffers, frame_offsets: NDArray
) -> int:
    """Fills the trace for at least one frame. A score after t frames is relative to `frame_offsets[t]`."""
    if not add_root(network, network.lm.start_state):
        return NETWORK_FULL
    _start_sentence(network, acoustics, buffers)
    frame_offsets[0] = 0.0
    frames = len(acoustics.scores)
    lattice_beam = pruning.lattice_beam
    token_count = ZERO
    junction_count = ZERO + 1
    best_score = 0.0
    beam = pruning.beam
    for time in range(frames):
        frame_offsets[time + 1] = frame_offsets[time] + best_score
        # The last frame is not pruned: its best paths may be in the middle of a word.
        is_last = time == frames - 1
        entry_beam = np.inf if is_last else min(beam + _BEAM_SLACK, pruning.beam)
        frame = Frame(
            time=time,
            scores=acoustics.scores[time],
            tokens=buffers.tokens[time % 2][:token_count],
            junctions=buffers.junctions[:junction_count],
            offset=np.float32(best_score),
            new_tokens=buffers.tokens[(time + 1) % 2],
            beam=np.float32(entry_beam),
            lattice_beam=lattice_beam,
        )
        if _is_ctc(acoustics):
            token_count, best_score = take_ctc_frame(network, acoustics.ctc, buffers, frame)
        else:
            token_count, best_score = take_hmm_frame(network, acoustics.hmm, buffers, frame)
        if network.usage[0].overflowed:
            return NETWORK_FULL
        if token_count < 0:
            return -token_count
        if token_count == 0:
            return NO_PATH

        tokens = frame.new_tokens
        if is_last:
            beam = _NO_PRUNING
        elif token_count > pruning.max_active:
            beam = _narrowed_beam(tokens[:token_count], best_score, pruning, buffers.histogram)
        else:
            beam = pruning.beam
        token_count = _prune(tokens, token_count, best_score, beam)

        word_beam = _NO_PRUNING if is_last else beam * pruning.word_beam_share
        cutoff = best_score - word_beam
        word_end_count = _find_word_ends(network, buffers, tokens[:token_count], cutoff, acoustics.ctc.blank)
        if word_end_count < 0:
            return -word_end_count
        junction_count = _join_word_ends(network, buffers, buffers.word_ends[:word_end_count], lattice_beam)
        if junction_count < 0:
            return -junction_count
        if trace_is_full(buffers):
            return TRACE_FULL
    return _finish_sentence(network, acoustics, buffers, junction_count, lattice_beam)
