"""Praat's TextGrid, in its long and its short text form.

Both are one sequence of numbers, quoted strings and flags. All else, such as `xmin =` and `item [2]:`, is comment
(Praat's manual, "TextGrid file formats").

praatio 6.2 does not serve here. It reads a file that is cut short as a whole one, and gives no line numbers. In the
long form it drops the sign of a negative time, and fails on a time such as 1e-05 or 2,5.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from asrkit.base.errors import UserError
from asrkit.formats.transcript import TextSegment

MAX_TIERS = 500

_REMEDY = "Open it in Praat, and choose Save as text file"
_TOKEN = re.compile(
    r"""
      "(?P<string>[^"]*(?:""[^"]*)*)"
    | (?P<flag><exists>|<absent>)
    | (?P<number>[-+]?(?:\d{1,9}(?:[.,]\d*)?|[.,]\d+)(?:[eE](?:-\d+|\+?0*\d))?)(?![^\s"!])
    | (?P<fault>[-+]?[.,]?\d[^\s"!]*)
    | ![^\n]*            # a comment
    | \[[\d ]{0,12}\]    # an index
    | [^\s"!=]+          # a label
    """,
    re.VERBOSE,
)


class Tier(NamedTuple):
    name: str
    intervals: list[TextSegment]  # those that have text
    is_point_tier: bool  # its intervals have no length


def parse_textgrid(text: str, name: str) -> list[Tier]:
    """The tiers that have text."""
    if '"ooTextFile' not in text[:1000]:
        raise UserError('not a TextGrid in text form, which starts with File type = "ooTextFile"', _REMEDY, name)
    return [tier for tier in _Parser(text, name).tiers() if tier.intervals]


class _Parser:
    def __init__(self, text: str, name: str) -> None:
        self._tokens = (found for found in _TOKEN.finditer(text) if found.lastgroup)
        self._name = name
        self._line = 1
        self._position = 0

    def tiers(self) -> Iterator[Tier]:
        self._take("string", "the file type")
        if (object_class := self._take("string", "the object class")) != "TextGrid":
            raise self._error(f"this is Praat's {object_class[:40]}, not a TextGrid", "Give the TextGrid")
        self._number("the start time")
        self._number("the end time")
        count = self._number("the number of tiers") if self._take("flag", "<exists>") == "<exists>" else 0
        if count > MAX_TIERS:
            raise self._error(f"{count:,.0f} tiers, and the limit is {MAX_TIERS}", "Extract the tiers of speech")
        yield from (self._tier() for _ in range(int(count)))
        if self._next():
            raise self._error("the file goes on after its last interval", "Correct the `size` of the tier or the file")

    def _tier(self) -> Tier:
        if (tier_class := self._take("string", "a tier's class")) not in ("IntervalTier", "TextTier"):
            raise self._error(f"'{tier_class[:40]}' is not a class of tier", _REMEDY)
        is_point_tier = tier_class == "TextTier"
        name = self._take("string", "the tier's name")
        self._number("the tier's start time")
        self._number("the tier's end time")
        intervals = []
        for _ in range(int(self._number("the tier's size"))):
            start = self._number("a time")
            end = start if is_point_tier else self._number("an end time")
            if text := self._take("string", "a text"):
                intervals.append(TextSegment(self._line, text, start=start, end=end))
        return Tier(name, intervals, is_point_tier)

    def _number(self, meaning: str) -> float:
        # Some exporters write the decimal comma of their locale.
        return float(self._take("number", meaning).replace(",", "."))

    def _take(self, kind: str, meaning: str) -> str:
        token = self._next()
        if token is None:
            raise self._error(f"the file ends where {meaning} should follow", "Copy it again, or correct its `size`")
        if token.lastgroup != kind:
            remedy = "Check the numbers and each `size`, and that quotation marks inside a text are doubled"
            raise self._error(f"{token[0][:40]!r} stands where {meaning} should", remedy)
        return token[kind].replace('""', '"').strip()

    def _next(self) -> re.Match[str] | None:
        if token := next(self._tokens, None):
            self._line += token.string.count("\n", self._position, token.start())
            self._position = token.start()
        return token

    def _error(self, cause: str, remedy: str) -> UserError:
        return UserError(cause, remedy, self._name, self._line)
