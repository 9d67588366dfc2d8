"""asrkit run. `./run.sh --help` imports this before anything is installed, so libraries wait until `run`."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

from asrkit.base.errors import UserError
from asrkit.base.machine import usable_cores
from asrkit.base.resources import RECIPES
from asrkit.cli.help_text import describe, listing
from asrkit.cli.options import add_encoding, positive_int
from asrkit.pipeline.outline import STAGES, recipe_names, recipe_title

_LAST_STAGE = len(STAGES) - 1


class _StoreJobs(argparse.Action):
    """Only a number that was really given counts on a cluster, where this machine's cores mean nothing."""

    def __call__(self, parser: Any, namespace: argparse.Namespace, value: Any, option_string: Any = None) -> None:
        namespace.jobs = value
        namespace.given_jobs = value


def add_arguments(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Run an experiment from a recipe: prepare the speech and text, train the models, recognise the test set with "
        "each language model, and report which differences are real. A second run redoes only what has changed. In a "
        "checkout, ./run.sh is this command, and first installs what it needs.",
        listing("recipes", {name: recipe_title(name) for name in recipe_names()}),
        "Numeral classes let a language model pool the counts of similar number words. The demo makes its own speech "
        f"and text. What another recipe needs is in {RECIPES / 'NAME' / 'README.md'}.",
        listing("stages", {str(number): name for number, name in enumerate(STAGES)}),
        examples=[
            "asrkit run demo",
            "asrkit run commonvoice --corpus cv-corpus/sl --text news.txt --set runs=3",
        ],
    )
    add = parser.add_argument
    add("recipe", nargs="?", default="demo", metavar="RECIPE", help="a name from above, or a YAML file (default: demo)")
    add(
        "--corpus",
        action="append",
        metavar="PATH",
        help="the recordings and their transcripts; see `asrkit prepare --help`. The recipe text-only takes several",
    )
    add(
        "--text",
        action="append",
        metavar="FILE",
        help="running text for the language models, or a folder of it; may be repeated "
        "(default: the recipe's, or else the training transcripts)",
    )
    add(
        "--download",
        action="store_true",
        help="first fetch the recipe's public data, other than what --corpus and --text give. Its size and licence "
        "are named; with --dry-run, that is all",
    )
    add("--download-dir", type=Path, default="data", metavar="DIR", help="the folder for that data (default: data)")
    add(
        "--set",
        action="append",
        default=[],
        metavar="KEY=VALUE",
        help="change one of the recipe's settings, such as lm.order=2; may be repeated. "
        "docs/configuration.md lists them all",
    )
    add("--exp", type=Path, metavar="DIR", help="the folder for everything that the run makes (default: exp/RECIPE)")
    # For run.sh, which installs the speech stack only if the answer is yes.
    add("--needs-setup", action="store_true", help=argparse.SUPPRESS)
    add_encoding(parser)
    _add_stage_options(parser)
    _add_machine_options(parser)


def _add_stage_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("what to run").add_argument
    stage: dict[str, Any] = {"type": int, "choices": range(len(STAGES)), "metavar": "N"}
    add("--stage", default=0, help="the stage to start at (default: %(default)s)", **stage)
    add("--stop-stage", default=_LAST_STAGE, help="the last stage to run (default: %(default)s)", **stage)
    add("--force", action="store_true", help="redo the chosen stages even if they are up to date")
    add("--dry-run", action="store_true", help="only list the steps, and estimate their memory and disk")


def _add_machine_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("where to run it").add_argument
    add(
        "--jobs",
        action=_StoreJobs,
        type=positive_int,
        default=usable_cores(),
        metavar="N",
        help="CPU cores to use (default: all, or on a cluster each kind of step's own number)",
    )
    parser.set_defaults(given_jobs=None)
    add("--device", choices=("cpu", "cuda"), help="run the neural networks on the CPU or an NVIDIA GPU (default: cpu)")
    add(
        "--cluster",
        choices=("local", "slurm"),
        default="local",
        help="run the steps on this machine, or as jobs on a Slurm cluster (default: local)",
    )


def run(args: argparse.Namespace) -> None:
    from asrkit.acoustic.launch import process_rank
    from asrkit.pipeline import run as pipeline
    from asrkit.pipeline.config.loading import find_recipe, load_recipe, recipe_name
    from asrkit.pipeline.config.recipe import merged
    from asrkit.pipeline.engine.experiment import Experiment
    from asrkit.pipeline.held_out import with_remembered_draw

    if args.stop_stage < args.stage:
        raise UserError(f"--stop-stage {args.stop_stage} is before --stage {args.stage}", "Swap or change them")
    stages = range(args.stage, args.stop_stage + 1)
    path = find_recipe(args.recipe)
    flags = {key: getattr(args, key) for key in ("text", "device", "encoding") if getattr(args, key)}
    corpora = args.corpus or ()
    recipe = load_recipe(path, args.set, flags, corpora)
    folder = args.exp or Path("exp") / recipe_name(path)
    experiment = Experiment(folder.resolve())
    if args.download and not args.needs_setup:
        from asrkit.pipeline.download import downloaded_settings

        if not args.dry_run:
            pipeline.require_software(recipe, stages, args.cluster)
        downloaded = downloaded_settings(path, recipe, args.download_dir, args.dry_run)
        if downloaded is None:
            print("Nothing was fetched. The steps can be listed once the data is there.")
            return
        recipe = load_recipe(path, args.set, merged(downloaded, flags), corpora)
    recipe = with_remembered_draw(recipe, experiment)
    if args.stage > 0:
        recipe = pipeline.with_remembered_inputs(recipe, experiment)
    if args.needs_setup:
        print("yes" if pipeline.needs_setup(recipe, args.cluster) else "no")
        return
    if args.dry_run:
        previewed = pipeline.preview(recipe, experiment, stages, args.force)
        for step, reason in previewed:
            print(f"stage {step.stage}  {step.name:<44} {f'would run: {reason}' if reason else 'up to date'}")
        if due := [step for step, reason in previewed if reason]:
            print()
            print("\n".join(pipeline.estimates(recipe, experiment, due, args.cluster, args.given_jobs)))
        return
    pipeline.run(recipe, experiment, stages, jobs=args.given_jobs, cluster=args.cluster, force=args.force)
    if _LAST_STAGE in stages and process_rank() == 0:
        _print_results(folder / "report")


def _print_results(report: Path) -> None:
    from asrkit.report.results import read_results
    from asrkit.report.writers.terminal import terminal_table

    print(terminal_table(read_results(report / "results.json")))
    print(f"Report: {report / 'index.html'}")
