"""What would give a plausible wrong number: spellings, speakers, second transcripts and impossible texts."""

from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from asrkit.base.spans import shared_seconds
from asrkit.corpora.check import check
from asrkit.corpora.corpus import Place, Segment
from asrkit.corpora.settings import CorpusSettings
from asrkit.corpora.transcripts import TranscriptCleaner
from asrkit.text.normalizer import TextSettings


def cleaned(text, language):
    return TranscriptCleaner(TextSettings(language=language)).clean(Segment("a", "a", text, Place(Path("t"))))


def trs(turns, audio="", names=(), scribe=""):
    """`turns` holds (start, end, content). The nth turn is spoken by the nth name."""
    speakers = "".join(f'<Speaker id="s{number}" name="{name}"/>' for number, name in enumerate(names))
    body = "\n".join(
        f'<Turn speaker="s{number}" startTime="{start}" endTime="{end}">{content}</Turn>'
        for number, (start, end, content) in enumerate(turns)
    )
    return f'<Trans audio_filename="{audio}" scribe="{scribe}">{speakers}\n{body}</Trans>'


@pytest.mark.parametrize(
    ("language", "written", "spoken"),
    [
        ("ru", "бе\u0301лый сне\u0301г", "белый снег"),
        ("ru", "б+елый +ёж", "белый ёж"),
        ("ru", "бeлый c мoлокá", "белый с молока"),
        ("ru", "с iPhone и vitamin C", "с iphone и vitamin c"),
        ("ru", "это a long story", "это a long story"),
        (None, "бе\u0301лый йод", "белый йод"),
        ("uk", "бiлий ї\u0301жак", "білий їжак"),
        ("mk", "ќе ѝ даде ѓеврек сѐ", "ќе ѝ даде ѓеврек сѐ"),
        ("sr", "jедан сѐло", "један село"),
        ("sl", "Vôda je mŕzla, čȃs bẹ\u0301ži", "voda je mrzla čas beži"),
        ("sl", "Pride José Müller", "pride josé müller"),
        ("sl", "vоda", "voda"),
        ("hr", "kȕća đȃk", "kuća đak"),
        ("pl", "góra, koń, śćma", "góra koń śćma"),
        ("cs", "dobrý večer, milá", "dobrý večer milá"),
        (None, "wóčko", "wóčko"),
        ("sl", "[glasen smeh] da <vrata loputnejo> {vdih} ne [hrup], (dolg aplavz) *smeh*", "da ne"),
        ("sl", "mesto (ob reki) a < b in c > d", "mesto ob reki a b in c d"),
    ],
)
def test_transcripts_hold_what_was_said_in_one_spelling(language, written, spoken):
    segment = cleaned(written, language)
    assert (segment.text, segment.flaws) == (spoken, ())


def test_a_description_of_unwritten_speech_is_a_flaw():
    assert cleaned("gospod [ime in priimek]", "sl").flaws == ("unintelligible",)


def test_spelling_is_reported_and_can_be_kept(prepared, write, caplog):
    table = write("all.tsv", "a.wav\tvôda je tu\nb.wav\tto je вода\n")
    assert prepared("table", table).text() == {"a": "voda je tu", "b": "to je вода"}
    assert f"'vôda' at {table}:1" in caplog.text
    assert "another script than the rest (1): вода" in caplog.text
    assert prepared("table", table, keep_spelling=True).text()["a"] == "vôda je tu"


def test_synthetic_speech_keeps_the_spelling_of_the_language_models(prepared, write):
    path = write("a.trs", trs([(0, 1, "védenje")], scribe="asrkit (synthetic speech)"))
    assert list(prepared("transcriber", path).text().values()) == ["védenje"]


def test_speakers_that_differ_in_letter_case(prepared, write, corpus, caplog):
    table = write("all.csv", "audio,speaker,text\na.wav,PRVA ,ena\nb.wav,Prva,dve\nc.wav,Prva,tri\n")
    assert prepared("table", table).speakers("") == {"Prva"}
    assert "differ only in letter case" in caplog.text

    write("wav.scp", "a a.wav\nb b.wav\n")
    write("text", "a ena\nb dve\n")
    write("utt2spk", "a xQ\nb Xq\n")
    assert prepared("kaldi", corpus).speakers("") == {"xQ", "Xq"}
    assert "counted apart: 'xQ' and 'Xq'" in caplog.text


def test_numbered_placeholders_are_someone_else_in_each_file(prepared, write, corpus, caplog):
    names = ["Mluvčí 1", "SPEAKER_02", "Говорящий 3", "novinar 1"]
    for file in "ab":
        write(f"{file}.trs", trs([(second, second + 1, "da") for second in range(4)], names=names))
    assert prepared("transcriber", corpus).speakers("") == {"a-s0", "a-s1", "a-s2", "b-s0", "b-s1", "b-s2", "novinar_1"}
    assert "merged into one person: novinar_1." in caplog.text


def test_one_of_two_transcripts_is_read(prepared, write, wav, corpus, caplog):
    wav("talk.wav", 4)
    write("talk-pog.trs", trs([(0, 2, "dons")], "talk.wav"))
    write("talk-std.trs", trs([(0.1, 2, "danes")], "talk.wav"))
    write("talk-two.trs", trs([(2, 4, "drugi del")], "talk.wav"))
    result = prepared("transcriber", corpus)
    assert result.sets() == {"train": ["dons", "drugi del"]}
    assert result.skipped == {"talk-std-00000100": "second transcript"}
    assert all(part in caplog.text for part in ("talk-pog.trs is read", "talk-std.trs is left out", "'*-std.trs'"))
    assert prepared("transcriber", corpus, transcripts="*-std.trs").sets() == {"train": ["danes"]}

    write("train.lst", "talk-std")
    assert prepared("transcriber", corpus).sets() == {"train": ["danes"]}


def test_the_transcript_named_like_the_audio_is_preferred(prepared, write, wav, corpus):
    wav("talk.wav", 2)
    write("draft.trs", trs([(0, 2, "osnutek")], "talk.wav"))
    write("talk.trs", trs([(0, 2, "čistopis")], "talk.wav"))
    assert prepared("transcriber", corpus).sets() == {"train": ["čistopis"]}


def test_a_lab_file_goes_before_a_txt_file(prepared, write, wav, corpus, caplog):
    wav("a.wav")
    write("a.lab", "ena")
    write("a.txt", "dve")
    assert prepared("pairs", corpus).text() == {"a": "ena"}
    assert "'*.txt'" in caplog.text
    assert prepared("pairs", corpus, transcripts="*.txt").text() == {"a": "dve"}


def test_one_recording_in_two_sets_is_noticed(prepared, write, corpus, caplog):
    write("test.tsv", "a.wav\tena\n")
    write("test_short.tsv", "a.wav\tena\n")
    prepared("table", corpus)
    assert "two transcripts" not in caplog.text
    write("train.tsv", "a.wav\tdve\n")
    prepared("table", corpus)
    assert "a.wav has two transcripts" in caplog.text


SPANS = st.lists(st.tuples(st.integers(0, 20), st.integers(0, 20)).map(sorted), max_size=5)


@given(SPANS, SPANS)
def test_shared_time_matches_brute_force(first, second):
    def seconds(spans):
        return {second for start, end in spans for second in range(start, end)}

    shared = shared_seconds(first, second)
    assert shared == len(seconds(first) & seconds(second))


def test_one_bad_turn_is_left_out_and_listed(prepared, write):
    turns = [(0, 1, "ena"), (1, 2, '<Who nb="1"/>ja<Who nb="2"/>ne'), (2, "pozneje", "dve"), (3, 4, "tri")]
    result = prepared("transcriber", write("a.trs", trs(turns)), dev_fraction=0, test_fraction=0)
    assert result.sets() == {"train": ["ena", "tri"]}
    assert result.skipped == {"a-00001000": "overlap", "a-00001000-2": "overlap", "a line 4": "bad transcript"}
    assert "a.trs:4: 'pozneje' is not a time" in result.summary.skipped[0].detail


def test_one_speaker_is_split_by_segment(prepared, write, caplog):
    rows = [f"{number}.wav,s1,da" for number in range(30)]
    table = write("all.csv", "\n".join(["audio,speaker,text", *rows]))
    result = prepared("table", table, test_fraction=0.2)
    assert {name: size.segments for name, size in result.summary.sets.items()} == {"train": 21, "dev": 3, "test": 6}
    assert "segments are held out" in caplog.text
    held_out = result.text("test")
    assert prepared("table", table, test_fraction=0.2).text("test") == held_out
    assert prepared("table", table, test_fraction=0.2, seed=1).text("test") != held_out


def test_more_text_than_the_audio_can_hold(prepared, write, wav):
    rows = ["audio,set,text"]
    for name, set_name, words in (("a", "train", 22), ("b", "dev", 1), ("c", "test", 23)):
        wav(f"{name}.wav", 2)
        rows.append(f"{name}.wav,{set_name},{'ena ' * words}")
    folder = prepared("table", write("all.csv", "\n".join(rows))).folder
    (problem,) = check(folder, CorpusSettings())
    assert problem.startswith("test: more text than the audio can hold")
    assert problem.endswith("c (23 words in 2 s)")
