"""`transcribe` against the Whisper whose encoder an experiment uses, on one core.

    local/benchmarks/transcribe.py EXP --whisper-language cs [--other-python PYTHON]    speed, on joined test clips
    local/benchmarks/transcribe.py EXP --whisper-language sl --beams 1 5                Whisper's WER, clip by clip

Times are of the processor, and include loading the models. Whisper is spared the search for pauses: it gets the
recording in pieces of up to 30 seconds, cut between clips, and decodes greedily without timestamps.
"""

from __future__ import annotations

import os
import sys
import tempfile
from itertools import groupby
from pathlib import Path
from typing import Any

import jiwer
import numpy as np
import soundfile
from support import measuring

from asrkit.corpora.transcripts import speech_normalizer
from asrkit.formats.kaldi_text import read_kaldi_text
from asrkit.recognition.experiment_file import read_settings
from asrkit.text.settings import TextSettings

RATE = 16000
WHISPER_SECONDS = 30
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "MKL_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")


def read_clips(data: Path, most_seconds: float) -> dict[str, np.ndarray]:
    """The same share of each speaker's segments, one speaker after another."""
    from asrkit.acoustic.features.extraction import load_samples, read_manifest
    from asrkit.acoustic.features.resampling import resampled
    from asrkit.acoustic.settings import FeatureSettings

    recordings = {recording.id: recording for recording in read_manifest(data, "recordings")}
    segments = sorted(read_manifest(data, "supervisions"), key=lambda segment: (segment.speaker, segment.id))
    share = most_seconds / sum(segment.duration for segment in segments)
    clips = {}
    for _, group in groupby(segments, lambda segment: segment.speaker):
        own = list(group)
        for segment in own[: round(min(share, 1) * len(own))]:
            recording = recordings[segment.recording_id]
            clips[segment.id] = resampled(load_samples(recording, segment), recording.sampling_rate, FeatureSettings())
    return clips


def joined_for_whisper(clips: list[np.ndarray]) -> list[np.ndarray]:
    pieces = [clips[0]]
    for clip in clips[1:]:
        if len(pieces[-1]) + len(clip) > WHISPER_SECONDS * RATE:
            pieces.append(clip)
        else:
            pieces[-1] = np.concatenate([pieces[-1], clip])
    return pieces


def whisper(name: str, language: str, pieces: list[np.ndarray], batch: int, beams: list[int]) -> list[list[str]]:
    """Each piece's text, for each number of beams."""
    import torch
    import transformers

    processor = transformers.WhisperProcessor.from_pretrained(name)
    model = transformers.WhisperForConditionalGeneration.from_pretrained(name).eval()
    texts: list[list[str]] = [[] for _ in beams]
    for first in range(0, len(pieces), batch):
        inputs = processor(pieces[first : first + batch], sampling_rate=RATE, return_tensors="pt").input_features
        with torch.inference_mode():
            states = model.get_encoder()(inputs)
            for found, count in zip(texts, beams, strict=True):
                # Above what fast speech needs. It ends a loop of repeated words, which would cost time and errors.
                most_tokens = min(440, 20 + 10 * max(map(len, pieces[first : first + batch])) // RATE)
                options = {
                    "language": language,
                    "task": "transcribe",
                    "num_beams": count,
                    "max_new_tokens": most_tokens,
                }
                tokens = model.generate(encoder_outputs=type(states)(**states), **options)
                found += processor.batch_decode(tokens, skip_special_tokens=True)
    return texts


def main() -> None:
    parser = measuring.argument_parser(__doc__)
    parser.add_argument("experiment", type=Path)
    parser.add_argument("--whisper-language", required=True, help="the nearest that Whisper knows")
    parser.add_argument("--minutes", type=float, default=10)
    parser.add_argument("--batches", type=int, nargs="*", default=[1, 8], help="Whisper's batch sizes")
    parser.add_argument("--other-python", help="an environment with another torch, to time `transcribe` in too")
    parser.add_argument("--beams", type=int, nargs="+", help="instead, score Whisper on each clip with so many beams")
    args = parser.parse_args()
    os.environ.update(ONE_THREAD)
    settings = read_settings(args.experiment)
    name = settings["features"]["model"]
    clips = read_clips(args.experiment / "data/test", 60 * args.minutes)
    seconds = sum(map(len, clips.values())) / RATE
    normalizer = speech_normalizer(TextSettings(language=settings["language"]))

    def words_of(path: Path) -> str:
        texts = read_kaldi_text(path)
        return " ".join(word for clip in clips for word in texts[clip])

    reference = words_of(args.experiment / "data/test/text")

    def row(system: str, hypothesis: str, cpu_seconds: float | None = None) -> dict[str, Any]:
        timing = {} if cpu_seconds is None else {"seconds": cpu_seconds, "x real time": cpu_seconds / seconds}
        return {"system": system, "WER %": 100 * jiwer.wer(reference, hypothesis), **timing}

    def normalized(texts: list[str]) -> str:
        return " ".join(filter(None, (normalizer.transcript(word) for text in texts for word in text.split())))

    system = next(iter(settings["systems"]))
    rows = []
    if beams := args.beams:
        found = whisper(name, args.whisper_language, list(clips.values()), 1, beams)
        rows += [row(f"{name}, {count} beams", normalized(texts)) for count, texts in zip(beams, found, strict=True)]
    else:
        with tempfile.NamedTemporaryFile(suffix=".wav") as audio:
            soundfile.write(audio.name, np.concatenate(list(clips.values())), RATE)
            for python in filter(None, [sys.executable, args.other_python]):
                version = measuring.measure_command([python, "-c", "import torch; print(torch.__version__)"])
                command = [python, "-m", "asrkit", "transcribe", args.experiment, audio.name, "--system", system]
                run = measuring.measure_command(command)
                words = " ".join(run.output.split()[1:])
                rows.append(row(f"transcribe, torch {version.output.strip()}", words, run.cpu_seconds))
        pieces = joined_for_whisper(list(clips.values()))
        for batch in args.batches:
            run = measuring.measure_function(whisper, name, args.whisper_language, pieces, batch, [1])
            rows.append(row(f"{name}, batches of {batch}", normalized(run.output[0]), run.cpu_seconds))
    rows.append(row("the recipe, clip by clip", words_of(args.experiment / f"decode/{system}/test.hyp")))
    title = f"{len(clips)} clips, {seconds / 60:.1f} minutes, {len(reference.split())} words"
    measuring.print_results(title, rows, args.json)


if __name__ == "__main__":
    main()
