import gzip
import io
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from asrkit.base import textio
from asrkit.base.errors import UserError
from asrkit.text.prose import prose_blocks

SENTENCES = ["čaj je vroč", "danes, pravi, dežuje", "to je vse"]
ARPA = "\\data\\\nngram 1=2\n\n\\1-grams:\n-99\t<s>\n0\t</s>\n\n\\end\\\n"


def each(template, sentences):
    return "".join(template.format(n=number, text=text) + "\n" for number, text in enumerate(sentences, 1))


def conllu(sentences):
    blocks = [f"# text = {text}\n" + each("{n}\t{text}" + "\t_" * 8, text.split()) for text in sentences]
    return "\n".join(blocks)


def ctm(sentences):
    return "".join(each(f"r{number} 1 {{n}}.00 0.50 {{text}}", text.split()) for number, text in enumerate(sentences))


def records(sentences):
    return [{"audio_filepath": "a.wav", "pred_text": "wrong", "text": text} for text in sentences]


WRITERS = {
    "kaldi": lambda sentences: each("spk-u{n} {text}", sentences),
    "kaldi with tabs": lambda sentences: each("u{n}\t{text}", sentences),
    "trn": lambda sentences: each("<s> {text} </s> (spk_{n})", sentences),
    "stm": lambda sentences: ";; a remark\n" + each("rec 1 ana {n}.0 {n}.5 <o,f0,female> {text}", sentences),
    "ctm": ctm,
    "csv": lambda sentences: "Posnetki,,\nID,Text,Duration\n" + each('u{n},"{text}",1.5', sentences),
    "tsv": lambda sentences: "path\thyp\tsentence\n" + each("{n}.mp3\tso wrong\t{text}", sentences),
    "no header": lambda sentences: each("u{n}.wav|ana|{text}", sentences),
    "unquoted commas": lambda sentences: each("u{n},{text}", sentences),
    "unknown header": lambda sentences: "zvok;izjava\n" + each("u{n};{text}", sentences),
    "jsonl": lambda sentences: "\n".join(map(json.dumps, records(sentences))),
    "json": lambda sentences: json.dumps(records(sentences), indent=1),
    "conllu": conllu,
    "srt": lambda sentences: each("{n}\n00:00:{n:02},000 --> 00:00:{n:02},900\n<i>{text}</i>\n", sentences),
    "vtt": lambda sentences: "WEBVTT\n\n" + each("00:{n:02}.000 --> 00:{n:02}.900\n<v Ana>{text}\n", sentences),
    "whisper": lambda sentences: each("[00:{n:02}.000 --> 00:{n:02}.900]  {text}", sentences),
}


def read(path, **options):
    return [line for line in "".join(prose_blocks(path, **options)).split("\n") if line]


@pytest.mark.parametrize("kind", WRITERS)
@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\n"), ("utf-16", "\r\n")])
def test_a_recognised_file_gives_only_its_words(write, caplog, kind, encoding, line_end):
    path = write("text", WRITERS[kind](SENTENCES).replace("\n", line_end), encoding)
    assert read(path) == SENTENCES
    assert "only its words are read" in caplog.text


@given(st.lists(st.lists(st.text("abčž", min_size=1, max_size=5), min_size=2, max_size=6), min_size=3, max_size=12))
def test_every_format_gives_the_same_sentences(tmp_path_factory, word_lists):
    sentences = [" ".join(words) for words in word_lists]
    path = tmp_path_factory.mktemp("prose") / "text"
    for kind, writer in WRITERS.items():
        path.write_text(writer(sentences), encoding="utf-8")
        assert read(path) == sentences, kind


@pytest.mark.parametrize(
    "text",
    [
        "",
        "\n \n",
        "Dober dan, vsi.\n\n  Kako ste?",
        "25 evrov\n",
        "Kdo je proti? (Nihče)\n",
        "36.f, kot rečeno, ostane.\n",
        "Besedilo, konec.\nNič več.\nHvala.\n",
        "5 evrov\n25 evrov\n100 evrov\n",
        "1 2 3\n4 5 6\n",
        "w1 w2 w3\nw4 w2\nw9 w1\n",
        "".join(f"w{number}\n" for number in range(50)),
        "1. člen\n2. člen\n3. člen\n",
        "<unk> evrov\n<s> ima <unk> let </s>\n",
        "# newdoc id = 1\nSeja se začne (aplavz)\nHvala lepa\nProsim\n",
        "\tZamaknjen odstavek.\n\tŠe eden.\n",
    ],
)
def test_prose_passes_untouched(write, caplog, text):
    path = write("text", text)
    assert list(prose_blocks(path)) == list(textio.read_blocks(path))
    assert "WARNING" not in caplog.text


@pytest.mark.parametrize(
    ("text", "kind", "expected"),
    [
        ("u1 ena dva\n", "kaldi", ["ena dva"]),
        ("1\tena dva\n2\ttri\n", "kaldi", ["ena dva", "tri"]),
        ("007 ena dva\n003 tri\n", "kaldi", ["ena dva", "tri"]),
        ("spk1 ena dva\nspk1 tri\n", "kaldi", ["ena dva", "tri"]),
        (each("ana-{text} ena", "abcdefghijkl"), "kaldi", ["ena"] * 12),
        (each("100{n} 5 7", range(12)), "kaldi", ["5 7"] * 12),
        ("ena dva (ana)\ntri (bor)\npet (cene)\n", "trn", ["ena dva", "tri", "pet"]),
        ("ana,ena dva\nbor,tri štiri\n", "table", ["ena dva", "tri štiri"]),
    ],
)
def test_doubt_is_refused_with_flags_that_work(write, text, kind, expected):
    path = write("text", text)
    with pytest.raises(UserError, match=f"may be .* --set text_format={kind} .* --set text_format=lines"):
        read(path, flag="--set text_format={}")
    assert read(path, text_format=kind) == expected
    assert read(path, text_format="lines") == text.splitlines()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Made by a toolkit\n\n" + ARPA, "ARPA language model.*lm mix"),
        ('<?xml version="1.0"?>\n<p>ena</p>\n', "XML.*--text-format lines"),
        ("PK\x03\x04\x00\x00 the rest of a spreadsheet", "spreadsheet"),
        ('{"id": "u1", "izjava": "ena"}\n', "which column holds the text.*id, izjava"),
        ('{"text": "ena"}\n{"other": "dva"}\n', ":2: the row has no 'text'"),
        ("u1\tena dva\tone two\nu2\ttri pet\tthree five\n", "which column"),
        ("na\tna\tSl\nmizi\tmiza\tNcfsl\nje\tbiti\tVa\n", "table.*--text-format lines"),
        ('# a remark\n{"id": "u1", "text": "ena"}\n', ":1: not valid JSON"),
        ("id,text\nu1,ena, dva\n", ":2: the row has 3 cells"),
        (conllu(SENTENCES) + "4\tostanek\n", ":15: not a line of CoNLL-U"),
        (each("u{n} {text}", ["ena"] * 500) + "to je proza\n" * 20, ":510: the file starts as Kaldi text"),
    ],
    ids=lambda value: value[:30],
)
def test_files_without_one_obvious_text_are_refused(write, text, message):
    with pytest.raises(UserError, match=message):
        read(write("text", text))


def test_mark_up_gives_what_was_said(write):
    assert read(write("a.trn", "{ ena / 1 } (eee) dva;tag (u1)\n")) == ["ena eee dva"]
    words = [("1-2", "nanj"), ("1", "na"), ("2", "njega"), ("2.1", "je"), ("3", "čaka")]
    treebank = "".join(f"{number}\t{form}" + "\t_" * 8 + "\n" for number, form in words)
    assert read(write("a.conllu", f"{treebank}\n{treebank}")) == ["nanj čaka"] * 2


def test_the_kaldi_flag_spares_a_commands_plain_files(write):
    assert read(write("text", "to je ena\nto je dva\n"), text_format="kaldi") == ["to je ena", "to je dva"]


def test_a_compressed_pipe_is_recognised(monkeypatch):
    data = gzip.compress(WRITERS["kaldi"](SENTENCES * 4000).encode())
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(data)))
    assert read("-") == SENTENCES * 4000


def test_an_unknown_format_is_refused(write):
    with pytest.raises(UserError, match="Did you mean 'kaldi'"):
        read(write("text", "ena\n"), text_format="Kaldi")


def test_sentence_markers_are_parted_from_the_words_that_they_touch(write):
    lines = read(write("text", "<s>dober dan.</s>\n<s> lep večer </s>\n"))
    assert [line.split()[1:-1] for line in lines] == [["dober", "dan"], ["lep", "večer"]]


def test_a_folder_gives_its_text_files(write, tmp_path):
    write("b.txt", "tri\n")
    write("a.txt", "u1 ena\nu2 dva\n")
    assert read(tmp_path) == ["ena", "dva", "tri"]
