"""NIST's transcript mark-up: `{ a / b c / @ }` alternatives, `(optional)` words and `word;tag` tags."""

from __future__ import annotations

import re
import sys
from collections.abc import Sequence
from dataclasses import dataclass

from asrkit.base.errors import UserError

MAX_NESTING = 32
_NO_WORD = "@"
_HAS_MARKUP = re.compile(r"[{}(@;]")
# Braces inside a word and without a slash, as in 2^{b}, are part of it.
_BRACED = r"\{[^\s{}/]*\}"
_WORD_WITH_BRACES = rf"(?:[^\s{{}}]+{_BRACED}|{_BRACED}[^\s{{}}])(?:[^\s{{}}]|{_BRACED})*"
_TOKEN_OUTSIDE = re.compile(rf"{_WORD_WITH_BRACES}|[{{}}]|[^\s{{}}]+")
_TOKEN_INSIDE = re.compile(r"[{}/]|[^\s{}/]+")
_TAGS = re.compile(r"(?<!\\);.*")
_EXAMPLE = "Write alternatives as { one / two words / @ }"


@dataclass(frozen=True)
class OptionalWord:
    word: str


@dataclass(frozen=True)
class Alternatives:
    choices: tuple[Transcript, ...]


Item = str | OptionalWord | Alternatives
Transcript = tuple[Item, ...]


def parse_word(token: str) -> list[Item]:
    """No item or one."""
    word = _TAGS.sub("", token).replace("\\;", ";") if ";" in token else token
    if word in ("", _NO_WORD):
        return []
    if len(word) > 2 and word[0] == "(" and word[-1] == ")":
        return [OptionalWord(word[1:-1])]
    return [sys.intern(word)]


class TranscriptBuilder:
    """Collects words and the three marks of alternatives, in whichever syntax the file has them."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._open: list[list[list[Item]]] = [[[]]]

    @property
    def depth(self) -> int:
        return len(self._open) - 1

    def add(self, token: str) -> None:
        self._open[-1][-1] += parse_word(token)

    def begin(self, line: int) -> None:
        if self.depth == MAX_NESTING:
            raise UserError(f"alternatives nested more than {MAX_NESTING} deep", "Flatten them", self._name, line)
        self._open.append([[]])

    def next_choice(self, line: int) -> None:
        self._require_open(line)
        self._open[-1].append([])

    def end(self, line: int) -> None:
        self._require_open(line)
        choices = self._open.pop()
        self._open[-1][-1].append(Alternatives(tuple(map(tuple, choices))))

    def finish(self, line: int) -> Transcript:
        """What was added since the last call."""
        if self.depth:
            raise UserError("alternatives are opened and never closed", _EXAMPLE, self._name, line)
        items, self._open = self._open[0][0], [[[]]]
        return tuple(items)

    def _require_open(self, line: int) -> None:
        if not self.depth:
            raise UserError("a mark of alternatives that were never opened", _EXAMPLE, self._name, line)


def parse_transcript(text: str, name: str, line: int) -> Transcript:
    if not _HAS_MARKUP.search(text):
        return tuple(map(sys.intern, text.split()))
    builder = TranscriptBuilder(name)
    position = 0
    # Outside braces a slash is part of a word, as in "and/or".
    while found := (_TOKEN_INSIDE if builder.depth else _TOKEN_OUTSIDE).search(text, position):
        token = found[0]
        position = found.end()
        if token == "{":
            builder.begin(line)
        elif token == "}":
            builder.end(line)
        elif token == "/" and builder.depth:
            builder.next_choice(line)
        else:
            builder.add(token)
    return builder.finish(line)


def as_text(transcript: Transcript) -> str:
    """Of alternatives, the first. Braces without a choice, as in {NOISE}, are a tag and stay."""
    parts = []
    for item in transcript:
        if isinstance(item, Alternatives):
            parts.append(as_text(item.choices[0]) if len(item.choices) > 1 else f"{{{as_text(item.choices[0])}}}")
        else:
            parts.append(item if isinstance(item, str) else item.word)
    return " ".join(filter(None, parts))


def is_plain(transcript: Transcript) -> bool:
    return set(map(type, transcript)) <= {str}


def lower_case(transcript: Transcript) -> Transcript:
    return tuple(map(_lower_item, transcript))


def _lower_item(item: Item) -> Item:
    if isinstance(item, str):
        return sys.intern(item.lower())
    if isinstance(item, OptionalWord):
        return OptionalWord(item.word.lower())
    return Alternatives(tuple(map(lower_case, item.choices)))


def format_words(words: Sequence[str]) -> str:
    """Plain words as sclite reads them. It has no escape for braces or a lone @, so they become full-width signs."""
    escapes = {ord(";"): "\\;", ord("{"): "｛", ord("}"): "｝"}
    return " ".join("＠" if word == _NO_WORD else word.translate(escapes) for word in words)
