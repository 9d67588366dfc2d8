"""AN4 as `asrkit decode` takes it: the scores of hama's phone model, with transcripts, text and a lexicon."""

from __future__ import annotations

import json
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from asrkit.base.errors import UserError
from asrkit.base.progress import track
from asrkit.base.storage import atomic_text
from asrkit.base.textio import numbered_lines
from asrkit.corpora.audio import import_soundfile
from asrkit.corpora.public.data_sets import AN4
from asrkit.corpora.public.sources import REMEDY, require
from asrkit.corpora.readers import an4
from asrkit.corpora.settings import SourceSettings
from asrkit.formats.kaldi_text import write_kaldi_text

_HAMA_VERSION = "1.7.0"
_DEV_SPEAKER_STEP = 10  # every tenth training speaker, in the order of their names
_PEAK = 0.5  # many recordings are very quiet, and the scores depend on the level
_LOWEST_SCORE = -30.0
# AN4's phones in the model's tokens. It does not mark stress, so two vowels may each be either of two tokens.
_TOKENS_OF_PHONE = {
    "AA": "ɑ", "AE": "æ", "AH": "ə ʌ", "AO": "ɔ", "AW": "aʊ", "AY": "aɪ", "B": "b", "CH": "t͡ʃ", "D": "d",
    "EH": "ɛ", "ER": "ɚ ɝ", "EY": "eɪ", "F": "f", "G": "ɡ", "HH": "h", "IH": "ɪ", "IY": "i", "JH": "d͡ʒ",
    "K": "k", "L": "l", "M": "m", "N": "n", "OW": "oʊ", "P": "p", "R": "ɹ", "S": "s", "T": "t", "TH": "θ",
    "UW": "u", "V": "v", "W": "w", "Y": "j", "Z": "z",
}  # fmt: skip


def _load_model() -> Any:
    try:
        from hama import ASRModel
    except ImportError:
        raise UserError("the scores need hama", f"Run `python -m pip install hama=={_HAMA_VERSION}`") from None
    return ASRModel()


def _scores(model: Any, audio: Path) -> NDArray[np.float16]:
    """Log posteriors, a row for each 20 ms. hama's own methods return only the best path."""
    soundfile = import_soundfile()
    try:
        samples, rate = soundfile.read(require(audio), dtype="float32")
    except soundfile.SoundFileError as error:
        raise UserError(f"cannot be read as audio ({error})", REMEDY, audio) from None
    if rate != model.model_sample_rate or samples.ndim != 1:
        raise UserError(f"not one channel at {model.model_sample_rate} Hz", REMEDY, audio)
    if not samples.any():
        raise UserError("holds no sound", REMEDY, audio)
    samples = _PEAK * samples / np.abs(samples).max()
    inputs = {"waveform": samples[np.newaxis], "waveform_lengths": np.array([len(samples)], np.int64)}
    scores, lengths = model.session.run(["log_probs", "out_lengths"], inputs)
    frames = int(np.ravel(lengths)[0])
    return np.maximum(scores[0, :frames], _LOWEST_SCORE).astype(np.float16)


def _write_lexicon(dictionary: Path, target: Path) -> None:
    with atomic_text(target) as file:
        for number, line in numbered_lines(dictionary):
            entry, *phones = line.split()
            word = entry.partition("(")[0].lower()  # A(2) is the second pronunciation of A
            if unknown := [phone for phone in phones if phone not in _TOKENS_OF_PHONE]:
                raise UserError(f"'{unknown[0]}' is none of AN4's phones", REMEDY, dictionary, number)
            choices = [_TOKENS_OF_PHONE[phone].split() for phone in phones]
            for tokens in product(*choices):
                print(word, *tokens, file=file)


def make(sources: Path, out: Path) -> None:
    model = _load_model()
    with atomic_text(out / "vocab.json") as file:
        columns = {token: column for column, token in enumerate(model.decoder_tokens)}
        json.dump(columns, file, ensure_ascii=False, indent=0)
    _write_lexicon(require(sources / AN4 / "etc/an4.dic"), out / "lexicon.txt")

    corpus = an4.read(sources / AN4, SourceSettings(), None)
    train = [segment for segment in corpus.segments if segment.set == "train"]
    test = [segment for segment in corpus.segments if segment.set == "test"]
    dev_speakers = sorted({segment.speaker for segment in train})[::_DEV_SPEAKER_STEP]
    dev = [segment for segment in train if segment.speaker in dev_speakers]
    with atomic_text(out / "lm-text.txt") as file:
        for segment in train:
            if segment.speaker not in dev_speakers:
                print(*segment.text.lower().split(), file=file)
    for name, segments in {"dev": dev, "test": test}.items():
        write_kaldi_text(out / f"{name}.text", {segment.id: segment.text.lower().split() for segment in segments})
        scores = {segment.id: _scores(model, corpus.audio[segment.recording]) for segment in track(segments, name)}
        np.savez_compressed(out / f"{name}.npz", **scores)
