"""PyTorch's own package index, which has a build of torch for the CPU and for each of several versions of CUDA."""

from __future__ import annotations

import platform
import re
from collections.abc import Sequence

from packaging.version import Version

from asrkit.base.errors import UserError
from asrkit.stack.checks import OLDEST_TORCH, Build
from asrkit.stack.pip import pip

_INDEX = "https://download.pytorch.org/whl/{}"
_CUDA_VERSIONS = ("11.8", "12.1", "12.4", "12.6", "12.8", "13.0")
# Behind a firewall that drops packets, pip's own patience would last for minutes.
_IMPATIENT = ("--retries", "0", "--timeout", "15")


def _suffix(cuda: str | None) -> str:
    return f"cu{cuda.replace('.', '')}" if cuda else "cpu"


def flavour_for(newest_cuda: str | None) -> str | None:
    """The newest CUDA of the index that such a driver runs; None for the CPU."""
    usable = [cuda for cuda in _CUDA_VERSIONS if newest_cuda and Version(cuda) <= Version(newest_cuda)]
    return usable[-1] if usable else None


def pip_options(cuda: str | None, mirror: str | None) -> tuple[str, ...]:
    return "--extra-index-url", mirror or _INDEX.format(_suffix(cuda))


def _has_suffix(cuda: str | None) -> bool:
    """Only x86-64 Linux has several CPU and CUDA builds of every version, told apart by a suffix."""
    return cuda is not None or (platform.system(), platform.machine()) == ("Linux", "x86_64")


def requirement(build: Build) -> str:
    return f"torch=={build.torch}+{_suffix(build.cuda)}" if _has_suffix(build.cuda) else f"torch=={build.torch}"


def newest_build(cuda: str | None, series: str | None, options: Sequence[str]) -> Build | None:
    """Among all that pip can see, which includes the user's own mirrors and folders of wheels."""
    if platform.system() != "Linux":
        return None  # a Mac has one build only
    try:
        listing = pip("index", "versions", "torch", *_IMPATIENT, *options)
    except UserError:
        return None
    versions = re.findall(rf"(?<![\w.])(\d+\.\d+\.\d+)\+{_suffix(cuda)}(?![\w.])", listing)
    builds = [Build(version, cuda) for version in versions if Version(version) >= Version(OLDEST_TORCH)]
    fitting = [build for build in builds if build.is_of_series(series)]
    return max(fitting, key=lambda build: Version(build.torch), default=None)
