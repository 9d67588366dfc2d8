"""Flags that verbalize, digitize and generate share."""

import argparse
import sys
from collections.abc import Iterable
from contextlib import nullcontext
from typing import get_args

from asrkit.base import storage, textio
from asrkit.cli.options import add_encoding
from asrkit.numbers import LANGUAGES, NumberSettings
from asrkit.numbers.settings import UnitOrder, YearStyle


def add_language_and_output(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--lang", required=True, metavar="L", help=f"the language: {', '.join(LANGUAGES)}")
    parser.add_argument("-o", "--output", metavar="FILE", help="the file to write (default: standard output)")


def add_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", nargs="?", default=textio.STDIN, metavar="FILE", help="the text to convert (default: standard input)"
    )
    add_encoding(parser)


def add_patterns(parser: argparse.ArgumentParser, default: str) -> None:
    add = parser.add_argument_group("patterns", f"Ways of saying the same number. By default, {default}.").add_argument
    switch = argparse.BooleanOptionalAction
    add(
        "--unit-order",
        choices=get_args(UnitOrder),
        help="how 21 to 99 are built: spaced (dvacet pět), and (dvadeset i pet), joined (dvadsaťpäť) "
        "or inverted (petindvajset)",
    )
    add("--place-names", action=switch, help="end a decimal with tenths, hundredths and so on")
    add("--leading-zero", action=switch, help="say the zero of 0,25")
    add(
        "--year-style",
        choices=get_args(YearStyle),
        help="say a year as a plain number, in hundreds (devatenáct set), as an ordinal, in pairs (twenty ten) "
        "or short (dva deset)",
    )
    add("--month-names", action=switch, help="say the month of 14. 4. 2017 by its name, not as an ordinal")
    add("--script", choices=("latin", "cyrillic"), help="the script of Serbian (default: each line's own, or cyrillic)")
    add(
        "--pattern-counts",
        metavar="FILE",
        help="weigh the patterns by how often speakers used them, as `asrkit align` counts it",
    )


def number_settings(args: argparse.Namespace) -> NumberSettings:
    return NumberSettings(**{name: value for name, value in vars(args).items() if name in NumberSettings.model_fields})


def write_lines(lines: Iterable[str], output: str | None) -> None:
    with storage.atomic_text(output) if output else nullcontext(sys.stdout) as file:
        file.writelines(f"{line}\n" for line in lines)
