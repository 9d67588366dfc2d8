"""`asrkit align` beside ctc-segmentation (Kürzinger et al., 2020) on the same CTC scores, and on ten hours of them.

SCORES holds vocab.json, and SET.npz and SET.text for the sets dev and test. One set's clips are joined, and the other
gives the sentences that nobody said. Needs `pip install ctc-segmentation`.
"""

from __future__ import annotations

import json
import logging
import math
import statistics
import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import accumulate, pairwise, product
from pathlib import Path

import numpy as np
from align import LOOSE_TEXTS, SLACK_SECONDS
from scipy.special import log_softmax
from support.loose_text import Clip, exact, inside_own_clip, loosened, word_times
from support.measuring import argument_parser, measure_function, print_results

from asrkit.api import Aligner
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.recognition.ctc.settings import USUAL_FRAME_SECONDS

WINDOWS = (250, 1000, 2000, 4000, 8000)  # the last is its default
TIMINGS = 3
HOURS = (1, 10)
Times = list[tuple[float, float]]


def read_set(folder: Path, name: str) -> tuple[np.ndarray, list[Clip]]:
    texts = read_kaldi_text(folder / f"{name}.text")
    with np.load(folder / f"{name}.npz") as stored:
        parts = [log_softmax(stored[clip].astype(np.float32), axis=1) for clip in texts]
    edges = pairwise(accumulate((len(part) * USUAL_FRAME_SECONDS for part in parts), initial=0))
    return np.concatenate(parts), [Clip(list(words), *span) for words, span in zip(texts.values(), edges, strict=True)]


def peer(vocabulary: dict[str, int], window: int, free_blanks: bool, scores: np.ndarray, lines: list[str]) -> Times:
    """By its quickest way in, a list of tokens. A word lasts from its first letter to its last."""
    from ctc_segmentation import CtcSegmentationParameters, ctc_segmentation, prepare_token_list

    config = CtcSegmentationParameters(
        char_list=sorted(vocabulary, key=vocabulary.get),
        index_duration=USUAL_FRAME_SECONDS,
        min_window_size=window,
        blank_transition_cost_zero=free_blanks,
    )
    tokens = [np.array([vocabulary[letter] for letter in line.replace(" ", "|")]) for line in lines]
    truth, line_starts = prepare_token_list(config, tokens)
    timings, _, _ = ctc_segmentation(config, scores, truth)
    times = []
    for line, line_start in zip(lines, line_starts, strict=False):
        edges = accumulate((len(word) + 1 for word in line.split()), initial=line_start + 1)
        times += [(timings[first], timings[end - 2] + USUAL_FRAME_SECONDS) for first, end in pairwise(edges)]
    return times


def row(
    align: Callable[[np.ndarray, list[str]], Times], scores: np.ndarray, clips: list[Clip], other: list[str]
) -> dict:
    def run(text) -> tuple[float, float]:
        start = time.process_time()
        times = align(scores, text.lines)
        return clips[-1].end / (time.process_time() - start), inside_own_clip(times, clips, text, SLACK_SECONDS)

    on_exact = [run(exact(clips)) for _ in range(TIMINGS)]
    on_loose = [run(loosened(clips, other, seed)) for seed in range(LOOSE_TEXTS)]
    return {
        "exact text: inside own clip %": f"{on_exact[0][1]:.2f}",
        "times real time": statistics.median(speed for speed, _ in on_exact),
        "loose: inside own clip %": f"{statistics.mean(inside for _, inside in on_loose):.2f}",
        "times real time ": statistics.median(speed for speed, _ in on_loose),
    }


def align_file(folder: Path, scores: Path, lines: list[str]) -> tuple[float, Times]:
    """The processor time leaves out the loading of compiled code, which a short first call does."""
    aligner = Aligner(folder)
    aligner.align(np.load(scores, mmap_mode="r")[:3000], lines[:5])
    start = time.process_time()
    alignment = aligner.align(scores, lines)
    return time.process_time() - start, word_times(alignment)


def long_row(folder: Path, scores: np.ndarray, clips: list[Clip], other: list[str], copies: int) -> dict:
    """The set again and again, which also tries a text that repeats itself."""
    seconds = clips[-1].end
    repeated = [
        Clip(words, start + copy * seconds, end + copy * seconds)
        for copy in range(copies)
        for words, start, end in clips
    ]
    text = loosened(repeated, other, seed=0)
    with tempfile.NamedTemporaryFile(suffix=".npy") as file:
        np.save(file.name, np.tile(scores, (copies, 1)))
        measured = measure_function(align_file, folder, Path(file.name), text.lines)
    cpu_seconds, times = measured.output
    return {
        "hours": repeated[-1].end / 3600,
        "CPU seconds": cpu_seconds,
        "peak MB": measured.peak_mb,
        "inside own clip %": inside_own_clip(times, repeated, text, SLACK_SECONDS),
    }


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("scores", type=Path)
    parser.add_argument("--set", choices=("dev", "test"), default="test")
    args = parser.parse_args()
    logging.disable(logging.WARNING)
    scores, clips = read_set(args.scores, args.set)
    other = [" ".join(clip.words) for clip in read_set(args.scores, "dev" if args.set == "test" else "test")[1]]
    aligner = Aligner(args.scores)
    searches = {"asrkit": lambda scores, lines: word_times(aligner.align(scores, lines))}
    vocabulary = json.loads((args.scores / "vocab.json").read_text())
    for free_blanks, window in product((False, True), WINDOWS):
        name = f"ctc-segmentation, window {window}{', free blanks' if free_blanks else ''}"
        searches[name] = partial(peer, vocabulary, window, free_blanks)
    rows = [{"aligner": name, **row(align, scores, clips, other)} for name, align in searches.items()]
    print_results(f"{clips[-1].end / 60:.0f} minutes of scores", rows, args.json)
    copies = math.ceil(3600 / clips[-1].end)
    rows = [long_row(args.scores, scores, clips, other, hours * copies) for hours in HOURS]
    print_results("Long recordings, with loose text", rows, args.json)


if __name__ == "__main__":
    main()
