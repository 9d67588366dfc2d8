"""What is shown of pip's work, with a script standing in for pip."""

import sys
import threading

import pytest

from asrkit.base.errors import UserError
from asrkit.stack import pip, steps

PRETENDER = """
import sys
for number in range(int(sys.argv[1])):
    print("Collecting", number, end="\\n\\n", flush=True)
if sys.argv[2:]:
    sys.stderr.buffer.write(b"ERROR: no such \\xff version")
    sys.exit(3)
"""


@pytest.fixture
def program(tmp_path, write, monkeypatch):
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(pip, "log_path", pip.log_path.__wrapped__)
    monkeypatch.setattr(pip, "installed_version", lambda name: "25.0")
    return write("pretend_pip.py", PRETENDER)


def test_the_output_goes_to_the_log_alone(program, tmp_path, capfd):
    pip.pip("200", program=program)
    pip.pip("3", program=program)
    assert capfd.readouterr() == ("", "")
    assert (tmp_path / "asrkit-setup.log").read_text().count("Collecting") == 203


@pytest.mark.parametrize(("printed", "shown"), [(200, 14), (2, 2)])
def test_a_failure_shows_its_own_last_lines_and_the_log(program, tmp_path, printed, shown):
    pip.pip("50", program=program)
    with pytest.raises(UserError) as failure:
        pip.pip(str(printed), "fail", program=program)
    first, *collecting, cause, last = str(failure.value).splitlines()
    assert first == f"`pip {printed} fail` failed with status 3:"
    assert len(collecting) == shown and cause.startswith("    ERROR: no such")
    assert str(tmp_path / "asrkit-setup.log") in last


def test_an_environment_that_cannot_be_written_to_gets_a_log_elsewhere(program, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "prefix", str(tmp_path / "absent"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    pip.pip("1", program=program)
    assert [log.read_text().split() for log in tmp_path.glob("*/asrkit-setup.log")] == [["Collecting", "0"]]


def test_a_step_adds_dots_while_it_lasts_and_ends_its_line(monkeypatch):
    shown = []
    has_dot = threading.Event()

    def show(text):
        shown.append(text)
        if text == ".":
            has_dot.set()

    monkeypatch.setattr(steps, "_show", show)
    monkeypatch.setattr(steps, "_SECONDS_A_DOT", 0.001)
    with pytest.raises(UserError), steps.shown_step("Waiting"):
        assert has_dot.wait(timeout=60)
        raise UserError("no network")
    assert "".join(shown).startswith("  Waiting ....") and "".join(shown).endswith(". failed\n")
