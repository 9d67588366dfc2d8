import gzip
import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asrkit.base.errors import UserError
from asrkit.lm.ngram.arpa_reader import read_arpa
from asrkit.lm.ngram.arpa_writer import write_arpa
from asrkit.lm.perplexity import load_scorer
from asrkit.lm.store import compile_arpa, load_model

MODEL = """\\data\\
ngram 1=4
ngram 2=2

\\1-grams:
-99\t<s>\t-0.5
-1\t</s>
-0.5\tč\t-0.25
-2\t<unk>

\\2-grams:
-0.125\t<s> č
-0.75\tč </s>

\\end\\
"""
SENTENCES = [["č"], ["č", "č", "x"]]
SCORES = [-0.875, -0.125 - 0.75 - 2.25 - 1]


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    def save(content):
        path = tmp_path_factory.mktemp("arpa") / "model.arpa"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


def log10_scores(path, sentences=SENTENCES):
    return load_scorer(path)(sentences).token_logp / np.log(10)


@pytest.mark.parametrize(
    "content",
    [
        MODEL,
        gzip.compress(MODEL.encode()),
        MODEL.replace("\n", "\r\n").encode("utf-16"),
        "Made by another toolkit\n\n" + MODEL.replace("\t", "  ").replace("\n", " \n") + "a remark",
        MODEL.replace("ngram 1=4", "ngram  1=     4").replace("<unk>", "<UNK>").rstrip(),
        MODEL.replace("-99", "-inf").replace("-0.125", "-1.25E-1").replace("-0.5", "-.5").replace("-2\t", "-2e+0\t"),
        MODEL.replace("-99", "0").replace("č </s>", "č </s>\t0"),
        MODEL.replace("2=2", "2=3").replace("-0.125", "-3\t<s> <s>\n-0.125"),
        MODEL.replace("2=2", "2=2\nngram 3=0"),
    ],
    ids=["plain", "gzip", "windows", "spaces", "irstlm", "numbers", "kenlm", "two-starts", "empty-order"],
)
def test_dialects(saved, content):
    assert log10_scores(saved(content)) == pytest.approx(SCORES)


def test_a_no_break_space_stays_inside_a_word(saved):
    assert load_model(saved(MODEL.replace("č", "10\xa0%"))).words == ["10\xa0%"]


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("-0.5\tč", "x\tč", 8, "log probability"),
        ("-0.5\tč", "nan\tč", 8, "log probability"),
        ("-0.5\tč", "1e999\tč", 8, "log probability"),
        ("-0.25", "-0,25", 8, "back-off weight"),
        ("<s> č", "<s>", 12, "too few words"),
        ("<s> č", "<s> č č", 12, "too many words"),
        ("<s> č", "<s> b", 12, "not among the 1-grams"),
        ("1=4", "1=999999999999999", 11, "promises"),
        ("2=2", "2=1", 15, "promises"),
        ("ngram 2", "ngram 3", 3, "ngram 2=COUNT"),
        ("\\2-grams", "\\3-grams", 11, "expected"),
        ("\\end\\\n", "", 14, "ends before"),
        ("\\data\\", "iARPA\n\\data\\", 1, "compile-lm"),
        ("\\data\\", "", None, "not an ARPA file"),
        ("</s>", "end", None, "lack </s>"),
        ("č", "<class:x>", None, "not beside it"),
    ],
)
def test_faults_name_their_line(saved, old, new, line, cause):
    with pytest.raises(UserError, match=cause) as caught:
        load_model(saved(MODEL.replace(old, new)))
    assert caught.value.line == line


def test_lines_are_counted_across_blocks(saved):
    words = "".join(f"-5\tword{number}\n" for number in range(100_000))
    with pytest.raises(UserError) as caught:
        load_model(saved(MODEL.replace("-2\t<unk>\n", f"{words}broken\n")))
    assert caught.value.line == 100_009


def test_repairs_are_reported(saved, caplog):
    path = saved(MODEL.replace("2=2", "2=3").replace("-0.125", "-3\t<s> č\n0.01"))
    assert log10_scores(path)[0] == pytest.approx(-0.75)
    assert ":12: 1 n-grams are listed again" in caplog.text
    assert ":13: 1 log probabilities above 0" in caplog.text


@settings(max_examples=150)
@given(st.integers(0, len(MODEL)), st.integers(0, 12), st.text("\\-.e19 \t\n=č", max_size=4))
def test_damage_gives_a_message_or_finite_scores(saved, at, length, patch):
    try:
        assert np.isfinite(log10_scores(saved(MODEL[:at] + patch + MODEL[at + length :]))).all()
    except UserError as error:
        assert error.path


def ngrams_of(order):
    return st.tuples(st.sampled_from(["<s>", "a", "b"]), *[st.sampled_from(["a", "b", "</s>"])] * (order - 1))


WEIGHTS = st.tuples(st.floats(-9, 0), st.just(0.0) | st.floats(-3, 0))


@given(
    st.fixed_dictionaries(dict.fromkeys([("<s>",), ("</s>",), ("a",), ("b",)], WEIGHTS)),
    st.dictionaries(ngrams_of(2) | ngrams_of(3) | ngrams_of(4), WEIGHTS, max_size=25),
)
def test_any_set_of_ngrams_scores_by_the_definition_of_back_off(saved, unigrams, longer):
    table = unigrams | longer
    sections = {order: [ngram for ngram in table if len(ngram) == order] for order in range(1, 5)}
    text = "\\data\\\n" + "".join(f"ngram {order}={len(ngrams)}\n" for order, ngrams in sections.items())
    for order, ngrams in sections.items():
        text += f"\\{order}-grams:\n" + "".join(f"{table[n][0]} {' '.join(n)} {table[n][1]}\n" for n in ngrams)
    path = saved(text + "\\end\\\n")

    def score(ngram):
        return table[ngram][0] if ngram in table else table.get(ngram[:-1], (0, 0))[1] + score(ngram[1:])

    sentences = [words for length in range(5) for words in itertools.product("ab", repeat=length)]
    padded = [("<s>", *words, "</s>") for words in sentences]
    expected = [sum(score(words[max(end - 4, 0) : end]) for end in range(2, len(words) + 1)) for words in padded]
    assert log10_scores(path, sentences) == pytest.approx(expected, abs=1e-4)
    write_arpa(*read_arpa(path), path.with_suffix(".gz"))
    assert log10_scores(path.with_suffix(".gz"), sentences) == pytest.approx(expected, abs=1e-4)


def test_a_compiled_folder_is_the_same_model_and_notices_damage(saved, tmp_path):
    compile_arpa(saved(MODEL), tmp_path / "model")
    assert log10_scores(tmp_path / "model") == pytest.approx(SCORES)
    np.save(tmp_path / "model/arc_next.npy", np.zeros(1, np.int32))
    with pytest.raises(UserError, match="do not belong together"):
        load_model(tmp_path / "model")
    (tmp_path / "model/arc_next.npy").write_bytes(b"")
    with pytest.raises(UserError, match="damaged"):
        load_model(tmp_path / "model")
