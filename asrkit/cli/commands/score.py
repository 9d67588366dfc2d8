"""`asrkit score`: the error rates of one system."""

import argparse
import json
from pathlib import Path

from asrkit.cli.help_text import describe
from asrkit.cli.scoring_options import (
    FORMATS_HELP,
    add_reference,
    add_scoring_options,
    analysis_from,
    evaluation_set_from,
    system_names,
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Count a recogniser's errors against reference transcripts. The word error rate (WER) is the number of "
        "substituted, deleted and inserted words, as a share of the reference's words.",
        FORMATS_HELP,
        examples=[
            "asrkit score ref.txt hyp.txt --lang sl --alignment",
            "asrkit score ref.csv whisper.srt --lang sl --normalize --pair whole",
        ],
    )
    add_reference(parser)
    parser.add_argument(
        "hypothesis",
        metavar="HYP",
        nargs="?",
        help="the hypotheses: what the recogniser wrote. Leave it out if REF is a table or JSON with both sides",
    )
    add_scoring_options(parser)
    add = parser.add_argument_group("details").add_argument
    add("--per-segment", action="store_true", help="also print each segment's WER")
    add("--alignment", action="store_true", help="also print each segment's WER, and its two sides word by word")
    add("--trn", type=Path, metavar="DIR", help="also write DIR/ref.trn and DIR/hyp.trn, for NIST's scorer sclite")


def run(args: argparse.Namespace) -> None:
    from asrkit.report.table import printable
    from asrkit.report.writers.terminal import system_text
    from asrkit.scoring.evaluation import evaluate, export_trn
    from asrkit.scoring.listing import list_segments, segment_lines
    from asrkit.scoring.summary import summarise_set, summarise_systems

    analysis = analysis_from(args)
    hypothesis = args.reference if args.hypothesis is None else args.hypothesis
    test_set = evaluation_set_from(args, [[hypothesis]], system_names([hypothesis]))
    evaluation = evaluate(test_set, analysis, args.ignore_case, args.encoding, normalize=args.normalize)
    summary = {**summarise_systems(evaluation)[0], **summarise_set(evaluation, analysis.vocabulary is not None)}
    if args.per_segment or args.alignment:
        summary["per_segment"] = list_segments(evaluation, args.alignment)
    if args.trn:
        export_trn(evaluation, args.trn)
    if args.json:
        print(json.dumps(summary, ensure_ascii=False, indent=1))
        return
    if "per_segment" in summary:
        # The totals come last, where they stay on the screen.
        print("\n".join(map(printable, segment_lines(summary["per_segment"]))).rstrip(), end="\n\n")
    print(system_text(summary))
