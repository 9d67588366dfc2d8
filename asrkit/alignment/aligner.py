"""Aligns recordings with their transcripts, by the acoustic model of an experiment or by a published CTC model."""

from __future__ import annotations

import logging
import os
import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path

from numpy.typing import ArrayLike

from asrkit.alignment.acoustics import FreePath
from asrkit.alignment.models import open_model
from asrkit.alignment.result import Alignment, timed_words, unaligned_speech, unaligned_text
from asrkit.alignment.scores import given_scores, load_npy, recording_scores, stored
from asrkit.alignment.search import Match, find_phrases
from asrkit.alignment.segments import MIN_CONFIDENCE
from asrkit.alignment.text import Phrase, PhraseReader
from asrkit.base.errors import UserError, some, suggest
from asrkit.base.textio import Source, display_name
from asrkit.formats.markup import without_markup
from asrkit.formats.reader import read_transcript
from asrkit.formats.transcript import ReadOptions
from asrkit.numbers import LANGUAGES
from asrkit.numbers.pattern_counts import count_patterns, summed
from asrkit.recognition.ctc.matrices import Matrix
from asrkit.recognition.ctc.settings import CtcSettings
from asrkit.recognition.recording import recording_in_file
from asrkit.search.lexicon import Lexicon

SCORES_SUFFIX = ".npy"
# Of the text or of the speech, whichever is shorter. Another recording's text gets a few hundredths by chance.
_LEAST_FOUND_SHARE = 0.25
_log = logging.getLogger(__name__)


class Aligner:
    """Build it once and align many times. The arguments are those of `asrkit align`; see docs/aligning.md."""

    def __init__(
        self,
        model: str | os.PathLike[str],
        *,
        language: str | None = None,
        system: str | None = None,
        device: str = "cpu",
        vocab_language: str | None = None,
        blank: str | None = None,
        frame_seconds: float | None = None,
        allow_pickle: bool = False,
    ) -> None:
        if language is not None and language not in LANGUAGES:
            raise UserError(f"no number file for the language '{language}'", suggest(language, LANGUAGES))
        ctc = CtcSettings(
            vocab_language=vocab_language, blank=blank, frame_seconds=frame_seconds, allow_pickle=allow_pickle
        )
        self._model = open_model(os.fspath(model), system, ctc, device)
        self.language = language or self._model.language
        self._reader = PhraseReader(self.language)

    def digest(self) -> str:
        """Changes whenever the model or the language does."""
        return f"{self._model.digest()} {self.language}"

    def align(
        self,
        audio: str | os.PathLike[str] | ArrayLike,
        text: Source | Sequence[str],
        *,
        encoding: str | None = None,
        text_format: str | None = None,
    ) -> Alignment:
        """`audio` is a file, or a CTC model's `[frames, tokens]` scores. `text` is a file or its lines."""
        text_name = display_name(text) if isinstance(text, str | os.PathLike) else "the text"
        phrases = self._phrases(text, ReadOptions(format=text_format, encoding=encoding))
        if all(phrase.is_silent for phrase in phrases):
            raise UserError("no words to align", "Give the recording's transcript", text_name)
        if not isinstance(audio, str | os.PathLike):
            return self._align(given_scores(audio, "the scores"), phrases, "the scores", text_name)
        path = Path(audio)
        if path.suffix == SCORES_SUFFIX:
            return self._align(given_scores(load_npy(path), f"the scores in {path}"), phrases, str(path), text_name)
        with recording_in_file(path) as recording:
            return self._align(
                recording_scores(recording, self._model), phrases, str(path), text_name, recording.duration
            )

    def _phrases(self, text: Source | Sequence[str], options: ReadOptions) -> list[Phrase]:
        """A file's own times are not used, so they may be off by any amount."""
        if isinstance(text, str | os.PathLike):
            if isinstance(text, str) and " " in text and not os.path.exists(text):
                raise UserError(f"no such file: {text!r:.80}", "Check the path. Text in memory goes in a list")
            lines = [(segment.text, segment.speaker) for segment in read_transcript(text, options).segments]
        else:
            lines = [(unicodedata.normalize("NFC", line), "") for line in text]
        return [phrase for line, speaker in lines for phrase in self._reader.phrases(without_markup(line), speaker)]

    def _align(
        self, parts: Iterable[Matrix], phrases: list[Phrase], name: str, text_name: str, seconds: float | None = None
    ) -> Alignment:
        frame_seconds = self._model.frame_seconds
        with stored(parts) as scores:
            if not len(scores):
                raise UserError("too short to align", "Give a recording of speech", name)
            words = {word: None for phrase in phrases for variant in phrase.variants for word in variant.words}
            acoustics = self._model.acoustics(list(words), scores)
            phrases = [_pronounceable(phrase, acoustics.lexicon) for phrase in phrases]
            path = acoustics.free_path(scores)
            found = find_phrases(phrases, acoustics, scores, path, frame_seconds)
        self._warn_of_unpronounced(phrases, text_name)
        share = _found_share(phrases, found.matches.values(), acoustics.lexicon, path)
        if share < _LEAST_FOUND_SHARE:
            cause = f"this is not the text of {name}: only {share:.0%} of the shorter of the two was found in the other"
            remedy = "Give the recording's own text, and a model that knows its language and its kind of speech"
            raise UserError(cause, remedy, text_name)
        timed = timed_words(phrases, found.matches, path, frame_seconds, self._reader.shares)
        return Alignment(
            words=[word for phrase in timed for word in phrase],
            unaligned_speech=list(unaligned_speech(found, path, frame_seconds)),
            unaligned_text=list(unaligned_text(phrases, found.matches, timed)),
            patterns=summed(
                count_patterns(phrases[number].number_kind, match.variant.readings)
                for number, match in found.matches.items()
                if match.variant and match.variant.readings and match.confidence >= MIN_CONFIDENCE
            ),
            seconds=round(seconds or len(scores) * frame_seconds, 3),
        )

    def _warn_of_unpronounced(self, phrases: Sequence[Phrase], text_name: str) -> None:
        written = [" ".join(phrase.written) for phrase in phrases if not phrase.variants]
        if not written:
            return
        cause = "words have no pronunciation, so they get only the times between their neighbours"
        has_digits = any(character.isdigit() for word in written for character in word)
        remedy = ". For numbers, give --lang" if has_digits and self.language not in LANGUAGES else ""
        _log.warning("%s: %d %s: %s%s", text_name, len(written), cause, some(list(dict.fromkeys(written))), remedy)


def _pronounceable(phrase: Phrase, lexicon: Lexicon) -> Phrase:
    variants = tuple(variant for variant in phrase.variants if all(word in lexicon for word in variant.words))
    return phrase if len(variants) == len(phrase.variants) else phrase._replace(variants=variants)


def _found_share(phrases: Sequence[Phrase], matches: Iterable[Match], lexicon: Lexicon, path: FreePath) -> float:
    """In units. The longer side may hold any amount that the other lacks."""
    in_text = sum(len(lexicon[word][0]) for phrase in phrases if phrase.variants for word in phrase.variants[0].words)
    confident = sum(match.units for match in matches if match.confidence >= MIN_CONFIDENCE)
    return confident / max(min(in_text, len(path.units)), 1)
