"""Stage 0: the corpus, synthesised if the recipe says so, as Lhotse manifests."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from asrkit.base.errors import UserError
from asrkit.base.storage import atomic_text
from asrkit.corpora import respelling
from asrkit.corpora.settings import CorpusSettings, Draw, LhotseSettings, RealSpeechSettings
from asrkit.corpora.summary import SUMMARY, Summary
from asrkit.pipeline.config.recipe import Recipe, Synthetic
from asrkit.pipeline.engine.step import Step, added, option
from asrkit.pipeline.plan import Plan, existing, text_files
from asrkit.pipeline.stages.pronunciation import Pronunciation, pronunciation_of
from asrkit.synthesis.settings import SentenceSettings, SpeechSettings
from asrkit.text.settings import TextSettings

if TYPE_CHECKING:
    from asrkit.corpora.lhotse_recipes.download import Download

_log = logging.getLogger(__name__)

SENTENCES = "corpus/sentences"
CHECK = "data-check.txt"
_SPEECH = "corpus/speech"
_LHOTSE_PARTS = "corpus/lhotse"


def set_names(plan: Plan) -> set[str]:
    """The sets that stage 0 made, or before it has run those that it is expected to make."""
    data = plan.root / "data"
    return set(Summary.read(data).sets) if (data / SUMMARY).exists() else expected_set_names(plan.recipe)


def expected_set_names(recipe: Recipe) -> set[str]:
    """A real corpus may turn out to have any set that the recipe asks for."""
    asked_for = {*recipe.rescoring.sets, *(name for system in recipe.systems.values() for name in system.sets)}
    if recipe.synthetic is not None and (recipe.corpus.extra is None or recipe.corpus.source is None):
        asked_for = set()
    declared = recipe.synthetic.sentences.words if recipe.synthetic else recipe.corpus.sets
    return {"train", "dev", "test", *declared, *(name for name in asked_for if name.startswith("test"))}


def steps(plan: Plan) -> Iterator[Step]:
    recipe = plan.recipe
    settings = recipe.corpus.narrowed_to(CorpusSettings)
    source = None if recipe.corpus.source is None else str(existing(recipe.corpus.source, "--corpus"))
    if recipe.synthetic is not None:
        if source is not None and settings.extra is None:
            raise UserError("this recipe synthesises its own corpus", "Drop --corpus, or use a recipe such as bnsi")
        if settings.lhotse is not None:
            raise UserError("this recipe synthesises its own corpus", "Drop corpus.lhotse, or put it in corpus.extra")
        yield from _synthesis_steps(plan, recipe.synthetic)
    elif source is None:
        raise UserError("this recipe needs a corpus", "Give its folder with --corpus PATH")
    lhotse = settings.extra.lhotse if recipe.synthetic and settings.extra else settings.lhotse
    lhotse_parts = None
    if lhotse is not None and source is not None:
        lhotse_parts = plan.root / _LHOTSE_PARTS
        call = CallLhotse(
            name=_LHOTSE_PARTS,
            cores="all",
            settings=lhotse,
            source=source,
            root=str(plan.root),
            language=recipe.language,
            encoding=recipe.encoding,
        )
        call.download()  # refuses a wrong language before any work
        yield call
    yield PrepareCorpus(
        name="data",
        cores="all",
        settings=settings,
        speech=plan.root / _SPEECH if recipe.synthetic else None,
        source=source,
        lhotse_parts=lhotse_parts,
        real_speech=_real_speech(recipe),
        root=str(plan.root),
        text=plan.text_settings(),
        encoding=recipe.encoding,
        seed=recipe.corpus.seed,
    )
    yield CheckCorpus(name=CHECK, data=plan.root / "data", settings=settings, **vars(pronunciation_of(plan)))


def _real_speech(recipe: Recipe) -> tuple[dict[str, Any], ...]:
    corpora = recipe.synthetic.real_speech or () if recipe.synthetic else ()
    if any(corpus.lhotse for corpus in corpora):
        raise UserError("synthetic.real_speech calls no Lhotse function", "Give the manifests that it wrote instead")
    return tuple({**corpus.without_neutral(), "source": str(existing(corpus.source, "--corpus"))} for corpus in corpora)


def _speech_settings(recipe: Recipe, speech: SpeechSettings) -> SpeechSettings:
    if speech.language != "auto":
        return speech
    if recipe.language is None:
        raise UserError("this recipe needs the language of your text", "Give its code, as in --set language=sl")
    return speech.model_copy(update={"language": recipe.language})


def _synthesis_steps(plan: Plan, synthetic: Synthetic) -> Iterator[Step]:
    recipe = plan.recipe
    samples_text = synthetic.sentences.kind == "text"
    if samples_text and not recipe.text:
        raise UserError("this recipe takes its sentences from your text", "Give it with --text FILE")
    yield ChooseSentences(
        name=SENTENCES,
        settings=synthetic.sentences,
        text=plan.text_settings(),
        texts=[file for path in recipe.text for file in text_files(path)] if samples_text else [],
        encoding=recipe.encoding,
        text_format="lines" if synthetic.sentences.hold_out else recipe.text_format,
        draw=recipe.corpus.draw if samples_text else "shuffle",
        seed=recipe.corpus.seed,
    )
    yield Synthesize(
        name=_SPEECH,
        cores="all",
        settings=_speech_settings(recipe, synthetic.speech),
        sets=plan.root / SENTENCES / "sets",
        seed=recipe.corpus.seed,
    )


@dataclass(frozen=True, kw_only=True)
class ChooseSentences(Step):
    stage = 0
    kind = "data"
    version = 2

    settings: SentenceSettings
    text: TextSettings
    texts: list[Path]
    encoding: str | None
    text_format: str | None = added("lines")
    draw: Draw = added("shuffle")
    seed: int

    def indirect_inputs(self) -> list[Path]:
        from asrkit.synthesis.sentences import sentence_files

        return sentence_files(self.settings, self.encoding)

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.synthesis.sentences import write_sentences

        write_sentences(
            self.settings,
            output,
            self.text,
            texts=self.texts,
            encoding=self.encoding,
            text_format=self.text_format,
            draw=self.draw,
            seed=self.seed,
        )


@dataclass(frozen=True, kw_only=True)
class Synthesize(Step):
    stage = 0
    kind = "data"

    settings: SpeechSettings
    sets: Path
    seed: int

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.synthesis.speech import synthesize

        synthesize(self.settings, self.sets.parent, output, seed=self.seed, jobs=jobs)


@dataclass(frozen=True, kw_only=True)
class CallLhotse(Step):
    stage = 0
    kind = "data"
    reads_names = True

    settings: LhotseSettings
    source: str  # text, not a path: of a download of many gigabytes, only the files that are read count as inputs
    root: str = option()
    language: str | None
    encoding: str | None

    def download(self) -> Download:
        from asrkit.corpora.lhotse_recipes.calling import find_download

        return find_download(self.settings, Path(self.source), self.language, self.encoding)

    def indirect_inputs(self) -> list[Path]:
        experiment = Path(self.root).resolve()
        if Path(self.source).resolve().is_relative_to(experiment):
            return self.download().files()
        # People put the experiment inside the corpus's folder.
        return [file for file in self.download().files() if not file.is_relative_to(experiment)]

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.corpora.lhotse_recipes.calling import call_lhotse

        call_lhotse(self.settings, self.download(), output, jobs)


@dataclass(frozen=True, kw_only=True)
class PrepareCorpus(Step):
    """With synthetic `speech`, `source` is the extra corpus. If Lhotse has read it, `lhotse_parts` stands for it."""

    stage = 0
    kind = "data"
    version = 2
    reads_names = True

    settings: CorpusSettings
    speech: Path | None
    # Text, not paths: only the corpus's own files count as inputs, and manifests must follow a moved folder.
    source: str | None
    lhotse_parts: Path | None = added(None)
    real_speech: tuple[dict[str, Any], ...] = added(())  # settings, whose sources are text too
    root: str
    text: TextSettings
    encoding: str | None
    seed: int

    def indirect_inputs(self) -> list[Path]:
        from asrkit.corpora.prepare import source_files

        files = []
        if self.source is not None:
            layout = self.settings.extra if self.speech and self.settings.extra else self.settings
            files += source_files(layout, self.lhotse_parts or Path(self.source), self.encoding)
        for corpus in self._real_corpora():
            files += [*source_files(corpus, corpus.source, self.encoding), respelling.TABLE]
        return files

    def _real_corpora(self) -> list[RealSpeechSettings]:
        return [RealSpeechSettings(**corpus) for corpus in self.real_speech]

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.corpora.prepare import prepare

        main, *extra = (
            Path(corpus) for corpus in (self.speech, self.lhotse_parts or self.source) if corpus is not None
        )
        summary = prepare(
            self.settings,
            main,
            output,
            self.text,
            encoding=self.encoding,
            seed=self.seed,
            jobs=jobs,
            extra_source=extra[0] if extra else None,
            real_speech=self._real_corpora(),
            converted_audio=Path(self.root) / "corpus" / "converted",
            with_lhotse=True,
        )
        for name, size in summary.sets.items():
            _log.info("%s: %s", name, size)


@dataclass(frozen=True, kw_only=True)
class CheckCorpus(Step, Pronunciation):
    stage = 0
    kind = "data"
    version = 2

    data: Path
    settings: CorpusSettings

    def indirect_inputs(self) -> list[Path]:
        return self.word_model_files()

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.corpora.check import check

        problems = check(self.data, self.settings, self.can_pronounce() if self.train.exists() else None)
        with atomic_text(output) as file:
            file.writelines(f"{problem}\n" for problem in problems)
