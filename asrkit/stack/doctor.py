"""An examination of the installation and the machine."""

from __future__ import annotations

import shutil
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from asrkit.base.errors import UserError
from asrkit.stack import checks, probe
from asrkit.stack.gpus import cluster_gpus, has_kernels, setup_command
from asrkit.stack.provenance import gpus


@dataclass(frozen=True)
class Finding:
    status: Literal["ok", "note", "problem"]
    text: str
    remedy: str = ""


def require_working_gpu(device: str) -> None:
    """`require_device`, and then a real computation."""
    checks.require_device(device)
    if failure := probe.failure(device):
        remedy = f"Run {setup_command()} for a build that suits this GPU and its driver"
        raise UserError(f"{checks.torch_build()} cannot compute on {', '.join(gpus()) or device}: {failure}", remedy)


def _gpu_finding() -> Finding:
    names = ", ".join(gpus())
    torch = checks.torch_build()
    if not names:
        of_cluster = cluster_gpus()
        if of_cluster and torch and not has_kernels(torch.cuda, of_cluster.oldest_cuda):
            return Finding("note", f"{torch} cannot use all of this cluster's GPUs", f"Run {setup_command()}")
        return Finding("note", "no NVIDIA GPU here, so --device cuda is refused on this machine")
    remedy = f"Run {setup_command()} for a build that suits this GPU and its driver"
    if torch is None or torch.cuda is None:
        return Finding("note", f"torch was built for the CPU only and cannot use {names}", remedy)
    if failure := probe.failure("cuda", libraries=False):
        return Finding("note", f"{torch} cannot use {names}: {failure}", remedy)
    if checks.k2_problems("cuda"):
        return Finding("note", f"torch computes on {names}, but no k2 does, so training is slower", remedy)
    return Finding("ok", f"torch and k2 compute on {names}")


def _k2_finding() -> Finding:
    if problems := checks.k2_problems():
        return Finding("note", f"{'; '.join(problems)}. {checks.WITHOUT_K2}", "For k2, run `asrkit setup`")
    return Finding("ok", "k2 matches it and computes a gradient")


def _optional_findings() -> Iterator[Finding]:
    for name in checks.OPTIONAL_LIBRARIES:
        try:
            checks.require_library(name)
        except UserError as error:
            yield Finding("note", error.cause)


def _stack_findings() -> list[Finding]:
    if problems := checks.torch_problems() + checks.library_problems():
        # One remedy serves them all, so only the last shows it.
        findings = [Finding("problem", text) for text in problems[:-1]]
        findings.append(Finding("problem", problems[-1], checks.SETUP_REMEDY))
        return findings
    if failure := probe.failure():
        return [Finding("problem", f"the versions match, but a trial fails: {failure}", "Run `asrkit setup --force`")]
    works = Finding("ok", f"{checks.torch_build()} computes, and Lhotse loads")
    return [works, _k2_finding(), *_optional_findings(), _gpu_finding()]


def examine() -> list[Finding]:
    findings = _stack_findings()
    if findings[0].status == "problem":
        findings.append(Finding("note", "the text, language model and scoring commands do not need the stack"))
    if shutil.which("sbatch") is None:
        findings.append(Finding("note", "no sbatch on the PATH, so --cluster slurm cannot be used here"))
    return findings
