import pytest
from hypothesis import given
from hypothesis import strategies as st

from asrkit.base.errors import UserError
from asrkit.formats.detect import detect_format
from asrkit.formats.kaldi_text import read_kaldi_text, write_kaldi_text
from asrkit.formats.nist import write_trn
from asrkit.formats.nist_markup import Alternatives, OptionalWord, parse_transcript
from asrkit.formats.segment_table import SegmentInfo, read_segment_table, write_segment_table
from asrkit.scoring.inputs import EvaluationSet, System
from asrkit.scoring.transcripts.reading import read_test_set

token = st.text('abčž;,"=/<', min_size=1, max_size=5)
transcripts = st.dictionaries(st.text("abč1", min_size=1, max_size=4), st.lists(token, max_size=4), min_size=1)
label = st.lists(token, max_size=2).map(" ".join)


def read(reference, hypothesis=None):
    return read_test_set(EvaluationSet("test", reference, [System("system", hypothesis or reference)]))


@given(transcripts)
def test_kaldi_text_round_trip(tmp_path, written):
    write_kaldi_text(tmp_path / "text", written)
    assert read_kaldi_text(tmp_path / "text") == written


@given(transcripts.filter(lambda found: any(found.values())))
def test_trn_round_trip(tmp_path, written):
    write_trn(tmp_path / "ref.trn", written, {})
    assert read(tmp_path / "ref.trn").reference == {f"all-{k}": tuple(v) for k, v in written.items()}


@given(st.dictionaries(token, st.builds(SegmentInfo, label, label, label, st.sampled_from([None, 0.0, 1.25]))))
def test_segment_table_round_trip(tmp_path, written):
    write_segment_table(tmp_path / "segments.tsv", written)
    assert read_segment_table(tmp_path / "segments.tsv") == written


@given(st.text("ab{}/@(); \\", max_size=20))
def test_any_markup_is_parsed_or_refused(text):
    try:
        assert isinstance(parse_transcript(text, "ref", 3), tuple)
    except UserError as error:
        assert error.line == 3


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_kaldi_text_as_people_save_it(write, encoding):
    path = write("text", "u1\tšest\xa0čaš  \r\n\r\n  u2\r\n", encoding)
    assert read_kaldi_text(path, "cp1250") == {"u1": ["šest", "čaš"], "u2": []}


@pytest.mark.parametrize(
    "text",
    ["u1 ana\n", "Govorci\n\nid\tspeaker\nu1\tana\n", "Speaker;ID\nana;u1\n;\n", '"id","speaker",\n"u1", ana ,\n'],
)
def test_speakers_from_utt2spk_or_a_spreadsheet(write, text):
    assert read_segment_table(write("speakers", text)) == {"u1": SegmentInfo("ana")}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('id,speaker\nu1,"a\nu2,b\n', ":2: a quotation is not closed"),
        ("id\tduration\nu1\tlong\n", ":2: 'long' is not a time"),
        ("id\tspeaker\nu1\ta\tb\n", "3 cells instead of 2"),
        ("u1 rec 0.0 1.0\n", "4 fields"),
        ("# asrkit segments 2\n", "Upgrade"),
    ],
)
def test_a_bad_segment_table_is_refused(write, text, message):
    with pytest.raises(UserError, match=message):
        read_segment_table(write("segments.tsv", text))


def test_a_doubtful_segment_table_is_warned_of(write, caplog):
    read_segment_table(write("segments.tsv", "id\tspeeker\tgender\nu1\ta\tmale\nu2\tb\tMale\n"))
    assert "Did you mean 'speaker'" in caplog.text
    assert "'male' and 'Male' look alike" in caplog.text


def test_markup():
    nested = Alternatives((("a",), (Alternatives((("b", "c"), ())),)))
    found = parse_transcript(r"and/or (uh) {a/{ b c / @ }} x\;y;tag", "ref", 1)
    assert found == ("and/or", OptionalWord("uh"), nested, "x;y")


def test_braces_inside_a_word_are_no_alternatives():
    assert parse_transcript("2^{b} {a}ž x{y/z}", "ref", 1) == ("2^{b}", "{a}ž", "x", Alternatives((("y",), ("z",))))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a b (u1)\nc (u2)\n", "trn"),
        ("u1 a (laugh)\nu2 b\nu3 c\n", "kaldi"),
        ("u1 1 2 3 4 5\nu2 5 4 3 2 1\n", "kaldi"),
        (";; comment\nrec A ana 0.0 1.5 a\n", "stm"),
    ],
)
def test_the_format_is_recognised_by_content(write, text, expected):
    assert detect_format(write("ref", text)).format == expected


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("ref", "u1 a\nu2 b\n\nu1 c\n", ":4: duplicate id 'u1', first used on line 1"),
        ("ref", "", "no words"),
        ("ref", "u1 \x1b[31ma\n", "colour code"),
        ("ref", "u1 " + "a " * 600_000, "Split it"),
        ("ref", "a (u1)\nb\nc (u3)\n", ":2: no id"),
        ("ref.trn", "a { b (u1)\n", "never closed"),
        ("ref.trn", "a } (u1)\n", "never opened"),
        ("ref.trn", "{" * 5000 + " (u1)\n", "nested more than"),
        ("ref.stm", "rec A ana 2.0 1.0 a\n", "before it starts"),
        ("ref.stm", "rec A ana nan 1.0 a\n", "not a time"),
        ("ref.stm", "rec A 1.0\n", "too few fields"),
        ("ref", "\\data\\\nngram 1=1\n", "ARPA language model, which is not read"),
        ("ref.xlsx", "PK\x03\x04\x14\x00", "spreadsheet"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_reference_is_refused(write, name, text, message):
    with pytest.raises(UserError, match=message):
        read(write(name, text))


def test_missing_and_extra_ids_are_reported(write, caplog):
    found = read(write("ref", "u1 a\nu2 b\n"), write("hyp", "u3 c\nU1 a\nu2\n")).systems[0]
    assert (found.transcripts, found.missing, found.extra) == ([(), ()], ["u1"], ["u3", "U1"])
    assert "1 of 2 reference ids are missing" in caplog.text
    assert "2 extra ids" in caplog.text


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("hyp", "", "no hypotheses"),
        ("hyp", "just words\n", "no id in common"),
        ("hyp", "v1 a\nv2 b\n", "no id in common"),
        ("hyp.trn", "a (u1)\na (U1)\n", "duplicate"),
        ("hyp.ctm", "u1 A * * <ALT_BEGIN>\nu1 A 0.0 1.0 a\n", ":1: alternatives are opened"),
        ("hyp.ctm", "u1 A 0.0 a\n", "4 fields"),
        ("hyp.ctm", "u1 A 0.0 1.0 two words\n", "confidence"),
    ],
)
def test_bad_hypotheses_are_refused(write, name, text, message):
    with pytest.raises(UserError, match=message):
        read(write("ref", "u1 a\nu2 b\n"), write(name, text))


def test_ctm_words_go_to_the_stm_segment_of_their_middle(write):
    stm = (
        "rec A ana 1.0 2.0 <O,F0,female> a b\n"
        "rec A gap 2.0 3.0 ignore_time_segment_in_scoring\n"
        "rec A ana 4.0 5.0 <unk> c d\n"
        "rec B bor 0.0 1.0 e\n"
    )
    ctm = "rec a 9.0 1.0 d\nrec a 0.0 0.5 a\nrec a 1.7 0.4 b 0.9\nrec a 1.9 0.4 noise\nrec a 3.2 0.2 c\nx 1 0.0 1.0 f\n"
    reference = read(write("ref", stm), write("hyp", ctm))
    found = reference.systems[0]
    assert found.transcripts == [("a", "b"), ("c", "d"), ()]
    assert (found.missing, found.extra) == (["bor-rec-B-0.000-1.000"], ["x:1"])
    assert reference.ignored == ["gap-rec-A-2.000-3.000"]
    assert reference.segments["ana-rec-A-1.000-2.000"] == SegmentInfo("ana", "female", "F0", 1.0)


def test_a_ctm_by_segment_is_scored_against_kaldi_text(write):
    found = read(write("ref", "U1 a b\n"), write("hyp", "U1 1 0.5 0.2 b\nU1 1 0.1 0.2 a\n")).systems[0]
    assert found.transcripts == [("a", "b")]
