"""Scores as models give them, turned into `[frames, tokens]` log posteriors.

A matrix may be float16, transposed, hold minus infinity, or have a batch axis of 1. Last frames of one value are
padding, and are dropped.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from asrkit.base.errors import UserError

Matrix = NDArray[np.float32]

# About where float32 probabilities end. With a floor, some path is left however sure the model is.
_LOWEST_LOG_POSTERIOR = -100.0
_SUM_TOLERANCE = 0.02  # allows for float16 and bfloat16
_SAMPLE_MATRICES = 20
_SAMPLE_VALUES = 1 << 22
# Lists end with these though the model may have no column for them: icefall's #0, and what Transformers adds.
_MAY_LACK_A_COLUMN = re.compile(r"#\d+|</?s>")


class LogPosteriors(Mapping[str, Matrix]):
    """Converts each matrix when it is asked for. `width` is the number of columns, which the first matrices show."""

    def __init__(self, scores: Mapping[str, Any], tokens: Sequence[str]) -> None:
        self._scores = scores
        sample = _sample(scores)
        widths = fitting_widths(tokens)
        self._is_transposed = _is_transposed(list(sample.values()), widths)
        self.width: int | None = None  # None if there are no frames at all
        if sample:
            segment, first = next(iter(sample.items()))
            self.width = first.shape[0 if self._is_transposed else 1]
            if self.width not in widths:
                raise width_error(self.width, tokens, f"the scores of {segment}, of shape {first.shape},")

    def __getitem__(self, segment: str) -> Matrix:
        matrix = _two_dimensional(self._scores[segment], segment)
        if not matrix.size:
            return np.zeros((0, self.width or 0), np.float32)
        if self._is_transposed:
            matrix = matrix.T
        if matrix.shape[1] != self.width:
            cause = f"the scores of {segment} have {matrix.shape[1]} columns, and those before them {self.width}"
            raise UserError(cause, "Give the scores of one model, each as [frames, tokens]")
        return log_posteriors(matrix, segment)

    def __contains__(self, segment: object) -> bool:
        return segment in self._scores

    def __iter__(self) -> Iterator[str]:
        return iter(self._scores)

    def __len__(self) -> int:
        return len(self._scores)


def fitting_widths(tokens: Sequence[str]) -> range:
    """One more than the tokens is a blank that they lack."""
    needed = len(tokens)
    while needed and _MAY_LACK_A_COLUMN.fullmatch(tokens[needed - 1]):
        needed -= 1
    return range(needed, len(tokens) + 2)


def width_error(width: int, tokens: Sequence[str], whose: str = "the scores") -> UserError:
    cause = f"{whose} have {width:,} columns, which does not match the {len(tokens):,} tokens"
    return UserError(cause, "Give the token file of the model that made them, with a token for each column")


def frames_won(scores: Mapping[str, Matrix], width: int) -> NDArray[np.int64]:
    """For each column, in how many frames of the first matrices it is the best."""
    wins = np.zeros(width, np.int64)
    for matrix in _sample(scores).values():
        wins += np.bincount(matrix.argmax(axis=1), minlength=width)
    return wins


def mean_doubt(scores: Mapping[str, Matrix], blank: int) -> float:
    """In the first matrices' frames that the blank does not win, the probability that the winner leaves to others."""
    best = np.concatenate([matrix.max(axis=1)[matrix.argmax(axis=1) != blank] for matrix in _sample(scores).values()])
    return float(1 - np.exp(best).mean()) if len(best) else 0.0


def log_posteriors(matrix: Matrix, segment: str) -> Matrix:
    """From logits, log posteriors or probabilities."""
    if not matrix.max() < np.inf:  # also true of NaN
        remedy = "Compute them again, in float32 if float16 overflowed"
        raise UserError(f"the scores of {segment} hold NaN or infinity", remedy)
    matrix = _without_padding(matrix)
    if not len(matrix):
        return matrix
    if _are_probabilities(matrix):
        with np.errstate(divide="ignore"):
            matrix = np.log(matrix)
    best = matrix.max(axis=1, keepdims=True)
    if best.min() == -np.inf:
        cause = f"frame {best.argmin()} of {segment} is minus infinity for every token"
        raise UserError(cause, "Compute the scores again")
    with np.errstate(over="ignore"):
        shifted = matrix - best
    shifted -= np.log(np.exp(shifted).sum(axis=1, keepdims=True))
    return np.maximum(shifted, _LOWEST_LOG_POSTERIOR, out=shifted)


def _without_padding(matrix: Matrix) -> Matrix:
    """A batch is filled up with frames of one value, such as 0 or the -100 of Transformers' Trainer."""
    real_frames = np.flatnonzero(matrix.max(axis=1) > matrix.min(axis=1))
    return matrix[: real_frames.max(initial=-1) + 1]


def _are_probabilities(matrix: Matrix) -> bool:
    if matrix.min() < 0 or matrix.max() > 1 + _SUM_TOLERANCE:
        return False
    return np.allclose(matrix.sum(axis=1), 1, atol=_SUM_TOLERANCE)


def _rows_sum_to_one(matrix: Matrix) -> bool:
    return _are_probabilities(matrix) or (matrix.max() <= _SUM_TOLERANCE and _are_probabilities(np.exp(matrix)))


def _is_transposed(sample: Sequence[Matrix], widths: range) -> bool:
    """The tokens' axis is the one along which scores sum to 1, or else the one whose length fits more often."""
    if all(map(_rows_sum_to_one, sample)):
        return False
    if all(_rows_sum_to_one(matrix.T) for matrix in sample):
        return True
    rows_fit = sum(matrix.shape[0] in widths for matrix in sample)
    columns_fit = sum(matrix.shape[1] in widths for matrix in sample)
    return rows_fit > columns_fit


def _sample(scores: Mapping[str, Any]) -> dict[str, Matrix]:
    matrices = ((segment, _two_dimensional(scores[segment], segment)) for segment in scores)
    with_frames = ((segment, matrix) for segment, matrix in matrices if matrix.size)
    sample = {}
    for segment, matrix in islice(with_frames, _SAMPLE_MATRICES):
        sample[segment] = matrix
        if sum(each.size for each in sample.values()) > _SAMPLE_VALUES:
            break
    return sample


def _two_dimensional(scores: ArrayLike, segment: str) -> Matrix:
    try:
        with np.errstate(over="ignore"):
            matrix = np.asarray(scores, np.float32)
    except (TypeError, ValueError, RuntimeError) as error:
        remedy = "Give a NumPy array; of a torch tensor, tensor.detach().float().cpu().numpy()"
        raise UserError(f"the scores of {segment} are no array of numbers ({str(error)[:100]})", remedy) from None
    if matrix.ndim == 3 and 1 in matrix.shape:
        matrix = matrix.squeeze(matrix.shape.index(1))
    if matrix.ndim != 2:
        remedy = "Give each utterance a matrix of its own, with the score of every token at every frame"
        raise UserError(f"the scores of {segment} have shape {matrix.shape}, not [frames, tokens]", remedy)
    return matrix
