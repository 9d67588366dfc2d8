"""flashlight's lexicon decoder and pyctcdecode as ctc.py runs them, and the tuning of their options on dev."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, ClassVar, NamedTuple

import numpy as np

from asrkit.search.ctc import CtcTokens, PhoneLexicon
from support.speed_curves import Decode, Scores, Transcripts

Options = dict[str, Any]


class Choice(NamedTuple):
    """The values that an option is tuned over, in order."""

    values: Sequence[Any]
    start: Any


def _steps(first: float, last: float, step: float) -> list[float]:
    return np.arange(first, last + step / 2, step).round(3).tolist()


class Flashlight:
    """Its pruning is the number of hypotheses, the number of tokens tried at a frame, and the beam."""

    # Its LM scores are in base 10, so a weight of 2.3 is our 1.
    CHOICES: ClassVar = {
        "lm_weight": Choice(_steps(0.25, 12, 0.25), 2.0),
        "word_score": Choice(_steps(-8, 8, 0.5), 1.0),
        "sil_score": Choice(_steps(-10, 4, 1), 0.0),
        "unk_score": Choice([-math.inf, -10.0, -6.0, -3.0, -1.5, 0.0], -math.inf),
        "log_add": Choice([False, True], False),
        "smearing": Choice(["MAX", "LOGADD"], "MAX"),
        # Whether a word's spelling ends with the boundary. Between words it may also stand as silence.
        "boundary": Choice(["either", "always", "never"], "always"),
    }

    def __init__(self, tokens: CtcTokens, arpa: Path, words: Sequence[str], lexicon: PhoneLexicon | None) -> None:
        from flashlight.lib.text.decoder.kenlm import KenLM
        from flashlight.lib.text.dictionary import Dictionary

        self._columns = {token: column for column, token in enumerate(tokens.tokens)}
        self._blank = self._columns[tokens.blank]
        self._boundary = self._columns[str(tokens.word_boundary)]
        self._lexicon = lexicon or {word: [word] for word in words if tokens.can_spell(word)}
        self._words = [*(word for word in words if word in self._lexicon), "<unk>"]
        self._lm = KenLM(str(arpa), Dictionary(self._words))
        self._trie = cache(self._new_trie)

    def _new_trie(self, smearing: str, boundary: str) -> Any:
        from flashlight.lib.text.decoder import SmearingMode, Trie

        endings = {"always": [[self._boundary]], "either": [[self._boundary], []], "never": [[]]}[boundary]
        trie = Trie(len(self._columns), self._boundary)
        no_history = self._lm.start(True)
        for number, word in enumerate(self._words[:-1]):
            _, unigram = self._lm.score(no_history, number)
            for spelling, ending in itertools.product(self._lexicon[word], endings):
                trie.insert([*map(self._columns.__getitem__, spelling), *ending], number, unigram)
        trie.smear(getattr(SmearingMode, smearing))
        return trie

    def decoder(self, options: Options, pruning: Sequence[float]) -> Decode:
        from flashlight.lib.text.decoder import CriterionType, LexiconDecoder, LexiconDecoderOptions

        scoring = dict(options)
        trie = self._trie(scoring.pop("smearing"), scoring.pop("boundary"))
        limits = dict(zip(("beam_size", "beam_size_token", "beam_threshold"), pruning, strict=True))
        settings = LexiconDecoderOptions(**limits, **scoring, criterion_type=CriterionType.CTC)
        unknown = len(self._words) - 1
        decoder = LexiconDecoder(settings, trie, self._lm, self._boundary, self._blank, unknown, [], False)

        def best_words(matrix: np.ndarray) -> list[str]:
            # Unlike `decode`, this does not trace back every hypothesis.
            decoder.decode_begin()
            decoder.decode_step(matrix.ctypes.data, *matrix.shape)
            decoder.decode_end()
            return [self._words[word] for word in decoder.get_best_hypothesis(0).words if 0 <= word < unknown]

        return lambda scores: {segment: best_words(matrix) for segment, matrix in scores.items()}


class Pyctcdecode:
    """Its pruning is the number of hypotheses, the lowest log posterior of a token that is tried, and the beam."""

    CHOICES: ClassVar = {
        "alpha": Choice(_steps(0.1, 3, 0.1), 0.5),
        "beta": Choice(_steps(-4, 8, 0.5), 1.5),
        "unk_score_offset": Choice([-40.0, -20.0, -10.0, -6.0, -4.0, -2.5, -1.0, 0.0], -10.0),
    }

    def __init__(self, tokens: CtcTokens, arpa: Path, words: Sequence[str], lexicon: None) -> None:
        from pyctcdecode import build_ctcdecoder

        own_names = {tokens.blank: "", tokens.word_boundary: " "}
        labels = [own_names.get(token, token) for token in tokens.tokens]
        self._decoder = build_ctcdecoder(labels, str(arpa), unigrams=words)

    def decoder(self, options: Options, pruning: Sequence[float]) -> Decode:
        width, token_min_logp, beam = pruning
        limits = {"beam_width": width, "token_min_logp": token_min_logp, "beam_prune_logp": -beam}

        def decode(scores: Scores) -> Transcripts:
            self._decoder.reset_params(**options)
            return {segment: self._decoder.decode(matrix, **limits).split() for segment, matrix in scores.items()}

        return decode


def tuned_options(choices: Mapping[str, Choice], wer_of: Callable[[Options], float], reach: int) -> Options:
    """A pattern search, which ends when no neighbour within `reach` steps has a lower WER."""

    def options_at(place: tuple[int, ...]) -> Options:
        return {name: choice.values[index] for (name, choice), index in zip(choices.items(), place, strict=True)}

    @cache
    def wer_at(place: tuple[int, ...]) -> float:
        if all(0 <= index < len(choice.values) for choice, index in zip(choices.values(), place, strict=True)):
            return wer_of(options_at(place))
        return math.inf

    best = tuple(choice.values.index(choice.start) for choice in choices.values())
    before = None
    while best != before:
        before = best
        for move in _moves(len(choices), reach):
            while wer_at(moved := tuple(np.add(best, move).tolist())) < wer_at(best):
                best = moved
    return options_at(best)


def _moves(options: int, reach: int) -> Iterator[np.ndarray]:
    """Along each option, and along the first two together, since a heavier LM needs a larger bonus for words."""
    axes = np.eye(options, dtype=int)
    for direction in [*axes, axes[0] + axes[1]]:
        for distance in range(1, reach + 1):
            yield distance * direction
            yield -distance * direction
