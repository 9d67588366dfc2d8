"""Decides which steps have to run, and hands them to an executor as their inputs become ready."""

from __future__ import annotations

import logging
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from graphlib import TopologicalSorter
from typing import Protocol

from asrkit.base.errors import UserError
from asrkit.pipeline.engine.experiment import Experiment
from asrkit.pipeline.engine.fingerprints import fingerprint
from asrkit.pipeline.engine.step import Step
from asrkit.pipeline.engine.task import Task

_log = logging.getLogger(__name__)


class Executor(Protocol):
    def check(self, step: Step) -> None:
        """Refuses now a step for which there is no machine."""

    def probe(self, step: Step, experiment: Experiment) -> None:
        """Tries the GPU that the step will get."""

    def start(self, tasks: Sequence[Task]) -> None: ...

    def wait(self) -> Iterator[Task]:
        """Yields one or more started tasks as they finish."""

    def close(self) -> None:
        """Ends whatever is still running."""


class Runner:
    """The steps of a range of stages. `steps` lists every step after those that make its inputs."""

    def __init__(self, experiment: Experiment, steps: Sequence[Step], stages: range, force: bool = False) -> None:
        self._experiment = experiment
        self._force = force
        self._steps = {step.name: step for step in steps}
        self._chosen = [step for step in steps if step.stage in stages]
        self._positions = {name: position for position, name in enumerate(self._steps)}
        self._stages = stages
        self._digests = experiment.digests(self._steps)
        makers = {experiment.root / name: name for name in self._steps}
        self._needs = {
            step.name: {makers[path] for given in step.inputs for path in (given, *given.parents) if path in makers}
            for step in steps
        }

    def _task(self, step: Step) -> Task:
        return Task(self._experiment, step, fingerprint(step, self._digests), self._positions[step.name])

    def _why_stale(self, task: Task) -> str | None:
        record = self._experiment.record(task.step.name)
        output = self._experiment.root / task.step.name
        if record is None or not output.exists():
            return "not made yet"
        if record["fingerprint"] != task.fingerprint:
            return "its settings or inputs have changed, or asrkit now does it differently"
        if record["output"] != self._digests.of(output):
            return "its files were changed or damaged"
        return task.step.lacks(output)

    def _why_run(self, task: Task) -> str | None:
        return "forced" if self._force else self._why_stale(task)

    def _earlier_steps(self) -> list[Step]:
        needed = {step.name for step in self._chosen}
        for name in reversed(self._steps):
            if name in needed:
                needed |= self._needs[name]
        return [step for name, step in self._steps.items() if name in needed and step.stage not in self._stages]

    def check_earlier_stages(self) -> None:
        """Starting at a later stage must not build on something missing or stale."""
        for step in sorted(self._earlier_steps(), key=lambda step: step.stage):
            if reason := self._why_stale(self._task(step)):
                cause = f"stage {self._stages.start} needs {step.name} from stage {step.stage}: {reason}"
                remedy = f"Start from --stage {step.stage}; steps that are up to date are skipped"
                raise UserError(cause, remedy, self._experiment.root)

    def preview(self) -> list[tuple[Step, str | None]]:
        """Each chosen step with the reason why it would run, or None."""
        reasons: dict[str, str | None] = {}
        for step in self._chosen:
            remade = sorted(name for name in self._needs[step.name] if reasons.get(name))
            if self._force:
                reasons[step.name] = "forced"
            elif self._experiment.record(step.name) is None:
                reasons[step.name] = "not made yet"
            else:
                reasons[step.name] = f"if {remade[0]} changes" if remade else self._why_stale(self._task(step))
        return [(step, reasons[step.name]) for step in sorted(self._chosen, key=lambda step: step.stage)]

    def run(self, executor: Executor) -> None:
        chosen = {step.name for step in self._chosen}
        order = TopologicalSorter({step.name: {*self._needs[step.name], *step.after} & chosen for step in self._chosen})
        order.prepare()
        finished = skipped = 0
        try:
            while order.is_active():
                ready = [self._task(self._steps[name]) for name in order.get_ready()]
                due = [task for task in ready if self._prepare(task)]
                executor.start(due)
                if due:
                    self._save_digests()  # this process may be killed while it waits
                current = {task.step.name for task in ready} - {task.step.name for task in due}
                order.done(*current)
                skipped += len(current)
                if current:
                    continue  # their successors may be ready too
                for task in executor.wait():
                    order.done(task.step.name)
                    finished += 1
                    self._digests.adopt(self._experiment.recorded_files(task.step.name), self._experiment.root)
                    seconds = (self._experiment.record(task.step.name) or {}).get("seconds", 0)
                    _log.info("[%d/%d] %s done in %.1f s", finished + skipped, len(chosen), task.step.name, seconds)
        finally:
            executor.close()
            # Also after a failure, or the next run would read the whole corpus again.
            self._save_digests()
        stages = f"{self._stages[0]}-{self._stages[-1]}" if len(self._stages) > 1 else self._stages[0]
        _log.info("stage %s: %d steps run, %d up to date", stages, finished, skipped)

    def _save_digests(self) -> None:
        with suppress(OSError):
            self._digests.save()

    def _prepare(self, task: Task) -> bool:
        """Whether the task has to run; if so, its record no longer vouches for its fingerprint."""
        reason = self._why_run(task)
        if reason is None:
            _log.debug("%s is up to date", task.step.name)
            return False
        if self._experiment.record(task.step.name) is not None:
            _log.info("redoing %s: %s", task.step.name, reason)
        # A model stays valid for its own settings until a new one replaces it, so an unwanted training can be stopped.
        if self._force or task.is_done or task.step.kind != "train":
            self._experiment.drop_record(task.step.name)
        if self._force:
            task.discard_drafts()
            self._experiment.sent_job(task.step.name).unlink(missing_ok=True)
        return True

    def assist_training(self, jobs: int) -> None:
        """What torchrun's further processes do: join each training that the first process starts."""
        self.check_earlier_stages()
        for step in self._chosen:
            if step.kind == "train":
                while not all(self._is_made(self._steps[name]) for name in self._needs[step.name]):
                    time.sleep(0.5)
                task = self._task(step)
                if self._why_run(task):
                    task.act(jobs)

    def _is_made(self, step: Step) -> bool:
        return self._experiment.record(step.name) is not None and self._why_stale(self._task(step)) is None
