"""Decodes the scores of any CTC model with a language model, a grammar or neither. It needs no torch."""

from __future__ import annotations

import logging
import os
import unicodedata
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from numpy.typing import ArrayLike

from asrkit.acoustic.units.lexicon_file import read_lexicon
from asrkit.base.errors import UserError, some
from asrkit.base.textio import Source
from asrkit.formats.ctc.token_files import read_tokens
from asrkit.grammar import load_grammar
from asrkit.lm.hot_words import HotWords
from asrkit.lm.mismatch import explain_mismatch, letter_case
from asrkit.lm.settings import DEFAULT_HOT_WORD_BOOST, Membership
from asrkit.lm.store import load_model
from asrkit.numbers import LANGUAGES
from asrkit.recognition.ctc.blank_and_boundary import identify_columns
from asrkit.recognition.ctc.defaults import SPELLING_SEARCH, for_doubt, leaves_weights_open
from asrkit.recognition.ctc.hub_files import find_lm, find_tokens
from asrkit.recognition.ctc.letter_case import (
    Recase,
    build_decoder,
    case_of,
    decoder_without_lm,
    differ_in_case,
    recased,
    vocabulary_without_lm,
)
from asrkit.recognition.ctc.matrices import LogPosteriors, frames_won, mean_doubt
from asrkit.recognition.ctc.settings import (
    MAX_FRAME_SECONDS,
    USUAL_FRAME_SECONDS,
    ColumnSettings,
)
from asrkit.recognition.ctc.token_lm import check_is_over_words
from asrkit.recognition.words import Word, timed_words, with_digits
from asrkit.scoring.error_counts import word_errors
from asrkit.search.best_path import BestPath
from asrkit.search.ctc import CtcTokens
from asrkit.search.decoder import Decoder, Hypothesis
from asrkit.search.nbest import Entry
from asrkit.search.settings import WITHOUT_LM, SearchSettings, Weights

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Decoded:
    words: list[Word]
    nbest: list[Entry]  # the best first, and always in words

    @property
    def text(self) -> str:
        return " ".join(word.text for word in self.words)


class CtcDecoder:
    """Build it once and decode many times. The arguments are the flags of `asrkit decode`; see docs/ctc-models.md.

    The first scores that it is given show which columns are the blank and the word boundary, and settle the
    weights where none are given.
    """

    def __init__(
        self,
        tokens: Source | Sequence[str] | Mapping[str, int],
        lm: Source | None = None,
        *,
        grammar: Source | None = None,
        lexicon: Source | None = None,
        blank: str | None = None,
        word_boundary: str | None = None,
        optional_boundary: bool = False,
        vocab_language: str | None = None,
        ignore_case: bool = False,
        frame_seconds: float = USUAL_FRAME_SECONDS,
        language: str | None = None,
        membership: Membership = "uniform",
        weights: Weights | None = None,
        search: SearchSettings | None = None,
        encoding: str | None = None,
        hot_words: Source | Iterable[str] | None = None,
        hot_word_boost: float = DEFAULT_HOT_WORD_BOOST,
    ) -> None:
        if not 0 < frame_seconds <= MAX_FRAME_SECONDS:
            raise UserError(f"a frame cannot last {frame_seconds:g} seconds", "Give seconds, such as 0.02 for 20 ms")
        if lm is not None and grammar is not None:
            raise UserError("both a language model and a grammar are given", "Give one of the two")
        self._tokens = _token_list(tokens, encoding, vocab_language)
        self._columns = ColumnSettings(blank=blank, word_boundary=word_boundary, optional_boundary=optional_boundary)
        self._lexicon = None if lexicon is None else read_lexicon(lexicon, encoding)
        self._hot_words = None if hot_words is None else HotWords(hot_words, hot_word_boost, encoding)
        self._grammar = None if grammar is None else load_grammar(grammar, encoding)
        self._lm = None if lm is None else load_model(find_lm(lm), membership, encoding)
        if self._grammar is not None:
            self._lm = self._grammar.language_model()
        self.weights = weights or Weights()
        self._search = search or SearchSettings()
        self._spells = grammar is None and lexicon is None and self._search.spell_unknown is not False
        if self._spells:
            self._search = self._search.over(SPELLING_SEARCH)
        if self._lm is None:
            self.weights = WITHOUT_LM.model_copy(update={"insertion_penalty": self.weights.insertion_penalty})
        self._ignore_case = ignore_case
        self._frame_seconds = frame_seconds
        self._language = language
        self._identified: CtcTokens | None = None
        self._recase: Recase | None = None
        # By the LM weight that its hot words were added for, or None without them.
        self._built: dict[float | None, Decoder | BestPath] = {}

    def decode(self, scores: ArrayLike, *, digits: bool = False, nbest: int = 0) -> Decoded:
        """One utterance's `[frames, tokens]` logits, log posteriors or probabilities."""
        ((_, decoded),) = self.decode_all({"the utterance": scores}, digits=digits, nbest=nbest)
        return decoded

    def decode_all(
        self, scores: Mapping[str, ArrayLike], *, digits: bool = False, nbest: int = 0, jobs: int = 1
    ) -> Iterator[tuple[str, Decoded]]:
        """Each id with its result, in the mapping's order. An utterance is decoded shortly before it is taken."""
        if digits and self._grammar is None and self._language not in LANGUAGES:
            remedy = f"Give --lang (in Python: language), one of {', '.join(LANGUAGES)}"
            raise UserError("digits need a grammar or a language with a number file", remedy)
        return self._results(self._log_posteriors(scores), digits, nbest, jobs)

    def _results(self, matrices: LogPosteriors, digits: bool, nbest: int, jobs: int) -> Iterator[tuple[str, Decoded]]:
        if matrices.width is None:
            yield from ((segment, Decoded([], [])) for segment in matrices)
            return
        incomplete = []
        decoder = self._decoder(self._identify(matrices), with_hot_words=True)
        for segment, found in decoder.decode_all(matrices, self.weights, nbest=nbest, jobs=jobs):
            if not found.complete:
                incomplete.append(segment)
            yield segment, Decoded(self._words(found, digits), found.nbest.entries(0) if found.nbest else [])
        if incomplete:
            cause = "had no frames or no final path, and got a partial or empty result"
            _log.warning("%d of %d utterances %s: %s", len(incomplete), len(matrices), cause, some(incomplete))

    def tune(
        self,
        scores: Mapping[str, ArrayLike],
        references: Mapping[str, str | Sequence[str]],
        *,
        tune_alpha: bool = False,
        jobs: int = 1,
    ) -> float:
        """Sets `weights` to the best for these utterances, and returns their word error rate as a fraction."""
        from asrkit.search.tuning import tune

        if self._lm is None:
            raise UserError("without a language model there are no weights to tune", "Give one, or no dev set")
        matrices = self._log_posteriors(scores)
        if matrices.width is None:
            raise UserError("the dev scores have no frames", "Give the scores of transcribed speech")
        tokens = self._identify(matrices)
        decoder = self._decoder(tokens, with_hot_words=False)
        assert isinstance(decoder, Decoder)
        words = self._reference_words(references, self._lm.words)
        best = tune(decoder, matrices, words, self.weights, tune_alpha=tune_alpha, jobs=jobs)
        self.weights = best.weights
        if self._lexicon is None:
            self._compare_with_best_path(tokens, matrices, words, best.wer)
        return best.wer

    def _compare_with_best_path(
        self, tokens: CtcTokens, matrices: LogPosteriors, references: Mapping[str, list[str]], tuned_wer: float
    ) -> None:
        errors = 0
        for segment, found in BestPath(tokens, self._frame_seconds).decode_all(matrices):
            errors += word_errors(references[segment], list(map(self._recase or str, found.words)))
        wer = errors / sum(len(references[segment]) for segment in matrices)
        level = logging.WARNING if wer < tuned_wer else logging.INFO
        _log.log(level, "dev WER without a language model: %.2f %%", 100 * wer)

    def _log_posteriors(self, scores: Mapping[str, ArrayLike]) -> LogPosteriors:
        if not isinstance(scores, Mapping):
            raise UserError("the scores have no ids", 'Give them as {"id": matrix}')
        return LogPosteriors(scores, self._tokens)

    def _identify(self, matrices: LogPosteriors) -> CtcTokens:
        assert matrices.width is not None
        if self._identified is None:
            wins = frames_won(matrices, matrices.width)
            tokens = identify_columns(self._tokens, wins, self._columns, has_lexicon=self._lexicon is not None)
            if self._lm is not None and self._lexicon is None and self._grammar is None:
                check_is_over_words(tokens, self._lm.words)
            self._recase = self._common_case(tokens)
            self._identified = tokens
            if self._spells and leaves_weights_open(self.weights.model_fields_set):
                self.weights = for_doubt(self.weights, mean_doubt(matrices, tokens.tokens.index(tokens.blank)))
                message = "the scores suggest LM weight %g and insertion penalty %g; tuning on a dev set does better"
                _log.info(message, self.weights.lm_weight, self.weights.insertion_penalty)
        if matrices.width != (width := len(self._identified.tokens)):
            cause = f"these scores have {matrices.width} columns, and the earlier ones had {width}"
            raise UserError(cause, "Give the scores of one model")
        return self._identified

    def _common_case(self, tokens: CtcTokens) -> Recase | None:
        if self._lm is None:
            return str.lower if self._ignore_case else None
        if self._ignore_case:
            return case_of(self._lm.words)
        if self._lexicon is None and differ_in_case(tokens, self._lm.words):
            _log.info("the tokens and the language model differ in letter case, so it is ignored")
            return case_of(self._lm.words)
        return None

    def _decoder(self, tokens: CtcTokens, *, with_hot_words: bool) -> Decoder | BestPath:
        hot_words = self._hot_words if with_hot_words else None
        key = None if hot_words is None else self.weights.lm_weight
        if key not in self._built:
            self._built = {key: self._build(tokens, hot_words)}
        return self._built[key]

    def _build(self, tokens: CtcTokens, hot_words: HotWords | None) -> Decoder | BestPath:
        lm = self._lm
        if lm is None:
            tokens = recased(tokens, self._recase) if self._recase and self._lexicon is None else tokens
            if hot_words is None:
                return decoder_without_lm(
                    tokens, self._search, lexicon=self._lexicon, frame_seconds=self._frame_seconds
                )
            lm = vocabulary_without_lm(tokens, self._lexicon)
        if hot_words is not None:
            lm = hot_words.added_to(lm, self.weights.lm_weight, self._recase)
        return build_decoder(
            tokens, lm, self._search, lexicon=self._lexicon, recase=self._recase, frame_seconds=self._frame_seconds
        )

    def _reference_words(
        self, references: Mapping[str, str | Sequence[str]], vocabulary: Sequence[str]
    ) -> dict[str, list[str]]:
        """In the case of the output, or every word would count as an error whatever the weights."""
        recase = self._recase
        if recase is None and letter_case(vocabulary) != "mixed":
            recase = case_of(vocabulary)
        words = {}
        for segment, reference in references.items():
            text = unicodedata.normalize("NFC", reference if isinstance(reference, str) else " ".join(reference))
            words[segment] = (recase(text) if recase else text).split()
        reference_words = [word for transcript in words.values() for word in transcript]
        for cause in explain_mismatch(reference_words, set(map(recase or str, vocabulary))):
            _log.warning("dev text: %s", cause)
        return words

    def _words(self, found: Hypothesis, digits: bool) -> list[Word]:
        words = timed_words(found)
        return with_digits(words, self._grammar, self._language) if digits else words


def _token_list(
    tokens: Source | Sequence[str] | Mapping[str, int], encoding: str | None, vocab_language: str | None
) -> list[str]:
    if isinstance(tokens, str | os.PathLike):
        return read_tokens(find_tokens(tokens), encoding, vocab_language)
    if isinstance(tokens, Mapping):
        if set(tokens.values()) != set(range(len(tokens))):
            raise UserError("the tokens' ids do not count up from 0", "Give each column one token")
        tokens = sorted(tokens, key=tokens.__getitem__)
    if len(tokens) < 2 or not all(isinstance(token, str) for token in tokens):
        raise UserError("these are not a model's tokens", "Give a path, a list of strings, or {token: id}")
    return [unicodedata.normalize("NFC", token) for token in tokens]
