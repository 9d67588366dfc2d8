"""The recipe ctc, from stored scores and from a tiny random Transformers model."""

import json
import sys
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from asrkit.api import Recognizer
from asrkit.cli.main import main
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.recognition.ctc.model import CtcModel
from asrkit.search.scores import ScoreStore
from tests.recognition.ctc_examples import LM_TEXT, TOKENS, UPPER_TOKENS, logits, save_tiny_model

SPOKEN = {"a": "ima pEt let", "b": "danes je lep dAn", "c": "ima šestindvajset let"}
WRITTEN = {"a": "Ima 5 let.", "b": "Danes je lep dan!", "c": "ima šestindvajset let"}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs the recipe beside `scores/`, whose tokens are capitals, and gives all that it printed."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "text.txt").write_text(LM_TEXT + "žaba\n", encoding="utf-8")
    (tmp_path / "scores" / "test").mkdir(parents=True)
    (tmp_path / "scores" / "vocab.json").write_text(json.dumps(UPPER_TOKENS))
    text = "".join(f"{segment} {words}\n" for segment, words in WRITTEN.items())
    np.savez("scores/dev.npz", **{segment: logits(said) for segment, said in SPOKEN.items()})
    (tmp_path / "scores" / "dev.text").write_text(text, encoding="utf-8")
    for segment, said in SPOKEN.items():
        np.save(f"scores/test/{segment}.npy", logits(said))
    (tmp_path / "scores" / "test" / "text").write_text(text, encoding="utf-8")

    def run(*settings, flags=("--text", "text.txt"), status=0):
        overrides = [part for setting in settings for part in ("--set", setting)]
        found = main(["run", "ctc", "--exp", "exp", "--jobs", "1", *overrides, *flags])
        printed = capsys.readouterr()
        assert found == status, printed.err
        return printed.out + printed.err

    return run


def test_stored_scores_need_no_audio_and_no_torch(run, tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "torch", None)
    monkeypatch.setitem(sys.modules, "lhotse", None)
    (tmp_path / "scores" / "test" / "utt2spk").write_text("a ana\nb bor\nc bor\n")
    settings = ["ctc.scores=scores", "ctc.frame_seconds=0.04", "runs=2", "search.spell_unknown=false"]
    settings += ["rescoring.systems.again={first_pass: baseline, models: [END-12]}", "scoring.shuffles=100"]
    preview = run(*settings, flags=["--text", "text.txt", "--dry-run"])
    assert "scores/main/test" in preview and "Rough estimates" in preview
    assert "features/" not in preview and "stage 3" not in preview
    run(*settings)
    experiment = tmp_path / "exp"
    meant = {segment: said.lower().split() for segment, said in SPOKEN.items()}
    assert read_kaldi_text(experiment / "data/test/text") == meant
    for folder in ("decode/END-12", "runs/2/decode/END-12", "decode/again"):
        assert read_kaldi_text(experiment / folder / "test.hyp") == meant
    assert "a 1 0.48 " in (experiment / "decode/END-12/test.ctm").read_text(encoding="utf-8")
    vocabulary = (experiment / "lm/vocabulary.txt").read_text(encoding="utf-8").split()
    assert "šest" in vocabulary and "žaba" not in vocabulary and "četrt" not in vocabulary
    assert not (experiment / "runs/2/scores").exists()
    assert "bor" in (experiment / "data/test/segments.tsv").read_text()
    results = json.loads((experiment / "report/results.json").read_text(encoding="utf-8"))
    assert [system["name"] for system in results["systems"]] == ["baseline", "END-12", "again", "no-LM"]
    assert results["systems"][-1]["substitutions"] == 2

    assert "stage 3-6: 0 steps run" in run(*settings, flags=["--stage", "3"])
    np.save("scores/test/a.npy", logits("je pet"))
    preview = run(*settings, flags=["--text", "text.txt", "--dry-run"]).splitlines()
    first_due = next(line for line in preview if "would run" in line)
    assert "scores/main/test" in first_due

    assert main(["transcribe", "exp", "speech.wav"]) == 1
    assert "needs a model" in capsys.readouterr().err


def test_stored_scores_with_a_corpus_need_no_torch_either(run, tmp_path, monkeypatch):
    soundfile = pytest.importorskip("soundfile")
    monkeypatch.setitem(sys.modules, "torch", None)
    monkeypatch.setitem(sys.modules, "lhotse", None)
    noise = np.random.default_rng(0).uniform(-0.5, 0.5, (2, 3, 16000))
    for name, samples in zip(("dev", "test"), noise, strict=True):
        folder = tmp_path / "corpus" / name
        folder.mkdir(parents=True)
        for segment, wave in zip(SPOKEN, samples, strict=True):
            soundfile.write(folder / f"{segment}.wav", wave, 8000)
        (folder / "wav.scp").write_text("".join(f"{name}-{segment} {folder}/{segment}.wav\n" for segment in SPOKEN))
        (folder / "text").write_text("".join(f"{name}-{segment} {WRITTEN[segment]}\n" for segment in SPOKEN), "utf-8")
        np.savez(f"scores/{name}.npz", **{f"{name}-{segment}": logits(said) for segment, said in SPOKEN.items()})
    settings = ["ctc.scores=scores", "corpus.source=corpus", "corpus.format=kaldi", "systems.END-12=false"]
    run(*settings)
    assert read_kaldi_text(tmp_path / "exp/decode/baseline/test.hyp")["test-a"] == ["ima", "pet", "let"]


def test_a_kenlm_binary_and_the_times_of_a_long_recording(run, tmp_path, monkeypatch):
    soundfile = pytest.importorskip("soundfile")
    pytest.importorskip("kenlm")
    binary = Path(__file__).parents[1] / "recognition/kenlm/probing.bin"
    run("ctc.scores=scores", "systems.END-12=false", f"lm.arpa={binary}", flags=["--stop-stage", "4"])
    assert read_kaldi_text(tmp_path / "exp/decode/baseline/test.hyp")["a"] == ["ima", "pet", "let"]

    def score(samples, rate):
        """A model that hears a word wherever a sound begins."""
        is_loud = np.abs(samples[:: rate // 50]) > 0.1
        scores = np.tile(logits(["<pad>"])[0], (len(is_loud), 1))
        for frame in np.flatnonzero(np.diff(is_loud.astype(int), prepend=0) > 0):
            scores[frame : frame + 12] = logits("let ")
        return scores

    monkeypatch.setattr(CtcModel, "network", lambda *_: SimpleNamespace(score=score))
    starts = 0.5 + 3.14 * np.arange(30)
    wave = np.zeros(95 * 8000)
    for start in starts:
        wave[round(8000 * start) : round(8000 * (start + 2))] = 0.5
    soundfile.write("long.wav", wave * np.random.default_rng(0).choice([-1, 1], len(wave)), 8000)
    words = Recognizer("exp", detect_speech=False).transcribe("long.wav")
    assert [word.start for word in words] == pytest.approx(starts, abs=0.021)


def test_only_stored_scores_on_this_machine_need_no_setup(run):
    flags = ["--needs-setup"]
    assert run("ctc.scores=scores", flags=flags) == "no\n"
    assert run("ctc.scores=scores", flags=[*flags, "--cluster", "slurm"]) == "yes\n"
    assert run("ctc.model=scores", flags=flags) == "yes\n"


def test_a_lexicon_decides_the_vocabulary(run, tmp_path):
    (tmp_path / "lexicon.txt").write_text("IMA I M A\npet P E T\nlet l e t\n")
    run("ctc.scores=scores", "lexicon=lexicon.txt", flags=["--text", "text.txt", "--stop-stage", "2"])
    assert (tmp_path / "exp/lm/vocabulary.txt").read_text().split() == ["ima", "pet"]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ([], "--set ctc.scores=FOLDER"),
        (["ctc.scores=scores", "ctc.model=scores"], "both scores and model"),
        (["ctc.scores=scores", "search.method=k2"], "cannot decode a CTC model"),
        (["ctc.scores=scores/dev.npz"], "the folder of all the sets"),
        (["ctc.scores=scores/test"], "no transcripts for dev, test"),
        (["ctc.scores=scores", "ctc.blank=[PAD]"], "'[PAD]' is not among the tokens"),
        (["ctc.model=absent", "corpus.source=scores"], "OWNER/MODEL"),
    ],
)
def test_wrong_settings(run, settings, message):
    assert message in run(*settings, status=1)


def test_missing_text_and_scores_are_named(run, tmp_path):
    assert "Give --text" in run("ctc.scores=scores", flags=[], status=1)
    (tmp_path / "scores/test/b.npy").unlink()
    assert "no scores for 1 of the set's 3 segments: b" in run("ctc.scores=scores", status=1)


def test_a_transformers_model_needs_no_training_speech(run, tmp_path, capsys):
    import soundfile

    from asrkit.recognition.ctc.transformers_folder import TransformersFolder

    save_tiny_model(tmp_path / "model")
    noise = np.random.default_rng(0).uniform(-0.5, 0.5, 12000).astype(np.float32)
    soundfile.write("noise.wav", noise[:8000], 8000, "FLOAT")
    for name in ("dev", "test"):
        folder = tmp_path / "corpus" / name
        folder.mkdir(parents=True)
        soundfile.write(folder / "long.wav", noise, 8000, "FLOAT")
        (folder / "wav.scp").write_text(f"{name} {folder}/long.wav\n")
        (folder / "segments").write_text(f"{name}-1 {name} 0 1\n{name}-2 {name} 1 1.5\n")
        (folder / "text").write_text(f"{name}-1 ima pet let\n{name}-2 je\n")
    settings = ["ctc.model=model", "corpus.source=corpus", "corpus.format=kaldi", "systems.END-12=false"]
    settings += ["tuning.rounds=0", "weights.lm_weight=0.1"]
    assert "Rough estimates" in run(*settings, flags=["--text", "text.txt", "--dry-run"])
    run(*settings)
    store = ScoreStore(tmp_path / "exp/scores/main/test")
    network = TransformersFolder(path="model").load("cpu")
    assert store.frame_seconds == 0.04
    assert store["test-2"].shape == (12, len(TOKENS))
    np.testing.assert_allclose(store["test-2"], network.score(noise[8000:], 8000), atol=1e-3)

    decoded = read_kaldi_text(tmp_path / "exp/decode/baseline/test.hyp")["test-1"]
    assert main(["transcribe", "exp", "noise.wav", "--no-speech-detection"]) == 0
    assert decoded and capsys.readouterr().out.split() == ["noise", *decoded]


def test_audio_that_was_cut_short_after_stage_0_is_not_padded(tmp_path):
    import soundfile

    from asrkit.base.errors import UserError
    from asrkit.pipeline.stages.ctc.scores import ScoreAudio, TokenFile
    from asrkit.recognition.ctc.transformers_folder import TransformersFolder

    save_tiny_model(tmp_path / "model")
    noise = np.random.default_rng(0).uniform(-0.5, 0.5, 16000)
    soundfile.write(tmp_path / "a.wav", noise, 8000)
    (tmp_path / "all.csv").write_text("audio,text,set\na.wav,je,test\n")
    assert main(["prepare", str(tmp_path / "all.csv"), str(tmp_path / "data"), "--jobs", "1"]) == 0
    soundfile.write(tmp_path / "a.wav", noise[:14000], 8000)
    step = ScoreAudio(
        name="scores",
        model=TransformersFolder(path=str(tmp_path / "model")),
        tokens=TokenFile([tmp_path / "model" / "vocab.json"], encoding=None, vocab_language=None),
        data=tmp_path / "data" / "test",
    )
    with pytest.raises(UserError, match="cut short"):
        step.run(tmp_path / "scores", jobs=1)
