"""The one choice of columns: which column of a table, or key of a JSON record, gives each field of a segment."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from asrkit.base.errors import UserError, some, suggest
from asrkit.formats import headings
from asrkit.formats.headings import HYPOTHESIS, REFERENCE, TEXT, VAGUE_HYPOTHESIS, VAGUE_REFERENCE, VAGUE_TEXT
from asrkit.formats.ids import looks_like_id
from asrkit.formats.json_lines import Record
from asrkit.formats.sheets import Sheet, as_text
from asrkit.formats.tables import heading_key
from asrkit.formats.transcript import DESCRIPTIONS, ReadOptions, TextSegment, TranscriptFile, parse_seconds

_REFERENCE_FIRST = (REFERENCE, TEXT, VAGUE_REFERENCE, VAGUE_TEXT)
# The first of these kinds of heading that a sheet has gives the text.
_KINDS_OF_TEXT = {
    "reference": _REFERENCE_FIRST,
    "hypothesis": (HYPOTHESIS, VAGUE_HYPOTHESIS, TEXT, VAGUE_TEXT),
    "corpus": (TEXT, VAGUE_TEXT, REFERENCE),
    "prose": (*_REFERENCE_FIRST, HYPOTHESIS, VAGUE_HYPOTHESIS),
    "text": (*_REFERENCE_FIRST, HYPOTHESIS, VAGUE_HYPOTHESIS),
}
_WHAT_PARTS_ROWS = ("id", "recording", "start")  # Without these, rows of single words are one text.
_ROWS_TO_JUDGE = 200
_NUMBER = re.compile(r"[-+]?[\d.,:]+")
_NO_LABEL = ("-", "null", "none", "nan", "n/a")  # what scripts write for an unknown value
# A word takes under a second. At more than this, whole numbers are milliseconds, as in Whisper's tsv.
_MOST_SECONDS_A_WORD = 40


def read_sheet(sheet: Sheet, options: ReadOptions) -> TranscriptFile:
    if not sheet.rows:
        return TranscriptFile(sheet.name, sheet.format, [])
    text = text_column(sheet, options)
    columns = {"text": text}
    values: dict[str, Sequence[Any]] = {"text": [cell_text(row, text, sheet, options) for row in sheet.rows]}
    for field, keys in headings.LABELS.items():
        found = [heading for heading in sheet.find(keys) if any(sheet.cells(heading))] or sheet.find(keys)
        if found and (options.role == "corpus" or field in ("speaker", "gender")):
            columns[field] = found[0]
            unknown = () if sheet.format == "table" else _NO_LABEL
            values[field] = ["" if cell.lower() in unknown else cell for cell in sheet.cells(found[0])]
    times, seconds = _times(sheet, options)
    values |= seconds
    if options.role != "corpus" and _are_milliseconds(sheet, times, values):
        sheet.notes.append("The times are too long for seconds, and are taken for milliseconds")
        values |= {field: [time / 1000 for time in values[field]] for field in ("start", "end")}
    if ids := _ids(sheet, options, text, times, values.get("start")):
        columns["id"], values["id"] = ids
    elif options.is_scored and _holds_both_sides(sheet):  # Each row is a pair, whatever its times.
        values = {field: cells for field, cells in values.items() if field not in times}
    lines = [row.line for row in sheet.rows]
    fields = [values.get(field, [default] * len(lines)) for field, default in TextSegment._field_defaults.items()]
    segments = list(map(TextSegment, lines, values["text"], *fields))
    is_one_text = heading_key(text) in headings.ONE_WORD and (columns | times).keys().isdisjoint(_WHAT_PARTS_ROWS)
    if is_one_text:
        segments = [TextSegment(lines[0], " ".join(values["text"]))]
    return TranscriptFile(sheet.name, sheet.format, segments, columns | times, sheet.notes)


def cell_text(row: Record, column: str, sheet: Sheet, options: ReadOptions) -> str:
    # A corpus lists its segments without words, so that one such record does not stop it.
    if column not in row.fields and (options.role != "corpus" or sheet.format == "table"):
        remedy = "Give it one; an empty one is an empty transcript"
        raise UserError(f"the row has no '{column}'", remedy, sheet.name, row.line)
    value = row.fields.get(column)
    text = None if isinstance(value, float | bool) else as_text(value)
    if text is None:
        raise UserError(f"'{column}' is not text", "Give a string, or a list of words", sheet.name, row.line)
    return text


def text_column(sheet: Sheet, options: ReadOptions) -> str:
    if options.column:
        return _named(sheet, options.column)
    noun = options.role if options.is_scored else "text"
    found = next(filter(None, map(sheet.find, _KINDS_OF_TEXT[options.role])), [])
    if not found and (opposite := sheet.find(tuple(headings.OF_TRANSCRIPTS))):
        cause = f"no column is named as the {noun}, and '{opposite[0]}' is the other side's (the reference comes first)"
        raise _ask_for_column(sheet, options, cause, sheet.headings)
    if not found:
        return _only_column_of_words(sheet, options, noun)
    rivals = found[1:]
    if not options.column_flag:  # With no flag to choose, the likeliest is taken, unless a corpus's table has two.
        is_strict = options.role == "corpus" and sheet.format == "table"
        rivals = [heading for heading in rivals if is_strict and heading_key(heading) in headings.USUAL_TEXT]
    if options.role == "hypothesis" and heading_key(found[0]) in TEXT + VAGUE_TEXT:
        # Beside a system's output under a name of its own, "text" is the reference.
        rivals += [heading for heading in _unknown_headings(sheet) if _share_words(sheet, heading, found[0])]
    if any(sheet.cells(rival) != sheet.cells(found[0]) for rival in rivals):
        raise _ask_for_column(sheet, options, f"several columns may hold the {noun}", [found[0], *rivals])
    return found[0]


def _holds_both_sides(sheet: Sheet) -> bool:
    kinds = (REFERENCE + VAGUE_REFERENCE, TEXT, HYPOTHESIS + VAGUE_HYPOTHESIS)
    return sum(bool(sheet.find(kind)) for kind in kinds) > 1


def _named(sheet: Sheet, wanted: str) -> str:
    """A column by its heading or by its number from 1."""
    if found := [wanted] if wanted in sheet.headings else sheet.find([heading_key(wanted)]):
        return found[0]
    if wanted.isdecimal() and 0 < int(wanted) <= len(sheet.headings):
        return sheet.headings[int(wanted) - 1]
    raise UserError(f"no column '{wanted}'", suggest(wanted, sheet.headings), sheet.name)


def _unknown_headings(sheet: Sheet) -> list[str]:
    return [heading for heading in sheet.headings if heading_key(heading) not in headings.KNOWN]


def _share_words(sheet: Sheet, *columns: str) -> bool:
    first, second = (
        {(row, word) for row, text in enumerate(cells[:_ROWS_TO_JUDGE]) for word in re.findall(r"\w+", text.lower())}
        for cells in map(sheet.cells, columns)
    )
    return 4 * len(first & second) > len(second)


def _only_column_of_words(sheet: Sheet, options: ReadOptions, noun: str) -> str:
    """Where no heading tells, every other column must plainly be something else."""
    if sheet.headings == ["1", "2"] and _hold_names(sheet.cells("1")) and not _hold_ids(sheet.cells("2")):
        return "2"
    candidates = [heading for heading in _unknown_headings(sheet) if not _hold_labels(sheet.cells(heading))]
    if len(candidates) > 1:
        candidates = [heading for heading in candidates if not _hold_names(list(filter(None, sheet.cells(heading))))]
    if len(candidates) != 1 or sheet.format != "table":
        raise _ask_for_column(sheet, options, f"no heading says which column holds the {noun}", sheet.headings)
    if len(sheet.headings) > 2:
        sheet.notes.append(f"No heading names the {noun}. {_how_to_choose(options)}")
    return candidates[0]


def _hold_names(cells: Sequence[str]) -> bool:
    return all(cell and (" " not in cell or "." in cell[-5:-1]) for cell in cells)


def _hold_ids(cells: Sequence[str]) -> bool:
    return _hold_names(cells) and all(map(looks_like_id, cells[:_ROWS_TO_JUDGE]))


def _hold_labels(cells: Sequence[str]) -> bool:
    """Ids, numbers, or single words that repeat as speakers do."""
    filled = list(filter(None, cells))
    is_repeated = _hold_names(filled) and 2 * len(set(filled)) <= len(filled)
    return is_repeated or _hold_ids(filled) or all(map(_NUMBER.fullmatch, filled))


def _count_rows(cells: Sequence[str]) -> bool:
    return any(list(cells) == list(map(str, range(first, first + len(cells)))) for first in (0, 1))


def _how_to_choose(options: ReadOptions) -> str:
    return f"Choose with {options.column_flag}" if options.column_flag else "Call only the right column 'text'"


def _ask_for_column(sheet: Sheet, options: ReadOptions, cause: str, choices: Sequence[str]) -> UserError:
    remedy = f"{_how_to_choose(options)}, from: {some(choices, 12)}"
    if options.role in ("prose", "text"):
        remedy += f". Or use {options.format_flag('lines')} to take every line as it is"
    return UserError(f"this is {DESCRIPTIONS[sheet.format]}, and {cause}", remedy, sheet.name)


def _times(sheet: Sheet, options: ReadOptions) -> tuple[dict[str, str], dict[str, list[float | None]]]:
    """The columns of times, and their seconds. A corpus is cut by its times, so only there a bad one is refused."""
    columns: dict[str, str] = {}
    seconds = {}
    # ParlaSpeech's files are cut already, and its times say where they were in the sitting.
    if sheet.find(("origfile", "speakerinfo")):
        return {}, {}
    for field, keys in headings.TIMES.items():
        for heading in sheet.find(keys)[:1]:
            try:
                seconds[field] = _seconds(sheet, heading)
                columns[field] = heading
            except UserError as error:
                is_needed = heading_key(heading) in headings.KNOWN and (field != "duration" or "start" in columns)
                holds_figures = (
                    heading_key(heading) in ("start", "end", "offset") or sheet.cells(heading)[0][:1].isdigit()
                )
                if is_needed and holds_figures and options.role == "corpus":
                    raise
                if is_needed:
                    sheet.notes.append(f"The column '{heading}' is not used, since on line {error.line} {error.cause}")
    return columns, seconds


def _seconds(sheet: Sheet, heading: str) -> list[float | None]:
    key = heading_key(heading)
    in_a_second = 1000 if key.endswith(headings.MILLISECONDS) and not key.endswith(("ssms", "ssmsec")) else 1
    return [
        parse_seconds(cell, sheet.name, row.line) / (1 if ":" in cell else in_a_second) if cell else None
        for row, cell in zip(sheet.rows, sheet.cells(heading), strict=True)
    ]


def _are_milliseconds(sheet: Sheet, times: dict[str, str], values: dict[str, Sequence[Any]]) -> bool:
    if not {"start", "end"} <= times.keys() or heading_key(times["end"]).endswith(headings.MILLISECONDS):
        return False
    words = sum(max(len(text.split()), 1) for text in values["text"])
    are_whole = all(map(str.isdigit, sheet.cells(times["start"]) + sheet.cells(times["end"])))
    return are_whole and sum(values["end"]) - sum(values["start"]) > _MOST_SECONDS_A_WORD * words


def _ids(
    sheet: Sheet, options: ReadOptions, text: str, times: dict[str, str], starts: Sequence[float | None] | None
) -> tuple[str, list[str]] | None:
    """The column of ids, and each row's. Those of a corpus may be empty, and are then made from the audio's name."""
    if options.role == "corpus":
        return next(((heading, sheet.cells(heading)) for heading in sheet.find(["id"])), None)
    columns = [_named(sheet, options.id_column)] if options.id_column else _id_columns(sheet, text)
    if not columns or options.id_column == "":
        return None
    candidates = [(column, sheet.cells(column)) for column in columns]
    if starts and not options.id_column:
        if "end" in times and len(columns) == 1 and _count_rows(candidates[0][1]):
            return None  # These number a recogniser's own segments, which another will cut elsewhere.
        # The segments of one recording differ in their start.
        offsets = [f"@{start or 0:.3f}" for start in starts]
        candidates += [(column, list(map(str.__add__, ids, offsets))) for column, ids in candidates if all(ids)]
    column, ids = next((one for one in candidates if all(one[1]) and len(set(one[1])) == len(one[1])), candidates[0])
    if not all(ids):
        line = sheet.rows[ids.index("")].line
        raise UserError(f"the row has no '{column}'", "Give every row an id, or remove the row", sheet.name, line)
    return column, ids


def _id_columns(sheet: Sheet, text: str) -> list[str]:
    named = sheet.find([*headings.ID, "utterance"])
    named = [heading for heading in named if heading != text and any(sheet.cells(heading))]
    if named or (sheet.format != "table" and len(sheet.rows) == 1):
        return named
    # A column under an unknown heading, or under none.
    columns = []
    for heading in _unknown_headings(sheet):
        cells = sheet.cells(heading)
        is_distinct = len(set(cells)) == len(cells)
        is_time = all(map(_NUMBER.fullmatch, cells)) and not all(map(str.isdigit, cells))
        is_first = heading == sheet.headings[0] and sheet.format == "table" and _hold_names(cells) and not is_time
        signs = [is_first, is_distinct, _hold_ids(cells)]
        if heading != text and sum(signs) >= 2:
            columns.append(heading)
    # A counter, such as the index that pandas writes, gives way to names.
    return sorted(columns, key=lambda heading: _count_rows(sheet.cells(heading)))
