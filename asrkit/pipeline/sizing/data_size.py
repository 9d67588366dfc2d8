"""How much speech and text an experiment has, judged in a few seconds however much there is.

Words are judged from the start of the text files, and hours from the audio files' sizes until stage 0 has counted them.
"""

from __future__ import annotations

import bz2
import gzip
import lzma
import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from asrkit.corpora.audio.files import SUFFIXES
from asrkit.corpora.lhotse_recipes.calling import find_download
from asrkit.corpora.summary import SUMMARY, Summary
from asrkit.formats.ctc.score_files import ScoreFiles
from asrkit.formats.folders import files_under
from asrkit.pipeline.plan import Plan, text_files
from asrkit.pipeline.stages.ctc import scores as ctc_scores
from asrkit.pipeline.stages.ctc.data import transcripts_beside_scores

_SAMPLED_FILES = 5
_SAMPLE_BYTES = 1 << 23
_OPENERS: tuple[Any, ...] = (gzip.open, lzma.open, bz2.open)
_SPOKEN_WORDS_AN_HOUR = 7500
# 16-bit samples at 16 kHz, FLAC's half of that, and 64 kbit/s for the lossy formats.
PCM_BYTES_AN_HOUR = 115.2e6
_BYTES_AN_HOUR = {
    ".flac": PCM_BYTES_AN_HOUR / 2,
    **dict.fromkeys((".wav", ".sph", ".raw", ".aiff", ".aif"), PCM_BYTES_AN_HOUR),
}
_LOSSY_BYTES_AN_HOUR = 28.8e6
_HELD_OUT_SHARE = 0.1


@dataclass(frozen=True)
class InputSizes:
    hours: dict[str, float]  # by set
    text_words: float
    speech_is_measured: bool  # by stage 0

    @classmethod
    def of(cls, plan: Plan) -> InputSizes:
        is_measured = (plan.root / "data" / SUMMARY).exists()
        if transcripts_beside_scores(plan.recipe):
            is_measured = False
            hours = _hours_of_scores(plan)
        elif is_measured:
            hours = {name: size.seconds / 3600 for name, size in Summary.read(plan.root / "data").sets.items()}
        else:
            hours = _expected_hours(plan)
        recipe = plan.recipe
        words = sum(words_in(text_files(path)) for path in recipe.text)
        if recipe.synthetic is not None and recipe.synthetic.sentences.kind == "templates":
            words += recipe.synthetic.sentences.lm_words
        if recipe.lm.add_transcripts or not words:
            words += _SPOKEN_WORDS_AN_HOUR * sum(hours.get(name, 0) for name in plan.sets_of("train"))
        return cls(hours, words, is_measured)


def _expected_hours(plan: Plan) -> dict[str, float]:
    recipe = plan.recipe
    if recipe.synthetic is not None:
        return {name: words / _SPOKEN_WORDS_AN_HOUR for name, words in recipe.synthetic.sentences.words.items()}
    corpus = recipe.corpus
    if corpus.lhotse is not None and corpus.source is not None:
        # Of VoxPopuli's thousands of hours of audio, only a few are transcribed.
        download = find_download(corpus.lhotse, corpus.source, recipe.language, recipe.encoding)
        if hours := download.hours():
            return hours
    total = _hours_of_audio(corpus.source) if corpus.source else 0.0
    held_out = total * _HELD_OUT_SHARE
    return {"train": total - 2 * held_out, "dev": held_out, "test": held_out}


def _hours_of_scores(plan: Plan) -> dict[str, float]:
    hours = {}
    for step in ctc_scores.steps(plan):
        if isinstance(step, ctc_scores.ImportScores):
            frames = ScoreFiles(step.source).value_count / len(step.tokens.read())
            hours[Path(step.name).name] = frames * step.frame_seconds / 3600
    return hours


def _hours_of_audio(corpus: Path) -> float:
    folder = corpus if corpus.is_dir() else corpus.parent
    files = [file for file in files_under(folder) if file.suffix.lower() in SUFFIXES and file.is_file()]
    return sum(file.stat().st_size / _BYTES_AN_HOUR.get(file.suffix.lower(), _LOSSY_BYTES_AN_HOUR) for file in files)


def words_in(files: Sequence[Path]) -> float:
    """From the start of the largest files of each suffix, whose words to the byte are taken for all."""
    total = 0.0
    for suffix in {file.suffix for file in files}:
        sizes = {file: file.stat().st_size for file in files if file.suffix == suffix}
        largest = sorted(sizes, key=sizes.__getitem__, reverse=True)[:_SAMPLED_FILES]
        if sampled_bytes := sum(sizes[file] for file in largest):
            sampled_words = sum(sizes[file] * _words_a_byte(file) for file in largest)
            total += sampled_words * sum(sizes.values()) / sampled_bytes
    return total


def _words_a_byte(path: Path) -> float:
    with path.open("rb") as file:
        for opener in _OPENERS:
            file.seek(0)
            with suppress(OSError, EOFError, lzma.LZMAError, zlib.error):  # not compressed in this way
                return len(opener(file).read(_SAMPLE_BYTES).split()) / max(file.tell(), 1)
        file.seek(0)
        return len(file.read(_SAMPLE_BYTES).split()) / max(file.tell(), 1)
