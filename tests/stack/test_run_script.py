"""run.sh and test.sh, with one shell script standing in for Python, pip and asrkit."""

import os
import re
import select
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PRETENDER = """#!/usr/bin/env bash
case "$*" in
    --version) echo "Python 3.11.0" ;;
    *"import ensurepip"* | *importlib.metadata*) ;;
    *"import os, sys, asrkit"*) [[ -n $MADE_BY_HAND ]] ;;
    "-m venv "*) echo venv >>"$LOG" && mkdir -p "$3/bin" && cp "$0" "$3/bin/python" ;;
    *"pip install"*)
        echo "pip ${*: -1}" >>"$LOG" && cp "$0" "${0%/*}/asrkit"
        printf 'Collecting package-%s\\n' {1..200}
        while [[ -e $DOWNLOADING ]]; do sleep 0.05; done
        [[ -z $PIP_ERROR ]] || { echo "$PIP_ERROR" >&2 && false; } ;;
    "run --needs-setup ctc"*) echo no ;;
    setup*) echo "$*" >>"$LOG" && echo "Try it" && [[ -z $INTERRUPT ]] ;;
    *) printf '%s|' "$PWD" "$@" ;;
esac
"""


@pytest.fixture
def checkout(tmp_path):
    folder = tmp_path.resolve() / "my checkout"
    (folder / "local").mkdir(parents=True)
    for name in ("run.sh", "test.sh", "local/environment.sh", "pyproject.toml"):
        shutil.copy(ROOT / name, folder / name)
    (folder / "python").write_text(PRETENDER)
    (folder / "python").chmod(0o755)
    return folder


def environment_of(checkout):
    return {"PATH": os.environ["PATH"], "ASRKIT_PYTHON": str(checkout / "python"), "LOG": str(checkout / "log")}


def call(checkout, script, *arguments, **variables):
    """The installation steps that the script took, and its process."""
    log = checkout / "log"
    log.write_text("")
    environment = {**environment_of(checkout), **variables}
    command = [f"{checkout.name}/{script}", *arguments]
    finished = subprocess.run(command, cwd=checkout.parent, env=environment, capture_output=True, text=True)
    return log.read_text().replace(str(checkout), ".").splitlines(), finished


def test_installs_once_and_keeps_the_users_folder_and_arguments(checkout):
    steps, finished = call(checkout, "run.sh", "an4", "--corpus", "../my data")
    assert steps == ["venv", "pip .", "setup"]
    assert finished.stdout == f"{checkout.parent}|run|an4|--corpus|../my data|"
    assert call(checkout, "run.sh")[0] == []
    assert call(checkout, "test.sh")[0] == ["pip .[dev]", "setup"]
    steps, finished = call(checkout, "test.sh", "-k", "katz")
    assert steps == [] and finished.stdout.endswith(f"{checkout}/tests|-k|katz|")


def test_the_speech_stack_waits_until_a_run_needs_it(checkout):
    assert call(checkout, "run.sh", "ctc")[0] == ["venv", "pip ."]
    assert call(checkout, "run.sh", "ctc")[0] == []
    assert call(checkout, "run.sh", "demo")[0] == ["setup"]


def test_the_flags_of_the_setup_are_remembered(checkout):
    assert call(checkout, "run.sh", ASRKIT_SETUP="--no-k2 --source pypi")[0][-1] == "setup --no-k2 --source pypi"
    assert call(checkout, "test.sh")[0][-1] == "setup --no-k2 --source pypi"
    (checkout / "pyproject.toml").write_text("changed")
    assert call(checkout, "run.sh", ASRKIT_SETUP="")[0][-1] == "setup"


def test_a_changed_pyproject_is_installed_again(checkout):
    call(checkout, "run.sh")
    (checkout / "pyproject.toml").write_text("changed")
    assert call(checkout, "run.sh")[0] == ["pip .", "setup"]


def test_an_interrupted_install_is_resumed(checkout):
    _, finished = call(checkout, "run.sh", INTERRUPT="yes")
    assert finished.returncode != 0 and finished.stdout == ""
    whole, cut_off = (checkout / f".venv/lib/python3.11/site-packages/{name}.dist-info" for name in ("a-1", "b-1"))
    for record in (whole, cut_off):
        record.mkdir(parents=True)
    (whole / "INSTALLER").touch()
    assert call(checkout, "run.sh")[0] == ["pip .", "setup"]
    assert whole.exists() and not cut_off.exists()


def test_a_working_environment_made_by_hand_is_adopted(checkout):
    (checkout / ".venv/bin").mkdir(parents=True)
    for name in ("python", "asrkit"):
        shutil.copy(checkout / "python", checkout / ".venv/bin" / name)
    assert call(checkout, "run.sh", MADE_BY_HAND="yes")[0] == ["setup"]
    assert call(checkout, "test.sh")[0] == []


def test_an_unsuitable_python_is_refused(checkout):
    _, finished = call(checkout, "run.sh", ASRKIT_PYTHON="false")
    assert finished.returncode == 1 and "not a Python 3.10 or newer" in finished.stderr


def test_a_few_lines_are_shown_and_the_rest_is_logged(checkout):
    _, finished = call(checkout, "run.sh")
    log = checkout / ".venv/asrkit-setup.log"
    assert re.sub(r"\.+ \d+ s$", "... N s", finished.stderr, flags=re.MULTILINE).splitlines() == [
        f"Setting up {checkout}/.venv; later runs start at once. Log: {log}",
        "  Making an environment with Python 3.11.0 ... N s",
        "  Installing asrkit and its libraries ... N s",
    ]
    assert log.read_text().count("Collecting") == 200
    assert call(checkout, "run.sh")[1].stderr == ""


def test_a_long_step_shows_that_it_is_alive(checkout):
    script = checkout / "local/environment.sh"
    script.write_text(script.read_text().replace("read -r -t 5", "read -r -t 0.05"))
    downloading = checkout / "downloading"
    downloading.touch()
    environment = {**environment_of(checkout), "DOWNLOADING": str(downloading)}
    with subprocess.Popen(checkout / "run.sh", env=environment, stderr=subprocess.PIPE) as process:
        shown = b""
        while b"its libraries ....." not in shown and select.select([process.stderr], [], [], 60)[0]:
            more = process.stderr.read1()
            assert more, "the script has ended"
            shown += more
        downloading.unlink()
        process.communicate()
    assert b"its libraries ....." in shown and process.returncode == 0


@pytest.mark.parametrize("script", ["run.sh", "test.sh"])
def test_a_failure_shows_the_end_of_the_log_and_its_path(checkout, script):
    steps, finished = call(checkout, script, PIP_ERROR="ERROR: No space left on device")
    assert finished.returncode == 1 and finished.stdout == "" and "setup" not in steps
    *_, cause, message = finished.stderr.splitlines()
    assert cause == "    ERROR: No space left on device"
    assert f"{checkout}/.venv/asrkit-setup.log" in message
    assert finished.stderr.count("Collecting") == 14
    assert call(checkout, script)[1].returncode == 0


@pytest.mark.parametrize("command", ["run.sh --help", "recipes/an4/run.sh --stage 1 -h"])
def test_the_help_needs_no_installation(tmp_path, command):
    bare_python = tmp_path / "python"
    bare_python.write_text(f'#!/bin/sh\nexec "{sys.executable}" -S "$@"\n')  # without site-packages
    bare_python.chmod(0o755)
    environment = {"PATH": os.environ["PATH"], "ASRKIT_PYTHON": str(bare_python), "ASRKIT_VENV": str(tmp_path / "venv")}
    # Should the script come to install after all, it fails at once.
    environment["PIP_NO_INDEX"] = "1"
    script, *arguments = command.split()
    finished = subprocess.run(
        [ROOT / script, *arguments], cwd=tmp_path, env=environment, capture_output=True, text=True
    )
    assert finished.returncode == 0 and finished.stderr == ""
    assert "Upper Sorbian" in finished.stdout and "--stop-stage" in finished.stdout
    assert not (tmp_path / "venv").exists()
