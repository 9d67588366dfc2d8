"""Whether a system differs from itself when it is tuned on another dev set, and whether a real gain is still found.

EXP has been run through stage 5, and has a large test set. That set is decoded once and dealt into disjoint parts. Each
part is the dev set of one copy of each pass, which chooses within the stored lattices or lists. Every two copies are
compared on the rest of the set. The gain is that of the second pass over the first, on small samples of the rest.
"""

import argparse
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from pathlib import Path
from typing import Any

import numpy as np

from asrkit.base.progress import track
from asrkit.base.ragged import offsets
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.formats.segment_table import read_segment_table
from asrkit.recognition.decoded_system import DecodedSystem
from asrkit.recognition.experiment_file import read_settings
from asrkit.rescoring.scores import ScoredLists, first_pass_weights, load_scores
from asrkit.rescoring.settings import PAPER_SYSTEMS, RescoringSettings
from asrkit.rescoring.systems import best_hypotheses, tune_system
from asrkit.scoring.error_counts import word_errors
from asrkit.scoring.settings import ScoringSettings
from asrkit.scoring.statistics.runs import Counts
from asrkit.scoring.statistics.units import are_enough
from asrkit.scoring.statistics.verdicts import DifferenceTest
from asrkit.search.decoder import Hypothesis
from asrkit.search.scores import ScoreStore
from asrkit.search.settings import Objective, TuningSettings, Weights
from asrkit.search.tuning import Tuning, tune
from asrkit.search.tuning.bootstrap import RETUNINGS
from asrkit.search.tuning.retuned_paths import RetunedPaths

LEVEL = 0.05
SETTINGS = ScoringSettings(shuffles=1)  # the exact p decides
SAMPLE_WORDS = 3000
SAMPLES = 500


class StoredLattices:
    """Stands in for the decoder, with lattices that were made once."""

    is_ctc = False

    def __init__(self, hypotheses: Mapping[str, Hypothesis]) -> None:
        self.hypotheses = hypotheses

    def decode_all(self, segments: Mapping[str, Any], weights: Weights, jobs: int) -> Iterator[tuple[str, Hypothesis]]:
        for segment in segments:
            lattice = self.hypotheses[segment].lattice
            words = [lattice.words[word] for word in lattice.best_path(weights)["word"].tolist() if word >= 0]
            yield segment, replace(self.hypotheses[segment], words=words)


class Pool:
    """The test set. A copy's errors on it are a table: the tuned weights and then the retunings, by segments."""

    def __init__(self, experiment: Path, name: str) -> None:
        system = DecodedSystem.read(experiment / "decode" / name)
        self.lists = load_scores(experiment / "rescoring/lists" / name / "test")
        self.ids = self.lists.ids
        self.references = read_kaldi_text(experiment / "data/test/text")
        self.words = np.array([len(self.references[segment]) for segment in self.ids])
        table = read_segment_table(experiment / "data/test/segments.tsv")
        self.speakers = np.unique([table[segment].speaker for segment in self.ids], return_inverse=True)[1]
        tuned = system.tuned["dev"].weights
        self.start = Weights(**{**read_settings(experiment)["weights"], "alpha": tuned.alpha})
        scores = ScoreStore(experiment / "scores" / Path(system.acoustic).name / "test")
        decoder = system.decoder(system.folders(experiment), "cpu")
        self.decoder: Any = StoredLattices(dict(decoder.decode_all(scores, tuned)))

    def parts(self, size: int, random: np.random.Generator) -> list[np.ndarray]:
        """Disjoint random sets of segments, of `size` words each."""
        order = random.permutation(len(self.ids))
        ends = np.searchsorted(np.cumsum(self.words[order]), np.arange(size, self.words.sum(), size))
        return [np.sort(part) for part in np.split(order, ends)[:-1]]

    def first_pass(self, dev: np.ndarray, objective: Objective) -> tuple[Tuning, np.ndarray]:
        references = {self.ids[segment]: self.references[self.ids[segment]] for segment in dev}
        settings = TuningSettings(objective=objective)
        tuning = tune(self.decoder, references, references, self.start, settings, retunings=RETUNINGS)
        paths = RetunedPaths([tuning.weights, *tuning.retunings])
        errors = np.empty((1 + RETUNINGS, len(self.ids)), np.int64)
        for column, (segment, found) in enumerate(paths.watch(self.decoder.hypotheses.items())):
            errors[:, column] = word_errors(self.references[segment], found.words)
            for words, rows in paths.outputs.changes.get(segment, {}).items():
                errors[rows, column] = word_errors(self.references[segment], words)
        return tuning, errors

    def second_pass(self, dev: np.ndarray, first: Tuning, models: Sequence[str], objective: Objective) -> np.ndarray:
        start = first_pass_weights(first.weights)
        lists = replace(self._lists_of(dev), first_weights={name: start[name] for name in self.lists.first_weights})
        settings = RescoringSettings(objective=objective)
        tuned = tune_system(lists, models, settings, retunings=RETUNINGS, retuned_first_pass=first.retunings)
        best = [best_hypotheses(self.lists, weights) for weights in (tuned.weights, *tuned.retunings)]
        return self.lists.known_errors()[np.array(best)].astype(np.int64)

    def _lists_of(self, segments: np.ndarray) -> ScoredLists:
        sizes = np.diff(self.lists.list_start)
        is_kept = np.repeat(np.isin(np.arange(len(sizes)), segments), sizes)
        return replace(
            self.lists,
            ids=[self.ids[segment] for segment in segments],
            list_start=offsets(sizes[segments]),
            hypotheses=self.lists.hypotheses.select(is_kept),
            scores={name: scores[is_kept] for name, scores in self.lists.scores.items()},
            errors=self.lists.known_errors()[is_kept],
        )

    def p_values(self, baseline: np.ndarray, system: np.ndarray, segments: np.ndarray) -> list[float]:
        """By the shuffles alone, with the tuning, and with the speakers too."""
        words = np.broadcast_to(self.words[segments], (1 + RETUNINGS, len(segments)))
        sides = [
            Counts(errors[:1], words[:1], Counts(errors[None, 1:], words[None, 1:]))
            for errors in (baseline[:, segments], system[:, segments])
        ]
        speakers = self.speakers[segments]
        counted = speakers if are_enough(np.bincount(speakers, words[0])) else None
        test = DifferenceTest(*sides, SETTINGS, speakers=counted).keys
        overall = test["overall"]
        return [test["p_exact"], overall.get("p_these_speakers", overall["p_value"]), overall["p_value"]]


def _shares(p_values: Sequence[Sequence[float]]) -> str:
    return " | ".join(f"{share:.1f}" for share in 100 * np.mean(np.less(p_values, LEVEL), axis=0))


def against_itself(pool: Pool, parts: list[np.ndarray], copies: list[np.ndarray]) -> str:
    p_values = []
    for first, second in combinations(range(len(parts)), 2):
        rest = np.setdiff1d(np.arange(len(pool.ids)), np.append(parts[first], parts[second]))
        p_values.append(pool.p_values(copies[first], copies[second], rest))
    wers = 100 * np.array(copies)[:, 0].sum(axis=1) / pool.words.sum()
    size = f"{pool.words[rest].sum():,} | {len(p_values)}"
    return f"itself | {size} | {wers.mean():.2f} ± {wers.std(ddof=1):.2f} | {_shares(p_values)}"


def against_first_pass(pool: Pool, parts: list[np.ndarray], first: list[np.ndarray], second: list[np.ndarray]) -> str:
    random = np.random.default_rng(0)
    p_values = []
    for trial in range(SAMPLES):
        copy = trial % len(parts)
        rest = random.permutation(np.setdiff1d(np.arange(len(pool.ids)), parts[copy]))
        sample = rest[np.cumsum(pool.words[rest]) <= SAMPLE_WORDS]
        p_values.append(pool.p_values(first[copy], second[copy], sample))
    gain = 100 * np.subtract(first, second)[:, 0].sum(axis=1).mean() / pool.words.sum()
    return f"first pass | {SAMPLE_WORDS:,} | {SAMPLES} | gain {gain:.2f} | {_shares(p_values)}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("experiment", type=Path, metavar="EXP")
    parser.add_argument("--system", default="baseline-3gram", help="a first-pass system that is rescored")
    parser.add_argument("--second-passes", nargs="*", default=["All"], choices=PAPER_SYSTEMS)
    parser.add_argument("--dev-words", type=int, nargs="+", default=[1500, 5000])
    parser.add_argument("--objective", default="smooth", choices=["smooth", "errors"])
    args = parser.parse_args()
    pool = Pool(args.experiment, args.system)
    print("| Pass | Dev words | Against | Test words | Trials | WER % | Shuffles alone | With tuning | And speakers |")
    print("|---|---:|---" + "|---:" * 6 + "|")
    for size in args.dev_words:
        parts = pool.parts(size, np.random.default_rng(0))
        tunings, first = zip(*(pool.first_pass(part, args.objective) for part in track(parts, "Tuning")), strict=True)
        print(f"| first | {size:,} | {against_itself(pool, parts, list(first))} |", flush=True)
        for name in args.second_passes:
            tuned = zip(track(parts, "Tuning"), tunings, strict=True)
            second = [pool.second_pass(*each, PAPER_SYSTEMS[name], args.objective) for each in tuned]
            print(f"| {name} | {size:,} | {against_itself(pool, parts, second)} |")
            print(f"| {name} | {size:,} | {against_first_pass(pool, parts, list(first), second)} |", flush=True)


if __name__ == "__main__":
    main()
