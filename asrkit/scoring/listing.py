"""One system segment by segment: error counts, and the words of both sides set against each other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from rich.cells import cell_len

from asrkit.scoring.error_counts import ErrorCounts
from asrkit.scoring.evaluation import Evaluation, Output
from asrkit.scoring.matching.alignment import GAP
from asrkit.scoring.tally import COLUMNS, COUNTS

_LINE_WIDTH = 100


class Column(NamedTuple):
    """`mark` is C for a correct word, or S, D or I. The side that has no word is None."""

    mark: str
    reference: str | None
    hypothesis: str | None


def aligned_columns(output: Output) -> list[Column]:
    reference, hypothesis, edits = output
    columns = []
    ref_done = 0  # words of the reference that have their column
    hyp_done = 0
    for i, j in edits:
        correct = j - hyp_done if i == GAP else i - ref_done
        columns += [Column("C", word, word) for word in reference[ref_done : ref_done + correct]]
        ref_done += correct
        hyp_done += correct
        if i == GAP:
            columns.append(Column("I", None, hypothesis[j]))
        elif j == GAP:
            columns.append(Column("D", reference[i], None))
        else:
            columns.append(Column("S", reference[i], hypothesis[j]))
        if i != GAP:
            ref_done += 1
        if j != GAP:
            hyp_done += 1
    return columns + [Column("C", word, word) for word in reference[ref_done:]]


def list_segments(evaluation: Evaluation, with_alignment: bool) -> list[dict[str, Any]]:
    """The first system's segments, as JSON values."""
    count_columns = [COLUMNS[f"all.{count}"] for count in COUNTS]
    segments = []
    for segment, place in zip(evaluation.ids, evaluation.chosen[0].tolist(), strict=True):
        counts = ErrorCounts(*evaluation.counts[place, count_columns].tolist())
        entry = {"id": segment, **counts.as_json()}
        if with_alignment:
            entry["alignment"] = aligned_columns(evaluation.outputs[place])
        segments.append(entry)
    return segments


def segment_lines(segments: Sequence[dict[str, Any]]) -> Iterator[str]:
    """Kaldi's line for each entry of `list_segments`, and under it any alignment."""
    for entry in segments:
        yield f"{entry['id']} {ErrorCounts(*(entry[count] for count in COUNTS))}"
        if "alignment" in entry:
            for row in _wrapped(entry["alignment"]):
                yield from _draw(row)
                yield ""


def _width(column: Column) -> int:
    return max(cell_len(column.reference or "*"), cell_len(column.hypothesis or "*"), 1)


def _wrapped(columns: Sequence[Column]) -> Iterator[list[Column]]:
    row: list[Column] = []
    used = 0
    for column in columns:
        if row and used + _width(column) > _LINE_WIDTH:
            yield row
            row = []
            used = 0
        row.append(column)
        used += _width(column) + 1
    yield row


def _draw(row: Sequence[Column]) -> list[str]:
    lines = ["REF:", "HYP:", "    "]
    for column in row:
        width = _width(column)
        gap = "*" * width
        cells = (column.reference or gap, column.hypothesis or gap, "" if column.mark == "C" else column.mark)
        for place, cell in enumerate(cells):
            lines[place] += " " + cell + " " * (width - cell_len(cell))
    return [line.rstrip() for line in lines if line.strip()]
