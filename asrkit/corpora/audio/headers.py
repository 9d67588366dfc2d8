"""A header may promise more than a file holds, because it was cut short, or less, because it was streamed or joined.

The end of each file is checked against its header. A WAV file may lack 0.1 s. PyAV cannot take this over:
it decodes an Ogg file that was cut short as a whole one, and reports the same of a cut WAV file as of a streamed one.
Of a WAV file that holds more than it states, it either drops the rest or takes the tags behind the samples for audio.
"""

from __future__ import annotations

import re
import struct
from pathlib import Path
from typing import Any

from asrkit.corpora.audio import ffmpeg
from asrkit.corpora.audio.files import EMPTY, TRUNCATED, BadAudio

# Some programs count the header among the samples. So little that is missing, or is left over, holds no word.
_SLACK_SECONDS = 0.1
# Programs that write WAV to a pipe cannot know its length, and put about 2 ** 31 or 2 ** 32 in the header.
_STREAMED_WAV_BYTES = 0x7FFF0000
UNKNOWN_LENGTH = 2**63 - 1
_SIZES_IN_LOG = re.compile(r"^\s*(?:data|SSND) : (?P<stated>\d+) \(should be (?P<present>\d+)\)", re.MULTILINE)
_RIFF_CHUNK = struct.Struct("<4sI")

_MP3_FRAME_SAMPLES = 1152
# An encoder's delay and padding, which a decoder removes if a Xing header states them.
_MP3_PADDING_SAMPLES = 4 * _MP3_FRAME_SAMPLES
_MP3_SLACK_SECONDS = 0.2

_LONGEST_OGG_PAGE = 65307
_OGG_PAGE = re.compile(rb"OggS\x00(?P<flags>[\x00-\x07]).{8}(?P<serial>.{4}).{8}(?P<lacing_size>.)", re.DOTALL)
_LAST_PAGE_FLAG = 4


def count_samples(file: Any, path: Path) -> int | None:
    """The length of an open `SoundFile`, or None if libsndfile would not read all of it. Raises BadAudio."""
    if file.format == "MP3":
        return _count_mp3_samples(file, path)
    if file.format == "OGG":
        if _is_chained_ogg(path):
            return None
    elif file.frames == UNKNOWN_LENGTH or _holds_more_than_stated(file, path):
        return None
    else:
        _require_stated_samples(file, path)
    if not file.frames:
        raise BadAudio(EMPTY, f"{path}: no samples")
    return file.frames


def _holds_more_than_stated(file: Any, path: Path) -> bool:
    if file.format in ("WAV", "WAVEX"):
        unstated_seconds = _unstated_wav_seconds(path)
        return unstated_seconds > (_SLACK_SECONDS if file.frames else 0)
    if file.format == "FLAC":
        return ffmpeg.packet_seconds(path) > file.frames / file.samplerate + _SLACK_SECONDS
    return False


def _unstated_wav_seconds(path: Path) -> float:
    """A recorder that is stopped abruptly leaves samples behind the `data` chunk, where only other chunks belong."""
    bytes_per_second = 0
    with path.open("rb") as file:
        if not file.read(12).startswith(b"RIFF"):
            return 0.0
        name = b""
        while name != b"data":
            header = file.read(_RIFF_CHUNK.size)
            if len(header) < _RIFF_CHUNK.size:
                return 0.0
            name, size = _RIFF_CHUNK.unpack(header)
            next_chunk = file.tell() + size + size % 2
            if name == b"fmt ":
                bytes_per_second = int.from_bytes(file.read(12)[8:], "little")
            file.seek(next_chunk)
        left_over = path.stat().st_size - next_chunk
        if left_over < _RIFF_CHUNK.size or not bytes_per_second:
            return 0.0
        # From a byte earlier, because not every program pads a chunk to an even size.
        file.seek(next_chunk - 1)
        following = file.read(1 + _RIFF_CHUNK.size)
    if _is_metadata(following[1:], left_over) or (size % 2 and _is_metadata(following[:-1], left_over)):
        return 0.0
    return left_over / bytes_per_second


def _is_metadata(header: bytes, left_over: int) -> bool:
    name, size = _RIFF_CHUNK.unpack(header)
    is_chunk = re.fullmatch(rb"[\w ]{4}", name) is not None and size <= left_over
    return is_chunk or header.startswith((b"ID3", b"APETAGEX"))


def _require_stated_samples(file: Any, path: Path) -> None:
    if sizes := _SIZES_IN_LOG.search(file.extra_info):
        stated = int(sizes["stated"])
        present = int(sizes["present"])
        seconds_per_byte = file.frames / file.samplerate / max(present, 1)
        if stated < _STREAMED_WAV_BYTES and (stated - present) * seconds_per_byte > _SLACK_SECONDS:
            raise BadAudio(TRUNCATED, f"{path}: {present} of {stated} bytes")
    if file.frames and not _has_last_sample(file):
        raise BadAudio(TRUNCATED, f"{path}: the end of the file is missing")


def _has_last_sample(file: Any) -> bool:
    if not file.seekable():
        return True
    try:
        file.seek(file.frames - 1)
        return len(file.read(1)) == 1
    except RuntimeError:
        return False


def _is_chained_ogg(path: Path) -> bool:
    """Whether the file ends in another stream than it starts with (RFC 3533). Raises BadAudio if it is cut short."""
    with path.open("rb") as file:
        first_page = _OGG_PAGE.search(file.read(_LONGEST_OGG_PAGE))
        file.seek(max(0, path.stat().st_size - _LONGEST_OGG_PAGE))
        tail = file.read()
    for page in reversed(list(_OGG_PAGE.finditer(tail))):
        lacing_end = page.end() + page["lacing_size"][0]
        page_end = lacing_end + sum(tail[page.end() : lacing_end])
        # A live recording ends with a whole page too, but may not flag it as the last.
        if page_end == len(tail) or (page_end < len(tail) and page["flags"][0] & _LAST_PAGE_FLAG):
            return first_page is not None and page["serial"] != first_page["serial"]
        if page_end > len(tail):
            break
    raise BadAudio(TRUNCATED, f"{path}: the end of the file is missing")


def _count_mp3_samples(file: Any, path: Path) -> int | None:
    """Without a Xing header the stated length is an estimate from the first frame, and libsndfile stops there."""
    samples = 0
    while decoded := len(file.read(1 << 20, dtype="int16")):
        samples += decoded
    with path.open("rb") as raw:
        has_xing_header = re.search(rb"\x00(Xing|Info)\x00", raw.read(1 << 14)) is not None
    unread_samples = ffmpeg.packet_seconds(path) * file.samplerate - samples
    if round(unread_samples) > (_MP3_PADDING_SAMPLES if has_xing_header else _MP3_FRAME_SAMPLES):
        return None
    if not samples or (has_xing_header and file.frames - samples > _MP3_SLACK_SECONDS * file.samplerate):
        raise BadAudio(TRUNCATED, f"{path}: {samples} of {file.frames} samples")
    return samples
