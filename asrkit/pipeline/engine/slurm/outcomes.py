"""What a job has left behind: each rank's result, and the log of the one that died."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Any

import submitit
from submitit.core.utils import JobPaths, pickle_load

from asrkit.base.errors import UserError

_LOG_LINES_SHOWN = 25
_LOG_TAIL_CHARACTERS = 2000
# As in "srun: error: node7: task 2: Segmentation fault". The first such line is the cause, and later ones follow.
_RANK_DIED = re.compile(r"^srun: error: \S+ tasks? (\d+)\S*: .*", re.MULTILINE)


class Outcome:
    def __init__(self, job: submitit.Job[Any]) -> None:
        self._job_id = job.job_id
        self._ranks = [JobPaths(job.paths.folder, job.job_id, rank) for rank in range(job.num_tasks)]
        self._results = {
            rank: pickle_load(paths.result_pickle)
            for rank, paths in enumerate(self._ranks)
            if paths.result_pickle.exists()
        }

    @property
    def refusal(self) -> UserError | None:
        return next((value for _, value in self._results.values() if isinstance(value, UserError)), None)

    @property
    def crashed_ranks(self) -> list[int]:
        """Those that raised an exception, the earliest first."""
        ranks = [rank for rank, (status, _) in self._results.items() if status == "error"]
        return sorted(ranks, key=lambda rank: self._ranks[rank].result_pickle.stat().st_mtime_ns)

    @property
    def succeeded(self) -> bool:
        return len(self._results) == len(self._ranks) and not (self.refusal or self.crashed_ranks)

    @property
    def timed_out(self) -> bool:
        """For good. submitit says so when it is warned in time, and Slurm when it has to kill the job."""
        if self._results:
            return any("not requeued because: timed-out" in str(value) for _, value in self._results.values())
        return "DUE TO TIME LIMIT" in _read(self._ranks[0].stderr)[-_LOG_TAIL_CHARACTERS:]

    def description(self, what: str) -> str:
        """Of a failure, with the end of the log that tells most."""
        rank, verdict = self._first_to_die()
        log = self._ranks[rank].stderr
        lines = _read(log).splitlines()
        if not lines and rank in self.crashed_ranks:
            lines = self._results[rank][1].splitlines()  # the traceback, while the log has yet to arrive
        shown = "\n".join(f"    {line}" for line in lines[-_LOG_LINES_SHOWN:]) or "    (empty)"
        where = f" in rank {rank}{verdict}" if len(self._ranks) > 1 else ""
        return f"Slurm job {self._job_id} for {what} failed{where}. The end of {log}:\n{shown}\n"

    def _first_to_die(self) -> tuple[int, str]:
        """srun's word goes first: when a rank is killed, the others raise exceptions about the lost connection."""
        deaths = list(_RANK_DIED.finditer(_read(self._ranks[0].stderr)))
        if deaths and int(deaths[0][1]) not in self.crashed_ranks and int(deaths[0][1]) < len(self._ranks):
            return int(deaths[0][1]), f" ({deaths[0][0]})"
        return next(iter(self.crashed_ranks), 0), ""


def _read(log: Path) -> str:
    return log.read_text(errors="replace") if log.exists() else ""
