"""asrkit rescore: a second pass over any recogniser's N-best lists."""

from __future__ import annotations

import argparse
import json
import sys
from pathlib import Path

from asrkit.base.errors import UserError
from asrkit.cli.help_text import add_actions, describe
from asrkit.cli.lm_options import MODEL_HELP, add_membership
from asrkit.cli.options import add_encoding
from asrkit.cli.setting_flags import add_seed, add_settings, read_settings
from asrkit.rescoring.settings import RescoringSettings


def _names(text: str) -> list[str]:
    return text.replace(",", " ").split()


def _named_path(text: str) -> tuple[str, Path]:
    name, _, path = text.partition("=")
    if _names(name) != [name] or not path:
        raise argparse.ArgumentTypeError(f"'{text}' is not a name and a file, as in trigram=lm.arpa")
    return name, Path(path)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "A recogniser can write several candidate transcripts for each segment: an N-best list. Rescoring chooses "
        "among them again, with further language models. Run score on the lists of a dev set and a test set, tune on "
        "the first, and apply on the second.",
        examples=[
            "asrkit rescore score dev.nbest -o dev.scored --reference dev.txt --word-model big=big.arpa",
            "asrkit rescore tune dev.scored --models big -o weights.json",
        ],
    )
    actions = add_actions(parser)
    _add_export(actions.add_parser("export", help="print N-best lists as text, with further scores of your own"))
    _add_score(actions.add_parser("score", help="compute every model's score for each candidate"))
    _add_tune(actions.add_parser("tune", help="choose the models' weights on a dev set"))
    _add_apply(actions.add_parser("apply", help="choose the best candidates under those weights"))
    _add_oracle(actions.add_parser("oracle", help="print the fewest errors that any choice could give"))


def _add_scored(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("scored", type=Path, metavar="SCORED", help="the folder from `asrkit rescore score`")


def _add_nbest(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "nbest",
        type=Path,
        metavar="NBEST",
        help="a line for each candidate, as 'id acoustic lm word word ...' with the recogniser's two log "
        "probabilities; or an experiment's .nbest.npz",
    )


def _add_export(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Print N-best lists as text. To rescore them with a model of your own, such as a neural language model, let it "
        "score the --sentences, and --add its scores as a column. `asrkit rescore tune` then takes the column's name.",
        examples=[
            "asrkit rescore export dev.nbest.npz --top 100 --sentences > dev.sentences",
            "asrkit rescore export dev.nbest.npz --top 100 --add neural=dev.logprobs > dev.nbest",
        ],
    )
    _add_nbest(parser)
    parser.add_argument("--top", type=int, metavar="N", help="keep only each segment's first N candidates")
    add = parser.add_mutually_exclusive_group().add_argument
    add("--sentences", action="store_true", help="print only the words, a candidate a line; a line may be empty")
    add(
        "--add",
        type=_named_path,
        action="append",
        default=[],
        metavar="NAME=FILE",
        help="a name of your choice, and a file with a log probability for each line of --sentences; may be repeated",
    )
    add_encoding(parser)


def _add_score(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Score each candidate transcript in a recogniser's N-best lists with further language models, and store the "
        "scores. This is the slow step; any choice of the models can then be tuned and applied.",
        examples=[
            "asrkit rescore score dev.nbest -o dev.scored --reference dev.txt --word-model big=big.arpa",
            "asrkit rescore score test.nbest -o test.scored --factored models --tagger tagger",
        ],
    )
    _add_nbest(parser)
    add = parser.add_argument
    add("-o", "--output", type=Path, required=True, metavar="SCORED", help="the folder to write")
    add(
        "--reference",
        type=Path,
        metavar="REF",
        help="the reference transcripts, as lines of 'id word word ...'; needed for tune and oracle",
    )
    add(
        "--word-model",
        type=_named_path,
        action="append",
        default=[],
        metavar="NAME=MODEL",
        help=f"a name of your choice, and {MODEL_HELP}; may be repeated",
    )
    add_membership(parser)
    add("--factored", type=Path, metavar="MODELS", help="models of words and their tags, from `asrkit factored train`")
    add("--tagger", type=Path, metavar="TAGGER", help="the folder from `asrkit tagger train`, to tag the candidates")
    add(
        "--models",
        type=_names,
        metavar="NAME,...",
        help="which of the --factored models to use, such as msd3,word3 (default: all but those named fixed-*)",
    )
    add_encoding(parser)


def _add_tune(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Choose how much each score counts, so that the best candidates of a dev set have the fewest word errors. "
        "Prints the word error rate (WER) of the recogniser's own choices, the first pass, and that of the new ones.",
        examples=["asrkit rescore tune dev.scored --models msd,word,big -o weights.json"],
    )
    _add_scored(parser)
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="WEIGHTS", help="the JSON file to write")
    parser.add_argument(
        "--models",
        type=_names,
        required=True,
        metavar="NAME,...",
        help="the scores to add: the name of a --word-model, of a column of the lists, or of a factored model, such as "
        "pos3 (part of speech), msd3 (gender, case, number and person) or word3. Without the digit, the highest order; "
        "'' for none",
    )
    add_settings(parser, RescoringSettings)
    add_seed(parser)


def _add_apply(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Give each segment's best candidate under the tuned weights, as 'id word word ...', for `asrkit score` or "
        "`asrkit compare`.",
        examples=["asrkit rescore apply test.scored weights.json -o test.hyp"],
    )
    _add_scored(parser)
    parser.add_argument("weights", type=Path, metavar="WEIGHTS", help="the file from `asrkit rescore tune`")
    parser.add_argument(
        "-o",
        "--output",
        type=Path,
        metavar="HYP",
        help="write this file instead of printing, and HYP.retuned.json, by which `asrkit compare` allows for the "
        "luck of tuning",
    )


def _add_oracle(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Print the oracle word error rate (WER) for several N: that of always choosing, among a segment's first N "
        "candidates, the one nearest to the reference. No rescoring can do better.",
        examples=["asrkit rescore oracle dev.scored"],
    )
    _add_scored(parser)
    parser.add_argument("--json", action="store_true", help="print the result as JSON, with rates as fractions")


def _export(args: argparse.Namespace) -> None:
    from asrkit.search.nbest import read_nbest, text_lines

    if args.top is not None and args.top < 1:
        raise UserError(f"--top {args.top} would keep no candidate", "Give 1 or more")
    lists = read_nbest(args.nbest, args.encoding)
    if args.top:
        lists = lists.top(min(args.top, len(lists.acoustic)))
    for name, path in args.add:
        lists = lists.with_outside_score(name, path, args.encoding)
    if args.sentences:
        sys.stdout.writelines(" ".join(lists.hypothesis(index)) + "\n" for index in range(len(lists.acoustic)))
    else:
        sys.stdout.writelines(text_lines(lists))


def _score(args: argparse.Namespace) -> None:
    from asrkit.rescoring.scores import score_nbest

    if len(dict(args.word_model)) < len(args.word_model):
        raise UserError("two word models have the same name", "Give each --word-model a name of its own")
    if not args.factored and (args.tagger or args.models):
        raise UserError("--tagger and --models have no effect without --factored", "Add it, or leave them out")
    score_nbest(
        args.nbest,
        args.output,
        factored=args.factored,
        tagger=args.tagger,
        models=args.models,
        word_models=dict(args.word_model),
        membership=args.membership,
        reference=args.reference,
        encoding=args.encoding,
    )


def run(args: argparse.Namespace) -> None:
    if args.action == "export":
        return _export(args)
    if args.action == "score":
        return _score(args)
    from asrkit.rescoring.scores import load_scores
    from asrkit.rescoring.systems import load_tuned, oracle_wer, pick, tune_system, write_output
    from asrkit.search.tuning.bootstrap import RETUNINGS

    lists = load_scores(args.scored)
    if args.action == "tune":
        settings = read_settings(args, RescoringSettings)
        tuned = tune_system(lists, args.models, settings, seed=args.seed, retunings=RETUNINGS)
        tuned.save(args.output)
        print(f"dev WER {100 * oracle_wer(lists)[1]:.2f} % -> {100 * tuned.dev_wer:.2f} %")
        print(*(f"{name}={weight:.4g}" for name, weight in tuned.weights.items()))
    elif args.action == "apply" and args.output:
        write_output(args.output, lists, load_tuned(args.weights))
    elif args.action == "apply":
        for segment, words in pick(lists, load_tuned(args.weights).weights).items():
            print(segment, *words)
    elif args.json:
        print(json.dumps({"oracle_wer": oracle_wer(lists)}, indent=1))
    else:
        print(f"{'N':>7}  oracle WER")
        for depth, wer in oracle_wer(lists).items():
            print(f"{depth:>7}  {100 * wer:8.2f} %")
