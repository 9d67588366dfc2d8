"""Recordings joined from clips, loose transcripts of them, and how an alignment is judged against the truth."""

from __future__ import annotations

import random
from collections.abc import Sequence
from typing import NamedTuple

import jiwer
import numpy as np

from asrkit.alignment.result import Alignment
from asrkit.alignment.segments import cut_segments

MISSING_SENTENCES = 0.1
ADDED_SENTENCES = 0.1
CHANGED_WORDS = 0.05
ADDED = -1


class Clip(NamedTuple):
    words: list[str]
    start: float
    end: float


class Loose(NamedTuple):
    lines: list[str]
    clip_of_word: np.ndarray  # for each word of the lines; ADDED where nobody said it
    is_untouched: np.ndarray  # for each word of the clips: its sentence is in the text, and it was not changed


def exact(clips: Sequence[Clip]) -> Loose:
    clip_of_word = np.repeat(np.arange(len(clips)), [len(clip.words) for clip in clips])
    return Loose([" ".join(clip.words) for clip in clips], clip_of_word, np.ones(len(clip_of_word), bool))


def loosened(clips: Sequence[Clip], other_sentences: Sequence[str], seed: int) -> Loose:
    """A changed word becomes another word of the same text, drawn by frequency."""
    rng = random.Random(seed)
    words = [word for clip in clips for word in clip.words]
    missing = set(rng.sample(range(len(clips)), round(MISSING_SENTENCES * len(clips))))
    after_added = set(rng.sample(range(len(clips)), round(ADDED_SENTENCES * len(clips))))
    changed = set(rng.sample(range(len(words)), round(CHANGED_WORDS * len(words))))
    lines, clip_of_word, is_untouched = [], [], []
    for number, clip in enumerate(clips):
        if number in after_added:
            lines.append(rng.choice(other_sentences))
            clip_of_word += [ADDED] * len(lines[-1].split())
        places = range(len(is_untouched), len(is_untouched) + len(clip.words))
        is_untouched += [number not in missing and place not in changed for place in places]
        if number not in missing:
            own = [_other(words[place], words, rng) if place in changed else words[place] for place in places]
            lines.append(" ".join(own))
            clip_of_word += [number] * len(own)
    return Loose(lines, np.array(clip_of_word), np.array(is_untouched))


def _other(word: str, words: Sequence[str], rng: random.Random) -> str:
    while (other := rng.choice(words)) == word:
        pass
    return other


def inside_own_clip(times: Sequence[tuple[float, float]], clips: Sequence[Clip], text: Loose, slack: float) -> float:
    """The percentage of the said words. Both ends of a word count, give or take `slack`, and it must last."""
    inside = [
        clips[own].start - slack <= start < end <= clips[own].end + slack
        for (start, end), own in zip(times, text.clip_of_word, strict=True)
        if own != ADDED
    ]
    return 100 * float(np.mean(inside))


def word_times(alignment: Alignment) -> list[tuple[float, float]]:
    return [(word.start, word.end) for word in alignment.words]


def corpus_quality(
    alignment: Alignment, clips: Sequence[Clip], text: Loose, true_times: Sequence[tuple[float, float]]
) -> dict[str, float]:
    """What was said in a segment is the words whose middles lie in it. Speech is counted in seconds of words."""
    words = np.array([word for clip in clips for word in clip.words])
    middles, seconds = np.mean(true_times, axis=1), np.diff(true_times, axis=1)[:, 0]
    segments, _ = cut_segments(alignment)
    is_kept = np.zeros(len(words), bool)
    errors = 0
    for segment in segments:
        inside = (middles >= segment.start) & (middles < segment.end)
        is_kept |= inside
        counts = jiwer.process_words(" ".join(words[inside]) or "-", segment.text)
        errors += counts.substitutions + counts.deletions + counts.insertions
    return {
        "untouched speech kept %": 100 * seconds[is_kept & text.is_untouched].sum() / seconds[text.is_untouched].sum(),
        "WER of the kept text %": 100 * errors / is_kept.sum(),
    }
