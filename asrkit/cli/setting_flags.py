"""A flag for each field of a settings section, so that commands and recipes cannot drift apart."""

from __future__ import annotations

import argparse
import re
from typing import Literal, TypeVar, get_args, get_origin

from pydantic import ValidationError
from pydantic.fields import FieldInfo

from asrkit.base.errors import UserError
from asrkit.base.settings import Settings

Section = TypeVar("Section", bound=Settings)

# As a description names it. A word in backticks without an underscore may be a value instead.
_OTHER_SETTING = re.compile(r"`([a-z]+_[a-z_]+)`")


def _flag(name: object) -> str:
    return "--" + str(name).replace("_", "-")


def _comma_separated(text: str) -> list[str]:
    return text.split(",")


def _metavar(field: FieldInfo) -> str:
    if get_origin(field.annotation) is Literal:
        return "{" + ",".join(get_args(field.annotation)) + "}"
    if isinstance(field.default, tuple):
        return "X,..."
    return "N" if isinstance(field.default, int) else "X"


def setting_help(field: FieldInfo) -> str:
    """The setting's description and default, in the style of the other flags' help."""
    sentence = _OTHER_SETTING.sub(lambda name: _flag(name[1]), str(field.description)).removesuffix(".")
    default = ",".join(map(str, field.default)) if isinstance(field.default, tuple) else field.default
    # argparse takes a percent sign for the start of a placeholder.
    return f"{sentence[0].lower()}{sentence[1:]} (default: {default})".replace("%", "%%")


def add_settings(parser: argparse._ActionsContainer, section: type[Settings]) -> None:
    """The values stay text until `read_settings`, where the section converts and checks them."""
    for name, field in section.model_fields.items():
        convert = _comma_separated if isinstance(field.default, tuple) else str
        parser.add_argument(
            _flag(name), type=convert, default=field.default, metavar=_metavar(field), help=setting_help(field)
        )


def read_settings(args: argparse.Namespace, section: type[Section]) -> Section:
    """A setting whose flag is absent or None is not given."""
    values = {name: getattr(args, name, None) for name in section.model_fields}
    try:
        return section(**{name: value for name, value in values.items() if value is not None})
    except ValidationError as error:
        fault = error.errors()[0]
        cause = f"{_flag(fault['loc'][0])} is '{fault['input']}'"
        raise UserError(cause, fault["msg"].replace("Input", "It")) from None


def _seed(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"'{text}' is not a whole number of 0 or more")
    return int(text)


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=_seed, default=0, metavar="N", help="the random seed (default: 0)")
