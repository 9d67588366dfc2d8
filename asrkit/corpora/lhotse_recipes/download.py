"""A downloaded corpus, and what its Lhotse function is given."""

from __future__ import annotations

import logging
from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, ClassVar

from asrkit.base.errors import UserError
from asrkit.base.progress import track
from asrkit.corpora.audio import import_soundfile, is_file
from asrkit.corpora.audio.files import EMPTY, MISSING, UNREADABLE
from asrkit.corpora.corpus import Skipped
from asrkit.corpora.timing import Fault
from asrkit.formats.folders import files_under

SPLITS = ("train", "dev", "test")
_ARCHIVES = (".tar", ".tgz", ".tar.gz", ".tar.bz2", ".tar.xz", ".zip")
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Staged:
    """A corpus as its function wants it."""

    folder: Path
    arguments: dict[str, Any] = field(default_factory=dict)
    skipped: list[Skipped] = field(default_factory=list)  # with the name of a part in place of a set
    names_speakers: bool = True


@dataclass(frozen=True)
class Download:
    """A corpus of which only its Lhotse function knows the layout."""

    folder: Path
    language: str | None
    encoding: str | None

    def files(self) -> list[Path]:
        """All that the function may read. Found without Lhotse, since every run asks."""
        files = files_under(self.folder) if self.folder.is_dir() else [self.folder]
        return [file for file in files if not file.name.endswith(_ARCHIVES)]

    def hours(self) -> dict[str, float] | None:
        """Of each set, if the corpus's tables tell."""
        return None

    def stage(self, links: Path, output_dir: Path) -> Staged:
        """May fill the empty folders `links` and `output_dir`. The function gets the second as that argument."""
        return Staged(self.folder)


@dataclass(frozen=True)
class Row:
    """A segment in a corpus's table."""

    id: str
    split: str
    audio: Path
    seconds: float
    cells: dict[str, str]  # by column, for the table that Lhotse gets
    fault: Fault | None = None


class KnownDownload(Download, ABC):
    """A corpus with tables that are read here first.

    Lhotse's function then gets clean tables and links to sound audio. Otherwise it would stop at one damaged file, or
    drop segments without naming them.
    """

    name: ClassVar[str]
    languages: ClassVar[Collection[str]]

    @abstractmethod
    def tables(self) -> list[Path]:
        """Raises the download command if one is missing."""

    @abstractmethod
    def rows(self) -> list[Row]: ...

    @abstractmethod
    def how_to_get_audio(self) -> str: ...

    def files(self) -> list[Path]:
        audio = {row.audio for row in self.rows() if row.fault is None}
        return [*self.tables(), *sorted(path.resolve() for path in audio if is_file(path))]

    def hours(self) -> dict[str, float]:
        hours: dict[str, float] = defaultdict(float)
        for row in self.rows():
            if row.fault is None:
                hours[row.split] += row.seconds / 3600
        return dict(hours)

    def usable_rows(self, part_prefix: str = "") -> tuple[list[Row], list[Skipped]]:
        """The rows that Lhotse can take, and the others."""
        rows = self.rows()
        audio = sorted({row.audio for row in rows if row.fault is None})
        audio_faults = {path: _audio_fault(path) for path in track(audio, f"Finding the audio of {self.name}")}
        usable = []
        skipped = []
        for row in rows:
            if fault := row.fault or audio_faults[row.audio]:
                skipped.append(Skipped(row.id, part_prefix + row.split, fault.reason, fault.detail))
            else:
                usable.append(row)
        for split in SPLITS:
            if not any(row.split == split for row in usable):
                raise self._empty_split(split, [item for item in skipped if item.set == part_prefix + split])
        if missing := sum(fault is not None and fault.reason == MISSING for fault in audio_faults.values()):
            _log.warning("%d of %d audio files are missing. %s", missing, len(audio), self.how_to_get_audio())
        return usable, skipped

    def _empty_split(self, split: str, skipped: list[Skipped]) -> UserError:
        cause = f"no usable segment of {self.name}'s '{split}' set"
        if lacking := [item for item in skipped if item.reason in (MISSING, EMPTY, UNREADABLE)]:
            return UserError(f"{cause} ({lacking[0].reason}: {lacking[0].detail})", self.how_to_get_audio())
        if skipped:
            cause += f" ({skipped[0].reason}: {skipped[0].detail})"
        return UserError(cause, "Download the transcripts again", self.folder)


def link(path: Path, target: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    if not path.is_symlink():
        path.symlink_to(target)


def _audio_fault(path: Path) -> Fault | None:
    if not is_file(path):
        return Fault(MISSING, str(path))
    soundfile = import_soundfile()
    try:
        return None if soundfile.info(path).frames else Fault(EMPTY, f"{path}: no samples")
    except soundfile.LibsndfileError as error:
        return Fault(UNREADABLE, f"{path}: {error.error_string}")
