"""SRT and WebVTT subtitles, and the timed lines that Whisper prints."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise

from asrkit.base.errors import UserError
from asrkit.formats.markup import with_entities_resolved
from asrkit.formats.transcript import TextSegment, parse_seconds

_CLOCK = r"(?:\d{1,4}:)?\d{1,4}:\d{1,2}(?:[.,]\d{1,9})?"
CUE_TIMES = re.compile(rf"({_CLOCK})\s*-->\s*({_CLOCK})(?:\s|$)")
WHISPER_LINE = re.compile(rf"\[({_CLOCK})\s*-->\s*({_CLOCK})\]")

# Only the formats' own tags: <unk> is a word.
_STYLE = re.compile(
    rf"</?(?:b|i|u|c|v|lang|font|ruby|rt)(?:[. ][^<>]{{0,200}})?>|<{_CLOCK}>|\{{\\[^{{}}]{{0,200}}\}}", re.IGNORECASE
)
_LINE_BREAK = re.compile(r"<br ?/?>|\\N", re.IGNORECASE)
_HIGHLIGHT = re.compile(r"<(u|b|font)\b[^<>]{0,200}>([^<>]*)</\1>", re.IGNORECASE)
_SPEAKER = re.compile(r"<v(?:\.\S{0,80})? ([^<>]{1,80})>|^\[([^\[\]]{1,80})\]:")  # WebVTT's and WhisperX's
_VTT_BLOCK = re.compile(r"(?:WEBVTT|NOTE)(?:\s|$)|(?:STYLE|REGION)$")
_BROKEN_TIMES = re.compile(r"\d+:\d.{0,20}->")


def parse_subtitles(lines: Iterable[str], name: str) -> list[TextSegment]:
    """SRT or WebVTT, without cue numbers, notes and styles. `lines` include the blank ones."""
    lines = [line.strip() for line in lines]
    timings = {index: found for index, line in enumerate(lines) if (found := CUE_TIMES.match(line))}
    for index, line in enumerate(lines):
        if index not in timings and _BROKEN_TIMES.match(line):
            raise UserError("the times of a cue cannot be read", "Write 00:00:01,000 --> 00:00:02,500", name, index + 1)
    preamble = [line for line in lines[: min(timings, default=len(lines))] if line]
    is_vtt = bool(preamble) and preamble[0].startswith("WEBVTT")
    if preamble and not is_vtt and not timings:
        raise UserError("no line gives the times of a cue", "Check that these are subtitles", name)
    is_numbered = bool(preamble) and preamble[-1].isdigit()
    bodies = []
    for index, next_index in pairwise([*timings, len(lines)]):
        body = lines[index + 1 : next_index]
        if next_index < len(lines):
            body = _without_next_label(body, is_numbered, is_vtt)
        bodies.append(list(filter(_plain_text, _without_notes(body) if is_vtt else body)))
    cues = []
    for (index, times), body, text in zip(timings.items(), bodies, _new_words(bodies), strict=True):
        label = _SPEAKER.search("".join(body[:1]))
        cues.append(_cue(index + 1, times, text, name)._replace(speaker=label[1] or label[2] if label else ""))
    return cues


def _new_words(bodies: Sequence[list[str]]) -> list[str]:
    """Captions that are made to be watched show a word in several cues. Cues that only repeat are left as they are."""
    shown = [list(map(_plain_text, body)) for body in bodies]
    restyled = sum(shown[n] == shown[n - 1] and bodies[n] != bodies[n - 1] for n in range(1, len(bodies)))
    highlighted = [" ".join(found[2] for line in body for found in _HIGHLIGHT.finditer(line)) for body in bodies]
    if 2 * restyled >= len(bodies) - 1 > 0 and 3 * sum(map(bool, highlighted)) > len(bodies):
        return list(map(_plain_text, highlighted))
    # YouTube's captions scroll: a cue starts with the last line of the one before, and adds one.
    filled = list(filter(None, shown))
    scrolled = [later[0] == earlier[-1] != later[-1] for earlier, later in pairwise(filled) if len(later) > 1]
    scrolls = 2 * sum(scrolled) > len(scrolled)
    texts = []
    last_shown = None
    for cue in shown:
        texts.append(" ".join(cue[1:] if scrolls and cue[:1] == [last_shown] else cue))
        last_shown = cue[-1] if cue else last_shown
    return texts


def parse_whisper_output(lines: Iterable[str], name: str) -> list[TextSegment]:
    """Lines such as `[00:00.000 --> 00:02.000] Text`. What Whisper prints before the first is not speech."""
    cues = []
    for number, line in enumerate(map(str.strip, lines), 1):
        if found := WHISPER_LINE.match(line):
            cues.append(_cue(number, found, line[found.end() :].strip(), name))
        elif line and cues:
            raise UserError("a line without times in Whisper's output", "Remove it if it is not speech", name, number)
    return cues


def _cue(line: int, times: re.Match[str], text: str, name: str) -> TextSegment:
    return TextSegment(line, text, start=parse_seconds(times[1], name, line), end=parse_seconds(times[2], name, line))


def _without_next_label(body: list[str], is_numbered: bool, is_vtt: bool) -> list[str]:
    """The number or name of the next cue stands before its times."""
    if is_vtt and len(body) > 1 and body[-1] and not body[-2]:
        return body[:-1]
    filled = [index for index, line in enumerate(body) if line]
    if is_numbered and filled and body[filled[-1]].isdigit() and (body[-1] or not is_vtt):
        return body[: filled[-1]]
    return body


def _without_notes(body: list[str]) -> list[str]:
    for index in range(1, len(body)):
        if not body[index - 1] and _VTT_BLOCK.match(body[index]):
            return body[:index]
    return body


def _plain_text(line: str) -> str:
    unstyled = _STYLE.sub("", _LINE_BREAK.sub(" ", _SPEAKER.sub("", line)))
    return " ".join(with_entities_resolved(unstyled).split())
