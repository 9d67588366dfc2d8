"""Reads a transcript in any format, or a folder of them, as segments."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from asrkit.base.errors import UserError, some
from asrkit.base.progress import track
from asrkit.base.textio import STDIN, Source, display_name, read_lines
from asrkit.formats import headings, nist, subtitles
from asrkit.formats.columns import read_sheet
from asrkit.formats.conllu import parse_conllu
from asrkit.formats.detect import HEAD_LINES, Detected, detect_format, detect_lines
from asrkit.formats.folders import transcript_files
from asrkit.formats.ids import IdChoice, folder_has_ids, is_named_line, looks_like_id
from asrkit.formats.kaldi_text import by_unique_id, parse_kaldi_text
from asrkit.formats.markup import label_notes
from asrkit.formats.sheets import SHEET_FORMATS, parse_sheet
from asrkit.formats.tables import heading_key
from asrkit.formats.textgrid import parse_textgrid
from asrkit.formats.tiers import choose_tiers, speech_segments
from asrkit.formats.transcript import FORMATS, ReadOptions, TextSegment, TranscriptFile

IdChooser = Callable[[Sequence[str], str], IdChoice]  # is given a file's lines and name

PLAIN_FORMATS = ("kaldi", "lines")
NIST_FORMATS = ("trn", "stm", "ctm")
_AS_TEXT = "Give plain text, a table or subtitles"


class TextFile(NamedTuple):
    """Read once, since it may be a pipe that holds both sides."""

    name: str
    lines: list[str]


def _parse_lines(lines: Iterable[str], name: str) -> Iterator[TextSegment]:
    return (TextSegment(number, line.strip()) for number, line in enumerate(lines, 1))


PARSERS: dict[str, Callable[[Iterable[str], str], Iterable[TextSegment]]] = {
    "lines": _parse_lines,
    "kaldi": parse_kaldi_text,
    "trn": nist.parse_trn,
    "stm": nist.parse_stm,
    "ctm": nist.parse_ctm,
    "srt": subtitles.parse_subtitles,
    "vtt": subtitles.parse_subtitles,
    "whisper": subtitles.parse_whisper_output,
    "conllu": parse_conllu,
}


def read_transcript(source: Source, options: ReadOptions | None = None) -> TranscriptFile:
    """A file or standard input, with a line that says how it was read. A blank line is no segment."""
    options = options or ReadOptions()
    file = parse(load(source, options.encoding), options)
    replace(file, notes=[*file.notes, *label_notes([segment.text for segment in file.segments])]).announce()
    return replace(file, segments=[segment for segment in file.segments if segment.text or segment.id])


def load(source: Source, encoding: str | None) -> TextFile:
    with naming_binary_files(source, encoding):
        return TextFile(display_name(source), list(read_lines(source, encoding)))


@contextmanager
def naming_binary_files(source: Source, encoding: str | None) -> Iterator[None]:
    """No encoding would help with a spreadsheet or a PDF file, so say what it is."""
    try:
        yield
    except UserError:
        if source != STDIN and os.path.isfile(source) and (found := detect_format(source, encoding)).is_document:
            raise UserError(f"this is {found.description}", "Save it as CSV or plain text", source) from None
        raise


def choose_format(file: TextFile, options: ReadOptions) -> Detected:
    """Scoring takes the likeliest format, since it checks its result. For any other use, doubt is refused."""
    if options.format:
        return Detected(options.format, True)
    found = detect_lines(file.lines, file.name, expects_table=bool(options.column))
    as_it_is = f"{options.format_flag('lines')} to take every line as it is"
    if found.format == "empty":
        return Detected("lines", True)
    if found.format == "arpa" and options.role == "prose":
        remedy = "Give the text itself. To combine ready-made models, use `asrkit lm mix`"
        raise UserError(f"this is {found.description}, not text", remedy, file.name)
    if found.format not in FORMATS:
        raise UserError(f"this is {found.description}, which is not read", f"{_AS_TEXT}, or use {as_it_is}", file.name)
    if found.is_certain or found.format == "lines":
        return Detected(found.format, True)
    if not options.is_scored:
        remedy = f"Use {options.format_flag(found.format)} to read only its words, or {as_it_is}"
        raise UserError(f"this may be {found.description}", remedy, file.name)
    # What fits ctm fits stm as well, and references are rarely ctm.
    return Detected("stm", False) if (found.format, options.role) == ("ctm", "reference") else found


def parse(file: TextFile, options: ReadOptions, choose: IdChooser | None = None) -> TranscriptFile:
    """`choose` tells ids from first words with more evidence than the file's own."""
    kind, is_certain = choose_format(file, options)
    notes = []
    if kind in PLAIN_FORMATS and not options.format:
        if _starts_with_header(file):
            notes.append(f"The first line, {file.lines[0]!r}, is taken for a header")
            file = TextFile(file.name, ["", *file.lines[1:]])
        has_ids, is_certain = choose(file.lines, file.name) if choose else (kind == "kaldi", True)
        if has_ids is None:
            first_word = next(line.split()[0] for line in file.lines if line.strip())
            cause = f"the lines start with different words or numbers, such as '{first_word[:80]}', which may be ids"
            remedy = f"Give {options.format_flag('kaldi')} if they are ids, and {options.format_flag('lines')} if not"
            raise UserError(cause, remedy, file.name)
        kind = "kaldi" if has_ids else "lines"
    if not is_certain:
        instead = "kaldi if the first words are ids" if kind == "lines" else "lines if it is plain text"
        notes.append(f"This is a guess; give {options.format_flag(instead)}")
    parsed = _parse_as(kind, file, options)
    return replace(parsed, notes=[*parsed.notes, *notes])


def _parse_as(kind: str, file: TextFile, options: ReadOptions) -> TranscriptFile:
    name, lines = file
    if kind in SHEET_FORMATS:
        return read_sheet(parse_sheet(lines, name, kind, options), options)
    columns = {}
    if kind == "textgrid":
        remedy = f"Name the tier with {options.column_flag}" if options.column_flag else "Keep only one of them"
        tiers = parse_textgrid("\n".join(lines), name)
        speech = choose_tiers(tiers, [options.column] if options.column else [], name, remedy)
        columns["text"] = "', '".join(tier.name for tier in speech)
        segments = speech_segments(speech, tiers)
    else:
        segments = list(PARSERS[kind](lines, name))
    if kind in ("srt", "vtt", "whisper", "textgrid"):
        segments.sort(key=lambda segment: segment.span[0])
    return TranscriptFile(name, kind, segments, columns)


def _starts_with_header(file: TextFile) -> bool:
    """A first line such as `id text`, above real ids."""
    keys = [heading_key(word) for word in "".join(file.lines[:1]).split()]
    later_ids = [looks_like_id(line.split()[0]) for line in file.lines[1:HEAD_LINES] if line.strip()]
    if len(keys) < 2 or keys[0] not in headings.ID or 2 * sum(later_ids) <= len(later_ids):
        return False
    if len(keys) > 2 and not headings.OF_TRANSCRIPTS.isdisjoint(keys):
        raise UserError("this is a table with only spaces between its columns", "Separate them by tabs", file.name, 1)
    return len(keys) == 2


def read_folder(folder: Path, options: ReadOptions) -> TranscriptFile:
    """A file for each recording, whose name is the id. Segments that have ids of their own stay apart."""
    if (folder / "wav.scp").exists() or (folder / "utt2spk").exists():
        raise UserError("this is a Kaldi data folder", f"Give its transcripts, {folder / 'text'}", folder)
    loaded = {name: load(path, options.encoding) for name, path in track(transcript_files(folder).items(), "Reading")}
    plain = [file.lines for file in loaded.values() if choose_format(file, options).format in PLAIN_FORMATS]
    have_ids = folder_has_ids(plain)
    files = {
        name: parse(file, options, lambda lines, name: IdChoice(have_ids or is_named_line(lines, name), True))
        for name, file in loaded.items()
    }
    formats = " ".join(sorted({file.format for file in files.values()}))
    segments = []
    owners: dict[object, str] = {}
    for name, file in files.items():
        # These name their recordings inside, and their times say what is scored.
        for segment in file.segments if formats in ("stm", "ctm") else _under_name(file, name):
            if (owner := owners.setdefault(segment.id or segment.track, file.name)) != file.name:
                cause = f"{owner} holds '{(segment.id or segment.recording)[:80]}' too"
                raise UserError(cause, "Keep one transcript of each recording", file.name)
            segments.append(segment)
    notes = [f"{file.name}: {note}" for file in files.values() for note in file.notes]
    columns = {field: heading for file in files.values() for field, heading in file.columns.items()}
    return TranscriptFile(str(folder), formats, segments, columns, [some(notes, 2)] if notes else [], len(files))


def _under_name(file: TranscriptFile, name: str) -> Iterator[TextSegment]:
    """One segment for the file, with a line of text for each of its own, unless it has several ids or recordings."""
    groups: dict[str, list[TextSegment]] = {}
    for segment in file.segments:
        groups.setdefault(segment.recording or segment.id, []).append(segment)
    if file.format in ("kaldi", "trn", *SHEET_FORMATS) and file.has_ids:
        by_unique_id(((segment.line, segment.id, None) for segment in file.segments), file.name)
    for key, group in (groups or {"": []}).items():
        text = "\n".join(segment.text for segment in group)
        words = tuple(word for segment in group for word in segment.words) if file.format in NIST_FORMATS else None
        yield TextSegment(1, text, name if len(groups) <= 1 else f"{name}/{key}", marked_up=words)
