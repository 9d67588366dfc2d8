"""What the two decoding benchmarks share: the sample, the trigram, and points on a curve of speed against WER."""

from __future__ import annotations

import argparse
import random
import statistics
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

import jiwer
import numpy as np

from asrkit.acoustic.units.inventory import load_units
from asrkit.base.storage import atomic_path
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.lm.ngram.counts import count_texts
from asrkit.lm.ngram.training import train_model
from asrkit.lm.settings import NgramSettings
from asrkit.lm.vocabulary import select_vocabulary
from asrkit.search.decoder import Decoder
from asrkit.search.scores import ScoreStore
from asrkit.search.settings import Weights
from support.measuring import argument_parser

VOCABULARY = 60_000
LARGE_VOCABULARY = 300_000
# Without trigrams seen once, as SRILM has it: with them the static graph is three times the size.
TRIGRAM = NgramSettings(cutoffs=(0, 0, 1))
ENDING_LETTERS = 2
# A timing of this length is steady enough not to be repeated.
LONG_SECONDS = 5

Scores = Mapping[str, np.ndarray]
Transcripts = Mapping[str, Sequence[str]]
Decode = Callable[[Scores], Transcripts]


@dataclass(frozen=True)
class Sample:
    scores: Scores
    references: Transcripts
    frame_seconds: float

    @classmethod
    def draw(cls, scores: Path, text: Path, minutes: float) -> Sample:
        """A seeded sample of a set's segments, in memory. A shorter one is the beginning of a longer one."""
        store = ScoreStore(scores)
        references = read_kaldi_text(text)
        drawn = {}
        seconds = 0.0
        for segment in random.Random(0).sample(list(store), len(store)):
            if seconds < 60 * minutes and len(store[segment]):
                drawn[segment] = np.array(store[segment])
                seconds += len(store[segment]) * store.frame_seconds
        return cls(drawn, {segment: list(references[segment]) for segment in drawn}, store.frame_seconds)

    @property
    def seconds(self) -> float:
        return sum(map(len, self.scores.values())) * self.frame_seconds

    def __str__(self) -> str:
        return f"{self.seconds / 60:.0f} minutes ({sum(map(len, self.references.values())):,} words)"

    def wer(self, hypotheses: Transcripts) -> float:
        """In per cent."""
        reference_texts = [" ".join(words) for words in self.references.values()]
        return 100 * jiwer.wer(reference_texts, [" ".join(hypotheses[segment]) for segment in self.references])


class Point(NamedTuple):
    pruning: str
    wer: float
    real_time_factor: float
    hypotheses: Transcripts


def measure_point(pruning: object, new_decoder: Callable[[], Decode], sample: Sample, repeats: int) -> Point:
    """The median of the processor's time. Each repeat has a new decoder, so none gains from what the last one kept."""
    timings = []
    for _ in range(repeats):
        decode = new_decoder()
        start = time.process_time()
        hypotheses = decode(sample.scores)
        timings.append(time.process_time() - start)
        if timings[-1] > LONG_SECONDS:
            break
    return Point(str(pruning), sample.wer(hypotheses), statistics.median(timings) / sample.seconds, hypotheses)


def tree_decode(decoder: Decoder, weights: Weights, sample: Sample) -> Decode:
    one_frame = next(iter(sample.scores.values()))[:1]
    decoder.decode(one_frame, weights)  # loads the compiled kernels
    return lambda scores: {segment: found.words for segment, found in decoder.decode_all(scores, weights)}


def point_row(search: str, point: Point, tree_curve: Sequence[Point] = ()) -> dict[str, object]:
    """A peer is set against the tree's fastest point that is at least as accurate."""
    speed_up: float | str | None = None
    if tree_curve:
        as_good = [tree.real_time_factor for tree in tree_curve if tree.wer <= point.wer]
        speed_up = point.real_time_factor / min(as_good) if as_good else "never as accurate"
    return {
        "search": search,
        "pruning": point.pruning,
        "WER %": f"{point.wer:.2f}",
        "times real time": round(1 / point.real_time_factor),
        "tree is faster by": speed_up,
    }


def trigram(experiment: Path, acoustic: str, work: Path, *, large: bool = False) -> Path:
    """The folder of a model of the experiment's text, with `lm.arpa` in it. It is trained unless `work` has it."""
    folder = work / ("large-lm" if large else "lm")
    counts = work / "counts"
    if folder.exists():
        return folder
    if not counts.exists():
        count_texts([experiment / "text" / "corpus.txt"], counts, 3)
    known, _ = load_units(experiment / "acoustic" / acoustic).lexicon(select_vocabulary(counts, None))
    words = select_vocabulary(counts, LARGE_VOCABULARY if large else VOCABULARY, only=known)
    with atomic_path(folder) as partial:
        train_model(counts, _topped_up(words) if large else words, TRIGRAM, partial, arpa=True)
    return folder


def _topped_up(words: Sequence[str]) -> list[str]:
    """A text with too few words gets its own stems joined to other words' endings."""
    large = set(words)
    real = sorted(large)
    rng = random.Random(0)
    for _ in range(10 * LARGE_VOCABULARY):
        if len(large) >= LARGE_VOCABULARY:
            break
        stem = rng.choice(real)[:-ENDING_LETTERS]
        ending = rng.choice(real)[-ENDING_LETTERS:]
        large.add(stem + ending)
    return sorted(large)


def decoding_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argument_parser(description)
    parser.add_argument("work", type=Path, help="keeps what is slow and not timed; empty it when the inputs change")
    parser.add_argument("--repeats", type=int, default=3, help="each short timing is the median of so many")
    parser.add_argument("--no-peers", action="store_true", help="measure only the tree search")
    return parser
