"""Lhotse manifests: recordings with supervisions, or cuts. Read as JSON, so that nothing in them is ever run.

They may be JSON or JSON lines. The sets come from names like x_supervisions_train.jsonl.gz and cuts_dev.jsonl.gz, or
from folders. Cuts may not be mixed or padded. Augmented copies and audio behind URLs are left out and listed.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from asrkit.base.errors import UserError
from asrkit.base.textio import read_lines
from asrkit.corpora.corpus import Corpus, Place, Segment, Skipped, as_id, merge
from asrkit.corpora.layout import find_sets, is_set_name, locate, nearby_folders, permitted_command, warn_of_unused
from asrkit.corpora.settings import SourceSettings
from asrkit.formats.json_lines import parse_records

_MANIFEST = re.compile(r"(?:(?P<prefix>.*)[_-])?(?P<kind>supervisions|cuts)(?:[_-](?P<suffix>.*))?\.jsonl?(?:\.gz)?")
_ROLE = re.compile(r"(?<![a-z])(train|dev|test).*")


class _Item(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False, coerce_numbers_to_str=True)


class _Source(_Item):
    type: str
    channels: list[int]
    source: str


class _Recording(_Item):
    id: str
    sources: list[_Source]
    transforms: list[dict[str, Any]] | None = None


class _Supervision(_Item):
    id: str = Field(pattern=r"\S")
    recording_id: str
    start: float
    duration: float
    channel: int | list[int] = 0
    text: str | None = None
    speaker: str | None = None
    gender: str | None = None
    custom: dict[str, Any] | None = None


class _Cut(_Item):
    start: float
    recording: _Recording
    supervisions: list[_Supervision] = []


_Model = TypeVar("_Model", bound=_Item)


def read(source: Path, settings: SourceSettings, encoding: str | None) -> Corpus:
    folders = [path for path in source.glob("*/") if find_manifests(path)]
    if sets := find_sets(source, settings, folders):
        warn_of_unused(folders, sets)
    else:
        found = find_manifests(source)
        sets = {name: path for path in found if (name := _set_name(path))}
        if not sets:
            return read_manifest(source, None, settings, encoding)
        if len(sets) < len(found):
            raise UserError("cannot tell the set of every manifest", "Name them with --sets (or corpus.sets)", source)
    return merge({name: read_manifest(path, name, settings, encoding) for name, path in sets.items()})


def is_manifest(path: Path) -> bool:
    return _MANIFEST.fullmatch(path.name) is not None


def find_manifests(path: Path) -> list[Path]:
    """A folder's supervision manifests, or if it has none, its cut manifests."""
    by_kind = defaultdict(list)
    for file in sorted(path.glob("*.json*")):
        if named := _MANIFEST.fullmatch(file.name):
            by_kind[named["kind"]].append(file)
    return by_kind["supervisions"] or by_kind["cuts"]


def _set_name(manifest: Path) -> str | None:
    named = _MANIFEST.fullmatch(manifest.name)
    if named is None:
        return None
    label = named["suffix"] or named["prefix"] or ""
    role = _ROLE.search(label.lower())
    return role[0] if role and is_set_name(role[0]) else None


def read_manifest(path: Path, name: str | None, settings: SourceSettings, encoding: str | None) -> Corpus:
    found = find_manifests(path) if path.is_dir() else [path]
    if len(found) != 1:
        remedy = "Give one manifest, or a folder with one for each set, such as supervisions_train.jsonl.gz"
        raise UserError(f"{len(found)} supervision or cut manifests here", remedy, path)
    manifest = found[0]
    corpus = Corpus(files=[manifest])
    if "supervisions" not in manifest.name:
        for cut, place in _items(manifest, _Cut, encoding):
            for supervision in cut.supervisions:
                shifted = supervision.model_copy(update={"start": round(cut.start + supervision.start, 6)})
                _add(corpus, shifted, cut.recording, name, place, settings)
        return corpus
    recordings_file = manifest.with_name(manifest.name.replace("supervisions", "recordings"))
    corpus.files.append(recordings_file)
    recordings = {recording.id: recording for recording, _ in _items(recordings_file, _Recording, encoding)}
    for supervision, place in _items(manifest, _Supervision, encoding):
        if supervision.recording_id not in recordings:
            cause = f"recording '{supervision.recording_id}' is not in {recordings_file.name}"
            raise place.error(cause, "Add it, or run `lhotse fix`")
        _add(corpus, supervision, recordings[supervision.recording_id], name, place, settings)
    return corpus


def _items(path: Path, model: type[_Model], encoding: str | None) -> Iterator[tuple[_Model, Place]]:
    for record in parse_records(read_lines(path, encoding), str(path)):
        place = Place(path, record.line)
        try:
            yield model.model_validate(record.fields), place
        except ValidationError as error:
            fault = error.errors()[0]
            kind = model.__name__.lstrip("_").lower()
            key = ".".join(map(str, fault["loc"]))
            remedy = "Give recordings with supervisions, or cuts that are not mixed or padded"
            raise place.error(f"not a Lhotse {kind} ({key}: {fault['msg']})", remedy) from None


def _add(
    corpus: Corpus, item: _Supervision, recording: _Recording, name: str | None, place: Place, settings: SourceSettings
) -> None:
    wanted = [item.channel] if isinstance(item.channel, int) else item.channel
    source = next((source for source in recording.sources if set(wanted) <= set(source.channels)), None)
    if source is None or source.type not in ("file", "command"):
        corpus.skipped.append(Skipped(item.id, name or "", "audio is not one local file", str(place)))
    elif any(transform.get("name") != "Resample" for transform in recording.transforms or []):
        corpus.skipped.append(Skipped(item.id, name or "", "augmented copy", str(place)))
    else:
        key = recording.id if len(recording.sources) == 1 else f"{recording.id}-{recording.sources.index(source)}"
        folder = place.path.parent
        if source.type == "command":
            corpus.add_audio(key, permitted_command(source.source, folder, settings, place), place)
        else:
            corpus.add_audio(key, locate(source.source, nearby_folders(folder)), place)
        segment = Segment(
            as_id(item.id),
            key,
            item.text or "",
            place,
            name,
            start=item.start,
            end=item.start + item.duration,
            channels=tuple(source.channels.index(channel) for channel in wanted),
            speaker=item.speaker,
            gender=item.gender or "",
            condition=str((item.custom or {}).get("condition", "")),
        )
        corpus.segments.append(segment)
