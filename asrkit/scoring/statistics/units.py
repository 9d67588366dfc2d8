"""What a test takes to be drawn independently: segments, blocks of long recordings, or speakers."""

from __future__ import annotations

import logging
from dataclasses import dataclass

import numpy as np

from asrkit.base.errors import UserError, some
from asrkit.scoring.evaluation import Evaluation
from asrkit.scoring.inputs import Analysis
from asrkit.scoring.settings import ScoringSettings
from asrkit.scoring.statistics.blocks import cut_into_blocks
from asrkit.scoring.statistics.runs import effective_count
from asrkit.scoring.statistics.significance import fewest_units
from asrkit.scoring.tally import COLUMNS

# Of speakers or recordings, for a claim about new ones. Fewer cannot reach p < 0.05 even if all of them agree.
ENOUGH = 6
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Units:
    kind: str  # segment, block or speaker
    evaluation: Evaluation  # whose segments are blocks, for that kind
    groups: np.ndarray | None = None  # each segment's unit, where a unit has several
    speakers: np.ndarray | None = None  # each unit's speaker, where speakers are a further source of variance

    @property
    def count(self) -> int:
        return self.evaluation.chosen.shape[1] if self.groups is None else len(np.unique(self.groups))


def _words(evaluation: Evaluation) -> np.ndarray:
    return evaluation.counts[evaluation.chosen[0], COLUMNS["all.words"]]


def are_enough(words: np.ndarray) -> bool:
    return round(effective_count(words)) >= ENOUGH


def _speaker_numbers(evaluation: Evaluation) -> np.ndarray:
    """Segments without a speaker count as those of one."""
    return np.unique([info.speaker for info in evaluation.segments], return_inverse=True)[1]


def _by_speaker(evaluation: Evaluation, confidence: float) -> Units:
    described = zip(evaluation.ids, evaluation.segments, strict=True)
    if unknown := [segment for segment, info in described if not info.speaker]:
        cause = f"cannot shuffle by speaker: {len(unknown)} segments have none ({some(unknown, 3)})"
        raise UserError(cause, "Give utt2spk or a segment table with --segments, or shuffle by segment")
    units = Units("speaker", evaluation, groups=_speaker_numbers(evaluation))
    if units.count < fewest_units(1 - confidence):
        message = "%d speakers are too few for any difference to be significant when shuffled by speaker"
        _log.warning(message, units.count)
    return units


def _with_speakers(kind: str, evaluation: Evaluation) -> Units:
    speakers = _speaker_numbers(evaluation)
    are_counted = are_enough(np.bincount(speakers, _words(evaluation)))
    return Units(kind, evaluation, speakers=speakers if are_counted else None)


def whole_units(evaluation: Evaluation, settings: ScoringSettings) -> Units:
    if settings.unit == "speaker":
        return _by_speaker(evaluation, settings.confidence)
    return _with_speakers("segment", evaluation)


def in_blocks_if_too_few(whole: Units, analysis: Analysis, level: float) -> Units:
    """`level` is the lowest that a p-value may have to reach."""
    evaluation = whole.evaluation
    if whole.kind == "speaker" or (whole.count >= fewest_units(level) and are_enough(_words(evaluation))):
        return whole
    blocks = cut_into_blocks(evaluation, analysis)
    return _with_speakers("block", blocks) if len(blocks.ids) > whole.count else whole
