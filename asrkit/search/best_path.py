"""A CTC model without a language model: the best token of each frame, which is also called greedy decoding.

A word's confidence is the lowest posterior among the best frames of its tokens.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from asrkit.base.progress import track
from asrkit.search.ctc import CtcTokens
from asrkit.search.decoder import Hypothesis
from asrkit.search.lattice import ARC, PAUSE, SENTENCE_END, Lattice
from asrkit.search.settings import Weights


@dataclass
class _Word:
    text: str
    first_frame: int
    end_frame: int
    logp: float


class BestPath:
    def __init__(self, tokens: CtcTokens, frame_seconds: float) -> None:
        self._texts = tokens.column_texts()
        self._frame_seconds = frame_seconds

    def decode_all(
        self, scores: Mapping[str, NDArray[np.float32]], weights: object = None, *, nbest: int = 0, jobs: int = 1
    ) -> Iterator[tuple[str, Hypothesis]]:
        """As `Decoder` does, from log posteriors. Weights and jobs change nothing, and a list has one hypothesis."""
        for segment in track(scores, "Decoding"):
            matrix = scores[segment]
            words = self._words(matrix) if len(matrix) else []
            lattice = _one_path(words, matrix.max(axis=1)) if len(matrix) else Lattice.empty([])
            found = Hypothesis.of(lattice, Weights(), self._frame_seconds, nbest)
            yield segment, replace(found, confidences=np.exp([word.logp for word in words]).tolist())

    def _words(self, scores: NDArray[np.float32]) -> list[_Word]:
        columns = scores.argmax(axis=1)
        starts = np.flatnonzero(np.diff(columns, prepend=-1))
        ends = np.append(starts[1:], len(columns))
        peaks = np.maximum.reduceat(scores.max(axis=1), starts)
        words: list[_Word] = []
        is_in_word = False
        runs = zip(columns[starts].tolist(), starts.tolist(), ends.tolist(), peaks.tolist(), strict=True)
        for column, start, end, peak in runs:
            text = self._texts[column]
            if text[:1].isspace():
                is_in_word = False
            if letters := text.strip():
                if not is_in_word:
                    words.append(_Word("", start, end, peak))
                words[-1].text += letters
                words[-1].end_frame = end
                words[-1].logp = min(words[-1].logp, peak)
                is_in_word = not text[-1].isspace()
        return words


def _one_path(words: list[_Word], best_scores: NDArray[np.float32]) -> Lattice:
    """A pause, which may be empty, stands before each word and after the last."""
    edges = [frame for word in words for frame in (word.first_frame, word.end_frame)]
    node_frame = np.array([0, *edges, len(best_scores), len(best_scores)], np.int32)
    numbers = {text: number for number, text in enumerate(dict.fromkeys(word.text for word in words))}
    arcs = np.zeros(len(node_frame) - 1, ARC)
    arcs["source"] = np.arange(len(arcs))
    arcs["target"] = np.arange(1, len(node_frame))
    arcs["word"] = PAUSE
    arcs["word"][1:-1:2] = [numbers[word.text] for word in words]
    arcs["word"][-1] = SENTENCE_END
    score_until = np.append(0.0, np.cumsum(best_scores, dtype=float))
    arcs["acoustic"] = np.diff(score_until[node_frame])
    return Lattice(node_frame, arcs, list(numbers))
