"""Running a recipe in an experiment folder.

The paths, schemes, grammars and model names of all chosen stages are looked up before any work starts.
"""

from __future__ import annotations

import logging
from collections.abc import Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from asrkit.acoustic.launch import ProcessGroup
from asrkit.acoustic.settings import AcousticSettings, FeatureSettings
from asrkit.base.errors import UserError, some
from asrkit.base.machine import usable_cores
from asrkit.pipeline.config.recipe import MAIN_MODEL, Recipe, Synthetic, merged
from asrkit.pipeline.engine.experiment import Experiment
from asrkit.pipeline.engine.local import LocalExecutor
from asrkit.pipeline.engine.runner import Executor, Runner
from asrkit.pipeline.engine.step import Step
from asrkit.pipeline.held_out import mentioning_changed_references
from asrkit.pipeline.outline import STAGES
from asrkit.pipeline.plan import Plan
from asrkit.pipeline.stages import plan_steps
from asrkit.pipeline.stages.ctc.data import transcripts_beside_scores
from asrkit.pipeline.stages.data import CHECK, expected_set_names, set_names
from asrkit.pipeline.stages.rescoring import mention_left_out
from asrkit.report.table import flatten
from asrkit.stack import require_device, require_k2, require_stack
from asrkit.stack.checks import require_gpu_build

_log = logging.getLogger(__name__)
_TRAINING_STAGE = 3
_DECODING_STAGE = 4
_RESCORING_STAGE = 5


def with_remembered_inputs(recipe: Recipe, experiment: Experiment) -> Recipe:
    """A run that continues from a later stage need not repeat --corpus, --text and --encoding."""
    if not experiment.exists():
        return recipe
    stored = experiment.stored_settings()
    if recipe.corpus.source is None and (source := stored["corpus"]["source"]):
        _log.info("using the last run's --corpus %s", source)
        recipe = recipe.model_copy(update={"corpus": recipe.corpus.model_copy(update={"source": Path(source)})})
    synthetic = recipe.synthetic
    if synthetic and synthetic.real_speech == () and (corpora := (stored["synthetic"] or {}).get("real_speech")):
        _log.info("using the last run's --corpus %s", " ".join(corpus["source"] for corpus in corpora))
        synthetic = Synthetic(**{**dict(synthetic), "real_speech": corpora})
        recipe = recipe.model_copy(update={"synthetic": synthetic})
    if not recipe.text and (texts := stored["text"]):
        _log.info("using the last run's --text %s", " ".join(texts))
        recipe = recipe.model_copy(update={"text": tuple(map(Path, texts))})
    if recipe.encoding is None and (encoding := stored["encoding"]):
        _log.info("using the last run's --encoding %s", encoding)
        recipe = recipe.model_copy(update={"encoding": encoding})
    return recipe


def _plan(recipe: Recipe, experiment: Experiment) -> Plan:
    sets = transcripts_beside_scores(recipe) or set_names(Plan(recipe, experiment.root))
    return Plan(recipe, experiment.root, tuple(sorted(sets)))


def planned_steps(recipe: Recipe, experiment: Experiment, last_stage: int = len(STAGES) - 1) -> list[Step]:
    plan = _plan(recipe, experiment)
    if last_stage >= _RESCORING_STAGE:
        mention_left_out(plan)
    return plan_steps(plan, last_stage)


def _require_data(experiment: Experiment, stages: range) -> None:
    if stages.start > 0 and experiment.record(CHECK) is None:
        state = "stage 0 has not ended well" if experiment.exists() else "nothing has been run"
        cause = f"{state} here, so there is no stage {stages.start} to start from"
        raise UserError(cause, "Start from --stage 0, or give the right --exp", experiment.root)


def preview(recipe: Recipe, experiment: Experiment, stages: range, force: bool) -> list[tuple[Step, str | None]]:
    """Each step with the reason why it would run, or None. Writes nothing."""
    _require_data(experiment, stages)
    runner = Runner(experiment, planned_steps(recipe, experiment, stages[-1]), stages, force)
    runner.check_earlier_stages()
    return runner.preview()


def estimates(recipe: Recipe, experiment: Experiment, due: list[Step], cluster: str, jobs: int | None) -> list[str]:
    """Lines about the jobs, memory and disk that these steps will take."""
    from asrkit.pipeline.sizing.dry_run import estimate_lines

    plan = _plan(recipe, experiment)
    return list(estimate_lines(plan, plan_steps(plan, max(step.stage for step in due)), due, cluster, jobs))


def _executor(recipe: Recipe, cluster: str, jobs: int | None) -> Executor:
    if cluster == "local":
        return LocalExecutor(jobs or usable_cores())
    if find_spec("submitit") is None:
        raise UserError("--cluster slurm needs the submitit package", "Run `pip install submitit`, or `asrkit setup`")
    from asrkit.pipeline.engine.slurm import SlurmExecutor

    return SlurmExecutor(recipe.slurm, jobs, recipe.device)


def _probe(executor: Executor, steps: list[Step], experiment: Experiment, stages: range) -> None:
    """Before any work, for the steps that are sure to run. The executor probes for others when they are due."""
    due = [step for step in steps if step.stage in stages and experiment.record(step.name) is None]
    for step in due:
        executor.check(step)
    for step in due:
        if step.uses_gpu:
            executor.probe(step, experiment)


def _mention_acoustic_changes(stored: Mapping[str, Any], wanted: Mapping[str, Any]) -> None:
    """An upgrade can change a shipped recipe, and a training is too dear to repeat unawares."""
    changes = []
    for section, defaults in (("features", FeatureSettings()), ("acoustic", AcousticSettings())):
        # A setting that is newer than the last run was at its default then.
        before = dict(flatten(merged(defaults.model_dump(mode="json"), stored[section])))
        now = flatten(wanted[section])
        changes += [f"{section}.{key} was {before[key]}" for key, value in now if before.get(key, value) != value]
    if changes:
        _log.warning(
            "the acoustic settings differ from the last run's (%s). If that starts a training that you do not want, "
            "stop it and give the old ones (see Upgrading in docs/acoustic-models.md): the old model stays until a new "
            "one is finished.",
            some(changes),
        )


def _reads_stored_scores(recipe: Recipe) -> bool:
    return recipe.ctc is not None and recipe.ctc.model is None and recipe.synthetic is None


def needs_setup(recipe: Recipe, cluster: str) -> bool:
    """False if asrkit's own requirements will do: the run has no audio to read, and no job to send."""
    return cluster != "local" or not (_reads_stored_scores(recipe) and transcripts_beside_scores(recipe))


def require_software(recipe: Recipe, stages: range, cluster: str) -> None:
    """Only what these stages need, and before any of them."""
    if not _reads_stored_scores(recipe) or recipe.corpus.lhotse is not None:
        require_stack()
    if recipe.search.method == "k2" and _DECODING_STAGE in stages:
        require_k2(recipe.device)
    if cluster == "local":
        require_device(recipe.device)
    elif recipe.device != "cpu":
        require_gpu_build()


def run(
    recipe: Recipe,
    experiment: Experiment,
    stages: range,
    *,
    jobs: int | None = None,
    cluster: str = "local",
    force: bool = False,
) -> None:
    """Without `jobs`, a local run uses all cores, and a cluster job the default of its kind."""
    stored_sets = transcripts_beside_scores(recipe)
    require_software(recipe, stages, cluster)
    executor = _executor(recipe, cluster, jobs)
    process_group = ProcessGroup.from_environment()
    if cluster != "local":
        # The jobs train, so the processes of an allocation in which this command was started have nothing to share.
        if process_group.rank > 0:
            return
    elif process_group.size > 1 and stages.start < _TRAINING_STAGE < stages.stop:
        cause = f"{process_group.size} processes were started, and only training can be shared among them"
        raise UserError(cause, "Run --stop-stage 2 in one process, and then this command with --stage 3")
    _require_data(experiment, stages)
    if process_group.rank > 0:
        logging.getLogger("asrkit").setLevel(logging.ERROR)  # the first process says the same
        if _TRAINING_STAGE in stages:
            runner = Runner(experiment, planned_steps(recipe, experiment, _TRAINING_STAGE), stages, force)
            runner.assist_training(jobs or usable_cores())
        return
    # Planning every stage now finds a wrong path, scheme or grammar before any work is done.
    expected = Plan(recipe, experiment.root, tuple(sorted(stored_sets or expected_set_names(recipe))))
    expected_steps = plan_steps(expected, stages[-1]) if stages.start == 0 else []
    with experiment.claimed():
        settings = recipe.model_dump(mode="json")
        trains = _TRAINING_STAGE in stages and recipe.ctc is None
        if trains and experiment.record(f"acoustic/{MAIN_MODEL}") is not None:
            _mention_acoustic_changes(experiment.stored_settings(), settings)
        # Which sets there are, and so which later steps, is known only after stage 0.
        if stages.start == 0:
            experiment.store_settings(settings)
            _probe(executor, expected_steps, experiment, stages)
            with mentioning_changed_references(experiment):
                Runner(experiment, expected_steps, range(1), force).run(executor)
        if later := range(max(stages.start, 1), stages.stop):
            steps = planned_steps(recipe, experiment, stages[-1])
            runner = Runner(experiment, steps, later, force)
            runner.check_earlier_stages()
            experiment.store_settings(settings)
            _probe(executor, steps, experiment, later)
            runner.run(executor)
