"""The flags that `score` and `compare` share."""

from __future__ import annotations

import argparse
import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from asrkit.base.errors import UserError
from asrkit.base.textio import STDIN, read_lines
from asrkit.cli.options import add_encoding, add_json
from asrkit.formats.transcript import FORMATS
from asrkit.scoring.inputs import PAIRINGS, Analysis, EvaluationSet, System

FORMATS_HELP = (
    "A file may hold a sentence a line, lines of 'id word word ...' (Kaldi text), NIST's trn, stm or ctm, CSV, TSV, "
    "JSON, or SRT or VTT subtitles. A folder with a file for each recording will do too, and - is standard input."
)


def add_reference(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("reference", metavar="REF", help="the reference transcripts")


def add_scoring_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--lang", metavar="L", help="the language, such as sl or en: also count the errors on number words"
    )
    parser.add_argument(
        "--normalize",
        action="store_true",
        help="ignore case, punctuation and noise tags; with --lang, digits match any reading of their number",
    )
    add_json(parser)
    _add_file_options(parser)
    _add_breakdowns(parser)


def _add_file_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading the files")
    add = group.add_argument
    add(
        "--ref-format",
        choices=FORMATS,
        metavar="F",
        help=f"the reference's format: {', '.join(FORMATS)} (default: recognised)",
    )
    add("--hyp-format", choices=FORMATS, metavar="F", help="the same for the hypotheses")
    add(
        "--ref-column",
        metavar="C",
        help="in a table or JSON, the heading, key or number of the column with the references "
        "(default: found by the headings)",
    )
    add("--hyp-column", metavar="C", help="the same for the hypotheses")
    add("--id-column", metavar="C", help="the same for the ids; '' for none")
    add(
        "--pair",
        choices=PAIRINGS,
        help="pair the two sides' segments in order, or score each side as one whole document "
        "(default: by their ids or times, if they have any)",
    )
    add(
        "--ignore-case",
        action=argparse.BooleanOptionalAction,
        help="compare words in lower case (default: only in trn, stm and ctm)",
    )
    add_encoding(group)


def _add_breakdowns(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("breakdowns").add_argument
    add(
        "--segments",
        metavar="FILE",
        help="count errors by speaker, gender and condition, from a table of these by id, or from Kaldi's utt2spk",
    )
    add("--vocabulary", metavar="FILE", help="count the reference's words that this word list or lexicon lacks (OOV)")
    add(
        "--scheme",
        metavar="S",
        help="count errors in the segments with and without a word of this scheme; see `asrkit classes --help` "
        "(default: any number word)",
    )
    add("--tagger", metavar="DIR", help="count errors by part of speech, with this folder from `asrkit tagger train`")
    add(
        "--grammar",
        metavar="G",
        help="also count errors with those wordings forgiven that this grammar takes as equal; "
        "see `asrkit grammar --help`",
    )


def analysis_from(args: argparse.Namespace) -> Analysis:
    vocabulary = None
    modelled = None
    tagger = None
    if args.vocabulary:
        vocabulary = {word for line in read_lines(args.vocabulary, args.encoding) for word in line.split()[:1]}
    if args.scheme:
        from asrkit.lm.classes import load_classes

        modelled = load_classes(args.scheme, args.lang, args.encoding)
    if args.tagger:
        from asrkit.tagger.model import load_tagger

        tagger = load_tagger(Path(args.tagger)).analyse
    return Analysis(args.lang, vocabulary, modelled, tagger)


def system_names(paths: Sequence[str]) -> list[str]:
    """The parts in which the paths differ: decode/end12/test.hyp is `end12` beside decode/baseline/test.hyp."""
    whole = [Path(os.fsencode(path).decode(errors="replace")).absolute() for path in paths]
    candidates = (
        [path.stem for path in whole],
        [path.parent.name for path in whole],
        [path.name for path in whole],
        [f"{path.parent.name}/{path.stem}" for path in whole],
    )
    shared = os.path.commonpath([path.parent for path in whole])
    in_full = [os.path.relpath(path, shared) for path in whole]
    names = next((names for names in candidates if len(set(names)) == len(set(whole))), in_full)
    seen: Counter[str] = Counter()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return numbered


def evaluation_set_from(
    args: argparse.Namespace, runs: Sequence[Sequence[str]], names: Sequence[str], synthetic: bool = False
) -> EvaluationSet:
    """`runs` has each system's outputs."""
    paths = [path for outputs in runs for path in outputs]
    if getattr(args, "hypothesis", "") is None:  # The reference holds the hypotheses too.
        paths = []
    if [args.reference, *paths, args.segments, args.vocabulary].count(STDIN) > 1:
        raise UserError("standard input (-) is given for more than one file", "Give the others by name")
    canonical = None
    if args.grammar:
        from asrkit.grammar import load_grammar

        canonical = load_grammar(args.grammar, args.encoding).canonical
    return EvaluationSet(
        name="test",
        reference=args.reference,
        systems=[
            System(name, first, further_runs=further) for name, (first, *further) in zip(names, runs, strict=True)
        ],
        segments=args.segments,
        synthetic=synthetic,
        canonical=canonical,
        reference_format=args.ref_format,
        hypothesis_format=args.hyp_format,
        reference_column=args.ref_column,
        hypothesis_column=args.hyp_column,
        id_column=args.id_column,
        pair_by=args.pair,
        is_one_file=not paths,
    )
