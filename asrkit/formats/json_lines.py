"""JSON lines, and a JSON array, as records with line numbers."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import Any, NamedTuple

from asrkit.base.errors import UserError

MAX_DOCUMENT_CHARS = 1 << 28

_REMEDY = 'Give one JSON object a line, such as {"text": "two words"}, or one array of them'
_NEXT_VALUE = re.compile(r"[^\s,]")


class Record(NamedTuple):
    line: int  # where the object starts, from 1
    fields: dict[str, Any]


def parse_records(lines: Iterable[str], name: str) -> Iterator[Record]:
    """`lines` include the blank ones. JSON lines are streamed; an array or indented objects are read whole.

    A string in place of an object is a record with the one field `text`.
    """
    remaining = iter(lines)
    is_first = True
    for number, line in enumerate(remaining, 1):
        if not line.strip():
            continue
        if is_first and not (line.lstrip().startswith("{") and line.rstrip(", \t").endswith("}")):
            line = _joined(chain([line], remaining), name)
        is_first = False
        yield from _records_in(line.strip(), number, name)


def _joined(lines: Iterable[str], name: str) -> str:
    kept = []
    size = 0
    for line in lines:
        size += len(line) + 1
        if size > MAX_DOCUMENT_CHARS:
            raise UserError(f"a JSON document of more than {MAX_DOCUMENT_CHARS:,} characters", _REMEDY, name)
        kept.append(line)
    return "\n".join(kept)


def _records_in(text: str, first_line: int, name: str) -> Iterator[Record]:
    """The objects of an array, or objects that follow one another. One at a time, so that each has its line."""
    if text.startswith("["):
        if not text.endswith("]"):
            raise UserError("the JSON array is not closed", _REMEDY, name, first_line + text.count("\n"))
        text = text[1:-1]
    line = first_line
    start = end = 0
    while found := _NEXT_VALUE.search(text, end):
        line += text.count("\n", start, found.start())
        start = found.start()
        try:
            value, end = _DECODER.raw_decode(text, start)
        except json.JSONDecodeError as error:
            raise UserError(f"not valid JSON ({error.msg})", _REMEDY, name, first_line + error.lineno - 1) from None
        except RecursionError:
            raise UserError("the JSON is nested too deep", _REMEDY, name, line) from None
        except ValueError as error:
            raise UserError(f"not valid JSON ({error})", _REMEDY, name, line) from None
        if not isinstance(value, dict | str):
            raise UserError("a JSON value that is not an object", _REMEDY, name, line)
        yield Record(line, value if isinstance(value, dict) else {"text": value})


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields:
            raise ValueError(f"the key '{key[:80]}' is given twice")
        fields[key] = value
    return fields


_DECODER = json.JSONDecoder(object_pairs_hook=_without_repeats, strict=False)
