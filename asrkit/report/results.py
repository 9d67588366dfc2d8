"""results.json: everything that a report shows."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from asrkit.base.digests import file_sha256
from asrkit.base.errors import UserError
from asrkit.base.storage import read_json, write_json
from asrkit.base.textio import STDIN
from asrkit.report.alignments import pack_alignments
from asrkit.scoring.evaluation import evaluate, no_cycle_collection
from asrkit.scoring.inputs import Analysis, EvaluationSet, InMemory, System, Text
from asrkit.scoring.settings import ScoringSettings
from asrkit.scoring.statistics.comparison import compare, planned_pairs
from asrkit.scoring.statistics.output_rows import OutputRows
from asrkit.scoring.summary import summarise_set, summarise_systems
from asrkit.stack.provenance import hardware, versions

FORMAT = "results"
FORMAT_VERSION = 1
MAIN_SET = "test"

Json = dict[str, Any]


def _fingerprint(path: Text) -> str | None:
    """None for a pipe, which cannot be read a second time, for a folder and for text in memory."""
    if isinstance(path, InMemory) or path == STDIN or not Path(path).is_file():
        return None
    return file_sha256(path)


def _fingerprints(test_set: EvaluationSet) -> Json:
    found: Json = {"reference": _fingerprint(test_set.reference)}
    if test_set.segments is not None:
        found["segments"] = _fingerprint(test_set.segments)
    found["hypotheses"] = {system.name: _fingerprint(system.hypotheses) for system in test_set.systems}
    if repeated := [system for system in test_set.systems if system.further_runs]:
        found["further_runs"] = {system.name: list(map(_fingerprint, system.further_runs)) for system in repeated}
    return found


def _plain(value: Any) -> Any:
    """As it will be when read back: NumPy numbers and paths become plain values, and NaN and infinity null."""
    text = json.dumps(value, default=lambda item: item.tolist() if hasattr(item, "tolist") else str(item))
    return json.loads(text, parse_constant=lambda _: None)


def _system_entry(system: System, summary: Json, alone: Json, comparison: Json) -> Json:
    entry = {**summary, **comparison, **alone, "facts": _plain(dict(system.facts))}
    if "over_runs" in entry:
        entry["over_runs"] = {**comparison.get("over_runs", {}), **alone.get("over_runs", {})}
    if system.dev_wer_by_alpha:
        entry["dev_wer_by_alpha"] = _plain(sorted(system.dev_wer_by_alpha.items()))
    if system.oracle_wer:
        entry["oracle_wer"] = _plain(sorted(system.oracle_wer.items()))
    return entry


def _score_set(
    test_set: EvaluationSet,
    analysis: Analysis,
    settings: ScoringSettings,
    seed: int,
    encoding: str | None,
    alignments: bool,
) -> Json:
    pairs = planned_pairs(test_set)
    rows = OutputRows(test_set)
    all_outputs = evaluate(
        rows.to_evaluate(),
        analysis,
        settings.ignore_case,
        encoding,
        normalize=settings.normalize,
        variants=rows.variants(),
    )
    comparisons = compare(all_outputs, rows, pairs, analysis, settings, seed)
    evaluation = rows.first_runs(all_outputs)
    summaries = summarise_systems(evaluation)
    for summary, runs in zip(summaries, rows.runs, strict=True):
        # A verdict rests on every run.
        summary["doubts"] = list(dict.fromkeys(doubt for row in runs for doubt in all_outputs.doubts[row]))
    # The first system has no baseline, and the pairs after the last system are the extra ones.
    against_baseline = [{}, *comparisons.of_pairs[: len(summaries) - 1]]
    extra = zip(test_set.pairs, comparisons.of_pairs[len(summaries) - 1 :], strict=True)
    systems = list(map(_system_entry, test_set.systems, summaries, comparisons.of_systems, against_baseline))
    return {
        "set": test_set.name,
        "synthetic": test_set.synthetic,
        "has_equivalences": test_set.canonical is not None,
        **summarise_set(evaluation, analysis.vocabulary is not None),
        "tested_over": comparisons.tested_over,
        "oov_curve": _plain(sorted(test_set.oov_curve.items())),
        "systems": systems,
        "pairs": [{"name": name, **comparison} for (_, name), comparison in extra],
        **({"alignments": pack_alignments(evaluation)} if alignments else {}),
    }


def build_results(
    sets: Sequence[EvaluationSet],
    analysis: Analysis | None = None,
    settings: ScoringSettings | None = None,
    *,
    seed: int = 0,
    title: str = "Comparison of systems",
    encoding: str | None = None,
    training: Mapping[str, Sequence[Mapping[str, float]]] | None = None,
    provenance: Mapping[str, Any] | None = None,
    leaks: Mapping[str, Any] | None = None,
    alignments: bool = True,
) -> Json:
    """The set called `test`, or else the first, is at the top level, and the rest are under `other_sets`.

    `training` has a row per epoch for each acoustic model. `leaks` says, by set, how many of its segments are in the
    language models' text. Only the page's viewer needs the `alignments`.
    """
    analysis = analysis or Analysis()
    settings = settings or ScoringSettings()
    if not sets or len({test_set.name for test_set in sets}) < len(sets):
        raise UserError("a report needs one or more test sets, each with a name of its own")
    ordered = sorted(sets, key=lambda test_set: test_set.name != MAIN_SET)
    with no_cycle_collection():
        main, *others = (_score_set(one, analysis, settings, seed, encoding, alignments) for one in ordered)
    recorded = {
        "versions": versions(),
        "hardware": hardware(),
        "seed": seed,
        "scoring": settings.model_dump(),
        **(provenance or {}),
        "sha256": {test_set.name: _fingerprints(test_set) for test_set in ordered},
    }
    return {
        "format": FORMAT,
        "format_version": FORMAT_VERSION,
        "title": title,
        "language": analysis.language,
        "significance": settings.model_dump(include={"shuffles", "resamples", "confidence", "unit"}),
        **main,
        "other_sets": {other["set"]: other for other in others},
        "leaks": _plain(dict(leaks or {})),
        "training": _plain(dict(training or {})),
        "provenance": _plain(recorded),
    }


def all_sets(results: Json) -> list[Json]:
    """The main test set, then the others."""
    return [results, *results["other_sets"].values()]


def write_results(results: Json, path: str | PathLike[str]) -> None:
    write_json(path, FORMAT, FORMAT_VERSION, results)


def read_results(path: str | PathLike[str]) -> Json:
    return read_json(path, FORMAT, FORMAT_VERSION)
