"""Stage 6: scoring, significance and the report."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from asrkit.base.storage import read_json
from asrkit.pipeline.engine.experiment import Experiment
from asrkit.pipeline.engine.step import Step, option
from asrkit.pipeline.plan import Plan
from asrkit.pipeline.stages import acoustic, decoding, language_models, rescoring, texts
from asrkit.pipeline.stages.ctc import no_lm
from asrkit.stack import k2_problems

REPORT = "report"


def steps(plan: Plan) -> Iterator[Step]:
    # Where the jobs ran is no part of the result. The recipe goes in as JSON, since its paths are not read here.
    settings = plan.recipe.model_dump(mode="json", exclude={"slurm"})
    yield WriteReport(name=REPORT, settings=settings, sources=_sources(plan), plan=plan)


def _sources(plan: Plan) -> list[Path]:
    """Everything that the report reads."""
    recipe = plan.recipe
    rescored = rescoring.rescored_systems(plan)
    first_passes = dict.fromkeys(system.first_pass for system in rescored.values())
    estimated = recipe.estimated_systems
    names = ["data"] if recipe.ctc is None else ["data", no_lm.FOLDER]
    for run in plan.runs:
        names += [acoustic.model_name(plan.training_run(run), model) for model in acoustic.trained_models(plan)]
        names += [run.own(f"decode/{system}") for system in [*plan.systems, *rescored]]
        names += [decoding.control_name(run, name) for name in plan.systems if decoding.controlled_sets(plan, name)]
        names += [rescoring.control_name(run, first_pass) for first_pass in first_passes]
    if rescoring.tagged_files(plan):
        names.append(rescoring.TAGGER)
    if estimated:
        names += [texts.LEAKS, language_models.counts_name(recipe.digits), language_models.VOCABULARY]
        names += [language_models.vocabulary_name(plan, system) for system in estimated]
    paths = [plan.root / name for name in dict.fromkeys(names)]
    paths += texts.lm_texts(plan, recipe.digits)
    paths += language_models.scheme_files(recipe.headline_scheme)
    # A grammar's values decide which strings count as equal, even where the hypotheses stay the same.
    for grammar in dict.fromkeys(system.grammar for system in recipe.systems.values()):
        paths += acoustic.grammar_files(grammar, recipe.encoding)
    return paths


@dataclass(frozen=True, kw_only=True)
class WriteReport(Step):
    stage = 6
    kind = "report"
    version = 3

    # These two hold all of `plan` that matters to the result, in a form that can be fingerprinted.
    settings: dict[str, Any]
    sources: list[Path]
    plan: Plan = option()

    def run(self, output: Path, jobs: int) -> None:
        from asrkit.formats.transcript import unannounced
        from asrkit.pipeline.stages.evaluation import analysis, evaluation_sets, leak_counts
        from asrkit.report.results import build_results
        from asrkit.report.writers.report_folder import write_report

        recipe = self.plan.recipe
        provenance: dict[str, Any] = {"settings": self.settings, "fingerprints": self._data_digests()}
        if recipe.ctc is None and k2_problems():
            provenance["stack"] = "without k2: asrkit's own forward-backward sums over paths"
        with unannounced():
            results = build_results(
                evaluation_sets(self.plan),
                analysis(self.plan),
                recipe.scoring,
                seed=recipe.seed,
                title=recipe.title,
                training=self._training_curves(),
                leaks=leak_counts(self.plan),
                provenance=provenance,
            )
        write_report(results, output)

    def _training_curves(self) -> dict[str, Any]:
        """Of the first run."""
        if self.plan.recipe.ctc is not None:
            return {}
        curves = {}
        for model in acoustic.trained_models(self.plan):
            folder = self.plan.root / acoustic.model_name(self.plan.runs[0], model)
            curves[model] = read_json(folder / "curves.json", "training curves", 1)["epochs"]
        return curves

    def _data_digests(self) -> dict[str, str]:
        plan = self.plan
        paths = [*map(plan.reference, plan.sets), *texts.lm_texts(plan, plan.recipe.digits)]
        for run in map(plan.training_run, plan.runs):
            paths += [plan.root / acoustic.model_name(run, model) for model in acoustic.trained_models(plan)]
        names = [path.relative_to(plan.root).as_posix() for path in paths]
        digests = Experiment(plan.root).digests(names)
        return {name: digests.of(plan.root / name) for name in names}
