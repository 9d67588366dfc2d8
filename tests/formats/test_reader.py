"""What the one reader gives, and what it says about it."""

import json
import logging
import unicodedata

import pytest

from asrkit.base.errors import UserError
from asrkit.formats.folders import files_under, prose_files, transcript_files
from asrkit.formats.markup import without_markup, without_tags
from asrkit.formats.reader import read_transcript
from asrkit.formats.transcript import ReadOptions


def srt(*cues):
    return "".join(f"{n}\n00:00:{n:02},000 --> 00:00:{n + 1:02},000\n{cue}\n\n" for n, cue in enumerate(cues, 1))


def textgrid(**tiers):
    lines = ['File type = "ooTextFile"', '"TextGrid" 0 9 <exists>', str(len(tiers))]
    for name, intervals in tiers.items():
        lines += [f'"IntervalTier" "{name}" 0 9 {len(intervals)}', *(f'{a} {b} "{text}"' for a, b, text in intervals)]
    return "\n".join(lines)


def texts(path, role="text"):
    return [segment.text for segment in read_transcript(path, ReadOptions(role)).segments]


@pytest.mark.parametrize(
    "text",
    [
        srt("[Žan]: Čas je.", "<v Ana><i>Res</i> je!"),
        "r 1 Žan 1.0 2.0 { Čas / cajt } je.\nr 1 Ana 2.0 3.0 <o,f> (Res) je!",
        "Govorec;Začetek;Konec;Besedilo\nŽan;1;2;Čas je.\nAna;2;3;Res je!",
        "speaker\tstart\tend\ttext\nŽan\t1000\t2000\tČas je.\nAna\t2000\t3000\tRes je!",
        "speaker,start_ms,end_ms,text\nŽan,1000,2000,Čas je.\nAna,2000,3000,Res je!",
        json.dumps(
            [
                {"speaker": "Žan", "start": 1, "end": 2, "text": unicodedata.normalize("NFD", "Čas je.")},
                {"speaker": "Ana", "start": "0:02", "end": "0:03", "text": ["Res", "je!"]},
            ]
        ),
        textgrid(Ana=[(2, 3, "Res je!")], Žan=[(1, 2, "Čas je.")]),
    ],
    ids=["srt", "stm", "seconds", "milliseconds", "named unit", "json", "textgrid"],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_words_times_and_speakers_are_the_same_in_every_format(write, text, encoding):
    segments = read_transcript(write("talk", text.replace("\n", "\r\n"), encoding)).segments
    found = [(segment.start, segment.end, segment.speaker, segment.text) for segment in segments]
    assert found == [(1, 2, "Žan", "Čas je."), (2, 3, "Ana", "Res je!")]


def test_one_line_says_how_a_file_was_read(write, caplog):
    caplog.set_level(logging.INFO, "asrkit")
    path = write("t.csv", "file,output\na.wav,ena dva\nb.wav,tri\n")
    read_transcript(path)
    how = "a CSV or TSV table; text from 'output', id from 'file'; ids such as 'a.wav'; 2 segments, 3 words"
    assert caplog.messages == [f"{path}: read as {how}"]


@pytest.mark.parametrize("heading", ["output", "asr", "prediction"])
def test_beside_a_recognisers_column_text_is_the_reference(write, heading):
    path = write("t.csv", f"id,text,{heading}\nu1,to je res,to ni res\n")
    assert (texts(path, "reference"), texts(path, "hypothesis")) == (["to je res"], ["to ni res"])


@pytest.mark.parametrize(
    "table",
    [
        "id,wer,text\nu1,0.5,ena\nu2,0,dva\nCelkem,25%,",
        "wer,text,id,model\n0.5,ena,u1,a\n0,dva,u2,a\n0.25,,Average,a",
    ],
)
def test_a_row_of_totals_is_no_segment(write, caplog, table):
    assert texts(write("t.csv", table)) == ["ena", "dva"]
    assert "Line 4 is taken for a title or total" in caplog.text


@pytest.mark.parametrize(
    ("cues", "words"),
    [
        (["ena dva", "ena dva", "ena dva\ntri", "tri", "tri\npet"], "ena dva tri pet"),
        (["<u>ena</u> dva", "ena dva", "ena <u>dva</u>", "<u>tri</u>"], "ena dva tri"),
        # A recogniser that loops has made these errors.
        (["hvala lepa", "hvala lepa", "hvala lepa"], "hvala lepa hvala lepa hvala lepa"),
        (["<u>ena</u> dva", "tri\npet", "pet\nšest", "sto\ndni"], "ena dva tri pet pet šest sto dni"),
    ],
)
def test_only_captions_that_scroll_or_highlight_lose_their_repeats(write, cues, words):
    assert " ".join(texts(write("a.srt", srt(*cues)))) == words


def test_a_table_of_tokens_is_one_text(write):
    assert texts(write("a.nlp", "token|speaker|tags\nsales|0|[]\ngrew|0|[]\n")) == ["sales grew"]


def test_an_aligners_other_tiers_are_not_its_words(write):
    grid = textgrid(words=[(0, 1, "dober"), (1.1, 3, "dan")], quality=[(0, 1, "0.93"), (1.1, 3, "0.71")])
    assert texts(write("a.TextGrid", grid)) == ["dober dan"]


def test_a_label_is_kept_and_warned_of(write, caplog):
    assert texts(write("a.txt", "Ana: dober dan\nBor Kos: hvala\n")) == ["Ana: dober dan", "Bor Kos: hvala"]
    assert "label, such as 'Ana:'" in caplog.text


def test_half_a_character_in_json_is_refused(write):
    with pytest.raises(UserError, match=":1: 'text' is not text"):
        texts(write("a.jsonl", '{"text": "\\ud800"}'))


def test_the_walk_follows_links_once_and_leaves_out_what_is_hidden(tmp_path):
    for name in ("top/a.txt", "top/a.srt", "top/README.txt", "top/.ipynb_checkpoints/a.txt", "far/b.wav.txt.gz"):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    top = tmp_path / "top"
    (top / "linked").symlink_to(tmp_path / "far")
    (tmp_path / "far/loop").symlink_to(top)
    assert len(files_under(top)) == 4
    assert transcript_files(top) == {"a": top / "a.txt", "linked/b": top / "linked/b.wav.txt.gz"}
    assert prose_files(top) == [top / "a.txt", top / "linked/b.wav.txt.gz"]


def test_running_text_keeps_the_brackets_that_a_transcript_loses():
    text = '<doc id="1"> <s>bo(2) [noise] {BREATH} R&amp;D člen 5(2) [glasen smeh] (aplavz) %hm (res) 5 %ni'
    assert " ".join(without_tags(text).split()) == "bo R&D člen 5(2) [glasen smeh] (aplavz) %hm (res) 5 %ni"
    assert " ".join(without_markup(text).split()) == "bo R&D člen 5(2) (res) 5 %ni"
