"""Sends one array for each batch of ready steps of one kind, and follows its jobs to their end.

What a job wrote may take 90 seconds to show on the login node, as over NFS. A job that is killed without a word is
therefore reported that much later.
"""

from __future__ import annotations

import logging
import time
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import submitit

from asrkit.base.digests import json_digest
from asrkit.base.errors import UserError
from asrkit.base.storage import read_json, write_json
from asrkit.pipeline.config.cluster import Request, SlurmSettings
from asrkit.pipeline.engine.experiment import Experiment
from asrkit.pipeline.engine.slurm import commands
from asrkit.pipeline.engine.slurm.gpu_probe import ProbeJob, probe_request
from asrkit.pipeline.engine.slurm.job import step_job
from asrkit.pipeline.engine.slurm.outcomes import Outcome
from asrkit.pipeline.engine.slurm.partitions import Partitions
from asrkit.pipeline.engine.slurm.reasons import Waiting
from asrkit.pipeline.engine.slurm.submission import Submitter
from asrkit.pipeline.engine.step import Kind, Step
from asrkit.pipeline.engine.task import Task

_log = logging.getLogger(__name__)
_SENT_FORMAT = ("sent job", 1)
_POLL_SECONDS = 1.0
_QUEUE_POLL_SECONDS = 10.0
# At the limit on submitted jobs, sbatch is asked again when a job has left the queue, or after this many polls.
_POLLS_BETWEEN_ATTEMPTS = 6
# NFS can take a minute to show what a job has written, also after the job has left the queue.
_RESULT_GRACE_SECONDS = 90.0


@dataclass(eq=False)
class _SentJob:
    job: submitit.Job[Any]
    purpose: str
    kind: Kind
    request: Request
    last_seen: float  # in the queue
    is_inherited: bool = False  # from a killed run


class SlurmExecutor:
    """`jobs` replaces the default number of CPUs of every kind of step."""

    def __init__(self, settings: SlurmSettings, jobs: int | None, device: str) -> None:
        nodes = commands.cluster_nodes()
        if device != "cpu" and not any(each.gpus for each in nodes):
            raise UserError("--device cuda, but no node of this cluster has a GPU", "Use --device cpu")
        self._partitions = Partitions(nodes, settings, jobs)
        self._submitter = Submitter(settings, self._partitions)
        self._waiting = Waiting()
        self._unsent: list[Task] = []
        self._running: list[tuple[_SentJob, Task]] = []
        self._probed: list[Request] = []
        self._queue: commands.Queue = {}
        self._queue_checked = time.monotonic()
        self._controller_answers = True
        self._polls_to_next_attempt = 0

    def check(self, step: Step) -> None:
        self._partitions.request(step)

    def start(self, tasks: Sequence[Task]) -> None:
        self._unsent += self._not_yet_sent(tasks)
        self._send()

    def _send(self) -> None:
        """As many of the unsent tasks as Slurm takes."""
        while self._unsent and self._polls_to_next_attempt <= 0:
            first = self._unsent[0]
            kind = first.step.kind
            self.probe(first.step, first.experiment)
            request = self._partitions.request(first.step)
            alike = [
                task
                for task in self._unsent
                if task.step.kind == kind and self._partitions.request(task.step) == request
            ]
            calls = [step_job(task, request.cpus) for task in alike]
            jobs = self._submitter.submit(calls, kind, request, first.experiment.slurm_logs)
            if not jobs:
                self._polls_to_next_attempt = _POLLS_BETWEEN_ATTEMPTS
            for job, task in zip(jobs, alike, strict=False):
                _log.info("%s is Slurm job %s", task.step.name, job.job_id)
                self._unsent = [other for other in self._unsent if other is not task]
                self._follow(job, task)
                sent = {"job": job.job_id, "ranks": job.num_tasks, "work": self._work(task)}
                write_json(task.experiment.sent_job(task.step.name), *_SENT_FORMAT, sent)

    def _follow(self, job: submitit.Job[Any], task: Task, is_inherited: bool = False) -> None:
        step = task.step
        sent = _SentJob(job, step.name, step.kind, self._partitions.request(step), time.monotonic(), is_inherited)
        self._running.append((sent, task))

    def probe(self, step: Step, experiment: Experiment) -> None:
        """Tries the kind of GPU node that the step will get, unless this run has tried it."""
        request = self._partitions.request(step)
        if not request.gpus:
            return
        request = probe_request(request)
        if any((request.partition, request.sbatch) == (tried.partition, tried.sbatch) for tried in self._probed):
            return
        others = [other for other, _ in self._running]
        calls = [ProbeJob(step.device)]
        while not (jobs := self._submitter.submit(calls, step.kind, request, experiment.slurm_logs, "probe")):
            self._polls_to_next_attempt = _POLLS_BETWEEN_ATTEMPTS
            while self._polls_to_next_attempt > 0:
                self._pause(others)
        (job,) = jobs
        _log.info("trying a GPU node first, in Slurm job %s", job.job_id)
        sent = _SentJob(job, "the trial of a GPU node", step.kind, request, time.monotonic())
        try:
            while not ((outcome := Outcome(job)).succeeded or self._has_failed(sent, outcome)):
                self._pause([sent, *others])
        except BaseException:
            commands.cancel([job.job_id])
            raise
        if not outcome.succeeded:
            remedy = "The GPU nodes must see this Python environment and the experiment, under the same paths"
            raise outcome.refusal or UserError(outcome.description(sent.purpose), remedy)
        self._probed.append(request)

    def _work(self, task: Task) -> str:
        return json_digest([task.fingerprint, asdict(self._partitions.request(task.step))])

    def _not_yet_sent(self, tasks: Sequence[Task]) -> list[Task]:
        """A killed run's jobs go on. They are followed, since a second job would hold a node only to wait for them."""
        earlier = {task.step.name: sent for task in tasks if (sent := self._sent_earlier(task))}
        queued = (commands.queued_jobs() or {}) if earlier else {}
        fresh = []
        for task in tasks:
            sent = earlier.get(task.step.name)
            if sent is None or sent["job"] not in queued:
                fresh.append(task)
                continue
            _log.info("%s is Slurm job %s, which an earlier run sent", task.step.name, sent["job"])
            job: Any = submitit.SlurmJob(task.experiment.slurm_logs, sent["job"], tasks=list(range(sent["ranks"])))
            self._follow(job, task, is_inherited=True)
        return fresh

    def _sent_earlier(self, task: Task) -> dict[str, Any] | None:
        try:
            sent = read_json(task.experiment.sent_job(task.step.name), *_SENT_FORMAT)
        except UserError:
            return None
        return sent if sent.get("work") == self._work(task) else None

    def wait(self) -> Iterator[Task]:
        while not (done := [entry for entry in list(self._running) if self._is_done(*entry)]):
            self._pause([sent for sent, _ in self._running])
            self._send()
        for entry in done:
            self._running.remove(entry)
            _, task = entry
            task.experiment.sent_job(task.step.name).unlink(missing_ok=True)
            yield task

    def _is_done(self, sent: _SentJob, task: Task) -> bool:
        """The step's record, written last by the job, is the proof of success."""
        if task.has_arrived:
            return True
        outcome = Outcome(sent.job)
        if not self._has_failed(sent, outcome):
            return False
        # It may stay in the queue for a while, and the next run must not take it for a living job.
        task.experiment.sent_job(task.step.name).unlink(missing_ok=True)
        if sent.is_inherited and not (outcome.refusal or outcome.crashed_ranks):
            # It was being cancelled when this run began, or it ended just as this run withdrew the step's record.
            self._running.remove((sent, task))
            self.start([task])
            return False
        if outcome.succeeded:
            cause = f"Slurm job {sent.job.job_id} ended well, but {task.step.name} has not appeared on this machine"
            raise UserError(cause, "Keep the experiment on a file system that all nodes share; then run again")
        if outcome.timed_out:
            raise self._time_out(sent, task.step)
        remedy = f"If it ran out of memory, raise slurm.resources.{task.step.kind}.memory_gb; then run again"
        raise outcome.refusal or UserError(outcome.description(task.step.name), remedy)

    def _time_out(self, sent: _SentJob, step: Step) -> UserError:
        request = sent.request
        cause = f"Slurm job {sent.job.job_id} for {step.name} ran out of its {request.minutes} minutes"
        if step.resumes:
            remedy = "Run again to go on from its checkpoint, or raise slurm.max_timeouts"
            return UserError(f"{cause} too often", remedy)
        remedy = f"Raise slurm.resources.{step.kind}.minutes"
        if request.minutes == self._partitions.time_limit(request):
            remedy = (
                f"That is its partition's limit: set slurm.resources.{step.kind}.partition to one with a longer one"
            )
        return UserError(f"{cause}, and this step cannot resume", remedy)

    def _has_failed(self, sent: _SentJob, outcome: Outcome) -> bool:
        seconds_gone = self._queue_checked - sent.last_seen
        if outcome.crashed_ranks:
            # Which of several ranks died first is known only when srun has ended them all.
            return sent.job.num_tasks == 1 or seconds_gone > 0
        return outcome.refusal is not None or seconds_gone > _RESULT_GRACE_SECONDS

    def _pause(self, followed: Sequence[_SentJob]) -> None:
        """A killed job leaves no result. squeue tells, also on clusters without the accounting that submitit asks."""
        time.sleep(_POLL_SECONDS)
        now = time.monotonic()
        if now - self._queue_checked < _QUEUE_POLL_SECONDS:
            return
        queued = commands.queued_jobs()
        for sent in followed:
            # While the controller does not answer, no job counts as lost.
            if queued is None or sent.job.job_id in queued:
                sent.last_seen = now
        self._queue_checked = now
        if queued is None and self._controller_answers:
            _log.warning("Slurm's controller does not answer; the run goes on waiting")
        self._controller_answers = queued is not None
        if queued is None:
            return
        has_room = bool(self._queue.keys() - queued.keys()) or not queued
        self._polls_to_next_attempt = 0 if has_room else self._polls_to_next_attempt - 1
        self._queue = queued
        by_id = {sent.job.job_id: sent for sent in followed}
        if stuck := self._waiting.update({job: sent.purpose for job, sent in by_id.items()}, queued, now):
            job, reason = stuck
            sent = by_id[job]
            if reason == "PartitionTimeLimit" and self._send_again_with_less_time(sent):
                return
            cause = f"Slurm job {job} for {sent.purpose} would wait for ever, for the reason {reason}"
            raise UserError(cause, self._submitter.remedy(reason, sent.kind, sent.request))

    def _send_again_with_less_time(self, stuck: _SentJob) -> bool:
        """For a job that counted on its quality of service to lift the partition's limit."""
        self._partitions.qos_may_lift_limits = False
        for sent, task in self._running:
            if sent is stuck and self._partitions.request(task.step).minutes < sent.request.minutes:
                commands.cancel([sent.job.job_id])
                self._running.remove((sent, task))
                self._unsent.append(task)
                return True
        return False

    def close(self) -> None:
        if self._running:
            commands.cancel(sent.job.job_id for sent, _ in self._running)
        for _, task in self._running:
            task.experiment.sent_job(task.step.name).unlink(missing_ok=True)
        self._running = []
        self._unsent = []
