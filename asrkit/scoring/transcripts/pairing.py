"""Says which words of a hypothesis belong to which segment of the reference: by id, by time or by order.

- Sides with ids are paired by them. If they share none, by the id without folders and audio suffix, or by recording.
- A ctm is cut into the segments of an stm reference by time. Each channel of a ctm reference is one segment.
- Two stm or subtitle files are paired by segment if their times are the same, and otherwise by recording.
- Without ids, as many lines or rows are paired in order, unless they are far out of step, which is refused. Lines of
  different number, and subtitles against text, are one document each. Rows of different number are refused.
- With ids on one side only, that side must be one recording, and the two are one document each.

If one system must be scored in a larger unit, all are.
"""

from __future__ import annotations

import logging
import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from enum import IntEnum
from itertools import accumulate
from typing import NamedTuple

from asrkit.base.errors import UserError, some
from asrkit.formats.folders import MEDIA_SUFFIXES
from asrkit.formats.nist_markup import Item, Transcript
from asrkit.formats.transcript import DESCRIPTIONS, Channel
from asrkit.scoring.error_counts import blocks_out_of_step, word_errors
from asrkit.scoring.transcripts.content import Channels, Content, join

# A block of lines is far out of step if joining it saves so many errors, and such a share of its words.
_FEWEST_STRAY_ERRORS = 8
_STRAY_SHARE = 0.3
_MEDIA_SUFFIX = re.compile(rf"\.(?:{'|'.join(MEDIA_SUFFIXES)})(?=@|$)", re.IGNORECASE)
_log = logging.getLogger(__name__)


class Unit(IntEnum):
    """The smallest part of the reference that a hypothesis can be cut into."""

    SEGMENT = 0
    RECORDING = 1
    DOCUMENT = 2


class Placed(NamedTuple):
    """Words by the reference's ids. Those of a larger unit stand under any of its segments, in order."""

    transcripts: dict[str, Transcript]
    unit: Unit = Unit.SEGMENT


def place(hypothesis: Content, reference: Content, pair_by: str | None, may_use_order: bool) -> Placed:
    """`pair_by` is the user's choice. `may_use_order` pairs by order where only one side has ids."""
    if pair_by == "order":
        if in_order := _by_order(hypothesis, reference):
            return in_order
        raise _unequal_counts(hypothesis, reference)
    if pair_by == "whole":
        return _as_document(hypothesis, reference)
    if reference.stm and hypothesis.timed and (hypothesis.has_ids or len(reference.stm) == 1):
        return _by_time(hypothesis, reference)
    if reference.has_ids == hypothesis.has_ids:
        return _by_id(hypothesis, reference) if reference.has_ids else _without_ids(hypothesis, reference)
    with_ids, without_ids = (reference, hypothesis) if reference.has_ids else (hypothesis, reference)
    in_order = _by_order(hypothesis, reference)
    if may_use_order and in_order:
        return in_order
    if len(with_ids.transcripts) == 1 or len(with_ids.stm) == 1:
        return _as_document(hypothesis, reference)
    described = DESCRIPTIONS.get(without_ids.format, "a list").removesuffix(" without ids")
    cause = f"no id in common: this is {described} without ids, but {with_ids.name} has ids"
    remedy = "Give --pair order if the segments are in the same order, or " if in_order else "Give "
    raise UserError(cause, f"{remedy}--pair whole to score each side as one document", without_ids.name)


def _by_id(hypothesis: Content, reference: Content) -> Placed:
    found = hypothesis.transcripts
    if hypothesis.format == "ctm" and len({recording for recording, _ in hypothesis.timed}) < len(found):
        raise UserError("a recording has several channels", "Score it against an stm reference", hypothesis.name)
    if hypothesis.is_nist or reference.is_nist:
        found = _respelled(found, reference.transcripts, str.lower, hypothesis.name)
    if not reference.transcripts.keys().isdisjoint(found):
        return Placed(found)
    if hypothesis.stm:
        groups = hypothesis.recordings().items()
        found = {name: join(map(hypothesis.transcripts.__getitem__, ids), hypothesis.name) for name, ids in groups}
    if reference.stm:
        return _by_recording_name(found, reference, hypothesis.name)
    # One side may name audio files where the other has bare ids, or files in another folder.
    if len(set(map(_bare_name, reference.transcripts))) == len(reference.transcripts):
        is_kaldi = hypothesis.format == reference.format == "kaldi"
        found = _respelled(found, reference.transcripts, _bare_name if is_kaldi else _folded_name, hypothesis.name)
    return Placed(found)


def _bare_name(segment: str) -> str:
    return _MEDIA_SUFFIX.sub("", re.split(r"[/\\]", segment)[-1])


def _folded_name(segment: str) -> str:
    return _bare_name(segment).lower()


def _respelled(
    found: Mapping[str, Transcript], ids: Iterable[str], key: Callable[[str], str], name: str
) -> dict[str, Transcript]:
    """Under the reference's spelling of each id that has the same `key`."""
    exact = dict.fromkeys(ids)
    spelling = {key(segment): segment for segment in exact}
    matched: dict[str, Transcript] = {}
    for segment, transcript in found.items():
        known = segment if segment in exact else spelling.get(key(segment), segment)
        if known in matched:
            raise UserError(f"duplicate id '{known}', spelled another way", "Give every line an id of its own", name)
        matched[known] = transcript
    return matched


def _by_recording_name(found: Mapping[str, Transcript], reference: Content, name: str) -> Placed:
    segments_of = reference.recordings()
    placed: dict[str, Transcript] = {}
    for recording, transcript in _respelled(found, segments_of, _folded_name, name).items():
        first, *others = segments_of.get(recording, [recording])
        placed |= {first: transcript} | dict.fromkeys(others, ())
    if not segments_of.keys().isdisjoint(map(_folded_name, found)):
        _warn_of_ignored(reference, name)
    return Placed(placed, Unit.RECORDING)


def _warn_of_ignored(reference: Content, name: str) -> None:
    if reference.ignored:
        message = "%s: without times, words in the %d ignored segments of %s count as insertions"
        _log.warning(message, name, len(reference.ignored), reference.name)


def _by_time(hypothesis: Content, reference: Content) -> Placed:
    if hypothesis.stm and hypothesis.transcripts.keys() <= reference.segments.keys():
        return Placed(hypothesis.transcripts)
    timed = _on_channels_of(reference, hypothesis)
    if hypothesis.format == "ctm":
        return Placed(_cut_into_segments(timed, reference, are_words=True))
    ids = {(key, *_rounded(one.span)): one.id for key, segments in reference.stm.items() for one in segments}
    placed = {ids.get((key, *_rounded(one.span)), ""): one.words for key, cues in timed.items() for one in cues}
    has_same_times = "" not in placed and len(placed) == sum(map(len, timed.values()))
    if has_same_times and len(ids) == sum(map(len, reference.stm.values())):
        return Placed(placed)
    # The words' own times are not known, so only the ignored segments are cut out by them.
    return Placed(_cut_into_segments(timed, reference, are_words=False), Unit.RECORDING)


def _rounded(span: tuple[float, float]) -> tuple[float, float]:
    return round(span[0], 3), round(span[1], 3)


def _on_channels_of(reference: Content, hypothesis: Content) -> Channels:
    """Tools call a recording's channels A and B, 1 and 2, or 0 and 1. Subtitles name none."""
    if not hypothesis.has_ids:
        return dict(zip(reference.stm, hypothesis.timed.values(), strict=True))
    known: dict[str, list[str]] = defaultdict(list)
    given: dict[str, list[str]] = defaultdict(list)
    for names, channels in ((known, reference.stm), (given, hypothesis.timed)):
        for recording, channel in sorted(channels):
            names[recording].append(channel)
    renamed: dict[Channel, Channel] = {}
    for recording, own in given.items():
        if len(own) == len(known[recording]) and own != known[recording]:
            renamed |= {(recording, old): (recording, new) for old, new in zip(own, known[recording], strict=True)}
    if renamed:
        pairs = [f"{':'.join(old)} for {':'.join(new)}" for old, new in renamed.items()]
        _log.warning(
            "%s: its channels are named otherwise, and are taken in order: %s", hypothesis.name, some(pairs, 2)
        )
    return {renamed.get(channel, channel): timed for channel, timed in hypothesis.timed.items()}


def _cut_into_segments(timed: Channels, reference: Content, are_words: bool) -> dict[str, Transcript]:
    """As in sclite, a word goes to the first segment that ends after its middle, or else to the last one.

    The words of a cue are spread evenly over its time. A channel that the reference lacks gets the id `file:channel`.
    """
    cut: dict[str, list[Item]] = {}
    overlapping = []
    for channel, cues in timed.items():
        segments = reference.stm.get(channel, [])
        ids = [segment.id for segment in segments] or [":".join(channel)]
        ends = list(accumulate((segment.span[1] for segment in segments), max))
        overlapping += [one.id for one, end in zip(segments[1:], ends, strict=False) if one.span[0] < end and one.words]
        cut.update((segment, []) for segment in ids)
        for cue in cues:
            start, end = cue.span
            for position, word in enumerate(words := cue.words):
                middle = (start + end) / 2 if are_words else start + (end - start) * (position + 0.5) / len(words)
                cut[ids[min(bisect_right(ends, middle), len(ids) - 1)]].append(word)
    if overlapping:
        message = "%s: %d segments overlap an earlier one, which gets the words they share: %s"
        _log.warning(message, reference.name, len(overlapping), some(overlapping, 3))
    return {segment: tuple(items) for segment, items in cut.items()}


def _without_ids(hypothesis: Content, reference: Content) -> Placed:
    if reference.timed or hypothesis.timed:
        has_same_cues = hypothesis.timed and hypothesis.transcripts.keys() <= reference.transcripts.keys()
        by_cue = Placed({times: hypothesis.transcripts.get(times, ()) for times in reference.transcripts})
        is_in_step = has_same_cues and _first_out_of_step(reference, by_cue) is None
        return by_cue if is_in_step else _as_document(hypothesis, reference)
    in_order = _by_order(hypothesis, reference)
    if in_order is None:
        counts = [sum(map(bool, side.transcripts.values())) for side in (hypothesis, reference)]
        formats = {reference.format, hypothesis.format}
        # Lines may be where a document happens to wrap, but rows and the items of a list are segments.
        if formats == {"memory"} or (formats != {"lines"} and min(counts) > 1):
            raise _unequal_counts(hypothesis, reference)
        message = "%s has %d lines of text and %s has %d, so each is scored as one document"
        _log.warning(message, hypothesis.name, counts[0], reference.name, counts[1])
        return _as_document(hypothesis, reference)
    if (position := _first_out_of_step(reference, in_order)) is not None:
        cause = f"the lines are as many as in {reference.name}, but out of step with them at or after line {position}"
        remedy = "Give --pair whole to score each side as one document, or --pair order to score line against line"
        raise UserError(cause, remedy, hypothesis.name)
    return in_order


def _first_out_of_step(reference: Content, placed: Placed) -> int | None:
    hypotheses = [placed.transcripts[key] for key in reference.transcripts]
    for block in blocks_out_of_step(list(reference.transcripts.values()), hypotheses):
        if block.stray_errors >= max(_FEWEST_STRAY_ERRORS, _STRAY_SHARE * block.words):
            return block.first + 1
    return None


def _unequal_counts(hypothesis: Content, reference: Content) -> UserError:
    counts = f"{len(hypothesis.transcripts)} segments, but {reference.name} has {len(reference.transcripts)}"
    remedy = "Give an empty one where nothing was recognised, or --pair whole to score each side as one document"
    return UserError(counts, remedy, hypothesis.name)


def _by_order(hypothesis: Content, reference: Content) -> Placed | None:
    """A blank line is an empty transcript where the counts agree that way, and otherwise only spacing."""
    references = reference.transcripts
    hypotheses = list(hypothesis.transcripts.values())
    candidates = []
    if max(_fewest_segments(reference), _fewest_segments(hypothesis)) <= min(len(references), len(hypotheses)):
        candidates.append(dict.fromkeys(references, ()) | dict(zip(references, hypotheses, strict=False)))
    reference_ids = [segment for segment in references if references[segment] or reference.format != "lines"]
    hypothesis_texts = [transcript for transcript in hypotheses if transcript or hypothesis.format != "lines"]
    if len(reference_ids) == len(hypothesis_texts):
        candidates.append(dict.fromkeys(references, ()) | dict(zip(reference_ids, hypothesis_texts, strict=True)))
    if len(candidates) == 2 and candidates[0] != candidates[1]:
        with_blanks, without_blanks = (
            sum(word_errors(references[key], one[key]) for key in references) for one in candidates
        )
        return Placed(candidates[2 * without_blanks < with_blanks])
    return Placed(candidates[0]) if candidates else None


def _fewest_segments(content: Content) -> int:
    """Blank lines at the end of a file may be segments or not."""
    if content.format != "lines":
        return len(content.transcripts)
    return max((number for number, words in enumerate(content.transcripts.values(), 1) if words), default=0)


def _as_document(hypothesis: Content, reference: Content) -> Placed:
    _warn_of_ignored(reference, hypothesis.name)
    placed: dict[str, Transcript] = dict.fromkeys(reference.transcripts, ())
    placed[next(iter(placed))] = join(map(hypothesis.transcripts.__getitem__, hypothesis.in_order()), hypothesis.name)
    return Placed(placed, Unit.DOCUMENT)
