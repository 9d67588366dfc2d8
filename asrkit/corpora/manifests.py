"""The files of a prepared set.

An experiment's manifests are made and validated by Lhotse's classes. `asrkit prepare` works without torch, which Lhotse
imports, so it writes the same fields directly.
"""

from __future__ import annotations

import gzip
import json
from collections.abc import Iterable, Mapping
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from asrkit.base.errors import UserError
from asrkit.base.storage import atomic_text
from asrkit.corpora.audio import Audio
from asrkit.corpora.corpus import Segment
from asrkit.formats.kaldi_text import write_kaldi_text
from asrkit.formats.segment_table import SegmentInfo, write_segment_table

SEGMENT_TABLE = "segments.tsv"
SET_FILES = ("text", SEGMENT_TABLE, "recordings.jsonl.gz", "supervisions.jsonl.gz")

_Items = list[dict[str, Any]]


def write_text(folder: Path, segments: Iterable[Segment]) -> None:
    ordered = sorted(segments, key=lambda segment: segment.id)
    write_kaldi_text(folder / "text", {segment.id: segment.text.split() for segment in ordered})
    table = {}
    for segment in ordered:
        duration = segment.duration if segment.duration > 0 else None
        table[segment.id] = SegmentInfo(segment.voice, segment.gender, segment.condition, duration)
    write_segment_table(folder / SEGMENT_TABLE, table)


def write_manifests(folder: Path, segments: Iterable[Segment], audio: Mapping[str, Audio], with_lhotse: bool) -> None:
    ordered = sorted(segments, key=lambda segment: segment.id)
    names = sorted({segment.recording for segment in ordered} & audio.keys())
    recordings = [_recording_fields(name, audio[name]) for name in names]
    supervisions = [_supervision_fields(segment, audio.get(segment.recording)) for segment in ordered]
    # The files are the same without its validation, so work that needs no torch can do without Lhotse.
    if with_lhotse and find_spec("lhotse"):
        recordings, supervisions = _through_lhotse(recordings, supervisions)
    _write_manifest(folder / "recordings.jsonl.gz", recordings)
    _write_manifest(folder / "supervisions.jsonl.gz", supervisions)


def _through_lhotse(recording_fields: _Items, supervision_fields: _Items) -> tuple[_Items, _Items]:
    """The items as Lhotse's classes serialise them, once Lhotse has validated them."""
    from lhotse import Recording, SupervisionSegment, validate_recordings_and_supervisions

    recordings = {fields["id"]: Recording.from_dict(fields) for fields in recording_fields}
    supervisions = [SupervisionSegment.from_dict(fields) for fields in supervision_fields]
    # A corpus of text alone has nothing to validate against. Whole sets would draw warnings about what is no fault
    # here, such as mixed sampling rates, so each segment is validated by itself.
    for supervision in supervisions if recordings else ():
        try:
            validate_recordings_and_supervisions(recordings[supervision.recording_id], supervision)
        except AssertionError as error:
            cause = f"Lhotse refuses segment '{supervision.id}': {error}"
            raise UserError(cause, "Correct it in the corpus, or remove it") from None
    return [item.to_dict() for item in recordings.values()], [item.to_dict() for item in supervisions]


def _write_manifest(path: Path, items: _Items) -> None:
    """Lhotse's `to_file` would put the time into the gzip header, and every later step would be redone."""
    with atomic_text(path) as file:
        file.writelines(json.dumps(item, ensure_ascii=False) + "\n" for item in items)


def _recording_fields(name: str, audio: Audio) -> dict[str, Any]:
    channels = list(range(audio.channels))
    return {
        "id": name,
        "sources": [{"type": "file", "channels": channels, "source": str(audio.path)}],
        "sampling_rate": audio.sample_rate,
        "num_samples": audio.samples,
        "duration": audio.duration,
        "channel_ids": channels,
    }


def _supervision_fields(segment: Segment, audio: Audio | None) -> dict[str, Any]:
    channel_count = audio.channels if audio else 1
    channels = list(segment.channels or range(channel_count))
    supervision: dict[str, Any] = {
        "id": segment.id,
        "recording_id": segment.recording,
        "start": segment.start,
        "duration": segment.duration,
        "channel": channels if len(channels) > 1 else channels[0],
        "text": segment.text,
        "speaker": segment.voice,
    }
    if segment.gender:
        supervision["gender"] = segment.gender
    if segment.condition:
        supervision["custom"] = {"condition": segment.condition}
    return supervision


def read_plain_manifest(folder: Path, kind: str) -> list[dict[str, Any]]:
    """As plain JSON, since importing Lhotse would cost every run seconds. Empty until stage 0 has written it."""
    path = folder / f"{kind}.jsonl.gz"
    if not path.exists():
        return []
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        return list(map(json.loads, lines))
