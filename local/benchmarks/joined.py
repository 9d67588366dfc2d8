"""Whether `transcribe` loses words in a long recording: an experiment's test clips, joined, against each by itself.

    python local/benchmarks/joined.py exp/ctc

The clips are joined in the order of their ids, and shuffled, which changes the voice at most joins.
"""

from __future__ import annotations

import random
import tempfile
from pathlib import Path

import jiwer
import numpy as np
import soundfile
from lhotse import Recording, SupervisionSegment
from support.measuring import argument_parser, print_results

from asrkit.acoustic.features.extraction import load_samples
from asrkit.api import Recognizer
from asrkit.base.samples import mono, resample
from asrkit.corpora.manifests import read_plain_manifest
from asrkit.formats.kaldi_text import read_kaldi_text

RATE = 16_000


def read_clips(data: Path) -> dict[str, np.ndarray]:
    recordings = {item["id"]: Recording.from_dict(item) for item in read_plain_manifest(data, "recordings")}
    clips = {}
    for segment in map(SupervisionSegment.from_dict, read_plain_manifest(data, "supervisions")):
        recording = recordings[segment.recording_id]
        clips[segment.id] = resample(mono(load_samples(recording, segment)), recording.sampling_rate, RATE)
    return clips


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("experiment", type=Path)
    arguments = parser.parse_args()
    recognizer = Recognizer(arguments.experiment)
    clips = read_clips(arguments.experiment / "data/test")
    references = read_kaldi_text(arguments.experiment / "data/test/text")
    separate = read_kaldi_text(arguments.experiment / "decode" / recognizer.system / "test.hyp")

    def row(name: str, order: list[str], words: list[str]) -> dict[str, str]:
        reference = " ".join(word for clip in order for word in references[clip])
        return {"clips": name, "WER %": f"{100 * jiwer.wer(reference, ' '.join(words)):.2f}"}

    in_order = sorted(clips)
    shuffled = random.Random(0).sample(in_order, len(in_order))
    rows = [row("separate", in_order, [word for clip in in_order for word in separate[clip]])]
    for name, order in (("joined in order", in_order), ("joined, shuffled", shuffled)):
        with tempfile.NamedTemporaryFile(suffix=".wav") as file:
            soundfile.write(file.name, np.concatenate([clips[clip] for clip in order]), RATE)
            rows.append(row(name, order, [word.text for word in recognizer.transcribe(file.name)]))
    minutes = sum(map(len, clips.values())) / RATE / 60
    print_results(f"{len(clips)} clips, {minutes:.1f} minutes, system {recognizer.system}", rows, arguments.json)


if __name__ == "__main__":
    main()
