"""The public repositories, and finding files in their clones. A clone is a folder with its repository's name."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from asrkit.base.errors import UserError
from asrkit.base.textio import numbered_lines, read_lines

REMEDY = f"Check out the commit in {Path(__file__).with_name('sources.tsv')}, or delete the clone and fetch it again"


class Repository(NamedTuple):
    address: str
    commit: str  # or a tag
    licence: str
    # Only for those that `--download` fetches: the files that are needed, as in .gitignore, and their estimated size.
    megabytes: int = 0
    files: str = ""


def _read_table() -> dict[str, Repository]:
    _, *lines = read_lines(Path(__file__).with_name("sources.tsv"))
    repositories = []
    for line in lines:
        address, commit, licence, megabytes, files, *_ = [*line.split("\t"), "", ""]
        repositories.append(Repository(address, commit, licence, int(megabytes or 0), files))
    return {repository.address.rpartition("/")[2]: repository for repository in repositories}


REPOSITORIES = _read_table()


def require(path: Path) -> Path:
    if not path.exists():
        raise UserError("missing from the clone", REMEDY, path)
    return path


def find_files(folder: Path, pattern: str) -> list[Path]:
    """At least one, in the order of their names. No two have the same name."""
    paths = sorted(folder.glob(pattern), key=lambda path: (path.name, path))
    if not paths:
        raise UserError(f"no files like {pattern} here", REMEDY, folder)
    for path, following in pairwise(paths):
        if path.name == following.name:
            raise UserError(f"has the same name as {following}", "Delete one of the two", path)
    return paths


def split_fields(line: str, columns: int, path: Path, number: int) -> list[str]:
    fields = line.split("\t")
    if len(fields) != columns:
        raise UserError(f"expected {columns} columns between tabs, but found {len(fields)}", REMEDY, path, number)
    return fields


def table_rows(path: Path, header: list[str]) -> Iterator[list[str]]:
    """The rows below `header`, with which the file must begin."""
    lines = numbered_lines(require(path))
    number, first_line = next(lines, (1, ""))
    if first_line.split("\t") != header:
        raise UserError(f"expected the header '{' '.join(header)}', with tabs", REMEDY, path, number)
    for number, line in lines:
        yield split_fields(line, len(header), path, number)
