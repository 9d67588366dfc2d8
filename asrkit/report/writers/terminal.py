"""The results as plain text."""

from __future__ import annotations

import textwrap

from rich.cells import cell_len

from asrkit.report.answers import answers
from asrkit.report.description import describe_set, warnings
from asrkit.report.overview import terminal_tables
from asrkit.report.results import Json, all_sets
from asrkit.report.table import SYNTHETIC_NOTE, Marked, Table, count, percent, printable
from asrkit.scoring.error_counts import ErrorCounts
from asrkit.scoring.tally import COUNTS

_NOTE_WIDTH = 100


def _draw(table: Table) -> str:
    """A star after a cell marks it."""
    rows = [table.labels, *table.rows]
    if table.groups:
        rows.insert(0, [name if place == 0 else "" for name, width in table.groups for place in range(width)])
    cells = [[printable(cell) + ("*" if isinstance(cell, Marked) else " ") for cell in row] for row in rows]
    widths = [max(map(cell_len, column)) for column in zip(*cells, strict=True)]

    def pad(cell: str, column: int) -> str:
        space = " " * (widths[column] - cell_len(cell))
        return cell + space if column < table.text_columns else space + cell

    lines = [" ".join(pad(cell, column) for column, cell in enumerate(row)).rstrip() for row in cells]
    lines.insert(len(rows) - len(table.rows), "-" * (sum(widths) + len(widths) - 2))
    return "\n".join([*lines, *textwrap.wrap(printable(table.note), _NOTE_WIDTH)])


def _wrapped(text: str) -> str:
    return textwrap.fill(printable(text), _NOTE_WIDTH, subsequent_indent="  ", break_on_hyphens=False)


def terminal_table(results: Json) -> str:
    """The verdicts of every set come first."""
    significance = results["significance"]
    openings = []
    tables = []
    for test_set in all_sets(results):
        sentences = [answer.text for answer in answers(test_set, significance)]
        if test_set["synthetic"]:
            sentences.append(SYNTHETIC_NOTE)
        if results["other_sets"] and sentences:
            sentences.insert(0, f"On {test_set['set']}:")
        openings.append("\n".join(map(_wrapped, sentences)))
        description = printable(f"{test_set['set']}: {describe_set(test_set)}")
        tables.append("\n".join([description, *map(_wrapped, warnings(test_set, results))]))
        for table in terminal_tables(test_set, significance):
            tables.append(_draw(table) if table.key == "wer" else f"{table.title}\n{_draw(table)}")
    return "\n\n".join(filter(None, [*openings, *tables]))


def _kaldi_line(label: str, counts: Json) -> str:
    return ErrorCounts(*(counts[key] for key in COUNTS)).kaldi_line(label)


def _count_table(label: str, groups: Json, further: dict[str, str]) -> str:
    keys = {"words": "Words", "substitutions": "Sub", "deletions": "Del", "insertions": "Ins", **further}
    rows = [
        [name, percent(counts["wer"]), *(count(counts[key]) if key in counts else "" for key in keys)]
        for name, counts in groups.items()
    ]
    return _draw(Table("", "", [label, "Errors %", *keys.values()], rows))


def system_text(system: Json) -> str:
    """One system in full, led by Kaldi's lines."""
    lines = [
        _kaldi_line("WER", system),
        f"%SER {percent(system['string_error_rate'])} [ {system['string_errors']} / {system['strings']} ]",
        f"%CER {percent(system['cer'])} [ {system['character_errors']} / {system['characters']} ]",
    ]
    if system["oov_rate"] is not None:
        lines.append(f"%OOV {percent(system['oov_rate'])} [ {system['oov_words']} / {system['words']} ]")
    unusual = {kind: len(system[f"{kind}_ids"]) for kind in ("missing", "extra", "ignored")}
    if any(unusual.values()):
        lines.append("Segments: " + ", ".join(f"{number} {kind}" for kind, number in unusual.items() if number))
    if system["scored_by"] != "segment":
        lines.append(f"Each {system['scored_by']} is scored as one segment")
    if "digit_matches" in system:
        lines.append(f"Numbers in digits that matched a reading: {count(system['digit_matches'])}")
    blocks = ["\n".join(lines)]
    if "numerals" in system:
        numerals = {**system["numerals"], "all numerals": system["all_numerals"]}
        if "number_values" in system:
            numerals["whole numbers"] = system["number_values"]
        causes = {"wrong_ending": "Wrong ending", "wrong_number": "Wrong number"}
        if system["all_numerals"]["in_digits"]:
            causes["in_digits"] = "In digits"
        blocks.append(_count_table("Numerals", numerals, causes))
    if "parts_of_speech" in system:
        blocks.append(_count_table("Part of speech", system["parts_of_speech"], {"wrong_form": "Wrong form"}))
    blocks += [_count_table(key.replace("_", " ").capitalize(), found, {}) for key, found in system["groups"].items()]
    return "\n\n".join(blocks)
