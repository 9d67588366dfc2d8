"""The table of who spoke each segment, and in what conditions."""

from __future__ import annotations

import csv
import logging
import re
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from asrkit.base.errors import UserError, suggest
from asrkit.base.storage import atomic_text
from asrkit.base.textio import Source, display_name, read_lines
from asrkit.formats.kaldi_text import by_unique_id, parse_kaldi_text
from asrkit.formats.tables import Table, find_layout, parse_table
from asrkit.formats.transcript import parse_seconds

FORMAT_VERSION = 1
GROUPINGS = ("speaker", "gender", "condition")
_COLUMNS = ("id", *GROUPINGS, "duration")
_VERSION_LINE = re.compile(r"# asrkit segments (\d{1,9})\b")
_LAYOUT = f"Give Kaldi's utt2spk, or a tab-separated table with a header from: {', '.join(_COLUMNS)}"
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class SegmentInfo:
    """An empty string is unknown."""

    speaker: str = ""
    gender: str = ""
    condition: str = ""
    duration: float | None = None


def write_segment_table(path: Source, segments: Mapping[str, SegmentInfo]) -> None:
    with atomic_text(path) as file:
        file.write(f"# asrkit segments {FORMAT_VERSION}\n")
        table = csv.writer(file, delimiter="\t", lineterminator="\n")
        table.writerow(_COLUMNS)
        for segment, info in segments.items():
            labels = [" ".join((getattr(info, column) or "").split()) for column in GROUPINGS]
            duration = "" if info.duration is None else f"{info.duration:.3f}"
            table.writerow([segment, *labels, duration])


def read_segment_table(path: Source, encoding: str | None = None) -> dict[str, SegmentInfo]:
    """A table with a header, or Kaldi's utt2spk."""
    name = display_name(path)
    lines = list(read_lines(path, encoding))
    _remove_version_line(lines, name)
    if find_layout(lines, _is_header).header:
        rows = _table_rows(parse_table(lines, name, _is_header))
    else:
        rows = _utt2spk_rows(lines, name)
    segments = by_unique_id(rows, path)
    for column in GROUPINGS:
        _warn_of_lookalikes((getattr(info, column) for info in segments.values()), column, name)
    return segments


def _remove_version_line(lines: list[str], name: str) -> None:
    first = next((index for index, line in enumerate(lines) if line.strip()), None)
    if first is None or not (marked := _VERSION_LINE.match(lines[first].strip(' \t"'))):
        return
    if int(marked[1]) > FORMAT_VERSION:
        raise UserError(f"segment table format {marked[1]} is newer than this asrkit", "Upgrade asrkit", name)
    lines[first] = ""


def _is_header(keys: list[str]) -> bool:
    return len(keys) > 1 and ("id" in keys or keys[0] in _COLUMNS)


def _warn_of_lookalikes(labels: Iterable[str], column: str, name: str) -> None:
    spellings: dict[str, str] = {}
    for label in dict.fromkeys(labels):
        first = spellings.setdefault(unicodedata.normalize("NFKC", label).casefold().rstrip("."), label)
        if first != label:
            _log.warning("%s: the %ss %r and %r look alike, but are counted apart", name, column, first, label)


def _utt2spk_rows(lines: Iterable[str], name: str) -> Iterator[tuple[int, str, SegmentInfo]]:
    for row in parse_kaldi_text(lines, name):
        if (count := 1 + len(row.text.split())) != 2:
            raise UserError(f"{count} fields instead of an id and a speaker", _LAYOUT, name, row.line)
        yield row.line, row.id, SegmentInfo(row.text)


def _table_rows(table: Table) -> Iterator[tuple[int, str, SegmentInfo]]:
    positions = table.find_columns({column: [column] for column in _COLUMNS})
    for heading in table.other_headings(positions):
        _log.warning("%s: the column %r is not used. %s", table.name, heading, suggest(heading, _COLUMNS))
    for row in table.rows:
        cells = {column: " ".join(cell.split()) for column, cell in table.named_cells(row, positions).items()}
        if not cells.get("id"):
            raise UserError("a row without an id", _LAYOUT, table.name, row.line)
        duration = parse_seconds(cells["duration"], table.name, row.line) if cells.get("duration") else None
        labels = {column: cells.get(column, "") for column in GROUPINGS}
        yield row.line, cells["id"], SegmentInfo(**labels, duration=duration)
