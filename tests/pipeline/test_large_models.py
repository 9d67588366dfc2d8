"""What keeps large language models cheap: no ARPA copies, no second reading, scratch elsewhere, and early checks."""

import errno
import gzip
import lzma
import os
import random
from pathlib import Path

import pytest

from asrkit.base import digests
from asrkit.base.errors import UserError
from asrkit.cli.main import main
from asrkit.lm.ngram.scratch import Scratch
from asrkit.pipeline import run
from asrkit.pipeline.config.loading import find_recipe, load_recipe
from asrkit.pipeline.engine.experiment import Experiment
from asrkit.pipeline.engine.local import LocalExecutor
from asrkit.pipeline.engine.runner import Runner
from asrkit.pipeline.sizing.data_size import words_in
from asrkit.pipeline.stages import acoustic, decoding
from asrkit.recognition.decoded_system import DecodedSystem
from asrkit.search.decoder import Decoder
from tests.search.tiny_tasks import LEXICON, random_task

MODEL = "lm/words-3gram"


@pytest.fixture
def experiment(tmp_path, monkeypatch):
    """With transcripts and no audio, which is all that stage 2 reads."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "corpus").mkdir()
    (tmp_path / "text.txt").write_text("pet let je dolgo\nje pet dni dolgo\n")
    for name in ("train", "dev", "test"):
        (tmp_path / "exp/data" / name).mkdir(parents=True)
        (tmp_path / "exp/data" / name / "text").write_text("one pet let je dolgo dni\n")
    return Experiment(tmp_path / "exp")


def bnsi_steps(experiment, *overrides):
    recipe = load_recipe(find_recipe("bnsi"), ["corpus.source=corpus", "text=text.txt", *overrides])
    return run.planned_steps(recipe, experiment)


def baseline_runner(experiment, *overrides, stages=range(2, 3)):
    one_system = ["systems={replace: true, baseline: {}}", "rescoring={replace: true}"]
    steps = [step for step in bnsi_steps(experiment, *one_system, *overrides) if step.stage >= 2]
    return Runner(experiment, steps, stages)


def test_bnsi_writes_no_arpa_copy_until_asked_and_then_keeps_it(experiment):
    baseline_runner(experiment).run(LocalExecutor(1))
    assert (experiment.root / MODEL / "model.json").exists()
    assert not (experiment.root / MODEL / "lm.arpa").exists()
    baseline_runner(experiment, "lm.write_arpa=true").run(LocalExecutor(1))
    assert (experiment.root / MODEL / "lm.arpa").exists()
    assert not any(reason for _, reason in baseline_runner(experiment).preview())


def test_a_model_is_hashed_only_by_the_step_that_makes_it(experiment, monkeypatch, tmp_path):
    hashed = []
    file_sha256 = digests.file_sha256
    monkeypatch.setattr(digests, "file_sha256", lambda path: hashed.append(Path(path).name) or file_sha256(path))
    baseline_runner(experiment).run(LocalExecutor(1))
    experiment.digest_cache.unlink()
    assert not any(reason for _, reason in baseline_runner(experiment).preview())

    (decode,) = [step for step in bnsi_steps(experiment) if step.name == "decode/baseline-3gram"]
    monkeypatch.setattr(DecodedSystem, "decoder", lambda *arguments: None)
    decoding.Decode(**{**vars(decode), "groups": []}).run(tmp_path / "decoded", 1)
    assert [hashed.count(name) for name in ("arc_logp.npy", "ngrams.bin", "1-text.txt")] == [1, 1, 1]
    assert decode.system.changed_models(tmp_path / "decoded", decode.models) == []

    damaged = experiment.root / MODEL / "arc_logp.npy"
    damaged.write_bytes(damaged.read_bytes()[::-1])
    assert [step.name for step, reason in baseline_runner(experiment).preview() if reason] == [MODEL]


@pytest.mark.parametrize("is_full", [False, True])
def test_scratch_files_go_to_the_machines_own_disk_while_it_has_room(experiment, monkeypatch, tmp_path, is_full):
    own_disk = tmp_path / "own"
    own_disk.mkdir()
    monkeypatch.setenv("ASRKIT_SCRATCH", str(own_disk))
    folders = []
    open_file = Scratch.file

    def file(scratch):
        folders.append(scratch.folder)
        if is_full and scratch.folder == own_disk:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        return open_file(scratch)

    monkeypatch.setattr(Scratch, "file", file)
    baseline_runner(experiment).run(LocalExecutor(1))
    assert folders[0] == own_disk
    assert folders[-1].is_relative_to(experiment.root) == is_full
    assert (experiment.root / MODEL / "model.json").exists()


def test_on_a_gpu_every_system_is_decoded_by_the_tree_search(experiment):
    steps = bnsi_steps(experiment, "device=cuda")
    assert {step.system.search.method for step in steps if isinstance(step, decoding.Decode)} == {"tree"}
    assert {step.kind for step in steps if step.uses_gpu} == {"train", "forward"}


def test_a_decoder_on_a_gpu_takes_the_tree_search_too():
    task = random_task(0)
    assert Decoder(task.outputs, LEXICON, task.lm, device="cuda").method == "tree"


@pytest.mark.parametrize(("limit", "message"), [("1.0e-9", "system baseline: a k2 graph of"), ("1", "training began")])
def test_k2s_graph_is_checked_before_the_training(experiment, monkeypatch, limit, message):
    class TrainingFirst(LocalExecutor):
        def start(self, tasks):
            if any(isinstance(task.step, acoustic.Train) for task in tasks):
                raise UserError("training began")
            super().start(tasks)

    runner = baseline_runner(experiment, "search.method=k2", f"search.max_graph_gb={limit}", stages=range(2, 4))
    with pytest.raises(UserError, match=message):
        runner.run(TrainingFirst(1))


@pytest.mark.parametrize("opener", [open, gzip.open, lzma.open])
def test_words_are_judged_from_the_start_of_a_text(tmp_path, monkeypatch, opener):
    monkeypatch.setattr("asrkit.pipeline.sizing.data_size._SAMPLE_BYTES", 1 << 19)
    rng = random.Random(0)
    with opener(tmp_path / "text", "wt") as file:
        file.write(" ".join(str(rng.getrandbits(40)) for _ in range(100_000)))
    (tmp_path / "empty").touch()
    assert words_in([tmp_path / "text", tmp_path / "empty"]) == pytest.approx(100_000, rel=0.35)


def test_a_dry_run_sizes_the_labs_run_and_writes_nothing(experiment, monkeypatch, capsys, tmp_path):
    monkeypatch.setattr("asrkit.pipeline.sizing.data_size.words_in", lambda files: 600e6)
    with open("corpus/news.wav", "wb") as audio:
        audio.truncate(3 * 3600 * 32_000)

    def estimates(*flags):
        command = ["run", "bnsi", "--corpus", "corpus", "--text", "text.txt", "--exp", "new", "--cluster", "slurm"]
        assert main([*command, "--dry-run", *flags]) == 0
        steps, _, table = capsys.readouterr().out.partition("\n\n")
        rows = {line.split()[0]: line.split()[1:] for line in table.splitlines()}
        assert int(rows["total"][0]) == len(steps.splitlines())
        return table, float(rows["lm"][1])

    table, disk = estimates()
    assert "3.0 hours of speech and about 600.00 M words" in table
    assert "more memory" not in table
    assert estimates("--set", "lm.write_arpa=true")[1] > 2 * disk
    assert "raise slurm.resources.lm.memory_gb" in estimates("--set", "slurm.resources.lm.memory_gb=2")[0]
    assert not (tmp_path / "new").exists()
