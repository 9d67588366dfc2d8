"""The Slurm executor's jobs from start to end, and its faults, against stand-ins for Slurm's commands."""

import json
import os
import signal
import sys
import time
from dataclasses import dataclass
from pathlib import Path

import pytest

from asrkit.base.errors import UserError
from asrkit.pipeline.config.cluster import JobResources, SlurmSettings
from asrkit.pipeline.engine.experiment import Experiment
from asrkit.pipeline.engine.runner import Runner
from asrkit.pipeline.engine.step import Step

pytest.importorskip("submitit")
from asrkit.pipeline.engine.slurm import SlurmExecutor, executor, job, reasons


@dataclass(frozen=True, kw_only=True)
class Write(Step):
    stage = 1
    kind = "features"

    text: str = ""

    def run(self, output, jobs):
        output.write_text(self.text)


@dataclass(frozen=True, kw_only=True)
class Join(Step):
    stage = 2
    kind = "lm"

    parts: list[Path]

    def run(self, output, jobs):
        output.write_text("".join(part.read_text() for part in self.parts))


class Refuse(Write):
    def run(self, output, jobs):
        raise UserError("a cause", "A remedy")


class Crash(Write):
    def run(self, output, jobs):
        raise RuntimeError("the last words")


class Vanish(Write):
    def run(self, output, jobs):
        os._exit(9)


class TellScratch(Write):
    def run(self, output, jobs):
        output.write_text(os.environ.get("ASRKIT_SCRATCH", "none"))


@dataclass(frozen=True, kw_only=True)
class AwaitFile(Write):
    path: str

    def run(self, output, jobs):
        for _ in range(600):
            if not os.path.exists(self.path):
                time.sleep(0.1)
        output.touch()


@dataclass(frozen=True, kw_only=True)
class SecondRankFails(Step):
    stage = 3
    kind = "train"

    how: str

    def run(self, output, jobs):
        if os.environ["RANK"] == "0":
            time.sleep(60)  # waiting for the other
        elif self.how == "refuses":
            raise UserError("a cause", "A remedy")
        elif self.how == "crashes":
            raise RuntimeError("the second rank's words")
        print("the second rank's words", file=sys.stderr)
        os._exit(9)


@pytest.fixture
def experiment(tmp_path):
    return Experiment(tmp_path / "exp")


@pytest.fixture
def run(cluster, experiment):
    def run(steps, device="cpu", gpus=1):
        settings = SlurmSettings(resources={"train": JobResources(gpus=gpus)})
        Runner(experiment, steps, range(7)).run(SlurmExecutor(settings, 1, device))

    return run


def test_steps_of_a_kind_go_out_as_one_array(run, cluster, experiment):
    parts = [Write(name=name, text=name) for name in "ab"]
    run([*parts, Join(name="c", parts=[experiment.root / "a", experiment.root / "b"])])
    assert (experiment.root / "c").read_text() == "ab"
    assert ["--array=0-1" in script for script in cluster.scripts] == [True, False]
    assert json.loads(experiment.job_usage("a").read_text())["peak_mb"] > 10


@pytest.mark.parametrize(
    ("step", "message"), [(Refuse, "^a cause. A remedy.$"), (Crash, "the last words"), (Vanish, "for a failed")]
)
def test_a_failed_job_is_reported(run, step, message):
    with pytest.raises(UserError, match=message):
        run([step(name="a")])


@pytest.mark.parametrize(
    ("how", "message"),
    [
        ("refuses", "^a cause. A remedy.$"),
        ("crashes", r"(?s)in rank 1.*_1_log.err.*second rank's words"),
        ("dies", r"(?s)in rank 1 \(srun: .*_1_log.err.*second rank's words"),
    ],
)
def test_the_rank_that_failed_is_reported(run, monkeypatch, how, message):
    monkeypatch.setenv("NODES", "gpu* 8 gpu:2")
    monkeypatch.setattr(SlurmExecutor, "probe", lambda *arguments: None)
    with pytest.raises(UserError, match=message):
        run([SecondRankFails(name="a", device="cuda", how=how)], "cuda", gpus=2)


@pytest.mark.parametrize("late", [".steps/a/done.json", "a"])
def test_a_record_or_output_that_shows_late_is_waited_for(cluster, experiment, monkeypatch, late):
    monkeypatch.setattr(executor, "_RESULT_GRACE_SECONDS", 60)
    hidden = experiment.root / "hidden"
    pauses = []

    class OverNfs(SlurmExecutor):
        def start(self, tasks):
            super().start(tasks)
            if tasks and tasks[0].step.name == "a":
                while executor.commands.queued_jobs():
                    time.sleep(0.1)
                (experiment.root / late).rename(hidden)

        def _pause(self, followed):
            super()._pause(followed)
            pauses.append(hidden.exists())
            if len(pauses) == 4 and hidden.exists():
                hidden.rename(experiment.root / late)

    steps = [Write(name="a", text="a"), Join(name="b", parts=[experiment.root / "a"])]
    Runner(experiment, steps, range(7)).run(OverNfs(SlurmSettings(), 1, "cpu"))
    assert pauses[:5] == [True, True, True, True, False]
    assert cluster.cancelled == []
    assert [reason for _, reason in Runner(experiment, steps, range(7)).preview()] == [None, None]


def test_a_job_that_the_users_squeue_defaults_would_hide_is_not_lost(run, monkeypatch, experiment):
    monkeypatch.setenv("SQUEUE_PARTITION", "another")
    run([Write(name="a", text="a")])
    assert (experiment.root / "a").read_text() == "a"


@pytest.mark.parametrize(("is_lost", "jobs_sent"), [(False, 1), (True, 2)])
def test_a_killed_runs_job_is_followed_while_it_lives(cluster, experiment, tmp_path, is_lost, jobs_sent):
    go = tmp_path / "go"
    steps = [AwaitFile(name="a", path=str(go))]

    class Killed(SlurmExecutor):
        def wait(self):
            raise KeyboardInterrupt

        def close(self):
            pass

    class Next(SlurmExecutor):
        def wait(self):
            if is_lost:
                cluster.kill_jobs()
            go.touch()
            return super().wait()

    with pytest.raises(KeyboardInterrupt):
        Runner(experiment, steps, range(7)).run(Killed(SlurmSettings(), 1, "cpu"))
    Runner(experiment, steps, range(7)).run(Next(SlurmSettings(), 1, "cpu"))
    assert len(cluster.scripts) == jobs_sent and (experiment.root / "a").exists()


def test_a_job_keeps_scratch_on_the_nodes_disk_but_not_in_its_memory(run, experiment, monkeypatch, tmp_path):
    monkeypatch.setenv("SLURM_TMPDIR", str(tmp_path))
    run([TellScratch(name="a")])
    is_in_memory = job._file_system(tmp_path) == "tmpfs"
    assert (experiment.root / "a").read_text() == ("none" if is_in_memory else str(tmp_path))
    monkeypatch.setattr(job, "_file_system", lambda folder: "tmpfs")
    assert job._own_disk() is None


def test_a_limit_on_submitted_jobs_is_waited_out(run, cluster, experiment, monkeypatch, capsys):
    monkeypatch.setenv("MOST_JOBS", "2")
    run([Write(name=name, text=name) for name in "abcde"])
    assert [(experiment.root / name).read_text() for name in "abcde"] == list("abcde")
    assert cluster.cancelled == [] and "sbatch: error" not in capsys.readouterr().err
    assert len(list(experiment.slurm_logs.glob(".submission_file*"))) == len(cluster.scripts)


@pytest.mark.parametrize(
    ("variable", "value", "remedy"),
    [
        ("MOST_JOBS", "0", "You may submit no job"),
        ("REFUSAL", "QOSMaxWallDurationPerJobLimit", "Lower slurm.resources.features.minutes"),
        ("REFUSAL", "Invalid account or account/partition combination specified", "Set slurm.account"),
        ("REASON", "PartitionTimeLimit", "for ever.*Lower slurm.resources.features.minutes"),
        ("REASON", "QOSMaxMemoryPerJob", "for ever.*Lower slurm.resources.features.memory_gb"),
    ],
)
def test_what_waiting_cannot_mend_stops_the_run(run, cluster, tmp_path, monkeypatch, variable, value, remedy):
    monkeypatch.setattr(reasons, "_PATIENCE_SECONDS", 0)
    monkeypatch.setenv(variable, value)
    with pytest.raises(UserError, match=remedy):
        run([AwaitFile(name="a", path=str(tmp_path / "go"))])
    (tmp_path / "go").touch()
    assert len(cluster.cancelled) == (variable == "REASON")


def test_a_qos_that_lifts_no_limit_has_the_job_sent_again_within_it(cluster, experiment, monkeypatch):
    monkeypatch.setattr(reasons, "_PATIENCE_SECONDS", 0)
    monkeypatch.setenv("NODES", "cpu* 8 (null) 30:00")
    monkeypatch.setenv("HOLD", "1")

    def queued_jobs():
        monkeypatch.delenv("HOLD", raising=False)
        job = json.loads(experiment.sent_job("a").read_text())["job"]
        return {job: "PartitionTimeLimit" if len(cluster.scripts) == 1 else ""}

    monkeypatch.setattr(executor.commands, "queued_jobs", queued_jobs)
    Runner(experiment, [Write(name="a")], range(7)).run(SlurmExecutor(SlurmSettings(sbatch={"qos": "a"}), 1, "cpu"))
    assert ["--time=30\n" in script for script in cluster.scripts] == [False, True] and len(cluster.cancelled) == 1


def test_a_reason_that_may_clear_is_told_once(run, monkeypatch, caplog):
    caplog.set_level("INFO", "asrkit")
    monkeypatch.setattr(reasons, "_PATIENCE_SECONDS", 0)
    monkeypatch.setenv("REASON", "ReqNodeNotAvail, Reserved for maintenance")
    run([Write(name="a"), Write(name="b")])
    (line,) = [message for message in caplog.messages if "waiting" in message]
    assert line.endswith("ReqNodeNotAvail, Reserved for maintenance: a, b")


@pytest.mark.parametrize(("others", "stops"), [({}, True), ({"7": ""}, False)])
def test_a_limit_for_each_user_is_hopeless_only_while_none_of_their_jobs_runs(others, stops):
    waiting = reasons.Waiting()
    queue = {"1": "QOSMaxCpuPerUserLimit", **others}
    assert waiting.update({"1": "a"}, queue, now=0) is None
    assert bool(waiting.update({"1": "a"}, queue, now=3600)) == stops


class RunOutOfTime(Write):
    """Gets Slurm's warning at once, which to submitit is a time-out if the job has ten minutes or fewer."""

    def run(self, output, jobs):
        os.kill(os.getpid(), signal.SIGUSR2)
        time.sleep(60)


class ResumeAfterTimeOut(RunOutOfTime):
    resumes = True


@pytest.mark.parametrize(
    ("step", "minutes", "message", "requeued"),
    [
        (RunOutOfTime, 5, "its 5 minutes, and this step cannot resume. Raise slurm.resources.features.minutes", False),
        (RunOutOfTime, 60, "its 10 minutes.*partition's limit", False),
        (ResumeAfterTimeOut, 5, "for a failed", True),  # the stand-in does not start it again
    ],
)
def test_only_a_step_that_resumes_is_queued_again(cluster, experiment, monkeypatch, step, minutes, message, requeued):
    monkeypatch.setenv("NODES", "cpu* 8 (null) 10:00")
    settings = SlurmSettings(resources={"features": JobResources(minutes=minutes)})
    with pytest.raises(UserError, match=message):
        Runner(experiment, [step(name="a")], range(7)).run(SlurmExecutor(settings, 1, "cpu"))
    assert bool(cluster.requeued) == requeued


def test_cuda_is_refused_on_a_cluster_without_gpus(run):
    with pytest.raises(UserError, match="no node of this cluster has a GPU"):
        run([], "cuda")
