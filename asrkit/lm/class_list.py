"""Reads a user's `class<TAB>word` file, also as a spreadsheet saves it.

Blank lines and lines that start with # are skipped. Under a header with `class` and `word` (or `razred` and `beseda`),
the columns may be in any order and others are ignored. Rows above the header, or first rows with only one cell, are
skipped as a title, with a warning.
"""

from __future__ import annotations

import logging
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path
from typing import NamedTuple

from asrkit.base import textio
from asrkit.base.errors import UserError, some
from asrkit.formats import tables
from asrkit.lm.special_tokens import is_word

_COLUMNS = {
    "class": ("class", "classes", "class name", "category", "razred", "razredi", "kategorija"),
    "word": ("word", "words", "word form", "member", "members", "beseda", "besede"),
}
_is_header = tables.has_columns(_COLUMNS, "class", "word")
_log = logging.getLogger(__name__)


class _Listed(NamedTuple):
    line: int
    cells: list[str]  # a class and a word, unless the line is faulty


def read_class_list(path: Path, encoding: str | None = None) -> dict[str, str]:
    """Each word's class."""
    lines = ["" if line.lstrip().startswith("#") else line for line in textio.read_lines(path, encoding)]
    layout = tables.find_layout(lines, _is_header)
    listed = _under_header(lines, path) if layout.header else _without_header(lines, layout, path)
    if listed and [cell.casefold() for cell in listed[0].cells] == ["class", "word"]:  # parted by a space
        del listed[0]
    elif not layout.header and _first_stands_out(listed, lines):
        message = "%s:%d: %r is read as a class and a word. If it is a title or a header, put # before it."
        _log.warning(message, path, listed[0].line, lines[listed[0].line - 1].strip()[:80])
    classes: dict[str, str] = {}
    for number, cells in listed:
        if len(cells) != 2 or not cells[0] or len(cells[1].split()) != 1:
            remedy = "Write class<TAB>word, and join a name of several words with _ both here and in the text"
            raise UserError(f"{lines[number - 1].strip()[:80]!r} is not a class and one word", remedy, path, number)
        name = "_".join(cells[0].split())
        word = cells[1]
        if len(word) > 1 and word.startswith('"') and word.count('"') == 1:
            raise UserError("a quotation is not closed on its line", "Keep each word on one line", path, number)
        if not is_word(word):
            raise UserError(f"{word} is reserved and cannot be in a class", "Delete the line", path, number)
        if classes.setdefault(word, name) != name:
            cause = f"'{word}' is in two classes, {classes[word]} and {name}"
            raise UserError(cause, "Keep it in one of them", path, number)
    if not classes:
        raise UserError("no classes in the file", "Write one class<TAB>word on each line", path)
    return classes


def _under_header(lines: Sequence[str], path: Path) -> list[_Listed]:
    table = tables.parse_table(lines, str(path), _is_header)
    assert table.header
    positions = table.find_columns(_COLUMNS)
    above = [line for line in lines[: table.header.line - 1] if line.strip(tables.DELIMITERS + " ")]
    _warn_of_titles([line for line in above if not line.strip('"').startswith("sep=")], path)
    unused = table.other_headings(positions)
    if unused:
        _log.warning("%s: only the class and the word are used, not %s", path, some(unused))
    listed = []
    for row in table.rows:
        # Lines that were typed may be indented, or parted by spaces.
        cells = _cells(lines[row.line - 1], table.delimiter)
        if unused or len(cells) != 2 or positions["word"] < positions["class"]:
            named = table.named_cells(row, positions)
            cells = [named.get("class", ""), named.get("word", "")]
        listed.append(_Listed(row.line, cells))
    return listed


def _without_header(lines: Sequence[str], layout: tables.Layout, path: Path) -> list[_Listed]:
    numbered = [(number, line) for number, line in enumerate(lines, 1) if number >= layout.first_line and line.strip()]
    delimiter = layout.delimiter
    # In `number 1,5` the comma belongs to the word.
    if 2 * sum(_is_parted_by_space(line, delimiter) for _, line in numbered) > len(numbered):
        return _parted_by_spaces(numbered)
    listed = [_Listed(number, cells) for number, line in numbered if (cells := _cells(line, delimiter))]

    def is_title(entry: _Listed) -> bool:
        """One cell, where the rows have two."""
        return len(entry.cells) == 1 or (delimiter not in lines[entry.line - 1] and len(entry.cells[1].split()) > 1)

    titles = list(takewhile(is_title, listed))
    if len(titles) < len(listed) and len(titles) <= tables.MAX_TITLE_LINES:
        _warn_of_titles([lines[title.line - 1] for title in titles], path)
        return listed[len(titles) :]
    return listed


def _parted_by_spaces(numbered: Sequence[tuple[int, str]]) -> list[_Listed]:
    return [_Listed(number, _cells(line.strip(), "\t")) for number, line in numbered]


def _is_parted_by_space(line: str, delimiter: str) -> bool:
    first, _, _ = line.strip().partition(" ")
    return len(line.split()) == 2 and delimiter not in first


def _cells(line: str, delimiter: str) -> list[str]:
    """A line without the delimiter is parted at its first white space."""
    if delimiter in line:
        return list(filter(None, tables.split_line(line, delimiter)))
    return [tables.split_line(field, "\t")[0] for field in line.split(maxsplit=1)]


def _warn_of_titles(lines: Sequence[str], path: Path) -> None:
    if lines:
        _log.warning("%s: skipped as a title: %s", path, some([repr(line.strip()[:80]) for line in lines]))


def _first_stands_out(rows: Sequence[_Listed], lines: Sequence[str]) -> bool:
    """Whether the first row is alone in its class, and the only one with a capital or without a tab."""
    if len(rows) < 2 or any(row.cells[0] == rows[0].cells[0] for row in rows[1:]):
        return False
    first, *others = (lines[row.line - 1] for row in rows)
    has_only_capital = first != first.lower() and all(line == line.lower() for line in others)
    lacks_tab = "\t" not in first and all("\t" in line for line in others)
    return has_only_capital or lacks_tab
