"""Upper Sorbian: speech as Kaldi data folders, and language-model text without the phrases of its dev and test sets."""

from __future__ import annotations

import logging
import re
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from asrkit.base.errors import some
from asrkit.base.progress import track
from asrkit.base.storage import atomic_text
from asrkit.base.textio import numbered_lines, read_text
from asrkit.corpora.public.sources import find_files, require
from asrkit.formats.kaldi_text import write_kaldi_text
from asrkit.text.leaks import phrases_of

SPEECH = "speech_recognition_acoustic_model_training"
WMT = "WMT22_UnsupVeryLowResMT_Data"

_INPUTS = Path(SPEECH, "step3_model_training_kaldi/inputs")
# The publishers' split, except that they test on CV00017, who has over half of all the speech.
_SPEAKERS = {
    "train": [*(f"CV{number:05}" for number in range(1, 11)), "CV00017"],
    "dev": ["0003", "CV00014", "CV00015", "CV00016"],
    "test": ["0001", "CV00011", "CV00012", "CV00013"],
}
_TEXT_FILES = ["train.hsb-de.hsb.gz", "train2021.hsb-de.hsb.gz", "train_dsb_hsb_62564.hsb.gz"]
_WORD = re.compile(r"\w+")
_log = logging.getLogger(__name__)


class Utterance(NamedTuple):
    id: str
    speaker: str
    words: list[str]
    audio: Path


def _utterances(sources: Path, set_name: str) -> list[Utterance]:
    """sig/.../SPEAKER/NAME.wav has its words in trl/.../SPEAKER/NAME.trl, one a line."""
    recordings = sources / _INPUTS / "sig"
    utterances = []
    untranscribed = []
    for speaker in sorted(_SPEAKERS[set_name]):
        collection = "CV" if speaker.startswith("CV") else "ADP/RECS"  # Common Voice, or the publishers' own
        for audio in find_files(recordings / collection / speaker, "*.wav"):
            transcript = sources / _INPUTS / "trl" / audio.relative_to(recordings).with_suffix(".trl")
            if not transcript.exists():
                untranscribed.append(audio.name)
                continue
            name = audio.stem.removeprefix("common_voice_hsb_")
            utterances.append(Utterance(f"{speaker}-{name}", speaker, read_text(transcript).split(), audio))
    if untranscribed:
        _log.warning("left out of %s for want of a transcript: %s", set_name, some(untranscribed))
    return utterances


def make_speech(sources: Path, out: Path) -> None:
    (out / "audio").mkdir()
    for set_name in _SPEAKERS:
        utterances = _utterances(sources, set_name)
        for utterance in track(utterances, f"copying {set_name}"):
            shutil.copy(utterance.audio, out / "audio" / f"{utterance.id}.wav")
        write_kaldi_text(out / set_name / "text", {each.id: each.words for each in utterances})
        write_kaldi_text(out / set_name / "utt2spk", {each.id: [each.speaker] for each in utterances})
        write_kaldi_text(out / set_name / "wav.scp", {each.id: [f"audio/{each.id}.wav"] for each in utterances})


def _phrases(text: str) -> Iterator[tuple[str, ...]]:
    return phrases_of(_WORD.findall(text.lower()))


def make_text(sources: Path, out: Path) -> None:
    """Each distinct line goes, in sorted order, to one of the two files."""
    held_out = _utterances(sources, "dev") + _utterances(sources, "test")
    held_out_phrases = {phrase for utterance in held_out for phrase in _phrases(" ".join(utterance.words))}
    lines = {line for name in _TEXT_FILES for _, line in numbered_lines(require(sources / WMT / name))}
    with atomic_text(out / "wmt.txt.xz") as kept, atomic_text(out / "overlapping.txt") as overlapping:
        for line in track(sorted(lines), "sifting lines"):
            file = kept if held_out_phrases.isdisjoint(_phrases(line)) else overlapping
            print(line, file=file)
