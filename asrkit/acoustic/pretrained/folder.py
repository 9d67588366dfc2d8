"""The files of a Transformers model. Importing this loads neither torch nor Transformers."""

from __future__ import annotations

import json
from collections.abc import Collection
from contextlib import suppress
from fnmatch import fnmatch
from functools import cached_property
from pathlib import Path
from typing import Any, ClassVar

from asrkit.acoustic.pretrained import hub
from asrkit.base.errors import UserError, some
from asrkit.base.settings import Settings
from asrkit.base.textio import read_text
from asrkit.stack import require_library

CONFIG = "config.json"
PREPROCESSOR = "preprocessor_config.json"
# Transformers 5 keeps the feature extractor's settings in this one instead.
PROCESSOR = "processor_config.json"
WAV2VEC2_FAMILY = (
    "wav2vec2",
    "wav2vec2-bert",
    "wav2vec2-conformer",
    "hubert",
    "wavlm",
    "data2vec-audio",
    "unispeech",
    "unispeech-sat",
)
_MAX_JSON_BYTES = 1 << 24
_WHOLE_FOLDER = "Give the whole folder that save_pretrained wrote"


class PretrainedModel(Settings):
    """A subclass says what the model is used for."""

    section: ClassVar[str]  # of the recipe, for messages
    model_types: ClassVar[tuple[str, ...]]
    other_files: ClassVar[tuple[str, ...]] = ()  # needed beside the settings and the weights

    # A folder or a hub name. It is text, since of a folder with many checkpoints only `files` are a step's inputs.
    path: str
    vocab_language: str | None = None  # chooses an MMS adapter
    allow_pickle: bool = False

    @property
    def is_from_hub(self) -> bool:
        return hub.is_hub_name(self.path) and not Path(self.path).is_dir()

    @cached_property
    def folder(self) -> Path:
        """Downloads the model if it is not on this machine."""
        if self.is_from_hub:
            return self.local_folder() or hub.download(self.path, self._files_to_download)
        if not Path(self.path).is_dir():
            remedy = f"Give {self.section}.model a model's folder, or its name on the Hugging Face hub as OWNER/MODEL"
            raise UserError("no such folder", remedy, self.path)
        return Path(self.path)

    def local_folder(self) -> Path | None:
        """None while something is still to be downloaded."""
        if not self.is_from_hub:
            return self.folder
        require_library("transformers")
        if folder := hub.cached_folder(self.path, CONFIG):
            with suppress(UserError):
                cached = type(self)(**{**self.model_dump(), "path": str(folder)})
                cached.weight_files()
                if cached.preprocessor() is not None and all((folder / name).is_file() for name in self.other_files):
                    return folder
        return None

    def _files_to_download(self, listed: Collection[str]) -> list[str]:
        """Repositories often hold the same weights in several formats."""
        names = [name for name in (CONFIG, PREPROCESSOR, PROCESSOR, *self.other_files) if name in listed]
        for safe_name, pickled_name in self._weight_names(with_adapter=True):
            safe, pickled = (_with_shards(name, listed) for name in (safe_name, pickled_name))
            if pickled and not safe and not self.allow_pickle:
                raise self._pickle_error(safe_name, self.path)
            names += safe or pickled
        return names

    def files(self) -> list[Path]:
        """All that the model's output depends on. Refuses a folder that cannot be loaded."""
        processor = [self.folder / PROCESSOR] if self._settings_in_processor() is not None else []
        return [self.folder / CONFIG, self.folder / PREPROCESSOR, *processor, *self.weight_files()]

    def config(self) -> dict[str, Any]:
        config = self._read_json(CONFIG)
        if config.get("model_type") not in self.model_types:
            cause = f"a model of type '{config.get('model_type')}' is not run here, and neither is a folder's own code"
            remedy = f"Give {self.section}.model one of {', '.join(self.model_types)}"
            raise UserError(cause, remedy, self.folder / CONFIG)
        return config

    def preprocessor(self) -> dict[str, Any] | None:
        """The feature extractor's settings, from the file that Transformers itself prefers."""
        settings = self._settings_in_processor()
        if settings is None and (self.folder / PREPROCESSOR).is_file():
            return self._read_json(PREPROCESSOR)
        return settings

    def _settings_in_processor(self) -> dict[str, Any] | None:
        processor = self._read_json(PROCESSOR) if (self.folder / PROCESSOR).is_file() else {}
        settings = processor.get("feature_extractor", processor.get("audio_processor"))
        return settings if isinstance(settings, dict) else None

    def _read_json(self, name: str) -> dict[str, Any]:
        path = self.folder / name
        if not path.is_file():
            raise UserError("no such file", _WHOLE_FOLDER, path)
        try:
            content = json.loads(read_text(path, max_bytes=_MAX_JSON_BYTES))
        except (ValueError, RecursionError) as error:
            raise UserError(f"not valid JSON ({error})", _WHOLE_FOLDER, path) from None
        if not isinstance(content, dict):
            raise UserError("holds no settings", _WHOLE_FOLDER, path)
        return content

    def weight_files(self) -> list[Path]:
        """In the order in which they are laid over each other: the model's shards, and then MMS's adapter."""
        names = self._weight_names(with_adapter=bool(self.config().get("adapter_attn_dim")))
        return [file for safe_name, pickled_name in names for file in self._weights(safe_name, pickled_name)]

    def _weight_names(self, with_adapter: bool) -> list[tuple[str, str]]:
        """Each as safetensors, and as a pickle."""
        names = [("model.safetensors", "pytorch_model.bin")]
        if with_adapter and self.vocab_language is not None:
            names.append((f"adapter.{self.vocab_language}.safetensors", f"adapter.{self.vocab_language}.bin"))
        return names

    def _weights(self, safe_name: str, pickled_name: str) -> list[Path]:
        files = self._shards(safe_name) or self._shards(pickled_name)
        if not files:
            raise UserError(f"no {safe_name} here", _WHOLE_FOLDER, self.path)
        if missing := [file.name for file in files if not file.is_file()]:
            raise UserError(f"the weights lack {some(missing)}", _WHOLE_FOLDER, self.path)
        pickled = [file for file in files if is_pickle(file)]
        if pickled and not self.allow_pickle:
            raise self._pickle_error(safe_name, pickled[0])
        return files

    def _pickle_error(self, safe_name: str, place: str | Path) -> UserError:
        remedy = f"Get the model's {safe_name}, or if you trust its source, --set {self.section}.allow_pickle=true"
        return UserError("these weights are a pickle, which could run code", remedy, place)

    def _shards(self, name: str) -> list[Path]:
        index = self.folder / f"{name}.index.json"
        if (self.folder / name).is_file():
            return [self.folder / name]
        if not index.is_file():
            return []
        shard_of = self._read_json(index.name).get("weight_map")
        if not isinstance(shard_of, dict):
            raise UserError("names no shards", _WHOLE_FOLDER, index)
        return sorted({self.folder / Path(str(shard)).name for shard in shard_of.values()})


def _with_shards(name: str, listed: Collection[str]) -> list[str]:
    if name in listed:
        return [name]
    stem, _, suffix = name.rpartition(".")
    return [file for file in listed if file == f"{name}.index.json" or fnmatch(file, f"{stem}-*-of-*.{suffix}")]


def is_pickle(weights: Path) -> bool:
    return weights.suffix != ".safetensors"
