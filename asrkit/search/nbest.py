"""N-best lists of a set in flat arrays, with a binary form for speed and a text form for other recognisers.

The binary form is an uncompressed .npz with the lists' arrays and `header`: JSON bytes with the ids, words and
first-pass weights. docs/decoding.md gives the text form.
"""

from __future__ import annotations

import json
import math
import re
import zipfile
import zlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, pairwise
from os import PathLike
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base import textio
from asrkit.base.errors import UserError
from asrkit.base.ragged import offsets
from asrkit.base.storage import atomic_path, atomic_text
from asrkit.search.settings import Weights

# Lists without spelled words are still written in the first version.
_PLAIN_VERSION = 1
_VERSION = 2
_TEXT_MARK = "#asrkit-nbest"
_ZIP_MARK = b"PK\x03\x04"
_REQUIRED_SCORES = ("acoustic", "lm")
_PLAIN_SCORES = (*_REQUIRED_SCORES, "membership")
_SPELLING_SCORES = ("spelling", "spelled")
_SCORES = (*_PLAIN_SCORES, *_SPELLING_SCORES)
_SCORE_NAME = re.compile(r"\w[\w.+-]*")
_FRACTION = re.compile(r"[-+]?\d*\.\d+(e[-+]?\d+)?|-\d+")
_INDEX_ARRAYS = {"list_start": np.int64, "word_start": np.int64, "word_ids": np.int32}


class Entry(NamedTuple):
    """One hypothesis. Scores are unweighted natural logarithms; `membership` sums log P(word | class)."""

    words: Sequence[str]
    acoustic: float
    lm: float
    membership: float = 0.0
    spelling: float = 0.0  # of the letters of its words outside the vocabulary
    spelled: float = 0.0  # the number of those words


@dataclass(frozen=True, eq=False)
class NBestLists:
    """Each segment has at least one hypothesis, and the recogniser's choice comes first."""

    ids: list[str]
    words: Sequence[str] = field(repr=False)
    list_start: NDArray[np.int64]  # segment i owns hypotheses list_start[i]:list_start[i + 1]
    word_start: NDArray[np.int64]  # hypothesis h owns word_ids[word_start[h]:word_start[h + 1]]
    word_ids: NDArray[np.int32]
    acoustic: NDArray[np.float64]
    lm: NDArray[np.float64]
    membership: NDArray[np.float64]
    spelling: NDArray[np.float64]
    spelled: NDArray[np.float64]
    weights: Weights = field(default_factory=Weights)
    outside: Mapping[str, NDArray[np.float64]] = field(default_factory=dict)  # further scores, such as a neural LM's

    @classmethod
    def from_entries(cls, lists: Mapping[str, Sequence[Entry]], weights: Weights | None = None) -> NBestLists:
        """A segment without entries gets one empty hypothesis."""
        filled = [entries or [Entry(words=(), acoustic=0.0, lm=0.0)] for entries in lists.values()]
        entries = list(chain.from_iterable(filled))
        spoken = chain.from_iterable(entry.words for entry in entries)
        word_numbers: dict[str, int] = {}  # in order of first occurrence
        word_ids = np.fromiter((word_numbers.setdefault(word, len(word_numbers)) for word in spoken), np.int32)
        return cls(
            ids=list(lists),
            words=list(word_numbers),
            list_start=offsets([len(segment_entries) for segment_entries in filled]),
            word_start=offsets([len(entry.words) for entry in entries]),
            word_ids=word_ids,
            weights=weights or Weights(),
            outside={},
            **{name: np.array([getattr(entry, name) for entry in entries], np.float64) for name in _SCORES},
        )

    @property
    def lengths(self) -> NDArray[np.int64]:
        return np.diff(self.word_start)

    def totals(self, weights: Weights | None = None) -> NDArray[np.float64]:
        weights = weights or self.weights
        language = weights.language_score(self.lm, self.membership, self.spelling, self.lengths, self.spelled)
        return self.acoustic + language

    def hypothesis(self, index: int) -> list[str]:
        word_ids = self.word_ids[self.word_start[index] : self.word_start[index + 1]]
        return [self.words[word] for word in word_ids.tolist()]

    def entries(self, segment: int) -> list[Entry]:
        return [self._entry(index) for index in range(self.list_start[segment], self.list_start[segment + 1])]

    def _entry(self, index: int) -> Entry:
        return Entry(self.hypothesis(index), *(float(getattr(self, name)[index]) for name in _SCORES))

    def top(self, count: int) -> NBestLists:
        """The first `count` hypotheses of each list."""
        sizes = np.diff(self.list_start)
        lengths = self.lengths
        rank = np.arange(len(lengths)) - np.repeat(self.list_start[:-1], sizes)
        kept = rank < count
        return replace(
            self,
            list_start=offsets(np.minimum(sizes, count)),
            word_start=offsets(lengths[kept]),
            word_ids=self.word_ids[np.repeat(kept, lengths)],
            outside={name: scores[kept] for name, scores in self.outside.items()},
            **{name: getattr(self, name)[kept] for name in _SCORES},
        )

    def with_outside_score(self, name: str, path: str | PathLike[str], encoding: str | None = None) -> NBestLists:
        """The file has a number on each line, for each hypothesis in order."""
        if name in (*_SCORES, *self.outside) or not _SCORE_NAME.fullmatch(name):
            raise UserError(f"a further score cannot be called '{name}'", "Choose another name, such as 'neural'")
        file = textio.display_name(path)
        remedy = "Write one log probability a line, with a decimal point, for each hypothesis in order"
        scores = []
        for number, line in textio.numbered_lines(path, encoding):
            if (score := _numbers([line])) is None:
                raise UserError(f"expected one finite number, not '{line[:40]}'", remedy, file, number)
            scores += score
        if len(scores) != len(self.acoustic):
            raise UserError(f"{len(scores):,} scores for {len(self.acoustic):,} hypotheses", remedy, file)
        return replace(self, outside={**self.outside, name: np.array(scores)})


def join_lists(parts: Mapping[str, NBestLists]) -> NBestLists:
    """One decoder's single lists under their segments' ids, keeping only the words that occur."""
    lists = list(parts.values())
    # Spelled words come after the vocabulary, and each segment numbers them in its own way.
    occurring = [np.unique(part.word_ids).tolist() for part in lists]
    numbered = {(number, part.words[number]) for part, own in zip(lists, occurring, strict=True) for number in own}
    words = list(dict.fromkeys(word for _, word in sorted(numbered)))
    new_number = {word: number for number, word in enumerate(words)}
    word_ids = []
    for part, own in zip(lists, occurring, strict=True):
        renumbered = np.array([new_number[part.words[number]] for number in own], np.int32)
        word_ids.append(renumbered[np.searchsorted(own, part.word_ids)])
    return NBestLists(
        ids=list(parts),
        words=words,
        list_start=offsets([len(part.acoustic) for part in lists]),
        word_start=offsets(np.concatenate([part.lengths for part in lists])),
        word_ids=np.concatenate(word_ids),
        weights=lists[0].weights,
        **{name: np.concatenate([getattr(part, name) for part in lists]) for name in _SCORES},
    )


class _Layout(NamedTuple):
    version: int
    scores: dict[str, NDArray[np.float64]]  # the first pass's
    weights: dict[str, float]


def _layout(lists: NBestLists) -> _Layout:
    has_spelling = lists.spelled.any() or lists.spelling.any()
    version = _VERSION if has_spelling else _PLAIN_VERSION
    scores = {name: getattr(lists, name) for name in (_SCORES if has_spelling else _PLAIN_SCORES)}
    unused = set() if has_spelling else {"spelling_weight", "spelling_penalty"}
    return _Layout(version, scores, lists.weights.model_dump(exclude=unused))


def write_nbest(path: str | PathLike[str], lists: NBestLists) -> None:
    """Binary if the name ends in .npz, and text otherwise."""
    if Path(path).suffix == ".npz":
        _write_binary(path, lists)
    else:
        with atomic_text(path) as file:
            file.writelines(text_lines(lists))


def _write_binary(path: str | PathLike[str], lists: NBestLists) -> None:
    layout = _layout(lists)
    header = {
        "format": "nbest",
        "format_version": layout.version,
        "ids": lists.ids,
        "words": list(lists.words),
        "weights": layout.weights,
        **({"outside": list(lists.outside)} if lists.outside else {}),
    }
    # As bytes of JSON, since NumPy would pickle a dictionary.
    arrays: dict[str, NDArray] = {"header": np.frombuffer(json.dumps(header).encode(), np.uint8)}
    arrays |= {name: getattr(lists, name) for name in _INDEX_ARRAYS} | layout.scores
    arrays |= {f"outside {name}": scores for name, scores in lists.outside.items()}
    with atomic_path(path) as partial:
        np.savez(partial, **arrays)


def text_lines(lists: NBestLists) -> Iterator[str]:
    layout = _layout(lists)
    columns = {**layout.scores, **lists.outside}
    options = {"version": layout.version, **layout.weights, "scores": ",".join(columns)}
    yield " ".join([_TEXT_MARK, *(f"{key}={value}" for key, value in options.items())]) + "\n"
    for segment, (first, end) in zip(lists.ids, pairwise(lists.list_start), strict=True):
        for index in range(first, end):
            scores = [f"{column[index]:.4f}" for column in layout.scores.values()]
            # An outside score may be on any scale.
            scores += [f"{column[index]:.8g}" for column in lists.outside.values()]
            yield " ".join([segment, *scores, *lists.hypothesis(index)]) + "\n"


def read_nbest(path: str | PathLike[str], encoding: str | None = None) -> NBestLists:
    """Reads either form. A text line is `id acoustic lm word word ...`."""
    if Path(path).is_file():
        with textio.open_bytes(path) as file:
            if file.read(len(_ZIP_MARK)) == _ZIP_MARK:
                return _read_binary(path)
    return _read_text(textio.numbered_lines(path, encoding), textio.display_name(path))


def _check_version(version: int, path: str | PathLike[str]) -> None:
    if version > _VERSION:
        raise UserError(f"N-best format {version} is newer than this asrkit reads ({_VERSION})", "Upgrade asrkit", path)


def _read_binary(path: str | PathLike[str]) -> NBestLists:
    try:
        with np.load(path) as stored:
            header = json.loads(stored["header"].tobytes())
            _check_version(header["format_version"], path)
            score_names = _PLAIN_SCORES if header["format_version"] == _PLAIN_VERSION else _SCORES
            kinds = _INDEX_ARRAYS | dict.fromkeys(score_names, np.float64)
            arrays = {name: stored[name].astype(kind, casting="safe", copy=False) for name, kind in kinds.items()}
            outside = {name: stored[f"outside {name}"].astype(np.float64) for name in header.get("outside", ())}
        for name in _SPELLING_SCORES:
            arrays.setdefault(name, np.zeros_like(arrays["acoustic"]))
        lists = NBestLists(
            header["ids"], header["words"], weights=Weights(**header["weights"]), outside=outside, **arrays
        )
        if not _is_consistent(lists):
            raise ValueError("its arrays do not fit together")
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, IndexError, TypeError, ValueError) as error:
        cause = f"not an asrkit N-best file, or a damaged one ({str(error).splitlines()[0]})"
        raise UserError(cause, "Check the path, or decode again", path) from None
    return lists


def _is_consistent(lists: NBestLists) -> bool:
    """Compiled code indexes with these arrays unchecked."""
    count = len(lists.lengths)
    word_ids = lists.word_ids
    scores = [*(getattr(lists, name) for name in _SCORES), *lists.outside.values()]
    return bool(
        lists.list_start.shape == (len(lists.ids) + 1,)
        and lists.list_start[0] == 0
        and lists.list_start[-1] == count
        and (np.diff(lists.list_start) > 0).all()
        and lists.word_start[0] == 0
        and word_ids.shape == (lists.word_start[-1],)
        and (lists.lengths >= 0).all()
        and (word_ids.size == 0 or 0 <= word_ids.min() <= word_ids.max() < len(lists.words))
        and all(column.shape == (count,) and np.isfinite(column).all() for column in scores)
    )


class _TextHeader(NamedTuple):
    weights: Weights  # of the first pass
    score_names: tuple[str, ...]  # of the columns between the id and the words


def _read_header(fields: list[str], name: str, line: int) -> _TextHeader:
    try:
        options = dict(item.split("=", 1) for item in fields)
        _check_version(int(options.pop("version", _VERSION)), name)
        score_names = tuple(options.pop("scores", ",".join(_REQUIRED_SCORES)).split(","))
        are_names = all(map(_SCORE_NAME.fullmatch, score_names)) and len(set(score_names)) == len(score_names)
        own_names = set(score_names) & set(_SCORES)
        if not are_names or own_names not in map(set, (_SCORES, _PLAIN_SCORES, _REQUIRED_SCORES)):
            raise ValueError(score_names)
        return _TextHeader(Weights.model_validate(options), score_names)
    except ValueError:
        example = f"{_TEXT_MARK} version=1 lm_weight=1.0 insertion_penalty=0.0 alpha=1.0 scores=acoustic,lm"
        cause = "the header has an unknown key or a bad value"
        raise UserError(cause, f"Write it as '{example}'", name, line) from None


def _numbers(fields: Sequence[str]) -> list[float] | None:
    """None unless all are finite numbers."""
    try:
        numbers = list(map(float, fields))
    except ValueError:
        return None
    return numbers if all(map(math.isfinite, numbers)) else None


def _read_scores(fields: list[str], score_names: tuple[str, ...], name: str, line: int) -> list[float]:
    """Those at the start of `fields`."""
    scores = _numbers(fields[: len(score_names)]) or []
    if len(scores) < len(score_names):
        remedy = f"Write each line as 'id {' '.join(score_names)} word word ...', with natural-log scores"
        raise UserError(f"expected {len(score_names)} finite numbers after the id", remedy, name, line)
    return scores


def _refuse_an_unnamed_column(lists: NBestLists, score_names: tuple[str, ...], name: str) -> None:
    """It would pass for each hypothesis's first word."""
    if not lists.lengths.all():
        return
    first_words = [lists.words[word] for word in np.unique(lists.word_ids[lists.word_start[:-1]])]
    if len(first_words) > 1 and all(map(_FRACTION.fullmatch, first_words)):
        cause = f"every hypothesis starts with a number such as {first_words[0]}, which seems to be a further score"
        remedy = f"Name it in the first line, as in '{_TEXT_MARK} scores={','.join(score_names)},neural'"
        raise UserError(cause, remedy, name)


def _read_text(lines: Iterable[tuple[int, str]], name: str) -> NBestLists:
    header = _TextHeader(Weights(), _REQUIRED_SCORES)
    entries: dict[str, list[Entry]] = {}
    scores: dict[str, list[list[float]]] = {}
    spellings: dict[str, str] = {}  # one string per word, not one per occurrence
    for number, line in lines:
        segment, *fields = line.split()
        if segment == _TEXT_MARK:
            new_header = _read_header(fields, name, number)
            if entries and new_header != header:
                raise UserError("this header differs from the lists above", "Keep one system in a file", name, number)
            header = new_header
            continue
        scores.setdefault(segment, []).append(_read_scores(fields, header.score_names, name, number))
        words = fields[len(header.score_names) :]
        shared_words = tuple(map(spellings.setdefault, words, words))
        entries.setdefault(segment, []).append(Entry(shared_words, acoustic=0.0, lm=0.0))  # its scores follow below
    if not entries:
        raise UserError("no hypotheses in this file", "Write each line as 'id acoustic lm word word ...'", name)
    table = np.array(list(chain.from_iterable(scores.values())))
    columns = dict(zip(header.score_names, np.ascontiguousarray(table.T), strict=True))
    own = {score: columns.pop(score) for score in _SCORES if score in columns}
    lists = replace(NBestLists.from_entries(entries, header.weights), outside=columns, **own)
    _refuse_an_unnamed_column(lists, header.score_names, name)
    return lists
