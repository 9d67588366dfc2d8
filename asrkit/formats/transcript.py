"""What the reader is asked, and what it returns whatever the format."""

from __future__ import annotations

import logging
import math
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from asrkit.base.errors import UserError
from asrkit.formats.nist_markup import Transcript

# The sides of scoring, a table of audio and text, running text for a language model, and any other transcript.
Role = Literal["reference", "hypothesis", "corpus", "prose", "text"]
Channel = tuple[str, str]  # a recording and one of its channels, in lower case

DESCRIPTIONS = {
    "lines": "plain text without ids",
    "kaldi": "Kaldi text (an id, then words)",
    "trn": "a NIST trn file",
    "stm": "a NIST stm file",
    "ctm": "a NIST ctm file",
    "table": "a CSV or TSV table",
    "jsonl": "JSON lines",
    "json": "a JSON document",
    "srt": "SRT subtitles",
    "vtt": "WebVTT subtitles",
    "whisper": "Whisper's screen output, with times in brackets",
    "icefall": "icefall's recogs file (ref= and hyp= lines)",
    "conllu": "a CoNLL-U treebank",
    "textgrid": "a Praat TextGrid",
}
FORMATS = tuple(DESCRIPTIONS)
_FLAG_PREFIXES = {"reference": "--ref", "hypothesis": "--hyp"}
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class ReadOptions:
    """What a file is read for, and what the user said about it. What is None is recognised."""

    role: Role = "text"
    format: str | None = None
    column: str | None = None  # with the text; in a TextGrid, the tier
    id_column: str | None = None
    encoding: str | None = None
    flag: str = "--text-format {}"  # how the user names a format outside scoring

    @property
    def is_scored(self) -> bool:
        return self.role in _FLAG_PREFIXES

    def format_flag(self, kind: str) -> str:
        return f"{_FLAG_PREFIXES[self.role]}-format {kind}" if self.is_scored else self.flag.format(kind)

    @property
    def column_flag(self) -> str | None:
        return f"{_FLAG_PREFIXES[self.role]}-column" if self.is_scored else None


class TextSegment(NamedTuple):
    """A line, row, cue or interval, or one word of a ctm. What the format does not give is empty or None."""

    line: int
    text: str  # as it is written; of NIST's alternatives, the first
    id: str = ""
    start: float | None = None
    end: float | None = None
    speaker: str = ""
    recording: str = ""
    channel: str = ""
    gender: str = ""
    condition: str = ""
    set: str = ""
    duration: float | None = None
    marked_up: Transcript | None = None  # the words with NIST's alternatives and optional words
    is_ignored: bool = False  # a stretch that is not to be scored

    @property
    def words(self) -> Transcript:
        return tuple(map(sys.intern, self.text.split())) if self.marked_up is None else self.marked_up

    @property
    def span(self) -> tuple[float, float]:
        return self.start or 0.0, self.end or 0.0

    @property
    def track(self) -> Channel:
        return self.recording.lower(), self.channel.lower()


@dataclass(frozen=True)
class TranscriptFile:
    name: str
    format: str  # one of FORMATS; of a folder, its files' formats
    segments: Sequence[TextSegment]
    columns: Mapping[str, str] = field(default_factory=dict)  # the heading that gives each field of the segments
    notes: Sequence[str] = ()  # what was guessed or passed over
    files: int = 0  # how many were read, if this is a folder

    @property
    def has_ids(self) -> bool:
        return bool(self.segments and self.segments[0].id)

    def describe(self, size: str = "") -> str:
        """How it was read, in one line. `size` stands for the counts of a file that was streamed."""
        kind = " and ".join(DESCRIPTIONS[kind] for kind in self.format.split())
        parts = [f"a folder of {counted(self.files, 'file')}, {kind}" if self.files else kind]
        if self.columns:
            parts.append(", ".join(f"{field} from '{heading}'" for field, heading in self.columns.items()))
        if self.has_ids:
            parts.append(f"{'names' if self.files else 'ids'} such as '{self.segments[0].id[:80]}'")
        if not size:
            lengths = [len(segment.text.split()) for segment in self.segments if segment.text or segment.id]
            size = f"{counted(len(lengths), 'segment')}, {counted(sum(lengths), 'word')}"
        return f"{self.name}: read as {'; '.join([*parts, size])}"

    def announce(self, size: str = "") -> None:
        """A line with notes is a warning."""
        level = logging.WARNING if self.notes else logging.INFO
        if _log.isEnabledFor(level):
            _log.log(level, "%s", ". ".join([self.describe(size), *self.notes]))


@contextmanager
def unannounced() -> Iterator[None]:
    """For files that asrkit wrote itself. Warnings still show."""
    level = _log.level
    _log.setLevel(logging.WARNING)
    try:
        yield
    finally:
        _log.setLevel(level)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def parse_seconds(text: str, name: str, line: int) -> float:
    """From `62.5`, `62,5` or `00:01:02,500`."""
    seconds = 0.0
    try:
        for part in text.replace(",", ".").split(":", 2):
            seconds = 60 * seconds + float(part)
    except ValueError:
        seconds = math.nan
    if not 0 <= seconds <= 1e9:
        raise UserError(f"'{text[:40]}' is not a time in seconds", "Write a number such as 12.5", name, line)
    return seconds
