"""Cuts long recordings into blocks, so that a few of them still allow a test.

A cut lies before a word that every output has right and that is no numeral, so that no run of errors and no number is
split. The blocks' errors add up to the recording's.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
from rapidfuzz.distance import Levenshtein

from asrkit.scoring.evaluation import Evaluation, Output
from asrkit.scoring.inputs import Analysis
from asrkit.scoring.matching.alignment import GAP, Edit, Words
from asrkit.scoring.numerals import Numerals
from asrkit.scoring.tally import Tally

# Neighbouring stretches share a speaker and a topic, so blocks are as long as leaves enough of them for a test.
# In Earnings-21's calls, blocks of 50 words show under half the variance of a difference that blocks of 400 show.
_BLOCKS_WANTED = 30
_FEWEST_WORDS = 50


def _places(output: Output, common_reference: Words) -> tuple[np.ndarray, np.ndarray]:
    """For each word of `common_reference`: its places in the output's reference and hypothesis, and if it is right.

    The references of a segment's outputs differ where they resolved alternatives or digits differently. Such words have
    the places GAP.
    """
    edits = np.array(output.edits, np.int64).reshape(-1, 2)
    words = np.arange(len(output.reference))
    not_deleted = np.setdiff1d(words, edits[edits[:, 1] == GAP, 0])
    not_inserted = np.setdiff1d(np.arange(len(output.hypothesis) + 1), edits[edits[:, 0] == GAP, 1])
    own_places = np.column_stack([words, not_inserted[np.searchsorted(not_deleted, words)]])
    places = np.full((len(common_reference), 2), GAP)
    for same in Levenshtein.editops(common_reference, output.reference).as_matching_blocks():
        places[same.a : same.a + same.size] = own_places[same.b : same.b + same.size]
    return places, np.isin(places[:, 0], np.setdiff1d(words, edits[:, 0]))


def _cut(outputs: Sequence[Output], block_words: int, numerals: Numerals) -> np.ndarray:
    """Where the blocks after the first begin: outputs by cuts by (reference, hypothesis)."""
    reference = outputs[0].reference
    if len(reference) < 2 * block_words:
        return np.empty((len(outputs), 0, 2), np.int64)
    places, is_right = map(np.array, zip(*(_places(output, reference) for output in outputs), strict=True))
    is_agreed = is_right.all(axis=0)
    cuts = [0]
    for word in np.flatnonzero((places != GAP).all(axis=(0, 2))).tolist():
        length = word - cuts[-1]
        if min(length, len(reference) - word) < block_words or numerals.type_of(reference[word]):
            continue
        # A block ends even without agreement, or one output that is all wrong would allow no test of any.
        if is_agreed[word] or length >= 2 * block_words:
            cuts.append(word)
    return places[:, cuts[1:]]


def _blocks(output: Output, cuts: np.ndarray) -> list[Output]:
    bounds = [(0, 0), *cuts.tolist(), (len(output.reference), len(output.hypothesis))]
    edits: list[list[Edit]] = [[] for _ in bounds[1:]]
    block = 0
    for i, j in output.edits:
        while i >= bounds[block + 1][0] or j >= bounds[block + 1][1]:
            block += 1
        first_i, first_j = bounds[block]
        edits[block].append((i if i == GAP else i - first_i, j if j == GAP else j - first_j))
    return [
        Output(output.reference[first_i:end_i], output.hypothesis[first_j:end_j], own_edits)
        for ((first_i, first_j), (end_i, end_j)), own_edits in zip(pairwise(bounds), edits, strict=True)
    ]


def _tags_of_parts(tags: dict, whole: Words, parts: Sequence[Words]) -> dict:
    ends = np.cumsum([0, *map(len, parts)])
    return {part: tags[whole][first:end] for part, (first, end) in zip(parts, pairwise(ends), strict=True)}


def cut_into_blocks(evaluation: Evaluation, analysis: Analysis) -> Evaluation:
    """The same evaluation with blocks for segments. A block keeps its segment's id and speaker."""
    words = sum(len(evaluation.outputs[place].reference) for place in evaluation.chosen[0])
    block_words = max(_FEWEST_WORDS, words // _BLOCKS_WANTED)
    outputs: list[Output] = []
    chosen = []
    segment_of_block = []
    tags: dict | None = None if evaluation.tags is None else {}
    for segment, by_row in enumerate(evaluation.chosen.T):
        places, distinct_of_row = np.unique(by_row, return_inverse=True)
        wholes = [evaluation.outputs[place] for place in places]
        cuts = _cut(wholes, block_words, evaluation.numerals)
        count = cuts.shape[1] + 1
        chosen.append(len(outputs) + count * distinct_of_row[:, None] + np.arange(count))
        segment_of_block += [segment] * count
        for whole, own_cuts in zip(wholes, cuts, strict=True):
            blocks = _blocks(whole, own_cuts)
            outputs += blocks
            if tags is not None and evaluation.tags is not None:
                tags |= _tags_of_parts(evaluation.tags, whole.reference, [block.reference for block in blocks])
                tags |= _tags_of_parts(evaluation.tags, whole.hypothesis, [block.hypothesis for block in blocks])
    tally = Tally(analysis, evaluation.numerals, tags, evaluation.test_set.canonical, evaluation.ignore_case)
    return replace(
        evaluation,
        ids=[evaluation.ids[segment] for segment in segment_of_block],
        segments=[evaluation.segments[segment] for segment in segment_of_block],
        outputs=outputs,
        chosen=np.hstack(chosen),
        counts=np.array([tally.count(*output) for output in outputs], np.int32),
        tags=tags,
    )
