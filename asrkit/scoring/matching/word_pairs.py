"""Brings both sides to the spelling in which they are compared."""

from __future__ import annotations

import logging
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby, islice
from typing import NamedTuple, cast

from asrkit.formats.nist_markup import Alternatives, Item, OptionalWord, Transcript, is_plain, lower_case
from asrkit.scoring.matching.alignment import Words
from asrkit.scoring.transcripts.reading import Paired

_SENTENCE_MARKERS = frozenset(("<s>", "</s>", "<S>", "</S>"))
_SEGMENTS_TO_SAMPLE = 50
_log = logging.getLogger(__name__)


class WordPair(NamedTuple):
    reference: Words
    hypothesis: Words
    digit_matches: int = 0


class Speller:
    def __init__(self, ignore_case: bool, normalize: bool, has_markup: bool, language: str | None) -> None:
        self._ignore_case = ignore_case
        self._normalize = normalize
        self._has_markup = has_markup
        if normalize:
            # Imported here, like the alternatives below, because most files are scored sooner than these load.
            from asrkit.scoring.matching.digits import DigitMatcher
            from asrkit.text.comparable import ComparableText

            comparable = ComparableText(language)
            self._comparable_words = comparable.words
            self._bare_words = comparable.bare_words
            self._digits = DigitMatcher(language)

    def pairs(self, segment: str, reference: Transcript, hypotheses: Iterable[Transcript]) -> list[WordPair]:
        ref = self._spelled(reference)
        return [self._pair(segment, ref, self._spelled(hypothesis)) for hypothesis in hypotheses]

    def _spelled(self, transcript: Transcript) -> Transcript:
        if self._normalize:
            return self._normalized(transcript)
        return lower_case(transcript) if self._ignore_case else transcript

    def _normalized(self, transcript: Transcript) -> Transcript:
        items: list[Item] = []
        for is_text, run in groupby(transcript, key=lambda item: isinstance(item, str)):
            if is_text:
                items += self._comparable_words(" ".join(cast(Iterable[str], run)))
                continue
            for item in run:
                if isinstance(item, OptionalWord):
                    items += map(OptionalWord, self._bare_words(item.word.lstrip("%")))
                elif isinstance(item, Alternatives) and len(item.choices) > 1:  # {NOISE} is a tag.
                    items.append(Alternatives(tuple(map(self._normalized, item.choices))))
        return tuple(items)

    def _pair(self, segment: str, reference: Transcript, hypothesis: Transcript) -> WordPair:
        if self._has_markup and not (is_plain(reference) and is_plain(hypothesis)):
            from asrkit.scoring.matching.alternatives import resolve

            reference, hypothesis = resolve(reference, hypothesis, segment)
        ref = cast(Words, reference)
        hyp = cast(Words, hypothesis)
        if not self._normalize:
            return WordPair(ref, hyp)
        respelled = self._digits.respell(ref, hyp)
        return WordPair(respelled.reference, respelled.hypothesis, respelled.digit_matches)


def settle_sentence_markers(paired: Paired) -> Paired:
    """<s> and </s> in only some of the files would be errors of no recogniser, so then they are left out."""
    sides = {paired.name: paired.reference.values(), **{system.name: system.transcripts for system in paired.systems}}
    marked = [name for name, transcripts in sides.items() if _has_markers(transcripts)]
    if not marked:
        return paired
    if len(marked) == len(sides):
        _log.warning("%s: <s> and </s> are counted as words; --normalize leaves them out", marked[0])
        return paired
    _log.warning("%s: <s> and </s> are not scored, since another file has none", marked[0])
    reference = {segment: _without_markers(transcript) for segment, transcript in paired.reference.items()}
    systems = [replace(one, transcripts=list(map(_without_markers, one.transcripts))) for one in paired.systems]
    return replace(paired, reference=reference, systems=systems)


def _has_markers(transcripts: Iterable[Transcript]) -> bool:
    sample = islice(filter(None, transcripts), _SEGMENTS_TO_SAMPLE)
    return any(words[0] in _SENTENCE_MARKERS or words[-1] in _SENTENCE_MARKERS for words in sample)


def _without_markers(transcript: Transcript) -> Transcript:
    return tuple(item for item in transcript if item not in _SENTENCE_MARKERS)
