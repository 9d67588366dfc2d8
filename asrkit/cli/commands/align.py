"""`asrkit align`"""

from __future__ import annotations

import argparse
import logging
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from asrkit.base.errors import UserError, some
from asrkit.cli.help_text import describe
from asrkit.cli.options import add_encoding
from asrkit.cli.text_options import add_text_format
from asrkit.cli.transcript_output import add_output_dir, check_output, write_transcript

if TYPE_CHECKING:
    from asrkit.alignment.result import Alignment

_PATTERNS_FILE = "patterns.json"
_log = logging.getLogger(__name__)


def _within(low: float, high: float, text: str) -> float:
    try:
        if low <= float(text) <= high:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"'{text}' is not a number from {low:g} to {high:g}")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Forced alignment: find when each word of a transcript is said, in a recording of any length. The transcript "
        "may be loose, and may have digits: the audio shows how each number was said. With --corpus-out, the "
        "well-aligned stretches become a corpus that recipes read.",
        examples=[
            "asrkit align exp/text-only recordings/ minutes/ --corpus-out my-corpus",
            "asrkit align facebook/wav2vec2-base-960h talk.wav talk.txt --lang en --format srt",
        ],
    )
    add = parser.add_argument
    add(
        "experiment",
        metavar="EXP",
        help="an experiment that was run through stage 4; or a CTC model, by folder or by name on the Hugging Face hub",
    )
    add("audio", type=Path, metavar="AUDIO", help="an audio or video file, a CTC model's scores as .npy, or a folder")
    add("text", type=Path, metavar="TEXT", help="its transcript; for a folder, a folder with files of the same names")
    add("--lang", metavar="L", help="the language in which numbers are read (default: the experiment's)")
    add("--system", metavar="NAME", help="whose acoustic model to use, if there are several (default: the best on dev)")
    add("--device", choices=("cpu", "cuda"), default="cpu", help="where the neural network runs (default: cpu)")
    add_text_format(parser)
    add_encoding(parser)

    output = parser.add_argument_group("output")
    output.add_argument(
        "--format",
        choices=("ctm", "json", "srt", "textgrid"),
        help="ctm is a line for each written word, with its time and confidence; json also has the words as spoken, "
        "and what is unaligned; srt is subtitles; textgrid is for Praat (default: ctm, and none with --corpus-out)",
    )
    add_output_dir(output)
    output.add_argument(
        "--corpus-out", type=Path, metavar="DIR", help="write a corpus here. A second run aligns only what has changed"
    )
    output.add_argument(
        "--min-confidence",
        type=partial(_within, 0, 1),
        default=0.5,
        metavar="C",
        help="the corpus leaves out words below this; more gives a cleaner and smaller one (default: 0.5)",
    )
    output.add_argument(
        "--patterns-out",
        type=Path,
        metavar="FILE",
        help="count the ways in which numbers were said, for verbalize and generate "
        f"(default: {_PATTERNS_FILE} in the corpus)",
    )

    add = parser.add_argument_group("a CTC model outside an experiment").add_argument
    add("--vocab-language", metavar="CODE", help="for MMS, the language of the tokens and the adapter, such as slv")
    add("--blank", metavar="TOKEN", help="the blank token, or first or last (default: the scores show it)")
    add(
        "--frame-seconds",
        type=partial(_within, 0.001, 1),
        metavar="S",
        help="the length of a frame of stored scores (default: 0.02)",
    )
    add("--allow-pickle", action="store_true", help="load .bin weights, although such a file could run code")


def _describe(name: str, alignment: Alignment) -> None:
    found = sum(word.confidence > 0 or bool(word.spoken) for word in alignment.words)
    _log.info("%s: found %d of %d words", name, found, len(alignment.words))
    if speech := alignment.unaligned_speech:
        spans = [f"{stretch.start:.1f}-{stretch.end:.1f}" for stretch in speech]
        seconds = sum(stretch.end - stretch.start for stretch in speech)
        _log.info("%s: %.1f s of speech that the text lacks, at %s", name, seconds, some(spans))
    if text := alignment.unaligned_text:
        quoted = [f"'{stretch.text:.40}' at {stretch.start:.1f}" for stretch in text]
        _log.info("%s: text that was not found: %s", name, some(quoted, 4))


def run(args: argparse.Namespace) -> None:
    from asrkit.alignment.aligner import SCORES_SUFFIX, Aligner
    from asrkit.alignment.corpus import CorpusWriter
    from asrkit.alignment.file_pairs import find_pairs
    from asrkit.numbers import LANGUAGES
    from asrkit.numbers.pattern_counts import summed, write_pattern_counts

    pairs, left_out = find_pairs(args.audio, args.text)
    for path, cause in left_out.items():
        _log.warning("%s: %s", path, cause)
    if args.corpus_out is None or args.output_dir is not None:
        args.format = args.format or "ctm"
    check_output([pair.id for pair in pairs], args)
    if args.corpus_out and any(pair.audio.suffix == SCORES_SUFFIX for pair in pairs):
        raise UserError("a corpus needs audio, and these are scores", "Leave out --corpus-out", args.audio)
    aligner = Aligner(
        args.experiment,
        language=args.lang,
        system=args.system,
        device=args.device,
        vocab_language=args.vocab_language,
        blank=args.blank,
        frame_seconds=args.frame_seconds,
        allow_pickle=args.allow_pickle,
    )
    if args.patterns_out and aligner.language not in LANGUAGES:
        raise UserError("patterns are counted only in a language with a number file", "Give --lang")
    corpus = None
    if args.corpus_out:
        corpus = CorpusWriter(args.corpus_out, [aligner.digest(), args.encoding, args.text_format], args.min_confidence)

    patterns = []
    for number, pair in enumerate(pairs, 1):
        align = partial(aligner.align, pair.audio, pair.text, encoding=args.encoding, text_format=args.text_format)
        try:
            alignment = corpus.add(pair, align) if corpus else align()
        except UserError as error:
            # A fault of the model, and not of these two files, would only repeat itself.
            if len(pairs) == 1 or not any(str(path) in str(error) for path in (pair.audio, pair.text)):
                raise
            _log.warning("%s", error)
            left_out[str(pair.audio)] = str(error)
            continue
        _describe(pair.id if len(pairs) == 1 else f"[{number}/{len(pairs)}] {pair.id}", alignment)
        patterns.append(alignment.patterns)
        if args.format:
            details = asdict(replace(alignment, words=[]))
            del details["words"]
            write_transcript(pair.id, alignment.words, args, **details)

    patterns_file = args.patterns_out or (corpus and corpus.folder / _PATTERNS_FILE)
    if patterns_file and aligner.language in LANGUAGES:
        write_pattern_counts(patterns_file, aligner.language, summed(patterns))
    if corpus and patterns:
        corpus.finish(left_out)
    if failed := [str(pair.audio) for pair in pairs if str(pair.audio) in left_out]:
        cause = f"{len(failed)} of {len(pairs)} recordings were not aligned: {some(failed)}"
        raise UserError(cause, "See above for why" + (". The others are in the corpus" if corpus and patterns else ""))
