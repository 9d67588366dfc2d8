"""Fetching a public repository at its pinned commit, with only the files that the data sets are made from."""

from __future__ import annotations

import logging
import os
import shlex
import shutil
import subprocess
from pathlib import Path

from asrkit.base.errors import UserError
from asrkit.base.storage import PARTIAL_PREFIX, remove
from asrkit.corpora.public.sources import REPOSITORIES

# Some histories are far larger than the one commit, so files are fetched only at the checkout.
_CLONE = ("clone", "--filter=blob:none", "--no-checkout")
_log = logging.getLogger(__name__)


def clone_commands(name: str, sources: Path) -> list[str]:
    """For fetching it by hand."""
    repository = REPOSITORIES[name]
    clone = str(sources / name)
    commands = [["git", *_CLONE, repository.address, clone], ["git", "-C", clone, "checkout", repository.commit]]
    return [shlex.join(command) for command in commands]


def fetch(name: str, sources: Path) -> None:
    """The clone gets its name only when it is whole. An interrupted one keeps the parts that had arrived."""
    if shutil.which("git") is None:
        raise UserError("the download needs git, which is not on PATH", "Install it")
    repository = REPOSITORIES[name]
    partial = sources / f"{PARTIAL_PREFIX}{name}"
    # Written after the history has arrived. `git sparse-checkout` is too new for some clusters.
    chosen_files = partial / ".git" / "info" / "sparse-checkout"
    if not chosen_files.exists():
        remove(partial)
        _git(name, sources, *_CLONE, "--config", "core.sparseCheckout=true", repository.address, str(partial))
        chosen_files.parent.mkdir(exist_ok=True)
    chosen_files.write_text("".join(f"{pattern}\n" for pattern in repository.files.split()))
    for left_by_a_kill in (partial / ".git").glob("*.lock"):
        left_by_a_kill.unlink()
    _git(name, sources, "-C", str(partial), "checkout", "--force", "--detach", repository.commit, "--")
    partial.rename(sources / name)


def _git(name: str, sources: Path, *arguments: str) -> None:
    """git shows its own progress and errors. It must not ask for a password when a repository has gone."""
    # Transcripts must keep their line ends, whatever the user's settings.
    command = ["git", "-c", "core.autocrlf=false", *arguments]
    environment = {**os.environ, "GIT_TERMINAL_PROMPT": "0"}
    if subprocess.run(command, stdin=subprocess.DEVNULL, env=environment).returncode != 0:
        repository = REPOSITORIES[name]
        cause = f"git could not fetch {repository.address} at {repository.commit}"
        remedy = f"Check the network and run the command again, or put a clone from another machine in {sources / name}"
        raise UserError(cause, remedy)


def warn_of_other_commit(name: str, sources: Path) -> None:
    """An unpacked archive has no history, and is taken on trust."""
    clone = sources / name
    if not (clone / ".git").exists() or not shutil.which("git"):
        return
    commit = REPOSITORIES[name].commit
    command = ["git", "-C", str(clone), "rev-parse", "HEAD", f"{commit}^{{commit}}"]
    answer = subprocess.run(command, capture_output=True, text=True)
    if answer.returncode != 0 or len(set(answer.stdout.split())) != 1:
        _log.warning("%s is not at %s, so the data may differ.", clone, commit)
