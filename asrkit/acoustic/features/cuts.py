"""A set's stored features as a Lhotse `CutSet`, which Lhotse and icefall read without asrkit.

None of Lhotse's readers maps one flat file, as training here does, so the cuts have a copy in its `numpy_files`.
"""

from __future__ import annotations

import hashlib
import json
from pathlib import Path
from typing import Any

import numpy as np
from lhotse import Features, MonoCut, MultiCut, Recording, SupervisionSegment
from lhotse.utils import compute_num_frames, fastcopy

from asrkit.acoustic.features.extraction import read_manifest
from asrkit.acoustic.features.kinds import FeatureFormat
from asrkit.acoustic.features.store import FeatureStore, Folders, Utterance
from asrkit.base.progress import track
from asrkit.base.storage import atomic_text

CUTS = "cuts.jsonl.gz"


def write_cuts(data: Path, features: Folders, out: Path, final_place: str) -> None:
    """`final_place` is where `out` will be read, since Lhotse's manifests hold absolute paths."""
    store = FeatureStore(features)
    recordings = {recording.id: recording for recording in read_manifest(data, "recordings")}
    segments = {segment.id: segment for segment in read_manifest(data, "supervisions")}
    with atomic_text(out / CUTS) as manifest:
        for index, utterance in enumerate(track(store.utterances, f"Cuts of {data.name}")):
            segment = segments[utterance.id]
            cut = _cut(utterance, segment, recordings[segment.recording_id], store.format, final_place)
            file = out / cut.features.storage_key
            file.parent.mkdir(parents=True, exist_ok=True)
            # Resampling and padding can make a frame more or less than Lhotse expects of the duration.
            rows = np.minimum(np.arange(cut.features.num_frames), utterance.frames - 1)
            np.save(file, store[index][rows].astype(np.float16))
            manifest.write(json.dumps(cut.to_dict(), ensure_ascii=False) + "\n")


def _cut(
    utterance: Utterance, segment: SupervisionSegment, recording: Recording, frames: FeatureFormat, folder: str
) -> Any:
    """A version at another speed or with distortion is not what the recording holds, so it has features alone."""
    name = utterance.id + (f"_sp{utterance.speed:g}" if utterance.speed != 1 else "")
    name += f"_distorted{utterance.copy}" if utterance.copy else ""
    is_as_recorded = name == utterance.id
    start = segment.start if is_as_recorded else 0.0
    duration = round(segment.duration / utterance.speed, 6)
    rate = recording.sampling_rate if is_as_recorded else frames.settings.sample_rate
    # An id may be no valid name for a file.
    key = hashlib.sha256(utterance.name.encode()).hexdigest()[:24]
    features = Features(
        type=f"asrkit-{frames.settings.kind}",
        num_frames=compute_num_frames(duration, frames.frame_seconds, rate),
        num_features=frames.size,
        frame_shift=frames.frame_seconds,
        sampling_rate=rate,
        start=start,
        duration=duration,
        storage_type="numpy_files",
        storage_path=folder,
        storage_key=f"{key[:2]}/{key}.npy",
        recording_id=recording.id,
        channels=segment.channel,
    )
    return (MultiCut if isinstance(segment.channel, list) else MonoCut)(
        id=name,
        start=start,
        duration=duration,
        channel=segment.channel,
        supervisions=[fastcopy(segment, id=name, start=0.0, duration=duration)],
        features=features,
        recording=recording if is_as_recorded else None,
    )
