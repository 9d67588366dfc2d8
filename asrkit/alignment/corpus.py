"""Aligned recordings as a corpus: a Kaldi data folder, whose segments point into the recordings where they lie.

wav.scp, segments, text, utt2spk    the corpus
alignments/ID.json                  each recording's alignment. A later run reuses it while nothing has changed
patterns.json                       how often each pattern of a number was used
alignment.json                      how much was kept, and why the rest was not
"""

from __future__ import annotations

import logging
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import TypeAdapter, ValidationError

from asrkit.alignment.file_pairs import Pair
from asrkit.alignment.result import Alignment
from asrkit.alignment.segments import cut_segments
from asrkit.base.digests import Digests, json_digest
from asrkit.base.errors import UserError, some
from asrkit.base.storage import atomic_text, read_json, write_json
from asrkit.corpora.corpus import as_id

_ALIGNMENTS = "alignments"
_ALIGNMENT_FORMAT = ("alignment", 1)
_SUMMARY_FILE = "alignment.json"
_SUMMARY_FORMAT = ("aligned corpus", 1)
_STORED = TypeAdapter(Alignment)
_log = logging.getLogger(__name__)


class _Utterance(NamedTuple):
    id: str
    recording: str
    start: float
    end: float
    text: str
    speaker: str


class CorpusWriter:
    """`settings` is all that an alignment depends on, besides its two files."""

    def __init__(self, folder: Path, settings: Sequence[object], min_confidence: float) -> None:
        if folder.exists() and not (folder / _ALIGNMENTS).is_dir() and (folder.is_file() or any(folder.iterdir())):
            raise UserError("holds files that `asrkit align` did not make", "Give --corpus-out a new folder", folder)
        (folder / _ALIGNMENTS).mkdir(parents=True, exist_ok=True)
        self.folder = folder
        self._settings = list(settings)
        self._min_confidence = min_confidence
        self._digests = Digests(folder / _ALIGNMENTS / ".digests.json")
        self._audio: dict[str, Path] = {}
        self._utterances: list[_Utterance] = []
        self._recordings: dict[str, dict[str, Any]] = {}

    def add(self, pair: Pair, align: Callable[[], Alignment]) -> Alignment:
        alignment = self._reused_or_new(pair, align)
        segments, left_out = cut_segments(alignment, self._min_confidence)
        for start, end, text, named in segments:
            # Kaldi wants an utterance's id to begin with its speaker's.
            speaker = as_id(named) or pair.id
            prefix = pair.id if speaker == pair.id else f"{speaker}-{pair.id}"
            self._utterances.append(
                _Utterance(f"{prefix}-{round(1000 * start):09}", pair.id, start, end, text, speaker)
            )
        if segments:
            self._audio[pair.id] = pair.audio.absolute()
        self._recordings[pair.id] = {
            "seconds": alignment.seconds,
            "seconds_kept": round(sum(segment.end - segment.start for segment in segments), 3),
            "seconds_of_unaligned_speech": round(sum(gap.end - gap.start for gap in alignment.unaligned_speech), 3),
            "words": len(alignment.words),
            "words_left_out": dict(left_out),
        }
        return alignment

    def _reused_or_new(self, pair: Pair, align: Callable[[], Alignment]) -> Alignment:
        path = self.folder / _ALIGNMENTS / f"{pair.id}.json"
        inputs = json_digest([self._settings, *(self._digests.of(file.absolute()) for file in (pair.audio, pair.text))])
        self._digests.save()
        with suppress(UserError, KeyError, ValidationError):
            earlier = read_json(path, *_ALIGNMENT_FORMAT)
            if earlier["inputs"] == inputs and pair.text.is_file():
                alignment = _STORED.validate_python(earlier["alignment"])
                _log.info("%s: aligned before, and unchanged", pair.id)
                return alignment
        alignment = align()
        write_json(path, *_ALIGNMENT_FORMAT, {"inputs": inputs, "alignment": asdict(alignment)})
        return alignment

    def finish(self, left_out: Mapping[str, str]) -> None:
        """`left_out` gives the cause for each file that was not aligned."""
        utterances = sorted(self._utterances)
        tables = {
            "wav.scp": (f"{name} {path}" for name, path in sorted(self._audio.items())),
            "segments": (f"{each.id} {each.recording} {each.start:.3f} {each.end:.3f}" for each in utterances),
            "utt2spk": (f"{each.id} {each.speaker}" for each in utterances),
            "text": (f"{each.id} {each.text}" for each in utterances),
        }
        for name, lines in tables.items():
            with atomic_text(self.folder / name) as file:
                file.writelines(f"{line}\n" for line in lines)
        summary = {"min_confidence": self._min_confidence, "recordings": self._recordings, "files_left_out": left_out}
        write_json(self.folder / _SUMMARY_FILE, *_SUMMARY_FORMAT, summary)
        self._report()
        stored = sorted(path.stem for path in (self.folder / _ALIGNMENTS).glob("[!.]*.json"))
        if earlier := [name for name in stored if name not in self._recordings]:
            cause = "were aligned here before, and are no longer in the corpus"
            _log.warning("%d recordings %s: %s. Give all of them at once", len(earlier), cause, some(earlier))

    def _report(self) -> None:
        def total(key: str) -> float:
            return sum(recording[key] for recording in self._recordings.values())

        left_out = sum((Counter(each["words_left_out"]) for each in self._recordings.values()), Counter())
        _log.info(
            "%s: kept %.1f of %.1f minutes in %d segments, with %d of the %d written words",
            *(self.folder, total("seconds_kept") / 60, total("seconds") / 60, len(self._utterances)),
            *(total("words") - left_out.total(), total("words")),
        )
        reasons = [f"{count} words {reason}" for reason, count in left_out.most_common()]
        reasons += [f"{total('seconds_of_unaligned_speech') / 60:.1f} minutes of speech that the text lacks"]
        _log.info("left out: %s. The rest is pauses and other sounds", "; ".join(reasons))
        _log.warning(
            "the model chose these segments, and the words of their numbers, by what it hears well. A test set from "
            "them is easier than new speech, and favours that model and those like it. For a verdict that matters, "
            "transcribe a test set by ear"
        )
