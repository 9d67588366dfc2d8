"""Anchors: word boundaries around which the free path spells just what the text does. They cut a recording into pieces.

As in aligning genomes, short exact matches are found by hashing, and the best chain of them that keeps both orders is
taken. Time and memory grow with the length, and not with its square.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import compiled
from asrkit.base.ragged import offsets

Indices = NDArray[np.int64]

# A match has this many units on each side of the boundary.
_SIDE = 3
_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)
# Of a phrase that is said more often, the places nearest to an even pace are tried.
_MOST_PLACES = 32
# A step of the chain goes this many units at most, in which text and speech drift apart by few.
_REACH = 200
_MOST_DRIFT = 12
_DRIFT_COST = 0.1
# Anything else is a jump. Words often agree by chance, but seldom this many times on one diagonal.
_JUMP_COST = 2.5


class Anchors(NamedTuple):
    phrases: Indices  # each lies before this phrase
    units: Indices  # and before this unit of the free path


class Cut(NamedTuple):
    phrase: int
    frame: int


def find_anchors(text: Indices, phrase_starts: Indices, speech: Indices) -> Anchors:
    """`text` and `speech` are units. `phrase_starts` says where in the text each phrase begins."""
    phrases, units = _matches(text, phrase_starts, speech)
    if not len(phrases):
        return Anchors(phrases, units)
    chain, is_step = _best_chain(phrase_starts[phrases], units)
    # Beside a jump, a match may belong to words that the gap repeats. The search judges those.
    inner = chain[:-1][is_step[:-1] & is_step[1:]]
    return Anchors(phrases[inner], units[inner])


def _hashes(units: Indices) -> NDArray[np.uint64]:
    """Of the units around each boundary from `_SIDE` on."""
    count = max(len(units) - 2 * _SIDE + 1, 0)
    hashes = np.zeros(count, np.uint64)
    for place in range(2 * _SIDE):
        hashes = hashes * _HASH_FACTOR + units[place : place + count].astype(np.uint64)
    return hashes


def _matches(text: Indices, phrase_starts: Indices, speech: Indices) -> tuple[Indices, Indices]:
    """By phrase, and for one phrase the latest unit first, so that a chain holds a phrase only once."""
    phrases = np.flatnonzero((phrase_starts >= _SIDE) & (phrase_starts <= len(text) - _SIDE))
    wanted = _hashes(text)[phrase_starts[phrases] - _SIDE]
    spoken = _hashes(speech)
    order = np.argsort(spoken, kind="stable")
    spoken = spoken[order]
    first = np.searchsorted(spoken, wanted, "left")
    counts = np.searchsorted(spoken, wanted, "right") - first
    surplus = np.maximum(counts - _MOST_PLACES, 0)
    first += np.clip(counts * phrase_starts[phrases] // max(len(text), 1) - _MOST_PLACES // 2, 0, surplus)
    counts -= surplus
    last = first + counts - 1
    places = np.repeat(last + offsets(counts)[:-1], counts) - np.arange(counts.sum())
    return np.repeat(phrases, counts), order[places] + _SIDE


@compiled
def _best_chain(in_text: Indices, in_speech: Indices) -> tuple[Indices, NDArray[np.bool_]]:
    """The matches of the best chain in order, and whether each is a step from the one before it, and not a jump.

    A match earns 1. Steps are found by their diagonal, and the best start of a jump in a Fenwick tree over the speech.
    """
    count = len(in_text)
    none = count  # the empty chain
    score = np.zeros(count + 1)
    before = np.full(count, none)
    is_step = np.zeros(count, np.bool_)
    text_end, speech_end = in_text.max() + 1, in_speech.max() + 1
    latest_on_diagonal = np.full(text_end + speech_end + 2 * _MOST_DRIFT, none)
    best_below = np.full(speech_end + 1, none)
    for match in range(count):
        node = in_speech[match]
        while node > 0:
            if score[best_below[node]] > score[before[match]]:
                before[match] = best_below[node]
            node -= node & -node
        best = score[before[match]] - _JUMP_COST
        if best < 0:
            best, before[match] = 0.0, none
        diagonal = in_speech[match] - in_text[match] + text_end + _MOST_DRIFT
        for drift in range(-_MOST_DRIFT, _MOST_DRIFT + 1):
            other = latest_on_diagonal[diagonal + drift]
            if (
                other == none
                or not 0 < in_text[match] - in_text[other] <= _REACH
                or in_speech[other] >= in_speech[match]
            ):
                continue
            if score[other] - _DRIFT_COST * abs(drift) >= best:
                best, before[match], is_step[match] = score[other] - _DRIFT_COST * abs(drift), other, True
        score[match] = best + 1
        latest_on_diagonal[diagonal] = match
        node = in_speech[match] + 1
        while node <= speech_end:
            if score[match] > score[best_below[node]]:
                best_below[node] = match
            node += node & -node
    chain = np.empty(count, np.int64)
    first, match = count, int(score.argmax())
    while match != none:
        first -= 1
        chain[first] = match
        match = before[match]
    return chain[first:], is_step[chain[first:]]


def cuts(phrases: Indices, frames: Indices, pauses: Indices, end: Cut, longest: Cut) -> Iterator[Cut]:
    """From the start to `end`, at the anchors with the longest pauses. Only a gap makes a step exceed `longest`."""
    cut = Cut(0, 0)
    first = 0
    while first < len(phrases) and (end.phrase - cut.phrase > longest.phrase or end.frame - cut.frame > longest.frame):
        yield cut
        reach = min(bisect_left(phrases, cut.phrase + longest.phrase), bisect_left(frames, cut.frame + longest.frame))
        halfway = (first + reach) // 2
        chosen = halfway + int(pauses[halfway:reach].argmax()) if reach > first else first
        cut = Cut(int(phrases[chosen]), int(frames[chosen]))
        first = chosen + 1
    yield cut
    yield end
