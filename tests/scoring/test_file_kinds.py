"""Files as people have them give the right counts, or a refusal whose flag works."""

import csv
import io
import json
import shlex
from pathlib import Path

import jiwer
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asrkit import api
from asrkit.base.errors import UserError
from asrkit.cli.main import main
from asrkit.scoring.evaluation import evaluate
from asrkit.scoring.inputs import Analysis, EvaluationSet, InMemory, System
from asrkit.scoring.summary import summarise_systems

SAID = ["ena dva tri", "pet šest", "ena sedem osem"]
HEARD = ["ena dva štiri", "pet šest", "ena sedem"]
EXPECTED = (2, 8)


def clock(seconds, mark):
    return f"00:{seconds // 60:02}:{seconds % 60:02}{mark}000"


def table(rows, delimiter=","):
    written = io.StringIO()
    csv.writer(written, delimiter=delimiter).writerows(rows)
    return written.getvalue()


def lines_of(template):
    """In the template, n is the segment's number, and its times are start and end."""

    def write(sentences):
        fields = [{"n": n, "text": text, "start": 10 * n, "end": 10 * n + 9} for n, text in enumerate(sentences)]
        return "".join(template(**one) + "\n" for one in fields)

    return write


def ctm(sentences):
    lines = []
    for n, text in enumerate(sentences):
        lines += [f"u{n} 1 {place}.0 0.5 {word}\n" for place, word in enumerate(text.split() or ["@"])]
    return "".join(lines)


def srt_cue(n, text, start, end):
    return f"{n + 1}\n{clock(start, ',')} --> {clock(end, ',')}\n<i>{text}</i>\n"


def vtt_cue(n, text, start, end):
    return f"\nNOTE a remark\n\ncue-{n}\n{clock(start, '.')} --> {clock(end, '.')} align:start\n<v Ana>{text}"


WITH_IDS = {
    "txt": lines_of(lambda n, text, **_: f"u{n} {text}"),
    "trn": lines_of(lambda n, text, **_: f"{text} (u{n})"),
    "stm": lines_of(lambda n, text, **_: f"u{n} 1 ana 0.0 20.0 {text}"),
    "ctm": ctm,
    "csv": lambda texts: table([["Results"], [], ["ID", "Text"], *([f"u{n}", t] for n, t in enumerate(texts))], ";"),
    "tsv": lambda texts: table(
        [["speaker", "sentence", "duration", "path"], *(["a", t, 1.5, f"x/u{n}.wav"] for n, t in enumerate(texts))],
        "\t",
    ),
    "jsonl": lines_of(lambda n, text, **_: json.dumps({"audio_filepath": f"/d/u{n}.flac", "text": text})),
    "json": lambda texts: json.dumps({f"u{n}": text for n, text in enumerate(texts)}, indent=1),
}
WITHOUT_IDS = {
    "txt": lambda texts: "".join(f"{text}\n" for text in texts),
    "srt": lines_of(srt_cue),
    "vtt": lambda texts: "WEBVTT\n" + lines_of(vtt_cue)(texts),
    "log": lines_of(lambda text, start, end, **_: f"[{clock(start, '.')} --> {clock(end, '.')}]  {text}"),
    "tsv": lambda texts: table([["start", "end", "text"], *([n, n + 1, t] for n, t in enumerate(texts))], "\t"),
    "json": lambda texts: json.dumps([{"id": n, "start": n, "end": n + 1, "text": t} for n, t in enumerate(texts)]),
}
BOTH_SIDES = {
    "nemo.json": lambda n, said, heard: json.dumps(
        {"audio_filepath": "a.wav", "offset": n, "text": said, "pred_text": heard}
    ),
    "recogs.txt": lambda n, said, heard: f"u{n}:\tref={said.split()}\nu{n}:\thyp={heard.split()}",
    "pairs.jsonl": lambda n, said, heard: json.dumps({"Reference": said, "Prediction": heard}),
}


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save(name, text, encoding="utf-8"):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(text.encode(encoding))
    return name


def counted(reference, hypothesis, **options):
    test_set = EvaluationSet("test", reference, [System("system", hypothesis)], **options)
    return summarise_systems(evaluate(test_set, Analysis()))[0]


def errors_and_words(reference, hypothesis, **options):
    found = counted(reference, hypothesis, **options)
    return found["errors"], found["words"]


@pytest.fixture
def score(capsys):
    """The errors and words, or the refusal."""

    def score(arguments):
        status = main(["score", *shlex.split(arguments), "--json"])
        printed = capsys.readouterr()
        if status:
            return printed.err
        found = json.loads(printed.out)
        return found["errors"], found["words"]

    return score


word = st.sampled_from(["ena", "dva", "čaša", "it's", "tri,", '"da"', "25"])
sentence = st.lists(word, max_size=4).map(" ".join)


@settings(max_examples=15)
@given(st.lists(st.tuples(sentence.map("to je {}".format), sentence), min_size=2, max_size=4))
def test_every_format_gives_jiwers_counts(tmp_path_factory, pairs):
    folder = tmp_path_factory.mktemp("formats")
    said = [reference.strip() for reference, _ in pairs]
    heard = [hypothesis for _, hypothesis in pairs]
    kaldi = [save(folder / name, WITH_IDS["txt"](texts)) for name, texts in (("ref", said), ("hyp", heard))]
    cases = [(InMemory("ref", said), InMemory("hyp", heard)), (folder / "refs", folder / "hyps")]
    cases.append((kaldi[0], InMemory("hyp", {f"u{n}": text.split() for n, text in enumerate(heard)})))
    for n in range(len(pairs)):
        save(folder / "refs" / f"u{n}.txt", said[n])
        save(folder / "hyps" / f"u{n}.wav.srt", WITHOUT_IDS["srt"]([heard[n]]))
    for suffix, write in WITH_IDS.items():
        reference = save(folder / f"ref.{suffix}", write(said))
        hypothesis = save(folder / f"hyp.{suffix}", write(heard))
        cases += [(reference, hypothesis), (reference, kaldi[1]), (kaldi[0], hypothesis), (reference, folder / "hyps")]
    for suffix, write in WITHOUT_IDS.items():
        cases.append((save(folder / f"r.{suffix}", write(said)), save(folder / f"h.{suffix}", write(heard))))
    for name, write in BOTH_SIDES.items():
        both = save(folder / name, "\n".join(map(write, range(len(said)), said, heard)))
        cases.append((both, both))
    expected = jiwer.process_words(said, heard)
    for case in cases:
        found = counted(*case)
        assert found["words"] == expected.hits + expected.substitutions + expected.deletions, case
        for kind in ("substitutions", "deletions", "insertions"):
            assert found[kind] == getattr(expected, kind), case


@pytest.mark.parametrize("suffix", WITHOUT_IDS)
def test_a_document_may_be_cut_anywhere(suffix):
    heard = WITHOUT_IDS[suffix](["ena dva", "štiri pet", "šest ena", "sedem"])
    stm = "r 1 a 0.0 4.0 ena dva tri pet\nr 1 b 4.0 50.0 šest ena sedem osem\n"
    for reference in ("\n".join(SAID), " ".join(SAID), "r1 " + " ".join(SAID), stm, WITHOUT_IDS["vtt"](SAID)):
        assert errors_and_words(save("ref", reference), save(f"hyp.{suffix}", heard)) == EXPECTED


def test_whispers_folder_is_read_once_and_a_missing_file_is_listed():
    for name, text in (("a", SAID[0]), ("sub/b", SAID[1])):
        save(f"ref/{name}.txt", text)
    save("ref/a.wav", "RIFF\0")
    for suffix in ("txt", "srt", "vtt", "tsv"):
        save(f"hyp/a.{suffix}", WITHOUT_IDS[suffix](["ena", "dva štiri"]))
    found = counted("ref", "hyp")
    assert (found["errors"], found["words"], found["missing_ids"]) == (3, 5, ["sub/b"])


def test_folders_of_kaldi_text_keep_their_ids_out_of_the_words(score):
    for side, texts in (("ref", SAID), ("hyp", HEARD)):
        save(f"{side}/a.txt", f"u1 {texts[0]}")
        save(f"{side}/b.txt", f"u2 {texts[1]}\nu3 {texts[2]}")
    assert score("ref hyp") == EXPECTED
    save("ref/utt2spk", "u1 ana")
    assert "Kaldi data folder" in score("ref hyp")


def test_a_first_word_in_a_folder_needs_more_to_be_an_id(score):
    for name, text in (("ref/a", "A1 je zaprta"), ("ref/b", "A2 ni"), ("hyp/a", "A1 je zaprta"), ("hyp/b", "A2 je")):
        save(f"{name}.txt", text)
    assert score("ref hyp") == (1, 5)


@pytest.mark.parametrize("channels", ["AB", "12", "01"])
def test_channels_keep_their_order_whatever_their_names(score, channels):
    save("ref.stm", "r A ana 0.0 2.0 ena\nr B bor 0.0 2.0 dva\n")
    save("hyp.ctm", f"r {channels[1]} 0.5 0.2 dva\nr {channels[0]} 0.5 0.2 ena\n")
    assert score("ref.stm hyp.ctm") == (0, 2)


def test_whispers_json_is_one_document():
    document = {"text": " ".join(HEARD), "segments": [{"id": 0, "text": "ena"}], "model": "large-v3"}
    assert errors_and_words(save("ref", "\n".join(SAID)), save("hyp.json", json.dumps(document))) == EXPECTED


def test_scrolling_captions_are_read_once():
    cues = ["ena<00:00:00.500><c> dva</c>", "ena dva", "ena dva\ntri &amp;<00:00:02.500><c> pet</c>"]
    vtt = "WEBVTT\nKind: captions\n" + "".join(
        f"\n00:0{n}.000 --> 00:0{n + 1}.000\n{cue}\n" for n, cue in enumerate(cues)
    )
    assert errors_and_words(save("ref", "ena dva tri & pet"), save("hyp.vtt", vtt)) == (0, 5)


def test_a_cue_that_is_a_number_is_kept():
    srt = "1\n00:00:00,000 --> 00:00:01,000\n25\n\n2\n00:00:01,000 --> 00:00:02,000\n3\n"
    assert errors_and_words(save("ref", "točk 25 3"), save("hyp.srt", srt)) == (1, 3)


@pytest.mark.parametrize(
    "heard",
    [
        "1\n00:01:01,000 --> 00:01:09,000\nšum\n\n2\n01:00:00,000 --> 01:00:02,000\nena dve",
        "start,end,text\n61,69,šum\n3600,3602,ena dve",
        "start\tend\ttext\n61000\t69000\tšum\n3600000\t3602000\tena dve",
    ],
    ids=["srt", "whole seconds", "whisper's tsv"],
)
def test_cues_in_an_ignored_segment_are_left_out(heard):
    stm = "r 1 x 60.0 70.0 IGNORE_TIME_SEGMENT_IN_SCORING\nr 1 a 3599.0 3603.0 ena dva\nr 1 a 0.0 59.0\n"
    stm += "r 1 x 3603.0 3700.0 IGNORE_TIME_SEGMENT_IN_SCORING\n"
    assert errors_and_words(save("ref.stm", stm), save("hyp", heard)) == (1, 2)


def test_an_stm_sorted_by_speaker_is_a_document_in_time_order():
    stm = "r 1 ana 0.0 1.0 ena\nr 1 ana 2.0 3.0 tri\nr 1 bor 1.0 2.0 dva\n"
    assert errors_and_words(save("ref.stm", stm), save("hyp", "ena dva tri")) == (0, 3)


def test_if_one_system_is_a_document_all_are():
    systems = [System("lines", save("a", "\n".join(HEARD))), System("whole", save("b", " ".join(HEARD)))]
    evaluation = evaluate(EvaluationSet("test", save("ref", "\n".join(SAID)), systems), Analysis())
    assert [(found["errors"], found["words"]) for found in summarise_systems(evaluation)] == [EXPECTED, EXPECTED]
    assert evaluation.scored_by == "document"


def test_stm_hypotheses_with_other_times_are_scored_by_recording():
    stm = "r 1 a 0.0 2.0 ena dva tri\nr 1 a 2.0 3.0 pet\nr 1 x 3.0 5.0 IGNORE_TIME_SEGMENT_IN_SCORING\n"
    stm += "q 1 a 0.0 1.0 sto\n"
    heard = "r 1 s 0.0 1.0 ena\nr 1 s 1.0 3.0 dva tri šest\nr 1 s 3.5 4.5 šum\nq 1 s 0.0 1.0 sto\n"
    found = counted(save("ref.stm", stm), save("hyp.stm", heard))
    assert (found["errors"], found["words"], found["strings"]) == (1, 5, 2)


@pytest.mark.parametrize(
    ("said", "heard", "expected"),
    [
        ("danes je lepo\njutri bo dež", "danes je lepo\njutri bo sneg", (1, 6)),
        ("danes je lepo\njutri bo dež", "danes je lepo\nzjutraj bo dež", (1, 6)),
        ("danes je lepo\njutri bo dež", "danes je lepo jutri bo sneg", (1, 6)),
        ("predlog je tu\npredsednik ni", "predlog je tu\npredsednik bo", (1, 5)),
        ("E-pošta danes ne dela", "E-pošta danes ne dele", (1, 4)),
        ("A1 je zaprta\nA2 ni", "A1 je zaprta\na dva ni", (2, 5)),
        ("hvala", '{"segments": [], "language": "sl"}', (1, 1)),
        ("a man walks", "a man talks", (1, 3)),
        ("ena\ndva\ntri", "ena\ndva\nštiri", (1, 3)),
        ("to je\nto ni\nto bo\n", "to je\n\nto bo\n", (2, 6)),
        ("to je\nto ni\n", "to je\n\n", (2, 4)),
        ("to je\n\nto ni\n\n", "to je\nto bo", (1, 4)),
        ("\nto je\nto ni\n", "to je\nto ni\n\n", (0, 4)),
        ("tako je (smeh)\nres je (smeh)", "tako je (smeh)\nres ni (smeh)", (1, 6)),
        # Ids that are numbers or names.
        ("1 ena dva\n2 tri", "1 ena dva\n2 pet", (1, 3)),
        ("0007 ena dva\n0420 tri", "0007 ena dva\n0420 pet", (1, 3)),
        ("a ena dva\nb tri", "a ena dva\nb pet", (1, 3)),
        ("ana-x ena dva\nbor-y tri", "ana-x ena dva\nbor-y pet", (1, 3)),
        ("ana ena dva\nbor tri", "bor pet\nana ena dva", (1, 3)),
        ("ana\tena dva\nbor\ttri", "ana\tena dva\nbor\tpet", (1, 3)),
        ("ime\tvsebina\nu1\tena dva\nu2\ttri", "u1 ena dva\nu2 pet", (1, 3)),
        ('u1\t"ena ""dva"""\nu2\ttri', 'u1 ena "dva"\nu2 pet', (1, 3)),
        ("u1\tana\t1.5\tena dva\nu2\tbor\t2.5\ttri", "u1 ena dva\nu2 pet", (1, 3)),
        ("1;ena dva\n2;3 hiše", "1;ena dva\n2;4 hiše", (1, 4)),
        ('["ena dva", "tri"]', '["ena dva", "pet"]', (1, 3)),
        ("id\ttext\nu1\tena dva\nu2\ttri", "ID words\nu1 ena dva\nu2 pet", (1, 3)),
    ],
)
def test_first_words_are_told_from_ids(said, heard, expected):
    assert errors_and_words(save("ref", said), save("hyp", heard)) == expected


LONG = [f"to je {word} poved ki ima {word}m besed" for word in ("prva", "druga", "tretja", "zadnja")]
SHIFTED = ["to je prva poved", f"ki ima prvam besed {LONG[1]} {LONG[2]}", "to je", LONG[3][6:]]


@pytest.mark.parametrize(
    ("name", "said", "heard", "flags", "expected"),
    [
        ("txt", "1991 je bilo\n25 let", "1991 je bilo\n25 dni", "--ref-format lines", (1, 5)),
        ("txt", "1991 je bilo\n25 let", "1991 je bilo\n25 dni", "--ref-format kaldi", (1, 3)),
        ("txt", "1 2 3\n4 5 6", "1 2 3\n4 5 7", "--ref-format lines", (1, 6)),
        ("txt", "u1 to je\nu2 to ni", "to je\nto bo", "--pair order", (1, 4)),
        ("txt", "u1 to je\nu2 to ni", "to je to bo", "--pair whole", (1, 4)),
        ("txt", "\n".join(LONG), "\n".join(SHIFTED), "--pair whole", (0, 32)),
        ("csv", "id,text\nu1,to je", "id,text,whisper\nu1,to je,to ni", "--hyp-column whisper", (1, 2)),
        ("csv", "id,text,transcript\nu1,to je,ne", "id,text\nu1,to ni", "--ref-column text", (1, 2)),
        ("csv", "id,text\nu1,to je\nu1,da", "id,text\nu1,to ni\nu1,da", "--id-column ''", (1, 3)),
        ("tsv", "u1\tto je\tto ni\nu2\tna to\tna ta", "u1\tto ni\nu2\tna to", "--ref-column 2", (1, 4)),
        ("jsonl", '{"text": "to je"}', '{"out": "to ni"}', "--hyp-column out", (1, 2)),
        (
            "jsonl",
            '{"text": "a b"}\n{"text": "c"}',
            '{"text": "a"}\n{"text": "b"}\n{"text": "d"}',
            "--pair whole",
            (1, 3),
        ),
    ],
    ids=range(12),
)
def test_a_doubt_is_refused_with_a_flag_that_works(score, name, said, heard, flags, expected):
    files = f"{save(f'ref.{name}', said)} {save(f'hyp.{name}', heard)}"
    assert flags.split()[0] in score(files)
    assert score(f"{files} {flags}") == expected


@pytest.mark.parametrize(
    "text",
    [
        "u1,ena dva tri\nu2,pet šest\nu3,ena sedem osem",
        "Poskus 1\nime;vsebina\nu1;ena dva tri\nu2;pet šest\nu3;ena sedem osem",
        "u1\tana\t1.5\tena dva tri\nu2\tana\t2.0\tpet šest\nu3\tana\t1.0\tena sedem osem",
        ",segment,TEXT\n0,u1,ena dva tri\n1,u2,pet šest\n2,u3,ena sedem osem",
        'sep=;\r\n"Utt ID";"Notes";"Reference"\r\nu1;;"ena dva\r\ntri"\r\n;;\r\nu2;šum;pet šest\r\nu3;;ena sedem osem',
    ],
    ids=range(5),
)
@pytest.mark.parametrize("encoding", ["utf-16", "cp1250"])
def test_tables_as_spreadsheets_save_them(score, text, encoding):
    save("ref.csv", text, encoding)
    save("hyp", "".join(f"u{n} {words}\n" for n, words in enumerate(HEARD, 1)))
    assert score("ref.csv hyp --encoding cp1250") == EXPECTED


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.csv", "id,text\nu1,ena dva", "no column of hypotheses"),
        ("a.txt", "u1 ena\nu2 dva", "no column of hypotheses"),
        ("a.txt", "id speaker text\nu1 a ena\nu2 b dva", "only spaces between its columns"),
        ("a.csv", "id,hyp\nu1,ena", "the reference comes first"),
        ("a.csv", "id,ref,hyp\nu1,ena, dva,tri", ":2: the row has 4 cells"),
        ("a.csv", "u1,ena, dva\nu2,tri", "CSV or TSV"),
        ("a.jsonl", '{"text": "a", "pred_text": "a"}\n{"text": "b"}', ":2: the row has no 'pred_text'"),
        ("a.txt", "u1:\tref=['a', 'b\nu1:\thyp=['a']", ":1: the list of words is damaged"),
        ("a.srt", "1\n00:00:00,000 --> 00:00:01,000\na\n\n2\n00:00:01,000 -> 00:00:02,000\nb", ":6: the times"),
    ],
    ids=range(9),
)
def test_a_faulty_file_of_both_sides_is_refused(score, name, text, message):
    assert message in score(save(name, text))


def test_one_file_with_both_sides_may_come_through_a_pipe(score, monkeypatch):
    rows = table([["Hypothesis", "Ground truth"], *zip(HEARD, SAID, strict=True)])
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(rows.encode())))
    assert score("-") == EXPECTED


def test_sentence_markers_on_one_side_are_no_errors(score, caplog):
    save("ref", "<s> ena dva </s> (u1)\n")
    save("hyp", "ena dva (u1 -500)\n")
    assert score("ref hyp") == (0, 2)
    assert score("ref ref") == (0, 4)
    assert "are counted as words" in caplog.text


def test_the_api_takes_text_in_memory():
    quick = api.ScoringSettings(shuffles=100, resamples=100, normalize=True)
    runs = api.Runs(["Danes 25.", "Čaj!"], [["danes", "25"], ["c\u030caj"]])
    results = api.compare(["danes petindvajset", "čaj"], {"old": ["danes", "čaj"], "new": runs}, quick, language="sl")
    assert [(one["errors"], one["digit_matches"]) for one in results["systems"]] == [(1, 0), (0, 1)]
    assert results["systems"][1]["over_runs"]["wers"] == [0, 0]
    for given_text, message in ((["a"], "1 segments, but"), (["a", None], "not a transcript"), ("a b", "in a list")):
        with pytest.raises(UserError, match=message):
            api.compare(["a", "b"], {"one": given_text})
