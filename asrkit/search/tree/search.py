"""Runs the tree search on one segment at a time, from any number of threads.

Each thread keeps the states that it has worked out for later segments, and starts afresh when its pools are full.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from asrkit.base.ragged import offsets
from asrkit.lm.automaton import LanguageModel
from asrkit.search.ctc import CtcOutputs
from asrkit.search.lattice import Lattice, WeightTuple, WithSpelledWords, narrower_beam, weight_tuple
from asrkit.search.lexicon import Alphabet, HmmOutputs, Pronunciations
from asrkit.search.settings import Beams, Weights
from asrkit.search.tree import token_passing
from asrkit.search.tree.letter_model import no_letter_model, train_letter_model
from asrkit.search.tree.network import SearchNetwork, clear, empty_network
from asrkit.search.tree.prefix_tree import build_tree
from asrkit.search.tree.token_passing import Acoustics, Pruning
from asrkit.search.tree.tokens import COMPLETE, NO_PATH, PARTIAL, TOKENS_FULL, TRACE_FULL, new_buffers
from asrkit.search.tree.topologies import ctc, hmm
from asrkit.search.tree.topologies.blank_skipping import prune_tokens
from asrkit.search.tree.topologies.lookahead import acoustic_lookahead
from asrkit.search.tree.trace import (
    TOO_DENSE,
    FoundArcs,
    arc_buffer,
    follow_back,
    read_spellings,
    shortened,
    split_scores,
)

# About what an n-gram charges for one letter or phone.
_UNIT_COST = 2.2
# Word ends get this share of the beam: each one starts a whole tree, and is about to pay for its next word.
WORD_BEAM_SHARE = 0.65
# The room to begin with. Whatever fills up is replaced by a larger one.
_NETWORK_STATES = 1 << 21
_TOKENS = 1 << 16
_RECORDS = 1 << 20
# A network that fills up sooner than this is too small for the LM or the beam; otherwise it just starts afresh.
_FRAMES_WORTH_KEEPING = 2000
# Reading the trace back may take this many steps for each arc that the lattice has room for.
_STEPS_PER_ARC = 20


class _Workspace:
    """What one thread writes to. It only saves work: results do not depend on what it has seen."""

    def __init__(self) -> None:
        self.network: SearchNetwork | None = None
        self.network_size = _NETWORK_STATES
        self.frames_served = 0
        self.buffers = new_buffers(_TOKENS, _RECORDS)
        self._found = arc_buffer(frames=0)
        self._found_frames = 0

    def room_for_arcs(self, frames: int) -> FoundArcs:
        """Exactly the room of a segment of this length, since that decides how dense its lattice may be."""
        if frames > self._found_frames:
            self._found_frames = 2 * frames
            self._found = arc_buffer(self._found_frames)
        return shortened(self._found, frames)

    def make_room(self, status: int) -> None:
        """After a search that ended with one of the statuses of a full buffer."""
        tokens = len(self.buffers.junctions)
        records = len(self.buffers.records)
        if status == TOKENS_FULL:
            self.buffers = new_buffers(4 * tokens, records)
        elif status == TRACE_FULL:
            self.buffers = new_buffers(tokens, 2 * records)
        elif self.network is not None and self.frames_served >= _FRAMES_WORTH_KEEPING:
            clear(self.network)
            self.frames_served = 0
        else:
            self.network = None
            self.network_size *= 2


class TreeSearch:
    default_max_active = 1200
    batch_frames = 0  # segments gain nothing from being searched together

    def __init__(
        self,
        outputs: HmmOutputs | CtcOutputs,
        pronunciations: Pronunciations,
        lm: LanguageModel,
        alphabet: Alphabet | None = None,
    ) -> None:
        """With an alphabet, words outside the vocabulary are spelled."""
        self._lm = lm
        self._bonuses = lm.bonuses()
        self._tree = build_tree(pronunciations, lm)
        self._is_ctc = isinstance(outputs, CtcOutputs)
        if isinstance(outputs, CtcOutputs):
            self._hmm = hmm.no_hmm_topology()
            self._ctc = ctc.ctc_topology(outputs)
            self._pauses = ctc.PAUSES
            self._handicap = np.where(outputs.usable_columns(), 0, -np.inf).astype(np.float32)
            pieces = outputs.column_units
        else:
            self._hmm = hmm.hmm_topology(outputs)
            self._ctc = ctc.no_ctc_topology()
            self._pauses = len(outputs.pause_units)
            pieces = [(unit,) for unit in range(outputs.unit_count)]
        self._piece_start = offsets(list(map(len, pieces)))
        self._piece_units = np.fromiter(chain.from_iterable(pieces), np.int32)
        self._letters = train_letter_model(pronunciations, alphabet, lm) if alphabet else no_letter_model()
        self._unit_texts = np.array([*alphabet.letters, " "] if alphabet else [], object)
        self._idle: list[_Workspace] = []

    def search(self, batch: Sequence[NDArray[np.float32]], weights: Weights, beams: Beams) -> list[Lattice]:
        # Popping and appending are atomic, so no two threads get the same workspace.
        try:
            workspace = self._idle.pop()
        except IndexError:
            workspace = _Workspace()
        lattices = [self._search(workspace, scores, weights, beams) for scores in batch]
        self._idle.append(workspace)
        return lattices

    def _network(self, workspace: _Workspace, weights: WeightTuple) -> SearchNetwork:
        """The weights are built into the arcs, so other weights need a new network."""
        network = workspace.network
        if network is None or network.weights != weights:
            automaton = self._lm.automaton
            network = empty_network(self._tree, automaton, self._letters, self._pauses, weights, workspace.network_size)
            workspace.network = network
            workspace.frames_served = 0
        return network

    def _acoustics(self, scores: NDArray[np.float32], weights: Weights) -> Acoustics:
        if self._is_ctc:
            return Acoustics(scores, self._hmm, ctc.with_scratch(self._ctc))
        lookahead = acoustic_lookahead(scores, self._hmm.entry, self._hmm.loop, _UNIT_COST * weights.lm_weight)
        return Acoustics(scores, self._hmm._replace(lookahead=lookahead), self._ctc)

    def _search(self, workspace: _Workspace, scores: NDArray[np.float32], weights: Weights, beams: Beams) -> Lattice:
        first_frame = None
        if self._is_ctc and beams.token_beam is not None:
            scores, first_frame = prune_tokens(scores, self._handicap, beams.token_beam)
            scores.flags.writeable = False
        acoustics = self._acoustics(scores, weights)
        pruning = Pruning(beams.beam, WORD_BEAM_SHARE, beams.max_active, beams.lattice_beam)
        frame_offsets = np.empty(len(scores) + 1)
        as_tuple = weight_tuple(weights)
        while True:
            network = self._network(workspace, as_tuple)
            status = token_passing.search(network, acoustics, pruning, workspace.buffers, frame_offsets)
            if status in (COMPLETE, PARTIAL, NO_PATH):
                break
            del network  # so that a network that is too small is freed before a larger one is made
            workspace.make_room(status)
        workspace.frames_served += len(scores)

        lm = self._lm
        if status == NO_PATH:
            return Lattice.empty(lm.words)
        records = workspace.buffers.records[: workspace.buffers.record_count[0]]
        found = _arcs_within(records, beams.lattice_beam, workspace.room_for_arcs(len(scores)))
        words = self._name_spelled_words(found)
        split_scores(
            found.arcs,
            records,
            frame_offsets,
            lm.automaton,
            lm.word_token,
            lm.word_member_logp,
            self._bonuses,
            self._letters,
            as_tuple,
        )
        lattice = Lattice.from_arcs(found.arcs, records["frame"], words, complete=status == COMPLETE)
        return lattice if first_frame is None else replace(lattice, node_frame=first_frame[lattice.node_frame])

    def _name_spelled_words(self, found: FoundArcs) -> Sequence[str]:
        """Gives their arcs a word number and the score of the spelling. Returns the lattice's words."""
        vocabulary = self._lm.words
        if not len(self._unit_texts):
            return vocabulary
        spelled_arcs, units = read_spellings(found, self._piece_start, self._piece_units, self._letters)
        if not len(spelled_arcs):
            return vocabulary
        spellings = "".join(self._unit_texts[units].tolist()).split()
        numbers = {word: number for number, word in enumerate(dict.fromkeys(spellings), len(vocabulary))}
        found.arcs["word"][spelled_arcs] = [numbers[word] for word in spellings]
        return WithSpelledWords(vocabulary, list(numbers))


def _arcs_within(records: NDArray, lattice_beam: float, found: FoundArcs) -> FoundArcs:
    """The beam is narrowed until the lattice fits."""
    while True:
        count = follow_back(records, lattice_beam, found, _STEPS_PER_ARC * len(found.arcs))
        if count != TOO_DENSE:
            return found._replace(arcs=found.arcs[:count])
        lattice_beam = narrower_beam(lattice_beam)
