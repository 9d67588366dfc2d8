"""What the login node asks of Slurm's own commands, and the environment in which it calls them."""

from __future__ import annotations

import os
import re
import shutil
import subprocess
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from asrkit.base.errors import UserError

_OF_AN_ALLOCATION = ("SLURM_", "SLURMD_", "SRUN_", "SUBMITIT_", "PMI_", "PMIX_", "CUDA_VISIBLE_DEVICES")
_OF_A_PROCESS_GROUP = ("MASTER_ADDR", "MASTER_PORT", "RANK", "WORLD_SIZE", "LOCAL_RANK", "LOCAL_WORLD_SIZE")
# These say which cluster to talk to, and are no part of any job.
_OF_THE_CLUSTER = ("SLURM_CONF", "SLURM_CONF_SERVER", "SLURM_CLUSTERS", "SLURM_JWT")
# A user's defaults, such as SQUEUE_PARTITION, would hide jobs and nodes, and SCANCEL_INTERACTIVE would ask questions.
_COMMAND_DEFAULTS = ("SQUEUE_", "SINFO_", "SCANCEL_")


class Nodes(NamedTuple):
    """Those of one partition that are alike."""

    partition: str
    is_default: bool
    cpus: int
    gpus: int
    minutes: int | None  # the partition's time limit, if it has one
    memory_mb: int
    is_up: bool


# The user's jobs by id, each with the reason why it waits, which is empty once it has started.
Queue = dict[str, str]


def _run(*command: str) -> subprocess.CompletedProcess[str]:
    environment = {name: value for name, value in os.environ.items() if not name.startswith(_COMMAND_DEFAULTS)}
    return subprocess.run(command, capture_output=True, text=True, env=environment)


def cluster_nodes() -> list[Nodes]:
    if shutil.which("sbatch") is None:
        raise UserError("--cluster slurm needs sbatch, which is not on PATH", "Run on a login node, or drop the flag")
    answer = _run("sinfo", "--all", "--exact", "-h", "-o", "%P %c %G %l %m %a")
    if answer.returncode != 0:
        raise UserError(f"Slurm does not answer: {answer.stderr.strip()}", "Check the cluster with sinfo")
    return [_nodes(line) for line in answer.stdout.splitlines() if line.strip()]


def _nodes(line: str) -> Nodes:
    """0 stands for an unknown number of CPUs or megabytes."""
    partition, cpus, resources, time_limit, memory, state, *_ = line.split() + [""] * 5
    # As in gpu:2 or gpu:a100:4(S:0-1),gpu:v100:2.
    gpus = re.findall(r"(?:^|,)gpu(?:[^,]*:(\d+))?(?=[:,]|$)", re.sub(r"\(.*?\)", "", resources))
    return Nodes(
        partition=partition.removesuffix("*"),
        is_default=partition.endswith("*"),
        cpus=int(cpus) if cpus.isdecimal() else 0,
        gpus=sum(int(count or 1) for count in gpus),
        minutes=_minutes(time_limit),
        memory_mb=int(memory) if memory.isdecimal() else 0,
        is_up=state in ("up", ""),
    )


def _minutes(time_limit: str) -> int | None:
    """From [[DAYS-]HOURS:]MINUTES:SECONDS, or a word such as `infinite`."""
    match = re.fullmatch(r"(?:(?:(\d+)-)?(\d+):)?(\d+):\d+", time_limit)
    if match is None:
        return None
    days, hours, minutes = (int(part or 0) for part in match.groups())
    return (days * 24 + hours) * 60 + minutes or None


def queued_jobs() -> Queue | None:
    """In hidden partitions too. None if the controller does not answer."""
    answer = _run("squeue", "--me", "--all", "--array", "-h", "-o", "%i %T %r")
    if answer.returncode != 0:
        return None
    rows = [[*line.split(maxsplit=2), "", ""] for line in answer.stdout.splitlines() if line.strip()]
    return {job: reason if state == "PENDING" else "" for job, state, reason, *_ in rows}


def cancel(job_ids: Iterable[str]) -> None:
    _run("scancel", *job_ids)


def _would_leak(name: str) -> bool:
    if name in _OF_A_PROCESS_GROUP:
        return True
    is_in_allocation = "SLURM_JOB_ID" in os.environ or "SLURM_JOBID" in os.environ
    return is_in_allocation and name.startswith(_OF_AN_ALLOCATION) and name not in _OF_THE_CLUSTER


@contextmanager
def outside_any_allocation() -> Iterator[None]:
    """sbatch passes the environment on, and a job's srun would take this allocation's CPUs and memory for its own."""
    hidden = {name: value for name, value in os.environ.items() if _would_leak(name)}
    for name in hidden:
        del os.environ[name]
    try:
        yield
    finally:
        os.environ.update(hidden)
