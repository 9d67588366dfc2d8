"""Scores of word sequences, and perplexity."""

from __future__ import annotations

import logging
import math
import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, islice, repeat
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from asrkit.base import textio
from asrkit.base.errors import UserError
from asrkit.base.kernels import kernel
from asrkit.base.progress import track
from asrkit.lm.automaton import Automaton, LanguageModel, advance
from asrkit.lm.kenlm_binary import KenlmBinary, is_kenlm_binary
from asrkit.lm.members import members_beside
from asrkit.lm.mismatch import explain_mismatch
from asrkit.lm.ngram.trie import LN_10, NEVER
from asrkit.lm.settings import Membership
from asrkit.lm.special_tokens import UNKNOWN_TOKEN, class_token, is_word
from asrkit.lm.store import load_model, member_logps, model_path
from asrkit.text.prose import KEYWORD_FLAG, prose_blocks

WordLists = Sequence[Sequence[str]]

_BOUNDARY = re.compile(r"\n|(?<!\S)</?s>(?!\S)")
_SENTENCES_AT_ONCE = 10_000
_log = logging.getLogger(__name__)


class SentenceScores(NamedTuple):
    """One value a sentence, in natural logarithms. A sentence scores `token_logp + alpha * member_logp`."""

    token_logp: NDArray[np.float64]  # with </s>, and with unknown words scored as <unk>
    member_logp: NDArray[np.float64]
    unknown_words: NDArray[np.int64]
    unknown_logp: NDArray[np.float64]  # their part of token_logp


class Scorer(Protocol):
    @property
    def vocabulary(self) -> Collection[str]:
        """Empty for a KenLM binary that was built without its words."""

    def __call__(self, sentences: WordLists) -> SentenceScores: ...


@dataclass(frozen=True)
class Perplexity:
    """Per word and sentence end, with alpha 1. There is none if the model knows no word of the text."""

    sentences: int
    words: int
    oov: int
    oov_rate: float
    perplexity: float | None  # without the unknown words, as SRILM reports it
    perplexity_with_oov: float | None  # with them as <unk>, as KenLM reports it; infinite if <unk> is impossible


def score_sentences(model: LanguageModel, sentences: WordLists) -> SentenceScores:
    return _ModelScorer(model)(sentences)


def load_scorer(path: textio.Source, membership: Membership = "uniform", encoding: str | None = None) -> Scorer:
    """For a model folder, an ARPA file or a KenLM binary."""
    path = model_path(path)
    if is_kenlm_binary(path):
        return _KenlmScorer(path, membership, encoding)
    return _ModelScorer(load_model(path, membership, encoding))


def perplexity(
    model: textio.Source,
    text: textio.Source,
    membership: Membership = "uniform",
    encoding: str | None = None,
    text_format: str | None = None,
) -> Perplexity:
    """The text is split into sentences and words as for counting. Its format is recognised, unless it is given."""
    name = textio.display_name(text)
    sentences = word_lists(name, prose_blocks(text, encoding, text_format, flag=KEYWORD_FLAG))
    return measure_perplexity(load_scorer(model, membership, encoding), sentences, name)


def measure_perplexity(scorer: Scorer, sentences: Iterable[Sequence[str]], name: str) -> Perplexity:
    """Warns if the text, which is called `name`, is written differently from the model."""
    remaining = track(sentences, "Scoring sentences")
    sentence_count = words = oov = 0
    logp = oov_logp = 0.0
    while batch := list(islice(remaining, _SENTENCES_AT_ONCE)):
        if sentence_count == 0 and scorer.vocabulary:
            for cause in explain_mismatch(list(chain.from_iterable(batch)), scorer.vocabulary):
                _log.warning("%s: %s", name, cause)
        scores = scorer(batch)
        sentence_count += len(batch)
        words += sum(map(len, batch))
        oov += int(scores.unknown_words.sum())
        logp += scores.token_logp.sum() + scores.member_logp.sum()
        oov_logp += scores.unknown_logp.sum()
    if oov == words:
        return Perplexity(sentence_count, words, oov, 1.0, perplexity=None, perplexity_with_oov=None)
    predicted = words + sentence_count
    with np.errstate(over="ignore"):
        without_oov = float(np.exp((oov_logp - logp) / (predicted - oov)))
        with_oov = float(np.exp(-logp / predicted))
    # The stand-in for a probability of zero would only give a meaningless number with dozens of digits.
    if oov and oov_logp / oov < NEVER / 2:
        with_oov = math.inf
    return Perplexity(sentence_count, words, oov, oov / words, without_oov, with_oov)


def word_lists(name: str, blocks: Iterable[str]) -> Iterator[list[str]]:
    """The words of each sentence. A line's end, <s> and </s> all part sentences."""
    is_empty = True
    for block in blocks:
        for sentence in _BOUNDARY.split(block):
            if words := sentence.split():
                is_empty = False
                yield words
    if is_empty:
        raise UserError("no words to score", "Give text with one sentence a line", name)


def look_up(number: Mapping[str, int], sentences: WordLists, unknown: int) -> NDArray[np.int32]:
    """The numbers of all words, one sentence after another."""
    return np.fromiter(map(number.get, chain.from_iterable(sentences), repeat(unknown)), np.int32)


def score_tokens(
    automaton: Automaton, tokens: NDArray[np.int32], sentences: WordLists
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The log probability of each word's token, and of each sentence's end."""
    token_logp = np.zeros(len(tokens))
    end_logp = np.zeros(len(sentences))
    _walk(automaton, tokens, np.fromiter(map(len, sentences), np.int64), token_logp, end_logp)
    return token_logp, end_logp


class _ModelScorer:
    def __init__(self, model: LanguageModel) -> None:
        self._automaton = model.automaton
        self._number = {word: number for number, word in enumerate(model.words)}
        # One more word stands for all unknown ones. A grammar has no token for it.
        unknown_token = UNKNOWN_TOKEN if model.has_unknown_token else len(model.tokens)
        self._token = np.append(model.word_token, np.int32(unknown_token))
        self._member_logp = np.append(model.word_member_logp, 0.0)
        self.vocabulary = self._number.keys()

    def __call__(self, sentences: WordLists) -> SentenceScores:
        unknown = len(self._token) - 1
        words = look_up(self._number, sentences, unknown)
        logp, end_logp = score_tokens(self._automaton, self._token[words], sentences)
        owner = np.repeat(np.arange(len(sentences)), np.fromiter(map(len, sentences), np.int64))

        def by_sentence(values: NDArray[np.generic]) -> NDArray[np.float64]:
            return np.bincount(owner, values, len(sentences)).astype(np.float64)

        return SentenceScores(
            token_logp=by_sentence(logp) + end_logp,
            member_logp=by_sentence(self._member_logp[words]),
            unknown_words=by_sentence(words == unknown).astype(np.int64),
            unknown_logp=by_sentence(np.where(words == unknown, logp, 0)),
        )


class _KenlmScorer:
    def __init__(self, path: textio.Source, membership: Membership, encoding: str | None) -> None:
        binary = KenlmBinary(path, encoding)
        self._model = binary.model
        members = members_beside(path, binary.tokens, encoding)
        self._token = {word: class_token(member.class_name) for word, member in members.items()}
        self._member_logp = dict(zip(members, member_logps(members, membership).tolist(), strict=True))
        self.vocabulary = dict.fromkeys([*filter(is_word, binary.tokens), *members]).keys()

    def __call__(self, sentences: WordLists) -> SentenceScores:
        scores = SentenceScores(
            token_logp=np.zeros(len(sentences)),
            member_logp=np.zeros(len(sentences)),
            unknown_words=np.zeros(len(sentences), np.int64),
            unknown_logp=np.zeros(len(sentences)),
        )
        for number, words in enumerate(sentences):
            tokens = " ".join(self._token.get(word, word) for word in words)
            steps = list(self._model.full_scores(tokens))
            unknown = [log10 for log10, _, is_unknown in steps if is_unknown]
            scores.token_logp[number] = sum(log10 for log10, _, _ in steps) * LN_10
            scores.member_logp[number] = math.fsum(self._member_logp.get(word, 0) for word in words)
            scores.unknown_words[number] = len(unknown)
            scores.unknown_logp[number] = sum(unknown) * LN_10
        return scores


@kernel
def _walk(
    automaton: Automaton,
    tokens: NDArray[np.int32],
    lengths: NDArray[np.int64],
    token_logp: NDArray[np.float64],
    end_logp: NDArray[np.float64],
) -> None:
    position = 0
    for sentence in range(len(lengths)):
        state = automaton.start_state
        for _ in range(lengths[sentence]):
            token_logp[position], state = advance(automaton, state, np.int64(tokens[position]))
            position += 1
        end_logp[sentence], _ = advance(automaton, state, automaton.end_token)
