"""Transcripts in the form that language models and scoring use.

Tags such as [noise] are removed in every format. So are descriptions such as [loud laughter], with a warning.
Mark-up that stands for speech, as <unk> and [name and surname] do, gives the flaw `unintelligible`.
"""

from __future__ import annotations

import re
from collections import defaultdict
from dataclasses import replace

from asrkit.base.errors import some
from asrkit.corpora.corpus import Segment
from asrkit.formats.markup import UNWRITTEN_SPEECH, split_markup
from asrkit.text import orthography
from asrkit.text.normalizer import Normalizer, TextSettings

_IN_ROUND_BRACKETS = re.compile(r"\([^()]{1,200}\)")
# Every corpus has conventions of its own, such as :eng for a foreign word.
_MARKED_TOKEN = re.compile(r"(?<!\S)[:&@$#^~=_][^\W\d]\S*")
_CHANGES = {
    "description": "descriptions such as those in brackets are not taken as words",
    "brackets": "words in round brackets are taken as spoken",
    "marked": "tokens that start with a sign are taken as spoken words; remove them if they are mark-up",
    "stress": "stress marks are removed, unless --keep-spelling (corpus.keep_spelling) is set",
    "script": "look-alike letters of another script are replaced, unless --keep-spelling (corpus.keep_spelling) is set",
}
_PUNCTUATION = ".,;:!?…()\"'„“”»«"


def speech_normalizer(text: TextSettings) -> Normalizer:
    """A speaker says the numbers, whatever the language models do with digits."""
    return Normalizer(text.model_copy(update={"digits": "verbalize"}))


class TranscriptCleaner:
    """Normalises segments, and keeps account of what it took for other than plain words."""

    def __init__(self, text: TextSettings, keep_spelling: bool = False) -> None:
        self._normalizer = speech_normalizer(text)
        self._language = text.language
        self._keep_spelling = keep_spelling
        self._examples: dict[str, list[str]] = defaultdict(list)  # by the keys of _CHANGES

    def clean(self, segment: Segment) -> Segment:
        segment = self._without_markup(segment)
        if not (self._keep_spelling or segment.is_normalized):
            segment = self._respelled(segment, orthography.in_one_script(segment.text, self._language), "script")
            segment = self._respelled(segment, orthography.without_stress_marks(segment.text, self._language), "stress")
        return _normalized(segment, self._normalizer)

    def notes(self) -> list[str]:
        return [f"{_CHANGES[kind]} ({len(found):,}): {some(found, 2)}" for kind, found in self._examples.items()]

    def _without_markup(self, segment: Segment) -> Segment:
        text, tags, descriptions = split_markup(segment.text)
        found = {"brackets": _IN_ROUND_BRACKETS.findall(text), "marked": _MARKED_TOKEN.findall(text)}
        for kind, examples in {"description": descriptions, **found}.items():
            if examples:
                self._record(kind, examples[0], segment)
        flaws = ("unintelligible",) if any(map(UNWRITTEN_SPEECH.search, tags + descriptions)) else ()
        return replace(segment, text=text, flaws=segment.flaws + flaws)

    def _respelled(self, segment: Segment, text: str, kind: str) -> Segment:
        if text == segment.text:
            return segment
        new_words = set(text.split())
        changed = [word for word in segment.text.split() if word not in new_words]
        self._record(kind, changed[0] if changed else segment.text, segment)
        return replace(segment, text=text)

    def _record(self, kind: str, example: str, segment: Segment) -> None:
        self._examples[kind].append(f"'{example[:40]}' at {segment.place}")


def _normalized(segment: Segment, normalizer: Normalizer) -> Segment:
    """Digits that cannot be written as words were still spoken, so they stay, and mark the segment."""
    words = _whole_transcript(segment.text, normalizer)
    if words is not None:
        return replace(segment, text=words)
    parts = []
    for token in segment.text.split():
        words = _whole_transcript(token, normalizer)
        parts.append(token.strip(_PUNCTUATION).lower() if words is None else words)
    return replace(segment, text=" ".join(filter(None, parts)), flaws=(*segment.flaws, "digits"))


def _whole_transcript(text: str, normalizer: Normalizer) -> str | None:
    dropped = normalizer.counts["dropped"]
    words = normalizer.transcript(text)
    return words if normalizer.counts["dropped"] == dropped else None
