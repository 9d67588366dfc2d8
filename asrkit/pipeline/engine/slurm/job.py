"""What runs on a compute node.

Scratch files go to $ASRKIT_SCRATCH, or else to the node's $SLURM_TMPDIR, $TMPDIR or /tmp unless that is in memory.
"""

from __future__ import annotations

import logging
import os
import resource
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import submitit
from submitit.core.utils import cloudpickle_dump, temporary_save_path

from asrkit.base.errors import UserError
from asrkit.base.storage import write_json
from asrkit.lm.ngram.scratch import SCRATCH_VARIABLE
from asrkit.pipeline.engine.task import Task

USAGE_FORMAT = ("job usage", 1)
_IN_MEMORY = ("tmpfs", "ramfs")


def step_job(task: Task, cores: int) -> StepJob:
    return ResumingJob(task, cores) if task.step.resumes else StepJob(task, cores)


class StepJob:
    """submitit queues this again after pre-emption, but not after a time-out, which would only recur."""

    def __init__(self, task: Task, cores: int) -> None:
        self._task = task
        self._cores = cores

    def __call__(self) -> UserError | None:
        started = time.monotonic()
        os.environ["OMP_NUM_THREADS"] = str(self._cores)
        if disk := _own_disk():
            os.environ.setdefault(SCRATCH_VARIABLE, str(disk))
        logging.basicConfig(stream=sys.stderr, format="%(asctime)s %(message)s")
        job = submitit.JobEnvironment()
        if job.num_tasks > 1:
            submitit.helpers.TorchDistributedEnvironment().export(set_cuda_visible_devices=False)
        was_done = self._task.is_done
        try:
            self._task.run(self._cores)
        except UserError as error:
            if job.num_tasks == 1:
                return error
            # Only a bad exit makes srun end the other ranks, which would wait for this one.
            with temporary_save_path(job.paths.result_pickle) as path:
                cloudpickle_dump(("success", error), path)
            sys.exit(str(error))
        if job.global_rank == 0 and not was_done:
            with suppress(OSError):
                _write_usage(self._task.experiment.job_usage(self._task.step.name), time.monotonic() - started)
        return None


class ResumingJob(StepJob, submitit.helpers.Checkpointable):
    """Queued again after a time-out too, since the step goes on from its draft."""


def _own_disk() -> Path | None:
    """The node's folder for temporary files, unless it is in memory, where it would count against the job."""
    folder = Path(os.environ.get("SLURM_TMPDIR") or tempfile.gettempdir()).resolve()
    return None if _file_system(folder) in _IN_MEMORY else folder


def _file_system(folder: Path) -> str | None:
    try:
        mounts = [line.split() for line in Path("/proc/self/mounts").read_text(errors="replace").splitlines()]
    except OSError:
        return None
    kinds = {Path(fields[1]): fields[2] for fields in mounts}
    return next((kinds[place] for place in (folder, *folder.parents) if place in kinds), None)


def _write_usage(path: Path, seconds: float) -> None:
    """For sizing the next run. The peak is that of the largest process, with the files that it has mapped."""
    usages = [resource.getrusage(whose) for whose in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)]
    content = {
        "job": os.environ.get("SLURM_JOB_ID"),
        "seconds": round(seconds, 1),
        "cpu_seconds": round(sum(usage.ru_utime + usage.ru_stime for usage in usages), 1),
        "peak_mb": max(usage.ru_maxrss for usage in usages) // 1024,
    }
    write_json(path, *USAGE_FORMAT, content)
