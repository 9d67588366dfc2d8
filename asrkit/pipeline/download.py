"""`--download`: fetching the public data that a recipe's `download.yaml` names, and giving it to the recipe."""

from __future__ import annotations

import logging
from pathlib import Path
from typing import Any

from asrkit.base.errors import UserError, some, suggest
from asrkit.base.yaml_file import YamlDocument
from asrkit.corpora.public import data_sets
from asrkit.pipeline.config.loading import find_include
from asrkit.pipeline.config.recipe import Recipe, merged
from asrkit.pipeline.engine.locks import locked

_FILE_NAME = "download.yaml"
# The settings that the file can fill, each with one path or a list. A path begins with the name of its data set.
_SETTINGS = {"corpus": ("corpus", "source"), "text": ("text",), "tagged": ("rescoring", "tagged")}
_log = logging.getLogger(__name__)


def _find_file(path: Path, encoding: str | None) -> Path | None:
    """Beside a `recipe.yaml`, or beside one that it includes. The last include wins, as it does for settings."""
    if path.name == "recipe.yaml" and path.with_name(_FILE_NAME).is_file():
        return path.with_name(_FILE_NAME)
    document = YamlDocument.read(path, encoding)
    includes = document.content.get("include") or []
    for name in reversed(includes if isinstance(includes, list) else [includes]):
        if found := _find_file(find_include(str(name), path, document.lines[("include",)]), encoding):
            return found
    return None


def _read(path: Path, encoding: str | None) -> dict[str, list[str]]:
    document = YamlDocument.read(path, encoding)
    if not isinstance(document.content, dict):
        raise UserError("names no data", "Write lines such as `corpus: hsb`", path)
    entries = {}
    for key, value in document.content.items():
        line = document.lines.get((key,))
        if key == "by_hand":
            raise UserError("this recipe's data cannot be downloaded", str(value))
        if key not in _SETTINGS:
            raise UserError(f"unknown key '{key}'", suggest(str(key), _SETTINGS), path, line)
        entries[key] = [str(item) for item in (value if isinstance(value, list) else [value])]
        if key == "corpus" and len(entries[key]) != 1:
            raise UserError("`corpus` takes one data set", "Write it as in `corpus: hsb`", path, line)
        for name in map(_data_set, entries[key]):
            if name not in data_sets.DATA_SETS:
                raise UserError(f"no data set is called '{name}'", suggest(name, data_sets.DATA_SETS), path, line)
    return entries


def _data_set(entry: str) -> str:
    return entry.partition("/")[0]


def _wanted(entries: dict[str, list[str]], recipe: Recipe) -> dict[str, list[str]]:
    """Without what the user has given, or what is in another language."""
    given = {"corpus": recipe.corpus.source, "text": recipe.text, "tagged": recipe.rescoring.tagged}
    wanted = {}
    for key, paths in entries.items():
        names = list(dict.fromkeys(map(_data_set, paths)))
        foreign = [name for name in names if recipe.language not in data_sets.DATA_SETS[name].languages]
        if given[key]:
            _log.info("%s is not fetched, since %s is given", some(names), ".".join(_SETTINGS[key]))
        elif foreign and key == "corpus":
            languages = some(sorted(data_sets.DATA_SETS[foreign[0]].languages), 30)
            raise UserError(f"{foreign[0]} has no speech in '{recipe.language}'", f"Set `language` to: {languages}")
        elif foreign:
            _log.warning("%s is not fetched, since it is not in '%s'; give your own", some(foreign), recipe.language)
        else:
            wanted[key] = paths
    return wanted


def downloaded_settings(path: Path, recipe: Recipe, data: Path, dry_run: bool = False) -> dict[str, Any] | None:
    """The settings that point at the recipe's data. None if a dry run finds that it has yet to be fetched."""
    file = _find_file(path, recipe.encoding)
    if file is None:
        _log.warning("this recipe names no public data, so --download has nothing to fetch")
        return {}
    wanted = _wanted(_read(file, recipe.encoding), recipe)
    names = list(dict.fromkeys(_data_set(entry) for entries in wanted.values() for entry in entries))
    language = str(recipe.language)
    if data_sets.announce(names, language, data):
        if dry_run:
            return None
        (data / "sources").mkdir(parents=True, exist_ok=True)
        with locked(data / "sources" / ".lock", wait=True):
            data_sets.download(names, language, data)
    settings: dict[str, Any] = {}
    for key, entries in wanted.items():
        paths = [str(data / entry) for entry in entries]
        _log.info("%s: %s", ".".join(_SETTINGS[key]), ", ".join(paths))
        value: Any = paths[0] if key == "corpus" else paths
        for name in reversed(_SETTINGS[key]):
            value = {name: value}
        settings = merged(settings, value)
    return settings
