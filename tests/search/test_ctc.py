"""The CTC search against a listing of every path through the scores."""

import itertools
import math
import re
from dataclasses import dataclass, replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from asrkit.base.errors import UserError
from asrkit.search.ctc import CtcTokens
from asrkit.search.decoder import Decoder
from asrkit.search.settings import SearchSettings, Weights
from asrkit.search.tree import search as tree_search
from asrkit.search.tree.topologies.blank_skipping import prune_tokens
from tests.search.test_against_brute_force import WEIGHTS, score_parts
from tests.search.tiny_tasks import (
    MEMBERSHIP,
    WIDE,
    WORD_TOKEN,
    ScoredPath,
    language_model,
    random_grammar,
    random_ngram,
)

FRAMES = 5
FRAME_SECONDS = 0.02
# There are homophones, variants, and phones that repeat within and across words.
PHONES = {
    "a": [["ə"]],
    "ab": [["ə", "b"]],
    "abb": [["ə", "b"], ["ə", "b", "b"]],
    "ba": [["b", "ə"], ["ts", "ə"]],
    "c": [["ts"]],
    "cab": [["ts", "ə", "b"]],
}


@dataclass(frozen=True)
class Model:
    tokens: str  # with _ as the blank and | as the word boundary
    word_pattern: str = r"(?P<word>.+)"  # of a word's tokens, joined by spaces
    required: bool = False
    lexicon: dict | None = None

    @property
    def description(self):
        tokens = self.tokens.split()
        boundary = "|" if "|" in tokens else None
        return CtcTokens(tokens=tokens, blank="_", word_boundary=boundary, boundary_required=self.required)

    def decoder(self, lm, **settings):
        search = SearchSettings(**WIDE | settings)
        return Decoder.for_ctc(self.description, lm, search, lexicon=self.lexicon, frame_seconds=FRAME_SECONDS)

    def words_of(self, tokens):
        """Every string that these tokens are as one word, in the vocabulary or not."""
        if self.lexicon:
            return [word for word, variants in self.lexicon.items() if tokens in variants]
        text = " ".join(tokens)
        word = re.sub(r"[^a-c]", "", text)
        if not word or "|" in text or "<unk>" in text:
            return []
        return [word] if re.fullmatch(self.word_pattern, text) else []

    def sentences_of(self, runs, is_word, is_separated=True):
        """Every reading of a path's (token, first frame, end frame) as (word, first frame, end frame)."""
        if not runs:
            yield ()
        elif runs[0][0] == "|":
            yield from self.sentences_of(runs[1:], is_word)
        elif is_separated or not self.required:
            for length in range(1, len(runs) + 1):
                for word in filter(is_word, self.words_of([token for token, _, _ in runs[:length]])):
                    for rest in self.sentences_of(runs[length:], is_word, is_separated=False):
                        yield ((word, runs[0][1], runs[length - 1][2]), *rest)

    def readings(self, scores, is_word):
        """Each sequence of words with the acoustic score and the times of its best path."""
        names = self.tokens.split()
        best = {}
        for path in itertools.product(range(len(names)), repeat=len(scores)):
            acoustic = scores[np.arange(len(path)), path].sum()
            runs = []
            for column, frames in itertools.groupby(range(len(path)), path.__getitem__):
                frames = list(frames)
                if names[column] != "_":
                    runs.append((names[column], frames[0], frames[-1] + 1))
            for timed in self.sentences_of(runs, is_word):
                words = tuple(word for word, _, _ in timed)
                best[words] = max(best.get(words, (-math.inf,)), (acoustic, timed))
        return best

    def random_scores(self, rng, frames=FRAMES):
        return rng.normal(0, 2, (frames, len(self.tokens.split())))


MODELS = {
    "letters": Model("a b _ c"),
    "optional-boundary": Model("_ | a b c"),
    "required-boundary": Model("a b c | _", required=True),
    "digraphs": Model("_ a b c ab <unk>"),
    "sentencepiece": Model("_ ▁ ▁a ▁cab a b ba", r"▁\w*( \w+)*"),
    "wordpiece": Model("_ a b c ##a ##b ##ab", r"\w+( ##\w+)*"),
    "subword-nmt": Model("a@@ b@@ ca@@ a b bb _", r"(\w+@@ )*\w+"),
    "word-ends": Model("_ a b c </w> b</w>", r"(\w+ )*\w*</w>"),
    "phones": Model("ə b ts _", lexicon=PHONES),
    "phones-with-boundary": Model("ə b ts | _", required=True, lexicon=PHONES),
}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", MODELS)
def test_best_path_and_all_sentences(name, seed):
    model = MODELS[name]
    weights = WEIGHTS[seed]
    rng = np.random.default_rng(seed)
    lm, sentence_logp = random_ngram(rng, order=seed + 2) if seed < 2 else random_grammar(rng)
    scores = model.random_scores(rng)
    expected = {}
    for words, (acoustic, timed) in model.readings(scores, WORD_TOKEN.__contains__).items():
        logp = sentence_logp([WORD_TOKEN[word] for word in words])
        membership = sum(MEMBERSHIP.get(word, 0) for word in words)
        language = weights.lm_weight * (logp + weights.alpha * membership) - weights.insertion_penalty * len(words)
        if logp > -math.inf:
            expected[words] = ScoredPath(acoustic + language, timed, acoustic, logp, membership)
    found = model.decoder(lm).decode(scores, weights, nbest=100_000)

    best = max(expected.values())
    assert len(expected) > 1
    assert found.complete
    assert found.words == [word for word, _, _ in best.timed_words]
    assert np.array(found.times) / FRAME_SECONDS == pytest.approx(np.array([word[1:] for word in best.timed_words]))
    assert found.score == pytest.approx(best.total, abs=1e-3)
    entries = found.nbest.entries(0)
    assert sorted(tuple(entry.words) for entry in entries) == sorted(expected)
    for entry in entries:
        assert score_parts(entry) == pytest.approx(score_parts(expected[tuple(entry.words)]), abs=1e-3)


def unigram(words):
    row = dict.fromkeys(["</s>", *words], -1.0)
    return language_model({(): row}, {}, (), lambda *_: (), list(row), {word: word for word in words}, {})


def peaky(tokens, path):
    scores = np.full((len(path), len(tokens)), -12.0)
    scores[np.arange(len(path)), [tokens.index(token) for token in path]] = 0
    return scores


@pytest.mark.parametrize("name", ["sentencepiece", "required-boundary"])
def test_full_buffers_are_grown_without_changing_the_result(monkeypatch, name):
    model = MODELS[name]
    rng = np.random.default_rng(0)
    lm, _ = random_ngram(rng, order=3)
    scores = model.random_scores(rng, frames=30)
    expected = model.decoder(lm, beam=6, lattice_beam=4).decode(scores, nbest=5).nbest.entries(0)
    for size in ("_NETWORK_STATES", "_TOKENS", "_RECORDS"):
        monkeypatch.setattr(tree_search, size, 2)
    assert model.decoder(lm, beam=6, lattice_beam=4).decode(scores, nbest=5).nbest.entries(0) == expected


@pytest.mark.parametrize("name", ["required-boundary", "sentencepiece", "digraphs"])
def test_skipping_frames_changes_nothing_but_the_forbidden_tokens(name):
    model = MODELS[name]
    rng = np.random.default_rng(0)
    lm, _ = random_ngram(rng, order=3)
    names = model.tokens.split()
    usable = np.array([token != "<unk>" for token in names])
    blank_run = np.where(np.array(names) == "_", 0.0, -9.0)
    scores = np.repeat(model.random_scores(rng, frames=8), rng.integers(1, 4, 8), axis=0)
    scores = np.vstack([scores[:5], *[blank_run] * 6, scores[5:], *[blank_run] * 3])
    scores += rng.normal(0, 0.1, scores.shape)
    forbidden = np.where(scores < scores[:, usable].max(axis=1, keepdims=True) - 4, -np.inf, scores)
    expected = model.decoder(lm).decode(forbidden, nbest=20)
    found = model.decoder(lm, token_beam=4).decode(scores, nbest=20)
    assert expected.complete and expected.words
    assert (found.words, found.times) == (expected.words, expected.times)
    assert found.nbest.totals() == pytest.approx(expected.nbest.totals(), abs=1e-3)
    assert found.lattice.node_frame.tolist() == expected.lattice.node_frame.tolist()
    steps, _ = prune_tokens(scores.astype(np.float32), np.where(usable, 0, -np.inf).astype(np.float32), 4.0)
    assert len(steps) <= len(scores) - 7


def test_all_tokens_are_tried_where_the_likely_ones_leave_no_path():
    tokens = MODELS["letters"].tokens.split()
    found = MODELS["letters"].decoder(unigram(["abc"]), token_beam=4).decode(peaky(tokens, "ab__"))
    assert found.complete and found.words == ["abc"]


def test_a_word_with_more_segmentations_than_could_be_listed():
    word = "ab" * 40
    pieces = ["_", "▁", *("".join(letters) for n in range(1, 7) for letters in itertools.product("ab", repeat=n))]
    decoder = Decoder.for_ctc(CtcTokens(tokens=pieces, blank="_"), unigram([word, "ab"]), frame_seconds=0.04)
    path = ["▁", *["aba", "b", "_", "ababab"] * 8]
    found = decoder.decode(peaky(pieces, path))
    assert found.words == [word]
    assert found.acoustic == pytest.approx(0, abs=1e-3)
    assert found.times == [(0, pytest.approx(0.04 * len(path)))]


def test_logits_give_the_words_and_confidences_of_log_posteriors():
    model = MODELS["optional-boundary"]
    rng = np.random.default_rng(0)
    decoder = model.decoder(random_ngram(rng, order=2)[0], lattice_beam=6)
    scores = model.random_scores(rng, frames=20)
    plain = decoder.decode(scores)
    shifted = decoder.decode(scores + rng.normal(0, 20, (20, 1)))
    assert shifted.words == plain.words
    assert shifted.confidences == pytest.approx(plain.confidences, abs=1e-3)
    assert 0 < min(plain.confidences) < 0.9


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.sampled_from([name for name in MODELS if not MODELS[name].lexicon]), st.text("abc", max_size=3), st.data())
def test_a_word_can_be_spelled_if_some_tokens_write_it(name, word, data):
    tokens = [token for token in MODELS[name].tokens.split() if token not in "_|"]
    missing = data.draw(st.sampled_from([token for token in tokens if token.isalpha()]))
    tokens.remove(missing)
    model = replace(MODELS[name], tokens=" ".join(["_", *tokens]), required=False)
    sequences = (list(sequence) for length in range(1, 5) for sequence in itertools.product(tokens, repeat=length))
    assert model.description.can_spell(word) == any(word in model.words_of(sequence) for sequence in sequences)


def test_the_description_survives_json():
    description = MODELS["required-boundary"].description
    assert description.can_spell("cab")
    assert CtcTokens.model_validate_json(description.model_dump_json()) == description


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"blank": "<blank>"}, "not among the tokens"),
        ({"blank": "a"}, "several columns"),
        ({"blank": "_", "word_boundary": "_"}, "both the blank"),
        ({"blank": "_", "boundary_required": True}, "no token is named"),
    ],
)
def test_a_contradictory_description_is_refused(options, message):
    with pytest.raises(UserError, match=message):
        CtcTokens(tokens=["_", "a", "a"], **options)


def test_what_cannot_be_decoded_is_refused_or_listed(caplog):
    lm = unigram(["a", "ab", "x"])
    with pytest.raises(UserError, match="k2 search cannot decode a CTC model"):
        MODELS["letters"].decoder(lm, method="k2")
    with pytest.raises(UserError, match="only by a model whose units are letters"):
        MODELS["phones"].decoder(lm, spell_unknown=True)
    with pytest.raises(UserError, match="has 4 outputs"):
        MODELS["letters"].decoder(lm).decode(np.zeros((3, 5)))
    assert MODELS["letters"].decoder(lm).unpronounced == ["x"]

    lexicon = {"a": [["ə", "|"]], "ab": [["ə", "p"]]}
    decoder = replace(MODELS["phones-with-boundary"], lexicon=lexicon).decoder(lm)
    assert decoder.unpronounced == ["ab", "x"]
    assert "1 pronunciations are left out for phones that are no tokens: p" in caplog.text
    assert decoder.decode(peaky(["ə", "b", "ts", "|", "_"], ["ə"]), Weights()).words == ["a"]
