"""Handing jobs to sbatch through submitit, in arrays as large as the cluster's limit on submitted jobs allows."""

from __future__ import annotations

import logging
import re
from collections.abc import Callable, Sequence
from contextlib import redirect_stderr
from io import StringIO
from pathlib import Path
from typing import Any

import submitit

from asrkit.base.errors import UserError
from asrkit.pipeline.config.cluster import Request, SlurmSettings
from asrkit.pipeline.engine.slurm import commands, reasons
from asrkit.pipeline.engine.slurm.parameters import job_parameters
from asrkit.pipeline.engine.slurm.partitions import Partitions
from asrkit.pipeline.engine.step import Kind

_log = logging.getLogger(__name__)
_LARGEST_ARRAY = 1000  # Slurm's default MaxArraySize
# One refusal proves nothing: the user's last job may have left the queue just after it.
_REFUSALS_WITH_AN_EMPTY_QUEUE = 3
_NOT_YET_A_JOBS = re.compile(r"[0-9a-f]{32}\.pkl|\.submission_file_\w+\.sh")


def _submit_quietly(executor: Any, calls: Sequence[Callable[[], Any]], logs: Path) -> list[submitit.Job[Any]]:
    """A refusal may be repeated for hours, so it leaves neither files nor lines on the terminal."""
    files_before = set(logs.glob("*"))
    try:
        with commands.outside_any_allocation(), redirect_stderr(StringIO()) as remarks:
            jobs = executor.submit_array(calls)
    except submitit.core.utils.FailedJobError:
        for file in set(logs.glob("*")) - files_before:
            if _NOT_YET_A_JOBS.fullmatch(file.name):
                file.unlink()
        raise
    if remarks.getvalue().strip():
        _log.info("%s", remarks.getvalue().strip())
    return jobs


class Submitter:
    def __init__(self, settings: SlurmSettings, partitions: Partitions) -> None:
        self._settings = settings
        self._partitions = partitions
        self._array_size = _LARGEST_ARRAY
        self._vain_refusals = 0
        self._has_mentioned_limit = False

    def submit(
        self, calls: Sequence[Callable[[], Any]], kind: Kind, request: Request, logs: Path, name: str | None = None
    ) -> list[submitit.Job[Any]]:
        """The jobs of the first calls, in one array. None while the limit on submitted jobs is reached."""
        executor = submitit.SlurmExecutor(logs, max_num_timeout=self._settings.max_timeouts)
        executor.update_parameters(job_name=f"asrkit-{name or kind}", **job_parameters(self._settings, request))
        while True:
            array = calls[: self._array_size]
            try:
                jobs = _submit_quietly(executor, array, logs)
            except submitit.core.utils.FailedJobError as error:
                refusal = " ".join(str(error).replace("sbatch: error:", "").split())
            else:
                self._vain_refusals = 0
                if len(array) == len(calls):
                    self._array_size = max(self._array_size, 2 * len(array))
                return jobs
            if reasons.is_submit_limit(refusal) and len(array) > 1:
                self._array_size = len(array) // 2
            elif self._can_wait_out(refusal):
                return []
            else:
                raise UserError(
                    f"Slurm refused the {name or kind} jobs: {refusal}", self.remedy(refusal, kind, request)
                )

    def remedy(self, slurms_words: str, kind: Kind, request: Request) -> str:
        if self._partitions.is_misplaced(request):
            return self._partitions.advice(kind, request)
        general = f"Change slurm.partition, slurm.account or slurm.resources.{kind} with --set"
        return reasons.remedy(slurms_words, kind) or general

    def _can_wait_out(self, refusal: str) -> bool:
        if not reasons.is_submit_limit(refusal):
            return False
        is_vain = commands.queued_jobs() == {} and not reasons.others_can_make_room(refusal)
        self._vain_refusals = self._vain_refusals + 1 if is_vain else 0
        if not self._has_mentioned_limit:
            _log.info("Slurm takes no more jobs for now, so further steps are sent as others end: %s", refusal)
            self._has_mentioned_limit = True
        return self._vain_refusals < _REFUSALS_WITH_AN_EMPTY_QUEUE
