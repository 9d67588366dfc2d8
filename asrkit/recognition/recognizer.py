"""Recognises new audio, of any length, with one system of a trained experiment.

A recording is read twice, piece by piece, so its audio is never in memory as a whole. The first reading finds the
speech. The second joins it and decodes it in windows, whose features are each normalised by themselves. Non-speech
therefore neither gives words nor enters that normalisation. An outside CTC model gets single utterances instead.
"""

from __future__ import annotations

import logging
import math
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from asrkit.acoustic.settings import AdaptationSettings
from asrkit.base.errors import UserError, suggest
from asrkit.base.progress import track
from asrkit.base.textio import Source
from asrkit.grammar import load_grammar
from asrkit.lm.hot_words import HotWords
from asrkit.lm.settings import DEFAULT_HOT_WORD_BOOST
from asrkit.numbers import LANGUAGES
from asrkit.recognition.ctc.model import CtcModel
from asrkit.recognition.ctc.utterances import utterances
from asrkit.recognition.decoded_system import FILE_NAME, DecodedSystem
from asrkit.recognition.detection.kept_speech import Selection, Stretch, select_speech
from asrkit.recognition.experiment_file import read_settings, warn_of_synthetic_speech
from asrkit.recognition.recording import Reader, Recording, recording_in_file
from asrkit.recognition.words import Word, timed_words, with_digits
from asrkit.stack import require_stack

if TYPE_CHECKING:
    from asrkit.acoustic.model import AcousticModel
    from asrkit.recognition.ctc.transformers_network import TransformersNetwork

_WINDOW_SECONDS = 30.0
# A window is cut at its longest pause in this stretch. Its last words lack their context, and are decoded again.
_CUT_SECONDS = (20.0, 28.0)
# An encoder takes most of the time, so less of a window is heard twice.
_CUT_SECONDS_WITH_ENCODER = (26.0, 29.0)
_SHORTEST_SECONDS = 0.1
_log = logging.getLogger(__name__)


class Recognizer:
    """`system` names a first-pass system; the default is the one with the lowest WER on dev.

    With `detect_speech`, noise, music and silence are not decoded. `skipped` then lists them for the last recording.
    `hot_words` is a file, in `encoding`, or a list of the words and phrases to favour.
    """

    def __init__(
        self,
        experiment: str | os.PathLike[str],
        system: str | None = None,
        device: str = "cpu",
        detect_speech: bool = True,
        *,
        hot_words: Source | Iterable[str] | None = None,
        hot_word_boost: float = DEFAULT_HOT_WORD_BOOST,
        encoding: str | None = None,
    ) -> None:
        favoured = None if hot_words is None else HotWords(hot_words, hot_word_boost, encoding)
        self.detect_speech = detect_speech
        self.skipped: list[Stretch] = []
        root = Path(experiment)
        settings = read_settings(root)
        self.language: str | None = settings["language"]
        self.system, decoded = choose_system(root, list(settings["systems"]), system)
        adaptation = AdaptationSettings(**settings.get("adaptation", {}))
        self._model = load_model(root / decoded.acoustic, device, adaptation)
        has_encoder = settings["features"]["kind"] == "encoder"
        self._cut_seconds = _CUT_SECONDS_WITH_ENCODER if has_encoder else _CUT_SECONDS
        self._weights = decoded.weights
        self._is_ctc = bool(settings.get("ctc"))
        self._grammar = load_grammar(decoded.grammar, decoded.encoding) if decoded.grammar else None
        # An experiment from a GPU node decodes on a laptop without building a graph, and the other way round.
        search = decoded.search.model_copy(update={"method": "auto"})
        self._decoder = decoded.model_copy(update={"search": search}).decoder(decoded.folders(root), device, favoured)
        if changed := decoded.changed_models(root / "decode" / self.system, decoded.folders(root)):
            _log.warning(
                "%s: %s changed after '%s' was tuned, so its weights may not fit. Run stage 4 again.",
                *(root, " and ".join(changed), self.system),
            )
        warn_of_synthetic_speech(root, settings)

    def recognize(self, samples: NDArray[Any], sample_rate: int) -> list[Word]:
        """One utterance, as samples from -1 to 1: [sample] or [channel, sample]."""
        if samples.ndim == 2 and len(samples) > samples.shape[1] > 0:
            raise UserError(f"samples of shape {samples.shape} are not [channel, sample]", "Pass samples.T")
        recording = Recording.in_memory(samples, sample_rate)
        selection = self._select(recording)
        kept = selection.reader(recording)(samples.shape[-1])
        return _located(self._decode(kept, sample_rate), selection)

    def transcribe(self, audio: str | os.PathLike[str], digits: bool = False) -> list[Word]:
        """A whole file, with about a minute of it in memory at a time."""
        if digits and self._grammar is None and self.language not in LANGUAGES:
            cause = f"digits need a grammar or a language with a number file, and this one is '{self.language}'"
            raise UserError(cause, "Leave out --digits")
        with recording_in_file(Path(audio)) as recording:
            selection = self._select(recording)
            windows = (self._utterances if self._is_ctc else self._windows)(selection.reader(recording), recording.rate)
            expected = math.ceil(selection.seconds / (sum(self._cut_seconds) / 2))
            words = _located((word for part in track(windows, recording.name, expected) for word in part), selection)
        return with_digits(words, self._grammar, self.language) if digits else words

    def _select(self, recording: Recording) -> Selection:
        selection = select_speech(recording) if self.detect_speech else Selection.everything(recording.duration)
        self.skipped = selection.skipped
        return selection

    def _decode(self, samples: NDArray[Any], sample_rate: int) -> list[Word]:
        if len(samples) < _SHORTEST_SECONDS * sample_rate:
            return []
        return timed_words(self._decoder.decode(self._model.score(samples, sample_rate), self._weights))

    def _utterances(self, read: Reader, rate: int) -> Iterator[list[Word]]:
        """The words come a window's length at a time, by which the progress is counted."""
        words: list[Word] = []
        position = 0
        size = round(sum(self._cut_seconds) / 2 * rate)
        for samples in utterances(read, rate):
            words += _delayed(self._decode(samples, rate), position / rate)
            position += len(samples)
            if position % size < len(samples):
                yield words
                words = []
        yield words

    def _windows(self, read: Reader, rate: int) -> Iterator[list[Word]]:
        size = round(_WINDOW_SECONDS * rate)
        samples = np.zeros(0, np.float32)
        position = 0
        while True:
            samples = np.concatenate([samples, read(size - len(samples))])
            words = self._decode(samples, rate)
            cut = math.inf if len(samples) < size else _longest_pause(words, *self._cut_seconds)
            yield _delayed((word for word in words if (word.start + word.end) / 2 < cut), position / rate)
            if cut == math.inf:
                return
            used = round(cut * rate)
            samples = samples[used:]
            position += used


def load_model(folder: Path, device: str, adaptation: AdaptationSettings) -> AcousticModel | TransformersNetwork:
    if CtcModel.is_in(folder):
        return CtcModel.read(folder).network(device)
    require_stack()
    from asrkit.acoustic.model import AcousticModel

    return AcousticModel.load(folder, device, adaptation)


def _delayed(words: Iterable[Word], seconds: float) -> list[Word]:
    return [replace(word, start=round(seconds + word.start, 3), end=round(seconds + word.end, 3)) for word in words]


def _located(words: Iterable[Word], selection: Selection) -> list[Word]:
    """With their times in the recording, and without those that the model made of a pause."""
    located = []
    for word in words:
        if place := selection.locate(word.start, word.end):
            located.append(replace(word, start=place.start, end=place.end))
    return located


def _longest_pause(words: Sequence[Word], earliest: float, latest: float) -> float:
    gaps = zip([0.0, *(word.end for word in words)], [*(word.start for word in words), _WINDOW_SECONDS], strict=True)
    inside = [(max(start, earliest), min(end, latest)) for start, end in gaps if end >= earliest and start <= latest]
    start, end = max(inside, key=lambda gap: (gap[1] - gap[0], gap[0]), default=(latest, latest))
    return (start + end) / 2


def choose_system(root: Path, names: list[str], wanted: str | None) -> tuple[str, DecodedSystem]:
    folders = {name: root / "decode" / name for name in names}
    decoded = {name: DecodedSystem.read(folder) for name, folder in folders.items() if (folder / FILE_NAME).exists()}
    if not decoded:
        raise UserError("no system has been tuned here yet", "Run the recipe through stage 4", root)
    if wanted is None:
        # Systems that were tuned on other dev sets than the first cannot be ranked against it.
        dev = next(iter(next(iter(decoded.values())).tuned))
        wers = {name: system.tuned[dev].wer for name, system in decoded.items() if dev in system.tuned}
        wanted = min(wers, key=wers.__getitem__)
    if wanted not in decoded:
        raise UserError(f"no first-pass system is called '{wanted}'", suggest(wanted, decoded), root)
    return wanted, decoded[wanted]
