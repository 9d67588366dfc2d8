"""Tables and JSON records in one shape: headings, and rows of values."""

from __future__ import annotations

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from asrkit.base.errors import UserError
from asrkit.formats import headings, tables
from asrkit.formats.detect import HEAD_LINES, is_transcript_header
from asrkit.formats.folders import MEDIA_SUFFIXES
from asrkit.formats.icefall import parse_recogs
from asrkit.formats.ids import looks_like_id
from asrkit.formats.json_lines import Record, parse_records
from asrkit.formats.tables import Row, heading_key
from asrkit.formats.transcript import ReadOptions

SHEET_FORMATS = ("table", "jsonl", "json", "icefall")
# Where a JSON document keeps its timed segments: Whisper, whisper.cpp and Hugging Face's pipeline.
_LISTS_OF_CUES = ("segments", "transcription", "chunks")
_COLUMNS_TO_SEARCH = 20  # for ids
_TOTALS = ("total", "sum", "average", "mean", "overall", "skupaj", "povprečje")
_SURROGATE = re.compile("[\ud800-\udfff]")


@dataclass(frozen=True)
class Sheet:
    """The columns of a table without a header are called 1, 2, and so on."""

    name: str
    format: str
    headings: list[str]
    rows: Sequence[Record]
    notes: list[str] = field(default_factory=list)
    further_rows: Iterable[Record] = ()  # of running text, which is streamed

    def find(self, keys: Sequence[str]) -> list[str]:
        """The headings that are among `keys`, in the order of `keys`."""
        found = [heading for heading in self.headings if heading_key(heading) in keys]
        return sorted(found, key=lambda heading: keys.index(heading_key(heading)))

    def cells(self, heading: str) -> list[str]:
        """A column's values. What is neither text nor a number is empty."""
        return [as_text(row.fields.get(heading)) or "" for row in self.rows]


def as_text(value: Any) -> str | None:
    """None for what is not text, a number, a list of words, or a file as Hugging Face's datasets export it."""
    if isinstance(value, list):
        words: list[Any] = [word.get("word", word.get("text")) if isinstance(word, dict) else word for word in value]
        value = " ".join(words) if all(isinstance(word, str) for word in words) else value
    elif isinstance(value, dict):
        value = value.get("path", value)
    if isinstance(value, str):
        # JSON's escapes hide decomposed accents and broken characters from the decoding that every file goes through.
        return None if _SURROGATE.search(value) else unicodedata.normalize("NFC", value).strip()
    return "" if value is None else str(value) if isinstance(value, int | float) else None


def parse_sheet(lines: Iterable[str], name: str, kind: str, options: ReadOptions) -> Sheet:
    if kind == "table":
        return _from_table(list(lines), name, options)
    records = iter(parse_recogs(lines, name)) if kind == "icefall" else parse_records(lines, name)
    rows = list(islice(records, HEAD_LINES if options.role == "prose" else None))
    if len(rows) == 1:
        rows = [Record(rows[0].line, fields) for fields in _unwrapped(rows[0].fields)]
    for row in rows:
        # ParlaSpeech describes the speaker in an object of its own.
        if isinstance(speaker := row.fields.get("speaker_info"), dict):
            wanted = ("speakerid", "speakername", "speakergender", "gender")
            row.fields.update({key: value for key, value in speaker.items() if heading_key(key) in wanted} | row.fields)
    return Sheet(name, kind, list(dict.fromkeys(key for row in rows for key in row.fields)), rows, [], records)


def _from_table(lines: Sequence[str], name: str, options: ReadOptions) -> Sheet:
    table = tables.parse_table(lines, name, _header_test(lines, options))
    rows = _between_titles_and_totals(table)
    kept = {row.line for row in rows}
    notes = [f"Line {row.line} is taken for a title or total" for row in table.rows if row.line not in kept]
    if table.header:
        names = [cell or str(position) for position, cell in enumerate(table.header.cells, 1)]
        needed = [one for one in names if options.is_scored or heading_key(one) in headings.KNOWN]
        if repeated := [heading for heading, count in Counter(needed).items() if count > 1]:
            raise UserError(f"two columns are called '{repeated[0]}'", "Rename one", name, table.header.line)
    else:
        rows = list(_of_one_width(rows, table, options))
        names = [str(position) for position in range(1, max((len(row.cells) for row in rows), default=1) + 1)]
    positions = {heading: position for position, heading in enumerate(names)}
    records = []
    for row in rows:
        cells = {heading: cell.replace("\n", " ") for heading, cell in table.named_cells(row, positions).items()}
        # Editors trim the tab before an empty last cell. A row that is shorter still has lost a delimiter.
        if len(cells) == len(names) - 1 and (len(cells) > 1 or " " not in row.cells[0]):
            cells[names[-1]] = ""
        records.append(Record(row.line, cells))
    return Sheet(name, "table", names, records, notes)


def _header_test(lines: Sequence[str], options: ReadOptions) -> tables.HeaderTest:
    """The strictest test that some line passes, so that a title is not taken for the header."""
    named = [column for column in (options.column, options.id_column) if column and not column.isdigit()]
    expected = headings.KNOWN.union(map(heading_key, named))

    def has_one_known_heading(keys: list[str]) -> bool:
        is_name = looks_like_id(keys[0]) or keys[0].isdigit() or keys[0].endswith(MEDIA_SUFFIXES)
        return sum(map(bool, keys)) > 1 and not expected.isdisjoint(keys) and (keys[0] in expected or not is_name)

    for test in (is_transcript_header, has_one_known_heading):
        if options.role == "corpus" or tables.find_layout(lines, test).header:
            return test
    return lambda keys: keys[0] in expected and not any(keys[1:])


def _between_titles_and_totals(table: tables.Table) -> list[Row]:
    """Where all other rows have an id, rows above them are titles, and rows of figures below are totals."""
    rows = table.rows
    for column in range(min(len(table.header.cells), _COLUMNS_TO_SEARCH) if table.header else 1):
        first = 0
        end = len(rows)
        while not table.header and first < min(end, tables.MAX_TITLE_LINES) and not _has_id(rows[first], column):
            first += 1
        while end > first and not _has_id(rows[end - 1], column) and _is_total(rows[end - 1], column):
            end -= 1
        if end > first and all(_has_id(row, column) for row in islice(rows, first, end)):
            return rows[first:end] if len(rows[first].cells) > 1 else rows
    return rows


def _has_id(row: Row, column: int) -> bool:
    cell = "".join(row.cells[column : column + 1])
    return (looks_like_id(cell) and " " not in cell) or (cell.isdigit() and column == 0)


def _is_total(row: Row, id_column: int) -> bool:
    others = [cell for column, cell in enumerate(row.cells) if column != id_column]
    has_only_figures = "" in others and not any(map(str.isalpha, "".join(others)))
    return has_only_figures or heading_key("".join(row.cells[id_column : id_column + 1])) in _TOTALS


def _of_one_width(rows: Sequence[Row], table: tables.Table, options: ReadOptions) -> Iterator[Row]:
    """Without a header, only the other rows can show that a delimiter is part of the text."""
    width = min((len(row.cells) for row in rows if len(row.cells) > 1), default=1)
    for row in rows:
        if any(row.cells[width:]) and options.role != "prose":
            cause = f"this looks like a CSV or TSV table, but the row has {len(row.cells)} cells and another {width}"
            as_text_file = f", or give {options.format_flag('kaldi')} or lines" if options.is_scored else ""
            raise UserError(cause, f"Quote any text that holds {table.delimiter!r}{as_text_file}", table.name, row.line)
        last_cell = f"{table.delimiter} ".join(filter(None, row.cells[width - 1 :]))
        yield Row(row.line, [*row.cells[: width - 1], last_cell][: len(row.cells)])


def _unwrapped(document: dict[str, Any]) -> list[dict[str, Any]]:
    """The rows inside a JSON document that is one object."""
    keys = {key: heading_key(key) for key in document}
    is_one_segment = any(keys[key] in headings.ID and not isinstance(document[key], list) for key in document)
    texts = [document[key] for key in document if keys[key] in headings.OF_TRANSCRIPTS]
    # The whole text, if there, is what a user corrects.
    if any(isinstance(text, str) or (is_one_segment and as_text(text)) for text in texts):
        return [document]
    lists = {key: value for key, value in document.items() if isinstance(value, list)}
    of_objects = {key: rows for key, rows in lists.items() if all(isinstance(row, dict) for row in rows)}
    for key in _LISTS_OF_CUES:
        if key in of_objects:
            return list(map(_with_times, of_objects[key])) or [{"text": ""}]
    if len(filled := list(filter(None, of_objects.values()))) == 1:
        return filled[0]
    if not headings.KNOWN.isdisjoint(keys.values()):
        # As in {"references": [...], "predictions": [...]}.
        if is_one_segment or len(set(map(len, lists.values()))) != 1:
            return [document]
        return [dict(zip(lists, row, strict=True)) for row in zip(*lists.values(), strict=True)]
    if len(document) == 1 and not looks_like_id(next(iter(document))):
        return [document]
    # An object whose keys are the ids.
    return [{**(row if isinstance(row, dict) else {"text": row}), "id": key} for key, row in document.items()]


def _with_times(cue: dict[str, Any]) -> dict[str, Any]:
    offsets = cue.get("offsets")
    return {**cue, "start_ms": offsets.get("from"), "end_ms": offsets.get("to")} if isinstance(offsets, dict) else cue
