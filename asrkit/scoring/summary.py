"""One system's totals and breakdowns, as JSON values."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from asrkit.formats.segment_table import GROUPINGS
from asrkit.scoring.error_counts import ErrorCounts, rate
from asrkit.scoring.evaluation import Evaluation, Output
from asrkit.scoring.matching.alignment import GAP
from asrkit.scoring.tags import INFLECTED, NUMERAL_TYPES, PARTS_OF_SPEECH
from asrkit.scoring.tally import CAUSES, COLUMNS, COUNTS, Tags

_CONFUSIONS_KEPT = 15
UNKNOWN = "unknown"


def _error_counts(totals: list[int], kind: str) -> ErrorCounts:
    return ErrorCounts(*(totals[COLUMNS[f"{kind}.{count}"]] for count in COUNTS))


def _numerals(totals: list[int], *types: str) -> dict[str, Any]:
    counts = sum((_error_counts(totals, kind) for kind in types), ErrorCounts())
    causes = {}
    for cause in CAUSES:
        causes[cause] = sum(totals[COLUMNS[f"{kind}.{cause}"]] for kind in types)
    return {**counts.as_json(), **causes, "not_a_numeral": counts.substitutions - sum(causes.values())}


def _whole_numbers(totals: list[int]) -> dict[str, Any]:
    """A number is matched if its segment's output has the same value, in the same order among its numbers."""
    counts = _error_counts(totals, "values")
    in_hypothesis = totals[COLUMNS["values_in_hypothesis"]]
    matched = totals[COLUMNS["values_matched"]]
    return {
        **counts.as_json(),
        "heard": in_hypothesis,
        "matched": matched,
        "precision": rate(matched, in_hypothesis),
        "recall": rate(matched, counts.words),
    }


def _groupings(evaluation: Evaluation) -> dict[str, list[str]]:
    """Each segment's label, for each way of grouping that something is known about."""
    groupings = {}
    for name in GROUPINGS:
        labels = [getattr(info, name) for info in evaluation.segments]
        if any(labels):
            groupings[name] = [label or UNKNOWN for label in labels]
    modelled = evaluation.counts[evaluation.chosen[0], COLUMNS["modelled"]]
    if modelled.any():
        groupings["modelled_numerals"] = ["with" if count else "without" for count in modelled]
    return groupings


def _by_group(rows: np.ndarray, labels: np.ndarray, groups: np.ndarray) -> dict[str, Any]:
    sums = np.array([np.bincount(groups, rows[:, COLUMNS[f"all.{count}"]]) for count in COUNTS], dtype=np.int64)
    return {label: ErrorCounts(*row).as_json() for label, row in zip(labels.tolist(), sums.T.tolist(), strict=True)}


def _confusions(evaluation: Evaluation, outputs: list[Output]) -> dict[str, Any]:
    """The most frequent errors. An empty string stands for no word."""
    errors = Counter(_confused_words(outputs))
    found = {"confusions": _most_frequent(errors)}
    if evaluation.numerals.has_language:
        type_of = evaluation.numerals.type_of
        on_numerals = {(ref, hyp): count for (ref, hyp), count in errors.items() if type_of(ref or hyp)}
        found["numeral_confusions"] = _most_frequent(Counter(on_numerals))
    return found


def _confused_words(outputs: list[Output]) -> Iterator[tuple[str, str]]:
    for reference, hypothesis, edits in outputs:
        for i, j in edits:
            ref = "" if i == GAP else reference[i]
            hyp = "" if j == GAP else hypothesis[j]
            yield ref, hyp


def _most_frequent(errors: Counter[tuple[str, str]]) -> list[dict[str, Any]]:
    kept = errors.most_common(_CONFUSIONS_KEPT)
    return [{"reference": ref, "hypothesis": hyp, "count": count} for (ref, hyp), count in kept]


def _by_part_of_speech(outputs: list[Output], tags: Tags) -> dict[str, Any]:
    """An insertion counts against the part of speech that was inserted."""
    words = Counter(word.part_of_speech for output in outputs for word in tags[output.reference])
    errors: dict[str, Counter[str]] = defaultdict(Counter)
    for reference, hypothesis, edits in outputs:
        ref = tags[reference]
        hyp = tags[hypothesis]
        for i, j in edits:
            if i == GAP:
                errors[hyp[j].part_of_speech]["insertions"] += 1
                continue
            found = errors[ref[i].part_of_speech]
            found["deletions" if j == GAP else "substitutions"] += 1
            if j != GAP and ref[i].part_of_speech == hyp[j].part_of_speech:
                found["same_part_of_speech"] += 1
                found["wrong_form"] += ref[i].lemma == hyp[j].lemma
    by_part = {}
    for part in PARTS_OF_SPEECH:
        found = errors[part]
        if not words[part] and not found:
            continue
        counts = ErrorCounts(words[part], found["substitutions"], found["deletions"], found["insertions"])
        by_part[part] = counts.as_json()
        if part in INFLECTED:
            by_part[part].update(same_part_of_speech=found["same_part_of_speech"], wrong_form=found["wrong_form"])
    return by_part


def summarise_systems(evaluation: Evaluation) -> list[dict[str, Any]]:
    groupings = {name: np.unique(labels, return_inverse=True) for name, labels in _groupings(evaluation).items()}
    summaries = []
    for place, system in enumerate(evaluation.test_set.systems):
        rows = evaluation.counts[evaluation.chosen[place]]
        outputs = [evaluation.outputs[output] for output in evaluation.chosen[place].tolist()]
        totals = rows.sum(axis=0, dtype=np.int64).tolist()
        summary = {
            "name": system.name,
            **_error_counts(totals, "all").as_json(),
            "characters": totals[COLUMNS["characters"]],
            "character_errors": totals[COLUMNS["character_errors"]],
            "cer": rate(totals[COLUMNS["character_errors"]], totals[COLUMNS["characters"]]),
            "strings": len(rows),
            "string_errors": totals[COLUMNS["wrong_string"]],
            "string_error_rate": totals[COLUMNS["wrong_string"]] / len(rows),
            "missing_ids": evaluation.missing[place],
            "extra_ids": evaluation.extra[place],
            "doubts": evaluation.doubts[place],
        }
        if evaluation.matches_digits:
            summary["digit_matches"] = totals[COLUMNS["digit_matches"]]
        if evaluation.has_numerals:
            summary["numerals"] = {kind: _numerals(totals, kind) for kind in NUMERAL_TYPES}
            summary["all_numerals"] = _numerals(totals, *NUMERAL_TYPES)
        if evaluation.numerals.has_language:
            summary["number_values"] = _whole_numbers(totals)
        if evaluation.test_set.canonical is not None:
            forgiven = totals[COLUMNS["forgiving_errors"]]
            summary["forgiving"] = {"errors": forgiven, "wer": rate(forgiven, totals[COLUMNS["all.words"]])}
        if evaluation.tags is not None:
            summary["parts_of_speech"] = _by_part_of_speech(outputs, evaluation.tags)
        summary["groups"] = {name: _by_group(rows, *grouping) for name, grouping in groupings.items()}
        summaries.append({**summary, **_confusions(evaluation, outputs)})
    return summaries


def summarise_set(evaluation: Evaluation, has_vocabulary: bool) -> dict[str, Any]:
    words = int(evaluation.column("all.words")[0].sum())
    unknown = int(evaluation.column("unknown_words")[0].sum())
    durations = [info.duration for info in evaluation.segments if info.duration is not None]
    return {
        "segments": len(evaluation.ids),
        "speakers": len({info.speaker for info in evaluation.segments} - {""}) or None,
        "duration": sum(durations) if len(durations) == len(evaluation.ids) else None,
        "ignored_ids": evaluation.ignored,
        "ignore_case": evaluation.ignore_case,
        "normalized": evaluation.normalize,
        "scored_by": evaluation.scored_by,
        "oov_words": unknown if has_vocabulary else None,
        "oov_rate": rate(unknown, words) if has_vocabulary else None,
    }
