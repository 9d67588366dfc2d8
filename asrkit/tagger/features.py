"""What the tagger sees of words and tags. Stored weights depend on all of it: a change needs a new format version."""

from __future__ import annotations

import zlib
from array import array
from collections.abc import Iterable, Sequence
from hashlib import blake2s
from itertools import repeat
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base.ragged import offsets
from asrkit.tagger.guesser import Guess, Guesser, shape
from asrkit.tagger.tagset import attributes
from asrkit.text.word_windows import Ints, Numbering, Offsets

REACH = 2  # words seen on each side
BOUNDARY_WORD = 0
_USUAL_SHARE = 0.02

# A word's properties.
_PROPERTIES = 11
(
    NOTHING,
    SPELLING,
    SUFFIX_1,
    SUFFIX_2,
    SUFFIX_3,
    SUFFIX_4,
    PREFIX_3,
    FAMILIARITY,  # 0 for an unknown word, and up to 5 for a common one
    LIKELY_TAG,
    SEEN_TAGS,
    LIKELY_POS,
) = range(_PROPERTIES)
# The properties that are features by themselves, by the word's distance.
_SINGLES = {
    -2: (SPELLING, SUFFIX_2, LIKELY_TAG),
    -1: (SPELLING, SUFFIX_1, SUFFIX_2, SEEN_TAGS),
    0: (NOTHING, SPELLING, SUFFIX_1, SUFFIX_2, SUFFIX_3, SUFFIX_4, PREFIX_3, LIKELY_TAG, SEEN_TAGS),
    1: (SPELLING, SUFFIX_1, SUFFIX_2, LIKELY_TAG, SEEN_TAGS),
    2: (SPELLING, SUFFIX_2, LIKELY_TAG),
}
# Each feature joins two properties: (distance, property, distance, property).
WORD_TEMPLATES = np.array(
    [(distance, name, 0, NOTHING) for distance, names in _SINGLES.items() for name in names]
    + [(0, SPELLING, side, name) for side in (-1, 1) for name in (SPELLING, LIKELY_POS)]
    + [(0, SUFFIX_1, side, SUFFIX_2) for side in (-1, 1)]
    + [(-1, LIKELY_POS, 1, LIKELY_POS), (-2, LIKELY_POS, -1, LIKELY_POS), (1, LIKELY_POS, 2, LIKELY_POS)],
    np.int64,
)

# Word features are paired with each of a tag's first WORD_PARTS parts, so that rare tags learn from common ones.
WHOLE_TAG, EXTENDED_POS, CASE, GENDER_NUMBER, CATEGORY_CASE, AGREEMENT, CATEGORY_PERSON, CATEGORY_AGREEMENT, ANY = (
    range(9)
)
WORD_PARTS = 5
# The parts of the tags at distances -2, -1 and 0. The first BIGRAMS of them ignore the farthest.
TAG_TEMPLATES = np.array(
    [
        (ANY, part, part)
        for part in (WHOLE_TAG, EXTENDED_POS, CATEGORY_CASE, CATEGORY_AGREEMENT, CATEGORY_PERSON, AGREEMENT, CASE)
    ]
    + [(part, part, part) for part in (EXTENDED_POS, CATEGORY_CASE, CASE)]
    + [(CATEGORY_AGREEMENT, ANY, CATEGORY_AGREEMENT), (CATEGORY_PERSON, ANY, CATEGORY_PERSON)],
    np.int64,
)
BIGRAMS = 7
EVIDENCE = 6  # features that a candidate has from the lexicon


class WordFeatures(NamedTuple):
    """Word `w` has the candidates `start[w]:start[w + 1]`. Word 0 is the sentence boundary."""

    properties: NDArray[np.int64]
    start: Offsets
    tag: Ints
    evidence: NDArray[np.int32]  # a row of lexicon features for each candidate


def _parts_of(tag: str) -> dict[int, object]:
    said = attributes(tag)
    agreement = (said.gender, said.number, said.case)
    return {
        WHOLE_TAG: tag,
        EXTENDED_POS: (said.pos, said.form),
        CASE: said.case,
        GENDER_NUMBER: (said.gender, said.number),
        CATEGORY_CASE: (said.category, said.case),
        AGREEMENT: agreement,
        CATEGORY_PERSON: (said.category, said.person, said.number),
        CATEGORY_AGREEMENT: (said.category, agreement),
        ANY: "",
    }


def tag_parts(tags: Sequence[str]) -> NDArray[np.int64]:
    """A row for each tag, and a last one for the sentence boundary. Numbers differ between columns."""
    rows = [_parts_of(tag) for tag in [*tags, ""]]
    # The small parts are numbered first, which puts their weights in the same cache lines.
    numbers: Numbering[tuple[int, object]] = Numbering()
    parts = np.empty((len(rows), ANY + 1), np.int64)
    for column in (CASE, GENDER_NUMBER, EXTENDED_POS, CATEGORY_CASE, *range(AGREEMENT, ANY + 1), WHOLE_TAG):
        parts[:, column] = numbers.of((column, row[column]) for row in rows)
    return parts


def sequence_keys(parts: NDArray[np.int64]) -> NDArray[np.int64]:
    """By place, tag and template. The three tags' keys add up to the index of the template's weight."""
    templates = np.arange(len(TAG_TEMPLATES))
    keys = np.stack([parts[:, TAG_TEMPLATES[:, place]] * len(templates) + templates for place in range(3)])
    places = np.arange(3)[:, None, None]
    distinct, numbers = np.unique(keys * 3 + places, return_inverse=True)
    scattered = [int.from_bytes(blake2s(b"%d" % key).digest()[:4], "big") for key in distinct.tolist()]
    return np.array(scattered, np.int64)[numbers].reshape(keys.shape)


def _hashed(*values: str) -> list[int]:
    return [zlib.crc32(value.encode(errors="replace")) for value in values]


def _levels(shares: Sequence[float]) -> NDArray[np.int64]:
    """0 for nothing, and otherwise from 1 for the largest shares to 10 for the smallest."""
    values = np.array(shares)
    return np.where(values > 0, 1 + np.minimum(9, -1.5 * np.log(values + 1e-30)), 0).astype(np.int64)


def _properties(word: str, guess: Guess, pos_of_tag: list[int]) -> list[int]:
    """In the order of their numbers, from NOTHING to LIKELY_POS."""
    shaped = shape(word)
    familiarity = min(5, (guess.occurrences.bit_length() + 1) // 2)
    likely_tag = guess.tags[0]
    seen_tags = sorted(tag for tag, share in guess.by_word.items() if share > _USUAL_SHARE)
    (seen_hash,) = _hashed(str(seen_tags or [-1, likely_tag]))
    letters = _hashed("", shaped, shaped[-1:], shaped[-2:], shaped[-3:], shaped[-4:], shaped[:3])
    return [*letters, familiarity, likely_tag, seen_hash, pos_of_tag[likely_tag]]


def describe_words(words: Iterable[tuple[Guesser, str]], parts: NDArray[np.int64]) -> WordFeatures:
    """The boundary, and then these words, each as its guesser sees it."""
    # The boundary has a space for each property, and one candidate: the last tag.
    properties = array("q", _hashed("") + _hashed(" ") * (_PROPERTIES - 1))
    candidate_counts = [1]
    tags = array("i", [len(parts) - 1])
    word_shares = array("f", [0])
    ending_shares = array("f", [0])
    lemma_shares = array("f", [0])
    pos_of_tag = parts[:, EXTENDED_POS].tolist()
    for guesser, word in words:
        guess = guesser.guess(word)
        properties.extend(_properties(word, guess, pos_of_tag))
        candidate_counts.append(len(guess.tags))
        tags.extend(guess.tags)
        word_shares.extend(map(guess.by_word.get, guess.tags, repeat(0.0)))
        ending_shares.extend(map(guess.by_ending.get, guess.tags, repeat(0.0)))
        lemma_shares.extend(map(guess.by_lemma.get, guess.tags, repeat(0.0)))
    described = np.array(properties, np.int64).reshape(-1, _PROPERTIES)
    start = offsets(candidate_counts)

    by_word = _levels(word_shares)
    by_ending = _levels(ending_shares)
    by_lemma = _levels(lemma_shares)
    rank = np.minimum(np.arange(len(tags)) - np.repeat(start[:-1], candidate_counts), 8)
    familiarity = np.repeat(described[:, FAMILIARITY], candidate_counts)
    # All these values are below 16, so they join as the digits of a number in that base.
    evidence = [
        familiarity * 16 + by_word,
        familiarity * 16 + by_ending,
        familiarity * 16 + by_lemma,
        familiarity * 16 + rank,
        ((by_word > 0) * 16 + by_ending // 2) * 16 + (by_lemma + 1) // 2,
        by_ending,
    ]
    return WordFeatures(described, start, np.array(tags, np.int32), np.stack(evidence, axis=1).astype(np.int32))
