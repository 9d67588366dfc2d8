"""Holding speech out of training, by speaker where that is possible, for corpora that lack a dev or a test set."""

from __future__ import annotations

import hashlib
import logging
import random
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import TypeVar

from asrkit.base.errors import UserError, suggest
from asrkit.corpora.corpus import Segment
from asrkit.corpora.layout import set_role
from asrkit.corpora.settings import Draw, SourceSettings

Item = TypeVar("Item")

_MOST_OVERSHOOT = 1.25
_log = logging.getLogger(__name__)


def in_hash_order(items: Iterable[Item], seed: str, text_of: Callable[[Item], str] = str) -> list[Item]:
    """A random order in which two items' places depend on nothing but the seed and their own texts.

    A shuffle, by contrast, deals all anew when one item comes or goes.
    """
    copies: Counter[str] = Counter()

    def place(item: Item) -> bytes:
        # Copies of a stock phrase get a place each, or a sample would hold all of them or none.
        text = text_of(item)
        copies[text] += 1
        return hashlib.sha256(f"{seed}\n{copies[text]}\n{text}".encode(errors="backslashreplace")).digest()

    return sorted(items, key=place)


def _in_random_order(names: Iterable[str], seed: int, draw: Draw) -> list[str]:
    if draw == "hash":
        return in_hash_order(names, str(seed))
    shuffled = sorted(names)
    random.Random(seed).shuffle(shuffled)
    return shuffled


def split_by_speaker(
    segments: list[Segment], present: set[str], settings: SourceSettings, seed: int, draw: Draw = "hash"
) -> list[Segment]:
    """Moves speakers from `train` to each of `dev` and `test` that is not among the corpus's own sets, `present`."""
    if settings.dev_speakers:
        segments = _move_to_dev(segments, settings.dev_speakers)
        present = present | {"dev"}
    fractions = {"test": settings.test_fraction, "dev": settings.dev_fraction}
    wanted = {name: fraction for name, fraction in fractions.items() if fraction and name not in present}
    training = [segment for segment in segments if segment.set == "train"]
    sizes: dict[str, float] = defaultdict(float)
    for segment in training:
        sizes[segment.voice] += segment.duration or len(segment.text)
    if not wanted or not sizes:
        return segments
    if len(sizes) <= len(wanted):
        return _split_by_segment(segments, wanted, len(sizes), seed, draw)
    if any(segment.speaker is None for segment in training):
        _log.warning("some segments name no speaker, so one voice may end up in several sets")

    total = sum(sizes.values())
    free = _in_random_order(sizes, seed, draw)
    # The largest speaker always stays, so that training is never left empty.
    free.remove(max(free, key=sizes.__getitem__))
    moved: dict[str, str] = {}
    for done, (name, fraction) in enumerate(wanted.items(), 1):
        later_sets = len(wanted) - done
        chosen = _choose(free, sizes, fraction * total)[: len(free) - later_sets]
        moved |= dict.fromkeys(chosen, name)
        free = [speaker for speaker in free if speaker not in moved]
    return [
        replace(segment, set=moved[segment.voice]) if segment.set == "train" and segment.voice in moved else segment
        for segment in segments
    ]


def shared_with_held_out(segments: list[Segment], present: set[str]) -> dict[str, str]:
    """By id, the training segments that would give a dev or test set away, and how."""
    held_out = [segment for segment in segments if set_role(segment.set or "") != "train"]
    sentences = {segment.text for segment in held_out}
    # Speakers that were too few to hold out are shared on purpose.
    speakers = {segment.voice for segment in held_out if segment.set in present}
    return {
        segment.id: f"its {'speaker' if segment.voice in speakers else 'sentence'} is in dev or test"
        for segment in segments
        if segment.set == "train" and (segment.voice in speakers or segment.text in sentences)
    }


def _move_to_dev(segments: list[Segment], speakers: list[str]) -> list[Segment]:
    in_training = {segment.voice for segment in segments if segment.set == "train"}
    for speaker in speakers:
        if speaker not in in_training:
            own_sets = sorted({segment.set or "" for segment in segments if segment.voice == speaker})
            if own_sets:
                cause = f"corpus.dev_speakers: '{speaker}' speaks in {' and '.join(own_sets)}, and not in train"
                raise UserError(cause, "Name only speakers of train")
            cause = f"corpus.dev_speakers: '{speaker}' has no usable speech in train"
            raise UserError(cause, suggest(speaker, in_training))
    moved = set(speakers)
    if moved == in_training:
        raise UserError("corpus.dev_speakers names every speaker of train", "Leave at least one to train on")
    return [
        replace(segment, set="dev") if segment.set == "train" and segment.voice in moved else segment
        for segment in segments
    ]


def _split_by_segment(
    segments: list[Segment], wanted: dict[str, float], speakers: int, seed: int, draw: Draw
) -> list[Segment]:
    names = " and ".join(sorted(wanted))
    free = _in_random_order((segment.id for segment in segments if segment.set == "train"), seed, draw)
    counts = {name: int(round(fraction * len(free), 6)) for name, fraction in wanted.items()}
    if not all(counts.values()):
        _log.warning(
            "too few speakers (%d) and segments (%d) to hold any out for %s at the shares of corpus.dev_fraction and "
            "corpus.test_fraction",
            speakers,
            len(free),
            names,
        )
        return segments
    _log.warning(
        "too few speakers (%d) to hold any out, so segments are held out for %s. "
        "The voices there are also in train, so error rates will be lower than for new speakers",
        speakers,
        names,
    )
    moved = {}
    for name, count in counts.items():
        for _ in range(count):
            moved[free.pop()] = name
    return [replace(segment, set=moved.get(segment.id, segment.set)) for segment in segments]


def _choose(speakers: list[str], sizes: dict[str, float], target: float) -> list[str]:
    chosen = []
    size = 0.0
    for speaker in speakers:
        if size < target and size + sizes[speaker] <= _MOST_OVERSHOOT * target:
            chosen.append(speaker)
            size += sizes[speaker]
    return chosen or [min(speakers, key=sizes.__getitem__)]
