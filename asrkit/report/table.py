"""A table of formatted cells, which every output format draws in its own way."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any, Literal

from asrkit.scoring.statistics.verdicts import Verdict

Headings = list[str | tuple[str, str]]

BLANK = "–"
SYNTHETIC_NOTE = "The speech is synthetic. These error rates are not those of real speech."
# Controls, direction overrides and what XML cannot hold.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


class Marked(str):
    """A cell that stands out: a significant difference."""

    mark: Literal["better", "worse"]


@dataclass(frozen=True)
class Table:
    """A heading is a label, or (group, label). The first `text_columns` hold words and the rest numbers."""

    key: str
    title: str
    headings: Sequence[str | tuple[str, str]]
    rows: Sequence[Sequence[str]]
    note: str = ""
    text_columns: int = 1

    @property
    def labels(self) -> list[str]:
        return [heading if isinstance(heading, str) else heading[1] for heading in self.headings]

    @property
    def groups(self) -> list[tuple[str, int]]:
        """Each group's name and width. Empty if there are none."""
        names = ["" if isinstance(heading, str) else heading[0] for heading in self.headings]
        return [(name, len(list(run))) for name, run in groupby(names)] if any(names) else []

    @property
    def flat_headings(self) -> list[str]:
        return [heading if isinstance(heading, str) else ": ".join(heading) for heading in self.headings]


def printable(text: str) -> str:
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\ufffd", text)


def percent(fraction: float | None, digits: int = 2) -> str:
    return BLANK if fraction is None else f"{100 * fraction:.{digits}f}"


def signed_percent(fraction: float | None, digits: int = 2) -> str:
    return f"{100 * fraction:+.{digits}f}".replace("-", "−") if fraction else percent(fraction, digits)


def interval(bounds: Sequence[float] | None, digits: int = 2) -> str:
    return BLANK if bounds is None else f"[{signed_percent(bounds[0], digits)}, {signed_percent(bounds[1], digits)}]"


def p_value(p: float | None) -> str:
    if p is None:
        return BLANK
    if p < 0.0001:
        return "<0.0001"
    return f"{p:.4f}" if p < 0.1 else f"{p:.3f}"


def count(number: int) -> str:
    return f"{number:,}"


def listed(items: Sequence[str]) -> str:
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def fact(value: Any) -> str:
    if value is None:
        return BLANK
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:.4g}" if abs(value) < 1000 else f"{value:.0f}"
    if isinstance(value, dict):
        return ", ".join(f"{key} {fact(item)}" for key, item in value.items())
    return ", ".join(map(fact, value)) if isinstance(value, list) else str(value)


def mark(text: str, verdict: Verdict) -> str:
    if verdict == "undecided":
        return text
    cell = Marked(text)
    cell.mark = verdict
    return cell


def flatten(values: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for key, value in values.items():
        if isinstance(value, dict) and value:
            yield from flatten(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def provenance_table(results: Mapping[str, Any]) -> Table:
    rows = [
        [key, value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)]
        for key, value in flatten(results["provenance"])
    ]
    return Table("provenance", "Versions, settings, seed and data", ["Item", "Value"], rows, text_columns=2)
