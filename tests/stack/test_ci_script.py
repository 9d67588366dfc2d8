import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
JOBS = ["tools", "oldest", "newest", "lint", "wheel", "python310"]


@pytest.mark.parametrize("failing", [None, *JOBS])
def test_a_failure_in_the_middle_of_any_job_fails_the_run(tmp_path, failing):
    stand_ins = "".join(f"job_{job}() {{ {'false' if job == failing else 'true'}; true; }}\n" for job in JOBS)
    for folder in (".ci", "local"):
        (tmp_path / folder).mkdir()
    shutil.copy(ROOT / "local/environment.sh", tmp_path / "local")
    before, definition, after = (ROOT / ".ci/run").read_text().partition("run_job() {")
    assert definition
    (tmp_path / ".ci/run").write_text(before + stand_ins + definition + after)
    finished = subprocess.run(["bash", ".ci/run"], cwd=tmp_path, capture_output=True, text=True)
    assert finished.returncode == (failing is not None)
    summary = finished.stdout.partition("=== summary")[2]
    assert all(f"{job}: {'FAILED' if job == failing else 'ok'}" in summary for job in JOBS)
