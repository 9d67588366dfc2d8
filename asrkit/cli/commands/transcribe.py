"""`asrkit transcribe`"""

from __future__ import annotations

import argparse
import logging
from collections import Counter
from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.cli.help_text import describe
from asrkit.cli.lm_options import add_hot_words
from asrkit.cli.options import add_encoding
from asrkit.cli.transcript_output import add_output, check_output, write_transcript

_log = logging.getLogger(__name__)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Recognise audio files of any length with the models of an experiment that `asrkit run` has made. Models that "
        "were trained on synthetic speech, like the demo's, cannot recognise people.",
        examples=[
            "asrkit transcribe exp/demo exp/demo/corpus/speech/test_001.wav",
            "asrkit transcribe exp/hsb talk.mp3 --format srt --digits > talk.srt",
        ],
    )
    add = parser.add_argument
    add("experiment", metavar="EXP", help="the experiment's folder; it must have been run through stage 4, decoding")
    add("audio", nargs="+", type=Path, metavar="AUDIO", help="files such as WAV, MP3, M4A, MP4 or WebM")
    add(
        "--system",
        metavar="NAME",
        help="which of the recipe's first-pass systems to use (default: the one with the fewest errors on the dev set)",
    )
    add(
        "--device",
        choices=("cpu", "cuda"),
        default="cpu",
        help="run the neural network on the CPU or an NVIDIA GPU (default: cpu)",
    )
    add("--no-speech-detection", action="store_true", help="do not skip what sounds like noise, music or silence")
    add_encoding(parser)
    add_hot_words(parser)
    add_output(parser)


def _recording_ids(paths: list[Path]) -> list[str]:
    """The files' names, without the spaces that would split an id in a line of text."""
    names = ["_".join(path.stem.split()) for path in paths]
    repeated = [name for name, count in Counter(names).items() if count > 1]
    if repeated:
        raise UserError(f"several files would have the id {some(repeated)}", "Rename them, or transcribe them apart")
    return names


def run(args: argparse.Namespace) -> None:
    from asrkit.recognition.recognizer import Recognizer
    from asrkit.recognition.recording import UnreadableAudio

    names = _recording_ids(args.audio)
    check_output(names, args)
    recognizer = Recognizer(
        args.experiment,
        args.system,
        args.device,
        detect_speech=not args.no_speech_detection,
        hot_words=args.hot_words,
        hot_word_boost=args.hot_word_boost,
        encoding=args.encoding,
    )
    _log.info("system: %s", recognizer.system)
    failed = []
    for name, path in zip(names, args.audio, strict=True):
        try:
            words = recognizer.transcribe(path, args.digits)
        except UnreadableAudio as error:
            if len(names) == 1:
                raise
            _log.warning("%s", error)
            failed.append(path)
        else:
            write_transcript(name, words, args)
    if failed:
        cause = f"{len(failed)} of {len(names)} files were not transcribed: {some(failed)}"
        raise UserError(cause, "See above for why")
