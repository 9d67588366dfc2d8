import gzip

import pytest

from asrkit.formats.detect import Detected, detect_format, detect_lines

CERTAIN = [
    ("kaldi", "u1 ena dva\nu2 tri\nu3"),
    ("kaldi", "1272-128104-0000\tMISTER QUILTER\n1272-128104-0001\tNOR IS HE"),
    ("kaldi", "a_1 1 2 3 4\na_2 5 6 7 8"),
    ("kaldi", "u1\tena\tdva\nu2\ttri\nu3\tpet\tšest\tsedem"),
    ("kaldi", "u1\ttext\nu2\tsentence"),
    ("lines", "to je ena\nto je dva\nin tri"),
    ("lines", "Ja, to je res.\nJa, seveda.\nNe, hvala."),
    ("trn", "ena dva (s-u1)\n(s-u2)"),
    ("stm", ";; comment\nf 1 s 0.00 2.00 <O> ena dva"),
    ("ctm", "f 1 0.5 0.2 ena\nf 1 1.0 0.2 dva 0.9"),
    ("table", "Rezultati;;\n\nID;Speaker;TEXT\nu1;a;ena"),
    ("table", "u1,ena dva\nu2,tri"),
    ("table", "sep=;\na;ena dva"),
    ("table", "u1\tana\t1.5\tena dva\nu2\tbor\t2.5\ttri"),
    ("jsonl", '{"text": "ena"}\n{"text": "dva"}'),
    ("jsonl", '# made today\n{"text": "ena"}'),
    ("json", '[\n {\n  "text": "ena"\n }\n]'),
    ("srt", "1\n00:00:00,000 --> 00:00:02,000\nena"),
    ("vtt", "WEBVTT\n\n00:00.000 --> 00:02.000\nena"),
    ("whisper", "[00:00.000 --> 00:02.000]  Ena."),
    ("icefall", "u1:\tref=['ena']\nu1:\thyp=['dva']"),
    ("arpa", "made by a tool\n\n\\data\\\nngram 1=4"),
    ("conllu", "# text = Ena\n1\tEna\ten\tNUM\t_\t_\t0\troot\t_\t_"),
    ("textgrid", 'File type = "ooTextFile"\nObject class = "TextGrid"'),
    ("xml", '<?xml version="1.0"?>\n<Trans/>'),
    ("empty", "\n \n"),
]


@pytest.mark.parametrize(("kind", "text"), CERTAIN)
def test_a_format_is_recognised_by_its_content(kind, text):
    assert detect_lines(text.split("\n")) == Detected(kind, True)


@pytest.mark.parametrize(
    "text",
    [
        "danes je lepo\njutri bo dež\nvlak zamuja",
        "1991 je bilo leto\n2004 tudi\n25 let pozneje",
        "1. člen velja\n2. člen ne",
        "2014-05-01 seja se začne\n2014-05-02 seja se konča",
        "12.3.2014 seja\n13.3.2014 odmor",
        "25-letni voznik\n30-letna voznica",
        "10:30 odhod\n11:45 prihod",
        "<s> ena dva </s>\n<s> tri </s>",
        "[smeh] ena dva\n{nerazumljivo} tri",
        "tako je (smeh)\nres je (aplavz)",
    ],
)
def test_prose_is_never_certain_to_be_anything_else(text):
    detected = detect_lines(text.split("\n"))
    assert detected.format == "lines" or not detected.is_certain


def test_only_the_head_of_a_file_is_read(tmp_path):
    path = tmp_path / "text.gz"
    lines = "".join(f"u{number} čaša vode\r\n" for number in range(300_000))
    path.write_bytes(gzip.compress(lines.encode("cp1250"), 1)[:-20])
    assert detect_format(path) == Detected("kaldi", True)


def test_a_spreadsheet_is_named(tmp_path):
    path = tmp_path / "results.xlsx"
    path.write_bytes(b"PK\x03\x04\x14\x00")
    assert "spreadsheet" in detect_format(path).description
