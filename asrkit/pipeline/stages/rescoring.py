"""Stage 5: the tagger, the factored models, every model's score for each hypothesis, and the rescored systems."""

from __future__ import annotations

import logging
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.lm.factored.settings import FactoredSettings
from asrkit.lm.settings import Membership
from asrkit.pipeline.config.recipe import RescoredSystem
from asrkit.pipeline.engine.step import Step, added
from asrkit.pipeline.plan import Plan, Run, existing
from asrkit.pipeline.stages.data import SENTENCES
from asrkit.pipeline.stages.language_models import model_names
from asrkit.pipeline.stages.texts import lm_texts
from asrkit.recognition.decoded_system import DecodedSystem
from asrkit.rescoring.settings import RescoringSettings
from asrkit.tagger.settings import TaggerSettings

_log = logging.getLogger(__name__)

TAGGER = "rescoring/tagger"
_FACTORED = "rescoring/factored"


def tagged_files(plan: Plan) -> list[Path]:
    files = [existing(path, "rescoring.tagged") for path in plan.recipe.rescoring.tagged]
    synthetic = plan.recipe.synthetic
    if synthetic is not None and synthetic.sentences.kind == "templates":
        files.insert(0, plan.root / SENTENCES / "tagged.tsv")
    return files


def _word_models(plan: Plan) -> dict[str, Path]:
    external = plan.recipe.rescoring.external_models
    return {
        **{name: plan.root / folder for name, folder in model_names(plan).items()},
        **{name: existing(path, f"rescoring.external_models.{name}") for name, path in external.items()},
    }


def _needs_tags(plan: Plan, system: RescoredSystem) -> bool:
    rescoring = plan.recipe.rescoring
    return any(model not in plan.recipe.systems and model not in rescoring.external_models for model in system.models)


def rescored_systems(plan: Plan) -> dict[str, RescoredSystem]:
    has_tagger = bool(tagged_files(plan))
    return {
        name: system
        for name, system in plan.recipe.rescoring.systems.items()
        if _chosen_sets(plan, system.first_pass) and (has_tagger or not _needs_tags(plan, system))
    }


def _chosen_sets(plan: Plan, first_pass: str) -> list[str]:
    wanted = plan.recipe.rescoring.sets
    return [name for name in plan.test_sets(first_pass) if name in wanted or not wanted]


def rescored_sets(plan: Plan, first_pass: str) -> list[str]:
    is_rescored = any(system.first_pass == first_pass for system in rescored_systems(plan).values())
    return _chosen_sets(plan, first_pass) if is_rescored else []


def lists_name(run: Run, first_pass: str, set_name: str) -> str:
    return run.own(f"rescoring/lists/{first_pass}/{set_name}")


def control_name(run: Run, first_pass: str) -> str:
    """The second pass with no new model, whose weights are only tuned again."""
    return run.own(f"controls/retuned/{first_pass}")


def mention_left_out(plan: Plan) -> None:
    wanted = plan.recipe.rescoring.systems
    if not tagged_files(plan) and (left_out := [name for name in wanted if _needs_tags(plan, wanted[name])]):
        remedy = "give --set rescoring.tagged=FILE to have them"
        _log.info(
            "%d rescored systems need a tagger and are left out (%s): %s", len(left_out), some(left_out, 3), remedy
        )


def steps(plan: Plan) -> Iterator[Step]:
    _check_sets(plan)
    systems = rescored_systems(plan)
    yield from _model_steps(plan, any(_needs_tags(plan, system) for system in systems.values()))
    for run in plan.runs:
        for first_pass in dict.fromkeys(system.first_pass for system in systems.values()):
            followers = [system for system in systems.values() if system.first_pass == first_pass]
            yield from _scoring_steps(plan, run, first_pass, followers)
            yield _rescoring_step(plan, run, control_name(run, first_pass), RescoredSystem(first_pass=first_pass))
        for name, system in systems.items():
            yield _rescoring_step(plan, run, run.own(f"decode/{name}"), system)


def _check_sets(plan: Plan) -> None:
    for name in plan.recipe.rescoring.sets:
        if name not in plan.sets_of("test"):
            remedy = f"Choose from {some(plan.sets_of('test'))}"
            raise UserError(f"rescoring.sets: no test set is called '{name}'", remedy)


def _model_steps(plan: Plan, needs_factored: bool) -> Iterator[Step]:
    recipe = plan.recipe
    settings = recipe.rescoring
    if tagged := tagged_files(plan):
        yield TrainTagger(
            name=TAGGER,
            tagged=tagged,
            settings=settings.tagger,
            lexicon=[existing(path, "rescoring.tagger_lexicon") for path in settings.tagger_lexicon],
            encoding=recipe.encoding,
            seed=recipe.seed,
        )
    if needs_factored:
        yield TrainFactored(
            name=_FACTORED,
            cores="all",
            settings=settings.factored,
            texts=[] if settings.factored_text == "tagged" else lm_texts(plan, recipe.digits),
            tagged=() if settings.factored_text == "lm" else tuple(tagged),
            tagger=plan.root / TAGGER,
            encoding=recipe.encoding,
            seed=recipe.seed,
        )


def _scoring_steps(plan: Plan, run: Run, first_pass: str, systems: list[RescoredSystem]) -> Iterator[Step]:
    used = {model for system in systems for model in system.models}
    needs_tags = any(_needs_tags(plan, system) for system in systems)
    tests = _chosen_sets(plan, first_pass)
    for set_name in dict.fromkeys([*map(plan.dev_set, tests), *tests]):
        yield ScoreLists(
            name=lists_name(run, first_pass, set_name),
            nbest=plan.root / run.own(f"decode/{first_pass}/{set_name}.nbest.npz"),
            factored=plan.root / _FACTORED if needs_tags else None,
            tagger=plan.root / TAGGER if needs_tags else None,
            word_models={name: path for name, path in _word_models(plan).items() if name in used},
            models=sorted(used),
            membership=plan.recipe.systems[first_pass].membership,
            reference=plan.reference(set_name),
            encoding=plan.recipe.encoding,
        )


def _rescoring_step(plan: Plan, run: Run, name: str, system: RescoredSystem) -> Step:
    dev_sets = {test: plan.dev_set(test) for test in _chosen_sets(plan, system.first_pass)}
    set_names = [*dev_sets.values(), *dev_sets]
    return Rescore(
        name=name,
        lists={each: plan.root / lists_name(run, system.first_pass, each) for each in set_names},
        dev_sets=dev_sets,
        models=system.models,
        settings=plan.recipe.rescoring.narrowed_to(RescoringSettings),
        seed=run.seed,
        first_pass=plan.root / run.own(f"decode/{system.first_pass}/system.json"),
    )


@dataclass(frozen=True, kw_only=True)
class TrainTagger(Step):
    stage = 5
    kind = "rescore"

    tagged: list[Path]
    settings: TaggerSettings
    lexicon: list[Path]
    encoding: str | None
    seed: int

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.tagger.training import train_tagger

        train_tagger(self.tagged, output, self.settings, lexicon=self.lexicon, encoding=self.encoding, seed=self.seed)


@dataclass(frozen=True, kw_only=True)
class TrainFactored(Step):
    stage = 5
    kind = "rescore"

    settings: FactoredSettings
    texts: list[Path]
    tagged: tuple[Path, ...] = added(neutral=())
    tagger: Path
    encoding: str | None
    seed: int

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.lm.factored.training import train_factored

        train_factored(
            output,
            self.settings,
            tagged=self.tagged,
            texts=self.texts,
            tagger=self.tagger,
            encoding=self.encoding,
            seed=self.seed,
            jobs=jobs,
        )


@dataclass(frozen=True, kw_only=True)
class ScoreLists(Step):
    stage = 5
    kind = "rescore"

    nbest: Path
    factored: Path | None
    tagger: Path | None
    word_models: dict[str, Path]
    models: list[str]
    membership: Membership
    reference: Path
    encoding: str | None

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.rescoring.scores import score_nbest

        score_nbest(
            self.nbest,
            output,
            factored=self.factored,
            tagger=self.tagger,
            word_models=self.word_models,
            models=self.models,
            membership=self.membership,
            reference=self.reference,
            encoding=self.encoding,
        )


@dataclass(frozen=True, kw_only=True)
class Rescore(Step):
    stage = 5
    kind = "rescore"
    version = 2

    lists: dict[str, Path]
    dev_sets: dict[str, str]  # by test set
    models: tuple[str, ...]
    settings: RescoringSettings
    seed: int
    first_pass: Path  # its system.json

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.rescoring.scores import load_scores
        from asrkit.rescoring.systems import tune_system, write_output
        from asrkit.search.tuning.bootstrap import RETUNINGS

        output.mkdir()
        for dev in dict.fromkeys(self.dev_sets.values()):
            tuned = tune_system(
                load_scores(self.lists[dev]),
                self.models,
                self.settings,
                seed=self.seed,
                retunings=RETUNINGS,
                retuned_first_pass=DecodedSystem.read(self.first_pass.parent).tuned[dev].retunings,
            )
            tuned.save(output / f"{dev}.weights.json")
            tests = [test for test, its_dev in self.dev_sets.items() if its_dev == dev]
            for name in [dev, *tests]:
                write_output(output / f"{name}.hyp", load_scores(self.lists[name]), tuned)
