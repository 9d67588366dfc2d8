"""The estimates that `--dry-run` prints, by kind of step, with what will not fit."""

from __future__ import annotations

import shutil
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from asrkit.base.machine import usable_cores
from asrkit.pipeline.config.cluster import Request
from asrkit.pipeline.engine.step import Kind, Step
from asrkit.pipeline.plan import Plan
from asrkit.pipeline.sizing.data_size import InputSizes
from asrkit.pipeline.sizing.needs import GB, Needs, Sizer

_GIB = 2**30
_ROW = "{:<10}{:>6}{:>10}{:>12}{:>12}  {}"


@dataclass(frozen=True)
class _Job:
    needs: Needs
    request: Request | None  # None in a local run


def estimate_lines(plan: Plan, steps: list[Step], due: Sequence[Step], cluster: str, jobs: int | None) -> Iterator[str]:
    """`steps` are all of the plan's, and `due` those that would run."""
    inputs = InputSizes.of(plan)
    sizer = Sizer(plan, steps, inputs)
    by_kind: dict[Kind, list[_Job]] = defaultdict(list)
    for step in due:
        request = None if cluster == "local" else plan.recipe.slurm.request(step, jobs)
        threads = request.cpus if request else jobs or usable_cores()
        by_kind[step.kind].append(_Job(sizer.needs(step, threads), request))
    judged = "" if inputs.speech_is_measured else "about "
    yield (
        f"Rough estimates, for {judged}{sum(inputs.hours.values()):,.1f} hours of speech "
        f"and about {inputs.text_words / 1e6:,.2f} M words of text. Memory and scratch are the largest job's."
    )
    yield _ROW.format(
        "kind", "jobs", "disk GB", "memory GB", "scratch GB", "" if cluster == "local" else "asks for"
    ).rstrip()
    for kind, members in by_kind.items():
        yield _row(kind, members, _largest_request(members))
    everything = [job for members in by_kind.values() for job in members]
    yield _row("total", everything, "")
    yield from _warnings(by_kind, plan.root)


def _row(name: str, jobs: list[_Job], request: str) -> str:
    disk = sum(job.needs.disk for job in jobs)
    memory = max(job.needs.memory for job in jobs)
    scratch = max(job.needs.scratch for job in jobs)
    figures = [f"{size / GB:,.1f}" for size in (disk, memory, scratch)]
    return _ROW.format(name, len(jobs), *figures, request).rstrip()


def _largest_request(jobs: list[_Job]) -> str:
    requests = [job.request for job in jobs if job.request]
    if not requests:
        return ""
    request = max(requests, key=lambda request: (request.gpus, request.cpus))
    parts = [f"{request.processes * request.cpus} CPU"]
    if request.gpus:
        parts.append(f"{request.gpus} GPU")
    if request.memory_gb:
        parts.append(f"{request.memory_gb} GB")
    nodes = f" on each of {request.nodes} nodes" if request.nodes > 1 else ""
    return f"{', '.join(parts)}{nodes}, {request.minutes} min"


def _lacks_memory(job: _Job) -> bool:
    request = job.request
    if request is None or request.memory_gb is None:
        return False
    return job.needs.memory * request.processes > request.memory_gb * _GIB


def _warnings(by_kind: dict[Kind, list[_Job]], root: Path) -> Iterator[str]:
    for kind, jobs in by_kind.items():
        if any(map(_lacks_memory, jobs)):
            yield f"The {kind} jobs may need more memory than they ask for: raise slurm.resources.{kind}.memory_gb."
    disk = sum(job.needs.disk for jobs in by_kind.values() for job in jobs)
    free = shutil.disk_usage(next(folder for folder in (root, *root.parents) if folder.exists())).free
    if disk > free:
        yield f"Only {free / GB:,.0f} GB are free in {root}: choose another --exp, or prune with lm.max_ngrams."
