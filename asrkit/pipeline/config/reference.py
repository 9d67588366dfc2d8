"""Every key that a recipe can hold, read from the settings classes: for suggestions and the config reference."""

from __future__ import annotations

import json
import re
import textwrap
from collections.abc import Iterator
from typing import Annotated, Any, Literal, get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo
from pydantic_core import to_jsonable_python

from asrkit.base.yaml_file import Key
from asrkit.corpora.settings import ExtraCorpusSettings
from asrkit.pipeline.config.recipe import AcousticVariant, Recipe, SystemSettings

ANY_NAME = "NAME"
# These repeat another section's keys, so the reference lists only what they add.
_OVERRIDING_SECTIONS: tuple[type[BaseModel], ...] = (SystemSettings, AcousticVariant, ExtraCorpusSettings)
_PAGE_WIDTH = 120


def _section(annotation: Any) -> tuple[Key, type[BaseModel]] | None:
    if get_origin(annotation) is None and isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return (), annotation
    if get_origin(annotation) is tuple:
        return None  # a list is set as a whole
    for argument in get_args(annotation):
        if found := _section(argument):
            return ((ANY_NAME,) if get_origin(annotation) is dict else found[0]), found[1]
    return None


def _fields(model: type[BaseModel], prefix: Key, inherited: bool) -> Iterator[tuple[Key, FieldInfo]]:
    for name, field in model.model_fields.items():
        if inherited or model not in _OVERRIDING_SECTIONS or name in model.__annotations__:
            yield (*prefix, name), field
            if section := _section(field.annotation):
                yield from _fields(section[1], (*prefix, name, *section[0]), inherited)


def setting_keys() -> list[Key]:
    return [key for key, _ in _fields(Recipe, (), inherited=True)]


def _choices(annotation: Any) -> list[str]:
    if get_origin(annotation) is Literal:
        return [str(choice) for choice in get_args(annotation)]
    arguments = get_args(annotation)[: 1 if get_origin(annotation) is Annotated else None]
    return [choice for argument in arguments for choice in _choices(argument)]


def _meaning(field: FieldInfo) -> str:
    meaning = " ".join((field.description or "").split())
    choices = [f"`{choice}`" for choice in _choices(field.annotation)]
    if not all(choice in meaning for choice in choices):
        meaning += f" Values: {', '.join(choices)}."
    return meaning


def _with_default(key: Key, field: FieldInfo) -> str:
    """As --set takes it."""
    name = ".".join(key)
    if field.is_required():
        return f"`{name}` (required)"
    default = to_jsonable_python(field.default)
    if default is None:
        return f"`{name}`"
    is_plain_word = isinstance(default, str) and re.fullmatch(r"[\w-]+", default)
    return f"`{name}={default if is_plain_word else json.dumps(default)}`"


def _entry(key: Key, field: FieldInfo) -> str:
    label = f"**`{'.'.join(key)}`**" if _section(field.annotation) else _with_default(key, field)
    entry = f"- {label}: {_meaning(field)}"
    return textwrap.fill(entry, _PAGE_WIDTH, subsequent_indent="  ", break_on_hyphens=False, break_long_words=False)


def markdown_reference() -> str:
    general = ["### General", ""]
    sections: dict[str, list[str]] = {}
    for key, field in _fields(Recipe, (), inherited=False):
        if len(key) > 1:
            sections[str(key[0])].append(_entry(key, field))
        elif _section(field.annotation):
            sections[str(key[0])] = [f"### `{key[0]}`", "", _meaning(field)]
        else:
            general.append(_entry(key, field))
    return "\n".join("\n".join(lines) + "\n" for lines in [general, *sections.values()])
