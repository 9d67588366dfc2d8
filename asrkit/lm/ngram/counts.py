"""One pass over the texts, whose counts serve every vocabulary, class scheme and lower order.

A folder of counts holds `counts.json` (the order, the words and each text's rows), `word_counts.npy`, and `ngrams.bin`,
which is sorted runs of the rows that `rows.py` describes.
"""

from __future__ import annotations

import logging
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO

import numpy as np
from numpy.typing import NDArray

from asrkit.base import textio
from asrkit.base.errors import UserError, some
from asrkit.base.kernels import kernel
from asrkit.base.progress import track
from asrkit.base.storage import atomic_path, read_json, write_json
from asrkit.lm.ngram.rows import PAD, Rows, add_up, append_rows, read_rows
from asrkit.lm.ngram.scratch import Scratch
from asrkit.lm.ngram.word_table import WordTable, as_bytes, new_table, with_room, word_number
from asrkit.lm.settings import DEFAULT_MEMORY_MB, MAX_ORDER
from asrkit.lm.special_tokens import END_TOKEN, MARKERS, START_TOKEN

MAX_TOKENS = 2**31 - 1

_KIND = "n-gram counts"
_VERSION = 1
_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class CountedText:
    name: str
    first_row: int
    end_row: int

    @property
    def is_empty(self) -> bool:
        return self.first_row == self.end_row


@dataclass(frozen=True)
class Counts:
    """A row holds the words from some position on, up to the order or the sentence's end, and how often they occur."""

    folder: Path
    order: int
    words: list[str]  # the markers first
    word_counts: NDArray[np.int64]
    texts: list[CountedText]

    def blocks(self, texts: Sequence[CountedText], at_once: int) -> Iterator[Rows]:
        """The rows of neighbouring texts. An n-gram may have several rows."""
        with (self.folder / "ngrams.bin").open("rb") as file:
            yield from read_rows(file, range(texts[0].first_row, texts[-1].end_row), self.order, at_once)


def count_texts(
    texts: Sequence[textio.Source],
    folder: textio.Source,
    order: int,
    memory_mb: float = DEFAULT_MEMORY_MB,
    encoding: str | None = None,
) -> None:
    """Each line that is not blank is a sentence, split on white space. <s> and </s> in the text part sentences too."""
    named = [(textio.display_name(text), textio.read_blocks(text, encoding)) for text in texts]
    count_blocks(named, folder, order, memory_mb)


def count_blocks(
    texts: Sequence[tuple[str, Iterable[str]]], folder: textio.Source, order: int, memory_mb: float
) -> None:
    """`count_texts` for texts that are given as a name and blocks of whole lines."""
    if not 1 <= order <= MAX_ORDER:
        raise UserError(f"cannot count n-grams of order {order}", f"Choose an order from 1 to {MAX_ORDER}")
    with atomic_path(folder) as partial:
        partial.mkdir()
        with (partial / "ngrams.bin").open("wb") as file:
            counter = _Counter(file, order, Scratch(partial, memory_mb))
            counted = [counter.count(name, blocks) for name, blocks in texts]
        empty = [text.name for text in counted if text.is_empty]
        if len(empty) == len(counted):
            raise UserError("no words to train on", "Give text with one sentence a line", some(empty) or None)
        if empty:
            _log.warning("no words in %s", some(empty))
        np.save(partial / "word_counts.npy", counter.word_counts)
        content = {"order": order, "texts": [vars(text) for text in counted], "words": counter.table.words()}
        write_json(partial / "counts.json", _KIND, _VERSION, content)


def load_counts(folder: textio.Source) -> Counts:
    folder = Path(folder)
    content = read_json(folder / "counts.json", _KIND, _VERSION)
    texts = [CountedText(**text) for text in content["texts"]]
    row_bytes = 4 * (content["order"] + 1)
    if (folder / "ngrams.bin").stat().st_size != texts[-1].end_row * row_bytes:
        raise UserError("the counts are cut short", "Delete the folder and count again", folder)
    return Counts(folder, content["order"], content["words"], np.load(folder / "word_counts.npy"), texts)


class _Counter:
    def __init__(self, file: IO[bytes], order: int, scratch: Scratch) -> None:
        self.table = new_table(MARKERS)
        self.word_counts = np.zeros(len(MARKERS), np.int64)
        self._file = file
        self._order = order
        self._rows_at_once = scratch.rows_at_once(order)
        self._pending: list[NDArray[np.int32]] = []
        self._tokens = self._counted_tokens = self._rows = 0

    def count(self, name: str, blocks: Iterable[str]) -> CountedText:
        first_row = self._rows
        for block in track(blocks, f"Counting {name} (MB)"):
            text = as_bytes(block)
            self.table = with_room(self.table, len(text))
            # At most, every two bytes are a sentence of one word, which has two markers.
            numbers = np.empty(3 * len(text) // 2 + 3, np.int32)
            found = _number_words(text, self.table, numbers)
            self._pending.append(numbers[:found].copy())
            self._tokens += found
            if self._tokens > MAX_TOKENS:
                raise UserError(f"more than the limit of {MAX_TOKENS:,} words and markers", "Use less text", name)
            if self._tokens - self._counted_tokens >= self._rows_at_once:
                self._flush()
        self._flush()
        return CountedText(name, first_row, self._rows)

    def _flush(self) -> None:
        if not self._pending:
            return
        numbers = np.concatenate(self._pending)
        self._pending.clear()
        self._counted_tokens = self._tokens
        words = int(self.table.size[0])
        self.word_counts = np.pad(self.word_counts, (0, words - len(self.word_counts)))
        for first in range(0, len(numbers), self._rows_at_once):
            rows = np.empty((min(self._rows_at_once, len(numbers) - first), self._order + 1), np.int32)
            _list_ngrams(numbers[first:], rows, self.word_counts)
            self._rows = append_rows(self._file, add_up(rows, words)).stop


@kernel
def _space_width(text: NDArray[np.uint8], at: int) -> int:
    """The bytes of the UTF-8 white space here, or 0. White space is what `str.split` takes for it."""
    lead = np.int64(text[at])
    width = 0
    if lead <= 0x20:
        width = 1 if lead >= 0x1C or 0x09 <= lead <= 0x0D else 0
    elif lead == 0xC2:
        width = 2 if text[at + 1] == 0x85 or text[at + 1] == 0xA0 else 0
    elif 0xE1 <= lead <= 0xE3:
        code = (lead & 0x0F) << 12 | (text[at + 1] & 0x3F) << 6 | text[at + 2] & 0x3F
        width = 3 if 0x2000 <= code <= 0x200A or code in (0x1680, 0x2028, 0x2029, 0x202F, 0x205F, 0x3000) else 0
    return width


@kernel
def _number_words(text: NDArray[np.uint8], table: WordTable, numbers: NDArray[np.int32]) -> int:
    """Writes each sentence to `numbers`, between its markers, and returns how many numbers that makes."""
    count = begin = 0
    in_sentence = False
    while begin < len(text):
        end = begin
        while 0x20 < text[end] < 0xC2 or _space_width(text, end) == 0:
            end += 1
        ends_sentence = text[end] == ord("\n")
        if begin < end:
            word = word_number(table, text, begin, end, True)
            if START_TOKEN <= word <= END_TOKEN:
                ends_sentence = True
            else:
                if not in_sentence:
                    numbers[count] = START_TOKEN
                    count += 1
                    in_sentence = True
                numbers[count] = word
                count += 1
        if ends_sentence and in_sentence:
            numbers[count] = END_TOKEN
            count += 1
            in_sentence = False
        begin = end + _space_width(text, end)
    return count


@kernel
def _list_ngrams(numbers: NDArray[np.int32], rows: Rows, word_counts: NDArray[np.int64]) -> None:
    order = rows.shape[1] - 1
    for row in range(len(rows)):
        word_counts[numbers[row]] += 1
        has_ended = False
        for column in range(order):
            rows[row, column] = PAD if has_ended else numbers[row + column]
            has_ended |= rows[row, column] == END_TOKEN
        rows[row, order] = 1
