"""Speech detection: how much speech it loses, how much else it keeps, and what that does to the WER.

    python local/benchmarks/detection.py EXP [--speech DATA ...] [--music FOLDER]

The WER is that of the experiment's test set. DATA are further sets that `asrkit prepare` wrote; they are not decoded,
so they may be in any language. "Loud audio" is each 32 ms of an utterance, before anything is added, that is within
20 dB of its loudest. Other sounds are generated, and so is the music unless FOLDER has recordings of it.
"""

from __future__ import annotations

import logging
import random
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import jiwer
import numpy as np
import soundfile
from lhotse import load_manifest
from support.measuring import argument_parser, print_results
from support.non_speech import KINDS, at_level, sound

from asrkit.api import Recognizer
from asrkit.base.samples import mono, resample
from asrkit.recognition.detection.kept_speech import Selection, select_speech
from asrkit.recognition.recording import Recording

RATE = 16000
LEVELS_DBFS = (-70, -55, -40, -25, -10)
SPEECH_DBFS = -25
FRAME_SAMPLES = 512
LOUD_RANGE_DB = 20
AROUND_SECONDS = 3
ALONE_SECONDS = 5
DECODED_CONDITIONS = ("as recorded", "5 dB over music", "between other sounds")


@dataclass(frozen=True)
class Utterance:
    samples: np.ndarray
    text: str


@dataclass(frozen=True)
class Clip:
    samples: np.ndarray
    rate: int = RATE
    speech_start: float = 0.0

    def selection(self) -> Selection:
        return select_speech(Recording.in_memory(self.samples, self.rate))


class Sounds:
    def __init__(self, music: Path | None, seed: int) -> None:
        self._rng = np.random.default_rng(seed)
        files = map(soundfile.read, sorted(music.iterdir()) if music else [])
        self._tracks = [resample(mono(samples.T), rate, RATE) for samples, rate in files]

    def of_kind(self, kind: str, length: int, dbfs: float) -> np.ndarray:
        if kind == "music" and self._tracks:
            track = self._tracks[self._rng.integers(len(self._tracks))]
            return at_level(np.resize(np.roll(track, self._rng.integers(len(track))), length), dbfs)
        return sound("band" if kind == "music" else kind, length / RATE, RATE, dbfs, self._rng)

    def under(self, speech: np.ndarray, kind: str, snr_db: float) -> Clip:
        return Clip(at_level(speech, SPEECH_DBFS) + self.of_kind(kind, len(speech), SPEECH_DBFS - snr_db))

    def around(self, speech: np.ndarray) -> Clip:
        """Half of the sounds are music."""
        kinds = self._rng.choice([*KINDS, *["music"] * len(KINDS)], 2)
        before, after = (self.of_kind(kind, AROUND_SECONDS * RATE, self._rng.choice(LEVELS_DBFS)) for kind in kinds)
        return Clip(np.concatenate([before, speech, after]), speech_start=AROUND_SECONDS)


CONDITIONS: dict[str, Callable[[np.ndarray, Sounds], Clip]] = {
    "as recorded": lambda speech, sounds: Clip(speech),
    "at -55 dBFS": lambda speech, sounds: Clip(at_level(speech, -55)),
    "at 8 kHz": lambda speech, sounds: Clip(resample(speech, RATE, RATE // 2), RATE // 2),
    "as loud as noise": lambda speech, sounds: sounds.under(speech, "pink noise", snr_db=0),
    "5 dB over music": lambda speech, sounds: sounds.under(speech, "music", snr_db=5),
    "between other sounds": lambda speech, sounds: sounds.around(speech),
}


def read_utterances(data: Path, count: int, seed: int) -> list[Utterance]:
    recordings = {recording.id: recording for recording in load_manifest(data / "recordings.jsonl.gz")}
    segments = list(load_manifest(data / "supervisions.jsonl.gz"))
    utterances = []
    for segment in random.Random(seed).sample(segments, min(count, len(segments))):
        recording = recordings[segment.recording_id]
        samples = mono(recording.load_audio(offset=segment.start, duration=segment.duration))
        utterances.append(Utterance(resample(samples, recording.sampling_rate, RATE), segment.text))
    return utterances


def loud_times(speech: np.ndarray) -> np.ndarray:
    frames = speech[: len(speech) // FRAME_SAMPLES * FRAME_SAMPLES].reshape(-1, FRAME_SAMPLES)
    power = frames.var(axis=1)
    is_loud = power > power.max() * 10 ** (-LOUD_RANGE_DB / 10)
    return (np.flatnonzero(is_loud) + 0.5) * FRAME_SAMPLES / RATE


def measure_loss(utterances: list[Utterance], clips: list[Clip]) -> dict[str, object]:
    is_lost = []
    for utterance, clip in zip(utterances, clips, strict=True):
        skipped = clip.selection().skipped
        times = clip.speech_start + loud_times(utterance.samples)
        is_lost.append([any(gap.start <= time < gap.end for gap in skipped) for time in times])
    return {"loud audio lost %": 100 * np.concatenate(is_lost).mean(), "utterances lost": sum(map(all, is_lost))}


def measure_wer(recognizer: Recognizer, utterances: list[Utterance], clips: list[Clip]) -> dict[str, object]:
    row: dict[str, object] = {}
    for label, detect_speech in (("off", False), ("on", True)):
        recognizer.detect_speech = detect_speech
        hypotheses = [" ".join(word.text for word in recognizer.recognize(clip.samples, clip.rate)) for clip in clips]
        row[f"WER %, {label}"] = 100 * jiwer.wer([utterance.text for utterance in utterances], hypotheses)
    return row


def measure_non_speech(clips: list[Clip]) -> dict[str, object]:
    started = time.process_time()
    kept_seconds = sum(clip.selection().seconds for clip in clips)
    seconds = len(clips) * ALONE_SECONDS
    cpu_seconds_an_hour = (time.process_time() - started) * 3600 / seconds
    return {"seconds": seconds, "kept %": 100 * kept_seconds / seconds, "CPU seconds an hour": cpu_seconds_an_hour}


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("experiment", type=Path)
    parser.add_argument("--system", help="default: the best on dev")
    parser.add_argument("--speech", type=Path, nargs="+", default=[], metavar="DATA")
    parser.add_argument("--music", type=Path, metavar="FOLDER", help="with audio files only, and no singing")
    parser.add_argument("--utterances", type=int, default=50, help="from the test set, and from all DATA together")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    logging.getLogger("asrkit").setLevel(logging.ERROR)
    recognizer = Recognizer(args.experiment, args.system)
    sounds = Sounds(args.music, args.seed)

    own = read_utterances(args.experiment / "data/test", args.utterances, args.seed)
    utterances = list(own)
    for data in args.speech:
        utterances += read_utterances(data, args.utterances // len(args.speech), args.seed)
    rows = []
    for name, condition in CONDITIONS.items():
        clips = [condition(utterance.samples, sounds) for utterance in utterances]
        wers = measure_wer(recognizer, own, clips[: len(own)]) if name in DECODED_CONDITIONS else {}
        rows.append({"speech": name, **measure_loss(utterances, clips), **wers})
    words = sum(len(utterance.text.split()) for utterance in own)
    print_results(f"{len(utterances)} utterances; the WER is of {words} words", rows, args.json)

    rows = []
    for name, kinds in {"generated": list(KINDS), "music": ["music"] * 2 * len(KINDS)}.items():
        clips = [Clip(sounds.of_kind(kind, ALONE_SECONDS * RATE, dbfs)) for kind in kinds for dbfs in LEVELS_DBFS]
        rows.append({"sound": name, **measure_non_speech(clips)})
    print_results("Non-speech alone, from -70 to -10 dBFS", rows, args.json)


if __name__ == "__main__":
    main()
