"""What a system would have written had its dev set been another. It is kept beside the output, as NAME.retuned.json."""

from __future__ import annotations

import logging
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Annotated

from pydantic import BaseModel, Field, ValidationError

from asrkit.base.digests import file_sha256
from asrkit.base.errors import UserError
from asrkit.base.storage import read_json, write_json

Words = tuple[str, ...]

_FORMAT = ("retuned outputs", 1)
_SUFFIX = ".retuned.json"
_MOST_RETUNINGS = 1000
_log = logging.getLogger(__name__)


class _Stored(BaseModel):
    output_sha256: str
    retunings: int = Field(ge=2, le=_MOST_RETUNINGS)
    changes: dict[str, dict[str, list[Annotated[int, Field(ge=0)]]]]


@dataclass
class RetunedOutputs:
    retunings: int
    # By segment, each hypothesis other than the output's own, with the numbers of the retunings that chose it.
    changes: dict[str, dict[Words, list[int]]] = field(default_factory=dict)

    def add(self, segment: str, own: Words, by_retuning: Sequence[Words]) -> None:
        for retuning, words in enumerate(by_retuning):
            if words != own:
                self.changes.setdefault(segment, {}).setdefault(words, []).append(retuning)

    def write_beside(self, output: Path) -> None:
        changes = {
            segment: {" ".join(words): chosen_by for words, chosen_by in variants.items()}
            for segment, variants in self.changes.items()
        }
        content = {"output_sha256": file_sha256(output), "retunings": self.retunings, "changes": changes}
        write_json(f"{output}{_SUFFIX}", *_FORMAT, content)

    @classmethod
    def read_beside(cls, output: Path) -> RetunedOutputs | None:
        """None if there are none, or if the output has changed since they were made."""
        path = Path(f"{output}{_SUFFIX}")
        if not (output.is_file() and path.is_file()):
            return None
        damaged = UserError("damaged retuned outputs", "Make the output beside it again, or delete this file", path)
        try:
            stored = _Stored.model_validate(read_json(path, *_FORMAT))
        except ValidationError:
            raise damaged from None
        if stored.output_sha256 != file_sha256(output):
            _log.warning("%s was made for another content of %s, so the luck of tuning is left out", path, output.name)
            return None
        found = cls(stored.retunings)
        for segment, variants in stored.changes.items():
            if any(max(chosen_by, default=0) >= stored.retunings for chosen_by in variants.values()):
                raise damaged
            found.changes[segment] = {tuple(text.split()): chosen_by for text, chosen_by in variants.items()}
        return found
