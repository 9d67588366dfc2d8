"""The one walk through a user's folder, and the name that a recording's files share."""

from __future__ import annotations

import logging
import os
import re
import unicodedata
from collections import defaultdict
from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.base.textio import Source

MEDIA_SUFFIXES = (
    "wav", "flac", "sph", "opus", "ogg", "mp3", "raw", "aiff", "aif", "oga",
    "m4a", "m4b", "aac", "webm", "mka", "wma", "amr", "3gp", "mp4", "mkv", "mov", "avi",
)  # fmt: skip
# Whisper writes one transcript in five formats. The first here that a recording has is read.
_TRANSCRIPT_SUFFIXES = (
    "txt", "stm", "ctm", "trn", "lab", "ref", "hyp", "srt", "vtt", "tsv", "csv", "json", "jsonl", "nlp", "textgrid", "",
)  # fmt: skip
_COMPRESSION = r"(?:\.(?:gz|xz|bz2))?"
_SUFFIXES = re.compile(
    rf"(?:\.(?:{'|'.join(MEDIA_SUFFIXES)}))?(?:\.(?:{'|'.join(_TRANSCRIPT_SUFFIXES)}trs))?{_COMPRESSION}$",
    re.IGNORECASE,
)
_NOT_A_TEXT = re.compile(r"readme|licen[cs]e|copying", re.IGNORECASE)
_log = logging.getLogger(__name__)


def files_under(folder: Path) -> list[Path]:
    """Follows linked folders, once each. Leaves out what is hidden, and what `prepare` wrote."""
    files = []
    waiting = [folder]
    seen = {folder.resolve()}
    while waiting:
        for path in sorted(waiting.pop().iterdir()):
            if path.name.startswith((".", "__MACOSX")):
                continue
            if not path.is_dir():
                files.append(path)
            elif path.resolve() not in seen and not is_output(path):
                seen.add(path.resolve())
                # Links come last, so that a folder that is also here itself keeps its own name.
                waiting.insert(0 if path.is_symlink() else len(waiting), path)
    return sorted(files)


def is_output(folder: Path) -> bool:
    """Whether `prepare` wrote it. People put that folder inside the corpus, and it is no part of it."""
    return (folder / "summary.json").is_file() and (folder / "segments.tsv").is_file()


def format_suffix(name: Source) -> str:
    """`ctm` for `dev.CTM.gz`, and nothing for `text`."""
    uncompressed = re.sub(rf"{_COMPRESSION}$", "", os.path.basename(name).lower())
    return os.path.splitext(uncompressed)[1].removeprefix(".")


def recording_name(written: Source) -> str:
    """`talk` for `talk.wav`, `audio\\talk.trs`, `talk.txt.gz` and whisper.cpp's `talk.wav.txt`."""
    name = re.split(r"[/\\]", os.fsencode(written).decode(errors="replace"))[-1]
    # macOS stores the accents in file names decomposed.
    return unicodedata.normalize("NFC", _SUFFIXES.sub("", name, count=1))


def transcript_files(folder: Path) -> dict[str, Path]:
    """The one transcript of each recording, under the recording's name with its subfolders."""
    by_name: dict[str, list[Path]] = defaultdict(list)
    unread = []
    for path in files_under(folder):
        if format_suffix(path) in _TRANSCRIPT_SUFFIXES and not _NOT_A_TEXT.fullmatch(recording_name(path)):
            by_name["/".join(map(recording_name, path.relative_to(folder).parts))].append(path)
        elif format_suffix(path) not in MEDIA_SUFFIXES:
            unread.append(path)
    if not by_name:
        raise UserError("the folder has no transcripts", "Give a .txt, .srt or other file for each recording", folder)
    for paths in by_name.values():
        paths.sort(key=lambda path: _TRANSCRIPT_SUFFIXES.index(format_suffix(path)))
        unread += paths[1:]
    if unread:
        message = "%s: %d files are not read, being of another kind or having the name of one that is: %s"
        _log.warning(message, folder, len(unread), some([path.name for path in unread], 4))
    return {name: paths[0] for name, paths in by_name.items()}


def prose_files(folder: Path) -> list[Path]:
    """The files of a folder of running text."""
    files = [path for path in files_under(folder) if format_suffix(path) == "txt" and not _NOT_A_TEXT.match(path.name)]
    if not files:
        raise UserError("no .txt file in this folder, plain or compressed", "Give the file itself", folder)
    return files
