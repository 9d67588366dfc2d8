"""The software and hardware that a result was made with."""

from __future__ import annotations

import os
import platform
import subprocess
from importlib import metadata
from pathlib import Path
from typing import Any

from asrkit import __version__
from asrkit.base.machine import usable_cores

_RECORDED = (
    "numpy",
    "numba",
    "scipy",
    "jiwer",
    "torch",
    "torchaudio",
    "k2",
    "lhotse",
    "kaldifst",
    "espeakng-loader",
    "transformers",
)


def installed_version(distribution: str) -> str | None:
    try:
        return metadata.version(distribution)
    except metadata.PackageNotFoundError:
        return None


def versions() -> dict[str, str]:
    """Of Python, asrkit and the installed libraries that can change a result."""
    libraries = {name: version for name in _RECORDED if (version := installed_version(name))}
    return {"python": platform.python_version(), "asrkit": __version__, **libraries}


def _processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.machine())


def gpus() -> list[str]:
    """The GPUs that NVIDIA's driver lists, whether or not torch can use them."""
    command = ["nvidia-smi", "--query-gpu=name", "--format=csv,noheader"]
    try:
        return subprocess.run(command, capture_output=True, text=True, check=True, timeout=30).stdout.splitlines()
    except (OSError, subprocess.SubprocessError):
        return []


def hardware() -> dict[str, Any]:
    return {
        "processor": _processor(),
        "cores": usable_cores(),
        "memory_gb": round(os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30, 1),
        "gpus": gpus(),
        "system": f"{platform.system()} {platform.machine()}",
    }


def describe_hardware() -> str:
    found = hardware()
    graphics = ", ".join(found["gpus"]) or "no GPU"
    return f"{found['processor']}, {found['cores']} cores, {found['memory_gb']:.0f} GB, {graphics}, {found['system']}"
