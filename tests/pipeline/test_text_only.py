"""The recipe text-only with the smallest Whisper, from text and two corpora to a report and a transcript."""

import json
import random

import pytest

from asrkit.cli.main import main
from asrkit.formats.kaldi_text import read_kaldi_text
from tests.pretrained_models import WHISPER_TINY, require_model

WORDS = "danes jutri bo sončno oblačno hladno na severu jugu že še tudi zelo malo".split()  # noqa: SIM905
TINY = [
    "language=sl",
    f"features.model={WHISPER_TINY}",
    "feature_shards=1",
    "synthetic.sentences.words={train: 400, dev: 20, test: 20}",
    "acoustic={network: {width: 64, layers: 1}, training: {epochs: 8, batch_seconds: 10}}",
    "search.spell_unknown=false",
]


def write_spoken(folder, language, sentences_by_set):
    """eSpeak stands in for people."""
    import soundfile

    from asrkit.synthesis import espeak, espeak_process

    folder.mkdir()
    rows = ["audio,text,speaker,set"]
    for name, sentences in sentences_by_set.items():
        prompts = [espeak.Prompt(text, f"{language}+m3", 170, 50, 50) for text in sentences]
        for number, (samples, text) in enumerate(zip(espeak.speak(prompts, seed=0), sentences, strict=True)):
            soundfile.write(folder / f"{name}{number}.wav", samples, espeak_process.SAMPLE_RATE)
            rows.append(f"{name}{number}.wav,{text},{name},{name}")
    (folder / "all.csv").write_text("\n".join(rows), encoding="utf-8")


def test_from_text_to_a_report_and_a_transcript(tmp_path, monkeypatch, capsys):
    require_model(WHISPER_TINY)
    monkeypatch.chdir(tmp_path)
    rng = random.Random(0)
    sentences = [" ".join(rng.choices(WORDS, k=6)) for _ in range(400)]
    (tmp_path / "text.txt").write_text("\n".join(sentences[12:]), encoding="utf-8")
    write_spoken(tmp_path / "czech", "cs", {"train": ["už zítra bude ještě hůř", "hlídá malé děti"]})
    write_spoken(tmp_path / "slovene", "sl", {"dev": sentences[:6], "test": sentences[6:12]})
    settings = [part for setting in TINY for part in ("--set", setting)]
    command = ["run", "text-only", "--text", "text.txt", "--exp", "exp", "--jobs", "1", *settings]

    assert main([*command, "--corpus", "czech/all.csv", "--corpus", "slovene/all.csv"]) == 0

    assert ["hlida", "male", "djeti"] in read_kaldi_text(tmp_path / "exp/data/train/text").values()
    assert (tmp_path / "exp/cuts/test/cuts.jsonl.gz").is_file()
    results = json.loads((tmp_path / "exp/report/results.json").read_text(encoding="utf-8"))
    assert results["systems"][0]["words"] == 36
    assert results["systems"][0]["wer"] < 0.25
    assert "The speech is synthetic" not in capsys.readouterr().out
    assert main([*command, "--stage", "4"]) == 0
    assert "0 steps run" in capsys.readouterr().err

    assert main(["transcribe", "exp", "slovene/test0.wav"]) == 0
    printed = capsys.readouterr()
    assert len(set(printed.out.split()) & set(sentences[6].split())) >= 3
    assert "partly on synthetic speech" in printed.err


def test_the_language_must_be_named(tmp_path, capsys):
    pytest.importorskip("lhotse")
    (tmp_path / "text.txt").write_text("pet let\n")
    assert main(["run", "text-only", "--text", str(tmp_path / "text.txt"), "--exp", str(tmp_path / "exp")]) == 1
    assert "--set language=sl" in capsys.readouterr().err
