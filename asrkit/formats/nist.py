"""NIST's trn, stm and ctm files.

The labels of an stm segment give its gender (male, female, m, f) and its condition (the rest, except O). A ctm writes
alternatives with <ALT_BEGIN>, <ALT> and <ALT_END>.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from asrkit.base.errors import UserError
from asrkit.base.storage import atomic_text
from asrkit.base.textio import Source
from asrkit.formats.nist_markup import TranscriptBuilder, as_text, format_words, parse_transcript
from asrkit.formats.transcript import Channel, TextSegment, parse_seconds

# Sphinx puts a score after the id.
TRN_ID = re.compile(r"\(\s*([^\s()]+)(?:\s+-?\d+)?\s*\)\s*$")
_IGNORED = re.compile("IGNORE_?TIME_?SEGMENT_?IN_?SCORING", re.IGNORECASE)
# A bare <unk> where the labels may stand is far more likely a word.
_LABELS = re.compile(r"<(?!unk>)[^\s<>]*>(?=\s|$)", re.IGNORECASE)
_CONFIDENCE = re.compile(r"[-+.,\de]+|nan?|-?inf|<na>|\*", re.IGNORECASE)
_CTM_LAYOUT = "Write one word a line: file channel start duration word [confidence]"


def is_comment(line: str) -> bool:
    return line.lstrip().startswith(";;")


def find_trn_id(line: str) -> re.Match[str] | None:
    return TRN_ID.match(line, max(line.rfind("("), 0))


def content_lines(lines: Iterable[str]) -> Iterator[tuple[int, str]]:
    return ((number, line) for number, line in enumerate(lines, 1) if line.strip() and not is_comment(line))


def parse_trn(lines: Iterable[str], name: str) -> Iterator[TextSegment]:
    for number, line in content_lines(lines):
        found = find_trn_id(line)
        if not found:
            raise UserError("no id at the end of a trn line", "Write it as: the words (id)", name, number)
        words = parse_transcript(line[: found.start()], name, number)
        yield TextSegment(number, as_text(words), found[1], speaker=trn_speaker(found[1]), marked_up=words)


def trn_speaker(segment: str) -> str:
    """sclite's convention: what precedes the first hyphen or, failing that, the first underscore."""
    for mark in "-_":
        if mark in segment:
            return segment.partition(mark)[0]
    return ""


def write_trn(path: Source, transcripts: Mapping[str, Sequence[str]], speakers: Mapping[str, str]) -> None:
    """Ids gain a speaker prefix where `sclite -i spu_id` would otherwise find none, or the wrong one."""
    with atomic_text(path) as file:
        for segment, words in transcripts.items():
            speaker = re.sub(r"[\s-]", "_", speakers.get(segment) or trn_speaker(segment) or "all")
            name = segment if trn_speaker(segment) == speaker else f"{speaker}-{segment}"
            file.write(f"{format_words(words)} ({name.replace('(', '[').replace(')', ']')})\n")


def parse_stm(lines: Iterable[str], name: str) -> Iterator[TextSegment]:
    return (parse_stm_line(number, line, name) for number, line in content_lines(lines))


def parse_stm_line(number: int, line: str, name: str) -> TextSegment:
    fields = line.split(maxsplit=5)
    if len(fields) < 5:
        remedy = "Write it as: file channel speaker start end <labels> words"
        raise UserError("too few fields for an stm line", remedy, name, number)
    recording, channel, speaker = fields[:3]
    start, end = (parse_seconds(time, name, number) for time in fields[3:5])
    if end < start:
        raise UserError(f"the segment ends at {end} s, before it starts", "Correct the times", name, number)
    text = "".join(fields[5:])
    written_labels = found[0] if (found := _LABELS.match(text)) else ""
    is_ignored = bool(_IGNORED.search(text))
    words = () if is_ignored else parse_transcript(text[len(written_labels) :], name, number)
    labels = [label for label in written_labels[1:-1].split(",") if label.upper() not in ("O", "")]
    genders = [label for label in labels if label.lower() in ("male", "female", "m", "f")]
    segment = f"{speaker}-{recording}-{channel}-{start:.3f}-{end:.3f}"
    return TextSegment(number, as_text(words), segment, start, end, speaker, recording, channel)._replace(
        gender=",".join(genders),
        condition=",".join(label for label in labels if label not in genders),
        duration=end - start,
        marked_up=words,
        is_ignored=is_ignored,
    )


class _ChannelReader:
    def __init__(self, name: str) -> None:
        self.words: list[TextSegment] = []
        self.block = TranscriptBuilder(name)
        self.block_line = 0
        self._name = name
        self._times: list[float] = []

    def read(self, fields: Sequence[str], line: int) -> None:
        recording, channel, start, duration, word = fields[:5]
        mark = word.upper()
        if mark == "<ALT_BEGIN>":
            self.block.begin(line)
            self.block_line = line
        elif mark == "<ALT>":
            self.block.next_choice(line)
        elif mark == "<ALT_END>":
            self.block.end(line)
        elif word != "@" or start != "*":
            begins = parse_seconds(start, self._name, line)
            self._times += [begins, begins + parse_seconds(duration, self._name, line)]
            self.block.add(word)
        if not self.block.depth:
            words = self.block.finish(line)
            if self._times:
                span = min(self._times), max(self._times)
                self.words.append(TextSegment(line, as_text(words), "", *span, "", recording, channel, marked_up=words))
            self._times = []


def parse_ctm(lines: Iterable[str], name: str) -> Iterator[TextSegment]:
    """A segment for each word or block of alternatives: each channel's, in time order."""
    readers: dict[Channel, _ChannelReader] = defaultdict(lambda: _ChannelReader(name))
    for number, line in content_lines(lines):
        fields = line.split()
        if not 5 <= len(fields) <= 8:
            raise UserError(f"{len(fields)} fields in a ctm line", _CTM_LAYOUT, name, number)
        if fields[5:] and not _CONFIDENCE.fullmatch(fields[5]):
            raise UserError(f"'{fields[5][:40]}' is not a confidence", _CTM_LAYOUT, name, number)
        readers[fields[0].lower(), fields[1].lower()].read(fields, number)
    for reader in readers.values():
        reader.block.finish(reader.block_line)
        yield from sorted(reader.words, key=lambda word: word.start or 0.0)
