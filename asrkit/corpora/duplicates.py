"""Two transcripts of one recording, such as a standardised and a colloquial one."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from asrkit.base.spans import covered_seconds, shared_seconds
from asrkit.corpora.audio import is_file
from asrkit.corpora.corpus import Command, Corpus, Segment
from asrkit.corpora.layout import set_role
from asrkit.corpora.settings import FILE_FORMATS

SECOND_TRANSCRIPT = "second transcript"
_LONGER_THAN_ANY_RECORDING = 1e9
# Keeps the work linear where every segment of a long recording is a recording of its own.
_MOST_TRANSCRIPTS_COMPARED = 20


@dataclass
class _Transcript:
    """What one file says about one recording."""

    path: Path
    segments: list[Segment] = field(default_factory=list)

    def spans(self) -> list[tuple[float, float]]:
        return [(segment.start, segment.end or _LONGER_THAN_ANY_RECORDING) for segment in self.segments]

    def repeats(self, other: _Transcript) -> bool:
        """Files for different parts, channels or speakers of a recording share little time."""
        channels = {segment.channels for segment in self.segments}
        if channels.isdisjoint(segment.channels for segment in other.segments):
            return False
        shorter = min(covered_seconds(self.spans()), covered_seconds(other.spans()))
        return shared_seconds(self.spans(), other.spans()) > shorter / 2


def describe_second_transcript(audio: Path, kept: Path, left_out: Sequence[Path]) -> str:
    others = f" ({len(left_out) - 1:,} more are left out likewise)" if len(left_out) > 1 else ""
    return (
        f"{audio} has two transcripts: {kept} is read, and {left_out[0]} is left out{others}. "
        "Choose with --transcripts PATTERN (in a recipe: corpus.transcripts), "
        f"such as '*{_distinct_ending(left_out[0], kept)}'"
    )


def _distinct_ending(wanted: Path, other: Path) -> str:
    """`-std.trs` for talk-std.trs beside talk-pog.trs, and `std/*` for std/talk.stm beside pog/talk.stm."""
    if wanted.name == other.name:
        return f"{wanted.parent.name}/*"
    for start in reversed(range(len(wanted.name))):
        ending = wanted.name[start:]
        if ending[0] in "-_." and not other.name.endswith(ending):
            return ending
    return wanted.name


def settle_second_transcripts(corpus: Corpus) -> None:
    """Where transcripts are files, one of them is kept. In a list or a manifest, the user must remove the other."""
    left_out: list[_Transcript] = []
    first_left_out = None
    doubts = []
    for audio, transcripts in _transcripts_by_audio(corpus).items():
        kept: list[_Transcript] = []
        for transcript in transcripts:
            earlier = next(filter(transcript.repeats, kept[:_MOST_TRANSCRIPTS_COMPARED]), None)
            if earlier is None:
                kept.append(transcript)
            # The name of audio that is not there may be left over from a template.
            elif corpus.format in FILE_FORMATS and is_file(audio) and earlier.path != transcript.path:
                left_out.append(transcript)
                first_left_out = first_left_out or (audio, earlier.path)
            elif not _are_subsets(earlier.segments[0].set, transcript.segments[0].set):
                doubts.append(
                    f"{audio} has two transcripts, {earlier.segments[0].place} and {transcript.segments[0].place}"
                )
    if doubts:
        others = f" (so have {len(doubts) - 1:,} more)" if len(doubts) > 1 else ""
        remedy = "Choose with --transcripts (corpus.transcripts)" if corpus.format in FILE_FORMATS else "Remove one"
        corpus.notes.append(f"{doubts[0]}, and both are read{others}. {remedy}")
    if first_left_out:
        audio, kept_path = first_left_out
        corpus.notes.append(describe_second_transcript(audio, kept_path, [transcript.path for transcript in left_out]))
        _leave_out(left_out, corpus)


def _transcripts_by_audio(corpus: Corpus) -> dict[Path, list[_Transcript]]:
    """Those named like their audio come first. What the sets' lists leave out needs no choice."""
    has_lists = any(segment.set == "train" for segment in corpus.segments)
    transcripts: dict[tuple[str, Path], _Transcript] = {}
    for segment in corpus.segments:
        if segment.set or not has_lists:
            path = segment.place.path
            transcripts.setdefault((segment.recording, path), _Transcript(path)).segments.append(segment)
    by_audio = defaultdict(list)
    for (recording, _), transcript in transcripts.items():
        source = corpus.audio[recording]
        if not isinstance(source, Command):
            by_audio[Path(os.path.normpath(source))].append(transcript)
    return {
        audio: sorted(found, key=lambda transcript: transcript.path.stem != audio.stem)
        for audio, found in by_audio.items()
        if len(found) > 1
    }


def _are_subsets(first: str | None, second: str | None) -> bool:
    """Sets of one role, such as test and test_news, may share anything."""
    return first is not None and second is not None and first != second and set_role(first) == set_role(second)


def _leave_out(transcripts: Sequence[_Transcript], corpus: Corpus) -> None:
    ids = set()
    for transcript in transcripts:
        for segment in transcript.segments:
            corpus.skip(segment, SECOND_TRANSCRIPT)
            ids.add(segment.id)
    corpus.segments = [segment for segment in corpus.segments if segment.id not in ids]
