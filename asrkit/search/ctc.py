"""What the search needs to know of a CTC model: its tokens, and how words are written with them.

CTC is that of Graves, Fernández, Gomez and Schmidhuber (2006). A word is searched for letter by letter, and a token
is a piece of one or more letters. So every segmentation of a word is allowed, and none is ever listed.

A sentence scores its best path, at any frame rate. How pieces mark words is told from the tokens.

- Two equal tokens need a blank between them, across words too.
- A word boundary such as `|` may stand any number of times before, between and after words, at no cost.
- Tokens such as <unk>, [PAD] and <0xC4>, pieces that reach across words, and punctuation that no word has are never
  taken.
"""

from __future__ import annotations

import logging
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from pydantic import model_validator

from asrkit.base.errors import UserError, some, suggest
from asrkit.base.settings import Settings
from asrkit.search.lexicon import NO_UNIT, Alphabet, Lexicon

Marking = Literal["none", "▁", "##", "@@", "</w>"]
# Each word's pronunciations, as token strings.
PhoneLexicon = Mapping[str, Sequence[Sequence[str]]]

# The edges of a word, in the models whose pieces mark one. They count as letters, and no word holds them.
_WORD_START = "\t"
_WORD_END = "\n"
# Such as <unk>, </s> and [PAD].
_SPECIAL_TOKEN = re.compile(r"<[^<>]+>|\[[^\[\]]+\]")

_log = logging.getLogger(__name__)


class CtcTokens(Settings):
    """The columns of a CTC model's scores. `model_dump_json` and `model_validate_json` store and restore it.

    >>> CtcTokens(tokens=["<blank>", "▁pe", "t", "▁pet", "i"], blank="<blank>").can_spell("peti")
    True
    """

    tokens: tuple[str, ...]
    """One for each column, in order."""
    blank: str
    word_boundary: str | None = None
    """A token that stands between words, such as `|`."""
    boundary_required: bool = False
    """Whether two words must have the boundary between them. Before the first and after the last it never is."""
    marking: Marking | Literal["auto"] = "auto"
    """How pieces mark words: `▁` starts one, `##` goes on with one, `@@` does not end one, and `</w>` ends one."""

    @model_validator(mode="after")
    def _check(self) -> CtcTokens:
        for role, token in (("blank", self.blank), ("word boundary", self.word_boundary)):
            if token is not None and token not in self.tokens:
                raise UserError(f"the {role} '{token}' is not among the tokens", suggest(token, self.tokens))
            if self.tokens.count(token) > 1:
                raise UserError(f"the {role} '{token}' names several columns", "Give each token a name of its own")
        if self.blank == self.word_boundary:
            raise UserError(f"'{self.blank}' is both the blank and the word boundary", "Name two different tokens")
        if self.boundary_required and self.word_boundary is None:
            raise UserError("a word boundary is required, but no token is named as one", "Name it")
        return self

    def can_spell(self, word: str) -> bool:
        """Whether some sequence of the tokens writes the word, in just this letter case."""
        return self._pieces.can_spell(word)

    def column_texts(self) -> list[str]:
        """What each column writes, with white space where it starts or ends a word."""
        texts = self._pieces.texts
        return [
            " " if token == self.word_boundary else texts.get(column, "") for column, token in enumerate(self.tokens)
        ]

    @cached_property
    def _pieces(self) -> _Pieces:
        ordinary = {
            column: unicodedata.normalize("NFC", token)
            for column, token in enumerate(self.tokens)
            if token not in (self.blank, self.word_boundary)
        }
        marking = _likeliest_marking(ordinary.values()) if self.marking == "auto" else self.marking
        return _Pieces(ordinary, marking)


@dataclass(frozen=True)
class CtcOutputs:
    """CTC's counterpart of `HmmOutputs`. Units are the letters or phones in which the lexicon is written."""

    column_units: Sequence[tuple[int, ...]]  # what each column writes; nothing for those that are no part of words
    unit_count: int
    blank: int
    word_boundary: int  # or NO_UNIT
    boundary_required: bool

    @property
    def size(self) -> int:
        return len(self.column_units)

    def usable_columns(self) -> list[bool]:
        return [
            bool(units) or column in (self.blank, self.word_boundary) for column, units in enumerate(self.column_units)
        ]


@dataclass(frozen=True)
class CtcVocabulary:
    outputs: CtcOutputs
    lexicon: Lexicon
    alphabet: Alphabet | None  # None for phones


def vocabulary_in_letters(tokens: CtcTokens, words: Sequence[str]) -> CtcVocabulary:
    pieces = tokens._pieces
    written = {word: pieces.with_edges(word) for word in words if pieces.can_spell(word)}
    in_words = set("".join(written.values()))
    # Letters that no word has may still be spelled, but punctuation may not.
    in_pieces = set("".join(pieces.texts.values()))
    letters = sorted(in_words | {letter for letter in in_pieces if unicodedata.category(letter)[0] in "LM"})
    unit_of = {letter: unit for unit, letter in enumerate(letters)}

    def units(text: str) -> tuple[int, ...]:
        return tuple(map(unit_of.__getitem__, text))

    column_units: list[tuple[int, ...]] = [()] * len(tokens.tokens)
    for column, text in pieces.texts.items():
        if unit_of.keys() >= set(text):
            column_units[column] = units(text)
    alphabet = Alphabet(
        letters=[letter.strip() for letter in letters],
        word_start=unit_of.get(_WORD_START, NO_UNIT),
        word_end=unit_of.get(_WORD_END, NO_UNIT),
    )
    lexicon = {word: [units(text)] for word, text in written.items()}
    return CtcVocabulary(_outputs(tokens, column_units, len(letters)), lexicon, alphabet)


def vocabulary_in_phones(tokens: CtcTokens, words: Sequence[str], phone_lexicon: PhoneLexicon) -> CtcVocabulary:
    """Each column is a unit. Word boundaries in a pronunciation are left out, since the search supplies them."""
    unit_of = {token: column for column, token in enumerate(tokens.tokens) if token != tokens.blank}
    lexicon: dict[str, list[tuple[int, ...]]] = {}
    unknown: Counter[str] = Counter()
    left_out = 0
    for word in words:
        for pronunciation in phone_lexicon.get(word, ()):
            phones = [phone for phone in pronunciation if phone != tokens.word_boundary]
            if missing := [phone for phone in phones if phone not in unit_of]:
                unknown.update(missing)
                left_out += 1
            else:
                lexicon.setdefault(word, []).append(tuple(unit_of[phone] for phone in phones))
    if left_out:
        _log.warning("%d pronunciations are left out for phones that are no tokens: %s", left_out, some(list(unknown)))
    column_units = [
        () if token in (tokens.blank, tokens.word_boundary) else (unit_of[token],) for token in tokens.tokens
    ]
    return CtcVocabulary(_outputs(tokens, column_units, len(tokens.tokens)), lexicon, alphabet=None)


def _outputs(tokens: CtcTokens, column_units: Sequence[tuple[int, ...]], unit_count: int) -> CtcOutputs:
    return CtcOutputs(
        column_units=column_units,
        unit_count=unit_count,
        blank=tokens.tokens.index(tokens.blank),
        word_boundary=NO_UNIT if tokens.word_boundary is None else tokens.tokens.index(tokens.word_boundary),
        boundary_required=tokens.boundary_required,
    )


def _marking_of(token: str) -> Marking:
    if token.startswith("▁"):
        return "▁"
    if token.endswith("</w>"):
        return "</w>"
    if token.startswith("##") and token.strip("#"):
        return "##"
    if token.endswith("@@") and token.strip("@"):
        return "@@"
    return "none"


def is_marked(token: str) -> bool:
    """Whether it is a word piece with a mark for the start, the end or the rest of a word."""
    return _marking_of(token) != "none"


def _likeliest_marking(tokens: Iterable[str]) -> Marking:
    counts = Counter(map(_marking_of, tokens))
    del counts["none"]
    return max(counts, key=counts.__getitem__, default="none")


class _Pieces:
    """Tokens as the text that they write, with the four kinds of marking turned into two edges."""

    def __init__(self, tokens: Mapping[int, str], marking: Marking) -> None:
        self._start = _WORD_START if marking in ("▁", "##") else ""
        self._end = _WORD_END if marking in ("@@", "</w>") else ""
        self.texts = {column: _written(token, marking) for column, token in tokens.items() if _writes(token, marking)}
        self._known = set(self.texts.values())
        self._longest = max(map(len, self._known), default=0)

    def with_edges(self, word: str) -> str:
        return self._start + word + self._end

    def can_spell(self, word: str) -> bool:
        if word.split() != [word]:
            return False
        text = self.with_edges(word)
        # Most words can be written letter by letter, and a large vocabulary is worth this short cut.
        if self._known.issuperset(text):
            return True
        if self._start and text[:2] in self._known and self._known.issuperset(text[2:]):
            return True
        if self._end and text[-2:] in self._known and self._known.issuperset(text[:-2]):
            return True
        reached = {0}
        for start in range(len(text)):
            if start in reached:
                ends = range(start + 1, min(start + self._longest, len(text)) + 1)
                reached.update(end for end in ends if text[start:end] in self._known)
        return len(text) in reached


def _writes(token: str, marking: Marking) -> bool:
    """False of special tokens, and of those that are empty or reach across words."""
    if token == marking == "</w>":
        return True
    reaches_across = marking == "▁" and "▁" in token[1:]
    return token.split() == [token] and not reaches_across and not _SPECIAL_TOKEN.fullmatch(token)


def _written(token: str, marking: Marking) -> str:
    has_mark = _marking_of(token) == marking
    if marking == "▁" and has_mark:
        return _WORD_START + token.removeprefix(marking)
    if marking == "</w>" and has_mark:
        return token.removesuffix(marking) + _WORD_END
    if marking == "##":
        return token.removeprefix(marking) if has_mark else _WORD_START + token
    if marking == "@@":
        return token.removesuffix(marking) if has_mark else token + _WORD_END
    return token
