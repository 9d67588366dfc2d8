import pytest
from hypothesis import given
from hypothesis import strategies as st

from asrkit.text import normalizer as text
from asrkit.text.normalizer import Normalizer, TextCounts, TextSettings, normalize_files, split_sentences

SLOVENE = TextSettings(language="sl")


@pytest.mark.parametrize(
    "sentences",
    [
        ["Začenjam 1. sejo.", "Prisotnih je 80.", "Hvala!"],
        ["Govori dr. Novak, za njim J. Kos.", "Res?", "»Da.«", "Prav."],
        ["1. Izvolitev komisije."],
        ["Bilo je 14. 4. 2017.", "15 jih je prišlo."],
        ["Prehajamo na 23. TOČKO.", "Smo na 3. Mednarodnem festivalu."],
    ],
)
def test_splitting(sentences):
    assert split_sentences(" ".join(sentences), "sl") == sentences


def test_a_transcript_becomes_spoken_words():
    assert Normalizer(SLOVENE).transcript("Z\u00a02 »Glasovoma«,\tčrno-belo!") == "z dvema glasovoma črno belo"


@pytest.mark.parametrize("settings", [TextSettings(language="sl", digits="drop"), TextSettings(language="fi")])
def test_dropped_digits_are_counted(settings):
    normalizer = Normalizer(settings)
    assert normalizer.transcript("It's 2,5 or A4.") == "it's or"
    assert normalizer.counts["dropped"] == 2


@given(st.text())
def test_normalising_twice_changes_nothing(line):
    normalizer = Normalizer(SLOVENE)
    words = normalizer.transcript(line)
    assert normalizer.transcript(words) == words == " ".join(words.split())
    assert not any(map(str.isdecimal, words))


@pytest.mark.parametrize("jobs", [1, 2])
def test_files_keep_their_order(tmp_path, monkeypatch, jobs):
    monkeypatch.setattr(text, "_FEWEST_BLOCKS_FOR_WORKERS", 2)
    sources = [tmp_path / "a.txt", tmp_path / "b.txt"]
    sources[0].write_text("# newdoc id = 7\nImam 5 hiš. Papir A4.\n\n", encoding="utf-8")
    sources[1].write_text("...\nKonec", encoding="utf-16")
    counts = normalize_files(sources, tmp_path / "out.txt", SLOVENE, jobs=jobs)
    assert (tmp_path / "out.txt").read_text(encoding="utf-8") == "imam pet hiš\npapir\nkonec\n"
    assert counts == TextCounts(sentences=3, words=5, converted=1, dropped=1)


def test_an_unknown_number_keeps_its_place():
    normalizer = Normalizer(TextSettings(language="sl", digits="unknown"))
    line = "Do 1. 5. 1991 je plačal 2.500 tolarjev in pet centov. 25."
    assert normalizer.sentences(line) == ["do <unk> je plačal <unk> tolarjev in pet centov"]


def test_tags_do_not_become_words(write, tmp_path):
    text = write("a.txt", "<s> danes <unk> je </s> <s> [noise] res &ndash; lepo </s>\n")
    normalize_files([text], tmp_path / "out.txt", SLOVENE)
    assert (tmp_path / "out.txt").read_text() == "danes je\nres lepo\n"
