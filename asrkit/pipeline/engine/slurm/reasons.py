"""Slurm's reasons for refusing a job or keeping it waiting: whether waiting will help, and what else would."""

from __future__ import annotations

import logging
import re
from collections import defaultdict
from collections.abc import Mapping

from asrkit.base.errors import some
from asrkit.pipeline.engine.slurm.commands import Queue
from asrkit.pipeline.engine.step import Kind

_log = logging.getLogger(__name__)
_REMINDER_SECONDS = 1800

# Of sbatch's refusals. Room under the first may be made by anybody's jobs, under the second only by the user's own.
_SHARED_SUBMIT_LIMIT = re.compile(r"GrpSubmit|Submit\w*PerAcc|temporarily un|queue full")
_OWN_SUBMIT_LIMIT = re.compile(r"MaxSubmit|job submit limit|job array specification")
# The job itself asks for too much or too little, or for what does not exist.
_NEVER_CLEARS = re.compile(
    r"Partition(TimeLimit|NodeLimit|Config)|BadConstraints|Max\w*Per(Job|Node)|MaxMemPerLimit|QOSMin|NotAllowed"
    r"|DependencyNeverSatisfied|JobHoldMaxRequeue|requeued held"
)
# These show for a moment on healthy clusters too.
_SELDOM_CLEARS = re.compile(r"Invalid(Account|QOS)")
_PER_USER_LIMIT = re.compile(r"Max\w*PerUser")
_PATIENCE_SECONDS = 5.0
_LONG_PATIENCE_SECONDS = 120.0

_MEANINGS = {
    "Priority": "other jobs come first",
    "Resources": "the nodes are busy",
    "JobArrayTaskLimit": "slurm.max_parallel_jobs are running",
    "BeginTime": "queued again a moment ago",
}
_REMEDIES = {
    r"TimeLimit|Wall|time limit is invalid": "Lower slurm.resources.{kind}.minutes",
    r"Mem|memory spec": "Lower slurm.resources.{kind}.memory_gb",
    r"(?i)gres|generic resource": "Change slurm.resources.{kind}.gpus",
    r"Cpu|CPU|processors": "Change slurm.resources.{kind}.cpus, or --jobs",
    r"NodeLimit|NodePer|Node count": "Change slurm.resources.{kind}.nodes",
    r"MaxSubmit": "You may submit no job with this account: set slurm.account or slurm.sbatch.qos",
    r"InvalidAccount|AccountNotAllowed|Invalid account": "Set slurm.account",
    r"InvalidQOS|QOSNotAllowed|Invalid qos": "Set slurm.sbatch.qos",
    r"BadConstraints|Invalid feature": "Change the constraint in slurm.sbatch",
    r"held|Hold": "The node could not start it: run again, or tell the cluster's administrators",
}


def remedy(slurms_words: str, kind: Kind) -> str | None:
    fitting = (advice for pattern, advice in _REMEDIES.items() if re.search(pattern, slurms_words))
    return next((advice.format(kind=kind) for advice in fitting), None)


def is_submit_limit(refusal: str) -> bool:
    """sbatch ends every refusal by a policy with words about a submit limit, so the policy's own name decides."""
    is_limit = _SHARED_SUBMIT_LIMIT.search(refusal) or _OWN_SUBMIT_LIMIT.search(refusal)
    return bool(is_limit) and not re.search(r"\b(QOS|Assoc)(?!\w*Submit)[A-Z]\w+", refusal)


def others_can_make_room(refusal: str) -> bool:
    return _SHARED_SUBMIT_LIMIT.search(refusal) is not None


def _patience_seconds(reason: str, queue: Queue) -> float:
    if _NEVER_CLEARS.search(reason):
        return _PATIENCE_SECONDS
    nothing_runs = all(queue.values())
    if _SELDOM_CLEARS.search(reason) or (nothing_runs and _PER_USER_LIMIT.search(reason)):
        return _LONG_PATIENCE_SECONDS
    return float("inf")


class Waiting:
    """Tells why jobs wait, whenever that changes and now and then."""

    def __init__(self) -> None:
        self._told: set[tuple[str, str]] = set()  # jobs with their reasons
        self._hopeless_since: dict[tuple[str, str], float] = {}
        self._last_told = 0.0

    def update(self, names: Mapping[str, str], queue: Queue, now: float) -> tuple[str, str] | None:
        """`names` says what each followed job is for. Returns a job that will never start, and its reason."""
        waiting = [(job, reason) for job in names if (reason := queue.get(job)) and reason != "None"]
        is_due = now - self._last_told >= _REMINDER_SECONDS
        by_reason = defaultdict(list)
        for job, reason in waiting:
            if is_due or (job, reason) not in self._told:
                by_reason[reason].append(names[job])
        for reason, steps in by_reason.items():
            meaning = f" ({_MEANINGS[reason]})" if reason in _MEANINGS else ""
            _log.info("waiting in Slurm's queue for the reason %s%s: %s", reason, meaning, some(steps, 3))
            self._last_told = now
        self._told = set(waiting)
        hopeless = [entry for entry in waiting if _patience_seconds(entry[1], queue) < float("inf")]
        self._hopeless_since = {entry: self._hopeless_since.get(entry, now) for entry in hopeless}
        overdue = (
            entry for entry, since in self._hopeless_since.items() if now - since >= _patience_seconds(entry[1], queue)
        )
        return next(overdue, None)
