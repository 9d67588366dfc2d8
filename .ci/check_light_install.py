"""Uses an installed wheel without the speech stack. Run it with that environment's Python, in an empty folder."""

import json
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import numpy

import asrkit
from asrkit.base.resources import RECIPES
from asrkit.cli.main import COMMANDS


def run(command: str, text: str = "", status: int = 0, with_messages: bool = False) -> str:
    """What the command printed: its output, or with a status other than 0 its messages too."""
    program = Path(sys.executable).with_name("asrkit")
    finished = subprocess.run([program, *command.split()], input=text, capture_output=True, encoding="utf-8")
    everything = finished.stdout + finished.stderr
    assert finished.returncode == status and "Traceback" not in everything, f"asrkit {command}:\n{everything}"
    return everything if status or with_messages else finished.stdout


assert Path(asrkit.__file__).is_relative_to(sys.prefix), "the checkout is in use, not the wheel"
assert not any(map(find_spec, ("torch", "k2", "lhotse")))
assert numpy.__version__ >= "2"
assert (RECIPES / "demo" / "recipe.yaml").is_file()

for name in COMMANDS:
    run(f"{name} --help")

assert run("verbalize --lang sl", "25\n") == "petindvajset\n"
assert run("digitize --lang sl", "petindvajset\n") == "25\n"
assert len(run("classes --lang sl --scheme END-12").splitlines()) == 416
assert run("grammar parse dollars", "thirty eight cents\n") == "$0.38\n"
run("grammar check phone-natural")

Path("text").write_text(run("generate --lang sl"), encoding="utf-8")
run("lm train text -o model.arpa --lang sl --scheme END-12")
run("lm ppl model.arpa text")

tokens = ["<pad>", "|", *"dejnstv"]
Path("tokens.txt").write_text("\n".join(tokens))
path = [0 if letter == "_" else tokens.index(letter) for letter in "__de_v_e_t__|_de_se_t__"]
numpy.savez("scores.npz", u1=20.0 * numpy.eye(len(tokens))[path])
assert run("decode scores.npz --tokens tokens.txt --lm model.arpa") == "u1 devet deset\n"

Path("stored").mkdir()
Path("stored/tokens.txt").write_text("\n".join(tokens))
for name in ("dev", "test"):
    shutil.copy("scores.npz", f"stored/{name}.npz")
    Path(f"stored/{name}.text").write_text("u1 devet deset\n")
assert "END-12" in run("run ctc --set ctc.scores=stored --text text")
assert "Licence" in run("run hsb --download --dry-run", with_messages=True)

Path("ref").write_text("a ima pet let\nb dober dan\n")
Path("hyp").write_text("a ima sedem let\nb dober dan\n")
score = json.loads(run("score ref hyp --lang sl --json"))
assert score["wer"] == 0.2
comparison = json.loads(run("compare ref hyp ref --lang sl --json --html report.html"))
assert comparison["systems"][1]["p_exact"] == 1

assert "asrkit setup" in run("run demo", status=1)
assert "asrkit setup" in run("doctor", status=1)
print(f"The wheel works without torch on Python {sys.version.split()[0]} with NumPy {numpy.__version__}.")
