"""Which tiers of a TextGrid hold speech. Each of them is a speaker, unless a tier called `speaker` names them.

- Tiers of points, and those with a name such as `phones`, `comments` or `translation`, are not read.
- Single words, as aligners write them, are joined between pauses of 0.3 s, up to 20 s. They are not read beside a tier
  of the same sentences.
- Of two tiers that cover the same speech, the one with a name such as `transcript` or `text` is read. Otherwise the
  user is asked to choose.
"""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Sequence
from fnmatch import fnmatchcase
from itertools import combinations, pairwise

from asrkit.base.errors import UserError
from asrkit.base.spans import covered_seconds, shared_seconds
from asrkit.formats.textgrid import Tier
from asrkit.formats.transcript import TextSegment


def _words(pattern: str) -> re.Pattern[str]:
    """Matches any of these as a word of a tier's name, as in `Ana - words` or `ort@Ana`."""
    return re.compile(rf"(?<![^\W\d_])(?:{pattern})(?![^\W\d_])", re.IGNORECASE)


_ANNOTATION = _words(
    r"phon(e|eme|etic|etics|o)?s?|fonem\w*|glasovi|syll\w*|zlog\w*|ipa|sampa|(?-i:KAN|MAU|MAS)|tones|prosod\w+|pos|msd|"
    r"lemmas?|gloss\w*|translat\w+|prevod\w*|comments?|koment\w+|notes?|opomb\w+|noises?|events?|background|silences|"
    r"conf(idences?)?|scores?"
)
_WORDS = _words(r"words?|wrd|tokens?|besed[ae]|riječi|slova|ort-mau")
_SENTENCES = _words(
    r"transcript\w*|transkrip\w+|trans|trn|text|tekst|besedilo|prepis|zapis|ort|ortho\w*|ortogra\w+|utt|utterances?|"
    r"sentences?|phrases?|segments?|turns?|speech|govor|izjav\w+|poved\w*|default"
)
_SPEAKER_NAMES = re.compile(r"speakers?|spk|govor(ec|ci)", re.IGNORECASE)
_SILENCES = ("sil", "sp", "pau", "#", "_", "<p:>", "<eps>")
_UNKNOWN_WORD = "spn"
_FEWEST_WORDS_TO_TELL = 4
_PAUSE_SECONDS = 0.3
_LONGEST_JOINED_SECONDS = 20.0


def choose_tiers(tiers: Sequence[Tier], patterns: Sequence[str], name: str, remedy: str) -> list[Tier]:
    """Those that the user's `patterns` name. Without any, of tiers that write down the same speech one is kept."""
    candidates = [tier for tier in tiers if not tier.is_point_tier]
    if patterns:
        return [tier for tier in candidates if any(_is_named(tier, pattern) for pattern in patterns)]
    speakers = speaker_tier(tiers) if len(tiers) > 1 else None
    candidates = [tier for tier in candidates if tier is not speakers and not _ANNOTATION.search(tier.name)]
    rivals = [pair for pair in combinations(candidates, 2) if _write_the_same_speech(*pair)]
    outranked = [min(first, second, key=_rank) for first, second in rivals if _rank(first) != _rank(second)]
    for first, second in rivals:
        if _rank(first) == _rank(second) and first not in outranked:
            raise UserError(f"the tiers '{first.name}' and '{second.name}' cover the same speech", remedy, name)
    return [tier for tier in candidates if tier not in outranked]


def speech_segments(speech: Sequence[Tier], tiers: Sequence[Tier]) -> list[TextSegment]:
    """Tier by tier."""
    speakers = speaker_tier([tier for tier in tiers if tier not in speech])
    segments = []
    for tier in speech:
        # Ana for `Ana - words`, and nothing for `transcript`.
        own_speaker = _SENTENCES.sub("", _WORDS.sub("", tier.name)).strip(" -_@:[]()")
        for interval in _joined(_spoken(tier)) if _holds_single_words(tier) else _spoken(tier):
            segments.append(interval._replace(speaker=_label_at(speakers, sum(interval.span) / 2) or own_speaker))
    return segments


def speaker_tier(tiers: Sequence[Tier]) -> Tier | None:
    """A tier that says who speaks the text of the others."""
    named = (tier for tier in tiers if _SPEAKER_NAMES.fullmatch(tier.name))
    return next((tier for tier in named if all(len(label.text.split()) <= 3 for label in tier.intervals)), None)


def _is_named(tier: Tier, pattern: str) -> bool:
    return tier.name == pattern or fnmatchcase(tier.name.lower(), pattern.lower())


def _rank(tier: Tier) -> int:
    """Sentences go before words, and of each kind a tier whose name says so goes first."""
    is_named = bool(_SENTENCES.search(tier.name))
    has_phrases = any(len(interval.text.split()) > 1 for interval in _spoken(tier))
    if has_phrases or (is_named and not _holds_single_words(tier)):
        return 3 if is_named else 2
    return 1 if _WORDS.search(tier.name) else 0


def _write_the_same_speech(first: Tier, second: Tier) -> bool:
    """Two speakers overlap now and then. Two layers of one text do so most of the time, or have the same bounds."""
    spans, others = ([interval.span for interval in _spoken(tier)] for tier in (first, second))
    if 2 * len(set(spans) & set(others)) > min(len(spans), len(others)):
        return True
    shorter, longer = sorted([covered_seconds(spans), covered_seconds(others)])
    # Words may have been aligned for only a part of the sentences.
    is_word_layer = bool(_WORDS.search(first.name)) != bool(_WORDS.search(second.name))
    return 2 * shared_seconds(spans, others) > (shorter if is_word_layer else longer)


def _spoken(tier: Tier) -> list[TextSegment]:
    return [interval for interval in tier.intervals if interval.text.lower() not in _SILENCES]


def _holds_single_words(tier: Tier) -> bool:
    """As an aligner writes them. The words of a word list are single too, but pauses keep them apart."""
    intervals = _spoken(tier)
    if any(len(interval.text.split()) > 1 for interval in intervals):
        return False
    touching = sum(earlier.end == later.start for earlier, later in pairwise(intervals))
    is_short = all(end - start < 1 for start, end in (interval.span for interval in intervals))
    is_aligned = len(intervals) >= _FEWEST_WORDS_TO_TELL and is_short and 2 * touching >= len(intervals)
    return is_aligned or bool(_WORDS.search(tier.name))


def _joined(words: Sequence[TextSegment]) -> list[TextSegment]:
    """The stretches between pauses."""
    stretches: list[TextSegment] = []
    for word in words:
        text = "<unk>" if word.text == _UNKNOWN_WORD else word.text
        start, end = word.span
        last = stretches[-1] if stretches else None
        if last and start - last.span[1] < _PAUSE_SECONDS and end - last.span[0] <= _LONGEST_JOINED_SECONDS:
            stretches[-1] = last._replace(end=end, text=f"{last.text} {text}")
        else:
            stretches.append(word._replace(text=text))
    return stretches


def _label_at(tier: Tier | None, seconds: float) -> str:
    labels = tier.intervals if tier else []
    index = bisect_right(labels, seconds, key=lambda label: label.span[0]) - 1
    return labels[index].text if index >= 0 and seconds <= labels[index].span[1] else ""
