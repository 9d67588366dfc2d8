"""A tiny synthetic recipe through every stage, and the faults that a long run meets."""

import json
import os
import re
import resource
import shutil
import signal
import subprocess
import sys
import time
from importlib.util import find_spec

import numpy as np
import pytest

from asrkit.api import compare
from asrkit.cli.main import main
from asrkit.pipeline.engine.experiment import Experiment

pytest.importorskip("lhotse")
soundfile = pytest.importorskip("soundfile")

TINY = """
include: demo
runs: 1
synthetic:
  sentences: {words: {train: 900, dev: 60, test: 120}, lm_words: 3000}
  speech: {snr_db: [30, 40], telephone_share: 0, recording_words: 150}
feature_shards: 2
acoustic:
  network: {width: 64, layers: 2}
  training: {epochs: 6, batch_seconds: 15}
rescoring: {nbest: 10, factored: {order: 2}}
"""
SYSTEMS = ["baseline", "END-12-alpha0", "END-12-alpha1", "baseline+factored"]


def arguments(folder, *more):
    return ["run", str(folder / "tiny.yaml"), "--exp", str(folder / "exp"), "--jobs", "1", *more]


def outcome(folder):
    """The model and every hypothesis, byte for byte."""
    files = [folder / "exp/acoustic/main/weights.safetensors", *sorted(folder.glob("exp/decode/*/*.hyp"))]
    return {file.relative_to(folder): file.read_bytes() for file in files}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("č dir")
    (folder / "tiny.yaml").write_text(TINY)
    assert main(arguments(folder)) == 0
    return folder


@pytest.fixture
def copy(finished, tmp_path):
    shutil.copytree(finished, tmp_path, dirs_exist_ok=True)
    return tmp_path


@pytest.fixture
def fresh(tmp_path):
    (tmp_path / "tiny.yaml").write_text(TINY)
    return tmp_path


def test_the_report_compares_the_systems(finished):
    systems = json.loads((finished / "exp/report/results.json").read_text())["systems"]
    assert [system["name"] for system in systems] == SYSTEMS
    assert systems[0]["wer"] < 0.5
    assert systems[0]["numerals"]["cardinal"]["words"] > 0
    assert all(0 < system["p_value"] <= 1 and 0 < system["p_exact"] <= 1 for system in systems[1:])
    assert ["perplexity" in system["facts"] for system in systems[:3]] == [True, False, True]
    assert [system["family"] for system in systems[1:]] == ["first pass", "first pass", "second pass"]
    tests = [*systems[1:], systems[1]["at_baseline_weights"], systems[3]["against_retuned_baseline"]]
    assert all("tuning" in test["overall"]["standard_errors"] for test in tests)
    page = (finished / "exp/report/index.html").read_text()
    assert "synthetic" in page
    assert ("without k2" in page) == (find_spec("k2") is None)


def test_a_second_run_does_nothing(finished, capsys):
    assert main(arguments(finished)) == 0
    printed = capsys.readouterr()
    assert " done in " not in printed.err
    assert "END-12-alpha0" in printed.out


def test_a_changed_lm_keeps_the_acoustic_model_even_in_a_moved_folder(copy, capsys):
    assert main(arguments(copy, "--set", "systems.END-12-alpha0.order=2", "--stop-stage", "4")) == 0
    printed = capsys.readouterr().err
    assert "decode/END-12-alpha0 done" in printed
    assert "acoustic/main done" not in printed
    assert "decode/baseline done" not in printed


def test_changed_acoustic_settings_are_named_before_any_work(copy, capsys):
    assert main(arguments(copy, "--set", "acoustic.training.epochs=1", "--stop-stage", "3")) == 0
    assert capsys.readouterr().err.startswith(
        "warning: the acoustic settings differ from the last run's (acoustic.training.epochs was 6)"
    )


def test_a_stale_model_is_not_decoded(finished, capsys):
    assert main(arguments(finished, "--stage", "4", "--set", "seed=1")) == 1
    assert "--stage 3" in capsys.readouterr().err


def test_k2_search_finds_what_tree_search_finds(copy):
    pytest.importorskip("k2")
    # The graph backs off by failing over an empty arc, which is another model. A unigram never backs off.
    settings = ("tuning.rounds=0", "lm.order=1", "search={beam: 30, max_active: 30000}")
    flags = [flag for setting in settings for flag in ("--set", setting)]
    hypotheses = {}
    for method in ("k2", "tree"):
        assert main(arguments(copy, *flags, "--set", f"search.method={method}", "--stop-stage", "4")) == 0
        hypotheses[method] = {path: path.read_text(encoding="utf-8") for path in copy.glob("exp/decode/[bE]*/*.hyp")}
    assert hypotheses["k2"] == hypotheses["tree"]


def test_a_run_added_later_keeps_the_first_and_joins_the_verdict(finished, copy, capsys):
    assert main(arguments(copy, "--set", "runs=2")) == 0
    printed = capsys.readouterr()
    redone = re.findall(r"\] (\S+) done in", printed.err)
    assert "runs/2/acoustic/main" in redone
    assert not [name for name in redone if name.startswith(("acoustic", "lm", "decode", "rescoring", "controls"))]
    assert outcome(copy) == outcome(finished)
    assert "means of 2 runs" in printed.out
    before, after = (json.loads((folder / "exp/report/results.json").read_text()) for folder in (finished, copy))
    for alone, system in zip(before["systems"], after["systems"], strict=True):
        second = copy / "exp/runs/2/decode" / system["name"] / "test.hyp"
        second_wer = compare(copy / "exp/data/test/text", {"second": second})["systems"][0]["wer"]
        assert system["over_runs"]["wers"] == [alone["wer"], second_wer]
        assert (system["wer"], system.get("p_exact")) == (alone["wer"], alone.get("p_exact"))
    assert len(after["systems"][1]["at_baseline_weights"]["over_runs"]["wers"]) == 2
    assert len(after["systems"][3]["against_retuned_baseline"]["over_runs"]["baseline_wers"]) == 2


def test_the_control_is_a_decode_with_the_baselines_weights(copy):
    weights = json.loads((copy / "exp/decode/baseline/system.json").read_text())["system"]["tuned"]["dev"]["weights"]
    control = (copy / "exp/controls/at-baseline-weights/END-12-alpha0/test.hyp").read_bytes()
    fixed = ("--set", "tuning.rounds=0", "--set", f"weights={json.dumps(weights)}")
    assert main(arguments(copy, *fixed, "--stop-stage", "4")) == 0
    assert (copy / "exp/decode/END-12-alpha0/test.hyp").read_bytes() == control


def test_leaks_vocabulary_sizes_digits_and_tagged_text(copy):
    lines = (copy / "exp/data/test/text").read_text(encoding="utf-8").splitlines()
    leaked = [line.split(maxsplit=1)[1].capitalize() + "." for line in lines[:3]]
    (copy / "more.txt").write_text("\n".join([*leaked, "Plačal je 25 evrov."]), encoding="utf-8")
    settings = [
        "systems={END-12-alpha0: false, END-12-alpha1: false, small: {vocab_size: 60}, marked: {digits: unknown}}",
        "rescoring.factored_text=tagged",
        "learn_numbers=true",
    ]
    flags = ["--text", str(copy / "more.txt"), *(flag for setting in settings for flag in ("--set", setting))]
    assert main(arguments(copy, *flags)) == 0
    results = json.loads((copy / "exp/report/results.json").read_text())
    assert results["leaks"]["test"]["whole"] == 3
    assert "plačal je <unk> evrov" in (copy / "exp/text/1-more-digits-unknown.txt").read_text(encoding="utf-8")
    baseline, small, *_ = (system["facts"] for system in results["systems"])
    assert small["vocabulary"] == 60 < baseline["vocabulary"]
    assert small["oov_rate"] > dict(results["oov_curve"])[100] > baseline["oov_rate"] == results["oov_rate"]
    assert results["oov_curve"][-1][1] == results["oov_rate"]
    assert 0 < baseline["real_time_factor"] < 10
    assert main(arguments(copy, *flags, "--set", "lm.remove_leaks=sentences", "--stop-stage", "2")) == 0
    assert (copy / "exp/text/without-leaks/1-more.txt").read_text(encoding="utf-8") == "plačal je petindvajset evrov\n"


def kill_during(folder, marker):
    command = [sys.executable, "-m", "asrkit", *arguments(folder)]
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as process:
        while not any(folder.glob(marker)):
            assert process.poll() is None
            time.sleep(0.002)
        process.send_signal(signal.SIGKILL)


def test_a_run_killed_in_every_stage_gives_the_same_result(finished, fresh):
    for marker in (
        "exp/.steps/corpus--speech/draft-*/**/*.wav",
        "exp/log/features/train/*",
        "exp/log/lm/counts.log",
        "exp/.steps/acoustic--main/draft-*/main/checkpoints/[!.]*",
        "exp/log/decode/END-12-alpha0.log",
        "exp/log/rescoring/factored.log",
        "exp/log/report.log",
    ):
        kill_during(fresh, marker)
    assert main(arguments(fresh)) == 0
    assert outcome(fresh) == outcome(finished)
    assert not list(fresh.glob("exp/.steps/*/draft-*"))


@pytest.mark.parametrize("limit", [100_000, 1_000_000])
def test_a_full_disk_is_one_message_and_the_run_resumes(fresh, limit):
    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit))

    # Without -B, the limit could leave a library's bytecode cut short, for every later test to trip over.
    command = [sys.executable, "-B", "-m", "asrkit", *arguments(fresh)]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=limit_file_size)
    assert done.returncode == 1
    assert "Free some disk space" in done.stderr
    assert "Traceback" not in done.stderr
    assert main(arguments(fresh, "--stop-stage", "0")) == 0


def test_a_truncated_model_is_trained_again(finished, copy):
    os.truncate(copy / "exp/acoustic/main/weights.safetensors", 1000)
    assert main(arguments(copy)) == 0
    assert outcome(copy) == outcome(finished)


def test_a_second_run_on_the_folder_is_refused(finished, capsys):
    with Experiment(finished / "exp").claimed():
        assert main(arguments(finished)) == 1
    assert "another run" in capsys.readouterr().err


def test_cuda_without_a_gpu_is_refused_before_any_work(fresh, capsys):
    if pytest.importorskip("torch").cuda.is_available():
        pytest.skip("this machine has a GPU")
    assert main(arguments(fresh, "--device", "cuda")) == 1
    assert "GPU" in capsys.readouterr().err
    assert not (fresh / "exp").exists()


@pytest.fixture(scope="module")
def recording(finished):
    """All the test speech as one stereo file that spans several windows, and its words."""
    pieces = [soundfile.read(path) for path in sorted(finished.glob("exp/corpus/speech/test*.wav"))]
    samples, rate = np.concatenate([piece for piece, _ in pieces]), pieces[0][1]
    assert len(samples) > 45 * rate
    soundfile.write(finished / "long news.flac", np.stack([samples, samples], axis=1), rate)
    lines = (finished / "exp/data/test/text").read_text(encoding="utf-8").splitlines()
    return finished / "long news.flac", [word for line in lines for word in line.split()[1:]]


def transcribe(finished, capsys, *more):
    status = main(["transcribe", str(finished / "exp"), *map(str, more)])
    return status, *capsys.readouterr()


def test_a_long_recording_is_transcribed_in_order(finished, recording, capsys):
    jiwer = pytest.importorskip("jiwer")
    path, spoken = recording
    result = json.loads(transcribe(finished, capsys, path, "--format", "json")[1])
    assert result["id"] == "long_news"
    assert jiwer.wer(" ".join(spoken), result["text"]) < 0.5
    starts = [word["start"] for word in result["words"]]
    assert starts == sorted(set(starts))
    assert starts[-1] > soundfile.info(path).duration - 10


def test_a_model_rebuilt_after_tuning_is_warned_of_and_a_copy_is_not(copy, capsys):
    soundfile.write(copy / "quiet.wav", np.zeros(8000), 16000)
    flags = (copy / "quiet.wav", "--system", "baseline")
    (copy / "exp/lm/words-3gram/lm.arpa").unlink()
    assert "was tuned" not in transcribe(copy, capsys, *flags)[2]
    assert main(arguments(copy, "--set", "lm.smoothing=kn", "--stop-stage", "2")) == 0
    status, _, err = transcribe(copy, capsys, *flags)
    assert status == 0
    assert ": lm/words-3gram changed after 'baseline' was tuned" in err


def test_subtitles_with_digits(finished, recording, capsys):
    cues = transcribe(finished, capsys, recording[0], "--format", "srt", "--digits")[1].strip().split("\n\n")
    assert [cue.split("\n")[0] for cue in cues] == [str(number + 1) for number in range(len(cues))]
    assert any(character.isdigit() for cue in cues for character in cue.split("\n")[2])


def test_truncated_audio_is_named_and_the_rest_transcribed(finished, recording, tmp_path, capsys):
    (tmp_path / "cut.flac").write_bytes(recording[0].read_bytes()[:50_000])
    status, out, err = transcribe(finished, capsys, tmp_path / "cut.flac", recording[0])
    assert status == 1
    assert "truncated audio" in err
    assert out.startswith("long_news ")
