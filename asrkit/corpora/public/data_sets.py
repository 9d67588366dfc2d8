"""The data sets that `--download` knows, and getting them into a folder."""

from __future__ import annotations

import logging
import shutil
from collections.abc import Callable, Collection, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from asrkit.base.storage import PARTIAL_PREFIX, atomic_path, remove
from asrkit.corpora.lhotse_recipes.fleurs import Fleurs
from asrkit.corpora.lhotse_recipes.voxpopuli import VoxPopuli
from asrkit.corpora.public import git, hsb, slovparl, suk, web
from asrkit.corpora.public.sources import REPOSITORIES, Repository, require

AN4 = "an4"
_log = logging.getLogger(__name__)


class GitDataSet(NamedTuple):
    repositories: Sequence[str]
    make: Callable[[Path, Path], None]  # takes the folder of clones, and an empty folder to fill
    languages: Collection[str] = ()


class WebDataSet(NamedTuple):
    """A corpus of many languages, of which one is fetched."""

    address: str
    licence: str
    megabytes: int
    fetch: Callable[[str, Path], None]  # takes the language, and a folder to complete
    languages: Collection[str]


def _make_an4(sources: Path, out: Path) -> None:
    for folder in ("etc", "wav"):
        shutil.copytree(require(sources / AN4 / folder), out / folder)


FROM_GIT = {
    "an4": GitDataSet([AN4], _make_an4, ["en"]),
    "hsb": GitDataSet([hsb.SPEECH], hsb.make_speech, ["hsb"]),
    "hsb-text": GitDataSet([hsb.SPEECH, hsb.WMT], hsb.make_text, ["hsb"]),
    "slovparl": GitDataSet([slovparl.SLOVPARL], slovparl.make, ["sl"]),
    "suk": GitDataSet([suk.SUK, suk.ROG], suk.make, ["sl"]),
}
FROM_THE_WEB = {
    "fleurs": WebDataSet(
        "huggingface.co/datasets/google/fleurs", "CC BY 4.0", 3000, web.fetch_fleurs, Fleurs.languages
    ),
    "voxpopuli": WebDataSet(
        "github.com/facebookresearch/voxpopuli",
        "CC0; the audio is also under the European Parliament's legal notice",
        75000,
        web.fetch_voxpopuli,
        VoxPopuli.languages,
    ),
}
DATA_SETS: dict[str, GitDataSet | WebDataSet] = {**FROM_GIT, **FROM_THE_WEB}


def unmade(names: Sequence[str], data: Path, known: Mapping[str, GitDataSet] = FROM_GIT) -> dict[str, GitDataSet]:
    return {name: known[name] for name in names if name in known and not (data / name).exists()}


def missing_clones(data_sets: Mapping[str, GitDataSet], sources: Path) -> list[str]:
    needed = dict.fromkeys(name for data_set in data_sets.values() for name in data_set.repositories)
    return [name for name in needed if not (sources / name).is_dir()]


def make(data_sets: Mapping[str, GitDataSet], sources: Path, data: Path) -> None:
    """From clones that are all there."""
    for repository in dict.fromkeys(name for data_set in data_sets.values() for name in data_set.repositories):
        git.warn_of_other_commit(repository, sources)
    for name, data_set in data_sets.items():
        with atomic_path(data / name) as folder:
            folder.mkdir()
            data_set.make(sources, folder)
        _log.info("made %s", data / name)


def _unfetched(names: Sequence[str], language: str, data: Path) -> dict[Path, WebDataSet]:
    """By the file that will note the end of each one's download."""
    notes = {data / name / f".fetched-{language}": FROM_THE_WEB[name] for name in names if name in FROM_THE_WEB}
    return {note: data_set for note, data_set in notes.items() if not note.exists()}


def announce(names: Sequence[str], language: str, data: Path) -> bool:
    """Names the size and licence of all that has to be fetched. False if the data sets are ready."""
    to_make = unmade(names, data)
    from_the_web = _unfetched(names, language, data)
    repositories = [REPOSITORIES[name] for name in missing_clones(to_make, data / "sources")]
    downloads: list[Repository | WebDataSet] = [*repositories, *from_the_web.values()]
    for each in downloads:
        size = f"{each.megabytes} MB" if each.megabytes < 1000 else f"{each.megabytes / 1000:g} GB"
        _log.info("to fetch into %s: %s, roughly %s. Licence: %s.", data, each.address, size, each.licence)
    nearest = next(folder for folder in (data, *data.absolute().parents) if folder.exists())
    free_mb = shutil.disk_usage(nearest).free / 1e6
    if free_mb < sum(each.megabytes for each in downloads):
        _log.warning("only %.1f GB are free there; --download-dir names another folder", free_mb / 1000)
    return bool(to_make or from_the_web)


def download(names: Sequence[str], language: str, data: Path) -> None:
    """Only one process at a time may call this for a folder."""
    to_make = unmade(names, data)
    sources = data / "sources"
    for repository in missing_clones(to_make, sources):
        git.fetch(repository, sources)
    for name in to_make:
        for left_by_a_kill in data.glob(f"{PARTIAL_PREFIX}[0-9]*-{name}"):
            remove(left_by_a_kill)
    make(to_make, sources, data)
    for note, data_set in _unfetched(names, language, data).items():
        data_set.fetch(language, note.parent)
        note.touch()
