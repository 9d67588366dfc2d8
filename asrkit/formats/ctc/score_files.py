"""Matrices by id, from an `.npz`, a folder of `ID.npy` or one `.npy`.

NumPy reads the arrays, and unpickles nothing. `numpy.load` alone would allocate whatever a header asks for, and read
only the first of several arrays that were saved to one file, so each header is first held against its file's size.
"""

from __future__ import annotations

import io
import logging
import math
import tokenize
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path, PurePosixPath
from typing import IO, Any

from numpy.lib import format as npy
from numpy.typing import NDArray

from asrkit.base.errors import UserError, some

MAX_AXIS = 200_000
MAX_VALUES = 1 << 27
_MAX_HEADER_BYTES = 1 << 14
_ZIP_MARK = b"PK"
_UNREAD_SUFFIXES = (".npz", ".pt", ".pth", ".pkl", ".ark")
_HOW_TO_SAVE = "Save a [frames, tokens] matrix for each id, as in numpy.savez(FILE, **{id: matrix})"
# What zipfile and NumPy's header parser raise for damaged bytes. A RuntimeError is an encrypted member, among others.
_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    tokenize.TokenError,
    EOFError,
    OSError,
    RuntimeError,
    SyntaxError,
    TypeError,
    ValueError,
)
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class _Stored:
    """One array's bytes, in a file of its own or in an archive."""

    stem: str
    place: str  # for messages
    size: int
    open: Callable[[], IO[bytes]]


class ScoreFiles(Mapping[str, NDArray[Any]]):
    """Reads a matrix when it is asked for. An archive keeps its order, and a folder is sorted."""

    def __init__(self, path: str | PathLike[str]) -> None:
        self.path = Path(path)
        self._stored: dict[str, _Stored] = {}
        for stored in _list_arrays(self.path):
            # A space would end the id in a line of text.
            segment = "_".join(unicodedata.normalize("NFC", stored.stem).split())
            if not segment or segment in self._stored:
                raise UserError(f"the id '{segment}' is empty or used twice", "Give each its own", stored.place)
            self._stored[segment] = stored
        if not self._stored:
            raise UserError("no .npy arrays here", _HOW_TO_SAVE, self.path)
        self.value_count = sum(map(_checked_value_count, self._stored.values()))

    def __getitem__(self, segment: str) -> NDArray[Any]:
        stored = self._stored[segment]
        with _reporting_damage(stored.place), stored.open() as file:
            return npy.read_array(file, allow_pickle=False)

    def __contains__(self, segment: object) -> bool:
        return segment in self._stored

    def __iter__(self) -> Iterator[str]:
        return iter(self._stored)

    def __len__(self) -> int:
        return len(self._stored)


def npy_files(folder: Path) -> list[Path]:
    return [file for file in sorted(folder.glob("[!.]*")) if file.suffix.lower() == ".npy"]


@contextmanager
def _reporting_damage(place: str | Path) -> Iterator[None]:
    try:
        yield
    except PermissionError:
        raise
    except _DAMAGE as error:
        raise UserError(f"damaged or cut short ({str(error)[:100]})", "Copy or save it again", place) from None


def _list_arrays(path: Path) -> list[_Stored]:
    if path.is_dir():
        unread = [file.name for file in sorted(path.iterdir()) if file.suffix.lower() in _UNREAD_SUFFIXES]
        files = npy_files(path)
        if unread and not files:
            raise UserError(f"no .npy files here, only {some(unread)}", f"Name one .npz itself. {_HOW_TO_SAVE}", path)
        if unread:
            _log.warning("%s: only .npy files are read in a folder, so not %s", path, some(unread))
        return [_in_file(file) for file in files]
    single = _in_file(path)
    with single.open() as file:
        is_archive = file.read(len(_ZIP_MARK)) == _ZIP_MARK
    return _in_archive(path) if is_archive else [single]


def _in_file(path: Path) -> _Stored:
    if not path.is_file():
        cause = "not a regular file" if path.exists() else "no such file or folder"
        raise UserError(cause, "Give an .npz, an .npy or a folder of ID.npy", path)
    return _Stored(path.stem, str(path), path.stat().st_size, lambda: path.open("rb"))


def _in_archive(path: Path) -> list[_Stored]:
    with _reporting_damage(path):
        archive = zipfile.ZipFile(path)
    arrays = []
    for member in archive.infolist():
        name = member.filename
        if name.endswith("/") or PurePosixPath(name).name.startswith(("._", ".DS_Store")):
            continue  # what a file manager adds to an archive
        if name.endswith(".pkl"):
            raise UserError("this is a PyTorch file, a pickle that could run code", _HOW_TO_SAVE, path)
        # Python unpacks the other methods with no bound on memory.
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            raise UserError(f"'{name}' is compressed in a way that NumPy does not use", _HOW_TO_SAVE, path)
        place = f"{path}: {name}"
        arrays.append(_Stored(name.removesuffix(".npy"), place, member.file_size, partial(archive.open, member)))
    return arrays


def _checked_value_count(stored: _Stored) -> int:
    with _reporting_damage(stored.place), stored.open() as file:
        head = io.BytesIO(file.read(_MAX_HEADER_BYTES))
        if not head.getvalue().startswith(npy.MAGIC_PREFIX):
            raise UserError("not a NumPy .npy or .npz file", _HOW_TO_SAVE, stored.place)
        parse = npy.read_array_header_1_0 if npy.read_magic(head) == (1, 0) else npy.read_array_header_2_0
        shape, _, dtype = parse(head)
    values = math.prod(shape)
    if dtype.hasobject:
        raise UserError("holds pickled Python objects, which could run code", _HOW_TO_SAVE, stored.place)
    if dtype.kind not in "fiu":
        raise UserError(f"holds {dtype.name} values, not real numbers", _HOW_TO_SAVE, stored.place)
    if not all(0 <= size <= MAX_AXIS for size in shape) or values > MAX_VALUES:
        cause = f"the shape {shape} is past the limit of {MAX_AXIS:,} a side and {MAX_VALUES:,} values"
        raise UserError(cause, "Split the audio into shorter segments", stored.place)
    if head.tell() + values * dtype.itemsize != stored.size:
        cause = f"damaged or cut short: {stored.size:,} bytes do not fit the shape {shape} of {dtype}"
        raise UserError(cause, "Copy it again, or save one array to a file", stored.place)
    return values
