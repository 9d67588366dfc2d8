"""Words from acoustic scores, by either search.

Class members are scored as in Donaj and Kačič (2014), "Manual sorting of numerals in an inflective language for
language modelling", section 4.2, when alpha is 0, and as in a class-based model when it is 1.

`Weights` gives a path's score. Its LM part includes the sentence end. Its acoustic part includes the probability of
pausing, or of not pausing, before, between and after words. A gap holds at most one pause unit (silence or a filler),
and all pronunciations of a word are equally free.

Both searches take homophones and cross-word context, and give the same kind of lattice with exact LM scores, so all
that follows is shared. Results do not depend on which segments are decoded together.
"""

from __future__ import annotations

import logging
from collections import deque
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import partial
from itertools import compress
from typing import Protocol

import numpy as np
from numpy.typing import ArrayLike, NDArray

from asrkit.base.errors import UserError, some
from asrkit.base.progress import track
from asrkit.lm.automaton import LanguageModel
from asrkit.search.ctc import CtcOutputs, CtcTokens, PhoneLexicon, vocabulary_in_letters, vocabulary_in_phones
from asrkit.search.distinct import best_distinct
from asrkit.search.lattice import Lattice
from asrkit.search.lattice_rescoring import first_pass_beams, rescore
from asrkit.search.lexicon import Alphabet, HmmOutputs, Lexicon, Pronunciations
from asrkit.search.nbest import NBestLists
from asrkit.search.settings import FRAME_SECONDS, MAX_NBEST, Beams, SearchSettings, Weights
from asrkit.search.tree.search import WORD_BEAM_SHARE, TreeSearch

MAX_FRAMES = 120_000
# Each step of a spelled word tries every letter.
MAX_SPELLING_LETTERS = 1000
# A segment without a final path is searched once more, with the beam and max_active this many times as large,
# and with every token.
_RETRY_WIDENING = 2
_BATCHES_AHEAD_PER_JOB = 4
# With a token beam, the other beams follow the LM weight down to this.
_LEAST_BEAM_SCALE = 0.5

_log = logging.getLogger(__name__)


class _Search(Protocol):
    batch_frames: int  # segments are gathered until a batch has this many
    default_max_active: int

    def search(self, batch: Sequence[NDArray[np.float32]], weights: Weights, beams: Beams) -> list[Lattice]: ...


@dataclass(frozen=True, eq=False)
class Hypothesis:
    """The best path of a segment. `score` is its total under `weights`; the parts of it are unweighted."""

    words: list[str]
    times: list[tuple[float, float]]
    confidences: list[float]
    score: float
    acoustic: float
    lm: float
    membership: float
    spelling: float
    spelled: list[str]  # those of the words that are outside the vocabulary
    complete: bool  # false if there were no frames, or no path reached the end of a sentence
    weights: Weights = field(repr=False)
    frame_seconds: float = field(repr=False)
    lattice: Lattice = field(repr=False)
    nbest: NBestLists | None = field(repr=False)

    @classmethod
    def of(cls, lattice: Lattice, weights: Weights, frame_seconds: float, nbest: int = 0) -> Hypothesis:
        best = lattice.best_words(weights)
        words = list(map(lattice.words.__getitem__, best.words.tolist()))
        spelled = list(compress(words, best.is_spelled.tolist()))
        language = weights.language_score(best.lm, best.membership, best.spelling, len(words), len(spelled))
        return cls(
            words=words,
            times=list(map(tuple, (best.frames * frame_seconds).round(6).tolist())),
            confidences=best.confidences.tolist(),
            score=best.acoustic + language,
            acoustic=best.acoustic,
            lm=best.lm,
            membership=best.membership,
            spelling=best.spelling,
            spelled=spelled,
            complete=lattice.complete,
            weights=weights,
            frame_seconds=frame_seconds,
            lattice=lattice,
            nbest=best_distinct(lattice, weights, nbest) if nbest else None,
        )


_Batch = dict[str, ArrayLike]
_Decoded = dict[str, Hypothesis]


class Decoder:
    """One acoustic model's outputs with one language model. It serves any weights, and several threads at once."""

    def __init__(
        self,
        outputs: HmmOutputs | CtcOutputs,
        lexicon: Lexicon,
        lm: LanguageModel,
        settings: SearchSettings | None = None,
        *,
        device: str = "cpu",
        frame_seconds: float = FRAME_SECONDS,
        alphabet: Alphabet | None = None,
    ) -> None:
        """`alphabet` is for units that are letters. For a CTC model, see `for_ctc`."""
        self.settings = settings or SearchSettings()
        self.method = "tree" if self.settings.method == "auto" else self.settings.method
        self.is_ctc = isinstance(outputs, CtcOutputs)
        self.spells_unknown = _spells_unknown(self.settings, self.is_ctc, alphabet) and lm.has_unknown_token
        self._lm = lm
        self._no_path = Lattice.empty(lm.words)
        self._output_count = outputs.size
        self._frame_seconds = frame_seconds
        pronunciations = Pronunciations.of(lm.words, lexicon, outputs.unit_count)
        self.unpronounced = _unpronounced_words(lm.words, pronunciations)
        self._search: _Search
        if self.method == "tree":
            self._search = TreeSearch(outputs, pronunciations, lm, alphabet if self.spells_unknown else None)
        elif isinstance(outputs, CtcOutputs):
            raise UserError("the k2 search cannot decode a CTC model", "Set the search's method to tree")
        else:
            self._search = _graph_search(outputs, pronunciations, lm, self.settings, str(device))

    @classmethod
    def for_ctc(
        cls,
        tokens: CtcTokens,
        lm: LanguageModel,
        settings: SearchSettings | None = None,
        *,
        lexicon: PhoneLexicon | None = None,
        frame_seconds: float,
    ) -> Decoder:
        """Words are written with the tokens, unless a lexicon pronounces them. Scores are log posteriors or logits."""
        if lexicon is None:
            vocabulary = vocabulary_in_letters(tokens, lm.words)
        else:
            vocabulary = vocabulary_in_phones(tokens, lm.words, lexicon)
        alphabet = vocabulary.alphabet
        return cls(vocabulary.outputs, vocabulary.lexicon, lm, settings, frame_seconds=frame_seconds, alphabet=alphabet)

    def decode(self, scores: ArrayLike, weights: Weights | None = None, *, nbest: int = 0) -> Hypothesis:
        """`scores` is `[frames, outputs]`. With `nbest`, also lists that many distinct word sequences."""
        name = "the segment"  # for messages
        return self._decode_batch({name: scores}, weights or Weights(), nbest)[name]

    def decode_all(
        self, scores: Mapping[str, ArrayLike], weights: Weights | None = None, *, nbest: int = 0, jobs: int = 1
    ) -> Iterator[tuple[str, Hypothesis]]:
        """Yields every segment in the mapping's order. The results do not depend on `jobs`."""
        decode = partial(self._decode_batch, weights=weights or Weights(), nbest=nbest)
        batches = _batches(scores, self._search.batch_frames)
        decoded = map(decode, batches) if jobs == 1 else _in_threads(decode, batches, jobs)
        return track((item for batch in decoded for item in batch.items()), "Decoding", len(scores))

    def _decode_batch(self, batch: _Batch, weights: Weights, nbest: int) -> _Decoded:
        if not 0 <= nbest <= MAX_NBEST:
            raise UserError(f"cannot list {nbest} hypotheses a segment", f"Ask for 0 to {MAX_NBEST:,}")
        matrices = {segment: self._checked(segment, scores) for segment, scores in batch.items()}
        lattices = dict.fromkeys(batch, self._no_path)
        for widening in (1, _RETRY_WIDENING):
            unfinished = [segment for segment in batch if len(matrices[segment]) and not lattices[segment].complete]
            if not unfinished:
                break
            beams = self._beams(weights, widening)
            found = self._lattices([matrices[segment] for segment in unfinished], weights, beams)
            lattices.update(zip(unfinished, found, strict=True))
        return {
            segment: Hypothesis.of(lattice, weights, self._frame_seconds, nbest)
            for segment, lattice in lattices.items()
        }

    def _lattices(self, matrices: list[NDArray[np.float32]], weights: Weights, beams: Beams) -> list[Lattice]:
        if self._lm.binary is None:
            return self._search.search(matrices, weights, beams)
        of_unigrams = self._search.search(matrices, weights, first_pass_beams(beams, weights))
        return [rescore(lattice, self._lm, weights, beams) for lattice in of_unigrams]

    def _beams(self, weights: Weights, widening: int) -> Beams:
        token_beam = self.settings.token_beam if self.is_ctc else None
        scale = max(1.0 if token_beam is None else _LEAST_BEAM_SCALE, weights.lm_weight)
        # A hot word may need letters that the model finds unlikely.
        prunes_tokens = widening == 1 and self._lm.word_bonus is None
        max_active = self.settings.max_active or self._search.default_max_active
        return Beams(
            # Any path that may still become a hot word has its boost in advance, and must not push the others out.
            beam=self.settings.beam * scale * widening + self._lm.hot_word_boost / WORD_BEAM_SHARE,
            max_active=max_active * widening,
            lattice_beam=self.settings.lattice_beam * scale,
            token_beam=token_beam * weights.lm_weight if token_beam is not None and prunes_tokens else None,
        )

    def _checked(self, segment: str, scores: ArrayLike) -> NDArray[np.float32]:
        matrix = np.ascontiguousarray(scores, np.float32).view()
        # Numba compiles read-only arrays separately, and stored scores are read-only.
        matrix.flags.writeable = False
        if matrix.ndim != 2 or (len(matrix) and not self._takes_columns(matrix.shape[1])):
            cause = f"the scores of {segment} have shape {matrix.shape}, but the model has {self._output_count} outputs"
            raise UserError(cause, "Decode with the acoustic model that computed the scores")
        if len(matrix) > MAX_FRAMES:
            cause = f"{segment} has {len(matrix):,} frames, and the limit is {MAX_FRAMES:,}"
            raise UserError(cause, "Split the audio into shorter segments")
        if len(matrix) and not matrix.max() < np.inf:  # also true of NaN
            remedy = "Check its audio, and the training log for a loss that diverged"
            raise UserError(f"the acoustic scores of {segment} hold NaN or infinity", remedy)
        return matrix

    def _takes_columns(self, columns: int) -> bool:
        # A network may have outputs that no HMM uses, but a CTC column that no token names is a mismatch.
        return columns == self._output_count if self.is_ctc else columns >= self._output_count


def _spells_unknown(settings: SearchSettings, is_ctc: bool, alphabet: Alphabet | None) -> bool:
    if settings.spell_unknown is None:
        return is_ctc and alphabet is not None and len(alphabet.letters) <= MAX_SPELLING_LETTERS
    if not settings.spell_unknown:
        return False
    remedy = "Turn search.spell_unknown off"
    if alphabet is None:
        raise UserError("unknown words can be spelled only by a model whose units are letters or pieces", remedy)
    if len(alphabet.letters) > MAX_SPELLING_LETTERS:
        cause = f"cannot spell with {len(alphabet.letters):,} different letters; the limit is {MAX_SPELLING_LETTERS:,}"
        raise UserError(cause, remedy)
    return True


def _unpronounced_words(words: Sequence[str], pronunciations: Pronunciations) -> list[str]:
    """Warns of them, and refuses a vocabulary that has no others."""
    pronunciation_counts = np.bincount(pronunciations.word, minlength=len(words))
    unpronounced = [words[word] for word in np.flatnonzero(pronunciation_counts == 0)]
    if len(unpronounced) == len(words):
        cause = f"no word of the language model has a pronunciation ({some(words) or 'it has no words'})"
        raise UserError(cause, "Use a language model in the language and letter case of the acoustic model")
    if unpronounced:
        _log.warning("%d LM words have no pronunciation: %s", len(unpronounced), some(unpronounced))
    return unpronounced


def _graph_search(
    outputs: HmmOutputs, pronunciations: Pronunciations, lm: LanguageModel, settings: SearchSettings, device: str
) -> _Search:
    """Checks the stack first, so that a missing k2 gives a remedy and no ImportError."""
    from asrkit.stack import require_device, require_k2

    require_k2(device)
    require_device(device)
    from asrkit.search.graph.search import GraphSearch, build_graph

    return GraphSearch(build_graph(outputs, pronunciations, lm, settings.max_graph_gb), lm, device)


def _in_threads(decode: Callable[[_Batch], _Decoded], batches: Iterable[_Batch], jobs: int) -> Iterator[_Decoded]:
    """Only a few batches are worked ahead, since their lattices wait in memory until they are taken."""
    pending: deque[Future[_Decoded]] = deque()
    pool = ThreadPoolExecutor(jobs)
    try:
        for batch in batches:
            pending.append(pool.submit(decode, batch))
            if len(pending) >= _BATCHES_AHEAD_PER_JOB * jobs:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)


def _batches(scores: Mapping[str, ArrayLike], most_frames: int) -> Iterator[_Batch]:
    batch: _Batch = {}
    frames = 0
    for segment, matrix in scores.items():
        batch[segment] = matrix
        frames += np.shape(matrix)[0]
        if frames >= most_frames:
            yield batch
            batch = {}
            frames = 0
    if batch:
        yield batch
