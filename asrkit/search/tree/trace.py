"""What the search remembers of its paths, and the word lattice read back from it.

The trace is a list of records that point to earlier ones. Where two paths recombine, inside a word too, a merge
keeps the loser and how much it lost by, so the lattice needs no word-pair approximation. Only spellings are too many
for that: of those that start at one boundary and recombine before the word ends, the lattice keeps the best.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import compiled, inlined
from asrkit.lm.automaton import Automaton, advance
from asrkit.search.lattice import ARC, PAUSE, SENTENCE_END, WeightTuple, arc_score
from asrkit.search.tree.letter_model import LetterModel, advance_unknown

# Labels other than these are those of lattice arcs: a word, PAUSE or SENTENCE_END was completed.
MERGE = -10
BOUNDARY = -11
LETTER = -12
SPELLED = -13  # a word outside the vocabulary was completed
NO_RECORD = -1

# A merge has the winner in `previous`, the loser in `other` and its loss in `value`.
# A boundary is a lattice node, with its LM history in `other` and its score within the frame in `value`.
# A letter has the unit or the CTC column that a spelled word went on with in `other`.
RECORD = np.dtype([("label", "i4"), ("previous", "i4"), ("other", "i4"), ("frame", "i4"), ("value", "f4")])

# A way back that is still to be walked: where it stands, the record of the word that it is in, the first link of
# that word's letters from here on, and its loss so far.
_BRANCH = np.dtype([("record", "i4"), ("word_record", "i4"), ("link", "i4"), ("loss", "f4")])
_LINK = np.dtype([("unit", "i4"), ("next", "i4")])
_NO_LINK = -1

# The densest lattice that is kept: far more than speech needs, but scores without information fill it.
_MOST_ARCS = 200_000
_MORE_ARCS_PER_FRAME = 300
_LINKS_PER_ARC = 5
TOO_DENSE = -1


class FoundArcs(NamedTuple):
    arcs: NDArray
    first_link: NDArray[np.int32]  # for each arc, where its letters begin
    links: NDArray


def _most_arcs(frames: int) -> int:
    return _MOST_ARCS + _MORE_ARCS_PER_FRAME * frames


def arc_buffer(frames: int) -> FoundArcs:
    size = _most_arcs(frames)
    return FoundArcs(np.empty(size, ARC), np.empty(size, np.int32), np.empty(_LINKS_PER_ARC * size, _LINK))


def shortened(found: FoundArcs, frames: int) -> FoundArcs:
    """The part of a buffer for more frames that `arc_buffer(frames)` would have."""
    size = _most_arcs(frames)
    return FoundArcs(found.arcs[:size], found.first_link[:size], found.links[: _LINKS_PER_ARC * size])


@inlined
def _push(stack: NDArray, depth: int, record: int, word_record: int, link: int, loss: float) -> int:
    branch = stack[depth]
    branch.record = record
    branch.word_record = word_record
    branch.link = link
    branch.loss = loss
    return depth + 1


@compiled
def follow_back(records: NDArray, lattice_beam: float, found: FoundArcs, most_steps: int) -> int:
    """Fills `found` with the arcs on paths within the beam of the best. Gives their number, or TOO_DENSE.

    From each boundary that such a path reaches, it walks back through one word to the boundaries before it.
    The arcs' ends are record numbers, and `acoustic` holds minus their loss against the best way into their target.
    """
    # The least loss of any path through each boundary.
    node_loss = np.full(len(records), np.inf, np.float32)
    node_loss[-1] = 0.0
    # The last visit to each record. The arcs of one word record are found together, so earlier ones do not matter.
    visit_word_record = np.full(len(records), NO_RECORD, np.int32)
    visit_loss = np.empty(len(records), np.float32)
    visit_arc = np.empty(len(records), np.int32)
    stack = np.empty(len(records), _BRANCH)
    arcs = found.arcs
    count = 0
    link_count = 0
    for target in range(len(records) - 1, 0, -1):
        if node_loss[target] == np.inf:
            continue
        depth = _push(stack, 0, records[target].previous, NO_RECORD, _NO_LINK, node_loss[target])
        while depth:
            depth -= 1
            number = stack[depth].record
            word_record = stack[depth].word_record
            link = stack[depth].link
            loss = stack[depth].loss
            # Follows the winners, and leaves the losers on the stack.
            while True:
                most_steps -= 1
                if most_steps < 0 or count == len(arcs) or link_count == len(found.links):
                    return TOO_DENSE
                is_first_visit = word_record == NO_RECORD or visit_word_record[number] != word_record
                if not is_first_visit and visit_loss[number] <= loss:
                    break
                visit_word_record[number] = word_record
                visit_loss[number] = loss
                record = records[number]
                if record.label == BOUNDARY:
                    if is_first_visit:
                        visit_arc[number] = count
                        count += 1
                    arc = arcs[visit_arc[number]]
                    arc.source = number
                    arc.target = target
                    arc.word = records[word_record].label
                    arc.acoustic = node_loss[target] - loss
                    arc.spelling = 0.0
                    found.first_link[visit_arc[number]] = link
                    node_loss[number] = min(node_loss[number], loss)
                    break
                if record.label == LETTER:
                    found.links[link_count].unit = record.other
                    found.links[link_count].next = link
                    link = link_count
                    link_count += 1
                elif record.label != MERGE:
                    word_record = number
                elif loss + record.value < lattice_beam:
                    depth = _push(stack, depth, record.other, word_record, link, loss + record.value)
                number = record.previous
    return count


@compiled
def read_spellings(
    found: FoundArcs, piece_start: NDArray, piece_units: NDArray, letters: LetterModel
) -> tuple[NDArray[np.int64], NDArray[np.int32]]:
    """Scores the spelled arcs' letters. Gives their numbers, and their units with the word end after each word.

    What a link holds stands for the units `piece_units[piece_start[unit]:piece_start[unit + 1]]`.
    """
    links = found.links
    word_end = letters.logp.shape[1] - 1
    spelled = np.empty(len(found.arcs), np.int64)
    count = 0
    length = 0
    for number, arc in enumerate(found.arcs):
        if arc.word == SPELLED:
            spelled[count] = number
            count += 1
            link = found.first_link[number]
            while link != _NO_LINK:
                length += piece_start[links[link].unit + 1] - piece_start[links[link].unit]
                link = links[link].next
    units = np.full(length + count, word_end, np.int32)
    position = 0
    for number in spelled[:count]:
        context = letters.start_context
        logp = 0.0
        link = found.first_link[number]
        while link != _NO_LINK:
            piece = links[link].unit
            for unit in piece_units[piece_start[piece] : piece_start[piece + 1]]:
                units[position] = unit
                position += 1
                logp += letters.logp[context, unit]
                context = letters.next_context[context, unit]
            link = links[link].next
        found.arcs[number].spelling = logp + letters.logp[context, word_end]
        position += 1
    return spelled[:count], units


@compiled
def split_scores(
    arcs: NDArray,
    records: NDArray,
    frame_offsets: NDArray,
    lm: Automaton,
    word_token: NDArray,
    word_membership: NDArray,
    word_bonus: NDArray,
    letters: LetterModel,
    weights: WeightTuple,
) -> None:
    """Gives the arcs of `follow_back` their LM scores; the rest of what a path gained along one is acoustic."""
    for arc in arcs:
        source = records[arc.source]
        target = records[arc.target]
        best_gain = frame_offsets[target.frame] + target.value - frame_offsets[source.frame] - source.value
        gain = best_gain + arc.acoustic
        history = source.other
        arc.acoustic = 0.0
        arc.lm = 0.0
        arc.membership = 0.0
        if arc.word >= len(word_token):
            arc.lm, _ = advance_unknown(lm, letters, history)
        elif arc.word != PAUSE:
            token = lm.end_token if arc.word == SENTENCE_END else word_token[arc.word]
            logp, _ = advance(lm, history, token)
            if logp > -np.inf:  # a partial hypothesis may stop where a grammar cannot
                arc.lm = logp
            if arc.word >= 0:
                arc.lm += word_bonus[arc.word]
                arc.membership = word_membership[arc.word]
        arc.acoustic = gain - arc_score(arc, weights)
