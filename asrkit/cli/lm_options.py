"""What the commands that read a language model share."""

import argparse
from typing import get_args

from asrkit.lm.settings import DEFAULT_HOT_WORD_BOOST, Membership

MODEL_HELP = "an ARPA file (the usual text format of n-gram models), a KenLM binary or a model folder of an experiment"


def add_membership(parser: argparse._ActionsContainer) -> None:
    parser.add_argument(
        "--membership",
        choices=get_args(Membership),
        default="uniform",
        help="in a model with word classes, how a class's probability is shared among its words: equally, "
        "or by their counts in the training text (default: uniform)",
    )


def add_hot_words(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("hot words").add_argument
    add("--hot-words", metavar="FILE", help="names and other words or phrases to favour, one a line")
    add(
        "--hot-word-boost",
        type=float,
        default=DEFAULT_HOT_WORD_BOOST,
        metavar="X",
        help="added to a path's score for each; raise it if they are missed, and lower it if they appear unsaid "
        f"(default: {DEFAULT_HOT_WORD_BOOST:g})",
    )
