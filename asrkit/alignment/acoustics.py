"""An HMM or a CTC model as alignment needs it: a free loop of units, and a garbage model.

The free path is the best sequence of units, whatever the words. Scores are taken relative to it, so a word's score
says how much worse it fits than anything else could: Witt and Young's (2000) goodness of pronunciation. The garbage
model is one more unit, which follows the free path and pays for each unit on it.

Models differ widely in how sure they are. So the costs in this package are counted in wrong units, and the recording's
`scale` says how many nats one is: the usual gap between the best output and the median one, where a unit begins.
"""

from __future__ import annotations

import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np
from numpy.typing import NDArray

from asrkit.acoustic.units.inventory import Units
from asrkit.alignment.graph import word_loop
from asrkit.alignment.scores import Scores, blocks
from asrkit.base.ragged import offsets
from asrkit.recognition.ctc.letter_case import recased
from asrkit.recognition.ctc.matrices import Matrix
from asrkit.search.ctc import CtcOutputs, CtcTokens, PhoneLexicon, vocabulary_in_letters, vocabulary_in_phones
from asrkit.search.decoder import Decoder
from asrkit.search.lexicon import NO_UNIT, HmmOutputs, Lexicon
from asrkit.search.settings import SearchSettings, Weights

_GARBAGE_UNIT_COST = 0.4
# Each frame that CTC's blank spends inside a word. Without it, a letter that the model missed may stray far off.
_INNER_BLANK_COST = 0.003
# No frame costs more, since a model is no surer of being wrong for a deeper tail.
_MOST_FRAME_COST = 2.0
_FRAMES_PER_SAMPLED_MARGIN = 4
# In nats. It keeps an HMM's free path from taking a new unit at every frame.
_LOOP_PENALTY = Weights(insertion_penalty=1.5)
_LOOP_SEARCH = SearchSettings(beam=8, lattice_beam=0)


@dataclass(frozen=True)
class FreePath:
    units: NDArray[np.int64]  # without blanks and pauses
    starts: NDArray[np.int64]  # each one's first frame
    ends: NDArray[np.int64]
    frame_scores: Matrix
    scale: float


class Acoustics(ABC):
    """`outputs` has the garbage unit and its column after the model's own."""

    outputs: HmmOutputs | CtcOutputs
    lexicon: Lexicon

    @property
    def garbage(self) -> tuple[int, ...]:
        return (self.outputs.unit_count - 1,)

    @abstractmethod
    def _best_path(self, scores: Matrix) -> tuple[NDArray, NDArray, NDArray, NDArray]:
        """The units, their first frames, their end frames, and the column that each frame takes."""

    @abstractmethod
    def _extended(self, relative: Matrix, garbage: Matrix, scale: float) -> Matrix:
        """With the columns that `outputs` adds."""

    def free_path(self, scores: Scores) -> FreePath:
        parts = []
        margins = []
        for first, block in blocks(scores):
            units, starts, ends, columns = self._best_path(block)
            taken = block[np.arange(len(block)), columns]
            parts.append((units, starts + first, ends + first, taken))
            sampled = starts[::_FRAMES_PER_SAMPLED_MARGIN]
            margins.append(taken[sampled] - np.median(block[sampled], axis=1))
        units, starts, ends, frame_scores = map(np.concatenate, zip(*parts, strict=True))
        margin = np.concatenate(margins)
        return FreePath(units, starts, ends, frame_scores, max(float(np.median(margin)), 1.0) if len(margin) else 1.0)

    def for_search(self, scores: Scores, path: FreePath, frames: slice) -> Matrix:
        relative = np.maximum(scores[frames] - path.frame_scores[frames, None], -_MOST_FRAME_COST * path.scale)
        first, end = np.searchsorted(path.starts, (frames.start, frames.stop))
        units_begun = np.bincount(path.starts[first:end] - frames.start, minlength=len(relative))
        garbage = -_GARBAGE_UNIT_COST * path.scale * units_begun
        return self._extended(relative, garbage.astype(np.float32), path.scale)


class CtcAcoustics(Acoustics):
    """The blank and the word boundary stand for each other, since where the spaces go is a matter of spelling."""

    outputs: CtcOutputs

    def __init__(self, tokens: CtcTokens, phones: PhoneLexicon | None, words: Sequence[str]) -> None:
        if phones is None:
            tokens = recased(tokens, str.lower)
            spellings = {word: word if tokens.can_spell(word) else _plain_letters(word) for word in words}
            vocabulary = vocabulary_in_letters(tokens, list(spellings.values()))
            known = vocabulary.lexicon
            self.lexicon = {word: known[spelling] for word, spelling in spellings.items() if spelling in known}
        else:
            vocabulary = vocabulary_in_phones(tokens, words, phones)
            self.lexicon = vocabulary.lexicon
        own = vocabulary.outputs
        # Punctuation and special tokens are not heard either.
        self._silent = [column for column, units in enumerate(own.column_units) if not units]
        self._unit_start = offsets(list(map(len, own.column_units)))
        self._units = np.fromiter(chain.from_iterable(own.column_units), np.int64)
        self.outputs = replace(
            own,
            column_units=[*own.column_units, (), (own.unit_count,)],
            unit_count=own.unit_count + 1,
            word_boundary=own.size,
            boundary_required=False,
        )

    def _best_path(self, scores: Matrix) -> tuple[NDArray, NDArray, NDArray, NDArray]:
        columns = scores.argmax(axis=1)
        starts = np.flatnonzero(np.diff(columns, prepend=NO_UNIT))
        ends = np.append(starts[1:], len(columns))
        pieces = columns[starts]
        lengths = np.diff(self._unit_start)[pieces]
        places = np.repeat(self._unit_start[pieces] - offsets(lengths)[:-1], lengths) + np.arange(lengths.sum())
        return self._units[places], np.repeat(starts, lengths), np.repeat(ends, lengths), columns

    def _extended(self, relative: Matrix, garbage: Matrix, scale: float) -> Matrix:
        pause = relative[:, self._silent].max(axis=1)
        relative[:, self.outputs.blank] = pause - _INNER_BLANK_COST * scale
        return np.column_stack([relative, pause, garbage])


class HmmAcoustics(Acoustics):
    outputs: HmmOutputs

    def __init__(self, units: Units, words: Sequence[str]) -> None:
        self.lexicon, _ = units.lexicon(words)
        self._own = own = units.outputs
        # The pauses are words too, so that a path tells which of them it took.
        names = [str(unit) for unit in range(own.unit_count)]
        loop_lexicon = {name: [(unit,)] for unit, name in enumerate(names)}
        self._loop = Decoder(replace(own, pause_probability=0.0), loop_lexicon, word_loop(names), _LOOP_SEARCH)
        # After garbage, a unit begins as it does after silence.
        entry = np.vstack([own.entry, own.entry[own.pause_units[0]]])
        entry = np.pad(entry, ((0, 0), (0, 1)), constant_values=own.size)
        self.outputs = replace(own, entry=entry, loop=np.append(own.loop, own.size))

    def _best_path(self, scores: Matrix) -> tuple[NDArray, NDArray, NDArray, NDArray]:
        own = self._own
        lattice = self._loop.decode(scores, _LOOP_PENALTY).lattice
        arcs = lattice.best_path(_LOOP_PENALTY)
        arcs = arcs[arcs["word"] >= 0]
        units = arcs["word"].astype(np.int64)
        starts = lattice.node_frame[arcs["source"]].astype(np.int64)
        ends = np.append(starts[1:], len(scores))
        columns = np.repeat(own.loop[units], ends - starts)
        columns[starts] = own.entry[np.append(own.pause_units[0], units[:-1]), units]
        is_speech = ~np.isin(units, own.pause_units)
        return units[is_speech], starts[is_speech], ends[is_speech], columns

    def _extended(self, relative: Matrix, garbage: Matrix, scale: float) -> Matrix:
        return np.column_stack([relative[:, : self._own.size], garbage])


def _plain_letters(word: str) -> str:
    """For a model that lacks an accent or the apostrophe."""
    return "".join(filter(str.isalpha, unicodedata.normalize("NFD", word)))
