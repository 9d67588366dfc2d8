"""Which segments of a corpus an experiment can use, and in which set."""

from __future__ import annotations

import logging
from collections import Counter
from dataclasses import dataclass, field, replace

from asrkit.base.errors import some
from asrkit.corpora.audio import MISSING, Audio, BadAudio
from asrkit.corpora.corpus import Corpus, Segment, Skipped
from asrkit.corpora.settings import CorpusSettings, SourceSettings
from asrkit.corpora.split import shared_with_held_out, split_by_speaker
from asrkit.corpora.timing import Fault, contradicts_audio, fit_to_audio, is_cut_already, mark_overlaps, timing_fault

_log = logging.getLogger(__name__)


@dataclass
class Selected:
    transcribed: list[Segment]
    with_audio: list[Segment]  # those that can be cut from their audio
    usable: list[Segment]  # those of `with_audio` that are in a set
    audio: dict[str, Audio]
    skipped: list[Skipped]
    real_sets: set[str] = field(default_factory=set)  # the dev and test sets that come from added corpora


def select(
    corpus: Corpus, opened: dict[str, Audio | BadAudio], layout: SourceSettings, settings: CorpusSettings, seed: int
) -> Selected:
    """Sorts the segments into sets, leaving out those that an experiment cannot use."""
    audio = {recording: found for recording, found in opened.items() if isinstance(found, Audio)}
    faults = {recording: found for recording, found in opened.items() if isinstance(found, BadAudio)}
    text_alone = not audio and all(fault.reason == MISSING for fault in faults.values())
    if text_alone:
        missing = some([fault.detail for fault in faults.values()], 2)
        _log.warning("no audio was found, so only the text is prepared. Missing: %s", missing)

    segments = _fitted(corpus, audio)
    present = {segment.set for segment in segments if segment.set}
    if "train" not in present:
        segments = [replace(segment, set=segment.set or "train") for segment in segments]
    with_audio = []
    for segment in segments:
        fault = None if text_alone else _fault(segment, opened[segment.recording])
        if fault:
            corpus.skip(segment, fault.reason, fault.detail)
        else:
            with_audio.append(segment)
    with_audio = mark_overlaps(with_audio)

    usable = []
    for segment in with_audio:
        if reason := _reason_to_leave_out(segment, settings):
            corpus.skip(segment, reason)
        else:
            usable.append(segment)
    usable = split_by_speaker(usable, present, layout, seed, settings.draw)
    shared = shared_with_held_out(usable, present) if layout.all_validated else {}
    for segment in usable:
        if segment.id in shared:
            corpus.skip(segment, shared[segment.id])
    return Selected(segments, with_audio, [each for each in usable if each.id not in shared], audio, corpus.skipped)


def _fitted(corpus: Corpus, audio: dict[str, Audio]) -> list[Segment]:
    """The segments, each with an end if it has audio."""
    segments_per_recording = Counter(segment.recording for segment in corpus.segments)
    fitted = []
    cut_already = []
    contradicted = []
    for segment in corpus.segments:
        if found := audio.get(segment.recording):
            is_only_row = corpus.format == "table" and segments_per_recording[segment.recording] == 1
            if is_only_row and is_cut_already(segment, found):
                cut_already.append(segment.place)
                segment = replace(segment, start=0.0, end=None)
            if contradicts_audio(segment, found):
                contradicted.append(f"{segment.place} ({segment.stated_duration:g} s, not {found.duration:g} s)")
            segment = fit_to_audio(segment, found)
        fitted.append(segment)
    if cut_already:
        cause = "times lie outside a file of just their length, so the whole file is taken"
        _log.warning("%s (%d): %s", cause, len(cut_already), some(cut_already, 2))
    if contradicted:
        cause = "a duration is not that of the audio, and without a start the whole file is taken"
        _log.warning("%s (%d): %s", cause, len(contradicted), some(contradicted, 2))
    return fitted


def _fault(segment: Segment, opened: Audio | BadAudio) -> Fault | None:
    if isinstance(opened, BadAudio):
        return Fault(opened.reason, opened.detail)
    return timing_fault(segment, opened)


def _reason_to_leave_out(segment: Segment, settings: CorpusSettings) -> str | None:
    if segment.set is None:
        return "in no set"
    if segment.duration > settings.max_seconds:
        return f"longer than {settings.max_seconds:g} s"
    return next((flaw for flaw in segment.flaws if flaw in settings.leave_out), None)
