"""k2's own wheel page: a list of links whose file names say which torch and CUDA each build is for.

The newest CUDA that is allowed wins, and then the newest torch. Without --cuda, an installed torch stays if the page
has a k2 for it that suits the GPUs, unless it is PyPI's 1.13.1. ROCm builds and torch's nightly builds are passed over.
"""

from __future__ import annotations

import platform
import re
from dataclasses import dataclass
from html.parser import HTMLParser
from http.client import HTTPException
from pathlib import Path
from urllib.parse import unquote, urljoin, urlsplit
from urllib.request import urlopen

from packaging.tags import sys_tags
from packaging.utils import parse_wheel_filename
from packaging.version import Version

from asrkit.base.errors import UserError, some
from asrkit.stack.checks import OLDEST_TORCH, Build
from asrkit.stack.gpus import has_kernels

_K2_PAGE = "https://k2-fsa.github.io/k2/{}.html"
_LOCAL_VERSION = re.compile(r"(?:cpu|cuda(?P<cuda>\d+\.\d+))\.torch(?P<torch>\d+\.\d+\.\d+)")
_MAX_PAGE_BYTES = 1 << 26
_OTHER_WAYS = "Name a copy of the page with --wheel-page, or go without k2 by adding --no-k2"


@dataclass(frozen=True)
class K2Wheel:
    url: str
    version: Version
    build: Build


@dataclass(frozen=True)
class Wanted:
    newest_cuda: str | None  # None for a CPU build
    oldest_cuda: str | None = None
    torch: str | None = None
    installed: Build | None = None
    keeps_installed: bool = False  # even if there are builds for a newer CUDA


class _LinkParser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.targets: list[str] = []

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "a" and (target := dict(attrs).get("href")):
            self.targets.append(target)


def default_page(cuda: str | None) -> str:
    return _K2_PAGE.format("cuda" if cuda else "cpu")


def _links(page: str) -> list[str]:
    try:
        url = page if urlsplit(page).scheme in ("http", "https", "file") else Path(page).resolve().as_uri()
        with urlopen(url, timeout=20) as response:
            parser = _LinkParser()
            parser.feed(response.read(_MAX_PAGE_BYTES).decode(errors="replace"))
            return [urljoin(response.url, target) for target in parser.targets]
    except (OSError, ValueError, HTTPException) as error:
        reason = getattr(error, "reason", error)
        raise UserError(f"k2's wheel page cannot be read ({reason})", _OTHER_WAYS, page) from None


def wheels(page: str) -> list[K2Wheel]:
    """The page's CPU and CUDA builds that this Python can install and asrkit can use."""
    supported = set(sys_tags())
    found = []
    for url in _links(page):
        try:
            file_name = unquote(urlsplit(url).path.rpartition("/")[2])
            name, version, _, tags = parse_wheel_filename(file_name)
        except ValueError:
            continue  # a link to something else
        match = _LOCAL_VERSION.fullmatch(version.local or "")
        if name != "k2" or match is None or not tags & supported:
            continue
        if Version(match["torch"]) >= Version(OLDEST_TORCH):
            found.append(K2Wheel(url, version, Build(match["torch"], match["cuda"])))
    return found


def _runs_on(build: Build, newest_cuda: str | None) -> bool:
    """A CPU build is taken only where no CUDA is wanted, and the other way round."""
    if build.cuda and newest_cuda:
        return Version(build.cuda) <= Version(newest_cuda)
    return build.cuda == newest_cuda


def choose(page: str, wanted: Wanted) -> K2Wheel:
    """The build with the newest CUDA that is allowed, and of those the installed torch or else the newest."""
    cuda = wanted.newest_cuda
    torch = wanted.torch

    def preference(wheel: K2Wheel) -> tuple[bool, Version, bool, Version, Version]:
        build = wheel.build
        is_installed = build == wanted.installed
        stays = is_installed and wanted.keeps_installed
        return stays, Version(build.cuda or "0"), is_installed, Version(build.torch), wheel.version

    offered = wheels(page)
    fitting = [wheel for wheel in offered if _runs_on(wheel.build, cuda) and wheel.build.is_of_series(torch)]
    if wanted.oldest_cuda:
        fitting = [wheel for wheel in fitting if has_kernels(wheel.build.cuda, wanted.oldest_cuda)]
    if fitting:
        return max(fitting, key=preference)
    if not offered:
        machine = f"Python {platform.python_version()} on {platform.system()} {platform.machine()}"
        raise UserError(f"k2's page has no wheel for {machine}", _OTHER_WAYS, page)
    best_first = sorted(offered, key=preference, reverse=True)
    builds = list(dict.fromkeys(wheel.build for wheel in best_first))
    missing = f"CUDA {cuda} or older" if cuda else "the CPU"
    if wanted.oldest_cuda:
        missing += f" (the GPUs need at least {wanted.oldest_cuda})"
    if torch:
        missing = f"torch {torch} and {missing}"
    remedy = f"With --torch and --cuda, choose from: {some(builds)}"
    raise UserError(f"k2's page has no wheel for {missing}", remedy, page)
