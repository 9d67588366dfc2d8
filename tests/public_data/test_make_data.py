"""The script around the data sets: missing clones, other commits, and folders that are already there."""

import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from asrkit.corpora.public.sources import REPOSITORIES

LOCAL = Path(__file__).parents[2] / "local"
EXAMPLES = ["csrnab.ref", "csrnab.hyp", "lvc_ref.stm", "lvc_hyp.ctm", "test.ukranian.ref", "test.ukranian.hyp"]


def write_examples(clones, names=EXAMPLES):
    for name in names:
        clones.write(f"SCTK/src/sclite/testdata/{name}", name)


def test_missing_clones_get_their_commands_once(clones, capsys):
    assert clones.run("an4", "ctc-an4") == 1
    commands = [shlex.split(line) for line in capsys.readouterr().err.splitlines() if line.startswith("git ")]
    clone = str(clones.sources / "an4")
    assert commands == [
        ["git", "clone", "--filter=blob:none", "--no-checkout", "https://github.com/cmusphinx/an4", clone],
        ["git", "-C", clone, "checkout", "b567d13"],
    ]
    assert not clones.out.exists()


def test_the_data_sets_the_table_of_sources_and_the_readme_agree(clones):
    from public_data import DATA_SETS

    assert {name for data_set in DATA_SETS.values() for name in data_set.repositories} == set(REPOSITORIES)
    readme = (LOCAL / "README.md").read_text(encoding="utf-8")
    for name in DATA_SETS:
        assert f"| `{name}` |" in readme
    for name, repository in REPOSITORIES.items():
        assert repository.commit in readme
        assert repository.address in readme or name.startswith("UD_")


def test_a_missing_file_is_named_and_leaves_no_folder(clones, capsys):
    write_examples(clones, EXAMPLES[:-1])
    assert clones.run("sclite") == 1
    assert "test.ukranian.hyp: missing from the clone" in capsys.readouterr().err
    assert list(clones.out.iterdir()) == []


def test_a_folder_that_is_there_is_left_alone(clones):
    write_examples(clones)
    folder = clones.make("sclite")
    assert {path.name: path.read_text() for path in folder.iterdir()} == {name: name for name in EXAMPLES}
    (folder / "csrnab.ref").write_text("mine")
    clones.make("sclite")
    assert (folder / "csrnab.ref").read_text() == "mine"


@pytest.mark.skipif(not shutil.which("git"), reason="needs git")
@pytest.mark.parametrize("later_commits", [0, 1])
def test_only_another_commit_is_warned_of(clones, caplog, later_commits):
    write_examples(clones)
    git = ["git", "-C", clones.sources / "SCTK", "-c", "user.name=a", "-c", "user.email=a@example.org"]
    commit = [*git, "commit", "--quiet", "--allow-empty", "--no-gpg-sign", "--message", "Start"]
    subprocess.run([*git, "init", "--quiet"], check=True)
    subprocess.run(commit, check=True)
    subprocess.run([*git, "branch", "9688a26"], check=True)  # a name stands in for the hash
    for _ in range(later_commits):
        subprocess.run(commit, check=True)
    clones.make("sclite")
    assert caplog.text.count("is not at 9688a26") == later_commits
