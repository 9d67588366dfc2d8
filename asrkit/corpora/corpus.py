"""What every reader returns."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, NamedTuple

from asrkit.base.errors import UserError
from asrkit.formats.transcript import TextSegment, parse_seconds

BAD_TRANSCRIPT = "bad transcript"


class Place(NamedTuple):
    path: Path
    line: int | None = None

    def error(self, cause: str, remedy: str) -> UserError:
        return UserError(cause, remedy, self.path, self.line)

    def seconds(self, text: str) -> float:
        return parse_seconds(text, str(self.path), self.line or 1)

    def __str__(self) -> str:
        return str(self.path) if self.line is None else f"{self.path}:{self.line}"


@dataclass(frozen=True)
class Command:
    """A shell command that writes audio to its standard output."""

    line: str
    folder: Path


@dataclass(frozen=True)
class Segment:
    id: str
    recording: str
    text: str
    place: Place
    set: str | None = None
    start: float = 0.0
    end: float | None = None  # None: the end of the recording
    channels: tuple[int, ...] | None = None  # None: all of them
    speaker: str | None = None
    gender: str = ""  # as the corpus writes it, until `read_corpus` makes it female, male or empty
    condition: str = ""
    flaws: tuple[str, ...] = ()
    stated_duration: float | None = None  # what a table says of the whole recording
    is_normalized: bool = False  # the text is spelled as the language models' text is, and must stay so

    @property
    def duration(self) -> float:
        return 0.0 if self.end is None else round(self.end - self.start, 6)

    @property
    def voice(self) -> str:
        """The speaker, or where none is named, the recording."""
        return self.speaker or self.recording


class Skipped(NamedTuple):
    item: str
    set: str
    reason: str
    detail: str


@dataclass
class Corpus:
    segments: list[Segment] = field(default_factory=list)
    audio: dict[str, Path | Command] = field(default_factory=dict)
    files: list[Path] = field(default_factory=list)  # the transcripts and lists that were read
    skipped: list[Skipped] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # what the user should know about how it was read
    format: str = ""
    readings: list[str] = field(default_factory=list)  # a line on how each table, or the corpus, was read
    _timed_ids: Counter[str] = field(default_factory=Counter)

    def timed_id(self, recording: str, start: float) -> str:
        """A new id for a part of a recording: its name and the start in milliseconds, numbered if that recurs."""
        key = f"{recording}-{round(start * 1000):08d}"
        self._timed_ids[key] += 1
        return key if self._timed_ids[key] == 1 else f"{key}-{self._timed_ids[key]}"

    def add_part(self, whole: Segment, part: TextSegment, **fields: Any) -> None:
        """A timed segment of a transcript. `whole` stands for the transcript's recording."""
        start, end = part.span
        fields = {"text": part.text, "place": Place(whole.place.path, part.line), "start": start, "end": end, **fields}
        self.segments.append(replace(whole, id=self.timed_id(whole.recording, start), **fields))

    def add_audio(self, recording: str, source: Path | Command, place: Place) -> None:
        if self.audio.setdefault(recording, source) != source:
            cause = f"recording '{recording}' is given twice, with different audio"
            raise place.error(cause, "Give each recording a name of its own")

    def renamed(self, prefix: str) -> Corpus:
        segments = [
            replace(segment, id=prefix + segment.id, recording=prefix + segment.recording) for segment in self.segments
        ]
        audio = {prefix + recording: source for recording, source in self.audio.items()}
        return replace(self, segments=segments, audio=audio)

    def skip(self, segment: Segment, reason: str, detail: str = "") -> None:
        self.skipped.append(Skipped(segment.id, segment.set or "", reason, detail or str(segment.place)))


def as_id(name: str) -> str:
    """Kaldi-style files end an id at the first space."""
    return "_".join(name.split())


def merge(parts: Mapping[str, Corpus]) -> Corpus:
    """One corpus from several. A part whose ids are already taken gets its name in front of them."""
    whole = Corpus()
    taken: set[str] = set()
    for name, part in parts.items():
        ids = {segment.id for segment in part.segments}
        clash = any(whole.audio.get(recording, source) != source for recording, source in part.audio.items())
        if clash or ids & taken:
            part = part.renamed(f"{name}-")
        whole.segments += part.segments
        whole.audio |= part.audio
        whole.files += part.files
        whole.skipped += part.skipped
        whole.notes += part.notes
        whole.readings += part.readings
        taken |= ids
    return whole
