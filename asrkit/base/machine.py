"""Facts about the machine that this process runs on."""

import ctypes
import os
from pathlib import Path

_RESET_PEAK = "5"


def usable_cores() -> int:
    """Under Slurm or taskset this is fewer than the machine has."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def let_idle_threads_sleep() -> None:
    """Call it before torch is imported.

    OpenMP's threads spin while they wait for one another. Beside other work they then burn the very time that the
    thread they wait for needs, and a training takes many times as long.
    """
    os.environ.setdefault("OMP_WAIT_POLICY", "PASSIVE")


class MemoryMeter:
    """How far this process's resident memory has risen since the meter was made. Only Linux tells."""

    def __init__(self) -> None:
        try:
            # Memory that earlier work has freed would be used again unseen, unless it goes back to the system.
            ctypes.CDLL(None).malloc_trim(0)
            Path("/proc/self/clear_refs").write_text(_RESET_PEAK)
            self._start_kb: int | None = _status_kb("VmRSS")
        except (OSError, AttributeError, KeyError):
            self._start_kb = None

    def peak_growth_mb(self) -> float | None:
        if self._start_kb is None:
            return None
        return round((_status_kb("VmHWM") - self._start_kb) / 1024)


def _status_kb(key: str) -> int:
    lines = Path("/proc/self/status").read_text().splitlines()
    values = dict(line.split(":", 1) for line in lines)
    return int(values[key].split()[0])
