"""Runs this Python's pip, so that the user's index, proxy and certificates apply. Its output goes to a log."""

from __future__ import annotations

import os
import shlex
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

from asrkit.base.errors import UserError
from asrkit.stack.provenance import installed_version

# local/environment.sh starts the same file.
_LOG_NAME = "asrkit-setup.log"
_LINES_SHOWN = 15


@cache
def log_path() -> Path:
    """In the environment, unless that is not the user's to write to."""
    path = Path(sys.prefix, _LOG_NAME)
    if os.access(path if path.exists() else path.parent, os.W_OK):
        return path
    return Path(tempfile.mkdtemp(prefix="asrkit-"), _LOG_NAME)


def _last_lines(output: str) -> str:
    lines = [line for line in output.splitlines() if line.strip()]
    return "".join(f"    {line}\n" for line in lines[-_LINES_SHOWN:])


def pip(*arguments: str | Path, program: Path | None = None) -> str:
    """Returns its output. `program` is another copy of pip to run instead of the installed one."""
    if installed_version("pip") is None:
        raise UserError("this Python environment has no pip", f"Add it with `{sys.executable} -m ensurepip`")
    words = [str(argument) for argument in arguments]
    launcher = [str(program)] if program else ["-m", "pip"]
    # Its advice to upgrade would be the last lines of a failure.
    environment = {**os.environ, "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
    with log_path().open("a+b") as log:
        start = log.tell()
        command = [sys.executable, *launcher, *words]
        finished = subprocess.run(command, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=environment)
        log.seek(start)
        output = log.read().decode(errors="replace")
    if finished.returncode == 0:
        return output
    failure = f"`pip {shlex.join(words)}` failed with status {finished.returncode}"
    remedy = "Check the network and the free disk space, then run the command again"
    raise UserError(f"{failure}:\n{_last_lines(output)}All of its output is in {log_path()}", remedy)
