"""One side of scoring: the reader's segments, or text in memory, under the keys by which they can be paired."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any
from unicodedata import normalize

from asrkit.base.errors import UserError
from asrkit.formats.kaldi_text import by_unique_id
from asrkit.formats.nist_markup import Transcript
from asrkit.formats.reader import NIST_FORMATS
from asrkit.formats.segment_table import SegmentInfo
from asrkit.formats.transcript import Channel, TextSegment, TranscriptFile
from asrkit.scoring.inputs import InMemory

Channels = Mapping[Channel, Sequence[TextSegment]]  # in time order

MAX_SEGMENT_CHARS = 1_000_000


@dataclass(frozen=True)
class Content:
    """Without ids of their own, transcripts are keyed by their position or their times."""

    name: str
    format: str
    transcripts: dict[str, Transcript]
    has_ids: bool = True
    is_nist: bool = False
    segments: Mapping[str, SegmentInfo] = field(default_factory=dict)
    timed: Channels = field(default_factory=dict)  # cues, a ctm's words or an stm's segments
    stm: Channels = field(default_factory=dict)  # segments that timed words can be put into

    @property
    def ignored(self) -> list[str]:
        return [segment.id for segment in chain.from_iterable(self.stm.values()) if segment.is_ignored]

    def recordings(self) -> dict[str, list[str]]:
        """The ids of the scored stm segments of each channel, in time order."""
        names = _name_channels(self.stm)
        ids = {names[key]: [one.id for one in segments if not one.is_ignored] for key, segments in self.stm.items()}
        return {name: scored for name, scored in ids.items() if scored}

    def in_order(self) -> list[str]:
        """The keys, as they follow one another in a document."""
        return list(chain.from_iterable(self.recordings().values()) if self.stm else self.transcripts)


def content_of(file: TranscriptFile, is_reference: bool) -> Content:
    name = file.name
    kind = "folder" if file.files and file.format not in ("stm", "ctm") else file.format
    for segment in file.segments:
        _check_length(len(segment.text), name, segment.line)
        if "\x1b" in segment.text or "\x1b" in segment.id:
            raise UserError("a terminal colour code", "Save the output without colours", name, segment.line)
    if kind == "ctm":
        return _from_ctm(file, is_reference)
    if not file.has_ids and _holds_cues(file):
        timed = _by_channel(file.segments)
        by_times = defaultdict(list)
        for cue in chain.from_iterable(timed.values()):
            by_times["{:.3f}-{:.3f}".format(*cue.span)].append(cue.words)
        transcripts = {times: join(parts, name) for times, parts in by_times.items()}
        return Content(name, kind, transcripts, has_ids=False, timed=timed)
    remedy = "Give every segment an id of its own"
    if kind == "kaldi":
        remedy += ", or for text without ids --ref-format lines --hyp-format lines"
    elif "id" in file.columns:
        remedy += ", or name another column with --id-column, or none with --id-column ''"
    rows = ((segment.line, segment.id or str(number), segment) for number, segment in enumerate(file.segments, 1))
    by_key = by_unique_id(rows, name, remedy)
    stm = _by_channel(file.segments) if kind == "stm" else {}
    described = {
        key: SegmentInfo(" ".join(one.speaker.split()), one.gender, one.condition, one.duration if stm else None)
        for key, one in by_key.items()
        if one.speaker or one.gender
    }
    transcripts = {key: segment.words for key, segment in by_key.items() if not segment.is_ignored}
    is_nist = any(kind in NIST_FORMATS for kind in file.format.split())
    return Content(name, kind, transcripts, file.has_ids, is_nist, described, stm, stm)


def _holds_cues(file: TranscriptFile) -> bool:
    return bool(file.segments) and all(None not in (segment.start, segment.end) for segment in file.segments)


def _from_ctm(file: TranscriptFile, is_reference: bool) -> Content:
    """A reference is scored as in sclite, with each channel as one segment."""
    timed = _by_channel(file.segments)
    ids = _name_channels(timed)
    transcripts = {ids[key]: tuple(chain.from_iterable(word.words for word in words)) for key, words in timed.items()}
    content = Content(file.name, "ctm", transcripts, is_nist=True, timed=timed)
    if not is_reference:
        return content
    ends = {key: max(word.span[1] for word in words) for key, words in timed.items()}
    return replace(content, stm={key: [TextSegment(1, "", ids[key], 0.0, end)] for key, end in ends.items()})


def _by_channel(segments: Sequence[TextSegment]) -> Channels:
    channels = defaultdict(list)
    for segment in segments:
        channels[segment.track].append(segment)
    # Words and cues that start together keep the file's order.
    return {key: sorted(timed, key=lambda one: one.span[: 2 if one.id else 1]) for key, timed in channels.items()}


def _name_channels(channels: Collection[Channel]) -> dict[Channel, str]:
    """The recording's name, or `recording:channel` where it has several."""
    per_recording = Counter(recording for recording, _ in channels)
    return {channel: channel[0] if per_recording[channel[0]] == 1 else ":".join(channel) for channel in channels}


def join(parts: Iterable[Transcript], name: str) -> Transcript:
    whole = tuple(chain.from_iterable(parts))
    _check_length(sum(len(item) + 1 for item in whole if isinstance(item, str)) - 1, name)
    return whole


def _check_length(characters: int, name: str, line: int | None = None) -> None:
    if characters > MAX_SEGMENT_CHARS:
        cause = f"a segment or document of more than {MAX_SEGMENT_CHARS:,} characters"
        raise UserError(cause, "Split it into shorter segments", name, line)


def from_memory(text: InMemory) -> TranscriptFile:
    given = text.transcripts
    if isinstance(given, bytes | set | frozenset) or not isinstance(given, Iterable) or hasattr(given, "columns"):
        remedy = "Give a path, a list of sentences, or a dictionary from ids to sentences"
        raise UserError(f"a {type(given).__name__} is not transcripts in order", remedy, text.name)
    items: Iterable[tuple[Any, Any]] = given.items() if isinstance(given, Mapping) else (("", one) for one in given)
    segments = []
    for number, (key, value) in enumerate(items, 1):
        if isinstance(value, list | tuple) and all(isinstance(word, str) for word in value):
            value = " ".join(value)
        if not isinstance(value, str):
            raise UserError(f"{value!r:.80} is not a transcript", "Give a string, or a list of words", text.name)
        segments.append(TextSegment(number, normalize("NFC", value), normalize("NFC", str(key))))
    return TranscriptFile(text.name, "memory", segments)
