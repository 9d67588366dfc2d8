"""Error counts that add up, and bare edit distances for N-best lists."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, NamedTuple

import numpy as np
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist

Tokens = Sequence[Hashable]

SEGMENTS_IN_BLOCK = 20


@dataclass(frozen=True)
class ErrorCounts:
    words: int = 0
    substitutions: int = 0
    deletions: int = 0
    insertions: int = 0

    @property
    def errors(self) -> int:
        return self.substitutions + self.deletions + self.insertions

    @property
    def wer(self) -> float | None:
        return rate(self.errors, self.words)

    def __add__(self, other: ErrorCounts) -> ErrorCounts:
        return ErrorCounts(
            self.words + other.words,
            self.substitutions + other.substitutions,
            self.deletions + other.deletions,
            self.insertions + other.insertions,
        )

    def __str__(self) -> str:
        return self.kaldi_line("WER")

    def kaldi_line(self, label: str) -> str:
        percent = "n/a" if self.wer is None else f"{100 * self.wer:.2f}"
        kinds = f"{self.insertions} ins, {self.deletions} del, {self.substitutions} sub"
        return f"%{label} {percent} [ {self.errors} / {self.words}, {kinds} ]"

    def as_json(self) -> dict[str, Any]:
        return {**vars(self), "errors": self.errors, "wer": self.wer}


def rate(count: float, total: float) -> float | None:
    """None where there is nothing to divide by: a rate of 0 would claim a success."""
    return count / total if total else None


def word_errors(reference: Tokens, hypothesis: Tokens) -> int:
    """Substitutions, deletions and insertions together. Tokens are words or word ids."""
    return Levenshtein.distance(reference, hypothesis)


class Block(NamedTuple):
    """Segments in a row."""

    first: int
    words: int
    errors: int
    stray_errors: int  # those that vanish when the segments are joined


def blocks_out_of_step(references: Sequence[Tokens], hypotheses: Sequence[Tokens]) -> Iterator[Block]:
    """The blocks that have fewer errors as one text than segment by segment."""
    for first in range(0, len(references) - 1, SEGMENTS_IN_BLOCK):
        sides = [side[first : first + SEGMENTS_IN_BLOCK] for side in (references, hypotheses)]
        errors = sum(map(word_errors, *sides))
        reference, hypothesis = (list(chain.from_iterable(side)) for side in sides)
        if stray_errors := errors - Levenshtein.distance(reference, hypothesis, score_cutoff=errors):
            yield Block(first, len(reference), errors, stray_errors)


def nbest_errors(reference: Tokens, hypotheses: Sequence[Tokens]) -> np.ndarray:
    """`word_errors` of each hypothesis, in one call."""
    return cdist([reference], hypotheses, scorer=Levenshtein.distance, dtype=np.int32)[0]


def count_errors(reference: Tokens, hypothesis: Tokens) -> ErrorCounts:
    kinds = [edit.tag for edit in Levenshtein.editops(reference, hypothesis)]
    return ErrorCounts(len(reference), kinds.count("replace"), kinds.count("delete"), kinds.count("insert"))
