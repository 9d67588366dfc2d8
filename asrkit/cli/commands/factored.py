"""asrkit factored: train, measure and inspect factored language models."""

from __future__ import annotations

import argparse
import json
import sys
from dataclasses import asdict
from pathlib import Path

from asrkit.cli.help_text import add_actions, describe
from asrkit.cli.options import add_encoding, add_jobs, add_json
from asrkit.cli.setting_flags import add_seed, add_settings, read_settings
from asrkit.cli.text_options import TAGGED_HELP, add_text_format
from asrkit.lm.factored.settings import FactoredSettings

_MODELS_HELP = "the folder from `asrkit factored train`"


def _add_text(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("tagged", nargs="*", metavar="TAGGED", help=TAGGED_HELP)
    add(
        "--text",
        action="append",
        default=[],
        metavar="FILE",
        help="untagged text, a sentence a line without punctuation; needs --tagger, and may be repeated",
    )
    add("--tagger", type=Path, metavar="TAGGER", help="the folder from `asrkit tagger train`, to tag each --text")
    add_text_format(parser)
    add_encoding(parser)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Factored language models (Donaj and Kačič, 2017) see each word as three factors: its part of speech (P), its "
        "gender, case, number and person (M, for MSD: morphosyntactic description), and the word itself (W). They can "
        "learn that words agree even where those very words were never seen together. `asrkit rescore` applies them.",
        examples=["asrkit factored train train.conllu -o models", "asrkit factored ppl models test.conllu"],
    )
    actions = add_actions(parser)
    _add_train(actions.add_parser("train", help="learn the models from tagged text"))
    _add_ppl(actions.add_parser("ppl", help="measure how well each model predicts a text"))
    _add_paths(actions.add_parser("paths", help="show what each model predicts from"))


def _add_train(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Learn models that predict a word's part of speech (named pos), its gender, case, number and person (msd), "
        "and the word itself (word) from these three factors of the words before it. A model's name ends in its "
        "order, the number of words that it sees: msd3 sees a word and the two before.",
        examples=[
            "asrkit factored train train.conllu -o models",
            "asrkit factored train --text news.txt --tagger tagger --order 3 -o models",
        ],
    )
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="MODELS", help="the folder to write")
    _add_text(parser)
    add_seed(parser)
    add_jobs(parser)
    search = parser.add_argument_group(
        "the search for back-off paths",
        "A back-off path lists the factors that a model predicts from, in the order in which it gives them up when "
        "the text has too few examples. Each class of part-of-speech sequences gets its own path: one with a low "
        "perplexity (uncertainty about the next word) on text that is held out. The paper is Donaj and Kačič (2017).",
    )
    add_settings(search, FactoredSettings)


def _add_ppl(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Print every model's perplexity on a text: among how many equally likely values it chooses, in effect, at "
        "each word. Lower is better, among models that predict the same thing.",
        examples=["asrkit factored ppl models test.conllu"],
    )
    parser.add_argument("models", type=Path, metavar="MODELS", help=_MODELS_HELP)
    _add_text(parser)
    add_json(parser)


def _add_paths(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Print a line for each model and sequence of parts of speech, with the back-off path that it uses there: what "
        "it predicts from, with the last given up first. P0 is this word's part of speech, M-1 the previous word's "
        "gender, case, number and person, and W-2 the word before that.",
        examples=["asrkit factored paths models msd3"],
    )
    parser.add_argument("models", type=Path, metavar="MODELS", help=_MODELS_HELP)
    parser.add_argument("names", nargs="*", metavar="NAME", help="the models to show, such as msd3 (default: all)")


def run(args: argparse.Namespace) -> None:
    actions = {"train": _train, "ppl": _print_perplexities, "paths": _print_paths}
    actions[args.action](args)


def _train(args: argparse.Namespace) -> None:
    from asrkit.lm.factored.training import train_factored

    train_factored(
        args.output,
        read_settings(args, FactoredSettings),
        tagged=args.tagged,
        texts=args.text,
        tagger=args.tagger,
        encoding=args.encoding,
        text_format=args.text_format,
        seed=args.seed,
        jobs=args.jobs,
    )


def _print_paths(args: argparse.Namespace) -> None:
    from asrkit.lm.factored.model import load_factored

    models = load_factored(args.models)
    for name in models.named(args.names or models.functions):
        for sequence, path in models.spelled_paths(name):
            print(name, sequence, path, sep="\t")


def _print_perplexities(args: argparse.Namespace) -> None:
    from asrkit.lm.factored.model import load_factored
    from asrkit.lm.factored.perplexity import perplexities
    from asrkit.lm.factored.training_text import gather_text
    from asrkit.text.word_windows import Sentences

    models = load_factored(args.models)
    text = gather_text(args.tagged, args.text, args.tagger, sys.maxsize, args.encoding, args.text_format)
    result = perplexities(models, text.forms, text.tags, Sentences.joined(text.files))
    if args.json:
        print(json.dumps(asdict(result), indent=1))
        return
    print(f"{result.sentences} sentences, {result.words} words, {result.unknown_words} unknown")
    for name, perplexity in result.models.items():
        print(f"{name:<12}{perplexity:>10.3f}")
