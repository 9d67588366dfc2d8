"""Features on disk: per shard, one flat file of 16-bit floats and a JSON index."""

from __future__ import annotations

import hashlib
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.acoustic.features.kinds import FeatureFormat
from asrkit.acoustic.settings import FeatureSettings
from asrkit.base.errors import UserError, some
from asrkit.base.ragged import offsets
from asrkit.base.storage import atomic_path, read_json, write_json

_KIND = "feature index"
# Version 2 adds "frames". Features that need no such key are written as version 1, whose bytes models depend on.
_VERSION = 2
_STORED_TYPE = np.dtype("<f2")
_REMEDY = "Run the feature stage again with --force"

Folders = Path | Sequence[Path]


class Utterance(NamedTuple):
    id: str
    speed: float
    speaker: str
    text: str
    frames: int
    copy: int = 0  # 0 is the clean one, and the others are distorted

    @property
    def name(self) -> str:
        at_speed = self.id if self.speed == 1 else f"{self.id} at speed {self.speed:g}"
        return f"{at_speed}, distorted copy {self.copy}" if self.copy else at_speed

    def stored_fields(self) -> dict[str, Any]:
        """A clean utterance is stored as the first release did, so that its fingerprints and checkpoints hold."""
        fields = self._asdict()
        if not self.copy:
            del fields["copy"]
        return fields

    def __repr__(self) -> str:
        return f"Utterance({', '.join(f'{name}={value!r}' for name, value in self.stored_fields().items())})"


def write_shard(
    folder: Path,
    shard: int,
    shards: int,
    feature_format: FeatureFormat,
    features: Iterable[tuple[Utterance, NDArray[np.float32]]],
) -> None:
    stem = folder / f"shard-{shard}-of-{shards}"
    utterances = []
    with atomic_path(stem.with_suffix(".f16")) as path, path.open("wb") as file:
        for utterance, frames in features:
            file.write(frames.astype(_STORED_TYPE).tobytes())
            utterances.append(utterance.stored_fields())
    settings = feature_format.settings.without_neutral()
    further = feature_format.beyond_settings()
    index = {"shard": shard, "shards": shards, "settings": settings, **further, "utterances": utterances}
    write_json(stem.with_suffix(".json"), _KIND, _VERSION if further else 1, index)


def _has_every_shard(indexes: list[dict[str, Any]]) -> bool:
    """Several sets may be pooled, so a whole store has every shard of a split equally often."""
    found = Counter((index["shard"], index["shards"]) for index in indexes)
    for (shard, shards), count in found.items():
        next_shard = (shard + 1) % shards
        if found[next_shard, shards] != count:
            return False
    return bool(found)


class FeatureStore:
    """All shards in one or more folders, memory-mapped, in the order of utterance id and speed."""

    def __init__(self, folders: Folders) -> None:
        folders = [Path(folders)] if isinstance(folders, (str, Path)) else folders
        self.folder = folders[0]  # the one that messages name
        paths = [path for folder in folders for path in sorted(folder.glob("shard-*.json"))]
        indexes = [read_json(path, _KIND, _VERSION) for path in paths]
        if not _has_every_shard(indexes):
            raise UserError("the features are missing or incomplete", _REMEDY, self.folder)
        formats = [FeatureFormat.from_stored(FeatureSettings(**index["settings"]), index) for index in indexes]
        self.format = formats[0]
        if any(each.settings != self.format.settings or self.format.differences(each) for each in formats):
            raise UserError("the shards were made with different settings", _REMEDY, self.folder)
        self._files = [*paths, *(path.with_suffix(".f16") for path in paths)]
        entries = []
        for path, index in zip(paths, indexes, strict=True):
            entries += self._read_shard(path.with_suffix(".f16"), index)
        entries.sort(key=lambda entry: entry[0])
        self.utterances = [utterance for utterance, _ in entries]
        self._frames = [frames for _, frames in entries]
        self._refuse_repeats()

    def _read_shard(self, path: Path, index: dict[str, Any]) -> list[tuple[Utterance, NDArray[np.float16]]]:
        utterances = [Utterance(**fields) for fields in index["utterances"]]
        bounds = offsets([utterance.frames for utterance in utterances])
        all_frames = self._map(path, int(bounds[-1]))
        matrices = [all_frames[start:end] for start, end in pairwise(bounds)]
        return list(zip(utterances, matrices, strict=True))

    def _refuse_repeats(self) -> None:
        counts = Counter(utterance.name for utterance in self.utterances)
        repeated = [name for name, count in counts.items() if count > 1]
        if repeated:
            raise UserError(f"segments are stored twice: {some(repeated)}", "Give each segment its own id", self.folder)

    def _map(self, path: Path, frames: int) -> NDArray[np.float16]:
        shape = (frames, self.format.size)
        if not path.is_file() or path.stat().st_size != frames * shape[1] * _STORED_TYPE.itemsize:
            raise UserError("the feature file is missing or cut short", _REMEDY, path)
        if not frames:
            return np.zeros(shape, _STORED_TYPE)  # an empty file cannot be mapped
        return np.asarray(np.memmap(path, _STORED_TYPE, "r", shape=shape))

    def __len__(self) -> int:
        return len(self.utterances)

    def __getitem__(self, index: int) -> NDArray[np.float32]:
        return self._frames[index].astype(np.float32)

    def require_format(self, expected: FeatureFormat) -> None:
        if differing := self.format.differences(expected):
            cause = f"these features differ from the model's in {', '.join(differing)}"
            raise UserError(cause, "Use the same feature settings throughout", self.folder)

    def stamp(self) -> str:
        """Changes whenever the files are written again. Unlike `digest`, it does not read them."""
        statuses = [path.stat() for path in self._files]
        sizes_and_times = [(status.st_size, status.st_mtime_ns) for status in statuses]
        return hashlib.sha256(repr([self.utterances, sizes_and_times]).encode()).hexdigest()

    def digest(self) -> str:
        """Stored checkpoints hold this, so the `repr` of an `Utterance` must stay as it is."""
        digest = hashlib.sha256(repr(self.utterances).encode())
        for frames in self._frames:
            digest.update(frames.data)
        return digest.hexdigest()
