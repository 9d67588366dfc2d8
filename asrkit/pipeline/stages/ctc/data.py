"""Stage 0 with an outside CTC model: a corpus that may lack training speech, or stored scores' transcripts alone."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.base.storage import atomic_text
from asrkit.corpora.corpus import Place, Segment, Skipped
from asrkit.corpora.layout import is_set_name
from asrkit.corpora.manifests import SEGMENT_TABLE
from asrkit.corpora.settings import CorpusSettings
from asrkit.corpora.summary import SetSize, Summary, describe_skipped
from asrkit.formats.kaldi_text import read_kaldi_text, write_kaldi_text
from asrkit.formats.segment_table import SegmentInfo, read_segment_table, write_segment_table
from asrkit.pipeline.config.recipe import Recipe
from asrkit.pipeline.engine.step import Step
from asrkit.pipeline.plan import Plan, existing
from asrkit.pipeline.stages import data
from asrkit.text.settings import TextSettings

_HELD_OUT_SETS = ("dev", "test")
_LAYOUT = "Put dev.npz, dev.text, test.npz and test.text there; dev/ with ID.npy files and `text` will do too"
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Transcripts:
    text: Path
    speakers: Path  # may be absent


def transcripts_beside_scores(recipe: Recipe) -> dict[str, Transcripts]:
    """By set. Empty where the transcripts come from a corpus."""
    if recipe.ctc is None or recipe.ctc.scores is None or recipe.synthetic is not None:
        return {}
    folder = existing(recipe.ctc.scores, "ctc.scores")
    if recipe.corpus.source not in (None, folder):
        return {}
    if not folder.is_dir():
        raise UserError("ctc.scores is the folder of all the sets' scores", _LAYOUT, folder)
    found = {text.parent.name: Transcripts(text, text.with_name("utt2spk")) for text in folder.glob("*/text")}
    found |= {text.stem: Transcripts(text, text.with_suffix(".utt2spk")) for text in folder.glob("*.text")}
    scored = {path.stem for path in folder.glob("*.npz")} | {path.parent.name for path in folder.glob("*/*.npy")}
    if missing := sorted(filter(is_set_name, {*_HELD_OUT_SETS, *scored} - found.keys())):
        raise UserError(f"no transcripts for {some(missing)}", f"{_LAYOUT}. Or give a --corpus", folder)
    if others := sorted(name for name in scored & found.keys() if not is_set_name(name)):
        raise UserError(f"{some(others)} cannot name a set", "Use dev, test, or names such as test_news", folder)
    return {name: found[name] for name in sorted(found) if is_set_name(name)}


def steps(plan: Plan) -> Iterator[Step]:
    recipe = plan.recipe
    assert recipe.ctc is not None
    if recipe.ctc.scores is None and recipe.ctc.model is None:
        remedy = "Give stored scores with --set ctc.scores=FOLDER, or a Transformers model with --set ctc.model=FOLDER"
        raise UserError("this recipe needs a CTC model", remedy)
    settings = recipe.corpus.narrowed_to(CorpusSettings)
    if transcripts := transcripts_beside_scores(recipe):
        yield PrepareTranscripts(
            name="data",
            sets=transcripts,
            leave_out=list(settings.leave_out),
            keep_spelling=settings.keep_spelling,
            text=plan.text_settings(),
            encoding=recipe.encoding,
        )
    else:
        yield from (step for step in data.steps(plan) if step.name != data.CHECK)
    yield CheckHeldOutSets(
        name=data.CHECK, data=plan.root / "data", settings=settings, needs_audio=recipe.ctc.model is not None
    )


@dataclass(frozen=True, kw_only=True)
class PrepareTranscripts(Step):
    """Writes what the later stages read of a corpus, which is all but its manifests."""

    stage = 0
    kind = "data"

    sets: dict[str, Transcripts]
    leave_out: list[str]
    keep_spelling: bool
    text: TextSettings
    encoding: str | None

    def run(self, output: Path, jobs: int) -> None:
        skipped: list[Skipped] = []
        sizes = {name: self._write_set(name, output / name, skipped) for name in self.sets}
        Summary(sizes, skipped, has_audio=False).write(output)
        for line in describe_skipped(skipped):
            _log.warning("left out of the sets: %s", line)

    def _write_set(self, name: str, folder: Path, skipped: list[Skipped]) -> SetSize:
        files = self.sets[name]
        words = self._normalized(name, skipped)
        if not words:
            raise UserError("no usable transcripts", "Write lines of 'id word word ...'", files.text)
        known = read_segment_table(files.speakers, self.encoding) if files.speakers.exists() else {}
        table = {segment: known.get(segment, SegmentInfo()) for segment in words}
        write_kaldi_text(folder / "text", words)
        write_segment_table(folder / SEGMENT_TABLE, table)
        speakers = {info.speaker for info in table.values() if info.speaker}
        size = SetSize(len(words), sum(map(len, words.values())), len(speakers), seconds=0.0)
        _log.info("%s: %d segments, %d words", name, size.segments, size.words)
        return size

    def _normalized(self, name: str, skipped: list[Skipped]) -> dict[str, list[str]]:
        from asrkit.corpora.transcripts import TranscriptCleaner

        path = self.sets[name].text
        cleaner = TranscriptCleaner(self.text, self.keep_spelling)
        words = {}
        for segment, written in sorted(read_kaldi_text(path, self.encoding).items()):
            cleaned = cleaner.clean(Segment(segment, segment, " ".join(written), Place(path), name))
            reasons = [flaw for flaw in cleaned.flaws if flaw in self.leave_out] if cleaned.text else ["no words"]
            if reasons:
                skipped.append(Skipped(segment, name, reasons[0], f"{segment} in {path}"))
            else:
                words[segment] = cleaned.text.split()
        for note in cleaner.notes():
            _log.warning("%s", note)
        return words


@dataclass(frozen=True, kw_only=True)
class CheckHeldOutSets(Step):
    """Only the dev and test sets are needed. A corpus with audio gets the usual check too."""

    stage = 0
    kind = "data"

    data: Path
    settings: CorpusSettings
    needs_audio: bool

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.corpora.check import check, require_sets

        summary = Summary.read(self.data)
        if summary.has_audio or self.needs_audio:
            problems = check(self.data, self.settings, required_sets=_HELD_OUT_SETS)
        else:
            require_sets(summary, _HELD_OUT_SETS)
            problems = describe_skipped(summary.skipped)
        with atomic_text(output) as file:
            file.writelines(f"{problem}\n" for problem in problems)
