"""Scoring: the speed of `asrkit compare`, agreement with other scorers, and the rate of false positives."""

from __future__ import annotations

import json
import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from itertools import combinations, pairwise
from pathlib import Path
from typing import Any

import jiwer
import numpy as np
from support import measuring

from asrkit.formats.kaldi_text import read_kaldi_text, write_kaldi_text
from asrkit.numbers import cardinal, numeral_forms
from asrkit.scoring.statistics import significance

ASRKIT = [sys.executable, "-m", "asrkit"]
COUNTS = ("words", "substitutions", "deletions", "insertions")
NIST_EXAMPLES = (
    ("csrnab.ref", "trn", "csrnab.hyp", "trn", ["-i", "wsj"]),
    ("lvc_ref.stm", "stm", "lvc_hyp.ctm", "ctm", []),
    # Case counts here, because sclite 2.10 cannot fold Cyrillic.
    ("test.ukranian.ref", "trn", "test.ukranian.hyp", "trn", ["-i", "spu_id", "-e", "utf-8", "-s"]),
)
# By fstalign, on the eleven calls of Eval-10 (Del Rio et al., 2021).
PUBLISHED_WERS = {
    "revkaldi": 12.2,
    "revespnet": 12.7,
    "microsoft": 16.2,
    "speechmatics": 16.7,
    "amazon": 18.0,
    "google": 18.5,
    "libri": 52.2,
}

Row = dict[str, Any]


def write_systems(folder: Path, systems: int, segments: int) -> list[Path]:
    """The reference, then systems at about 25 % WER. Their errors are independent, so hardly any work is shared."""
    random = np.random.default_rng(0)
    numerals = [form.word for form in numeral_forms("sl", "cardinal", range(2, 101))]
    others = ["".join(random.choice(list("abcčdeijklmnoprsštuvž"), random.integers(2, 11))) for _ in range(20_000)]
    zipf = 1 / np.arange(1, len(others) + 1)
    weights = np.concatenate([np.full(len(numerals), 0.04 / len(numerals)), 0.96 * zipf / zipf.sum()])
    vocabulary = np.array(numerals + others, dtype=object)
    ends = np.cumsum(random.integers(3, 22, segments)).tolist()
    ref = random.choice(vocabulary, ends[-1], p=weights)
    paths = []
    for system in range(systems + 1):
        chance = random.random(len(ref)) if system else np.ones(len(ref))
        wrong = random.choice(vocabulary, len(ref), p=weights)
        hyp = np.select([chance < 0.17, chance < 0.22, chance < 0.25], [wrong, "", ref + " " + wrong], ref)
        transcripts = {}
        for number, (start, end) in enumerate(pairwise([0, *ends])):
            transcripts[f"s{number % 20}-{number}"] = " ".join(hyp[start:end]).split()
        paths.append(folder / f"system{system}.txt")
        write_kaldi_text(paths[-1], transcripts)
    return paths


def sentences_in(path: Path) -> list[str]:
    return [" ".join(words) for words in read_kaldi_text(path).values()]


def jiwer_counts(reference: Path, hypotheses: list[Path]) -> list[list[int]]:
    ref = sentences_in(reference)
    counts = []
    for path in hypotheses:
        found = jiwer.process_words(ref, sentences_in(path))
        words = found.hits + found.substitutions + found.deletions
        counts.append([words, found.substitutions, found.deletions, found.insertions])
    return counts


def document_speed(sizes: list[int]) -> Iterator[Row]:
    """One document in which 4 % of the tokens are numbers: words in the reference, digits in the hypothesis."""
    random = np.random.default_rng(0)
    vocabulary = ["".join(random.choice(list("abcčdeijklmnoprsštuvž"), 6)) for _ in range(8000)]
    for size in sizes:
        ref = random.choice(vocabulary, size).tolist()
        hyp = np.where(random.random(size) < 0.15, random.choice(vocabulary, size), ref).tolist()
        places = np.flatnonzero(random.random(size) < 0.04)
        for place in places:
            value = int(random.integers(2, 3000))
            ref[place] = cardinal("sl", value)
            hyp[place] = str(value)
        with tempfile.TemporaryDirectory() as folder:
            paths = [Path(folder, "ref.txt"), Path(folder, "hyp.txt")]
            paths[0].write_text(" ".join(ref), encoding="utf-8")
            paths[1].write_text(" ".join(hyp), encoding="utf-8")
            command = [*ASRKIT, "score", *paths, "--pair", "whole", "--lang", "sl", "--normalize", "--json"]
            run = measuring.measure_command(command)
        found = json.loads(run.output)
        counts = {"Words": found["words"], "Numbers": len(places), "Matched": found["digit_matches"]}
        yield {**counts, "CPU seconds": run.cpu_seconds, "Peak MB": run.peak_mb}


def speed(systems: int, sizes: list[int]) -> Iterator[Row]:
    for segments in sizes:
        with tempfile.TemporaryDirectory() as folder:
            paths = write_systems(Path(folder), systems, segments)
            peer = measuring.measure_function(jiwer_counts, paths[0], paths[1:])
            runs = {"jiwer, WER alone": (peer, None)}
            for flags in ([], ["--lang", "sl", "--html", Path(folder, "page.html")]):
                run = measuring.measure_command([*ASRKIT, "compare", *paths, "--json", *flags])
                counts = [[system[key] for key in COUNTS] for system in json.loads(run.output)["systems"]]
                runs[" ".join(["asrkit compare", *flags[:3]])] = run, "yes" if counts == peer.output else "NO"
        for name, (run, agrees) in runs.items():
            cost = {"Seconds": run.wall_seconds, "CPU seconds": run.cpu_seconds, "Peak MB": run.peak_mb}
            yield {"Systems": systems, "Segments": segments, "Tool": name, **cost, "Counts equal jiwer's": agrees}


def agreement(examples: Path) -> Iterator[Row]:
    sclite = ["sclite"] if shutil.which("sclite") else ["sctk", "sclite"]
    for reference, reference_format, hypothesis, hypothesis_format, flags in NIST_EXAMPLES:
        files = ["-r", examples / reference, reference_format, "-h", examples / hypothesis, hypothesis_format]
        table = measuring.measure_command([*sclite, *files, *flags, "-D", "-o", "rsum", "stdout"]).output
        _, words, _, *errors = map(int, re.findall(r"\d+", re.search(r"\| Sum .*", table)[0])[:6])
        case = "--no-ignore-case" if "-s" in flags else "--ignore-case"
        ours = measuring.measure_command([*ASRKIT, "score", files[1], files[4], case, "--json"]).output
        for tool, counts in (("sclite", [words, *errors]), ("asrkit", [json.loads(ours)[key] for key in COUNTS])):
            named = {key.capitalize(): count for key, count in zip(COUNTS, counts, strict=True)}
            totals = {"Errors": sum(counts[1:]), "At sclite's costs": 4 * counts[1] + 3 * sum(counts[2:])}
            yield {"Files": f"{reference}, {hypothesis}", "Tool": tool, **named, **totals}


def whisper_wers(folder: Path, systems: list[str]) -> list[float]:
    """By jiwer after Whisper's English normaliser, with its table of British spellings."""
    from transformers import WhisperTokenizer

    normalize = WhisperTokenizer.from_pretrained("openai/whisper-tiny").normalize
    calls = sorted(path.name for path in (folder / "ref").iterdir())
    references, *outputs = (
        [normalize((folder / name / call).read_text(encoding="utf-8")) for call in calls] for name in ("ref", *systems)
    )
    return [100 * jiwer.wer(references, hypotheses) for hypotheses in outputs]


def earnings(folder: Path) -> Iterator[Row]:
    """`folder` holds `ref` and a folder for each system, with a text file for each call."""
    systems = list(PUBLISHED_WERS)
    command = [*ASRKIT, "compare", *(folder / name for name in ("ref", *systems)), "--normalize", "--json"]
    columns = {"Published": list(PUBLISHED_WERS.values())}
    seconds: dict[str, float | None] = {"Published": None}
    for title, flags in (("asrkit --lang en", ["--lang", "en"]), ("asrkit, no language", [])):
        run = measuring.measure_command([*command, *flags])
        columns[title] = [100 * system["wer"] for system in json.loads(run.output)["systems"]]
        seconds[title] = run.cpu_seconds
    peer = measuring.measure_function(whisper_wers, folder, systems)
    columns["jiwer, Whisper's normaliser"] = peer.output
    seconds["jiwer, Whisper's normaliser"] = peer.cpu_seconds
    for place, system in enumerate(systems):
        yield {"System": system, **{title: f"{wers[place]:.1f}" for title, wers in columns.items()}}
    published = columns["Published"]
    apart = [(i, j) for i, j in combinations(range(len(systems)), 2) if published[j] - published[i] >= 1.5]
    in_order = {title: f"{sum(wers[i] < wers[j] for i, j in apart)} of {len(apart)}" for title, wers in columns.items()}
    yield {"System": "Pairs 1.5 apart, in order", **in_order}
    yield {"System": "CPU seconds", **{title: f"{time:.0f}" if time else "" for title, time in seconds.items()}}


def false_positives(trials: int, segments: int = 2000, speakers: int = 20) -> Iterator[Row]:
    """Two equally good systems, drawn afresh in each trial. In the second case each suits some speakers better."""
    random = np.random.default_rng(0)
    speaker = np.arange(segments) % speakers
    for case, spread in (("Segments are independent", 0.0), ("Each system suits some speakers", 0.1)):
        p_values: dict[str, list[list[float]]] = {"segment": [], "speaker": []}
        for trial in range(trials):
            words = random.integers(3, 22, segments)
            difficulty = random.beta(2, 6, segments)
            suits = np.exp(random.normal(0, spread, (2, speakers)))[:, speaker]
            errors = random.binomial(words, np.minimum(difficulty * suits, 1))
            by_segment = errors[1] - errors[0]
            by_speaker = np.bincount(speaker, by_segment).astype(int)
            for unit, differences in (("segment", by_segment), ("speaker", by_speaker)):
                shuffled = significance.randomisation_p_value(differences, 10_000, trial)
                p_values[unit].append([shuffled, significance.exact_p_value(differences)])
        for unit, found in p_values.items():
            shuffled, exact = (100 * np.mean(np.array(found) < 0.05, axis=0)).tolist()
            yield {"Case": case, "Shuffled by": unit, "Trials": trials, "p < 0.05, %": shuffled, "Exact p, %": exact}


def main() -> None:
    parser = measuring.argument_parser(__doc__)
    parts = parser.add_subparsers(dest="part", required=True)
    timing = parts.add_parser("speed", help="time `asrkit compare` on made-up systems, beside jiwer")
    timing.add_argument("--systems", type=int, default=22)
    timing.add_argument("--segments", type=int, nargs="+", default=[2000, 20_000])
    document = parts.add_parser("document", help="time `asrkit score --normalize` on one long document")
    document.add_argument("--tokens", type=int, nargs="+", default=[25_000, 50_000])
    nist = parts.add_parser("sclite", help="compare totals with sclite's")
    nist.add_argument("examples", type=Path, help="SCTK's src/sclite/testdata")
    calls = parts.add_parser("earnings", help="set WERs beside the published ones and those after Whisper's normaliser")
    calls.add_argument("folder", type=Path, help="Earnings-21's Eval-10 as plain text")
    parts.add_parser("false-positives", help="simulate equal systems").add_argument("--trials", type=int, default=2000)
    args = parser.parse_args()
    if args.part == "speed":
        title = "Speed of compare"
        rows = speed(args.systems, args.segments)
    elif args.part == "document":
        title = "Speed of scoring one document"
        rows = document_speed(args.tokens)
    elif args.part == "sclite":
        title = "Agreement with sclite"
        rows = agreement(args.examples)
    elif args.part == "earnings":
        title = "WER % on Earnings-21"
        rows = earnings(args.folder)
    else:
        title = "False positives between two equally good systems"
        rows = false_positives(args.trials)
    measuring.print_results(title, list(rows), args.json)


if __name__ == "__main__":
    main()
