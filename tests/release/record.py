"""Records the checked-out code as a release, which the tests beside it then hold every later version to.

    python -m tests.release.record tests/release/NAME

The folder gets the interface, tiny experiments on synthetic speech with every stored format, and what a list of
commands printed for them. Never record into an existing folder: it speaks for that release's users.
"""

import json
import shlex
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

import numpy as np

from tests.recognition.ctc_examples import LM_TEXT, UPPER_TOKENS, logits, save_tiny_model
from tests.release.interface import describe_interface

RECIPE = """\
title: A stored experiment on synthetic speech
language: sl
runs: 2
synthetic:
  sentences: {kind: templates, words: {train: 330, dev: 40, test: 50}, lm_words: 1500}
  speech: {language: sl, sample_rate: 8000, snr_db: [60, 60], telephone_share: 0, recording_words: 60}
features: {sample_rate: 8000, speeds: [1.0]}
feature_shards: 2
acoustic:
  network: {width: 48, layers: 2}
  ensemble: 2
  training: {epochs: 14, batch_seconds: 10}
adaptation: {epochs: 1, warps: [-0.02, 0, 0.02]}
write_lattices: true
systems:
  baseline: {}
  END-12: {scheme: END-12, alpha: tuned}
rescoring:
  nbest: 5
  factored: {order: 2}
  systems:
    baseline+factored: {first_pass: baseline, models: [pos, msd, word]}
scoring: {shuffles: 1000, resamples: 1000}
"""
RUN = "run recipe.yaml --exp exp --jobs 1"
# A second model, killed in training, leaves the checkpoint format behind.
UNFINISHED_RUN = RUN + " --stage 3 --stop-stage 3 --set acoustic.training.epochs=15"
CTC_RUNS = [
    "run ctc --exp exp-scores --jobs 1 --text text.txt --set ctc.scores=scores --set runs=2",
    "run ctc --exp exp-model --jobs 1 --text text.txt --set ctc.model=model --corpus noise --set systems.END-12=false"
    " --set tuning.rounds=0 --set weights.lm_weight=0.1",
]
SETUP = [
    RUN,
    *CTC_RUNS,
    "verbalize --lang sl --learn exp/text/corpus.txt --model numbers.json",
]
TEST = "exp/data/test/text"
LISTS = "exp/rescoring/lists/baseline/test"
COMMANDS = [
    "transcribe exp speech.wav --system baseline",
    "transcribe exp speech.wav --system END-12 --format ctm",
    f"score {TEST} exp/decode/baseline/test.hyp --lang sl --segments exp/data/test/segments.tsv --json",
    f"compare {TEST} exp/decode/baseline/test.hyp exp/decode/END-12/test.hyp --shuffles 1000 --json",
    "lm ppl exp/lm/END-12-3gram exp/text/dev-transcripts.txt --json",
    "lm ppl exp/lm/END-12-3gram/lm.arpa exp/text/dev-transcripts.txt --json",
    "tagger tag exp/rescoring/tagger exp/text/dev-transcripts.txt",
    "factored ppl exp/rescoring/factored exp/corpus/sentences/tagged.tsv --json",
    "factored paths exp/rescoring/factored msd2",
    f"rescore oracle {LISTS} --json",
    f"rescore apply {LISTS} exp/decode/baseline+factored/dev.weights.json",
    "rescore score exp/decode/baseline/test.nbest.npz -o scored --factored exp/rescoring/factored"
    f" --tagger exp/rescoring/tagger --reference {TEST}",
    "rescore apply scored exp/decode/baseline+factored/dev.weights.json",
    "verbalize --lang sl --model numbers.json digits.txt",
    "transcribe exp-model noise/test/test.wav --no-speech-detection --format ctm",
    "decode scores/test.npz --tokens scores/vocab.json --lm exp-scores/lm/words-3gram --ignore-case",
]


def asrkit(command):
    return [sys.executable, "-m", "asrkit", *shlex.split(command)]


def output_of(command, folder):
    return subprocess.run(asrkit(command), cwd=folder, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def write_ctc_inputs(folder):
    """Stored scores, and a random Transformers model with a corpus of noise."""
    import soundfile

    (folder / "text.txt").write_text(LM_TEXT, encoding="utf-8")
    (folder / "scores").mkdir()
    (folder / "scores/vocab.json").write_text(json.dumps(UPPER_TOKENS))
    spoken = {"a": "ima pEt let", "b": "danes je lep dAn", "c": "ima šestindvajset let"}
    save_tiny_model(folder / "model")
    for seed, name in enumerate(("dev", "test")):
        np.savez(folder / f"scores/{name}.npz", **{segment: logits(words) for segment, words in spoken.items()})
        lines = [f"{segment} {words.lower()}\n" for segment, words in spoken.items()]
        (folder / f"scores/{name}.text").write_text("".join(lines), encoding="utf-8")
        (folder / "noise" / name).mkdir(parents=True)
        soundfile.write(folder / f"noise/{name}/{name}.wav", np.random.default_rng(seed).uniform(-0.5, 0.5, 8000), 8000)
        (folder / f"noise/{name}/wav.scp").write_text(f"{name} {name}/{name}.wav\n")
        (folder / f"noise/{name}/text").write_text(f"{name} ima pet let\n")


def keep_unfinished_training(folder):
    """Kills a training in a copy of the experiment, and keeps its draft as `unfinished`."""
    drafts = "exp/.steps/acoustic--main/draft-*"
    with tempfile.TemporaryDirectory() as spare:
        shutil.copytree(folder, spare, dirs_exist_ok=True)
        output_of(RUN + " --stop-stage 2", spare)
        with subprocess.Popen(asrkit(UNFINISHED_RUN), cwd=spare) as process:
            while not any(Path(spare).glob(f"{drafts}/main/checkpoints/[!.]*.safetensors")):
                time.sleep(0.01)
            process.kill()
        draft = next(Path(spare).glob(drafts))
        shutil.copytree(draft, folder / "unfinished" / draft.name)


def forget_checkout_paths(folder):
    """The digest cache names the shipped files by their place on the recording machine."""
    for cache in folder.glob("exp*/.steps/digests.json"):
        content = json.loads(cache.read_text(encoding="utf-8"))
        own = {path: known for path, known in content["files"].items() if Path(path).is_relative_to(folder)}
        cache.write_text(json.dumps({**content, "files": own}), encoding="utf-8")


def without_owner(member):
    member.uid = member.gid = 0
    member.uname = member.gname = ""
    return member


def record(target):
    target.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as work:
        folder = Path(work)
        (folder / "recipe.yaml").write_text(RECIPE, encoding="utf-8")
        (folder / "digits.txt").write_text("pred 2 letoma\ns 25 točkami\n", encoding="utf-8")
        write_ctc_inputs(folder)
        for command in SETUP:
            output_of(command, folder)
        shutil.copy(min(folder.glob("exp/corpus/speech/test*.wav")), folder / "speech.wav")
        keep_unfinished_training(folder)
        forget_checkout_paths(folder)
        with tarfile.open(target / "experiment.tar.xz", "w:xz") as archive:
            for path in sorted(folder.iterdir()):
                archive.add(path, path.name, filter=without_owner)
        printed = {command: output_of(command, folder) for command in COMMANDS}
    recorded = {"run": RUN, "unfinished_run": UNFINISHED_RUN, "ctc_runs": CTC_RUNS, "printed": printed}
    for name, content in (("outputs.json", recorded), ("interface.json", describe_interface())):
        (target / name).write_text(json.dumps(content, indent=1, ensure_ascii=False) + "\n", encoding="utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]))
