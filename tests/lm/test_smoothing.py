from collections import Counter, defaultdict

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asrkit.lm.ngram import discounts
from asrkit.lm.perplexity import load_scorer
from asrkit.lm.store import load_model


def ngram_counts(text, order):
    sentences = [["<s>", *line.split(), "</s>"] for line in text.splitlines()]
    return Counter(tuple(words[at : at + order]) for words in sentences for at in range(len(words) - order + 1))


def by_context(counts):
    contexts = defaultdict(dict)
    for ngram, count in counts.items():
        contexts[ngram[:-1]][ngram[-1]] = count
    return contexts


@pytest.mark.parametrize("smoothing", ["katz", "kn"])
@pytest.mark.parametrize(
    "fields",
    [
        *({"order": order} for order in range(1, 6)),
        {"order": 4, "cutoffs": (0, 1, 2)},
        {"size": 20, "extra": ["unseen"]},
        {"order": 4, "prune_threshold": 1e-4},
        {"scheme": "END-12"},
    ],
    ids=str,
)
def test_every_context_sums_to_one(train, zipf_text, context_sums, smoothing, fields):
    folder = train(zipf_text(400).replace("ž3 ", "pet ").replace("ž4 ", "šest "), smoothing=smoothing, **fields)
    assert context_sums(folder) == pytest.approx(1, abs=1e-5)
    assert context_sums(folder / "lm.arpa") == pytest.approx(1, abs=1e-4)


@settings(max_examples=40)
@given(
    lines=st.lists(st.lists(st.sampled_from(["a", "b", "<unk>"]), min_size=1, max_size=6), min_size=1, max_size=12),
    copies=st.sampled_from([1, 9]),
    order=st.integers(1, 5),
    smoothing=st.sampled_from(["katz", "kn"]),
    cutoffs=st.sampled_from([(), (0, 1), (0, 0, 100)]),
    threshold=st.sampled_from([None, 0.01]),
)
def test_tiny_closed_texts_sum_to_one(train, context_sums, lines, copies, order, smoothing, cutoffs, threshold):
    text = "".join(" ".join(line) + "\n" for line in lines) * copies
    folder = train(text, order=order, smoothing=smoothing, cutoffs=cutoffs, prune_threshold=threshold)
    assert context_sums(folder) == pytest.approx(1, abs=1e-5)


@pytest.mark.parametrize("order", [2, 3, 5])
@pytest.mark.parametrize("smoothing", ["katz", "kn"])
def test_kenlm_gives_the_same_scores(train, zipf_text, order, smoothing):
    kenlm = pytest.importorskip("kenlm")
    folder = train(zipf_text(500), order=order, smoothing=smoothing, max_ngrams=4000)
    lines = zipf_text(60, seed=1).splitlines()
    peer = kenlm.Model(str(folder / "lm.arpa"))
    for path in (folder, folder / "lm.arpa"):
        ours = load_scorer(path)([line.split() for line in lines]).token_logp / np.log(10)
        assert ours == pytest.approx([peer.score(line) for line in lines], abs=1e-4)


def test_kneser_ney_follows_chen_and_goodman(train, zipf_text, probability, caplog):
    text = zipf_text(600)
    model = load_model(train(text, smoothing="kn"))
    assert "falling back" not in caplog.text
    counts = {3: ngram_counts(text, 3)}
    for order in (2, 1):
        counts[order] = Counter(ngram[1:] for ngram in ngram_counts(text, order + 1))
    counts[2].update({ngram: count for ngram, count in ngram_counts(text, 2).items() if ngram[0] == "<s>"})
    contexts = {order: by_context(counts[order]) for order in counts}
    of_counts = {order: Counter(counts[order].values()) for order in counts}

    def expected(ngram):
        if not ngram:
            return 1 / (len(model.tokens) - 1)
        seen, n = contexts[len(ngram)].get(ngram[:-1]), of_counts[len(ngram)]
        if not seen:
            return expected(ngram[1:])
        y = n[1] / (n[1] + 2 * n[2])
        discount = [0, 1 - 2 * y * n[2] / n[1], 2 - 3 * y * n[3] / n[2], 3 - 4 * y * n[4] / n[3]]
        count, left = seen.get(ngram[-1], 0), sum(discount[min(other, 3)] for other in seen.values())
        return (count - discount[min(count, 3)] + left * expected(ngram[1:])) / sum(seen.values())

    for ngram in ngram_counts(zipf_text(30, seed=1), 3):
        if set(ngram) <= set(model.tokens):
            assert probability(model, " ".join(ngram)) == pytest.approx(expected(ngram), rel=1e-5)


def test_katz_follows_the_formula(train, zipf_text, probability, caplog):
    text = zipf_text(12_000, words=1000)
    with caplog.at_level("INFO"):
        model = load_model(train(text, order=2))
    assert "Good-Turing" not in caplog.text
    counts = ngram_counts(text, 2)
    n, seen = Counter(counts.values()), by_context(counts)[("ž5",)]
    common = 8 * n[8] / n[1]
    expected = {
        word: (r if r > 7 else ((r + 1) * n[r + 1] / n[r] - r * common) / (1 - common)) / sum(seen.values())
        for word, r in seen.items()
    }
    weight = (1 - sum(expected.values())) / (1 - sum(probability(model, word) for word in seen))
    for word in model.words:
        wanted = expected.get(word, weight * probability(model, word))
        assert probability(model, f"ž5 {word}") == pytest.approx(wanted, rel=1e-5)


def test_katz_keeps_mass_where_all_counts_are_trusted(train, zipf_text, probability):
    model = load_model(train(zipf_text(6000) + "new york\n" * 19, order=2))
    assert probability(model, "new york") == pytest.approx(19 / 20)
    assert probability(model, "new ž0") > 0.001


@pytest.mark.parametrize("smoothing", ["katz", "kn"])
@pytest.mark.parametrize(
    "text", ["a\n", "a b c\n" * 50, "pet evrov\nšest evrov\n"], ids=["tiny", "repeated", "classes"]
)
def test_broken_discounts_fall_back_and_say_so(train, context_sums, caplog, smoothing, text):
    assert context_sums(train(text, smoothing=smoothing, scheme="END-12")) == pytest.approx(1, abs=1e-5)
    assert "3-grams" in caplog.text and "falling back" in caplog.text


@given(st.lists(st.integers(0, 50) | st.integers(0, 10**9), min_size=9, max_size=9))
def test_discounts_never_take_more_than_the_count(counts_of_counts):
    for method in (discounts.good_turing, discounts.kneser_ney):
        table = method(np.array(counts_of_counts), "test")
        assert np.all((table >= 0) & (table <= np.arange(len(table))))


@pytest.mark.parametrize("smoothing", ["katz", "kn"])
def test_an_unseen_word_is_a_little_rarer_than_the_rarest_seen(train, zipf_text, probability, smoothing):
    model = load_model(train(zipf_text(400), smoothing=smoothing, extra=["unseen"]))
    rarest = min(probability(model, word) for word in model.words if word != "unseen")
    assert rarest / 10 < probability(model, "unseen") < rarest
