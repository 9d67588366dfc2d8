"""What the benchmarks share: measuring work in a child process, and printing the results."""

from __future__ import annotations

import argparse
import json
import multiprocessing
import os
import resource
import subprocess
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from asrkit.stack import describe_hardware, hardware, versions

# Linux counts a parent's resident memory in its child's peak, so a small interpreter starts and measures the command.
_LAUNCHER = """
import os, resource, sys, time
report, cap, *command = sys.argv[1:]
if int(cap):
    resource.setrlimit(resource.RLIMIT_AS, (int(cap), int(cap)))
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(command[0], command, os.environ), 0)
wall, cpu = time.perf_counter() - start, usage.ru_utime + usage.ru_stime
with open(report, "w") as file:
    print([wall, cpu, usage.ru_maxrss / 1024, os.waitstatus_to_exitcode(status)], file=file)
"""


@dataclass(frozen=True)
class Measurement:
    wall_seconds: float
    cpu_seconds: float
    peak_mb: float  # resident memory of the largest single process
    returncode: int
    output: Any  # a command's standard output, or a function's result
    errors: str

    @property
    def ok(self) -> bool:
        return self.returncode == 0


def _checked(measurement: Measurement, what: str, check: bool) -> Measurement:
    if check and not measurement.ok:
        raise RuntimeError(f"{what} ended with status {measurement.returncode}:\n{measurement.errors[-4000:]}")
    return measurement


def measure_command(
    argv: Sequence[object],
    *,
    memory_cap_mb: int | None = None,
    stdin: str | Path | None = None,
    cwd: str | Path | None = None,
    env: Mapping[str, str] | None = None,
    check: bool = True,
) -> Measurement:
    """Runs a command. The cap is on address space, which is larger than resident memory."""
    command = [str(part) for part in argv]
    cap_bytes = (memory_cap_mb or 0) << 20
    with tempfile.NamedTemporaryFile("r") as report, open(stdin or os.devnull, "rb") as source:
        finished = subprocess.run(
            [sys.executable, "-I", "-S", "-c", _LAUNCHER, report.name, str(cap_bytes), *command],
            stdin=source,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            cwd=cwd,
            env={**os.environ, **(env or {})},
        )
        if finished.returncode:
            raise RuntimeError(f"could not start {command[0]}:\n{finished.stderr}")
        wall, cpu, peak, status = json.load(report)
    return _checked(Measurement(wall, cpu, peak, status, finished.stdout, finished.stderr), command[0], check)


def _cpu_seconds() -> float:
    times = os.times()
    return times.children_user + times.children_system + time.process_time()


def _peak_mb() -> float:
    # Unlike ru_maxrss, VmHWM starts afresh at exec.
    status = Path("/proc/self/status").read_text().split()
    return int(status[status.index("VmHWM:") + 1]) / 1024


def _call(pipe: Connection, cap_mb: int | None, function: Callable[..., Any], args: Any, kwargs: Any) -> None:
    if cap_mb:
        resource.setrlimit(resource.RLIMIT_AS, (cap_mb << 20, cap_mb << 20))
    result = None
    errors = ""
    wall_start = time.perf_counter()
    cpu_start = _cpu_seconds()
    try:
        result = function(*args, **kwargs)
    except Exception:
        errors = traceback.format_exc()
    measurement = Measurement(
        wall_seconds=time.perf_counter() - wall_start,
        cpu_seconds=_cpu_seconds() - cpu_start,
        peak_mb=_peak_mb(),
        returncode=1 if errors else 0,
        output=result,
        errors=errors,
    )
    pipe.send(measurement)


def measure_function(
    function: Callable[..., Any], *args: Any, memory_cap_mb: int | None = None, check: bool = True, **kwargs: Any
) -> Measurement:
    """Calls a module-level function in a new interpreter. Times cover the call; peak memory, the whole process."""
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_call, args=(sender, memory_cap_mb, function, args, kwargs))
    child.start()
    sender.close()
    try:
        measurement = receiver.recv()
    except EOFError:
        child.join()
        unknown = float("nan")
        measurement = Measurement(unknown, unknown, unknown, child.exitcode or 1, None, "the process died")
    child.join()
    return _checked(measurement, function.__name__, check)


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--json", action="store_true", help="print JSON instead of Markdown")
    return parser


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
    if isinstance(value, int) and not isinstance(value, bool):
        return f"{value:,}"
    return "" if value is None else str(value).replace("|", "\\|")


def markdown_table(rows: Sequence[Mapping[str, object]]) -> str:
    columns = list(dict.fromkeys(column for row in rows for column in row))
    lines = [columns, ["---"] * len(columns)]
    for row in rows:
        lines.append([_cell(row.get(column)) for column in columns])
    return "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def print_results(title: str, rows: Sequence[Mapping[str, object]], as_json: bool) -> None:
    if as_json:
        print(json.dumps({"title": title, "hardware": hardware(), "versions": versions(), "rows": rows}, indent=1))
    else:
        print(f"### {title}\n\n{markdown_table(rows)}\n\nMeasured on: {describe_hardware()}.")
