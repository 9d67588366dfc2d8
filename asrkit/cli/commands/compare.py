"""`asrkit compare`: several systems against a baseline."""

import argparse
import json
import os
from pathlib import Path

from pydantic import ValidationError

from asrkit.base.errors import UserError
from asrkit.base.storage import atomic_text
from asrkit.cli.help_text import describe
from asrkit.cli.scoring_options import (
    FORMATS_HELP,
    add_reference,
    add_scoring_options,
    analysis_from,
    evaluation_set_from,
    system_names,
)
from asrkit.scoring.settings import ScoringSettings

_RECORDED_OPTIONS = (
    "lang", "scheme", "tagger", "grammar", "vocabulary", "encoding",
    "ref_format", "hyp_format", "ref_column", "hyp_column", "id_column", "pair",
)  # fmt: skip


def add_arguments(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Compare recognisers' outputs for the same speech with a baseline's. Prints each one's word error rate (WER), "
        "and a verdict: better, worse, or undecided if the difference could be chance.",
        FORMATS_HELP,
        "If a system was trained several times, join its outputs with commas. The verdict then also covers the "
        "luck of training.",
        examples=[
            "asrkit compare ref.txt old.txt new.txt --lang sl --html report.html",
            "asrkit compare ref.txt old1.txt,old2.txt,old3.txt new1.txt,new2.txt,new3.txt",
        ],
    )
    add_reference(parser)
    parser.add_argument("baseline", metavar="HYP_A", help="the baseline's hypotheses: what that recogniser wrote")
    parser.add_argument("others", metavar="HYP_B", nargs="+", help="those of each system to test against it")
    add_scoring_options(parser)
    _add_report_options(parser)
    _add_significance_options(parser)


def _add_report_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("report").add_argument
    add("--html", type=Path, metavar="FILE", help="write the report as one web page")
    add("--report", type=Path, metavar="DIR", help="write it to this folder as JSON, HTML, Markdown, LaTeX and CSV")
    add("--name", action="append", help="a system's name; give it once for each, in order (default: from the paths)")
    add("--title", default="Comparison of systems", help="the report's title (default: %(default)s)")
    add("--synthetic", action="store_true", help="say in the report that the speech is synthetic")


def _add_significance_options(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group(
        "significance",
        "The p-value is how often a difference this large arises when two systems' outputs are swapped at random. "
        "The interval of a difference comes from the bootstrap, which resamples the test set.",
    )
    add = group.add_argument
    usual = ScoringSettings()
    default = " (default: %(default)s)"
    add("--unit", choices=("segment", "speaker"), default=usual.unit, help="what is swapped and drawn whole" + default)
    add("--shuffles", type=int, default=usual.shuffles, metavar="N", help="rounds of swaps for a p-value" + default)
    add("--resamples", type=int, default=usual.resamples, metavar="N", help="test sets drawn for an interval" + default)
    add(
        "--confidence",
        type=float,
        default=usual.confidence,
        metavar="C",
        help="the intervals' coverage; a difference counts if its p-value is under 1 - C" + default,
    )
    add("--seed", type=int, default=0, metavar="N", help="the random seed" + default)


def _settings(args: argparse.Namespace) -> ScoringSettings:
    if args.seed < 0:
        raise UserError("--seed is negative", "Give 0 or more")
    try:
        return ScoringSettings(**{name: getattr(args, name) for name in ScoringSettings.model_fields})
    except ValidationError as error:
        fault = error.errors()[0]
        raise UserError(f"--{fault['loc'][0]} {fault['input']} is out of range", fault["msg"]) from None


def _outputs(argument: str) -> list[str]:
    """A system's runs are joined by commas. A file that has a comma in its name is still one file."""
    if os.path.exists(argument) or "," not in argument:
        return [argument]
    outputs = [output for output in argument.split(",") if output]
    if len({os.path.realpath(output) for output in outputs}) < max(len(outputs), 1):
        raise UserError(f"'{argument}' does not name a different output for each run", "Give each run once")
    return outputs


def run(args: argparse.Namespace) -> None:
    from asrkit.report.results import build_results
    from asrkit.report.writers.terminal import terminal_table

    runs = [_outputs(argument) for argument in (args.baseline, *args.others)]
    paths = [path for outputs in runs for path in outputs]
    names = args.name or system_names([outputs[0] for outputs in runs])
    if len(names) != len(runs):
        raise UserError(f"{len(names)} names for {len(runs)} systems", "Give --name once for each system")
    inputs = {Path(path).resolve() for path in [args.reference, *paths]}
    if args.html and args.html.exists() and args.html.resolve() in inputs:
        raise UserError("the page would overwrite an input", "Give --html a file of its own", args.html)
    settings = _settings(args)
    analysis = analysis_from(args)
    options = {name: getattr(args, name) for name in _RECORDED_OPTIONS}
    results = build_results(
        [evaluation_set_from(args, runs, names, args.synthetic)],
        analysis,
        settings,
        seed=args.seed,
        title=args.title,
        encoding=args.encoding,
        provenance={"settings": {name: value for name, value in options.items() if value}},
        alignments=bool(args.html or args.report),
    )
    if args.html:
        from asrkit.report.writers.html import html_report

        with atomic_text(args.html) as file:
            file.write(html_report(results))
    if args.report:
        from asrkit.report.writers.report_folder import write_report

        write_report(results, args.report)
    results.pop("alignments", None)
    print(json.dumps(results, ensure_ascii=False, indent=1) if args.json else terminal_table(results))
