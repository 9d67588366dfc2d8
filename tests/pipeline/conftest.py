import ast
import os
import signal
from pathlib import Path

import pytest

from tests.pipeline.stand_in_slurm import COMMANDS


class Cluster:
    def __init__(self, queue):
        self._queue = queue

    def _submissions(self):
        path = self._queue.with_suffix(".scripts")
        return [ast.literal_eval(line) for line in path.read_text().splitlines()] if path.exists() else []

    @property
    def scripts(self):
        return [script for script, _ in self._submissions()]

    @property
    def environments(self):
        return [environment for _, environment in self._submissions()]

    def _words(self, suffix):
        path = self._queue.with_suffix(suffix)
        return path.read_text().split() if path.exists() else []

    @property
    def cancelled(self):
        return self._words(".cancelled")

    @property
    def requeued(self):
        return self._words(".requeued")

    def kill_jobs(self):
        for line in self._queue.read_text().splitlines():
            os.killpg(int(line.split()[0]), signal.SIGKILL)


@pytest.fixture
def cluster(tmp_path, monkeypatch):
    """Puts the stand-ins for Slurm's commands on the PATH, and tells what they were given."""
    pytest.importorskip("submitit")
    from asrkit.pipeline.engine.slurm import executor

    for name, script in COMMANDS.items():
        (tmp_path / name).write_text(script)
        (tmp_path / name).chmod(0o755)
    (tmp_path / "queue").touch()
    monkeypatch.setenv("PATH", f"{tmp_path}:{os.environ['PATH']}")
    monkeypatch.setenv("QUEUE", str(tmp_path / "queue"))
    monkeypatch.setenv("PYTHONPATH", str(Path(__file__).parents[2]))
    for name in ("_POLL_SECONDS", "_QUEUE_POLL_SECONDS", "_RESULT_GRACE_SECONDS"):
        monkeypatch.setattr(executor, name, 0.1)
    return Cluster(tmp_path / "queue")
