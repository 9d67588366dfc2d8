"""The first half of stage 2: the normalised text that language models learn from, and what it gives away."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from asrkit.base import textio
from asrkit.base.errors import some
from asrkit.base.storage import atomic_text, read_json, write_json
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.pipeline.engine.step import Step
from asrkit.pipeline.plan import Plan, text_files
from asrkit.pipeline.stages.data import SENTENCES
from asrkit.text.settings import Digits, LeakKind, TextSettings

_log = logging.getLogger(__name__)

LEAKS = "text/leaks.json"
_LEAKS_FORMAT = ("leaks", 1)
_SYNTHETIC_TEXT = "corpus"
_NUMBER_MODEL = "text/number-model.json"
# What each treatment of digits adds to the names of texts and counts.
DIGITS_SUFFIX: dict[Digits, str] = {"verbalize": "", "drop": "-without-digits", "unknown": "-digits-unknown"}


def _raw_texts(plan: Plan) -> dict[str, list[Path]]:
    """One text for each --text, so that interpolation has one weight for each."""
    synthetic = plan.recipe.synthetic
    kind = synthetic.sentences.kind if synthetic else None
    is_pooled = kind == "text" and synthetic is not None and synthetic.sentences.hold_out
    texts = {}
    if kind == "templates" or is_pooled:
        texts[_SYNTHETIC_TEXT] = [plan.root / SENTENCES / "lm.txt"]
    if not is_pooled:
        for number, path in enumerate(plan.recipe.text, 1):
            texts[f"{number}-{path.name.split('.')[0]}"] = text_files(path)
    return texts


def _normalized_name(name: str, digits: Digits) -> str:
    return f"text/{name}{DIGITS_SUFFIX[digits]}.txt"


def _transcripts_name(set_name: str) -> str:
    return f"text/{set_name}-transcripts.txt"


def _without_leaks(name: str) -> str:
    return name.replace("text/", "text/without-leaks/", 1)


def _whole_texts(plan: Plan, digits: Digits) -> list[str]:
    names = [_normalized_name(name, digits) for name in _raw_texts(plan)]
    if plan.recipe.lm.add_transcripts or not names:
        names += map(_transcripts_name, plan.sets_of("train"))
    return names


def lm_texts(plan: Plan, digits: Digits) -> list[Path]:
    names = _whole_texts(plan, digits)
    if plan.recipe.lm.remove_leaks:
        names = list(map(_without_leaks, names))
    return [plan.root / name for name in names]


def plain_transcripts(plan: Plan, set_name: str) -> Path:
    return plan.root / _transcripts_name(set_name)


def digit_treatments(plan: Plan) -> list[Digits]:
    recipe = plan.recipe
    own = [system.digits for system in recipe.estimated_systems if system.digits]
    return list(dict.fromkeys([recipe.digits, *own]))


def read_leaks(path: Path) -> dict[str, Any]:
    return read_json(path, *_LEAKS_FORMAT)["sets"]


def steps(plan: Plan) -> Iterator[Step]:
    recipe = plan.recipe
    for set_name in plan.sets:
        if set_name.startswith(("train", "dev")):
            yield StripIds(name=_transcripts_name(set_name), reference=plan.reference(set_name))
    yield from _normalizing_steps(plan)
    held_out = {name: plan.reference(name) for name in (*plan.sets_of("dev"), *plan.sets_of("test"))}
    if recipe.lm.remove_leaks:
        names = [name for digits in digit_treatments(plan) for name in _whole_texts(plan, digits)]
        for name in dict.fromkeys(names):
            yield RemoveLeaks(
                name=_without_leaks(name), text=plan.root / name, references=held_out, what=recipe.lm.remove_leaks
            )
    if recipe.estimated_systems:
        yield MeasureLeaks(name=LEAKS, texts=lm_texts(plan, recipe.digits), references=held_out)


def _normalizing_steps(plan: Plan) -> Iterator[Step]:
    recipe = plan.recipe
    raw_texts = _raw_texts(plan)
    treatments = digit_treatments(plan)
    learns = recipe.learn_numbers and raw_texts and "verbalize" in treatments
    if learns:
        sources = [source for text in raw_texts.values() for source in text]
        yield LearnNumbers(name=_NUMBER_MODEL, sources=sources, language=str(recipe.language), encoding=recipe.encoding)
    for digits in treatments:
        settings = plan.text_settings(digits)
        if learns and digits == "verbalize":
            settings = settings.model_copy(update={"context_model": plan.root / _NUMBER_MODEL})
        for name, sources in raw_texts.items():
            yield Normalize(
                name=_normalized_name(name, digits),
                cores="some",
                sources=sources,
                settings=settings,
                encoding=recipe.encoding,
                text_format="lines" if name == _SYNTHETIC_TEXT else recipe.text_format,
            )


@dataclass(frozen=True, kw_only=True)
class StripIds(Step):
    stage = 2
    kind = "lm"

    reference: Path

    def run(self, output: Path, jobs: int) -> None:
        with atomic_text(output) as file:
            file.writelines(" ".join(words) + "\n" for words in read_kaldi_text(self.reference).values())


@dataclass(frozen=True, kw_only=True)
class LearnNumbers(Step):
    stage = 2
    kind = "lm"

    sources: list[Path]
    language: str
    encoding: str | None

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.numbers import learn_context

        lines = (line for source in self.sources for line in textio.read_lines(source, self.encoding))
        model, examples = learn_context(self.language, lines)
        model.save(output)
        _log.info("learned case and gender from %s numerals", f"{examples:,}")


@dataclass(frozen=True, kw_only=True)
class Normalize(Step):
    stage = 2
    kind = "lm"
    version = 4

    sources: list[Path]
    settings: TextSettings
    encoding: str | None
    text_format: str | None

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.text.normalizer import normalize_files

        counts = normalize_files(
            self.sources,
            output,
            self.settings,
            encoding=self.encoding,
            text_format=self.text_format,
            format_flag="--set text_format={}",
            jobs=jobs,
        )
        fate = "made unknown" if self.settings.digits == "unknown" else "dropped"
        _log.info(
            f"{output.name}: {counts.words:,} words from {some([source.name for source in self.sources], 3)}; "
            f"{counts.converted:,} numbers written out, {counts.dropped:,} tokens with digits {fate}"
        )


@dataclass(frozen=True, kw_only=True)
class RemoveLeaks(Step):
    stage = 2
    kind = "lm"

    text: Path
    references: dict[str, Path]
    what: LeakKind

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.text.leaks import remove_leaks

        segments = [words for path in self.references.values() for words in read_kaldi_text(path).values()]
        removed = remove_leaks(self.text, output, segments, self.what)
        _log.info("%s: %d sentences removed as leaks; the step's log lists them", output.name, removed)


@dataclass(frozen=True, kw_only=True)
class MeasureLeaks(Step):
    stage = 2
    kind = "lm"

    texts: list[Path]
    references: dict[str, Path]

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.text.leaks import measure_leaks

        found = measure_leaks(self.texts, {name: read_kaldi_text(path) for name, path in self.references.items()})
        write_json(output, *_LEAKS_FORMAT, {"sets": {name: asdict(leaks) for name, leaks in found.items()}})
        for name, leaks in found.items():
            if leaks.whole:
                _log.info("%s: %d of %d segments are in the LM text", name, len(leaks.whole), leaks.segments)
