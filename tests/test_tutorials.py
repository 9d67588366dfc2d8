"""Does what each tutorial says, in order: saves its files, runs its commands, and compares what they print."""

import csv
import json
import os
import random
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

from asrkit.cli.main import main
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.recognition.ctc.transformers_folder import TransformersFolder
from tests.pretrained_models import WAV2VEC2, WHISPER_TINY, require_model

ROOT = Path(__file__).parents[1]
BLOCK = re.compile(r"(?P<lead>[^\n]*)\n\n```(?P<language>\w+)\n(?P<code>.*?)```", re.DOTALL)
FILE_TO_SAVE = re.compile(r"Save .* as `([^`]+)`:$")
# The tutorial's recipe, with the smallest Whisper and a network that trains in seconds.
TINY_SETTINGS = [
    f"features.model={WHISPER_TINY}",
    "feature_shards=1",
    "acoustic.network={width: 32, layers: 1}",
    "acoustic.training={epochs: 2, batch_seconds: 10}",
]


def write_script(path, command):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{command}\n")
    path.chmod(0o755)


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    """A working folder with what the tutorials use of a checkout."""
    tiny = shlex.join(part for setting in TINY_SETTINGS for part in ("--set", setting))
    write_script(tmp_path / ".venv/bin/asrkit", f'exec {shlex.quote(sys.executable)} -m asrkit "$@"')
    write_script(tmp_path / ".venv/bin/activate", "")
    write_script(tmp_path / "run.sh", f'exec asrkit run "$@" --jobs 1 {tiny}')
    monkeypatch.setenv("PATH", str(tmp_path / ".venv/bin"), prepend=os.pathsep)
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    monkeypatch.chdir(tmp_path)
    return tmp_path


def shell(commands):
    result = subprocess.run(["bash", "-e", "-c", commands], capture_output=True, encoding="utf-8", check=False)
    assert result.returncode == 0, f"{commands}\n{result.stderr}"
    return result.stdout


def follow(tutorial, shell=shell):
    """Returns what each block of commands printed."""
    printed = []
    for block in BLOCK.finditer((ROOT / "docs/tutorials" / tutorial).read_text(encoding="utf-8")):
        code = block["code"]
        if file := FILE_TO_SAVE.search(block["lead"]):
            Path(file[1]).write_text(code, encoding="utf-8")
        elif block["language"] == "python":
            exec(code, {})
        elif block["language"] == "sh":
            printed.append(shell(code))
        elif block["language"] == "console":
            command, shown = code.removeprefix("$ ").split("\n", 1)
            printed.append(shell(command))
            assert re.search(".*".join(map(re.escape, shown.split("...\n"))), printed[-1], re.DOTALL), printed[-1]
        else:
            assert block["language"] == "csv", "this block is neither saved nor run"
    return printed


def results(experiment):
    return json.loads(Path("exp", experiment, "report/results.json").read_text(encoding="utf-8"))


def test_two_outputs(checkout):
    for run in "123":
        (checkout / f"old{run}.txt").write_text(f"u1 pred\nu2 zastoj\nu3 zmagal\nu4 {run}\n")
        (checkout / f"new{run}.txt").write_text(f"u1 pred\nu2 zastoj je\nu3 zmagal je\nu4 {run}\n")
    *_, over_runs = follow("two-outputs.md")
    assert "means of 3 runs" in over_runs
    assert "triintridesetimi" in (checkout / "page.html").read_text(encoding="utf-8")


def test_ctc_model(checkout, capsys):
    require_model(WAV2VEC2, TransformersFolder)
    import soundfile
    from scipy.signal import resample_poly

    from asrkit.synthesis import espeak, espeak_process

    def in_this_process(commands):
        """Each new process would spend longer on its imports than on this little speech."""
        for command in commands.replace("\\\n", "").splitlines():
            command, _, file = command.partition(" > ")
            program, *arguments = shlex.split(command)
            assert program == "asrkit" and main(arguments) == 0, capsys.readouterr().err
            output = capsys.readouterr().out
            if file:
                Path(file).write_text(output, encoding="utf-8")
        return output

    spoken = {"corpus/u1": "it was a long time ago", "corpus/u2": "he is twenty years old", "talk": "this is thornton"}
    prompts = [espeak.Prompt(text, "en-us", 150, 50, 50) for text in spoken.values()]
    (checkout / "corpus").mkdir()
    for name, samples in zip(spoken, espeak.speak(prompts, seed=0), strict=True):
        soundfile.write(f"{name}.wav", resample_poly(samples, 16000, espeak_process.SAMPLE_RATE), 16000)
    rows = [
        "id,audio,speaker,set,text",
        "u1,u1.wav,ann,dev,It was a long time ago.",
        "u2,u2.wav,bob,test,He is 20 years old.",
    ]
    (checkout / "corpus/all.csv").write_text("\n".join(rows))
    (checkout / "text.txt").write_text("It was 20 years ago.\nHe is old.\nThis is a long time.\n")

    reported, transcribed, compared = follow("ctc-model.md", in_this_process)

    assert "no-LM" in reported
    assert [system["name"] for system in results("ctc")["systems"]] == ["baseline", "END-12", "no-LM"]
    assert transcribed.startswith("talk ") and transcribed.endswith(" is thornton\n")
    assert read_kaldi_text("with-lm.hyp")["u2"] == spoken["corpus/u2"].split()
    assert Path("alone.hyp").read_text().lower() == Path("exp/ctc/controls/no-lm/test.hyp").read_text()
    assert "with-lm" in compared


def record_corpus(folder, sentences):
    """Ten voices read the sentences in turn."""
    import soundfile

    from asrkit.api import Verbalizer
    from asrkit.synthesis import espeak, espeak_process

    verbalize = Verbalizer("sl")
    voices = espeak.voices_by_role(seed=0)["train"][:10] * len(sentences)
    readings = list(zip(sentences, voices, strict=False))
    prompts = [espeak.Prompt(verbalize(text), f"sl+{voice.variant}", 170, voice.pitch, 50) for text, voice in readings]
    (folder / "clips").mkdir(parents=True)
    with (folder / "all.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(["audio", "speaker", "text"])
        for number, (samples, (text, voice)) in enumerate(zip(espeak.speak(prompts, seed=0), readings, strict=True), 1):
            soundfile.write(folder / f"clips/{number:04}.wav", samples, espeak_process.SAMPLE_RATE)
            table.writerow([f"clips/{number:04}.wav", voice.variant, text])


def test_own_recordings(checkout):
    require_model(WHISPER_TINY)
    rng = random.Random(0)
    patterns = ["Zastoj je dolg {} kilometrov.", "Pred {} leti je bilo drugače.", "Zmagal je s {} točkami."]
    sentences = [rng.choice(patterns).format(rng.randint(5, 99)) for _ in range(140)]
    record_corpus(checkout / "my-corpus", ["Zastoj je dolg 3 kilometre.", *sentences[:39]])
    (checkout / "my-text.txt").write_text("\n".join(sentences[39:]), encoding="utf-8")

    *_, one_run, three_runs, _, subtitles = follow("own-recordings.md")

    assert "zastoj je dolg tri kilometre" in (checkout / "prepared/text").read_text(encoding="utf-8")
    assert "END-12 against baseline is" in one_run
    assert "means of 3 runs" in three_runs
    assert [system["name"] for system in results("my-recipe")["systems"]] == ["baseline", "END-12", "bigram"]
    assert " --> " in subtitles
    assert (checkout / "exp/my-recipe/runs/3/decode/baseline/test.hyp").exists()
