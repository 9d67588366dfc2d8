"""Manifests, audio folders and time columns."""

import json

import pytest

from asrkit.base.errors import UserError

SETS = {"train": ["ena"], "dev": ["dve"], "test": ["tri"]}


def json_lines(*records):
    return "".join(json.dumps(record) + "\n" for record in records)


def test_nemo_offsets_and_durations(prepared, write, wav, caplog):
    wav("long.wav", 10)
    wav("clip.wav", 2)
    manifest = json_lines(
        {"audio_filepath": "long.wav", "duration": 2.5, "text": "Čez dan", "speaker": 7, "lang": "sl"},
        {"audio_filepath": "long.wav", "offset": 4, "duration": 3, "text": "ponoči", "speaker": 7},
        {"audio_filepath": "clip.wav", "duration": 1, "text": "zjutraj", "speaker": None},
    )
    result = prepared("auto", write("manifest.json", manifest))
    assert result.spans() == [(0, 2, "clip", "zjutraj"), (0, 2.5, "7", "čez dan"), (4, 7, "7", "ponoči")]
    assert "not used: lang" in caplog.text
    assert "manifest.json:3 (1 s, not 2 s)" in caplog.text


def test_nemo_manifests_from_another_machine(prepared, write, wav, corpus, caplog):
    for name, text in (("train", "ena"), ("val", "dve"), ("test", "tri")):
        wav(f"wavs/{name}/1.wav")
        record = {"audio_filepath": f"/mnt/old/wavs/{name}/1.wav", "duration": 1, "text": text}
        write(f"manifests/{name}_manifest.json", json_lines(record))
    result = prepared("auto", corpus)
    assert result.sets() == SETS
    assert result.summary.has_audio
    assert "is taken from" in caplog.text


def test_a_missing_file_is_not_replaced_by_another_sets(prepared, write, wav):
    wav("train/1.wav")
    assert not prepared("table", write("test.csv", "audio,text\ntest/1.wav,ena\n")).summary.has_audio


def test_parlaspeech_times_are_those_of_the_sitting(prepared, write, wav):
    wav("flac/seg.x_0.2-2.2.wav", 2)
    wav("flac/y/1.wav", 3)
    first_release = {
        "path": "seg.x_0.2-2.2.wav",
        "orig_file": "x.wav",
        "start": 0.2,
        "end": 2.2,
        "words": ["Hvala", "lijepa."],
        "norm_words": ["hvala", "lijepa"],
        "speaker_info": {"Speaker_name": "Zastupnica, A", "Speaker_gender": "F"},
        "split": "test",
    }
    result = prepared("auto", write("one.jsonl", json_lines(first_release)))
    assert result.spans("test") == [(0, 2, "Zastupnica, A", "hvala lijepa")]
    assert [item["gender"] for item in result.supervisions().values()] == ["female"]

    second_release = {
        "id": "u1_0-9",
        "audio": "y/1.wav",
        "audio_length": 3,
        "audio_start": 812.5,
        "audio_end": 815.5,
        "text": "Izvolite.",
        "words": [{"time_s": 0.1, "time_e": 0.9, "char_s": 0, "char_e": 8}],
        "speaker_info": {"Speaker_ID": "B", "Speaker_name": "Zastupnik, B"},
    }
    assert prepared("auto", write("two.jsonl", json_lines(second_release))).spans() == [(0, 3, "B", "izvolite")]


@pytest.mark.parametrize("layout", ["one file", "a file in each folder", "json lines", "a column"])
def test_an_audio_folder_keeps_its_splits(prepared, write, wav, corpus, layout):
    splits = {"train": "ena", "validation": "dve", "test": "tri"}
    for split, text in splits.items():
        wav(f"data/{split}/1.wav")
        if layout == "a file in each folder":
            write(f"data/{split}/metadata.csv", f"file_name,transcription\n1.wav,{text}\n")
    rows = [(f"data/{split}/1.wav", text) for split, text in splits.items()]
    if layout == "one file":
        write("metadata.csv", "file_name,transcription\n" + "".join(f"{file},{text}\n" for file, text in rows))
    elif layout == "json lines":
        write("metadata.jsonl", json_lines(*({"file_name": file, "sentence": text} for file, text in rows)))
    elif layout == "a column":
        # The column wins over the folders.
        rows = ["data/test/1.wav,ena,Training", "data/train/1.wav,dve,valid", "data/validation/1.wav,tri,test"]
        write("metadata.csv", "\n".join(["file_name,text,split", *rows]))
    write("train_results.json", '{\n"loss": 1\n}')
    write("eval_results.csv", "step,loss\n1,2\n")
    result = prepared("auto", corpus)
    assert result.sets() == SETS
    assert result.summary.skipped == []


def test_a_folder_that_all_files_share_is_no_set(prepared, write, wav):
    wav("test/a.wav")
    wav("test/b.wav")
    rows = "test/a.wav\tena\ntest/b.wav\tdve\n"
    assert list(prepared("table", write("all.tsv", rows)).summary.sets) == ["train"]


def test_a_faulty_table_of_a_set_is_not_passed_over(prepared, write, corpus):
    write("train.csv", "audio,text\na.wav,ena\n")
    write("dev.csv", "kaj,kje\nb,dve\n")
    with pytest.raises(UserError, match=r"dev.csv: no header.*kaj, kje"):
        prepared("auto", corpus)


@pytest.mark.parametrize(
    ("headings", "first", "second"),
    [
        ("start;end", "1;2,5", "61;63"),
        ("Start Time (s);End Time (s)", "1;2.5", "61;63"),
        ("offset;duration", "1;1.5", "61;2"),
        ("start_ms;end_ms", "1000;2500", "61000;63000"),
        ("begin;stop", "00:00:01,000;00:00:02,500", "1:01;1:03"),
        ("od;do", "1;2.5", "61;63"),
    ],
)
def test_time_columns(prepared, write, wav, headings, first, second):
    wav("r.wav", 64)
    table = write("all.csv", f"audio;{headings};text\nr.wav;{first};ena\nr.wav;{second};dve\n")
    assert prepared("table", table).spans("train") == [(1, 2.5, "r", "ena"), (61, 63, "r", "dve")]


def test_columns_that_are_not_used_are_listed(prepared, write, wav, caplog):
    wav("a.wav")
    result = prepared("table", write("all.csv", "audio,from,Age,duration,text\na.wav,Maribor,30,0.98,ena\n"))
    assert result.spans() == [(0, 1, "a", "ena")]
    assert "these columns are not used: from, Age\n" in caplog.text


def test_times_of_the_recording_that_a_clip_was_cut_from(prepared, write, wav):
    wav("a.wav", 2)
    wav("b.wav", 2)
    result = prepared("table", write("all.csv", "audio,begin_time,end_time,text\na.wav,30,32,ena\nb.wav,30,35,dve\n"))
    assert result.spans("train") == [(0, 2, "a", "ena")]
    assert result.skipped == {"b": "overruns its audio"}


def test_genders_and_marked_tokens_that_are_not_understood_are_warned_of(prepared, write, caplog):
    result = prepared("table", write("all.csv", "audio,spol,text\na.wav,Ž,ena\nb.wav,M,meeting :eng\nc.wav,2,tri\n"))
    assert [item.get("gender") for item in result.supervisions().values()] == ["female", "male", None]
    assert "not understood, and count as unknown: 2" in caplog.text
    assert "':eng' at" in caplog.text
