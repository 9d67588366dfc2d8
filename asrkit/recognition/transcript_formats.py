"""A recording's timed words as Kaldi text, CTM, JSON, SRT or a Praat TextGrid."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from typing import Any

from asrkit.recognition.words import Word, split_at_spaces

_CUE_CHARACTERS = 70
_CUE_SECONDS = 6.0
_CUE_PAUSE_SECONDS = 0.6


def _text(name: str, words: Sequence[Word], **details: Any) -> str:
    return " ".join([name, *(word.text for word in words)]) + "\n"


def _ctm(name: str, words: Sequence[Word], **details: Any) -> str:
    parts = (part for word in words for part in (split_at_spaces(word) if " " in word.text else [word]))
    return "".join(
        f"{name} 1 {part.start:.2f} {part.end - part.start:.2f} {part.text} {part.confidence:.3f}\n" for part in parts
    )


def _json(name: str, words: Sequence[Word], **details: Any) -> str:
    content = {"id": name, "text": " ".join(word.text for word in words), "words": [asdict(word) for word in words]}
    return json.dumps({**content, **details}, ensure_ascii=False) + "\n"


def _cues(words: Sequence[Word]) -> Iterator[list[Word]]:
    cue: list[Word] = []
    for word in words:
        if cue and (
            word.start - cue[-1].end > _CUE_PAUSE_SECONDS
            or (cue[-1].text.endswith((".", "?", "!")) and word.text[0].isupper() and len(cue) > 2)
            or word.end - cue[0].start > _CUE_SECONDS
            or len(" ".join(each.text for each in [*cue, word])) > _CUE_CHARACTERS
        ):
            yield cue
            cue = []
        cue.append(word)
    if cue:
        yield cue


def _clock(seconds: float) -> str:
    minutes, milliseconds = divmod(round(seconds * 1000), 60_000)
    return f"{minutes // 60:02}:{minutes % 60:02}:{milliseconds // 1000:02},{milliseconds % 1000:03}"


def _srt(name: str, words: Sequence[Word], **details: Any) -> str:
    return "".join(
        f"{number}\n{_clock(cue[0].start)} --> {_clock(cue[-1].end)}\n{' '.join(word.text for word in cue)}\n\n"
        for number, cue in enumerate(_cues(words), 1)
    )


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def _textgrid(name: str, words: Sequence[Word], **details: Any) -> str:
    """An interval must last, so words that do not are points on a tier of their own."""
    seconds = max(details.get("seconds", 0.0), words[-1].end if words else 0.0, 0.001)
    intervals = []
    confidences = {}
    not_heard: dict[float, str] = {}
    time = 0.0
    for word in words:
        start = max(word.start, time)
        if word.end <= start:
            not_heard[start] = f"{not_heard.get(start, '')} {word.text}".lstrip()
            continue
        intervals += [(time, start, ""), (start, word.end, word.text)]
        confidences[round((start + word.end) / 2, 4)] = f"{word.confidence:.3f}"
        time = word.end
    intervals.append((time, seconds, ""))
    lasting = [{"xmin": start, "xmax": end, "text": _quoted(text)} for start, end, text in intervals if end > start]
    tiers = [("IntervalTier", "words", "intervals", lasting)]
    for tier_name, marks in (("confidence", confidences), ("not heard", not_heard)):
        if points := [{"number": time, "mark": _quoted(mark)} for time, mark in marks.items()]:
            tiers.append(("TextTier", tier_name, "points", points))
    span = ["xmin = 0", f"xmax = {seconds}"]
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', "", *span, "tiers? <exists>"]
    lines += [f"size = {len(tiers)}", "item []:"]
    for number, (kind, tier_name, noun, entries) in enumerate(tiers, 1):
        lines += [f"item [{number}]:", f'class = "{kind}"', f'name = "{tier_name}"', *span]
        lines.append(f"{noun}: size = {len(entries)}")
        for place, entry in enumerate(entries, 1):
            lines += [f"{noun} [{place}]:", *(f"{key} = {value}" for key, value in entry.items())]
    return "".join(f"{line}\n" for line in lines)


# Each takes a name, the words, and details of the recording. JSON has them all, and a TextGrid its `seconds`.
FORMATS: dict[str, Callable[..., str]] = {
    "text": _text,
    "ctm": _ctm,
    "json": _json,
    "srt": _srt,
    "textgrid": _textgrid,
}
