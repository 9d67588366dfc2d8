import csv
import io
import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from asrkit.base.errors import UserError
from asrkit.corpora.prepare import source_files
from asrkit.corpora.readers import read_corpus
from asrkit.corpora.settings import SourceSettings


@pytest.fixture
def an4(write, wav, corpus):
    def write_set(name, speakers, line):
        stems = [f"{name}/{speaker}/an{index}-{speaker}-b" for speaker in speakers for index in (0, 1)]
        write(f"an4/etc/an4_{name}.fileids", "\n".join(stems))
        words = ("ONE TWO", "ENTER SIX")
        lines = (line.format(words[index % 2], stem.split("/")[-1]) for index, stem in enumerate(stems))
        write(f"an4/etc/an4_{name}.transcription", "\n".join(lines))
        for stem in stems:
            wav(f"an4/wav/{stem}.wav", 0.2)

    write_set("train", [f"m{number}" for number in range(10)], "<s> {} </s> ({})")
    write_set("test", ["fa"], "{} ({})")
    return corpus / "an4"


def test_an4_holds_dev_speakers_out_of_training(prepared, an4):
    result = prepared("an4", an4)
    assert result.text("test") == {"an0-fa-b": "one two", "an1-fa-b": "enter six"}
    assert result.supervisions("test")["an0-fa-b"]["gender"] == "female"
    assert (len(result.speakers("train")), len(result.speakers("dev"))) == (9, 1)
    assert not result.speakers("train") & result.speakers("dev")
    assert set(result.text("train").values()) == {"one two", "enter six"}
    assert set(source_files(SourceSettings(format="an4"), an4)) == {path for path in an4.rglob("*") if path.is_file()}


def test_a_second_corpus_joins_training_and_gives_sets_of_its_own(prepared, write, wav, an4):
    wav("a.wav")
    extra = {"format": "an4", "name": "an4", "words": ["one", "two", "six"]}
    result = prepared("table", write("all.tsv", "a.wav\tprva\n"), extra=extra, extra_source=an4)
    assert {name: size.segments for name, size in result.summary.sets.items()} == {
        "train": 19,
        "dev_an4": 1,
        "test_an4": 1,
    }
    assert result.text("test_an4") == {"an4-an0-fa-b": "one two"}


def test_kaldi_segments_speakers_and_tags(prepared, write, wav, corpus):
    wav("audio/long file.wav", 6)
    write("data/train/wav.scp", "r audio/long file.wav\n")
    write("data/train/segments", "a r 0 1.5\nb r 1.5 3\nc r 3 -1\nsilent r 0 0.1\nlost gone 0 1\n")
    write("data/train/text", "a\tENA [noise] DVE\nb tri <unk>\nc\u00a0štiri\nlost pet\nuntimed šest\n")
    write("data/train/utt2spk", "a s\nb s\nc t\nlost t\n")
    write("data/train/spk2gender", "s f\nt m\n")
    result = prepared("kaldi", corpus / "data")
    kept = {key: (s["text"], s["start"], s["duration"], s["gender"]) for key, s in result.supervisions("train").items()}
    assert kept == {"a": ("ena dve", 0, 1.5, "female"), "c": ("štiri", 3, 3, "male")}
    assert result.skipped == {
        "b": "unintelligible",
        "silent": "no transcript",
        "lost": "missing audio",
        "untimed": "not in `segments`",
    }


@pytest.mark.parametrize("channels", ["01", "AB"])
def test_kaldi_segments_may_name_a_channel(prepared, write, corpus, channels):
    soundfile = pytest.importorskip("soundfile")
    soundfile.write(write("r.wav", b""), np.zeros((16000, 2)), 8000)
    write("wav.scp", "r r.wav\n")
    write("segments", f"a r 0 2 {channels[0]}\nb r 0 2 {channels[1]}\nc r 0 2 2\n")
    write("text", "a ena\nb dve\nc tri\n")
    result = prepared("kaldi", corpus)
    assert {key: item["channel"] for key, item in result.supervisions("train").items()} == {"a": 0, "b": 1}
    assert result.skipped == {"c": "no such channel"}


def test_kaldi_sets_may_reuse_ids(prepared, write, wav, corpus):
    for name in ("train", "test"):
        wav(f"{name}/1.wav")
        write(f"{name}/wav.scp", "1 1.wav")
        write(f"{name}/text", f"1 {name}")
    assert sorted(prepared("kaldi", corpus).text().values()) == ["test", "train"]


def test_commands_run_only_when_allowed(prepared, write, wav, corpus):
    wav("a.wav")
    write("wav.scp", "a touch ran && cat a.wav |\nb false |\n")
    write("text", "a ena\nb dve\n")
    with pytest.raises(UserError, match=r"wav.scp:1: .*--allow-commands"):
        prepared("kaldi", corpus)
    source_files(SourceSettings(format="kaldi", allow_commands=True), corpus)
    assert not (corpus / "ran").exists()

    result = prepared("kaldi", corpus, allow_commands=True)
    assert result.supervisions("train")["a"]["duration"] == 1
    assert result.skipped == {"b": "unreadable audio"}


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("text", "a ena\na dve\n", "text:2: duplicate id 'a', first used on line 1"),
        ("segments", "a a 0\n", "segments:1: 3 fields instead of 4"),
        ("segments", "a a 0 nan\n", "'nan' is not a time"),
        ("utt2spk", "b s\n", "'a' is not in utt2spk"),
        ("utt2spk", "", "'a' is not in utt2spk"),
        ("segments", "", "no transcribed speech.*not in `segments`"),
    ],
)
def test_bad_kaldi_files_are_explained(prepared, write, corpus, name, content, message):
    write("wav.scp", "a a.wav\n")
    write("text", "a ena\n")
    write(name, content)
    with pytest.raises(UserError, match=message):
        prepared("kaldi", corpus)


def test_lhotse_reads_ours_and_we_read_its(prepared, wav, corpus):
    lhotse = pytest.importorskip("lhotse")
    recordings = lhotse.RecordingSet.from_recordings([lhotse.Recording.from_file(wav("r.wav", 3))])
    supervision = lhotse.SupervisionSegment("a", "r", 1.0, 1.5, text="Ena, dve.", speaker="s", gender="F")
    supervisions = lhotse.SupervisionSet.from_segments([supervision])
    recordings.to_file(corpus / "mine_recordings_test-clean.jsonl.gz")
    supervisions.to_file(corpus / "mine_supervisions_test-clean.jsonl.gz")
    cuts = lhotse.CutSet.from_manifests(recordings, supervisions).trim_to_supervisions().to_eager()
    (cuts + cuts.perturb_speed(1.1)).to_file(corpus / "cuts.json")

    for source, name in ((corpus, "test-clean"), (corpus / "cuts.json", "train")):
        result = prepared("lhotse", source)
        ours = [
            lhotse.load_manifest(result.folder / name / f"{kind}.jsonl.gz") for kind in ("recordings", "supervisions")
        ]
        lhotse.validate_recordings_and_supervisions(*ours, read_data=True)
        (cut,) = lhotse.CutSet.from_manifests(*ours).trim_to_supervisions()
        assert (cut.supervisions[0].text, cut.supervisions[0].gender) == ("ena dve", "female")
        np.testing.assert_array_equal(cut.load_audio(), cuts[0].load_audio())
    assert list(result.skipped.values()) == ["augmented copy"]


def test_lhotse_commands_and_bad_lines_are_refused(prepared, write, corpus):
    source = {"type": "command", "channels": [0], "source": "cat a.wav"}
    write("recordings.jsonl", json.dumps({"id": "r", "sources": [source]}))
    good = json.dumps({"id": "a", "recording_id": "r", "start": 0, "duration": 1, "text": "ena"})
    for line, message in (
        (good, "--allow-commands"),
        ("{", "not valid JSON"),
        ("[" * 10**5, "not closed"),
        ("{}", "id: Field"),
    ):
        write("supervisions.jsonl", line)
        with pytest.raises(UserError, match=f"supervisions.jsonl:1: .*{message}"):
            prepared("lhotse", corpus)


def test_common_voice_prefers_its_official_sets(prepared, write, corpus):
    header = "client_id\tpath\tsentence\tup_votes\tgender\n"
    rows = [f's{number}\t{number}.mp3\t"Odprt narekovaj\t2\tfemale_feminine\n' for number in range(10)]
    write("validated.tsv", header + "".join(rows))
    result = prepared("commonvoice", corpus)
    assert [len(result.speakers(name)) for name in ("train", "dev", "test")] == [8, 1, 1]
    assert {(item["text"], item["gender"]) for item in result.supervisions().values()} == {
        ("odprt narekovaj", "female")
    }

    for name, row in zip(("train", "dev", "test"), rows, strict=False):
        write(f"{name}.tsv", header + row)
    result = prepared("commonvoice", corpus)
    assert [result.speakers(name) for name in ("train", "dev", "test")] == [{"s0"}, {"s1"}, {"s2"}]


def test_common_voice_can_train_on_all_validated_clips_that_give_nothing_away(prepared, write, corpus):
    header = "client_id\tpath\tsentence\n"
    rows = ["ana\t0.mp3\tEna.\n", "bor\t1.mp3\tDve.\n", "cene\t2.mp3\tTri.\n"]
    for name, row in zip(("train", "dev", "test"), rows, strict=True):
        write(f"{name}.tsv", header + row)
    rows += ["ana\t3.mp3\tŠtiri.\n", "dan\t4.mp3\tEna.\n", "bor\t5.mp3\tPet.\n", "dan\t6.mp3\ttri!\n"]
    write("validated.tsv", header + "".join(rows))
    result = prepared("commonvoice", corpus, all_validated=True)
    assert result.sets() == {"train": ["ena", "ena", "štiri"], "dev": ["dve"], "test": ["tri"]}
    assert result.skipped == {"5": "its speaker is in dev or test", "6": "its sentence is in dev or test"}


@pytest.mark.parametrize(
    "table",
    [
        "a.wav\tEna, dve\n",
        'audio,text\na.wav,"Ena, dve"\n',
        'audio,text\na.wav,"Ena,\ndve"\n',
        'Moj korpus;\r\n\r\n"Text";File Name;notes\r\nEna, dve; a.wav ;x\r\n;;\r\n',
        "a.wav\t<b>Ena</b>,&nbsp;\x1b[32mdve\x1b[0m\n",
        "path|transcript\na|Ena, dve\n",
        'audio\ttext\tspeaker\na.wav\t"Ena\ndve"\ts\n',
        "a\tEna, dve\n",
        "sep=;\nPosnetek;Besedilo\na;Ena, dve\n",
        "id,text\na,Ena dve\n",
    ],
)
def test_tables_in_many_shapes(prepared, write, wav, table):
    wav("a.wav")
    assert prepared("table", write("table.csv", table)).text("train") == {"a": "ena dve"}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("audio,text\na.wav,Ena, dve\n", ":2: the row has 3 cells instead of 2"),
        ('audio,text\na.wav,"Ena\nb.wav,dve\n', ":2: .*quotation is not closed"),
        ("a.wav|ena|ena\n", "as in LJSpeech's metadata"),
        ("a.wav\ts1\tena\n", ":1: 3 cells and no header"),
        ("audio,start,text\na.wav,1e308,ena\n", "not a time"),
        ('{"audio_filepath": "a.wav", "label": "ena"}', ":1: no keys name the audio and the text.*label"),
        ('{"audio": {"bytes": ""}, "text": "ena"}', "the row has no audio file"),
        ('{"audio": "a.wav", "offset": NaN, "text": "ena"}', "'nan' is not a time"),
        ("", "the file is empty"),
        ("PK\x03\x04", "a spreadsheet.*CSV"),
        ("audio,text\n,ena\n", ":2: the row has no audio file"),
        ("audio,text\na.wav,ena\na.wav,dve\n", ":3: 'a' is already a segment"),
        ("audio,text,set\na.wav,ena,../up\n", "is not a set"),
        ("audio,path,text\n", "two columns give the audio"),
        ("one,two\n", "no header"),
        ("audio,text\n", "no transcribed speech"),
    ],
)
def test_bad_tables_are_explained(prepared, write, table, message):
    with pytest.raises(UserError, match=message):
        prepared("table", write("table.csv", table))


@given(st.lists(st.text("ač,;\"' ").map(str.strip), min_size=1, max_size=4), st.sampled_from(",;\t"))
def test_what_a_spreadsheet_writes_comes_back(tmp_path_factory, texts, delimiter):
    table = io.StringIO()
    rows = [(f"{number}.wav", text) for number, text in enumerate(texts)]
    csv.writer(table, delimiter=delimiter).writerows([("audio", "text"), *rows])
    path = tmp_path_factory.mktemp("table") / "table.csv"
    path.write_bytes(table.getvalue().encode())
    assert [segment.text for segment in read_corpus(path, SourceSettings(format="table")).segments] == texts
