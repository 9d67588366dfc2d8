from dataclasses import replace
from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from asrkit.base.errors import UserError
from asrkit.cli.main import main
from asrkit.corpora.check import check
from asrkit.corpora.corpus import Place, Segment
from asrkit.corpora.settings import CorpusSettings
from asrkit.corpora.split import split_by_speaker
from asrkit.corpora.timing import mark_overlaps


def segment(number, start, end, speaker=None):
    return Segment(str(number), "r", "a", Place(Path()), "train", start, end, speaker=speaker)


def test_segments_that_overrun_or_overlap(prepared, write, wav):
    wav("r.wav", 10)
    spans = {
        "padded": (0, 1.1),
        "next": (1, 2),
        "outer": (2, 5),
        "inner": (3, 4),
        "backwards": (7, 6),
        "rounded": (9, 10.2),
        "overrun": (9, 12),
        "beyond": (11, ""),
    }
    rows = "".join(f"{key},r.wav,{start},{end},ena\n" for key, (start, end) in spans.items())
    result = prepared("table", write("table.csv", "id,audio,start,end,text\n" + rows))
    durations = {key: item["duration"] for key, item in result.supervisions("train").items()}
    assert durations == {"padded": 1.1, "next": 1, "rounded": 1}
    assert result.skipped == {
        "outer": "overlap",
        "inner": "overlap",
        "backwards": "impossible times",
        "overrun": "overruns its audio",
        "beyond": "overruns its audio",
    }
    assert result.text().keys() == spans.keys()


@given(st.lists(st.tuples(st.integers(0, 20), st.integers(1, 8)), max_size=8))
def test_overlaps_match_brute_force(spans):
    segments = [segment(number, start, start + length) for number, (start, length) in enumerate(spans)]
    pairs = [(a, b) for a, b in combinations(segments, 2) if min(a.end, b.end) > max(a.start, b.start)]
    assert {s.id for s in mark_overlaps(segments) if s.flaws} == {s.id for pair in pairs for s in pair}


@given(st.lists(st.integers(1, 1000), min_size=3, max_size=20), st.integers(0, 9))
def test_a_split_fills_every_set_and_keeps_speakers_whole(sizes, seed):
    segments = [segment(f"{who}-{part}", 0, size, str(who)) for who, size in enumerate(sizes) for part in (0, 1)]
    split = split_by_speaker(segments, set(), CorpusSettings(), seed)
    assert {s.set for s in split} == {"train", "dev", "test"}
    assert len({(s.speaker, s.set) for s in split}) == len(sizes)
    assert split_by_speaker(segments[::-1], set(), CorpusSettings(), seed) == split[::-1]


@pytest.mark.parametrize("seed", range(5))
def test_a_large_speaker_is_not_held_out_while_small_ones_will_do(seed):
    sizes = [100, 90, 80, *[10] * 8]
    segments = [segment(who, 0, size, str(who)) for who, size in enumerate(sizes)]
    split = split_by_speaker(segments, set(), CorpusSettings(), seed)
    for name in ("dev", "test"):
        assert sum(s.duration for s in split if s.set == name) == 40  # a tenth is 35


def test_a_further_speaker_leaves_the_held_out_ones_in_place():
    segments = [segment(who, 0, 1, str(who)) for who in range(100)]
    before, after = (split_by_speaker(part, set(), CorpusSettings(), 0) for part in (segments[1:], segments))
    assert len({s.speaker for s in before if s.set == "test"} & {s.speaker for s in after if s.set == "test"}) >= 9


def speakers_by_set(present, **settings):
    segments = [segment(who, 0, 1, str(who)) for who in range(1, 11)]
    if "dev" in present:
        segments.append(replace(segment(0, 0, 1, "own"), set="dev"))
    split = split_by_speaker(segments, present, CorpusSettings(**settings), 0)
    return {name: {s.speaker for s in split if s.set == name} for name in ("train", "dev", "test")}


def test_named_speakers_join_the_dev_set_or_make_it():
    assert speakers_by_set({"dev", "test"}, dev_speakers=["2", 5])["dev"] == {"own", "2", "5"}
    sets = speakers_by_set(set(), dev_speakers=["2", "5"])
    assert sets["dev"] == {"2", "5"}
    assert len(sets["test"]) == 1
    assert len(sets["train"]) == 7


@pytest.mark.parametrize(
    ("speakers", "message"),
    [
        (["1", "100"], "'100' has no usable speech in train. Did you mean '10'"),
        (["own"], "'own' speaks in dev, and not in train"),
        (list(range(1, 11)), "names every speaker of train"),
    ],
)
def test_dev_speakers_that_cannot_be_moved(speakers, message):
    with pytest.raises(UserError, match=message):
        speakers_by_set({"dev"}, dev_speakers=speakers)


@pytest.fixture
def troubled(prepared, write, wav):
    for name in "abcd":
        wav(f"{name}.wav")
    write("cut.wav", wav("cut.wav").read_bytes()[:1000])
    rows = [
        "audio,speaker,set,text",
        "a.wav,s1,train,to je bil lep dan",
        "b.wav,s2,train,da",
        "gone.wav,s2,train,ne",
        "cut.wav,s2,train,ne",
        "c.wav,s2,dev,müsli",
        "d.wav,s3,test,To je bil lep dan.",
    ]
    return prepared("table", write("table.csv", "\n".join(rows))).folder


def test_the_check_names_each_problem(troubled):
    problems = check(troubled, CorpusSettings(max_bad_audio=0.5), lambda word: "ü" not in word)
    expected = [
        ("missing audio (1)", "gone.wav"),
        ("truncated audio (1)", "cut.wav"),
        ("dev: words outside the lexicon (1): müsli", "ü"),
        ("train and dev share speakers", "s2"),
        ("train and test share sentences", "to je bil lep dan"),
    ]
    for problem, (start, detail) in zip(problems, expected, strict=True):
        assert problem.startswith(start)
        assert detail in problem.removeprefix(start)


def test_the_check_stops_what_cannot_work(troubled, prepared, write):
    with pytest.raises(UserError, match=r"2 of the 4 segments of 'train' have bad audio.*gone.wav"):
        check(troubled, CorpusSettings())
    with pytest.raises(UserError, match="share speakers"):
        check(troubled, CorpusSettings(max_bad_audio=1, strict=True))
    with pytest.raises(UserError, match="no usable 'dev' set"):
        check(prepared("table", write("one.tsv", "a.wav\tena")).folder, CorpusSettings())
    assert not (troubled / "dev").exists()
    with pytest.raises(UserError, match="no audio"):
        check(prepared("table", write("one.tsv", "gone.wav\tena")).folder, CorpusSettings())


def test_the_command(write, wav, tmp_path, capsys):
    wav("a.wav")
    table = write("table.tsv", "a.wav\tŽe 25 točk!", "cp1250")
    arguments = ["prepare", "table", str(table), str(tmp_path / "out"), "--lang", "sl"]
    assert main(arguments) == 1
    assert "--encoding" in capsys.readouterr().err
    assert main([*arguments, "--encoding", "cp1250"]) == 0
    assert (tmp_path / "out" / "text").read_text("utf-8") == "a že petindvajset točk\n"
    assert main([*arguments[:-2], "--encoding", "cp1250"]) == 0
    assert (tmp_path / "out" / "text").read_text("utf-8") == "a že 25 točk\n"
    assert "left out of the sets: digits (1)" in capsys.readouterr().err


def test_the_corpus_is_never_overwritten(write, corpus, capsys):
    write("train/wav.scp", "a a.wav\n")
    text = write("train/text", "a ENA!\n")
    assert main(["prepare", "kaldi", str(corpus), str(corpus)]) == 1
    assert "would overwrite" in capsys.readouterr().err
    assert text.read_text() == "a ENA!\n"
