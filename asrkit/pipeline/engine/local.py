"""Runs steps on this machine: one at a time if it uses all cores itself, otherwise side by side."""

from __future__ import annotations

import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from multiprocessing.connection import Connection

from asrkit.base.errors import UserError
from asrkit.base.progress import track
from asrkit.pipeline.engine.experiment import Experiment
from asrkit.pipeline.engine.step import Step
from asrkit.pipeline.engine.task import Task
from asrkit.pipeline.outline import STAGES

_log = logging.getLogger(__name__)


class LocalExecutor:
    def __init__(self, jobs: int) -> None:
        self._jobs = jobs
        self._waiting: list[Task] = []
        self._pool: ProcessPoolExecutor | None = None
        self._announced_stage = -1

    def check(self, step: Step) -> None:
        """Every step is given a try."""

    def probe(self, step: Step, experiment: Experiment) -> None:
        """This machine's device has been checked already."""

    def start(self, tasks: Sequence[Task]) -> None:
        # Under torchrun the other processes go through the trainings in the plan's order, so this one must too.
        self._waiting = sorted([*self._waiting, *tasks], key=lambda task: (task.step.stage, task.position))

    def wait(self) -> Iterator[Task]:
        first = self._waiting[0].step
        if first.stage != self._announced_stage:
            _log.info("stage %d: %s", first.stage, STAGES[first.stage])
            self._announced_stage = first.stage
        small = [task for task in self._waiting if task.step.stage == first.stage and task.step.cores != "all"]
        if self._jobs > 1 and len(small) > 1:
            self._waiting = [task for task in self._waiting if not any(task is other for other in small)]
            yield from self._side_by_side(small)
        else:
            task = self._waiting.pop(0)
            task.run(self._jobs)
            yield task

    def _side_by_side(self, tasks: Sequence[Task]) -> Iterator[Task]:
        if self._pool is None:
            # Spawned, because a forked worker hangs on the threads that torch has started.
            context = multiprocessing.get_context("spawn")
            self._lifeline_end, self._lifeline = context.Pipe(duplex=False)
            self._pool = ProcessPoolExecutor(self._jobs, context, _start_worker, (self._lifeline_end,))
        futures = {self._pool.submit(task.run, max(1, self._jobs // len(tasks))): task for task in tasks}
        for future in track(as_completed(futures), STAGES[tasks[0].step.stage], len(tasks)):
            try:
                future.result()
            except BrokenProcessPool:
                cause = f"the process running {futures[future].step.name} was killed, perhaps for lack of memory"
                raise UserError(cause, "Run again with fewer --jobs; finished steps are kept") from None
            yield futures[future]

    def close(self) -> None:
        if self._pool is not None:
            self._lifeline.close()
            self._pool.shutdown(cancel_futures=True)
            self._lifeline_end.close()
            self._pool = None


def _start_worker(lifeline: Connection) -> None:
    for variable in ("OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS"):
        os.environ[variable] = "1"
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    warnings = logging.StreamHandler()
    warnings.setLevel(logging.WARNING)
    warnings.setFormatter(logging.Formatter("warning: %(message)s"))
    logging.getLogger().addHandler(warnings)
    # The one message that explains a long silence.
    logging.getLogger("asrkit.base.kernel_cache").addHandler(logging.StreamHandler())
    threading.Thread(target=_exit_when_cut, args=(lifeline,), daemon=True).start()


def _exit_when_cut(lifeline: Connection) -> None:
    """The pipe closes when the run ends or is killed, so no worker outlives it."""
    lifeline.poll(None)
    os._exit(0)
