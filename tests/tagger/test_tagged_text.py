from itertools import permutations

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from asrkit.base.errors import UserError
from asrkit.tagger.tagged_text import read_tagged
from asrkit.tagger.tagset import attributes, from_slovene
from asrkit.text.word_windows import Numbering, Sentences, number_keys, sample

EXPECTED = [[("na", "na", "Sl"), ("mizi", "miza", "Ncfsl")], [("čaj", "čaj", "Ncmsn")]]
COLUMNS = "# newdoc id = 1\nNa\tna\tSl\n,\t,\tZ\nmizi\tmiza\tNcfsl\n.\t.\tZ\n\nČaj\tčaj\tNcmsn\n"
CONLLU = (
    "# text = Na mizi.\n1-2\tNamizi\t_\t_\t_\t_\t_\t_\t_\t_\n1\tNa\tna\tADP\tSl\tCase=Loc\t_\t_\t_\t_\n"
    "2\tmizi\tmiza\tNOUN\tNcfsl\tCase=Loc|Gender=Fem\t_\t_\t_\t_\n3\t.\t.\tPUNCT\tZ\t_\t_\t_\t_\t_\n\n"
    "1\tČaj\tčaj\tNOUN\tNcmsn\tCase=Nom\t_\t_\t_\t_\n"
)


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "tagged").write_bytes(text.encode(encoding))
    found = read_tagged([tmp_path / "tagged"], encoding)
    return found.files[0].spell(found.words)


@pytest.mark.parametrize("text", [COLUMNS, CONLLU])
@pytest.mark.parametrize(
    "change", [("", ""), ("\t", " "), ("\t", "\u00a0"), ("\n", "\r\n"), ("\n", " \n"), ("\n", "\t\n"), ("\n", "\n  ")]
)
def test_words_are_lower_case_and_punctuation_is_dropped(tmp_path, text, change):
    assert read(tmp_path, text.replace(*change), "cp1250") == EXPECTED


def test_slovene_codes_become_english(tmp_path):
    assert read(tmp_path, "na\tna\tDm\nmizi\tmiza\tSozem\n\nčaj\tčaj\tSomei\n") == EXPECTED
    assert (from_slovene("Gp-ste-n"), from_slovene("Zop-ed--k")) == ("Va-r3s-n", "Pp1-sd--y")


def test_full_stops_end_sentences_where_nothing_else_does(tmp_path):
    assert len(read(tmp_path, "da\tda\tQ\n.\t.\tZ\n" * 9)) == 9
    assert len(read(tmp_path, "da\tda\tQ\n.\t.\tZ\nne\tne\tQ\n\n" * 9)) == 9


def test_conllu_without_jos_uses_universal_features(tmp_path):
    said = attributes(read(tmp_path, CONLLU.replace("Ncfsl", "_").replace("Ncmsn", "_"))[0][1].tag)
    assert (said.pos, said.msd) == ("NOUN", "Fem,Loc,,")


@pytest.mark.parametrize(
    ("tag", "pos", "msd"),
    [("Ncmsan", "Nc", "m,a,s,"), ("Va-r3p-n", "Va", ",,p,3"), ("Mlofdi", "Mo", "f,i,d,"), ("Sg", "S", ",g,,"),
     ("Ps1fsnp", "Ps", "f,n,s,1"), ("Q", "Q", ",,,")],
)  # fmt: skip
def test_factors_of_jos_tags(tag, pos, msd):
    assert (attributes(tag).pos, attributes(tag).msd) == (pos, msd)


@pytest.mark.parametrize(
    ("text", "message"), [("a\ta\tCc\nb\tb\n", r"tagged:2: expected 3 columns"), ("# only\n", "no tagged words")]
)
def test_faults_name_their_place(tmp_path, text, message):
    with pytest.raises(UserError, match=message):
        read(tmp_path, text)


def rewritten(text, change):
    return "\n".join("\t".join(change(line.split("\t"))) if "\t" in line else line for line in text.split("\n"))


def paradigms(tag):
    words = [(f"mi{stem}", ending) for stem in "bcdfghklmnprstvz" for ending in "aeio"]
    return "# a comment\n" + "".join(f"{stem}{ending}\t{stem}a\t{tag}\n" for stem, ending in words)


@pytest.mark.parametrize("tag", ["Ncfsl", "Sozem", "NOUN"])
@pytest.mark.parametrize("order", list(permutations(range(3)))[1:])
def test_reordered_columns_are_refused(tmp_path, tag, order):
    assert len(read(tmp_path, paradigms(tag))[0]) == 64
    with pytest.raises(UserError, match=r"tagged:[23]: .*order form, lemma, tag"):
        read(tmp_path, rewritten(paradigms(tag), lambda cells: [cells[index] for index in order]))


@pytest.mark.parametrize(
    ("text", "change", "message"),
    [
        (COLUMNS, lambda cells: [f'"{cell}"' for cell in cells], 'tagged:2: the tag "Sl" is in quotes'),
        (COLUMNS, lambda cells: [f"'{cells[0]}'", *cells[1:]], "tagged:2: the form 'Na' is in quotes"),
        (CONLLU, lambda cells: [f'"{cell}"' for cell in cells], "tagged:2: .*word's number.*no quotes"),
        (CONLLU, lambda cells: [cells[0], *(f'"{cell}"' for cell in cells[1:])], "tagged:3: .* in quotes"),
        (CONLLU, lambda cells: cells[::-1], "tagged:2: .*word's number"),
        (CONLLU, lambda cells: [*cells[:3], cells[4], cells[3], *cells[5:]], "tagged:4: .*holds 'NOUN'"),
    ],
)
def test_quoted_columns_and_reordered_conllu_are_refused(tmp_path, text, change, message):
    with pytest.raises(UserError, match=message):
        read(tmp_path, rewritten(text, change))


def test_a_reordered_part_is_found_in_a_joined_file(tmp_path):
    with pytest.raises(UserError, match="tagged:66: "):
        read(tmp_path, paradigms("Ncfsl") + "mizi\tNcfsl\tmiza\n" * 3)


def test_a_header_is_no_word(tmp_path):
    assert read(tmp_path, "Form\tLemma\tMSD\n" + COLUMNS) == EXPECTED


def test_words_that_look_like_tags_or_have_quotes_are_kept(tmp_path):
    text = "Some\t_\tDT\nto\tto\tTO\nSomer\tSomer\tNNP\n'n'\tand\tCC\n"
    assert [word.form for word in read(tmp_path, text)[0]] == ["some", "to", "somer", "'n'"]


@given(st.text("a1#_.\t \nN", max_size=40))
def test_any_text_is_read_or_refused(tmp_path_factory, text):
    try:
        assert all(read(tmp_path_factory.mktemp("text"), text))
    except UserError as error:
        assert error.remedy


@pytest.mark.parametrize("distinct", [1, 50, 2048, 30_000])
def test_keys_are_numbered_as_a_dictionary_would(distinct):
    keys = np.random.default_rng(0).integers(distinct, size=40_000) << 32
    numbers, firsts = number_keys(keys)
    assert (numbers == Numbering().of(keys.tolist())).all()
    assert firsts.tolist() == sorted(np.unique(keys, return_index=True)[1])


@given(st.lists(st.lists(st.integers(0, 5), max_size=6), max_size=20), st.integers(1, 9))
def test_batches_keep_every_sentence(text, size):
    numbering = Numbering()
    batches = Sentences.of(text, numbering).batches(size)
    assert [sentence for batch in batches for sentence in batch.spell(list(numbering))] == text


def test_a_sample_keeps_small_files_whole_and_spreads_over_large_ones():
    small, large = (Sentences(np.arange(size, dtype=np.int32), np.arange(0, size + 1, 10)) for size in (500, 100_000))
    kept_small, kept_large = sample([small, large], 10_500)
    assert (len(kept_small.tokens), len(kept_large.tokens)) == (500, 10_000)
    assert set(kept_large.tokens // 10_000) == set(range(10))
