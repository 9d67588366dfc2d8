"""Locks where the file system has no flock, and the processes of one job agreeing on whether to work."""

import errno
import fcntl
import os
import socket
import subprocess
import sys
import threading
import time
from dataclasses import dataclass

import pytest

from asrkit.pipeline.engine import locks, task
from asrkit.pipeline.engine.experiment import Experiment
from asrkit.pipeline.engine.step import Step, option


@pytest.fixture
def no_flock(monkeypatch):
    def flock(file, operation):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(fcntl, "flock", flock)
    monkeypatch.setattr(locks, "_RENEWAL_SECONDS", 0.02)


def leave_lease(folder, host):
    """As a process on that host does when it is killed."""
    script = (
        "import os, socket, sys, filelock\n"
        "socket.gethostname = lambda: sys.argv[2]\n"
        f"with filelock.SoftFileLease(sys.argv[1], lease_duration={locks._EXPIRY_SECONDS}): os._exit(0)"
    )
    subprocess.run([sys.executable, "-c", script, folder / "lock.lease", host], check=True)
    assert (folder / "lock.lease").exists()


def in_thread(function, name=None):
    thread = threading.Thread(target=function, name=name, daemon=True)
    thread.start()
    return thread


@pytest.mark.parametrize("wait", [True, False])
def test_the_lease_of_a_job_killed_on_another_node_runs_out(no_flock, tmp_path, monkeypatch, wait):
    monkeypatch.setattr(locks, "_EXPIRY_SECONDS", 0.3)
    leave_lease(tmp_path, "another-node")
    os.utime(tmp_path / "lock.lease", (0, 0))  # that node's clock must not matter
    started = time.monotonic()
    with locks.locked(tmp_path / "lock", wait=wait):
        assert time.monotonic() - started >= 0.3


def test_the_lease_of_a_dead_process_here_is_taken_without_waiting(no_flock, tmp_path):
    leave_lease(tmp_path, socket.gethostname())
    started = time.monotonic()
    with locks.locked(tmp_path / "lock", wait=False):
        assert time.monotonic() - started < locks._EXPIRY_SECONDS / 2


def test_a_living_owner_keeps_its_lease(no_flock, tmp_path):
    with locks.locked(tmp_path / "lock", wait=False), pytest.raises(locks.Taken):  # noqa: SIM117
        with locks.locked(tmp_path / "lock", wait=False):
            pass


def test_waiting_owners_take_turns_after_a_killed_one(no_flock, tmp_path):
    leave_lease(tmp_path, socket.gethostname())
    events = []

    def own():
        with locks.locked(tmp_path / "lock", wait=True):
            events.append("in")
            time.sleep(0.05)
            events.append("out")

    for thread in [in_thread(own) for _ in range(4)]:
        thread.join(30)
    assert events == ["in", "out"] * 4


@dataclass(frozen=True, kw_only=True)
class Meet(Step):
    stage = 3
    kind = "train"

    barrier: threading.Barrier = option()

    def run(self, output, jobs):
        output.touch()
        self.barrier.wait(30)


@pytest.fixture
def training(tmp_path, monkeypatch):
    """For two ranks, which are the threads named 0 and 1."""
    monkeypatch.setattr(task, "process_rank", lambda: int(threading.current_thread().name))
    monkeypatch.setattr(task, "_POLL_SECONDS", 0.01)
    return task.Task(Experiment(tmp_path), Meet(name="model", barrier=threading.Barrier(2)), "fingerprint")


def test_all_ranks_train_if_the_first_does(training):
    for rank in [in_thread(lambda: training.run(1), name) for name in "10"]:
        rank.join(30)
    assert training.is_done


def test_no_rank_trains_if_an_earlier_job_finishes_the_step(training):
    workspace = training.experiment.workspace("model")
    workspace.mkdir(parents=True)
    with locks.locked(workspace / "lock", wait=True):
        ranks = [in_thread(lambda: training.run(1), name) for name in "01"]
        time.sleep(0.2)
        training.experiment.write_record("model", "fingerprint", "digest", 1, {})
    for rank in ranks:
        rank.join(10)
    assert not any(rank.is_alive() for rank in ranks)
