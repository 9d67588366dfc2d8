"""Turns a recipe's YAML, its includes and presets, and the command line's overrides into a checked Recipe."""

from __future__ import annotations

import difflib
import logging
import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from asrkit.acoustic.features.kinds import kind_of
from asrkit.acoustic.pretrained.hub import is_hub_name
from asrkit.acoustic.settings import SPECTRAL_MASKING_KEYS
from asrkit.base.errors import UserError, some, suggest
from asrkit.base.resources import CONF, RECIPES
from asrkit.base.yaml_file import Key, YamlDocument, plain_value
from asrkit.pipeline.config.recipe import Recipe, SettingError, merged
from asrkit.pipeline.config.reference import ANY_NAME, setting_keys
from asrkit.pipeline.outline import recipe_names

_log = logging.getLogger(__name__)
_MAX_INCLUDES = 50
_ALWAYS_INCLUDED = CONF / "clusters" / "slurm.yaml"
_PRESET_FOLDERS = {"features": "features", "network": "networks", "search": "search"}
_SECTIONS_WITH_PRESETS = ("features", "search", "acoustic", "acoustic_variants")
# Values under these keys are always paths, and under the next they are either a shipped name or a path.
_PATH_KEYS = {"source", "text", "second_text", "tagged", "tagger_lexicon", "external_models", "arpa", "number_model"}
_CTC_PATH_KEYS = {("ctc", "scores"), ("ctc", "tokens")}
_MODEL_KEYS = {("ctc", "model"), ("features", "model")}
_NAME_OR_PATH_KEYS = {
    "scheme",
    "add_schemes",
    "grammar",
    "grammars",
    "competitors",
    "templates",
    "lexicon",
    "word_models",
}


def find_recipe(name_or_path: str) -> Path:
    for candidate in (RECIPES / name_or_path / "recipe.yaml", Path(name_or_path), Path(name_or_path) / "recipe.yaml"):
        if candidate.is_file():
            return candidate
    raise UserError(f"no recipe or YAML file is called '{name_or_path}'", suggest(name_or_path, recipe_names()))


def recipe_name(path: Path) -> str:
    return path.resolve().parent.name if path.name == "recipe.yaml" else path.stem


def _anchored(value: Any, key: Key, folder: Path) -> Any:
    """Makes paths absolute: in a file they are relative to that file, on the command line to the current folder."""
    if isinstance(value, dict):
        return {name: _anchored(item, (*key, name), folder) for name, item in value.items()}
    if isinstance(value, list):
        return [_anchored(item, key, folder) for item in value]
    if not isinstance(value, str) or not key:
        return value
    name = key[-2] if key[-2:-1] in (("external_models",), ("grammars",)) else key[-1]
    path = os.path.abspath(folder / os.path.expanduser(value))
    if key in _MODEL_KEYS:
        return value if is_hub_name(value) and not os.path.isdir(path) else path
    is_always_path = name in _PATH_KEYS or key in _CTC_PATH_KEYS
    return path if is_always_path or (name in _NAME_OR_PATH_KEYS and os.path.isfile(path)) else value


class _Layers:
    """Settings laid over one another, with the place where each key was last set."""

    def __init__(self, encoding: str | None) -> None:
        self.content: dict[str, Any] = {}
        self._origins: dict[Key, tuple[str | Path, int | None]] = {}
        self._encoding = encoding
        self._files_read = 0

    def add_file(self, path: Path, including: tuple[Path, ...] = ()) -> None:
        self._files_read += 1
        if path.resolve() in including or self._files_read > _MAX_INCLUDES:
            raise UserError(f"includes itself, or over {_MAX_INCLUDES} files", "Remove the circular `include`", path)
        document = YamlDocument.read(path, self._encoding)
        if not isinstance(document.content, dict):
            raise UserError("holds no settings", "Write `key: value` lines, as the shipped recipes do", path)
        includes = document.content.pop("include", None) or []
        for name in includes if isinstance(includes, list) else [includes]:
            self.add_file(find_include(str(name), path, document.lines[("include",)]), (*including, path.resolve()))
        self._origins.update({key: (path, line) for key, line in document.lines.items()})
        self.add(document.content, path.parent)

    def add_override(self, assignment: str) -> None:
        dotted, equals, text = assignment.partition("=")
        origin = f"--set {assignment}"
        if not equals or not dotted.strip():
            raise UserError("not of the form key=value", "For example: --set lm.order=2", origin)
        key = tuple(dotted.strip().split("."))
        value = YamlDocument(text, origin).content if text.startswith(("[", "{", "'", '"')) else plain_value(text)
        for name in reversed(key):
            value = {name: value}
        self._origins = {known: place for known, place in self._origins.items() if known[: len(key)] != key}
        self._origins[key] = (origin, None)
        for length in range(1, len(key)):
            self._origins.setdefault(key[:length], (origin, None))
        self.add(value, Path.cwd())

    def add(self, layer: Mapping[str, Any], folder: Path) -> None:
        self.content = merged(self.content, self._with_presets(_anchored(layer, (), folder), ()))

    def _with_presets(self, value: Any, key: Key) -> Any:
        kind = _PRESET_FOLDERS.get(key[-1]) if key and key[0] in _SECTIONS_WITH_PRESETS else None
        if key == ("acoustic",):
            kind = "acoustic"
        if kind and isinstance(value, str):
            value = {"preset": value}
        if not isinstance(value, dict):
            return value
        if kind and "preset" in value:
            presets = {path.stem: path for path in (CONF / kind).glob("*.yaml")}
            name = str(value.pop("preset"))
            if name not in presets:
                raise self.error(key, f"no preset is called '{name}'", suggest(name, presets))
            # A preset may name presets for its own sections, and so may the keys that are given beside it.
            preset = self._with_presets(YamlDocument.read(presets[name]).content, key)
            replaces = value.pop("replace", True) is not False
            section = merged(preset, self._with_presets(value, key))
            return {**section, "replace": True} if replaces else section
        return {name: self._with_presets(item, (*key, name)) for name, item in value.items()}

    def error(self, key: Key, cause: str, remedy: str) -> UserError:
        known = [key[:length] for length in range(len(key), 0, -1) if key[:length] in self._origins]
        return UserError(cause, remedy, *(self._origins[known[0]] if known else ()))


def find_include(name: str, path: Path, line: int) -> Path:
    beside = path.parent / name
    for candidate in (beside, RECIPES / name / "recipe.yaml", CONF / f"{name}.yaml"):
        if candidate.is_file():
            return candidate
    shared = [file.relative_to(CONF).with_suffix("").as_posix() for file in (CONF / "comparisons").glob("*")]
    raise UserError(f"nothing to include is called '{name}'", suggest(name, recipe_names() + shared), path, line)


def _corpus_layer(content: Mapping[str, Any], corpora: Sequence[str]) -> dict[str, Any]:
    """Only a recipe with a list of real speech takes several corpora. In any other the last one counts."""
    synthetic = content.get("synthetic")
    listed = synthetic.get("real_speech") if isinstance(synthetic, dict) else None
    if isinstance(listed, list):
        return {"synthetic": {"real_speech": [*listed, *({"source": corpus} for corpus in corpora)]}}
    if len(corpora) > 1:
        _log.warning("this recipe takes one corpus, so only the last --corpus is used: %s", corpora[-1])
    return {"corpus": {"source": corpora[-1]}}


def load_recipe(
    path: Path, overrides: Sequence[str] = (), flags: Mapping[str, Any] | None = None, corpora: Sequence[str] = ()
) -> Recipe:
    """`overrides` are `key=value` strings. `flags` are nested settings, and they and `corpora` win over everything."""
    encodings = [text.partition("=")[2] for text in overrides if text.startswith("encoding=")]
    layers = _Layers((flags or {}).get("encoding") or (encodings[-1] if encodings else None))
    layers.add_file(_ALWAYS_INCLUDED)
    layers.add_file(path)
    for assignment in overrides:
        layers.add_override(assignment)
    layers.add(flags or {}, Path.cwd())
    if corpora:
        layers.add(_corpus_layer(layers.content, corpora), Path.cwd())
    try:
        recipe = Recipe.model_validate(layers.content)
    except SettingError as error:
        raise layers.error(error.key, f"{'.'.join(error.key)}: {error.cause}", error.remedy) from None
    except ValidationError as error:
        raise _explain(error, layers) from None
    _warn_of_spectral_settings(recipe)
    return recipe


def _warn_of_spectral_settings(recipe: Recipe) -> None:
    if kind_of(recipe.features).spectrum() is not None:
        return
    maskings = [model.masking for model in recipe.acoustic_models.values()]
    unused = [f"masking.{key}" for key in SPECTRAL_MASKING_KEYS if any(getattr(each, key) for each in maskings)]
    unused += ["adaptation.warps"] if any(recipe.adaptation.warps) else []
    if unused:
        _log.warning("features of kind %s are no spectrum, so these do nothing: %s", recipe.features.kind, some(unused))


def _explain(failure: ValidationError, layers: _Layers) -> UserError:
    errors = failure.errors()
    error = next((error for error in errors if error["type"] == "extra_forbidden"), errors[0])
    key = tuple(str(part) for part in error["loc"])
    if error["type"] == "extra_forbidden":
        return layers.error(key, f"unknown setting '{'.'.join(key)}'", _suggest_key(key))
    # pydantic adds the name of a union's branch, which is no part of the user's key.
    key = tuple(part for part in key if "[" not in part and not part.startswith("constrained-"))
    problem = error["msg"].removeprefix("Value error, ").replace("Input should", "should")
    shown = "empty" if error["input"] is None else repr(str(error["input"])[:80])
    given = "" if isinstance(error["input"], dict) else f" is {shown}, but"
    cause = f"{'.'.join(key) or 'the recipe'}{given or ':'} {problem[0].lower()}{problem[1:]}"
    return layers.error(key, cause, "Correct the value; docs/configuration.md lists every setting")


def _keys_like(key: Key) -> Iterator[Key]:
    """Every known key, with the user's own names for systems and variants filled in."""
    for known in setting_keys():
        if all(name != ANY_NAME or known[:index] == key[:index] for index, name in enumerate(known)):
            yield tuple(key[min(index, len(key) - 1)] if name == ANY_NAME else name for index, name in enumerate(known))


def _suggest_key(key: Key) -> str:
    known = list(_keys_like(key))
    siblings = [other[-1] for other in known if other[:-1] == key[:-1]]
    elsewhere = [other for other in known if other[-1] == key[-1]]
    elsewhere.sort(key=lambda other: other[0] != key[0])  # the user's own section first
    for near in difflib.get_close_matches(key[-1].lower(), siblings, n=1, cutoff=0.8 if elsewhere else 0.6):
        return f"Did you mean '{'.'.join((*key[:-1], near))}'?"
    return f"Did you mean '{'.'.join(elsewhere[0])}'?" if elsewhere else suggest(key[-1], siblings)
