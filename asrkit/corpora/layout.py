"""Where a corpus keeps its sets, and how its files point to audio.

In a column, and in the names of tables and of folders of audio or transcripts, a set may go by another word, such as
`valid` for dev or `eval` for test. `_ROLE_WORDS` lists them.
"""

from __future__ import annotations

import logging
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from asrkit.base.errors import UserError, some
from asrkit.corpora.audio import is_file
from asrkit.corpora.corpus import Command, Place
from asrkit.corpora.settings import SET_NAME, SourceSettings

_ROLE_WORDS = {
    "train": ("train", "training"),
    "dev": ("dev", "devel", "development", "val", "valid", "validation"),
    "test": ("test", "testing", "eval", "evaluation"),
}
_log = logging.getLogger(__name__)


def is_set_name(name: str) -> bool:
    return re.match(SET_NAME, name) is not None


def set_role(name: str) -> str:
    """train, dev or test."""
    return re.split("[_-]", name)[0]


def as_set_name(written: str) -> str | None:
    """`dev` for `Validation`, `test_news` for `eval_news`, and None for what names no set."""
    word = set_role(written)
    for role, words in _ROLE_WORDS.items():
        if word.lower() in words:
            name = role + written[len(word) :]
            return name if is_set_name(name) else None
    return None


def sets_of_folders(folders: Mapping[str, Sequence[str]]) -> dict[str, str]:
    """The set of each item, from the outermost level at which a folder is named like one."""
    deepest = max(map(len, folders.values()), default=0)
    for level in range(deepest):
        written = {item: names[level] for item, names in folders.items() if len(names) > level}
        sets = _sets_of_names(set(written.values()))
        is_plain_and_at_top = level == 0 and any(name == set_name for name, set_name in sets.items())
        # A single other name, such as eval/ or clips/test/, may be chance.
        if len(set(sets.values())) > 1 or is_plain_and_at_top:
            return {item: sets[name] for item, name in written.items() if name in sets}
    return {}


def _sets_of_names(names: set[str]) -> dict[str, str]:
    """Beside `test`, an `eval` is something else."""
    sets = {}
    for name in names:
        set_name = as_set_name(name)
        if set_name and (set_name == name or set_name not in names):
            sets[name] = set_name
    return sets


def shared_depth(folders: Iterable[Sequence[str]]) -> int:
    """How many leading folders the paths have in common."""
    depth = 0
    for names in zip(*folders, strict=False):
        if len(set(names)) > 1:
            break
        depth += 1
    return depth


def find_sets(folder: Path, settings: SourceSettings, candidates: Iterable[Path]) -> dict[str, Path]:
    """The sets that the settings name, or else the candidates that are named like one (`dev`, `test_news.lst`)."""
    for name, relative in settings.sets.items():
        if not (folder / relative).exists():
            raise UserError(f"set '{name}' is not there", "Give its path relative to the corpus", folder / relative)
    if settings.sets:
        return {name: folder / relative for name, relative in settings.sets.items()}
    found: dict[str, Path] = {}
    for path in sorted(candidates):
        name = path.name.partition(".")[0]
        if is_set_name(name) and found.setdefault(name, path) != path:
            cause = f"both {found[name].name} and {path.name} could be set '{name}'"
            raise UserError(cause, "Choose with --sets (in a recipe: corpus.sets)", folder)
    return found


def warn_of_unused(candidates: Iterable[Path], sets: Mapping[str, Path]) -> None:
    if unused := sorted(set(candidates) - set(sets.values())):
        _log.warning("not read, because --sets (corpus.sets) does not name them: %s", some(unused))


def locate(written: str, folders: Sequence[Path]) -> Path:
    """The file that a path in a corpus file means: under the first folder that has it."""
    for folder in folders:
        for spelling in (written, written.replace("\\", "/")):
            if is_file(folder / spelling):
                return folder / spelling
    return folders[0] / written


def nearby_folders(folder: Path) -> list[Path]:
    """Kaldi and Lhotse paths start at the recipe's folder, which is usually one or two above the data."""
    return [folder, *folder.parents[:2], Path.cwd()]


def permitted_command(line: str, folder: Path, settings: SourceSettings, place: Place) -> Command:
    if not settings.allow_commands:
        remedy = "If you trust this file, pass --allow-commands (in a recipe: --set corpus.allow_commands=true)"
        raise place.error(f"the audio comes from a shell command, `{line[:80]}`", remedy)
    # The command runs where the relative paths in it lead to files.
    relative_words = [word.strip("'\"") for word in line.split() if not word.startswith("/")]
    for near in nearby_folders(folder):
        if any(is_file(near / word) for word in relative_words):
            return Command(line, near)
    return Command(line, folder)
