"""The pronunciations of a vocabulary as a tree. It is built once and shared by all threads and LM histories."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.ragged import offsets
from asrkit.lm.automaton import LanguageModel
from asrkit.search.lexicon import Pronunciations

ROOT = 0

# A leaf is a pronunciation's rank in sorted order, so the leaves below any node are adjacent.
_NODE = np.dtype(
    [
        ("unit", "i4"),
        ("first_child", "i4"),
        ("children", "i4"),
        ("first_leaf", "i4"),  # the node covers the leaves first_leaf:end_leaf
        ("endings", "i4"),  # so many of them, the first ones, end at the node itself
        ("end_leaf", "i4"),
    ]
)


class PrefixTree(NamedTuple):
    nodes: NDArray
    leaf_word: NDArray[np.int32]
    leaf_membership: NDArray[np.float32]
    leaf_bonus: NDArray[np.float32]
    token_start: NDArray[np.int64]  # LM token t is spoken as token_leaves[token_start[t]:token_start[t + 1]]
    token_leaves: NDArray[np.int32]


def build_tree(pronunciations: Pronunciations, lm: LanguageModel) -> PrefixTree:
    leaf_token = lm.word_token[pronunciations.word]
    return PrefixTree(
        nodes=tree_nodes(pronunciations),
        leaf_word=pronunciations.word,
        leaf_membership=lm.word_member_logp[pronunciations.word].astype(np.float32),
        leaf_bonus=lm.bonuses()[pronunciations.word],
        token_start=offsets(np.bincount(leaf_token, minlength=len(lm.tokens))),
        token_leaves=np.argsort(leaf_token, kind="stable").astype(np.int32),
    )


def tree_nodes(pronunciations: Pronunciations) -> NDArray:
    """Builds one depth at a time, which leaves each node's children adjacent and sorted by unit."""
    lengths = np.diff(pronunciations.unit_start)
    leaves = np.arange(len(lengths))  # those that reach the depth in hand
    leaf_parent = np.zeros(len(leaves), np.int64)  # numbered within the level above
    root = np.zeros(1, _NODE)
    root["end_leaf"] = len(leaves)
    levels = [root]
    node_count = 1
    while len(leaves):
        depth = len(levels)
        units = pronunciations.units[pronunciations.unit_start[leaves] + depth - 1]
        # Neighbouring leaves share a node as long as they agree in parent and unit.
        opens_node = (np.diff(leaf_parent, prepend=-1) != 0) | (np.diff(units, prepend=-1) != 0)
        leaf_node = np.cumsum(opens_node) - 1
        goes_deeper = lengths[leaves] > depth

        above = levels[-1]
        children = np.bincount(leaf_parent[opens_node], minlength=len(above))
        above["children"] = children
        above["first_child"] = node_count + offsets(children)[:-1]

        level = np.zeros(np.count_nonzero(opens_node), _NODE)
        level["unit"] = units[opens_node]
        level["first_leaf"] = leaves[opens_node]
        level["end_leaf"] = leaves[opens_node] + np.bincount(leaf_node)
        level["endings"] = np.bincount(leaf_node[~goes_deeper], minlength=len(level))
        levels.append(level)
        node_count += len(level)

        leaves = leaves[goes_deeper]
        leaf_parent = leaf_node[goes_deeper]
    return np.concatenate(levels)
