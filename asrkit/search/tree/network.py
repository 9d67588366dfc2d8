"""The prefix tree under each LM history, worked out only where the search goes and remembered for later.

A state is a tree node under a history. It exists only while some word below the node has an n-gram of its own after
that history. Elsewhere every word backs off, so the arc leads to the shorter history's state, where paths with
different histories recombine without any loss. Arc weights carry the full n-gram look-ahead: a path has always paid
for the likeliest word that it can still become.

Words outside the vocabulary have states of their own, which a root's spelling arc leads to. They belong to the history
after <unk>, and follow the tree as long as they can, so that they never spell a word that the vocabulary has.

The search calls `add_root` when it meets a new history, `expand` before it reads a state's arcs, and `target_of` to
follow a unit arc.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import ZERO, inlined, subroutine
from asrkit.lm.automaton import NO_STATE, Automaton
from asrkit.search.lattice import PAUSE, WeightTuple
from asrkit.search.tree.letter_model import LetterModel, advance_unknown
from asrkit.search.tree.prefix_tree import ROOT, PrefixTree
from asrkit.search.tree.trace import SPELLED

NONE = 0  # state 0 and successor 0 are never used, so that a table of zeros means "nothing yet"
_FIRST_USED = 1
UNEXPANDED = -1  # in `first_arc`, until the state's arcs have been worked out
_OFF_TREE = -1  # in `node`, once no word of the vocabulary begins with the letters so far
# In `context`, of the states that do not spell.
_IN_VOCABULARY = -1
_IN_PAUSE = -2

_STATE = np.dtype(
    [
        ("slot", "u4"),  # where the search last put a token of this state
        ("context", "i4"),  # in the letter model
        ("first_arc", "i4"),  # word arcs come first, then unit arcs, and then a root's spelling arc
        ("word_arcs", "i4"),
        ("unit_arcs", "i4"),
        ("node", "i4"),
        ("history", "i4"),
        ("shorter", "i4"),  # the same node under the longest shorter history that has a state for it
        ("backoff", "f4"),  # turns the weight of one of that state's arcs into a score under this history
        ("first_successor", "i4"),  # the history's successors that lie below the node
        ("end_successor", "i4"),
        ("lookahead", "f4"),  # the LM score that a path has paid in advance on reaching this state
    ]
)
# A unit arc has a unit and a state; a word arc has a word (or PAUSE or SPELLED) and the history after it.
_NETWORK_ARC = np.dtype([("label", "i4"), ("target", "i4"), ("weight", "f4")])
# A pronunciation that has an n-gram of its own after some history, and the history that it leads to.
_SUCCESSOR = np.dtype([("leaf", "i4"), ("history", "i4"), ("score", "f4")])
# A history's root state, and its successors, which outlast the states.
_HISTORY = np.dtype([("root", "i4"), ("first_successor", "i4"), ("end_successor", "i4")])
# How much of each pool is taken.
_USAGE = np.dtype([("states", "i8"), ("arcs", "i8"), ("successors", "i8"), ("shared", "i8"), ("overflowed", "i8")])

_ARCS_PER_STATE = 4
_SUCCESSORS_PER_STATE = 8
_HASH_FACTOR = 0x9E3779B1
_RADIX_BITS = 8
_INSERTION_SORT_LIMIT = 40


class SearchNetwork(NamedTuple):
    """Pools that fill up as the search goes. When one has no room, `overflowed` is set and the search gives up."""

    tree: PrefixTree
    lm: Automaton
    letters: LetterModel
    pauses: int
    weights: WeightTuple
    histories: NDArray  # one for each state of the LM
    states: NDArray
    arcs: NDArray
    successors: NDArray
    spelling_states: NDArray[np.int32]  # a hash table of those that several others lead to
    usage: NDArray  # a single record, since a tuple's own fields cannot change
    buckets: NDArray[np.int64]  # scratch for the radix sort


def empty_network(
    tree: PrefixTree, lm: Automaton, letters: LetterModel, pauses: int, weights: WeightTuple, max_states: int
) -> SearchNetwork:
    """Pages that the search never reaches cost no memory."""
    usage = np.zeros(1, _USAGE)
    usage["states"] = _FIRST_USED
    usage["successors"] = _FIRST_USED
    states = np.empty(max_states, _STATE)
    states[NONE] = 0  # without arcs, for the paths of a frame in which the room ran out
    return SearchNetwork(
        tree=tree,
        lm=lm,
        letters=letters,
        pauses=pauses,
        weights=weights,
        histories=np.zeros(len(lm.backoff_state), _HISTORY),
        states=states,
        arcs=np.empty(_ARCS_PER_STATE * max_states, _NETWORK_ARC),
        successors=np.empty(_SUCCESSORS_PER_STATE * max_states, _SUCCESSOR),
        spelling_states=np.full(max_states // 2 if len(letters.logp) else 0, NONE, np.int32),
        usage=usage,
        buckets=np.empty(1 << _RADIX_BITS, np.int64),
    )


def clear(network: SearchNetwork) -> None:
    """Frees the pools for reuse. Successors are slow to list, so they stay until their pool is half full."""
    usage = network.usage[0]
    histories = network.histories
    # Only the histories that were met are written to, which leaves the other pages of the table untouched.
    used_states = network.states[_FIRST_USED : usage["states"]]
    met_histories = used_states["history"][used_states["node"] == ROOT]
    histories["root"][met_histories] = NONE
    if 2 * usage["successors"] > len(network.successors):
        listed_histories = np.flatnonzero(histories["end_successor"])
        histories[listed_histories] = (NONE, NONE, NONE)
        usage["successors"] = _FIRST_USED
    network.spelling_states[:] = NONE
    usage["states"] = _FIRST_USED
    usage["arcs"] = 0
    usage["shared"] = 0
    usage["overflowed"] = 0


@inlined
def _has_room(network: SearchNetwork, states: int, arcs: int, successors: int) -> bool:
    usage = network.usage[0]
    if (
        usage.states + states > len(network.states)
        or usage.arcs + arcs > len(network.arcs)
        or usage.successors + successors > len(network.successors)
        or (can_spell(network) and 2 * (usage.shared + 1) > len(network.spelling_states))
    ):
        usage.overflowed = 1
    return usage.overflowed == 0


@inlined
def _add_state(network: SearchNetwork, history: int, node: int, context: int, shorter: int) -> int:
    number = network.usage[0].states
    network.usage[0].states += 1
    state = network.states[number]
    state.history = history
    state.node = node
    state.context = context
    state.shorter = shorter
    state.slot = 0
    state.first_arc = UNEXPANDED
    state.lookahead = 0.0
    return number


@inlined
def _add_arc(network: SearchNetwork, label: int, target: int, weight: float) -> None:
    arc = network.arcs[np.uint64(network.usage[0].arcs)]
    arc.label = label
    arc.target = target
    arc.weight = weight
    network.usage[0].arcs += 1


@inlined
def pause_state(root: int, pause_number: int) -> int:
    """A root is directly followed by one state for each pause."""
    return root + 1 + pause_number


@inlined
def is_pause(state: np.record) -> bool:
    return state.context == _IN_PAUSE


@inlined
def is_spelling(state: np.record) -> bool:
    return state.context >= 0


@inlined
def can_spell(network: SearchNetwork) -> bool:
    return len(network.letters.logp) > 0


@inlined
def spelling_arc(network: SearchNetwork, root: np.record) -> np.record:
    """It takes no frame, and leads from an expanded root to the state before an unknown word's first letter."""
    return network.arcs[root.first_arc + root.word_arcs + root.unit_arcs]


@inlined
def _add_root_and_pauses(network: SearchNetwork, history: int) -> int:
    root = _add_state(network, history, ROOT, _IN_VOCABULARY, NONE)
    network.histories[history].root = root
    network.states[root].backoff = network.weights.lm_weight * network.lm.backoff_logp[history]
    for _ in range(network.pauses):
        # A pause is like a word of one unit that leaves the history as it was.
        pause = network.states[_add_state(network, history, ROOT, _IN_PAUSE, NONE)]
        pause.first_arc = network.usage[0].arcs
        pause.word_arcs = 1
        pause.unit_arcs = 0
        _add_arc(network, PAUSE, history, 0.0)
    return root


@subroutine
def add_root(network: SearchNetwork, history: int) -> bool:
    """Gives a root and pause states to the history and to all that it backs off to. False if there is no room."""
    longer_root = NONE
    pauses = network.pauses
    while history != NO_STATE:
        root = network.histories[history].root
        was_known = root != NONE
        if not was_known:
            if not _has_room(network, states=1 + pauses, arcs=pauses, successors=0):
                return False
            root = _add_root_and_pauses(network, history)
        if longer_root != NONE:
            network.states[longer_root].shorter = root
        if was_known:
            break  # so are all the shorter ones
        longer_root = root
        history = network.lm.backoff_state[history]
    return True


@subroutine
def _insertion_sort(successors: NDArray, count: int) -> None:
    """Sorts the first `count` by leaf. A record is a view and no copy, so the one being moved waits after them."""
    spare = count
    for item in range(1, count):
        successors[spare] = successors[item]
        place = item
        while place > 0 and successors[place - 1].leaf > successors[spare].leaf:
            successors[place] = successors[place - 1]
            place -= 1
        successors[place] = successors[spare]


@subroutine
def _radix_sort(successors: NDArray, count: int, leaves: int, buckets: NDArray) -> None:
    """Sorts the first `count` by leaf. Each pass moves them between there and as many places after them."""
    source = 0
    target = count
    shift = 0
    mask = len(buckets) - 1
    # After an odd number of digits, one more pass brings the result back to the front.
    while leaves >> shift != 0 or source != 0:
        for digit in range(len(buckets)):
            buckets[digit] = 0
        for item in range(source, source + count):
            digit = (successors[item].leaf >> shift) & mask
            buckets[digit] += 1
        # From the size of each bucket to the place of its next item.
        place = target
        for digit in range(len(buckets)):
            size = buckets[digit]
            buckets[digit] = place
            place += size
        for item in range(source, source + count):
            digit = (successors[item].leaf >> shift) & mask
            successors[buckets[digit]] = successors[item]
            buckets[digit] += 1
        source, target = target, source
        shift += _RADIX_BITS


@subroutine
def _list_successors(network: SearchNetwork, history: int) -> bool:
    """Lists the history's own n-grams in tree order, so that those below any node are adjacent."""
    tree = network.tree
    lm = network.lm
    first = network.usage[0].successors
    end = first
    previous_leaf = -1
    is_sorted = True
    for ngram in range(lm.arc_start[history], lm.arc_start[history + 1]):
        token = np.uint32(lm.arc_token[np.uint64(ngram)])
        first_leaf = tree.token_start[token]
        end_leaf = tree.token_start[token + np.uint32(1)]
        room_to_sort = 2 * (end - first + end_leaf - first_leaf)
        if first + room_to_sort > len(network.successors):
            return _has_room(network, states=0, arcs=0, successors=room_to_sort)
        for place in range(first_leaf, end_leaf):
            leaf = tree.token_leaves[np.uint64(place)]
            logp = lm.arc_logp[np.uint64(ngram)] + tree.leaf_bonus[np.uint32(leaf)]
            logp += network.weights.alpha * tree.leaf_membership[np.uint32(leaf)]
            successor = network.successors[np.uint64(end)]
            successor.leaf = leaf
            successor.history = lm.arc_next[np.uint64(ngram)]
            successor.score = network.weights.lm_weight * logp - network.weights.insertion_penalty
            end += 1
            is_sorted &= leaf > previous_leaf
            previous_leaf = leaf
    # Words that are spelled letter by letter often come in the tree's order already.
    if not is_sorted:
        if end - first <= _INSERTION_SORT_LIMIT:
            _insertion_sort(network.successors[first:], end - first)
        else:
            _radix_sort(network.successors[first:], end - first, len(tree.leaf_word), network.buckets)
    network.histories[history].first_successor = first
    network.histories[history].end_successor = end
    network.usage[0].successors = end
    return True


@inlined
def _give_successors(network: SearchNetwork, root: np.record) -> bool:
    """A root has all of its history's successors below it."""
    history = network.histories[root.history]
    if history.end_successor == NONE and not _list_successors(network, root.history):
        return False
    root.first_successor = history.first_successor
    root.end_successor = history.end_successor
    return True


@inlined
def _add_word_arcs(network: SearchNetwork, state: np.record, inherited: int, end_inherited: int) -> int:
    """An arc for each word that ends at the state's node. Gives the first successor that lies deeper."""
    arcs = network.arcs
    successors = network.successors
    node = network.tree.nodes[state.node]
    own = state.first_successor
    for leaf in range(node.first_leaf, node.first_leaf + node.endings):
        word = network.tree.leaf_word[leaf]
        next_history = NO_STATE
        score = -np.inf
        if inherited < end_inherited and arcs[inherited].label == word:
            next_history = arcs[inherited].target
            score = state.backoff + arcs[inherited].weight
            inherited += 1
        # An n-gram of the history's own counts even where backing off would score better.
        if own < state.end_successor and successors[own].leaf == leaf:
            next_history = successors[own].history
            score = successors[own].score
            own += 1
        if score > -np.inf:
            _add_arc(network, word, next_history, score - state.lookahead)
    return own


@inlined
def _add_unit_arcs(network: SearchNetwork, state: np.record, inherited: int, end_inherited: int, own: int) -> None:
    """An arc for each child of the state's node, scored as the best word below that child."""
    arcs = network.arcs
    successors = network.successors
    node = network.tree.nodes[state.node]
    end_own = state.end_successor
    for child in range(node.first_child, node.first_child + node.children):
        unit = network.tree.nodes[child].unit
        end_leaf = network.tree.nodes[child].end_leaf
        target = NONE
        backed_off_score = -np.inf
        if inherited < end_inherited and arcs[inherited].label == unit:
            target = arcs[inherited].target
            backed_off_score = state.backoff + arcs[inherited].weight
            inherited += 1
        score = backed_off_score
        first_own = own
        while own < end_own and successors[np.uint32(own)].leaf < end_leaf:
            score = max(score, successors[np.uint32(own)].score)
            own += 1
        if own > first_own:
            # The history still matters below this child, so it needs a state of its own.
            target = _add_state(network, state.history, child, _IN_VOCABULARY, shorter=target)
            added = network.states[target]
            added.first_successor = first_own
            added.end_successor = own
            added.lookahead = score
            added.backoff = backed_off_score
        if score > -np.inf:
            _add_arc(network, unit, target, score - state.lookahead)


@subroutine
def _add_arcs(network: SearchNetwork, number: int) -> None:
    """Gives a state the arcs of its shorter history, overridden wherever its own successors lie.

    The inherited arcs and the successors are both in tree order, so one pass merges them.
    """
    state = network.states[number]
    usage = network.usage[0]
    inherited_words = inherited_units = end_inherited = ZERO
    if state.shorter != NONE:
        shorter = network.states[state.shorter]
        inherited_words = shorter.first_arc
        inherited_units = inherited_words + shorter.word_arcs
        end_inherited = inherited_units + shorter.unit_arcs

    state.first_arc = usage.arcs
    deeper_successor = _add_word_arcs(network, state, inherited_words, inherited_units)
    state.word_arcs = usage.arcs - state.first_arc
    _add_unit_arcs(network, state, inherited_units, end_inherited, deeper_successor)
    state.unit_arcs = usage.arcs - state.first_arc - state.word_arcs
    if state.node == ROOT and can_spell(network):
        _add_spelling_arc(network, state.history)


@inlined
def _shared_spelling_state(network: SearchNetwork, history: int, node: int, context: int) -> int:
    """The state at the root or off the tree, where history and context say all. It is added if it is new."""
    table = network.spelling_states
    mask = len(table) - 1
    place = (((history * _HASH_FACTOR + context) * _HASH_FACTOR) >> 24) & mask
    while table[place] != NONE:
        state = network.states[table[place]]
        if state.history == history and state.context == context:
            return table[place]
        place = (place + 1) & mask
    table[place] = _add_state(network, history, node, context, NONE)
    network.usage[0].shared += 1
    return table[place]


@inlined
def _add_spelling_arc(network: SearchNetwork, history: int) -> None:
    weights = network.weights
    logp, next_history = advance_unknown(network.lm, network.letters, history)
    start = _shared_spelling_state(network, next_history, ROOT, network.letters.start_context)
    _add_arc(network, SPELLED, start, weights.lm_weight * logp - weights.insertion_penalty - weights.spelling_penalty)


@subroutine
def _add_letter_arcs(network: SearchNetwork, number: int) -> None:
    """Gives a spelling state an arc for each letter, and one that ends the word unless the vocabulary has it.

    Few of the letters are ever taken, so their targets are left to `target_of`.
    """
    state = network.states[number]
    usage = network.usage[0]
    logps = network.letters.logp[state.context]
    scale = network.weights.lm_weight * network.weights.spelling_weight
    is_in_vocabulary = state.node != _OFF_TREE and network.tree.nodes[state.node].endings > 0

    state.first_arc = usage.arcs
    if logps[-1] > -np.inf and not is_in_vocabulary:
        _add_arc(network, SPELLED, state.history, scale * logps[-1])
    state.word_arcs = usage.arcs - state.first_arc
    for unit in range(len(logps) - 1):
        if logps[unit] > -np.inf:
            _add_arc(network, unit, NONE, scale * logps[unit])
    state.unit_arcs = usage.arcs - state.first_arc - state.word_arcs


@subroutine
def _state_after_letter(network: SearchNetwork, state: np.record, unit: int) -> int:
    if not _has_room(network, states=1, arcs=0, successors=0):
        return NONE
    context = network.letters.next_context[state.context, unit]
    if state.node != _OFF_TREE:
        node = network.tree.nodes[state.node]
        for child in range(node.first_child, node.first_child + node.children):
            if network.tree.nodes[child].unit == unit:
                return _add_state(network, state.history, child, context, NONE)
    return _shared_spelling_state(network, state.history, _OFF_TREE, context)


@inlined
def target_of(network: SearchNetwork, state: np.record, arc: np.record) -> int:
    """Where one of the state's unit arcs leads. Without room that is NONE, and the frame loop then gives up."""
    if arc.target == NONE:
        arc.target = _state_after_letter(network, state, arc.label)
    return arc.target


@subroutine
def expand(network: SearchNetwork, number: int) -> bool:
    """Works out the arcs of a state, after those of its shorter histories. False if there is no room."""
    states = network.states
    if is_spelling(states[number]) and states[number].first_arc == UNEXPANDED:
        most_arcs = network.letters.logp.shape[1]
        if not _has_room(network, states=0, arcs=most_arcs, successors=0):
            return False
        _add_letter_arcs(network, number)
    while states[number].first_arc == UNEXPANDED:
        shortest = number
        while states[shortest].shorter != NONE and states[states[shortest].shorter].first_arc == UNEXPANDED:
            shortest = states[shortest].shorter
        state = states[shortest]
        if state.node == ROOT and not _give_successors(network, state):
            return False
        node = network.tree.nodes[state.node]
        # One more of each, for a root's spelling arc.
        if not _has_room(network, states=node.children + 1, arcs=node.children + node.endings + 1, successors=0):
            return False
        _add_arcs(network, shortest)
    return True
