"""Decoding with FFmpeg's libraries, through PyAV.

FFmpeg also plays playlists, which name other files and addresses. So it gets an open file and never a name, may use
only the demuxers of self-contained formats, and is allowed no protocol with which to open anything else.
"""

from __future__ import annotations

import importlib.util
import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from itertools import chain
from pathlib import Path
from typing import Any, BinaryIO

from packaging.version import Version

from asrkit.base.errors import UserError
from asrkit.base.storage import atomic_path
from asrkit.corpora.audio.files import EMPTY, TRUNCATED, UNREADABLE, BadAudio, import_soundfile

_OPTIONS = {
    "format_whitelist": "aac,ac3,aiff,amr,ape,asf,au,avi,caf,flac,flv,matroska,mov,mp3,mpeg,mpegts,ogg,w64,wav,wv",
    "protocol_whitelist": "none",
    # Of a WAV header. A WAV file comes here when that length is wrong.
    "ignore_length": "1",
}
# The other containers only estimate their length.
_FORMATS_WITH_EXACT_LENGTH = ("mov", "matroska")
_MOST_MISSING_SECONDS = 0.25
_MOST_FLAC_CHANNELS = 8
_log = logging.getLogger(__name__)


def packet_seconds(path: Path) -> float:
    """How long the file's packets last, which is quick to find without decoding. 0 if that cannot be told."""
    if not _can_check_lengths():
        return 0.0
    try:
        with path.open("rb") as file, _opened(file, str(path)) as container:
            stream = container.streams.audio[0]
            ticks = sum(packet.duration or 0 for packet in container.demux(stream))
            return float(ticks * stream.time_base)
    except BadAudio:
        return 0.0


@cache
def _can_check_lengths() -> bool:
    if importlib.util.find_spec("av") is None:
        _log.warning("without the av package, MP3 and FLAC files are read only as far as stated. Run `asrkit setup`")
        return False
    return True


def decode_to_flac(file: BinaryIO, name: str, target: Path) -> None:
    """Stores the first audio track, a frame at a time. Raises BadAudio."""
    soundfile = import_soundfile()
    with _opened(file, name) as container, atomic_path(target) as partial:
        frames = _frames(container, name)
        first = next(frames, None)
        if first is None:
            raise BadAudio(EMPTY, f"{name}: no samples")
        channels = len(first.layout.channels)
        if channels > _MOST_FLAC_CHANNELS:
            raise BadAudio(UNREADABLE, f"{name}: {channels} channels, and the limit is {_MOST_FLAC_CHANNELS}")
        try:
            with soundfile.SoundFile(partial, "w", first.sample_rate, channels, format="FLAC") as flac:
                for frame in _as_16_bits(chain([first], frames), first.layout, first.sample_rate):
                    flac.write(frame.to_ndarray().reshape(-1, channels))
        except soundfile.LibsndfileError as error:
            cause = f"cannot store the audio of {name} ({error.error_string})"
            raise UserError(cause, "Check that the disk has room", target.parent) from None


@contextmanager
def _opened(file: BinaryIO, name: str) -> Iterator[Any]:
    try:
        import av
    except ImportError:
        raise UserError("this kind of audio needs the av package", "Run `asrkit setup`", name) from None
    # Older versions stop at a tag that is not UTF-8, unless they are told otherwise. Newer ones cannot be told.
    tolerance: dict[str, Any] = {"metadata_errors": "ignore"} if Version(av.__version__).major < 19 else {}
    # Newer versions warn of every file that is no WAV.
    warnings.filterwarnings("ignore", message=r".* did not use these options: \{'ignore_length': '1'\}")
    try:
        with av.open(file, "r", container_options=_OPTIONS, **tolerance) as container:
            if not container.streams.audio:
                raise BadAudio(UNREADABLE, f"{name}: no audio track")
            yield container
    except av.FFmpegError as error:
        raise BadAudio(UNREADABLE, f"{name}: damaged, or in no known audio format ({error.strerror})") from None


def _frames(container: Any, name: str) -> Iterator[Any]:
    import av

    track = container.streams.audio[0]
    damaged_seconds = 0.0
    last_end = 0.0
    # All tracks, because the container's length is that of the longest.
    for packet in container.demux():
        seconds = float((packet.duration or 0) * packet.stream.time_base)
        if packet.pts is not None:
            last_end = max(last_end, float(packet.pts * packet.stream.time_base) + seconds)
        if packet.stream.index != track.index:
            continue
        try:
            yield from packet.decode()
        except av.InvalidDataError:
            # A tag between joined files spoils one packet.
            damaged_seconds += seconds
    stated_seconds = (container.duration or 0) / av.time_base
    is_exact = container.format.name.startswith(_FORMATS_WITH_EXACT_LENGTH)
    if is_exact and stated_seconds - last_end > _MOST_MISSING_SECONDS:
        raise BadAudio(TRUNCATED, f"{name}: {last_end:.1f} of {stated_seconds:.1f} s")
    if damaged_seconds > _MOST_MISSING_SECONDS:
        raise BadAudio(UNREADABLE, f"{name}: {damaged_seconds:.1f} s of it are damaged")


def _as_16_bits(frames: Iterator[Any], layout: Any, rate: int) -> Iterator[Any]:
    """Interleaved, and at one rate and layout even if the file changes them on the way."""
    import av

    resampler = None
    current_shape = None
    for frame in frames:
        shape = (frame.format.name, frame.layout.name, frame.sample_rate)
        if resampler is None or shape != current_shape:
            if resampler is not None:
                yield from resampler.resample(None)
            resampler = av.AudioResampler(format="s16", layout=layout, rate=rate)
            current_shape = shape
        yield from resampler.resample(frame)
    if resampler is not None:
        yield from resampler.resample(None)
