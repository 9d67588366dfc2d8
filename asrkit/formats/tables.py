"""The one reader of CSV and TSV, as people and spreadsheets save them.

Python's csv module does not serve here. It reads an unclosed quotation mark as a cell that swallows the next rows,
and tab-separated files such as Common Voice's hold such marks as plain text.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from asrkit.base.errors import UserError

Columns = Mapping[str, Sequence[str]]  # the headings accepted for each column
HeaderTest = Callable[[list[str]], bool]  # is given the `heading_key` of each cell of a line

DELIMITERS = "\t,;|"
MAX_TITLE_LINES = 10
MAX_LINES_IN_CELL = 100

# Writers of these put no delimiter inside a cell, and often leave quotation marks as they are.
_RARELY_QUOTED = "\t|"
_ROWS_TO_GUESS_FROM = 50
_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[\t,;| ]*', re.IGNORECASE)
_QUOTED_CELL = re.compile(r'[ \xa0]*"([^"]*(?:""[^"]*)*)"[ \xa0]*')


@dataclass(frozen=True)
class Row:
    line: int  # where the row starts, from 1
    cells: list[str]  # unquoted and trimmed


@dataclass(frozen=True)
class Layout:
    delimiter: str
    header: Row | None
    first_line: int  # where the rows start, from 1


@dataclass(frozen=True)
class Table:
    """The rows under the header, without blank rows and repeats of the header."""

    name: str
    delimiter: str
    header: Row | None
    rows: list[Row]

    def find_columns(self, columns: Columns) -> dict[str, int]:
        """The position of each of `columns` that the header has. Two headings for one column are refused."""
        if self.header is None:
            return {}
        keys = [heading_key(cell) for cell in self.header.cells]
        positions = {}
        for column, headings in columns.items():
            accepted = set(map(heading_key, headings))
            found = [position for position, key in enumerate(keys) if key in accepted]
            if len(found) > 1:
                raise UserError(f"two columns give the {column}", "Rename or remove one", self.name, self.header.line)
            if found:
                positions[column] = found[0]
        return positions

    def other_headings(self, positions: Mapping[str, int]) -> list[str]:
        """The headings of the columns that are not among `positions`."""
        headings = self.header.cells if self.header else []
        return [heading for position, heading in enumerate(headings) if heading and position not in positions.values()]

    def named_cells(self, row: Row, positions: Mapping[str, int]) -> dict[str, str]:
        """The row's cell for each column that it reaches. A cell beyond the last column is refused."""
        width = _filled_width(self.header.cells) if self.header else max(positions.values()) + 1
        if any(row.cells[width:]):
            cause = f"the row has {_filled_width(row.cells)} cells instead of {width}"
            raise UserError(
                cause, f"Mend the row, and quote any text that holds {self.delimiter!r}", self.name, row.line
            )
        return {column: row.cells[position] for column, position in positions.items() if position < len(row.cells)}


def heading_key(heading: str) -> str:
    """What `Audio File`, `audio_file` and `AUDIO-FILE:` have in common."""
    return re.sub(r"[\W_]", "", heading.casefold())


def has_columns(columns: Columns, *required: str) -> HeaderTest:
    """The test for a header that names all the `required` ones of `columns`."""
    accepted = [set(map(heading_key, columns[column])) for column in required]
    return lambda keys: all(headings.intersection(keys) for headings in accepted)


def parse_table(lines: Sequence[str], name: str, is_header: HeaderTest) -> Table:
    """`lines` include the blank ones. If none of the first passes `is_header`, the table has no header."""
    layout = find_layout(lines, is_header)
    header_keys = _keys(layout.header.cells) if layout.header else []
    rows = []
    for row in _rows(lines, layout, name):
        # Tables that were joined end to end repeat their header.
        is_repeat = header_keys and heading_key(row.cells[0]) == header_keys[0] and _keys(row.cells) == header_keys
        if any(row.cells) and not is_repeat:
            rows.append(row)
    return Table(name, layout.delimiter, layout.header, rows)


def find_layout(lines: Sequence[str], is_header: HeaderTest) -> Layout:
    """Looks past a `sep=` line and title rows for the header."""
    numbered = (pair for pair in enumerate(lines, 1) if pair[1].strip(DELIMITERS + " "))
    head = list(islice(numbered, _ROWS_TO_GUESS_FROM))
    delimiters = DELIMITERS
    if head and (declared := declared_delimiter(head[0][1])):
        delimiters = declared
        del head[0]
    for number, line in head[: MAX_TITLE_LINES + 1]:
        # The most frequent first, since a heading may hold another delimiter.
        for delimiter in sorted(delimiters, key=line.count, reverse=True):
            cells = split_line(line, delimiter)
            if is_header(_keys(cells)):
                return Layout(delimiter, Row(number, cells), number + 1)
    first_line = head[0][0] if head else len(lines) + 1
    return Layout(_guess_delimiter([line for _, line in head], delimiters), None, first_line)


def declared_delimiter(line: str) -> str | None:
    """From Excel's first line `sep=;`."""
    found = _SEPARATOR_LINE.fullmatch(line)
    return found[1] if found else None


def split_line(line: str, delimiter: str) -> list[str]:
    """Quotation marks count only around a whole cell, so `"No," he said` keeps them."""
    if '"' not in line:
        return [cell.strip() for cell in line.split(delimiter)]
    cells = []
    start = 0
    while start <= len(line):
        end = line.find(delimiter, start)
        if end < 0:
            end = len(line)
        quoted = _QUOTED_CELL.match(line, start, end if delimiter == "\t" else len(line))
        if quoted and line[quoted.end() : quoted.end() + 1] in ("", delimiter):
            cells.append(quoted[1].replace('""', '"').strip())
            end = quoted.end()
        else:
            cells.append(line[start:end].strip())
        start = end + 1
    return cells


def _keys(cells: Sequence[str]) -> list[str]:
    return [heading_key(cell) for cell in cells]


def _filled_width(cells: Sequence[str]) -> int:
    return max((position for position, cell in enumerate(cells, 1) if cell), default=0)


def _guess_delimiter(lines: Sequence[str], delimiters: str) -> str:
    """Of those on most lines, a tab or else the earliest, since the text after the first cell has commas of its own."""
    common = [delimiter for delimiter in delimiters if 2 * sum(delimiter in line for line in lines) > len(lines)]
    if not common or "\t" in common:
        return delimiters[0]
    return min(common, key=lambda delimiter: sum(len(line.partition(delimiter)[0]) for line in lines))


def _rows(lines: Sequence[str], layout: Layout, name: str) -> Iterator[Row]:
    width = len(layout.header.cells) if layout.header else 2
    index = layout.first_line - 1
    while index < len(lines):
        length = 1
        if _ends_inside_quotes(lines[index], layout.delimiter):
            length = _lines_in_row(lines[index : index + MAX_LINES_IN_CELL], layout.delimiter, width)
        if not length and layout.delimiter not in _RARELY_QUOTED:
            remedy = "Close it, and double any quotation mark inside quoted text"
            raise UserError("a quotation is not closed", remedy, name, index + 1)
        length = max(length, 1)
        yield Row(index + 1, split_line("\n".join(lines[index : index + length]), layout.delimiter))
        index += length


def _ends_inside_quotes(line: str, delimiter: str) -> bool:
    if line.count('"') % 2 == 0:
        return False
    # An open cell is the last one, and a closing mark at the end of the line would complete it.
    closed = split_line(line + '"', delimiter)
    return not closed[-1].endswith('"') or line.rstrip().endswith('""')


def _lines_in_row(lines: Sequence[str], delimiter: str, width: int) -> int:
    """How many lines a row with a line break in a quoted cell takes, or 0 if its quotation is never closed."""
    first_is_whole = len(lines[0].split(delimiter)) >= width
    quotation_marks = lines[0].count('"')
    for length, line in enumerate(lines[1:], 2):
        if first_is_whole and _looks_like_row(line, delimiter, width):
            return 0
        quotation_marks += line.count('"')
        if quotation_marks % 2 == 0:
            cells = split_line("\n".join(lines[:length]), delimiter)
            is_closed = not any("\n" in cell and cell.startswith('"') and cell.count('"') == 1 for cell in cells)
            return length if is_closed else 0
    return 0


def _looks_like_row(line: str, delimiter: str, width: int) -> bool:
    """Unlike the rest of a sentence, a row starts with a name and has no space after its first comma."""
    cells = line.split(delimiter)
    if len(cells) < max(width, 2) or (cells[0].endswith('"') and not cells[0].startswith('"')):
        return False
    return delimiter in _RARELY_QUOTED or not cells[1].startswith(" ") or bool(re.search(r"\w[._\d]\w|\d$", cells[0]))
