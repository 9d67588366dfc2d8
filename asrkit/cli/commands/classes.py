"""`asrkit classes`: the words of a class scheme, as `class<TAB>word`."""

import argparse

from asrkit.cli.help_text import describe, listing
from asrkit.cli.options import add_encoding


def add_arguments(parser: argparse.ArgumentParser) -> None:
    describe(
        parser,
        "Print the words of a class scheme, as lines of class<TAB>word.",
        "Most forms of most number words are rare in any text. A scheme sorts them into classes, so that a language "
        "model can pool their counts (`asrkit lm train --scheme`). These are from Donaj and Kačič (2014); the number "
        "in a name is that of its classes in Slovene.",
        listing(
            "schemes",
            {
                "WR-4": "1-99 or 100-1000, each in the nominative or another case",
                "WR-6": "1-10, 11-99 or 100-1000, split in the same way",
                "END-4": "11-99, by the word's ending",
                "END-12": "5-10, 11-99 or 100-900, each by the word's ending",
                "END-12+ORD": "END-12, and a class for the ordinals 11th to 999th",
                "SIZE": "for English: 1-9, 10-19, the tens, the scales, and the ordinals 3rd to 90th",
            },
        ),
        examples=["asrkit classes --lang sl --scheme END-12"],
    )
    parser.add_argument("--lang", metavar="L", help="the language, such as sl; needed unless the scheme lists words")
    parser.add_argument(
        "--scheme",
        required=True,
        metavar="S",
        help="a name from above, a scheme's YAML file, or your own file of class<TAB>word lines",
    )
    add_encoding(parser)


def run(args: argparse.Namespace) -> None:
    from asrkit.lm.classes import load_classes

    for word, name in load_classes(args.scheme, args.lang, args.encoding).items():
        print(f"{name}\t{word}")
