"""The second promise: what users stored with a release opens whole."""

import json
import shlex
import shutil
import subprocess
import sys

import numpy as np
import pytest

from asrkit.acoustic.features.store import FeatureStore
from asrkit.cli.main import main
from asrkit.report.results import read_results
from asrkit.report.writers.report_folder import write_report

pytest.importorskip("lhotse")


@pytest.fixture(scope="module")
def recorded(release):
    return json.loads((release / "outputs.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def stored(release, tmp_path_factory):
    """Never written to; `copy` is."""
    folder = tmp_path_factory.mktemp("stored")
    subprocess.run(["tar", "-xf", release / "experiment.tar.xz", "-C", folder], check=True)
    return folder


@pytest.fixture
def copy(stored, tmp_path, monkeypatch):
    shutil.copytree(stored, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    # An experiment names an outside CTC model by its folder, which a user's upgrade does not move.
    for description in tmp_path.glob("exp-model/acoustic/main/ctc.json"):
        content = json.loads(description.read_text(encoding="utf-8"))
        content["model"]["transformers"]["path"] = str(tmp_path / "model")
        description.write_text(json.dumps(content), encoding="utf-8")
    return tmp_path


@pytest.fixture
def asrkit(capsys):
    def run(command):
        status = main(shlex.split(command))
        printed = capsys.readouterr()
        assert status == 0, printed.err
        return printed

    return run


def assert_holds(now, then, where):
    """Later versions may add keys, and another processor may round differently."""
    if isinstance(then, dict):
        # Releases stated a `detectable` even where no difference could be significant.
        for key in then.keys() - {"provenance", "detectable"}:
            assert_holds(now[key], then[key], f"{where}: {key}")
    elif isinstance(then, list):
        assert len(now) == len(then), where
        for item_now, item_then in zip(now, then, strict=True):
            assert_holds(item_now, item_then, where)
    elif isinstance(then, float):
        assert now == pytest.approx(then, rel=1e-4, abs=2e-3), where
    else:
        assert now == then, where


def parsed(output):
    if output.startswith("{"):
        return json.loads(output)
    return [float(field) if field.replace(".", "", 1).isdecimal() else field for field in output.split()]


def test_the_recorded_commands_print_what_they_printed(recorded, copy, asrkit):
    for command, output in recorded["printed"].items():
        assert_holds(parsed(asrkit(command).out), parsed(output), command)


def test_stored_results_give_a_report(stored, tmp_path):
    results = read_results(stored / "exp/report/results.json")
    write_report(results, tmp_path / "report")
    assert {path.name for path in (stored / "exp/report").iterdir()} <= {
        path.name for path in (tmp_path / "report").iterdir()
    }
    markdown = next((tmp_path / "report").glob("*.md")).read_text(encoding="utf-8")
    for system in results["systems"]:
        assert f"| {100 * system['wer']:.2f} |" in markdown


def training_features(folder):
    store = FeatureStore(sorted(folder.glob("exp/features/train/*")) + sorted(folder.glob("exp/features/dev/*")))
    return np.concatenate([store[index] for index in range(len(store))])


def require_the_same_rounding(stored, copy):
    """A moved experiment extracts its features again, and only the same bytes keep its model."""
    then = training_features(stored)
    now = training_features(copy)
    np.testing.assert_allclose(now, then, rtol=4e-3, atol=2e-2)
    if 0 < np.mean(now != then) < 0.01:
        pytest.skip("this processor or NumPy rounds a few features differently from the recording one")


def test_running_the_recipe_again_keeps_the_acoustic_model(recorded, stored, copy, asrkit):
    log = asrkit(recorded["run"]).err
    require_the_same_rounding(stored, copy)
    assert "corpus/speech done" not in log
    assert "acoustic/main done" not in log
    assert "report done" in log
    then = read_results(stored / "exp/report/results.json")
    now = read_results(copy / "exp/report/results.json")
    assert [system["name"] for system in now["systems"]] == [system["name"] for system in then["systems"]]
    assert now["systems"][0]["wer"] == pytest.approx(then["systems"][0]["wer"], abs=0.1)


def test_ctc_experiments_run_again_to_the_same_error_rates(recorded, stored, copy, asrkit):
    if "ctc_runs" not in recorded:
        pytest.skip("this release had no CTC experiments")
    for command in recorded["ctc_runs"]:
        asrkit(command)
    for name in ("exp-scores", "exp-model"):
        then, now = (read_results(folder / name / "report/results.json")["systems"] for folder in (stored, copy))
        assert [system["wer"] for system in now if system["name"] != "no-LM"] == [system["wer"] for system in then]


def test_a_killed_training_resumes_from_its_checkpoint(recorded, stored, copy, asrkit):
    asrkit(recorded["run"] + " --stop-stage 2")
    require_the_same_rounding(stored, copy)
    shutil.copytree(copy / "unfinished", copy / "exp/.steps/acoustic--main", dirs_exist_ok=True)
    # In a process of its own, so that the first message ends it.
    command = [sys.executable, "-m", "asrkit", *shlex.split(recorded["unfinished_run"])]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as training:
        first = next(line for line in training.stderr if line.startswith(("Resuming", "Epoch")))
        training.kill()
    assert first.startswith("Resuming after update")
