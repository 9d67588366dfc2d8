"""From a set's Lhotse manifests to its stored features."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, islice
from pathlib import Path
from typing import NamedTuple

import numpy as np
from lhotse import Recording, SupervisionSegment, load_manifest_lazy
from lhotse.audio import get_audio_duration_mismatch_tolerance, set_audio_duration_mismatch_tolerance
from numpy.typing import NDArray

from asrkit.acoustic.features.distortion import Distorter
from asrkit.acoustic.features.kinds import Array, FeatureExtractor, kind_of
from asrkit.acoustic.features.resampling import resampled
from asrkit.acoustic.features.store import Utterance, write_shard
from asrkit.acoustic.launch import torch_threads
from asrkit.acoustic.settings import FeatureSettings
from asrkit.base.errors import UserError
from asrkit.base.progress import track
from asrkit.stack import require_device

# Lhotse pads audio that is this much shorter than its manifest says. Its own half second would hide a cut-off word.
_MISSING_SECONDS_ALLOWED = 0.1
# Resampling can make a segment a little longer.
_ROUNDING_SECONDS = 0.001
# An extractor makes its batches from so many.
_PASSAGES_FOR_A_GPU = 128


def extract_features(
    settings: FeatureSettings,
    data: Path,
    out: Path,
    *,
    perturb: bool = False,
    shard: int = 0,
    shards: int = 1,
    device: str = "cpu",
) -> None:
    """Writes one shard of a set. However many shards there are, together they hold the same features."""
    if not 0 <= shard < shards:
        raise ValueError(f"there is no shard {shard} of {shards}")
    require_device(device)
    kind = kind_of(settings)
    recordings = {recording.id: recording for recording in read_manifest(data, "recordings")}
    speeds = sorted(set(settings.speeds)) if perturb else [1.0]
    copies = settings.distortion.copies if perturb else 0
    groups = _passages(read_manifest(data, "supervisions"), kind.passage_seconds() * speeds[0])[shard::shards]
    distort = Distorter(settings.distortion, settings.sample_rate)

    def versions() -> Iterator[list[_Version]]:
        """Each passage at each speed, clean and distorted."""
        for group in track(groups, f"Features of {data.name}"):
            loaded = [(segment, recordings[segment.recording_id]) for segment in group]
            audio = [(load_samples(recording, segment), recording.sampling_rate) for segment, recording in loaded]
            for speed in speeds:
                clean = [resampled(samples, rate, settings, speed) for samples, rate in audio]
                for copy in range(1 + copies):
                    yield [version(segment, wave, speed, copy) for segment, wave in zip(group, clean, strict=True)]

    def version(segment: SupervisionSegment, clean: Array, speed: float, copy: int) -> _Version:
        wave = distort(clean, _distortion_rng(segment.id, speed, copy)) if copy else clean
        return _Version(Utterance(segment.id, speed, _speaker(segment), segment.text or "", 0, copy), wave)

    with strict_durations(), torch_threads(1):
        extractor = kind.extractor(device)
        at_once = 1 if device == "cpu" else _PASSAGES_FOR_A_GPU
        stored_format = replace(extractor.format, settings=settings)  # with the speeds and copies
        write_shard(out, shard, shards, stored_format, _extracted(extractor, versions(), at_once))


class _Version(NamedTuple):
    utterance: Utterance  # its frames are not counted yet
    wave: Array


def _extracted(
    extractor: FeatureExtractor, passages: Iterator[list[_Version]], at_once: int
) -> Iterator[tuple[Utterance, Array]]:
    while chunk := list(islice(passages, at_once)):
        features = extractor.extract_passages([[version.wave for version in passage] for passage in chunk])
        for version, frames in zip(chain.from_iterable(chunk), features, strict=True):
            yield version.utterance._replace(frames=len(frames)), frames


def _passages(segments: list[SupervisionSegment], most_seconds: float) -> list[list[SupervisionSegment]]:
    """Each speaker's segments follow one another. One that is longer than a passage stands alone."""
    if not most_seconds:
        return [[segment] for segment in sorted(segments, key=lambda segment: segment.id)]
    passages: list[list[SupervisionSegment]] = []
    seconds = math.inf
    for segment in sorted(segments, key=lambda each: (_speaker(each), each.recording_id, each.start, each.id)):
        if seconds + segment.duration > most_seconds:
            passages.append([])
            seconds = 0.0
        passages[-1].append(segment)
        seconds += segment.duration + _ROUNDING_SECONDS
    return passages


def _distortion_rng(segment_id: str, speed: float, copy: int) -> np.random.Generator:
    """Seeded by the utterance alone, so that neither shards nor runs change the features."""
    return np.random.default_rng(list(f"{segment_id} {speed} {copy}".encode()))


@contextmanager
def strict_durations() -> Iterator[None]:
    """Within it, `load_samples` refuses audio that ends before its segment does."""
    tolerance = get_audio_duration_mismatch_tolerance()
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about Lhotse's own changes of speed, which are not used
        set_audio_duration_mismatch_tolerance(_MISSING_SECONDS_ALLOWED)
    try:
        yield
    finally:
        set_audio_duration_mismatch_tolerance(tolerance)


def _speaker(segment: SupervisionSegment) -> str:
    """Without a label, the whole recording counts as one speaker."""
    if segment.speaker in (None, "", "unknown"):
        return f"in {segment.recording_id}"
    return segment.speaker


def read_manifest(data: Path, kind: str) -> list:
    path = data / f"{kind}.jsonl.gz"
    if not path.is_file():
        raise UserError("no such manifest", "Run the data stage first", path)
    return list(load_manifest_lazy(path) or ())


def load_samples(recording: Recording, segment: SupervisionSegment) -> NDArray[np.float32]:
    if any(source.type != "file" for source in recording.sources):
        cause = f"recording '{recording.id}' comes from a command or an address, not from a file"
        raise UserError(cause, "Convert it to an audio file and prepare the corpus again")
    path = recording.sources[0].source
    remedy = "Restore the file, then run again from stage 0"
    if not Path(path).is_file():
        raise UserError(f"the audio of segment '{segment.id}' is missing", remedy, path)
    place = f"segment '{segment.id}' ({segment.start:.2f} to {segment.end:.2f} s)"
    try:
        samples = recording.load_audio(channels=segment.channel, offset=segment.start, duration=segment.duration)
    except MemoryError:
        raise
    except Exception as error:  # each of Lhotse's audio backends has errors of its own
        raise UserError(f"the audio is damaged or cut short: {place} cannot be read", remedy, path) from error
    if not np.isfinite(samples).all():
        raise UserError(f"{place} has samples that are not numbers", remedy, path)
    return samples
