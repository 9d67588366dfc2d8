import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asrkit.base.errors import UserError
from asrkit.lm.classes import load_classes
from asrkit.lm.ngram.counts import count_blocks, count_texts, load_counts
from asrkit.lm.ngram.mixture import fit_weights
from asrkit.lm.ngram.training import train_model
from asrkit.lm.perplexity import load_scorer, perplexity, score_sentences, word_lists
from asrkit.lm.settings import NgramSettings
from asrkit.lm.store import load_model
from asrkit.lm.vocabulary import select_vocabulary

SPACES = [chr(code) for code in range(0x3001) if chr(code).isspace()]


def arpa(folder):
    return (folder / "lm.arpa").read_text(encoding="utf-8")


def summary(folder):
    return json.loads((folder / "model.json").read_bytes())


def ngrams(folder):
    return {line.split("\t")[1] for line in arpa(folder).splitlines() if "\t" in line}


@settings(max_examples=100)
@given(st.lists(st.sampled_from([*SPACES, "\n", " <s> ", " </s> ", "a", "č", "…", "«", "ぁ", "\x01", "😀"])))
def test_counting_splits_as_python_does(tmp_path_factory, pieces):
    text, folder = "x " + "".join(pieces), tmp_path_factory.mktemp("counts") / "counts"
    count_blocks([("text", [text])], folder, 1, 1)
    counts, sentences = load_counts(folder), list(word_lists("text", [text]))
    found = [word for word, count in zip(counts.words, counts.word_counts, strict=True) for _ in range(count)]
    assert sorted(found) == sorted(word for words in sentences for word in ["<s>", *words, "</s>"])


def test_the_word_table_grows(tmp_path):
    blocks = [" ".join(f"w{number}" for number in range(size)) + "\n" for size in (1, 10, 1000, 20, 5000)]
    count_blocks([("text", blocks)], tmp_path / "counts", 2, 1)
    assert load_counts(tmp_path / "counts").words[3:] == blocks[-1].split()


@pytest.mark.parametrize("size", [None, 2])
def test_little_memory_gives_the_same_model(train, zipf_text, size):
    text = zipf_text(300)
    options = {"order": 4, "smoothing": "kn", "size": size, "max_ngrams": 2000}
    assert arpa(train(text, memory_mb=0.02, **options)) == arpa(train(text, **options))


def test_one_counting_pass_serves_lower_orders_and_schemes(train, zipf_text):
    text = zipf_text(300).replace("ž1 ", "pet ").replace("ž2 ", "šest ")
    mapped = text.replace("pet ", "šest ")
    assert arpa(train(text, count_order=5, order=2, scheme="END-12")) == arpa(train(mapped, order=2, scheme="END-12"))


def test_texts_are_pooled(train, zipf_text):
    first, second = zipf_text(100), zipf_text(100, seed=1)
    assert arpa(train(first, "", second)) == arpa(train(second + first))


def test_cutoffs_drop_rare_ngrams(train):
    kept = ngrams(train("a b c\na b d\n", cutoffs=(0, 0, 1)))
    assert {ngram for ngram in kept if ngram.count(" ") == 2} == {"<s> a b"}
    assert "b c" in kept


def test_vocabulary_is_frequent_words_and_all_members(tmp_path):
    count_blocks([("text", ["d c b b a a a <unk> <unk> <unk> <unk> pet\n"])], tmp_path / "counts", 1, 1)

    def select(*arguments, **options):
        return select_vocabulary(tmp_path / "counts", *arguments, **options)

    assert select(3) == ["a", "b", "c"]
    assert set(select(1, ["END-4", "WR-4"], "sl")) == {"a", *load_classes("WR-4", "sl")}
    assert select(1, ["END-12"], "sl", only={"b", "c", "šest"}, extra=["z", "<s>"]) == ["b", "z", "šest"]


@pytest.mark.parametrize("smoothing", ["katz", "kn"])
@pytest.mark.parametrize("literal", ["<unk>", "<UNK>"])
def test_a_literal_unk_counts_as_any_word_outside_the_vocabulary(train, zipf_text, context_sums, smoothing, literal):
    text = zipf_text(200, words=30) + "plača NUMBER evrov\n" * 5
    folder = train(text.replace("NUMBER", literal), smoothing=smoothing, extra=[literal])
    words = load_model(folder).words
    assert set(words) == set(text.split()) - {"NUMBER"}
    assert "plača <unk> evrov" in ngrams(folder) and "plača evrov" not in ngrams(folder)
    assert context_sums(folder) == pytest.approx(1, abs=1e-5)
    # Five words that are seen once are the first to fall outside a limited vocabulary.
    for rare in "abcde":
        text = text.replace("NUMBER", f"žž{rare}", 1)
    assert arpa(train(text, smoothing=smoothing, size=len(words))) == arpa(folder)


def test_members_share_their_class_uniformly_or_by_counts(train):
    folder = train("pet evrov\npet evrov\nšest evrov\n", scheme="END-12")
    for path in (folder, folder / "lm.arpa"):
        for membership, expected in (("uniform", [1 / 6] * 3), ("counts", [2.5 / 6, 1.5 / 6, 0.5 / 6])):
            model = load_model(path, membership)
            scores = score_sentences(model, [[word, "evrov"] for word in ("pet", "šest", "sedem")])
            assert np.exp(scores.member_logp) == pytest.approx(expected)
            assert np.ptp(scores.token_logp) == 0
            assert len(model.words) == 417
            totals = np.bincount(model.word_token, np.exp(model.word_member_logp))
            assert totals[3:] == pytest.approx(1)


def test_pruning_drops_what_a_recomputed_relative_entropy_says(train, zipf_text, probability):
    text, threshold = zipf_text(150, words=15), 3e-4
    full = train(text, order=2)
    model, kept = load_model(full), ngrams(train(text, order=2, prune_threshold=threshold))
    tokens = [token for token in model.tokens if token != "<s>"]
    unigram = np.array([probability(model, token) for token in tokens])
    bigrams = {ngram for ngram in ngrams(full) if " " in ngram}
    for bigram in bigrams:
        history = bigram.split()[0]
        before = np.array([probability(model, f"{history} {token}") for token in tokens])
        stays = np.array([f"{history} {token}" in bigrams - {bigram} for token in tokens])
        after = np.where(stays, before, unigram * (1 - before[stays].sum()) / unigram[~stays].sum())
        loss = probability(model, history.replace("<s>", "</s>")) * (before * np.log(before / after)).sum()
        assert (bigram in kept) == (np.expm1(loss) > threshold)
    assert 10 < len(bigrams & kept) < len(bigrams) - 10


def test_pruning_to_a_size_keeps_prefixes_and_suffixes(train, zipf_text):
    kept = ngrams(train(zipf_text(500), order=4, max_ngrams=1500))
    assert 1400 < len(kept) <= 1500
    assert all({ngram.split(" ", 1)[-1], ngram.rsplit(" ", 1)[0]} <= kept for ngram in kept)


@pytest.mark.parametrize("smoothing", ["katz", "kn"])
def test_a_mixture_holds_weighted_sums(train, zipf_text, probability, context_sums, smoothing):
    texts = zipf_text(60, words=30), zipf_text(60, words=30, seed=1).replace("ž0", "other")
    folder = train(*texts, smoothing=smoothing, interpolate=True, weights=(3, 1))
    mixed = load_model(folder)
    first, second = (load_model(train(text, smoothing=smoothing, extra=mixed.words)) for text in texts)
    for ngram in ngrams(folder) - {"<s>"}:
        expected = 0.75 * probability(first, ngram) + 0.25 * probability(second, ngram)
        assert probability(mixed, ngram) == pytest.approx(expected, rel=1e-5)
    assert context_sums(folder) == pytest.approx(1, abs=1e-5)


def test_weights_are_fitted_on_dev(train, zipf_text):
    dev = zipf_text(160, seed=2) + zipf_text(40, seed=3).replace("ž", "x")
    folder = train(zipf_text(500), zipf_text(500, seed=1).replace("ž", "x"), interpolate=True, dev=dev)
    assert summary(folder)["weights"] == pytest.approx([0.8, 0.2], abs=0.05)


def test_fitted_weights_are_the_most_likely():
    likelihoods = np.random.default_rng(0).random((2, 200)) ** [[1], [1.2]]
    grid = np.linspace(0, 1, 1001)
    best = grid[np.log(np.stack([grid, 1 - grid], 1) @ likelihoods).sum(1).argmax()]
    assert fit_weights(np.log(likelihoods))[0] == pytest.approx(best, abs=2e-3)


def test_perplexity_with_and_without_unknown_words(train, probability, tmp_path):
    folder = train("a b\nb\n", order=2)
    (tmp_path / "test").write_text("a x\n\n<s> b </s>\n")
    model, result = load_model(folder), perplexity(folder, tmp_path / "test")
    known = np.prod([probability(model, ngram) for ngram in ("<s> a", "<unk> </s>", "<s> b", "b </s>")])
    assert (result.sentences, result.words, result.oov) == (2, 3, 1)
    assert result.perplexity == pytest.approx(known ** (-1 / 4))
    assert result.perplexity_with_oov == pytest.approx((known * probability(model, "a <unk>")) ** (-1 / 5))


def test_empty_sentences_and_lists_are_scored(train, probability):
    folder = train("a b\n")
    assert load_scorer(folder)([[]]).token_logp == pytest.approx([np.log(probability(load_model(folder), "<s> </s>"))])
    assert len(load_scorer(folder)([]).token_logp) == 0


def test_impossible_requests_are_refused(train, tmp_path):
    (tmp_path / "text").write_text("a b\n")
    count_texts([tmp_path / "text"], tmp_path / "counts", 2)
    with pytest.raises(UserError, match="order 2 cannot make a model of order 3"):
        train_model(tmp_path / "counts", ["a"], NgramSettings(), tmp_path / "model")
    with pytest.raises(UserError, match="white space"):
        train_model(tmp_path / "counts", ["a b"], NgramSettings(order=2), tmp_path / "model")
    assert sorted(path.name for path in tmp_path.iterdir()) == ["counts", "text"]
    with pytest.raises(UserError, match="dev text"):
        train("a\n", "b\n", interpolate=True)
    with pytest.raises(UserError, match="no words"):
        train("a\n", "\n", interpolate=True, weights=(1, 1))
