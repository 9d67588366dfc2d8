"""Reads ARPA files as SRILM, KenLM and IRSTLM write them.

N-grams may be unsorted, with prefixes or suffixes missing. Spaces or tabs part the fields, and <UNK> means <unk>. A log
probability of -inf, and that of a missing <unk>, is read as -99.
"""

from __future__ import annotations

import logging
import re
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from asrkit.base import textio
from asrkit.base.errors import UserError
from asrkit.base.kernels import at, inlined, kernel
from asrkit.base.progress import track
from asrkit.lm.ngram.rows import PAD, Rows, sort_rows
from asrkit.lm.ngram.scratch import Scratch
from asrkit.lm.ngram.trie import END_NODE, LN_10, NEVER, START_NODE, Trie, backed_off_logp, build_trie
from asrkit.lm.ngram.word_table import ABSENT, WordTable, as_bytes, is_spelled, new_table, with_room, word_number
from asrkit.lm.special_tokens import MARKERS

MAX_ARPA_ORDER = 20
MAX_PREAMBLE_LINES = 10_000

_log = logging.getLogger(__name__)
_REMEDY = "Mend the line, or write the model again"
_DECLARED_SIZE = re.compile(r"ngram\s+(\d{1,9})\s*=\s*(\d{1,18})")
_NEWLINE = ord("\n")
_SPACE = ord(" ")
_TAB = ord("\t")
_BACKSLASH = ord("\\")
_LOWER_CASE = 0x20  # the bit that makes an ASCII capital a small letter
_POWERS_OF_TEN = 10.0 ** np.arange(-300, 301)

_FINE, _BAD_PROBABILITY, _TOO_FEW_WORDS, _NOT_A_UNIGRAM, _BAD_ENDING = range(5)
_FAULTS = {
    _BAD_PROBABILITY: "does not start with a log probability",
    _TOO_FEW_WORDS: "has too few words",
    _NOT_A_UNIGRAM: "has a word that is not among the 1-grams",
    _BAD_ENDING: "has too many words, or a back-off weight that is not a number",
}


class _Entries(NamedTuple):
    rows: Rows  # the last column is the line number
    logp: NDArray[np.float32]
    backoff: NDArray[np.float32]


def read_arpa(source: textio.Source, encoding: str | None = None) -> tuple[Trie, list[str]]:
    """The model and its tokens. Prefixes that pruning removed are put back, with the scores that back-off gave them."""
    parser = _Parser(textio.display_name(source))
    for block in track(textio.read_blocks(source, encoding), "Reading the ARPA file (MB)"):
        parser.feed(block)
    entries = parser.finish()
    tokens = parser.table.words()
    return _assemble(entries, len(tokens), parser.name), tokens


class _Parser:
    """Reads the header and the section titles, and leaves the n-gram lines to a kernel."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.table = new_table(MARKERS)
        self._line = 1
        self._declared: list[int] = []
        self._section: int | None = None  # 0 is the header; one past the order is the end
        self._found = 0
        self._parts: list[_Entries] = []

    def feed(self, block: str) -> None:
        text = as_bytes(block)
        line_ends = np.flatnonzero(text == _NEWLINE)
        first_line = self._line
        position = 0
        while position < len(text):
            if self._section and self._section > len(self._declared):
                return
            fault = _FINE
            if self._section:
                lines_left = len(line_ends) - (self._line - first_line)
                position, fault = self._read_ngrams(text, position, lines_left)
            if position < len(text):
                end = int(line_ends[self._line - first_line])
                line = text[position:end].tobytes().decode().strip()
                if fault:
                    raise self._error(f"the {self._section}-gram {line[:80]!r} {_FAULTS[fault]}")
                self._read_structure(line)
                position = end + 1
                self._line += 1

    def finish(self) -> _Entries:
        if self._section is None:
            raise self._not_arpa()
        if not self._declared or self._section <= len(self._declared):
            raise UserError("the file ends before \\end\\", "Copy or write the model again", self.name, self._line - 1)
        entries = _Entries(
            rows=np.concatenate([part.rows for part in self._parts]),
            logp=np.concatenate([part.logp for part in self._parts]),
            backoff=np.concatenate([part.backoff for part in self._parts]),
        )
        self._parts.clear()  # frees their memory before the entries are sorted
        return entries

    def _read_ngrams(self, text: NDArray[np.uint8], position: int, lines: int) -> tuple[int, int]:
        if self._section == 1:
            self.table = with_room(self.table, len(text))
        rows = np.full((lines, len(self._declared) + 1), PAD, np.int32)
        logp = np.zeros(lines, np.float32)
        backoff = np.zeros(lines, np.float32)
        position, self._line, count, fault = _parse_ngrams(
            text, position, self._line, self._section, self.table, rows, logp, backoff
        )
        self._parts.append(_Entries(rows[:count], logp[:count], backoff[:count]))
        self._found += count
        return position, fault

    def _read_structure(self, line: str) -> None:
        if self._section is None:
            if line in ("iARPA", "qARPA"):
                raise self._error(f"IRSTLM's {line} is not ARPA", "Convert it with `compile-lm --text=yes`")
            if line == "\\data\\":
                self._section = 0
            elif self._line > MAX_PREAMBLE_LINES:
                raise self._not_arpa()
        elif self._section == 0 and line and not (self._declared and line.startswith("\\")):
            declared = _DECLARED_SIZE.fullmatch(line)
            order = len(self._declared) + 1
            if not declared or int(declared[1]) != order:
                raise self._error(f"expected 'ngram {order}=COUNT' and found {line[:80]!r}")
            if order > MAX_ARPA_ORDER:
                raise self._error(f"the order is above the limit of {MAX_ARPA_ORDER}", "Use a lower order")
            self._declared.append(int(declared[2]))
        elif line:
            self._start_section(line, self._section + 1)

    def _start_section(self, title: str, order: int) -> None:
        if order > 1 and self._found != (declared := self._declared[order - 2]):
            cause = f"the header promises {declared:,} {order - 1}-grams, but {self._found:,} come before this line"
            raise self._error(cause, "Mend the header, or write the model again")
        if title == "\\end\\" and order > 1 and not any(self._declared[order - 1 :]):
            # Empty sections at the end may be left out.
            order = len(self._declared) + 1
        expected = f"\\{order}-grams:" if order <= len(self._declared) else "\\end\\"
        if title != expected:
            raise self._error(f"expected {expected} and found {title[:80]}")
        if order == 2:
            # No more words come, and without its spare room the table fits in the processor's cache.
            self.table = new_table(self.table.words())
        self._section = order
        self._found = 0

    def _error(self, cause: str, remedy: str = _REMEDY) -> UserError:
        return UserError(cause, remedy, self.name, self._line)

    def _not_arpa(self) -> UserError:
        return UserError("no \\data\\ line, so this is not an ARPA file", "Make one with `asrkit lm train`", self.name)


def _assemble(entries: _Entries, token_count: int, name: str) -> Trie:
    order = entries.rows.shape[1] - 1
    lines = entries.rows[:, order].copy()
    # Each node learns its entry's number, from 1. A prefix that the file lacks is left with 0.
    entries.rows[:, order] = np.arange(1, len(lines) + 1)
    rows = sort_rows(entries.rows, token_count)
    trie, entry = build_trie(lambda: [rows], order, token_count, Scratch(), sum_up=False)
    if not entry[END_NODE]:
        raise UserError("the 1-grams lack </s>", "Train the model with sentence boundaries", name)
    if np.count_nonzero(entry) < len(lines):
        replaced = np.setdiff1d(np.arange(len(lines)), entry - 1)
        _log.warning("%s:%d: %d n-grams are listed again later, which counts", name, lines[replaced[0]], len(replaced))
    if len(positive := np.flatnonzero(entries.logp > 0)):
        _log.warning("%s:%d: %d log probabilities above 0 are read as 0", name, lines[positive[0]], len(positive))
        entries.logp[positive] = 0
    _set_scores(trie, entry, entries.logp, entries.backoff)
    return trie


@kernel
def _set_scores(trie: Trie, entry: NDArray[np.int32], logp: NDArray[np.float32], backoff: NDArray[np.float32]) -> None:
    for context in range(len(trie.backoff)):
        for node in range(trie.first_child[context], trie.first_child[context + 1]):
            if entry[node]:
                trie.logp[node] = NEVER if node == START_NODE else logp[entry[node] - 1]
                if node < len(trie.backoff):
                    trie.backoff[node] = backoff[entry[node] - 1]
            elif context:
                trie.logp[node] = trie.backoff[context] + backed_off_logp(trie, context, node)
            else:
                trie.logp[node] = NEVER


@inlined
def _next_field(text: NDArray[np.uint8], begin: int) -> tuple[int, int]:
    """Empty at the end of the line. Other white space, such as a no-break space, belongs to the word, as in KenLM."""
    while at(text, begin) == _SPACE or at(text, begin) == _TAB:
        begin += 1
    end = begin
    while at(text, end) > _SPACE or (at(text, end) != _SPACE and at(text, end) != _TAB and at(text, end) != _NEWLINE):
        end += 1
    return begin, end


@inlined
def _parse_score(text: NDArray[np.uint8], position: int, end: int) -> float:
    """A base-10 logarithm as a finite natural one, or NaN."""
    sign = -1.0 if text[position] == ord("-") else 1.0
    if text[position] == ord("-") or text[position] == ord("+"):
        position += 1
    if sign < 0 and end - position in (3, 8):
        # -inf or -infinity
        first = text[position] | _LOWER_CASE
        second = text[position + 1] | _LOWER_CASE
        third = text[position + 2] | _LOWER_CASE
        if first == ord("i") and second == ord("n") and third == ord("f"):
            return NEVER
    value = 0.0
    digits = 0
    point = -1  # the number of digits before the decimal point, once it is found
    while ord("0") <= at(text, position) <= ord("9") or (at(text, position) == ord(".") and point < 0):
        if at(text, position) == ord("."):
            point = digits
        else:
            value = 10 * value + (at(text, position) - ord("0"))
            digits += 1
        position += 1
    exponent = 0
    if text[position] | _LOWER_CASE == ord("e"):
        position += 1
        direction = -1 if text[position] == ord("-") else 1
        if text[position] == ord("-") or text[position] == ord("+"):
            position += 1
        if position == end:
            return np.nan
        while ord("0") <= text[position] <= ord("9"):
            exponent = min(10 * exponent + (text[position] - ord("0")), 1000)
            position += 1
        exponent *= direction
    if point >= 0:
        exponent -= digits - point
    score = sign * value * _POWERS_OF_TEN[min(max(exponent, -300), 300) + 300] * LN_10
    is_number = digits > 0 and position == end and score < 1e30
    return max(score, NEVER) if is_number else np.nan


@kernel
def _parse_ngrams(
    text: NDArray[np.uint8],
    position: int,
    line: int,
    order: int,
    table: WordTable,
    rows: Rows,
    logp: NDArray[np.float32],
    backoff: NDArray[np.float32],
) -> tuple[int, int, int, int]:
    """Stops at a section title or a faulty line. Returns its position and number, the n-grams read, and the fault."""
    count = 0
    while position < len(text):
        begin, end = _next_field(text, position)
        if text[begin] == _BACKSLASH:
            break
        if begin < end:
            logp[count] = _parse_score(text, begin, end)
            if np.isnan(logp[count]):
                return position, line, count, _BAD_PROBABILITY
            for column in range(order):
                begin, end = _next_field(text, end)
                if begin == end:
                    return position, line, count, _TOO_FEW_WORDS
                # In a sorted file, most words are those of the line above.
                if count and is_spelled(table, rows[count - 1, column], text, begin, end):
                    rows[count, column] = rows[count - 1, column]
                else:
                    rows[count, column] = word_number(table, text, begin, end, order == 1)
                if rows[count, column] == ABSENT:
                    return position, line, count, _NOT_A_UNIGRAM
            begin, end = _next_field(text, end)
            if begin < end:
                backoff[count] = _parse_score(text, begin, end)
                begin, end = _next_field(text, end)
                if begin < end or np.isnan(backoff[count]):
                    return position, line, count, _BAD_ENDING
            rows[count, -1] = line
            count += 1
        position = end + 1
        line += 1
    return position, line, count, _FINE
