"""What a recipe says about the cluster."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from asrkit.base.settings import Neutral, Settings
from asrkit.pipeline.engine.step import Kind, Step


class JobResources(Settings):
    cpus: int | None = Field(None, ge=1, le=4096)
    """Cores for each process that can use several. If unset, --jobs or `default_cpus`."""
    default_cpus: Annotated[int, Neutral(1)] = Field(1, ge=1, le=4096)
    """Cores if neither `cpus` nor --jobs is given, as far as the nodes have them."""
    gpus: int = Field(0, ge=0, le=64)
    """GPUs on each node, only with --device cuda. Training runs one process on each."""
    nodes: int = Field(1, ge=1, le=1024)
    """Nodes to train on."""
    memory_gb: int | None = Field(None, ge=1)
    """Memory on each node. With null, the cluster's default."""
    memory_gb_per_process: Annotated[int | None, Neutral(None)] = Field(None, ge=1)
    """Without `memory_gb`: memory for each process, and so for each GPU."""
    minutes: int = Field(240, ge=1)
    """Time limit. It is cut down to the partition's."""
    partition: str | None = None
    """The partition for this kind of step."""
    sbatch: dict[str, str | int | bool] = {}
    """Further sbatch options for this kind of step."""


@dataclass(frozen=True)
class Request:
    """What one job asks for."""

    nodes: int
    gpus: int  # on each node, as are the processes and the memory
    processes: int
    cpus: int  # for each process
    memory_gb: int | None
    minutes: int
    partition: str | None
    sbatch: dict[str, str | int | bool]

    def option(self, name: str) -> str | int | bool | None:
        """One of the further sbatch options, which may be written with _ for -."""
        return self.sbatch.get(name, self.sbatch.get(name.replace("-", "_")))


class SlurmSettings(Settings):
    partition: str | None = None
    """The partition for all jobs. If unset, the cluster's default."""
    gpu_partition: str | None = None
    """The partition for jobs that use a GPU. If unset and `partition` has none, the only one that has."""
    account: str | None = None
    """The account to charge."""
    max_parallel_jobs: int = Field(64, ge=1)
    """Most jobs of one array that run at once."""
    max_timeouts: int = Field(5, ge=0)
    """How often a training that runs out of time is queued again. Pre-empted jobs always are."""
    sbatch: dict[str, str | int | bool] = {}
    """Further sbatch options for all jobs, such as {qos: long}."""
    resources: dict[Kind, JobResources] = {}
    """For each kind of step, as in conf/clusters/slurm.yaml."""

    def request(self, step: Step, jobs: int | None = None, node_cpus: int | None = None) -> Request:
        """`jobs` is --jobs if that was given, and `node_cpus` the most that a node has."""
        resources = self.resources.get(step.kind, JobResources())
        gpus = resources.gpus if step.uses_gpu else 0
        processes = max(gpus, 1)
        default_cpus = resources.default_cpus
        if node_cpus is not None:
            default_cpus = max(1, min(default_cpus, node_cpus // processes))
        memory_gb = resources.memory_gb
        if "memory_gb" not in resources.model_fields_set and resources.memory_gb_per_process:
            memory_gb = resources.memory_gb_per_process * processes
        return Request(
            nodes=resources.nodes,
            gpus=gpus,
            processes=processes,
            cpus=1 if step.cores == "one" else resources.cpus or jobs or default_cpus,
            memory_gb=memory_gb,
            minutes=resources.minutes,
            partition=resources.partition or (self.gpu_partition if gpus else None) or self.partition,
            sbatch={**self.sbatch, **resources.sbatch},
        )
