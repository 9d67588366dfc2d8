"""What the lab's command asks of Slurm, read from the scripts that sbatch is given."""

import os
import re

import pytest

from asrkit.base.errors import UserError
from asrkit.cli.main import main
from asrkit.pipeline import run
from asrkit.pipeline.config.loading import find_recipe, load_recipe
from asrkit.pipeline.engine.experiment import Experiment
from asrkit.pipeline.engine.task import Task

pytest.importorskip("submitit")
from asrkit.pipeline.engine.slurm import SlurmExecutor

SITE = ["slurm.partition=cpu", "slurm.gpu_partition=gpu", "slurm.account=lab"]
COMMAND = ["run", "bnsi", "--corpus", "corpus", "--text", "text.txt", "--cluster", "slurm", "--device", "cuda"]


@pytest.fixture(autouse=True)
def login_node(cluster, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NODES", "cpu* 128 (null)\ngpu 64 gpu:h100:4")
    monkeypatch.setattr(os, "sched_getaffinity", lambda process: range(128))
    monkeypatch.setattr(run, "require_stack", lambda: None)
    monkeypatch.setattr(run, "require_gpu_build", lambda: None)
    (tmp_path / "corpus").mkdir()
    (tmp_path / "text.txt").write_text("pet let\n")


def options(script):
    return dict(re.findall(r"^#SBATCH --([\w-]+)=(.*)$", script, re.MULTILINE))


@pytest.fixture
def asked(cluster, tmp_path, monkeypatch):
    """The options of one step's script."""
    monkeypatch.setenv("HOLD", "1")
    monkeypatch.setattr(SlurmExecutor, "probe", lambda *arguments: None)

    def asked(name, *overrides, jobs=None):
        inputs = ["corpus.source=corpus", "text=text.txt", "device=cuda"]
        recipe = load_recipe(find_recipe("bnsi"), [*inputs, *SITE, *overrides])
        experiment = Experiment(tmp_path / "exp")
        (step,) = [step for step in run.planned_steps(recipe, experiment) if step.name == name]
        SlurmExecutor(recipe.slurm, jobs, recipe.device).start([Task(experiment, step, "fingerprint")])
        return options(cluster.scripts[-1])

    return asked


@pytest.mark.parametrize(
    ("step", "cpus", "memory", "gres", "partition"),
    [
        ("data", "4", "4G", None, "cpu"),
        ("features/train/1-of-16", "1", "4G", None, "cpu"),
        ("text/1-text.txt", "8", "16G", None, "cpu"),
        ("lm/END-12-3gram", "1", "16G", None, "cpu"),
        ("acoustic/main", "4", "16G", "gpu:1", "gpu"),
        ("scores/main/test", "4", "8G", "gpu:1", "gpu"),
        ("decode/baseline-3gram", "4", "12G", None, "cpu"),
        ("controls/at-baseline-weights/END-12-3gram-alpha0", "4", "12G", None, "cpu"),
        ("report", "1", "4G", None, "cpu"),
    ],
)
def test_each_kind_of_step_has_its_own_default(asked, cluster, step, cpus, memory, gres, partition):
    found = asked(step)
    assert (found["cpus-per-task"], found["mem"], found.get("gres")) == (cpus, memory, gres)
    assert (found["partition"], found["account"], found["ntasks-per-node"]) == (partition, "lab", "1")
    assert re.search(rf"^srun .* --cpus-per-task={cpus} ", cluster.scripts[-1], re.MULTILINE)


def test_memory_grows_with_the_gpus_unless_it_is_given(asked):
    four = ("acoustic/main", "slurm.resources.train.gpus=4")
    found = asked(*four)
    assert (found["gres"], found["ntasks-per-node"], found["cpus-per-task"], found["mem"]) == ("gpu:4", "4", "4", "64G")
    assert asked(*four, "slurm.resources.train.memory_gb=40")["mem"] == "40G"
    assert "mem" not in asked(*four, "slurm.resources.train.memory_gb=null")


def test_given_cpus_win_and_only_the_default_fits_itself_to_the_nodes(asked, monkeypatch):
    monkeypatch.setenv("NODES", "cpu* 128 (null)\ngpu 8 gpu:4\ngpu 64 (null)")
    four = ("acoustic/main", "slurm.resources.train.gpus=4")
    assert asked(*four)["cpus-per-task"] == "2"
    with pytest.raises(UserError, match="ask for 24 CPUs, and a node has 8"):
        asked(*four, jobs=6)
    monkeypatch.setenv("NODES", "cpu* 128 (null)\ngpu 64 gpu:4")
    assert asked(*four, jobs=6)["cpus-per-task"] == "6"
    assert asked(*four, "slurm.resources.train.cpus=7", jobs=6)["cpus-per-task"] == "7"


UNNAMED = ("slurm.partition=null", "slurm.gpu_partition=null")
CPU = "cpu* 128 (null) 2-00:00:00 256000 up\n"


@pytest.mark.parametrize(
    ("others", "settings", "partition", "minutes"),
    [
        ("gpu 64 gpu:a100:4(S:0-1) 12:00:00 512000 up", UNNAMED, "gpu", "720"),
        ("gpu 64 gpu:4 infinite 512000 up", ["slurm.gpu_partition=null"], "gpu", "1440"),
        ("gpu 64 gpu:4 30:00 512000 up\nold 8 gpu:1 infinite 64000 down", UNNAMED, "gpu", "30"),
        ("gpu 64 gpu:4 8:00:00 512000 up\nviz 8 gpu:1 infinite 8000 up", UNNAMED, "gpu", "480"),
        ("gpu 64 gpu:4 8:00:00 512000 up", ["slurm.sbatch.qos=long"], "gpu", "1440"),
        ("a 64 gpu:4 1:00:00 512000 up\nb 64 gpu:4 3:00:00 512000 up", ["slurm.gpu_partition=a,b"], "a,b", "180"),
    ],
)
def test_the_partition_and_its_time_limit(asked, monkeypatch, others, settings, partition, minutes):
    monkeypatch.setenv("NODES", CPU + others)
    found = asked("acoustic/main", *settings)
    assert (found["partition"], found["time"]) == (partition, minutes)
    assert asked("data", *settings).get("partition", "cpu") == "cpu"


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        (UNNAMED, r"Set slurm.gpu_partition to one of: a \(60 min\), b\."),
        (["slurm.gpu_partition=cpu"], "partition 'cpu' .* a node has none. Set slurm.gpu_partition to one of: a "),
        (["slurm.resources.train.partition=cpu"], "Set slurm.resources.train.partition to one of"),
        ([*UNNAMED, "slurm.resources.train.gpus=8"], "a node has 4. Lower slurm.resources.train.gpus"),
        ([*UNNAMED, "slurm.resources.train.memory_gb=900"], "a node has 500.0. Lower slurm.resources.train.memory_gb"),
    ],
)
def test_the_setting_that_is_wrong_is_named(asked, monkeypatch, settings, message):
    monkeypatch.setenv("NODES", CPU + "a 64 gpu:4 1:00:00 512000 up\nb 64 gpu:k80:2,gpu:t4:1 infinite 512000 up")
    monkeypatch.setenv("REFUSAL", "Batch job submission failed: Requested node configuration is not available")
    with pytest.raises(UserError, match=message):
        asked("acoustic/main", *settings)


def test_a_late_step_that_fits_nowhere_stops_the_run_before_any_job(cluster, capsys):
    assert main([*COMMAND, "--set", "slurm.resources.decode.cpus=999"]) == 1
    assert "slurm.resources.decode.cpus" in capsys.readouterr().err and cluster.scripts == []


def test_an_encoders_features_get_a_gpu(asked):
    found = asked("features/train/1-of-16", "features=encoder")
    assert (found["gres"], found["partition"]) == ("gpu:1", "gpu")


def test_k2s_search_gets_a_gpu(asked):
    assert asked("decode/baseline-3gram", "search.method=k2")["gres"] == "gpu:1"


def test_the_variables_of_the_drivers_own_allocation_stay_out_of_the_jobs(asked, cluster, monkeypatch):
    leaking = {"SLURM_JOB_ID": "7", "SLURM_MEM_PER_CPU": "100", "SRUN_CPUS_PER_TASK": "3", "MASTER_PORT": "1"}
    needed = {"SLURM_CONF": "/site/slurm.conf", "SBATCH_QOS": "long"}
    for name, value in (leaking | needed).items():
        monkeypatch.setenv(name, value)
    asked("data")
    (environment,) = cluster.environments
    assert not leaking.keys() & environment.keys()
    assert needed.items() <= environment.items()
    assert leaking.items() <= os.environ.items()


@pytest.mark.parametrize(("flags", "cpus"), [([], "4"), (["--jobs", "64"], "64")])
def test_the_login_nodes_cores_count_only_if_given(cluster, monkeypatch, flags, cpus):
    def stop(executor):
        raise UserError("enough")

    monkeypatch.setenv("HOLD", "1")
    monkeypatch.setattr(SlurmExecutor, "probe", lambda *arguments: None)
    monkeypatch.setattr(SlurmExecutor, "wait", stop)
    monkeypatch.setattr("asrkit.corpora.prepare.source_files", lambda *arguments: [])
    # As in `srun -n 4 --pty bash`, whose tasks have nothing to do with the run.
    for name, value in {"SLURM_PROCID": "0", "SLURM_LOCALID": "0", "SLURM_STEP_NUM_TASKS": "4"}.items():
        monkeypatch.setenv(name, value)
    assert main([*COMMAND, *flags]) == 1
    assert [options(script)["cpus-per-task"] for script in cluster.scripts] == [cpus]


def test_a_short_job_tries_a_gpu_node_before_any_other(cluster, monkeypatch, capsys):
    monkeypatch.setenv("CUDA_VISIBLE_DEVICES", "")
    site = [word for setting in [*SITE, "slurm.resources.train.gpus=4"] for word in ("--set", setting)]
    assert main([*COMMAND, *site]) == 1
    (probe,) = map(options, cluster.scripts)
    assert probe["job-name"] == "asrkit-probe"
    assert (probe["time"], probe["gres"], probe["partition"]) == ("10", "gpu:1", "gpu")
    assert "error: on a GPU node: " in capsys.readouterr().err


def test_a_probe_that_passes_is_not_repeated(cluster, monkeypatch, tmp_path):
    monkeypatch.setattr("asrkit.pipeline.engine.slurm.executor.ProbeJob", lambda device: dict)
    recipe = load_recipe(find_recipe("bnsi"), ["corpus.source=corpus", "device=cuda", *SITE])
    experiment = Experiment(tmp_path / "exp")
    executor = SlurmExecutor(recipe.slurm, None, "cuda")
    for step in run.planned_steps(recipe, experiment):
        executor.probe(step, experiment)
    assert len(cluster.scripts) == 1
