"""Where a job can run: choosing its partition, and fitting its request to what the nodes there have."""

from __future__ import annotations

import logging
import os
from collections.abc import Sequence
from dataclasses import replace

from asrkit.base.errors import UserError, some
from asrkit.pipeline.config.cluster import Request, SlurmSettings
from asrkit.pipeline.engine.slurm.commands import Nodes
from asrkit.pipeline.engine.step import Kind, Step

_log = logging.getLogger(__name__)


class Partitions:
    """`jobs` replaces the default number of CPUs of every kind of step."""

    def __init__(self, nodes: Sequence[Nodes], settings: SlurmSettings, jobs: int | None) -> None:
        self._nodes = nodes
        self._settings = settings
        self._jobs = jobs
        self.qos_may_lift_limits = True  # until Slurm shows otherwise
        self._mentioned: set[str] = set()

    def request(self, step: Step) -> Request:
        """Refuses a step for which there is no node."""
        least = self._settings.request(step, self._jobs, node_cpus=1)
        partition = least.partition
        if not self._fitting(self._reached_by(least), least) and not self._is_bound(step.kind, least):
            partition = self._only_partition(step.kind, least) or partition
        least = replace(least, partition=partition)
        reached = self._reached_by(least)
        # Some sites route a job that names no partition by themselves, so any node might get it.
        self._require_node(step.kind, least, reached if _named_partitions(least) else self._nodes)
        usable = self._fitting(reached, least)
        most_cpus = max((nodes.cpus for nodes in usable), default=0) or None
        request = replace(self._settings.request(step, self._jobs, most_cpus), partition=partition)
        limit = self.time_limit(request)
        is_exempt = request.option("time") or (request.option("qos") and self.qos_may_lift_limits)
        if limit is None or request.minutes <= limit or is_exempt:
            return request
        names = ",".join(dict.fromkeys(nodes.partition for nodes in usable))
        self._mention(f"jobs in partition '{names}' ask for no more than its limit of {limit} minutes")
        return replace(request, minutes=limit)

    def time_limit(self, request: Request) -> int | None:
        """In minutes; None if there is none, or none is known."""
        limits = [nodes.minutes for nodes in self._fitting(self._reached_by(request), request)]
        return None if None in limits else max(filter(None, limits), default=None)

    def advice(self, kind: Kind, request: Request) -> str:
        """Which partitions would take such a job, and the setting that names one."""
        fitting = {nodes.partition: nodes.minutes for nodes in self._fitting(self._nodes, request) if nodes.is_up}
        choices = [name if minutes is None else f"{name} ({minutes} min)" for name, minutes in fitting.items()]
        return f"Set {self._setting(kind, request)} to one of: {some(choices)}" if choices else "See `sinfo`"

    def is_misplaced(self, request: Request) -> bool:
        return not self._fitting(self._reached_by(request), request)

    def _setting(self, kind: Kind, request: Request) -> str:
        """The one that decides this job's partition."""
        if "SBATCH_PARTITION" in os.environ:
            return "the variable SBATCH_PARTITION"
        if request.option("partition"):
            return "the sbatch option `partition`"
        if (resources := self._settings.resources.get(kind)) and resources.partition:
            return f"slurm.resources.{kind}.partition"
        return "slurm.gpu_partition" if request.gpus else "slurm.partition"

    def _is_bound(self, kind: Kind, request: Request) -> bool:
        """Whether the user has named a partition for this very job. `slurm.partition` does not bind a GPU job."""
        if self._setting(kind, request) == "slurm.gpu_partition":
            return self._settings.gpu_partition is not None
        return bool(_named_partitions(request))

    def _reached_by(self, request: Request) -> list[Nodes]:
        names = _named_partitions(request)
        return [nodes for nodes in self._nodes if (nodes.partition in names if names else nodes.is_default)]

    @staticmethod
    def _fitting(candidates: Sequence[Nodes], request: Request) -> list[Nodes]:
        return [nodes for nodes in candidates if _lack(nodes, request) is None]

    def _only_partition(self, kind: Kind, request: Request) -> str | None:
        fitting = [nodes for nodes in self._fitting(self._nodes, request) if nodes.is_up]
        # A job without a GPU keeps off the GPU nodes, unless there are no others.
        preferred = [nodes for nodes in fitting if bool(nodes.gpus) == bool(request.gpus)] or fitting
        names = {nodes.partition for nodes in preferred}
        if len(names) != 1:
            return None
        (name,) = names
        self._mention(f"{kind} jobs go to partition '{name}', the only one that fits them")
        return name

    def _require_node(self, kind: Kind, request: Request, candidates: Sequence[Nodes]) -> None:
        """A partition that sinfo does not list is left for sbatch to judge."""
        if not candidates or self._fitting(candidates, request):
            return
        # The nodes with GPUs say most about what a GPU job lacks.
        closest = max(candidates, key=lambda nodes: (min(nodes.gpus, request.gpus), nodes.memory_mb, nodes.cpus))
        setting, shortage = _lack(closest, request) or ("", "")
        where = f"partition '{closest.partition}'" if _named_partitions(request) else "this cluster"
        cause = f"no node of {where} can run the {kind} jobs: {shortage}"
        if self._fitting(self._nodes, request):
            raise UserError(cause, self.advice(kind, request))
        raise UserError(cause, f"Lower slurm.resources.{kind}.{setting} with --set")

    def _mention(self, message: str) -> None:
        if message not in self._mentioned:
            self._mentioned.add(message)
            _log.info("%s", message)


def _named_partitions(request: Request) -> list[str]:
    """In sbatch's own order of precedence."""
    names = os.environ.get("SBATCH_PARTITION") or request.option("partition") or request.partition
    return str(names).split(",") if names else []


def _lack(nodes: Nodes, request: Request) -> tuple[str, str] | None:
    """The setting that asks too much of these nodes, and by how much."""
    cpus = request.cpus * request.processes
    if request.gpus > nodes.gpus:
        return "gpus", f"they ask for {request.gpus} GPU, and a node has {nodes.gpus or 'none'}"
    if request.memory_gb and 0 < nodes.memory_mb < request.memory_gb * 1024 and not request.option("mem"):
        return "memory_gb", f"they ask for {request.memory_gb} GB, and a node has {nodes.memory_mb / 1024:.1f}"
    if 0 < nodes.cpus < cpus and not request.option("cpus-per-task"):
        return "cpus (or --jobs)", f"they ask for {cpus} CPUs, and a node has {nodes.cpus}"
    return None
