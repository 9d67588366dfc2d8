"""The tree search against flashlight and pyctcdecode on CTC scores: the same LM, one thread, each tuned on dev.

    python local/benchmarks/ctc.py exp/bench-decode exp/slovparl
    python local/benchmarks/ctc.py exp/bench-decode --phones FOLDER
    python local/benchmarks/ctc.py exp/bench-decode --wav2vec2 FOLDER

The first trains a small model of letters from an experiment that has run through stage 3. The others take an English
model's scores: dev.npz, dev.text, test.npz, test.text, vocab.json and lm-text.txt, and for phones lexicon.txt. The
peers come with the extra `benchmarks`.
"""

from __future__ import annotations

import os

# Before NumPy and torch start their thread pools.
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"

import json
import logging
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from support.ctc_peers import Flashlight, Options, Pyctcdecode, tuned_options
from support.measuring import measure_function, print_results
from support.speed_curves import VOCABULARY, Point, Sample, decoding_parser, measure_point, point_row, tree_decode
from support.speed_curves import trigram as experiment_trigram

from asrkit.acoustic.units.lexicon_file import read_lexicon
from asrkit.api import train_lm
from asrkit.cli.main import main as asrkit
from asrkit.formats.ctc.token_files import read_tokens
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.lm.store import compile_arpa, load_model
from asrkit.recognition.ctc.defaults import SPELLING_SEARCH, SURE_MODEL_WEIGHTS, for_doubt
from asrkit.recognition.ctc.matrices import log_posteriors, mean_doubt
from asrkit.search.ctc import CtcTokens, PhoneLexicon
from asrkit.search.decoder import Decoder
from asrkit.search.settings import SearchSettings, Weights
from asrkit.search.tuning import tune

DEV_MINUTES = 10
STORED_FRAME_SECONDS = 0.02
# Beam and max_active.
TREE_PRUNINGS = [(5, 4), (6, 8), (8, 20), (10, 50), (12, 200), (15, 800)]


@dataclass(frozen=True)
class PeerPlan:
    kind: Any
    tuning: Sequence[float]  # the pruning that it is tuned with
    reach: int  # of the search for its options
    curve: Sequence[Sequence[float]]


@dataclass(frozen=True)
class Task:
    name: str
    work: Path
    tokens: CtcTokens
    lexicon: PhoneLexicon | None
    lm: Path
    dev: Sample
    test: Sample
    tree_prunings: Sequence[tuple[float, int]]  # without spelling
    peers: dict[str, PeerPlan]

    def decoder(self, settings: SearchSettings) -> Decoder:
        lm = load_model(self.lm)
        return Decoder.for_ctc(self.tokens, lm, settings, lexicon=self.lexicon, frame_seconds=self.test.frame_seconds)

    def tuned(self, search: str, tune_now: Callable[[], Options]) -> Options:
        stored = self.work / f"{self.name}-{search}.json"
        if not stored.exists():
            stored.write_text(json.dumps(tune_now()))
        return json.loads(stored.read_text())


def train_letter_model(experiment: Path, acoustic: str, folder: Path) -> None:
    from support.letter_ctc import train_and_score

    train_and_score(experiment, acoustic, folder)


def letter_task(experiment: Path, acoustic: str, minutes: float, work: Path) -> Task:
    model = work / "letter-ctc"
    if not model.exists():
        measure_function(train_letter_model, experiment, acoustic, model)
    flashlight = [(10, 5, 10), (25, 8, 15), (100, 12, 15), (400, 15, 20), (1200, 15, 20)]
    pyctcdecode = [(5, -3, 10), (25, -5, 10), (100, -5, 10), (100, -7, 25)]
    return Task(
        name="letters",
        work=work,
        tokens=CtcTokens.model_validate_json((model / "tokens.json").read_bytes()),
        lexicon=None,
        lm=experiment_trigram(experiment, acoustic, work),
        dev=Sample.draw(model / "dev", experiment / "data/dev/text", DEV_MINUTES),
        test=Sample.draw(model / "test", experiment / "data/test/text", minutes),
        tree_prunings=TREE_PRUNINGS,
        peers={
            "flashlight": PeerPlan(Flashlight, tuning=(60, 10, 15), reach=2, curve=flashlight),
            "pyctcdecode": PeerPlan(Pyctcdecode, tuning=(15, -5, 10), reach=1, curve=pyctcdecode),
        },
    )


def stored_sample(folder: Path, name: str) -> Sample:
    with np.load(folder / f"{name}.npz") as stored:
        scores = {segment: log_posteriors(matrix.astype(np.float32), segment) for segment, matrix in stored.items()}
    references = {
        segment: " ".join(words).lower().split() for segment, words in read_kaldi_text(folder / f"{name}.text").items()
    }
    return Sample(scores, references, STORED_FRAME_SECONDS)


def phone_task(folder: Path, work: Path) -> Task:
    lm = work / "phones-lm"
    if not lm.exists():
        train_lm(folder / "lm-text.txt", lm)
    flashlight = [(100, 50, 25), (500, 50, 30)]
    return Task(
        name="phones",
        work=work,
        tokens=CtcTokens(tokens=read_tokens(folder / "vocab.json"), blank="<blank>", word_boundary="<wb>"),
        lexicon=read_lexicon(folder / "lexicon.txt"),
        lm=lm,
        dev=stored_sample(folder, "dev"),
        test=stored_sample(folder, "test"),
        tree_prunings=[],
        peers={"flashlight": PeerPlan(Flashlight, tuning=flashlight[0], reach=2, curve=flashlight)},
    )


def wav2vec2_task(folder: Path, work: Path) -> Task:
    lm = work / "wav2vec2-lm"
    if not lm.exists():
        text = next(folder.glob("lm-text.txt*"))
        arpa = work / "wav2vec2.arpa"
        asrkit(["lm", "train", str(text), "-o", str(arpa), "--normalize", "--lang=en", "--smoothing=kn", "--jobs=1"])
        compile_arpa(arpa, lm)
        arpa.rename(lm / "lm.arpa")
    tokens = [token.lower() for token in read_tokens(folder / "vocab.json")]
    # The last of each is its own default, for flashlight that of torchaudio.
    flashlight = [(5, 3, 10), (10, 5, 10), (25, 8, 15), (100, 12, 15), (400, 15, 20), (50, len(tokens), 50)]
    pyctcdecode = [(5, -3, 10), (25, -5, 10), (100, -5, 10)]
    return Task(
        name="wav2vec2",
        work=work,
        tokens=CtcTokens(tokens=tokens, blank="<pad>", word_boundary="|", boundary_required=True),
        lexicon=None,
        lm=lm,
        dev=stored_sample(folder, "dev"),
        test=stored_sample(folder, "test"),
        tree_prunings=[],
        peers={
            "flashlight": PeerPlan(Flashlight, tuning=(25, 8, 15), reach=2, curve=flashlight),
            "pyctcdecode": PeerPlan(Pyctcdecode, tuning=(25, -5, 10), reach=2, curve=pyctcdecode),
        },
    )


def tree_curve(task: Task, repeats: int, *, spell: bool) -> list[Point]:
    """The best path at each pruning, and last the default settings, which give lattices and confidences too."""
    defaults = SPELLING_SEARCH if spell else SearchSettings(spell_unknown=False)
    start = Weights()
    if spell:
        start = for_doubt(start, mean_doubt(task.test.scores, task.tokens.tokens.index(task.tokens.blank)))

    def tune_now() -> Options:
        tuning = tune(
            task.decoder(defaults), task.dev.scores, task.dev.references, SURE_MODEL_WEIGHTS if spell else start
        )
        return tuning.weights.model_dump()

    tuned = Weights(**task.tuned("tree-spelling" if spell else "tree", tune_now))

    def point(name: str, settings: SearchSettings, weights: Weights) -> Point:
        return measure_point(name, lambda: tree_decode(task.decoder(settings), weights, task.test), task.test, repeats)

    points = []
    for beam, max_active in task.tree_prunings[-2:] if spell else task.tree_prunings:
        narrower = SearchSettings(beam=beam, max_active=max_active, lattice_beam=0).over(defaults)
        points.append(point(f"{beam}, {max_active}", narrower, tuned))
    if spell:
        points.append(point("defaults, weights not tuned", defaults, start))
    return [*points, point("defaults, with lattices", defaults, tuned)]


def peer_curve(task: Task, name: str, repeats: int) -> list[Point]:
    plan = task.peers[name]
    peer = plan.kind(task.tokens, task.lm / "lm.arpa", load_model(task.lm).words, task.lexicon)

    def dev_wer(options: Options) -> float:
        return task.dev.wer(peer.decoder(options, plan.tuning)(task.dev.scores))

    options = task.tuned(name, partial(tuned_options, peer.CHOICES, dev_wer, plan.reach))
    return [
        measure_point(", ".join(map(str, pruning)), partial(peer.decoder, options, pruning), task.test, repeats)
        for pruning in plan.curve
    ]


def main() -> None:
    parser = decoding_parser(__doc__)
    source = parser.add_mutually_exclusive_group(required=True)
    source.add_argument("experiment", type=Path, nargs="?")
    source.add_argument("--phones", type=Path, metavar="FOLDER")
    source.add_argument("--wav2vec2", type=Path, metavar="FOLDER")
    parser.add_argument("--acoustic", default="main", help="the acoustic model's name")
    parser.add_argument("--minutes", type=float, default=15, help="of the experiment's test speech")
    arguments = parser.parse_args()
    logging.getLogger("asrkit.search.decoder").setLevel(logging.ERROR)  # each decoder would list the same few words
    arguments.work.mkdir(parents=True, exist_ok=True)
    if arguments.phones:
        task = phone_task(arguments.phones, arguments.work)
        title = f"CTC scores of phones, {task.test}, a trigram"
    elif arguments.wav2vec2:
        task = wav2vec2_task(arguments.wav2vec2, arguments.work)
        title = f"Scores of wav2vec2, {task.test}, a trigram"
    else:
        task = letter_task(arguments.experiment, arguments.acoustic, arguments.minutes, arguments.work)
        title = f"CTC scores of letters, {task.test}, a {VOCABULARY:,}-word trigram"

    curves = {}
    if task.tree_prunings or task.lexicon:
        curves["tree"] = tree_curve(task, arguments.repeats, spell=False)
    if task.lexicon is None:
        curves["tree, spelling"] = tree_curve(task, arguments.repeats, spell=True)
    rows = [point_row(search, point) for search, curve in curves.items() for point in curve]
    tree_points = [point for curve in curves.values() for point in curve]
    if not arguments.no_peers:
        for peer in task.peers:
            rows += [point_row(peer, point, tree_points) for point in peer_curve(task, peer, arguments.repeats)]
    print_results(title, rows, arguments.json)


if __name__ == "__main__":
    main()
