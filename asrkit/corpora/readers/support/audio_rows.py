"""Rows that each name an audio file and its text, from a CSV or TSV table or from JSON lines.

`asrkit.formats` chooses the columns. A table without a header must have just two, audio and text.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import islice, product
from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.base.textio import read_lines
from asrkit.corpora.audio import SUFFIXES, find_audio, is_file
from asrkit.formats import headings
from asrkit.formats.columns import read_sheet
from asrkit.formats.detect import HEAD_LINES, detect_format
from asrkit.formats.folders import format_suffix
from asrkit.formats.ids import looks_like_id
from asrkit.formats.json_lines import Record
from asrkit.formats.sheets import Sheet, parse_sheet
from asrkit.formats.transcript import ReadOptions, TranscriptFile

_OPTIONS = ReadOptions("corpus")
_TEXT = headings.TEXT + headings.VAGUE_TEXT + headings.REFERENCE
_ROWS_TO_JUDGE_BY = 20
_ADD_A_HEADER = "Start the table with a header that has the columns audio and text"


def is_listing(path: Path, encoding: str | None) -> bool:
    """Whether the file starts like a table or JSON lines of audio and text. It may yet have faults."""
    try:
        sheet = _sheet(path, encoding, HEAD_LINES)
    except UserError:
        return path.suffix.lower() != ".json"
    return _names_audio_and_text(sheet) or _starts_with_audio(sheet, path)


def read_listing(path: Path, encoding: str | None) -> TranscriptFile:
    """Each segment's `recording` is its audio file, as it is written."""
    sheet = _sheet(path, encoding)
    if sheet.format != "table" and not _names_audio_and_text(sheet):
        remedy = 'Write each line like {"audio_filepath": "a.wav", "text": "two words"}'
        raise UserError(f"no keys name the audio and the text; the keys are: {some(sheet.headings)}", remedy, path, 1)
    if not _names_audio_and_text(sheet):
        sheet = _as_audio_and_text(sheet, path)
    if sheet.format == "table" and len(rivals := sheet.find(headings.USUAL_AUDIO)) > 1:
        raise UserError(f"two columns give the audio: {some(rivals)}", "Rename or remove one", path)
    # Manifests that were joined may call one field by several keys.
    for first, *others in filter(None, map(sheet.find, (_TEXT, *headings.LABELS.values()))):
        for row, other in product(sheet.rows if sheet.format != "table" else (), others):
            if other in row.fields:
                row.fields.setdefault(first, row.fields[other])
    listing = read_sheet(sheet, _OPTIONS)
    for segment in listing.segments:
        if not segment.recording:
            raise UserError("the row has no audio file", "Name the file, or remove the row", path, segment.line)
    used = (*listing.columns.values(), "speaker_info")
    if unused := [heading for heading in sheet.headings if heading not in used and not heading.isdigit()]:
        return replace(listing, notes=[*listing.notes, f"these columns are not used: {some(unused, 30)}"])
    return listing


def _sheet(path: Path, encoding: str | None, most_lines: int | None = None) -> Sheet:
    found = detect_format(path, encoding)
    if found.format == "empty":
        raise UserError("the file is empty", "Give a table with the columns audio and text", path)
    if found.is_document or found.format in ("rtf", "binary"):
        raise UserError(f"this is {found.description}", "Save the table as CSV", path)
    kind = found.format if found.format in ("json", "jsonl") else "jsonl" if format_suffix(path) == "jsonl" else "table"
    lines = islice(read_lines(path, encoding), None if kind == "json" else most_lines)
    return parse_sheet(lines, str(path), kind, _OPTIONS)


def _names_audio_and_text(sheet: Sheet) -> bool:
    return bool(sheet.find(headings.ID) and sheet.find(_TEXT))


def _starts_with_audio(sheet: Sheet, path: Path) -> bool:
    if sheet.headings[:2] != ["1", "2"]:
        return False
    names = sheet.cells("1")[:_ROWS_TO_JUDGE_BY]
    has_suffix = [name.lower().endswith(SUFFIXES) for name in names]
    return (
        has_suffix[0]
        or is_file(find_audio(path.parent / names[0]))
        or (looks_like_id(names[0]) and not any(has_suffix))
    )


def _as_audio_and_text(sheet: Sheet, path: Path) -> Sheet:
    if not _starts_with_audio(sheet, path):
        first_row = sheet.headings if "1" not in sheet.headings or not sheet.rows else sheet.rows[0].fields.values()
        cause = (
            f"no header names the audio and text columns; the first row is: {some([cell[:30] for cell in first_row])}"
        )
        raise UserError(cause, _ADD_A_HEADER, path)
    if any(any(sheet.cells(heading)) for heading in sheet.headings[2:]):
        cause = f"{len(sheet.headings)} cells and no header to say which is the text, as in LJSpeech's metadata"
        raise UserError(cause, f"{_ADD_A_HEADER}, such as audio|speaker|text", path, sheet.rows[0].line)
    rows = [Record(row.line, dict(zip(("audio", "text"), row.fields.values(), strict=False))) for row in sheet.rows]
    return replace(sheet, headings=["audio", "text"], rows=rows)
