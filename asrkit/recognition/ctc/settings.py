"""What a user can say about a CTC model."""

from __future__ import annotations

import shlex
from pathlib import Path
from typing import Annotated, Any

from pydantic import BeforeValidator, Field, model_validator

from asrkit.base.settings import Settings

# That of wav2vec2 and its relatives.
USUAL_FRAME_SECONDS = 0.02
MAX_FRAME_SECONDS = 1.0
NO_BOUNDARY = "none"


def _as_token(value: Any) -> Any:
    """Without quotes, YAML reads [PAD] as a list."""
    return f"[{value[0]}]" if isinstance(value, list) and len(value) == 1 else value


Token = Annotated[str, BeforeValidator(_as_token)]


class ColumnSettings(Settings):
    blank: Token | None = None
    """The blank token, or `first` or `last` for a column that the tokens lack. If unset, the scores show it."""
    word_boundary: Token | None = None
    """The token between words, or `none`. If unset, it is recognised."""
    optional_boundary: bool = False
    """Let words follow each other without the boundary, as they always may with a lexicon."""


class CtcSettings(ColumnSettings):
    scores: Path | None = None
    """A folder with SET.npz or SET/ID.npy for each dev and test set, and without --corpus also SET.text."""
    model: Path | None = None
    """Or a Transformers model, as a folder or a name on the Hugging Face hub, which scores the corpus's audio."""
    tokens: Path | None = None
    """The token file. If unset, vocab.json or tokens.txt in that folder."""
    vocab_language: str | None = Field(None, pattern=r"^[\w-]{1,80}$")
    """For MMS, the language of the tokens and the adapter, such as slv."""
    frame_seconds: float | None = Field(None, gt=0, le=MAX_FRAME_SECONDS)
    """The length of a frame of stored scores, for word times. If unset, 0.02."""
    allow_pickle: bool = False
    """Load a model's .bin weights where it has no safetensors. Such a file could run code."""

    @model_validator(mode="after")
    def _check_source(self) -> CtcSettings:
        if self.model is not None and self.scores is not None:
            raise ValueError("has both scores and model; set one of them to null")
        if self.model is not None and self.frame_seconds is not None:
            raise ValueError("a model's own config gives its frame length; leave frame_seconds out")
        return self


def how_to_set(name: str, value: str) -> str:
    """For a remedy that the command, the API and recipes share."""
    return f"--{name.replace('_', '-')} {shlex.quote(value)} (in Python: {name}; in a recipe: ctc.{name})"
