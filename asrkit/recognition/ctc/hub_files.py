"""The tokens and the language model of a Transformers model, which is given as a folder or by its name on the hub."""

from __future__ import annotations

import os
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path

from asrkit.acoustic.pretrained import hub
from asrkit.base.errors import UserError
from asrkit.base.textio import Source
from asrkit.formats.ctc.token_files import TOKEN_FILE_NAMES, token_file_in, token_files
from asrkit.lm.store import TRANSFORMERS_FOLDER, model_path


def find_tokens(source: Source) -> Source:
    if is_on_hub(source):
        names = [file.name for name in TOKEN_FILE_NAMES for file in token_files(Path(name))]
        source = _cached(str(source), names[0]) or _download(str(source), names.__contains__, names[0])
    return token_file_in(Path(source), "Give the token file itself") if Path(source).is_dir() else source


def find_lm(source: Source) -> Source:
    if not is_on_hub(source):
        return source
    prefix = f"{TRANSFORMERS_FOLDER}/"
    if cached := _cached(str(source), f"{prefix}attrs.json"):
        with suppress(UserError):  # its download was cut off
            return model_path(cached)
    return _download(str(source), lambda name: name.startswith(prefix), f"{TRANSFORMERS_FOLDER} folder")


def is_on_hub(source: Source) -> bool:
    """A mistyped file in a folder that exists is no hub name."""
    return isinstance(source, str) and hub.is_hub_name(source) and not os.path.exists(source.partition("/")[0])


def _cached(name: str, containing: str) -> Path | None:
    try:
        return hub.cached_folder(name, containing)
    except ImportError:
        cause = "no such file, and a name on the Hugging Face hub needs the huggingface_hub package"
        raise UserError(cause, "Correct the path, or run `pip install huggingface_hub`", name) from None


def _download(name: str, is_wanted: Callable[[str], bool], what: str) -> Path:
    def choose(listed: Collection[str]) -> list[str]:
        if wanted := list(filter(is_wanted, listed)):
            return wanted
        raise UserError(f"this model has no {what}", "Give a file instead", name)

    return hub.download(name, choose)
