"""Anchors: word boundaries around which the free path spells just what the text does. They cut a recording into pieces.

As in aligning genomes, short exact matches are found by hashing, and the longest chain of them that keeps both orders
is taken. Time and memory grow with the length, and not with its square.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.kernels import compiled
from asrkit.base.ragged import offsets

Indices = NDArray[np.int64]

# A match has this many units on each side of the boundary.
_SIDE = 4
_HASH_FACTOR = np.uint64(0x9E3779B97F4A7C15)
# Of a phrase that is said more often, the places nearest to an even pace are tried.
_MOST_PLACES = 32
# A match counts if another lies within this many units, and the two sides have drifted apart by less than the band.
_REACH = 80
_BAND = 8
# Between neighbours in the chain, the sides may drift by this share of the way, and half of a band.
_DRIFT_SHARE = 0.2


class Anchors(NamedTuple):
    phrases: Indices  # each lies before this phrase
    units: Indices  # and before this unit of the free path


class Cut(NamedTuple):
    phrase: int
    frame: int


def find_anchors(text: Indices, phrase_starts: Indices, speech: Indices) -> Anchors:
    """`text` and `speech` are units. `phrase_starts` says where in the text each phrase begins."""
    phrases, units = _matches(text, phrase_starts, speech)
    is_supported = _has_neighbour(phrase_starts[phrases], units)
    phrases, units = phrases[is_supported], units[is_supported]
    chain = _longest_rising(units)
    phrases, units = phrases[chain], units[chain]
    # At the edge of a gap, a match may belong to a phrase that the gap repeats. The search judges those.
    in_text, in_speech = np.diff(phrase_starts[phrases]), np.diff(units)
    is_steady = np.abs(in_text - in_speech) <= _BAND / 2 + _DRIFT_SHARE * np.minimum(in_text, _REACH)
    inner = 1 + np.flatnonzero(is_steady[:-1] & is_steady[1:])
    return Anchors(phrases[inner], units[inner])


def _hashes(units: Indices) -> NDArray[np.uint64]:
    """Of the units around each boundary from `_SIDE` on."""
    count = max(len(units) - 2 * _SIDE + 1, 0)
    hashes = np.zeros(count, np.uint64)
    for place in range(2 * _SIDE):
        hashes = hashes * _HASH_FACTOR + units[place : place + count].astype(np.uint64)
    return hashes


def _matches(text: Indices, phrase_starts: Indices, speech: Indices) -> tuple[Indices, Indices]:
    """By phrase, and for one phrase the latest unit first, so that a rising chain holds a phrase only once."""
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


def _has_neighbour(in_text: Indices, in_speech: Indices) -> NDArray[np.bool_]:
    """Two words in a row often agree by chance, but seldom twice on one diagonal."""
    found = np.zeros(len(in_text), bool)
    row = int(in_text.max(initial=0)) + 2 * _REACH
    for shift in (0, _BAND // 2):
        places = (in_speech - in_text + shift) // _BAND * row + in_text
        order = np.argsort(places)
        places = places[order]
        for low, high in ((2 * _SIDE, _REACH), (-_REACH, -2 * _SIDE)):
            found[order] |= np.searchsorted(places, places + high, "right") > np.searchsorted(places, places + low)
    return found


@compiled
def _longest_rising(values: Indices) -> Indices:
    """The places of a longest strictly increasing subsequence, by patience sorting."""
    pile_tops = np.empty(len(values), np.int64)
    before = np.empty(len(values), np.int64)
    piles = 0
    for place in range(len(values)):
        low, high = 0, piles
        while low < high:
            middle = (low + high) // 2
            if values[pile_tops[middle]] < values[place]:
                low = middle + 1
            else:
                high = middle
        before[place] = pile_tops[low - 1] if low else -1
        pile_tops[low] = place
        piles = max(piles, low + 1)
    chain = np.empty(piles, np.int64)
    for link in range(piles - 1, -1, -1):
        chain[link] = pile_tops[link] if link == piles - 1 else before[chain[link + 1]]
    return chain


def cuts(phrases: Indices, frames: Indices, pauses: Indices, end: Cut, longest: Cut) -> Iterator[Cut]:
    """From the start to `end`, at the anchors with the longest pauses. Only a gap makes a step exceed `longest`."""
    cut = Cut(0, 0)
    first = 0
    while first < len(phrases) and (end.phrase - cut.phrase > longest.phrase or end.frame - cut.frame > longest.frame):
        yield cut
        reach = min(
            np.searchsorted(phrases, cut.phrase + longest.phrase), np.searchsorted(frames, cut.frame + longest.frame)
        )
        halfway = (first + reach) // 2
        chosen = halfway + int(pauses[halfway:reach].argmax()) if reach > first else first
        cut = Cut(int(phrases[chosen]), int(frames[chosen]))
        first = chosen + 1
    yield cut
    yield end
