"""Finds each phrase of a transcript in a recording's scores, piece by piece, with the tree search."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from asrkit.alignment.acoustics import Acoustics, FreePath
from asrkit.alignment.anchors import Cut, cuts, find_anchors
from asrkit.alignment.graph import GARBAGE, Label, TextGraph, text_graph
from asrkit.alignment.scores import Scores
from asrkit.alignment.text import Phrase, Variant
from asrkit.base.progress import track
from asrkit.base.ragged import offsets
from asrkit.search.decoder import Decoder
from asrkit.search.lattice import Lattice
from asrkit.search.lexicon import NO_UNIT
from asrkit.search.settings import SearchSettings, Weights

_PIECE_SECONDS = 60.0
_PIECE_PHRASES = 200
_BEAM = 6.0  # wrong units
_MAX_ACTIVE = 200
_WEIGHTS = Weights()
# In wrong units, for a word of one unit. A model's own slips grow with about the root of a word's length.
_DOUBTFUL_MISFIT = 0.7
# A pause that fits worse than this holds speech.
_MOST_PAUSE_MISFIT = 1.0
# One or two words between faults may fit by chance.
FEWEST_IN_A_ROW = 3
_LEAST_DENSITY = 0.2


@dataclass
class Match:
    """Where a phrase was said."""

    variant: Variant | None = None  # None if it was said as garbage
    frames: list[tuple[int, int]] = field(default_factory=list)  # of each spoken word
    units: int = 0
    misfit: float = 0.0  # how much worse than the free path it fits, in wrong units
    misfit_before: float = 0.0  # the same of all since the last phrase

    @property
    def follows_speech(self) -> bool:
        return self.misfit_before > _MOST_PAUSE_MISFIT

    @property
    def start(self) -> int:
        return self.frames[0][0]

    @property
    def end(self) -> int:
        return self.frames[-1][1]

    @property
    def confidence(self) -> float:
        """1 if nothing fits better, and a half at the misfit that parts right words from wrong ones best."""
        if self.variant is None:
            return 0.0
        return 0.5 ** (max(self.misfit, 0.0) / (_DOUBTFUL_MISFIT * self.units**0.5))


class Found(NamedTuple):
    matches: dict[int, Match]  # by the phrase's place in the text, without those that nobody said
    gaps: list[tuple[int, int]]  # the frames between two of them, where that is more than a pause


class _Step(NamedTuple):
    """One word of the best path, or what lies between words."""

    label: Label | None
    frames: tuple[int, int]
    units: int
    misfit: float  # infinite for garbage


def find_phrases(
    phrases: Sequence[Phrase], acoustics: Acoustics, scores: Scores, path: FreePath, frame_seconds: float
) -> Found:
    matches: dict[int, Match] = {}
    match = Match()
    for step in _best_path(phrases, acoustics, scores, path, frame_seconds):
        if step.label is None and not match.frames:
            match.misfit_before += step.misfit
            continue
        match.misfit += step.misfit
        if step.label is None:
            continue
        match.frames.append(step.frames)
        match.units += step.units
        if step.label.is_last:
            match.variant = step.label.variant
            matches[step.label.phrase] = match
            match = Match()
    # The end of the recording stands as one more phrase.
    matches[len(phrases)] = Match(frames=[(len(scores), len(scores))], misfit_before=match.misfit_before)
    for number, following in _strays(matches):
        del matches[number]
        matches[following].misfit_before = math.inf
    ends = [0, *(match.end for match in matches.values())]
    gaps = [(end, match.start) for end, match in zip(ends, matches.values(), strict=False) if match.follows_speech]
    del matches[len(phrases)]
    return Found(matches, gaps)


def _strays(matches: dict[int, Match]) -> list[tuple[int, int]]:
    """The odd words that unrelated text and speech have in common, each with the next phrase that was really said."""
    runs: list[list[int]] = [[-1]]
    for number, match in matches.items():
        if number > runs[-1][-1] + 1 or match.follows_speech:
            runs.append([])
        runs[-1].append(number)
    sure = [place for place, run in enumerate(runs) if len(run) >= FEWEST_IN_A_ROW or place in (0, len(runs) - 1)]
    strays = []
    for before, after in pairwise(sure):
        between = [number for run in runs[before + 1 : after] for number in run]
        is_sparse = len(between) < _LEAST_DENSITY * (runs[after][0] - runs[before][-1])
        if is_sparse and any(matches[number].follows_speech for number in [*between, runs[after][0]]):
            strays += [(number, runs[after][0]) for number in between]
    return strays


def _best_path(
    phrases: Sequence[Phrase], acoustics: Acoustics, scores: Scores, path: FreePath, frame_seconds: float
) -> Iterator[_Step]:
    audible = [number for number, phrase in enumerate(phrases) if not phrase.is_silent]
    spellings = [_likeliest_units(phrases[number], acoustics) for number in audible]
    text = np.fromiter(chain.from_iterable(spellings), np.int64)
    anchors = find_anchors(text, offsets(list(map(len, spellings)))[:-1], path.units)
    anchored = {audible[place] for place in anchors.phrases.tolist()}
    starts = path.starts[anchors.units]
    pauses = starts - path.ends[anchors.units - 1]
    longest = Cut(_PIECE_PHRASES, round(_PIECE_SECONDS / frame_seconds))
    places = cuts(anchors.phrases, starts, pauses, Cut(len(audible), len(scores)), longest)

    settings = SearchSettings(beam=_BEAM * path.scale, max_active=_MAX_ACTIVE, lattice_beam=0)
    for start, end in track(list(pairwise(places)), "Aligning"):
        chosen = [number for part in _edges(start.phrase, end.phrase, longest.phrase) for number in audible[part]]
        graph = text_graph(phrases, chosen, anchored, acoustics.lexicon, acoustics.garbage, path.scale)
        parts = _edges(start.frame, end.frame, longest.frame)
        matrix = np.concatenate([acoustics.for_search(scores, path, part) for part in parts])
        lattice = Decoder(acoustics.outputs, graph.lexicon, graph.lm, settings).decode(matrix, _WEIGHTS).lattice
        frame_of = np.concatenate([*(np.arange(part.start, part.stop) for part in parts), [end.frame]])
        yield from _steps(lattice, graph, frame_of[lattice.node_frame].tolist(), path.scale)


def _steps(lattice: Lattice, graph: TextGraph, node_frames: list[int], scale: float) -> list[_Step]:
    """`node_frames` are those of the recording."""
    searched = lattice.node_frame.tolist()
    steps = []
    for source, target, word, acoustic, *_ in lattice.best_path(_WEIGHTS).tolist():
        first = node_frames[source]
        frames = (first, first + searched[target] - searched[source])
        misfit = math.inf if word == GARBAGE or frames[1] < node_frames[target] else -acoustic / scale
        if word > GARBAGE:
            steps.append(_Step(graph.labels[word], frames, len(graph.lexicon[str(word)][0]), misfit))
        else:
            steps.append(_Step(None, frames, 0, misfit))
    if not lattice.complete:
        # The beam lost every way to the end, perhaps in the middle of a number.
        while steps and not (steps[-1].label and steps[-1].label.is_last):
            steps.pop()
        steps.append(_Step(None, (0, 0), 0, math.inf))
    return steps


def _likeliest_units(phrase: Phrase, acoustics: Acoustics) -> Sequence[int]:
    if not phrase.variants:
        return (NO_UNIT,)
    return [unit for word in phrase.variants[0].words for unit in acoustics.lexicon[word][0]]


def _edges(start: int, end: int, reach: int) -> list[slice]:
    """Far from any anchor, text and speech have nothing in common, so the middle of a long gap is not searched."""
    return [slice(start, end)] if end - start <= 2 * reach else [slice(start, start + reach), slice(end - reach, end)]
