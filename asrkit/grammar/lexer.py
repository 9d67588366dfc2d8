"""Splits a line of a grammar file into tokens."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from asrkit.grammar.rules import SourceLine

_BARE = r"""[^\s<>|()\[\]{}*+?^@=/"“”„#;:,%]+"""
_TOKEN = re.compile(
    rf"""(?P<space>\s+|\#.*)
    | <(?P<name>[^<>|\#]+)>
    | (?P<sign>::=|[|()\[\]{{}}*+?;])
    | /\s*(?P<weight>[^/\s]+)\s*/
    | \^(?P<count>[0-9]+(?:\.\.[0-9]+)?)(?!{_BARE})
    | @(?P<width>[0-9]+)(?!{_BARE})
    | %(?P<directive>\w+)
    | =(?P<value>"[^"]*"|'[^']*'|[“„][^“”]*[“”]|{_BARE})
    | (?P<words>"[^"]*"|'[^']*'(?!\w)|[“„][^“”]*[“”]|{_BARE})
    """,
    re.VERBOSE,
)
_RULE_FORM = "A rule is written <name> ::= words"
_REMEDIES = {
    "<": "Close the rule's name with >",
    ">": _RULE_FORM,
    ":": _RULE_FORM,
    "=": f"{_RULE_FORM}, and a value follows its = with no space, as in one=1",
    "/": "A weight is written /2.5/, and a comment starts with #",
    "^": "A count is written ^3 or ^1..6",
    "@": "A width is written @2",
    ",": "Separate the items of a sequence with spaces, and alternatives with |",
    **dict.fromkeys('"“”„', "Close the quotation on the same line"),
}


class Token(NamedTuple):
    kind: str  # a group of the pattern above, or the sign itself
    text: str
    place: SourceLine
    column: int


def _unquoted(text: str) -> str:
    is_quoted = text[0] in '"“„' or (len(text) > 1 and text[0] == text[-1] == "'")
    return text[1:-1] if is_quoted else text


def _refuse_invisible(text: str, place: SourceLine) -> None:
    if text.isprintable():
        return
    for character in text:
        if not character.isprintable() and not character.isspace():
            raise place.error(f"an invisible character, U+{ord(character):04X}", "Delete it")


def _token(kind: str, text: str, place: SourceLine, column: int) -> Token:
    _refuse_invisible(text, place)
    if kind in ("words", "value"):
        text = _unquoted(text)
    elif kind == "name":
        text = " ".join(text.split())
    elif kind == "sign":
        kind = text
    return Token(kind, text, place, column)


def tokenize(line: str, place: SourceLine, max_tokens: int) -> Iterator[Token]:
    """Skips spaces and comments, and takes the quotes off words and values."""
    column = 0
    count = 0
    while column < len(line):
        match = _TOKEN.match(line, column)
        if match is None or match.lastgroup is None:
            sign = line[column]
            raise place.error(f"unexpected '{sign}'", _REMEDIES.get(sign, "Put it in double quotes if it is a word"))
        kind = match.lastgroup
        if kind != "space":
            count += 1
            if count > max_tokens:
                raise place.error("the rule is too long", "Use an n-gram model for a language of this size")
            yield _token(kind, match[kind], place, column)
        column = match.end()
