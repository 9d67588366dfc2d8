import json

import numpy as np
import pytest

from asrkit.alignment import aligner as aligner_module
from asrkit.cli.main import main
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.formats.reader import read_transcript
from tests.alignment.planted import FRAME_SECONDS, model_folder, sentences, speak

SAID = ["leta devetnajst enaindevetdeset je bilo hudo", "prišel je s petindvajsetimi ljudmi"]
WRITTEN = ["Leta 1991 je bilo hudo.", "Tega ni rekel nihče nikoli.", 'Prišel je s 25 "ljudmi".']
SUBTITLES = "".join(f"{n}\n01:00:0{n},000 --> 01:00:0{n},900\n{line}\n\n" for n, line in enumerate(WRITTEN, 1))


@pytest.fixture
def align(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    model_folder(tmp_path / "model")
    np.save("talk.npy", speak(SAID).scores)
    (tmp_path / "talk.txt").write_text("\n".join(WRITTEN), encoding="utf-8")

    def align(*arguments, status=0):
        assert main(["align", "model", *arguments, "--lang", "sl"]) == status
        return capsys.readouterr()

    return align


@pytest.mark.parametrize(
    ("name", "text", "encoding"), [("t.txt", "\r\n".join(WRITTEN), "utf-16"), ("t.srt", SUBTITLES, "utf-8")]
)
def test_a_ctm_has_a_line_for_each_written_word(align, write, name, text, encoding):
    printed = align("talk.npy", str(write(name, text, encoding)))
    lines = [line.split() for line in printed.out.splitlines()]
    assert [line[4] for line in lines] == " ".join(WRITTEN).split()
    assert lines[1][:3] == ["talk", "1", f"{speak(SAID).starts[1]:.2f}"]
    assert [float(line[5]) > 0.5 for line in lines] == [True] * 5 + [False] * 5 + [True] * 5
    assert "'Tega ni rekel nihče nikoli.'" in printed.err


def test_json_has_the_spoken_words_and_what_is_unaligned(align):
    found = json.loads(align("talk.npy", "talk.txt", "--format", "json").out)
    assert " ".join(word["spoken"] for word in found["words"] if word["spoken"]) == " ".join(SAID)
    assert [stretch["text"] for stretch in found["unaligned_text"]] == [WRITTEN[1]]


def test_subtitles_and_textgrids_are_read_back(align, tmp_path):
    align("talk.npy", "talk.txt", "--format", "srt", "--output-dir", "out")
    assert [cue.text for cue in read_transcript(tmp_path / "out/talk.srt").segments] == WRITTEN
    align("talk.npy", "talk.txt", "--format", "textgrid", "--output-dir", "out")
    heard = read_transcript(tmp_path / "out/talk.TextGrid").segments
    assert " ".join(segment.text for segment in heard) == f"{WRITTEN[0]} {WRITTEN[2]}"
    assert (heard[0].start, heard[-1].end) == (speak(SAID).starts[0], speak(SAID).ends[-1])
    assert WRITTEN[1] in (tmp_path / "out/talk.TextGrid").read_text(encoding="utf-8")


def test_counted_patterns_steer_verbalize_and_generate(align, write, capsys):
    np.save("years.npy", speak(SAID[:1] * 9).scores)
    align("years.npy", str(write("years.txt", "Leta 1991 je bilo hudo.\n" * 9)), "--patterns-out", "counts.json")

    def printed(*arguments):
        assert main([*arguments, "--lang", "sl", "--pattern-counts", "counts.json"]) == 0
        return capsys.readouterr().out

    text = str(write("year.txt", "leta 1984"))
    assert printed("verbalize", text) == "leta devetnajst štiriinosemdeset\n"
    assert printed("verbalize", text, "--year-style", "cardinal") == "leta tisoč devetsto štiriinosemdeset\n"
    years = printed("generate", "--kind", "year", "--min", "1950", "--max", "1990", "-n", "200").splitlines()
    assert 150 < sum(year.startswith("devetnajst ") for year in years) < 200


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ({"language": "cs"}, "counted in 'cs'"),
        ({"patterns": {"year_stile": {}}}, "Did you mean 'year_style'"),
        ({"patterns": {"year_style": {"twos": 1}}}, "no year_style 'twos'"),
        ({"patterns": {"year_style": {"pairs": -1}}}, "patterns.year_style.pairs is wrong"),
    ],
)
def test_wrong_pattern_counts(write, capsys, content, message):
    counts = write(
        "counts.json", json.dumps({"format": "pattern counts", "format_version": 1, "language": "sl", **content})
    )
    assert main(["generate", "--lang", "sl", "--pattern-counts", str(counts)]) == 1
    assert message in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nothing.wav", "talk.txt"], "nothing.wav: no such file"),
        (["talk.npy", "empty.txt"], "empty.txt: no words to align"),
        (["pickled.npy", "talk.txt"], "pickled.npy: not a matrix of scores"),
        (["narrow.npy", "talk.txt"], "have 5 columns"),
        (["talk.npy", "talk.txt", "--corpus-out", "corpus"], "a corpus needs audio"),
        ([".", "talk.txt"], "needs a folder of transcripts"),
    ],
)
def test_bad_input_gets_one_message(align, write, arguments, message):
    write("empty.txt", "[music]\n")
    np.save("pickled.npy", np.array([{}]), allow_pickle=True)
    np.save("narrow.npy", np.eye(5))
    assert message in align(*arguments, status=1).err


def test_a_corpus_from_folders_resumes_and_is_read_by_prepare(align, tmp_path, monkeypatch):
    soundfile = pytest.importorskip("soundfile")
    pytest.importorskip("lhotse")
    said = {"talk one": SAID, "second": sentences(5), "third": sentences(5, seed=1), "wrong": sentences(5, seed=2)}
    for folder in ("audio/1991", "text/1991"):
        (tmp_path / folder).mkdir(parents=True)
    for name, lines in said.items():
        soundfile.write(
            f"audio/1991/{name}.wav", np.zeros(round(len(speak(lines).scores) * FRAME_SECONDS * 8000)), 8000
        )
        (tmp_path / f"text/1991/{name}.txt").write_text(
            "\n".join(lines if name in ("second", "third") else WRITTEN), "utf-8"
        )
    (tmp_path / "text/alone.txt").write_text("nič", "utf-8")
    scored = []

    def planted_scores(recording, model):
        scored.append(recording.name)
        return [speak(said[recording.name.removesuffix(".wav")]).scores]

    monkeypatch.setattr(aligner_module, "recording_scores", planted_scores)
    monkeypatch.setattr(aligner_module.Aligner, "digest", lambda self: "a model without weights")
    printed = align("audio", "text", "--corpus-out", "corpus", status=1)

    assert not printed.out
    for message in (
        "alone.txt: no recording",
        "wrong.txt: this is not the text",
        "5 words not found",
        "favours that model",
    ):
        assert message in printed.err
    assert len(json.loads((tmp_path / "corpus/alignment.json").read_text())["files_left_out"]) == 2
    assert main(["prepare", "corpus", "prepared", "--lang", "sl"]) == 0
    kept = {" ".join(words) for words in read_kaldi_text(tmp_path / "prepared/text").values()}
    assert kept == {*SAID, *said["second"], *said["third"]}

    scored.clear()
    (tmp_path / "text/1991/wrong.txt").write_text("\n".join(said["wrong"]), "utf-8")
    align("audio", "text", "--corpus-out", "corpus", "--min-confidence", "0.6")
    assert scored == ["wrong.wav"]
    assert "no longer in the corpus" in align("audio/1991/second.wav", "text/1991", "--corpus-out", "corpus").err
    assert "did not make" in align("audio", "text", "--corpus-out", "text", status=1).err
