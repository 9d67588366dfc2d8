"""Stage 2: after the texts, one set of counts, the shared vocabulary, and each distinct n-gram model."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.base.storage import atomic_text
from asrkit.lm.classes import is_numeral_scheme, load_classes, scheme_file
from asrkit.lm.settings import NgramSettings
from asrkit.numbers import LANGUAGES
from asrkit.pipeline.config.recipe import SystemSettings
from asrkit.pipeline.engine.step import Step, option
from asrkit.pipeline.plan import Plan, existing
from asrkit.pipeline.stages import texts
from asrkit.pipeline.stages.pronunciation import Pronunciation, pronunciation_of
from asrkit.text.settings import Digits

_log = logging.getLogger(__name__)

VOCABULARY = "lm/vocabulary.txt"


def counts_name(digits: Digits) -> str:
    return f"lm/counts{texts.DIGITS_SUFFIX[digits]}"


def vocabulary_name(plan: Plan, system: SystemSettings) -> str:
    if system.vocab_size in (None, plan.recipe.lm.vocab_size):
        return VOCABULARY
    return f"lm/vocabulary-{system.vocab_size}.txt"


def read_vocabulary(path: Path) -> list[str]:
    return path.read_text(encoding="utf-8").split()


def model_names(plan: Plan) -> dict[str, str]:
    """Each system's model folder. Systems that differ only in alpha, membership or acoustics share one."""
    folders: dict[object, str] = {}
    names = {}
    for name, system in plan.recipe.systems.items():
        if system.arpa is not None:
            names[name] = folders.setdefault(system.arpa, f"lm/given-for-{name}")
        elif system.is_estimated:
            digits = system.digits or plan.recipe.digits
            identity = (system.narrowed_to(NgramSettings), digits, vocabulary_name(plan, system))
            folder = f"lm/{Path(system.scheme or 'words').name}-{system.order}gram"
            if folder in folders.values():
                folder += f"-for-{name}"
            names[name] = folders.setdefault(identity, folder)
    return names


def scheme_files(*names: str | None) -> list[Path]:
    return [scheme_file(name) for name in names if name is not None]


def steps(plan: Plan) -> Iterator[Step]:
    recipe = plan.recipe
    yield from texts.steps(plan)
    if estimated := recipe.estimated_systems:
        if not texts.lm_texts(plan, recipe.digits):
            raise UserError("there are no training transcripts to learn a language model from", "Give --text FILE")
        for digits in texts.digit_treatments(plan):
            yield Count(
                name=counts_name(digits),
                texts=texts.lm_texts(plan, digits),
                order=max(system.order for system in estimated),
                memory_mb=recipe.lm.memory_mb,
            )
        yield from _vocabulary_steps(plan, estimated)
    by_folder = {folder: recipe.systems[name] for name, folder in model_names(plan).items()}
    for folder, system in by_folder.items():
        if system.arpa is not None:
            yield CompileArpa(name=folder, arpa=_given_model(system.arpa), encoding=recipe.encoding)
            continue
        yield Estimate(
            name=folder,
            counts=plan.root / counts_name(system.digits or recipe.digits),
            vocabulary=plan.root / vocabulary_name(plan, system),
            settings=system.narrowed_to(NgramSettings),
            language=recipe.language,
            dev_text=texts.plain_transcripts(plan, "dev") if system.interpolate else None,
            arpa=recipe.lm.write_arpa is not False,
            writes_arpa=recipe.lm.write_arpa is True,
            encoding=recipe.encoding,
            memory_mb=recipe.lm.memory_mb,
        )


def _given_model(path: Path) -> Path:
    from asrkit.lm.store import model_path

    return Path(model_path(existing(path, "arpa")))


def _check_schemes(schemes: list[str], language: str | None) -> None:
    """Before any work, since the classes are first made after the features."""
    numeral_schemes = [path.stem for path in scheme_files(*schemes) if is_numeral_scheme(path)]
    if numeral_schemes and language not in LANGUAGES:
        lack = "`language` is not set" if language is None else f"there are none for the language '{language}'"
        remedy = (
            f"Set `language` to one of {', '.join(LANGUAGES)}, or name no such scheme in systems and lm.add_schemes"
        )
        raise UserError(f"the classes of {some(numeral_schemes)} are made of number words, and {lack}", remedy)


def _vocabulary_steps(plan: Plan, estimated: list[SystemSettings]) -> Iterator[Step]:
    recipe = plan.recipe
    if recipe.lm.add_lexicon_words and plan.lexicon is None:
        raise UserError("lm.add_lexicon_words needs a lexicon", "Set `lexicon`, or turn this off")
    schemes = sorted({*recipe.lm.add_schemes, *(system.scheme for system in estimated if system.scheme)})
    _check_schemes(schemes, recipe.language)
    sizes = {VOCABULARY: recipe.lm.vocab_size}
    for system in estimated:
        sizes.setdefault(vocabulary_name(plan, system), system.vocab_size)
    for name, size in sizes.items():
        yield ChooseVocabulary(
            name=name,
            counts=plan.root / counts_name(recipe.digits),
            size=size,
            schemes=schemes,
            language=recipe.language,
            add_lexicon_words=recipe.lm.add_lexicon_words,
            pronunciation=pronunciation_of(plan),
        )


@dataclass(frozen=True, kw_only=True)
class Count(Step):
    stage = 2
    kind = "lm"

    texts: list[Path]
    order: int
    memory_mb: int = option()

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.lm.ngram.counts import count_texts

        count_texts(self.texts, output, self.order, self.memory_mb)


@dataclass(frozen=True, kw_only=True)
class ChooseVocabulary(Step):
    stage = 2
    kind = "lm"

    counts: Path
    size: int | None
    schemes: list[str]
    language: str | None
    add_lexicon_words: bool
    pronunciation: Pronunciation

    def indirect_inputs(self) -> list[Path]:
        return [*scheme_files(*self.schemes), *self.pronunciation.word_model_files()]

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.acoustic.units.lexicon_file import read_lexicon
        from asrkit.lm.ngram.counts import load_counts
        from asrkit.lm.special_tokens import is_word
        from asrkit.lm.vocabulary import select_vocabulary

        encoding = self.pronunciation.encoding
        lexicon = self.pronunciation.lexicon
        members = [word for scheme in self.schemes for word in load_classes(scheme, self.language, encoding)]
        extra = list(read_lexicon(lexicon, encoding)) if lexicon and self.add_lexicon_words else []
        candidates = set(filter(is_word, [*load_counts(self.counts).words, *members, *extra]))
        usable = set(filter(self.pronunciation.can_pronounce(), candidates))
        if left_out := sorted(candidates - usable):
            _log.info("%d words cannot be pronounced and stay out of the vocabulary: %s", len(left_out), some(left_out))
            _log.debug("all of them: %s", " ".join(left_out))
        if not usable:
            remedy = "Give text in the corpus's language and script"
            raise UserError("no word of the LM text can be pronounced", remedy)
        words = select_vocabulary(
            self.counts,
            self.size,
            self.schemes,
            self.language,
            only=usable,
            extra=usable.intersection(extra),
            encoding=encoding,
        )
        with atomic_text(output) as file:
            file.writelines(f"{word}\n" for word in words)
        _log.info("vocabulary: %d words", len(words))


@dataclass(frozen=True, kw_only=True)
class CompileArpa(Step):
    stage = 2
    kind = "lm"

    arpa: Path
    encoding: str | None

    def indirect_inputs(self) -> list[Path]:
        from asrkit.lm.store import files_beside

        return files_beside(self.arpa)

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.lm.store import compile_arpa

        compile_arpa(self.arpa, output, self.encoding)


@dataclass(frozen=True, kw_only=True)
class Estimate(Step):
    stage = 2
    kind = "lm"

    counts: Path
    vocabulary: Path
    settings: NgramSettings
    language: str | None
    dev_text: Path | None
    arpa: bool  # the output may hold an ARPA copy
    writes_arpa: bool = option()
    encoding: str | None
    memory_mb: int = option()

    def indirect_inputs(self) -> list[Path]:
        return scheme_files(self.settings.scheme)

    def lacks(self, output: Path) -> str | None:
        return "it has no lm.arpa" if self.writes_arpa and not (output / "lm.arpa").exists() else None

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.lm.ngram.training import train_model

        train_model(
            self.counts,
            read_vocabulary(self.vocabulary),
            self.settings,
            output,
            language=self.language,
            dev_text=self.dev_text,
            arpa=self.writes_arpa,
            encoding=self.encoding,
            memory_mb=self.memory_mb,
        )
