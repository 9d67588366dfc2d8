"""`CtcDecoder` with no language model, with one as people hold it, and with hot words."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest
from scipy.special import log_softmax

from asrkit.api import CtcDecoder, SearchSettings, UserError, Weights, perplexity, train_lm
from asrkit.lm.store import compile_arpa
from tests.recognition.ctc_examples import LETTERS, LM_TEXT, TOKENS, UPPER_TOKENS, logits

KENLM = Path(__file__).with_name("kenlm")
ARPA = KENLM / "lm.arpa"
PIECES = ["<blk>", "▁", "▁ima", "▁pe", ",", *LETTERS]


def test_without_a_language_model_each_frames_best_token_is_taken():
    scores = np.repeat(logits("ima  pEt"), 2, axis=0)
    found = CtcDecoder(UPPER_TOKENS).decode(scores, nbest=5)
    assert [(word.text, word.start, word.end) for word in found.words] == [("IMA", 0, 0.28), ("PXT", 0.6, 0.88)]
    assert [word.confidence for word in found.words] == pytest.approx([1, 1 / (1 + np.exp(-0.5))], abs=1e-4)
    (entry,) = found.nbest
    assert entry.acoustic == pytest.approx(log_softmax(scores, axis=1).max(axis=1).sum(), abs=1e-4)
    assert CtcDecoder(UPPER_TOKENS, ignore_case=True).decode(scores).text == "ima pxt"
    assert CtcDecoder(TOKENS).decode(logits(["<pad>"] * 20)).text == ""


@pytest.mark.parametrize(
    ("tokens", "path"),
    [
        (PIECES, ["▁ima", ",", "▁", "p", "e", "t"]),
        (["<blk>", "im", "##a", "##,", "pe", "##t"], ["im", "##a", "##,", "pe", "##t"]),
        (["<blk>", "im@@", "a,", "pe@@", "t"], ["im@@", "a,", "pe@@", "t"]),
    ],
)
def test_the_best_path_joins_word_pieces(tokens, path):
    assert CtcDecoder(tokens).decode(logits(path, tokens, "<blk>")).text == "ima, pet"


def test_phones_without_a_language_model_give_the_lexicons_words(write):
    decoder = CtcDecoder(TOKENS, lexicon=write("lexicon.txt", "has i m a\nfive p e t\n"))
    assert decoder.decode(logits("imapEt")).text == "has five"


def sure_of_letters(said):
    """As wav2vec2 is: 10 nats, and no more."""
    return logits(said) / 2


def test_the_default_weights_follow_the_scores_and_keep_short_words():
    letters = sure_of_letters("ima w y a t u let")
    assert CtcDecoder(TOKENS, ARPA).decode(letters).text == "ima w y a t u let"
    assert "w" not in CtcDecoder(TOKENS, ARPA, weights=Weights(lm_weight=1.0)).decode(letters).text
    unsure = CtcDecoder(TOKENS, ARPA)
    unsure.decode(logits("ima pet let") / 6)
    assert unsure.weights == Weights()


def test_tuning_switches_off_a_language_model_that_does_harm(caplog):
    """The model narrowly prefers what was said, and the language model much prefers another word."""
    scores = logits("ima pet let")
    scores[15, TOKENS.index("x")] = 20.05
    decoder = CtcDecoder(TOKENS, ARPA)
    assert decoder.decode(scores).text == "ima pet let"
    assert decoder.tune({"u": scores}, {"u": "ima pxt let"}) == 0
    assert decoder.decode(scores).text == "ima pxt let"
    with pytest.raises(UserError, match="no weights to tune"):
        CtcDecoder(TOKENS).tune({"u": scores}, {"u": "ima"})


@pytest.fixture
def transformers_folder(tmp_path):
    pytest.importorskip("kenlm")
    folder = tmp_path / "model" / "language_model"
    folder.mkdir(parents=True)
    (folder.parent / "vocab.json").write_text(json.dumps({token: index for index, token in enumerate(UPPER_TOKENS)}))
    (folder.parent / "pytorch_model.bin").write_bytes(b"weights")
    (folder / "attrs.json").write_text('{"alpha": 0.5, "beta": 1.5}')
    (folder / "unigrams.txt").write_text("\n".join(sorted({*LM_TEXT.split(), "unknown"})), encoding="utf-8")
    shutil.copy(KENLM / "trie-without-words.bin", folder / "3gram.bin")
    return folder.parent


def listed(tokens, lm, scores, **options):
    search = SearchSettings(beam=60, lattice_beam=25, token_beam=6)
    decoder = CtcDecoder(tokens, lm, weights=Weights(lm_weight=1.0), search=search, **options)
    return decoder.decode(scores, nbest=4)


@pytest.mark.parametrize("hot_words", [None, ["mraz"]])
def test_a_kenlm_binary_gives_the_lists_of_its_arpa_file(transformers_folder, tmp_path, hot_words):
    scores = logits("ima pet let jE mrAz")
    scores[12, TOKENS.index("l")] = 20.5  # "let let" has the better unigrams
    expected = listed(TOKENS, ARPA, scores, hot_words=hot_words)
    assert expected.text.startswith("ima pet let") and len(expected.nbest) == 4
    compile_arpa(KENLM / "probing.bin", tmp_path / "compiled")
    for lm in (
        KENLM / "probing.bin",
        transformers_folder,
        transformers_folder / "language_model",
        tmp_path / "compiled",
    ):
        found = listed(transformers_folder, lm, scores, hot_words=hot_words)
        assert [entry.words for entry in found.nbest] == [entry.words for entry in expected.nbest]
        np.testing.assert_allclose([each[1:] for each in found.nbest], [each[1:] for each in expected.nbest], atol=1e-3)
        assert [(word.start, word.end) for word in found.words] == [(word.start, word.end) for word in expected.words]


def test_a_transformers_folder_has_a_perplexity_and_needs_its_words(transformers_folder, write):
    text = write("text.txt", LM_TEXT)
    assert perplexity(transformers_folder, text).perplexity == pytest.approx(perplexity(ARPA, text).perplexity)
    (transformers_folder / "language_model/unigrams.txt").unlink()
    with pytest.raises(UserError, match=r"without its words.*unigrams\.txt"):
        CtcDecoder(TOKENS, transformers_folder)
    (transformers_folder / "language_model/3gram.bin").write_text("version https://git-lfs.github.com/spec/v1")
    with pytest.raises(UserError, match="Git LFS"):
        CtcDecoder(TOKENS, transformers_folder)


def test_a_hub_name_brings_only_the_tokens_and_the_language_model(transformers_folder, monkeypatch):
    chosen = []

    def download(name, choose):
        files = [file for file in transformers_folder.rglob("*") if file.is_file()]
        chosen.extend(choose([file.relative_to(transformers_folder).as_posix() for file in files]))
        return transformers_folder

    monkeypatch.setattr("asrkit.acoustic.pretrained.hub.cached_folder", lambda *_: None)
    monkeypatch.setattr("asrkit.acoustic.pretrained.hub.download", download)
    assert CtcDecoder("owner/model", "owner/model").decode(logits("ima pEt let")).text == "ima pet let"
    assert sorted(Path(name).name for name in chosen) == ["3gram.bin", "attrs.json", "unigrams.txt", "vocab.json"]


@pytest.mark.parametrize(
    ("tokens", "text"),
    [(TOKENS, "i m a | p e t"), (PIECES, "▁ima ▁pe t"), (PIECES, " ".join(chr(100 + piece) for piece in (2, 3, 24)))],
    ids=["letters", "pieces", "NeMo"],
)
def test_a_language_model_over_tokens_is_refused(write, tmp_path, tokens, text):
    lm = train_lm(write("text.txt", text + "\n"), tmp_path / "lm")
    with pytest.raises(UserError, match="not over words"):
        CtcDecoder(tokens, lm).decode(logits(list("ima"), tokens, tokens[0]))


@pytest.mark.parametrize("lm", [ARPA, None])
def test_a_hot_word_wins_a_close_call_and_no_other(write, lm):
    scores = logits("je krAnj ima kxj")
    scores[15, TOKENS.index("a")] = 18.5
    assert CtcDecoder(TOKENS, lm).decode(scores).text == "je krxnj ima kxj"
    for hot_words in (["Kranj, Kaj"], write("hot.txt", "Kranj\nstari kaj\n")):
        assert CtcDecoder(TOKENS, lm, hot_words=hot_words).decode(scores).text == "je kranj ima kxj"
    assert CtcDecoder(TOKENS, lm, hot_words=["kaj"], hot_word_boost=25).decode(scores).text.endswith("ima kaj")


def test_hot_words_that_cannot_be_used_are_named(caplog):
    CtcDecoder(TOKENS, ARPA, hot_words=["Žalec"]).decode(logits("ima"))
    assert "no pronunciation: žalec" in caplog.text
    with pytest.raises(UserError, match="grammar has no place"):
        CtcDecoder(TOKENS, grammar="dollars", hot_words=["x"]).decode(logits("one cent"))
