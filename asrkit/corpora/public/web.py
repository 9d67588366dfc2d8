"""FLEURS and VoxPopuli, file by file through Lhotse's downloader, so that an interrupted download goes on.

Lhotse's `download_fleurs` needs an old `datasets`, and its `download_voxpopuli` starts from the first year every time.
"""

from __future__ import annotations

import shutil
import tarfile
import zlib
from http.client import HTTPException
from pathlib import Path
from urllib.request import urlopen

from asrkit.base.errors import UserError
from asrkit.base.progress import track
from asrkit.base.storage import PARTIAL_PREFIX
from asrkit.corpora.lhotse_recipes import fleurs, voxpopuli
from asrkit.corpora.lhotse_recipes.download import SPLITS
from asrkit.stack import require_stack

_VOXPOPULI_YEARS = range(2009, 2021)
_AGAIN = "Check the network and run the command again; it goes on from where it stopped"


def fetch_fleurs(language: str, out: Path) -> None:
    locale = fleurs.LOCALE_OF_LANGUAGE[language]
    for split in SPLITS:
        _download(f"{fleurs.URL}/{locale}/{split}.tsv", out / locale / f"{split}.tsv")
        _unpack(f"{fleurs.URL}/{locale}/audio/{split}.tar.gz", out / locale)


def fetch_voxpopuli(language: str, out: Path) -> None:
    """The audio serves all languages."""
    table = f"asr_{language}.tsv.gz"
    _download(f"{voxpopuli.URL}/annotations/asr/{table}", out / table)
    for year in _VOXPOPULI_YEARS:
        _unpack(f"{voxpopuli.URL}/audios/original_{year}.tar", out / "raw_audios")


def _download(url: str, target: Path) -> None:
    if target.exists():
        return
    require_stack()
    from lhotse.utils import resumable_download

    target.parent.mkdir(parents=True, exist_ok=True)
    partial = target.with_name(f"{PARTIAL_PREFIX}{target.name}")
    try:
        with urlopen(url, timeout=60) as response:
            size = response.length
        resumable_download(url, partial, completed_file_size=size)
        # Lhotse notices neither a server that cannot resume, and sends all again, nor one that hangs up.
        if size is not None and partial.stat().st_size > size:
            partial.unlink()
            resumable_download(url, partial)
    except (OSError, HTTPException) as error:
        raise UserError(f"the download failed ({getattr(error, 'reason', error)})", _AGAIN, url) from None
    if size is not None and partial.stat().st_size != size:
        raise UserError(f"the download ended after {partial.stat().st_size:,} of {size:,} bytes", _AGAIN, url)
    partial.rename(target)


def _unpack(url: str, folder: Path) -> None:
    """The archive is deleted afterwards, and an empty file notes that it was unpacked."""
    archive = folder / url.rpartition("/")[2]
    done = folder / f".unpacked-{archive.name}"
    if done.exists():
        return
    _download(url, archive)
    try:
        with tarfile.open(archive) as tar:
            for member in track(tar, f"Unpacking {archive.name}"):
                _unpack_member(tar, member, folder)
    except (tarfile.TarError, EOFError, zlib.error) as error:
        archive.unlink()
        raise UserError(f"the archive is damaged ({error})", "Run the command again to fetch it anew", url) from None
    done.touch()
    archive.unlink()


def _unpack_member(tar: tarfile.TarFile, member: tarfile.TarInfo, folder: Path) -> None:
    """Plain files only, and none outside the folder."""
    if member.isdir():
        return
    target = (folder / member.name).resolve()
    content = tar.extractfile(member) if member.isfile() else None
    if content is None or not target.is_relative_to(folder.resolve()):
        raise tarfile.TarError(f"'{member.name}' is no plain file inside it")
    target.parent.mkdir(parents=True, exist_ok=True)
    with target.open("wb") as file:
        shutil.copyfileobj(content, file)
