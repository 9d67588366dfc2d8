import subprocess
import sys
from xml.sax.saxutils import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from asrkit.base.errors import UserError
from asrkit.corpora.readers import read_corpus
from asrkit.corpora.settings import SourceSettings

BROADCAST = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE Trans SYSTEM "trans-14.dtd">
<Trans audio_filename="C:\\posnetki\\dnevnik.wav">
<Speakers>
<Speaker id="spk1" name="voditeljica A" type="female" scope="global"/>
<Speaker id="spk2" name="speaker#2" type="male" dialect="nonnative"/>
</Speakers>
<Episode>
<Section type="nontrans" startTime="0" endTime="1">
<Turn startTime="0" endTime="1"><Sync time="0"/>oglasi<Background time="0.5" type="music" level="low"/></Turn>
</Section>
<Section type="report" startTime="1" endTime="10">
<Turn speaker="spk1" startTime="1" endTime="4">
<Sync time="1"/>Dober<Event desc="b" type="noise" extent="instantaneous"/>večer.<Comment desc="tiho"/>
<Sync time="2"/><Background time="2" type="other" level="off"/>#eee Še že(lim) 25 [smeh] točk, a+ne?
<Sync time="3"/><Event desc="pause"/>
</Turn>
<Turn speaker="spk2 spk1" startTime="4" endTime="5">
<Sync time="4"/><Who nb="1"/>ne drži<Who nb="2"/>hvala
</Turn>
<Turn speaker="spk2" startTime="5" endTime="10" channel="telephone" mode="spontaneous">
<Sync time="5"/>čisto res
<Sync time="6"/><Event desc="en" type="language" extent="begin"/>good
<Sync time="7"/>evening<Event desc="en" type="language" extent="end"/>
<Sync time="8"/>gospod [ime in priimek]
<Sync time="9"/>konec
</Turn>
</Section>
</Episode>
</Trans>
"""


def one_turn(text, declared="UTF-8"):
    return (
        f'<?xml version="1.0" encoding="{declared}"?>\n<Trans><Episode><Section type="report">\n'
        f'<Turn speaker="s" startTime="0" endTime="1"><Sync time="0"/>{text}</Turn></Section></Episode></Trans>'
    )


def test_every_feature_of_a_broadcast(prepared, write, wav, corpus):
    write("trs/a.trs", BROADCAST)
    wav("audio/dnevnik.wav", 10)
    result = prepared("transcriber", corpus)

    kept = {
        key: (
            item["text"],
            item["start"],
            item["duration"],
            item["speaker"],
            item["gender"],
            item["custom"]["condition"],
        )
        for key, item in result.supervisions("train").items()
    }
    by_phone = "telephone+spontaneous+nonnative"
    assert kept == {
        "a-00001000": ("dober večer", 1, 1, "voditeljica_A", "female", "music"),
        "a-00002000": ("še že petindvajset točk a ne", 2, 1, "voditeljica_A", "female", "clean"),
        "a-00005000": ("čisto res", 5, 1, "a-spk2", "male", by_phone),
        "a-00009000": ("konec", 9, 1, "a-spk2", "male", by_phone),
    }
    assert result.skipped == {
        "a from 0 s": "untranscribed section",
        "a-00004000": "overlap",
        "a-00004000-2": "overlap",
        "a-00006000": "foreign",
        "a-00007000": "foreign",
        "a-00008000": "unintelligible",
    }
    everything = result.supervisions()
    assert (everything["a-00004000"]["text"], everything["a-00004000"]["speaker"]) == ("ne drži", "a-spk2")
    assert (everything["a-00004000-2"]["text"], everything["a-00004000-2"]["speaker"]) == ("hvala", "voditeljica_A")
    assert len(result.text()) == 9
    assert len(prepared("transcriber", corpus, leave_out=[]).text("train")) == 9


def test_text_alone_without_audio(prepared, write, caplog):
    result = prepared("transcriber", write("a.trs", one_turn("Dober dan")))
    assert result.text() == {"a-00000000": "dober dan"}
    assert "no audio was found" in caplog.text


@pytest.mark.parametrize("declared", ["UTF-8", "windows-1250", "ISO-8859-2", "ISO-8859-1", "UTF-16", "unheard-of"])
@pytest.mark.parametrize("actual", ["utf-8", "utf-8-sig", "utf-16", "cp1250", "iso-8859-2"])
def test_the_text_survives_any_resaving(prepared, write, declared, actual):
    path = write("a.trs", one_turn("Šest žog čaka", declared), actual)
    assert prepared("transcriber", path).text() == {"a-00000000": "šest žog čaka"}


@pytest.mark.parametrize(
    ("text", "encoding"), [("très père", "iso-8859-1"), ("mąka ląduje", "cp1250"), ("добър ден", "cp1251")]
)
def test_a_true_declaration_of_another_language_is_believed(write, text, encoding):
    path = write("a.trs", one_turn(text, encoding), encoding)
    assert read_corpus(path, SourceSettings()).segments[0].text == text


def test_a_stray_letter_from_the_other_code_page(prepared, write):
    content = one_turn("Šest žog", "ISO-8859-2").replace("<Trans>", '<Trans scribe="\x9a">')
    assert prepared("transcriber", write("a.trs", content, "iso-8859-2")).text() == {"a-00000000": "šest žog"}


def test_an_encoding_that_cannot_be_told_is_asked_for(write):
    path = write("a.trs", one_turn("добър ден"), "cp1251")
    with pytest.raises(UserError, match=r"a.trs:3: .*--encoding"):
        read_corpus(path, SourceSettings())
    assert read_corpus(path, SourceSettings(), "cp1251").segments[0].text == "добър ден"


@given(st.text("abčšž<>&\"' ", min_size=1).filter(str.strip))
def test_escaped_text_comes_back(tmp_path_factory, text):
    path = tmp_path_factory.mktemp("trs") / "a.trs"
    path.write_text(one_turn(escape(text)), encoding="utf-8")
    assert read_corpus(path, SourceSettings()).segments[0].text == text.strip()


def test_sets_are_named_by_lists(prepared, write, corpus):
    for name in "abcd":
        write(f"{name}.trs", one_turn(f"beseda {name}"))
    write("train.lst", "# comment\r\na.trs\r\n")
    write("dev.txt", "audio\\b.wav\n")
    write("test.lst", "c\n")
    result = prepared("transcriber", corpus)
    assert [list(result.text(name).values()) for name in ("train", "dev", "test")] == [[f"beseda {n}"] for n in "abc"]
    assert result.skipped == {"d-00000000": "in no set"}

    write("test.lst", "c\na\n")
    with pytest.raises(UserError, match="'a' is also in set"):
        prepared("transcriber", corpus)
    write("test.lst", "c\ne\n")
    with pytest.raises(UserError, match=r"test.lst:2: there is no transcript 'e.trs'"):
        prepared("transcriber", corpus)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (one_turn("a & b"), r":3: not well-formed"),
        (one_turn("a")[:-20], "not well-formed"),
        ("", "not well-formed"),
        (one_turn('<Sync time="soon"/>'), r":3: 'soon' is not a time"),
        (one_turn("<Sync/>"), "<Sync> has no time"),
        (one_turn('<Who nb="0"/>a'), "names speaker '0'"),
        (one_turn("<b>lost</b>"), "<b> inside a turn has content"),
        ("<html/>", "not a Transcriber file"),
        ("<a>" * 100, "nested more than"),
        ('<!DOCTYPE a [<!ATTLIST a b CDATA "c">]><a/>', "default values"),
    ],
)
def test_bad_files_are_explained(prepared, write, content, message):
    with pytest.raises(UserError, match=message):
        prepared("transcriber", write("a.trs", content))


def test_an_entity_bomb_is_refused_under_a_memory_cap(write):
    entities = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(12))
    path = write("a.trs", f'<!DOCTYPE Trans [<!ENTITY e0 "ha">{entities}]><Trans>&e12;</Trans>')
    program = (
        "import resource, sys; resource.setrlimit(resource.RLIMIT_AS, (2**28, 2**28));"
        "from pathlib import Path; from asrkit.corpora.readers.support.xml_files import read_xml;"
        "read_xml(Path(sys.argv[1]), None)"
    )
    done = subprocess.run([sys.executable, "-c", program, path], capture_output=True, text=True)
    assert "defines XML entities" in done.stderr.splitlines()[-1]
