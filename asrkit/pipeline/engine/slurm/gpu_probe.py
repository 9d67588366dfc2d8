"""A short job that tries a GPU node, so that a stack that cannot use it shows before hours of other work."""

from __future__ import annotations

from dataclasses import dataclass, replace

from asrkit.base.errors import UserError
from asrkit.pipeline.config.cluster import Request
from asrkit.stack import describe_hardware
from asrkit.stack.doctor import require_working_gpu

_MINUTES = 10
_MEMORY_GB = 8


def probe_request(request: Request) -> Request:
    """Small, so that it soon finds a gap, but with the partition and the options that choose the kind of node."""
    memory_gb = None if request.memory_gb is None else min(request.memory_gb, _MEMORY_GB)
    minutes = min(request.minutes, _MINUTES)
    return replace(request, nodes=1, gpus=1, processes=1, cpus=1, memory_gb=memory_gb, minutes=minutes)


@dataclass(frozen=True)
class ProbeJob:
    device: str

    def __call__(self) -> UserError | None:
        print(describe_hardware())
        try:
            require_working_gpu(self.device)
        except UserError as error:
            return UserError(f"on a GPU node: {error.cause}", error.remedy)
        return None
