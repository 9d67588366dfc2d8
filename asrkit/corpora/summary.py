"""What `prepare` made of a corpus: the size of each set, and everything that it left out."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from asrkit.base.errors import some
from asrkit.base.storage import read_json, write_json
from asrkit.corpora.corpus import Segment, Skipped

SUMMARY = "summary.json"
_KIND = "corpus summary"
_VERSION = 1


@dataclass(frozen=True)
class SetSize:
    segments: int
    words: int
    speakers: int
    seconds: float

    @classmethod
    def of(cls, segments: Sequence[Segment]) -> SetSize:
        words = sum(len(segment.text.split()) for segment in segments)
        seconds = round(sum(segment.duration for segment in segments), 2)
        return cls(len(segments), words, len({segment.voice for segment in segments}), seconds)

    def __str__(self) -> str:
        minutes = self.seconds / 60
        return f"{self.segments:,} segments, {self.words:,} words, {self.speakers} speakers, {minutes:,.1f} min"


@dataclass(frozen=True)
class Summary:
    sets: dict[str, SetSize]
    skipped: list[Skipped]
    has_audio: bool
    real_sets: Sequence[str] = ()  # of a synthetic corpus: the dev and test sets that people have spoken

    def write(self, folder: Path) -> None:
        content: dict[str, Any] = {
            "sets": {name: asdict(size) for name, size in self.sets.items()},
            "has_audio": self.has_audio,
            "skipped": [item._asdict() for item in self.skipped],
        }
        if self.real_sets:
            content["real_sets"] = list(self.real_sets)
        write_json(folder / SUMMARY, _KIND, _VERSION, content)

    @classmethod
    def read(cls, folder: Path) -> Summary:
        content = read_json(folder / SUMMARY, _KIND, _VERSION)
        sets = {name: SetSize(**size) for name, size in content["sets"].items()}
        skipped = [Skipped(**item) for item in content["skipped"]]
        return cls(sets, skipped, content["has_audio"], content.get("real_sets", ()))


def describe_skipped(skipped: Iterable[Skipped]) -> list[str]:
    """A line for each reason, with the first few places."""
    details = defaultdict(list)
    for item in skipped:
        details[item.reason].append(item.detail)
    lines = []
    for reason, found in details.items():
        distinct = list(dict.fromkeys(found))
        lines.append(f"{reason} ({len(found):,}): {some(distinct, 2)}")
    return lines
