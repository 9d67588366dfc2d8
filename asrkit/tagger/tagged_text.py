"""Reads CoNLL-U and form/lemma/MSD files as speech looks: lower case, without punctuation.

Tabs part the columns, or spaces if no value holds one. Comments, a header, multiword ranges and empty nodes are passed
over. A blank line, `# newdoc` or `# newpar` ends a sentence. In a three-column file with over three times as many full
stops as breaks, so does a full stop, an ellipsis, ! or ?. A file counts as JOS if 95 % of its tags are.
"""

from __future__ import annotations

import logging
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from asrkit.base.errors import UserError, some
from asrkit.base.ragged import offsets
from asrkit.base.textio import Source, display_name, read_blocks
from asrkit.tagger.tagged_columns import Columns, find_column_fault
from asrkit.tagger.tagset import from_slovene, is_jos, universal_tag
from asrkit.text.word_windows import Numbering, Sentences

MAX_TAGS = 8000
MAX_WORD_CHARS = 1000
_CONLLU_COLUMNS = 10
# The codes of lines that are not words.
_BREAK = -1
_IGNORED = -2
_FULL_STOP = -3
_JOS_SHARE = 0.95
_HEADER = re.compile(r"#?(form|word|token)\s+lemma\s+(tag|msd|[ux]?pos)", re.IGNORECASE)
_log = logging.getLogger(__name__)


class AnnotatedWord(NamedTuple):
    form: str
    lemma: str
    tag: str


@dataclass(frozen=True)
class TaggedText:
    words: list[AnnotatedWord]
    files: list[Sentences]  # of indices into `words`


class _Lines(dict[str, int]):
    """The number of each line's word, or what else the line is. A repeated line is parsed only once."""

    def __init__(self) -> None:
        self.rows: Numbering[Columns] = Numbering()
        self.last = ""

    def __missing__(self, line: str) -> int:
        self.last = line
        columns = [column.strip() for column in line.strip().split("\t")]
        if len(columns) not in (3, _CONLLU_COLUMNS):
            columns = line.split()
        if len(columns) == _CONLLU_COLUMNS and columns[0][:1].isdigit():
            return self._conllu(columns)
        if not columns:
            return _BREAK
        if _HEADER.fullmatch(line.strip()):
            return _IGNORED
        is_hash_word = line.count("\t") >= 2 and " " not in columns[0]
        is_word = len(columns) == 3 and (is_hash_word or not columns[0].startswith("#"))
        if not is_word and columns[0].startswith("#"):
            return _BREAK if "newdoc" in line or "newpar" in line else _IGNORED
        if len(columns) == _CONLLU_COLUMNS:
            raise ValueError(f"a CoNLL-U line starts with the word's number, but this one with {columns[0][:40]}")
        if not is_word or not all(columns):
            raise ValueError(f"expected 3 columns (form, lemma, tag) or CoNLL-U's 10, but found {len(line.split())}")
        form, lemma, tag = columns
        self[line] = code = self._word(form, lemma, tag, universal="")
        return code

    def _conllu(self, columns: list[str]) -> int:
        identifier, form, lemma, upos, xpos, features = columns[:6]
        if not identifier.isdigit():  # a multiword token, whose parts follow, or an empty node
            return _IGNORED
        if upos == "PUNCT" or not any(map(str.isalnum, form)):
            return _IGNORED
        if upos == xpos == "_":
            raise ValueError("the word has no tag")
        if lemma == "_":
            lemma = form
        universal = "" if upos == "_" else universal_tag(upos, features)
        return self._word(form, lemma, xpos, universal)

    def _word(self, form: str, lemma: str, tag: str, universal: str) -> int:
        if max(len(form), len(lemma), len(tag)) > MAX_WORD_CHARS:
            raise ValueError(f"a column is longer than {MAX_WORD_CHARS} characters")
        if not any(map(str.isalnum, form)):
            return _FULL_STOP if form[-1] in ".!?…" else _IGNORED
        return self.rows[Columns(form, lemma, tag, universal)]


def _read_codes(source: Source, encoding: str | None, lines: _Lines) -> np.ndarray:
    parts = [np.empty(0, np.int32)]
    lines_before = 0
    for block in read_blocks(source, encoding):
        rows = block.removesuffix("\n").split("\n")
        try:
            parts.append(np.fromiter(map(lines.__getitem__, rows), np.int32, len(rows)))
        except ValueError as error:
            remedy = "Give tagged text: a word a line, tabs between columns, no quotes, a blank line after a sentence"
            line = lines_before + rows.index(lines.last) + 1
            raise UserError(str(error), remedy, display_name(source), line) from None
        lines_before += len(rows)
    return np.concatenate(parts)


def _split(codes: np.ndarray) -> Sentences:
    """Full stops end sentences only where a file has far fewer breaks than full stops."""
    is_word = codes >= 0
    is_break = codes == _BREAK
    is_stop = codes == _FULL_STOP
    if is_stop.sum() > 3 * is_break.sum():
        is_break |= is_stop
    lengths = np.bincount(np.cumsum(is_break, dtype=np.int32)[is_word])
    return Sentences(codes[is_word], offsets(lengths[lengths > 0]))


def _chosen_tags(rows: list[Columns], counts: np.ndarray, name: str) -> list[str]:
    """Each row's tag. Which codes a file uses is decided for all of it, because a few tags are valid in both."""
    tags: Numbering[str] = Numbering()
    weights = np.bincount(tags.of(row.tag for row in rows), counts)
    translated = {tag: from_slovene(tag) for tag in tags}
    english_share = np.average([is_jos(tag) for tag in tags], weights=weights)
    slovene_share = np.average([found is not None for found in translated.values()], weights=weights)
    jos: Mapping[str, str | None]
    if max(english_share, slovene_share) < _JOS_SHARE:
        if all(row.universal_tag for row in rows):
            return [row.universal_tag for row in rows]
        jos = {}
    elif english_share >= slovene_share:
        jos = {tag: tag for tag in tags if is_jos(tag)}
    else:
        jos = translated
    if others := [tag for tag in tags if not jos.get(tag)]:
        _log.warning("%s: not read as JOS, so the first two letters are the part of speech: %s", name, some(others))
    return [jos.get(row.tag) or row.tag for row in rows]


def read_tagged(sources: Sequence[Source], encoding: str | None = None) -> TaggedText:
    words: Numbering[AnnotatedWord] = Numbering()
    files = []
    for source in sources:
        name = display_name(source)
        lines = _Lines()
        codes = _read_codes(source, encoding, lines)
        sentences = _split(codes)
        if not len(sentences):
            raise UserError("no tagged words", "Give a CoNLL-U file, or lines of form, lemma and tag", name)
        rows = list(lines.rows)
        counts = np.bincount(sentences.tokens)
        if fault := find_column_fault(rows, counts):
            line = int(np.argmax(codes == fault.row)) + 1
            raise UserError(fault.cause, fault.remedy, name, line)
        tags = _chosen_tags(rows, counts, name)
        numbers = words.of(
            AnnotatedWord(row.form.lower(), row.lemma.lower(), tag) for row, tag in zip(rows, tags, strict=True)
        )
        if len({word.tag for word in words}) > MAX_TAGS:
            remedy = "Check that the columns are form, lemma, tag"
            raise UserError(f"more than {MAX_TAGS:,} different tags", remedy, name)
        files.append(sentences.with_tokens(numbers[sentences.tokens]))
    return TaggedText(list(words), files)
