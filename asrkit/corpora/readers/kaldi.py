"""Kaldi data folders: wav.scp and text, with segments, utt2spk and spk2gender where they exist.

A fifth field in `segments` is the channel. Relative audio paths are tried from the data folder, the two above it and
the working folder. The sets are folders such as train/, also under data/.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from asrkit.base.errors import UserError
from asrkit.base.textio import read_lines
from asrkit.corpora.audio import MISSING
from asrkit.corpora.corpus import Command, Corpus, Place, Segment, Skipped, merge
from asrkit.corpora.layout import find_sets, locate, nearby_folders, permitted_command, warn_of_unused
from asrkit.corpora.settings import SourceSettings
from asrkit.formats.kaldi_text import by_unique_id, parse_kaldi_text

_CHANNEL_LETTERS = {"A": 0, "B": 1}


class _Entry(NamedTuple):
    """What follows the id on a line."""

    value: str
    place: Place


def read(source: Path, settings: SourceSettings, encoding: str | None) -> Corpus:
    folders = [text.parent for text in source.glob("*/text")] or [text.parent for text in source.glob("data/*/text")]
    if not settings.sets and (source / "text").is_file():
        return _read_folder(source, None, settings, encoding)
    sets = find_sets(source, settings, folders)
    if not sets:
        remedy = "Give a folder with `text` and `wav.scp`, or one with such folders named train, dev and test"
        raise UserError("no Kaldi data folder here", remedy, source)
    warn_of_unused(folders, sets)
    return merge({name: _read_folder(folder, name, settings, encoding) for name, folder in sets.items()})


def _read_folder(folder: Path, name: str | None, settings: SourceSettings, encoding: str | None) -> Corpus:
    corpus = Corpus()

    def entries(file: str, field_counts: Sequence[int] = ()) -> dict[str, _Entry]:
        corpus.files.append(folder / file)
        return _read_entries(folder / file, field_counts, encoding)

    def optional_entries(file: str, field_counts: Sequence[int]) -> dict[str, _Entry] | None:
        return entries(file, field_counts) if (folder / file).exists() else None

    texts = entries("text")
    recordings = entries("wav.scp")
    spans = optional_entries("segments", (4, 5))
    speakers = optional_entries("utt2spk", (2,))
    genders = optional_entries("spk2gender", (2,)) or {}
    corpus.audio = {key: _audio(value, folder, settings, place) for key, (value, place) in recordings.items()}
    for key, (text, place) in texts.items():
        segment = Segment(key, key, text, place, name)
        if spans is not None:
            if key not in spans:
                corpus.skip(segment, "not in `segments`")
                continue
            segment = _with_span(segment, spans[key])
        if speakers is not None:
            if key not in speakers:
                raise place.error(f"'{key}' is not in utt2spk", "Give every utterance a speaker")
            speaker = speakers[key].value
            gender = genders[speaker].value if speaker in genders else ""
            segment = replace(segment, speaker=speaker, gender=gender)
        if segment.recording in recordings:
            corpus.segments.append(segment)
        else:
            corpus.skip(segment, MISSING, f"{place}: '{segment.recording}' is not in wav.scp")
    for key, entry in (spans or recordings).items():
        if key not in texts:
            corpus.skipped.append(Skipped(key, name or "", "no transcript", str(entry.place)))
    return corpus


def _read_entries(path: Path, field_counts: Sequence[int], encoding: str | None) -> dict[str, _Entry]:
    lines = list(parse_kaldi_text(read_lines(path, encoding), str(path)))
    for line in lines:
        if field_counts and (count := 1 + len(line.text.split())) not in field_counts:
            raise UserError(f"{count} fields instead of {field_counts[0]}", "Mend the line", path, line.line)
    return by_unique_id(((line.line, line.id, _Entry(line.text, Place(path, line.line))) for line in lines), path)


def _with_span(segment: Segment, span: _Entry) -> Segment:
    """From `recording start end [channel]`, where an end of -1 is the recording's."""
    recording, start, end, *channels = span.value.split()
    is_open_ended = end.rstrip("0") in ("-1", "-1.")
    return replace(
        segment,
        recording=recording,
        start=span.place.seconds(start),
        end=None if is_open_ended else span.place.seconds(end),
        channels=(_channel(channels[0], span.place),) if channels else None,
    )


def _channel(written: str, place: Place) -> int:
    if written.upper() in _CHANNEL_LETTERS:
        return _CHANNEL_LETTERS[written.upper()]
    if not written.isdecimal() or len(written) > 3:
        raise place.error(f"'{written[:40]}' is not a channel", "Write 0 for the first channel, and 1 for the second")
    return int(written)


def _audio(value: str, folder: Path, settings: SourceSettings, place: Place) -> Path | Command:
    if value.endswith("|"):
        return permitted_command(value[:-1].strip(), folder, settings, place)
    if not value:
        raise place.error("an id without an audio file", "Write `id path`")
    return locate(value.strip('"'), nearby_folders(folder))
