"""The one choice of format: what a text file is, from its first lines and its name."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import NamedTuple

from asrkit.base.textio import Source, detect_encoding, display_name, open_bytes
from asrkit.formats import headings, nist, tables
from asrkit.formats.conllu import CONLLU_WORD
from asrkit.formats.folders import MEDIA_SUFFIXES, format_suffix
from asrkit.formats.icefall import RECOGS_LINE
from asrkit.formats.ids import choose_ids, looks_like_id
from asrkit.formats.subtitles import CUE_TIMES, WHISPER_LINE
from asrkit.formats.transcript import DESCRIPTIONS

HEAD_LINES = 200
_HEAD_BYTES = 1 << 18
_MAX_LINE_CHARS = 4000

_NOT_READ = {
    "empty": "an empty file",
    "arpa": "an ARPA language model",
    "xml": "XML or HTML",
    "mlf": "an HTK master label file",
    "rttm": "an RTTM file of speaker turns",
    "ass": "SubStation Alpha subtitles",
    "rtf": "an RTF document",
    "pdf": "a PDF document",
    "office": "a spreadsheet, a word processor's document or a zip archive",
    "binary": "a binary file",
}
_MAGIC_BYTES = {b"PK\x03\x04": "office", b"\xd0\xcf\x11\xe0": "office", b"%PDF-": "pdf"}
_FIRST_LINES = {
    "vtt": re.compile(r"WEBVTT\b"),
    "textgrid": re.compile(r'(?:File type = )?"ooTextFile'),
    "xml": re.compile(r"<\?xml|<!DOCTYPE|<(?:html|TEI|teiCorpus|Trans|ANNOTATION_DOCUMENT|tt)[\s>]", re.IGNORECASE),
    "mlf": re.compile(r"#!MLF!#"),
    "ass": re.compile(r"\[Script Info\]"),
    "rtf": re.compile(r"\{\\rtf"),
}
_TYPICAL_LINES = {
    "icefall": RECOGS_LINE,
    "whisper": WHISPER_LINE,
    "rttm": re.compile(r"(?:SPEAKER|SPKR-INFO|LEXEME)\s+\S+\s+\S+\s+(?:[\d.]+|<NA>)\s"),
}
_ARPA_COUNT = re.compile(r"ngram\s+\d+\s*=")
_JSON_OBJECT = re.compile(r'\{\s*"(?:[^"\\]|\\.)*"\s*:')
_JSON_ARRAY = re.compile(r'\[\s*(?:\{\s*"|"(?:[^"\\]|\\.)*"\s*[,\]])')
_DECIMAL = re.compile(r"\d+[.,]\d+")
_SECONDS = r"\d{1,9}(?:[.,]\d+)?"
_TIMED_LINES = {
    "ctm": re.compile(rf"(?:\S+\s+){{2}}({_SECONDS}\s+{_SECONDS}|\*\s+\*)(?:\s+\S+){{1,4}}$"),
    "stm": re.compile(rf"(?:\S+\s+){{3}}({_SECONDS}\s+{_SECONDS})(?:\s|$)"),
}


class Detected(NamedTuple):
    format: str
    is_certain: bool

    @property
    def description(self) -> str:
        """Fits into a message, as in "this looks like ..."."""
        return (DESCRIPTIONS | _NOT_READ)[self.format]

    @property
    def is_document(self) -> bool:
        return self.format in ("office", "pdf")


def detect_format(source: Source, encoding: str | None = None) -> Detected:
    """Reads only the head of the file, which uses up a pipe."""
    name = display_name(source)
    with open_bytes(source) as stream:
        head = stream.read(_HEAD_BYTES)
    for magic, kind in _MAGIC_BYTES.items():
        if head.startswith(magic):
            return Detected(kind, True)
    # Bytes in a wrong encoding do not hide the format, and its reader will report them.
    text = head.decode(detect_encoding(head, encoding, name), "replace").replace("\ufeff", "")
    if "\x00" in text:
        return Detected("binary", True)
    lines = re.split(r"\r\n?|\n", text, maxsplit=HEAD_LINES)
    if len(head) == _HEAD_BYTES and len(lines) > 1:
        del lines[-1]  # It is cut short.
    return detect_lines(lines, name)


def detect_lines(lines: Iterable[str], name: str = "", expects_table: bool = False) -> Detected:
    """The format of lines already read. Most lines decide, so that the parser can report a bad one as such."""
    head = [_shortened(line) for line in islice(filter(str.strip, lines), HEAD_LINES)]
    if not head:
        return Detected("empty", True)
    trimmed = [line.strip() for line in head]
    suffix = format_suffix(name)
    if kind := _marked_format(trimmed):
        return Detected(kind, True)
    if suffix in ("trn", "stm", "ctm"):
        return Detected(suffix, True)
    layout = tables.find_layout(head, is_transcript_header)
    rows = head[layout.first_line - 1 :]
    # "Besedilo, konec." is no header if the lines below it have no commas.
    if layout.header and (
        layout.delimiter not in ",;" or 2 * sum(layout.delimiter in row for row in rows) >= len(rows)
    ):
        return Detected("table", True)
    is_expected = suffix in ("csv", "tsv") or (expects_table and "\t" in head[-1])
    if found := _nist_format(trimmed) or _table_without_header(head, is_expected):
        return found
    has_ids, is_certain = choose_ids(trimmed, name)
    return Detected("lines" if has_ids is False else "kaldi", is_certain)


def is_transcript_header(keys: Sequence[str]) -> bool:
    """Two known headings make a header, if one is for text. A line of prose may well hold one."""
    known = headings.KNOWN.intersection(keys)
    return len(known) > 1 and not known.isdisjoint(headings.OF_TRANSCRIPTS)


def _shortened(line: str) -> str:
    if len(line) <= _MAX_LINE_CHARS:
        return line
    return line[: _MAX_LINE_CHARS // 2] + line[-_MAX_LINE_CHARS // 2 :]


def _most(test: Callable[[str], object], lines: Sequence[str]) -> bool:
    return 2 * sum(1 for line in lines if test(line)) > len(lines)


def _marked_format(lines: Sequence[str]) -> str | None:
    """The formats that nothing else resembles."""
    for kind, first_line in _FIRST_LINES.items():
        if first_line.match(lines[0]):
            return kind
    if "\\data\\" in lines and any(map(_ARPA_COUNT.match, lines)):
        return "arpa"
    # A comment may stand first, for the reader to report.
    for first in range(min(len(lines), 2)):
        opening = " ".join(lines[first : first + 3])
        if _JSON_OBJECT.match(opening):
            return "jsonl" if lines[first].endswith("}") else "json"
        if _JSON_ARRAY.match(opening):
            return "json"
    if any(map(CUE_TIMES.match, lines[:5])):
        return "srt"
    # Whisper prints a few lines about the language before its transcript.
    if any(map(WHISPER_LINE.match, lines[:5])) and WHISPER_LINE.match(lines[-1]):
        return "whisper"
    for kind, typical_line in _TYPICAL_LINES.items():
        if _most(typical_line.match, lines):
            return kind
    if _most(CONLLU_WORD.match, [line for line in lines if not line.startswith("#")]):
        return "conllu"
    return None


def _nist_format(lines: Sequence[str]) -> Detected | None:
    content = [line for line in lines if not nist.is_comment(line)]
    ids = [found[1] for line in content if (found := nist.find_trn_id(line))]
    if 2 * len(ids) > len(content) and 2 * len(set(ids)) > len(ids):
        if _most(looks_like_id, ids):
            return Detected("trn", True)
        # Prose and Kaldi text may end in "(laughter)" or "(2014)" too.
        if len(ids) > 1 and not _most(lambda line: looks_like_id(line.split()[0]), content):
            return Detected("trn", False)
    fitting = [kind for kind, pattern in _TIMED_LINES.items() if _has_times(content, pattern)]
    return Detected(fitting[0], len(fitting) == 1) if fitting else None


def _has_times(lines: Sequence[str], pattern: re.Pattern[str]) -> bool:
    times = [found[1] for line in lines if (found := pattern.match(line))]
    # Digit strings in Kaldi text look like times too, but have no decimals.
    return 2 * len(times) > len(lines) and _most(lambda time: "." in time or "," in time, times)


def _table_without_header(lines: Sequence[str], is_expected: bool) -> Detected | None:
    """Also a table whose headings are not known."""
    if tables.declared_delimiter(lines[0]):
        return Detected("table", True)
    delimiter = tables.find_layout(lines, lambda keys: False).delimiter
    rows = [tables.split_line(line.strip(" "), delimiter) for line in lines]
    rows = [cells for cells in rows if len(cells) > 1 and cells[0]]
    if 2 * len(rows) <= len(lines):
        has_heading = tables.heading_key(lines[0]) in headings.OF_TRANSCRIPTS
        is_one_column = is_expected and (has_heading or any(line[0] == line[-1] == '"' for line in lines))
        return Detected("table", has_heading) if is_one_column else None
    first_cells = [cells[0] for cells in rows]
    starts_with_name = _most(lambda cell: " " not in cell or format_suffix(cell) in MEDIA_SUFFIXES, first_cells)
    starts_with_id = starts_with_name and _most(looks_like_id, first_cells)
    if is_expected:
        return Detected("table", starts_with_id)
    if delimiter == "\t":
        return _tab_separated(lines, rows) if starts_with_name else Detected("table", False)
    # In prose a space follows a comma, unless it is a decimal one.
    is_tight = _most(re.compile(r"[^\s,]+,[^\s\d]" if delimiter == "," else r"[^\s;|]+[;|]\S").match, lines)
    if starts_with_id and (is_tight or len(rows) > 1):
        return Detected("table", True)
    return Detected("table", False) if starts_with_name and is_tight and len(rows) > 1 else None


def _tab_separated(lines: Sequence[str], rows: Sequence[list[str]]) -> Detected | None:
    """Kaldi text may have a tab after the id, or even between all its words, but it has no quotes and no header."""
    has_ids = [looks_like_id(cells[0]) for cells in rows]
    has_header = len(rows) > 2 and not has_ids[0] and all(has_ids[1:]) and len(lines[0].split()) == 2
    if has_header or any('\t"' in line and '""' in line and line.rstrip().endswith('"') for line in lines):
        return Detected("table", all(has_ids[1:]))
    wide_rows = [cells for cells in rows if any(cells[2:])]
    if 2 * len(wide_rows) <= len(rows):
        return None
    has_phrases = any(" " in cell for cells in wide_rows for cell in cells)
    has_times = all(any(map(_DECIMAL.fullmatch, cells)) for cells in wide_rows)
    rows_of_usual_width = max(Counter(map(len, rows)).values())
    is_word_list = rows_of_usual_width == len(rows) > 2 and 2 * sum(has_ids) <= len(rows)
    if is_word_list or (2 * rows_of_usual_width > len(rows) and (has_phrases or has_times)):
        return Detected("table", has_phrases and rows_of_usual_width == len(rows) > 1)
    return None
