"""Pairs recordings with their transcripts: two files, or two folders whose files have the same names."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path
from typing import NamedTuple

from asrkit.alignment.aligner import SCORES_SUFFIX
from asrkit.base.errors import UserError, some
from asrkit.corpora.corpus import as_id
from asrkit.formats.folders import MEDIA_SUFFIXES, files_under, format_suffix, recording_name, transcript_files


class Pair(NamedTuple):
    id: str
    audio: Path
    text: Path


def find_pairs(audio: Path, text: Path) -> tuple[list[Pair], dict[str, str]]:
    """Also gives the files that have no partner, with the cause."""
    if not audio.exists():
        raise UserError("no such file or folder", "Check the path", audio)
    if not audio.is_dir() and not text.is_dir():
        return [Pair(_as_id(_name(Path(audio.name))), audio, text)], {}
    if not text.is_dir():
        raise UserError("a folder of recordings needs a folder of transcripts", "Give each recording a file", text)
    recordings = defaultdict(list)
    for path in files_under(audio) if audio.is_dir() else [audio]:
        if format_suffix(path) in MEDIA_SUFFIXES or path.suffix == SCORES_SUFFIX:
            recordings[_name(path.relative_to(audio if audio.is_dir() else audio.parent))].append(path)
    texts = transcript_files(text)
    pairs: dict[str, Pair] = {}
    for name, paths in recordings.items():
        if name not in texts:
            continue
        pair = Pair(_as_id(name), paths[0], texts[name])
        if pair.id in pairs:
            paths = [pairs[pair.id].audio, *paths]
        if len(paths) > 1:
            raise UserError(f"several recordings would have the id '{pair.id}': {some(paths)}", "Rename or move one")
        pairs[pair.id] = pair
    if not pairs:
        cause = f"no recording ({some(list(recordings), 3) or 'there is none'}) has a transcript of its name in {text}"
        raise UserError(cause, "Name them alike, as in audio/talk.mp3 and text/talk.txt", audio)
    alone = {str(paths[0]): "no transcript of this name" for name, paths in recordings.items() if name not in texts}
    if audio.is_dir():
        alone |= {str(path): "no recording of this name" for name, path in texts.items() if name not in recordings}
    return list(pairs.values()), alone


def _name(relative: Path) -> str:
    """As `transcript_files` has it."""
    return "/".join(map(recording_name, relative.parts)).removesuffix(SCORES_SUFFIX)


def _as_id(name: str) -> str:
    return as_id(name.replace("/", "-"))
