"""The three factors of a word, and text as columns of them (Donaj and Kačič 2017, sections 3 and 4).

They are the part of speech (POS), the morphosyntactic description (MSD) and the word itself. A model predicts one kind,
its target. A back-off path lists the factors that it is predicted from.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.tagger.tagset import attributes
from asrkit.text.word_windows import Ints, Offsets, Sentences

POS, MSD, WORD = KINDS = range(3)
KIND_NAMES = ("pos", "msd", "word")
LONGEST_HISTORY = 5
# These two begin every vocabulary. Its own values follow, and then the sentence start, which is never predicted.
UNKNOWN_VALUE = 0
END_VALUE = 1
_LETTERS = "PMW"


class Factor(NamedTuple):
    kind: int
    distance: int  # how many words back

    def __str__(self) -> str:
        return f"{_LETTERS[self.kind]}{-self.distance}"


BackoffPath = tuple[Factor, ...]  # the last factor is dropped first
_ALL_FACTORS = [Factor(kind, back) for kind in KINDS for back in range(LONGEST_HISTORY + 1)]
FACTORS = {str(factor): factor for factor in _ALL_FACTORS}


def conditioning_factors(target: int, order: int) -> list[Factor]:
    """By the chain rule: all factors of the history, and the word's own earlier factors."""
    factors = []
    for kind in reversed(KINDS):
        nearest = 0 if kind < target else 1
        factors += [Factor(kind, back) for back in range(nearest, order)]
    return factors


@dataclass(frozen=True)
class Events:
    """Words and sentence ends to predict or to count, as places in padded text."""

    streams: NDArray[np.int32]  # a row for each kind of factor
    places: Offsets
    sizes: tuple[int, ...]  # of the vocabularies

    def __len__(self) -> int:
        return len(self.places)

    def column(self, factor: Factor) -> Ints:
        return self.streams[factor.kind][self.places - factor.distance]

    def subset(self, chosen: NDArray[np.generic] | slice) -> Events:
        return replace(self, places=self.places[chosen])


def factor_values(forms: Sequence[str], tags: Sequence[str]) -> list[list[str]]:
    """For each kind of factor, its value in each of these tagged words."""
    of_tag = {tag: attributes(tag) for tag in set(tags)}
    parts_of_speech = [of_tag[tag].pos for tag in tags]
    descriptions = [of_tag[tag].msd for tag in tags]
    words = [form.lower() for form in forms]
    return [parts_of_speech, descriptions, words]


class Vocabularies:
    def __init__(self, values: Sequence[Sequence[str]]) -> None:
        self.values = [list(kind) for kind in values]
        self.sizes = tuple(len(kind) + 2 for kind in values)
        self._numbers = [{value: number for number, value in enumerate(kind, END_VALUE + 1)} for kind in values]

    def encode(self, values: Sequence[Sequence[str]]) -> NDArray[np.int32]:
        """Numbers for what `factor_values` gives: a row for each kind."""
        rows = []
        for numbers, of_one_kind in zip(self._numbers, values, strict=True):
            rows.append([numbers.get(value, UNKNOWN_VALUE) for value in of_one_kind])
        return np.array(rows, np.int32)

    def events(self, table: NDArray[np.int32], sentences: Sentences) -> Events:
        """For sentences whose tokens are columns of `table`. Each sentence's end follows its words."""
        stream = with_boundaries(table, sentences)
        end_column = [END_VALUE] * len(KINDS)
        start_column = self.sizes
        extended = np.column_stack((table, end_column, start_column)).astype(np.int32)
        is_start = stream == extended.shape[1] - 1
        return Events(extended.take(stream, axis=1), np.flatnonzero(~is_start), self.sizes)


def with_boundaries(table: NDArray[np.int32], sentences: Sentences) -> Ints:
    """The tokens as one stream, in which two columns past the table's last stand for a sentence's end and start."""
    end = table.shape[1]
    start = end + 1
    stream, _ = sentences.padded([start] * LONGEST_HISTORY, [end])
    return stream
