"""Reads a test set's reference and hypotheses, and pairs them."""

from __future__ import annotations

import logging
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

from asrkit.base.errors import UserError, some
from asrkit.base.progress import track
from asrkit.base.textio import STDIN
from asrkit.formats.ids import OtherSide, choose_ids
from asrkit.formats.nist_markup import Transcript
from asrkit.formats.reader import PLAIN_FORMATS, TextFile, choose_format, load, parse, read_folder
from asrkit.formats.segment_table import SegmentInfo
from asrkit.formats.transcript import ReadOptions, TranscriptFile
from asrkit.scoring.inputs import EvaluationSet, InMemory, Text
from asrkit.scoring.transcripts import pairing
from asrkit.scoring.transcripts.content import Content, content_of, from_memory, join
from asrkit.scoring.transcripts.pairing import Placed, Unit

DOCUMENT_ID = "document"
_LINES_TO_SAMPLE = 1000
_log = logging.getLogger(__name__)


class LineSample(NamedTuple):
    """Every `step`th line of a file as it was read, before any were joined."""

    lines: list[str]
    step: int


@dataclass(frozen=True)
class Hypotheses:
    """One transcript for each reference segment, in the reference's order. A missing one is empty."""

    name: str
    transcripts: list[Transcript]
    missing: list[str]
    extra: list[str]
    sample: LineSample


@dataclass(frozen=True)
class Paired:
    name: str  # of the reference
    reference: dict[str, Transcript]
    systems: list[Hypotheses]
    segments: Mapping[str, SegmentInfo]
    ignored: list[str]
    unit: Unit
    has_nist_files: bool
    sample: LineSample  # of the reference


def read_test_set(test_set: EvaluationSet, encoding: str | None = None) -> Paired:
    shared = partial(ReadOptions, id_column=test_set.id_column, encoding=encoding)
    reference_options = shared("reference", test_set.reference_format, test_set.reference_column)
    options = shared("hypothesis", test_set.hypothesis_format, test_set.hypothesis_column)
    may_use_order = "lines" in (reference_options.format, options.format)
    loaded = _load(test_set.reference, reference_options)
    reference_file = None
    outputs = []
    has_nist_files = False
    for system in track(test_set.systems, "Reading hypotheses"):
        # A file that holds both sides is read once, so that it may be a pipe.
        is_same_file = isinstance(loaded, TextFile) and system.hypotheses == test_set.reference
        source = loaded if is_same_file else _load(system.hypotheses, options)
        if reference_file is None:
            reference_file = _read(loaded, reference_options, source, options)
            reference = content_of(reference_file, is_reference=True)
        file = _read(source, options, reference_file, reference_options)
        hypothesis = content_of(file, is_reference=False)
        _check_not_empty(hypothesis, reference)
        if test_set.is_one_file and file.columns.get("text") == reference_file.columns.get("text"):
            cause = "no column of hypotheses beside the references"
            raise UserError(cause, "Give the hypotheses as a second file, or name it with --hyp-column", reference.name)
        placed = pairing.place(hypothesis, reference, test_set.pair_by, may_use_order)
        _check_shared_ids(placed, hypothesis, reference)
        outputs.append((placed, file.name, _sample(file)))
        has_nist_files |= hypothesis.is_nist or reference.is_nist
    assert reference_file is not None
    reference = _without_spacing(reference, [placed for placed, *_ in outputs])
    paired = Paired(
        reference.name,
        reference.transcripts,
        [_in_reference_order(reference, *output) for output in outputs],
        reference.segments,
        reference.ignored,
        max(placed.unit for placed, *_ in outputs),
        has_nist_files,
        _sample(reference_file),
    )
    if paired.unit == Unit.SEGMENT:
        return paired
    groups = reference.recordings() if paired.unit == Unit.RECORDING else {DOCUMENT_ID: reference.in_order()}
    return _joined(paired, groups)


def _load(text: Text, options: ReadOptions) -> TextFile | TranscriptFile:
    if isinstance(text, InMemory):
        return from_memory(text)
    return read_folder(Path(text), options) if text != STDIN and os.path.isdir(text) else load(text, options.encoding)


def _read(
    source: TextFile | TranscriptFile,
    options: ReadOptions,
    other: TextFile | TranscriptFile,
    other_options: ReadOptions,
) -> TranscriptFile:
    """The other side is looked at only if this one is plain lines, which may or may not start with ids."""
    if isinstance(source, TextFile):
        source = parse(source, options, lambda lines, name: choose_ids(lines, name, _evidence(other, other_options)))
    if source.format != "memory":
        source.announce()
    return source


def _evidence(other: TextFile | TranscriptFile, options: ReadOptions) -> OtherSide:
    if isinstance(other, TextFile):
        if not options.format and choose_format(other, options).format in PLAIN_FORMATS:
            return OtherSide(other.lines, None)
        other = parse(other, options)
    if not other.has_ids and other.format != "ctm":
        return OtherSide([segment.text for segment in other.segments], False)
    return OtherSide([segment.recording or segment.id for segment in other.segments], True)


def _sample(file: TranscriptFile) -> LineSample:
    lines = [] if file.format == "ctm" else [line for one in file.segments for line in one.text.splitlines() if line]
    step = len(lines) // _LINES_TO_SAMPLE + 1
    return LineSample(lines[::step], step)


def _check_not_empty(hypothesis: Content, reference: Content) -> None:
    is_blank = reference.format == "lines" and not any(reference.transcripts.values())
    if not reference.transcripts or (is_blank and len(reference.transcripts) != len(hypothesis.transcripts)):
        raise UserError("the reference has no words and no ids", "Check that it is the right file", reference.name)
    if not hypothesis.transcripts:
        remedy = "Give a line for each segment; an id alone is an empty hypothesis"
        raise UserError("no hypotheses", remedy, hypothesis.name)


def _check_shared_ids(placed: Placed, hypothesis: Content, reference: Content) -> None:
    if not reference.transcripts.keys().isdisjoint(placed.transcripts):
        return
    here = next(iter(placed.transcripts))
    there = next(iter(reference.transcripts))
    cause = f"no id in common with {reference.name}: '{here[:80]}' here, '{there[:80]}' there"
    remedy = f"Check that the files belong together. They were read as {hypothesis.format} and {reference.format}"
    if reference.format == "kaldi":
        remedy += "; for text without ids give --ref-format lines --hyp-format lines"
    if len(hypothesis.transcripts) == len(reference.transcripts):
        remedy += "; to set the ids aside give --pair order"
    raise UserError(cause, remedy, hypothesis.name)


def _without_spacing(reference: Content, placed: Sequence[Placed]) -> Content:
    """A line that is blank in every file is no segment."""
    if reference.format != "lines":
        return reference
    kept = {}
    for number, transcript in reference.transcripts.items():
        if transcript or any(one.transcripts[number] for one in placed):
            kept[number] = transcript
    return replace(reference, transcripts=kept or reference.transcripts)


def _in_reference_order(reference: Content, placed: Placed, name: str, sample: LineSample) -> Hypotheses:
    found = placed.transcripts
    references = reference.transcripts
    missing = []
    extra = []
    if reference.has_ids and found.keys() != references.keys():
        ignored = set(reference.ignored)
        missing = [segment for segment in references if segment not in found]
        extra = [segment for segment in found if segment not in references and segment not in ignored]
    if missing:
        message = "%s: %d of %d reference ids are missing, and are scored as empty: %s"
        _log.warning(message, name, len(missing), len(references), some(missing))
    if extra:
        _log.warning("%s: %d extra ids are not in the reference, and are not scored: %s", name, len(extra), some(extra))
    return Hypotheses(name, [found.get(segment, ()) for segment in references], missing, extra, sample)


def _joined(paired: Paired, groups: Mapping[str, Sequence[str]]) -> Paired:
    """With each group of segments as one. All systems are joined if one must be, so that they can be compared."""
    reference = {group: join(map(paired.reference.__getitem__, ids), paired.name) for group, ids in groups.items()}
    systems = []
    for system in paired.systems:
        by_id = dict(zip(paired.reference, system.transcripts, strict=True))
        transcripts = [join(map(by_id.__getitem__, ids), system.name) for ids in groups.values()]
        systems.append(replace(system, transcripts=transcripts))
    return replace(paired, reference=reference, systems=systems, segments={})
