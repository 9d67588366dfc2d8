"""Running text from a user's file or folder, so that ids, times and mark-up are never taken for words.

`asrkit.formats` chooses the format and parses it. This file streams: plain text passes in blocks, untouched.
"""

from __future__ import annotations

import logging
import os
import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, groupby, islice
from pathlib import Path
from typing import Literal, get_args

from asrkit.base import textio
from asrkit.base.errors import UserError, suggest
from asrkit.formats import reader
from asrkit.formats.columns import cell_text, text_column
from asrkit.formats.detect import HEAD_LINES, Detected, detect_lines
from asrkit.formats.folders import prose_files
from asrkit.formats.ids import looks_like_id
from asrkit.formats.markup import label_notes
from asrkit.formats.sheets import SHEET_FORMATS, parse_sheet
from asrkit.formats.transcript import DESCRIPTIONS, ReadOptions, TranscriptFile, counted

TextFormat = Literal["lines", "kaldi", "trn", "stm", "ctm", "table", "jsonl", "conllu", "srt", "vtt", "whisper"]
TEXT_FORMATS: tuple[str, ...] = get_args(TextFormat)
# How a format is named on the command line, and in a call from Python.
COMMAND_FLAG = "--text-format {}"
KEYWORD_FLAG = 'text_format="{}"'

_LINES_IN_BLOCK = 10_000
_MOST_LINES_WITHOUT_ID = 10
_SAMPLE_CHARS = 1 << 14  # of each block
_GLUED_MARKER = re.compile(r"<s>(?=\S)|[.!?]{0,3}</s>(?<=\S....)")
_log = logging.getLogger(__name__)


def prose_blocks(
    source: textio.Source,
    encoding: str | None = None,
    text_format: str | None = None,
    *,
    flag: str = COMMAND_FLAG,
) -> Iterator[str]:
    """Blocks of whole lines, as from `textio.read_blocks`. The source is read once, so it may be a pipe.

    `text_format` is one of TEXT_FORMATS, or None to recognise it; "lines" takes any file as it is.
    `flag` is how the caller's user names a format, for messages.
    """
    if text_format is not None and text_format not in TEXT_FORMATS:
        raise UserError(f"unknown text format '{text_format}'", suggest(text_format, TEXT_FORMATS))
    options = ReadOptions("prose", text_format, encoding=encoding, flag=flag)
    for file in prose_files(Path(source)) if source != textio.STDIN and os.path.isdir(source) else [source]:
        yield from _announced(*_open(file, options), is_as_written=text_format == "lines")


def _announced(reading: TranscriptFile, blocks: Iterator[str], is_as_written: bool) -> Iterator[str]:
    """Says at the end how the file was read. Counting takes longer than reading, so a large file is sampled."""
    notes = list(reading.notes)
    lines = words = 0.0
    is_exact = True
    for number, block in enumerate(blocks):
        sample = block if len(block) < 16 * _SAMPLE_CHARS else block[: block.find("\n", _SAMPLE_CHARS) + 1] or block
        filled = [line for line in sample.split("\n") if line.strip()]
        if number == 0 and not is_as_written:
            notes += label_notes([line for line in filled[:HEAD_LINES] if not line.startswith("# newdoc")])
        lines += len(filled) * len(block) / len(sample)
        words += len(sample.split()) * len(block) / len(sample)
        is_exact &= sample is block
        yield block
    size = f"{counted(round(lines), 'segment')}, {counted(round(words), 'word')}"
    replace(reading, notes=notes).announce(size if is_exact else f"about {size}")


def _open(source: textio.Source, options: ReadOptions) -> tuple[TranscriptFile, Iterator[str]]:
    """How the file is read, and its text."""
    name = textio.display_name(source)
    blocks = textio.read_blocks(source, options.encoding)
    with reader.naming_binary_files(source, options.encoding):
        first_block = next(blocks, "")
    blocks = filter(None, chain([first_block], blocks))
    head = reader.TextFile(name, first_block.lstrip("\n").split("\n", HEAD_LINES)[:HEAD_LINES])
    kind = reader.choose_format(head, options).format
    # One flag serves all of a command's files, and prose would lose its first words without any error.
    if options.format == "kaldi" and (found := detect_lines(head.lines, name)).is_certain:
        kind = reader.choose_format(head, ReadOptions("prose", flag=options.flag)).format
        if found == Detected("lines", True):
            _log.warning("%s: its first words are not ids, so it is read as plain text", name)
    if kind == "lines" and not options.format and any(map(_GLUED_MARKER.search, head.lines)):
        note = "<s> and </s> are parted from the words that they touch, and a full stop before </s> is dropped"
        return TranscriptFile(name, kind, [], notes=[note]), map(_with_markers_apart, blocks)
    if kind == "lines":
        return TranscriptFile(name, kind, []), blocks
    advice = f"Unless you give {options.format_flag('lines')}, only its words are read"
    notes = [] if options.format else [advice]
    lines = (line for block in blocks for line in block.removesuffix("\n").split("\n"))
    columns = {}
    sentences: Iterator[str]
    if kind in SHEET_FORMATS:
        sheet = parse_sheet(lines, name, kind, options)
        columns["text"] = column = text_column(sheet, options) if sheet.rows else ""
        notes += sheet.notes
        sentences = (cell_text(row, column, sheet, options) for row in chain(sheet.rows, sheet.further_rows))
    elif kind == "kaldi":
        sentences = _kaldi_sentences(lines, name, options)
    elif kind in ("ctm", "textgrid"):
        sentences = _recordings(reader.parse(reader.TextFile(name, list(lines)), replace(options, format=kind)))
    else:
        segments = reader.PARSERS[kind](lines, name)
        sentences = (segment.text.removeprefix("<s> ").removesuffix(" </s>") for segment in segments)
    batches = iter(lambda: list(islice(sentences, _LINES_IN_BLOCK)), [])
    return TranscriptFile(name, kind, [], columns, notes), ("\n".join(batch) + "\n" for batch in batches)


def _with_markers_apart(block: str) -> str:
    return _GLUED_MARKER.sub(lambda marker: " </s> " if marker[0].endswith("</s>") else " <s> ", block)


def _recordings(file: TranscriptFile) -> Iterator[str]:
    """A ctm marks no sentences, so each recording's channel is one."""
    for _, words in groupby(file.segments, key=lambda segment: segment.track if segment.recording else segment.line):
        yield " ".join(word.text for word in words)


def _kaldi_sentences(lines: Iterator[str], name: str, options: ReadOptions) -> Iterator[str]:
    """Only the head was recognised, and plain text may have been appended to it."""
    without_id = 0
    for number, line in enumerate(lines, 1):
        fields = line.split(maxsplit=1)
        if fields and not options.format:
            without_id = 0 if looks_like_id(fields[0]) or fields[0].isdecimal() else without_id + 1
        if without_id == _MOST_LINES_WITHOUT_ID:
            cause = f"the file starts as {DESCRIPTIONS['kaldi']}, but the lines up to here have no ids"
            remedy = f"Give the two parts as separate files, or use {options.format_flag('kaldi')} if these are ids too"
            raise UserError(cause, remedy, name, number)
        yield from fields[1:]
