"""From a kind of step's resources to the options of its sbatch script."""

from __future__ import annotations

from typing import Any

from asrkit.pipeline.config.cluster import Request, SlurmSettings

_WARNING_SECONDS = 90


def job_parameters(settings: SlurmSettings, request: Request) -> dict[str, Any]:
    """In submitit's terms."""
    parameters = {
        "nodes": request.nodes,
        "ntasks_per_node": request.processes,
        "cpus_per_task": request.cpus,
        "gres": f"gpu:{request.gpus}" if request.gpus else None,
        "mem": f"{request.memory_gb}G" if request.memory_gb else None,
        "time": request.minutes,
        "partition": request.partition,
        "account": settings.account,
        "array_parallelism": settings.max_parallel_jobs,
        "additional_parameters": request.sbatch,
        # From Slurm 22.05 on, srun does not take the number of CPUs from sbatch.
        "srun_args": ["--kill-on-bad-exit=1", f"--cpus-per-task={request.option('cpus-per-task') or request.cpus}"],
        # A job stops when it is warned of its time limit, so a short one must be warned late.
        "signal_delay_s": min(_WARNING_SECONDS, request.minutes * 5),
    }
    return {name: value for name, value in parameters.items() if value is not None}
