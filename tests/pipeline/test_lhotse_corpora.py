"""The recipes voxpopuli and fleurs, from mock downloads to a report."""

import json
import subprocess
import sys

import pytest

from asrkit.cli.main import main

pytest.importorskip("lhotse")
mock = pytest.importorskip("tests.corpora.mock_downloads")

TINY = (
    "acoustic={preset: real-speech, ensemble: 1, training: {epochs: 8, batch_seconds: 8}}",
    "acoustic.network={kind: tdnn, width: 48, layers: 2, replace: true}",
    "features={preset: real-speech, speeds: [1.0]}",
    "feature_shards=1",
    "tuning.rounds=0",
    "scoring={shuffles: 100, resamples: 100}",
)


def arguments(recipe, folder, *more):
    settings = [flag for setting in TINY for flag in ("--set", setting)]
    paths = ["--corpus", str(folder / "č corpus"), "--exp", str(folder / "exp")]
    return ["run", recipe, *paths, "--jobs", "1", *settings, *more]


def assert_compares_the_numeral_classes(folder):
    systems = json.loads((folder / "exp/report/results.json").read_text())["systems"]
    assert len(systems) == 22
    assert systems[0]["name"] == "baseline-3gram"
    assert systems[0]["wer"] < 0.5
    assert systems[0]["numerals"]["cardinal"]["words"] >= 4
    assert (folder / "exp/report/index.html").is_file()


def test_voxpopuli_in_slovene_without_text_and_again_without_lhotse(tmp_path):
    mock.write_voxpopuli(tmp_path / "č corpus", "sl")
    assert main(arguments("voxpopuli", tmp_path)) == 0
    assert_compares_the_numeral_classes(tmp_path)

    script = "import sys, asrkit.cli.main as cli; sys.exit(cli.main() or bool({'lhotse', 'torch'} & set(sys.modules)))"
    command = [sys.executable, "-c", script, *arguments("voxpopuli", tmp_path)]
    again = subprocess.run(command, capture_output=True, text=True, check=True)
    assert " done in " not in again.stderr


def test_fleurs_in_ukrainian_with_text(tmp_path):
    mock.write_fleurs(tmp_path / "č corpus", "uk_ua")
    text = tmp_path / "news.txt"
    text.write_text("\n".join(mock.sentences("uk", 100, seed=9)), encoding="utf-8")
    assert main(arguments("fleurs", tmp_path, "--set", "language=uk", "--text", str(text))) == 0
    assert_compares_the_numeral_classes(tmp_path)


def test_lhotse_is_called_again_only_for_the_files_that_it_reads(tmp_path, capsys):
    corpus = tmp_path / "č corpus"
    mock.write_voxpopuli(corpus, "sl")
    stage_0 = arguments("voxpopuli", tmp_path, "--stop-stage", "0")

    def log_of(*more):
        assert main([*stage_0, *more]) == 0
        printed = capsys.readouterr()
        return printed.out + printed.err

    log_of()
    mock.write_audio(mock.session_path(corpus, "20190101-0900-PLENARY-1"), mock.tones("dan", "sl"))
    log = log_of("--set", "corpus.dev_speakers=[96900]")
    assert "corpus/lhotse done" not in log
    assert "dev: 22 segments" in log
    mock.session_path(corpus, "20100314-0900-PLENARY-3").write_bytes(b"")
    assert main(stage_0) == 1
    assert "no usable segment of VoxPopuli's 'train' set (unreadable audio" in capsys.readouterr().err


def test_a_dry_run_counts_only_the_transcribed_hours(tmp_path, capsys):
    rows = [mock.voxpopuli_row("20100314-0900-PLENARY-3", 0, 3600, split, "Dan.") for split in ("train", "test", "x")]
    mock.write_voxpopuli_table(tmp_path / "č corpus", "sl", rows)
    assert main(arguments("voxpopuli", tmp_path, "--dry-run")) == 0
    assert "about 2.0 hours of speech" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("recipe", "language", "message"),
    [
        ("voxpopuli", "ru", "VoxPopuli has no transcribed speech in 'ru'. Set `language` to one of cs, de, en, "),
        ("fleurs", "hsb", "FLEURS has no transcribed speech in 'hsb'. Set `language` to one of af, am, "),
        ("voxpopuli", "cs", "https://dl.fbaipublicfiles.com/voxpopuli/annotations/asr/asr_cs.tsv.gz"),
        ("fleurs", "mk", "https://huggingface.co/datasets/google/fleurs/resolve/main/data/mk_mk/{train,dev,test}.tsv"),
    ],
)
def test_a_missing_language_or_download_stops_the_run(tmp_path, capsys, recipe, language, message):
    (tmp_path / "č corpus").mkdir()
    assert main(arguments(recipe, tmp_path, "--set", f"language={language}")) == 1
    assert message in capsys.readouterr().err
