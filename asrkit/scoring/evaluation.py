"""Aligns every system of a test set and counts each segment's errors.

Systems of one experiment mostly agree, so each distinct output of a segment is aligned and counted once.
"""

from __future__ import annotations

import gc
import logging
import struct
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import starmap
from pathlib import Path
from typing import NamedTuple

import numpy as np

from asrkit.base.errors import UserError, some
from asrkit.base.progress import track
from asrkit.base.textio import display_name
from asrkit.formats.nist import write_trn
from asrkit.formats.nist_markup import Transcript
from asrkit.formats.segment_table import SegmentInfo, read_segment_table
from asrkit.scoring.inputs import Analysis, EvaluationSet
from asrkit.scoring.matching.alignment import Edit, Words, align
from asrkit.scoring.matching.word_pairs import Speller, WordPair, settle_sentence_markers
from asrkit.scoring.numerals import Numerals
from asrkit.scoring.plausibility import check_plausibility
from asrkit.scoring.tags import NUMERAL_TYPES, TaggedWord, tag_sentences
from asrkit.scoring.tally import COLUMNS, Tally, kinds_of_error
from asrkit.scoring.transcripts.reading import Paired, read_test_set

# Packing a row of counts is several times quicker than assigning it to an array.
_ROW = struct.Struct(f"{len(COLUMNS)}i")
_log = logging.getLogger(__name__)


class Output(NamedTuple):
    """What one or more systems made of a segment, with alternatives resolved."""

    reference: Words
    hypothesis: Words
    edits: list[Edit]


@dataclass(frozen=True)
class Evaluation:
    test_set: EvaluationSet
    ids: list[str]
    segments: list[SegmentInfo]
    ignored: list[str]
    missing: list[list[str]]  # ids, by system
    extra: list[list[str]]
    doubts: list[list[str]]  # by system: the signs that its output was misread
    ignore_case: bool
    normalize: bool
    scored_by: str  # segment, recording or document
    outputs: list[Output]
    chosen: np.ndarray  # systems by segments: places in `outputs`
    counts: np.ndarray  # outputs by COLUMNS
    numerals: Numerals
    tags: dict[Words, list[TaggedWord]] | None
    variant_places: dict[tuple[str, Words], int]  # in `outputs`, by segment and variant

    @property
    def has_numerals(self) -> bool:
        return self.numerals.has_language or self.tags is not None

    @property
    def matches_digits(self) -> bool:
        return self.normalize and self.numerals.has_language

    def column(self, *names: str) -> np.ndarray:
        """The sum of the named counts, systems by segments."""
        return self.counts[:, [COLUMNS[name] for name in names]].sum(axis=1)[self.chosen]

    def measure(self, name: str) -> tuple[np.ndarray, np.ndarray]:
        """Errors and what they are a share of, each systems by segments."""
        if name == "strings":
            return self.column("wrong_string"), np.ones(self.chosen.shape, dtype=np.int64)
        if name == "forgiving":
            return self.column("forgiving_errors"), self.column("all.words")
        if name in ("missed_numbers", "spurious_numbers"):
            numbers = self.column("values.words" if name == "missed_numbers" else "values_in_hypothesis")
            return numbers - self.column("values_matched"), numbers
        kinds = {"words": ["all"], "cardinals": ["cardinal"], "numerals": NUMERAL_TYPES}[name]
        errors = [column for kind in kinds for column in kinds_of_error(kind)]
        return self.column(*errors), self.column(*(f"{kind}.words" for kind in kinds))


def _check_names(test_set: EvaluationSet) -> None:
    if not test_set.systems:
        raise UserError(f"no systems to score on the set '{test_set.name}'", "Name at least one")
    for name, count in Counter(system.name for system in test_set.systems).items():
        if count > 1:
            raise UserError(f"{count} systems are called '{name}'", "Give each a name of its own")


def _describe_segments(test_set: EvaluationSet, paired: Paired, encoding: str | None) -> list[SegmentInfo]:
    known = dict(paired.segments)
    if test_set.segments is not None:
        name = display_name(test_set.segments)
        table = read_segment_table(test_set.segments, encoding)
        absent = [segment for segment in paired.reference if segment not in table]
        if len(absent) == len(paired.reference):
            raise UserError(f"no row for any id of {paired.name}, such as '{absent[0]}'", "Check the file", name)
        if absent:
            _log.warning("%s: %d segments have no row, and count as unknown: %s", name, len(absent), some(absent))
        known.update(table)
    unknown = SegmentInfo()
    return [known.get(segment, unknown) for segment in paired.reference]


def _distinct_pairs(
    paired: Paired, variants: Mapping[str, Collection[Words]], speller: Speller
) -> tuple[list[WordPair], np.ndarray, dict[tuple[str, Words], int]]:
    """Each segment's distinct outputs, which of them is each system's, and which is each variant."""
    pairs: list[WordPair] = []
    chosen = []
    variant_places = {}
    hypotheses_by_segment = zip(*(system.transcripts for system in paired.systems), strict=True)
    references = track(paired.reference.items(), "Pairing words")
    for (segment, reference), hypotheses in zip(references, hypotheses_by_segment, strict=True):
        places: dict[Transcript, int] = {}
        chosen.append([places.setdefault(hypothesis, len(pairs) + len(places)) for hypothesis in hypotheses])
        for variant in variants.get(segment, ()):
            variant_places[segment, variant] = places.setdefault(variant, len(pairs) + len(places))
        pairs += speller.pairs(segment, reference, places)
    return pairs, np.array(chosen).T, variant_places


@contextmanager
def no_cycle_collection() -> Iterator[None]:
    """Scoring makes millions of small lists and no cycles; looking for some would take a third of its time."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@no_cycle_collection()
def evaluate(
    test_set: EvaluationSet,
    analysis: Analysis,
    ignore_case: bool | None = None,
    encoding: str | None = None,
    *,
    normalize: bool = False,
    variants: Mapping[str, Collection[Words]] | None = None,
) -> Evaluation:
    """`variants` are further hypotheses by segment, which are counted but are no system's."""
    _check_names(test_set)
    if normalize and ignore_case is False:
        raise UserError("normalising ignores case, but case is to count", "Drop --normalize or --no-ignore-case")
    numerals = Numerals(analysis.language)
    paired = read_test_set(test_set, encoding)
    if not normalize:
        paired = settle_sentence_markers(paired)
    segments = _describe_segments(test_set, paired, encoding)
    if ignore_case is None:
        ignore_case = normalize or paired.has_nist_files
    speller = Speller(ignore_case, normalize, paired.has_nist_files, analysis.language)
    pairs, chosen, variant_places = _distinct_pairs(paired, variants or {}, speller)
    outputs = [Output(ref, hyp, align(ref, hyp, numerals.type_of)) for ref, hyp, _ in track(pairs, "Aligning")]
    tags = None
    if analysis.tagger is not None:
        sentences = dict.fromkeys(words for pair in pairs for words in (pair.reference, pair.hypothesis))
        tags = tag_sentences(list(sentences), analysis.tagger)
    tally = Tally(analysis, numerals, tags, test_set.canonical, ignore_case)
    rows = starmap(tally.count, track(outputs, "Counting errors"))
    counts = np.frombuffer(bytearray().join(starmap(_ROW.pack, rows)), dtype=np.int32).reshape(len(outputs), -1)
    counts[:, COLUMNS["digit_matches"]] = [pair.digit_matches for pair in pairs]
    matches_digits = normalize and numerals.has_language
    doubts = [
        check_plausibility(paired, system, [outputs[place] for place in places], normalize, matches_digits)
        for system, places in zip(paired.systems, chosen.tolist(), strict=True)
    ]
    return Evaluation(
        test_set=test_set,
        ids=list(paired.reference),
        segments=segments,
        ignored=paired.ignored,
        missing=[system.missing for system in paired.systems],
        extra=[system.extra for system in paired.systems],
        doubts=doubts,
        ignore_case=ignore_case,
        normalize=normalize,
        scored_by=paired.unit.name.lower(),
        outputs=outputs,
        chosen=chosen,
        counts=counts,
        numerals=numerals,
        tags=tags,
        variant_places=variant_places,
    )


def export_trn(evaluation: Evaluation, folder: Path) -> None:
    """The reference and the first system as they were scored, for sclite."""
    outputs = dict(zip(evaluation.ids, (evaluation.outputs[place] for place in evaluation.chosen[0]), strict=True))
    speakers = {segment: info.speaker for segment, info in zip(evaluation.ids, evaluation.segments, strict=True)}
    write_trn(folder / "ref.trn", {segment: output.reference for segment, output in outputs.items()}, speakers)
    write_trn(folder / "hyp.trn", {segment: output.hypothesis for segment, output in outputs.items()}, speakers)
