"""Same-named text files, TextGrids and stm, and telling formats apart."""

import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asrkit.base.errors import UserError
from asrkit.cli.main import main
from asrkit.corpora.readers import read_corpus
from asrkit.corpora.settings import SourceSettings
from asrkit.formats.textgrid import parse_textgrid


def textgrid(tiers, short=False):
    """`tiers` maps names to (start, end, text), or for a point tier to (time, text)."""
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', ""]

    def add(label, value=None):
        if isinstance(value, str):
            value = '"' + value.replace('"', '""') + '"'
        if value is not None:
            lines.append(str(value) if short else f"    {label} = {value} ")
        elif not short:
            lines.append(label)

    add("xmin", 0)
    add("xmax", 10)
    lines.append("<exists>" if short else "tiers? <exists>")
    add("size", len(tiers))
    add("item []:")
    for number, (name, items) in enumerate(tiers.items(), 1):
        has_points = bool(items) and len(items[0]) == 2
        add(f"item [{number}]:")
        add("class", "TextTier" if has_points else "IntervalTier")
        add("name", name)
        add("xmin", 0)
        add("xmax", 10)
        add("intervals: size", len(items))
        for index, item in enumerate(items, 1):
            add(f"intervals [{index}]:")
            for label, value in zip(("number", "mark") if has_points else ("xmin", "xmax", "text"), item, strict=True):
                add(label, value)
    return "\n".join(lines) + "\n"


@given(st.lists(st.text('ač"!=[]<1 \n', min_size=1).map(str.strip).filter(bool), min_size=1, max_size=4), st.booleans())
def test_any_text_comes_back_from_a_textgrid(texts, short):
    intervals = [(number / 4, number / 4 + 1e-05, text) for number, text in enumerate(texts)]
    (tier,) = parse_textgrid(textgrid({"1": intervals}, short), "a")
    assert [(interval.start, interval.end, interval.text) for interval in tier.intervals] == intervals


@pytest.mark.parametrize("short", [False, True])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be"])
def test_each_tier_of_speech_is_a_speaker(prepared, write, wav, corpus, caplog, short, encoding):
    wav("wav/talk.wav", 10)
    tiers = {
        "Tone": [(0, 2, 'Rekel je "čas".'), (2, 5, ""), (5, 7, "že prav")],
        "speaker 2": [(2.5, 4, "res je")],
        "Tone - words": [(0, 1, "rekel"), (1, 1.5, "je"), (1.5, 2, "čas")],
        "phones": [(0, 0.1, "r")],
        "komentar": [(8, 9, "slab posnetek")],
        "bell": [(3, "ding")],
    }
    write("textgrids/talk.TextGrid", textgrid(tiers, short).replace("\n", "\r\n"), encoding)
    assert prepared("auto", corpus).spans("train") == [
        (0, 2, "Tone", "rekel je čas"),
        (2.5, 4, "talk-speaker_2", "res je"),
        (5, 7, "Tone", "že prav"),
    ]
    assert "and not Tone - words, bell, komentar, phones" in caplog.text


def test_an_aligners_words_are_joined_between_pauses(prepared, write):
    words = [(0, 1, "sil"), (1, 1.5, "dober"), (1.6, 2, "dan"), (2, 3, ""), (3, 4, "hvala")]
    path = write("a.TextGrid", textgrid({"words": words, "phones": [(1, 1.1, "d")]}))
    assert prepared("textgrid", path).spans() == [(1, 2, "a", "dober dan"), (3, 4, "a", "hvala")]


def test_a_tier_may_name_the_speakers(prepared, write):
    tiers = {"speaker": [(0, 2, "prva"), (2, 4, "drugi")], "text": [(0, 2, "dober dan"), (2, 4, "hvala lepa")]}
    result = prepared("textgrid", write("a.TextGrid", textgrid(tiers)))
    assert result.spans() == [(0, 2, "prva", "dober dan"), (2, 4, "drugi", "hvala lepa")]


def test_two_tiers_of_the_same_speech_need_a_choice(prepared, write):
    path = write("a.TextGrid", textgrid({"pog": [(0, 2, "dons je")], "std": [(0.1, 2, "danes je")]}))
    with pytest.raises(UserError, match=r"'pog' and 'std' cover the same speech.*--tiers"):
        prepared("textgrid", path)
    assert list(prepared("textgrid", path, tiers=["STD"]).text().values()) == ["danes je"]
    with pytest.raises(UserError, match="those with text are: pog, std"):
        prepared("textgrid", path, tiers=["ort"])


ONE_TIER = textgrid({"a": [(0, 1, "ena"), (1, 2, "dve")]})


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (ONE_TIER[:-20], "the file ends where a text should follow"),
        (ONE_TIER.replace("size = 2", "size = 1"), ":20: the file goes on"),
        (ONE_TIER.replace("xmax = 1 ", "xmax = 1x "), ":17: '1x' stands where an end time"),
        (ONE_TIER.replace('"ena"', '"e "n" a"'), ":18: .* stands where a time should"),
        (ONE_TIER.replace('"TextGrid"', '"Pitch 1"'), "Praat's Pitch"),
        ("ooBinaryFile\x08TextGrid\x00", "binary form"),
        ("", "not a TextGrid"),
    ],
)
def test_bad_textgrids_are_explained(prepared, write, content, message):
    with pytest.raises(UserError, match=message):
        prepared("textgrid", write("a.TextGrid", content))


def test_stm_markup_channels_and_a_bad_line(prepared, write, corpus):
    soundfile = pytest.importorskip("soundfile")
    soundfile.write(write("sph/Call.wav", b""), np.zeros((80000, 2)), 8000)
    lines = [
        ';; LABEL "O" "Overall" ""',
        "call A s1 0 2 <o,f0,female> (%hesitation) { to / tole } je(2) {NOISE} (pa) <sil> res",
        "call B s2 0 2 drugi kanal",
        "call A inter_segment_gap 2 3 <o,,unknown> ignore_time_segment_in_scoring",
        "call A s1 5 4 nazaj",
        "call A s1 6 7 <unk> besed",
    ]
    path = write("stm/all.stm", "\n".join(lines))
    for source in (path, corpus):
        result = prepared("auto", source)
        assert result.spans("train") == [(0, 2, "s1", "to je pa res"), (0, 2, "s2", "drugi kanal")]
        kept = result.supervisions("train").values()
        assert [(item["channel"], item.get("gender")) for item in kept] == [(0, "female"), (1, None)]
        assert result.skipped == {
            "call from 2 s": "untranscribed section",
            "all.stm line 5": "bad transcript",
            "call-00006000": "unintelligible",
        }


def test_stm_files_named_after_sets(prepared, write, corpus):
    for name, text in (("train", "ena"), ("dev", "dve"), ("test", "tri")):
        write(f"{name}.stm", f"{name}_talk 1 {name}_speaker 0.0 1.0 {text}\n")
    assert prepared("stm", corpus).sets() == {"train": ["ena"], "dev": ["dve"], "test": ["tri"]}


def test_same_named_files_in_folders_of_sets_and_speakers(prepared, write, wav, corpus):
    for name, text in (("train/s1/1", "ena"), ("train/s2/1", "dve"), ("valid/s3/1", "tri"), ("test/s4/test", "štiri")):
        wav(f"{name}.wav")
        write(f"{name}.txt", f"{text}\r\n\r\nin pol\r\n", "utf-16")
    wav("train/s1/untranscribed.wav")
    write("train/s1/unheard.lab", "pet")
    write("README.txt", "o korpusu")
    result = prepared("auto", corpus)
    assert result.sets() == {"train": ["dve in pol", "ena in pol"], "dev": ["tri in pol"], "test": ["štiri in pol"]}
    assert result.speakers("train") == {"s1", "s2"}
    assert result.skipped == {"untranscribed": "no transcript", "unheard": "missing audio"}


def test_a_text_is_never_given_another_speakers_audio(prepared, write, wav, corpus):
    wav("wav/s1/1.wav", 2)
    write("txt/s1/1.txt", "ena")
    write("txt/s2/1.txt", "dve")
    result = prepared("pairs", corpus)
    assert list(result.text().values()) == ["ena"]
    assert result.skipped == {"1": "missing audio"}


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("u1 ena dve", [(0, 3, "u1", "ena dve")]),
        ("0 46797 ena dve", [(0, 3, "u1", "ena dve")]),
        ("0.500000\t1.000000\tena\n2,000000\t3,000000\tdve\n", [(0.5, 1, "u1", "ena"), (2, 3, "u1", "dve")]),
        ("1\n00:00:00,000 --> 00:00:01,000\nena\n", "SRT subtitles, not plain text"),
        ("0 1200000 e\n1200000 2500000 n\n", "HTK labels"),
    ],
)
def test_ids_and_times_in_a_text_file_are_no_words(prepared, write, wav, corpus, content, expected):
    wav("u1.wav", 3)
    write("u1.txt", content)
    if isinstance(expected, str):
        with pytest.raises(UserError, match=expected):
            prepared("pairs", corpus)
    else:
        assert prepared("pairs", corpus).spans() == expected


def in_every_format(spans):
    """The files of each format for one recording, r.wav. `spans` holds (start, end, text)."""
    turns = "".join(f'<Turn startTime="{start}" endTime="{end}">{text}</Turn>' for start, end, text in spans)
    records = [{"audio_filepath": "r.wav", "offset": a, "duration": b - a, "text": text} for a, b, text in spans]
    return {
        "transcriber": {"r.trs": f"<Trans>{turns}</Trans>"},
        "textgrid": {"r.TextGrid": textgrid({"transcript": spans})},
        "stm": {"r.stm": "".join(f"r 1 s {start} {end} {text}\n" for start, end, text in spans)},
        "pairs": {"r.txt": "".join(f"{start}\t{end}\t{text}\n" for start, end, text in spans)},
        "table": {"r.jsonl": "\n".join(map(json.dumps, records))},
        "kaldi": {
            "wav.scp": "r r.wav",
            "segments": "".join(f"u{start} r {start} {end}\n" for start, end, _ in spans),
            "text": "".join(f"u{start} {text}\n" for start, _, text in spans),
        },
    }


@settings(max_examples=15, derandomize=True, deadline=None)
@given(st.lists(st.lists(st.sampled_from(["čas", "Že", "5", "in,"]), min_size=1, max_size=4), min_size=1, max_size=4))
def test_every_format_is_recognised_and_gives_the_same_segments(tmp_path_factory, sentences):
    spans = [(2.0 * index, 2 * index + 1.5, " ".join(words)) for index, words in enumerate(sentences)]
    for name, files in in_every_format(spans).items():
        folder = tmp_path_factory.mktemp(name)
        for file, content in {"r.wav": "", **files}.items():
            (folder / file).write_text(content, encoding="utf-8")
        corpus = read_corpus(folder, SourceSettings(format="auto"))
        assert corpus.format == name
        assert [(segment.start, segment.end, segment.text) for segment in corpus.segments] == spans
        assert list(corpus.audio.values()) == [folder.resolve() / "r.wav"]


def test_the_format_need_not_be_named(write, wav, corpus, capsys):
    wav("a.wav")
    write("a.txt", "ena")
    out = corpus / "out"
    # The later runs find the first one's manifests inside the corpus.
    for arguments in ([corpus, out], [corpus, "--seed", "1", out], ["pairs", "--seed", "1", corpus, out]):
        assert main(["prepare", *map(str, arguments)]) == 0
        assert (out / "text").read_text() == "a ena\n"
    assert main(["prepare", "pairs", str(corpus)]) == 1
    assert "the folder to write is missing" in capsys.readouterr().err
    assert main(["prepare", "kaldi", str(corpus), str(out)]) == 1
    assert "corpus.format=pairs" in capsys.readouterr().err


def test_a_recipe_without_a_format_reads_a_table(write):
    corpus = read_corpus(write("all.csv", "audio,text\na.wav,ena\n"), SourceSettings())
    assert [segment.text for segment in corpus.segments] == ["ena"]
    assert "corpus.format=table" in corpus.notes[0]


@pytest.mark.parametrize(
    ("names", "message"),
    [
        (["a.TextGrid", "a.stm"], r"TextGrids \(textgrid\) and NIST stm files \(stm\).*corpus.format=textgrid"),
        (["a.wav", "a.eaf"], "ELAN"),
        (["1/2/1-2-0.flac", "1/2/1-2.trans.txt"], "LibriSpeech"),
        (["data/train-00000-of-00001.parquet"], "Hugging Face"),
        (["a.wav"], "audio without transcripts"),
        (["a.py"], "no corpus is recognised"),
    ],
)
def test_what_is_in_doubt_or_not_read_is_named(prepared, write, corpus, names, message):
    for name in names:
        write(name, "")
    with pytest.raises(UserError, match=message):
        prepared("auto", corpus)
