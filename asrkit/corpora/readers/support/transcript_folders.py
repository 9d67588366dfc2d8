"""Corpora with a transcript file for each recording: finding the transcripts, their audio and their sets.

The sets come from folders, or from lists that name a transcript on each line: train.lst, train.list, train.txt or just
train.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from fnmatch import fnmatchcase
from pathlib import Path, PureWindowsPath
from unicodedata import normalize

from asrkit.base.errors import UserError, suggest
from asrkit.base.textio import numbered_lines
from asrkit.corpora.audio import FFMPEG_SUFFIXES, SUFFIXES
from asrkit.corpora.corpus import Corpus, Place, Skipped, as_id
from asrkit.corpora.layout import find_sets, sets_of_folders
from asrkit.corpora.settings import SourceSettings
from asrkit.formats.folders import files_under, recording_name

_LIST_SUFFIXES = ("", ".lst", ".list", ".txt")
# Folders that sort files by their kind, as in wav/s1/1.wav and txt/s1/1.txt.
_KIND_FOLDER = re.compile(
    r"(audio|wav|flac|mp3|sph|clip|recording|sound|data|txt|text|transcript|transcription|lab|label|textgrid|stm)"
    r"s?([\d_-].*)?",
    re.IGNORECASE,
)


def is_audio(path: Path) -> bool:
    return path.suffix.lower() in SUFFIXES


def _name_key(written: str) -> str:
    return recording_name(written).lower()


def _preference(audio: Path) -> int:
    return SUFFIXES.index(audio.suffix.lower())


def _needs_ffmpeg(audio: Path) -> bool:
    return audio.suffix.lower() in FFMPEG_SUFFIXES


class Folder:
    """The files of a corpus. If `source` is one transcript, these are the files beside it."""

    def __init__(self, source: Path, suffixes: Collection[str], settings: SourceSettings) -> None:
        self._source = source
        self._settings = settings
        if source.is_dir():
            self.root = source
            files = files_under(source)
            self.transcripts = self._chosen([path for path in files if path.suffix.lower() in suffixes])
        else:
            self.root = source.parent
            # In TED-LIUM's layout, stm/ and sph/ are side by side.
            files = sorted(self.root.glob("*")) + self._in_sibling_folders()
            self.transcripts = [source]
        self.audio = [path for path in files if is_audio(path)]
        self._audio_by_name: dict[str, list[Path]] = defaultdict(list)
        self._audio_by_folder: dict[tuple[Path, str], Path] = {}
        for path in sorted(self.audio, key=_preference):
            name = _name_key(path.name)
            self._audio_by_name[name].append(path)
            self._audio_by_folder.setdefault((path.parent, name), path)

    def _in_sibling_folders(self) -> list[Path]:
        if not _KIND_FOLDER.fullmatch(self.root.name):
            return []
        siblings = [path for path in self.root.parent.glob("*/") if _KIND_FOLDER.fullmatch(path.name)]
        return sorted(file for sibling in siblings if sibling != self.root for file in sibling.glob("*"))

    def _chosen(self, transcripts: list[Path]) -> list[Path]:
        pattern = self._settings.transcripts
        chosen = []
        for path in transcripts:
            names = (path.name, path.relative_to(self.root).as_posix())
            if any(fnmatchcase(name.lower(), pattern.lower()) for name in names):
                chosen.append(path)
        if transcripts and not chosen:
            remedy = f"Give --transcripts (corpus.transcripts) a pattern for names such as {transcripts[0].name}"
            raise UserError(f"no transcript is named like '{pattern}'", remedy, self.root)
        return chosen

    def groups(self, path: Path) -> tuple[str, ...]:
        """The folders down to a file, less those that only say what kind of file it is."""
        if not path.is_relative_to(self.root):
            return ()
        return tuple(name for name in path.parent.relative_to(self.root).parts if not _KIND_FOLDER.fullmatch(name))

    def audio_named(self, names: Sequence[str], transcript: Path) -> Path | None:
        """For a transcript that names its recording: the nearest file of the first name that has one."""
        found = []
        for name in names:
            beside = self._audio_by_folder.get((transcript.parent, _name_key(name)))
            if beside and not _needs_ffmpeg(beside):
                found.append(beside)
            elif candidates := self._audio_by_name.get(_name_key(name)):
                found.append(min(candidates, key=lambda audio: self._distance(audio, transcript)))
        # A video does not take the place of the sound file that a later name means.
        return min(found, key=_needs_ffmpeg, default=None)

    def _distance(self, audio: Path, transcript: Path) -> tuple[bool, bool, int, bool]:
        return (
            _needs_ffmpeg(audio),
            audio.parent != transcript.parent,
            _preference(audio),
            self.groups(audio) != self.groups(transcript),
        )

    def same_named_audio(self) -> dict[Path, Path]:
        """Each transcript's audio: beside it, at its place in a parallel tree, or anywhere if the name is unique."""
        by_groups: dict[tuple[tuple[str, ...], str], Path] = {}
        for audio in sorted(self.audio, key=_preference):
            by_groups.setdefault((self.groups(audio), _name_key(audio.name)), audio)
        places_of_audio = Counter(name for _, name in by_groups)
        transcript_places = {(self.groups(path), _name_key(path.name)) for path in self.transcripts}
        places_of_transcript = Counter(name for _, name in transcript_places)

        matched = {}
        for path in self.transcripts:
            name = _name_key(path.name)
            if found := self._audio_by_folder.get((path.parent, name)) or by_groups.get((self.groups(path), name)):
                matched[path] = found
            elif places_of_audio[name] == places_of_transcript[name] == 1:
                matched[path] = self._audio_by_name[name][0]
        return matched

    def named(self, transcripts: Iterable[Path]) -> dict[str, Path]:
        """Each transcript under its name, with its folders in front where the name recurs."""
        names = {path: path.stem for path in transcripts}
        uses = Counter(names.values())
        by_name: dict[str, Path] = {}
        for path, name in names.items():
            if uses[name] > 1:
                name = "-".join([*path.parent.relative_to(self.root).parts, name])
            first = by_name.setdefault(as_id(normalize("NFC", name)), path)
            if first != path:
                raise UserError(f"{first} has the same name", "Rename one of the two", path)
        return by_name

    def read_sets(self, transcripts: Mapping[str, Path], encoding: str | None, corpus: Corpus) -> dict[str, str]:
        """The set of each transcript that a list names, or that lies in a set's folder."""
        if not self._source.is_dir() and not self._settings.sets:
            return {}
        paths = set(transcripts.values())
        lists = [path for path in self.root.iterdir() if path.suffix in _LIST_SUFFIXES and path.is_file()]
        found = find_sets(self.root, self._settings, set(lists) - paths)
        if not found:
            return sets_of_folders(
                {name: path.parent.relative_to(self.root).parts for name, path in transcripts.items()}
            )
        sets: dict[str, str] = {}
        for set_name, path in found.items():
            if path.is_dir() or path in paths:
                members = [(name, Place(path)) for name, file in transcripts.items() if file.is_relative_to(path)]
            else:
                corpus.files.append(path)
                members = _listed(path, transcripts, encoding)
            for name, place in members:
                if sets.setdefault(name, set_name) != set_name:
                    raise place.error(f"'{name}' is also in set '{sets[name]}'", "List each recording in one set")
        return sets

    def list_untranscribed(self, corpus: Corpus) -> None:
        """A copy of a transcribed recording in another format is no loss."""
        if not self._source.is_dir() or self._settings.transcripts != "*":
            return
        used = {(self.groups(path), path.stem) for path in corpus.audio.values() if isinstance(path, Path)}
        for path in self.audio:
            if (self.groups(path), path.stem) not in used:
                corpus.skipped.append(Skipped(as_id(path.stem), "", "no transcript", str(path)))


def _listed(listing: Path, transcripts: Mapping[str, Path], encoding: str | None) -> list[tuple[str, Place]]:
    members = []
    for number, line in numbered_lines(listing, encoding):
        if line.lstrip().startswith("#"):
            continue
        place = Place(listing, number)
        written = line.strip().strip('"')
        name = as_id(recording_name(written))
        if name not in transcripts and as_id(PureWindowsPath(written).stem) in transcripts:
            name = as_id(PureWindowsPath(written).stem)  # as for talk.wav.trs
        if name not in transcripts:
            suffix = next(iter(transcripts.values())).suffix
            raise place.error(f"there is no transcript '{name[:80]}{suffix}'", suggest(name, transcripts))
        members.append((name, place))
    return members
