"""How the commands that recognise speech give their words out."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Collection, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from asrkit.base.errors import UserError, some
from asrkit.base.storage import atomic_text
from asrkit.recognition.transcript_formats import FORMATS

if TYPE_CHECKING:
    from asrkit.recognition.words import Word

_ONE_RECORDING = {"srt": "SRT", "textgrid": "TextGrid"}
_SUFFIXES = {"text": "txt", "textgrid": "TextGrid"}


def add_output(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("output")
    add = group.add_argument
    add(
        "--format",
        choices=FORMATS,
        default="text",
        help="text is 'id word word ...'; ctm is a line for each word, with its time and confidence; "
        "json is an object a line; srt is subtitles; textgrid is for Praat (default: text)",
    )
    add("--digits", action="store_true", help="write numbers as digits")
    add_output_dir(group)


def add_output_dir(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--output-dir",
        type=Path,
        metavar="DIR",
        help="write a file for each recording in this folder (default: all to standard output)",
    )


def check_output(names: Collection[str], args: argparse.Namespace) -> None:
    if args.format in _ONE_RECORDING and len(names) > 1 and args.output_dir is None:
        raise UserError(f"one {_ONE_RECORDING[args.format]} file holds one recording", "Add --output-dir DIR")
    # An id from an archive may be a path.
    outside = [name for name in names if Path(name).is_absolute() or ".." in Path(name).parent.parts]
    if outside and args.output_dir is not None:
        raise UserError(f"ids such as {some(outside, 2)} lead out of --output-dir", "Rename them, or leave it out")


def write_transcript(name: str, words: Sequence[Word], args: argparse.Namespace, **details: Any) -> None:
    transcript = FORMATS[args.format](name, words, **details)
    if args.output_dir is None:
        sys.stdout.write(transcript)
        sys.stdout.flush()
        return
    with atomic_text(args.output_dir / f"{name}.{_SUFFIXES.get(args.format, args.format)}") as file:
        file.write(transcript)
