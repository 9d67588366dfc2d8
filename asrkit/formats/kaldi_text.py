"""Kaldi's `text` format: a segment id, then its words."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TypeVar

from asrkit.base.errors import UserError
from asrkit.base.storage import atomic_text
from asrkit.base.textio import Source, display_name, read_lines
from asrkit.formats.transcript import TextSegment

Value = TypeVar("Value")


def by_unique_id(
    rows: Iterable[tuple[int, str, Value]], path: Source, remedy: str = "Give every line an id of its own"
) -> dict[str, Value]:
    """Rows of line number, id and value as a dictionary. A repeated id is refused."""
    values: dict[str, Value] = {}
    lines: dict[str, int] = {}
    for line, segment, value in rows:
        if segment in lines:
            cause = f"duplicate id '{segment[:80]}', first used on line {lines[segment]}"
            raise UserError(cause, remedy, display_name(path), line)
        values[segment] = value
        lines[segment] = line
    return values


def parse_kaldi_text(lines: Iterable[str], name: str) -> Iterator[TextSegment]:
    for number, line in enumerate(lines, 1):
        if fields := line.split(maxsplit=1):
            yield TextSegment(number, "".join(fields[1:]).rstrip(), fields[0])


def read_kaldi_text(path: Source, encoding: str | None = None) -> dict[str, list[str]]:
    """In the file's order. An id alone is an empty transcript."""
    segments = parse_kaldi_text(read_lines(path, encoding), display_name(path))
    rows = ((one.line, one.id, list(map(sys.intern, one.text.split()))) for one in segments)
    return by_unique_id(rows, path, "Give every line an id of its own; in Kaldi text it is the first word")


def write_kaldi_text(path: Source, transcripts: Mapping[str, Sequence[str]]) -> None:
    with atomic_text(path) as file:
        file.writelines(" ".join([segment, *words]) + "\n" for segment, words in transcripts.items())
